//! Bringing an integrand to the form that the hypergeometric formulas take.

use saturint_algebra::Coef;

use super::Steps;
use crate::integrand::powers::{Genus, digits, is_positive_integer};
use crate::{Context, Powers};

procedures! {
    Powers: expand_numerator;
}

/// Writes P in powers of a radicand, so that each term is one hypergeometric integral.
fn expand_numerator(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    let kept = powers.factors().filter(|(_, exponent)| !is_positive_integer(exponent));
    if frame.genus() != Genus::Higher
        || kept.clone().count() > 3
        || kept.clone().any(|(base, _)| !base.is_linear())
    {
        return None;
    }
    let poly = &Some(powers.numerator()).filter(|poly| poly.degree() > 0)?;
    let lowest: Vec<Coef> = powers
        .exponents()
        .iter()
        .map(|e| if is_positive_integer(e) { Coef::zero() } else { e.clone() })
        .collect();
    let expansions = (0..frame.bases.len()).filter(|&index| frame.bases[index].is_rooted()).map(|index| {
        let terms = digits(poly, &frame.bases[index].poly, poly.degree() + 1).into_iter().zip(0..).map(
            |(digit, k)| {
                let mut exponents = lowest.clone();
                exponents[index] = &exponents[index] + Coef::int(k);
                Powers::integral(frame, exponents, digit)
            },
        );
        terms.sum()
    });
    Some(expansions.collect())
}
