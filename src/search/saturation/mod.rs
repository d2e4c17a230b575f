//! Saturation: grow the graph, extract, verify, and widen the search if that fails.

mod agenda;
mod backoff;
mod competition;
mod contenders;
mod frontier;
mod lattice;
mod lookahead;
mod selection;

use std::sync::Arc;

use agenda::Job;
use contenders::Contenders;
use frontier::Frontier;
use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Expr, Sorting};
use saturint_extract::{Choice, Choices, Cost, Derivations};
use saturint_rewrites::search::{Graph, Ledger, Request, add_integral};
use saturint_rewrites::{Environment, Multiplier, Rule};

use crate::hooks;
use crate::search::referee::{Failure, Referee, split};
use crate::settings::Settings;

/// What lasts from one goal to the next.
pub(super) struct Saturation {
    pub graph: Graph,
    frontier: Frontier,
}

/// The search for one antiderivative.
struct Pursuit<'a, 'b> {
    referee: &'a mut Referee<'b>,
    graph: &'a mut Graph,
    frontier: &'a mut Frontier,
    /// The position of its integral in the ledger, and the constant factor that was taken out of that.
    goal: usize,
    multiplier: Multiplier,
    /// Requests that are not answered yet, each with the constant factor and the integral that it waits for.
    waiting: Vec<(Request, Multiplier, usize)>,
}

impl Saturation {
    pub fn new(settings: &Settings, var: &Expr, assumptions: &Assumptions) -> Saturation {
        let ledger = Ledger::new(Environment {
            ignore_regions: settings.ignore_regions,
            exhaustive: settings.exhaustive,
            assumptions: assumptions.clone(),
            ..Environment::new(var.clone(), Budget::UNLIMITED)
        });
        Saturation { graph: Graph::new(ledger), frontier: Frontier::new(settings) }
    }

    /// Grows the graph until the referee has an antiderivative of its problem, or a budget runs out.
    pub fn pursue(&mut self, referee: &mut Referee, budget: &Budget) -> Result<(), Failure> {
        let Saturation { graph, frontier } = self;
        frontier.begin(graph, referee.settings, budget);
        let (multiplier, integrand) = split(&referee.problem.integrand, &referee.problem.var);
        let goal = add_integral(graph, integrand);
        frontier.agenda.aim_at(goal);
        Pursuit { referee, graph, frontier, goal, multiplier, waiting: Vec::new() }.solve(budget)
    }
}

impl Pursuit<'_, '_> {
    fn solve(&mut self, budget: &Budget) -> Result<(), Failure> {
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
            let mut contenders = Contenders::new(Derivations::new(self.referee.problem.var.clone()));
            self.submit_new(&mut contenders, None);
            if let Some(leader) = self.referee.leader() {
                self.compete(leader, &mut contenders);
                self.referee.discard(contenders);
                return Ok(());
            }
            if self.frontier.agenda.exhausted || !(self.serve_requests() || self.escalate()) {
                return Err(self.give_up());
            }
        }
    }

    fn add(&mut self, integrand: &Expr, guesses: usize) -> (Multiplier, usize) {
        let (multiplier, integrand) = split(integrand, &self.referee.problem.var);
        let integral = add_integral(self.graph, integrand);
        self.frontier.agenda.admit(integral, guesses);
        (multiplier, integral)
    }

    fn is_solved(&self, integral: usize) -> bool {
        self.graph[self.graph.analysis.integrals[integral].0].data.solved
    }

    /// Applies rules until the frontier is empty or a budget runs out.
    fn run(&mut self) {
        let statistics = &mut self.referee.statistics;
        statistics.iterations += self.frontier.run(self.graph);
        statistics.integrals = self.frontier.integrals(self.graph);
        let is_merged =
            |(position, (class, _)): &(usize, &(_, _))| self.graph[*class].data.integrals[0] != *position;
        statistics.merges = self.graph.analysis.integrals.iter().enumerate().filter(is_merged).count();
        statistics.nodes = self.graph.total_number_of_nodes();
        statistics.classes = self.graph.number_of_classes();
        statistics.work = self.frontier.work(self.graph);
    }

    /// Gives the referee the routes that it has not seen, a class of function at a time, until one is accepted.
    fn submit_new(&mut self, contenders: &mut Contenders, leader: Option<Cost>) {
        let (choices, settings) = (Choices::of(self.graph), self.referee.settings);
        let tiers = match &settings.extractor {
            Some(extractor) => {
                let route =
                    hooks::extract(&**extractor, &choices, &settings.rules.0, &mut contenders.derivations);
                Vec::from_iter(contenders.derivations.is_complete(route).then(|| vec![route]))
            }
            None => contenders.add(&choices, settings, self.goal, leader),
        };
        tiers.iter().any(|tier| self.referee.consider(&contenders.derivations, tier, &self.multiplier));
    }

    /// Adds the integrals that rules have asked for, and resumes the rules whose integral is solved.
    /// Tells whether there is anything new to do.
    fn serve_requests(&mut self) -> bool {
        let mut requests = self.graph.analysis.take_requests();
        requests.order_by_key(|request| self.frontier.agenda.progress[request.integral].arrival);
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
            let choices = Choices::of(self.graph);
            let answers = ready.into_iter().filter_map(|(request, multiplier, integral)| {
                let mut contenders = Contenders::new(Derivations::new(self.referee.problem.var.clone()));
                let tiers = contenders.add(&choices, self.referee.settings, integral, None);
                Some((request, self.referee.auxiliary(&contenders.derivations, tiers.first()?, &multiplier)?))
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
        let (mut found, mut seen) = (vec![(self.goal, 0)], vec![false; choices.count()]);
        seen[self.goal] = true;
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
        let is_needed = |integral: usize| self.is_solved(self.goal) || !self.is_solved(integral);
        let below = self.below(&Choices::of(self.graph), is_needed);
        let mut needed = Vec::from_iter(below.into_iter().map(|(integral, _)| integral));
        let agenda = &self.frontier.agenda;
        needed.retain(|&integral| {
            agenda.progress[integral].stage < self.frontier.stages(self.graph, agenda.progress[integral])
        });
        let rank = |integral: &usize| (agenda.progress[*integral].guesses, agenda.progress[*integral].stage);
        let first = needed.iter().map(rank).min();
        needed.retain(|integral| Some(rank(integral)) == first);
        self.frontier.agenda.jobs.extend(needed.iter().map(|&integral| Job { integral, rule: None }));
        !needed.is_empty()
    }

    fn give_up(&mut self) -> Failure {
        let mut derivations = Derivations::new(self.referee.problem.var.clone());
        // Finish what can be finished, and elsewhere make no guess.
        let choices = Choices::of(self.graph);
        let finishes = |choice: &&Choice| choices.finishes(choice);
        let is_safe =
            |choice: &&Choice| self.referee.settings.rules.0[choice.origin.rule].stage() < Rule::FIRST_GUESS;
        let partial = choices.route(&mut derivations, self.goal, |steps| {
            steps.iter().find(finishes).or_else(|| steps.iter().find(is_safe))
        });
        self.referee.keep_partial(&derivations, partial, &self.multiplier);
        let is_spent =
            self.frontier.agenda.exhausted || self.frontier.work(self.graph) >= self.frontier.guess_work;
        self.failures().next().unwrap_or(if is_spent { Failure::Budget } else { Failure::NoRule })
    }

    /// Why rule applications were abandoned, as far as that is worth reporting.
    fn failures(&self) -> impl Iterator<Item = Failure> {
        let halts = self.graph.analysis.halts().into_iter();
        halts.filter_map(|(rule, halt)| Failure::of_rule(&self.referee.settings.rules.0, rule, halt))
    }
}
