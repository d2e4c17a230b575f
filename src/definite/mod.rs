//! Definite integrals: from a problem with bounds to its outcome.
//!
//! `graph` saturates one case of the parameters, `cases` covers all of them, and `answer` joins their
//! values. `check` compares a value with quadrature, and `digits` gives the approximation.
//! Antiderivatives come from the main engine, through [`Solver::antiderivative`].

mod answer;
mod bounds;
mod cases;
mod check;
mod digits;
mod graph;
mod options;
pub(crate) mod steps;

use std::cell::RefCell;
use std::collections::HashMap;

pub(crate) use bounds::{Bounds, separated};
use cases::Resolution;
pub(crate) use graph::Equation;
pub(crate) use options::{MAX_DIGITS, read_digits};
use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_analysis::asymptotics::Approach;
use saturint_numeric::approximate;
use saturint_rewrites::definite::{Cause, Definite, Divergence};
use saturint_syntax::infix;

use crate::explain::Trace;
use crate::settings::Settings;
use crate::{Error, Expression, Integrator, Outcome, Problem, Statistics, Status};

/// The digits of a pole that has no closed form.
const POLE_DIGITS: u32 = 6;
/// The antiderivative of a guess has this share of the work and of the integrals.
const GUESS_SHARE: u64 = 25;

struct Solver<'a> {
    integrator: &'a Integrator,
    problem: &'a Problem,
    is_principal: bool,
    antiderivatives: RefCell<HashMap<Expr, Option<Expr>>>,
    statistics: RefCell<Statistics>,
}

pub(crate) fn integrate(
    integrator: &Integrator,
    problem: &Problem,
    integral: &Definite,
    trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let settings = &integrator.settings;
    let solver = Solver {
        integrator,
        problem,
        is_principal: settings.is_principal,
        antiderivatives: RefCell::default(),
        statistics: RefCell::default(),
    };
    let mut outcome = Outcome {
        status: Status::Unsolved,
        antiderivative: None,
        value: None,
        approximation: None,
        partial: Some(Expression(integral.to_expr())),
        reason: None,
        assumptions: Vec::new(),
        conditions: Vec::new(),
        continuous: false,
        elementary: None,
        warnings: problem.warnings().to_vec(),
        statistics: Statistics::default(),
    };
    let budget = settings.budget();
    let (result, work) = budget.run(|| solver.conclude(integral, &mut outcome, trace));
    let digits = solver.add_digits(integral, &budget, &mut outcome);
    match result.and(digits) {
        Err(Halt::DivisionByZero) => return Err(Error::Integrand("the integrand divides by zero".into())),
        Err(reason) if outcome.status == Status::Unsolved => {
            outcome.status = if reason == Halt::Timeout { Status::Timeout } else { Status::Unsolved };
            outcome.reason = Some(reason.to_string());
        }
        _ => {}
    }
    outcome.statistics = solver.statistics.into_inner();
    outcome.statistics.work += work;
    Ok(outcome)
}

impl Solver<'_> {
    fn conclude(&self, integral: &Definite, outcome: &mut Outcome, trace: Option<&mut Trace>) {
        let given = self.problem.assumptions.with_real_symbols();
        let cases = self.cases(integral, &given);
        let expressions = |list: Vec<Expr>| Vec::from_iter(list.into_iter().map(Expression));
        if let Some(answer) = answer::answer(&cases, &integral.var, self.integrator.settings.splits_cases) {
            (outcome.status, outcome.partial) = (Status::Solved, None);
            outcome.value = Some(Expression(answer.value));
            (outcome.conditions, outcome.assumptions) =
                (expressions(answer.conditions), expressions(answer.nonzero));
            let equations = cases.into_iter().find_map(|case| match case.result {
                Some(Resolution::Value { equations, .. }) => Some(equations),
                _ => None,
            });
            self.statistics.borrow_mut().steps = equations.as_ref().map_or(0, Vec::len);
            trace.into_iter().for_each(|trace| trace.equations = equations.clone().unwrap_or_default());
        } else if let Some((divergence, nonzero)) = answer::divergence(&cases) {
            outcome.status = Status::Diverges;
            outcome.reason = Some(describe(divergence, &integral.var));
            outcome.assumptions = expressions(nonzero);
        } else {
            let is_rejected = cases.iter().any(|case| matches!(case.result, Some(Resolution::Unconfirmed)));
            let reason = if is_rejected {
                "a value was found, but quadrature did not confirm it"
            } else {
                "no rule leads to a closed form"
            };
            outcome.reason = Some(reason.into());
        }
    }

    /// The one question that definite integrals put to the engine of indefinite ones.
    fn antiderivative(&self, integrand: &Expr, is_guess: bool) -> Option<Expr> {
        if let Some(known) = self.antiderivatives.borrow().get(integrand) {
            return known.clone();
        }
        let (own, share) = (&self.integrator.settings, if is_guess { GUESS_SHARE } else { 1 });
        let settings = Settings {
            max_work: own.max_work / share,
            max_integrals: own.max_integrals.div_ceil(share as usize),
            ..own.clone()
        };
        let integrator = Integrator { settings, origin: self.integrator.origin.clone() };
        let limits = Budget::current();
        let outcome = integrator
            .search(&Problem::new(integrand.clone(), self.problem.var.clone()), &limits, None)
            .ok()?;
        if let Some(reason) = limits.interruption() {
            halt(reason);
        }
        let Statistics { integrals, nodes, classes, iterations, work, .. } = outcome.statistics;
        self.count([integrals, nodes, classes]);
        let mut statistics = self.statistics.borrow_mut();
        (statistics.iterations, statistics.work) =
            (statistics.iterations + iterations, statistics.work + work);
        let antiderivative = outcome.antiderivative.map(|found| found.0);
        self.antiderivatives.borrow_mut().insert(integrand.clone(), antiderivative.clone());
        antiderivative
    }

    fn count(&self, [integrals, nodes, classes]: [usize; 3]) {
        let mut statistics = self.statistics.borrow_mut();
        statistics.integrals += integrals;
        statistics.nodes += nodes;
        statistics.classes += classes;
    }
}

fn describe(Divergence { at, cause }: &Divergence, var: &Expr) -> String {
    if *cause == Cause::InexactPole {
        let near = at
            .point()
            .and_then(|point| approximate(point, POLE_DIGITS))
            .map(|near| near.decimal(POLE_DIGITS));
        return format!("the integrand has a pole near {} = {}", infix(var), near.unwrap_or_default());
    }
    let place = match at {
        Approach::Above(point) => format!("{} from above", infix(point)),
        Approach::Below(point) => format!("{} from below", infix(point)),
        Approach::Infinity => "Infinity".into(),
        Approach::MinusInfinity => "-Infinity".into(),
    };
    let cause = match cause {
        Cause::LeadingTerm(term) => format!("the integrand behaves like {}", infix(term)),
        Cause::Waves => "the integrand oscillates, and its integral does not settle".into(),
        Cause::UnboundedAntiderivative | Cause::InexactPole => "the antiderivative is unbounded".into(),
        Cause::OscillatingAntiderivative => "the antiderivative oscillates".into(),
    };
    format!("as {} tends to {place}, {cause}", infix(var))
}
