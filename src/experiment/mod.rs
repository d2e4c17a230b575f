//! Experiments: problems × strategies × orders × budgets.
//!
//! An [`Experiment`] runs into a directory, and resumes there after an interruption. Or it is cut
//! into [`Shard`]s, which can run anywhere, and whose [`Run`]s it merges into the same [`Results`].

mod directory;
mod generator;
mod order_search;
mod plan;
mod results;
mod spec;
mod summary;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use plan::Plan;
pub use results::Results;
use serde::{Deserialize, Serialize};
pub use summary::Summary;

use crate::{Error, Integrator, input};

/// The version of specs, shards and results.
const FORMAT_VERSION: u32 = 1;

/// A checked spec, with its problems and every file that it names read in. It serialises.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Experiment(Plan);

/// A part of an experiment. It serialises, and needs no file to run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shard {
    plan: Plan,
    runs: Range<usize>,
}

/// One problem under one configuration. Only `seconds` depends on the machine, unless time runs out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The version of this format.
    pub version: u32,
    /// The release that did the run. Release 0.1 did not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub release: Option<String>,
    /// The position in the experiment, from 0.
    pub run: usize,
    /// The name of the problem.
    pub problem: String,
    /// The strategy, the order, and the other options that the experiment varies.
    pub configuration: BTreeMap<String, String>,
    /// `solved`, `unsolved`, `timeout` or `error`.
    pub status: String,
    /// Whether an antiderivative was found and verified.
    pub solved: bool,
    /// Its leaf count.
    pub size: Option<u64>,
    /// Its hardest function: 0 elementary, 1 special, 2 hypergeometric, 3 Appell, 4 a sum over roots.
    pub class: Option<u8>,
    /// How many of its denominators vanish where the integrand is real and bounded. Release 0.1 did not count them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub false_poles: Option<usize>,
    /// The steps of its derivation.
    pub steps: usize,
    /// The distinct integrals that were met.
    pub integrals: usize,
    /// The nodes of the e-graph.
    pub nodes: usize,
    /// The work that rules spent.
    pub work: u64,
    /// The time from parsing to the verified answer.
    pub seconds: f64,
    /// How many steps each rule contributed to the search.
    pub firings: BTreeMap<String, usize>,
}

impl Experiment {
    /// Reads a spec from a file. Paths in it are relative to that file.
    pub fn open(path: impl AsRef<Path>) -> Result<Experiment, Error> {
        Experiment::parse(path.as_ref(), &input::read_text(path.as_ref())?)
    }

    /// Reads the text of a spec, as if it were in the file `name`.
    pub fn parse(name: impl AsRef<Path>, text: &str) -> Result<Experiment, Error> {
        spec::read(name.as_ref(), text).map(Experiment)
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.0.runs()
    }

    /// Does the runs that a directory does not hold yet, and writes the summary and the charts there.
    ///
    /// `host` lends its threads and its cancellation; all other settings come from the spec.
    /// `progress` is told the number of finished runs, at the start and after each.
    pub fn run_into(
        &self,
        directory: impl AsRef<Path>,
        host: &Integrator,
        progress: impl FnMut(usize) + Send,
    ) -> Result<Results, Error> {
        let results = self.merge(directory::complete(&self.0, directory.as_ref(), host, progress)?)?;
        results.write(directory)?;
        Ok(results)
    }

    /// Writes the e-graph of each run that leaves one, as `RUN.json` in the format of extraction-gym.
    /// Returns their number.
    pub fn write_graphs(&self, directory: impl AsRef<Path>, host: &Integrator) -> Result<usize, Error> {
        let (directory, integrators, mut count) = (directory.as_ref(), self.0.integrators(host)?, 0);
        std::fs::create_dir_all(directory).map_err(|error| Error::io("create", directory, error))?;
        let graph = |run: usize| {
            let (task, configuration) = self.0.parts(run);
            Some((run, integrators[configuration].explain(&task.problem().ok()?).ok()?.egraph_json().ok()?))
        };
        host.batch(0..self.runs(), graph, |graph| {
            count += usize::from(graph.is_some());
            graph.map_or(Ok(()), |(run, json)| directory::replace(directory, &format!("{run}.json"), &json))
        })?;
        Ok(count)
    }

    /// Searches for the order of the rules in which the sequential strategy does best on these problems,
    /// under the first configuration's other options. It tries so many moves of one rule, and keeps each
    /// that helps. The result is for [`Order::Listed`](crate::Order::Listed).
    pub fn best_order(&self, moves: usize, host: &Integrator) -> Result<Vec<String>, Error> {
        order_search::climb(&self.0, moves, host)
    }

    /// Cuts the experiment into this many parts, or into single runs if those are fewer.
    pub fn shards(&self, count: usize) -> Vec<Shard> {
        let count = count.min(self.runs()).max(1);
        let bound = |index: usize| index * self.runs() / count;
        (0..count).map(|index| Shard { plan: self.0.clone(), runs: bound(index)..bound(index + 1) }).collect()
    }

    /// Puts runs together, in any order. A repeated run counts once, and a missing one is an error.
    pub fn merge(&self, runs: impl IntoIterator<Item = Run>) -> Result<Results, Error> {
        let mut merged = BTreeMap::new();
        for run in runs {
            self.0.check(&run).map_err(Error::Setting)?;
            merged.entry(run.run).or_insert(run);
        }
        match (0..self.runs()).find(|number| !merged.contains_key(number)) {
            Some(number) => Err(Error::Setting(format!("run {number} of the experiment is missing"))),
            None => Ok(Results::new(self.0.clone(), merged.into_values().collect())),
        }
    }
}

impl Shard {
    /// Does the shard's runs. `host` lends its threads and its cancellation.
    pub fn run(&self, host: &Integrator) -> Result<Vec<Run>, Error> {
        let mut runs = Vec::new();
        let numbers = self.runs.start..self.runs.end.min(self.plan.runs());
        self.plan.execute(numbers, host, |run| {
            runs.push(run);
            Ok(())
        })?;
        Ok(runs)
    }
}
