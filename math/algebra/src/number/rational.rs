//! Rational numbers: machine words while they fit, big integers after that.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use num_traits::{Signed, ToPrimitive};
use triomphe::Arc;

use super::integer::{Integer, word_gcd};
use crate::budget::{Halt, halt, spend};
use crate::operator;

/// The largest power that is computed, in bits.
const MAX_POWER_BITS: u64 = 1 << 17;

/// An exact rational number.
#[derive(Clone, PartialEq, Eq)]
pub struct Rational(RationalRepr);

/// `Big` holds only what `Small` cannot, and `Small` never holds `i64::MIN`, so negation is safe.
#[derive(Clone)]
enum RationalRepr {
    Small(Ratio<i64>),
    Big(Arc<BigRational>),
}

// `Ratio` compares and hashes by continued fractions, which reduced values do not need.
impl PartialEq for RationalRepr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (RationalRepr::Small(a), RationalRepr::Small(b)) => {
                a.numer() == b.numer() && a.denom() == b.denom()
            }
            (RationalRepr::Big(a), RationalRepr::Big(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => false,
        }
    }
}

impl Eq for RationalRepr {}

impl std::hash::Hash for Rational {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match &self.0 {
            RationalRepr::Small(r) => (r.numer(), r.denom()).hash(state),
            RationalRepr::Big(r) => (r.numer(), r.denom()).hash(state),
        }
    }
}

impl Rational {
    pub const ZERO: Rational = Rational(RationalRepr::Small(Ratio::new_raw(0, 1)));
    pub const ONE: Rational = Rational(RationalRepr::Small(Ratio::new_raw(1, 1)));
    pub const HALF: Rational = Rational(RationalRepr::Small(Ratio::new_raw(1, 2)));

    pub fn new(numerator: i64, denominator: i64) -> Rational {
        let common = if denominator > 0 { gcd(numerator, denominator) } else { 0 };
        let small =
            (common > 0).then(|| Rational::small(exactly(numerator, common), exactly(denominator, common)));
        small.flatten().unwrap_or_else(|| Rational::from(numerator) / Rational::from(denominator))
    }

    /// The numerator and denominator, if both fit a machine word.
    #[inline]
    pub fn to_small(&self) -> Option<(i64, i64)> {
        match &self.0 {
            RationalRepr::Small(r) => Some((*r.numer(), *r.denom())),
            RationalRepr::Big(_) => None,
        }
    }

    pub fn to_big(&self) -> BigRational {
        match &self.0 {
            RationalRepr::Small(r) => BigRational::new_raw((*r.numer()).into(), (*r.denom()).into()),
            RationalRepr::Big(r) => (**r).clone(),
        }
    }

    #[inline]
    pub fn to_integer(&self) -> Option<i64> {
        self.to_small().and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
    }

    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            RationalRepr::Small(r) => *r.numer() as f64 / *r.denom() as f64,
            RationalRepr::Big(r) => r.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The number that a finite float is.
    pub fn from_f64(value: f64) -> Option<Rational> {
        BigRational::from_float(value).map(Rational::from)
    }

    pub fn numerator(&self) -> Rational {
        self.to_small().map_or_else(|| self.to_big().numer().clone().into(), |(n, _)| n.into())
    }

    pub fn denominator(&self) -> Rational {
        self.to_small().map_or_else(|| self.to_big().denom().clone().into(), |(_, d)| d.into())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.to_small(), Some((0, _)))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.to_small() == Some((1, 1))
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            RationalRepr::Small(r) => r.is_integer(),
            RationalRepr::Big(r) => r.is_integer(),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            RationalRepr::Small(r) => *r.numer() < 0,
            RationalRepr::Big(r) => r.is_negative(),
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Rational {
        self.to_small().map_or_else(|| self.to_big().floor().into(), |(n, d)| n.div_euclid(d).into())
    }

    pub fn recip(&self) -> Rational {
        match &self.0 {
            _ if self.is_zero() => halt(Halt::DivisionByZero),
            RationalRepr::Small(r) => Rational(RationalRepr::Small(r.recip())),
            RationalRepr::Big(r) => r.recip().into(),
        }
    }

    /// The largest rational of which both are integer multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        if let (Some((a, b)), Some((c, d))) = (self.to_small(), other.to_small())
            && let Some(denominator) = exactly(b, gcd(b, d)).checked_mul(d)
        {
            return Rational(RationalRepr::Small(Ratio::new_raw(gcd(a, c), denominator)));
        }
        let ((a, b), (c, d)) = (Integer::fraction(self), Integer::fraction(other));
        Rational::coprime(&a.gcd(&c), &(cancelled(&b, &d).0 * d))
    }

    pub fn pow(&self, exponent: i64) -> Rational {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        let exponent = exponent.unsigned_abs();
        if let Some((n, d)) = base.to_small() {
            // Only parity matters to 0 and ±1.
            let power = if n.abs() <= 1 && d == 1 && exponent > 2 { 2 - exponent % 2 } else { exponent };
            if let Ok(power) = u32::try_from(power)
                && let (Some(n), Some(d)) = (n.checked_pow(power), d.checked_pow(power))
                && n != i64::MIN
            {
                return Rational(RationalRepr::Small(Ratio::new_raw(n, d)));
            }
        }
        let bits = base.bits().saturating_mul(exponent);
        if bits > MAX_POWER_BITS {
            halt(Halt::TooLarge("a number"));
        }
        spend(bits / 8);
        base.to_big().pow(exponent as i32).into()
    }

    /// The exact `degree`-th root of a number that is not negative.
    pub fn root(&self, degree: u32) -> Option<Rational> {
        if self.is_negative() || (u64::from(degree) > self.bits() && !self.is_one() && !self.is_zero()) {
            return None;
        }
        let root = match self.to_small() {
            Some((n, d)) => {
                use num_integer::Roots;
                Rational::new(n.nth_root(degree), d.nth_root(degree))
            }
            None => {
                let big = self.to_big();
                BigRational::new(big.numer().nth_root(degree), big.denom().nth_root(degree)).into()
            }
        };
        (root.pow(degree.into()) == *self).then_some(root)
    }

    /// The length of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            RationalRepr::Small(r) => u64::from(64 - (r.numer().abs() | r.denom()).leading_zeros()),
            RationalRepr::Big(r) => r.numer().bits().max(r.denom().bits()),
        }
    }

    #[inline]
    fn small(numerator: i64, denominator: i64) -> Option<Rational> {
        (numerator != i64::MIN).then(|| Rational(RationalRepr::Small(Ratio::new_raw(numerator, denominator))))
    }

    /// The commonest case, which is short enough to inline.
    #[inline]
    fn of_words(&self, other: &Rational, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Rational> {
        Rational::small(operation(self.to_integer()?, other.to_integer()?)?, 1)
    }

    #[inline(never)]
    fn sum(&self, other: &Rational) -> Rational {
        self.small_sum(other).unwrap_or_else(|| self.big_sum(other))
    }

    #[inline(never)]
    fn product(&self, other: &Rational) -> Rational {
        self.small_product(other).unwrap_or_else(|| self.big_product(other))
    }

    #[inline]
    fn small_sum(&self, other: &Rational) -> Option<Rational> {
        let ((a, b), (c, d)) = (self.to_small()?, other.to_small()?);
        let numerator = a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?;
        let denominator = b.checked_mul(d)?;
        // Adding an integer cannot make a fraction reducible.
        let common = if b == 1 || d == 1 { 1 } else { gcd(numerator, denominator) };
        Rational::small(exactly(numerator, common), exactly(denominator, common))
    }

    #[inline]
    fn small_product(&self, other: &Rational) -> Option<Rational> {
        let ((a, b), (c, d)) = (self.to_small()?, other.to_small()?);
        let (left, right) = (gcd(a, d), gcd(c, b));
        let numerator = exactly(a, left).checked_mul(exactly(c, right))?;
        Rational::small(numerator, exactly(b, right).checked_mul(exactly(d, left))?)
    }

    // `BigRational` would take a binary gcd of long numbers even where a denominator is 1.
    #[cold]
    fn big_sum(&self, other: &Rational) -> Rational {
        let ((a, b), (c, d)) = (Integer::fraction(self), Integer::fraction(other));
        let (own, others) = cancelled(&b, &d);
        let (numerator, denominator) = cancelled(&(a * &others + c * own), &(b * others));
        Rational::coprime(&numerator, &denominator)
    }

    #[cold]
    fn big_product(&self, other: &Rational) -> Rational {
        let ((a, b), (c, d)) = (Integer::fraction(self), Integer::fraction(other));
        let ((a, d), (c, b)) = (cancelled(&a, &d), cancelled(&c, &b));
        Rational::coprime(&(a * c), &(b * d))
    }

    fn coprime(numerator: &Integer, denominator: &Integer) -> Rational {
        match numerator.to_i64().zip(denominator.to_i64()) {
            Some((n, d)) => Rational(RationalRepr::Small(Ratio::new_raw(n, d))),
            None => BigRational::new_raw(numerator.big().into_owned(), denominator.big().into_owned()).into(),
        }
    }
}

/// Both over their greatest common divisor. The second is positive.
fn cancelled(a: &Integer, b: &Integer) -> (Integer, Integer) {
    let common = a.gcd(b);
    a.divide(&common).zip(b.divide(&common)).expect("a common divisor")
}

/// Most denominators are 1, for which this is free.
#[inline]
fn gcd(a: i64, b: i64) -> i64 {
    if b == 1 || a == 1 || a == -1 { 1 } else { word_gcd(a, b) }
}

#[inline]
fn exactly(dividend: i64, divisor: i64) -> i64 {
    if divisor == 1 { dividend } else { dividend / divisor }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        if value == i64::MIN {
            return BigInt::from(value).into();
        }
        Rational(RationalRepr::Small(Ratio::from_integer(value)))
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(n), Some(d)) if n != i64::MIN => Rational(RationalRepr::Small(Ratio::new_raw(n, d))),
            _ => Rational(RationalRepr::Big(Arc::new(value))),
        }
    }
}

operator!(Rational, Add, add, |a, b| a.of_words(b, i64::checked_add).unwrap_or_else(|| a.sum(b)));
operator!(Rational, Mul, mul, |a, b| a.of_words(b, i64::checked_mul).unwrap_or_else(|| a.product(b)));
operator!(Rational, Sub, sub, |a, b| std::ops::Add::add(a, -b));
operator!(Rational, Div, div, |a, b| std::ops::Mul::mul(a, b.recip()));

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            RationalRepr::Small(r) => Rational(RationalRepr::Small(-r)),
            RationalRepr::Big(r) => (-&**r).into(),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_small(), other.to_small()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            RationalRepr::Small(r) => r.fmt(f),
            RationalRepr::Big(r) => r.fmt(f),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overflow_goes_big_and_comes_back() {
        let huge = Rational::from(i64::MAX) * Rational::from(6);
        assert_eq!(huge.to_string(), "55340232221128654842");
        assert_eq!((huge / Rational::from(6)).to_integer(), Some(i64::MAX));
        assert_eq!((-Rational::from(i64::MIN)).to_string(), "9223372036854775808");
    }

    #[test]
    fn arithmetic_agrees_with_big_rationals_around_the_word_sizes() {
        let sizes = [0, 1, 7, 24, 25, 49, 50, 80].map(|power| BigInt::from(6).pow(power));
        let integers: Vec<BigInt> = sizes.iter().flat_map(|size| [size * 35, 1 - size, -size]).collect();
        let nonzero = || integers.iter().filter(|integer| **integer != 0.into()).step_by(2);
        let fractions =
            integers.iter().flat_map(|n| nonzero().map(|d| BigRational::new(n.clone(), d.clone())));
        let fractions: Vec<BigRational> = fractions.collect();
        for (a, b) in fractions.iter().flat_map(|a| fractions.iter().step_by(7).map(move |b| (a, b))) {
            let (own, other) = (Rational::from(a.clone()), Rational::from(b.clone()));
            assert_eq!(&own + &other, (a + b).into());
            assert_eq!(&own * &other, (a * b).into());
            let numerator = num_integer::gcd(a.numer().clone(), b.numer().clone());
            let denominator = num_integer::lcm(a.denom().clone(), b.denom().clone());
            assert_eq!(own.gcd(&other), BigRational::new(numerator, denominator).into());
        }
    }

    #[test]
    fn roots_are_exact_or_absent() {
        assert_eq!(Rational::new(8, 27).root(3), Some(Rational::new(2, 3)));
        assert_eq!(Rational::new(8, 27).root(2), None);
    }
}
