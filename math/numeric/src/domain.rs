//! Where an antiderivative has to hold: everywhere, or only on the real line and under assumptions.

use saturint_algebra::{Assumptions, Expr, Random};

use crate::float::Complex;
use crate::tape::Slot;

pub struct Domain<'a> {
    pub assumptions: &'a Assumptions,
    pub var: &'a Expr,
    pub parameters: &'a [Expr],
    pub is_real: bool,
    /// The registers of the conditions on the variable.
    pub conditions: Vec<Slot>,
    /// The register of the integrand, if the points at which that is real matter most.
    pub real_integrand: Option<Slot>,
    pub extent: Extent,
}

/// Whether the points at which the integrand is not real may serve, if there are too few others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Everywhere,
    WhereReal,
}

impl Domain<'_> {
    /// Moves the parameters of which something is assumed. Returns a value of the variable that goes
    /// with them, if anything is assumed of it, and fails if no values are found.
    pub fn constrain(&self, values: &mut [Complex<f64>], random: &mut Random) -> Option<Option<f64>> {
        let conditions = self.assumptions.conditions();
        if conditions.is_empty() {
            return Some(None);
        }
        let is_constrained = |name: &&Expr| conditions.iter().any(|condition| condition.contains(name));
        let names = Vec::from_iter(self.parameters.iter().chain([self.var]).filter(is_constrained).cloned());
        let sample = self.assumptions.sample(&names, random)?;
        let drawn = |name: &Expr| names.iter().position(|own| own == name).map(|at| sample[at].to_f64());
        for (name, value) in self.parameters.iter().zip(values) {
            value.re = drawn(name).unwrap_or(value.re);
        }
        Some(drawn(self.var))
    }
}
