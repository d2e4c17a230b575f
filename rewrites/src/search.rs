//! Rules as egg rewrites.
//!
//! A searcher does all the algebra, on any thread, and parks the steps that it found. The applier
//! only inserts them.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egg::{
    Analysis, Applier, DidMerge, Id, Language, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var,
};
use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt};

use crate::language::{Int, Origin};
use crate::{Context, Integrand, Part, Rule, RuleId, Step};

pub type Graph = egg::EGraph<Int, Workspace>;
pub type Rewrite = egg::Rewrite<Int, Workspace>;

/// What is known about an e-class.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The class holds a term with no integral left.
    pub solved: bool,
    /// The position in [`Workspace::integrals`] of the class's integral.
    pub integral: Option<usize>,
}

/// A rule that can only go on once another integral has been found, as in integration by parts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    pub integral: usize,
    pub rule: RuleId,
    pub wanted: Expr,
}

/// The e-graph's analysis, and the state that its rewrites share.
#[derive(Debug)]
pub struct Workspace {
    pub var: Expr,
    /// What one rule application may spend.
    pub step_budget: Budget,
    pub ignore_regions: bool,
    pub exhaustive: bool,
    /// Every integral, in order of insertion.
    pub integrals: Vec<(Id, Integrand)>,
    /// The answers to requests.
    pub antiderivatives: FxHashMap<Expr, Expr>,
    work: AtomicU64,
    parked: Mutex<Parked>,
}

#[derive(Debug, Default)]
struct Parked {
    steps: FxHashMap<(usize, RuleId), Vec<Step>>,
    requests: Vec<Request>,
    halts: Vec<(usize, RuleId, Halt)>,
}

impl Workspace {
    pub fn new(var: Expr, step_budget: Budget) -> Workspace {
        Workspace {
            var,
            step_budget,
            ignore_regions: false,
            exhaustive: false,
            integrals: Vec::new(),
            antiderivatives: FxHashMap::default(),
            work: AtomicU64::new(0),
            parked: Mutex::default(),
        }
    }

    /// The work that searchers have spent.
    pub fn work(&self) -> u64 {
        self.work.load(Ordering::Relaxed)
    }

    /// The requests since the last call, in an order that does not depend on threads.
    pub fn take_requests(&self) -> Vec<Request> {
        let mut requests = std::mem::take(&mut self.parked().requests);
        requests.sort();
        requests.dedup();
        requests
    }

    /// Why rule applications were abandoned, in an order that does not depend on threads.
    pub fn halts(&self) -> Vec<(RuleId, Halt)> {
        let mut halts = self.parked().halts.clone();
        halts.sort_by_key(|(integral, rule, _)| (*integral, *rule));
        halts.into_iter().map(|(_, rule, halt)| (rule, halt)).collect()
    }

    fn parked(&self) -> MutexGuard<'_, Parked> {
        self.parked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Applies a rule and parks its steps. Tells whether it found a step or made a request.
    fn search(&self, id: RuleId, rule: &Rule, integral: usize) -> bool {
        let integrand = &self.integrals[integral].1;
        let requests = RefCell::new(Vec::new());
        let antiderivative = |wanted: &Expr| {
            let known = self.antiderivatives.get(wanted).cloned();
            if known.is_none() {
                requests.borrow_mut().push(Request { integral, rule: id, wanted: wanted.clone() });
            }
            known
        };
        let context = Context {
            var: &self.var,
            ignore_regions: self.ignore_regions,
            exhaustive: self.exhaustive,
            antiderivative: &antiderivative,
        };
        let (result, work) = self.step_budget.run(|| rule.apply(&context, integrand));
        if work > 0 {
            self.work.fetch_add(work, Ordering::Relaxed);
        }
        let requests = requests.into_inner();
        match result {
            Ok(steps) if steps.is_empty() && requests.is_empty() => false,
            Ok(steps) => {
                let mut parked = self.parked();
                parked.steps.insert((integral, id), steps);
                parked.requests.extend(requests);
                true
            }
            Err(halt) => {
                self.parked().halts.push((integral, id, halt));
                false
            }
        }
    }
}

impl Analysis<Int> for Workspace {
    type Data = Facts;

    fn make(graph: &mut Graph, node: &Int, id: Id) -> Facts {
        let mut facts = Workspace::remake(graph, node, id);
        if let Int::Integral(integrand) = node {
            facts.integral = Some(graph.analysis.integrals.len());
            graph.analysis.integrals.push((id, integrand.clone()));
        }
        facts
    }

    fn remake(graph: &mut Graph, node: &Int, _: Id) -> Facts {
        let solved = !matches!(node, Int::Integral(_)) && node.all(|child| graph[child].data.solved);
        Facts { solved, integral: None }
    }

    fn merge(&mut self, a: &mut Facts, b: Facts) -> DidMerge {
        // Only `solved` matters to parents.
        let changed = DidMerge(b.solved && !a.solved, a.solved && !b.solved);
        *a = Facts { solved: a.solved || b.solved, integral: a.integral.or(b.integral) };
        changed
    }
}

/// Adds the terms of a step to the graph.
pub fn add_parts(graph: &mut Graph, step: Step) -> Box<[Id]> {
    let add = |(multiplier, part)| {
        let inner = match part {
            Part::Closed(body) => graph.add(Int::Closed(body)),
            Part::Integral(integrand) => graph.add(Int::Integral(integrand)),
            Part::Subst(integrand, at) => {
                let integral = graph.add(Int::Integral(integrand));
                graph.add(Int::Subst(integral, at))
            }
        };
        graph.add(Int::Scale(inner, Arc::new(multiplier)))
    };
    step.parts.into_iter().map(add).collect()
}

#[derive(Clone)]
struct Compiled {
    id: RuleId,
    rule: Arc<Rule>,
}

pub(crate) fn compile(id: RuleId, rule: &Arc<Rule>) -> Rewrite {
    let compiled = Compiled { id, rule: rule.clone() };
    Rewrite::new(rule.name(), compiled.clone(), compiled).expect("the applier uses no pattern variable")
}

impl Searcher<Int, Workspace> for Compiled {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        _: usize,
    ) -> Option<SearchMatches<'_, Int>> {
        let found = graph.analysis.search(self.id, &self.rule, graph[eclass].data.integral?);
        found.then(|| SearchMatches { eclass, substs: vec![Subst::default()], ast: None })
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Int, Workspace> for Compiled {
    fn apply_one(
        &self,
        graph: &mut Graph,
        eclass: Id,
        _: &Subst,
        _: Option<&PatternAst<Int>>,
        _: Symbol,
    ) -> Vec<Id> {
        let Some(integral) = graph[eclass].data.integral else { return Vec::new() };
        let steps = graph.analysis.parked().steps.remove(&(integral, self.id)).unwrap_or_default();
        let insert = |(alternative, step)| {
            let terms = add_parts(graph, step);
            let sum = graph.add(Int::Sum(Origin { rule: self.id, alternative, integral }, terms));
            graph.union(eclass, sum).then_some(sum)
        };
        steps.into_iter().enumerate().filter_map(insert).collect()
    }
}
