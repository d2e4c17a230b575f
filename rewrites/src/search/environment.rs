//! What applying a rule needs and gives. It is apart from the graph, so any thread may do it.

use rustc_hash::FxHashMap;
use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Expr};

use crate::Step;

/// All that a rule's steps depend on, besides the integrand.
#[derive(Clone, Debug)]
pub struct Environment {
    pub var: Expr,
    pub assumptions: Assumptions,
    /// What one rule application may spend.
    pub step_budget: Budget,
    pub ignore_regions: bool,
    pub exhaustive: bool,
    /// The answers to requests.
    pub antiderivatives: FxHashMap<Expr, Expr>,
}

/// What came of applying a rule.
pub struct Application {
    pub(crate) steps: Result<Vec<Step>, Halt>,
    /// The integrands whose antiderivatives the rule needs to go on.
    pub(crate) wanted: Vec<Expr>,
    pub(crate) work: u64,
}

impl Environment {
    pub fn new(var: Expr, step_budget: Budget) -> Environment {
        let antiderivatives = FxHashMap::default();
        Environment {
            var,
            assumptions: Assumptions::NONE,
            step_budget,
            ignore_regions: false,
            exhaustive: false,
            antiderivatives,
        }
    }
}

impl Application {
    /// Whether the rule found a step or made a request.
    pub fn is_match(&self) -> bool {
        self.steps.as_ref().is_ok_and(|steps| !steps.is_empty() || !self.wanted.is_empty())
    }
}
