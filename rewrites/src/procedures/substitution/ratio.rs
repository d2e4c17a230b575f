//! The ratio of the two terms under a root as the variable.

use saturint_algebra::{Coef, Expr, Rational};

use crate::forms::{is_algebraic, is_radical, placeholder, substituted, with_pythagoras};
use crate::procedures::Steps;
use crate::{Context, Step};

/// (a uⁿ + b vⁿ)^p is a locally constant multiple of v^(n p) (b + a tⁿ)^p, for t = u/v.
pub(super) fn ratio_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_mixed = |factor: &&Expr| is_radical(factor, var) && !is_algebraic(factor, var);
    let radical = integrand.factors().iter().find(is_mixed)?;
    let [first, second] = radical.base().terms() else { return None };
    let (first, second) = (first.split_constant(var), second.split_constant(var));
    if first.1.is_one() || second.1.is_one() {
        return None;
    }
    let root_index = radical.exponent().as_number()?.denominator();
    let steps = [root_index, Rational::ONE].into_iter().flat_map(|n| {
        [[&first, &second], [&second, &first]]
            .map(|terms| by_ratio(integrand, radical, terms, &n.clone().into(), var))
    });
    Some(Vec::from_iter(steps.flatten().take(2)))
}

/// Each term is given as its constant factor and the rest.
fn by_ratio(
    integrand: &Expr,
    radical: &Expr,
    terms: [&(Expr, Expr); 2],
    n: &Expr,
    var: &Expr,
) -> Option<Step> {
    let ([(a, above), (b, below)], p, t) = (terms, radical.exponent(), placeholder());
    let power = |product: &Expr, power: &Expr| {
        Expr::product(product.factors().iter().map(|own| own.base().pow(&(own.exponent() * power))))
    };
    let (ratio, scale) = (power(&(above / below), &n.recip()), power(below, p));
    let slope = Some(ratio.derivative(var)?).filter(|slope| !Coef::from(slope).is_zero())?;
    let quotient = integrand / radical * &scale / slope;
    let (order, constant) = (-3..=2).find_map(|order| {
        let constant = with_pythagoras(&(&quotient / ratio.powi(order)), var);
        (!constant.contains(var)).then_some((order, constant))
    })?;
    let root = (b + a * t.pow(n)).pow(p);
    let outside = constant.to_factored_expr() * radical / (scale * root.substitute(&t, &ratio));
    Some(substituted(&outside, &(t.powi(order) * root), &ratio, var))
}
