//! The values of an expression at three fixed points. They guide the search, and never merge anything.
//!
//! They are fingerprints, which the numeric crate's `Evaluator` cannot give. It refuses an expression with an
//! integral left in it, while here every such part gets a stand-in, so that equal spellings still agree. And it
//! compiles each expression anew, while here a new spelling costs one operation on the stored values of its parts.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use saturint_algebra::{Constant, Expr, Func, Node};
use saturint_numeric::Complex64;

use super::Saturator;
use super::classes::is_leaf;

/// Values of the variable off every axis, and near enough to 0 that little overflows.
const POINTS: [Complex64; 3] =
    [Complex64::new(0.413, 0.127), Complex64::new(0.731, -0.219), Complex64::new(0.197, 0.311)];
/// The relative error below which two values count as equal.
const TOLERANCE: f64 = 1e-8;

/// The parameters are the same at all three points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probes(pub [Complex64; 3]);

pub(super) fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).l1_norm() < TOLERANCE * (a.l1_norm() + b.l1_norm())
}

impl Probes {
    pub fn map(self, function: impl Fn(Complex64) -> Complex64) -> Probes {
        Probes(self.0.map(function))
    }

    pub fn zip(self, other: Probes, function: impl Fn(Complex64, Complex64) -> Complex64) -> Probes {
        Probes(std::array::from_fn(|point| function(self.0[point], other.0[point])))
    }

    pub fn is_constant(self) -> bool {
        let [a, b, c] = self.0;
        (is_near(a, b) && is_near(a, c)) || self.0.iter().all(|z| z.l1_norm() < TOLERANCE * TOLERANCE.sqrt())
    }

    /// The α and β for which these are α + β·other, if there are any.
    pub fn in_terms_of(self, other: Probes) -> Option<[Complex64; 2]> {
        let ([a, b, c], [p, q, r]) = (self.0, other.0);
        is_near((a - b) * (p - r), (a - c) * (p - q)).then(|| {
            let slope = (a - b) / (p - q);
            [a - slope * p, slope]
        })
    }
}

/// A trigonometric function, given the exponential of I or 1 times its argument.
pub(super) fn wave(func: Func, growth: Complex64) -> Complex64 {
    let ((p, q), decay) = (func.sine_cosine_powers().unwrap_or_default(), growth.inv());
    let sine = (growth - decay) * if func.is_circular() { Complex64::new(0.0, -0.5) } else { 0.5.into() };
    sine.powi(p as i32) * ((growth + decay) * 0.5).powi(q as i32)
}

/// A number near 1 that has no relation to any other.
fn arbitrary(seed: impl std::hash::Hash) -> Complex64 {
    let bits = saturint_algebra::Random::new(FxBuildHasher.hash_one(seed)).bits();
    Complex64::new(0.4 + (bits & 0xffff) as f64 / 7e4, 0.03 + (bits >> 48) as f64 / 5e5)
}

fn unary(func: Func, z: Complex64) -> Option<Complex64> {
    use Func::*;
    Some(match func {
        _ if func.is_circular() => wave(func, (z * Complex64::I).exp()),
        _ if func.is_hyperbolic() => wave(func, z.exp()),
        Log => z.ln(),
        ArcSin => z.asin(),
        ArcCos => z.acos(),
        ArcTan => z.atan(),
        ArcSinh => z.asinh(),
        ArcCosh => z.acosh(),
        ArcTanh => z.atanh(),
        _ => {
            let ((p, q), own) = (func.inverse()?.sine_cosine_powers()?, func.inverse()?);
            unary(Func::from_sine_cosine_powers((-p, -q), own.is_hyperbolic())?.inverse()?, z.inv())?
        }
    })
}

impl Saturator<'_> {
    pub(super) fn values(&mut self, expr: &Expr) -> Probes {
        let constant = |z: Complex64| Probes([z; 3]);
        match expr.node() {
            Node::Number(number) => return constant(number.to_f64().into()),
            Node::Constant(Constant::I) => return constant(Complex64::I),
            Node::Constant(Constant::Pi) => return constant(std::f64::consts::PI.into()),
            Node::Constant(Constant::E) => return constant(std::f64::consts::E.into()),
            _ if *expr == self.var => return Probes(POINTS),
            _ if is_leaf(expr) && expr.is_free_of(&self.var) => return constant(arbitrary(expr)),
            _ if is_leaf(expr) => return Probes(POINTS).map(|x| (x * arbitrary(expr)).exp()),
            _ => {}
        }
        if let Some(known) = self.spellings().values.get(expr) {
            return *known;
        }
        let mut fold = |start: Complex64, step: fn(Complex64, Complex64) -> Complex64| {
            expr.children().fold(constant(start), |total, part| total.zip(self.values(part), step))
        };
        let values = match expr.node() {
            Node::Sum(_) => fold(Complex64::ZERO, |a, b| a + b),
            Node::Product(_) => fold(Complex64::ONE, |a, b| a * b),
            Node::Power(base, exponent) => {
                match exponent.as_integer().and_then(|power| power.try_into().ok()) {
                    Some(power) => self.values(base).map(|z| z.powi(power)),
                    None => self.values(base).zip(self.values(exponent), Complex64::powc),
                }
            }
            Node::Call(func, arguments) if func.is_elementary() => {
                self.values(&arguments[0]).map(|z| unary(*func, z).unwrap_or_default())
            }
            // Any other function gets a stand-in, which only tells equal calls from unequal ones.
            _ => {
                let seed = arbitrary(expr.as_call().map(|(func, _)| func));
                fold(seed, |a, b| a * a + b).map(|z| z / (seed + z * z * z))
            }
        };
        self.spellings().values.insert(expr.clone(), values);
        values
    }

    /// An expression that was examined before, and seems to equal this one.
    pub(super) fn same_valued(&mut self, expr: &Expr) -> Option<Expr> {
        let value = self.values(expr).0[0];
        let rounded = [value.re, value.im].map(|part| part.to_bits() as i64 >> 31);
        let first = self.spellings().by_value.entry(rounded).or_insert_with(|| expr.clone()).clone();
        (first != *expr && value.is_finite() && self.smallest(&first) != self.smallest(expr)).then_some(first)
    }
}
