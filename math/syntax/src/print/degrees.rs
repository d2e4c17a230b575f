//! Orthogonal polynomials whose degree is a constant, but no natural number.
//!
//! SymPy truncates such a degree, refuses it, or applies the symmetries of a polynomial. So it gets the
//! hypergeometric function that defines them for any degree.

use saturint_algebra::Expr;
use saturint_algebra::Func::{self, *};
use saturint_algebra::budget::Budget;

const FAMILIES: [Func; 7] = [LegendreP, ChebyshevT, ChebyshevU, HermiteH, LaguerreL, GegenbauerC, JacobiP];

/// The expression with all such calls rewritten.
pub(super) fn as_hypergeometric(expr: &Expr) -> Expr {
    if !FAMILIES.iter().any(|&func| expr.calls(func)) {
        return expr.clone();
    }
    // The definition of a call may have a pole, and then the call stays.
    let rewritten = || {
        let expr = expr.map_children(as_hypergeometric);
        expr.as_call().and_then(|(func, arguments)| definition(func, arguments)).unwrap_or(expr)
    };
    Budget::UNLIMITED.run(rewritten).0.unwrap_or_else(|_| expr.clone())
}

fn definition(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let [n, parameters @ .., z] = arguments else { return None };
    if n.has_symbols() || n.as_integer().is_some_and(|n| n >= 0) {
        return None;
    }
    let (one, two, half) = (Expr::one(), Expr::int(2), Expr::ratio(1, 2));
    let gamma = |z: Expr| z.apply(Gamma);
    let from_one = (&one - z) * &half;
    let gauss = |b: Expr, c: Expr| series(&[-n, b], c, &from_one);
    Some(match (func, parameters) {
        // SymPy has these two right at every fraction.
        (LegendreP | ChebyshevT, _) if n.as_number().is_some() => return None,
        (LegendreP, []) => gauss(n + &one, one.clone()),
        (ChebyshevT, []) => gauss(n.clone(), half.clone()),
        (ChebyshevU, []) => (n + &one) * gauss(n + &two, Expr::ratio(3, 2)),
        (GegenbauerC, [a]) if is_pole(&(a + &half)) => {
            // Legendre's duplication formula cancels the pole of the series against that of Γ(2a).
            let factor =
                two.pow(&(&one - &two * a)) * Expr::pi().sqrt() * gamma(n + &two * a) / gamma(a.clone());
            factor * over_gamma(&(n + &one)) * regularised(&[-n, n + &two * a], a + &half, &from_one)
        }
        (GegenbauerC, [a]) => {
            let factor = gamma(n + &two * a) * over_gamma(&(&two * a)) * over_gamma(&(n + &one));
            factor * gauss(n + &two * a, a + &half)
        }
        (JacobiP, [a, b]) => {
            let factor = gamma(n + a + &one) * over_gamma(&(n + &one));
            factor * regularised(&[-n, n + a + b + &one], a + &one, &from_one)
        }
        (LaguerreL, []) => series(&[-n], one, z),
        (LaguerreL, [a]) => gamma(n + a + &one) * over_gamma(&(n + &one)) * regularised(&[-n], a + &one, z),
        (HermiteH, []) => {
            let (even, odd, square) = (-n * &half, (&one - n) * &half, z.powi(2));
            let even_part = over_gamma(&odd) * series(std::slice::from_ref(&even), half.clone(), &square);
            let odd_part = &two * z * over_gamma(&even) * series(&[odd], Expr::ratio(3, 2), &square);
            two.pow(n) * Expr::pi().sqrt() * (even_part - odd_part)
        }
        _ => return None,
    })
}

fn is_pole(z: &Expr) -> bool {
    z.as_integer().is_some_and(|z| z <= 0)
}

/// 1/Γ(z)
fn over_gamma(z: &Expr) -> Expr {
    if is_pole(z) { Expr::zero() } else { z.apply(Gamma).recip() }
}

/// ₚF₁(upper; c; z)
fn series(upper: &[Expr], c: Expr, z: &Expr) -> Expr {
    Expr::call(
        HypergeometricPFQ,
        vec![Expr::call(List, upper.to_vec()), Expr::call(List, vec![c]), z.clone()],
    )
}

/// ₚF₁(upper; c; z)/Γ(c). At a pole c, the series starts with the power 1 - c.
fn regularised(upper: &[Expr], c: Expr, z: &Expr) -> Expr {
    if !is_pole(&c) {
        return over_gamma(&c) * series(upper, c, z);
    }
    let start = Expr::one() - c;
    let shifted = Vec::from_iter(upper.iter().map(|a| a + &start));
    let rising = upper.iter().zip(&shifted).map(|(a, shifted)| shifted.apply(Gamma) * over_gamma(a));
    Expr::product(rising) * z.pow(&start) * regularised(&shifted, &start + Expr::one(), z)
}
