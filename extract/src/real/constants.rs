//! The constants on whose values an answer rests: divisors, radicands, and those inside steps.

use saturint_algebra::{Assumptions, Coef, Expr, Func, Sorting};
use saturint_analysis::asymptotics::constants::{has_parameters, is_real};
use saturint_analysis::{Judge, divisors};

/// What an answer divides by and the integrand does not, the shortest first.
pub(super) fn new_divisors(answer: &Expr, integrand: &Expr, var: &Expr) -> Vec<Expr> {
    let (mut needed, given) = (divisors(answer, var), divisors(integrand, var));
    needed.retain(|divisor| !given.contains(divisor));
    needed.order_by_key(Expr::leaf_count);
    needed
}

/// Proves or chooses that those are not zero.
pub fn is_defined(answer: &Expr, integrand: &Expr, var: &Expr, judge: &Judge) -> bool {
    new_divisors(answer, integrand, var).iter().all(|divisor| judge.is_nonzero(divisor))
}

/// What stands under the roots of constants in an answer, but for the roots that the integrand has too.
pub fn constant_radicands(answer: &Expr, integrand: &Expr, var: &Expr) -> Vec<Expr> {
    let mut radicands = Vec::new();
    answer.visit(&mut |part| {
        let is_root = part.exponent().as_number().is_some_and(|exponent| !exponent.is_integer());
        let is_given =
            || integrand.any(&mut |own| own.base() == part.base() && own.exponent().as_integer().is_none());
        if is_root && part.is_free_of(var) && has_parameters(part) && !is_given() {
            radicands.push(Coef::from(part.base()).to_factored_expr());
        }
    });
    radicands.order_by_key(|radicand| (radicand.leaf_count(), radicand.clone()));
    radicands.dedup();
    radicands
}

/// The constants with parameters in the arguments of step functions of the variable.
fn constants_in_steps(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut constants = Vec::new();
    expr.visit(&mut |part| {
        let is_step = part
            .as_call()
            .is_some_and(|call| call.0 != Func::Piecewise && (call.0.has_steps() || call.0.is_relation()));
        if is_step && part.contains(var) {
            part.replace(&mut |inner| {
                let is_constant = inner.is_free_of(var);
                if is_constant && has_parameters(inner) && !inner.holds_i() {
                    constants.push(inner.clone());
                }
                is_constant.then(|| inner.clone())
            });
        }
    });
    constants
}

/// Whether a constant in a step may be complex.
pub fn has_open_step(integrand: &Expr, var: &Expr, assumptions: &Assumptions) -> bool {
    let constants = constants_in_steps(integrand, var);
    constants.iter().any(|constant| !assumptions.is_real(constant))
}

/// Proves or chooses that none is.
pub fn steps_are_real(expr: &Expr, var: &Expr, judge: &Judge) -> bool {
    constants_in_steps(expr, var).iter().all(|constant| is_real(constant, judge))
}
