//! Changes of kernel and of exponents. They leave the unit alone, so they hold on every branch.

use std::sync::Arc;

use saturint_algebra::{Coef, UPoly};

use super::{Base, Genus, Kernel, Power, Powers, PowersBuilder};
use crate::Step;

impl Powers {
    /// The same integral in a kernel τ, where t = top(τ)/bottom(τ).
    pub(crate) fn in_kernel(&self, kernel: Arc<Kernel>, top: &UPoly, bottom: &UPoly) -> Step {
        let factors = self.factors().map(|(base, exponent)| (&base.poly, Power::of(base, exponent)));
        PowersBuilder::with_unit_of(self.frame(), kernel).composed(factors, self.poly(), top, bottom)
    }

    /// The same rational function of another kernel.
    pub(crate) fn with_kernel(&self, kernel: Arc<Kernel>) -> Option<Step> {
        let mut builder = PowersBuilder::with_weight_of(self);
        builder.kernel = kernel;
        (self.frame().genus() == Genus::Rational).then(|| builder.integral(self.poly().clone()))
    }

    /// The same integral, where a base is a constant times these factors.
    pub(crate) fn with_factors(&self, base: &Base, factors: &[UPoly]) -> Step {
        let mut builder = PowersBuilder::with_weight_of(self);
        for (_, exponent) in self.factors().filter(|(own, _)| *own == base) {
            let power = Power::of(base, exponent);
            builder.irreducible(&base.poly, &power.times(-1));
            builder.constant(&factors.iter().fold(base.poly.leading(), |rest, f| rest / f.leading()), &power);
            factors.iter().for_each(|factor| builder.irreducible(factor, &power));
        }
        builder.integral(self.poly().clone())
    }

    /// The integral with another P, times integer powers of primitive polynomials.
    pub(crate) fn shifted(&self, shifts: &[(&UPoly, i64)], poly: UPoly) -> Step {
        let mut exponents = self.exponents().to_vec();
        for (base, shift) in shifts.iter().filter(|(_, shift)| *shift != 0) {
            let Some(index) = self.frame().bases.iter().position(|known| known.poly == **base) else {
                let mut builder = PowersBuilder::with_weight_of(self);
                shifts.iter().for_each(|(base, shift)| builder.irreducible(base, &Power::whole(*shift)));
                return builder.integral(poly);
            };
            exponents[index] = &exponents[index] + Coef::int(*shift);
        }
        Powers::integral(self.frame(), exponents, poly)
    }
}

impl PowersBuilder {
    /// The integral of the builder's product times P(t) ∏ fᵢ(t)^eᵢ dt, where t = top(τ)/bottom(τ).
    pub fn composed<'a>(
        mut self,
        factors: impl Iterator<Item = (&'a UPoly, Power)>,
        poly: &UPoly,
        top: &UPoly,
        bottom: &UPoly,
    ) -> Step {
        let mut of_bottom = Power::whole(-2 - poly.degree() as i64);
        for (factor, power) in factors {
            self.polynomial(&factor.at_quotient(top, bottom, factor.degree()), &power);
            of_bottom = of_bottom.plus(&power.times(-(factor.degree() as i64)));
        }
        self.polynomial(bottom, &of_bottom);
        self.polynomial(&(top.derivative() * bottom - top * bottom.derivative()), &Power::whole(1));
        self.integral(poly.at_quotient(top, bottom, poly.degree()))
    }
}
