//! The JSON form of a result.

use std::time::Instant;

use saturint::{Error, Expression, Format, Outcome, Problem, RowId, Statistics, Step};
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Report<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RowId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    integrand: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    var: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<String>,
    status: String,
    antiderivative: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    approximation: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    elementary: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    assumptions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    continuous: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<&'a Statistics>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<StepReport>>,
}

#[derive(Serialize)]
struct StepReport {
    rule: String,
    description: String,
    integrand: String,
    result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[String; 2]>,
}

impl<'a> Report<'a> {
    pub fn new(result: Result<&'a Outcome, &Error>, format: Format, started: Instant) -> Report<'a> {
        let text = |expression: &Expression| expression.to_text(format);
        let report = match result {
            Ok(outcome) => Report {
                status: outcome.status.to_string(),
                antiderivative: outcome.antiderivative.as_ref().map(text),
                value: outcome.value.as_ref().map(text),
                approximation: outcome.approximation.as_deref(),
                partial: outcome.partial.as_ref().map(text),
                reason: outcome.reason.as_deref(),
                elementary: outcome.elementary,
                assumptions: outcome.assumptions.iter().map(text).collect(),
                conditions: outcome.conditions.iter().map(text).collect(),
                continuous: outcome.continuous,
                warnings: &outcome.warnings,
                statistics: Some(&outcome.statistics),
                ..Report::default()
            },
            Err(error) => {
                Report { status: "error".into(), message: Some(error.to_string()), ..Report::default() }
            }
        };
        Report { seconds: started.elapsed().as_secs_f64(), ..report }
    }

    pub fn with_id(self, id: &'a RowId) -> Report<'a> {
        Report { id: Some(id), ..self }
    }

    pub fn with_problem(self, problem: Option<Problem>, format: Format) -> Report<'a> {
        let texts = |problem: Problem| (problem.integrand().to_text(format), problem.var().to_text(format));
        let bounds = problem.as_ref().and_then(Problem::bounds);
        let (lower, upper) = bounds.map(|(a, b)| (a.to_text(format), b.to_text(format))).unzip();
        let (integrand, var) = problem.map(texts).unzip();
        Report { integrand, var, lower, upper, ..self }
    }

    pub fn with_steps(self, steps: Option<Vec<Step>>, format: Format) -> Report<'a> {
        let report = |Step { rule, description, integrand, result, bounds, .. }| StepReport {
            rule,
            description,
            integrand: integrand.to_text(format),
            result: result.to_text(format),
            bounds: bounds.map(|(lower, upper)| [lower.to_text(format), upper.to_text(format)]),
        };
        Report { steps: steps.map(|steps| steps.into_iter().map(report).collect()), ..self }
    }

    pub fn to_line(&self) -> String {
        serde_json::to_string(self).expect("a report has only string keys") + "\n"
    }
}
