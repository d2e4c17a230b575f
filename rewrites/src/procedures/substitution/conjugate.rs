//! Sums that hold unlike radicals.

use saturint_algebra::{Coef, Expr, Rational, UPoly};

use crate::forms::{
    affine, as_polynomial, change_variable, has_part, is_algebraic, is_radical, is_rational, parts_where,
    placeholder, slope, substituted, together,
};
use crate::procedures::Steps;
use crate::recognise::around_inner_root;
use crate::{Context, Step};

/// Multiplies by conjugates until no square root of the variable is left in the denominator.
fn rationalised(mut value: Coef, var: &Expr) -> Option<Coef> {
    const MAX_CONJUGATES: usize = 6;
    for _ in 0..MAX_CONJUGATES {
        let roots = value.denominator().iter().flat_map(|(factor, order)| {
            factor.generators().iter().filter(|g| is_radical(g, var)).map(move |root| (root, factor, *order))
        });
        let Some((root, factor, order)) = roots.max_by_key(|(root, ..)| root.leaf_count()) else {
            return Some(value);
        };
        if root.exponent().as_number() != Some(&Rational::HALF) {
            return None;
        }
        let (factor, order) = (Coef::from(factor.clone()), i64::from(order));
        let conjugate = factor.substitute(root, &-Coef::from(root));
        let norm = Some(&factor * &conjugate).filter(|norm| !norm.is_zero())?;
        value = value * factor.pow(order) * conjugate.pow(order) / norm.pow(order);
    }
    None
}

/// The terms of a value, collected by its generators other than the variable and constants.
fn collected(value: &Coef, var: &Expr) -> Vec<Expr> {
    let is_free_below = |g: &&Expr| {
        value.denominator().iter().all(|(factor, _)| !factor.generators().contains(g) || factor.size() == 1)
    };
    let generators = value.generators();
    let mut terms = vec![(value.clone(), Expr::one())];
    for generator in generators.iter().filter(|g| *g != var && g.contains(var)).filter(is_free_below) {
        let split = |(value, monomial): (Coef, Expr)| {
            let (poly, below) = UPoly::fraction(&value, generator);
            let lowest = -i64::from(below.first().map_or(0, |(_, order)| *order));
            let powers = poly.coefs().iter().zip(lowest..).filter(|(coef, _)| !coef.is_zero());
            powers.map(|(coef, k)| (coef.clone(), &monomial * generator.powi(k))).collect::<Vec<_>>()
        };
        terms = terms.into_iter().flat_map(split).collect();
    }
    terms.into_iter().map(|(coef, monomial)| coef.to_factored_expr() * monomial).collect()
}

pub(super) fn separate_radicals(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_mixed = |factor: &Expr| {
        factor.exponent().as_integer().is_some()
            && factor.base().terms().len() > 1
            && is_algebraic(factor, var)
            && has_part(factor, var, |part| is_radical(part, var))
    };
    let (mixed, rest) = integrand.partition_factors(is_mixed);
    if mixed.is_one() {
        return None;
    }
    let terms = collected(&rationalised(Coef::from(&mixed), var)?, var);
    Some(vec![terms.iter().fold(Step::default(), |step, term| step.integral(&(term * &rest), var))])
}

/// Euler's substitution t = e x + f sqrt(a + b x + c x²), where e² = c f² and that sum is in the integrand.
pub(super) fn euler(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let steps = parts_where(integrand, var, |part| part.terms().len() > 1).into_iter().filter_map(|sum| {
        let (line, rest): (Vec<_>, Vec<_>) =
            sum.terms().iter().cloned().partition(|term| is_rational(term, var));
        let (line, (_, f, root)) = (Expr::sum(line), affine(&Expr::sum(rest), var));
        if root.exponent().as_number() != Some(&Rational::HALF) {
            return None;
        }
        let radicand = root.base();
        let equation = (&t - &line).powi(2) - f.powi(2) * radicand;
        let equation =
            as_polynomial(&equation, var).filter(|poly| poly.degree() == 1 && line.contains(var))?;
        let x = (-equation.coef(0) / equation.coef(1)).to_factored_expr();
        let root = together(&((&t - line.substitute(var, &x)) / f));
        let image = change_variable(integrand, var, &x, &|part| match part {
            _ if part == sum => Some(t.clone()),
            _ if part.base() == radicand => Some(root.powi((part.exponent() * Expr::int(2)).as_integer()?)),
            _ => None,
        });
        Some(substituted(&Expr::one(), &(image * slope(&x, &t)?), sum, var))
    });
    Some(steps.collect())
}

pub(super) fn inner_root(context: &Context, integrand: &Expr) -> Steps {
    // The kernel that the integrand writes itself is as good as any.
    let steps = around_inner_root(integrand, context.var, context.assumptions)?;
    let euler_applies = euler(context, integrand).is_some_and(|own| !own.is_empty());
    if euler_applies { None } else { Some(steps) }
}
