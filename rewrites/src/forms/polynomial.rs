//! Polynomials in the variable.

use saturint_algebra::{Coef, Expr, Node, UPoly};

/// The expanded polynomial, if the expression is written as one of modest degree.
pub(crate) fn as_polynomial(expr: &Expr, var: &Expr) -> Option<UPoly> {
    const MAX_DEGREE: u64 = 2000;
    written_degree(expr, var).filter(|&degree| degree <= MAX_DEGREE).map(|_| expand(expr, var))
}

/// The constant term and the nonzero slope.
pub(crate) fn as_linear(expr: &Expr, var: &Expr) -> Option<(Coef, Coef)> {
    let poly = (written_degree(expr, var)? == 1).then(|| expand(expr, var))?;
    (poly.degree() == 1).then(|| (poly.coef(0), poly.coef(1)))
}

/// Whether the expression is written as a polynomial.
pub(crate) fn is_polynomial(expr: &Expr, var: &Expr) -> bool {
    written_degree(expr, var).is_some()
}

/// Whether `as_linear` would succeed, found without arithmetic where the variable occurs once.
pub(crate) fn is_linear(expr: &Expr, var: &Expr) -> bool {
    match expr.children().filter(|child| child.contains(var)).count() {
        0 => expr == var,
        1 if matches!(expr.node(), Node::Sum(_) | Node::Product(_)) => {
            expr.children().any(|child| is_linear(child, var))
        }
        _ => as_linear(expr, var).is_some(),
    }
}

fn written_degree(expr: &Expr, var: &Expr) -> Option<u64> {
    match expr.node() {
        _ if expr.is_free_of(var) => Some(0),
        Node::Sum(terms) => {
            terms.iter().try_fold(0, |degree, term| Some(written_degree(term, var)?.max(degree)))
        }
        Node::Product(factors) => {
            factors.iter().try_fold(0u64, |sum, f| sum.checked_add(written_degree(f, var)?))
        }
        Node::Power(base, exponent) => {
            written_degree(base, var)?.checked_mul(exponent.as_integer()?.try_into().ok()?)
        }
        _ => (expr == var).then_some(1),
    }
}

fn expand(expr: &Expr, var: &Expr) -> UPoly {
    match expr.node() {
        _ if expr.is_free_of(var) => UPoly::constant(Coef::from(expr)),
        Node::Sum(terms) => terms.iter().fold(UPoly::zero(), |sum, term| sum + expand(term, var)),
        Node::Product(factors) => factors.iter().fold(UPoly::one(), |product, f| product * expand(f, var)),
        Node::Power(base, exponent) => expand(base, var).pow(exponent.as_integer().unwrap_or(1) as u32),
        _ => UPoly::variable(),
    }
}
