//! What an integration returns.

use std::fmt;

use serde::Serialize;

use crate::{Expression, Problem};

/// How an integration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// An antiderivative or a value was found and verified.
    Solved,
    /// The rules or the budget ran out, or the caller cancelled.
    Unsolved,
    /// The time limit was reached.
    Timeout,
    /// A definite integral has no value. The reason names the point.
    Diverges,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The result of an integration. It displays as the antiderivative, or else as the partial result.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// How the integration ended.
    pub status: Status,
    /// The verified antiderivative, if the integral is solved.
    pub antiderivative: Option<Expression>,
    /// The exact value of a definite integral, if it is solved. Quadrature has confirmed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Expression>,
    /// The digits of a definite integral without parameters, also where it has no closed form.
    /// If [digits](crate::Builder::digits) are asked for, also an antiderivative with its constants as decimals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub approximation: Option<String>,
    /// Otherwise, the part that was integrated plus the integrals that are left.
    pub partial: Option<Expression>,
    /// Why the integral is not solved.
    pub reason: Option<String>,
    /// Whether there is an elementary antiderivative: true if the answer is one, and false if the Risch
    /// algorithm proves that there is none for generic parameters. Otherwise it is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elementary: Option<bool>,
    /// The expressions in the parameters that the result takes to be nonzero.
    pub assumptions: Vec<Expression>,
    /// What the result takes for granted besides, such as the sign on which its real form rests.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<Expression>,
    /// Whether it is established that the answer has no jump where the integrand is real and bounded,
    /// and has a value there wherever the integrand has one. Only [real](crate::Builder::real) answers are examined.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub continuous: bool,
    /// What the caller should know, such as [another reading](crate::Problem::warnings) of the problem.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// What the search took.
    pub statistics: Statistics,
}

impl Outcome {
    /// The outcome before anything is known.
    pub(crate) fn unsolved(problem: &Problem) -> Outcome {
        Outcome {
            status: Status::Unsolved,
            antiderivative: None,
            value: None,
            approximation: None,
            partial: Some(problem.unevaluated()),
            reason: None,
            elementary: None,
            assumptions: Vec::new(),
            conditions: Vec::new(),
            continuous: false,
            warnings: problem.warnings().to_vec(),
            statistics: Statistics::default(),
        }
    }
}

/// The extent of a search. It does not depend on threads or load, unless the time limit is reached.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The distinct integrals that were met.
    pub integrals: usize,
    /// How often the class of one of them was merged with another's.
    pub merges: usize,
    /// The nodes of the e-graph.
    pub nodes: usize,
    /// The classes of the e-graph.
    pub classes: usize,
    /// The rounds of search and insertion.
    pub iterations: usize,
    /// Whether the search reached a fixed point, where no rule adds anything, and not the end of a budget.
    pub saturated: bool,
    /// The work that rules spent, in operations on polynomial terms.
    pub work: u64,
    /// The steps in the derivation of the result.
    pub steps: usize,
    /// The candidates that were assembled and scored.
    pub candidates: usize,
    /// The candidates whose derivative was not the integrand. Each is a bug in a rule.
    pub rejected: usize,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.antiderivative
            .iter()
            .chain(&self.value)
            .chain(&self.partial)
            .try_for_each(|result| result.fmt(f))
    }
}
