//! Subtracting the jumps of an answer, and giving it its limit where it has no value.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func};
use saturint_analysis::line::{Flaw, Line};
use saturint_extract::simplify_for;

use super::inspector::Inspector;
use super::limits::{BESIDE, Shifted, one_sided, repetition};
use super::signs::{self, turns};
use super::sums::running_sum;

/// How many points or periodic families are mended in one answer.
const MAX_MENDS: usize = 24;
/// What one of them may spend.
const MEND_WORK: u64 = 3_000_000;

/// A point, or the points start + k·period.
struct Site {
    start: Expr,
    x: f64,
    period: Option<Expr>,
}

impl Site {
    /// The sites that a flaw may be part of, the densest first.
    fn of(flaw: &Flaw, answer: &Expr, var: &Expr) -> Vec<Site> {
        let Some(start) = flaw.point.exact() else { return Vec::new() };
        let mut periods = Vec::new();
        if let Some((period, _)) = &flaw.point.place.period {
            let count = repetition(answer, var, period);
            periods.extend([count, 2 * count].map(|count| Some(period * Expr::int(count))));
        }
        periods.push(None);
        periods.into_iter().map(|period| Site { start: start.clone(), x: flaw.point.x, period }).collect()
    }
}

/// Applies a remedy to one flaw after another, for as long as that leaves fewer of them.
fn mend(
    inspector: &Inspector,
    mut answer: Expr,
    is_meant: fn(&Flaw) -> bool,
    remedies: fn(&Line, &Expr, &Flaw, &Site) -> Option<Vec<Expr>>,
) -> Expr {
    let count = |expr: &Expr| {
        inspector.surveys(expr).iter().flat_map(|own| &own.flaws).filter(|flaw| is_meant(flaw)).count()
    };
    for _ in 0..MAX_MENDS {
        let surveys = inspector.surveys(&answer);
        let Some(sample) = surveys.iter().position(|survey| survey.flaws.iter().any(is_meant)) else { break };
        let (line, survey) = (&inspector.lines()[sample], &surveys[sample]);
        let flaws = || survey.flaws.iter().filter(|flaw| is_meant(flaw));
        // Periodic families go first, each from its point nearest to zero.
        let rank = |flaw: &&Flaw| {
            (flaw.point.place.period.is_none(), ((flaw.point.x - BESIDE).abs() / BESIDE) as u64)
        };
        let Some(flaw) = flaws().min_by_key(rank) else { break };
        let is_alone = flaws().filter(|other| other.point.place.at == flaw.point.place.at).count() == 1;
        let sites = Site::of(flaw, &answer, &inspector.var);
        let is_apt = |site: &&Site| {
            if is_alone {
                site.period.is_none()
            } else {
                site.period.is_some() == flaw.point.place.period.is_some()
            }
        };
        let mut sites = sites.iter().filter(is_apt);
        let mended = sites.find_map(|site| {
            let candidates = attempt(MEND_WORK, || remedies(line, &answer, flaw, site))??;
            let period = site.period.as_ref().and_then(|period| line.constant(period));
            let is_on_site = |other: &Flaw| {
                let distance = other.point.x - site.x;
                period.map_or(distance, |period| distance - period * (distance / period).round()).abs()
                    < BESIDE
            };
            let is_mended = |new: &Expr| {
                let left = inspector.surveys(new)[sample]
                    .flaws
                    .iter()
                    .filter(|own| is_meant(own) && is_on_site(own))
                    .count();
                // One point of a family may have a step of its own besides.
                let is_gone = left == 0 || (left == 1 && flaws().filter(|own| is_on_site(own)).count() > 2);
                is_gone
                    && inspector.is_known(new) >= inspector.is_known(&answer)
                    && (surveys.len() == 1 || count(new) < count(&answer))
            };
            candidates.into_iter().filter(is_mended).min_by_key(|new| inspector.faults(new).holes)
        });
        let Some(mended) = mended else { break };
        answer = mended;
    }
    answer
}

pub(super) fn without_jumps(inspector: &Inspector, answer: Expr) -> Expr {
    if inspector.faults(&answer).jumps == 0 {
        return answer;
    }
    let line = &inspector.lines()[0];
    let with_floors = signs::with_periodic_signs_as_floors(line, &answer);
    let with_floors =
        if inspector.are_parallel(&answer, &with_floors) { with_floors } else { answer.clone() };
    let mended = mend(inspector, with_floors.clone(), |flaw| flaw.jumps, less_jump);
    if mended == with_floors || inspector.faults_by_sample(&mended).iter().all(|faults| faults.jumps > 0) {
        return answer;
    }
    if let Some(folded) = within_pieces(line, &mended) {
        return inspector.unless_worse(mended, folded);
    }
    let shorter = simplify_for(&mended, &line.integrand, &line.var);
    let shorter = varying(&signs::with_absolute_values(&signs::with_signs_reduced(&shorter)), &line.var);
    if shorter.leaf_count() < mended.leaf_count() { inspector.unless_worse(mended, shorter) } else { mended }
}

pub(super) fn without_holes(inspector: &Inspector, answer: Expr) -> Expr {
    mend(inspector, answer, |flaw| flaw.is_hole && !flaw.jumps, with_value)
}

fn jump(line: &Line, expr: &Expr, site: &Site) -> Option<Expr> {
    let [left, right] = [-1.0, 1.0].map(|side| one_sided(line, expr, &site.start, site.x, side));
    let difference = right? + left?.distribute(&Expr::int(-1));
    let collected = Coef::from(&difference).to_factored_expr();
    Some(std::cmp::min_by_key(collected, difference, Expr::leaf_count))
}

/// The answer less its jump, with each step function that might also give the right value at the site.
fn less_jump(line: &Line, answer: &Expr, _: &Flaw, site: &Site) -> Option<Vec<Expr>> {
    let (var, one) = (&line.var, Expr::one());
    if let Some(period) = &site.period {
        let shifted = Shifted::new(line, answer, period);
        let total = running_sum(&jump(&shifted.line, &shifted.expr, site)?)?;
        let turns = turns(var, &site.start, period);
        // An answer's own floor may differ from this one by a whole number.
        let floor = turns.apply(Func::Floor);
        let mut counts = Vec::new();
        answer.visit(&mut |part| {
            let Some((Func::Floor, z)) = part.as_unary() else { return };
            counts.extend(Coef::from(&(&turns - z)).as_integer().map(|offset| part + Expr::int(offset)));
        });
        counts.truncate(1);
        counts.extend([floor, turns.apply(Func::Ceiling) - one]);
        let less = |count: &Expr| {
            let total = shifted.at(&total, count);
            let expanded = varying(&expand_once(&Coef::from(&total).to_expr()), var);
            answer
                + std::cmp::min_by_key(expanded, varying(&total, var), Expr::leaf_count)
                    .distribute(&Expr::int(-1))
        };
        return Some(counts.iter().map(less).collect());
    }
    let size = jump(line, answer, site)?;
    let distance = turns(var, &site.start, &one);
    let mut steps = Vec::new();
    answer.visit(&mut |part| {
        if let Some((Func::Sign | Func::UnitStep | Func::HeavisideTheta, u)) = part.as_unary()
            && line.zeros(u).is_some_and(|zeros| matches!(&zeros[..], [only] if only.period.is_none()))
            && !steps.contains(part)
        {
            steps.push(part.clone());
        }
    });
    steps.extend([distance.apply(Func::Sign), distance.apply(Func::UnitStep)]);
    steps.push(distance.distribute(&Expr::int(-1)).apply(Func::UnitStep));
    let less = |step: &Expr| {
        let [left, right] = [-BESIDE, BESIDE].map(|offset| line.real_value(step, site.x + offset));
        Some((right? - left?) as i64)
            .filter(|rise| *rise != 0)
            .map(|rise| answer - &size * step / Expr::int(rise))
    };
    Some(steps.iter().filter_map(less).collect())
}

/// A sum without its constant terms.
fn varying(sum: &Expr, var: &Expr) -> Expr {
    Expr::sum(sum.terms().iter().filter(|term| term.contains(var)).cloned())
}

fn expand_once(product: &Expr) -> Expr {
    let (sum, rest) = product.partition_factors(|factor| factor.terms().len() > 1);
    sum.distribute(&rest)
}

/// The answer, with its limit as its value at the site.
fn with_value(line: &Line, answer: &Expr, flaw: &Flaw, site: &Site) -> Option<Vec<Expr>> {
    let (var, side) = (&line.var, if flaw.limits[1].is_some() { 1.0 } else { -1.0 });
    let (value, condition) = match &site.period {
        Some(period) => {
            let shifted = Shifted::new(line, answer, period);
            let value = one_sided(&shifted.line, &shifted.expr, &site.start, site.x, side)?;
            let turns = turns(var, &site.start, period);
            (shifted.at(&value, &turns), turns.apply(Func::Floor).compared(Func::Equal, &turns))
        }
        None => (one_sided(line, answer, &site.start, site.x, side)?, var.compared(Func::Equal, &site.start)),
    };
    let value = simplify_for(&value, &line.integrand, var);
    let rest = answer
        .as_call()
        .filter(|call| call.0 == Func::Piecewise)
        .map_or(std::slice::from_ref(answer), |call| call.1);
    Some(vec![Expr::call(Func::Piecewise, [&[value, condition], rest].concat())])
}

/// An answer with pieces and steps as pieces alone, if their conditions decide the steps.
fn within_pieces(line: &Line, answer: &Expr) -> Option<Expr> {
    let mut factors = answer.terms().iter().flat_map(Expr::factors);
    let (whole, pieces) =
        factors.find_map(|own| Some((own, own.as_call().filter(|call| call.0 == Func::Piecewise)?.1)))?;
    let mut remaining = Assumptions::current();
    let mut folded = Vec::new();
    for piece in pieces.chunks(2) {
        let given = piece.get(1).map_or(Some(remaining.clone()), |test| remaining.and(test))?;
        folded.push(simplify_for(
            &given.simplify(&answer.substitute(whole, &piece[0])),
            &line.integrand,
            &line.var,
        ));
        if let Some(test) = piece.get(1) {
            remaining = remaining.and(&test.apply(Func::Not)).unwrap_or(remaining);
            folded.push(test.clone());
        }
    }
    folded
        .iter()
        .step_by(2)
        .all(|piece| !piece.has_steps())
        .then(|| Expr::call(Func::Piecewise, folded.clone()))
}
