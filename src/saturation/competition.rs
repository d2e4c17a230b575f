//! After the first answer: opening more stages, so that the rules which were not needed may do better.

use saturint_algebra::FunctionClass;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_extract::{Choices, Cost};


use super::agenda::Job;
use super::{Contenders, Saturation};

pub fn knob(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

impl Saturation<'_, '_> {
    /// Searches on within an allowance of work, and gives the judge the routes that this has opened.
    pub(super) fn compete(&mut self, leader: Cost, contenders: &mut Contenders) {
        let (allowance, steps) = (
            self.judge.settings.extra_work.unwrap_or_else(|| self.allowance(leader)),
            self.graph.analysis.steps.len(),
        );
        if allowance == 0 {
            return;
        }
        self.frontier.limit(&mut self.graph, allowance);
        let search = || {
            loop {
                self.run();
                let is_over = self.frontier.agenda.exhausted || Budget::current().interruption().is_some();
                if is_over || !(self.serve_requests() || self.open_nearest()) {
                    break;
                }
            }
            self.judge.statistics.saturated = !self.frontier.agenda.exhausted
                && self.graph.analysis.halts().iter().all(|(_, halt)| *halt != Halt::Work);
            if self.graph.analysis.steps.len() > steps && knob("J2", 1) == 1 {
                self.judge_new(contenders, Some(leader));
            }
            if self.judge.settings.extractor.is_none() {
                let routes = contenders.uniform(&Choices::of(&self.graph), &self.judge.settings.rules.0, knob("P", 0));
self.judge.consider(&contenders.derivations, &routes, &self.multiplier);
            }
        };
        // The first answer stands if time runs out.
        if let Err(reason @ (Halt::Cancelled | Halt::Bug(_))) = Budget::current().run(search).0 {
            halt(reason);
        }
    }

    /// The work that a better answer is worth.
    fn allowance(&self, leader: Cost) -> u64 {
        let settings = self.judge.settings;
        let usual = knob("A0", 2000)
            + knob("A1", 50)
                * leader.size.saturating_sub(
                    knob("A4", 0) * u64::from(self.judge.problem.integrand.leaf_count()) / 10 + knob("A5", 0),
                )
            + self.graph.analysis.work() * knob("A2", 50) / 100;
        match leader.class > FunctionClass::Special || leader.uses_i || leader.defects > 0 {
            _ if settings.exhaustive => usual.max(settings.max_work / knob("AX", 400)),
            true => usual + knob("A3", 10000),
            false => usual,
        }
    }

    /// Opens the next stage to the integrals that are nearest to the root. Tells whether there are any.
    fn open_nearest(&mut self) -> bool {
        let (choices, agenda) = (Choices::of(&self.graph), &self.frontier.agenda);
        let below = self.below(&choices, |_| true);
        let rank = |&(integral, depth): &(usize, usize)| {
            let progress = agenda.progress[integral];
            (progress.stage < self.frontier.stages(&self.graph, progress)).then_some(
                knob("RD", 1) as usize * depth + progress.stage + knob("RG", 1) as usize * progress.guesses,
            )
        };
        let Some(nearest) = below.iter().filter_map(rank).min() else { return false };
        if nearest > knob("RM", 100) as usize && !self.judge.settings.exhaustive {
            return false;
        }
        let opened = below.iter().filter(|entry| rank(entry) == Some(nearest));
        let jobs = Vec::from_iter(opened.map(|&(integral, _)| Job { integral, rule: None }));
        self.frontier.agenda.jobs.extend(jobs);
        true
    }
}
