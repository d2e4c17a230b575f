//! Expansions of the rational part of a product of powers.

use saturint_algebra::Coef;

use crate::integrand::powers::{
    Fractions, Genus, digits, has_one_high_power, is_positive_integer, power_rule, with_only,
};
use crate::procedures::Steps;
use crate::{Context, Powers, Step};

/// Beside radicals, separates simple poles from each other and from the polynomial part.
pub(super) fn split_poles(context: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    let pole_degree: usize = powers.poles().map(|(base, _)| base.poly.degree()).sum();
    let is_split = pole_degree == 0 || (powers.poles().count() == 1 && powers.poly().degree() < pole_degree);
    // Elliptic integrals are split only once they share an amplitude.
    let lacks_amplitude = || frame.complex_pair(context.assumptions).is_none() || frame.roots().count() > 2;
    let waits = frame.genus() == Genus::Rational || (frame.genus() == Genus::Elliptic && lacks_amplitude());
    if is_split || !powers.is_reduced() || waits {
        return None;
    }
    let Fractions { polynomial, poles } = Fractions::of(powers.poly(), powers)?;
    let terms =
        poles.into_iter().map(|(base, mut digits)| with_only(powers, Some((base, 1)), digits.remove(0)));
    Some(vec![terms.fold(with_only(powers, None, polynomial), Step::plus)])
}

/// A polynomial times a power of one linear base, written in powers of that base.
pub(super) fn powers_of_a_factor(_: &Context, powers: &Powers) -> Steps {
    let mut candidates: Vec<_> =
        powers.factors().filter(|(_, exponent)| !is_positive_integer(exponent)).collect();
    if candidates.is_empty() {
        let linear = powers.factors().filter(|(base, exponent)| base.is_linear() && !exponent.is_one());
        candidates.extend(linear.max_by_key(|(_, exponent)| exponent.as_integer()));
    }
    let [(base, exponent)] = candidates[..] else { return None };
    if !base.is_linear() || (base.is_kernel() && !base.is_rooted() && !has_one_high_power(powers)) {
        return None;
    }
    let mut others = powers.factors().filter(|(other, _)| *other != base);
    let poly = others.try_fold(powers.poly().clone(), |poly, (other, e)| {
        Some(poly * other.poly.pow(e.as_integer()?.try_into().ok()?))
    })?;
    let terms = digits(&poly, &base.poly, poly.degree() + 1).into_iter().zip(0..).map(|(digit, k)| {
        let exponent = exponent + Coef::int(k);
        let next_power =
            || &powers.frame().unit * base.expr.pow(&(&exponent + Coef::one() - &base.rooted).to_expr());
        power_rule(base, &exponent, digit.coef(0), next_power)
    });
    Some(vec![terms.sum()])
}
