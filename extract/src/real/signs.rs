//! Writing signs as a reader would, and as floors where they are periodic.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Node};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::{Approach, Limit, limit, sign_near};
use saturint_analysis::zeros::{Locator, Place, Span};

use super::inspector::Inspector;
use super::shifts::repetition;

/// What looking for an absolute value in one part may spend.
const PART_WORK: u64 = 20_000;

/// Uses sign² = 1 and u sign u = |u|, and leaves out the signs that never change where the integrand is real.
pub(super) fn tidy(inspector: &Inspector, answer: Expr) -> Expr {
    let answer = with_absolute_values(&with_signs_reduced(&answer, &inspector.line.assumptions));
    if !answer.has_steps() || inspector.has_parameters() {
        return answer;
    }
    let survey = inspector.survey(&answer);
    fn settle(expr: &Expr, sign: &impl Fn(&Expr) -> Option<i64>) -> Expr {
        let expr = expr.map_children(|child| settle(child, sign));
        match expr.as_unary() {
            Some((Func::Sign, u)) => sign(u).map(Expr::int),
            Some((Func::Abs, u)) => sign(u).map(|sign| u.distribute(&Expr::int(sign))),
            _ => None,
        }
        .unwrap_or(expr)
    }
    settle(&answer, &|u| {
        let mut signs =
            survey.cells.iter().map(|cell| cell.sign_of(u, &inspector.line).map(|sign| sign as i64));
        signs.next()?.filter(|&first| survey.is_complete && signs.all(|sign| sign == Some(first)))
    })
}

pub(super) fn with_signs_reduced(expr: &Expr, assumptions: &Assumptions) -> Expr {
    let expr = expr.map_children(|child| with_signs_reduced(child, assumptions));
    let Node::Power(base, exponent) = expr.node() else { return expr };
    let is_even = |power: &Expr| power.as_integer().is_some_and(|power| power % 2 == 0);
    match (base.as_unary(), exponent.as_integer()) {
        (Some((Func::Sign, _)), Some(power)) => base.powi(power.rem_euclid(2)),
        (Some((Func::Abs, u)), Some(power)) if power % 2 == 0 && !u.holds_i() => u.powi(power),
        _ if is_even(base.exponent()) && assumptions.is_real(base.base()) => {
            base.base().apply(Func::Abs).pow(&(base.exponent() * exponent))
        }
        _ => expr,
    }
}

/// Writes sign u as |u|/u in the smallest parts where the u then cancels.
pub(super) fn with_absolute_values(expr: &Expr) -> Expr {
    if !expr.calls(Func::Sign) {
        return expr.clone();
    }
    let expr = expr.map_children(with_absolute_values);
    let terms = expr.terms().iter().flat_map(Expr::factors);
    let signs: Vec<Expr> =
        terms.filter(|factor| matches!(factor.as_unary(), Some((Func::Sign, _)))).cloned().collect();
    signs.iter().fold(expr, |expr, sign| {
        let Some((_, u)) = sign.as_unary() else { return expr };
        let (with, without): (Vec<_>, Vec<_>) =
            expr.terms().iter().cloned().partition(|term| term.factors().contains(sign));
        let rewritten = attempt(PART_WORK, || {
            // Powers of sums stay as they are.
            let (own, rest) = (Expr::sum(with).distribute(&sign.recip())).partition_factors(|factor| {
                factor.base() == u || factor.exponent().as_integer().is_some_and(|power| power > 0)
            });
            let quotient =
                match own.factors().iter().any(|factor| factor.base() == u && !factor.exponent().has_minus())
                {
                    true => own / u,
                    false => {
                        let (own, quotient) = (Coef::from(&own), Coef::from(&(&own / u)));
                        Some(quotient.to_factored_expr())
                            .filter(|_| quotient.denominator() == own.denominator() && !own.is_zero())?
                    }
                };
            let has_pole =
                quotient.factors().iter().any(|factor| factor.base() == u && factor.exponent().has_minus());
            (!has_pole).then(|| Expr::sum(without) + quotient * rest * u.apply(Func::Abs))
        });
        rewritten
            .flatten()
            .filter(|new| new.leaf_count() <= expr.leaf_count() + u.leaf_count())
            .unwrap_or(expr)
    })
}

/// Writes each periodic sign as a power of -1. The floor in its exponent is the one that also counts the
/// jumps, so that rounding cannot put the two on different sides of a step.
pub(super) fn with_periodic_signs_as_floors(answer: &Expr, var: &Expr, judge: &Judge) -> Expr {
    let as_floors = |u: &Expr| judge.tentatively(|| as_floors(u, var, judge));
    answer.replace(&mut |part| match part.as_unary()? {
        (Func::Sign, u) => as_floors(u),
        (Func::UnitStep | Func::HeavisideTheta, u) => Some((Expr::one() + as_floors(u)?) * Expr::ratio(1, 2)),
        _ => None,
    })
}

fn as_floors(u: &Expr, var: &Expr, judge: &Judge) -> Option<Expr> {
    let mut locator = Locator::new(var, &Span::LINE, judge);
    locator.add_borders(&u.apply(Func::Sign));
    if !locator.is_complete || locator.places().iter().any(|place| place.period.is_none() || !place.is_exact)
    {
        return None;
    }
    let sign_beside =
        |side: fn(Expr) -> Approach, point: &Expr| sign_near(u, var, &side(point.clone()), judge);
    // The start and the period of each family at which the sign changes.
    let mut changes: Vec<(Expr, Expr)> = Vec::new();
    for Place { at, period, .. } in locator.places() {
        let period = period.clone()?;
        let is_listed = changes
            .iter()
            .any(|(start, own)| *own == period && Coef::from(&((at - start) / own)).as_integer().is_some());
        if !is_listed && sign_beside(Approach::Below, at)? != sign_beside(Approach::Above, at)? {
            changes.push((at.clone(), period));
        }
    }
    // Two families that are half a period apart are one.
    if let [(first, period), (second, other)] = &changes[..]
        && period == other
        && Coef::from(&(Expr::int(2) * (first - second) / period)).as_integer().is_some()
    {
        changes = vec![(first.clone(), period * Expr::ratio(1, 2))];
    }
    let power = Expr::int(-1)
        .pow(&Expr::sum(changes.iter().map(|(at, period)| turns(var, at, period).apply(Func::Floor))));
    // The two must agree beside every member of each family within a common period.
    let mut factors = Vec::new();
    for Place { at, period, .. } in locator.places() {
        let period = period.as_ref()?;
        for turn in 0..2 * repetition(u, var, period) {
            let point = at + Expr::int(turn) * period;
            let Limit::Finite(own) = limit(&power, var, &Approach::Above(point.clone()), judge)? else {
                return None;
            };
            factors.push(own * Expr::int(sign_beside(Approach::Above, &point)? as i64));
        }
    }
    factors.dedup();
    let [factor] = &factors[..] else { return None };
    (!changes.is_empty()).then(|| factor * power)
}

/// (x - start)/period
pub(super) fn turns(var: &Expr, start: &Expr, period: &Expr) -> Expr {
    (var + start.distribute(&Expr::int(-1))).distribute(&period.recip())
}
