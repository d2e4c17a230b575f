//! Where an integrand lies in its lattice of exponents.

use saturint_algebra::{Coef, Expr, Rational};

use crate::Integrand;
use crate::integrand::powers::View;

/// A point of the plane of t^m P(t) (a + b t)^n, where P is any polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub t: Expr,
    /// The base other than t, unless n is 0.
    pub base: Option<Expr>,
    pub m: Rational,
    pub n: Rational,
}

impl Integrand {
    /// The position of a product of numeric powers of its kernel and of at most one other base.
    /// On the sine plane the exponents are those seen from the variable, and otherwise from the kernel.
    pub fn position(&self) -> Option<Position> {
        let Integrand::Powers(powers) = self else { return None };
        let kernel = powers.kernel();
        let locate = |view: &View| {
            let mut position =
                Position { t: kernel.t.clone(), base: None, m: Rational::ZERO, n: Rational::ZERO };
            for (base, exponent) in &view.factors {
                let exponent = exponent.as_rational()?.clone();
                if base.degree() == 1 && base.coefs()[0].is_zero() {
                    position.m = exponent;
                } else if position.base.replace(kernel.at(base)).is_none() {
                    position.n = exponent;
                } else {
                    return None;
                }
            }
            Some(position)
        };
        powers.plane().and_then(locate).or_else(|| locate(powers.in_own_kernel()))
    }

    /// About how many unit moves take every numeric exponent into [-1, 0).
    pub fn distance(&self) -> u64 {
        let Integrand::Powers(powers) = self else { return 0 };
        let exponents = powers.exponents().iter().filter_map(Coef::as_rational);
        exponents.map(|exponent| (exponent.floor().to_f64() + 1.0).abs() as u64).fold(0, u64::saturating_add)
    }
}
