//! Real and complex floating-point numbers of several precisions.

mod complex;
mod double;
mod tables;
mod wide;

use std::ops::{Add, Mul, Neg, Sub};

pub use complex::Complex;
pub use double::Double;
use saturint_algebra::Rational;
use tables::Constants;
pub use wide::Wide;

/// The exponent of zero: below every other, and still safe to add.
pub const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// A real number. A result that is undefined or out of range is not finite, and stays so.
///
/// The provided functions refine an `f64` estimate, or sum a series, to the precision of the type.
pub trait Real:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    const BITS: i64;
    const ZERO: Self;

    fn from_f64(value: f64) -> Self;
    fn from_rational(value: &Rational) -> Self;
    fn to_f64(self) -> f64;
    /// The floor of log₂|self|.
    fn exponent(self) -> i64;
    /// The product with 2^power.
    fn scale(self, power: i64) -> Self;
    fn is_zero(self) -> bool;
    fn is_negative(self) -> bool;
    fn is_finite(self) -> bool;

    fn one() -> Self {
        Self::from_f64(1.0)
    }

    fn pi() -> Self {
        Constants::<Self>::get().pi
    }

    /// Whether this lies within the last fifth of the bits of `other`.
    fn is_noise_beside(self, other: Self) -> bool {
        other.exponent() - self.exponent() > Self::BITS * 4 / 5 && self.is_finite()
    }

    fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    fn recip(self) -> Self {
        if self.is_zero() {
            return Self::from_f64(f64::NAN);
        }
        let shift = self.exponent();
        let (x, one) = (self.scale(-shift), Self::one());
        let estimate = Self::from_f64(1.0 / x.to_f64());
        newton(estimate, |y| y + y * (one - x * y)).scale(-shift)
    }

    fn sqrt(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let shift = self.exponent() >> 1;
        let (x, one) = (self.scale(-2 * shift), Self::one());
        let estimate = Self::from_f64(1.0 / x.to_f64().sqrt());
        (x * newton(estimate, |y| y + (y * (one - x * y * y)).scale(-1))).scale(shift)
    }

    /// exp x = 2^k exp(x - k log 2)
    fn exp(self) -> Self {
        let tables = Constants::<Self>::get();
        let Some((k, r)) = reduce(self, tables.ln2) else { return Self::from_f64(f64::NAN) };
        power_series(r, tables.inverse_factorials.iter()).scale(k)
    }

    /// log x = y + log(1 + d), where y is an estimate and 1 + d = x exp(-y).
    fn ln(self) -> Self {
        if self.is_zero() {
            return Self::from_f64(f64::NAN);
        }
        let tables = Constants::<Self>::get();
        let shift = Some(self.exponent()).filter(|shift| shift.abs() > 1).unwrap_or(0);
        let x = self.scale(-shift);
        let y = Self::from_f64(x.to_f64().ln());
        let d = x * (-y).exp() - Self::one();
        tables.ln2 * Self::from_f64(shift as f64) + y + d * power_series(-d, tables.inverses.iter())
    }

    fn sin_cos(self) -> (Self, Self) {
        let tables = Constants::<Self>::get();
        let Some((quarters, r)) = reduce(self, tables.pi.scale(-1)) else {
            return (Self::from_f64(f64::NAN), Self::from_f64(f64::NAN));
        };
        let sin = r * power_series(-(r * r), tables.inverse_factorials[1..].iter().step_by(2));
        let cos = (Self::one() - sin * sin).sqrt();
        [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters.rem_euclid(4) as usize]
    }

    /// The angle of (x, self): an estimate, and the arctangent of what is left after turning by it.
    fn atan2(self, x: Self) -> Self {
        let shift = self.exponent().max(x.exponent());
        let (x, y) = (x.scale(-shift), self.scale(-shift));
        let estimate = Self::from_f64(y.to_f64().atan2(x.to_f64()));
        let (sin, cos) = estimate.sin_cos();
        let t = (y * cos - x * sin) * (x * cos + y * sin).recip();
        estimate + t * power_series(-(t * t), Constants::<Self>::get().inverses.iter().step_by(2))
    }
}

/// Each step doubles the 53 good bits of the estimate.
fn newton<R: Real>(mut value: R, step: impl Fn(R) -> R) -> R {
    let mut bits = 52;
    while bits < R::BITS {
        value = step(value);
        bits *= 2;
    }
    value
}

/// The nearest multiple of the period, and the remainder.
fn reduce<R: Real>(x: R, period: R) -> Option<(i64, R)> {
    let count = (x.to_f64() / period.to_f64()).round();
    (count.abs() < 1e11).then(|| (count as i64, x - period * R::from_f64(count)))
}

/// Σ cₙ xⁿ for |x| < 1 and falling coefficients, as far as the terms matter.
fn power_series<'a, R: Real>(
    x: R,
    coefficients: impl DoubleEndedIterator<Item = &'a R> + ExactSizeIterator + Clone,
) -> R {
    let size = (x.exponent() + 1).clamp(-R::BITS, 0);
    let matters = |&(n, c): &(i64, &R)| c.exponent() + n * size >= -R::BITS;
    let count = (0..).zip(coefficients.clone()).take_while(matters).count();
    coefficients.take(count).rev().fold(R::ZERO, |sum, &c| sum * x + c)
}

impl Real for f64 {
    const BITS: i64 = 53;
    const ZERO: f64 = 0.0;

    fn from_f64(value: f64) -> f64 {
        value
    }

    fn from_rational(value: &Rational) -> f64 {
        value.to_f64()
    }

    fn to_f64(self) -> f64 {
        self
    }

    fn exponent(self) -> i64 {
        if self == 0.0 { ZERO_EXPONENT } else { (self.to_bits() >> 52 & 0x7ff) as i64 - 1023 }
    }

    fn scale(self, power: i64) -> f64 {
        let two_to = |power: i64| f64::from_bits(((power.clamp(-1023, 1024) + 1023) as u64) << 52);
        if power.abs() < 1000 {
            self * two_to(power)
        } else {
            self * two_to(power / 2) * two_to(power - power / 2)
        }
    }

    fn is_zero(self) -> bool {
        self == 0.0
    }

    fn is_negative(self) -> bool {
        self < 0.0
    }

    fn is_finite(self) -> bool {
        f64::is_finite(self)
    }

    fn pi() -> f64 {
        std::f64::consts::PI
    }

    fn is_noise_beside(self, other: f64) -> bool {
        f64::abs(self) < f64::abs(other).scale(-<f64 as Real>::BITS * 4 / 5)
    }

    fn recip(self) -> f64 {
        if f64::is_finite(self) { 1.0 / self } else { f64::NAN }
    }

    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    fn exp(self) -> f64 {
        if f64::is_finite(self) { f64::exp(self) } else { f64::NAN }
    }

    fn ln(self) -> f64 {
        f64::ln(self)
    }

    fn sin_cos(self) -> (f64, f64) {
        f64::sin_cos(self)
    }

    fn atan2(self, x: f64) -> f64 {
        f64::atan2(self, x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn identities_hold<R: Real>() {
        let close = |a: R, b: R| assert!(a.is_finite() && (a - b).exponent() < b.exponent() + 16 - R::BITS);
        for (numerator, denominator) in [(1, 3), (22, 7), (1, 50), (123, 5), (3, 2)] {
            let x = R::from_rational(&Rational::new(numerator, denominator));
            close(x * R::from_f64(denominator as f64), R::from_f64(numerator as f64));
            close(x * x.recip(), R::one());
            close(x.sqrt() * x.sqrt(), x);
            close(x.exp().ln(), x);
            close((x + x).exp(), x.exp() * x.exp());
            let (sin, cos) = x.sin_cos();
            close((x + x).sin_cos().0, (sin * cos).scale(1));
            close(x.atan2(R::one()) + R::one().atan2(x), R::pi().scale(-1));
            assert!((sin.to_f64() - x.to_f64().sin()).abs() < 1e-14);
            assert!((x.ln().to_f64() - x.to_f64().ln()).abs() < 1e-14);
        }
        close((R::pi() * R::from_f64(6.0).recip()).sin_cos().0, R::from_f64(0.5));
        close(
            R::from_rational(&Rational::from(3).pow(200)),
            (0..200).fold(R::one(), |p, _| p * R::from_f64(3.0)),
        );
        assert!(!R::ZERO.recip().is_finite() && !R::ZERO.ln().is_finite());
    }

    #[test]
    fn every_precision_delivers_its_bits() {
        identities_hold::<f64>();
        identities_hold::<Double>();
        identities_hold::<Wide<4>>();
        identities_hold::<Wide<10>>();
        identities_hold::<Wide<40>>();
    }
}
