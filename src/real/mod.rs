//! Answers on the real line, and answers that are split into cases.
//!
//! The search finds an antiderivative that is right between its critical points. Here it is made real
//! (`forms`), its jumps are subtracted (`jumps`), and it is given a value where it has none. Every change
//! is made exactly, and is kept only if a survey of the line (`inspector`) finds that it helps.

mod cases;
mod elliptic;
mod forms;
mod impulses;
mod inspector;
mod jumps;
mod limits;
mod signs;
mod sums;

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_numeric::{Verdict, check_antiderivative};
use saturint_syntax::infix;

use self::cases::Splitter;
use self::inspector::{Faults, Inspector};
use crate::explain::Trace;
use crate::{Error, Expression, Integrator, Outcome, Problem, Status};

/// The share of the work budget that one answer's repair may spend.
const REPAIR_SHARE: u64 = 8;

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
    Splitter::new(integrator, budget, is_real).solve(&problem, trace)
}

/// An outcome, and what is still amiss with its answer at each sample of the parameters.
struct Repaired {
    outcome: Outcome,
    faults: Vec<(Vec<(Expr, f64)>, Faults)>,
}

/// Searches, and then repairs the answer.
fn on_real_line(
    integrator: &Integrator,
    problem: &Problem,
    budget: &Budget,
    trace: Option<&mut Trace>,
) -> Result<Repaired, Error> {
    let work = integrator.settings.max_work / REPAIR_SHARE;
    let budget = Budget { assumptions: problem.assumptions.clone(), ..budget.with_work(work) };
    let (regular, steps) = match budget.run(|| impulses::split(&problem.integrand, &problem.var)).0 {
        Ok(Some(parts)) => parts,
        Ok(None) | Err(Halt::DivisionByZero) => {
            return Err(Error::Integrand(
                "`DiracDelta` must multiply a function that is continuous at its zeros, which must be simple and few".into(),
            ));
        }
        Err(halt) => return Err(Error::halted(halt)),
    };
    let regular = Problem { integrand: regular, ..problem.clone() };
    let mut outcome = integrator.search(&regular, &budget, trace)?;
    let mut faults = Vec::new();
    if let Some(Expression(found)) = outcome.antiderivative.take() {
        let (answer, doubt) = match budget.run(|| repair(&regular, &found)).0 {
            Ok(repair) => {
                faults = repair.faults;
                let remedy = if repair.answer.calls(Func::Re) { ", so this is a real part" } else { "" };
                outcome.warnings.extend(repair.is_complex.then(|| format!("no real form was found{remedy}")));
                (repair.answer, repair.doubt)
            }
            Err(Halt::Bug(message)) => return Err(Error::Internal(message)),
            Err(halt) => (found, Doubt::Unknown(format!("the answer may jump or be complex: {halt}"))),
        };
        outcome.continuous = matches!(doubt, Doubt::None) && steps.is_zero();
        match doubt {
            // With its jumps, this would be no integral of a function with steps.
            Doubt::Unknown(why) if has_steps(&regular) => {
                outcome.status = Status::Unsolved;
                outcome.reason = Some(format!("it was integrated between its steps, but {why}"));
                outcome.partial = Some(Expression(Expr::call(
                    Func::Int,
                    vec![problem.integrand.clone(), problem.var.clone()],
                )));
            }
            doubt => {
                outcome.warnings.extend(doubt.into_text());
                let answer = answer + steps;
                outcome.assumptions =
                    budget.run(|| crate::judge::assumptions(&answer, problem)).0.map_err(Error::halted)?;
                outcome.antiderivative = Some(Expression(answer));
            }
        }
    } else if let Some(partial) = &mut outcome.partial {
        partial.0 = &partial.0 + steps;
    }
    Ok(Repaired { outcome, faults })
}

/// Why an answer is not called continuous.
enum Doubt {
    None,
    /// It was found not to jump, but that falls short of the claim.
    Slight(String),
    /// It jumps, or may.
    Unknown(String),
}

impl Doubt {
    fn into_text(self) -> Option<String> {
        match self {
            Doubt::None => None,
            Doubt::Slight(text) | Doubt::Unknown(text) => Some(text),
        }
    }
}

struct Repair {
    answer: Expr,
    doubt: Doubt,
    /// Whether it is complex, or would be without `Re`.
    is_complex: bool,
    faults: Vec<(Vec<(Expr, f64)>, Faults)>,
}

fn repair(problem: &Problem, found: &Expr) -> Repair {
    let inspector = Inspector::new(problem);
    let stages =
        [signs::tidy, forms::real_forms, jumps::without_jumps, forms::real_part, jumps::without_holes];
    let mut answer = stages.iter().fold(found.clone(), |answer, stage| stage(&inspector, answer));
    let integrand = Assumptions::current().simplify(&problem.integrand);
    // The verifier's points may all lie outside a narrow domain. A survey has one in every cell.
    let is_surveyed =
        || inspector.is_known(&answer) && inspector.has_cells() && inspector.are_parallel(found, &answer);
    if answer != *found
        && check_antiderivative(&integrand, &answer, &problem.var) != Verdict::Confirmed
        && !is_surveyed()
    {
        answer = found.clone();
    }
    let mut faults = inspector.faults_by_sample(&answer);
    let complex =
        inspector.faults_by_sample(&answer.replace(&mut |part| {
            part.as_unary().filter(|call| call.0 == Func::Re).map(|call| call.1.clone())
        }));
    faults.iter_mut().zip(complex).for_each(|(own, whole)| own.complex = whole.complex);
    let is_complex = faults.iter().any(|own| own.complex > 0);
    let faults = inspector.lines().iter().map(|line| line.values().to_vec()).zip(faults);
    Repair { doubt: inspector.doubt(&answer), faults: faults.collect(), is_complex, answer }
}

/// A list such as `x = 0, pi + 2*pi*k`.
fn list_points<'a>(
    var: &Expr,
    places: impl Iterator<Item = &'a saturint_analysis::line::LinePoint>,
) -> String {
    const MAX_LISTED: usize = 6;
    let mut texts: Vec<String> = Vec::new();
    for place in places {
        let at = saturint_analysis::line::with_exact_angles(&place.at);
        let mut text = if place.is_exact { infix(&at) } else { format!("{:.6}", place.value) };
        text.extend(place.period.iter().map(|period| format!(" (mod {})", infix(&period.0))));
        texts.extend((!texts.contains(&text)).then_some(text));
    }
    if texts.len() > MAX_LISTED {
        texts.splice(MAX_LISTED.., ["…".into()]);
    }
    format!("{} = {}", infix(var), texts.join(", "))
}
