//! After the first answer: opening more stages, so that the rules which were not needed may do better.
//!
//! A stage costs about as much as the first answer did, and gains a percent or two on average. So by
//! default it is opened only for an answer that looks worse than it need be.

use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_algebra::{Expr, FunctionClass};
use saturint_extract::{Choices, Cost};

use super::agenda::Job;
use super::{Contenders, Pursuit};
use crate::settings::Thoroughness;

/// The allowance for each leaf of an answer beyond so many times the integrand's, and a few more.
const WORK_PER_LEAF: u64 = 40;
const PLAIN_GROWTH: u64 = 3;
const PLAIN_LEAVES: u64 = 10;
/// Less work than this opens a stage and finishes no route.
const LEAST_WORK: u64 = 2_000;
/// The terms of a long sum are separate integrals, and its length says nothing of each.
const MAX_TERMS: usize = 16;
/// An allowance in which most stages of a usual problem reach their fixed point.
const AMPLE_WORK: u64 = 100_000;

impl Pursuit<'_, '_> {
    /// Searches on within an allowance of work, and gives the referee the routes that this has opened.
    pub(super) fn compete(&mut self, leader: Cost, contenders: &mut Contenders) {
        let (settings, steps) = (self.referee.settings, self.graph.analysis.steps.len());
        let allowance = settings.extra_work.unwrap_or_else(|| self.allowance(leader));
        if allowance == 0 {
            return;
        }
        self.frontier.limit(self.graph, allowance);
        let search = || {
            self.referee.statistics.saturated = self.open_stages();
            if self.graph.analysis.steps.len() > steps {
                self.submit_new(contenders, Some(leader));
            }
            if settings.thoroughness() > Thoroughness::Usual && settings.extractor.is_none() {
                let routes = contenders.uniform(&Choices::of(self.graph), settings, self.goal);
                self.referee.consider(&contenders.derivations, &routes, &self.multiplier);
            }
        };
        // The first answer stands if time runs out.
        if let Err(reason @ (Halt::Cancelled | Halt::Bug(_))) = Budget::current().run(search).0 {
            halt(reason);
        }
    }

    /// The work that a better answer is worth.
    fn allowance(&self, leader: Cost) -> u64 {
        let settings = self.referee.settings;
        let ample = AMPLE_WORK.saturating_add(self.frontier.work(self.graph).saturating_mul(10));
        let allowance = match settings.thoroughness() {
            Thoroughness::Usual => self.usual_allowance(leader),
            Thoroughness::Smallest => ample,
            Thoroughness::Exhaustive => ample.saturating_mul(4),
        };
        allowance.min(settings.max_work / 100)
    }

    /// Only an answer that is harder or longer than its integrand explains gets any.
    fn usual_allowance(&self, leader: Cost) -> u64 {
        let integrand = &self.referee.problem.integrand;
        let is_general = integrand.any(&mut |part: &Expr| part.exponent().has_symbols());
        let is_too_hard = leader.class > integrand.class().max(FunctionClass::Special) && !is_general
            || leader.uses_i && leader.class == FunctionClass::Elementary && !integrand.holds_i();
        // Each step adds a term about as long as the integrand.
        let growth = PLAIN_GROWTH + self.referee.statistics.steps as u64;
        let excess = leader.size.saturating_sub(growth * u64::from(integrand.leaf_count()) + PLAIN_LEAVES);
        let work =
            if is_too_hard { AMPLE_WORK / 2 } else { excess.saturating_mul(WORK_PER_LEAF).min(AMPLE_WORK) };
        if work >= LEAST_WORK && integrand.terms().len() <= MAX_TERMS { work } else { 0 }
    }

    /// Opens one stage after another, from the root down. Tells whether that reached a fixed point.
    fn open_stages(&mut self) -> bool {
        loop {
            self.run();
            if self.frontier.agenda.exhausted || Budget::current().interruption().is_some() {
                return false;
            }
            if !(self.serve_requests() || self.open_nearest()) {
                return self.graph.analysis.halts().iter().all(|(_, halt)| *halt != Halt::Work);
            }
        }
    }

    /// Opens the next stage to the integrals that are nearest to the root. Tells whether there are any.
    fn open_nearest(&mut self) -> bool {
        let (choices, agenda) = (Choices::of(self.graph), &self.frontier.agenda);
        let below = self.below(&choices, |_| true);
        let rank = |&(integral, depth): &(usize, usize)| {
            let progress = agenda.progress[integral];
            (progress.stage < self.frontier.stages(self.graph, progress)).then_some(depth + progress.stage)
        };
        let Some(nearest) = below.iter().filter_map(rank).min() else { return false };
        let opened = below.iter().filter(|entry| rank(entry) == Some(nearest));
        let jobs = Vec::from_iter(opened.map(|&(integral, _)| Job { integral, rule: None }));
        self.frontier.agenda.jobs.extend(jobs);
        true
    }
}
