//! The partial fractions of the rational part of a product of powers, and their integrals.

use saturint_algebra::{Coef, Expr, Func, UPoly};

use crate::integrand::powers::Base;
use crate::{Powers, Step};

/// A quotient as a polynomial plus, for each pole f of order k, the sum of digits[i]/f^(k - i).
pub(crate) struct Fractions<'a> {
    pub polynomial: UPoly,
    pub poles: Vec<(&'a Base, Vec<UPoly>)>,
}

impl<'a> Fractions<'a> {
    pub fn of(numerator: &UPoly, powers: &'a Powers) -> Option<Fractions<'a>> {
        let raised: Vec<UPoly> = powers.poles().map(|(base, order)| base.poly.pow(order)).collect();
        let degree: usize = raised.iter().map(UPoly::degree).sum();
        let polynomial = match numerator.degree() < degree {
            true => UPoly::zero(),
            false => raised.iter().fold(numerator.clone(), |quotient, divisor| quotient.div_rem(divisor).0),
        };
        let poles = powers.poles().map(|(base, order)| {
            let others =
                powers.poles().filter(|(other, _)| *other != base).map(|(other, order)| (&other.poly, order));
            Some((base, local_digits(numerator, &base.poly, order as usize, others)?))
        });
        Some(Fractions { polynomial, poles: poles.collect::<Option<_>>()? })
    }
}

/// The first digits of a polynomial in the base f.
pub(crate) fn digits(poly: &UPoly, f: &UPoly, count: usize) -> Vec<UPoly> {
    if let [constant, slope] = f.coefs() {
        return linear_digits(poly, constant, slope, count).into_iter().map(UPoly::constant).collect();
    }
    let mut rest = poly.clone();
    let next = |_| {
        let digit;
        (rest, digit) = rest.div_rem(f);
        digit
    };
    (0..count).map(next).collect()
}

/// The integral of coef·base^exponent for a linear base, given base^(exponent + 1).
pub(crate) fn power_rule(
    base: &Base,
    exponent: &Coef,
    coef: Coef,
    next_power: impl FnOnce() -> Expr,
) -> Step {
    let (coef, next) = (coef / base.poly.leading(), exponent + Coef::one());
    match next.is_zero() {
        _ if coef.is_zero() => Step::default(),
        true => Step::default().closed(coef, base.expr.apply(Func::Log)),
        false => Step::default().closed(coef / next, next_power()),
    }
}

/// The integral with the given pole of the given order and no other, and no positive integer power.
pub(crate) fn with_only(powers: &Powers, pole: Option<(&Base, usize)>, poly: UPoly) -> Step {
    let exponents = powers.factors().map(|(base, exponent)| match pole {
        Some((kept, order)) if kept == base => Coef::int(-(order as i64)),
        _ if base.is_rooted() => exponent.clone(),
        _ => Coef::zero(),
    });
    Powers::integral(powers.frame(), exponents.collect(), poly)
}

/// Whether expanding in powers of one linear base is clearly better than expanding that base.
pub(crate) fn has_one_high_power(powers: &Powers) -> bool {
    let degree = |(base, e): (&Base, &Coef)| base.poly.degree() as i64 * e.as_integer().unwrap_or(0);
    let total = powers.factors().map(degree).sum::<i64>() + powers.poly().degree() as i64;
    let dominates = |factor: (&Base, &Coef)| degree(factor) > 12 + 2 * (total - degree(factor));
    powers.poles().count() == 0 && powers.factors().any(|factor| factor.0.is_linear() && dominates(factor))
}

pub(crate) fn is_positive_integer(exponent: &Coef) -> bool {
    exponent.as_integer().is_some_and(|power| power > 0)
}

/// The same for the base a + b t, by Horner's scheme at its root.
fn linear_digits(poly: &UPoly, a: &Coef, b: &Coef, count: usize) -> Vec<Coef> {
    let (inverse, mut coefs) = (b.recip(), poly.coefs().to_vec());
    let (root, mut scale) = (-a * &inverse, Coef::one());
    for k in 0..count.min(coefs.len()) {
        for i in (k..coefs.len() - 1).rev().take_while(|_| !root.is_zero()) {
            coefs[i] = &coefs[i] + &coefs[i + 1] * &root;
        }
        coefs[k] = &coefs[k] * &scale;
        scale = scale * &inverse;
    }
    coefs.resize(count, Coef::zero());
    coefs
}

/// The first digits of numerator/∏ others in the base f, by long division from the lowest digit.
fn local_digits<'a>(
    numerator: &UPoly,
    f: &UPoly,
    count: usize,
    others: impl Iterator<Item = (&'a UPoly, u32)>,
) -> Option<Vec<UPoly>> {
    if let [a, b] = f.coefs() {
        // The digits are constants, so nothing carries.
        let mut series = linear_digits(numerator, a, b, count);
        for (other, order) in others {
            let divisor = linear_digits(other, a, b, count.min(other.degree() + 1));
            let inverse = (!divisor[0].is_zero()).then(|| divisor[0].recip())?;
            for i in (0..order).flat_map(|_| 0..count) {
                let known = (1..divisor.len().min(i + 1)).map(|j| &divisor[j] * &series[i - j]);
                series[i] = (&series[i] - Coef::sum(known)) * &inverse;
            }
        }
        return Some(series.into_iter().map(UPoly::constant).collect());
    }
    let mut series = digits(numerator, f, count);
    for (other, order) in others {
        let divisor = digits(other, f, count.min(other.degree() / f.degree() + 1));
        let inverse = divisor[0].inverse_mod(f)?;
        for _ in 0..order {
            for i in 0..count {
                let digit = (&series[i] * &inverse).rem(f);
                let mut carry = UPoly::zero();
                for j in 0..(count - i).min(divisor.len() + 1) {
                    let product = divisor.get(j).map_or(UPoly::zero(), |d| d * &digit) + &carry;
                    let low;
                    (carry, low) = product.div_rem(f);
                    series[i + j] = &series[i + j] - low;
                }
                series[i] = digit;
            }
        }
    }
    Some(series)
}

/// The denominator, if the integrand is a proper fraction with one simple pole.
pub(crate) fn simple_pole(powers: &Powers) -> Option<&Base> {
    let ([base], [exponent]) = (powers.frame().bases.as_slice(), powers.exponents()) else { return None };
    (exponent.as_integer() == Some(-1) && powers.poly().degree() < base.poly.degree()).then_some(base)
}
