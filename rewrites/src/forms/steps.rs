//! Steps that split a sum or change the variable.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::predicates::{has_part, is_rational};
use super::simplify::{shorter, together};
use crate::forms::RationalFunction;
use crate::{Multiplier, Step};

/// Stands for a new variable while the old one is still present. No input can spell it.
pub fn placeholder() -> Expr {
    Expr::symbol("$u")
}

pub fn int(integrand: Expr, var: &Expr) -> Expr {
    Expr::call(Func::Int, vec![integrand, var.clone()])
}

/// A locally constant factor times the integral of `inner`, which is written in the placeholder, at `value`.
pub fn substituted(outside: &Expr, inner: &Expr, value: &Expr, var: &Expr) -> Step {
    let is_compound = |sum: &Expr| {
        sum.terms().len() > 1
            && is_rational(sum, var)
            && has_part(sum, var, |part| part.exponent().has_minus())
    };
    let inner = inner.substitute(&placeholder(), var);
    let factors = inner.factors().iter().map(|factor| match factor.exponent().as_integer() {
        Some(power) if is_compound(factor.base()) => together(factor.base()).powi(power),
        _ => factor.clone(),
    });
    let integral = Step::default().integral(&Expr::product(factors), var);
    times(outside, integral.taken_at(value, var), var)
}

/// A locally constant multiple of a step.
pub fn times(outside: &Expr, step: Step, var: &Expr) -> Step {
    let (constant, factor) = outside.split_constant(var);
    step.scaled(&Multiplier { coef: Coef::from(&constant), factor })
}

/// The x at which a quotient of linear polynomials has the given value.
pub fn invert_mobius(quotient: &Expr, value: &Expr, var: &Expr) -> Option<Expr> {
    let fraction = RationalFunction::of(quotient, var)?;
    let (top, bottom) = (&fraction.numerator, fraction.denominator());
    let side = |k: usize| bottom.coef(k).to_expr() * value - top.coef(k).to_expr();
    (top.degree().max(bottom.degree()) == 1).then(|| together(&(-side(0) / side(1))))
}

/// Replaces some parts by their images and x elsewhere by its own, and brings rational parts to lowest terms.
pub fn change_variable(expr: &Expr, var: &Expr, x: &Expr, image: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
    if expr.is_free_of(var) {
        return expr.clone();
    }
    image(expr).unwrap_or_else(|| match expr.node() {
        Node::Symbol(_) => x.clone(),
        node => {
            let changed = expr.map_children(|child| change_variable(child, var, x, image));
            let is_reducible = matches!(node, Node::Sum(_)) && is_rational(&changed, &placeholder());
            if is_reducible { shorter(changed.clone(), together(&changed)) } else { changed }
        }
    })
}

pub fn termwise(sum: &Expr, var: &Expr) -> Step {
    sum.terms().iter().fold(Step::default(), |step, term| step.integral(term, var))
}
