//! Numbers of any precision, from `dashu`. The precision is that of the enclosing [`with_precision`].
//!
//! This is the only use of `dashu`, and it does what `num-bigint` cannot: floating point with correct rounding,
//! square roots, π and logarithms. `dashu-float` accepts only its own integers, so rationals are converted here.

use std::cell::Cell;
use std::sync::OnceLock;

use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig, FpResult, Repr};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use saturint_algebra::Rational;

use super::constants::Constants;
use super::{Real, ZERO_EXPONENT};

/// The highest precision: about 4,900 digits.
pub const MAX_PRECISION: i64 = 1 << 14;
/// Precisions are whole words, so that few sets of constants are kept.
const WORD: i64 = 64;
/// A number whose exponent is past this is out of range.
const MAX_EXPONENT: i64 = (isize::MAX as i64 / 8) & ((1 << 40) - 1);

type Binary = FBig<HalfEven, 2>;

thread_local! {
    static PRECISION: Cell<i64> = const { Cell::new(2 * WORD) };
}

/// Runs a task in which [`Big`] numbers have at least this many bits, up to [`MAX_PRECISION`].
pub fn with_precision<T>(bits: i64, task: impl FnOnce() -> T) -> T {
    /// Restores the precision also when a budget unwinds.
    struct Outer(i64);
    impl Drop for Outer {
        fn drop(&mut self) {
            PRECISION.set(self.0);
        }
    }
    let _outer = Outer(PRECISION.replace((bits.clamp(2 * WORD, MAX_PRECISION) + WORD - 1) / WORD * WORD));
    task()
}

/// `None` is undefined.
#[derive(Clone, Debug)]
pub struct Big(Option<Repr<2>>);

impl Big {
    /// The digits of the nearest integer.
    pub fn rounded_digits(&self) -> String {
        let nearest = |repr: Repr<2>| Binary::from_repr(repr, Context::new(0)).to_int().value().to_string();
        self.0.clone().map(nearest).unwrap_or_default()
    }

    /// The number exactly, or zero if it is undefined.
    pub fn to_rational(&self) -> Rational {
        let Some(repr) = &self.0 else { return Rational::ZERO };
        let (mut whole, base) = (Rational::ZERO, Rational::from(256));
        for &byte in repr.significand().unsigned_abs().to_be_bytes().iter() {
            whole = whole * &base + Rational::from(i64::from(byte));
        }
        let size = whole * Rational::from(2).pow(repr.exponent() as i64);
        if self.is_negative() { -size } else { size }
    }

    fn in_range(repr: Repr<2>) -> Big {
        if repr.significand().is_zero() {
            return if repr.is_finite() { Big::ZERO } else { Big(None) };
        }
        Big(Some(repr).filter(|repr| (repr.exponent() as i64).abs() <= MAX_EXPONENT))
    }

    fn rounded(operation: impl FnOnce(Context<HalfEven>) -> Option<FpResult<Binary>>) -> Big {
        match operation(Context::new(PRECISION.get() as usize)) {
            Some(Ok(result)) => Big::in_range(result.value().into_repr()),
            _ => Big(None),
        }
    }
}

impl Real for Big {
    const ZERO: Big = Big(Some(Repr::zero()));
    /// Products may be far smaller, but an exponential is zero from about here on.
    const UNDERFLOW: i64 = -1_400_000_000;

    fn bits() -> i64 {
        PRECISION.get()
    }

    fn constants() -> &'static Constants<Big> {
        const COUNT: usize = (MAX_PRECISION / WORD) as usize;
        static BY_WORDS: [OnceLock<Box<Constants<Big>>>; COUNT] = [const { OnceLock::new() }; COUNT];
        BY_WORDS[(Big::bits() / WORD) as usize - 1].get_or_init(|| {
            let bits = Big::bits() as usize;
            let ln2 = Binary::from(2).with_precision(bits).value().ln();
            Box::new(Constants::new(Big(Some(Binary::pi(bits).into_repr())), Big(Some(ln2.into_repr()))))
        })
    }

    fn from_f64(value: f64) -> Big {
        if value == 0.0 || !value.is_finite() {
            return if value == 0.0 { Big::ZERO } else { Big(None) };
        }
        let power = value.exponent().max(-1022) - 52;
        Big(Some(Repr::new(IBig::from(value.scale(-power) as i64), power as isize)))
    }

    fn from_rational(value: &Rational) -> Big {
        let [above, below] = match value.to_small() {
            Some(small) => <[i64; 2]>::from(small).map(IBig::from),
            None => {
                let big = value.to_big();
                [big.numer(), big.denom()].map(|part| IBig::from_le_bytes(&part.to_signed_bytes_le()))
            }
        };
        Big::rounded(|context| Some(context.div(&Repr::new(above, 0), &Repr::new(below, 0))))
    }

    fn from_big(value: &Big) -> Big {
        value.clone()
    }

    fn to_big(&self) -> Big {
        self.clone()
    }

    fn to_f64(&self) -> f64 {
        let Some(repr) = &self.0 else { return f64::NAN };
        let dropped = repr.significand().bit_len().saturating_sub(64);
        let top = i128::try_from(repr.significand() >> dropped).map_or(f64::NAN, |top| top as f64);
        top.scale(repr.exponent() as i64 + dropped as i64)
    }

    fn exponent(&self) -> i64 {
        match &self.0 {
            None => -ZERO_EXPONENT,
            Some(_) if self.is_zero() => ZERO_EXPONENT,
            Some(repr) => repr.exponent() as i64 + repr.digits() as i64 - 1,
        }
    }

    fn scale(&self, power: i64) -> Big {
        let repr = match &self.0 {
            Some(repr) if !self.is_zero() => repr,
            _ => return self.clone(),
        };
        let power = power.clamp(-3 * MAX_EXPONENT, 3 * MAX_EXPONENT) as isize;
        Big::in_range(Repr::new(repr.significand().clone(), repr.exponent() + power))
    }

    fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(|repr| repr.significand().is_zero())
    }

    fn is_negative(&self) -> bool {
        self.0.as_ref().is_some_and(|repr| *repr.significand() < IBig::ZERO)
    }

    fn is_finite(&self) -> bool {
        self.0.is_some()
    }

    fn plus(&self, other: &Big) -> Big {
        Big::rounded(|context| Some(context.add(self.0.as_ref()?, other.0.as_ref()?)))
    }

    fn minus(&self, other: &Big) -> Big {
        Big::rounded(|context| Some(context.sub(self.0.as_ref()?, other.0.as_ref()?)))
    }

    fn times(&self, other: &Big) -> Big {
        Big::rounded(|context| Some(context.mul(self.0.as_ref()?, other.0.as_ref()?)))
    }

    fn negated(&self) -> Big {
        self.0.clone().map_or(Big(None), |repr| Big::in_range(-repr))
    }

    fn recip(&self) -> Big {
        if self.is_zero() {
            return Big(None);
        }
        Big::rounded(|context| Some(context.inv(self.0.as_ref()?)))
    }

    fn sqrt(&self) -> Big {
        if self.is_negative() {
            return Big(None);
        }
        Big::rounded(|context| Some(context.sqrt(self.0.as_ref()?)))
    }
}
