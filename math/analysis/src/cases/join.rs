//! From regions back to conditions and one formula.

use std::cmp::{Ordering, Reverse};

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Func, Sorting};

use super::{Region, sample};
use crate::{Choice, Judge};

/// What the proofs for one condition may spend. Without them it is as true, but may be longer.
const CONDITION_WORK: u64 = 3_000_000;

/// How choices are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    ByForm,
    ByProof,
}

/// What holds at the samples of the regions. It is a guide, and spares the proofs that cannot succeed.
fn holds_at_sample(choice: &Choice, region: &Region) -> Option<bool> {
    let sign = Judge::at(region.sample.as_ref()?).sign(&region.restrict(&choice.expr)?)?;
    choice.relation.accepts(sign)
}

/// Whether it is proved that no values of a region satisfy all the choices.
fn excludes(choices: &[Choice], region: &Region, effort: Effort) -> bool {
    if choices.iter().any(|choice| region.choices.iter().any(|own| own.contradicts(choice))) {
        return true;
    }
    if effort == Effort::ByForm {
        return false;
    }
    let others = Vec::from_iter(choices.iter().filter(|choice| !region.choices.contains(choice)));
    if others.iter().all(|choice| holds_at_sample(choice, region) == Some(true)) {
        return false;
    }
    let mut both = region.assumptions.clone();
    for choice in others {
        let Some(condition) = region.restrict(&choice.condition()) else { continue };
        let Some(narrower) = both.and(&condition) else { return true };
        both = narrower;
    }
    sample::is_empty(&both)
}

/// Whether it is proved that a choice holds throughout a region.
fn implies(region: &Region, choice: &Choice, effort: Effort) -> bool {
    if region
        .choices
        .iter()
        .any(|own| own.contradicts(&choice.opposite()) && (own == choice || own.relation != Func::Unequal))
    {
        return true;
    }
    if effort == Effort::ByForm {
        return false;
    }
    let is_real = || region.restrict(&choice.expr).is_some_and(|expr| region.assumptions.is_real(&expr));
    holds_at_sample(choice, region) != Some(false)
        && excludes(&[choice.opposite()], region, effort)
        && is_real()
}

/// As few and as wide choices as can be, that hold throughout one region and nowhere in the others.
fn widened(region: &Region, wanted: &[&Region], others: &[&Region], effort: Effort) -> Vec<Choice> {
    let mut kept = region.choices.clone();
    // A bound that another region chose may serve this one too.
    let mut bounds: Vec<Choice> = Vec::new();
    for choice in others.iter().flat_map(|other| &other.choices).flat_map(Choice::alternatives) {
        if !bounds.contains(&choice) {
            bounds.push(choice);
        }
    }
    for choice in bounds {
        let is_new = kept.iter().all(|own| own.expr != choice.expr);
        if is_new && wanted.len() > 1 && choice.relation != Func::Equal && implies(region, &choice, effort) {
            kept.push(choice);
        }
    }
    // What cuts off the most wanted regions is given up first, and the longer before the shorter.
    let mut order = kept.clone();
    order.order_by_key(|choice| {
        let cut_off = wanted.iter().filter(|other| holds_at_sample(choice, other) == Some(false)).count();
        Reverse((cut_off, choice.expr.leaf_count()))
    });
    let is_safe = |choices: &[Choice]| others.iter().all(|other| excludes(choices, other, effort));
    for choice in &order {
        let fewer = Vec::from_iter(kept.iter().filter(|own| *own != choice).cloned());
        if is_safe(&fewer) {
            kept = fewer;
        }
    }
    for at in 0..kept.len() {
        for wider in kept[at].widenings() {
            let gains = |other: &&Region| {
                other.choices.iter().any(|own| own.contradicts(&kept[at]) && !own.contradicts(&wider))
            };
            let mut trial = kept.clone();
            trial[at] = wider.clone();
            if wanted.iter().any(gains) && is_safe(&trial) {
                kept = trial;
                break;
            }
        }
    }
    kept
}

/// A condition that holds in all the wanted regions and in none of the others.
pub fn condition_for(wanted: &[&Region], others: &[&Region]) -> Expr {
    if others.is_empty() {
        return Expr::truth(true);
    }
    attempt(CONDITION_WORK, || covering(wanted, others, Effort::ByProof))
        .unwrap_or_else(|| covering(wanted, others, Effort::ByForm))
}

fn covering(wanted: &[&Region], others: &[&Region], effort: Effort) -> Expr {
    let mut wanted = wanted.to_vec();
    wanted.order_by_key(|region| region.equations().count());
    // Each list of choices, and which of the wanted regions it covers.
    let mut covers: Vec<(Vec<Choice>, Vec<usize>)> = Vec::new();
    for (at, region) in wanted.iter().enumerate() {
        if covers.iter().any(|cover| cover.1.contains(&at)) {
            continue;
        }
        let choices = widened(region, &wanted, others, effort);
        let is_covered = |&other: &usize| {
            other == at || choices.iter().all(|choice| implies(wanted[other], choice, effort))
        };
        let covered = Vec::from_iter((0..wanted.len()).filter(is_covered));
        covers.retain(|cover| !cover.1.iter().all(|other| covered.contains(other)));
        covers.push((choices, covered));
    }
    // Special values may lie partly in one cover and partly in another.
    while let Some(((_, last), earlier)) = covers.split_last()
        && !earlier.is_empty()
        && effort == Effort::ByProof
        && last.iter().all(|&at| wanted[at].is_special() && satisfies(wanted[at], &any_of(earlier)))
    {
        covers.pop();
    }
    any_of(&covers)
}

fn any_of(covers: &[(Vec<Choice>, Vec<usize>)]) -> Expr {
    let all = |choices: &[Choice]| {
        let mut choices = choices.to_vec();
        // Lower bounds before upper ones, but a longer condition may need the shorter to have a meaning.
        choices.order_by_key(|choice| (choice.expr.symbols().len(), choice.relation.accepts(Ordering::Less)));
        Expr::call(Func::And, choices.iter().map(Choice::condition).collect())
    };
    Expr::call(Func::Or, covers.iter().map(|cover| all(&cover.0)).collect())
}

fn satisfies(region: &Region, condition: &Expr) -> bool {
    region
        .restrict(condition)
        .is_some_and(|condition| region.proves(&condition, |own, judge| judge.holds(own)))
}

/// One formula for some regions, with as few pieces as the candidates allow. `fits` tells whether a
/// candidate serves in the region with this index, and one must serve in each. Earlier ones are preferred.
pub fn joined(regions: &[&Region], candidates: &[Expr], fits: impl Fn(&Expr, usize) -> bool) -> Expr {
    let served = |candidate: &Expr| Vec::from_iter((0..regions.len()).filter(|&at| fits(candidate, at)));
    let mut served = Vec::from_iter(candidates.iter().map(|candidate| (candidate, served(candidate))));
    let mut groups: Vec<(&Expr, Vec<usize>)> = Vec::new();
    while let Some(best) =
        served.iter().min_by_key(|own| Reverse(own.1.len())).filter(|own| !own.1.is_empty())
    {
        let best = best.clone();
        served.iter_mut().for_each(|own| own.1.retain(|at| !best.1.contains(at)));
        groups.push(best);
    }
    // Special values come first, so that the later conditions need not leave them out.
    let equations = |group: &[usize]| group.iter().map(|&at| regions[at].equations().count()).min();
    // With one parameter the others follow it upwards, so that one bound ends each.
    let position = |group: &[usize]| {
        let value = |&at: &usize| match regions[at].sample.as_deref() {
            Some([(_, value)]) => Some(value.clone()),
            _ => None,
        };
        group.iter().filter_map(value).max()
    };
    groups.order_by_key(|(_, group)| (Reverse(equations(group)), position(group), group[0]));
    let of = |group: &[usize]| Vec::from_iter(group.iter().map(|&at| regions[at]));
    let mut pieces = Vec::new();
    for (at, (formula, group)) in groups.iter().enumerate() {
        let later = Vec::from_iter(groups[at + 1..].iter().flat_map(|other| of(&other.1)));
        let condition = condition_for(&of(group), &later);
        // The pieces of a piece have both conditions.
        let inner = formula
            .as_call()
            .filter(|call| call.0 == Func::Piecewise)
            .map_or(std::slice::from_ref(*formula), |call| call.1);
        for piece in inner.chunks(2) {
            let both = Expr::call(Func::And, [&condition].into_iter().chain(piece.get(1)).cloned().collect());
            pieces.push((piece[0].clone(), both));
        }
    }
    Expr::piecewise(pieces, Expr::zero())
}
