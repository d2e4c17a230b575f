//! The scheduler: parallel search over the new integrals, and serial insertion in a fixed order.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use egg::{RewriteScheduler, RunnerLimits, SearchMatches, StopReason};
use rayon::prelude::*;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::{Graph, Rewrite, Workspace};
use saturint_rewrites::{Rule, RuleId, RuleSet};

use super::agenda::{Agenda, Job, Progress};
use crate::judge::has_helpers;
use crate::order::Ranking;
use crate::settings::Settings;

/// The weight of integrands below which threads cost more than they save.
const PARALLEL_WEIGHT: usize = 60;

#[derive(Clone)]
pub(super) struct Frontier {
    pub agenda: Rc<RefCell<Agenda>>,
    pub rules: Arc<RuleSet>,
    /// The order of search and insertion, unless it is the default.
    pub ranking: Option<Arc<Ranking>>,
    pub max_integrals: usize,
    pub max_work: u64,
    /// The work after which no guess is made.
    pub guess_work: u64,
}

/// Matches, each with the position of its rule in the order of insertion.
type Found<'a> = Vec<(usize, SearchMatches<'a, Int>)>;

impl Frontier {
    /// The number of stages that are open to an integral.
    pub fn stages(&self, graph: &Graph, progress: Progress) -> usize {
        let work = graph.analysis.work();
        // What guesses have begun may take as much work again.
        if progress.guesses > 0 && work / 2 >= self.guess_work {
            return 0;
        }
        let may_guess = progress.guesses < Settings::MAX_GUESSES && work < self.guess_work;
        if may_guess { Rule::STAGES } else { Rule::FIRST_GUESS }
    }
}

/// Returns the matches, and the first stage that is left untried.
fn search<'a>(
    graph: &Graph,
    (rules, ranking): (&RuleSet, Option<&Ranking>),
    rewrites: &[&'a Rewrite],
    job: Job,
    mut stages: std::ops::Range<usize>,
) -> (Found<'a>, usize) {
    let (class, integrand) = &graph.analysis.integrals[job.integral];
    let class = graph.find(*class);
    let try_rule = |&id: &RuleId| {
        let position = ranking.map_or(id, |ranking| ranking.positions[id]);
        Some((position, rewrites[position].searcher.search_eclass(graph, class)?))
    };
    if let Some(rule) = job.rule {
        return (Vec::from_iter(try_rule(&rule)), stages.start);
    }
    let in_parallel = has_helpers() && integrand.weight() > PARALLEL_WEIGHT;
    while let Some(stage) = stages.next() {
        let all = rules.candidates(integrand, stage);
        let decisive = all.partition_point(|&id| rules[id].is_decisive() && !graph.analysis.exhaustive);
        if let Some(found) =
            all[..decisive].iter().filter(|&&id| rules[id].may_match(integrand)).find_map(try_rule)
        {
            return (vec![found], stages.start);
        }
        let mut candidates = Cow::Borrowed(&all[decisive..]);
        if let Some(ranking) = ranking {
            candidates.to_mut().sort_by_key(|&id| ranking.positions[id]);
        }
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
        self.agenda.borrow().is_done()
    }

    fn search_rewrites<'a>(
        &mut self,
        iteration: usize,
        graph: &Graph,
        rewrites: &[&'a Rewrite],
        _: &RunnerLimits,
    ) -> Result<Vec<Vec<SearchMatches<'a, Int>>>, StopReason> {
        let (mut agenda, workspace) = (self.agenda.borrow_mut(), &graph.analysis);
        agenda.admit_inserted(graph, &self.rules);
        if agenda.is_done() || agenda.pauses(graph) {
            return Err(StopReason::Saturated);
        }
        agenda.exhausted = workspace.integrals.len() > self.max_integrals || workspace.work() > self.max_work;
        if agenda.exhausted || workspace.step_budget.interruption().is_some() {
            return Err(StopReason::Other(String::new()));
        }
        let jobs = agenda.next_round(graph);
        let with_stages = |&job: &Job| {
            (job, agenda.progress[job.integral].stage..self.stages(graph, agenda.progress[job.integral]))
        };
        let tasks: Vec<_> = jobs.iter().map(with_stages).collect();
        let weight: usize = jobs.iter().map(|job| workspace.integrals[job.integral].1.weight()).sum();
        let rules = (&*self.rules, self.ranking.as_deref());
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
            found.into_iter().for_each(|(position, found)| matches[position].push(found));
        }
        if let Some(backoff) = &mut agenda.backoff {
            backoff.filter(iteration, graph, rewrites, &mut matches);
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
        let sums = rewrite.apply(graph, &matches);
        self.agenda.borrow_mut().inserted.extend(&sums);
        sums.len()
    }
}
