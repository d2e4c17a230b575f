//! The values of the few operations with steps that a tape can hold. A truth is 1 or 0.

use crate::float::{Complex, Real};

/// The operations of one argument to which all functions with steps, and all conditions, come down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stepwise {
    Magnitude,
    Direction,
    WholePart,
    RealPart,
    IsPositive,
    IsZero,
}

impl Stepwise {
    pub fn value<R: Real>(self, z: &Complex<R>) -> Complex<R> {
        let truth = |holds: bool| Complex::from_f64(f64::from(u8::from(holds)));
        match self {
            Stepwise::Magnitude if z.is_real() => Complex::real(z.re.abs()),
            Stepwise::Magnitude => Complex::real(z.norm().sqrt()),
            Stepwise::Direction if z.is_zero() => Complex::ZERO,
            Stepwise::Direction if z.is_real() => 1.0 - truth(z.re.is_negative()).scale(1),
            Stepwise::Direction => z / Stepwise::Magnitude.value(z),
            Stepwise::WholePart if !z.is_real() => Complex::undefined(),
            Stepwise::WholePart => {
                let (whole, rest) = nearest_integer(&z.re);
                Complex::real(whole) - truth(rest.is_negative() && !rest.is_noise_beside(&z.re))
            }
            Stepwise::RealPart => Complex::real(z.re.clone()),
            Stepwise::IsPositive => truth(z.is_real() && !z.is_zero() && !z.re.is_negative()),
            Stepwise::IsZero => truth(z.is_zero()),
        }
    }

    /// Whether the value jumps at z, so that rounding may have decided it.
    pub fn jumps_at<R: Real>(self, z: &Complex<R>) -> bool {
        match self {
            Stepwise::Magnitude | Stepwise::RealPart => false,
            Stepwise::WholePart => z.is_zero() || nearest_integer(&z.re).1.is_noise_beside(&z.re),
            _ => z.is_zero(),
        }
    }
}

/// The nearest integer and the rest.
fn nearest_integer<R: Real>(x: &R) -> (R, R) {
    let (mut whole, mut rest) = (R::ZERO, x.clone());
    loop {
        // Each round takes off the leading 40 bits.
        let shift = if rest.is_finite() { (rest.exponent() - 40).max(0) } else { 0 };
        let leading = R::from_f64(rest.scale(-shift).to_f64().round()).scale(shift);
        (whole, rest) = (whole.plus(&leading), rest.minus(&leading));
        if shift == 0 {
            return (whole, rest);
        }
    }
}

/// The first value whose condition holds, of v₁, c₁, v₂, c₂, …, otherwise. The others need not be finite.
pub fn select<R: Real>(pieces: &[Complex<R>]) -> Complex<R> {
    match pieces.chunks(2).find(|piece| piece.get(1).is_none_or(|condition| !condition.is_zero())) {
        Some([value]) => value.clone(),
        Some([value, condition]) if condition.is_finite() => value.clone(),
        _ => Complex::undefined(),
    }
}
