//! Problems, and the integrator that solves them.

use pyo3::prelude::*;
use saturint::{Error, Format};

use crate::outcome::{Explanation, Expression, Outcome};
use crate::{ParseError, exception, interrupt};

#[pyclass(frozen)]
pub struct Problem(saturint::Problem);

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, text: &str, var: Option<&str>, is_sexp: bool, assume: &str) -> PyResult<Problem> {
        let format = if is_sexp { Format::Sexp } else { Format::Infix };
        let characters = |bytes| text.char_indices().take_while(|(at, _)| *at < bytes).count();
        match py.detach(|| saturint::Problem::parse_as(format, text, var)?.assuming(assume)) {
            Ok(problem) => Ok(Problem(problem)),
            Err(Error::Syntax { message, span, .. }) if !is_sexp => Err(ParseError::new_err((
                message,
                text.to_owned(),
                characters(span.start),
                characters(span.end),
            ))),
            Err(error) => Err(exception(error)),
        }
    }

    #[getter]
    fn integrand(&self) -> Expression {
        Expression(self.0.integrand())
    }

    #[getter]
    fn bounds(&self) -> Option<(Expression, Expression)> {
        self.0.bounds().map(|(lower, upper)| (Expression(lower), Expression(upper)))
    }

    #[getter]
    fn var(&self) -> Expression {
        Expression(self.0.var())
    }
}

#[pyclass(frozen)]
pub struct Integrator(pub saturint::Integrator);

#[pymethods]
impl Integrator {
    #[new]
    fn new(py: Python<'_>, options: Vec<(String, String)>) -> PyResult<Integrator> {
        let set = |builder: saturint::Builder, (name, value): &(String, String)| builder.option(name, value);
        let built = py.detach(|| options.iter().try_fold(saturint::Integrator::builder(), set)?.build());
        built.map(Integrator).map_err(exception)
    }

    fn solve(&self, py: Python<'_>, problem: &Problem) -> PyResult<Outcome> {
        interrupt::run(py, &self.0, |integrator| integrator.solve(&problem.0)).map(Outcome)
    }

    fn explain(&self, py: Python<'_>, problem: &Problem) -> PyResult<Explanation> {
        interrupt::run(py, &self.0, |integrator| integrator.explain(&problem.0)).map(Explanation::new)
    }

    fn batch(&self, py: Python<'_>, problems: Vec<Py<Problem>>) -> PyResult<Vec<Outcome>> {
        interrupt::run(py, &self.0, |integrator| {
            let mut outcomes = Vec::with_capacity(problems.len());
            let solve = |problem: &Py<Problem>| integrator.solve(&problem.get().0);
            integrator.batch(&problems, solve, |outcome| {
                let place = format!("problem {} of the batch", outcomes.len());
                let numbered = |error| match error {
                    Error::Internal(cause) => Error::Internal(format!("{place}: {cause}")),
                    _ => Error::Integrand(format!("{place}: {error}")),
                };
                let outcome = outcome.map_err(numbered)?;
                // The problems after a cancelled one would each be started in vain.
                if outcome.reason == Some(Error::Cancelled.to_string()) {
                    return Err(Error::Cancelled);
                }
                outcomes.push(Outcome(outcome));
                Ok(())
            })?;
            Ok(outcomes)
        })
    }

    fn map_svg(&self, py: Python<'_>, family: &str, integrand: Option<&str>) -> PyResult<String> {
        interrupt::run(py, &self.0, |integrator| integrator.map_svg(family, integrand))
    }
}
