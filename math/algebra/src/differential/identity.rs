//! An exact check of an antiderivative, for functions that no float can hold, such as exp(exp(exp(9))).

use super::angles::Addition;
use super::linear::{all_generators, poles};
use super::tower::{Tower, are_independent};
use crate::{Constant, Expr, Poly};

/// Whether the derivative of the answer is the integrand, as an identity in a tower that holds both.
/// Being false proves nothing.
pub fn is_antiderivative(answer: &Expr, integrand: &Expr, var: &Expr) -> bool {
    let Some((tower, [f, y])) = Tower::holding([integrand, answer], var, Addition::Applied) else {
        return false;
    };
    // The answer must not divide by a zero in disguise, unless the integrand does so too.
    let is_nonzero = |factor: &Poly| {
        let is_exponential = |generator: &Expr| generator.base().is_constant(Constant::E);
        f.denominator().iter().any(|own| own.0 == *factor)
            || factor.is_monomial() && factor.generators().iter().all(is_exponential)
            || !tower.is_in_doubt && are_independent(factor.generators())
    };
    let values = || tower.extensions.iter().map(|extension| &extension.rate).chain([&y]);
    (tower.derivative(&y) - &f).is_zero()
        && poles(values(), &all_generators(values())).iter().all(|(factor, _)| is_nonzero(factor))
}
