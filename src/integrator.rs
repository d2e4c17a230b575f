//! The reusable integrator and its builder.

use std::num::NonZero;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use saturint_algebra::budget::Halt;

use crate::judge::{Failure, Judge};
use crate::settings::Settings;
use crate::{Cancellation, CostModel, Error, Outcome, Problem, Rules, Strategy, saturation, sequential};

/// Room for the deepest sequential route.
const STACK_BYTES: usize = 32 << 20;

/// Integrates with fixed settings. It can be shared between threads, and clones share a thread pool.
#[derive(Clone)]
pub struct Integrator {
    settings: Settings,
    threads: usize,
    /// Started on first use.
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

/// Settings for an [`Integrator`].
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    settings: Settings,
    threads: Option<usize>,
}

impl Default for Integrator {
    fn default() -> Integrator {
        Builder::default().into_integrator()
    }
}

impl Integrator {
    /// Starts from the default settings.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Integrates an expression in infix or Wolfram syntax.
    pub fn integrate(&self, integrand: &str, var: &str) -> Result<Outcome, Error> {
        self.solve(&Problem::parse(integrand, Some(var))?)
    }

    /// Integrates a problem that has been read already.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome, Error> {
        match self.pool() {
            Some(pool) => pool.install(|| self.solve_here(problem)),
            None => self.solve_here(problem),
        }
    }

    /// Runs `worker` once on each of the integrator's threads, and returns when all have finished.
    ///
    /// This is the way to run a batch: let each worker take problems from a shared queue. A worker
    /// that has finished helps with the integrals that are still running.
    pub fn broadcast(&self, worker: impl Fn() + Sync) {
        match self.pool() {
            Some(pool) => drop(pool.broadcast(|_| worker())),
            None => worker(),
        }
    }

    /// Without a pool, as when the system refuses threads, work stays on the calling thread.
    fn pool(&self) -> Option<&ThreadPool> {
        let start =
            || ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build().ok();
        self.pool.get_or_init(|| (self.threads > 1).then(start).flatten()).as_ref()
    }

    fn solve_here(&self, problem: &Problem) -> Result<Outcome, Error> {
        let budget = self.settings.budget();
        let mut judge = Judge::new(problem, &self.settings);
        let (result, _) = budget.run(|| match self.settings.strategy {
            Strategy::Saturate => saturation::integrate(&mut judge, &budget),
            Strategy::Sequential => sequential::integrate(&mut judge, &budget),
        });
        judge.outcome(result.unwrap_or_else(|halt: Halt| Err(Failure::Halted(halt))))
    }
}

impl Builder {
    /// The rules to use. The default is [`Rules::builtin`].
    pub fn rules(mut self, rules: Rules) -> Builder {
        self.settings.rules = rules;
        self
    }

    /// How rules are applied.
    pub fn strategy(mut self, strategy: Strategy) -> Builder {
        self.settings.strategy = strategy;
        self
    }

    /// How answers are measured. The default is [`LeafCount`](crate::LeafCount).
    pub fn cost_model(mut self, model: impl CostModel + 'static) -> Builder {
        self.settings.cost_model = Arc::new(model);
        self
    }

    /// The number of integrals at which a search stops.
    pub fn max_integrals(mut self, integrals: usize) -> Builder {
        self.settings.max_integrals = integrals;
        self
    }

    /// The work at which a search stops, in the units of [`Statistics::work`](crate::Statistics::work).
    pub fn max_work(mut self, work: u64) -> Builder {
        self.settings.max_work = work;
        self
    }

    /// The time after which an integration is abandoned. The default is 30 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Builder {
        self.settings.timeout = Some(timeout);
        self
    }

    /// A handle with which another thread can stop integrations.
    pub fn cancellation(mut self, cancellation: Cancellation) -> Builder {
        self.settings.cancellation = Some(cancellation);
        self
    }

    /// The number of threads. The default is one for each core. It never changes an answer.
    pub fn threads(mut self, threads: usize) -> Builder {
        self.threads = Some(threads);
        self
    }

    /// Checks the settings and makes the integrator.
    pub fn build(self) -> Result<Integrator, Error> {
        const MAX_THREADS: usize = 1024;
        match self.threads {
            Some(threads) if !(1..=MAX_THREADS).contains(&threads) => Err(Error::Setting(format!(
                "the number of threads must be from 1 to {MAX_THREADS}, not {threads}"
            ))),
            _ => Ok(self.into_integrator()),
        }
    }

    fn into_integrator(self) -> Integrator {
        let threads =
            self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get));
        Integrator { settings: self.settings, threads, pool: Arc::default() }
    }
}
