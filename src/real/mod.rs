//! Answers on the real line, and answers that are split into cases.
//!
//! The search finds an antiderivative that is right between its borders. In each case of the parameters
//! (`cases`) it is made real (`forms`), its jumps are subtracted, and it is given a value where it has none
//! (`jumps`). A survey of values (`inspector`) chooses among forms, and exact limits (`continuity`) prove
//! the result continuous.

mod cases;
mod continuity;
mod elliptic;
mod forms;
mod impulses;
mod inspector;
mod jumps;
mod repair;
mod shifts;
mod signs;
mod sums;

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Expr, Func};
use saturint_analysis::cases::{Case, Region, condition_for, joined};

use self::cases::{CaseSolver, Finding};
use self::repair::Repaired;
use crate::explain::Trace;
use crate::{Error, Expression, Integrator, Outcome, Problem};

/// Whether the integrand has a step or a corner in the variable, which makes the problem a real one.
pub(crate) fn has_steps(problem: &Problem) -> bool {
    let is_step =
        |part: &Expr| part.as_call().is_some_and(|call| call.0.has_steps()) && part.contains(&problem.var);
    problem.integrand.has_steps() && problem.integrand.any(&mut |part| is_step(part))
}

/// Integrates under the problem's assumptions, and on the real line or by cases if that is asked for.
pub(crate) fn integrate(
    integrator: &Integrator,
    problem: &Problem,
    trace: Option<&mut Trace>,
) -> Result<Outcome, Error> {
    let settings = &integrator.settings;
    let (budget, is_real) = (settings.budget(), settings.is_real || has_steps(problem));
    if !is_real && !settings.splits_cases {
        return integrator.search(problem, &budget, trace);
    }
    let mut problem = problem.clone();
    if is_real {
        problem.assumptions = problem.assumptions.with_real_symbols();
    }
    let mut solver = CaseSolver::new(integrator, &problem, &budget, is_real, trace);
    // Each search and each repair has a budget of its own. Those after the deadline are skipped.
    let unhurried =
        Budget { deadline: None, assumptions: problem.assumptions.clone(), ..budget.with_work(u64::MAX) };
    let (result, _) = unhurried.run(|| {
        let cases = solver.cases();
        conclude(&problem, cases, &solver.searches)
    });
    result.unwrap_or_else(|halt: Halt| Err(Error::halted(halt)))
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
        outcome.warnings.push(worst.describe(&problem.var));
    }
    outcome
}
