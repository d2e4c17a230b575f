//! The members of families of functions that have a simpler form: orthogonal polynomials of a whole
//! degree, and Bessel functions of a negative whole order.

use super::Expr;
use super::Func::{self, *};
use crate::budget::spend;

/// Polynomials of a higher degree stay calls.
const MAX_DEGREE: i64 = 100;

/// (a)ₙ = a (a + 1) ⋯ (a + n - 1)
fn rising(a: &Expr, n: i64) -> Expr {
    spend(n.unsigned_abs());
    Expr::product((0..n).map(|k| a + Expr::int(k)))
}

fn factorial(n: i64) -> Expr {
    rising(&Expr::one(), n)
}

/// The polynomial, multiplied out.
pub(super) fn polynomial(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let [degree, parameters @ .., z] = arguments else { return None };
    let n = degree.as_integer().filter(|n| (0..=MAX_DEGREE).contains(n))?;
    // Σ (-1)ᵏ w(n - k) (2z)^(n - 2k) / (k! (n - 2k)!)
    let symmetric = |weight: &dyn Fn(i64) -> Expr| {
        Expr::sum((0..=n / 2).map(|k| {
            let power = (Expr::int(2) * z).powi(n - 2 * k) / factorial(n - 2 * k);
            Expr::int(-1).powi(k) * weight(n - k) * power / factorial(k)
        }))
    };
    // Σ (a + k + 1)ₙ₋ₖ w(k) / (k! (n - k)!)
    let shifted =
        |a: &Expr, weight: &dyn Fn(i64) -> Expr| {
            Expr::sum((0..=n).map(|k| {
                rising(&(a + Expr::int(k + 1)), n - k) * weight(k) / (factorial(k) * factorial(n - k))
            }))
        };
    Some(match (func, parameters) {
        _ if n == 0 => Expr::one(),
        (LegendreP, []) => symmetric(&|m| rising(&Expr::ratio(1, 2), m)),
        (ChebyshevT, []) => symmetric(&|m| Expr::ratio(n, 2) * factorial(m - 1)),
        (ChebyshevU, []) => symmetric(&factorial),
        (GegenbauerC, [a]) => symmetric(&|m| rising(a, m)),
        (HermiteH, []) => symmetric(&|_| factorial(n)),
        (LaguerreL, _) => shifted(parameters.first().unwrap_or(&Expr::zero()), &|k| (-z).powi(k)),
        (JacobiP, [a, b]) => shifted(a, &|k| {
            rising(&(a + b + Expr::int(n + 1)), k) * ((z - Expr::one()) / Expr::int(2)).powi(k)
        }),
        _ => return None,
    })
}

pub(super) fn bessel(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let [order, z] = arguments else { return None };
    match (func, order.as_integer()) {
        (BesselJ | BesselI, Some(n)) if z.is_zero() => Some(Expr::int((n == 0).into())),
        (BesselJ | BesselY, Some(n @ ..0)) => {
            Some(Expr::int(-1).powi(n) * Expr::call(func, vec![-order, z.clone()]))
        }
        (BesselI, Some(..0)) => Some(Expr::call(func, vec![-order, z.clone()])),
        (BesselK, _) if order.has_minus() => Some(Expr::call(func, vec![-order, z.clone()])),
        _ => None,
    }
}

/// (s f(ν - 1, z) + t f(ν + 1, z))/2, which is the derivative of each Bessel function for its signs.
pub(super) fn neighbours(func: Func, arguments: &[Expr], [s, t]: [i64; 2]) -> Option<Expr> {
    let [order, z] = arguments else { return None };
    let term = |sign, step| Expr::ratio(sign, 2) * Expr::call(func, vec![order + Expr::int(step), z.clone()]);
    Some(term(s, -1) + term(t, 1))
}

/// ζ(s, 1) = ζ(s), and ζ(n, a) = (-1)ⁿ ψₙ₋₁(a)/(n - 1)!.
pub(super) fn zeta(arguments: &[Expr]) -> Option<Expr> {
    let [s, a] = arguments else { return None };
    if a.is_one() {
        return Some(s.apply(Zeta));
    }
    let n = s.as_integer().filter(|n| (2..=MAX_DEGREE).contains(n))?;
    Some(Expr::int(-1).powi(n) * Expr::call(PolyGamma, vec![Expr::int(n - 1), a.clone()]) / factorial(n - 1))
}

pub(super) fn gamma(arguments: &[Expr]) -> Option<Expr> {
    match arguments {
        [n] => n.as_integer().filter(|n| (1..=MAX_DEGREE).contains(n)).map(|n| factorial(n - 1)),
        [a, z] if a.is_one() => Some((-z).exp()),
        _ => None,
    }
}
