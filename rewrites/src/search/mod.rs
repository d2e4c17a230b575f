//! The e-graph, and the ledger of how each integral and each step came into it.

mod definite;
pub(crate) mod environment;
pub(crate) mod expressions;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egg::{Analysis, DidMerge, Id, Language};
use rustc_hash::FxHashMap;
use saturint_algebra::budget::Halt;
use saturint_algebra::{Expr, Sorting};
use smallvec::SmallVec;

pub use self::definite::{DefiniteLedger, DefiniteStep, Equation, add_definite, add_definite_step};
use self::expressions::{Spellings, add_expression, lesser};
use crate::language::Int;
use crate::{Application, Environment, Integrand, Multiplier, Part, RuleId, Step};

pub type Graph = egg::EGraph<Int, Ledger>;
pub type Rewrite = egg::Rewrite<Int, Ledger>;

/// What is known about an e-class.
#[derive(Clone, Debug)]
pub struct Facts {
    /// The class of an integral holds a term with no integral left.
    pub solved: bool,
    /// The positions in [`Ledger::integrals`] of its integrals, in ascending order.
    pub integrals: SmallVec<[usize; 2]>,
    /// The smallest spelling in a class of expressions.
    pub smallest: Option<Expr>,
}

/// Which rule application made a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub rule: RuleId,
    /// The position among the steps that the rule offered.
    pub alternative: usize,
    /// The integral that was rewritten.
    pub integral: usize,
}

/// How a sum came into the graph.
#[derive(Debug)]
pub struct Provenance {
    pub origin: Origin,
    pub terms: Box<[Id]>,
    /// The integrals in those terms, as the rule spelt them.
    pub integrals: SmallVec<[usize; 2]>,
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
    /// Every integral in each of its spellings, in order of insertion.
    pub integrals: Vec<(Id, Integrand)>,
    positions: FxHashMap<Integrand, usize>,
    /// Every step, in order of insertion.
    pub steps: Vec<Provenance>,
    pub definite: DefiniteLedger,
    pub(crate) spellings: Spellings,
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
            positions: FxHashMap::default(),
            steps: Vec::new(),
            definite: DefiniteLedger::default(),
            spellings: Spellings::default(),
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
        requests.order();
        requests.dedup();
        requests
    }

    /// Why rule applications were abandoned, in an order that does not depend on threads.
    pub fn halts(&self) -> Vec<(RuleId, Halt)> {
        let mut halts = self.parked().halts.clone();
        halts.order_by_key(|(integral, rule, _)| (*integral, *rule));
        halts.into_iter().map(|(_, rule, halt)| (rule, halt)).collect()
    }

    fn parked(&self) -> MutexGuard<'_, Parked> {
        self.parked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The steps that a rule has parked at an integral.
    pub(crate) fn take_steps(&self, integral: usize, rule: RuleId) -> Vec<Step> {
        self.parked().steps.remove(&(integral, rule)).unwrap_or_default()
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

    fn make(graph: &mut Graph, node: &Int, _: Id) -> Facts {
        let solved = match node {
            Int::Integral(_) | Int::OfPowers(_) | Int::Definite(..) | Int::Leaf(_) | Int::Apply(..) => false,
            _ => node.all(|child| graph[child].data.solved),
        };
        Facts { solved, integrals: SmallVec::new(), smallest: None }
    }

    fn merge(&mut self, a: &mut Facts, b: Facts) -> DidMerge {
        // Only `solved` matters to parents.
        let changed = DidMerge(b.solved && !a.solved, a.solved && !b.solved);
        a.solved |= b.solved;
        a.integrals.extend(b.integrals);
        a.integrals.order();
        a.smallest = a.smallest.take().into_iter().chain(b.smallest).reduce(lesser);
        changed
    }
}

/// Adds an integral unless it is there in this spelling, and returns its position in the ledger.
pub fn add_integral(graph: &mut Graph, integrand: Integrand) -> usize {
    if let Some(&known) = graph.analysis.positions.get(&integrand) {
        return known;
    }
    let node = match &integrand {
        Integrand::Expression(expr) => Int::Integral(add_expression(graph, expr)),
        Integrand::Powers(powers) => Int::OfPowers(powers.clone()),
    };
    let (class, position) = (graph.add(node), graph.analysis.integrals.len());
    graph[class].data.integrals.push(position);
    graph.analysis.positions.insert(integrand.clone(), position);
    graph.analysis.integrals.push((class, integrand));
    position
}

/// Adds a step to the class of its integral, and returns that class if this is news to the graph.
pub fn add_step(graph: &mut Graph, origin: Origin, step: Step) -> Option<Id> {
    let mut integrals = SmallVec::<[usize; 2]>::new();
    let add = |(multiplier, part): (Multiplier, Part)| {
        let mut integral = |graph: &mut Graph, integrand| {
            integrals.push(add_integral(graph, integrand));
            graph.analysis.integrals[integrals[integrals.len() - 1]].0
        };
        let inner = match part {
            Part::Closed(body) => graph.add(Int::Closed(body)),
            Part::Integral(integrand) => integral(graph, integrand),
            Part::Subst(integrand, at) => {
                let integral = integral(graph, integrand);
                graph.add(Int::Subst(integral, at))
            }
        };
        graph.add(Int::Scale(inner, Arc::new(multiplier)))
    };
    let terms: Box<[Id]> = step.parts.into_iter().map(add).collect();
    let sum = graph.add(Int::Sum(terms.clone()));
    graph.analysis.steps.push(Provenance { origin, terms, integrals });
    graph.union(graph.analysis.integrals[origin.integral].0, sum).then_some(sum)
}
