//! One antiderivative from those of the cases of the parameters.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Expr, Func};
use saturint_analysis::cases::{Case, Region, condition_for, joined};
use saturint_extract::real::Repaired;

use super::case_solver::{CaseSolver, Finding};
use super::doubts::describe;
use crate::search::Trace;
use crate::settings::Settings;
use crate::{Error, Expression, Outcome, Problem};

/// If all the symbols of the problem are real, so is the answer, and it is continuous.
pub(super) fn integrate(
    settings: &Settings,
    problem: &Problem,
    trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let budget = settings.budget();
    let mut solver = CaseSolver::new(settings, problem, &budget, trace);
    // Each search and each repair has a budget of its own, and none is begun after the deadline.
    let unhurried = Budget { deadline: None, ..budget.with_work(u64::MAX) };
    let (result, _) = unhurried.run(|| {
        let cases = solver.cases();
        conclude(problem, cases, &solver.searches)
    });
    result.unwrap_or_else(|halt| Err(Error::halted(halt)))
}

/// One outcome for all the cases.
fn conclude(
    problem: &Problem,
    cases: Vec<Case<Result<Finding, Error>>>,
    searches: &[Outcome],
) -> Result<Outcome, Error> {
    let (mut solved, mut failed, mut unsolved) = (Vec::new(), Vec::new(), None);
    for (at, Case { region, result }) in cases.into_iter().enumerate() {
        match result {
            Some(Ok(Finding::Answer(repaired))) => solved.push((region, repaired)),
            Some(Err(error)) if at == 0 || matches!(error, Error::Internal(_)) => return Err(error),
            Some(Ok(Finding::Meaningless) | Err(Error::Integrand(_))) => {}
            Some(Ok(Finding::Unsolved(outcome))) => {
                unsolved = unsolved.or(Some(*outcome));
                failed.push(region);
            }
            _ => failed.push(region),
        }
    }
    let mut outcome = match (solved.iter().any(|own| !own.0.is_special()), searches.first()) {
        (true, Some(general)) => with_answers(problem, general, &solved, &failed),
        _ => unsolved
            .ok_or_else(|| Error::Setting("no values of the parameters were found to work with".into()))?,
    };
    for other in searches.iter().skip(1) {
        outcome.statistics.work += other.statistics.work;
        outcome.statistics.rejected += other.statistics.rejected;
    }
    Ok(outcome)
}

fn with_answers(
    problem: &Problem,
    general: &Outcome,
    solved: &[(Region, Repaired)],
    failed: &[Region],
) -> Outcome {
    let regions = Vec::from_iter(solved.iter().map(|own| &own.0));
    let mut candidates: Vec<Expr> = Vec::new();
    for (_, Repaired { answer, .. }) in solved {
        if !candidates.contains(answer) {
            candidates.push(answer.clone());
        }
    }
    let fits = |candidate: &Expr, at: usize| {
        let (region, Repaired { answer, .. }) = &solved[at];
        candidate == answer
            || (region.restrict(candidate).as_ref() == Some(answer)
                && region.keeps_divisors(candidate, answer, &problem.var)
                && !region.hides_pole(candidate, &problem.var))
    };
    let mut outcome = Outcome {
        status: crate::Status::Solved,
        antiderivative: Some(Expression(joined(&regions, &candidates, fits))),
        partial: None,
        reason: None,
        assumptions: Vec::new(),
        continuous: problem.assumptions.are_all_real() && !problem.integrand.calls(Func::DiracDelta),
        ..general.clone()
    };
    let condition = condition_for(&regions, &Vec::from_iter(failed));
    let conditions = condition
        .as_call()
        .filter(|call| call.0 == Func::And)
        .map_or(std::slice::from_ref(&condition), |call| call.1);
    for condition in conditions {
        match condition.as_call() {
            Some((Func::Unequal, [a, b])) => {
                outcome.assumptions.push(Expression(a + b.distribute(&Expr::int(-1))))
            }
            _ => outcome.conditions.push(Expression(condition.clone())),
        }
    }
    for (_, repaired) in solved {
        for divisor in repaired.unproved_divisors.iter().cloned().map(Expression) {
            if !outcome.assumptions.contains(&divisor) {
                outcome.assumptions.push(divisor);
            }
        }
    }
    if let Some((_, repaired)) = solved.iter().find(|own| own.1.is_complex) {
        let remedy = if repaired.answer.calls(Func::Re) { ", so this is a real part" } else { "" };
        outcome.warnings.push(format!("no real form was found{remedy}"));
    }
    let doubts = solved.iter().filter_map(|own| own.1.doubt.as_ref());
    if let Some(worst) = doubts.min_by_key(|doubt| !doubt.allows_jumps()) {
        outcome.continuous = false;
        outcome.warnings.push(describe(worst, &problem.var));
    }
    outcome
}
