//! A definite integral with complex parameters is solved for real ones, and its result is then extended.

use saturint_algebra::Expr;
use saturint_extract::complex::{StandIns, extend};
use saturint_extract::definite::Statement;
use saturint_rewrites::definite::Definite;

use super::definite;
use crate::search::Trace;
use crate::settings::Settings;
use crate::{Error, Outcome, Problem, Status};

/// The parameters that are said to be complex, and that nothing else makes real.
pub(super) fn complex_parameters(settings: &Settings, problem: &Problem, integral: &Definite) -> Vec<Expr> {
    let mut names = if settings.is_real { Vec::new() } else { integral.to_expr().symbols() };
    names.retain(|name| {
        problem.complex.contains(name) && *name != problem.var && !problem.assumptions.is_real(name)
    });
    names
}

pub(super) fn integrate(
    settings: &Settings,
    problem: &Problem,
    integral: &Definite,
    complex: &[Expr],
    mut trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let given = &problem.assumptions;
    if let Some((stand_ins, renamed)) = settings.guarded(|| StandIns::choose(integral, complex, given))? {
        let mut outcome = definite::integrate(settings, problem, &renamed, trace.as_deref_mut())?;
        if outcome.status == Status::Solved {
            revise(&mut outcome, settings, |statement| {
                extend(statement, &renamed, &stand_ins.with_names(complex), given);
                stand_ins.restore_statement(statement);
            })?;
            if let Some(trace) = trace {
                trace.stand_ins = stand_ins;
            }
            return Ok(outcome);
        }
    }
    let mut outcome = definite::integrate(settings, problem, integral, trace)?;
    if matches!(outcome.status, Status::Solved | Status::Diverges) {
        revise(&mut outcome, settings, |statement| extend(statement, integral, complex, given))?;
    }
    Ok(outcome)
}

fn revise(
    outcome: &mut Outcome,
    settings: &Settings,
    change: impl FnOnce(&mut Statement),
) -> Result<(), Error> {
    let mut statement = Statement {
        value: outcome.value.take().map(|value| value.0),
        conditions: outcome.conditions.drain(..).map(|condition| condition.0).collect(),
        nonzero: outcome.assumptions.drain(..).map(|divisor| divisor.0).collect(),
    };
    settings.guarded(|| change(&mut statement))?;
    definite::report(statement, outcome);
    Ok(())
}
