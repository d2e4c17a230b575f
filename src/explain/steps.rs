//! A derivation as a list of equations.

use saturint_algebra::Expr;
use saturint_extract::{DerivationId, How, plain_sum};
use saturint_rewrites::RuleSet;
use serde::Serialize;

use super::ChosenRoute;
use crate::{Expression, Format, Outcome, Problem};

/// The name of the step that solves J = g + c·J for J.
const SOLVE_CYCLE: &str = "solve-for-the-integral";

/// One rule application: the integral of `integrand` is `result`, up to a constant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule, or `solve-for-the-integral` where earlier steps have led back to it.
    pub rule: String,
    /// What is integrated.
    pub integrand: Expression,
    /// Closed terms, integrals `Int[f, x]`, and substitutions `Subst[g, x, value]`.
    pub result: Expression,
    /// The bounds of a definite integral. Those that are left in the result are `Int[f, {x, a, b}]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<(Expression, Expression)>,
    /// What the equation leaves unsaid: an antiderivative that it rests on, or a sum or a derivative around it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
}

pub(super) fn of_route(route: &ChosenRoute, problem: &Problem, rules: &RuleSet) -> Vec<Step> {
    let ChosenRoute { derivations, root, multiplier } = route;
    let step = |id: DerivationId, rule: &str, result: Expr| {
        let (integrand, result) = match derivations[id].integrand == derivations[*root].integrand {
            true => (problem.integrand.clone(), result.distribute(&multiplier.to_expr())),
            false => (derivations[id].integrand.to_expr(), result),
        };
        let (integrand, result) = (Expression(integrand), Expression(result));
        Step { rule: rule.into(), integrand, result, bounds: None, remark: None }
    };
    let nodes = derivations.reachable(*root);
    let rewrites = nodes.iter().filter_map(|&id| {
        let How::Step(rule, terms) = &derivations[id].how else { return None };
        let parts = terms.iter().map(|(multiplier, part)| {
            ((**multiplier).clone(), part.map(|&inner| derivations[inner].integrand.clone()))
        });
        let result = saturint_rewrites::Step { parts: parts.collect() }.to_expr(&problem.var);
        Some(step(id, rules[*rule].name(), result))
    });
    let cycles = nodes.iter().rev().filter(|&&id| matches!(derivations[id].how, How::Cycle(..)));
    let solutions = cycles.map(|&id| step(id, SOLVE_CYCLE, plain_sum(&derivations.pieces_of_cycle(id))));
    rewrites.chain(solutions).collect()
}

pub(super) fn to_text(steps: &[Step], problem: &Problem, outcome: &Outcome, format: Format) -> String {
    let integral = |integrand: &Expr, bounds: &Option<_>| {
        crate::definite::steps::integral(integrand, &problem.var, bounds.as_ref()).to_text(format)
    };
    let line = |(Step { rule, integrand, result, bounds, remark }, number): (&Step, usize)| {
        let rule = &remark.as_ref().map_or(rule.clone(), |remark| format!("{rule}, {remark}"));
        let (left, right) = (integral(&integrand.0, bounds), result.to_text(format));
        match format {
            Format::Latex => format!("{left} &= {right} && \\text{{{}}} \\\\\n", latex_text(rule)),
            _ => format!("{number}. {rule}\n   {left} = {right}\n"),
        }
    };
    let lines: String = steps.iter().zip(1..).map(line).collect();
    if format != Format::Latex {
        return lines;
    }
    let row = |result: &Expression| {
        format!("{} &= {}\n", integral(&problem.integrand, &problem.bounds()), result.to_text(format))
    };
    let result: String =
        outcome.antiderivative.iter().chain(&outcome.value).chain(&outcome.partial).map(row).collect();
    format!("\\begin{{aligned}}\n{lines}{result}\\end{{aligned}}\n")
}

fn latex_text(text: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    text.chars().map(escape).collect()
}
