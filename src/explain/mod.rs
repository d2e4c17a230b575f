//! How an integral was done: its steps, a picture of the search, and the e-graph.

mod definite;
mod describe;
mod export;
mod steps;
mod teaching;
mod text;

use std::collections::BTreeMap;

use saturint_extract::{Choices, DerivationId, How};
use saturint_rewrites::search::Provenance;
pub use steps::Step;

use self::export::Export;
use crate::picture::{self, Move};
use crate::search::referee::split;
use crate::search::{ChosenRoute, Trace};
use crate::settings::Settings;
use crate::{Error, Format, Outcome, Problem};

impl Trace {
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
    settings: Settings,
    outcome: Outcome,
    trace: Trace,
}

impl Explanation {
    pub(crate) fn new(problem: Problem, settings: Settings, outcome: Outcome, trace: Trace) -> Explanation {
        Explanation { problem, settings, outcome, trace }
    }

    /// The same as [`Integrator::solve`](crate::Integrator::solve) returns.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// A derivation of the result, by the methods of a textbook where those reach it. Each integral is
    /// rewritten after the steps that lead to it, and the last step gives the result.
    pub fn steps(&self) -> Result<Vec<Step>, Error> {
        let Explanation { problem, settings, outcome, trace } = self;
        settings.guarded(|| {
            if problem.bounds.is_some() {
                return definite::steps(trace, &settings.rules.0);
            }
            let taught = teaching::route(settings, problem, outcome);
            let route = taught.as_ref().or(trace.route.as_ref());
            route.map(|route| steps::of_route(route, problem, outcome, &settings.rules.0)).unwrap_or_default()
        })
    }

    /// The steps as numbered lines, or for [`Format::Latex`] as an `aligned` environment whose
    /// last row is the result.
    pub fn steps_to_text(&self, format: Format) -> Result<String, Error> {
        Ok(text::to_text(&self.steps()?, &self.problem, &self.outcome, format))
    }

    /// How many steps each rule contributed to the whole search, by the rule's name.
    pub fn firings(&self) -> BTreeMap<String, usize> {
        self.trace.firings(&self.settings.rules.0)
    }

    /// Draws the (n, m) plane of tᵐ (a + b t)ⁿ as SVG: the points explored, each rule's arrow, the
    /// terminal points and the chosen route. It is an error if the search met no such integral.
    pub fn plane_svg(&self) -> Result<String, Error> {
        self.settings
            .guarded(|| picture::plane(&self.problem, &self.settings.rules.0, &self.trace.moves()))?
    }

    /// Draws, as SVG, the integrand and the antiderivative. Parameters get values that the picture names.
    pub fn plot_svg(&self) -> Result<String, Error> {
        self.settings.guarded(|| {
            picture::plot(&self.problem.clone().assuming_all(&self.settings.assumed)?, &self.outcome)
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
        self.settings.guarded(|| {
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
            let chosen_values = Vec::from_iter(self.trace.equations.iter().map(|(position, _)| *position));
            Export::of(graph, &self.settings.rules.0, &factor.to_expr(), is_chosen, &chosen_values)
        })
    }
}
