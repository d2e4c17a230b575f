//! The antiderivative that lies in the space of the integrand, if there is one.
//!
//! With a basis y for which y′ = A y, the antiderivative of f·y is r·y, where r is a rational solution of
//! the adjoint system r′ + Aᵀ r = f (Abramov and van Hoeij). It is found by undetermined coefficients.

use saturint_algebra::differential::combination;
use saturint_algebra::{Coef, Expr, UPoly};

use super::span::{Coordinates, FunctionSpan};
use crate::forms::placeholder;

/// The degree of r may exceed that of f by this.
const SPARE_DEGREE: usize = 2;
const MAX_UNKNOWNS: usize = 500;

/// The least common multiple of the denominators, as far as they hold the variable.
fn common_denominator<'a>(values: impl Iterator<Item = &'a Coef>, var: &Expr) -> Coef {
    values.fold(Coef::one(), |common, value| {
        let rest = value * &common;
        let poles = rest.denominator().iter().filter(|(factor, _)| factor.generators().contains(var));
        poles.fold(common, |common, (factor, count)| common * Coef::from(factor.clone()).pow((*count).into()))
    })
}

pub fn antiderivative(span: &FunctionSpan, integrand: &Coef) -> Option<Coef> {
    let (var, target) = (span.var, span.coordinates(integrand)?);
    let basis = span.closure(&target)?;
    // r may have the poles of the integrand, and those of the system.
    let entries = basis.iter().flat_map(|(_, slope)| slope).chain(&target);
    let below = common_denominator(entries.map(|(_, entry)| entry), var);
    let numerators = target.iter().map(|(_, coef)| coef * &below).chain([below.clone()]);
    let count = numerators.map(|poly| UPoly::fraction(&poly, var).0.degree()).max()? + SPARE_DEGREE + 1;
    (count * basis.len() <= MAX_UNKNOWNS).then_some(())?;
    // The powers of t stand for the elements of the basis, which are independent.
    let (t, x) = (placeholder(), Coef::from(var));
    let mark = |index: usize| Coef::from(&t).pow(index as i64);
    let marked = |terms: &Coordinates| {
        let term =
            |(product, coef): &(Coef, Coef)| Some(coef * mark(basis.iter().position(|y| y.0 == *product)?));
        terms.iter().map(term).collect::<Option<Vec<_>>>().map(Coef::sum)
    };
    let rate = below.derivative(var) / &below;
    let (mut unknowns, mut slopes) = (Vec::new(), Vec::new());
    for (index, (product, slope)) in basis.iter().enumerate() {
        let slope = marked(slope)? - &rate * mark(index);
        for power in 0..count as i64 {
            unknowns.push(x.pow(power) * product);
            slopes.push(x.pow(power) * &slope + Coef::int(power) * x.pow(power - 1) * mark(index));
        }
    }
    let weights = combination(&(marked(&target)? * &below), &slopes, &[var.clone(), t.clone()])?;
    Some(Coef::sum(weights.iter().zip(unknowns).map(|(weight, unknown)| weight * unknown)) / below)
}
