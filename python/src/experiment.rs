//! Experiments. Shards and runs are JSON, so that they pickle.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use saturint::experiment::{self, Run, Shard};

use crate::integrator::Integrator;
use crate::{Error, exception, interrupt, to_json};

#[pyclass(frozen)]
pub struct Experiment(experiment::Experiment);

#[pymethods]
impl Experiment {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Experiment> {
        py.detach(|| experiment::Experiment::open(path)).map(Experiment).map_err(exception)
    }

    #[staticmethod]
    fn parse(py: Python<'_>, name: PathBuf, text: &str) -> PyResult<Experiment> {
        py.detach(|| experiment::Experiment::parse(name, text)).map(Experiment).map_err(exception)
    }

    #[staticmethod]
    fn from_json(json: &str) -> PyResult<Experiment> {
        from_json("the experiment", json).map(Experiment)
    }

    fn to_json(&self) -> String {
        to_json(&self.0)
    }

    fn runs(&self) -> usize {
        self.0.runs()
    }

    fn shards_json(&self, count: usize) -> Vec<String> {
        self.0.shards(count).iter().map(to_json).collect()
    }

    fn merge(&self, runs_json: &str) -> PyResult<Results> {
        let runs: Vec<Run> = from_json("the runs", runs_json)?;
        self.0.merge(runs).map(Results).map_err(exception)
    }

    fn run_into(&self, py: Python<'_>, directory: PathBuf, host: &Integrator) -> PyResult<Results> {
        interrupt::run(py, &host.0, |host| self.0.run_into(&directory, host, drop)).map(Results)
    }
}

#[pyfunction]
pub fn run_shard(py: Python<'_>, shard_json: &str, host: &Integrator) -> PyResult<String> {
    let shard: Shard = from_json("the shard", shard_json)?;
    interrupt::run(py, &host.0, |host| shard.run(host).map(to_json))
}

#[pyclass(frozen)]
pub struct Results(experiment::Results);

#[pymethods]
impl Results {
    fn runs_json(&self) -> String {
        to_json(self.0.runs())
    }

    fn summaries_json(&self) -> String {
        to_json(self.0.summaries())
    }

    fn charts(&self) -> BTreeMap<&'static str, String> {
        self.0.charts()
    }

    fn markdown(&self) -> String {
        self.0.to_string()
    }

    fn write(&self, py: Python<'_>, directory: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.write(directory)).map_err(exception)
    }
}

fn from_json<T: serde::de::DeserializeOwned>(what: &str, json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| Error::new_err(format!("cannot read {what}: {error}")))
}
