//! Reading a spec. Every fault is reported with its line.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::Path;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::FORMAT_VERSION;
use super::generator::Generator;
use super::plan::{Configuration, NamedProblem, Plan, RELEASE};
use crate::rules::read_rule_files;
use crate::{Builder, Error, Format, Integrator, Order, Rows, input, names};

const MAX_CONFIGURATIONS: usize = 100_000;
const MAX_RUNS: usize = 10_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Spec {
    version: Option<Spanned<u32>>,
    title: Option<String>,
    #[serde(default)]
    rules: Vec<Spanned<String>>,
    strategies: Option<Axis>,
    orders: Option<Axis>,
    budgets: Option<Axis>,
    ablate: Option<Spanned<bool>>,
    #[serde(default)]
    vary: BTreeMap<String, Axis>,
    #[serde(default)]
    options: BTreeMap<String, Spanned<Value>>,
    problems: Spanned<Problems>,
}

type Axis = Spanned<Vec<Spanned<Value>>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Problems {
    file: Option<String>,
    generator: Option<Spanned<String>>,
    count: Option<usize>,
    seed: Option<u64>,
    max_exponent: Option<u8>,
}

struct SpecReader<'a> {
    name: &'a Path,
    text: &'a str,
    plan: Plan,
}

pub(super) fn read(name: &Path, text: &str) -> Result<Plan, Error> {
    let plan = Plan {
        version: FORMAT_VERSION,
        release: RELEASE.into(),
        title: name.file_stem().unwrap_or_default().to_string_lossy().into(),
        rule_files: Vec::new(),
        order_files: BTreeMap::new(),
        options: Configuration::new(),
        configurations: vec![Configuration::new()],
        problems: Vec::new(),
    };
    let mut reader = SpecReader { name, text, plan };
    let spec = toml::from_str(text).map_err(|fault| {
        reader.fault(fault.span().map_or(0, |span| span.start), with_suggestion(fault.message()))
    })?;
    reader.read(spec)?;
    Ok(reader.plan)
}

/// serde says "unknown field `a`, expected one of `b`, `c`".
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match quoted.next().filter(|_| message.starts_with("unknown field")) {
        Some(key) => names::unknown("key", key, quoted),
        None => message.into(),
    }
}

/// A value as the command line would have it.
fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().into(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// The orders that `shuffle:1..100` and its like stand for, both ends included.
fn shuffles(text: &str) -> Option<Vec<String>> {
    let (kind, seeds) = random_order(text)?;
    let (first, last) = seeds.split_once("..")?;
    let seeds = first.parse::<u64>().ok()?..=last.parse().ok()?;
    Some(seeds.take(MAX_CONFIGURATIONS + 1).map(|seed| format!("{kind}:{seed}")).collect())
}

/// The kind and the seed of a random order.
pub(super) fn random_order(text: &str) -> Option<(&str, &str)> {
    text.split_once(':').filter(|(kind, _)| ["shuffle", "within", "across"].contains(kind))
}

impl SpecReader<'_> {
    fn fault(&self, offset: usize, message: impl Display) -> Error {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Error::File(format!("{}:{line}: {message}", self.name.display()))
    }

    fn at<T, R>(&self, place: &Spanned<T>, result: Result<R, impl Display>) -> Result<R, Error> {
        result.map_err(|message| self.fault(place.span().start, message))
    }

    fn path(&self, relative: &str) -> std::path::PathBuf {
        self.name.parent().unwrap_or(self.name).join(relative)
    }

    fn read(&mut self, spec: Spec) -> Result<(), Error> {
        if let Some(version) = spec.version.filter(|version| *version.get_ref() != FORMAT_VERSION) {
            return self.at(
                &version,
                Err(format!("this release reads only version {FORMAT_VERSION} of the format")),
            );
        }
        self.plan.title = spec.title.unwrap_or(self.plan.title.clone());
        for path in &spec.rules {
            let files = self.at(path, read_rule_files(&self.path(path.get_ref())))?;
            // The plan must not depend on the directory from which it is run.
            let named = |(name, text): (String, String)| {
                (Path::new(&name).file_name().unwrap_or_default().to_string_lossy().into(), text)
            };
            self.plan.rule_files.extend(files.into_iter().map(named));
        }
        let base = Integrator::builder().rules(self.plan.rules()?);
        for (name, value) in &spec.options {
            let (name, text) = (name.to_lowercase().replace('_', "-"), as_text(value.get_ref()));
            let checked = self.check(&base, &name, &text);
            self.at(value, checked)?;
            self.plan.options.insert(name, text);
        }
        let named = [("strategy", spec.strategies), ("order", spec.orders), ("max-integrals", spec.budgets)];
        let named = named.into_iter().filter_map(|(name, axis)| Some((name.to_owned(), axis?)));
        for (name, axis) in named.chain(spec.vary) {
            self.cross(&base, &name.to_lowercase().replace('_', "-"), &axis)?;
        }
        if let Some(ablate) = spec.ablate.filter(|ablate| *ablate.get_ref()) {
            let rules = self.plan.rules()?;
            let families =
                BTreeSet::from_iter(rules.0.rules().iter().filter_map(|rule| rule.name().split('/').next()));
            let values =
                std::iter::once("").chain(families).map(|family| Spanned::new(ablate.span(), family.into()));
            self.cross(&base, "without", &Spanned::new(ablate.span(), values.collect()))?;
        }
        for (name, default) in [("strategy", "saturate"), ("order", "default")] {
            let value = self.plan.options.remove(name).unwrap_or(default.into());
            for configuration in &mut self.plan.configurations {
                configuration.entry(name.into()).or_insert_with(|| value.clone());
            }
        }
        self.plan.problems = self.problems(&spec.problems)?;
        Ok(())
    }

    /// Checks the value of an option, and reads the file of an order.
    fn check(&mut self, base: &Builder, name: &str, value: &str) -> Result<(), Error> {
        match name {
            "threads" => return Err(Error::Setting("threads are chosen when the experiment is run".into())),
            "rules" => return Err(Error::Setting("rule files go in the list `rules`, at the top".into())),
            "order" if Order::named(value)?.is_none() => {
                let names = Order::read_names(&self.path(value))?;
                self.plan.order_files.insert(value.into(), names);
            }
            _ => {}
        }
        self.plan.set(base.clone(), name, value)?.build().map(drop)
    }

    /// Multiplies the configurations by the values of an option.
    fn cross(&mut self, base: &Builder, name: &str, axis: &Axis) -> Result<(), Error> {
        if self.plan.options.contains_key(name) || self.plan.configurations[0].contains_key(name) {
            return self.at(axis, Err(format!("`{name}` is set twice")));
        }
        let mut values = Vec::new();
        for item in axis.get_ref() {
            let text = as_text(item.get_ref());
            let more = shuffles(&text).unwrap_or(vec![text]);
            let first = self.at(item, more.first().ok_or("the first seed is above the last"))?;
            let checked = self.check(base, name, first);
            self.at(item, checked)?;
            values.extend(more);
        }
        if !(1..=MAX_CONFIGURATIONS).contains(&(values.len() * self.plan.configurations.len())) {
            return self
                .at(axis, Err(format!("there must be from 1 to {MAX_CONFIGURATIONS} configurations")));
        }
        let crossed = self.plan.configurations.iter().flat_map(|known| {
            values
                .iter()
                .map(|value| known.clone().into_iter().chain([(name.into(), value.clone())]).collect())
        });
        self.plan.configurations = crossed.collect();
        Ok(())
    }

    fn problems(&self, table: &Spanned<Problems>) -> Result<Vec<NamedProblem>, Error> {
        const USAGE: &str = "give either `file`, or `generator` and `count`; only a generator takes `seed` and `max-exponent`";
        let most = MAX_RUNS / self.plan.configurations.len();
        let limited = |count: usize| match (1..=most).contains(&count) {
            true => Ok(count),
            false => self.at(table, Err(format!("there must be from 1 to {most} problems"))),
        };
        match table.get_ref() {
            Problems { file: Some(file), generator: None, count, seed: None, max_exponent: None } => {
                let tasks = self.at(table, tasks_in(&self.path(file), count.unwrap_or(most + 1)))?;
                limited(tasks.len()).and(Ok(tasks))
            }
            Problems { file: None, generator: Some(name), count: Some(count), seed, max_exponent } => {
                let generator = Generator::new(name.get_ref(), seed.unwrap_or(0), max_exponent.unwrap_or(4));
                Ok(self.at(name, generator)?.take(limited(*count)?).collect())
            }
            _ => self.at(table, Err(USAGE)),
        }
    }
}

/// A problem that cannot be read is found before any run starts.
fn tasks_in(path: &Path, count: usize) -> Result<Vec<NamedProblem>, Error> {
    let task = |row: Result<input::Row, Error>| {
        let row = row?;
        let unreadable = |error| Error::File(format!("problem {} of {}: {error}", row.id(), path.display()));
        let problem = row.problem(None).map_err(unreadable)?;
        let integrand = problem.posed().to_text(Format::Wolfram);
        let assume =
            Vec::from_iter(problem.assumed().iter().map(|own| own.to_text(Format::Wolfram))).join(", ");
        Ok(NamedProblem {
            id: row.id().to_string(),
            integrand,
            var: problem.var().to_text(Format::Wolfram),
            assume,
        })
    };
    Rows::open(path, Format::Infix)?.take(count).map(task).collect()
}
