//! The gamma function, by Stirling's series at a point far enough to the right.

use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// The most steps by which an argument is moved to the right.
const MAX_SHIFT: f64 = 1e5;

/// The steps of 1 after which a series in the Bernoulli numbers reaches the precision at z.
pub fn shift<R: Real>(z: &Complex<R>, margin: f64) -> Option<i64> {
    let steps = (R::bits() as f64 / 5.0 + margin - z.re.to_f64()).ceil().max(0.0);
    (steps < MAX_SHIFT).then(|| {
        spend_steps::<R>(4 * steps as u64 + R::bits() as u64);
        steps as i64
    })
}

/// Σ B₂ₖ/(2k)! tₖ / z^(2k - 2) for k ≥ 1, where t₁ = 1 and `ratio(k)` is tₖ₊₁/tₖ. It stops at its smallest term.
pub fn bernoulli_series<R: Real>(z: &Complex<R>, ratio: impl Fn(f64) -> Complex<R>) -> Complex<R> {
    let inverse_square = z.recip().powi(2);
    let (mut sum, mut factor, mut largest) = (Complex::ZERO, Complex::from_f64(1.0), i64::MIN);
    for (k, bernoulli) in (1..).zip(R::constants().bernoulli()) {
        let term = &factor * Complex::real(bernoulli.clone());
        largest = largest.max(term.exponent());
        if term.exponent() < largest - R::bits() {
            break;
        }
        sum = sum + term;
        factor = factor * ratio(f64::from(k)) * &inverse_square;
    }
    sum
}

fn stirling<R: Real>(z: &Complex<R>) -> Complex<R> {
    let series = bernoulli_series(z, |k| Complex::from_f64(2.0 * k * (2.0 * k - 1.0)));
    (z - 0.5) * z.ln() - z + Complex::pi().scale(1).ln().scale(-1) + series / z
}

pub fn is_pole<R: Real>(z: &Complex<R>) -> bool {
    z.to_integer().is_some_and(|n| n <= 0)
}

/// sin πz and cos πz, accurate near the integers.
pub fn sin_cos_pi<R: Real>(z: &Complex<R>) -> (Complex<R>, Complex<R>) {
    let nearest = z.re.to_f64().round();
    let (sin, cos) = ((z - nearest) * Complex::pi()).sin_cos();
    if nearest % 2.0 == 0.0 { (sin, cos) } else { (-sin, -cos) }
}

pub fn gamma<R: Real>(z: &Complex<R>) -> Complex<R> {
    match (z.to_integer(), shift(z, 0.0).filter(|_| !z.re.is_negative())) {
        (Some(..=0), _) => Complex::undefined(),
        (Some(n @ ..=100), _) => (2..n).fold(Complex::from_f64(1.0), |product, k| product * k as f64),
        (_, Some(steps)) => {
            let log = stirling(&(z + steps as f64));
            // The slack of every value covers the usual size of the logarithm.
            loss::record(log.exponent() - 5);
            log.exp() / (0..steps).fold(Complex::from_f64(1.0), |product, k| product * (z + k as f64))
        }
        _ if !z.is_finite() => Complex::undefined(),
        _ => Complex::pi() / (sin_cos_pi(z).0 * gamma(&(1.0 - z))),
    }
}

/// 1/Γ(z), which is zero at the poles.
pub fn reciprocal_gamma<R: Real>(z: &Complex<R>) -> Complex<R> {
    if is_pole(z) { Complex::ZERO } else { gamma(z).recip() }
}

pub fn log_gamma<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    if matches!(z.to_integer(), Some(1 | 2)) {
        return Some(Complex::ZERO);
    }
    let steps = shift(z, 0.0)?;
    let logs = (0..steps).map(|k| -(z + k as f64).ln());
    Some(loss::sum(logs.chain([stirling(&(z + steps as f64))])))
}

pub fn digamma<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    let steps = shift(z, 0.0)?;
    let far = z + steps as f64;
    let series = bernoulli_series(&far, |k| Complex::from_f64(2.0 * k * (2.0 * k + 1.0)));
    let at_far = far.ln() - (0.5 + series / &far) / &far;
    Some(loss::sum((0..steps).map(|k| -(z + k as f64).recip()).chain([at_far])))
}

pub fn euler_gamma<R: Real>() -> Complex<R> {
    let compute = || digamma(&Complex::<R>::from_f64(1.0)).map_or(R::undefined(), |psi| psi.re.negated());
    Complex::real(R::constants().euler_gamma(|| loss::apart(compute)).clone())
}
