//! An experiment as self-contained data, and how its runs are done.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use saturint_algebra::Sorting;
use saturint_extract::{Assembler, Cost};
use serde::{Deserialize, Serialize};

use super::{FORMAT_VERSION, Run};
use crate::search::Trace;
use crate::solve::solve;
use crate::{Builder, Error, Integrator, Order, Problem, Rules};

pub(super) const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// A run that is shorter than this is done twice and timed the second time. Otherwise each problem's first
/// configuration would pay for the caches that it fills.
const WARM_UP: Duration = Duration::from_millis(50);

/// Values of options, by name.
pub(super) type Configuration = BTreeMap<String, String>;

/// Run number r is problem r / c under configuration r % c, for c configurations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Plan {
    pub version: u32,
    /// The release that began the experiment.
    pub release: String,
    pub title: String,
    /// The names and texts of the user's rule files.
    pub rule_files: Vec<(String, String)>,
    /// The rules that each order file lists.
    pub order_files: BTreeMap<String, Vec<String>>,
    /// The options that every run has.
    pub options: Configuration,
    pub configurations: Vec<Configuration>,
    pub problems: Vec<NamedProblem>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct NamedProblem {
    pub id: String,
    pub integrand: String,
    pub var: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub assume: String,
}

impl NamedProblem {
    pub fn problem(&self) -> Result<Problem, Error> {
        Problem::parse(&self.integrand, Some(&self.var))?.assuming(&self.assume)
    }
}

impl Plan {
    pub fn runs(&self) -> usize {
        self.problems.len() * self.configurations.len()
    }

    pub fn parts(&self, run: usize) -> (&NamedProblem, usize) {
        (&self.problems[run / self.configurations.len()], run % self.configurations.len())
    }

    /// Whether the two differ in nothing but the release.
    pub fn is_same(&self, other: &Plan) -> bool {
        *self == Plan { release: self.release.clone(), ..other.clone() }
    }

    /// Checks that a run is one of this plan's.
    pub fn check(&self, run: &Run) -> Result<(), String> {
        let is_own = run.version == self.version && run.run < self.runs() && {
            let (task, configuration) = self.parts(run.run);
            task.id == run.problem && self.configurations[configuration] == run.configuration
        };
        if is_own { Ok(()) } else { Err(format!("run {} belongs to another experiment", run.run)) }
    }

    pub fn rules(&self) -> Result<Rules, Error> {
        self.rule_files.iter().try_fold(Rules::builtin(), |rules, (name, text)| rules.with_file(name, text))
    }

    /// Sets an option without reading any file.
    pub fn set(&self, builder: Builder, name: &str, value: &str) -> Result<Builder, Error> {
        match self.order_files.get(value).filter(|_| name == "order") {
            Some(names) => Ok(builder.order(Order::Listed(names.clone()))),
            None => builder.option(name, value),
        }
    }

    /// An integrator for each configuration, on one thread.
    pub fn integrators(&self, host: &Integrator) -> Result<Vec<Integrator>, Error> {
        if self.version != FORMAT_VERSION {
            let message = format!(
                "this experiment has version {} of the format, from release {}",
                self.version, self.release
            );
            return Err(Error::Setting(message));
        }
        let cancellation = host.settings.cancellation.clone().unwrap_or_default();
        let common = Integrator::builder().rules(self.rules()?).threads(1).cancellation(cancellation);
        let configured = self.configurations.iter().map(|configuration| {
            let mut options = self.options.iter().chain(configuration);
            options.try_fold(common.clone(), |builder, (name, value)| self.set(builder, name, value))?.build()
        });
        configured.collect()
    }

    /// Does these runs in parallel, and emits them in order.
    pub fn execute(
        &self,
        numbers: impl Iterator<Item = usize> + Send,
        host: &Integrator,
        mut emit: impl FnMut(Run) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let (integrators, cancellation) =
            (self.integrators(host)?, host.settings.cancellation.clone().unwrap_or_default());
        let work = |number| match self.run(number, &integrators) {
            cold if cold.seconds < WARM_UP.as_secs_f64() => self.run(number, &integrators),
            long => long,
        };
        let numbers = Vec::from_iter(numbers);
        let (mut due, mut early) = (numbers.iter().peekable(), BTreeMap::new());
        host.batch(self.in_turns(&numbers), work, |run| {
            if cancellation.is_cancelled() {
                return Err(Error::Cancelled);
            }
            early.insert(run.run, run);
            while let Some(run) = due.peek().and_then(|&number| early.remove(number)) {
                due.next();
                emit(run)?;
            }
            Ok(())
        })
    }

    /// The order in which runs are done. The processor gets faster with each run of a problem, so each
    /// problem starts with another configuration.
    fn in_turns(&self, numbers: &[usize]) -> Vec<usize> {
        let count = self.configurations.len();
        let mut turns = numbers.to_vec();
        turns.order_by_key(|&number| (number / count, (number + number / count) % count));
        turns
    }

    pub fn run(&self, number: usize, integrators: &[Integrator]) -> Run {
        let (task, configuration) = self.parts(number);
        let (integrator, mut trace, started) =
            (&integrators[configuration], Trace::default(), Instant::now());
        let problem = task.problem().ok();
        let outcome =
            problem.as_ref().and_then(|problem| solve(&integrator.settings, problem, Some(&mut trace)).ok());
        let firings = trace.firings(&integrator.settings.rules.0);
        drop(trace);
        let seconds = started.elapsed().as_secs_f64();
        let answer = outcome.as_ref().and_then(|outcome| outcome.antiderivative.as_ref());
        let cost = answer.map(|answer| Cost::of(&answer.0));
        let false_poles = problem.zip(answer).and_then(|(problem, answer)| {
            let count = || {
                Assembler::for_integrand(&problem.integrand, &problem.var, &problem.assumptions)
                    .defects(&answer.0)
            };
            integrator.settings.guarded(count).ok()
        });
        let status = outcome.as_ref().map_or("error".into(), |outcome| outcome.status.to_string());
        let statistics = outcome.map(|outcome| outcome.statistics).unwrap_or_default();
        Run {
            version: FORMAT_VERSION,
            release: Some(RELEASE.into()),
            run: number,
            problem: task.id.clone(),
            configuration: self.configurations[configuration].clone(),
            status,
            solved: cost.is_some(),
            size: cost.map(|cost| cost.size),
            class: cost.map(|cost| cost.class as u8),
            false_poles,
            steps: statistics.steps,
            integrals: statistics.integrals,
            nodes: statistics.nodes,
            work: statistics.work,
            seconds,
            firings,
        }
    }
}
