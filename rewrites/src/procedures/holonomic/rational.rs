//! The antiderivative that lies in the space of the integrand, if there is one.
//!
//! With a basis y for which y′ = A y, the antiderivative of f·y is r·y, where r is a rational solution of
//! the adjoint system r′ + Aᵀ r = f (Abramov and van Hoeij). It is found by undetermined coefficients.

use saturint_algebra::{Coef, Expr, Poly, UPoly};

use super::space::{Combination, Space};
use crate::forms::{SparseVector, solve_linear};

/// The degree of r may exceed that of f by this, and by what the system's own polynomials add.
const SPARE_DEGREE: usize = 2;
const MAX_UNKNOWNS: usize = 1200;

/// The least common multiple of the denominators, as far as they hold the variable.
fn common_denominator<'a>(values: impl Iterator<Item = &'a Coef>, var: &Expr) -> Coef {
    values.fold(Coef::one(), |common, value| {
        let rest = value * &common;
        let poles = rest.denominator().iter().filter(|(factor, _)| factor.generators().contains(var));
        poles.fold(common, |common, (factor, count): &(Poly, u32)| common * Coef::from(factor.clone()).pow((*count).into()))
    })
}

pub fn antiderivative(space: &Space, integrand: &Coef) -> Option<Coef> {
    let (var, target) = (space.var, space.combination(integrand)?);
    let basis = space.closure(&target)?;
    let entries = || basis.iter().flat_map(|(_, slope)| slope).map(|(_, entry)| entry);
    let singular = common_denominator(entries(), var);
    // r may have the poles of the integrand, and those of the system.
    let below = common_denominator(target.iter().map(|(_, coef)| coef).chain(entries()), var);
    let rate = below.derivative(var) / &below;
    // Both sides are multiplied by `below`, and by what then clears them of denominators.
    let clear = common_denominator([&singular.recip(), &rate].into_iter(), var);
    let polynomial = |value: Coef| UPoly::fraction(&(value * &clear), var).0;
    let rows = |terms: &Combination, factor: &Coef| {
        let row = |(product, coef): &(Coef, Coef)| {
            Some((basis.iter().position(|(known, _)| known == product)?, polynomial(coef * factor)))
        };
        terms.iter().map(row).collect::<Option<Vec<_>>>()
    };
    let target = rows(&target, &below)?;
    let (lead, rate) = (polynomial(Coef::one()), polynomial(rate));
    let degree = target.iter().map(|(_, poly)| poly.degree()).max()?.max(UPoly::fraction(&below, var).0.degree());
    let count = degree + SPARE_DEGREE + 1;
    (count * basis.len() <= MAX_UNKNOWNS).then_some(())?;
    let slopes = basis.iter().map(|(_, slope)| rows(slope, &Coef::one())).collect::<Option<Vec<_>>>()?;
    // Low powers come first, so that a constant of integration stays out of the solution where it can.
    let unknowns = Vec::from_iter((0..count).flat_map(|power| (0..basis.len()).map(move |index| (power, index))));
    let columns = unknowns.iter().map(|&(power, index)| {
        let mut column = SparseVector::new();
        if power > 0 {
            add(&mut column, index, &lead.scale(&Coef::int(power as i64)), power - 1);
        }
        add(&mut column, index, &rate.scale(&Coef::int(-1)), power);
        slopes[index].iter().for_each(|(row, poly)| add(&mut column, *row, poly, power));
        column
    });
    let mut wanted = SparseVector::new();
    target.iter().for_each(|(row, poly)| add(&mut wanted, *row, poly, 0));
    let terms = solve_linear(columns.collect(), wanted)?.into_iter().map(|(unknown, coef)| {
        let (power, index) = unknowns[unknown];
        coef * Coef::from(var).pow(power as i64) * &basis[index].0
    });
    Some(Coef::sum(terms) / below)
}

/// Adds x^shift times a polynomial to the row of one product.
fn add(vector: &mut SparseVector, row: usize, poly: &UPoly, shift: usize) {
    for (power, coef) in poly.coefs().iter().enumerate().filter(|(_, coef)| !coef.is_zero()) {
        let key = vec![(power + shift) as u32, row as u32];
        let sum = vector.remove(&key).unwrap_or_else(Coef::zero) + coef;
        vector.extend((!sum.is_zero()).then_some((key, sum)));
    }
}
