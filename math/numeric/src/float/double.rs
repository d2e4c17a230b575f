//! Double-double numbers: about 104 bits, for a few times the cost of `f64`.

use std::f64::consts::{LN_2, PI};
use std::sync::LazyLock;

use saturint_algebra::Rational;

use super::constants::Constants;
use super::{Big, Real, with_precision};

/// The unevaluated sum of a number and a much smaller correction.
#[derive(Clone, Copy)]
pub struct Double(f64, f64);

/// The rounded sum and its error (Knuth).
fn exact_sum(a: f64, b: f64) -> Double {
    let sum = a + b;
    let part = sum - a;
    Double(sum, (a - (sum - part)) + (b - part))
}

/// The same for |a| ≥ |b|.
fn normalised(a: f64, b: f64) -> Double {
    let sum = a + b;
    Double(sum, b - (sum - a))
}

/// The rounded product and its error (Dekker), from halves whose products are exact.
fn exact_product(a: f64, b: f64) -> Double {
    let halves = |value: f64| {
        let spread = value * 134_217_729.0;
        let high = spread - (spread - value);
        (high, value - high)
    };
    let (product, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
    Double(product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2)
}

impl Real for Double {
    const ZERO: Double = Double(0.0, 0.0);

    fn bits() -> i64 {
        104
    }

    fn constants() -> &'static Constants<Double> {
        static CONSTANTS: LazyLock<Constants<Double>> = LazyLock::new(|| {
            Constants::new(Double(PI, 1.224_646_799_147_353_2e-16), Double(LN_2, 2.319_046_813_846_299_6e-17))
        });
        &CONSTANTS
    }

    fn from_f64(value: f64) -> Double {
        Double(value, 0.0)
    }

    fn from_rational(value: &Rational) -> Double {
        let whole = |n: i64| exact_sum((n & !0xffff) as f64, (n & 0xffff) as f64);
        match value.to_small() {
            Some((numerator, 1)) => whole(numerator),
            Some((numerator, denominator)) => whole(numerator).times(&whole(denominator).recip()),
            None => with_precision(Self::bits(), || Self::from_big(&Big::from_rational(value))),
        }
    }

    fn from_big(value: &Big) -> Double {
        let leading = value.to_f64();
        Double(leading, value.minus(&Big::from_f64(leading)).to_f64())
    }

    fn to_big(&self) -> Big {
        Big::from_f64(self.0).plus(&Big::from_f64(self.1))
    }

    fn to_f64(&self) -> f64 {
        self.0
    }

    fn exponent(&self) -> i64 {
        self.0.exponent()
    }

    fn scale(&self, power: i64) -> Double {
        Double(self.0.scale(power), self.1.scale(power))
    }

    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }

    fn is_negative(&self) -> bool {
        self.0 < 0.0
    }

    fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    #[inline]
    fn plus(&self, other: &Double) -> Double {
        let Double(sum, error) = exact_sum(self.0, other.0);
        exact_sum(sum, error + (self.1 + other.1))
    }

    #[inline]
    fn times(&self, other: &Double) -> Double {
        let Double(product, error) = exact_product(self.0, other.0);
        normalised(product, error + (self.0 * other.1 + self.1 * other.0))
    }

    fn negated(&self) -> Double {
        Double(-self.0, -self.1)
    }
}
