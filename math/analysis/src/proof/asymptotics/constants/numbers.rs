//! Classical sequences, and the values of Γ and ζ that they give.

use saturint_algebra::budget::spend;
use saturint_algebra::{Coef, Expr, Func, Rational};

pub fn factorial(n: i64) -> Rational {
    spend(n.unsigned_abs());
    (2..=n).fold(Rational::ONE, |product, k| product * Rational::from(k))
}

pub fn binomial(n: i64, k: i64) -> Rational {
    factorial(n) / (factorial(k) * factorial(n - k))
}

pub fn harmonic(n: i64) -> Rational {
    (1..=n).fold(Rational::ZERO, |sum, k| sum + Rational::new(1, k))
}

/// B₀ to Bₙ, with B₁ = -1/2, from Σ C(m + 1, k) Bₖ = 0.
fn bernoulli_numbers(n: i64) -> Vec<Rational> {
    let mut numbers = vec![Rational::ONE];
    for m in 1..=n {
        let sum =
            (0..).zip(&numbers).fold(Rational::ZERO, |sum, (k, number)| sum + binomial(m + 1, k) * number);
        numbers.push(-sum / Rational::from(m + 1));
    }
    numbers
}

pub fn bernoulli_polynomial(n: i64, z: &Expr) -> Expr {
    Expr::sum(
        (0..)
            .zip(bernoulli_numbers(n))
            .map(|(k, number)| Expr::from(binomial(n, k) * number) * z.powi(n - k)),
    )
}

/// ζ(n) for n ≠ 1: rational up to 0, and a rational multiple of πⁿ for even n.
pub fn zeta(n: i64) -> Expr {
    match n {
        ..=0 => -bernoulli_polynomial(1 - n, &Expr::one()) / Expr::int(1 - n),
        _ if n % 2 == 0 => {
            let number = bernoulli_numbers(n)[n as usize].abs() * Rational::from(2).pow(n - 1) / factorial(n);
            Expr::from(number) * Expr::pi().powi(n)
        }
        _ => Expr::int(n).apply(Func::Zeta),
    }
}

/// A quotient of products of Γ, which is zero if the denominator has a pole.
pub fn gamma_ratio(above: &[&Expr], below: &[&Expr]) -> Expr {
    let reduced = |z: &&Expr| Coef::from(*z).to_expr();
    if below.iter().any(|z| reduced(z).as_integer().is_some_and(|z| z <= 0)) {
        return Expr::zero();
    }
    let product = |row: &[&Expr]| Expr::product(row.iter().map(|z| reduced(z).apply(Func::Gamma)));
    product(above) / product(below)
}
