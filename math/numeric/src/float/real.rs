//! What every precision provides, and the elementary functions that follow from it.

use std::cmp::Ordering;

use saturint_algebra::Rational;

use super::Big;
use super::constants::Constants;

/// The exponent of zero: below every other, and still safe to add.
pub const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// Arguments of exp and sin are reduced by at most this many periods.
const MAX_PERIODS: f64 = 1e11;

/// A real number. A result that is undefined or out of range is not finite, and stays so.
///
/// The provided functions refine an `f64` estimate, or sum a series, to the precision of the type.
pub trait Real: Clone + Send + Sync + 'static {
    const ZERO: Self;
    /// A result that has underflowed is wrong by less than 2^UNDERFLOW.
    const UNDERFLOW: i64 = -960;

    fn bits() -> i64;
    fn constants() -> &'static Constants<Self>;
    fn from_f64(value: f64) -> Self;
    fn from_rational(value: &Rational) -> Self;
    fn from_big(value: &Big) -> Self;
    fn to_big(&self) -> Big;
    fn to_f64(&self) -> f64;
    /// The floor of log₂|self|.
    fn exponent(&self) -> i64;
    /// The product with 2^power.
    fn scale(&self, power: i64) -> Self;
    fn is_zero(&self) -> bool;
    fn is_negative(&self) -> bool;
    fn is_finite(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn squared(&self) -> Self {
        self.times(self)
    }

    fn one() -> Self {
        Self::from_f64(1.0)
    }

    /// 2^power, or zero if that is too small for the type.
    fn power_of_two(power: i64) -> Self {
        Some(Self::one().scale(power)).filter(|value| power > 0 || value.is_finite()).unwrap_or(Self::ZERO)
    }

    fn undefined() -> Self {
        Self::from_f64(f64::NAN)
    }

    fn pi() -> Self {
        Self::constants().pi.clone()
    }

    /// Whether this lies within the last fifth of the bits of `other`.
    fn is_noise_beside(&self, other: &Self) -> bool {
        other.exponent() - self.exponent() > Self::bits() * 4 / 5 && self.is_finite()
    }

    fn sign(&self) -> Ordering {
        match self {
            _ if self.is_zero() => Ordering::Equal,
            _ if self.is_negative() => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    fn recip(&self) -> Self {
        if self.is_zero() {
            return Self::undefined();
        }
        let shift = self.exponent();
        let (x, one) = (self.scale(-shift), Self::one());
        let estimate = Self::from_f64(1.0 / x.to_f64());
        newton(estimate, |y| y.times(&one.minus(&x.times(y)))).scale(-shift)
    }

    fn sqrt(&self) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let shift = self.exponent() >> 1;
        let (x, one) = (self.scale(-2 * shift), Self::one());
        let estimate = Self::from_f64(1.0 / x.to_f64().sqrt());
        x.times(&newton(estimate, |y| y.times(&one.minus(&x.times(y).times(y))).scale(-1))).scale(shift)
    }

    /// exp x = 2^k exp(x - k log 2)
    fn exp(&self) -> Self {
        let constants = Self::constants();
        let Some((k, r)) = reduce(self, &constants.ln2) else { return Self::undefined() };
        power_series(&r, constants.inverse_factorials.iter()).scale(k)
    }

    /// log x = y + log(1 + d), where y is an estimate and 1 + d = x exp(-y).
    fn ln(&self) -> Self {
        if self.is_zero() {
            return Self::undefined();
        }
        let constants = Self::constants();
        let shift = Some(self.exponent()).filter(|shift| shift.abs() > 1).unwrap_or(0);
        let x = self.scale(-shift);
        let y = Self::from_f64(x.to_f64().ln());
        let d = x.times(&y.negated().exp()).minus(&Self::one());
        let correction = d.times(&power_series(&d.negated(), constants.inverses.iter()));
        constants.ln2.times(&Self::from_f64(shift as f64)).plus(&y).plus(&correction)
    }

    fn sin_cos(&self) -> (Self, Self) {
        let constants = Self::constants();
        let Some((quarters, r)) = reduce(self, &constants.pi.scale(-1)) else {
            return (Self::undefined(), Self::undefined());
        };
        let odd = constants.inverse_factorials[1..].iter().step_by(2);
        let sin = r.times(&power_series(&r.squared().negated(), odd));
        let cos = Self::one().minus(&sin.squared()).sqrt();
        match quarters.rem_euclid(4) {
            0 => (sin, cos),
            1 => (cos, sin.negated()),
            2 => (sin.negated(), cos.negated()),
            _ => (cos.negated(), sin),
        }
    }

    /// The angle of (x, self): an estimate, and the arctangent of what is left after turning by it.
    fn atan2(&self, x: &Self) -> Self {
        let shift = self.exponent().max(x.exponent());
        let (x, y) = (x.scale(-shift), self.scale(-shift));
        let estimate = Self::from_f64(y.to_f64().atan2(x.to_f64()));
        let (sin, cos) = estimate.sin_cos();
        let t = y.times(&cos).minus(&x.times(&sin)).times(&x.times(&cos).plus(&y.times(&sin)).recip());
        let odd = Self::constants().inverses.iter().step_by(2);
        estimate.plus(&t.times(&power_series(&t.squared().negated(), odd)))
    }
}

/// Each correction doubles the 53 good bits of the estimate.
fn newton<R: Real>(mut value: R, correction: impl Fn(&R) -> R) -> R {
    let mut bits = 52;
    while bits < R::bits() {
        value = value.plus(&correction(&value));
        bits *= 2;
    }
    value
}

/// The nearest multiple of the period, and the remainder.
fn reduce<R: Real>(x: &R, period: &R) -> Option<(i64, R)> {
    let count = (x.to_f64() / period.to_f64()).round();
    (count.abs() < MAX_PERIODS).then(|| (count as i64, x.minus(&period.times(&R::from_f64(count)))))
}

/// Σ cₙ xⁿ for |x| < 1 and falling coefficients, as far as the terms matter.
fn power_series<'a, R: Real>(
    x: &R,
    coefficients: impl DoubleEndedIterator<Item = &'a R> + ExactSizeIterator + Clone,
) -> R {
    let bits = R::bits();
    let size = (x.exponent() + 1).clamp(-bits, 0);
    let matters = |&(n, c): &(i64, &R)| c.exponent() + n * size >= -bits;
    let count = (0..).zip(coefficients.clone()).take_while(matters).count();
    coefficients.take(count).rev().fold(R::ZERO, |sum, c| sum.times(x).plus(c))
}
