//! Which rules are tried on an integrand, and in which order.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use egg::Id;
use saturint_algebra::Sorting;
use saturint_rewrites::{Environment, Integrand, Rule, RuleId, RuleSet};

use crate::order::Ranking;

pub(super) struct Selection {
    pub rules: Arc<RuleSet>,
    /// The order of search and insertion, unless it is the default.
    pub ranking: Option<Arc<Ranking>>,
}

impl Selection {
    pub fn position(&self, id: RuleId) -> usize {
        self.ranking.as_ref().map_or(id, |ranking| ranking.positions[id])
    }

    /// The rules of a stage that read this kind of integrand, the decisive ones first.
    fn candidates(&self, integrand: &Integrand, stage: usize) -> Cow<'_, [RuleId]> {
        let Some(dealt) = self.ranking.as_ref().and_then(|ranking| ranking.stages.as_ref()) else {
            return self.rules.candidates(integrand, stage).into();
        };
        let all = (0..Rule::STAGES).flat_map(|own| self.rules.candidates(integrand, own));
        let mut rules = Vec::from_iter(all.copied().filter(|&id| dealt[id] == stage));
        rules.order_by_key(|&id| !self.rules[id].is_decisive());
        rules.into()
    }

    /// Tries stages until one has a match. Returns every trial, and the first stage that is left untried.
    pub fn try_stages<T>(
        &self,
        environment: &Environment,
        integrand: &Integrand,
        mut stages: Range<usize>,
        try_rule: impl Fn(RuleId) -> T,
        is_match: impl Fn(&T) -> bool,
    ) -> (Vec<(RuleId, T)>, usize) {
        let may_match = |&id: &RuleId| self.rules[id].may_match(integrand, environment.ignore_regions);
        let trial = |&id: &RuleId| (id, try_rule(id));
        let mut trials: Vec<(RuleId, T)> = Vec::new();
        while !trials.iter().any(|(_, trial)| is_match(trial))
            && let Some(stage) = stages.next()
        {
            let all = self.candidates(integrand, stage);
            let decisive = all.partition_point(|&id| self.rules[id].is_decisive() && !environment.exhaustive);
            for (id, result) in all[..decisive].iter().filter(|id| may_match(id)).map(trial) {
                let decides = is_match(&result);
                trials.push((id, result));
                if decides {
                    return (trials, stages.start);
                }
            }
            let mut candidates = Vec::from_iter(all[decisive..].iter().copied().filter(may_match));
            candidates.order_by_key(|&id| self.position(id));
            trials.extend(candidates.iter().map(trial));
        }
        (trials, stages.start)
    }
}

/// Rules and the classes that they have matched, in the order of insertion.
pub(super) type Matches = Vec<(RuleId, Id)>;
