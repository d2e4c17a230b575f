//! Linear relations between rational functions.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::budget::spend;
use crate::{Coef, Expr, Poly, Rational, Sorting};

type Degrees = SmallVec<[u32; 6]>;

/// The factors of the least common denominator that hold one of the variables.
pub(super) fn poles<'a>(values: impl IntoIterator<Item = &'a Coef>, variables: &[Expr]) -> Vec<(Poly, u32)> {
    let mut common: Vec<(Poly, u32)> = Vec::new();
    for (factor, order) in values.into_iter().flat_map(Coef::denominator) {
        match common.iter_mut().find(|known| known.0 == *factor) {
            Some(known) => known.1 = known.1.max(*order),
            None if holds_any(factor, variables) => common.push((factor.clone(), *order)),
            None => {}
        }
    }
    common
}

pub(super) fn holds_any(poly: &Poly, variables: &[Expr]) -> bool {
    poly.generators().iter().any(|generator| variables.contains(generator))
}

/// The order of the pole at an irreducible polynomial, or 0.
pub(super) fn pole_order(value: &Coef, factor: &Poly) -> u32 {
    value.denominator().iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
}

/// A value times a multiple of some factors of its denominator, found without a division.
pub(super) fn cleared(value: &Coef, multiple: &[(Poly, u32)]) -> Coef {
    if value.is_zero() || multiple.is_empty() {
        return value.clone();
    }
    let missing = multiple.iter().map(|(factor, order)| factor.pow(order - pole_order(value, factor)));
    let kept = value.denominator().iter().filter(|own| multiple.iter().all(|other| other.0 != own.0));
    Coef::from(missing.fold(value.numerator(), |product, factor| product * factor))
        * Coef::over(value.number().clone(), kept.cloned().collect())
}

/// The coefficients of a polynomial in the variables.
fn coefficients(value: &Coef, variables: &[Expr]) -> Vec<(Degrees, Coef)> {
    let (numerator, scale) =
        (value.numerator(), Coef::over(value.number().clone(), value.denominator().to_vec()));
    spend(numerator.size() as u64);
    if numerator.generators().iter().all(|generator| variables.contains(generator)) {
        let terms = numerator.terms().map(|(number, powers)| {
            let exponent =
                |variable| powers.iter().find(|power| power.0 == variable).map_or(0, |power| power.1);
            (variables.iter().map(exponent).collect(), scale.scale(&number.to_rational()))
        });
        return terms.collect();
    }
    let mut terms = vec![(Degrees::new(), numerator)];
    for variable in variables {
        let split = |(exponents, poly): (Degrees, Poly)| {
            let parts = poly.coefficients(variable).into_iter().zip(0..).filter(|(part, _)| !part.is_zero());
            parts.map(move |(part, power)| (exponents.iter().copied().chain([power]).collect(), part))
        };
        terms = terms.into_iter().flat_map(split).collect();
    }
    terms.into_iter().map(|(exponents, poly)| (exponents, Coef::from(poly) * &scale)).collect()
}

pub(super) fn unit_vector(length: usize, at: usize) -> Vec<Coef> {
    (0..length).map(|index| Coef::int((index == at).into())).collect()
}

/// A basis of the weights, free of the variables, for which the weighted sum of the values is zero.
pub(super) fn relations(values: &[Coef], variables: &[Expr]) -> Vec<Vec<Coef>> {
    let mut basis: Vec<Vec<Coef>> = (0..values.len()).map(|at| unit_vector(values.len(), at)).collect();
    let nonzero = || values.iter().enumerate().filter(|(_, value)| !value.is_zero());
    if nonzero().count() <= 1 {
        nonzero().for_each(|(index, _)| _ = basis.remove(index));
        return basis;
    }
    let denominator = poles(values, variables);
    let mut equations: BTreeMap<Degrees, Vec<(usize, Coef)>> = BTreeMap::new();
    for (index, value) in nonzero() {
        for (exponents, coef) in coefficients(&cleared(value, &denominator), variables) {
            equations.entry(exponents).or_default().push((index, coef));
        }
    }
    // Short equations go first, since they remove unknowns without filling in.
    let mut equations = Vec::from_iter(equations.into_values());
    equations.order_by_key(|terms| terms.iter().map(|term| term.1.size()).sum::<usize>());
    for terms in equations {
        spend((terms.len() * basis.len()) as u64);
        let error =
            |weights: &Vec<Coef>| Coef::sum(terms.iter().map(|(index, coef)| coef * &weights[*index]));
        let mut errors: Vec<Coef> = basis.iter().map(error).collect();
        let Some(at) =
            (0..errors.len()).filter(|&at| !errors[at].is_zero()).min_by_key(|&at| errors[at].size())
        else {
            continue;
        };
        let (pivot, pivot_error) = (basis.remove(at), errors.remove(at));
        for (weights, error) in basis.iter_mut().zip(errors).filter(|(_, error)| !error.is_zero()) {
            let multiple = error / &pivot_error;
            weights.iter_mut().zip(&pivot).for_each(|(weight, other)| *weight = &*weight - &multiple * other);
        }
    }
    basis
}

/// Weights, free of the variables, for which the weighted sum of the values is the target.
pub fn combination(target: &Coef, values: &[Coef], variables: &[Expr]) -> Option<Vec<Coef>> {
    let all = Vec::from_iter(values.iter().chain([target]).cloned());
    let mut weights =
        relations(&all, variables).into_iter().find(|weights| !weights[values.len()].is_zero())?;
    let scale = -weights.pop()?.recip();
    Some(weights.iter().map(|weight| weight * &scale).collect())
}

/// Every generator of the values. Relations in these have rational weights.
pub(super) fn all_generators<'a>(values: impl IntoIterator<Item = &'a Coef>) -> Vec<Expr> {
    let mut generators = Vec::from_iter(values.into_iter().flat_map(Coef::generators));
    generators.order();
    generators.dedup();
    generators
}

/// The same with rational weights.
pub(super) fn rational_combination(target: &Coef, values: &[Coef]) -> Option<Vec<Rational>> {
    let weights = combination(target, values, &all_generators(values.iter().chain([target])))?;
    weights.iter().map(|weight| weight.as_rational().cloned()).collect()
}
