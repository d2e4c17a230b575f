//! Writing signs as a reader would, and as floors where they are periodic.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Node};
use saturint_analysis::line::{Line, Point};

use super::inspector::Inspector;

/// What looking for an absolute value in one part may spend.
const PART_WORK: u64 = 20_000;

/// Uses sign² = 1 and u sign u = |u|, and leaves out the signs that never change where the integrand is real.
pub(super) fn tidy(inspector: &Inspector, answer: Expr) -> Expr {
    let answer = with_absolute_values(&with_signs_reduced(&answer));
    if !answer.has_steps() || inspector.has_parameters() {
        return answer;
    }
    let (line, surveys) = (&inspector.lines()[0], inspector.surveys(&answer));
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
        let mut signs = surveys[0]
            .cells
            .iter()
            .map(|cell| line.real_value(u, cell.inner).map(|value| value.signum() as i64));
        signs.next()?.filter(|&first| surveys[0].is_complete && signs.all(|sign| sign == Some(first)))
    })
}

pub(super) fn with_signs_reduced(expr: &Expr) -> Expr {
    let expr = expr.map_children(with_signs_reduced);
    let Node::Power(base, exponent) = expr.node() else { return expr };
    let is_even = |power: &Expr| power.as_integer().is_some_and(|power| power % 2 == 0);
    match (base.as_unary(), exponent.as_integer()) {
        (Some((Func::Sign, _)), Some(power)) => base.powi(power.rem_euclid(2)),
        (Some((Func::Abs, u)), Some(power)) if power % 2 == 0 && !u.holds_i() => u.powi(power),
        _ if is_even(base.exponent()) && Assumptions::current().is_real(base.base()) => {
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
pub(super) fn with_periodic_signs_as_floors(line: &Line, answer: &Expr) -> Expr {
    answer.replace(&mut |part| match part.as_unary()? {
        (Func::Sign, u) => as_floors(line, u),
        (Func::UnitStep | Func::HeavisideTheta, u) => {
            Some((Expr::one() + as_floors(line, u)?) * Expr::ratio(1, 2))
        }
        _ => None,
    })
}

fn as_floors(line: &Line, u: &Expr) -> Option<Expr> {
    const NEAR: f64 = 1e-3;
    let (mut places, _) = line.critical_places(&[&u.apply(Func::Sign)]);
    let sign_at = |x: f64| line.real_value(u, x).map(f64::signum);
    places.retain(|place| sign_at(place.value - NEAR) != sign_at(place.value + NEAR));
    places.dedup_by(|a, b| (a.value - b.value).abs() < NEAR);
    // Two families that are half a period apart are one.
    if let [a, b] = &mut places[..]
        && let (Some((period, size)), Some(other)) = (a.period.clone(), &b.period)
        && period == other.0
        && (2.0 * (a.value - b.value).abs() - size).abs() < 1e-12 * size
    {
        a.period = Some((period * Expr::ratio(1, 2), size / 2.0));
        places.truncate(1);
    }
    let floors = places.iter().map(|place| {
        let at = Point { x: place.value, place: place.clone(), turns: 0 }.exact()?;
        Some(turns(&line.var, &at, &place.period.as_ref()?.0).apply(Func::Floor))
    });
    let power = Expr::int(-1).pow(&Expr::sum(floors.collect::<Option<Vec<_>>>()?));
    let beside = places.first()?.value + NEAR;
    Some(Expr::int((sign_at(beside)? * line.real_value(&power, beside)?) as i64) * power)
}

/// (x - start)/period
pub(super) fn turns(var: &Expr, start: &Expr, period: &Expr) -> Expr {
    (var + start.distribute(&Expr::int(-1))).distribute(&period.recip())
}
