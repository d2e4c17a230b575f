//! The constants of the elementary functions, computed once for each precision.

use std::any::Any;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::Zero;
use saturint_algebra::Rational;

use super::Real;

pub struct Constants<R> {
    pub pi: R,
    pub ln2: R,
    /// 1/0!, 1/1!, 1/2!, …
    pub inverse_factorials: Vec<R>,
    /// 1, 1/2, 1/3, …: enough for a series in the error of an `f64`.
    pub inverses: Vec<R>,
}

impl<R: Real> Constants<R> {
    pub fn get() -> &'static Constants<R> {
        static BY_WORDS: [OnceLock<Box<dyn Any + Send + Sync>>; 64] = [const { OnceLock::new() }; 64];
        let tables = BY_WORDS[R::BITS as usize / 64].get_or_init(|| Box::new(Constants::<R>::new()));
        tables.downcast_ref().expect("each precision has one type")
    }

    fn new() -> Constants<R> {
        let bits = R::BITS + 32;
        let real = |fixed: BigInt| R::from_rational(&Rational::from(fixed)).scale(-bits);
        let inverse = |n: usize| R::from_f64(n as f64).recip();
        let mut inverse_factorials = vec![R::one()];
        let mut last = R::one();
        while last.exponent() > -bits {
            last = last * inverse(inverse_factorials.len());
            inverse_factorials.push(last);
        }
        Constants {
            // Machin's formula, and log 2 = 2 artanh(1/3).
            pi: real(16 * arctangent(5, -1, bits) - 4 * arctangent(239, -1, bits)),
            ln2: real(2 * arctangent(3, 1, bits)),
            inverse_factorials,
            inverses: (1..bits as usize / 40 + 2).map(inverse).collect(),
        }
    }
}

/// 2^bits Σ signᵏ / ((2k + 1) n^(2k + 1))
fn arctangent(n: i64, sign: i64, bits: i64) -> BigInt {
    let mut power: BigInt = (BigInt::from(1) << bits) / n;
    let (mut sum, mut odd) = (BigInt::ZERO, 1);
    while !power.is_zero() {
        sum += &power / odd;
        power /= sign * n * n;
        odd += 2;
    }
    sum
}
