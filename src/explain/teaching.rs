//! The derivation that teaches: of the routes to one answer, the one that a textbook would take.

use saturint_extract::{Choice, Choices, Derivations};
use saturint_rewrites::RuleSet;

use super::{ChosenRoute, Trace};
use crate::judge::{Judge, split};
use crate::rules::is_named;
use crate::settings::Settings;
use crate::{Integrator, Outcome, Problem, Strategy};

/// The work in which the graph is filled with other methods. A harder problem is no textbook's.
const WORK: u64 = 60_000;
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
/// The leaf count of the integrands in a table of basic integrals, such as sin(2 x).
const TABLE: u64 = 5;

/// A route to the outcome's answer that is easier to follow than the search's own, if there is one.
pub(super) fn route(integrator: &Integrator, problem: &Problem, outcome: &Outcome) -> Option<ChosenRoute> {
    let own = &integrator.settings;
    let answer = outcome.antiderivative.as_ref()?;
    if own.strategy != Strategy::Saturate || own.extractor.is_some() || outcome.statistics.work > WORK {
        return None;
    }
    let (settings, mut trace) =
        (Settings { exhaustive: true, extra_work: Some(WORK), ..own.clone() }, Trace::default());
    Integrator { settings, ..integrator.clone() }.trace(problem, Some(&mut trace)).ok()?;
    let (choices, mut derivations) =
        (Choices::of(trace.graph.as_ref()?), Derivations::new(problem.var.clone()));
    let root = choices.chosen_route(&mut derivations, 0, &easiest_steps(&choices, &own.rules.0, problem));
    let multiplier = split(&problem.integrand, &problem.var).0;
    let mut judge = Judge::new(problem, own, None);
    let is_verified = derivations.is_complete(root) && judge.consider(&derivations, &[root], &multiplier);
    let reached = is_verified.then(|| judge.outcome(Ok(())).ok()?.antiderivative)??;
    (reached == *answer).then_some(ChosenRoute { derivations, root, multiplier })
}

/// For each integral, the step from which the rest is least effort.
fn easiest_steps(choices: &Choices, rules: &RuleSet, problem: &Problem) -> Vec<Option<usize>> {
    let sizes = Vec::from_iter(
        (0..choices.count()).map(|integral| u64::from(choices.integrand(integral).to_expr().leaf_count())),
    );
    // A step that is not taught, or that hides a substitution, is a leap unless the integral is in a table.
    let effort = |integral: usize, choice: &Choice| {
        let hides =
            |inner: usize| choices.integrand(inner).kernel().is_some_and(|kernel| *kernel != problem.var);
        let rule = &rules[choice.origin.rule];
        let is_taught = TAUGHT.iter().any(|name| is_named(rule, name)) && !choice.integrals().any(hides);
        let reading = choice.integrals().map(|inner| sizes[inner]).sum::<u64>();
        match choice.integrals().any(|inner| choices.integrand(inner).kernel() == Some(&problem.var))
            && choices.integrand(integral).kernel().is_none()
        {
            // The same integrand, as a product of powers.
            true => 1,
            false if is_taught => 10 + reading,
            false => {
                10 + reading
                    + 60 * sizes[integral].saturating_sub(TABLE).min(4)
                    + 60 * u64::from(is_product(choices, integral))
            }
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

fn is_product(choices: &Choices, integral: usize) -> bool {
    choices.integrand(integral).to_expr().factors().len() > 1
}
