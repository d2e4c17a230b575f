//! Lowest terms, with sin² + cos² = 1 taken into account.

use saturint_algebra::{Coef, Expr, Func};

use super::predicates::has_trigonometric_root;

/// The expression over one denominator, factorised.
pub fn together(expr: &Expr) -> Expr {
    Coef::from(expr).to_factored_expr()
}

pub fn shorter(a: Expr, b: Expr) -> Expr {
    std::cmp::min_by_key(a, b, Expr::leaf_count)
}

/// The value with each cosine as a root of 1 - sin². It is the true value if no sine is left in it.
pub fn with_pythagoras(expr: &Expr, var: &Expr) -> Coef {
    if has_trigonometric_root(expr, var) { Coef::from(expr) } else { cosines_as_roots(expr, var) }
}

/// The same, for an expression whose roots of trigonometric functions all stand for cosines.
pub fn cosines_as_roots(expr: &Expr, var: &Expr) -> Coef {
    Coef::from(&expr.replace(&mut |part| {
        let (func, angle) = part.as_unary().filter(|_| part.contains(var))?;
        let (p, q) = func.sine_cosine_powers()?;
        let sine = angle.apply(if func.is_circular() { Func::Sin } else { Func::Sinh });
        let square = Expr::one() + Expr::int(func.sigma()) * sine.powi(2);
        Some(sine.powi(p) * square.sqrt().powi(q))
    }))
}
