//! Counts the bits that a computation loses to cancellation, so that it can be repeated with more.

use std::cell::Cell;

use saturint_algebra::budget::{Budget, halt};

use crate::float::{Complex, Real};

/// A value changes up to 2^SLOPE_BITS times as much as a nudged parameter.
const SLOPE_BITS: i64 = 5;

thread_local! {
    static LOST: Cell<i64> = const { Cell::new(0) };
    /// The bits that a nudge has changed. Cancellation of the same bits costs no more.
    static NUDGED: Cell<i64> = const { Cell::new(0) };
}

/// The result of a task, and the bits that it lost.
pub fn measure<T>(task: impl FnOnce() -> T) -> (T, i64) {
    LOST.set(0);
    NUDGED.set(0);
    (task(), LOST.get().max(NUDGED.get()))
}

/// Computes a constant that is kept. Neither its loss nor its work counts, or its first use would differ.
pub fn apart<R: Real>(task: impl FnOnce() -> R) -> R {
    let before = LOST.get();
    let constant = Budget::current().with_work(u64::MAX).run(task).0;
    LOST.set(before);
    constant.unwrap_or_else(|reason| halt(reason))
}

pub fn record(bits: i64) {
    LOST.set(LOST.get().saturating_add(bits.max(0)));
}

/// Records that a result came from terms with this exponent.
pub fn record_fall<R: Real>(largest: i64, result: &Complex<R>) {
    if result.is_finite() {
        // An exponent is rounded down, so a fall of one may be none.
        record((largest - result.exponent() - 1).min(R::bits()));
    }
}

/// A sum whose terms may cancel.
pub fn sum<R: Real>(terms: impl IntoIterator<Item = Complex<R>>) -> Complex<R> {
    let start = (Complex::<R>::ZERO.exponent(), Complex::ZERO);
    let (largest, total) =
        terms.into_iter().fold(start, |(largest, total), term| (largest.max(term.exponent()), total + term));
    record_fall(largest, &total);
    total
}

/// Moves an integer parameter at which a formula is 0/0, so that half of the bits remain.
pub fn nudged<R: Real>(parameter: &Complex<R>) -> Complex<R> {
    if parameter.to_integer().is_none() {
        return parameter.clone();
    }
    NUDGED.set(R::bits() / 2 + SLOPE_BITS);
    parameter + Complex::from_f64(1.0).scale(-R::bits() / 2)
}
