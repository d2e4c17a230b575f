//! Definite integrals and their steps in the e-graph.

use std::sync::Arc;

use egg::Id;
use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_analysis::Choice;

use super::Graph;
use crate::RuleId;
use crate::definite::{Combination, Definite, bound_to_expr};
use crate::language::{Int, Range};
use crate::search::expressions::add_expression;

/// One application of a rule to a definite integral.
#[derive(Clone, Debug)]
pub struct Equation {
    pub rule: RuleId,
    pub integral: Definite,
    pub result: Combination,
}

/// How a value came into the graph. Definite integrals are named by their positions in the ledger.
#[derive(Debug)]
pub struct DefiniteStep {
    pub equation: Equation,
    /// The choices under which it holds.
    pub choices: Vec<Choice>,
    /// The integral that was rewritten, and that of each part of the result.
    pub outer: usize,
    pub inner: Vec<usize>,
}

/// Both lists are in order of insertion.
#[derive(Debug, Default)]
pub struct DefiniteLedger {
    pub integrals: Vec<(Id, Definite)>,
    pub steps: Vec<DefiniteStep>,
    positions: FxHashMap<(Expr, Range), usize>,
}

/// Adds a definite integral unless its case has it, and returns its position in the ledger.
pub fn add_definite(graph: &mut Graph, integral: &Definite, case: usize) -> usize {
    let range = Range { lower: bound_to_expr(&integral.lower), upper: bound_to_expr(&integral.upper), case };
    let key = (integral.integrand.clone(), range.clone());
    if let Some(&known) = graph.analysis.definite.positions.get(&key) {
        return known;
    }
    let integrand = add_expression(graph, &integral.integrand);
    let class = graph.add(Int::Definite(integrand, Arc::new(range)));
    let ledger = &mut graph.analysis.definite;
    ledger.positions.insert(key, ledger.integrals.len());
    ledger.integrals.push((class, integral.clone()));
    ledger.integrals.len() - 1
}

/// Adds a step to the class of its integral, and returns its position in the ledger.
pub fn add_definite_step(graph: &mut Graph, step: DefiniteStep, antiderivatives: &[Id]) -> usize {
    let ledger = &mut graph.analysis.definite;
    let (position, outer) = (ledger.steps.len(), ledger.integrals[step.outer].0);
    let inner = step.inner.iter().map(|&inner| ledger.integrals[inner].0);
    let value = Int::Value(position, inner.chain(antiderivatives.iter().copied()).collect());
    ledger.steps.push(step);
    let value = graph.add(value);
    graph.union(outer, value);
    position
}
