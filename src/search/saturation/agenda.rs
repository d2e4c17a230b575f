//! What is still to be tried, and in which order.

use std::collections::VecDeque;
use std::sync::Arc;

use saturint_algebra::Sorting;
use saturint_rewrites::search::{Graph, Provenance};
use saturint_rewrites::{Rule, RuleId, RuleSet};

use super::backoff::Backoff;
use crate::settings::Settings;
use crate::{Expression, Priority, Scheduler};

/// Budgets are checked between rounds, so a round must be bounded.
const ROUND: usize = 64;

#[derive(Default)]
pub(super) struct Agenda {
    /// By integral.
    pub progress: Vec<Progress>,
    pub jobs: VecDeque<Job>,
    pub exhausted: bool,
    pub backoff: Option<Backoff>,
    admitted: usize,
    goal: usize,
    /// Best-first search, until it has solved its goal.
    pub is_greedy: bool,
    priority: Option<Arc<dyn Priority>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// The position in the order of admission.
    pub arrival: Option<usize>,
    /// The first stage of rules that has not been tried.
    pub stage: usize,
    /// How many guesses led to the integral.
    pub guesses: usize,
    /// Whether its integrand has been compared with its equals.
    pub is_examined: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Job {
    pub integral: usize,
    /// The one rule to try again. Otherwise stages are tried until one has a rule that applies.
    pub rule: Option<RuleId>,
}

impl Agenda {
    /// Empties the agenda, but remembers what has been tried at each integral.
    pub fn restart(&mut self, settings: &Settings) {
        *self = Agenda {
            progress: std::mem::take(&mut self.progress),
            admitted: self.admitted,
            backoff: (settings.scheduler == Scheduler::Backoff).then(Backoff::default),
            is_greedy: settings.scheduler == Scheduler::BestFirst,
            priority: settings.priority.clone(),
            ..Agenda::default()
        };
    }

    /// A goal is no guess, even if an earlier search has met it as one.
    pub fn aim_at(&mut self, goal: usize) {
        self.admit(goal, 0);
        (self.goal, self.progress[goal].guesses) = (goal, 0);
    }

    pub fn is_done(&self) -> bool {
        self.jobs.is_empty() && self.backoff.as_ref().is_none_or(Backoff::is_empty)
    }

    /// Whether best-first search has just reached its goal. It goes on only if the answer is refused.
    pub fn pauses(&mut self, graph: &Graph) -> bool {
        self.is_greedy
            && graph[graph.analysis.integrals[self.goal].0].data.solved
            && std::mem::take(&mut self.is_greedy)
    }

    /// Puts an integral on the frontier, unless it has been there.
    pub fn admit(&mut self, integral: usize, guesses: usize) {
        if self.progress.len() <= integral {
            self.progress.resize(integral + 1, Progress::default());
        }
        if self.progress[integral].arrival.is_none() {
            self.progress[integral] =
                Progress { arrival: Some(self.admitted), guesses, ..Progress::default() };
            self.admitted += 1;
            self.jobs.push_back(Job { integral, rule: None });
        }
    }

    /// Admits the integrals of new steps in the default order of the rules, whatever the order of insertion
    /// was. A saturated graph is the same either way, and this keeps it so where a budget cuts the search off.
    pub fn admit_below(&mut self, steps: &[Provenance], rules: &RuleSet) {
        let mut steps = Vec::from_iter(steps);
        steps.order_by_key(|step| step.origin.rule);
        for Provenance { origin, integrals, .. } in steps {
            let is_guess = rules[origin.rule].stage() >= Rule::FIRST_GUESS;
            let guesses = self.progress[origin.integral].guesses + usize::from(is_guess);
            integrals.iter().for_each(|&integral| self.admit(integral, guesses));
        }
    }

    pub fn next_round(&mut self, graph: &Graph) -> Vec<Job> {
        if !self.is_greedy {
            // Budgets are checked between rounds, so a round is a small share of the graph.
            let count = self.jobs.len().min(ROUND.max(self.admitted / 8));
            return self.jobs.drain(..count).collect();
        }
        let promise = |job: &Job| {
            let integrand = &graph.analysis.integrals[job.integral].1;
            let rank = self.priority.as_ref().map(|priority| priority.rank(&Expression(integrand.to_expr())));
            (rank, self.progress[job.integral].guesses, integrand.distance(), integrand.weight())
        };
        let best = (0..self.jobs.len()).min_by_key(|&index| promise(&self.jobs[index]));
        Vec::from_iter(best.and_then(|index| self.jobs.remove(index)))
    }
}
