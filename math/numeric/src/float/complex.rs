//! Complex numbers with principal branches. A negative real lies on the upper side of the cut,
//! whatever the sign of its zero imaginary part.

use std::ops::{Add, Mul, Neg, Sub};

use super::Real;

#[derive(Clone, Copy)]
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
        Self::from_f64(f64::NAN)
    }

    /// The same number in another precision, by way of `f64`.
    pub fn convert<S: Real>(self) -> Complex<S> {
        Complex { re: S::from_f64(self.re.to_f64()), im: S::from_f64(self.im.to_f64()) }
    }

    /// Drops a part that is only rounding noise, so that a real number stays exactly on its cut.
    #[inline]
    fn tidy(re: R, im: R) -> Self {
        let kept = |part: R, other: R| if part.is_noise_beside(other) { R::ZERO } else { part };
        Complex { re: kept(re, im), im: kept(im, re) }
    }

    pub fn is_real(self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// About log₂|self|.
    pub fn exponent(self) -> i64 {
        self.re.exponent().max(self.im.exponent())
    }

    /// |self|², which is undefined if it underflows.
    pub fn norm(self) -> R {
        let norm = self.re * self.re + self.im * self.im;
        if norm.is_zero() && !self.is_zero() { R::from_f64(f64::NAN) } else { norm }
    }

    pub fn recip(self) -> Self {
        if self.is_real() {
            return Self::real(self.re.recip());
        }
        let inverse = self.norm().recip();
        Complex { re: self.re * inverse, im: -self.im * inverse }
    }

    pub fn sqrt(self) -> Self {
        if self.is_real() {
            let root = self.re.abs().sqrt();
            return if self.re.is_negative() { Complex { re: R::ZERO, im: root } } else { Self::real(root) };
        }
        let large = (self.norm().sqrt() + self.re.abs()).scale(-1).sqrt();
        let small = (self.im * large.recip()).scale(-1);
        match (self.re.is_negative(), self.im.is_negative()) {
            (false, _) => Self::tidy(large, small),
            (true, false) => Self::tidy(small, large),
            (true, true) => Self::tidy(-small, -large),
        }
    }

    pub fn exp(self) -> Self {
        let size = self.re.exp();
        if self.is_real() {
            return Self::real(size);
        }
        let (sin, cos) = self.im.sin_cos();
        Self::tidy(size * cos, size * sin)
    }

    pub fn ln(self) -> Self {
        if self.is_real() {
            return Complex {
                re: self.re.abs().ln(),
                im: if self.re.is_negative() { R::pi() } else { R::ZERO },
            };
        }
        Self::tidy(self.norm().ln().scale(-1), self.im.atan2(self.re))
    }

    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.re.sin_cos();
        if self.is_real() {
            return (Self::real(sin), Self::real(cos));
        }
        let growth = self.im.exp();
        let decay = growth.recip();
        let (sinh, cosh) = ((growth - decay).scale(-1), (growth + decay).scale(-1));
        (Self::tidy(sin * cosh, cos * sinh), Self::tidy(cos * cosh, -sin * sinh))
    }
}

impl<R: Real> Add for Complex<R> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let re = self.re + other.re;
        if self.is_real() & other.is_real() { Self::real(re) } else { Self::tidy(re, self.im + other.im) }
    }
}

impl<R: Real> Sub for Complex<R> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<R: Real> Mul for Complex<R> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let re = self.re * other.re;
        if self.is_real() & other.is_real() {
            return Self::real(re);
        }
        if R::BITS > <f64 as Real>::BITS && (self.is_real() || other.is_real()) {
            let im = if self.is_real() { self.re * other.im } else { self.im * other.re };
            return Complex { re, im };
        }
        Self::tidy(re - self.im * other.im, self.re * other.im + self.im * other.re)
    }
}

impl<R: Real> Neg for Complex<R> {
    type Output = Self;
    fn neg(self) -> Self {
        Complex { re: -self.re, im: -self.im }
    }
}
