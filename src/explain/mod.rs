//! How an integral was done: its steps, a picture of the search, and the e-graph.

mod describe;
mod export;
mod steps;
mod teaching;
mod text;

use std::collections::BTreeMap;

use saturint_algebra::Expr;
use saturint_extract::{Choices, DerivationId, Derivations, How};
use saturint_rewrites::search::{Graph, Provenance};
use saturint_rewrites::{Multiplier, RuleId, RuleSet};
pub use steps::Step;

use self::export::Export;
use crate::complex::StandIns;
use crate::judge::split;
use crate::picture::{self, Move};
use crate::{Error, Format, Integrator, Outcome, Problem};

/// What a strategy leaves behind when it is asked to.
#[derive(Default)]
pub(crate) struct Trace {
    /// Saturation's e-graph.
    pub graph: Option<Graph>,
    /// The rules that the sequential strategy applied.
    pub fired: Vec<RuleId>,
    /// The steps of a definite integral.
    pub equations: Vec<crate::definite::Equation>,
    /// The names that stand for other constants in those.
    pub stand_ins: StandIns,
    wants_route: bool,
    route: Option<ChosenRoute>,
}

/// The derivation of the result, and the constant that was taken out of the integrand.
struct ChosenRoute {
    derivations: Derivations,
    root: DerivationId,
    multiplier: Multiplier,
    /// The answer of this route, if the result may have another form.
    collected: Option<Expr>,
}

impl Trace {
    pub fn with_route() -> Trace {
        Trace { wants_route: true, ..Trace::default() }
    }

    pub fn keep_route(&mut self, derivations: &Derivations, root: DerivationId, multiplier: &Multiplier) {
        let copy = || ChosenRoute {
            derivations: derivations.clone(),
            root,
            multiplier: multiplier.clone(),
            collected: None,
        };
        self.route = self.wants_route.then(copy);
    }

    pub fn firings(&self, rules: &RuleSet) -> BTreeMap<String, usize> {
        let in_graph = self.graph.iter().flat_map(|graph| &graph.analysis.steps).map(|step| step.origin.rule);
        let mut counts = BTreeMap::new();
        in_graph.chain(self.fired.iter().copied()).for_each(|id| *counts.entry(id).or_default() += 1);
        counts.into_iter().map(|(id, count)| (rules[id].name().into(), count)).collect()
    }

    fn route_moves(&self) -> Vec<Move> {
        let Some(ChosenRoute { derivations, root, .. }) = &self.route else { return Vec::new() };
        let step = |id: DerivationId| {
            let How::Step(rule, terms) = &derivations[id].how else { return None };
            let below = terms.iter().filter_map(|(_, part)| part.integral());
            let to = below.map(|&inner| derivations[inner].integrand.clone()).collect();
            Some(Move { from: derivations[id].integrand.clone(), rule: *rule, to, is_chosen: true })
        };
        derivations.reachable(*root).into_iter().filter_map(step).collect()
    }

    /// The steps of the route, and then all steps that were explored.
    fn moves(&self) -> Vec<Move> {
        let mut moves = self.route_moves();
        if let Some(choices) = self.graph.as_ref().map(Choices::of) {
            for integral in 0..choices.count() {
                moves.extend(choices.steps(integral).iter().map(|choice| Move {
                    from: choices.integrand(integral),
                    rule: choice.origin.rule,
                    to: choice.integrals().map(|inner| choices.integrand(inner)).collect(),
                    is_chosen: false,
                }));
            }
        }
        moves
    }
}

/// An outcome together with the search that found it. See [`Integrator::explain`](crate::Integrator::explain).
pub struct Explanation {
    problem: Problem,
    integrator: Integrator,
    outcome: Outcome,
    trace: Trace,
}

impl Explanation {
    pub(crate) fn new(
        problem: Problem,
        integrator: Integrator,
        outcome: Outcome,
        trace: Trace,
    ) -> Explanation {
        Explanation { problem, integrator, outcome, trace }
    }

    /// The same as [`Integrator::solve`](crate::Integrator::solve) returns.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// A derivation of the result, by the methods of a textbook where those reach it. Each integral is
    /// rewritten after the steps that lead to it, and the last step gives the result.
    pub fn steps(&self) -> Result<Vec<Step>, Error> {
        let Explanation { problem, integrator, outcome, trace } = self;
        integrator.settings.guarded(|| {
            if problem.bounds.is_some() {
                let steps =
                    crate::definite::steps::of_equations(&trace.equations, &integrator.settings.rules.0);
                return steps
                    .into_iter()
                    .map(|step| trace.stand_ins.restore_step(step, &problem.var))
                    .collect();
            }
            let taught = teaching::route(integrator, problem, outcome);
            let route = taught.as_ref().or(trace.route.as_ref());
            route
                .map(|route| steps::of_route(route, problem, outcome, &integrator.settings.rules.0))
                .unwrap_or_default()
        })
    }

    /// The steps as numbered lines, or for [`Format::Latex`] as an `aligned` environment whose
    /// last row is the result.
    pub fn steps_to_text(&self, format: Format) -> Result<String, Error> {
        Ok(text::to_text(&self.steps()?, &self.problem, &self.outcome, format))
    }

    /// How many steps each rule contributed to the whole search, by the rule's name.
    pub fn firings(&self) -> BTreeMap<String, usize> {
        self.trace.firings(&self.integrator.settings.rules.0)
    }

    /// Draws the (n, m) plane of tᵐ (a + b t)ⁿ as SVG: the points explored, each rule's arrow, the
    /// terminal points and the chosen route. It is an error if the search met no such integral.
    pub fn plane_svg(&self) -> Result<String, Error> {
        self.integrator.settings.guarded(|| {
            picture::plane(&self.problem, &self.integrator.settings.rules.0, &self.trace.moves())
        })?
    }

    /// Draws, as SVG, the integrand and the antiderivative. Parameters get values that the picture names.
    pub fn plot_svg(&self) -> Result<String, Error> {
        self.integrator.settings.guarded(|| {
            picture::plot(
                &self.problem.clone().assuming_all(&self.integrator.settings.assumed)?,
                &self.outcome,
            )
        })?
    }

    /// The e-graph in the JSON format of the egraph-serialize crate.
    pub fn egraph_json(&self) -> Result<String, Error> {
        Ok(serde_json::to_string_pretty(&self.exported()?.graph).expect("its keys are strings") + "\n")
    }

    /// The e-graph in Graphviz's DOT language.
    pub fn egraph_dot(&self) -> Result<String, Error> {
        Ok(self.exported()?.to_dot())
    }

    fn exported(&self) -> Result<Export, Error> {
        let none = || Error::Unavailable("there is no e-graph: only a finished saturation leaves one".into());
        let graph = self.trace.graph.as_ref().ok_or_else(none)?;
        self.integrator.settings.guarded(|| {
            let (factor, route) =
                (split(&self.problem.integrand, &self.problem.var).0, self.trace.route_moves());
            let integrand = |integral: &usize| &graph.analysis.integrals[*integral].1;
            let is_chosen = |step: &Provenance| {
                let equals = &graph[graph.analysis.integrals[step.origin.integral].0].data.integrals;
                route.iter().any(|chosen| {
                    chosen.rule == step.origin.rule
                        && chosen.to.iter().eq(step.integrals.iter().map(integrand))
                        && equals.iter().any(|equal| *integrand(equal) == chosen.from)
                })
            };
            Export::of(graph, &self.integrator.settings.rules.0, &factor.to_expr(), is_chosen)
        })
    }
}
