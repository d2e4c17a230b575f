//! Derivatives, in the forms that rules need.

use saturint_algebra::{Coef, Expr};

use super::predicates::{func_of, has_part, is_rational, is_trigonometric};
use super::simplify::{shorter, with_pythagoras};
use crate::forms::{as_linear, as_polynomial, is_linear};

/// The derivative, in lowest terms where that helps.
pub fn slope(expr: &Expr, var: &Expr) -> Option<Expr> {
    let written = expr.derivative(var)?;
    let is_simple_call =
        func_of(expr).is_some() && expr.children().all(|z| z.is_free_of(var) || is_linear(z, var));
    if is_simple_call || written.factors().iter().all(|factor| factor.is_free_of(var) || factor.base() == var)
    {
        return Some(written);
    }
    let reduced = with_pythagoras(&written, var);
    Some(match reduced.to_factored_expr() {
        reduced if is_rational(&reduced, var) => reduced,
        _ if has_part(&written, var, is_trigonometric) => written,
        reduced => shorter(written, reduced),
    })
}

/// Whether the logarithmic derivative of a product vanishes.
pub fn is_locally_constant(product: &Expr, var: &Expr) -> bool {
    let rates = product.factors().iter().map(|factor| Some(Coef::from(&(factor.derivative(var)? / factor))));
    rates.collect::<Option<Vec<_>>>().is_some_and(|rates| Coef::sum(rates).is_zero())
}

/// A polynomial and all its derivatives. A power of a linear polynomial is not expanded.
pub fn derivatives(polynomial: &Expr, var: &Expr) -> Option<Vec<Expr>> {
    let is_power = polynomial.exponent().as_integer().is_some_and(|power| (1..=2000).contains(&power))
        && as_linear(polynomial.base(), var).is_some();
    let start = if is_power { polynomial.clone() } else { as_polynomial(polynomial, var)?.to_expr(var) };
    let next = |last: &Expr| last.derivative(var).filter(|next| !next.is_zero());
    let mut all: Vec<Expr> = std::iter::successors(Some(start), next).collect();
    all[0] = polynomial.clone();
    Some(all)
}
