//! Applying a rule apart from the graph, which any thread may do.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Expr};

use crate::{Context, Integrand, Rule, Step};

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

    pub fn apply(&self, rule: &Rule, integrand: &Integrand) -> Application {
        let wanted = RefCell::new(Vec::new());
        let antiderivative = |integrand: &Expr| {
            let known = self.antiderivatives.get(integrand).cloned();
            if known.is_none() {
                wanted.borrow_mut().push(integrand.clone());
            }
            known
        };
        let context = Context {
            var: &self.var,
            assumptions: &self.assumptions,
            ignore_regions: self.ignore_regions,
            exhaustive: self.exhaustive,
            antiderivative: &antiderivative,
        };
        let (steps, work) = self.step_budget.run(|| rule.apply(&context, integrand));
        Application { steps, wanted: wanted.into_inner(), work }
    }
}

impl Application {
    /// Whether the rule found a step or made a request.
    pub fn is_match(&self) -> bool {
        self.steps.as_ref().is_ok_and(|steps| !steps.is_empty() || !self.wanted.is_empty())
    }
}
