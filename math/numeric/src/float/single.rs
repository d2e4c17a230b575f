//! The processor's own numbers.

use std::f64::consts::{LN_2, PI};
use std::sync::LazyLock;

use saturint_algebra::Rational;

use super::constants::Constants;
use super::{Big, Real, ZERO_EXPONENT};

impl Real for f64 {
    const ZERO: f64 = 0.0;

    fn bits() -> i64 {
        f64::MANTISSA_DIGITS.into()
    }

    fn constants() -> &'static Constants<f64> {
        static CONSTANTS: LazyLock<Constants<f64>> = LazyLock::new(|| Constants::new(PI, LN_2));
        &CONSTANTS
    }

    fn from_f64(value: f64) -> f64 {
        value
    }

    fn from_rational(value: &Rational) -> f64 {
        value.to_f64()
    }

    fn from_big(value: &Big) -> f64 {
        value.to_f64()
    }

    fn to_big(&self) -> Big {
        Big::from_f64(*self)
    }

    fn to_f64(&self) -> f64 {
        *self
    }

    fn exponent(&self) -> i64 {
        if *self == 0.0 { ZERO_EXPONENT } else { (self.to_bits() >> 52 & 0x7ff) as i64 - 1023 }
    }

    #[inline]
    fn scale(&self, power: i64) -> f64 {
        let two_to = |power: i64| f64::from_bits(((power.clamp(-1023, 1024) + 1023) as u64) << 52);
        if power.abs() < 1000 {
            self * two_to(power)
        } else {
            self * two_to(power / 2) * two_to(power - power / 2)
        }
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn is_negative(&self) -> bool {
        *self < 0.0
    }

    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }

    fn plus(&self, other: &f64) -> f64 {
        self + other
    }

    fn times(&self, other: &f64) -> f64 {
        self * other
    }

    fn negated(&self) -> f64 {
        -self
    }

    fn pi() -> f64 {
        PI
    }

    #[inline]
    fn is_noise_beside(&self, other: &f64) -> bool {
        f64::abs(*self) < f64::abs(*other).scale(-Self::bits() * 4 / 5)
    }

    fn recip(&self) -> f64 {
        if Real::is_finite(self) { 1.0 / self } else { f64::NAN }
    }

    fn sqrt(&self) -> f64 {
        f64::sqrt(*self)
    }

    fn exp(&self) -> f64 {
        if Real::is_finite(self) { f64::exp(*self) } else { f64::NAN }
    }

    fn ln(&self) -> f64 {
        f64::ln(*self)
    }

    fn sin_cos(&self) -> (f64, f64) {
        f64::sin_cos(*self)
    }

    fn atan2(&self, x: &f64) -> f64 {
        f64::atan2(*self, *x)
    }
}
