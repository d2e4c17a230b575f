//! The common factor of a list of coefficients.

use super::arithmetic::{common_denominator, raise};
use super::{Coef, radical};
use crate::{Poly, Rational};

impl Coef {
    /// The greatest common divisor of the numerators over the least common multiple of the
    /// denominators. It has no minus, and is zero only if all the values are.
    pub fn content(values: &[Coef]) -> Coef {
        let number = values.iter().fold(Rational::ZERO, |common, value| common.gcd(&value.number));
        let denominator = common_denominator(values);
        let nonzero = || values.iter().filter(|value| !value.is_zero());
        if nonzero().any(|value| value.fraction.is_none()) && denominator.is_empty() {
            return number.into();
        }
        let numerators: Vec<Poly> = nonzero().map(Coef::numerator).collect();
        Coef::assemble(number, Poly::gcd_of(&numerators), denominator, Vec::new())
    }

    /// The content, and the coprime integer polynomials that are left.
    fn split_content(values: &[Coef]) -> (Coef, Vec<Coef>) {
        let content = Coef::content(values);
        let parts = values.iter().map(|value| match &content.fraction {
            _ if value.is_zero() => Coef::zero(),
            None => Coef { number: value.multiple_of(&content.number).to_rational(), ..value.clone() },
            Some(common) => {
                let rest = value.numerator().divide(&common.numerator).expect("a common divisor");
                let raised = raise(rest, value.denominator(), &common.denominator);
                Coef::from(raised).scale(&(&value.number / &content.number))
            }
        });
        let parts = parts.collect();
        (content, parts)
    }

    /// A common factor, and coprime polynomials that are the same for all multiples of the list.
    /// The first that is not zero has no minus.
    pub fn primitive(values: &[Coef]) -> (Coef, Vec<Coef>) {
        let (mut content, mut parts) = Coef::split_content(values);
        let Some(first) = values.iter().position(|value| !value.is_zero()) else { return (content, parts) };
        if parts.iter().any(Coef::has_radicals) {
            parts = Coef::split_content(&parts).1;
            remove_hidden_factors(&mut parts);
            radical::remove_units(&mut parts);
            parts = Coef::split_content(&parts).1;
            content = &values[first] / &parts[first];
        }
        if parts[first].has_minus() {
            (-content, parts.into_iter().map(|part| -part).collect())
        } else {
            (content, parts)
        }
    }
}

/// Removes factors that are common only modulo the relations, as a + I b is to itself and a² + b².
fn remove_hidden_factors(parts: &mut [Coef]) {
    if parts.iter().any(|part| !part.is_zero() && part.size() == 1) {
        return;
    }
    let Some(smallest) = parts.iter().filter(|part| part.has_radicals()).min_by_key(|part| part.size())
    else {
        return;
    };
    for (factor, count) in smallest.numerator().factor().1 {
        for _ in 0..count {
            let quotients = parts.iter().map(|part| match part.is_zero() {
                true => Some(Coef::zero()),
                false => radical::divide(&part.numerator(), &factor)
                    .map(|quotient| quotient * part.without_numerator()),
            });
            let Some(quotients) = quotients.collect::<Option<Vec<Coef>>>() else { break };
            parts.clone_from_slice(&quotients);
        }
    }
}
