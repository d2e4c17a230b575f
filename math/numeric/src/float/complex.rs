//! Complex numbers with principal branches. A negative real lies on the upper side of the cut,
//! whatever the sign of its zero imaginary part.

use std::any::Any;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::Real;

/// Whole numbers up to this are recognised, and raised to by multiplication.
const MAX_INTEGER: f64 = 1e9;
/// The exponentials of numbers up to this size are within the range of wide numbers.
pub const MAX_EXPONENTIAL: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

impl<R: Real> Complex<R> {
    pub const ZERO: Self = Complex { re: R::ZERO, im: R::ZERO };

    pub fn real(re: R) -> Self {
        Complex { re, im: R::ZERO }
    }

    pub fn from_f64(re: f64) -> Self {
        Self::real(R::from_f64(re))
    }

    pub fn undefined() -> Self {
        Self::real(R::undefined())
    }

    /// The same number in another precision, by way of `f64`.
    pub fn convert<S: Real>(&self) -> Complex<S> {
        Complex { re: S::from_f64(self.re.to_f64()), im: S::from_f64(self.im.to_f64()) }
    }

    /// The same number in another precision, with all the bits that fit.
    #[inline]
    pub fn cast<S: Real>(&self) -> Complex<S> {
        match (self as &dyn Any).downcast_ref::<Complex<S>>() {
            Some(same) => same.clone(),
            None if R::bits().min(S::bits()) == f64::bits() => self.convert(),
            None => Complex { re: S::from_big(&self.re.to_big()), im: S::from_big(&self.im.to_big()) },
        }
    }

    pub fn to_complex64(&self) -> Option<Complex64> {
        // Adding zero turns -0.0 into 0.0.
        Some(Complex64::new(self.re.to_f64() + 0.0, self.im.to_f64() + 0.0)).filter(|z| z.is_finite())
    }

    /// The number, if it is exactly a whole one and not huge.
    #[inline]
    pub fn to_integer(&self) -> Option<i64> {
        let near = self.re.to_f64();
        let is_whole = self.is_real() && near.abs() <= MAX_INTEGER && near as i64 as f64 == near;
        (is_whole && self.re.minus(&R::from_f64(near)).is_zero()).then_some(near as i64)
    }

    pub fn pi() -> Self {
        Self::real(R::pi())
    }

    pub fn without_parts_below(&self, exponent: i64) -> Self {
        let kept = |part: &R| if part.exponent() <= exponent { R::ZERO } else { part.clone() };
        Complex { re: kept(&self.re), im: kept(&self.im) }
    }

    /// Drops a part that is only rounding noise, so that a real number stays exactly on its cut.
    #[inline]
    fn tidy(re: R, im: R) -> Self {
        let kept = |part: R, is_noise: bool| if is_noise { R::ZERO } else { part };
        let is_noise = (re.is_noise_beside(&im), im.is_noise_beside(&re));
        Complex { re: kept(re, is_noise.0), im: kept(im, is_noise.1) }
    }

    pub fn signs(&self) -> [Ordering; 2] {
        [self.re.sign(), self.im.sign()]
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// About log₂|self|.
    pub fn exponent(&self) -> i64 {
        self.re.exponent().max(self.im.exponent())
    }

    /// |self|, roughly.
    pub fn magnitude(&self) -> f64 {
        self.re.to_f64().hypot(self.im.to_f64())
    }

    /// |re| + |im|
    pub fn size(&self) -> R {
        self.re.abs().plus(&self.im.abs())
    }

    /// The product with 2^power.
    pub fn scale(&self, power: i64) -> Self {
        Complex { re: self.re.scale(power), im: self.im.scale(power) }
    }

    /// The product with i.
    pub fn turned(&self) -> Self {
        Complex { re: self.im.negated(), im: self.re.clone() }
    }

    pub fn conjugate(&self) -> Self {
        Complex { re: self.re.clone(), im: self.im.negated() }
    }

    /// |self|², which is undefined if it underflows.
    pub fn norm(&self) -> R {
        let norm = self.re.squared().plus(&self.im.squared());
        if norm.is_zero() && !self.is_zero() { R::undefined() } else { norm }
    }

    pub fn recip(&self) -> Self {
        if self.is_real() {
            return Self::real(self.re.recip());
        }
        let inverse = self.norm().recip();
        Complex { re: self.re.times(&inverse), im: self.im.times(&inverse).negated() }
    }

    pub fn sqrt(&self) -> Self {
        if self.is_real() {
            let root = self.re.abs().sqrt();
            return if self.re.is_negative() { Complex { re: R::ZERO, im: root } } else { Self::real(root) };
        }
        let large = self.norm().sqrt().plus(&self.re.abs()).scale(-1).sqrt();
        let small = self.im.times(&large.recip()).scale(-1);
        match (self.re.is_negative(), self.im.is_negative()) {
            (false, _) => Self::tidy(large, small),
            (true, false) => Self::tidy(small, large),
            (true, true) => -Self::tidy(small, large),
        }
    }

    pub fn exp(&self) -> Self {
        let size = self.re.exp();
        if self.is_real() {
            return Self::real(size);
        }
        let (sin, cos) = self.im.sin_cos();
        Self::tidy(size.times(&cos), size.times(&sin))
    }

    /// The exponential, for which a result too small for any precision is zero and not out of range.
    pub fn exp_or_zero(&self) -> Self {
        if self.is_finite() && self.re.to_f64() < -MAX_EXPONENTIAL { Self::ZERO } else { self.exp() }
    }

    pub fn powi(&self, exponent: i64) -> Self {
        match exponent {
            ..0 => self.powi(-exponent).recip(),
            0 => Self::from_f64(1.0),
            1 => self.clone(),
            _ => {
                let root = self.powi(exponent / 2);
                if exponent % 2 == 0 { &root * &root } else { &root * &root * self }
            }
        }
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        match exponent.scale(1).to_integer() {
            Some(twice) if twice % 2 == 0 => self.powi(twice / 2),
            Some(twice) => self.sqrt().powi(twice),
            None if self.is_zero() && exponent.re.to_f64() > 0.0 => Self::ZERO,
            None => (exponent * self.ln()).exp_or_zero(),
        }
    }

    pub fn ln(&self) -> Self {
        if self.is_real() {
            let im = if self.re.is_negative() { R::pi() } else { R::ZERO };
            return Complex { re: self.re.abs().ln(), im };
        }
        Self::tidy(self.norm().ln().scale(-1), self.im.atan2(&self.re))
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = self.re.sin_cos();
        if self.is_real() {
            return (Self::real(sin), Self::real(cos));
        }
        let growth = self.im.exp();
        let decay = growth.recip();
        let (sinh, cosh) = (growth.minus(&decay).scale(-1), growth.plus(&decay).scale(-1));
        // sinh y = y + O(y³), where the difference has lost a third of its bits.
        let sinh = if self.im.exponent() < -R::bits() / 3 { self.im.clone() } else { sinh };
        (
            Self::tidy(sin.times(&cosh), cos.times(&sinh)),
            Self::tidy(cos.times(&cosh), sin.times(&sinh).negated()),
        )
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let re = self.re.plus(&other.re);
        if self.is_real() & other.is_real() {
            Self::real(re)
        } else {
            Self::tidy(re, self.im.plus(&other.im))
        }
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        let re = self.re.minus(&other.re);
        if self.is_real() & other.is_real() {
            Self::real(re)
        } else {
            Self::tidy(re, self.im.minus(&other.im))
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let re = self.re.times(&other.re);
        if self.is_real() & other.is_real() {
            return Self::real(re);
        }
        if R::bits() > f64::bits() && (self.is_real() || other.is_real()) {
            let im = if self.is_real() { self.re.times(&other.im) } else { self.im.times(&other.re) };
            return Complex { re, im };
        }
        let im = self.re.times(&other.im).plus(&self.im.times(&other.re));
        Self::tidy(re.minus(&self.im.times(&other.im)), im)
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }
}

/// An operator for values and references, and with an `f64` on either side.
macro_rules! operators {
    ($($operator:ident $name:ident $method:ident),*) => {$(
        operators!($operator $name, Complex<R>, Complex<R>, |a, b| a.$method(&b));
        operators!($operator $name, Complex<R>, &Complex<R>, |a, b| a.$method(b));
        operators!($operator $name, &Complex<R>, Complex<R>, |a, b| a.$method(&b));
        operators!($operator $name, &Complex<R>, &Complex<R>, |a, b| a.$method(b));
        operators!($operator $name, Complex<R>, f64, |a, b| a.$method(&Complex::from_f64(b)));
        operators!($operator $name, &Complex<R>, f64, |a, b| a.$method(&Complex::from_f64(b)));
        operators!($operator $name, f64, Complex<R>, |a, b| Complex::from_f64(a).$method(&b));
        operators!($operator $name, f64, &Complex<R>, |a, b| Complex::from_f64(a).$method(b));
    )*};
    ($operator:ident $name:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $result:expr) => {
        impl<R: Real> $operator<$right> for $left {
            type Output = Complex<R>;
            #[inline]
            fn $name(self, $b: $right) -> Complex<R> {
                let $a = self;
                $result
            }
        }
    };
}

operators!(Add add plus, Sub sub minus, Mul mul times, Div div over);

impl<R: Real> Neg for &Complex<R> {
    type Output = Complex<R>;
    fn neg(self) -> Complex<R> {
        Complex { re: self.re.negated(), im: self.im.negated() }
    }
}

impl<R: Real> Neg for Complex<R> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}
