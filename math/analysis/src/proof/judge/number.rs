//! The signs of constants without parameters.

use std::cmp::Ordering;

use saturint_algebra::{Assumptions, Coef, Expr, Func, Interval};
use saturint_numeric::{Complex64, approximate};

const DIGITS: u32 = 10;
/// A constant whose parts are within this many bits of 1, and of one another, hides nothing from the
/// 500 bits to which a cancellation is followed.
const MODERATE_BITS: i32 = 120;

/// The signs of the real and the imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quadrant {
    pub real: Ordering,
    pub imaginary: Ordering,
}

impl Quadrant {
    fn on_the_line(real: Ordering) -> Quadrant {
        Quadrant { real, imaginary: Ordering::Equal }
    }

    pub(super) fn of_bounds(bounds: Interval) -> Option<Quadrant> {
        // Bounds hold only where there is a value, and infinite ones may stand for a division by zero.
        let is_finite = bounds.low.is_finite() && bounds.high.is_finite();
        if is_finite { bounds.sign().map(Quadrant::on_the_line) } else { None }
    }

    /// The quadrant of an expression without parameters.
    pub fn of_number(number: &Expr) -> Option<Quadrant> {
        Quadrant::shown_by(number)?.sharpened(number)
    }

    /// The signs that a few digits show. That tells zero from other numbers, but one part may still be
    /// hidden beside the other.
    pub(super) fn shown_by(number: &Expr) -> Option<Quadrant> {
        if let Some(rational) = number.as_number() {
            return Some(Quadrant::on_the_line(rational.cmp(&0.into())));
        }
        let bounds = Assumptions::NONE.range(number);
        if let Some(proved) = bounds.and_then(Quadrant::of_bounds) {
            return Some(proved);
        }
        let Some(value) = approximate(number, DIGITS) else {
            return bounds?.sign().map(Quadrant::on_the_line);
        };
        let [real, imaginary] = value.signs();
        let shown = Quadrant { real, imaginary };
        if shown.is_zero() && !is_moderate(number) && !Coef::from(number).is_zero() {
            return None;
        }
        Some(shown)
    }

    /// With a part that did not show examined by itself.
    pub(super) fn sharpened(self, number: &Expr) -> Option<Quadrant> {
        let alone = |part: Func| match approximate(&number.apply(part), DIGITS)?.signs()[0] {
            Ordering::Equal if !is_moderate(number) => None,
            sign => Some(sign),
        };
        match (self.real, self.imaginary) {
            (Ordering::Equal, Ordering::Equal) => Some(self),
            (real, _) if Assumptions::NONE.is_real(number) => Some(Quadrant::on_the_line(real)),
            (real, Ordering::Equal) => Some(Quadrant { real, imaginary: alone(Func::Im)? }),
            (Ordering::Equal, imaginary) => Some(Quadrant { real: alone(Func::Re)?, imaginary }),
            _ => Some(self),
        }
    }

    /// The sign, if the number is real.
    pub fn sign(self) -> Option<Ordering> {
        self.imaginary.is_eq().then_some(self.real)
    }

    pub fn is_zero(self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_negative(self) -> bool {
        self.sign() == Some(Ordering::Less)
    }
}

/// Whether no part of a number is so large or so small that it could pass for cancellation, as in
/// exp(exp(-1000)) - 1.
fn is_moderate(number: &Expr) -> bool {
    let limit = 2f64.powi(MODERATE_BITS);
    !number.any(&mut |part| {
        let Some(bounds) = Assumptions::NONE.range(part) else { return false };
        let (least, most) =
            (bounds.low.abs().min(bounds.high.abs()), bounds.low.abs().max(bounds.high.abs()));
        bounds.is_nonzero() && (least > limit || most < limit.recip())
    })
}

/// The value of an expression without parameters, as a guide. It is 0 only if the expression seems to be.
pub fn estimate(number: &Expr) -> Option<Complex64> {
    if let Some(rational) = number.as_number() {
        return Some(rational.to_f64().into());
    }
    let approximation = approximate(number, DIGITS)?;
    Some(approximation.value()).filter(|value| approximation.is_zero() || *value != Complex64::ZERO)
}
