//! The e-graph of definite integrals in one case of the parameters.
//!
//! A class is an integral together with the right-hand side of each rule that applies to it. Its value
//! is an analysis: it appears when all the integrals of one step have theirs, and the shortest is kept.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::rc::Rc;

use egg::{Analysis, DidMerge, EGraph, Id, Language};
use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Func, FunctionClass};
use saturint_analysis::asymptotics::constants::length;
use saturint_analysis::{Choice, Judge};
use saturint_rewrites::definite::{Combination, Conclusion, Definite, DefiniteContext, Divergence};
use saturint_rewrites::{Rule, RuleId, RuleSet};

/// The most integrals in one graph, apart from the pieces of the problem itself.
const MAX_INTEGRALS: usize = 120;
/// The work of one rule application apart from the antiderivative, and of all that are guesses.
const RULE_WORK: u64 = 12_000_000;
const GUESS_WORK: u64 = 1_500_000;
/// How many antiderivatives the guesses may ask for.
const MAX_QUESTIONS: usize = 14;
/// The stage of the fundamental theorem. Those after it lead away from the problem.
const LAST_DIRECT_STAGE: usize = 1;
/// No rule is applied further from the problem than this.
const MAX_DISTANCE: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum DefiniteTerm {
    Integral(usize),
    /// A step, and the classes of its inner integrals.
    Step(usize, Vec<Id>),
}

impl Language for DefiniteTerm {
    type Discriminant = std::mem::Discriminant<DefiniteTerm>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(self)
    }

    fn matches(&self, other: &DefiniteTerm) -> bool {
        matches!((self, other), (DefiniteTerm::Integral(a), DefiniteTerm::Integral(b)) | (DefiniteTerm::Step(a, _), DefiniteTerm::Step(b, _)) if a == b)
    }

    fn children(&self) -> &[Id] {
        if let DefiniteTerm::Step(_, inner) = self { inner } else { &[] }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        if let DefiniteTerm::Step(_, inner) = self { inner } else { &mut [] }
    }
}

/// One application of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub rule: RuleId,
    pub integral: Definite,
    pub result: Combination,
}

/// A value, the choices on which it rests, and the steps that lead to it.
#[derive(Clone, Debug)]
pub(super) struct Evaluation {
    pub value: Expr,
    pub choices: Vec<Choice>,
    pub equations: Vec<Rc<Equation>>,
}

pub(super) enum Ending {
    Value {
        evaluation: Evaluation,
        is_convergence_proved: bool,
    },
    Diverges(Divergence, Vec<Choice>),
    /// With the choices that placed the singular points. Where one is reversed, there may be a value.
    Open(Vec<Choice>),
}

/// Gives the final form of a value of the problem itself, or rejects it. It is shown the derivation too.
pub(super) type Acceptance<'a> = &'a dyn Fn(&Expr, &[Rc<Equation>]) -> Option<Expr>;

struct DefiniteLedger<'a> {
    judge: &'a Judge,
    problem: &'a Definite,
    accept: Acceptance<'a>,
    steps: Vec<(Rc<Equation>, Vec<Choice>)>,
}

fn cost(value: &Expr) -> (FunctionClass, (bool, u64)) {
    (value.class().max(FunctionClass::Special), length(value))
}

impl Analysis<DefiniteTerm> for DefiniteLedger<'_> {
    type Data = Option<Rc<Evaluation>>;

    fn make(graph: &mut EGraph<DefiniteTerm, Self>, term: &DefiniteTerm, _: Id) -> Self::Data {
        let (DefiniteTerm::Step(step, inner), DefiniteLedger { judge, problem, accept, steps }) =
            (term, &graph.analysis)
        else {
            return None;
        };
        let (equation, own_choices) = &steps[*step];
        let inner = inner.iter().map(|&class| graph[class].data.as_deref()).collect::<Option<Vec<_>>>()?;
        if inner
            .iter()
            .flat_map(|known| &known.equations)
            .any(|earlier| earlier.integral == equation.integral)
        {
            return None;
        }
        let equations: Vec<_> =
            [equation].into_iter().chain(inner.iter().flat_map(|known| &known.equations)).cloned().collect();
        let (value, mut choices) = judge.noting(|| {
            let parts = equation.result.parts.iter().zip(&inner);
            let values = attempt(RULE_WORK, || {
                parts.map(|(part, known)| part.evaluate(&known.value, judge)).collect::<Option<Vec<_>>>()
            })??;
            let value = &equation.result.closed + Expr::sum(values);
            if equation.integral == **problem { accept(&value, &equations) } else { Some(value) }
        });
        choices
            .splice(0..0, own_choices.iter().chain(inner.iter().flat_map(|known| &known.choices)).cloned());
        Some(Rc::new(Evaluation { value: value?, choices, equations }))
    }

    fn merge(&mut self, kept: &mut Self::Data, other: Self::Data) -> DidMerge {
        match (&*kept, other) {
            (Some(old), Some(new)) if cost(&new.value) >= cost(&old.value) => {
                DidMerge(false, new.value != old.value)
            }
            (_, None) => DidMerge(false, kept.is_some()),
            (_, new) => {
                *kept = new;
                DidMerge(true, false)
            }
        }
    }
}

struct DefiniteEntry {
    integral: Definite,
    class: Id,
    /// How far from the problem it was found, by the stages of the steps.
    distance: usize,
    /// If the problem diverges with this integral, the choices of the steps that show it.
    faithful: Option<Vec<Choice>>,
}

pub(super) struct Search<'a> {
    graph: EGraph<DefiniteTerm, DefiniteLedger<'a>>,
    rules: &'a RuleSet,
    /// Otherwise either bound may be the lower one.
    pub is_ascending: bool,
    /// The engine of indefinite integrals. It is told whether the question is only a guess.
    antiderivative: &'a dyn Fn(&Expr, bool) -> Option<Expr>,
    nodes: Vec<DefiniteEntry>,
    known: HashMap<Expr, usize>,
    /// The distance, the node and the stage, nearest first.
    agenda: BinaryHeap<Reverse<(usize, usize, usize)>>,
    questions: std::cell::RefCell<HashSet<Expr>>,
    convergence: Option<Vec<Choice>>,
    /// What the test of convergence chose at the problem itself, whatever came of it.
    placing: Vec<Choice>,
}

impl<'a> Search<'a> {
    pub fn new(
        problem: &'a Definite,
        judge: &'a Judge,
        rules: &'a RuleSet,
        antiderivative: &'a dyn Fn(&Expr, bool) -> Option<Expr>,
        accept: Acceptance<'a>,
    ) -> Search<'a> {
        let graph = EGraph::new(DefiniteLedger { judge, problem, accept, steps: Vec::new() });
        let mut search = Search {
            graph,
            rules,
            is_ascending: true,
            antiderivative,
            nodes: Vec::new(),
            known: HashMap::new(),
            agenda: BinaryHeap::new(),
            questions: Default::default(),
            convergence: None,
            placing: Vec::new(),
        };
        search.class_of(problem, 0, Some(Vec::new()));
        search
    }

    /// The numbers of integrals, of nodes and of classes.
    pub fn extent(&self) -> [usize; 3] {
        [self.nodes.len(), self.graph.total_size(), self.graph.number_of_classes()]
    }

    fn class_of(&mut self, integral: &Definite, distance: usize, faithful: Option<Vec<Choice>>) -> Id {
        let next = self.nodes.len();
        let index = *self.known.entry(integral.to_expr()).or_insert(next);
        if index == next {
            self.nodes.push(DefiniteEntry {
                integral: integral.clone(),
                class: self.graph.add(DefiniteTerm::Integral(index)),
                distance,
                faithful,
            });
            self.agenda.push(Reverse((distance, index, 0)));
        }
        self.nodes[index].class
    }

    fn evaluation(&self, node: usize) -> Option<&Evaluation> {
        self.graph[self.nodes[node].class].data.as_deref()
    }

    fn has_needless_i(&self, value: &Expr) -> bool {
        value.holds_i() && !self.nodes[0].integral.integrand.holds_i()
    }

    /// Whether an integral has a value that other rules would hardly better. Inner values are not yet simplified.
    fn is_settled(&self, node: usize) -> bool {
        let is_heavy = |func: Func| func == Func::PolyLog || func.class() > FunctionClass::Special;
        let is_plain =
            |value: &Expr| !value.functions().any(is_heavy) && (node > 0 || !self.has_needless_i(value));
        self.evaluation(node).is_some_and(|found| is_plain(&found.value))
    }

    pub fn run(&mut self) -> Ending {
        while let Some(Reverse((distance, node, stage))) = self.agenda.pop() {
            if self.is_settled(0) || distance > MAX_DISTANCE {
                break;
            }
            if self.is_settled(node) {
                continue;
            }
            match self.apply_stage(node, stage) {
                Err(ending) => return ending,
                Ok(false) if stage + 1 < Rule::STAGES => {
                    self.agenda.push(Reverse((distance + 1, node, stage + 1)))
                }
                Ok(_) => {}
            }
            self.graph.rebuild();
        }
        let Some(mut evaluation) = self.evaluation(0).cloned() else {
            return Ending::Open(std::mem::take(&mut self.placing));
        };
        evaluation.choices.splice(0..0, self.convergence.iter().flatten().cloned());
        Ending::Value { evaluation, is_convergence_proved: self.convergence.is_some() }
    }

    /// Applies the rules of a stage, and tells whether a decisive one has made the others needless.
    fn apply_stage(&mut self, node: usize, stage: usize) -> Result<bool, Ending> {
        let rules = self
            .rules
            .rules()
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.is_definite() && rule.stage() == stage);
        for (id, rule) in rules {
            let judges_convergence = rule.source().procedure.as_deref() == Some("leading_terms");
            if judges_convergence && (self.nodes[node].faithful.is_none() || self.convergence.is_some()) {
                continue;
            }
            let (conclusions, choices) = self.conclusions(rule, node);
            if judges_convergence && node == 0 {
                self.placing.clone_from(&choices);
            }
            let is_step = conclusions.iter().any(|conclusion| matches!(conclusion, Conclusion::Equals(_)));
            for conclusion in conclusions {
                match (conclusion, &self.nodes[node].faithful) {
                    (Conclusion::Equals(result), _) => {
                        let proof = if result.needs_convergence {
                            self.convergence_of(node)
                        } else {
                            Some(Vec::new())
                        };
                        let equation =
                            Equation { rule: id, integral: self.nodes[node].integral.clone(), result };
                        if let Some(proof) = proof {
                            self.insert(node, equation, &[&proof[..], &choices].concat());
                        }
                    }
                    (Conclusion::Converges, _) if node == 0 => self.convergence = Some(choices.clone()),
                    (Conclusion::Diverges(divergence), Some(earlier)) if self.convergence.is_none() => {
                        return Err(Ending::Diverges(divergence, [&earlier[..], &choices].concat()));
                    }
                    (Conclusion::Diverges(_), _) if node > 0 => return Ok(true),
                    _ => {}
                }
            }
            if is_step && rule.is_decisive() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The choices under which an integral is proved to converge.
    fn convergence_of(&self, node: usize) -> Option<Vec<Choice>> {
        if self.convergence.is_some() && self.nodes[node].faithful.is_some() {
            return Some(Vec::new());
        }
        let judge = self.graph.analysis.judge;
        let (verdict, choices) =
            judge.noting(|| attempt(RULE_WORK, || self.nodes[node].integral.convergence(judge)));
        (verdict?? == Conclusion::Converges).then_some(choices)
    }

    fn conclusions(&self, rule: &Rule, node: usize) -> (Vec<Conclusion>, Vec<Choice>) {
        let (DefiniteEntry { integral, distance, .. }, judge) =
            (&self.nodes[node], self.graph.analysis.judge);
        let is_guess = *distance > 0 || rule.stage() > LAST_DIRECT_STAGE;
        let antiderivative = |integrand: &Expr| {
            let mut questions = self.questions.borrow_mut();
            // Once there is a value without a needless `I`, only formulas are tried for a better one.
            let is_worthwhile = !judge.holds_small_symbol(integrand)
                && self.evaluation(0).is_none_or(|found| self.has_needless_i(&found.value));
            let is_allowed = is_worthwhile
                && (!is_guess || questions.contains(integrand) || questions.len() < MAX_QUESTIONS);
            questions.extend((is_allowed && is_guess).then(|| integrand.clone()));
            is_allowed.then(|| (self.antiderivative)(integrand, is_guess))?
        };
        let context =
            DefiniteContext { judge, is_ascending: self.is_ascending, antiderivative: &antiderivative };
        let work = if is_guess { GUESS_WORK } else { RULE_WORK };
        judge.noting(|| attempt(work, || rule.conclusions(&context, integral)).unwrap_or_default())
    }

    fn insert(&mut self, node: usize, equation: Equation, choices: &[Choice]) {
        let (rule, DefiniteEntry { distance, faithful, class, .. }) =
            (&self.rules[equation.rule], &self.nodes[node]);
        let (class, distance) = (*class, distance + if rule.is_decisive() { 0 } else { rule.stage().max(1) });
        if distance > 0 && !equation.result.parts.is_empty() && self.nodes.len() >= MAX_INTEGRALS {
            return;
        }
        // A point of divergence is reported in the variable of the problem.
        let keeps_variable = equation.result.is_faithful && rule.is_decisive();
        let faithful =
            faithful.as_ref().filter(|_| keeps_variable).map(|earlier| [earlier, choices].concat());
        let inner = equation
            .result
            .parts
            .iter()
            .map(|part| self.class_of(&part.integral, distance, faithful.clone()))
            .collect();
        self.graph.analysis.steps.push((Rc::new(equation), choices.to_vec()));
        let step = self.graph.add(DefiniteTerm::Step(self.graph.analysis.steps.len() - 1, inner));
        self.graph.union(class, step);
    }
}
