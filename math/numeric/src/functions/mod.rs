//! True values of the functions, on their principal branches and with Wolfram's side of each cut.
//!
//! Each formula is written once, for every precision. It records what it loses to cancellation, and
//! [`value`] repeats it with that many more bits. So few formulas are needed, and none is tuned.
//! In all of them, `None` means that the method does not reach a value. A pole gives a number that is not finite.

mod bessel;
mod continuation;
mod elliptic;
mod exponential;
mod gamma;
mod hypergeometric;
mod inverse;
mod loss;
mod orthogonal;
mod zeta;

use elliptic::EllipticKind;
use saturint_algebra::Func::{self, *};

use crate::float::{Big, Complex, Double, MAX_PRECISION, Real, with_precision};

/// A value may lack this many of its last bits.
const SLACK: i64 = 10;

pub fn is_known(func: Func) -> bool {
    func.is_inverse_trigonometric() || (SinIntegral..=AppellF1).contains(&func)
}

/// The value of a call. The first argument of `HypergeometricPFQ` counts the upper parameters.
pub fn value<R: Real>(func: Func, arguments: &[Complex<R>]) -> Option<Complex<R>> {
    let wanted = R::bits() - SLACK;
    let (mut found, mut good) = in_precision::<R, R>(func, arguments)?;
    let mut bits = R::bits();
    if found.is_finite() && good < wanted && bits < Double::bits() {
        (found, good) = in_precision::<R, Double>(func, arguments)?;
        bits = Double::bits();
    }
    // Only wide numbers tell a pole from an overflow.
    let mut is_wide = bits > Double::bits();
    while if found.is_finite() { good < wanted } else { !is_wide } {
        // What has lost all its bits at several times the precision is zero.
        let depth = 4 * R::bits().max(Double::bits());
        if good < SLACK && bits >= depth.min(MAX_PRECISION) && found.exponent() < -depth {
            return Some(Complex::ZERO);
        }
        if bits >= MAX_PRECISION {
            return None;
        }
        let more = if good < SLACK { bits } else { 2 * (wanted - good).max(0) + SLACK };
        (bits, (found, good)) =
            with_precision(bits + more, || Some((Big::bits(), in_precision::<R, Big>(func, arguments)?)))?;
        is_wide = true;
    }
    Some(found)
}

/// The value as computed with numbers of the type `S`, and how many of its bits are good.
fn in_precision<R: Real, S: Real>(func: Func, arguments: &[Complex<R>]) -> Option<(Complex<R>, i64)> {
    let arguments = Vec::from_iter(arguments.iter().map(Complex::cast::<S>));
    let (found, lost) = loss::measure(|| formula(func, &arguments));
    Some((found?.cast(), S::bits() - lost))
}

fn formula<R: Real>(func: Func, arguments: &[Complex<R>]) -> Option<Complex<R>> {
    let right_angle = || Complex::<R>::pi().scale(-1);
    Some(match (func, arguments) {
        (_, [z]) if func.is_inverse_trigonometric() => inverse::value(func, z),

        (SinIntegral, [z]) => -exponential::shi(&z.turned())?.turned(),
        (SinhIntegral, [z]) => exponential::shi(z)?,
        (CosIntegral, [z]) => exponential::even_integral(z, &z.turned())?,
        (CoshIntegral, [z]) => exponential::even_integral(z, z)?,
        (ExpIntegralEi, [z]) => exponential::ei(z)?,
        (LogIntegral, [z]) if z.is_zero() => Complex::ZERO,
        (LogIntegral, [z]) => exponential::ei(&z.ln())?,
        (ExpIntegralE, [n, z]) => exponential::en(n, z)?,
        (Erf, [z]) => exponential::erf(z)?,
        (Erfc, [z]) => exponential::erfc(z)?,
        (Erfi, [z]) => -exponential::erf(&z.turned())?.turned(),
        (FresnelS | FresnelC, [z]) => exponential::fresnel(func == FresnelS, z)?,
        (Gamma, [a, z]) => exponential::upper_gamma(a, z)?,

        (Gamma, [z]) => gamma::gamma(z),
        (LogGamma, [z]) => gamma::log_gamma(z)?,
        (PolyGamma, [n, z]) => zeta::polygamma(n.to_integer()?, z)?,
        (Zeta, [s]) => zeta::riemann(s)?,
        (Zeta, [s, a]) => zeta::hurwitz(s, a)?,
        (PolyLog, [s, z]) => zeta::polylog(s, z)?,

        (EllipticK, [m]) => elliptic::integral(EllipticKind::First, &right_angle(), m)?,
        (EllipticE, [m]) => elliptic::integral(EllipticKind::Second, &right_angle(), m)?,
        (EllipticF, [phi, m]) => elliptic::integral(EllipticKind::First, phi, m)?,
        (EllipticE, [phi, m]) => elliptic::integral(EllipticKind::Second, phi, m)?,
        (EllipticPi, [n, phi, m]) => elliptic::integral(EllipticKind::Third(n), phi, m)?,

        (Hypergeometric2F1, [.., c, z]) => hypergeometric::pfq(&arguments[..2], std::slice::from_ref(c), z)?,
        (HypergeometricPFQ, [count, parameters @ .., z]) => {
            let (upper, lower) = parameters.split_at(count.to_integer()? as usize);
            hypergeometric::pfq(upper, lower, z)?
        }
        (AppellF1, [a, b1, b2, c, x, y]) => hypergeometric::appell(a, [b1, b2], c, [x, y])?,

        (BesselJ, [n, z]) => bessel::j(n, z)?,
        (BesselY, [n, z]) => bessel::y(n, z)?,
        (BesselI, [n, z]) => bessel::i(n, z)?,
        (BesselK, [n, z]) => bessel::k(n, z)?,
        (AiryAi | AiryBi | AiryAiPrime | AiryBiPrime, [z]) => bessel::airy(func, z)?,
        _ => orthogonal::value(func, arguments)?,
    })
}
