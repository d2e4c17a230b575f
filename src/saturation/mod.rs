//! The saturation driver: grow the graph, extract, verify, and widen the search if that fails.

mod agenda;
mod backoff;
mod competition;
mod contenders;
mod frontier;
mod lattice;
mod lookahead;
mod selection;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use agenda::{Agenda, Job};
use contenders::Contenders;
use frontier::Frontier;
use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt};
use saturint_extract::{Choice, Choices, Cost, Derivations};
use saturint_rewrites::search::{Graph, Ledger, Request, add_integral};
use saturint_rewrites::{Environment, Multiplier, Rule};
use selection::Selection;

use crate::hooks;
use crate::judge::{Failure, Judge, split};

/// The position of the problem's integral in the ledger.
const ROOT: usize = 0;

struct Saturation<'a, 'b> {
    judge: &'a mut Judge<'b>,
    graph: Graph,
    /// The constant factor that was taken out of the integrand.
    multiplier: Multiplier,
    frontier: Frontier,
    /// Requests that are not answered yet, each with the constant factor and the integral that it waits for.
    waiting: Vec<(Request, Multiplier, usize)>,
}

pub(crate) fn integrate(judge: &mut Judge, budget: &Budget) -> Result<(), Failure> {
    let (problem, settings) = (judge.problem, judge.settings);
    let ledger = Ledger::new(Environment {
        ignore_regions: settings.ignore_regions,
        exhaustive: settings.exhaustive,
        ..Environment::new(problem.var.clone(), budget.with_work(settings.step_work()))
    });
    let frontier = Frontier {
        agenda: Agenda::new(settings),
        selection: Arc::new(Selection { rules: settings.rules.0.clone(), ranking: settings.ranking.clone() }),
        max_integrals: settings.max_integrals,
        max_work: settings.max_work,
        guess_work: settings.guess_work(),
    };
    let mut saturation = Saturation {
        judge,
        graph: Graph::new(ledger),
        multiplier: Multiplier::one(),
        frontier,
        waiting: Vec::new(),
    };
    // egg would calibrate its clock first, for up to 200 ms. Budgets have a clock of their own.
    // The mock would stay on the caller's thread if a halt unwound through `with_clock`.
    let solve = || catch_unwind(AssertUnwindSafe(|| saturation.solve(budget)));
    let result =
        quanta::with_clock(&quanta::Clock::mock().0, solve).unwrap_or_else(|halt| resume_unwind(halt));
    if let Some(trace) = &mut saturation.judge.trace {
        trace.graph = Some(saturation.graph);
    } else {
        saturation.judge.discard(saturation.graph);
    }
    result
}

impl Saturation<'_, '_> {
    fn solve(&mut self, budget: &Budget) -> Result<(), Failure> {
        (self.multiplier, _) = self.add(&self.judge.problem.integrand, 0);
        loop {
            self.run();
            if let Some(reason) = budget.interruption() {
                return Err(Failure::Halted(reason));
            }
            if let Some(bug) =
                self.failures().find(|failure| matches!(failure, Failure::Halted(Halt::Bug(_))))
            {
                return Err(bug);
            }
            let mut contenders = Contenders::new(Derivations::new(self.judge.problem.var.clone()));
            self.judge_new(&mut contenders, None);
            if let Some(leader) = self.judge.leader() {
                self.compete(leader, &mut contenders);
                self.judge.discard(contenders);
                return Ok(());
            }
            if self.frontier.agenda.exhausted || !(self.serve_requests() || self.escalate()) {
                return Err(self.give_up());
            }
        }
    }

    fn add(&mut self, integrand: &Expr, guesses: usize) -> (Multiplier, usize) {
        let (multiplier, integrand) = split(integrand, &self.judge.problem.var);
        let integral = add_integral(&mut self.graph, integrand);
        self.frontier.agenda.admit(integral, guesses);
        (multiplier, integral)
    }

    fn is_solved(&self, integral: usize) -> bool {
        self.graph[self.graph.analysis.integrals[integral].0].data.solved
    }

    /// Applies rules until the frontier is empty or a budget runs out.
    fn run(&mut self) {
        let statistics = &mut self.judge.statistics;
        statistics.iterations += self.frontier.run(&mut self.graph);
        statistics.integrals = self.graph.analysis.integrals.len();
        let is_merged =
            |(position, (class, _)): &(usize, &(_, _))| self.graph[*class].data.integrals[0] != *position;
        statistics.merges = self.graph.analysis.integrals.iter().enumerate().filter(is_merged).count();
        statistics.nodes = self.graph.total_number_of_nodes();
        statistics.classes = self.graph.number_of_classes();
        statistics.work = self.graph.analysis.work();
    }

    /// Gives the judge the routes that it has not seen, a class of function at a time, until one is accepted.
    fn judge_new(&mut self, contenders: &mut Contenders, leader: Option<Cost>) {
        let (choices, settings) = (Choices::of(&self.graph), self.judge.settings);
        let tiers = match &settings.extractor {
            Some(extractor) => {
                let route =
                    hooks::extract(&**extractor, &choices, &settings.rules.0, &mut contenders.derivations);
                Vec::from_iter(contenders.derivations.is_complete(route).then(|| vec![route]))
            }
            None => contenders.add(&choices, settings, ROOT, leader),
        };
        tiers.iter().any(|tier| self.judge.consider(&contenders.derivations, tier, &self.multiplier));
    }

    /// Adds the integrals that rules have asked for, and resumes the rules whose integral is solved.
    /// Tells whether there is anything new to do.
    fn serve_requests(&mut self) -> bool {
        let mut requests = self.graph.analysis.take_requests();
        requests.sort_by_key(|request| self.frontier.agenda.progress[request.integral].arrival);
        for request in requests {
            let guesses = self.frontier.agenda.progress[request.integral].guesses + 1;
            let (multiplier, integral) = self.add(&request.wanted, guesses);
            self.waiting.push((request, multiplier, integral));
        }
        self.graph.rebuild();
        let waiting = std::mem::take(&mut self.waiting);
        let (ready, waiting): (Vec<_>, _) =
            waiting.into_iter().partition(|(.., integral)| self.is_solved(*integral));
        self.waiting = waiting;
        if !ready.is_empty() {
            let choices = Choices::of(&self.graph);
            let answers = ready.into_iter().filter_map(|(request, multiplier, integral)| {
                let mut contenders = Contenders::new(Derivations::new(self.judge.problem.var.clone()));
                let tiers = contenders.add(&choices, self.judge.settings, integral, None);
                Some((request, self.judge.auxiliary(&contenders.derivations, tiers.first()?, &multiplier)?))
            });
            for (Request { integral, rule, wanted }, answer) in answers.collect::<Vec<_>>() {
                Arc::make_mut(&mut self.graph.analysis.environment).antiderivatives.insert(wanted, answer);
                self.frontier.agenda.jobs.push_back(Job { integral, rule: Some(rule) });
            }
        }
        !self.frontier.agenda.is_done()
    }

    /// The integrals that the root leads to through wanted ones, each with its distance, nearest first.
    fn below(&self, choices: &Choices, is_wanted: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
        let (mut found, mut seen) = (vec![(ROOT, 0)], vec![false; choices.count()]);
        seen[ROOT] = true;
        let mut next = 0;
        while let Some(&(integral, depth)) = found.get(next) {
            let awaited = self.waiting.iter().filter(|(request, ..)| request.integral == integral);
            let inner = choices.steps(integral).iter().flat_map(Choice::integrals);
            let inner = inner.chain(awaited.map(|(.., awaited)| *awaited));
            let new = inner.filter(|&inner| is_wanted(inner) && !std::mem::replace(&mut seen[inner], true));
            found.extend(new.map(|inner| (inner, depth + 1)));
            next += 1;
        }
        found
    }

    /// Opens the next stage of rules to the integrals that stand in the way. Tells whether there is one.
    fn escalate(&mut self) -> bool {
        // A solved root has had its answers refused, so any integral may be at fault.
        let is_needed = |integral: usize| self.is_solved(ROOT) || !self.is_solved(integral);
        let below = self.below(&Choices::of(&self.graph), is_needed);
        let mut needed = Vec::from_iter(below.into_iter().map(|(integral, _)| integral));
        let agenda = &self.frontier.agenda;
        needed.retain(|&integral| {
            agenda.progress[integral].stage < self.frontier.stages(&self.graph, agenda.progress[integral])
        });
        let rank = |integral: &usize| (agenda.progress[*integral].guesses, agenda.progress[*integral].stage);
        let first = needed.iter().map(rank).min();
        needed.retain(|integral| Some(rank(integral)) == first);
        self.frontier.agenda.jobs.extend(needed.iter().map(|&integral| Job { integral, rule: None }));
        !needed.is_empty()
    }

    fn give_up(&mut self) -> Failure {
        let mut derivations = Derivations::new(self.judge.problem.var.clone());
        // Finish what can be finished, and elsewhere make no guess.
        let choices = Choices::of(&self.graph);
        let finishes = |choice: &&Choice| choices.finishes(choice);
        let is_safe =
            |choice: &&Choice| self.judge.settings.rules.0[choice.origin.rule].stage() < Rule::FIRST_GUESS;
        let partial = choices.route(&mut derivations, ROOT, |steps| {
            steps.iter().find(finishes).or_else(|| steps.iter().find(is_safe))
        });
        self.judge.keep_partial(&derivations, partial, &self.multiplier);
        let is_spent =
            self.frontier.agenda.exhausted || self.graph.analysis.work() >= self.frontier.guess_work;
        self.failures().next().unwrap_or(if is_spent { Failure::Budget } else { Failure::NoRule })
    }

    /// Why rule applications were abandoned, as far as that is worth reporting.
    fn failures(&self) -> impl Iterator<Item = Failure> {
        let halts = self.graph.analysis.halts().into_iter();
        halts.filter_map(|(rule, halt)| Failure::of_rule(&self.judge.settings.rules.0, rule, halt))
    }
}
