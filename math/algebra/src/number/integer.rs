//! Integers: a machine word while it fits, a big integer after that.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};
use triomphe::Arc;

use crate::budget::{Halt, halt, spend};
use crate::{Rational, operator};

/// An exact integer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(IntegerRepr);

/// `Big` holds only what `Small` cannot, and `Small` never holds `i64::MIN`, so negation is safe.
#[derive(Clone, PartialEq, Eq, Hash)]
enum IntegerRepr {
    Small(i64),
    Big(Arc<BigInt>),
}

impl Integer {
    pub const ZERO: Integer = Integer(IntegerRepr::Small(0));
    pub const ONE: Integer = Integer(IntegerRepr::Small(1));

    /// The numerator and the positive denominator of a rational.
    pub fn fraction(value: &Rational) -> (Integer, Integer) {
        if let Some((numerator, denominator)) = value.to_small() {
            return (numerator.into(), denominator.into());
        }
        let (numerator, denominator) = value.to_big().into_raw();
        (numerator.into(), denominator.into())
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let IntegerRepr::Small(value) = self.0 { Some(value) } else { None }
    }

    pub fn to_rational(&self) -> Rational {
        self.to_i64().map_or_else(|| self.big().into_owned().into(), Rational::from)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, IntegerRepr::Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, IntegerRepr::Small(1))
    }

    pub fn is_negative(&self) -> bool {
        self.to_i64().map_or_else(|| self.big().is_negative(), i64::is_negative)
    }

    pub fn abs(&self) -> Integer {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn bits(&self) -> u64 {
        self.to_i64().map_or_else(|| self.big().bits(), |value| (64 - value.abs().leading_zeros()).into())
    }

    pub fn pow(&self, exponent: u32) -> Integer {
        match self.to_i64().and_then(|value| value.checked_pow(exponent)) {
            Some(power) => power.into(),
            None => Integer::fraction(&self.to_rational().pow(exponent.into())).0,
        }
    }

    /// The quotient, if the division is exact.
    #[inline]
    pub fn divide(&self, divisor: &Integer) -> Option<Integer> {
        match (&self.0, &divisor.0) {
            (_, IntegerRepr::Small(0)) => halt(Halt::DivisionByZero),
            (_, IntegerRepr::Small(1)) => Some(self.clone()),
            (IntegerRepr::Small(a), IntegerRepr::Small(b)) => {
                (a % b == 0).then(|| Integer(IntegerRepr::Small(a / b)))
            }
            _ => {
                let (quotient, remainder) = self.with_big(divisor, BigInt::div_rem);
                remainder.is_zero().then(|| quotient.into())
            }
        }
    }

    /// The greatest common divisor, which is not negative.
    pub fn gcd(&self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (IntegerRepr::Small(1 | -1), _) | (_, IntegerRepr::Small(1 | -1)) => Integer::ONE,
            (IntegerRepr::Small(0), _) => other.abs(),
            (_, IntegerRepr::Small(0)) => self.abs(),
            (IntegerRepr::Small(a), IntegerRepr::Small(b)) => word_gcd(*a, *b).into(),
            _ if self.bits() < other.bits() => other.gcd(self),
            // One division settles the usual cases, where the shorter is a word or divides the longer.
            _ => match Integer::from(self.with_big(other, |a, b| a % b)) {
                rest if rest.to_i64().is_some() => other.gcd(&rest),
                rest => {
                    spend(rest.bits() * (1 + rest.bits() / 512));
                    other.with_big(&rest, big_gcd).into()
                }
            },
        }
    }

    /// The remainder in `0..modulus`.
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        match &self.0 {
            IntegerRepr::Small(value) => value.rem_euclid(modulus as i64) as u64,
            IntegerRepr::Big(value) => value.mod_floor(&modulus.into()).iter_u64_digits().next().unwrap_or(0),
        }
    }

    /// The remainder of least magnitude.
    pub(crate) fn balanced(&self, modulus: &Integer) -> Integer {
        let rest: Integer = match (self.to_i64(), modulus.to_i64()) {
            (Some(value), Some(modulus)) => value.rem_euclid(modulus).into(),
            _ => self.with_big(modulus, BigInt::mod_floor).into(),
        };
        if &rest + &rest > *modulus { rest - modulus } else { rest }
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            IntegerRepr::Small(value) => Cow::Owned((*value).into()),
            IntegerRepr::Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline(never)]
    fn with_big<T>(&self, other: &Integer, operation: impl Fn(&BigInt, &BigInt) -> T) -> T {
        spend(6 + (self.bits() / 64 + 1) * (other.bits() / 64 + 1) / 8);
        operation(&self.big(), &other.big())
    }

    #[inline]
    fn combine(
        &self,
        other: &Integer,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: impl Fn(&BigInt, &BigInt) -> BigInt,
    ) -> Integer {
        if let (IntegerRepr::Small(a), IntegerRepr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return result.into();
        }
        self.with_big(other, big).into()
    }
}

/// The greatest common divisor of two words. A division first spares most steps of the binary method.
#[inline]
pub(crate) fn word_gcd(a: i64, b: i64) -> i64 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (low, high) = (a.min(b), a.max(b));
    high.checked_rem(low).map_or(high, |rest| low.gcd(&rest)) as i64
}

/// Lehmer's algorithm, down to two words, where no step has to allocate. The binary algorithm of
/// `num-bigint` makes a pass over both numbers for every bit, and this one for every thirty.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let words = |a: &BigInt, b: &BigInt| a.magnitude().to_u128().zip(b.magnitude().to_u128());
    if let Some((a, b)) = words(a, b) {
        return a.gcd(&b).into();
    }
    let (mut high, mut low) = (a.abs(), b.abs());
    if high < low {
        std::mem::swap(&mut high, &mut low);
    }
    while low.bits() > 0 {
        if let Some((a, b)) = words(&high, &low) {
            return a.gcd(&b).into();
        }
        let leading =
            |value: &BigInt| (value >> (high.bits() - 62)).to_i64().expect("it has 62 bits at most");
        (high, low) = match euclid_steps(leading(&high), leading(&low)) {
            [_, 0, _, _] => (low.clone(), &high % &low),
            [p, q, r, s] => (&high * p + &low * q, &high * r + &low * s),
        };
    }
    high
}

/// The matrix of as many steps of Euclid's algorithm as the leading bits of two numbers determine.
/// A quotient is certain if it is the same at both ends of what the dropped bits allow.
fn euclid_steps(mut high: i64, mut low: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while low + r > 0 && low + s > 0 {
        let quotient = (high + p) / (low + r);
        if quotient != (high + q) / (low + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (high, low) = (low, high - quotient * low);
    }
    [p, q, r, s]
}

operator!(Integer, Add, add, |a, b| a.combine(b, i64::checked_add, |a, b| a + b));
operator!(Integer, Sub, sub, |a, b| a.combine(b, i64::checked_sub, |a, b| a - b));
operator!(Integer, Mul, mul, |a, b| if b.is_one() {
    a.clone()
} else {
    a.combine(b, i64::checked_mul, |a, b| a * b)
});

impl Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        self.to_i64().map_or_else(|| (-&*self.big()).into(), |value| Integer(IntegerRepr::Small(-value)))
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Integer {
        if value == i64::MIN { BigInt::from(value).into() } else { Integer(IntegerRepr::Small(value)) }
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Integer {
        match value.to_i64() {
            Some(small) if small != i64::MIN => Integer(IntegerRepr::Small(small)),
            _ => Integer(IntegerRepr::Big(Arc::new(value))),
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Integer) -> Ordering {
        self.to_i64().zip(other.to_i64()).map_or_else(|| self.big().cmp(&other.big()), |(a, b)| a.cmp(&b))
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.big().fmt(f)
    }
}

/// A sum of products that stays in two words for as long as it can.
#[derive(Default)]
pub(crate) struct Accumulator {
    words: i128,
    overflow: BigInt,
}

impl Accumulator {
    #[inline]
    pub fn add_product(&mut self, a: &Integer, b: &Integer) {
        let product = a.to_i64().zip(b.to_i64()).map(|(a, b)| i128::from(a) * i128::from(b));
        match product.and_then(|product| self.words.checked_add(product)) {
            Some(sum) => self.words = sum,
            None => self.overflow += a.with_big(b, |a, b| a * b),
        }
    }

    #[inline]
    pub fn total(self) -> Integer {
        match i64::try_from(self.words) {
            Ok(word) if self.overflow.is_zero() => word.into(),
            _ => (self.overflow + self.words).into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_have_the_divisor_that_num_bigint_finds() {
        let mut random = crate::Random::new(1);
        let mut draw = || (0..random.below(9)).fold(BigInt::from(1), |all, _| (all << 61) - random.bits());
        for _ in 0..3000 {
            let common = draw();
            let (a, b) = (draw() * &common, draw() * &common);
            assert_eq!(big_gcd(&a, &b), a.gcd(&b), "{a}, {b}");
        }
    }
}
