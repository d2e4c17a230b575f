//! Constants, computed once for each precision.

use std::sync::OnceLock;

use saturint_algebra::budget::{Budget, halt};

use super::{Complex, Real};

/// A value of ζ is summed from at most 2^ZETA_TERM_BITS terms.
const ZETA_TERM_BITS: i64 = 7;

pub struct Constants<R> {
    pub pi: R,
    pub ln2: R,
    /// 1/0!, 1/1!, 1/2!, …
    pub inverse_factorials: Vec<R>,
    /// 1, 1/2, 1/3, …: enough for a series in the error of an `f64`.
    pub inverses: Vec<R>,
    bernoulli: OnceLock<Vec<R>>,
    euler_gamma: OnceLock<R>,
}

impl<R: Real> Constants<R> {
    pub fn new(pi: R, ln2: R) -> Constants<R> {
        let bits = R::bits() + 32;
        let inverse = |n: usize| R::from_f64(n as f64).recip();
        let mut inverse_factorials = vec![R::one()];
        while let Some(last) = inverse_factorials.last().filter(|last| last.exponent() > -bits) {
            inverse_factorials.push(last.times(&inverse(inverse_factorials.len())));
        }
        let inverses = (1..bits as usize / 40 + 2).map(inverse).collect();
        Constants {
            pi,
            ln2,
            inverse_factorials,
            inverses,
            bernoulli: OnceLock::new(),
            euler_gamma: OnceLock::new(),
        }
    }

    /// bₖ = B₂ₖ/(2k)! from k = 1 on.
    pub fn bernoulli(&self) -> &[R] {
        self.bernoulli.get_or_init(|| {
            let first_by_zeta = R::bits() / (2 * ZETA_TERM_BITS) + 8;
            let mut numbers = bernoulli_by_recurrence(first_by_zeta - 1);
            numbers.extend(bernoulli_by_zeta(first_by_zeta..R::bits() * 5 / 9 + 4, &self.pi));
            numbers
        })
    }

    pub fn euler_gamma(&self, compute: impl FnOnce() -> R) -> &R {
        self.euler_gamma.get_or_init(compute)
    }
}

/// A constant that is kept costs no work, or its first use would differ from the others. It still obeys the clock.
fn obey_the_clock() {
    if let Some(reason) = Budget::current().interruption() {
        halt(reason);
    }
}

/// (2k + 1) bₖ = -Σ bⱼ bₖ₋ⱼ, whose terms have one sign.
fn bernoulli_by_recurrence<R: Real>(count: i64) -> Vec<R> {
    let mut numbers = vec![R::from_f64(12.0).recip()];
    for k in 2..=count {
        obey_the_clock();
        let products = numbers.iter().zip(numbers.iter().rev()).map(|(a, b)| a.times(b));
        let sum = products.fold(R::ZERO, |sum, product| sum.plus(&product));
        numbers.push(sum.times(&R::from_f64(-(2 * k + 1) as f64).recip()));
    }
    numbers
}

/// bₖ = -2 (-1)ᵏ Σ (2πn)^(-2k), which needs ever fewer terms.
fn bernoulli_by_zeta<R: Real>(orders: std::ops::Range<i64>, pi: &R) -> Vec<R> {
    let ratios = (1..=1 << ZETA_TERM_BITS)
        .map(|n| pi.times(&R::from_f64(2.0 * f64::from(n))).squared().recip().negated());
    let mut terms =
        Vec::from_iter(ratios.map(|ratio| (Complex::real(ratio.clone()).powi(orders.start).re, ratio)));
    let mut numbers = Vec::new();
    for _ in orders {
        obey_the_clock();
        let least = terms[0].0.exponent() - R::bits() - ZETA_TERM_BITS;
        terms.retain(|(term, _)| term.exponent() >= least);
        numbers.push(terms.iter().rev().fold(R::ZERO, |sum, (term, _)| sum.minus(term)).scale(1));
        for (term, ratio) in &mut terms {
            *term = term.times(ratio);
        }
    }
    numbers
}
