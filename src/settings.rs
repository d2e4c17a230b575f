//! The settings of an integrator.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use saturint_algebra::budget::Budget;
use saturint_rewrites::definite::Sense;

use crate::names::named;
use crate::order::Ranking;
use crate::workers::Workers;
use crate::{CostModel, Error, Extractor, LeafCount, Priority, Problem, Rules};

/// How rules are applied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Every rule that applies, in an e-graph, with the choice made afterwards.
    #[default]
    Saturate,
    /// The first rule that applies, destructively.
    Sequential,
    /// The best of several sequential orders: the given one, and then `shuffle:1`, `shuffle:2` and so on.
    Portfolio,
}

named!(Strategy, "strategy": "saturate" => Saturate, "sequential" => Sequential, "portfolio" => Portfolio);

/// Which matches saturation takes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheduler {
    /// All rules at once, on every new integral.
    #[default]
    All,
    /// egg's backoff: a rule with many matches in one round is banned for some rounds.
    Backoff,
    /// One integral at a time, the nearest to a terminal one first, until there is an answer.
    /// That answer may be larger than the sequential strategy's.
    BestFirst,
}

named!(Scheduler, "scheduler": "all" => All, "backoff" => Backoff, "best-first" => BestFirst);

/// Stops integrations from another thread. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes running and future integrations return as unsolved.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How much saturation spends on a smaller answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Thoroughness {
    Usual,
    Smallest,
    Exhaustive,
}

#[derive(Clone)]
pub(crate) struct Settings {
    pub rules: Rules,
    /// The order of the rules, unless it is the default.
    pub ranking: Option<Arc<Ranking>>,
    pub strategy: Strategy,
    pub scheduler: Scheduler,
    pub ignore_regions: bool,
    pub exhaustive: bool,
    pub assembles: bool,
    pub is_real: bool,
    pub splits_cases: bool,
    pub is_smallest: bool,
    /// What is assumed in every problem.
    pub assumed: Vec<String>,
    pub digits: Option<u32>,
    pub sense: Sense,
    pub cost_model: Arc<dyn CostModel>,
    pub extractor: Option<Arc<dyn Extractor>>,
    pub priority: Option<Arc<dyn Priority>>,
    /// The number of orders in a portfolio.
    pub portfolio: u64,
    /// What may be spent after the first answer, unless the strategy decides.
    pub extra_work: Option<u64>,
    pub max_integrals: usize,
    pub max_work: u64,
    pub timeout: Option<Duration>,
    pub cancellation: Option<Cancellation>,
    pub workers: Arc<Workers>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            rules: Rules::builtin(),
            ranking: None,
            strategy: Strategy::default(),
            scheduler: Scheduler::default(),
            ignore_regions: false,
            exhaustive: false,
            assembles: true,
            is_real: false,
            splits_cases: false,
            is_smallest: false,
            assumed: Vec::new(),
            digits: None,
            sense: Sense::Ordinary,
            cost_model: Arc::new(LeafCount),
            extractor: None,
            priority: None,
            portfolio: 8,
            extra_work: None,
            max_integrals: 5000,
            max_work: 400_000_000,
            timeout: Some(Duration::from_secs(30)),
            cancellation: None,
            workers: Arc::default(),
        }
    }
}

impl Settings {
    /// How many guesses one route may make.
    pub const MAX_GUESSES: usize = 4;
    /// The most digits that an approximation may be asked for.
    pub const MAX_DIGITS: u32 = 1000;

    /// The budget of an integration that starts now.
    pub fn budget(&self) -> Budget {
        Budget {
            work: self.max_work,
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            cancelled: self.cancellation.as_ref().map(|cancellation| cancellation.0.clone()),
        }
    }

    /// The settings for one problem. The terms of a long sum are separate integrals, so it has the
    /// budgets once for every few of them.
    pub fn for_problem(&self, problem: &Problem) -> Cow<'_, Settings> {
        const TERMS: usize = 16;
        const MAX_SHARES: usize = 64;
        match problem.integrand.terms().len().div_ceil(TERMS).min(MAX_SHARES) {
            0 | 1 => Cow::Borrowed(self),
            shares => Cow::Owned(Settings {
                max_integrals: self.max_integrals.saturating_mul(shares),
                max_work: self.max_work.saturating_mul(shares as u64),
                ..self.clone()
            }),
        }
    }

    /// Runs algebra outside an integration, under the same limits.
    pub fn guarded<T>(&self, task: impl FnOnce() -> T) -> Result<T, Error> {
        self.budget().run(task).0.map_err(Error::halted)
    }

    pub fn thoroughness(&self) -> Thoroughness {
        match (self.exhaustive, self.is_smallest) {
            (true, _) => Thoroughness::Exhaustive,
            (_, true) => Thoroughness::Smallest,
            _ => Thoroughness::Usual,
        }
    }

    /// What one rule application may spend.
    pub fn step_work(&self) -> u64 {
        self.max_work / 32
    }

    /// The work after which no more guesses are made.
    pub fn guess_work(&self) -> u64 {
        self.max_work / 400
    }
}
