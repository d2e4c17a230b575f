//! Work that another thread may do before its result is needed.

use std::sync::{Arc, Mutex, PoisonError};

use saturint_algebra::budget::{Budget, Halt, halt};

use super::{IS_ENGAGED, Override, help_while};

/// A task never outlives its handle, so that a process may fork once an integration has returned.
pub struct Task<T>(Arc<Mutex<State<T>>>);

/// Locked for as long as the task runs.
struct State<T> {
    work: Option<Box<dyn FnOnce() -> T + Send>>,
    result: Option<Result<T, Halt>>,
}

impl<T> State<T> {
    fn run(&mut self) {
        if let Some(work) = self.work.take() {
            // The budget in force may be that of another job.
            self.result = Some(Budget::UNLIMITED.run(work).0);
        }
    }
}

impl<T: Send + 'static> Task<T> {
    /// Offers work to the caller's pool, which must [have helpers](super::has_helpers).
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Task<T> {
        let state = Arc::new(Mutex::new(State { work: Some(Box::new(work)), result: None }));
        let offered = Arc::downgrade(&state);
        rayon::spawn_fifo(move || {
            if let Some(state) = offered.upgrade()
                && let Ok(mut state) = state.try_lock()
            {
                state.run();
            }
        });
        Task(state)
    }

    /// Does the work, unless another thread has begun it. While that one runs, this one does other jobs.
    pub fn join(self) -> T {
        let _engaged = Override::new(&IS_ENGAGED, true);
        help_while(|| self.0.try_lock().is_err());
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.run();
        state.result.take().expect("the task has run").unwrap_or_else(|reason| halt(reason))
    }
}

impl<T> Drop for Task<T> {
    /// Waits for the thread that runs the task, or sees to it that none begins.
    fn drop(&mut self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).work = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_and_halts_reach_the_thread_that_joins() {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(3)
            .start_handler(|_| crate::parallel::enlist())
            .build()
            .unwrap();
        let quotient = |n: i32| move || 60i32.checked_div(n).unwrap_or_else(|| halt(Halt::DivisionByZero));
        let results = pool.install(|| {
            let tasks = [3, 0, 5].map(|n| Task::spawn(quotient(n)));
            tasks.map(|task| Budget::UNLIMITED.run(|| task.join()).0)
        });
        assert_eq!(results, [Ok(20), Err(Halt::DivisionByZero), Ok(12)]);
    }
}
