//! The general recurrence for products of powers.
//!
//! With W = ∏ fᵢ^eᵢ, F = ∏ fᵢ and H = Σ (eᵢ + 1) fᵢ′ F/fᵢ, every polynomial Q gives
//!
//! ```text
//! (Q F W)′ = (Q′ F + Q H) W.
//! ```
//!
//! Subtracting this from P W either lowers the degree of P or makes P divisible by some fᵢ.

use saturint_algebra::{Coef, Rational, UPoly};

use crate::forms::is_high_power;
use crate::integrand::powers::{Frame, Genus};
use crate::procedures::Steps;
use crate::{Context, Part, Powers, Step, parallel};

/// Lattices up to this many points are explored along every route.
const MAX_LATTICE: f64 = 1000.0;

/// The size of a polynomial below which threads cost more than they save.
const PARALLEL_TERMS: usize = 40;

pub(super) fn lower_degree(_: &Context, powers: &Powers) -> Steps {
    if powers.frame().genus() == Genus::Rational || powers.has_low_degree() {
        return None;
    }
    Some(vec![with_low_degree(powers, powers.exponents().to_vec(), powers.poly().clone())?])
}

pub(super) fn raise_exponent(context: &Context, powers: &Powers) -> Steps {
    let mut raisable: Vec<usize> = indices(powers, |exponent| *exponent < -Rational::ONE).collect();
    if powers.frame().genus() == Genus::Rational {
        let is_single_pole = powers.poles().count() == 1 && decays(powers, 1);
        let is_hermite = is_single_pole && powers.factors().all(|(base, _)| !base.is_linear());
        let keeps_a_power =
            is_single_pole && decays(powers, 2) && indices(powers, |e| *e > Rational::ONE).count() > 0;
        raisable.retain(|_| is_hermite || keeps_a_power);
    } else if !powers.has_low_degree() && !is_resonant(powers.frame(), powers.exponents(), powers.poly()) {
        return None;
    } else if raisable.is_empty()
        && weight_degree(powers.frame(), powers.exponents())
            .is_some_and(|degree| degree + powers.frame().degree() as i64 <= 0)
    {
        // Symbolic exponents that add up to an integer: raising one heads for a form with fewer terms.
        raisable.extend(powers.exponents().iter().position(|exponent| exponent.as_rational().is_none()));
    }
    if !explores_lattice(context, powers) {
        raisable.truncate(1);
    }
    each_move(powers, &raisable, |index| raised(powers, index)).into_iter().collect()
}

pub(super) fn lower_exponent(context: &Context, powers: &Powers) -> Steps {
    if powers.frame().genus() == Genus::Rational || !powers.has_low_degree() {
        return None;
    }
    let lowerable: Vec<usize> = indices(powers, Rational::is_positive).collect();
    let lowered = |moves: &[(usize, i64)]| {
        let (mut exponents, mut poly) = (powers.exponents().to_vec(), powers.poly().clone());
        for &(index, distance) in moves {
            exponents[index] = &exponents[index] - Coef::int(distance);
            poly = poly * powers.frame().bases[index].poly.pow(distance.try_into().ok()?);
        }
        with_low_degree(powers, exponents, poly)
    };
    if explores_lattice(context, powers) {
        let steps = each_move(powers, &lowerable, |index| lowered(&[(index, 1)]));
        return Some(steps.into_iter().flatten().collect());
    }
    if lowerable.is_empty() || indices(powers, |exponent| *exponent < -Rational::ONE).count() > 0 {
        return None;
    }
    let all_the_way =
        |index: usize| Some((index, -(-powers.exponents()[index].as_rational()?).floor().to_integer()?));
    Some(vec![lowered(&lowerable.into_iter().map(all_the_way).collect::<Option<Vec<_>>>()?)?])
}

/// A rational integrand that is a multiple of (F W)′, once its first powers are counted as part of P.
pub(super) fn derivative_of_product(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    if frame.genus() != Genus::Rational
        || indices(powers, |exponent| exponent.abs() > Rational::ONE).count() == 0
    {
        return None;
    }
    let is_first = |exponent: &&Coef| exponent.is_one();
    let first_powers = powers.factors().filter(|(_, exponent)| is_first(exponent));
    let poly = first_powers.fold(powers.poly().clone(), |poly, (base, _)| poly * &base.poly);
    let zeroed: Vec<Coef> =
        powers.exponents().iter().map(|e| if e.is_one() { Coef::zero() } else { e.clone() }).collect();
    let rest: Vec<Coef> = powers.exponents().iter().filter(|exponent| !is_first(exponent)).cloned().collect();
    let exact = |frame: &Frame, exponents: &[Coef], poly: &UPoly| {
        // H is of degree deg F - 1, unless F W tends to a constant.
        let levels_off = weight_degree(frame, exponents) == Some(-(frame.degree() as i64));
        let slope = (poly.degree() + 1 == frame.degree() || levels_off).then(|| frame.slope(exponents))?;
        let ratio =
            poly.divide(Some(&slope).filter(|slope| slope.degree() == poly.degree() && !slope.is_zero())?)?;
        Some(vec![integrated(frame, exponents, &ratio)])
    };
    exact(&frame.without_zeros(&zeroed), &rest, &poly)
        .or_else(|| exact(frame, powers.exponents(), powers.poly()))
}

pub(super) fn derivative_of_high_powers(_: &Context, powers: &Powers) -> Steps {
    if indices(powers, is_high_power).count() < 2 || powers.has_low_degree() {
        return None;
    }
    let step = with_low_degree(powers, powers.exponents().to_vec(), powers.poly().clone())?;
    step.parts.iter().all(|(_, part)| matches!(part, Part::Closed(_))).then(|| vec![step])
}

fn indices(powers: &Powers, wanted: impl Fn(&Rational) -> bool) -> impl Iterator<Item = usize> {
    (0..powers.exponents().len())
        .filter(move |&index| powers.exponents()[index].as_rational().is_some_and(&wanted))
}

/// Moves the exponent at each index. Moves of a long polynomial are worth a thread each.
fn each_move(
    powers: &Powers,
    indices: &[usize],
    step: impl Fn(usize) -> Option<Step> + Sync,
) -> Vec<Option<Step>> {
    if powers.poly().size() > PARALLEL_TERMS {
        parallel::map_charged(indices, |&index| step(index))
    } else {
        indices.iter().copied().map(step).collect()
    }
}

/// Routes commute, so a plane is cheap to explore. More dimensions are not.
fn explores_lattice(context: &Context, powers: &Powers) -> bool {
    let movable = powers
        .exponents()
        .iter()
        .filter_map(Coef::as_rational)
        .filter(|e| e.is_positive() || **e < -Rational::ONE);
    (context.exhaustive || movable.clone().count() <= 2)
        && movable.map(|e| e.abs().to_f64() + 1.0).product::<f64>() <= MAX_LATTICE
}

/// The degree of W at infinity, if it is an integer.
fn weight_degree(frame: &Frame, exponents: &[Coef]) -> Option<i64> {
    Coef::sum(frame.bases.iter().zip(exponents).map(|(base, e)| e * Coef::int(base.poly.degree() as i64)))
        .as_integer()
}

/// Whether the integrand falls off at least as an integer power t^-order.
fn decays(powers: &Powers, order: i64) -> bool {
    weight_degree(powers.frame(), powers.exponents())
        .is_some_and(|degree| degree + powers.poly().degree() as i64 <= -order)
}

/// Whether a term of P that must go is the one with a residue at infinity, which cannot.
fn is_resonant(frame: &Frame, exponents: &[Coef], poly: &UPoly) -> bool {
    let removed = frame.degree() as i64 - 1..=poly.degree() as i64;
    weight_degree(frame, exponents).is_some_and(|degree| removed.contains(&(-1 - degree)))
}

/// The closed term Q F W.
fn integrated(frame: &Frame, exponents: &[Coef], q: &UPoly) -> Step {
    if q.is_zero() {
        return Step::default();
    }
    let weight = frame.weight(&exponents.iter().map(|exponent| exponent + Coef::one()).collect::<Vec<_>>());
    let terms = q.coefs().iter().zip(0..).filter(|(coef, _)| !coef.is_zero());
    terms.fold(Step::default(), |step, (coef, power)| {
        step.closed(
            coef.clone(),
            if power == 0 { weight.clone() } else { frame.kernel.t.powi(power) * &weight },
        )
    })
}

/// Takes Q so that P - Q′ F - Q H is of degree deg F - 2 at most.
fn with_low_degree(powers: &Powers, exponents: Vec<Coef>, poly: UPoly) -> Option<Step> {
    let frame = powers.frame();
    let (degree, mut rest) = (frame.degree(), poly.coefs().to_vec());
    if is_resonant(frame, &exponents, &poly) {
        return None;
    }
    let mut q = vec![Coef::zero(); (poly.degree() + 2).saturating_sub(degree)];
    if !q.is_empty() {
        let (all, slope) = (&frame.products().all, frame.slope(&exponents));
        for k in (0..q.len()).rev() {
            // The coefficient of t^(k + i - 1) in k t^(k-1) F + t^k H.
            let at = |i: usize| {
                all.coef(i) * Coef::int(k as i64) + i.checked_sub(1).map_or(Coef::zero(), |i| slope.coef(i))
            };
            q[k] = rest.pop()? / at(degree);
            for i in usize::from(k == 0)..degree {
                rest[k + i - 1] = &rest[k + i - 1] - &q[k] * at(i);
            }
        }
    }
    Some(integrated(frame, &exponents, &UPoly::new(q)).plus(Powers::integral(
        frame,
        exponents,
        UPoly::new(rest),
    )))
}

/// Takes Q = P/H modulo the base, so that the base divides what is left.
fn raised(powers: &Powers, index: usize) -> Option<Step> {
    let (frame, mut exponents) = (powers.frame(), powers.exponents().to_vec());
    let (base, slope) = (&frame.bases[index].poly, frame.slope(&exponents));
    let q = (powers.poly().rem(base) * slope.rem(base).inverse_mod(base)?).rem(base);
    let rest = powers.poly() - q.derivative() * &frame.products().all - &q * slope;
    let closed = integrated(frame, &exponents, &q);
    exponents[index] = &exponents[index] + Coef::one();
    Some(closed.plus(Powers::integral(frame, exponents, rest.div_rem(base).0)))
}
