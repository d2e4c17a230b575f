//! The settings of an integrator.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use saturint_algebra::budget::Budget;

use crate::{CostModel, LeafCount, Rules};

/// How rules are applied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Every rule that applies, in an e-graph, with the choice made afterwards.
    #[default]
    Saturate,
    /// The first rule that applies, destructively.
    Sequential,
}

/// Stops integrations from another thread. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Makes running and future integrations return as unsolved.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[derive(Clone)]
pub(crate) struct Settings {
    pub rules: Rules,
    pub strategy: Strategy,
    pub cost_model: Arc<dyn CostModel>,
    pub max_integrals: usize,
    pub max_work: u64,
    pub timeout: Option<Duration>,
    pub cancellation: Option<Cancellation>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            rules: Rules::builtin(),
            strategy: Strategy::default(),
            cost_model: Arc::new(LeafCount),
            max_integrals: 5000,
            max_work: 400_000_000,
            timeout: Some(Duration::from_secs(30)),
            cancellation: None,
        }
    }
}

impl Settings {
    /// How many guesses one route may make.
    pub const MAX_GUESSES: usize = 4;

    /// The budget of an integration that starts now.
    pub fn budget(&self) -> Budget {
        Budget {
            work: self.max_work,
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            cancelled: self.cancellation.as_ref().map(|cancellation| cancellation.0.clone()),
        }
    }

    /// What one rule application may spend.
    pub fn step_work(&self) -> u64 {
        self.max_work / 32
    }

    /// The work after which no more guesses are made.
    pub fn guess_work(&self) -> u64 {
        self.max_work / 100
    }
}
