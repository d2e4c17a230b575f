//! What a search leaves behind for an explanation.

use std::collections::BTreeMap;

use saturint_algebra::Expr;
use saturint_extract::complex::StandIns;
use saturint_extract::{DerivationId, Derivations};
use saturint_rewrites::search::{Equation, Graph};
use saturint_rewrites::{Multiplier, RuleId, RuleSet};

#[derive(Default)]
pub(crate) struct Trace {
    /// Saturation's e-graph.
    pub graph: Option<Graph>,
    /// The rules that the sequential strategy applied.
    pub fired: Vec<RuleId>,
    /// The steps that lead to the value of a definite integral, each with its position in the ledger.
    pub equations: Vec<(usize, Equation)>,
    /// The names that stand for other constants in those.
    pub stand_ins: StandIns,
    wants_route: bool,
    pub route: Option<ChosenRoute>,
}

/// The derivation of the result, and the constant that was taken out of the integrand.
pub(crate) struct ChosenRoute {
    pub derivations: Derivations,
    pub root: DerivationId,
    pub multiplier: Multiplier,
    /// The answer of this route, if the result may have another form.
    pub collected: Option<Expr>,
}

impl Trace {
    pub fn with_route() -> Trace {
        Trace { wants_route: true, ..Trace::default() }
    }

    pub fn keep_route(&mut self, derivations: &Derivations, root: DerivationId, multiplier: &Multiplier) {
        if self.wants_route {
            let (derivations, multiplier) = (derivations.clone(), multiplier.clone());
            self.route = Some(ChosenRoute { derivations, root, multiplier, collected: None });
        }
    }

    pub fn firings(&self, rules: &RuleSet) -> BTreeMap<String, usize> {
        let mut fired = self.fired.clone();
        if let Some(graph) = &self.graph {
            fired.extend(graph.analysis.steps.iter().map(|step| step.origin.rule));
            fired.extend(graph.analysis.definite.steps.iter().map(|step| step.equation.rule));
        }
        let mut counts = BTreeMap::new();
        for id in fired {
            *counts.entry(id).or_default() += 1;
        }
        counts.into_iter().map(|(id, count)| (rules[id].name().into(), count)).collect()
    }
}
