//! Limits on long algebra.
//!
//! Arithmetic is infallible in its signatures, so that formulas read as formulas. Work that cannot
//! go on unwinds to the nearest [`Budget::run`] instead, without invoking the panic hook.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

#[cfg(panic = "abort")]
compile_error!(
    "saturint needs panic = \"unwind\": algebra that passes its budget or its time limit unwinds to the caller"
);

/// Why a computation was abandoned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("the work budget ran out")]
    Work,
    #[error("the time limit was reached")]
    Timeout,
    #[error("cancelled")]
    Cancelled,
    #[error("division by zero")]
    DivisionByZero,
    /// A division by zero that is the integrand's own.
    #[error("the integrand divides by zero")]
    NoValue,
    #[error("{0} is too large")]
    TooLarge(&'static str),
    /// A panic, which is always a bug.
    #[error("internal error: {0}")]
    Bug(String),
}

/// What a computation may use. A unit of work is about one operation on one polynomial term.
#[derive(Clone, Debug)]
pub struct Budget {
    pub work: u64,
    pub deadline: Option<Instant>,
    pub cancelled: Option<Arc<AtomicBool>>,
}

/// The clock and the cancellation flag are read once in this many units.
const CHECK_INTERVAL: u64 = 1 << 13;

thread_local! {
    static ACTIVE: RefCell<Budget> = const { RefCell::new(Budget::UNLIMITED) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
}

impl Budget {
    pub const UNLIMITED: Budget = Budget { work: u64::MAX, deadline: None, cancelled: None };

    /// The budget in force on this thread, with the work that is left of it.
    pub fn current() -> Budget {
        ACTIVE.with_borrow(|active| active.with_work(active.work.saturating_sub(SPENT.get())))
    }

    /// The same deadline and cancellation with another amount of work.
    pub fn with_work(&self, work: u64) -> Budget {
        Budget { work, ..self.clone() }
    }

    /// Runs `task` under this budget, and returns its result and the work that it spent.
    ///
    /// An enclosing budget is not charged, since it may belong to another rayon job.
    pub fn run<T>(&self, task: impl FnOnce() -> T) -> (Result<T, Halt>, u64) {
        let outer = ACTIVE.replace(self.clone());
        let outer_spent = SPENT.replace(0);
        let outer_check = NEXT_CHECK.replace(CHECK_INTERVAL.min(self.work));
        let result = catch_unwind(AssertUnwindSafe(task));
        ACTIVE.set(outer);
        NEXT_CHECK.set(outer_check);
        let result = result.map_err(|payload| match payload.downcast::<Halt>() {
            Ok(halt) => *halt,
            Err(other) => Halt::Bug(match other.downcast::<String>() {
                Ok(message) => *message,
                Err(other) => other.downcast_ref::<&str>().unwrap_or(&"panic").to_string(),
            }),
        });
        (result, SPENT.replace(outer_spent))
    }

    /// The reason to stop now, if the deadline has passed or the caller has cancelled.
    pub fn interruption(&self) -> Option<Halt> {
        if self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Halt::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Halt::Timeout)
    }
}

/// Runs optional work, charged to the current budget, and gives up on it after `work` units.
pub fn attempt<T>(work: u64, task: impl FnOnce() -> T) -> Option<T> {
    let current = Budget::current();
    let (result, spent) = current.with_work(work.min(current.work)).run(task);
    spend(spent.min(work));
    match result {
        Err(reason @ (Halt::Timeout | Halt::Cancelled | Halt::Bug(_))) => halt(reason),
        other => other.ok(),
    }
}

/// Runs a task that divides only by what the integrand divides by, so that a zero is the integrand's fault.
pub fn dividing_as_given<T>(task: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(task)).unwrap_or_else(|payload| match payload.downcast_ref() {
        Some(Halt::DivisionByZero) => halt(Halt::NoValue),
        _ => resume_unwind(payload),
    })
}

/// Charges work to the current budget, and halts if that exceeds it.
#[inline]
pub fn spend(work: u64) {
    let spent = SPENT.get().saturating_add(work);
    SPENT.set(spent);
    if spent > NEXT_CHECK.get() {
        check(spent);
    }
}

#[cold]
fn check(spent: u64) {
    let (work, interruption) = ACTIVE.with_borrow(|active| (active.work, active.interruption()));
    if let Some(reason) = interruption.or((spent > work).then_some(Halt::Work)) {
        halt(reason);
    }
    NEXT_CHECK.set(spent.saturating_add(CHECK_INTERVAL).min(work));
}

/// Refuses at once to multiply out a power that would have over ten million terms.
///
/// A sum with d + 1 terms in at least d unknowns has C(n + d, d) terms in its n-th power.
pub fn check_expansion(exponent: u64, terms_and_unknowns: impl FnOnce() -> (usize, usize)) {
    // Low powers are common, and the work budget stops them soon enough.
    if exponent > 8 {
        let (terms, unknowns) = terms_and_unknowns();
        let ratios = (1..terms.min(unknowns + 1)).map(|k| 1.0 + exponent as f64 / k as f64);
        if ratios.product::<f64>() > 1e7 {
            halt(Halt::TooLarge("the expansion of a power"));
        }
    }
}

/// Abandons the computation.
#[cold]
pub fn halt(reason: Halt) -> ! {
    resume_unwind(Box::new(reason))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn excess_work_halts() {
        let (result, _) = Budget::UNLIMITED.with_work(100).run(|| (0..1000).for_each(|_| spend(1)));
        assert_eq!(result, Err(Halt::Work));
    }

    #[test]
    fn a_failed_attempt_is_charged_and_survived() {
        let result = Budget::UNLIMITED.with_work(100).run(|| attempt(10, || spend(50)));
        assert_eq!(result, (Ok(None), 10));
    }

    #[test]
    fn a_deadline_passes_through_an_attempt() {
        let budget = Budget { deadline: Some(Instant::now()), ..Budget::UNLIMITED };
        assert_eq!(budget.run(|| attempt(u64::MAX, || spend(1 << 20))).0, Err(Halt::Timeout));
    }
}
