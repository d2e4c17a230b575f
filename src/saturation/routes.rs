//! Routes through a saturated graph other than the sequential one.

use saturint_extract::{Choices, Moves, Terms};
use saturint_rewrites::{Integrand, Rule, RuleId, RuleSet};

/// The route that takes the last recurrence where the sequential route takes the first, and so runs
/// along the opposite edge of a lattice.
pub(super) struct FarEdge<'a, 'b> {
    pub choices: &'a Choices<'b>,
    pub rules: &'a RuleSet,
}

impl Moves for FarEdge<'_, '_> {
    type Integral = usize;

    fn integrand(&self, integral: &usize) -> Integrand {
        self.choices.integrand(integral)
    }

    fn next(
        &mut self,
        integral: &usize,
        after: Option<RuleId>,
        _: &[RuleId],
    ) -> Option<(RuleId, Terms<usize>)> {
        let mut steps =
            self.choices.steps(*integral).iter().filter(|choice| Some(choice.origin.rule) > after);
        let last = steps.clone().rfind(|choice| self.rules[choice.origin.rule].is_recurrence());
        last.or_else(|| steps.next()).map(|choice| (choice.origin.rule, choice.terms.clone()))
    }
}

/// The route for a partial result: it finishes what can be finished, and elsewhere makes no guess.
pub(super) struct Cautious<'a> {
    pub choices: Choices<'a>,
    pub rules: &'a RuleSet,
    pub solved: Vec<bool>,
}

impl Moves for Cautious<'_> {
    type Integral = usize;

    fn integrand(&self, integral: &usize) -> Integrand {
        self.choices.integrand(integral)
    }

    fn next(
        &mut self,
        integral: &usize,
        after: Option<RuleId>,
        _: &[RuleId],
    ) -> Option<(RuleId, Terms<usize>)> {
        let steps = self.choices.steps(*integral).iter().filter(|choice| Some(choice.origin.rule) > after);
        let finishing = steps.clone().find(|choice| choice.integrals().all(|inner| self.solved[inner]));
        let choice = finishing.or_else(|| {
            steps.clone().find(|choice| self.rules[choice.origin.rule].stage() < Rule::FIRST_GUESS)
        })?;
        Some((choice.origin.rule, choice.terms.clone()))
    }
}
