//! The inverse trigonometric functions. Their logarithmic forms fix the values on the cuts.

use saturint_algebra::Func::{self, *};

use super::loss;
use crate::float::{Complex, Real};

pub fn value<R: Real>(func: Func, z: &Complex<R>) -> Complex<R> {
    let right_angle = || Complex::<R>::pi().scale(-1);
    match func {
        ArcSin => arcsin(z),
        ArcCos => match cosine_of_real_sine(z) {
            Some(sine) => Complex::real(sine.atan2(&z.re)),
            None => loss::sum([right_angle(), -arcsin(z)]),
        },
        ArcTan => arctan(z),
        ArcSinh => -arcsin(&z.turned()).turned(),
        ArcCosh => log_near_one(&(z + (z - 1.0).sqrt() * (z + 1.0).sqrt())),
        ArcTanh => -arctan(&z.turned()).turned(),
        ArcCot if z.is_zero() => right_angle(),
        ArcCoth if z.is_zero() => right_angle().turned(),
        ArcCot => value(ArcTan, &z.recip()),
        ArcSec => value(ArcCos, &z.recip()),
        ArcCsc => value(ArcSin, &z.recip()),
        ArcCoth => value(ArcTanh, &z.recip()),
        ArcSech => value(ArcCosh, &z.recip()),
        _ => value(ArcSinh, &z.recip()),
    }
}

/// √(1 - z²), if z lies in [-1, 1].
fn cosine_of_real_sine<R: Real>(z: &Complex<R>) -> Option<R> {
    let square = (1.0 - z) * (1.0 + z);
    (z.is_real() && !square.re.is_negative()).then(|| square.re.sqrt())
}

fn arcsin<R: Real>(z: &Complex<R>) -> Complex<R> {
    if let Some(cosine) = cosine_of_real_sine(z) {
        return Complex::real(z.re.atan2(&cosine));
    }
    // The function is odd, also on its cuts, and i z + √(1 - z²) does not cancel in the lower half-plane.
    if !z.is_real() && !z.im.is_negative() || z.is_real() && z.re.is_negative() {
        return -arcsin_below(&-z);
    }
    arcsin_below(z)
}

fn arcsin_below<R: Real>(z: &Complex<R>) -> Complex<R> {
    if z.exponent() < -R::bits() / 2 {
        return z.clone();
    }
    -log_near_one(&(z.turned() + ((1.0 - z) * (1.0 + z)).sqrt())).turned()
}

pub fn arctan<R: Real>(z: &Complex<R>) -> Complex<R> {
    if z.is_real() {
        return Complex::real(z.re.atan2(&R::one()));
    }
    if z.exponent() < -R::bits() / 2 {
        return z.clone();
    }
    let difference = (1.0 - z.turned()).ln() - (1.0 + z.turned()).ln();
    loss::record_fall(0, &difference);
    difference.turned().scale(-1)
}

fn log_near_one<R: Real>(z: &Complex<R>) -> Complex<R> {
    let log = z.ln();
    if !log.is_zero() {
        loss::record_fall(0, &log);
    }
    log
}
