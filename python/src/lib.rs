//! `saturint._native`: the Rust API, with as little added as possible. The Python modules beside it
//! make the public API, and `_native.pyi` has the types. Plain records cross over as JSON.

mod experiment;
mod integrator;
mod interrupt;
mod outcome;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pyo3::import_exception!(saturint.errors, Error);
pyo3::import_exception!(saturint.errors, ParseError);

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::experiment::{Experiment, Results, run_shard};
    #[pymodule_export]
    use crate::integrator::{Integrator, Problem};
    #[pymodule_export]
    use crate::outcome::{Explanation, Expression, Outcome};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

fn exception(error: saturint::Error) -> PyErr {
    match error {
        saturint::Error::Internal(_) => PyRuntimeError::new_err(error.to_string()),
        _ => Error::new_err(error.to_string()),
    }
}

fn to_json(value: impl serde::Serialize) -> String {
    serde_json::to_string(&value).expect("its keys are strings")
}
