//! The Risch algorithm as a step, and the choice of when it is due.

use saturint_algebra::budget::attempt;
use saturint_algebra::differential::Liouville;
use saturint_algebra::{Expr, Func, Node, Sorting};

use super::Steps;
use crate::forms::{
    func_of, has_part, has_trigonometric_root, is_algebraic, is_higher_call, is_irrational, is_linear,
    is_periodic, outermost_parts,
};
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
    found.order();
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

fn is_varying_sum(expr: &Expr, var: &Expr) -> bool {
    matches!(expr.node(), Node::Sum(_)) && expr.contains(var)
}

/// Whether a factor is a sum or a power of one.
fn has_sum_as_factor(product: &Expr, var: &Expr) -> bool {
    product.factors().iter().any(|factor| is_varying_sum(factor.base(), var))
}

/// Whether this is a sum of unlike things, as x + log x and sin x + exp x are.
fn is_mixed_sum(expr: &Expr, var: &Expr) -> bool {
    is_varying_sum(expr, var) && functions(expr, var).len() + usize::from(has_bare_variable(expr, var)) > 1
}

/// Whether the integrand is more than the products and the plain sums that the other families are made for.
///
/// The terms of such an integrand often have no integrals of their own, as in the derivative of a product.
/// So the Risch algorithm should see it whole, before other rules take it apart.
fn is_entangled(integrand: &Expr, var: &Expr) -> bool {
    if !has_sum_as_factor(integrand, var) || is_algebraic(integrand, var) {
        return false;
    }
    let all = functions(integrand, var);
    let are_simple = all.iter().all(|function| has_linear_argument(function, var));
    let are_all = |test: fn(Func) -> bool| all.iter().all(|function| func_of(function).is_some_and(test));
    let is_one_family = are_all(Func::is_circular) || are_all(Func::is_hyperbolic);
    // A rational function of sines and cosines has rules of its own.
    if are_simple && is_one_family && !has_bare_variable(integrand, var) {
        return false;
    }
    let (is_sum, terms) = (is_varying_sum(integrand, var), integrand.terms());

    // Formulas keep parameters in the groups that they came in, so they go first wherever they can.
    let has_parameters = integrand.symbols().len() > 1;
    if has_parameters {
        let has_waves = |term: &Expr| functions(term, var).iter().filter(|f| is_periodic(f, var)).count() > 1;
        let is_product_rule = is_sum && !are_simple && terms.iter().any(has_waves);
        let mut factors = terms.iter().flat_map(Expr::factors);
        return is_product_rule || factors.any(|factor| is_mixed_sum(factor.base(), var));
    }

    // A sum is safely split if each term has one simple function at most, and no sum of its own.
    if is_sum {
        let is_compound = |term: &Expr| has_sum_as_factor(term, var) || functions(term, var).len() > 1;
        return !are_simple || terms.iter().any(is_compound);
    }

    // A product would be multiplied out, which is safe only around one simple function and without poles.
    let factors = integrand.factors();
    if factors.iter().any(|factor| is_mixed_sum(factor.base(), var)) {
        return true;
    }
    let is_pole = |part: &Expr| part.exponent().as_integer().is_some_and(|power| power < 0);
    let would_be_expanded = factors.iter().any(|factor| is_varying_sum(factor, var));
    would_be_expanded && (all.len() > 1 || !are_simple || has_part(integrand, var, is_pole))
}
