//! How fast an expression oscillates as its variable grows.

use std::f64::consts::{FRAC_PI_2, PI};

use saturint_algebra::Func::*;
use saturint_algebra::{Expr, Node};

use crate::evaluator::Evaluator;

/// Arguments are taken at 2^FAR and at twice that, where only their leading terms count.
const FAR: f64 = 80.0;
/// Degrees are multiples of one over this.
const DEGREE_STEPS: f64 = 12.0;

/// The angle rate·x^degree of the fastest wave in an expression.
#[derive(Clone, Copy)]
pub struct Oscillation {
    pub rate: f64,
    pub degree: f64,
}

impl Oscillation {
    pub fn of(expr: &Expr, x: &Expr) -> Option<Oscillation> {
        if expr.is_free_of(x) {
            return None;
        }
        let inner = expr.children().filter_map(|child| Oscillation::of(child, x));
        match expr.node() {
            Node::Product(_) => inner.reduce(|a, b| a.joined(b, a.rate + b.rate)),
            Node::Power(base, exponent) if exponent.is_free_of(x) => {
                let times = exponent.as_integer().unwrap_or(1).max(1) as f64;
                Oscillation::of(base, x).map(|phase| Oscillation { rate: phase.rate * times, ..phase })
            }
            _ => inner.chain(Oscillation::own(expr, x)).reduce(|a, b| a.joined(b, a.rate.max(b.rate))),
        }
    }

    /// The angle at x, over π.
    pub fn half_turns(self, x: f64) -> f64 {
        self.rate * x.powf(self.degree) / PI
    }

    /// The faster of two, with this rate if they have one degree.
    fn joined(self, other: Oscillation, rate: f64) -> Oscillation {
        match self.degree.total_cmp(&other.degree) {
            std::cmp::Ordering::Less => other,
            std::cmp::Ordering::Equal => Oscillation { rate, ..self },
            std::cmp::Ordering::Greater => self,
        }
    }

    /// The phase of the outermost function alone.
    fn own(expr: &Expr, x: &Expr) -> Option<Oscillation> {
        let (angle, factor) = angle(expr)?;
        let mut angle = Evaluator::new(&angle, std::slice::from_ref(x))?;
        let [near, far] = [FAR, FAR + 1.0].map(|power| angle.roughly_at(&[power.exp2()]).map(|z| z.re.abs()));
        let degree = ((far? / near?).log2() * DEGREE_STEPS).round() / DEGREE_STEPS;
        (degree > 0.0 && degree.is_finite())
            .then_some(Oscillation { rate: factor * near? / (FAR * degree).exp2(), degree })
    }
}

/// If the outermost function can oscillate, the expression whose real part times the factor is its angle.
pub fn angle(expr: &Expr) -> Option<(Expr, f64)> {
    Some(match expr.node() {
        Node::Power(base, exponent) => (Expr::i() * exponent * base.apply(Log), 1.0),
        Node::Call(func, arguments) => match (func, arguments.as_slice()) {
            (_, [u]) if func.is_circular() => (u.clone(), 1.0),
            (SinIntegral | CosIntegral | BesselJ | BesselY, [.., u]) => (u.clone(), 1.0),
            (FresnelS | FresnelC, [u]) => (u.powi(2), FRAC_PI_2),
            (AiryAi | AiryBi | AiryAiPrime | AiryBiPrime, [u]) => ((-u).sqrt().powi(3), 2.0 / 3.0),
            (Floor | Ceiling, [u]) => (u.clone(), PI),
            (Mod, [u, modulus]) => (u / modulus, PI),
            _ => return None,
        },
        _ => return None,
    })
}

/// Whether each term is one plain wave times an amplitude.
pub fn has_no_mean(expr: &Expr, x: &Expr) -> bool {
    let is_steady = |part: &Expr| Oscillation::of(part, x).is_none();
    match expr.node() {
        Node::Sum(terms) => terms.iter().all(|term| has_no_mean(term, x)),
        Node::Product(factors) => {
            let waves = Vec::from_iter(factors.iter().filter(|factor| !is_steady(factor)));
            matches!(waves[..], [wave] if has_no_mean(wave, x))
        }
        Node::Call(Sin | Cos | BesselJ | BesselY, _) | Node::Power(..) => {
            !is_steady(expr) && expr.children().all(is_steady)
        }
        _ => false,
    }
}
