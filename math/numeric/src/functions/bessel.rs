//! The Bessel and Airy functions.

use saturint_algebra::Func::{self, *};

use super::gamma::{reciprocal_gamma, sin_cos_pi};
use super::hypergeometric::{asymptotic, series};
use super::loss;
use crate::float::{Complex, Real};

/// Hankel's expansions of J and Y, for large z with Re z ≥ 0.
fn far_right<R: Real>(order: &Complex<R>, z: &Complex<R>) -> Option<[[Complex<R>; 2]; 2]> {
    let angle = z - (order.scale(-1) + 0.25) * Complex::pi();
    let (w, wave) = (z.scale(1).recip().turned(), angle.turned().exp());
    let size = (z * Complex::pi()).scale(1).sqrt().recip();
    let outgoing = asymptotic(0.5 + order, 0.5 - order, &-&w)? * &wave * &size;
    let incoming = asymptotic(0.5 + order, 0.5 - order, &w)? / wave * size;
    loss::record(z.exponent() - 5);
    Some([[outgoing.clone(), incoming.clone()], [-outgoing.turned(), incoming.turned()]])
}

/// The entire function ₀F₁(; ν + 1; w)/Γ(ν + 1), which is J_ν(2r)/r^ν for r = √-w.
fn entire<R: Real>(order: &Complex<R>, w: &Complex<R>) -> Option<Complex<R>> {
    if let Some(n @ ..0) = order.to_integer() {
        return Some(w.powi(-n) * entire(&-order, w)?);
    }
    let root = (-w).sqrt();
    let value = match far_right(order, &root.scale(1)) {
        Some([j, _]) => loss::sum(j) / root.pow(order),
        None => series(&[], &[order + 1.0], w)? * reciprocal_gamma(&(order + 1.0)),
    };
    Some(if order.is_real() && w.is_real() { Complex::real(value.re) } else { value })
}

/// J for the sign -1, and I for 1.
fn first_kind<R: Real>(order: &Complex<R>, z: &Complex<R>, sign: f64) -> Option<Complex<R>> {
    if let Some(n @ ..0) = order.to_integer() {
        return Some(first_kind(&-order, z, sign)? * if n % 2 == 0 { 1.0 } else { sign });
    }
    Some(z.scale(-1).pow(order) * entire(order, &(z.powi(2).scale(-2) * sign))?)
}

pub fn j<R: Real>(order: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    first_kind(order, z, -1.0)
}

pub fn i<R: Real>(order: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    first_kind(order, z, 1.0)
}

pub fn y<R: Real>(order: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    if let Some([_, y]) = (!z.re.is_negative()).then(|| far_right(order, z)).flatten() {
        return Some(loss::sum(y));
    }
    let order = loss::nudged(order);
    let (sin, cos) = sin_cos_pi(&order);
    Some(loss::sum([j(&order, z)? * cos, -j(&-&order, z)?]) / sin)
}

pub fn k<R: Real>(order: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    let right_angle = Complex::pi().scale(-1);
    if let Some(sum) = asymptotic(0.5 + order, 0.5 - order, &-z.scale(1).recip()) {
        return Some(right_angle.sqrt() / z.sqrt() * (-z).exp_or_zero() * sum);
    }
    let order = loss::nudged(order);
    Some(right_angle * loss::sum([i(&-&order, z)?, -i(&order, z)?]) / sin_cos_pi(&order).0)
}

/// With p = 1 for a function and 2 for its derivative, each is a mixture of z^(p/2) I_±p/3(2/3 z^(3/2)).
pub fn airy<R: Real>(func: Func, z: &Complex<R>) -> Option<Complex<R>> {
    let is_prime = matches!(func, AiryAiPrime | AiryBiPrime);
    let (p, three) = (if is_prime { 2 } else { 1 }, Complex::<R>::from_f64(3.0));
    let (order, sign) = (p as f64 / &three, if is_prime { -1.0 } else { 1.0 });
    let is_decaying = matches!(func, AiryAi | AiryAiPrime);
    if is_decaying && z.re.to_f64() > 2.0 {
        let bessel = k(&order, &((z * z.sqrt()).scale(1) / 3.0))?;
        return Some(z.sqrt().powi(p) * bessel * sign / (three.sqrt() * Complex::pi()));
    }
    let (w, scale) = (z.powi(3) / 9.0, three.pow(&order));
    let (even, odd) = (entire(&-&order, &w)? * &scale, entire(&order, &w)? * z.powi(p) / &scale);
    Some(if is_decaying {
        loss::sum([even, -odd]) * sign / 3.0
    } else {
        loss::sum([even, odd]) / three.sqrt()
    })
}
