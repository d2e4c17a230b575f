//! Recognition, sums and products of sums.

use saturint_algebra::budget::{check_expansion, dividing_as_given};
use saturint_algebra::{Expr, Node};

use super::Steps;
use crate::forms::{is_high_power, termwise};
use crate::recognise::as_powers;
use crate::{Context, Step};

procedures! {
    Expression: product_of_powers, split_sum, distribute, common_factor, common_high_powers;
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
    (!others.is_empty() && common.contains(context.var))
        .then(|| vec![with_factor_outside(integrand, &common, context.var)])
}

/// Takes out the lowest power of each base that every term holds to a high one.
fn common_high_powers(context: &Context, integrand: &Expr) -> Steps {
    let [first, _, ..] = integrand.terms() else { return None };
    let lowest = |base: &Expr| {
        let power = |term: &'_ Expr| {
            let own = term.factors().iter().find(|factor| factor.base() == base)?;
            own.exponent().as_number().filter(|power| is_high_power(power)).cloned()
        };
        let powers = integrand.terms().iter().map(power).collect::<Option<Vec<_>>>()?;
        Some(base.pow(&powers.into_iter().min()?.into()))
    };
    let bases = first.factors().iter().map(Expr::base).filter(|base| base.contains(context.var));
    let common = Expr::product(bases.filter_map(lowest));
    // One power alone is integrated term by term at no cost.
    (common.factors().len() > 1).then(|| vec![with_factor_outside(integrand, &common, context.var)])
}

fn with_factor_outside(sum: &Expr, common: &Expr, var: &Expr) -> Step {
    Step::default().integral(&(sum.distribute(&common.recip()) * common), var)
}
