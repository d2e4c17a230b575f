//! The Risch algorithm as a step, and the choice of when it is due.

use saturint_algebra::budget::attempt;
use saturint_algebra::differential::Liouville;
use saturint_algebra::{Expr, Node};

use super::Steps;
use crate::forms::{has_part, is_algebraic, is_irrational, is_radical, is_trigonometric, outermost_parts};
use crate::recognise::is_linear;
use crate::{Context, Step};

procedures! {
    Expression: whole_tower, reduce_in_tower;
}

/// The work that is allowed for each leaf of the integrand. Towers with many parameters can swell.
const WORK_PER_LEAF: u64 = 20_000;

fn integrate(integrand: &Expr, var: &Expr, is_useful: fn(&Liouville) -> bool) -> Steps {
    attempt(WORK_PER_LEAF * u64::from(integrand.leaf_count()), || {
        let found = Some(Liouville::of(integrand, var)?.with_special_functions()).filter(is_useful)?;
        let step = Step::from_expr(&found.to_expr(), var);
        Some(vec![step])
    })?
}

fn whole_tower(context: &Context, integrand: &Expr) -> Steps {
    is_entangled(integrand, context.var).then(|| integrate(integrand, context.var, Liouville::is_complete))?
}

fn reduce_in_tower(context: &Context, integrand: &Expr) -> Steps {
    let is_useful = |found: &Liouville| found.is_complete() || found.has_progress();
    (!is_algebraic(integrand, context.var)).then(|| integrate(integrand, context.var, is_useful))?
}

/// The outermost parts that are not rational in the variable.
fn functions<'a>(expr: &'a Expr, var: &Expr) -> Vec<&'a Expr> {
    let mut found = outermost_parts(expr, &|part| is_irrational(part) && part.contains(var));
    found.sort();
    found.dedup();
    found
}

/// Whether the variable occurs outside of every function.
fn has_bare_variable(expr: &Expr, var: &Expr) -> bool {
    expr == var || !is_irrational(expr) && expr.children().any(|child| has_bare_variable(child, var))
}

fn has_linear_argument(function: &Expr, var: &Expr) -> bool {
    function.children().all(|argument| argument.is_free_of(var) || is_linear(argument, var))
}

/// Whether the integrand is more than the products and the plain sums that the other families are made for.
fn is_entangled(integrand: &Expr, var: &Expr) -> bool {
    let is_sum = |part: &Expr| matches!(part.node(), Node::Sum(_)) && part.contains(var);
    if !integrand.factors().iter().any(|factor| is_sum(factor.base())) || is_algebraic(integrand, var) {
        return false;
    }
    let (all, is_bare) = (functions(integrand, var), has_bare_variable(integrand, var));
    let are_simple = all.iter().all(|function| has_linear_argument(function, var));
    let is_trigonometric_root = |part: &Expr| is_radical(part, var) && has_part(part, var, is_trigonometric);
    if are_simple && !is_bare && all.iter().all(|function| is_trigonometric(function))
        || has_part(integrand, var, is_trigonometric_root)
    {
        return false;
    }
    if is_sum(integrand) {
        let is_plain = |term: &Expr| {
            functions(term, var).len() <= 1 && !term.factors().iter().any(|factor| is_sum(factor.base()))
        };
        return !(are_simple && integrand.terms().iter().all(is_plain));
    }
    integrand.factors().iter().filter(|factor| is_sum(factor.base())).any(|factor| {
        let inner = functions(factor.base(), var);
        let is_mixed = inner.len() + usize::from(has_bare_variable(factor.base(), var)) > 1;
        let is_cofactor = inner.is_empty() && factor.exponent().is_one() && (all.len() > 1 || !are_simple);
        is_mixed || is_cofactor
    })
}
