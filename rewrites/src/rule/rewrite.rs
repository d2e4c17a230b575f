//! Rules as egg rewrites.
//!
//! A searcher does all the algebra, on any thread, and parks the steps that it found. The applier
//! only inserts them.

use std::cell::RefCell;
use std::sync::Arc;

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};
use saturint_algebra::Expr;

use super::{Rule, RuleSet};
use crate::language::Int;
use crate::search::expressions::equal_forms;
use crate::search::{Graph, Ledger, Origin, Rewrite, add_step};
use crate::{Application, Context, Environment, Integrand, RuleId, Step};

impl Environment {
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

impl Ledger {
    /// Applies a rule to an integral, and parks its steps. Tells whether it is a match.
    pub fn search(&self, integral: usize, id: RuleId, rule: &Rule) -> bool {
        self.park(integral, id, self.environment.apply(rule, &self.integrals[integral].1))
    }
}

/// Saturates the class of an integrand, and parks a step to each form that this effort asks for.
/// Unlike other searches it adds to the graph, so it runs on the inserting thread.
pub fn search_forms(graph: &mut Graph, rules: &RuleSet, integral: usize, rule: RuleId) -> bool {
    let (Some(effort), Integrand::Expression(expr)) =
        (rules[rule].effort(), graph.analysis.integrals[integral].1.clone())
    else {
        return false;
    };
    let environment = graph.analysis.environment.clone();
    let (steps, work) = environment.step_budget.run(|| {
        let forms = equal_forms(graph, rules.identities(), &expr, effort);
        forms.iter().map(|form| Step::default().integral(form, &environment.var)).collect()
    });
    graph.analysis.park(integral, rule, Application { steps, wanted: Vec::new(), work })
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
        let search = |integral: &&usize| graph.analysis.search(**integral, self.id, &self.rule);
        (graph[eclass].data.integrals.iter().filter(search).count() > 0).then(|| matched(eclass))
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
        let mut changed = Vec::new();
        for integral in graph[eclass].data.integrals.clone() {
            let steps = graph.analysis.take_steps(integral, self.id);
            let add =
                |(alternative, step)| add_step(graph, Origin { rule: self.id, alternative, integral }, step);
            changed.extend(steps.into_iter().enumerate().filter_map(add));
        }
        changed
    }
}
