//! Expansions of the rational part of a product of powers.

use saturint_algebra::{Coef, Expr, Func, UPoly};

use super::Steps;
use crate::powers::{Base, Genus};
use crate::{Context, Powers, Step};

/// A quotient as a polynomial plus, for each pole f of order k, the sum of digits[i]/f^(k - i).
pub(super) struct Fractions<'a> {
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
fn digits(poly: &UPoly, f: &UPoly, count: usize) -> Vec<UPoly> {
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

/// The integral of coef·base^exponent for a linear base, given base^(exponent + 1).
fn power_rule(base: &Base, exponent: &Coef, coef: Coef, next_power: impl FnOnce() -> Expr) -> Step {
    let (coef, next) = (coef / base.poly.leading(), exponent + Coef::one());
    match next.is_zero() {
        _ if coef.is_zero() => Step::default(),
        true => Step::default().closed(coef, base.expr.apply(Func::Log)),
        false => Step::default().closed(coef / next, next_power()),
    }
}

/// The integral with the given pole of the given order and no other, and no positive integer power.
pub(super) fn with_only(powers: &Powers, pole: Option<(&Base, usize)>, poly: UPoly) -> Step {
    let exponents = powers.factors().map(|(base, exponent)| match pole {
        Some((kept, order)) if kept == base => Coef::int(-(order as i64)),
        _ if base.is_rooted() => exponent.clone(),
        _ => Coef::zero(),
    });
    Powers::integral(powers.frame(), exponents.collect(), poly)
}

pub(super) fn partial_fractions(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    if frame.genus() != Genus::Rational || has_one_high_power(powers) {
        return None;
    }
    let numerator = powers.numerator();
    // A proper fraction with one pole is for Hermite's reduction, or for the powers of that factor.
    if let [(base, order)] = powers.poles().collect::<Vec<_>>()[..]
        && numerator.degree() < base.poly.degree() * order as usize
        && if base.is_linear() { !base.is_kernel() } else { frame.bases.len() == 1 }
    {
        return None;
    }
    let Fractions { polynomial, poles } = Fractions::of(&numerator, powers)?;
    let terms = polynomial.coefs().iter().zip(1..).filter(|(coef, _)| !coef.is_zero());
    let mut step = terms
        .fold(Step::default(), |step, (coef, k)| step.closed(coef / Coef::int(k), frame.kernel.t.powi(k)));
    for (base, digits) in poles {
        let order = digits.len();
        if base.is_linear() {
            for (digit, exponent) in digits.iter().zip(-(order as i64)..) {
                step = step.plus(power_rule(base, &Coef::int(exponent), digit.coef(0), || {
                    base.expr.powi(exponent + 1)
                }));
            }
        } else {
            let numerator = digits.iter().rev().fold(UPoly::zero(), |sum, digit| sum * &base.poly + digit);
            step = step.plus(with_only(powers, Some((base, order)), numerator));
        }
    }
    Some(vec![step])
}

/// Whether expanding in powers of one linear base is clearly better than expanding that base.
fn has_one_high_power(powers: &Powers) -> bool {
    let degree = |(base, e): (&Base, &Coef)| base.poly.degree() as i64 * e.as_integer().unwrap_or(0);
    let total = powers.factors().map(degree).sum::<i64>() + powers.poly().degree() as i64;
    let dominates = |factor: (&Base, &Coef)| degree(factor) > 12 + 2 * (total - degree(factor));
    powers.poles().count() == 0 && powers.factors().any(|factor| factor.0.is_linear() && dominates(factor))
}

/// Beside radicals, separates simple poles from each other and from the polynomial part.
pub(super) fn split_poles(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    let pole_degree: usize = powers.poles().map(|(base, _)| base.poly.degree()).sum();
    let is_split = pole_degree == 0 || (powers.poles().count() == 1 && powers.poly().degree() < pole_degree);
    // Elliptic integrals are split only once they share an amplitude.
    if is_split || !powers.is_reduced() || matches!(frame.genus(), Genus::Rational | Genus::Elliptic) {
        return None;
    }
    let Fractions { polynomial, poles } = Fractions::of(powers.poly(), powers)?;
    let terms =
        poles.into_iter().map(|(base, mut digits)| with_only(powers, Some((base, 1)), digits.remove(0)));
    Some(vec![terms.fold(with_only(powers, None, polynomial), Step::plus)])
}

fn is_positive_integer(exponent: &Coef) -> bool {
    exponent.as_integer().is_some_and(|power| power > 0)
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

/// Writes P in powers of a radicand, so that each term is one hypergeometric integral.
pub(super) fn expand_numerator(_: &Context, powers: &Powers) -> Steps {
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
