//! The Gauss–Legendre rule, which needs far fewer values than tanh-sinh where all is smooth.

use std::f64::consts::PI;

use super::Area;
use super::tanh_sinh::Samples;
use crate::evaluator::Evaluator;
use crate::float::{Complex, Real, spend_steps};

/// Two rules, whose difference estimates the error. Each has its nodes and weights on [0, 1].
pub struct GaussPair<R> {
    rules: [Vec<(R, R)>; 2],
    bits: i64,
}

impl<R: Real> GaussPair<R> {
    pub fn new(bits: i64) -> Self {
        let count = bits / 5 + 4;
        GaussPair {
            rules: [count, count * 4 / 3].map(|count| (0..count).map(|k| node(count, k)).collect()),
            bits,
        }
    }

    /// The integral, if both rules agree on it.
    pub fn integrate(&self, f: &mut Evaluator, low: &R, high: &R, scale: i64) -> Option<Area> {
        let length = high.minus(low);
        let [coarse, fine] = self.rules.each_ref().map(|rule| {
            let mut samples = Samples::new(scale, self.bits);
            for (place, weight) in rule {
                samples.add(f, low.plus(&length.times(place)), &length.times(weight))?;
            }
            Some(samples.area(0))
        });
        let (coarse, fine) = (coarse?, fine?);
        let is_settled =
            (&fine.value - coarse.value).exponent() < fine.size.exponent().max(scale) - self.bits;
        is_settled.then_some(fine)
    }
}

/// A zero of the Legendre polynomial, by Newton's iteration, and its weight.
fn node<R: Real>(count: i64, k: i64) -> (R, R) {
    let mut x = Complex::<R>::from_f64((PI * (k as f64 + 0.75) / (count as f64 + 0.5)).cos());
    let mut slope = Complex::ZERO;
    // The estimate has about ten bits, and the last round only renews the slope.
    for _ in 0..R::bits().ilog2() {
        spend_steps::<R>(6 * count as u64);
        let (below, value) =
            (1..count).map(|n| n as f64).fold((Complex::from_f64(1.0), x.clone()), |(a, b), n| {
                let next = ((2.0 * n + 1.0) * &x * &b - n * a) / (n + 1.0);
                (b, next)
            });
        slope = count as f64 * (&x * &value - below) / (x.powi(2) - 1.0);
        x = x - value / &slope;
    }
    ((1.0 - &x).scale(-1).re, ((1.0 - x.powi(2)) * slope.powi(2)).recip().re)
}
