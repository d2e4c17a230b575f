//! The zeta functions, and the polygamma functions and polylogarithms that follow from them.

use super::gamma::{bernoulli_series, digamma, gamma, is_pole, log_gamma, shift, sin_cos_pi};
use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// The highest order of a polylogarithm whose series in log z is summed.
const MAX_ORDER: i64 = 200;

/// Σ (a + k)^-s, by the Euler–Maclaurin formula.
pub fn hurwitz<R: Real>(s: &Complex<R>, a: &Complex<R>) -> Option<Complex<R>> {
    // For s = 0, -1, … the series ends by itself.
    let ends = s.to_integer().is_some_and(|s| (-R::bits() / 2..=0).contains(&s)) && !a.is_zero();
    let steps = if ends { 0 } else { shift(a, s.magnitude())? };
    let far = a + steps as f64;
    let power = far.pow(&-s);
    let series = bernoulli_series(&far, |k| (s + (2.0 * k - 1.0)) * (s + 2.0 * k));
    let tail = [&power * &far / (s - 1.0), power.scale(-1), &power * s * series / &far];
    spend_steps::<R>(if s.to_integer().is_some() { 0 } else { 40 * steps as u64 });
    Some(loss::sum((0..steps).map(|k| (a + k as f64).pow(&-s)).chain(tail)))
}

pub fn riemann<R: Real>(s: &Complex<R>) -> Option<Complex<R>> {
    let one = Complex::from_f64(1.0);
    if s.re.to_f64() > -0.5 {
        return hurwitz(s, &one);
    }
    // ζ(s) = 2 (2π)^(s - 1) sin(πs/2) Γ(1 - s) ζ(1 - s)
    let factor = Complex::pi().scale(1).pow(&(s - 1.0)).scale(1) * sin_cos_pi(&s.scale(-1)).0;
    Some(factor * gamma(&(1.0 - s)) * hurwitz(&(1.0 - s), &one)?)
}

pub fn polygamma<R: Real>(order: i64, z: &Complex<R>) -> Option<Complex<R>> {
    let s = Complex::from_f64(order as f64 + 1.0);
    match order {
        ..-1 => None,
        -1 => log_gamma(z),
        0 => digamma(z),
        _ => Some(gamma(&s) * hurwitz(&s, z)? * if order % 2 == 0 { -1.0 } else { 1.0 }),
    }
}

pub fn polylog<R: Real>(s: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    if z.to_integer() == Some(1) {
        return if s.re.to_f64() > 1.0 { riemann(s) } else { Some(Complex::undefined()) };
    }
    match (s.to_integer(), z.magnitude()) {
        (_, ..=0.5) => Some(polylog_series(s, z)),
        (Some(order @ 1..=MAX_ORDER), ..2.0) => polylog_near_circle(order, &z.ln()),
        // Li(z) + (-1)^s Li(1/z) = (2πi)^s/Γ(s) ζ(1 - s, 1/2 + log(-z)/(2πi))
        (Some(order @ 1..=MAX_ORDER), _) => {
            let turn = Complex::pi().scale(1).turned();
            let both = turn.powi(order) / gamma(s) * hurwitz(&(1.0 - s), &(0.5 + (-z).ln() / &turn))?;
            let inner = polylog_series(s, &z.recip());
            Some(loss::sum([both, if order % 2 == 0 { -inner } else { inner }]))
        }
        _ => polylog_of_any_order(&(1.0 - s), z),
    }
}

/// Σ zᵏ/kˢ for |z| ≤ 1/2.
fn polylog_series<R: Real>(s: &Complex<R>, z: &Complex<R>) -> Complex<R> {
    // The terms of a negative order grow at first.
    let rising = -2.0 * s.re.to_f64();
    let terms = (1..).scan(Complex::from_f64(1.0), |power, k| {
        spend_steps::<R>(8);
        *power = &*power * z;
        let term = &*power * Complex::from_f64(f64::from(k)).pow(&-s);
        let matters = f64::from(k) < rising || term.exponent() >= z.exponent() - R::bits();
        (matters && !power.is_zero() && power.is_finite()).then_some(term)
    });
    loss::sum(terms)
}

/// Liₙ(e^μ) = Σ ζ(n - k) μᵏ/k!, in which Hₙ₋₁ - log(-μ) stands for ζ(1).
fn polylog_near_circle<R: Real>(n: i64, mu: &Complex<R>) -> Option<Complex<R>> {
    let (mut terms, mut power, mut harmonic) = (Vec::new(), Complex::from_f64(1.0), Complex::ZERO);
    for k in 1..n {
        terms.push(riemann(&Complex::from_f64((n - k + 1) as f64))? * &power);
        power = power * mu / k as f64;
        harmonic = harmonic + Complex::from_f64(k as f64).recip();
    }
    terms.push((harmonic - (-mu).ln()) * &power);
    power = power * mu / n as f64;
    terms.push(-power.scale(-1));
    // ζ(1 - 2j) = -B₂ⱼ/(2j)
    let (n, square) = (n as f64, mu.powi(2));
    let ratio = |j: f64| Complex::from_f64(2.0 * j * (2.0 * j + 1.0)) / ((n + 2.0 * j) * (n + 2.0 * j + 1.0));
    terms.push(-power * mu / (n + 1.0) * bernoulli_series(&Complex::from_f64(1.0), |j| ratio(j) * &square));
    Some(loss::sum(terms))
}

/// Jonquière: Li₁₋ᵣ(z) = Γ(r)/(2π)^r (i^r ζ(r, 1/2 + w) + i^-r ζ(r, 1/2 - w)), where 2πi w = log(-z).
fn polylog_of_any_order<R: Real>(r: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    let r = if is_pole(r) || r.to_integer() == Some(1) { loss::nudged(r) } else { r.clone() };
    let turn = Complex::pi().scale(1);
    let (w, phase) = ((-z).ln() / turn.turned(), (&r * turn.scale(-2)).turned().exp());
    let halves = [hurwitz(&r, &(0.5 + &w))? * &phase, hurwitz(&r, &(0.5 - &w))? / &phase];
    Some(gamma(&r) / turn.pow(&r) * loss::sum(halves))
}
