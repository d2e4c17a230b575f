//! The outcome of a definite integral, from what its cases gave.

use saturint_algebra::Expr;
use saturint_algebra::budget::Halt;
use saturint_analysis::asymptotics::Approach;
use saturint_analysis::cases::Case;
use saturint_extract::definite::{Resolution, Statement, divergence, value};
use saturint_numeric::approximate;
use saturint_rewrites::definite::{Cause, Definite, Divergence};
use saturint_syntax::infix;

use super::definite_cases::DefiniteSolver;
use super::digits::add_digits;
use crate::search::{Trace, on_workers};
use crate::settings::Settings;
use crate::{Error, Expression, Outcome, Problem, Status};

/// The digits of a pole that has no closed form.
const POLE_DIGITS: u32 = 6;

pub(super) fn integrate(
    settings: &Settings,
    problem: &Problem,
    integral: &Definite,
    trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let (budget, mut outcome) = (settings.budget(), Outcome::unsolved(problem));
    let ending = on_workers(settings, &integral.integrand, || {
        let mut solver = DefiniteSolver::new(settings, &integral.var);
        let (steps, work) = budget.run(|| {
            let cases = solver.cases(integral, &problem.assumptions.with_real_symbols());
            conclude(&cases, &solver, &integral.var, &mut outcome)
        });
        outcome.statistics = solver.finish(steps.as_deref().unwrap_or_default(), trace);
        outcome.statistics.work += work;
        steps.map(drop)
    });
    let digits = add_digits(settings, integral, &budget, &mut outcome);
    match ending.and(digits) {
        Err(Halt::DivisionByZero) => return Err(Error::Integrand(Halt::NoValue.to_string())),
        Err(reason) if outcome.status == Status::Unsolved => {
            outcome.status = if reason == Halt::Timeout { Status::Timeout } else { Status::Unsolved };
            outcome.reason = Some(reason.to_string());
        }
        _ => {}
    }
    Ok(outcome)
}

/// Writes what the cases show into the outcome, and returns the steps of the first that has a value.
fn conclude(
    cases: &[Case<Resolution>],
    solver: &DefiniteSolver,
    var: &Expr,
    outcome: &mut Outcome,
) -> Vec<usize> {
    if let Some(statement) = value(cases, var, solver.zeros()) {
        (outcome.status, outcome.partial) = (Status::Solved, None);
        report(statement, outcome);
        for case in cases {
            if let Some(Resolution::Value { steps, .. }) = &case.result {
                return steps.clone();
            }
        }
    } else if let Some((divergence, statement)) = divergence(cases) {
        (outcome.status, outcome.reason) = (Status::Diverges, Some(describe(divergence, var)));
        report(statement, outcome);
    } else if cases.iter().any(|case| matches!(case.result, Some(Resolution::Unconfirmed))) {
        outcome.reason = Some("a value was found, but quadrature did not confirm it".into());
    } else {
        outcome.reason = Some("no rule leads to a closed form".into());
    }
    Vec::new()
}

pub(super) fn report(statement: Statement, outcome: &mut Outcome) {
    outcome.value = statement.value.map(Expression);
    outcome.conditions = statement.conditions.into_iter().map(Expression).collect();
    outcome.assumptions = statement.nonzero.into_iter().map(Expression).collect();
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
