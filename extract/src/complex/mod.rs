//! Definite integrals with parameters that are said to be complex.
//!
//! The engine takes every parameter to be real. Where the integral and its value are both analytic in one,
//! the identity theorem carries their equality from the real line into the plane. Any other gets a
//! condition that makes it real.

mod analytic;
mod singular;
mod stand_ins;

use analytic::Dependence;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_rewrites::definite::Definite;
pub use stand_ins::StandIns;

use crate::definite::Statement;

/// What one question about a parameter may spend. Without an answer, the parameter has to be real.
const WORK: u64 = 2_000_000;

/// Makes a statement that holds for real values of these names hold for all.
pub fn extend(statement: &mut Statement, integral: &Definite, complex: &[Expr], given: &Assumptions) {
    let mut conditions = std::mem::take(&mut statement.conditions);
    let known =
        conditions.iter().fold(given.clone(), |known, condition| known.and(condition).unwrap_or(known));
    let mut must_be_real = Vec::new();
    for name in complex {
        let is_confined = conditions
            .iter()
            .any(|own| own.contains(name) && !matches!(own.as_call(), Some((Func::Unequal, _))));
        let is_analytic = || Dependence::new(integral, name, complex, &known).is_analytic();
        if is_confined || attempt(WORK, is_analytic) != Some(true) || !continue_value(statement, name, &known)
        {
            must_be_real.push(name.clone());
        }
    }
    // In `a > 0, b > a`, the first makes a real, and only then the second does so for b.
    while !must_be_real.is_empty() {
        let is_real = |name: &Expr| conditions.iter().any(|own| makes_real(own, name, &must_be_real));
        match must_be_real.iter().position(is_real) {
            Some(index) => _ = must_be_real.remove(index),
            None => conditions.push(must_be_real.remove(0).element_of(Func::Reals)),
        }
    }
    statement.conditions = conditions;
}

/// Gives the value a form that is analytic in this name. Returns whether there is one.
fn continue_value(statement: &mut Statement, name: &Expr, known: &Assumptions) -> bool {
    let Some(value) = &mut statement.value else { return true };
    let Some(continued) = attempt(WORK, || singular::continued(value, name, known)).flatten() else {
        return false;
    };
    let has_lost_zero = continued != *value && (value.calls(Func::Piecewise) || value.calls(Func::Sign));
    if has_lost_zero && !statement.nonzero.contains(name) {
        statement.nonzero.push(name.clone());
    }
    *value = continued;
    true
}

/// Whether a condition holds only for real values of `name`, when all that are not `open` are real.
fn makes_real(condition: &Expr, name: &Expr, open: &[Expr]) -> bool {
    let is_real_line = |side: Expr| {
        let is_alone = open.iter().all(|other| other == name || side.is_free_of(other));
        let has_slope = side.derivative(name).is_some_and(|slope| slope.is_free_of(name) && !slope.is_zero());
        is_alone && has_slope && !side.has_steps() && Assumptions::NONE.with_real_symbols().is_real(&side)
    };
    match condition.as_call() {
        Some((Func::And, parts)) => parts.iter().any(|part| makes_real(part, name, open)),
        Some((Func::Or, parts)) => parts.iter().all(|part| makes_real(part, name, open)),
        Some((Func::Element, [member, _])) => is_real_line(member.clone()),
        Some((func, [left, right])) if func.is_relation() && func != Func::Unequal => {
            is_real_line(left - right)
        }
        _ => false,
    }
}
