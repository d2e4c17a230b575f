//! The one search: a graph that grows towards one goal after another.
//!
//! A goal is an antiderivative (`saturation`, or `sequential` for the baseline) or the value of a definite
//! integral (`definite`). The rules for the second ask for the first, which is then sought in the same graph.
//! The `referee` assembles, scores and verifies antiderivatives.

mod definite;
pub(crate) mod referee;
mod saturation;
pub(crate) mod sequential;
mod trace;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use egg::Id;
use rustc_hash::FxHashMap;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_algebra::{Assumptions, Expr};
use saturint_rewrites::search::{DefiniteLedger, add_integral};

pub(crate) use self::definite::{BoundOrder, DefiniteGoal, Ending};
use self::referee::{Failure, Referee, split};
use self::saturation::Saturation;
pub(crate) use self::trace::{ChosenRoute, Trace};
use crate::settings::Settings;
use crate::{Error, Outcome, Problem, Statistics, Strategy};

/// The antiderivative that a guess asks for has this share of the work and of the integrals.
const GUESS_SHARE: u64 = 25;

/// One search for an antiderivative, which ends by the deadline of `limits`.
pub(crate) fn antiderivative(
    settings: &Settings,
    problem: &Problem,
    limits: &Budget,
    trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    on_workers(settings, &problem.integrand, || {
        let settings = settings.for_problem(problem);
        let budget = limits.with_work(settings.max_work);
        let integrand = budget.run(|| problem.assumptions.simplify(&problem.integrand)).0;
        let problem = Problem { integrand: integrand.map_err(Error::halted)?, ..problem.clone() };
        let mut search = Search::new(&settings, &problem.var, &problem.assumptions);
        let mut referee = Referee::new(&problem, &settings, trace);
        let result = search.pursue(&mut referee, &budget);
        match &mut referee.trace {
            Some(trace) => search.leave(trace),
            None => referee.discard(search.saturation.graph),
        }
        referee.outcome(result)
    })
}

/// Runs a search where it can have help, unless it is likely to be done before threads could be woken.
pub(crate) fn on_workers<T: Send>(
    settings: &Settings,
    integrand: &Expr,
    task: impl FnOnce() -> T + Send,
) -> T {
    let is_high =
        |part: &Expr| part.exponent().as_number().is_some_and(|exponent| exponent.abs().to_f64() > 4.0);
    let is_small = integrand.leaf_count() <= 40 && !integrand.any(&mut |part| is_high(part));
    // egg would calibrate its clock first, for up to 200 ms. Budgets have a clock of their own.
    // The mock would stay on the caller's thread if a panic unwound through `with_clock`.
    let task = || {
        let result = quanta::with_clock(&quanta::Clock::mock().0, || catch_unwind(AssertUnwindSafe(task)));
        result.unwrap_or_else(|panic| resume_unwind(panic))
    };
    if is_small { settings.workers.here(task) } else { settings.workers.run(task) }
}

/// Why a rule for definite integrals is applied.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Motive {
    /// It works on the problem itself, or on one of its pieces.
    Direct,
    Guess,
}

pub(crate) struct Search<'a> {
    settings: &'a Settings,
    saturation: Saturation,
    /// What came of each antiderivative that a definite rule has asked for. All cases share them.
    antiderivatives: FxHashMap<Expr, Option<Expr>>,
    /// The sum over those goals.
    statistics: Statistics,
    /// What the sequential strategy applied on the way to them.
    log: Trace,
    /// How many definite goals have been begun.
    cases: usize,
}

impl<'a> Search<'a> {
    pub fn new(settings: &'a Settings, var: &Expr, assumptions: &Assumptions) -> Search<'a> {
        Search {
            settings,
            saturation: Saturation::new(settings, var, assumptions),
            antiderivatives: FxHashMap::default(),
            statistics: Statistics::default(),
            log: Trace::default(),
            cases: 0,
        }
    }

    /// Gives the referee the antiderivatives of its problem that the strategy finds.
    fn pursue(&mut self, referee: &mut Referee, budget: &Budget) -> Result<(), Failure> {
        let (result, _) = budget.run(|| match self.settings.strategy {
            Strategy::Saturate => self.saturation.pursue(referee, budget),
            Strategy::Sequential => sequential::integrate(referee, budget),
            Strategy::Portfolio => sequential::portfolio(referee, budget),
        });
        result.unwrap_or_else(|halt| Err(Failure::Halted(halt)))
    }

    /// Pursues the antiderivative that a definite rule has asked for, with a budget of its own.
    fn serve(&mut self, integrand: &Expr, motive: Motive) {
        let var = self.saturation.graph.analysis.environment.var.clone();
        let problem = Problem::new(integrand.clone(), var);
        let mut settings = self.settings.for_problem(&problem).into_owned();
        if motive == Motive::Guess {
            settings.max_work /= GUESS_SHARE;
            settings.max_integrals = settings.max_integrals.div_ceil(GUESS_SHARE as usize);
        }
        let (budget, mut log) = (Budget::current().with_work(settings.max_work), Trace::default());
        let mut referee = Referee::new(&problem, &settings, Some(&mut log));
        let result = self.pursue(&mut referee, &budget);
        self.statistics.integrals += referee.statistics.integrals;
        self.statistics.iterations += referee.statistics.iterations;
        self.statistics.work += referee.statistics.work;
        let answer = referee.take_answer(result);
        self.log.fired.extend(log.fired);
        if let Err(Failure::Halted(bug @ Halt::Bug(_))) = answer {
            halt(bug);
        }
        if let Some(reason) = budget.interruption() {
            halt(reason);
        }
        self.antiderivatives.insert(integrand.clone(), answer.ok());
    }

    /// The class of the antiderivatives of an integrand, but for its constant factor.
    fn class_of(&mut self, integrand: &Expr) -> Id {
        let graph = &mut self.saturation.graph;
        let (_, integrand) = split(integrand, &graph.analysis.environment.var);
        let position = add_integral(graph, integrand);
        graph.analysis.integrals[position].0
    }

    pub fn definite_ledger(&self) -> &DefiniteLedger {
        &self.saturation.graph.analysis.definite
    }

    /// The extent of the search for definite integrals, with the antiderivatives that they needed.
    pub fn statistics(&self) -> Statistics {
        let graph = &self.saturation.graph;
        Statistics {
            integrals: self.statistics.integrals + graph.analysis.definite.integrals.len(),
            nodes: graph.total_number_of_nodes(),
            classes: graph.number_of_classes(),
            ..self.statistics.clone()
        }
    }

    /// Ends the search. Only saturation leaves a graph: the baseline's holds nothing but its own route.
    pub fn leave(mut self, trace: &mut Trace) {
        if self.settings.strategy == Strategy::Saturate {
            self.saturation.graph.rebuild();
            trace.graph = Some(self.saturation.graph);
        } else {
            trace.fired.append(&mut self.log.fired);
            trace.fired.extend(self.definite_ledger().steps.iter().map(|step| step.equation.rule));
        }
    }
}
