//! Legendre's elliptic integrals at any amplitude, from Carlson's symmetric ones.

use std::f64::consts::PI;

use super::hypergeometric::series;
use super::inverse::arctan;
use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// Below this, arctan(√e)/√e is summed as a series, since its logarithms would cancel.
const SMALL_RATIO: f64 = 0.1;

pub enum EllipticKind<'a, R> {
    First,
    Second,
    /// With its characteristic.
    Third(&'a Complex<R>),
}

pub fn integral<R: Real>(kind: EllipticKind<R>, phi: &Complex<R>, m: &Complex<R>) -> Option<Complex<R>> {
    // The strip |Re φ| ≤ π/2 includes its edges, where arcsin puts its values beyond ±1.
    let pi = Complex::<R>::pi();
    let periods = (phi.re.to_f64() / PI).round();
    let mut reduced = phi - &pi * periods;
    let gap = reduced.re.abs().minus(&pi.re.scale(-1));
    let is_on_edge = gap.is_noise_beside(&phi.re);
    let is_too_far =
        if is_on_edge { reduced.re.is_negative() != phi.re.is_negative() } else { !gap.is_negative() };
    let back = if !is_too_far {
        0.0
    } else if reduced.re.is_negative() {
        -1.0
    } else {
        1.0
    };
    reduced = reduced - &pi * back;
    let (sin, mut cos) = reduced.sin_cos();
    if is_on_edge {
        cos.re = R::ZERO;
    }
    let is_real_kind = m.is_real() && !matches!(kind, EllipticKind::Third(n) if !n.is_real());
    // On an edge the squares are real. Seen from inside the strip, they may lie below their cuts.
    let is_below = is_on_edge && !phi.is_real() && reduced.re.is_negative() == phi.im.is_negative();
    let inside = match (is_below, is_real_kind) {
        (true, true) => within_strip(&kind, &sin, &cos, m)?.conjugate(),
        (true, false) => return None,
        _ => within_strip(&kind, &sin, &cos, m)?,
    };
    if periods + back == 0.0 {
        return Some(inside);
    }
    let complete = within_strip(&kind, &Complex::from_f64(1.0), &Complex::ZERO, m)?;
    Some(inside + complete * (2.0 * (periods + back)))
}

fn within_strip<R: Real>(
    kind: &EllipticKind<R>,
    sin: &Complex<R>,
    cos: &Complex<R>,
    m: &Complex<R>,
) -> Option<Complex<R>> {
    // 1 - k sin², in the form that keeps its digits.
    let delta = |k: &Complex<R>| match cos.magnitude() < sin.magnitude() {
        true => 1.0 - k + k * cos.powi(2),
        false => 1.0 - k * sin.powi(2),
    };
    let (weight, pole) = match kind {
        EllipticKind::First => (Complex::ZERO, None),
        EllipticKind::Second if m.to_integer() == Some(1) => return Some(sin.clone()),
        EllipticKind::Second => (-m, Some(Complex::from_f64(1.0))),
        EllipticKind::Third(n) => ((*n).clone(), Some(delta(n))),
    };
    let [rf, rj] = carlson([cos.powi(2), delta(m), Complex::from_f64(1.0)], pole)?;
    Some(sin * loss::sum([rf, weight * sin.powi(2) * rj / 3.0]))
}

/// R_F(x, y, z), and R_J(x, y, z, p) if there is a p. Each duplication brings the arguments four times closer.
fn carlson<R: Real>(mut points: [Complex<R>; 3], mut pole: Option<Complex<R>>) -> Option<[Complex<R>; 2]> {
    if points.iter().filter(|x| x.is_zero()).count() > 1 || pole.as_ref().is_some_and(Complex::is_zero) {
        return Some([Complex::undefined(), Complex::undefined()]);
    }
    let mut residues = Vec::new();
    for round in 0.. {
        spend_steps::<R>(if pole.is_some() { 120 } else { 40 });
        let total = &points[0] + &points[1] + &points[2];
        let spread = points.iter().chain(&pole).map(|x| (x - &points[2]).exponent()).max()?;
        // At the right mean, the error is of the second order in the spread.
        if spread < total.exponent() - R::bits() / 2 - 2 || !total.is_finite() {
            let last = pole.map(|p| ((&total + p.scale(1)) / 5.0).sqrt().powi(-3).scale(-2 * round));
            return Some([(total / 3.0).sqrt().recip(), loss::sum(residues.into_iter().chain(last))]);
        }
        let roots = points.each_ref().map(Complex::sqrt);
        let lambda = &roots[0] * (&roots[1] + &roots[2]) + &roots[1] * &roots[2];
        if let Some(p) = &mut pole {
            residues.push(residue(&roots, &p.sqrt())?.scale(-2 * round));
            *p = (&*p + &lambda).scale(-2);
        }
        points = points.map(|x| (x + &lambda).scale(-2));
    }
    None
}

/// 6 R_C(1, 1 + e)/d, where d = ∏(√p + √x) and e = ∏(√p - √x)/d.
fn residue<R: Real>(roots: &[Complex<R>; 3], pole_root: &Complex<R>) -> Option<Complex<R>> {
    let (mut d, mut e) = (Complex::from_f64(1.0), Complex::from_f64(1.0));
    for root in roots {
        let ratio = (pole_root - root) / (pole_root + root);
        // Outside the unit disc, the arctangent may have left its principal branch.
        if ratio.magnitude() > 1.0 + 1e-9 {
            return None;
        }
        (d, e) = (d * (pole_root + root), e * ratio);
    }
    let quotient = match e.magnitude() < SMALL_RATIO {
        true => series(&[1.0, 0.5].map(Complex::from_f64), &[Complex::from_f64(1.5)], &-e)?,
        false => arctan(&e.sqrt()) / e.sqrt(),
    };
    Some(6.0 * quotient / d)
}
