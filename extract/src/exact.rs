//! What the Risch algorithm can tell about an integrand and its answer.

use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::differential::{Liouville, is_antiderivative};
use saturint_algebra::{Assumptions, Expr, Func, FunctionClass};
use saturint_numeric::Verdict;

/// The work that a proof may take for each leaf of the expressions that it is about.
const WORK_PER_LEAF: u64 = 2_000;

/// From this length of its numbers on, the terms of an answer cancel beyond what numerics can afford.
const LONG_NUMBER_BITS: u64 = 1_000;

/// The verdict of the numerical check, or a proof by an identity where that check fails or would be slow.
pub fn verdict(answer: &Expr, integrand: &Expr, var: &Expr, numerical: impl Fn() -> Verdict) -> Verdict {
    let is_proved = |work: u64| attempt(work, || is_antiderivative(answer, integrand, var)) == Some(true);
    let is_long = |part: &Expr| part.as_number().is_some_and(|number| number.bits() >= LONG_NUMBER_BITS);
    if answer.any(&mut |part| is_long(part)) && is_proved(Budget::current().work / 2) {
        return Verdict::Confirmed;
    }
    let work = WORK_PER_LEAF * u64::from(answer.leaf_count() + integrand.leaf_count());
    match numerical() {
        Verdict::Undecided { .. } if is_proved(work) => Verdict::Confirmed,
        verdict => verdict,
    }
}

/// Whether there is an elementary antiderivative, if the answer shows one or there provably is none.
pub fn is_elementary(
    answer: Option<&Expr>,
    integrand: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
    budget: &Budget,
) -> Option<bool> {
    let is_plain = |func: Func| {
        func.class() == FunctionClass::Elementary || matches!(func, Func::RootSum | Func::Function)
    };
    if answer.is_some_and(|answer| answer.functions().all(is_plain)) {
        return Some(true);
    }
    // The proof is for generic parameters, which an equation or a whole number rules out.
    if assumptions.conditions().iter().any(|own| own.calls(Func::Equal) || own.calls(Func::Integers)) {
        return None;
    }
    let work = budget.work.min(WORK_PER_LEAF * u64::from(integrand.leaf_count()));
    let (proof, _) = budget.with_work(work).run(|| Liouville::disproves_elementary(integrand, var));
    (proof == Ok(true)).then_some(false)
}
