//! Definite integrals, and the right-hand sides of their rules.
//!
//! A rule asks the judge whatever it needs to know of the parameters. The judge's choices are the
//! conditions of its step.

mod convergence;
mod formula;
pub(crate) mod normal;
mod numerical;
pub(crate) mod period;
mod pieces;
mod principal;
pub(crate) mod roots;
mod summation;
pub(crate) mod waves;

pub(crate) use formula::{DefiniteFormula, read_integral};
pub use numerical::{Agreement, agreement};
use std::cmp::Ordering;

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::parameters;
use saturint_analysis::asymptotics::{Approach, Limit, limit};
use saturint_analysis::zeros::{Locator, Span};
pub use saturint_numeric::PathPoint;

/// An integral along the real line. Except in a problem as it is posed, `lower` lies below `upper`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definite {
    pub integrand: Expr,
    pub var: Expr,
    pub lower: PathPoint,
    pub upper: PathPoint,
}

/// A bound for display, with the symbol `Infinity`.
pub fn bound_to_expr(bound: &PathPoint) -> Expr {
    match bound {
        PathPoint::At(point) => point.clone(),
        PathPoint::Infinity => Expr::symbol("Infinity"),
        PathPoint::MinusInfinity => -Expr::symbol("Infinity"),
    }
}

/// The bound that [`bound_to_expr`] shows so.
pub fn bound_from_expr(bound: &Expr) -> PathPoint {
    let infinite = [PathPoint::Infinity, PathPoint::MinusInfinity];
    infinite
        .into_iter()
        .find(|end| bound_to_expr(end) == *bound)
        .unwrap_or_else(|| PathPoint::At(bound.clone()))
}

impl Definite {
    /// `Int[f, {x, a, b}]`
    pub fn to_expr(&self) -> Expr {
        let range = vec![self.var.clone(), bound_to_expr(&self.lower), bound_to_expr(&self.upper)];
        Expr::call(Func::Int, vec![self.integrand.clone(), Expr::call(Func::List, range)])
    }

    /// Another integrand over the same interval.
    pub fn of(&self, integrand: Expr) -> Definite {
        Definite { integrand, ..self.clone() }
    }

    /// The same integrand over another interval.
    pub fn over(&self, lower: PathPoint, upper: PathPoint) -> Definite {
        Definite { lower, upper, ..self.clone() }
    }

    /// With the integrand and the finite bounds transformed.
    pub fn map(&self, transform: impl Fn(&Expr) -> Expr) -> Definite {
        let bound = |bound: &PathPoint| match bound {
            PathPoint::At(point) => PathPoint::At(transform(point)),
            infinite => infinite.clone(),
        };
        self.of(transform(&self.integrand)).over(bound(&self.lower), bound(&self.upper))
    }

    pub fn finite_bounds(&self) -> Option<(&Expr, &Expr)> {
        match (&self.lower, &self.upper) {
            (PathPoint::At(lower), PathPoint::At(upper)) => Some((lower, upper)),
            _ => None,
        }
    }

    pub(crate) fn is_from_zero_to(&self, upper: &PathPoint) -> bool {
        self.lower == PathPoint::At(Expr::zero()) && self.upper == *upper
    }

    pub(crate) fn span(&self) -> Span {
        Span { lower: self.lower.clone(), upper: self.upper.clone() }
    }

    pub(crate) fn locator<'a>(&self, judge: &'a Judge) -> Locator<'a> {
        Locator::new(&self.var, &self.span(), judge)
    }

    /// The sign that a function has in the whole interval, if it keeps one.
    pub(crate) fn steady_sign(&self, function: &Expr, judge: &Judge) -> Option<Ordering> {
        self.locator(judge).steady_sign(function)
    }

    fn path_through(&self, points: &[Expr]) -> Vec<PathPoint> {
        let inner = points.iter().cloned().map(PathPoint::At);
        [self.lower.clone()].into_iter().chain(inner).chain([self.upper.clone()]).collect()
    }
}

/// What a rule for definite integrals may know besides its integral.
pub struct DefiniteContext<'a> {
    pub judge: &'a Judge,
    /// Otherwise either bound may be the lower one.
    pub is_ascending: bool,
    /// An antiderivative, once the search has found one. A rule that gets none is applied again if it does.
    pub antiderivative: &'a dyn Fn(&Expr) -> Option<Expr>,
}

/// What is done to the value of an inner integral, once it has been multiplied by its factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    Keep,
    /// The derivative of this order by a parameter, at 0.
    Differentiate(Expr, i64),
    /// The sum over an index from 0 on.
    Sum(Expr),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InnerIntegral {
    pub operation: Operation,
    pub factor: Expr,
    pub integral: Definite,
}

impl InnerIntegral {
    /// This part of a step, given the value of its integral.
    pub fn evaluate(&self, value: &Expr, judge: &Judge) -> Option<Expr> {
        let value = &self.factor * value;
        match &self.operation {
            Operation::Keep => Some(value),
            Operation::Differentiate(parameter, order) => {
                let derivative = (0..*order).try_fold(value, |last, _| last.derivative(parameter))?;
                match limit(&derivative, parameter, &Approach::Above(Expr::zero()), judge)? {
                    Limit::Finite(value) => Some(value),
                    _ => None,
                }
            }
            Operation::Sum(index) => summation::hypergeometric_sum(&value, index, judge),
        }
    }
}

/// A closed term plus other integrals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combination {
    pub closed: Expr,
    pub parts: Vec<InnerIntegral>,
    /// Whether the whole diverges if a part does, as when an interval is split.
    pub is_faithful: bool,
    /// Whether it holds only if the whole is known to converge, as when two poles cancel in a sum.
    pub needs_convergence: bool,
    /// The antiderivative whose increase the closed term is, if it is one.
    pub antiderivative: Option<Expr>,
}

impl Combination {
    /// For display. A derivative or a sum that is taken of a part is not shown.
    pub fn to_expr(&self) -> Expr {
        &self.closed + Expr::sum(self.parts.iter().map(|part| &part.factor * part.integral.to_expr()))
    }

    pub(crate) fn closed(closed: Expr) -> Combination {
        Combination {
            closed,
            parts: Vec::new(),
            is_faithful: false,
            needs_convergence: false,
            antiderivative: None,
        }
    }

    /// The sum of integrals that together are the whole, over other intervals or in another variable.
    pub(crate) fn faithful(integrals: impl IntoIterator<Item = Definite>) -> Combination {
        Combination { is_faithful: true, ..Combination::sum(integrals) }
    }

    pub(crate) fn sum(integrals: impl IntoIterator<Item = Definite>) -> Combination {
        integrals
            .into_iter()
            .fold(Combination::closed(Expr::zero()), |sum, integral| sum.plus(Operation::Keep, integral))
    }

    pub(crate) fn if_convergent(self) -> Combination {
        Combination { needs_convergence: true, ..self }
    }

    /// Constant factors stand outside, so that equal integrals are one node.
    pub(crate) fn plus(mut self, operation: Operation, integral: Definite) -> Combination {
        let (factor, rest) = split_constant(&integral.integrand, &integral.var);
        match integral.finite_bounds() {
            _ if factor.is_zero() => {}
            Some((lower, upper)) if rest.is_one() && operation == Operation::Keep => {
                self.closed = self.closed + factor * (upper - lower);
            }
            _ => self.parts.push(InnerIntegral { operation, factor, integral: integral.of(rest) }),
        }
        self
    }
}

/// The constant factor, with the constant terms of exponents, and the rest.
fn split_constant(integrand: &Expr, var: &Expr) -> (Expr, Expr) {
    let (constants, rest): (Vec<Expr>, Vec<Expr>) = integrand
        .factors()
        .iter()
        .map(|factor| {
            if factor.base().contains(var) {
                return (Expr::one(), factor.clone());
            }
            let (fixed, varying): (Vec<_>, Vec<_>) =
                factor.exponent().terms().iter().cloned().partition(|term| term.is_free_of(var));
            (factor.base().pow(&Expr::sum(fixed)), factor.base().pow(&Expr::sum(varying)))
        })
        .unzip();
    (Expr::product(constants), Expr::product(rest))
}

/// Why an integral has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub at: Approach,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The integrand is asymptotically this, which is not integrable.
    LeadingTerm(Expr),
    /// The integrand oscillates, and does not decay or has a mean that is not integrable.
    Waves,
    /// A divisor changes its sign at a point that has no closed form, and is given roughly.
    InexactPole,
    UnboundedAntiderivative,
    OscillatingAntiderivative,
}

/// What one application of a rule says of an integral.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conclusion {
    Equals(Combination),
    Converges,
    Diverges(Divergence),
}

impl From<Combination> for Conclusion {
    fn from(combination: Combination) -> Conclusion {
        Conclusion::Equals(combination)
    }
}

/// In which sense an integral is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    #[default]
    Ordinary,
    PrincipalValue,
}

impl Definite {
    /// The sign that the order of the bounds gives, and an ordinary integral in ascending order.
    pub fn ordinary(&self, sense: Sense, judge: &Judge) -> Option<(i64, Definite)> {
        let (sign, integral) = self.ascending(judge)?;
        if sense == Sense::Ordinary || sign == 0 {
            return Some((sign, integral));
        }
        Some((sign, integral.principal_part(judge)?))
    }

    /// The same for an integral without parameters, with the sign in its integrand.
    pub fn for_quadrature(&self, sense: Sense) -> Option<Definite> {
        let (sign, integral) = self.ordinary(sense, &Judge::at(&[]))?;
        Some(integral.of(Expr::int(sign) * &integral.integrand))
    }

    /// Its symbols that are no parameters.
    pub fn variables(&self) -> [Expr; 2] {
        [self.var.clone(), bound_to_expr(&PathPoint::Infinity)]
    }

    pub fn has_parameters(&self) -> bool {
        parameters(&self.to_expr()).iter().any(|name| !self.variables().contains(name))
    }

    /// The same interval in ascending order, and the sign that this takes, which is 0 for an empty one.
    pub fn ascending(&self, judge: &Judge) -> Option<(i64, Definite)> {
        let sign = match (&self.lower, &self.upper) {
            (PathPoint::At(lower), PathPoint::At(upper)) => judge.compare(upper, lower)? as i64,
            (lower, upper) if lower == upper => 0,
            (PathPoint::Infinity, _) | (_, PathPoint::MinusInfinity) => -1,
            _ => 1,
        };
        Some((sign, if sign < 0 { self.over(self.upper.clone(), self.lower.clone()) } else { self.clone() }))
    }
}
