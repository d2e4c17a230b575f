//! The scheduler: parallel search over the new integrals, and serial insertion in a fixed order.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use egg::{RewriteScheduler, RunnerLimits, SearchMatches, StopReason};
use rayon::prelude::*;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::{Graph, Rewrite, Workspace};
use saturint_rewrites::{Rule, RuleId, RuleSet};

use crate::judge::has_helpers;
use crate::settings::Settings;

/// Budgets are checked between rounds, so a round must be bounded.
const ROUND: usize = 64;
/// The weight of integrands below which threads cost more than they save.
const PARALLEL_WEIGHT: usize = 60;

/// What is still to be tried.
#[derive(Default)]
pub(super) struct Agenda {
    /// By integral.
    pub progress: Vec<Progress>,
    pub jobs: VecDeque<Job>,
    pub exhausted: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The first stage of rules that has not been tried.
    pub stage: usize,
    /// How many guesses led to the integral.
    pub guesses: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Job {
    pub integral: usize,
    /// The one rule to try again. Otherwise stages are tried until one has a rule that applies.
    pub rule: Option<RuleId>,
}

impl Agenda {
    /// Puts the integrals that are new to the graph on the frontier.
    pub fn admit(&mut self, graph: &Graph, guesses: usize) {
        for integral in self.progress.len()..graph.analysis.integrals.len() {
            self.progress.push(Progress { stage: 0, guesses });
            self.jobs.push_back(Job { integral, rule: None });
        }
    }
}

#[derive(Clone)]
pub(super) struct Frontier {
    pub agenda: Rc<RefCell<Agenda>>,
    pub rules: Arc<RuleSet>,
    pub max_integrals: usize,
    pub max_work: u64,
    /// The work after which no guess is made.
    pub guess_work: u64,
}

type Found<'a> = Vec<(RuleId, SearchMatches<'a, Int>)>;

impl Frontier {
    /// The number of stages that are open to an integral.
    pub fn stages(&self, graph: &Graph, progress: Progress) -> usize {
        let may_guess = progress.guesses < Settings::MAX_GUESSES && graph.analysis.work() < self.guess_work;
        if may_guess { Rule::STAGES } else { Rule::FIRST_GUESS }
    }
}

/// Returns the matches, and the first stage that is left untried.
fn search<'a>(
    graph: &Graph,
    rules: &RuleSet,
    rewrites: &[&'a Rewrite],
    job: Job,
    mut stages: std::ops::Range<usize>,
) -> (Found<'a>, usize) {
    let (class, integrand) = &graph.analysis.integrals[job.integral];
    let class = graph.find(*class);
    let try_rule = |&id: &RuleId| Some((id, rewrites[id].searcher.search_eclass(graph, class)?));
    if let Some(rule) = job.rule {
        return (Vec::from_iter(try_rule(&rule)), stages.start);
    }
    let in_parallel = has_helpers() && integrand.weight() > PARALLEL_WEIGHT;
    while let Some(stage) = stages.next() {
        let candidates = rules.candidates(integrand, stage);
        let found: Found = match in_parallel {
            true => candidates.par_iter().filter_map(try_rule).collect(),
            false => {
                candidates.iter().filter(|&&id| rules[id].may_match(integrand)).filter_map(try_rule).collect()
            }
        };
        if !found.is_empty() {
            return (found, stages.start);
        }
    }
    (Vec::new(), stages.start)
}

impl RewriteScheduler<Int, Workspace> for Frontier {
    fn can_stop(&mut self, _: usize) -> bool {
        self.agenda.borrow().jobs.is_empty()
    }

    fn search_rewrites<'a>(
        &mut self,
        _: usize,
        graph: &Graph,
        rewrites: &[&'a Rewrite],
        _: &RunnerLimits,
    ) -> Result<Vec<Vec<SearchMatches<'a, Int>>>, StopReason> {
        let (mut agenda, workspace) = (self.agenda.borrow_mut(), &graph.analysis);
        if agenda.jobs.is_empty() {
            return Err(StopReason::Saturated);
        }
        agenda.exhausted = workspace.integrals.len() > self.max_integrals || workspace.work() > self.max_work;
        if agenda.exhausted || workspace.step_budget.interruption().is_some() {
            return Err(StopReason::Other(String::new()));
        }
        let count = agenda.jobs.len().min(ROUND);
        let jobs: Vec<Job> = agenda.jobs.drain(..count).collect();
        let with_stages = |&job: &Job| {
            (job, agenda.progress[job.integral].stage..self.stages(graph, agenda.progress[job.integral]))
        };
        let tasks: Vec<_> = jobs.iter().map(with_stages).collect();
        let weight: usize = jobs.iter().map(|job| workspace.integrals[job.integral].1.weight()).sum();
        let rules = &*self.rules;
        let run = |(job, stages)| search(graph, rules, rewrites, job, stages);
        let results: Vec<_> = match has_helpers() && weight > PARALLEL_WEIGHT {
            true => tasks.into_par_iter().with_max_len(1).map(run).collect(),
            false => tasks.into_iter().map(run).collect(),
        };
        // egg pairs these lists with the rules by position.
        let mut matches: Vec<Vec<_>> = rewrites.iter().map(|_| Vec::new()).collect();
        for (job, (found, stage)) in jobs.iter().zip(results) {
            let progress = &mut agenda.progress[job.integral];
            progress.stage = progress.stage.max(stage);
            found.into_iter().for_each(|(id, found)| matches[id].push(found));
        }
        let used = matches.iter().rposition(|found| !found.is_empty()).map_or(0, |last| last + 1);
        matches.truncate(used);
        Ok(matches)
    }

    fn apply_rewrite(
        &mut self,
        _: usize,
        graph: &mut Graph,
        rewrite: &Rewrite,
        matches: Vec<SearchMatches<Int>>,
    ) -> usize {
        let apply = |found: &SearchMatches<Int>| {
            let mut agenda = self.agenda.borrow_mut();
            let guesses =
                graph[found.eclass].data.integral.map_or(0, |integral| agenda.progress[integral].guesses);
            let sums = rewrite.apply(graph, std::slice::from_ref(found));
            let is_guess = |&sum: &egg::Id| matches!(graph.id_to_node(sum), Int::Sum(origin, _) if self.rules[origin.rule].stage() >= Rule::FIRST_GUESS);
            agenda.admit(graph, guesses + usize::from(sums.iter().any(is_guess)));
            sums.len()
        };
        matches.iter().map(apply).sum()
    }
}
