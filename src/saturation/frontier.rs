//! The scheduler: parallel search over the new integrals, and serial insertion in a fixed order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use egg::SearchMatches;
use saturint_algebra::parallel;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::Graph;
use saturint_rewrites::{Rule, RuleId, RuleSet};

use super::agenda::{Agenda, Job, Progress};
use crate::order::Ranking;
use crate::settings::Settings;

/// The weight of integrands below which threads cost more than they save.
const PARALLEL_WEIGHT: usize = 60;

pub(super) struct Frontier {
    pub agenda: Agenda,
    pub rules: Arc<RuleSet>,
    /// The order of search and insertion, unless it is the default.
    pub ranking: Option<Arc<Ranking>>,
    pub max_integrals: usize,
    pub max_work: u64,
    /// The work after which no guess is made.
    pub guess_work: u64,
}

/// The matches of a round, by the position of their rule in the order of insertion.
pub(super) type Matches<'a> = BTreeMap<usize, Vec<SearchMatches<'a, Int>>>;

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
    rules: &'a RuleSet,
    ranking: Option<&Ranking>,
    job: Job,
    mut stages: Range<usize>,
) -> (Found<'a>, usize) {
    let (class, integrand) = &graph.analysis.integrals[job.integral];
    let class = graph.find(*class);
    let try_rule = |id: RuleId| {
        let position = ranking.map_or(id, |ranking| ranking.positions[id]);
        Some((position, rules.rewrites()[id].searcher.search_eclass(graph, class)?))
    };
    if let Some(rule) = job.rule {
        return (Vec::from_iter(try_rule(rule)), stages.start);
    }
    let may_match = |&id: &RuleId| rules[id].may_match(integrand, graph.analysis.ignore_regions);
    while let Some(stage) = stages.next() {
        let all = rules.candidates(integrand, stage);
        let decisive = all.partition_point(|&id| rules[id].is_decisive() && !graph.analysis.exhaustive);
        if let Some(found) = all[..decisive].iter().copied().filter(may_match).find_map(try_rule) {
            return (vec![found], stages.start);
        }
        let mut candidates = Vec::from_iter(all[decisive..].iter().copied().filter(may_match));
        if let Some(ranking) = ranking {
            candidates.sort_by_key(|&id| ranking.positions[id]);
        }
        let found: Found = match parallel::has_helpers() && integrand.weight() > PARALLEL_WEIGHT {
            true => parallel::map(&candidates, |&id| try_rule(id)).into_iter().flatten().collect(),
            false => candidates.into_iter().filter_map(try_rule).collect(),
        };
        if !found.is_empty() {
            return (found, stages.start);
        }
    }
    (Vec::new(), stages.start)
}

impl Frontier {
    /// Searches, inserts and rebuilds until nothing is left or a budget runs out. Returns the rounds.
    ///
    /// egg's `Runner` visits every rule in every round, which cost a tenth of a small integration.
    pub fn run(&mut self, graph: &mut Graph) -> usize {
        let (rules, mut rounds) = (self.rules.clone(), 0);
        let rewrite_at = |ranking: Option<&Ranking>, position: usize| {
            &rules.rewrites()[ranking.map_or(position, |r| r.rules[position])]
        };
        graph.rebuild();
        while let Some(mut matches) = self.search_round(graph, &rules) {
            let ranking = self.ranking.as_deref();
            if let Some(backoff) = &mut self.agenda.backoff {
                backoff.filter(rounds, graph, |position| rewrite_at(ranking, position).name, &mut matches);
            }
            for (position, found) in matches {
                self.agenda.inserted.extend(rewrite_at(ranking, position).apply(graph, &found));
            }
            // Searchers read integrands only, so congruence can wait, unless the search stops when solved.
            if self.agenda.is_greedy {
                graph.rebuild();
            }
            rounds += 1;
        }
        graph.rebuild();
        rounds
    }

    fn search_round<'a>(&mut self, graph: &Graph, rules: &'a RuleSet) -> Option<Matches<'a>> {
        let workspace = &graph.analysis;
        self.agenda.admit_inserted(graph, rules);
        if self.agenda.is_done() || self.agenda.pauses(graph) {
            return None;
        }
        self.agenda.exhausted =
            workspace.integrals.len() > self.max_integrals || workspace.work() > self.max_work;
        if self.agenda.exhausted || workspace.step_budget.interruption().is_some() {
            return None;
        }
        let jobs = self.agenda.next_round(graph);
        let with_stages = |&job: &Job| {
            let progress = self.agenda.progress[job.integral];
            (job, progress.stage..self.stages(graph, progress))
        };
        let tasks: Vec<_> = jobs.iter().map(with_stages).collect();
        let weight = || jobs.iter().map(|job| workspace.integrals[job.integral].1.weight()).sum::<usize>();
        let ranking = self.ranking.as_deref();
        let run = |(job, stages): &(Job, Range<usize>)| search(graph, rules, ranking, *job, stages.clone());
        let results = match parallel::has_helpers() && weight() > PARALLEL_WEIGHT {
            true => parallel::map(&tasks, run),
            false => tasks.iter().map(run).collect(),
        };
        let mut matches = Matches::new();
        for (job, (found, stage)) in jobs.iter().zip(results) {
            let progress = &mut self.agenda.progress[job.integral];
            progress.stage = progress.stage.max(stage);
            found.into_iter().for_each(|(position, found)| matches.entry(position).or_default().push(found));
        }
        Some(matches)
    }
}
