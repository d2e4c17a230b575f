//! What saturint does to the program that it runs in.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use saturint::{CostModel, Error, Expression, Integrator, Status};
use saturint_algebra::budget::{Halt, halt};

/// Large enough for its candidates to be worth a thread each.
const LARGE: &str = "sin(x)^(9/2)*(A + B*sin(x))/(a + b*sin(x))^5";

struct Watcher<F>(F);

impl<F: Fn() + Send + Sync> CostModel for Watcher<F> {
    fn size(&self, answer: &Expression, _: usize) -> u64 {
        self.0();
        answer.leaf_count()
    }
}

#[test]
fn one_thread_means_the_calling_thread_also_in_a_pool_of_the_callers() {
    let seen = Arc::new(Mutex::new(Vec::<ThreadId>::new()));
    let log = seen.clone();
    let model = Watcher(move || log.lock().unwrap().push(thread::current().id()));
    let integrator = Integrator::builder().threads(1).cost_model(model).build().unwrap();
    let caller = ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        assert_eq!(integrator.integrate(LARGE, "x").unwrap().status, Status::Solved);
        thread::current().id()
    });
    let seen = seen.lock().unwrap();
    assert!(seen.len() > 1 && seen.iter().all(|id| *id == caller));
}

#[test]
fn the_callers_jobs_never_run_inside_an_integration() {
    thread_local!(static IS_INSIDE: AtomicBool = const { AtomicBool::new(false) });
    for threads in [1, 2] {
        let integrator = Integrator::builder().threads(threads).build().unwrap();
        ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
            (0..6).into_par_iter().with_max_len(1).for_each(|_| {
                assert!(!IS_INSIDE.with(|flag| flag.swap(true, Ordering::Relaxed)));
                integrator.integrate(LARGE, "x").unwrap();
                IS_INSIDE.with(|flag| flag.store(false, Ordering::Relaxed));
            });
        });
    }
}

#[test]
fn an_abandoned_integration_leaves_the_clock_of_egg_running() {
    let integrator =
        Integrator::builder().threads(1).cost_model(Watcher(|| halt(Halt::Timeout))).build().unwrap();
    assert_eq!(integrator.integrate("x", "x").unwrap().status, Status::Timeout);
    assert_ne!(quanta::Instant::now(), quanta::Clock::mock().0.now());
}

#[test]
fn a_panic_is_an_internal_error_and_not_an_unsolved_integral() {
    let integrator = Integrator::builder().cost_model(Watcher(|| panic!("a bug"))).build().unwrap();
    assert_eq!(integrator.integrate("x", "x").unwrap_err(), Error::Internal("a bug".into()));
}
