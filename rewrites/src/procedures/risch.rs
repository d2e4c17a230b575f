//! The Risch algorithm as a step, and the choice of when it is due.

use saturint_algebra::budget::attempt;
use saturint_algebra::differential::Liouville;
use saturint_algebra::{Expr, Func, Node};

use super::Steps;
use crate::forms::{
    func_of, has_part, has_trigonometric_root, is_algebraic, is_higher_call, is_irrational, is_periodic,
    outermost_parts,
};
use crate::recognise::is_linear;
use crate::{Context, Step};

procedures! {
    Expression: entangled_tower, circular_tower, any_tower;
}

/// The work that is allowed for each leaf of the integrand. Towers with many parameters can swell.
const WORK_PER_LEAF: u64 = 2_000;

fn integrate(integrand: &Expr, var: &Expr, is_useful: fn(&Liouville) -> bool) -> Steps {
    if is_algebraic(integrand, var) || has_trigonometric_root(integrand, var) {
        return None;
    }
    attempt(WORK_PER_LEAF * u64::from(integrand.leaf_count()), || {
        let found = Some(Liouville::of(integrand, var)?.with_special_functions()).filter(is_useful)?;
        Some(vec![Step::from_expr(&found.to_expr(), var)])
    })?
}

fn entangled_tower(context: &Context, integrand: &Expr) -> Steps {
    is_entangled(integrand, context.var).then(|| integrate(integrand, context.var, Liouville::is_complete))?
}

fn circular_tower(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_circular = |part: &Expr| func_of(part).is_some_and(Func::is_circular);
    let is_due = has_part(integrand, var, is_circular)
        && !has_part(integrand, var, is_higher_call)
        && !is_entangled(integrand, var);
    is_due.then(|| integrate(integrand, var, Liouville::is_complete))?
}

fn any_tower(context: &Context, integrand: &Expr) -> Steps {
    // A product is better left whole for parts than broken into partial fractions.
    let is_useful = match is_entangled(integrand, context.var) {
        true => Liouville::has_progress,
        false => Liouville::is_complete,
    };
    integrate(integrand, context.var, is_useful)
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
    let has_sum = |product: &Expr| product.factors().iter().any(|factor| is_sum(factor.base()));
    if !has_sum(integrand) || is_algebraic(integrand, var) {
        return false;
    }
    let all = functions(integrand, var);
    let are_simple = all.iter().all(|function| has_linear_argument(function, var));
    let are_all = |test: fn(Func) -> bool| all.iter().all(|function| func_of(function).is_some_and(test));
    let is_one_family = are_all(Func::is_circular) || are_all(Func::is_hyperbolic);
    if are_simple && is_one_family && !has_bare_variable(integrand, var) {
        return false;
    }
    let is_mixed = |sum: &Expr| functions(sum, var).len() + usize::from(has_bare_variable(sum, var)) > 1;
    if integrand.symbols().len() > 1 {
        // Formulas keep parameters in the groups that they came in, so they go first wherever they can.
        let is_entangling = |factor: &Expr| is_sum(factor.base()) && is_mixed(factor.base());
        let has_waves = |term: &Expr| functions(term, var).iter().filter(|f| is_periodic(f, var)).count() > 1;
        let is_product_rule = is_sum(integrand) && !are_simple && integrand.terms().iter().any(has_waves);
        return is_product_rule || integrand.terms().iter().flat_map(Expr::factors).any(is_entangling);
    }
    if is_sum(integrand) {
        return !are_simple
            || integrand.terms().iter().any(|term| has_sum(term) || functions(term, var).len() > 1);
    }
    let has_pole = || has_part(integrand, var, |part| part.exponent().as_integer().is_some_and(|k| k < 0));
    let mut sums = integrand.factors().iter().filter(|factor| is_sum(factor.base()));
    sums.any(|sum| {
        is_mixed(sum.base()) || sum.exponent().is_one() && (all.len() > 1 || !are_simple || has_pole())
    })
}
