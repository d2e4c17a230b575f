//! Recognition, sums and products of sums.

use saturint_algebra::budget::{check_expansion, dividing_as_given};
use saturint_algebra::{Expr, Node};

use super::Steps;
use crate::forms::termwise;
use crate::recognise::as_powers;
use crate::{Context, Effort, Step};

procedures! {
    Expression: product_of_powers, split_sum, distribute, common_factor;
    Forms: smallest_form, other_forms;
}

fn smallest_form() -> Effort {
    Effort::Smallest
}

fn other_forms() -> Effort {
    Effort::Any
}

fn product_of_powers(context: &Context, integrand: &Expr) -> Steps {
    // A long sum of fractions is split instead, since its common denominator has quadratic cost.
    const MAX_FRACTIONS: usize = 24;
    let is_pole = |factor: &Expr| {
        factor.exponent().has_minus() && factor.base().terms().len() > 1 && factor.contains(context.var)
    };
    let fractions = integrand.terms().iter().filter(|term| term.factors().iter().any(is_pole));
    (fractions.count() <= MAX_FRACTIONS).then(|| dividing_as_given(|| as_powers(integrand, context.var)))
}

fn split_sum(context: &Context, integrand: &Expr) -> Steps {
    matches!(integrand.node(), Node::Sum(_)).then(|| vec![termwise(integrand, context.var)])
}

/// Multiplies out the largest sum that has a positive integer power.
fn distribute(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let sums = integrand.factors().iter().filter(|factor| {
        factor.base().terms().len() > 1 && factor.exponent().as_integer().is_some_and(|power| power > 0)
    });
    let factor = sums
        .filter(|sum| *sum != integrand || sum.base() != *sum)
        .max_by_key(|sum| sum.base().leaf_count())?;
    let (power, terms) = (factor.exponent().as_integer()?, factor.base().terms().len());
    check_expansion(power.unsigned_abs(), || (terms, terms));
    let expanded = (1..power).fold(factor.base().clone(), |product, _| {
        Expr::sum(factor.base().terms().iter().map(|term| product.distribute(term)))
    });
    Some(vec![termwise(&expanded.distribute(&(integrand / factor)), var)])
}

fn common_factor(context: &Context, integrand: &Expr) -> Steps {
    let [first, others @ ..] = integrand.terms() else { return None };
    let is_shared = |factor: &&Expr| others.iter().all(|term| term.factors().contains(factor));
    let common = Expr::product(first.factors().iter().filter(is_shared).cloned());
    (!others.is_empty() && common.contains(context.var)).then(|| {
        vec![Step::default().integral(&(integrand.distribute(&common.recip()) * common), context.var)]
    })
}
