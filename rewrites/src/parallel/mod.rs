//! Sharing work with the other threads of an integrator's pool. Any other thread works alone, also
//! in a pool of the caller's.

mod task;

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Weak};
use std::thread::LocalKey;
use std::time::{Duration, Instant};

use rayon::Yield;
use saturint_algebra::budget::{Budget, halt, spend};
pub use task::Task;

/// How long a thread looks for work before it sleeps. Rayon's own patience is shorter than the gap
/// between two tasks of a search, and waking a thread takes as long as several rule applications.
const PATIENCE: Duration = Duration::from_millis(1);

thread_local! {
    /// Whether this thread may give work to its pool.
static MAY_SHARE: Cell<bool> = const { Cell::new(false) };
/// Alive until the innermost call of [`attended`] on this thread ends.
    static ATTENDANCE: RefCell<Weak<()>> = const { RefCell::new(Weak::new()) };
    /// Whether this thread has jobs of its own to return to, or attends already.
    static IS_ENGAGED: Cell<bool> = const { Cell::new(false) };
}

/// Marks a new thread as one of an integrator's pool.
pub fn enlist() {
    MAY_SHARE.set(true);
}

/// Whether the caller runs on such a pool.
pub fn has_helpers() -> bool {
    MAY_SHARE.get()
}

/// Runs a task on this thread only, whichever pool that belongs to.
pub fn alone<T>(task: impl FnOnce() -> T) -> T {
    let _alone = Override::new(&MAY_SHARE, false);
    task()
}

/// Runs a task on each item. The items are begun in order, by whichever thread is free.
pub fn map<T: Sync, R: Send>(items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if items.len() < 2 || !has_helpers() {
        return items.iter().map(task).collect();
    }
    ask_for_attendance();
    let mut results = Vec::from_iter(items.iter().map(|_| None));
    let (task, left) = (&task, &AtomicUsize::new(items.len()));
    let _engaged = Override::new(&IS_ENGAGED, true);
    rayon::in_place_scope_fifo(|scope| {
        for (item, result) in items.iter().zip(&mut results) {
            scope.spawn_fifo(move |_| {
                *result = Some(task(item));
                left.fetch_sub(1, Ordering::Relaxed);
            });
        }
        help_while(|| left.load(Ordering::Relaxed) > 0);
    });
    results.into_iter().flatten().collect()
}

/// As [`map`], but the work is charged to the current budget, in the order of the items.
/// So neither the results nor the charge depends on the threads.
pub fn map_charged<T: Sync, R: Send>(items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let budget = Budget::current();
    let run = |item: &T| budget.run(|| task(item));
    let charge = |(result, work): (Result<R, _>, u64)| {
        spend(work);
        result.unwrap_or_else(|reason| halt(reason))
    };
    match has_helpers() {
        true => map(items, run).into_iter().map(charge).collect(),
        false => items.iter().map(run).map(charge).collect(),
    }
}

/// The caller's pool, for the numerical checks.
pub struct Pool;

impl saturint_numeric::Scatter for Pool {
    fn map<T: Sync, R: Send>(&self, items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
        map_charged(items, task)
    }
}

/// Runs a task that shares out work in quick succession. An idle thread stays awake for it.
pub fn attended<T>(task: impl FnOnce() -> T) -> T {
    let (_engaged, running) = (Override::new(&IS_ENGAGED, true), Arc::new(()));
    let outer = ATTENDANCE.replace(Arc::downgrade(&running));
    ask_for_attendance();
    let result = task();
    ATTENDANCE.set(outer);
    result
}

fn ask_for_attendance() {
    let running = ATTENDANCE.with_borrow(Weak::clone);
    if running.strong_count() > 0 && has_helpers() {
        rayon::spawn_fifo(move || {
            let engaged = Override::new(&IS_ENGAGED, true);
            help_while(|| !engaged.before && running.strong_count() > 0);
        });
    }
}

/// Runs the pool's jobs while a condition holds, unless there has been none for some time.
fn help_while(condition: impl Fn() -> bool) {
    let mut last_job = Instant::now();
    while condition() && last_job.elapsed() < PATIENCE {
        match rayon::yield_now() {
            Some(Yield::Executed) => last_job = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}

/// Gives a flag of this thread a value for as long as it lives.
struct Override {
    flag: &'static LocalKey<Cell<bool>>,
    before: bool,
}

impl Override {
    fn new(flag: &'static LocalKey<Cell<bool>>, value: bool) -> Override {
        Override { flag, before: flag.replace(value) }
    }
}

impl Drop for Override {
    fn drop(&mut self) {
        self.flag.set(self.before);
    }
}

/// Leaves a large value for an idle thread to free.
pub fn discard(value: impl Send + 'static) {
    if has_helpers() {
        rayon::spawn(move || drop(value));
    }
}

#[cfg(test)]
mod tests {
    use saturint_algebra::budget::Halt;

    use super::*;

    #[test]
    fn results_and_charges_do_not_depend_on_the_pool() {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(3)
            .start_handler(|_| crate::parallel::enlist())
            .build()
            .unwrap();
        let doubled = |limit| {
            let double = |&work: &u64| (spend(work), 2 * work).1;
            Budget::UNLIMITED.with_work(limit).run(|| map_charged(&[10, 20, 30, 40], double))
        };
        for (limit, expected) in [(100, (Ok(vec![20, 40, 60, 80]), 100)), (50, (Err(Halt::Work), 60))] {
            assert_eq!(doubled(limit), expected);
            assert_eq!(pool.install(|| doubled(limit)), expected);
        }
    }
}
