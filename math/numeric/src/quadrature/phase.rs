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
pub struct Phase {
    pub rate: f64,
    pub degree: f64,
}

impl Phase {
    pub fn of(expr: &Expr, x: &Expr) -> Option<Phase> {
        if expr.is_free_of(x) {
            return None;
        }
        let inner = expr.children().filter_map(|child| Phase::of(child, x));
        match expr.node() {
            Node::Product(_) => inner.reduce(|a, b| a.joined(b, a.rate + b.rate)),
            Node::Power(base, exponent) if exponent.is_free_of(x) => {
                let times = exponent.as_integer().unwrap_or(1).max(1) as f64;
                Phase::of(base, x).map(|phase| Phase { rate: phase.rate * times, ..phase })
            }
            _ => inner.chain(Phase::own(expr, x)).reduce(|a, b| a.joined(b, a.rate.max(b.rate))),
        }
    }

    /// The faster of two, with this rate if they have one degree.
    fn joined(self, other: Phase, rate: f64) -> Phase {
        match self.degree.total_cmp(&other.degree) {
            std::cmp::Ordering::Less => other,
            std::cmp::Ordering::Equal => Phase { rate, ..self },
            std::cmp::Ordering::Greater => self,
        }
    }

    /// The phase of the outermost function alone.
    fn own(expr: &Expr, x: &Expr) -> Option<Phase> {
        let (angle, factor) = match expr.node() {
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
        };
        let mut angle = Evaluator::new(&angle, std::slice::from_ref(x))?;
        let [near, far] = [FAR, FAR + 1.0].map(|power| angle.roughly_at(&[power.exp2()]).map(|z| z.re.abs()));
        let degree = ((far? / near?).log2() * DEGREE_STEPS).round() / DEGREE_STEPS;
        (degree > 0.0 && degree.is_finite())
            .then_some(Phase { rate: factor * near? / (FAR * degree).exp2(), degree })
    }
}
