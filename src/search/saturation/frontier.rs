//! The scheduler: parallel search over the new integrals, and serial insertion in a fixed order.

use std::ops::Range;
use std::sync::Arc;

use saturint_algebra::budget::Budget;
use saturint_rewrites::search::Graph;
use saturint_rewrites::{Effort, Rule, RuleId, matched, search_forms};

use super::agenda::{Agenda, Job, Progress};
use super::lookahead::Lookahead;
use super::selection::{Matches, Selection};
use crate::settings::Settings;

pub(super) struct Frontier {
    pub agenda: Agenda,
    selection: Arc<Selection>,
    /// The integrals and the work of the earlier goals. The limits are on what this goal adds.
    earlier_integrals: usize,
    earlier_work: u64,
    max_integrals: usize,
    max_work: u64,
    /// The work after which no guess is made.
    pub guess_work: u64,
}

impl Frontier {
    /// It may spend nothing before a goal is begun.
    pub fn new(settings: &Settings) -> Frontier {
        let selection = Selection { rules: settings.rules.0.clone(), ranking: settings.ranking.clone() };
        Frontier {
            agenda: Agenda::default(),
            selection: Arc::new(selection),
            earlier_integrals: 0,
            earlier_work: 0,
            max_integrals: 0,
            max_work: 0,
            guess_work: 0,
        }
    }

    /// Drops what an earlier goal has left undone, and sets the limits of a new one.
    pub fn begin(&mut self, graph: &mut Graph, settings: &Settings, budget: &Budget) {
        let ledger = &mut graph.analysis;
        ledger.take_requests();
        Arc::make_mut(&mut ledger.environment).step_budget = budget.with_work(settings.step_work());
        self.agenda.restart(settings);
        (self.earlier_integrals, self.earlier_work) = (ledger.integrals.len(), ledger.work());
        (self.max_integrals, self.max_work) = (settings.max_integrals, settings.max_work);
        self.guess_work = settings.guess_work();
    }

    /// The integrals that this goal has added.
    pub fn integrals(&self, graph: &Graph) -> usize {
        graph.analysis.integrals.len() - self.earlier_integrals
    }

    /// The work that this goal has spent.
    pub fn work(&self, graph: &Graph) -> u64 {
        graph.analysis.work() - self.earlier_work
    }

    /// The number of stages that are open to an integral.
    pub fn stages(&self, graph: &Graph, progress: Progress) -> usize {
        let work = self.work(graph);
        // What guesses have begun may take as much work again.
        if progress.guesses > 0 && work / 2 >= self.guess_work {
            return 0;
        }
        let may_guess = progress.guesses < Settings::MAX_GUESSES && work < self.guess_work;
        if may_guess { Rule::STAGES } else { Rule::FIRST_GUESS }
    }

    /// Lets the search spend this much more work, and no more.
    pub fn limit(&mut self, graph: &mut Graph, allowance: u64) {
        self.max_work = self.max_work.min(self.work(graph).saturating_add(allowance));
        self.guess_work = self.max_work;
        let budget = &mut Arc::make_mut(&mut graph.analysis.environment).step_budget;
        // Each rule of a stage may spend this, so none has it all.
        budget.work = budget.work.min(allowance / 3);
    }

    fn untried(&self, graph: &Graph, job: Job) -> Range<usize> {
        let progress = self.agenda.progress[job.integral];
        progress.stage..self.stages(graph, progress)
    }

    /// Searches, inserts and rebuilds until nothing is left or a budget runs out. Returns the rounds.
    ///
    /// egg's `Runner` visits every rule in every round, which cost a tenth of a small integration.
    pub fn run(&mut self, graph: &mut Graph) -> usize {
        let (mut lookahead, mut rounds) = (Lookahead::default(), 0);
        graph.rebuild();
        while let Some(round) = self.next_round(graph) {
            self.look_ahead(graph, &mut lookahead, round.iter().cloned());
            for (job, stages) in round {
                if self.work(graph) > self.max_work {
                    self.agenda.exhausted = true;
                    break;
                }
                let matches = self.search(graph, &mut lookahead, job, stages);
                let known = self.agenda.jobs.len();
                match &mut self.agenda.backoff {
                    Some(backoff) => backoff.hold(matches),
                    None => self.insert(graph, matches),
                }
                let admitted = self.agenda.jobs.range(known..).map(|&job| (job, self.untried(graph, job)));
                self.look_ahead(graph, &mut lookahead, admitted);
            }
            if let Some(backoff) = &mut self.agenda.backoff {
                let matches = backoff.release(rounds, graph, &self.selection);
                self.insert(graph, matches);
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

    /// The jobs of a round, with the stages that each may try.
    fn next_round(&mut self, graph: &Graph) -> Option<Vec<(Job, Range<usize>)>> {
        let ledger = &graph.analysis;
        if self.agenda.exhausted || self.agenda.is_done() || self.agenda.pauses(graph) {
            return None;
        }
        self.agenda.exhausted =
            self.integrals(graph) > self.max_integrals || self.work(graph) > self.max_work;
        if self.agenda.exhausted || ledger.environment.step_budget.interruption().is_some() {
            return None;
        }
        let jobs = self.agenda.next_round(graph);
        Some(jobs.into_iter().map(|job| (job, self.untried(graph, job))).collect())
    }

    fn look_ahead(
        &self,
        graph: &Graph,
        lookahead: &mut Lookahead,
        jobs: impl Iterator<Item = (Job, Range<usize>)>,
    ) {
        if Lookahead::is_worthwhile(&graph.analysis) {
            for (job, stages) in jobs.filter(|(job, _)| job.rule.is_none()) {
                lookahead.begin(&graph.analysis, &self.selection, job.integral, stages);
            }
        }
    }

    fn search(
        &mut self,
        graph: &mut Graph,
        lookahead: &mut Lookahead,
        job: Job,
        stages: Range<usize>,
    ) -> Matches {
        let (selection, class) = (&self.selection, graph.analysis.integrals[job.integral].0);
        let progress = &mut self.agenda.progress[job.integral];
        let forms = |graph: &mut Graph, effort| {
            let rule = selection.rules.respelling(effort);
            rule.filter(|&rule| search_forms(graph, &selection.rules, job.integral, rule))
                .map(|rule| (rule, class))
        };
        // A smaller spelling goes first. This one has its turn when more stages open.
        if !std::mem::replace(&mut progress.is_examined, true)
            && let Some(smaller) = forms(graph, Effort::Smallest)
        {
            return vec![smaller];
        }
        let (ledger, first) = (&graph.analysis, stages.start);
        let try_rule = |id: RuleId| ledger.search(job.integral, id, &selection.rules[id]);
        let (trials, stage) = if let Some(id) = job.rule {
            (vec![(id, try_rule(id))], first)
        } else if let Some((applications, stage)) = lookahead.finish(job.integral, &stages) {
            let park = |(id, application)| (id, ledger.park(job.integral, id, application));
            (applications.into_iter().map(park).collect(), stage)
        } else {
            let integrand = &ledger.integrals[job.integral].1;
            selection.try_stages(&ledger.environment, integrand, stages, try_rule, |&found| found)
        };
        progress.stage = progress.stage.max(stage);
        let mut matches =
            Matches::from_iter(trials.into_iter().filter(|&(_, found)| found).map(|(id, _)| (id, class)));
        let is_due = |rule: RuleId| (first..stage).contains(&selection.rules[rule].stage());
        if selection.rules.respelling(Effort::Any).is_some_and(is_due) {
            matches.extend(forms(graph, Effort::Any));
        }
        matches
    }

    fn insert(&mut self, graph: &mut Graph, matches: Matches) {
        let (rules, known) = (&self.selection.rules, graph.analysis.steps.len());
        for (id, class) in matches {
            rules.rewrites()[id].apply(graph, &[matched(class)]);
        }
        self.agenda.admit_below(&graph.analysis.steps[known..], rules);
    }
}
