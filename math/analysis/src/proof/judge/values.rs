//! Gives values to parameters, as a chosen equation does.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr};

/// All values are put in at once, so that one zero cannot hide a division by another.
pub(crate) fn with_values(expr: &Expr, values: &[(Expr, Expr)]) -> Option<Expr> {
    match values {
        [] => Some(expr.clone()),
        [(name, value)] => attempt(u64::MAX, || expr.substitute(name, value)),
        _ => attempt(u64::MAX, || {
            expr.replace(&mut |part| values.iter().find(|pair| pair.0 == *part).map(|pair| pair.1.clone()))
        }),
    }
}

/// The assumptions with values for some symbols, unless those contradict them.
pub fn assumptions_with_values(given: &Assumptions, values: &[(Expr, Expr)]) -> Option<Assumptions> {
    let mut conditions = given.conditions().iter();
    conditions.try_fold(given.without_conditions(), |all, own| all.and(&with_values(own, values)?))
}
