//! What an integration returns. Nothing is printed until it is asked for.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

use crate::{exception, to_json};

#[pyclass(frozen)]
pub struct Expression(pub saturint::Expression);

#[pymethods]
impl Expression {
    fn to_text(&self, format: &str) -> PyResult<String> {
        Ok(self.0.to_text(format.parse().map_err(exception)?))
    }

    fn leaf_count(&self) -> u64 {
        self.0.leaf_count()
    }
}

/// It has getters only, so that it pickles as their values.
#[pyclass(frozen)]
pub struct Outcome(pub saturint::Outcome);

#[pymethods]
impl Outcome {
    #[getter]
    fn status(&self) -> String {
        self.0.status.to_string()
    }

    /// The antiderivative or the value, or else the partial result.
    #[getter]
    fn expression(&self) -> Expression {
        let either = self.0.antiderivative.as_ref().or(self.0.value.as_ref()).or(self.0.partial.as_ref());
        Expression(either.expect("an outcome has one of the three").clone())
    }

    #[getter]
    fn approximation(&self) -> Option<&str> {
        self.0.approximation.as_deref()
    }

    #[getter]
    fn reason(&self) -> Option<&str> {
        self.0.reason.as_deref()
    }

    #[getter]
    fn elementary(&self) -> Option<bool> {
        self.0.elementary
    }

    #[getter]
    fn assumptions(&self) -> Vec<Expression> {
        self.0.assumptions.iter().cloned().map(Expression).collect()
    }

    #[getter]
    fn conditions(&self) -> Vec<Expression> {
        self.0.conditions.iter().cloned().map(Expression).collect()
    }

    #[getter]
    fn continuous(&self) -> bool {
        self.0.continuous
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }

    #[getter]
    fn statistics_json(&self) -> String {
        to_json(&self.0.statistics)
    }
}

#[pyclass(frozen)]
pub struct Explanation(Mutex<saturint::Explanation>);

impl Explanation {
    pub fn new(explanation: saturint::Explanation) -> Explanation {
        Explanation(Mutex::new(explanation))
    }

    fn read<T: Send>(
        &self,
        py: Python<'_>,
        view: impl FnOnce(&saturint::Explanation) -> Result<T, saturint::Error> + Send,
    ) -> PyResult<T> {
        py.detach(|| view(&self.0.lock().unwrap_or_else(PoisonError::into_inner))).map_err(exception)
    }
}

#[pymethods]
impl Explanation {
    fn outcome(&self, py: Python<'_>) -> PyResult<Outcome> {
        self.read(py, |explanation| Ok(Outcome(explanation.outcome().clone())))
    }

    fn steps(&self, py: Python<'_>) -> PyResult<Vec<(String, Expression, Expression, String)>> {
        let steps = self.read(py, saturint::Explanation::steps)?.into_iter();
        Ok(steps
            .map(|step| (step.rule, Expression(step.integrand), Expression(step.result), step.description))
            .collect())
    }

    fn steps_to_text(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        self.read(py, |explanation| explanation.steps_to_text(format.parse()?))
    }

    fn firings(&self, py: Python<'_>) -> PyResult<BTreeMap<String, usize>> {
        self.read(py, |explanation| Ok(explanation.firings()))
    }

    fn plane_svg(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, saturint::Explanation::plane_svg)
    }

    fn plot_svg(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, saturint::Explanation::plot_svg)
    }

    fn egraph_json(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, saturint::Explanation::egraph_json)
    }

    fn egraph_dot(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, saturint::Explanation::egraph_dot)
    }
}
