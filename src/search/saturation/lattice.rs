//! More routes through a large lattice, where the extractor's estimate is a poor guide to size.

use std::cell::Cell;

use saturint_extract::{Choice, Choices, DerivationId, Derivations};
use saturint_rewrites::RuleSet;

/// The edge opposite to the sequential route's, the diagonal, and the route of the smallest integrands.
pub(super) fn lattice_routes(
    choices: &Choices,
    rules: &RuleSet,
    derivations: &mut Derivations,
    root: usize,
) -> [DerivationId; 3] {
    let is_recurrence = |choice: &&Choice| rules[choice.origin.rule].is_recurrence();
    let weight =
        |choice: &&Choice| choice.integrals().map(|inner| choices.integrand(inner).weight()).sum::<usize>();
    let turns = Cell::new(false);
    [
        choices.route(derivations, root, |steps| steps.iter().rfind(is_recurrence).or(steps.first())),
        choices.route(derivations, root, |steps| {
            turns.set(!turns.get());
            steps.iter().rfind(is_recurrence).filter(|_| turns.get()).or(steps.first())
        }),
        choices.route(derivations, root, |steps| {
            steps.iter().filter(is_recurrence).min_by_key(weight).or(steps.first())
        }),
    ]
}
