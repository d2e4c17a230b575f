//! The JSON form of a result.

use std::time::Instant;

use saturint::{Error, Expression, Format, Outcome, Statistics, Status};
use serde::Serialize;
use serde_json::Value;

#[derive(Default, Serialize)]
pub struct Report {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Value>,
    status: &'static str,
    antiderivative: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    assumptions: Vec<String>,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Statistics>,
}

impl Report {
    pub fn new(result: Result<Outcome, Error>, format: Format, started: Instant) -> Report {
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(error) => return Report::error(error.to_string(), started),
        };
        let text = |expression: &Expression| expression.to_text(format);
        Report {
            id: None,
            status: match outcome.status {
                Status::Solved => "solved",
                Status::Timeout => "timeout",
                _ => "unsolved",
            },
            antiderivative: outcome.antiderivative.as_ref().map(text),
            partial: outcome.partial.as_ref().map(text),
            reason: outcome.reason,
            message: None,
            assumptions: outcome.assumptions.iter().map(text).collect(),
            statistics: Some(outcome.statistics),
            seconds: started.elapsed().as_secs_f64(),
        }
    }

    pub fn error(message: String, started: Instant) -> Report {
        Report {
            status: "error",
            message: Some(message),
            seconds: started.elapsed().as_secs_f64(),
            ..Report::default()
        }
    }

    pub fn to_line(&self) -> String {
        serde_json::to_string(self).expect("a report has only string keys") + "\n"
    }
}
