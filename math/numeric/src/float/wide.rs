//! Floating-point numbers of N machine words. They truncate, and never allocate.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use saturint_algebra::Rational;

use super::{Real, ZERO_EXPONENT};

/// A number whose exponent is past this is out of range.
const MAX_EXPONENT: i64 = 1 << 40;

/// ±0.words × 2^power. The lowest word comes first, and the highest bit is set unless all are zero.
#[derive(Clone, Copy)]
pub struct Wide<const N: usize> {
    words: [u64; N],
    power: i64,
    negative: bool,
}

impl<const N: usize> Wide<N> {
    const UNDEFINED: Self = Wide { words: [u64::MAX; N], power: i64::MAX / 4, negative: false };

    /// The 64 bits of `words` that start at bit `64 * index + shift`, with zeros beyond both ends.
    fn window(words: &[u64], index: usize, shift: u32) -> u64 {
        let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
        ((word(index.wrapping_add(1)) << 64 | word(index)) >> shift) as u64
    }

    /// ±0.words × 2^power, for any number of words.
    fn normalised(words: &[u64], power: i64, negative: bool) -> Self {
        let Some(top) = words.iter().rposition(|&word| word != 0) else { return Self::ZERO };
        let zeros = words[top].leading_zeros();
        let power = power - 64 * (words.len() - 1 - top) as i64 - i64::from(zeros);
        let words = std::array::from_fn(|i| Self::window(words, (top + i).wrapping_sub(N), 64 - zeros));
        Wide { words, power, negative }
    }

    fn from_integer(value: &BigInt) -> Self {
        let (sign, words) = value.to_u64_digits();
        Self::normalised(&words, 64 * words.len() as i64, sign == Sign::Minus)
    }

    fn in_range(self) -> Self {
        if self.power.abs() > MAX_EXPONENT { Self::UNDEFINED } else { self }
    }

    fn is_smaller(&self, other: &Self) -> bool {
        self.power
            .cmp(&other.power)
            .then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()))
            .is_lt()
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (mut large, small) = if self.is_smaller(&other) { (other, self) } else { (self, other) };
        let gap = large.power - small.power;
        if gap >= Self::BITS || small.is_zero() || !large.is_finite() {
            return large;
        }
        let is_difference = large.negative != small.negative;
        // a - b = a + !b + 1
        let (mask, mut carry) = if is_difference { (u64::MAX, 1) } else { (0, 0) };
        for (i, word) in large.words.iter_mut().enumerate() {
            let aligned = Self::window(&small.words, i + gap as usize / 64, gap as u32 % 64);
            let sum = u128::from(*word) + u128::from(aligned ^ mask) + carry;
            (*word, carry) = (sum as u64, sum >> 64);
        }
        if is_difference && large.words[N - 1] >> 63 == 0 {
            return Self::normalised(&large.words, large.power, large.negative);
        }
        if !is_difference && carry != 0 {
            large.words = std::array::from_fn(|i| Self::window(&large.words, i, 1));
            large.words[N - 1] |= 1 << 63;
            large.power += 1;
        }
        large
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if !self.is_finite() || !other.is_finite() {
            return Self::UNDEFINED;
        }
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        // Only the upper half of the product is formed, with one guard word below it.
        let (mut words, mut guard) = ([0; N], 0);
        for (i, &factor) in self.words.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            let mut carry = 0;
            let mut accumulate = |word: &mut u64, by: u64| {
                let sum = u128::from(factor) * u128::from(by) + u128::from(*word) + carry;
                (*word, carry) = (sum as u64, sum >> 64);
            };
            accumulate(&mut guard, other.words[N - 1 - i]);
            words.iter_mut().zip(&other.words[N - i..]).for_each(|(word, &by)| accumulate(word, by));
            words[i] = carry as u64;
        }
        let mut power = self.power + other.power;
        if words[N - 1] >> 63 == 0 {
            for word in &mut words {
                (*word, guard) = (*word << 1 | guard >> 63, *word);
            }
            power -= 1;
        }
        Wide { words, power, negative: self.negative != other.negative }.in_range()
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;
    fn neg(self) -> Self {
        Wide { negative: !self.negative && !self.is_zero(), ..self }
    }
}

impl<const N: usize> Real for Wide<N> {
    const BITS: i64 = 64 * N as i64;
    const ZERO: Self = Wide { words: [0; N], power: ZERO_EXPONENT + 1, negative: false };

    fn from_f64(value: f64) -> Self {
        if !value.is_finite() {
            return Self::UNDEFINED;
        }
        let power = value.exponent().max(-1022) + 1;
        Self::normalised(&[value.abs().scale(64 - power) as u64], power, value < 0.0)
    }

    fn from_rational(value: &Rational) -> Self {
        if let Some(whole) = value.to_integer() {
            return Self::normalised(&[whole.unsigned_abs()], 64, whole < 0);
        }
        let big = value.to_big();
        let shift = (Self::BITS + 1 + big.denom().bits() as i64 - big.numer().bits() as i64).max(0);
        Self::from_integer(&((big.numer() << shift) / big.denom())).scale(-shift)
    }

    fn to_f64(self) -> f64 {
        let size =
            if self.is_finite() { (self.words[N - 1] as f64).scale(self.power - 64) } else { f64::NAN };
        if self.negative { -size } else { size }
    }

    fn exponent(self) -> i64 {
        self.power - 1
    }

    fn scale(self, power: i64) -> Self {
        if self.is_zero() || !self.is_finite() {
            self
        } else {
            Wide { power: self.power + power, ..self }.in_range()
        }
    }

    fn is_zero(self) -> bool {
        self.words[N - 1] == 0
    }

    fn is_negative(self) -> bool {
        self.negative
    }

    fn is_finite(self) -> bool {
        self.power != Self::UNDEFINED.power
    }
}
