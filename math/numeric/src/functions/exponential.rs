//! The incomplete gamma function, and the exponential integrals and error functions that it holds.

use super::gamma::{euler_gamma, gamma};
use super::hypergeometric::{asymptotic, series};
use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// Within this radius, the Taylor series of the entire functions hardly cancel.
const SMALL: f64 = 3.0;
/// The continued fraction takes about bits²/(33 (Re √z)²) steps. It is used if those are at most this many for each bit.
const FRACTION_STEPS_PER_BIT: f64 = 1.5;
/// The longest recurrence in the order.
const MAX_ORDER: i64 = 10_000;

fn numbers<R: Real, const N: usize>(values: [f64; N]) -> [Complex<R>; N] {
    values.map(Complex::from_f64)
}

/// Γ(a, z)
pub fn upper_gamma<R: Real>(a: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    if z.is_zero() {
        return Some(if a.re.to_f64() > 0.0 { gamma(a) } else { Complex::undefined() });
    }
    let weight = z.pow(a) * (-z).exp_or_zero();
    if let Some(sum) = asymptotic(Complex::from_f64(1.0), 1.0 - a, &-z.recip()) {
        return Some(weight * sum / z);
    }
    let speed = 33.0 * (z.magnitude() + z.re.to_f64()) / 2.0;
    if speed * FRACTION_STEPS_PER_BIT > R::bits() as f64 && z.magnitude() > a.re.to_f64() {
        return Some(weight * continued_fraction(a, z)?);
    }
    let lower = match a.to_integer() {
        Some(order @ ..=0) => return of_whole_order(order, z),
        _ if z.re.is_negative() => z.pow(a) * series(std::slice::from_ref(a), &[a + 1.0], &-z)?,
        _ => weight * series(&numbers([1.0]), &[a + 1.0], z)?,
    };
    Some(loss::sum([gamma(a), -lower / a]))
}

/// Legendre's 1/(z + 1 - a - 1 (1 - a)/(z + 3 - a - 2 (2 - a)/…)), as the series of its convergents.
fn continued_fraction<R: Real>(a: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    let mut ratio = (z + 1.0 - a).recip();
    let (mut sum, mut term) = (ratio.clone(), ratio.clone());
    for n in (1..20 * R::bits()).map(|n| n as f64) {
        spend_steps::<R>(12);
        let coupling = n * (n - a) * &ratio;
        ratio = (z - a + (2.0 * n + 1.0) - &coupling).recip();
        term = term * coupling * &ratio;
        sum = sum + &term;
        if term.exponent() < sum.exponent() - R::bits() - 4 {
            return Some(sum);
        }
    }
    None
}

/// Γ(0, z) = -γ - log z + z ₂F₂(1, 1; 2, 2; -z), and then Γ(a, z) = (Γ(a + 1, z) - z^a e^-z)/a.
fn of_whole_order<R: Real>(order: i64, z: &Complex<R>) -> Option<Complex<R>> {
    let entire = z * series(&numbers([1.0, 1.0]), &numbers([2.0, 2.0]), &-z)?;
    let (at_zero, decay) = (loss::sum([entire, -euler_gamma(), -z.ln()]), (-z).exp());
    let lowered = |above, a: i64| loss::sum([above, -z.powi(a) * &decay]) / a as f64;
    (-order <= MAX_ORDER).then(|| (order..0).rev().fold(at_zero, lowered))
}

/// Eₙ(z) = z^(n - 1) Γ(1 - n, z)
pub fn en<R: Real>(n: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    if z.is_zero() && n.re.to_f64() > 1.0 {
        return Some((n - 1.0).recip());
    }
    Some(z.pow(&(n - 1.0)) * upper_gamma(&(1.0 - n), z)?)
}

fn e1<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    upper_gamma(&Complex::ZERO, z)
}

/// log z - log(-z), which is ±πi.
fn half_turn<R: Real>(z: &Complex<R>) -> Complex<R> {
    let is_upper = if z.is_real() { z.re.is_negative() } else { !z.im.is_negative() };
    Complex::pi().turned() * if is_upper { 1.0 } else { -1.0 }
}

pub fn ei<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    let value = -e1(&-z)?;
    Some(if z.is_real() { Complex::real(value.re) } else { loss::sum([value, half_turn(z)]) })
}

pub fn shi<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    if z.magnitude() < SMALL {
        return Some(z * series(&numbers([0.5]), &numbers([1.5, 1.5]), &z.powi(2).scale(-2))?);
    }
    let twice = loss::sum([e1(z)?, -e1(&-z)?, half_turn(z)]);
    Some(if z.is_real() { Complex::real(twice.re) } else { twice }.scale(-1))
}

/// Chi(w) - log w + log z, which is Chi(z) for w = z and Ci(z) for w = i z.
pub fn even_integral<R: Real>(z: &Complex<R>, w: &Complex<R>) -> Option<Complex<R>> {
    let angles = z.ln() - (w.ln() + (-w).ln()).scale(-1);
    let mean = -loss::sum([e1(w)?, e1(&-w)?]).scale(-1);
    Some(match z.is_real() {
        true => Complex { re: mean.re, im: z.ln().im },
        false => loss::sum([mean, Complex { re: R::ZERO, im: angles.im }]),
    })
}

pub fn erf<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    if z.magnitude().powi(2) < SMALL {
        let sum = series(&numbers([0.5]), &numbers([1.5]), &-z.powi(2))?;
        return Some(z.scale(1) * sum / Complex::pi().sqrt());
    }
    if is_on_the_left(z) {
        return Some(-erf(&-z)?);
    }
    let value = loss::sum([Complex::from_f64(1.0), -erfc(z)?]);
    Some(if z.re.is_zero() { Complex { re: R::ZERO, im: value.im } } else { value })
}

/// Whether z is not the principal root of its square.
fn is_on_the_left<R: Real>(z: &Complex<R>) -> bool {
    if z.re.is_zero() { z.im.is_negative() } else { z.re.is_negative() }
}

pub fn erfc<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    if is_on_the_left(z) {
        return Some(loss::sum([Complex::from_f64(2.0), -erfc(&-z)?]));
    }
    let square = z.powi(2);
    // A square that rounding puts on the cut would lose the side from which it comes.
    if square.is_real() && square.re.is_negative() && z.im.is_negative() {
        return Some(erfc(&z.conjugate())?.conjugate());
    }
    Some(upper_gamma(&Complex::from_f64(0.5), &square)? / Complex::pi().sqrt())
}

/// C(z) ± i S(z) = w erf(√π (1 - w) z), where w = (1 ± i)/2.
pub fn fresnel<R: Real>(is_sine: bool, z: &Complex<R>) -> Option<Complex<R>> {
    if z.magnitude() < 1.0 {
        let angle = (z.powi(2) * Complex::pi()).scale(-1);
        let argument = -angle.powi(2).scale(-2);
        return Some(match is_sine {
            true => z * angle / 3.0 * series(&numbers([0.75]), &numbers([1.5, 1.75]), &argument)?,
            false => z * series(&numbers([0.25]), &numbers([0.5, 1.25]), &argument)?,
        });
    }
    let mixture = |im: f64| {
        let w = Complex { re: 0.5, im }.convert::<R>();
        Some(erf(&(Complex::pi().sqrt() * (1.0 - &w) * z))? * w)
    };
    let (plus, minus) = (mixture(0.5)?, mixture(-0.5)?);
    Some(if is_sine { loss::sum([minus, -plus]).turned() } else { loss::sum([plus, minus]) }.scale(-1))
}
