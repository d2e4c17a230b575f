//! Sharing work with the other threads of the caller's pool. Outside a pool, no thread is started.

use rayon::prelude::*;

use crate::budget::{Budget, halt, spend};

/// Whether the caller runs on a pool with other threads.
pub fn has_helpers() -> bool {
    rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1
}

/// Runs a task on each item, and charges their work to the current budget in the order of the items.
/// So neither the results nor the charge depends on the threads.
pub fn map<T: Sync, R: Send>(items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let budget = Budget::current();
    let run = |item: &T| budget.run(|| task(item));
    let charge = |(result, work): (Result<R, _>, u64)| {
        spend(work);
        result.unwrap_or_else(|reason| halt(reason))
    };
    if items.len() < 2 || !has_helpers() {
        return items.iter().map(run).map(charge).collect();
    }
    items.par_iter().with_max_len(1).map(run).collect::<Vec<_>>().into_iter().map(charge).collect()
}

/// Leaves a large value for an idle thread to free.
pub fn discard(value: impl Send + 'static) {
    if has_helpers() {
        rayon::spawn(move || drop(value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Halt;

    #[test]
    fn results_and_charges_do_not_depend_on_the_pool() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let doubled = |limit| {
            let double = |&work: &u64| (spend(work), 2 * work).1;
            Budget::UNLIMITED.with_work(limit).run(|| map(&[10, 20, 30, 40], double))
        };
        for (limit, expected) in [(100, (Ok(vec![20, 40, 60, 80]), 100)), (50, (Err(Halt::Work), 60))] {
            assert_eq!(doubled(limit), expected);
            assert_eq!(pool.install(|| doubled(limit)), expected);
        }
    }
}
