//! Finding values that satisfy conditions, or proving that there are none.
//!
//! Conditions on one symbol are solved: their truth changes only at the zeros and borders of their sides.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func, Random, Rational, Sorting};
use saturint_numeric::PathPoint;

use crate::asymptotics::constants::parameters;
use crate::proof::judge::is_linear;
use crate::zeros::{Locator, Span};
use crate::{Judge, Sample, substituted};

/// How many samples are drawn to find one without a coincidence among its integers.
const GENERIC_DRAWS: usize = 12;
/// How often the other symbols are drawn before one is solved for.
const SOLVING_DRAWS: usize = 8;
/// How many whole numbers are tried in one interval.
const WHOLE_NUMBERS: i64 = 6;
/// What solving the conditions on one symbol may spend.
const SOLVING_WORK: u64 = 500_000;
/// What drawing by chance may spend before a symbol is solved for.
const DRAWING_WORK: u64 = 40_000;

/// Values that satisfy the assumptions, and that are as distinct and as far from 0 and ±1 as can be.
pub fn draw(symbols: &[Expr], assumptions: &Assumptions, random: &mut Random) -> Option<Sample> {
    if symbols.is_empty() {
        return Some(Vec::new());
    }
    let coincidences = |values: &Vec<Rational>| {
        let mut sizes = Vec::from_iter(values.iter().map(Rational::abs).chain([0, 1, 2].map(Rational::from)));
        sizes.order();
        sizes.windows(2).filter(|pair| pair[0] == pair[1]).count()
    };
    let Some(mut best) = by_chance(symbols, assumptions, random) else {
        let mut turns = (0..SOLVING_DRAWS).map(|turn| turn % symbols.len());
        return attempt(SOLVING_WORK, || {
            turns.find_map(|last| by_solving(symbols, last, assumptions, random))
        })?;
    };
    for _ in 0..GENERIC_DRAWS {
        if coincidences(&best) > 0 {
            best =
                by_chance(symbols, assumptions, random).into_iter().chain([best]).min_by_key(coincidences)?;
        }
    }
    Some(symbols.iter().cloned().zip(best).collect())
}

fn by_chance(symbols: &[Expr], assumptions: &Assumptions, random: &mut Random) -> Option<Vec<Rational>> {
    attempt(DRAWING_WORK, || assumptions.sample(symbols, random))?
}

/// Draws all symbols but one, and solves for that. It finds what is too narrow or too far for chance.
fn by_solving(
    symbols: &[Expr],
    last: usize,
    assumptions: &Assumptions,
    random: &mut Random,
) -> Option<Sample> {
    let (name, others) = (&symbols[last], [&symbols[..last], &symbols[last + 1..]].concat());
    let (own, rest): (Vec<&Expr>, Vec<&Expr>) =
        assumptions.conditions().iter().partition(|own| own.contains(name));
    let rest =
        rest.into_iter().try_fold(assumptions.without_conditions(), |all, condition| all.and(condition))?;
    let mut sample = Vec::from_iter(others.iter().cloned().zip(by_chance(&others, &rest, random)?));
    let own =
        attempt(u64::MAX, || Vec::from_iter(own.iter().map(|condition| substituted(condition, &sample))))?;
    let share = Rational::new(20 + random.below(60) as i64, 101);
    let Solutions::Some(value) = solutions(&own, name, &share) else { return None };
    sample.insert(last, (name.clone(), value));
    Some(sample)
}

/// Whether it is proved that no values satisfy the assumptions.
pub(super) fn is_empty(assumptions: &Assumptions) -> bool {
    attempt(SOLVING_WORK, || has_contradiction(assumptions)) == Some(true)
}

fn has_contradiction(assumptions: &Assumptions) -> bool {
    let conditions = assumptions.conditions();
    let is_unsolvable = |name: &Expr| {
        let own = Vec::from_iter(conditions.iter().filter(|own| parameters(own) == [name.clone()]).cloned());
        // Bounds by fractions were compared when they were added.
        let is_plain =
            |condition: &Expr| condition.children().all(|side| side == name || side.as_number().is_some());
        assumptions.is_real(name)
            && !own.iter().all(is_plain)
            && solutions(&own, name, &Rational::HALF) == Solutions::None
    };
    // A condition was tried against the earlier ones when it was added, but not against the later ones.
    let is_refuted = |at: usize| {
        let mut others = conditions[..at].iter().chain(&conditions[at + 1..]);
        let others = others.try_fold(assumptions.without_conditions(), |all, own| all.and(own));
        others.is_none_or(|others| match others.are_all_real() {
            true => Judge::proving(&others).decide(&conditions[at]) == Some(false),
            false => others.decide(&conditions[at]) == Some(false),
        })
    };
    let mut names = Vec::from_iter(conditions.iter().flat_map(parameters));
    names.order();
    names.dedup();
    names.iter().any(is_unsolvable)
        || (0..conditions.len()).any(|at| !is_linear_inequality(&conditions[at]) && is_refuted(at))
}

/// Among these, the order in which they are added does not matter.
fn is_linear_inequality(condition: &Expr) -> bool {
    !condition.calls(Func::Unequal) && condition.children().all(is_linear)
}

#[derive(PartialEq)]
enum Solutions {
    Some(Rational),
    None,
    Unknown,
}

/// A value of the one symbol of some conditions that satisfies them, at this share of its interval.
///
/// There is proved to be none only if the candidates stand for all values, and each is seen to fail.
fn solutions(conditions: &[Expr], name: &Expr, share: &Rational) -> Solutions {
    let numbers = Judge::at(&[]);
    let (memberships, relations): (Vec<Expr>, Vec<Expr>) =
        conditions.iter().cloned().partition(|condition| condition.calls(Func::Element));
    let is_whole = memberships.contains(&name.element_of(Func::Integers));
    let set = if is_whole { Set::Integers } else { Set::Reals };
    let bounds = relations.iter().try_fold(Assumptions::NONE.with_real_symbols(), |all, own| all.and(own));
    let Some(bounds) = bounds else { return Solutions::None };
    let span = Judge::proving(&bounds).span_of(name).unwrap_or(Span::LINE);
    let Some(Candidates { values, mut are_exhaustive }) =
        candidates(&relations, name, set, &span, share, &numbers)
    else {
        return Solutions::Unknown;
    };
    for value in values {
        match (truth_at(conditions, name, &value, &numbers), value.as_number()) {
            (Some(false), _) => {}
            (Some(true), Some(number)) => return Solutions::Some(number.clone()),
            // An irrational solution is no sample, but it does refute that there is none.
            _ => are_exhaustive = false,
        }
    }
    if are_exhaustive { Solutions::None } else { Solutions::Unknown }
}

/// The values that a symbol ranges over.
#[derive(Clone, Copy)]
enum Set {
    Reals,
    Integers,
}

struct Candidates {
    values: Vec<Expr>,
    /// Whether every other value is known to fail.
    are_exhaustive: bool,
}

/// The values in a span that are worth trying.
///
/// Relations change their truth only at their borders, so one point speaks for each piece between those. The
/// borders and the ends come last, since a sample should be generic.
fn candidates(
    relations: &[Expr],
    name: &Expr,
    set: Set,
    span: &Span,
    share: &Rational,
    numbers: &Judge,
) -> Option<Candidates> {
    let mut locator = Locator::new(name, span, numbers);
    let has_inside = match span.finite_ends() {
        Some((low, high)) => numbers.compare(low, high).is_none_or(|order| order.is_lt()),
        None => true,
    };
    if has_inside {
        for relation in relations {
            locator.add_borders(relation);
        }
    }
    let places = locator.sorted()?;
    let mut are_exhaustive = locator.is_complete && places.iter().all(|place| place.is_exact);
    let borders = Vec::from_iter(places.into_iter().map(|place| place.at));
    let pieces = if has_inside { span.split_at(&borders) } else { Vec::new() };

    let mut values = Vec::new();
    for piece in &pieces {
        let inner = Expr::from(piece.fraction_at(share)?);
        if truth_at(relations, name, &inner, numbers) == Some(false) {
            continue;
        }
        match set {
            Set::Reals => {
                values.push(inner);
                are_exhaustive = false;
            }
            Set::Integers => {
                let (whole, cover_the_piece) = whole_numbers(piece, numbers)?;
                values.extend(whole);
                are_exhaustive &= cover_the_piece;
            }
        }
    }
    values.extend(borders);
    values.extend(span.ends().iter().filter_map(|end| end.point().cloned()));
    Some(Candidates { values, are_exhaustive })
}

/// Whether all conditions hold at a value. One that divides by zero there does not.
fn truth_at(conditions: &[Expr], name: &Expr, value: &Expr, numbers: &Judge) -> Option<bool> {
    let at = |condition: &Expr| {
        attempt(u64::MAX, || condition.substitute(name, value)).unwrap_or(Expr::truth(false))
    };
    numbers.decide(&Expr::call(Func::And, conditions.iter().map(at).collect()))
}

/// Some whole numbers next to an end of a span, and whether they cover it.
fn whole_numbers(span: &Span, numbers: &Judge) -> Option<(Vec<Expr>, bool)> {
    let floor = |end: &PathPoint| match end {
        PathPoint::At(point) => numbers.floor(point).map(Some),
        _ => Some(None),
    };
    let (low, high) = (floor(&span.lower)?, floor(&span.upper)?);
    let first = low.or(high.map(|high| high.saturating_sub(WHOLE_NUMBERS))).unwrap_or(0);
    let last = first.checked_add(WHOLE_NUMBERS)?;
    Some(((first..=last).map(Expr::int).collect(), low.is_some() && high.is_some_and(|high| high <= last)))
}
