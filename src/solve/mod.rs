//! The way from a problem to its outcome.

mod case_solver;
mod cases;
mod complex;
mod definite;
mod definite_cases;
mod digits;
mod doubts;

use crate::decimal::with_decimals;
use crate::search::{self, Trace};
use crate::settings::Settings;
use crate::{Error, Expression, Outcome, Problem, Status};

/// Solves a problem under the assumptions of the settings, with its long decimals kept as they were typed.
pub(crate) fn solve(
    settings: &Settings,
    problem: &Problem,
    mut trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let problem = problem.clone().assuming_all(&settings.assumed)?;
    if let Some(integrand) = problem.spelling.with_decimals.clone() {
        // As constants, decimals may hide a zero: 0.123456789 + 0.876543211 - 1.
        let has_value = |result: &Expression| settings.guarded(|| result.0.with_fractions()).is_ok();
        match outcome(settings, &Problem { integrand, ..problem.clone() }, trace.as_deref_mut()) {
            Ok(outcome) if outcome.antiderivative.iter().chain(&outcome.value).any(has_value) => {
                return Ok(outcome);
            }
            Ok(outcome) if outcome.status == Status::Timeout => return Ok(outcome),
            _ => {}
        }
    }
    outcome(settings, &problem, trace)
}

/// Each way searches the graph, once or in each case of the parameters, and verifies what it extracts.
fn outcome(settings: &Settings, problem: &Problem, trace: Option<&mut Trace>) -> Result<Outcome, Error> {
    if let Some(integral) = problem.definite() {
        return match &complex::complex_parameters(settings, problem, &integral)[..] {
            [] => definite::integrate(settings, problem, &integral, trace),
            names => complex::integrate(settings, problem, &integral, names, trace),
        };
    }
    let mut outcome = if settings.is_real || problem.has_steps() {
        cases::integrate(settings, &problem.on_the_real_line(), trace)?
    } else if settings.splits_cases {
        cases::integrate(settings, problem, trace)?
    } else {
        search::antiderivative(settings, problem, &settings.budget(), trace)?
    };
    if let (Some(answer), Some(digits)) = (&outcome.antiderivative, settings.digits) {
        outcome.approximation = settings.guarded(|| with_decimals(&answer.0, digits)).ok();
    }
    Ok(outcome)
}
