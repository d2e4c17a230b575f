//! Whether an integral is analytic in a parameter, given that it converges for all real values.
//!
//! It is if the integrand is entire in the parameter, and a complex value makes it no worse at any point of
//! the path. On an infinite path, that takes a factor such as exp(-x²), which outweighs all the others.

use saturint_algebra::Func::*;
use saturint_algebra::{Assumptions, Constant, Expr, Node};
use saturint_rewrites::definite::{Definite, PathPoint};

use super::singular::{Singular, is_entire, is_natural, is_ray, singular};

/// How an integral depends on the parameter s.
pub(super) struct Dependence<'a> {
    integral: &'a Definite,
    x: &'a Expr,
    s: &'a Expr,
    /// All parameters that may be complex, s among them.
    complex: &'a [Expr],
    given: &'a Assumptions,
    /// The same for real symbols, with the range of x.
    on_path: Assumptions,
}

impl<'a> Dependence<'a> {
    pub fn new(
        integral: &'a Definite,
        s: &'a Expr,
        complex: &'a [Expr],
        given: &'a Assumptions,
    ) -> Dependence<'a> {
        let (x, real) = (&integral.var, given.with_real_symbols());
        let above = |bound: &Expr| x.compared(GreaterEqual, bound);
        let below = |bound: &Expr| x.compared(LessEqual, bound);
        let range = match (&integral.lower, &integral.upper) {
            (PathPoint::At(a), PathPoint::At(b)) if real.is_positive(&(b - a)) => vec![above(a), below(b)],
            (PathPoint::At(a), PathPoint::At(b)) if real.is_positive(&(a - b)) => vec![above(b), below(a)],
            (PathPoint::At(a), PathPoint::Infinity) => vec![above(a)],
            (PathPoint::MinusInfinity, PathPoint::At(b)) => vec![below(b)],
            _ => Vec::new(),
        };
        let on_path = real.and(&Expr::call(And, range)).unwrap_or(real);
        Dependence { integral, x, s, complex, given, on_path }
    }

    pub fn is_analytic(&self) -> bool {
        let Definite { integrand, lower, upper, .. } = self.integral;
        let is_finite = matches!((lower, upper), (PathPoint::At(_), PathPoint::At(_)));
        let converges = |term: &Expr| self.is_linear_combination(term) || self.decays(term, 0.0);
        self.may_move(lower, upper)
            && self.may_move(upper, lower)
            && self.is_entire(integrand, false)
            && (is_finite || integrand.terms().iter().all(converges))
    }

    /// Whether the straight path meets no singular point, wherever s takes this end of it.
    fn may_move(&self, end: &PathPoint, other: &PathPoint) -> bool {
        let PathPoint::At(end) = end else { return true };
        if end.is_free_of(self.s) {
            return true;
        }
        let is_other_on_the_right = match other {
            PathPoint::At(point) => self.given.is_nonnegative(point),
            infinite => *infinite == PathPoint::Infinity,
        };
        match singular(&self.integral.integrand, self.x, self.given) {
            Some(Singular::Nowhere) => singular(end, self.s, self.given).is_some(),
            Some(Singular::AtZero) => is_ray(end, self.s, self.given) && is_other_on_the_right,
            _ => false,
        }
    }

    /// Whether a part is entire in s, or in constants that are analytic in s. Inside a function it must
    /// also be bounded near each point of the path: cos(s log x) is integrable at 0 only for |Im s| < 1.
    fn is_entire(&self, part: &Expr, is_inside: bool) -> bool {
        match part.node() {
            _ if part.is_free_of(self.x) => singular(part, self.s, self.given).is_some(),
            _ if part.is_free_of(self.s) => !is_inside || self.is_locally_bounded(part),
            Node::Power(base, exponent) if is_natural(exponent) => self.is_entire(base, is_inside),
            Node::Power(base, exponent) => {
                self.is_entire(&base.apply(Log), true) && self.is_entire(exponent, true)
            }
            Node::Call(Piecewise, parts) => parts.iter().all(|own| match own.is_condition() {
                true => own.is_free_of(self.s),
                false => self.is_entire(own, is_inside),
            }),
            Node::Call(func, arguments) => arguments.split_last().is_some_and(|(last, orders)| {
                is_entire(*func, arguments, self.given)
                    && orders.iter().all(|order| order.is_free_of(self.s) && order.is_free_of(self.x))
                    && self.is_entire(last, true)
            }),
            _ => part.children().all(|child| self.is_entire(child, is_inside)),
        }
    }

    fn is_locally_bounded(&self, part: &Expr) -> bool {
        singular(part, self.x, self.given) == Some(Singular::Nowhere) || self.degree(part).is_some()
    }

    /// Whether s is only in the coefficients of functions of x.
    fn is_linear_combination(&self, term: &Expr) -> bool {
        !term.any(&mut |part| {
            let is_function = match part.node() {
                Node::Power(_, exponent) => !is_natural(exponent),
                Node::Call(func, _) => *func != Piecewise,
                _ => false,
            };
            is_function && part.contains(self.s) && part.contains(self.x)
        })
    }

    /// Whether a part vanishes faster at the infinite ends than any exp(c |x|^rival) grows.
    fn decays(&self, part: &Expr, rival: f64) -> bool {
        match part.node() {
            Node::Sum(terms) => terms.iter().all(|term| self.decays(term, rival)),
            Node::Product(factors) => factors.iter().any(|factor| {
                let others = self.greatest_order(factors.iter().filter(|other| *other != factor));
                others.is_some_and(|order| self.decays(factor, order.max(rival)))
            }),
            Node::Power(base, exponent) if base.is_constant(Constant::E) => {
                self.falls(exponent, rival).unwrap_or(false)
            }
            Node::Power(base, exponent) => is_natural(exponent) && self.decays(base, rival),
            _ => false,
        }
    }

    /// Whether an exponent begins with c xⁿ, which is negative at the infinite ends, free of s, and has n > rival.
    fn falls(&self, exponent: &Expr, rival: f64) -> Option<bool> {
        let n = self.degree(exponent).filter(|n| *n > rival && n.fract() == 0.0)?;
        let highest = exponent.terms().iter().filter(|term| self.degree(term) == Some(n));
        let c = (0..n as u64).try_fold(Expr::sum(highest.cloned()), |rest, _| rest.derivative(self.x))?;
        let is_negative_at = |end: &PathPoint| match end {
            PathPoint::At(_) => true,
            PathPoint::MinusInfinity if n % 2.0 == 1.0 => self.on_path.is_nonnegative(&c),
            _ => self.on_path.is_nonnegative(&-&c),
        };
        let is_constant = !c.is_zero() && c.is_free_of(self.x) && c.is_free_of(self.s);
        Some(is_constant && is_negative_at(&self.integral.lower) && is_negative_at(&self.integral.upper))
    }

    /// A number d for which the part is at most c (1 + |x|)^d on the whole path.
    fn degree(&self, part: &Expr) -> Option<f64> {
        if part.is_free_of(self.x) {
            return Some(0.0);
        }
        let is_real = self.complex.iter().all(|name| part.is_free_of(name));
        if is_real
            && self.on_path.range(part).is_some_and(|range| range.low.is_finite() && range.high.is_finite())
        {
            return Some(0.0);
        }
        match part.node() {
            Node::Symbol(_) => Some(1.0),
            Node::Sum(terms) => terms.iter().try_fold(0.0, |most, term| Some(self.degree(term)?.max(most))),
            Node::Product(factors) => factors.iter().map(|factor| self.degree(factor)).sum(),
            Node::Power(base, exponent) => {
                Some(self.degree(base)? * exponent.as_number().filter(|power| power.is_positive())?.to_f64())
            }
            Node::Call(Abs | Floor | Ceiling, arguments) => self.degree(&arguments[0]),
            _ => None,
        }
    }

    /// A number r for which the part grows more slowly than exp(|x|^q), for every q > r.
    fn order(&self, part: &Expr) -> Option<f64> {
        if part.is_condition() || self.degree(part).is_some() {
            return Some(0.0);
        }
        match part.node() {
            Node::Power(base, exponent) if exponent.is_free_of(self.x) => self.order(base),
            Node::Power(base, exponent) if base.is_free_of(self.x) => self.degree(exponent),
            Node::Power(..) => None,
            Node::Call(func, arguments) => {
                let degree = || self.degree(arguments.last()?);
                match func {
                    _ if func.is_trigonometric() => degree(),
                    BesselJ | BesselI | SinIntegral | SinhIntegral => degree(),
                    Erf | Erfc | Erfi | FresnelS | FresnelC | AiryAi | AiryBi => Some(2.0 * degree()?),
                    HermiteH | LaguerreL
                        if self.given.is_integer(&arguments[0])
                            && self.given.is_nonnegative(&arguments[0]) =>
                    {
                        degree().and(Some(0.0))
                    }
                    _ if func.is_elementary() || func.has_steps() => self.greatest_order(arguments),
                    _ => None,
                }
            }
            _ => self.greatest_order(part.children()),
        }
    }

    fn greatest_order<'e>(&self, parts: impl IntoIterator<Item = &'e Expr>) -> Option<f64> {
        parts.into_iter().try_fold(0.0, |most, part| Some(self.order(part)?.max(most)))
    }
}
