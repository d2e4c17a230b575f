//! The orthogonal polynomials, and the functions that they become for any degree.

use saturint_algebra::Func::{self, *};

use super::gamma::{gamma, is_pole, reciprocal_gamma};
use super::hypergeometric::{asymptotic, pfq, series};
use super::loss;
use crate::float::{Complex, Real};

pub fn value<R: Real>(func: Func, arguments: &[Complex<R>]) -> Option<Complex<R>> {
    let number = Complex::<R>::from_f64;
    // ₂F₁(-n, b; c; (1 - z)/2)
    let gauss = |n: &Complex<R>, b, c, z: &Complex<R>| pfq(&[-n, b], &[c], &(1.0 - z).scale(-1));
    match (func, arguments) {
        (LegendreP, [n, z]) => gauss(n, n + 1.0, number(1.0), z),
        (ChebyshevT, [n, z]) => gauss(n, n.clone(), number(0.5), z),
        (ChebyshevU, [n, z]) => Some(gauss(n, n + 2.0, number(1.5), z)? * (n + 1.0)),
        (GegenbauerC, [n, a, z]) => Some(gauss(n, n + a.scale(1), a + 0.5, z)? * multisets(&a.scale(1), n)),
        (JacobiP, [n, a, b, z]) => Some(gauss(n, n + a + b + 1.0, a + 1.0, z)? * multisets(&(a + 1.0), n)),
        (LaguerreL, [n, z]) => series(&[-n], &[number(1.0)], z),
        (LaguerreL, [n, a, z]) => Some(series(&[-n], &[a + 1.0], z)? * multisets(&(a + 1.0), n)),
        (HermiteH, [n, z]) => hermite(n, z),
        _ => None,
    }
}

/// (a)ₙ/n!
fn multisets<R: Real>(a: &Complex<R>, n: &Complex<R>) -> Complex<R> {
    match n.to_integer() {
        Some(count @ 0..1000) if is_pole(a) => {
            (0..count).fold(Complex::from_f64(1.0), |product, k| product * (a + k as f64) / (k + 1) as f64)
        }
        _ => gamma(&(a + n)) * reciprocal_gamma(a) * reciprocal_gamma(&(n + 1.0)),
    }
}

fn hermite<R: Real>(n: &Complex<R>, z: &Complex<R>) -> Option<Complex<R>> {
    let (even, odd, square) = (-n.scale(-1), (1.0 - n).scale(-1), z.powi(2));
    let is_on_the_right = !z.re.is_negative();
    if let Some(sum) =
        is_on_the_right.then(|| asymptotic(even.clone(), odd.clone(), &-square.recip())).flatten()
    {
        return Some(z.scale(1).pow(n) * sum);
    }
    let part = |a: &Complex<R>, b: f64, other| match is_pole(other) {
        true => Some(Complex::ZERO),
        false => Some(series(std::slice::from_ref(a), &[Complex::from_f64(b)], &square)? / gamma(other)),
    };
    let parts = [part(&even, 0.5, &odd)?, -z.scale(1) * part(&odd, 1.5, &even)?];
    Some(Complex::from_f64(2.0).pow(n) * Complex::pi().sqrt() * loss::sum(parts))
}
