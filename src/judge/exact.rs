//! What the Risch algorithm can tell about an integrand and its answer.

use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::differential::{Liouville, is_antiderivative};
use saturint_algebra::{Assumptions, Expr, Func, FunctionClass};

/// The work that a proof may take for each leaf of the expressions that it is about.
const WORK_PER_LEAF: u64 = 2_000;

pub(super) const NOT_ELEMENTARY: &str =
    "the Risch algorithm proves that there is no elementary antiderivative";

/// Whether an answer that numerics cannot judge is right by an identity.
pub(super) fn is_proved(answer: &Expr, integrand: &Expr, var: &Expr) -> bool {
    let work = WORK_PER_LEAF * u64::from(answer.leaf_count() + integrand.leaf_count());
    attempt(work, || is_antiderivative(answer, integrand, var)) == Some(true)
}

/// Whether there is an elementary antiderivative, if the answer shows one or there provably is none.
pub(super) fn is_elementary(
    answer: Option<&Expr>,
    integrand: &Expr,
    var: &Expr,
    budget: &Budget,
) -> Option<bool> {
    let is_plain = |func: Func| {
        func.class() == FunctionClass::Elementary || matches!(func, Func::RootSum | Func::Function)
    };
    if answer.is_some_and(|answer| answer.functions().all(is_plain)) {
        return Some(true);
    }
    // The proof is for generic parameters, which conditions may rule out.
    let is_generic = || Assumptions::current().conditions().is_empty();
    let work = budget.work.min(WORK_PER_LEAF * u64::from(integrand.leaf_count()));
    let (proof, _) =
        budget.with_work(work).run(|| is_generic() && Liouville::disproves_elementary(integrand, var));
    (proof == Ok(true)).then_some(false)
}
