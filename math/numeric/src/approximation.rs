//! A number with a bound on its error, which prints only the digits that the bound supports.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::ops::{Add, Neg};

use num_complex::Complex64;
use saturint_algebra::Rational;

use crate::float::{Big, Complex, MAX_PRECISION, Real, with_precision};

/// Decimals whose power of ten is outside this range are written with an exponent.
const PLAIN_POWERS: std::ops::Range<i64> = -5..21;

/// The bits that make this many digits sure.
pub fn bits_for(digits: u32) -> i64 {
    (f64::from(digits) * LOG2_10) as i64 + 4
}

/// A complex number and an estimate of its absolute error.
#[derive(Clone, Debug)]
pub struct Approximation {
    value: Complex<Big>,
    error: Big,
    /// The size of what was summed to give it, as the integral of the absolute value.
    size: Big,
}

impl Approximation {
    pub(crate) fn new(value: Complex<Big>, error: Big) -> Approximation {
        Approximation { size: value.size(), value, error }
    }

    pub(crate) fn of_sum(value: Complex<Big>, error: Big, size: Big) -> Approximation {
        Approximation { value, error, size }
    }

    /// The real part, which is zero within the error.
    pub(crate) fn midpoint(&self) -> Big {
        self.significant().re
    }

    /// The nearest `f64` parts. A part within the error is zero.
    pub fn value(&self) -> Complex64 {
        let value = self.significant();
        Complex64::new(value.re.to_f64(), value.im.to_f64())
    }

    pub fn error(&self) -> f64 {
        self.error.to_f64()
    }

    pub fn is_exact(&self) -> bool {
        self.error.is_zero()
    }

    /// A power of ten that the number does not reach, with its error.
    pub fn bound_power(&self) -> i64 {
        ((self.value.size().plus(&self.error).exponent() + 1) as f64 * LOG10_2).ceil() as i64
    }

    /// Whether zero lies within the error.
    pub fn is_zero(&self) -> bool {
        self.significant().is_zero()
    }

    /// The signs of the real and the imaginary part, at any size. A part within the error is `Equal`.
    pub fn signs(&self) -> [Ordering; 2] {
        self.significant().signs()
    }

    /// The midpoint of the real part, exactly. Its length grows with the exponent, and is charged to the budget.
    pub fn to_rational(&self) -> Rational {
        self.value.re.to_rational()
    }

    /// How many digits of the larger part are right, to a unit in the last.
    pub fn digits(&self) -> u32 {
        self.digits_of(self.value.exponent())
    }

    /// To how many digits of its parts a sum or an integral is known. Unlike [`digits`](Self::digits), this
    /// has a meaning when they cancel to zero.
    pub fn digits_of_parts(&self) -> u32 {
        if self.is_exact() { u32::MAX } else { self.digits_of(self.size.exponent()) }
    }

    /// The same number with an error that is 2^bits times as large.
    pub fn widened(&self, bits: i64) -> Approximation {
        Approximation { error: self.error.scale(bits), ..self.clone() }
    }

    /// Whether the two differ by no more than their errors allow.
    pub fn agrees_with(&self, other: &Approximation) -> bool {
        (&self.value - &other.value).exponent() <= self.error.plus(&other.error).exponent() + 1
    }

    /// The number as `1.25`, `-3.1e-7` or `0.5 - 2.25*I`, with at most this many digits in a part.
    pub fn decimal(&self, digits: u32) -> String {
        let text = |part: &Big| {
            let count = digits.min(self.digits_of(part.exponent()));
            (count > 0).then(|| decimal(&part.abs(), count))
        };
        let Complex { re, im } = &self.value;
        let sign = |part: &Big| if part.is_negative() { "-" } else { "" };
        match (text(re), text(im)) {
            (None, None) => "0".into(),
            (Some(real), None) => format!("{}{real}", sign(re)),
            (None, Some(imaginary)) => format!("{}{imaginary}*I", sign(im)),
            (Some(real), Some(imaginary)) => {
                format!("{}{real} {} {imaginary}*I", sign(re), if im.is_negative() { '-' } else { '+' })
            }
        }
    }

    fn significant(&self) -> Complex<Big> {
        self.value.without_parts_below(self.error.exponent())
    }

    fn digits_of(&self, exponent: i64) -> u32 {
        ((exponent - self.error.exponent() - 1) as f64 * LOG10_2).max(0.0) as u32
    }
}

impl Neg for Approximation {
    type Output = Approximation;
    fn neg(self) -> Approximation {
        Approximation { value: -self.value, ..self }
    }
}

impl Add for &Approximation {
    type Output = Approximation;
    fn add(self, other: &Approximation) -> Approximation {
        with_precision(MAX_PRECISION, || {
            let (error, size) = (self.error.plus(&other.error), self.size.plus(&other.size));
            Approximation { value: &self.value + &other.value, error, size }
        })
    }
}

/// A positive number, rounded to this many significant digits.
fn decimal(number: &Big, count: u32) -> String {
    let count = count.min(4000) as usize;
    let mut power = (number.exponent() as f64 * LOG10_2).floor() as i64 - 1;
    let digits = loop {
        let whole = with_precision(bits_for(count as u32) + 64, || {
            number.times(&Complex::<Big>::from_f64(10.0).powi(count as i64 - 1 - power).re).rounded_digits()
        });
        if whole.len() <= count {
            break whole;
        }
        power += 1;
    };
    let point =
        |at: usize| if at < count { format!("{}.{}", &digits[..at], &digits[at..]) } else { digits.clone() };
    match power {
        _ if !PLAIN_POWERS.contains(&power) || power >= count as i64 => format!("{}e{power}", point(1)),
        ..0 => format!("0.{}{digits}", "0".repeat((-power - 1) as usize)),
        _ => point(power as usize + 1),
    }
}
