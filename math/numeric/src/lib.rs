//! Numerical values in any precision, quadrature, and the check of antiderivatives.
//!
//! [`Evaluator`] and [`approximate`] give the true values of `functions`, with control of their
//! error, and [`quadrature`] integrates them.
//!
//! For the check, an integrand and the derivative of its answer are compiled to one straight-line `tape` with
//! shared subexpressions. `points` chooses seeded values of the parameters and the variable, on both
//! sides of every branch cut that it can find, and `compare` compares the two values at each: in `f64`
//! first, and in up to 2,560 bits on doubt. Every branch is principal.
//!
//! Most special functions need no true values. They are defined by an integral, and an answer that
//! checks for an arbitrary constant of integration is right for the true one. `special` gives them
//! generic stand-in values with exact derivatives.

mod approximation;
mod compare;
mod compile;
mod domain;
mod dual;
mod elementary;
mod evaluator;
mod float;
mod functions;
mod iterative;
mod machine;
mod points;
mod quadrature;
mod special;
mod stepwise;
mod tape;

pub use approximation::Approximation;
use compare::{CEILINGS, Comparator, Comparison, Finding};
use compile::{Compiler, Evaluable, Values, true_values};
use domain::{Domain, Extent};
pub use evaluator::{Evaluator, approximate};
use float::Complex;
use machine::Machine;
pub use num_complex::Complex64;
use points::{ENOUGH, Points, TestPoint};
pub use quadrature::{PathPoint, quadrature, quadrature_between};
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_syntax::infix;
use tape::{Stage, Tape};

/// From this many steps on, the points are shared out among threads.
const PARALLEL_STEPS: usize = 1500;

/// A way to run independent tasks, with their work charged to the current budget in their order.
pub trait Scatter {
    fn map<T: Sync, R: Send>(&self, items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R>;
}

struct InTurn;

impl Scatter for InTurn {
    fn map<T: Sync, R: Send>(&self, items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
        items.iter().map(task).collect()
    }
}

/// The result of checking an antiderivative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Its derivative equals the integrand at every point that has a value.
    Confirmed,
    /// They differ at this point, and more precision does not change that.
    Refuted { at: String },
    /// Neither could be shown.
    Undecided { why: String },
}

/// Checks that the derivative of `antiderivative` is `integrand`, for parameters of either sign and
/// for real and complex values of `var`. With a function that has steps, `var` is real. The verdict is the
/// same on every run.
pub fn check_antiderivative(integrand: &Expr, antiderivative: &Expr, var: &Expr) -> Verdict {
    check_antiderivative_on(&InTurn, integrand, antiderivative, var, &Assumptions::NONE)
}

/// The same check as far as some assumptions allow. The points of a long answer are shared out by the caller.
pub fn check_antiderivative_on(
    threads: &impl Scatter,
    integrand: &Expr,
    antiderivative: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
) -> Verdict {
    check(threads, integrand, antiderivative, var, assumptions, Extent::Everywhere)
}

/// The same check, for an answer that is meant only for where the integrand is real.
pub fn check_antiderivative_where_real(
    integrand: &Expr,
    antiderivative: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
) -> Verdict {
    check(&InTurn, integrand, antiderivative, var, assumptions, Extent::WhereReal)
}

fn check(
    threads: &impl Scatter,
    integrand: &Expr,
    antiderivative: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
    extent: Extent,
) -> Verdict {
    let (comparison, names) = match prepare(integrand, antiderivative, var, assumptions, extent) {
        Ok(prepared) => prepared,
        Err(why) => return Verdict::Undecided { why },
    };
    let place = |point: TestPoint| {
        let values = comparison.points.parameters(point.set);
        let pairs = [(var, &point.x)].into_iter().chain(names.iter().zip(values));
        let text = |(name, z): (&Expr, &Complex<f64>)| match z.is_real() {
            true => format!("{} = {:.6}", infix(name), z.re),
            false => format!("{} = {:.6}{:+.6}*I", infix(name), z.re, z.im),
        };
        pairs.map(text).collect::<Vec<_>>().join(", ")
    };
    match count_agreements(threads, &comparison, CEILINGS[0]) {
        Ok(ENOUGH..) => Verdict::Confirmed,
        Ok(_) => Verdict::Undecided { why: "too few points give a value".into() },
        Err((point, Finding::Differs)) => Verdict::Refuted { at: place(point) },
        Err((point, _)) => {
            Verdict::Undecided { why: format!("the answer has no stable value at {}", place(point)) }
        }
    }
}

/// The value of an elementary expression, if it is finite and every symbol is given a value.
///
/// This runs the tape of an [`Evaluator`] just once, in `f64`, and so knows nothing of its error.
pub fn evaluate(expr: &Expr, values: &[(Expr, Complex64)]) -> Option<Complex64> {
    let has_true_value = |func: Func| func.is_elementary() || func == Func::ProductLog;
    if !expr.functions().all(has_true_value) {
        return None;
    }
    let tape = Tape::new(expr.leaf_count() as usize);
    let mut compiler = Compiler::new(&tape, None);
    let result = compiler.compile(expr).ok()?.value.slot;
    let value_of = |name: &&Expr| {
        values.iter().find(|pair| pair.0 == **name).map(|(_, z)| Complex { re: z.re, im: z.im })
    };
    let parameters = compiler.parameters.iter().map(value_of).collect::<Option<Vec<_>>>()?;
    let code = tape.0.borrow();
    let plan = code.plan([result]);
    let mut machine = Machine::<f64>::new(&code, &plan);
    machine.set_parameters(&parameters);
    machine.get(result).to_complex64()
}

/// The comparison, and the names of its parameters.
fn prepare(
    integrand: &Expr,
    antiderivative: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
    extent: Extent,
) -> Evaluable<(Comparison, Vec<Expr>)> {
    let tape = Tape::new(integrand.leaf_count() as usize + antiderivative.leaf_count() as usize);
    let mut compiler = Compiler::new(&tape, Some(var));
    if integrand.calls(Func::HypergeometricPFQ) || antiderivative.calls(Func::HypergeometricPFQ) {
        compiler.values = Values::Series;
    }
    compiler.has_true_gamma =
        integrand.functions().chain(antiderivative.functions()).any(true_values::has_no_stand_in);
    let is_real = integrand.has_steps() || antiderivative.has_steps() || assumptions.is_real(var);
    let (mut derivative, mut constant) = (tape.zero(), tape.zero());
    for term in antiderivative.terms() {
        let term = compiler.compile(term)?;
        match term.value.stage() {
            Stage::PerPoint => derivative = derivative + term.slope,
            _ => constant = constant + term.value,
        }
    }
    compiler.differentiates = false;
    let (integrand, derivative) = (compiler.compile(integrand)?.value.slot, derivative.slot);
    let conditions = assumptions.conditions().iter().filter(|condition| condition.contains(var));
    let conditions =
        conditions.map(|condition| Ok(compiler.compile(condition)?.value.slot)).collect::<Evaluable<_>>()?;
    let names: Vec<Expr> = compiler.parameters.iter().copied().cloned().collect();
    let code = tape.0.take();
    let plan = code.plan([integrand, derivative, constant.slot]);
    let real_integrand = assumptions.are_all_real().then_some(integrand);
    let domain = Domain { assumptions, var, parameters: &names, is_real, conditions, real_integrand, extent };
    let points = Points::choose(&code, &plan, &domain, compiler.frequency.map(|rate| rate.slot));
    Ok((Comparison { code, plan, points, integrand, derivative, constant: constant.slot }, names))
}

/// The number of points that agree, or the first that does not.
fn count_agreements(
    threads: &impl Scatter,
    comparison: &Comparison,
    ceiling: i64,
) -> Result<usize, (TestPoint, Finding)> {
    let Points { chosen, spare, .. } = &comparison.points;
    let early = if comparison.plan.len() < PARALLEL_STEPS {
        Vec::new()
    } else {
        judge_apart(threads, comparison, ceiling)
    };
    let (mut judge, mut agreed) = (Comparator::new(comparison, ceiling), 0);
    let mut needed = i64::MAX;
    for (index, &point) in chosen.iter().chain(spare).enumerate() {
        if index >= chosen.len() && agreed >= ENOUGH {
            break;
        }
        // Points are judged strictly until one agrees.
        let is_strict = agreed == 0;
        let known = early.get(index).filter(|_| is_strict == (index == 0));
        match known.copied().unwrap_or_else(|| judge.judge(point, is_strict)) {
            Finding::Agrees => agreed += 1,
            Finding::Skipped => {}
            Finding::Huge(bits) => needed = needed.min(bits),
            finding => return Err((point, finding)),
        }
    }
    match CEILINGS.into_iter().find(|&higher| higher > needed.max(ceiling)) {
        Some(higher) if agreed < ENOUGH => count_agreements(threads, comparison, higher),
        _ => Ok(agreed),
    }
}

/// The findings at the chosen points, the first of them strict, a few at a time on any thread.
fn judge_apart(threads: &impl Scatter, comparison: &Comparison, ceiling: i64) -> Vec<Finding> {
    const SHARE: usize = 5;
    let numbered: Vec<(usize, &TestPoint)> = comparison.points.chosen.iter().enumerate().collect();
    let findings = threads.map(&Vec::from_iter(numbered.chunks(SHARE)), |share| {
        let mut judge = Comparator::new(comparison, ceiling);
        Vec::from_iter(share.iter().map(|&(index, &point)| judge.judge(point, index == 0)))
    });
    findings.concat()
}
