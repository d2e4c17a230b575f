//! Rules as egg rewrites.
//!
//! A searcher does all the algebra, on any thread, and parks the steps that it found. The applier
//! only inserts them.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egg::{
    Analysis, Applier, DidMerge, Id, Language, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var,
};
use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_algebra::budget::Halt;

use crate::language::{Int, Origin};
use crate::{Application, Environment, Integrand, Part, Rule, RuleId, Step};

pub type Graph = egg::EGraph<Int, Ledger>;
pub type Rewrite = egg::Rewrite<Int, Ledger>;

/// What is known about an e-class.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The class holds a term with no integral left.
    pub solved: bool,
    /// The position in [`Ledger::integrals`] of the class's integral.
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
pub struct Ledger {
    pub environment: Arc<Environment>,
    /// Every integral, in order of insertion.
    pub integrals: Vec<(Id, Integrand)>,
    work: AtomicU64,
    parked: Mutex<Parked>,
}

#[derive(Debug, Default)]
struct Parked {
    steps: FxHashMap<(usize, RuleId), Vec<Step>>,
    requests: Vec<Request>,
    halts: Vec<(usize, RuleId, Halt)>,
}

impl Ledger {
    pub fn new(environment: Environment) -> Ledger {
        Ledger {
            environment: Arc::new(environment),
            integrals: Vec::new(),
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

    /// Charges an application of a rule, and keeps its steps for the applier. Tells whether it is a match.
    pub fn park(&self, integral: usize, rule: RuleId, application: Application) -> bool {
        let is_match = application.is_match();
        let Application { steps, wanted, work } = application;
        if work > 0 {
            self.work.fetch_add(work, Ordering::Relaxed);
        }
        match steps {
            Ok(_) if !is_match => {}
            Ok(steps) => {
                let mut parked = self.parked();
                parked.steps.insert((integral, rule), steps);
                parked.requests.extend(wanted.into_iter().map(|wanted| Request { integral, rule, wanted }));
            }
            Err(halt) => self.parked().halts.push((integral, rule, halt)),
        }
        is_match
    }
}

impl Analysis<Int> for Ledger {
    type Data = Facts;

    fn make(graph: &mut Graph, node: &Int, id: Id) -> Facts {
        let mut facts = Ledger::remake(graph, node, id);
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

/// A match binds no variable, since its steps are parked.
pub fn matched<'a>(eclass: Id) -> SearchMatches<'a, Int> {
    SearchMatches { eclass, substs: vec![Subst::default()], ast: None }
}

#[derive(Clone)]
struct RuleRewrite {
    id: RuleId,
    rule: Arc<Rule>,
}

pub(crate) fn compile(id: RuleId, rule: &Arc<Rule>) -> Rewrite {
    let compiled = RuleRewrite { id, rule: rule.clone() };
    Rewrite::new(rule.name(), compiled.clone(), compiled).expect("the applier uses no pattern variable")
}

impl Searcher<Int, Ledger> for RuleRewrite {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        _: usize,
    ) -> Option<SearchMatches<'_, Int>> {
        let (ledger, integral) = (&graph.analysis, graph[eclass].data.integral?);
        let application = ledger.environment.apply(&self.rule, &ledger.integrals[integral].1);
        ledger.park(integral, self.id, application).then(|| matched(eclass))
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Int, Ledger> for RuleRewrite {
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
