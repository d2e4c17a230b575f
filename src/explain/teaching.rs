//! The derivation that teaches: of the routes to one answer, the one that a textbook would take.

use std::sync::Arc;

use saturint_algebra::Expr;
use saturint_extract::{Choice, Choices, Derivations};
use saturint_rewrites::{Integrand, Part, RuleSet};

use super::describe::basic_method;
use crate::rules::is_named;
use crate::search::referee::{Referee, split};
use crate::search::{ChosenRoute, Trace};
use crate::settings::Settings;
use crate::solve::solve;
use crate::{Expression, Outcome, Problem, Strategy};

/// The work in which the graph is filled with other methods.
const WORK: u64 = 60_000;
/// A problem that takes more work is no textbook's.
const MAX_WORK: u64 = 200_000;
/// The methods of a first course.
const TAUGHT: [&str; 9] = [
    "conic",
    "multiple-angle",
    "normalize",
    "parts",
    "rational",
    "substitution",
    "powers/centre",
    "powers/powers-of-a-factor",
    "waves/product-to-sum",
];
/// The effort of a step that is taught, and of one that is not. A guess or a decision teaches least.
const STEP: u64 = 10;
const LEAP: u64 = 200;
const UNTAUGHT: [&str; 3] = ["ansatz", "pseudo-elliptic", "risch"];

/// The route that is easiest to follow, if its answer is not much larger than the outcome's.
pub(super) fn route(own: &Settings, problem: &Problem, outcome: &Outcome) -> Option<ChosenRoute> {
    let Expression(answer) = outcome.antiderivative.as_ref()?;
    // Whoever adds a rule wants to see it used.
    let builtin = RuleSet::builtin();
    let has_own_rules =
        own.rules.0.rules().iter().any(|rule| !builtin.rules().iter().any(|known| Arc::ptr_eq(known, rule)));
    if has_own_rules
        || own.strategy != Strategy::Saturate
        || own.extractor.is_some()
        || outcome.statistics.work > MAX_WORK
    {
        return None;
    }
    let (settings, mut trace) =
        (Settings { exhaustive: true, extra_work: Some(WORK), ..own.clone() }, Trace::default());
    solve(&settings, problem, Some(&mut trace)).ok()?;
    let (choices, mut derivations) =
        (Choices::of(trace.graph.as_ref()?), Derivations::new(problem.var.clone()));
    let root =
        choices.chosen_route(&mut derivations, 0, &easiest_steps(&choices, &own.rules.0, &problem.var));
    let multiplier = split(&problem.integrand, &problem.var).0;
    let mut referee = Referee::new(problem, own, None);
    let is_verified = derivations.is_complete(root) && referee.consider(&derivations, &[root], &multiplier);
    let reached = referee.answer().filter(|_| is_verified)?.clone();
    let is_near = reached.class() <= answer.class()
        && reached.holds_i() == answer.holds_i()
        && 2 * reached.leaf_count() <= 3 * answer.leaf_count();
    is_near.then_some(ChosenRoute { derivations, root, multiplier, collected: Some(reached) })
}

/// For each integral, the step from which the rest is least effort.
fn easiest_steps(choices: &Choices, rules: &RuleSet, var: &Expr) -> Vec<Option<usize>> {
    let integrands = Vec::from_iter((0..choices.count()).map(|integral| choices.integrand(integral)));
    let written = Vec::from_iter(integrands.iter().map(Integrand::to_expr));
    let effort = |integral: usize, choice: &Choice| {
        let is_among = |names: &[&str]| names.iter().any(|name| is_named(&rules[choice.origin.rule], name));
        let hides_substitution =
            |inner: usize| integrands[inner].kernel().is_some_and(|kernel| kernel != var);
        let reading = choice.integrals().map(|inner| u64::from(written[inner].leaf_count())).sum::<u64>();
        let is_basic = reading == 0 && basic_method(&written[integral], var).is_some();
        match choice.terms[..] {
            _ if is_among(&UNTAUGHT) => 10 * LEAP,
            // The table has it, whichever kernel the engine holds it in.
            [(_, Part::Integral(_))]
                if is_named(&rules[choice.origin.rule], "normalize")
                    && basic_method(&written[integral], var).is_some() =>
            {
                1
            }
            // The same integrand as a product of powers, which is not shown.
            [(_, Part::Integral(inner))] if integrands[inner].kernel() == Some(var) => 1,
            _ if is_basic || is_among(&TAUGHT) && !choice.integrals().any(hides_substitution) => {
                STEP + reading
            }
            _ => LEAP + reading,
        }
    };
    let (order, mut best) = (choices.postorder(0).0, vec![None::<(u64, usize)>; choices.count()]);
    let mut improves = true;
    while std::mem::take(&mut improves) {
        for &integral in &order {
            let totals = choices.steps(integral).iter().enumerate().filter_map(|(position, choice)| {
                let below = choice
                    .integrals()
                    .try_fold(0u64, |sum, inner| Some(sum.saturating_add(best[inner]?.0)))?;
                Some((below.saturating_add(effort(integral, choice)), position))
            });
            let least = totals.min();
            improves |= std::mem::replace(&mut best[integral], least) != least;
        }
    }
    best.into_iter().map(|least| least.map(|(_, position)| position)).collect()
}
