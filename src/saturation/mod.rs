//! The saturation driver: grow the graph, extract, verify, and widen the search if that fails.

mod agenda;
mod backoff;
mod frontier;
mod lattice;
mod lookahead;
mod selection;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use agenda::{Agenda, Job};
use frontier::Frontier;
use lattice::lattice_routes;
use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt};
use saturint_extract::{Choice, Choices, DerivationId, Derivations, candidates};

use saturint_rewrites::search::{Graph, Ledger, Request, add_integral};
use saturint_rewrites::{Environment, Multiplier, Rule};
use selection::Selection;

use crate::judge::{Failure, Judge, split};

/// How many candidates are kept for each integral.
const WIDTH: usize = 4;
const EXHAUSTIVE_WIDTH: usize = 16;

/// From this many integrals on, routes through a lattice differ widely in size.
const LARGE: usize = 60;

struct Saturation<'a, 'b> {
    judge: &'a mut Judge<'b>,
    graph: Graph,
    frontier: Frontier,
    /// Requests that are not answered yet, each with the constant factor and the integral that it waits for.
    waiting: Vec<(Request, Multiplier, usize)>,
}

pub(crate) fn integrate(judge: &mut Judge, budget: &Budget) -> Result<Expr, Failure> {
    let (problem, settings) = (judge.problem, judge.settings);
    let ledger = Ledger::new(Environment {
        ignore_regions: settings.ignore_regions,
        exhaustive: settings.exhaustive,
        ..Environment::new(problem.var.clone(), budget.with_work(settings.step_work()))
    });
    let frontier = Frontier {
        agenda: Agenda::new(settings.scheduler),
        selection: Arc::new(Selection { rules: settings.rules.0.clone(), ranking: settings.ranking.clone() }),
        max_integrals: settings.max_integrals,
        max_work: settings.max_work,
        guess_work: settings.guess_work(),
    };
    let mut saturation = Saturation { judge, graph: Graph::new(ledger), frontier, waiting: Vec::new() };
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
    fn solve(&mut self, budget: &Budget) -> Result<Expr, Failure> {
        let (multiplier, root) = self.add(&self.judge.problem.integrand, 0);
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
            if let Some(answer) = self.answer(root, &multiplier) {
                return Ok(answer);
            }
            if self.frontier.agenda.exhausted || !(self.serve_requests() || self.escalate(root)) {
                return Err(self.give_up(root, &multiplier));
            }
        }
    }

    fn add(&mut self, integrand: &Expr, guesses: usize) -> (Multiplier, usize) {
        let (multiplier, integrand) = split(integrand, &self.judge.problem.var);
        let integral = add_integral(&mut self.graph, integrand);
        self.frontier.agenda.admit(integral, guesses);
        (multiplier, integral)
    }

    fn is_large(&self) -> bool {
        self.graph.analysis.integrals.len() > LARGE
    }

    fn is_solved(&self, integral: usize) -> bool {
        self.graph[self.graph.analysis.integrals[integral].0].data.solved
    }

    /// Applies rules until the frontier is empty or a budget runs out.
    fn run(&mut self) {
        let statistics = &mut self.judge.statistics;
        statistics.iterations += self.frontier.run(&mut self.graph);
        statistics.integrals = self.graph.analysis.integrals.len();
        let is_merged = |(position, (class, _)): &(usize, &(_, _))| self.graph[*class].data.integrals[0] != *position;
statistics.merges = self.graph.analysis.integrals.iter().enumerate().filter(is_merged).count();
statistics.nodes = self.graph.total_number_of_nodes();
        statistics.classes = self.graph.number_of_classes();
        statistics.work = self.graph.analysis.work();
    }

    /// The extractor's candidates and the sequential route, grouped by the class of function, simplest first.
    fn contenders(
        &self,
        choices: &Choices,
        derivations: &mut Derivations,
        integral: usize,
    ) -> Vec<Vec<DerivationId>> {
        let width = if self.judge.settings.exhaustive { EXHAUSTIVE_WIDTH } else { WIDTH };
        let found = candidates(choices, &self.judge.settings.rules.0, derivations, integral, width);
        let mut tiers: Vec<Vec<DerivationId>> = found
            .chunk_by(|a, b| a.estimate.class == b.estimate.class)
            .map(|tier| tier.iter().map(|c| c.node).collect())
            .collect();
        if let Some(first) = tiers.first_mut() {
            let mut routes = vec![choices.route(derivations, integral, <[Choice]>::first)];
            if self.is_large() {
                routes.extend(lattice_routes(choices, &self.judge.settings.rules.0, derivations, integral));
            }
            // The sequential route ends up first, so it is assembled exactly as the baseline would.
            for route in routes.into_iter().rev().filter(|&route| derivations.is_complete(route)) {
                first.retain(|&other| !derivations.is_same(route, other, &self.judge.settings.rules.0));
                first.insert(0, route);
            }
        }
        tiers
    }

    fn answer(&mut self, root: usize, multiplier: &Multiplier) -> Option<Expr> {
        let mut derivations = Derivations::new(self.judge.problem.var.clone());
        let tiers = self.contenders(&Choices::of(&self.graph), &mut derivations, root);
        let answer = tiers.iter().find_map(|tier| self.judge.best_verified(&derivations, tier, multiplier));
        if answer.is_some() {
            self.judge.discard(derivations);
        }
        answer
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
            let (choices, mut derivations) =
                (Choices::of(&self.graph), Derivations::new(self.judge.problem.var.clone()));
            let answers = ready.into_iter().filter_map(|(request, multiplier, integral)| {
                let tiers = self.contenders(&choices, &mut derivations, integral);
                Some((request, self.judge.auxiliary(&derivations, tiers.first()?, &multiplier)?))
            });
            for (Request { integral, rule, wanted }, answer) in answers.collect::<Vec<_>>() {
                Arc::make_mut(&mut self.graph.analysis.environment).antiderivatives.insert(wanted, answer);
                self.frontier.agenda.jobs.push_back(Job { integral, rule: Some(rule) });
            }
        }
        !self.frontier.agenda.is_done()
    }

    /// Opens the next stage of rules to the integrals that stand in the way. Tells whether there is one.
    fn escalate(&mut self, root: usize) -> bool {
        let choices = Choices::of(&self.graph);
        // A solved root has had its answers refused, so any integral may be at fault.
        let is_needed = |integral: usize| self.is_solved(root) || !self.is_solved(integral);
        let (mut needed, mut seen) = (vec![root], vec![false; choices.count()]);
        seen[root] = true;
        let mut next = 0;
        while let Some(&integral) = needed.get(next) {
            let awaited = self
                .waiting
                .iter()
                .filter(|(request, ..)| request.integral == integral)
                .map(|(.., awaited)| *awaited);
            let below = choices.steps(integral).iter().flat_map(|choice| choice.integrals()).chain(awaited);
            needed.extend(
                below.filter(|&inner| is_needed(inner) && !std::mem::replace(&mut seen[inner], true)),
            );
            next += 1;
        }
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

    fn give_up(&mut self, root: usize, multiplier: &Multiplier) -> Failure {
        let mut derivations = Derivations::new(self.judge.problem.var.clone());
        // Finish what can be finished, and elsewhere make no guess.
        let finishes = |choice: &&Choice| choice.integrals().all(|inner| self.is_solved(inner));
        let is_safe =
            |choice: &&Choice| self.judge.settings.rules.0[choice.origin.rule].stage() < Rule::FIRST_GUESS;
        let partial = Choices::of(&self.graph).route(&mut derivations, root, |steps| {
            steps.iter().find(finishes).or_else(|| steps.iter().find(is_safe))
        });
        self.judge.keep_partial(&derivations, partial, multiplier);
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
