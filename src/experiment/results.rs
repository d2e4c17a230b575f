//! The runs of a whole experiment, and what they add up to.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::directory::{RUNS, claim, json_line, replace};
use super::plan::{Configuration, Plan};
use super::{FORMAT_VERSION, Run};
use crate::{Error, picture};

/// Every run of an experiment. It displays as a Markdown table, in which random orders share a row.
#[derive(Clone, Debug)]
pub struct Results {
    plan: Plan,
    runs: Vec<Run>,
    summaries: Vec<Summary>,
}

/// One configuration over all problems, compared with the experiment's first configuration.
///
/// A hypergeometric answer is often shorter than an elementary one and no better, so sizes, steps and
/// times are compared only where both answers are of one class. Ratios are geometric means.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this format.
    pub version: u32,
    /// As in [`Run::configuration`].
    pub configuration: BTreeMap<String, String>,
    /// The number of problems.
    pub problems: usize,
    /// How many of them are solved.
    pub solved: usize,
    /// How many answers are of a simpler class of function than the first configuration's.
    pub simpler: usize,
    /// How many are of a harder class.
    pub harder: usize,
    /// How many are smaller.
    pub smaller: usize,
    /// How many are larger.
    pub larger: usize,
    /// The ratio of leaf counts.
    pub size: Option<f64>,
    /// The ratio of steps.
    pub steps: Option<f64>,
    /// The ratio of times.
    pub time: Option<f64>,
    /// The time of all runs, solved or not.
    pub seconds: f64,
}

struct Figure {
    name: &'static str,
    decimals: usize,
    /// The caption of its chart, if it has one.
    chart: Option<&'static str>,
    value: fn(&Summary) -> Option<f64>,
}

const FIGURES: [Figure; 9] = [
    Figure {
        name: "solved",
        decimals: 1,
        chart: Some("Percent of the problems solved"),
        value: |summary| Some(100.0 * summary.solved as f64 / summary.problems as f64),
    },
    Figure { name: "simpler", decimals: 0, chart: None, value: |summary| Some(summary.simpler as f64) },
    Figure { name: "harder", decimals: 0, chart: None, value: |summary| Some(summary.harder as f64) },
    Figure {
        name: "size",
        decimals: 3,
        chart: Some("Leaf count, over the first row's"),
        value: |summary| summary.size,
    },
    Figure { name: "smaller", decimals: 0, chart: None, value: |summary| Some(summary.smaller as f64) },
    Figure { name: "larger", decimals: 0, chart: None, value: |summary| Some(summary.larger as f64) },
    Figure {
        name: "steps",
        decimals: 2,
        chart: Some("Steps, over the first row's"),
        value: |summary| summary.steps,
    },
    Figure {
        name: "time",
        decimals: 2,
        chart: Some("Time, over the first row's"),
        value: |summary| summary.time,
    },
    Figure { name: "seconds", decimals: 2, chart: None, value: |summary| Some(summary.seconds) },
];

fn summarise(runs: &[Run], configurations: usize, index: usize) -> Summary {
    let pairs = || runs.chunks(configurations).map(|runs| (&runs[index], &runs[0]));
    let both = || pairs().filter(|(own, first)| own.solved && first.solved);
    let alike = || both().filter(|(own, first)| own.class == first.class);
    let ratio = |measure: fn(&Run) -> f64| {
        let logs: Vec<f64> = alike().map(|(own, first)| (measure(own) / measure(first)).ln()).collect();
        Some((logs.iter().sum::<f64>() / logs.len() as f64).exp()).filter(|mean| mean.is_finite())
    };
    Summary {
        version: FORMAT_VERSION,
        configuration: runs[index].configuration.clone(),
        problems: pairs().count(),
        solved: pairs().filter(|(own, _)| own.solved).count(),
        simpler: both().filter(|(own, first)| own.class < first.class).count(),
        harder: both().filter(|(own, first)| own.class > first.class).count(),
        smaller: alike().filter(|(own, first)| own.size < first.size).count(),
        larger: alike().filter(|(own, first)| own.size > first.size).count(),
        size: ratio(|run| run.size.unwrap_or(1) as f64),
        steps: ratio(|run| run.steps.max(1) as f64),
        time: ratio(|run| run.seconds),
        seconds: pairs().map(|(own, _)| own.seconds).sum(),
    }
}

impl Results {
    pub(super) fn new(plan: Plan, runs: Vec<Run>) -> Results {
        let count = plan.configurations.len();
        Results { summaries: (0..count).map(|index| summarise(&runs, count, index)).collect(), plan, runs }
    }

    /// The runs, in order.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// A summary of each configuration.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// The charts `solved`, `size`, `steps` and `time`, as SVG.
    pub fn charts(&self) -> BTreeMap<&'static str, String> {
        let chart = |figure: &Figure| {
            let rows = self.groups().into_iter().map(|(label, group)| (label, figure.values(&group)));
            Some((figure.name, picture::strips([&self.plan.title, figure.chart?], &rows.collect::<Vec<_>>())))
        };
        FIGURES.iter().filter_map(chart).collect()
    }

    /// Writes the runs, the summary and the charts, as [`run_into`](super::Experiment::run_into) does.
    pub fn write(&self, directory: impl AsRef<Path>) -> Result<(), Error> {
        let directory = directory.as_ref();
        claim(&self.plan, directory)?;
        replace(directory, RUNS, &self.runs.iter().map(json_line).collect::<String>())?;
        replace(directory, "summary.jsonl", &self.summaries.iter().map(json_line).collect::<String>())?;
        replace(directory, "summary.md", &self.to_string())?;
        self.charts().iter().try_for_each(|(name, chart)| replace(directory, &format!("{name}.svg"), chart))
    }

    /// The strategy, and the options in which configurations differ.
    fn label(&self, configuration: &Configuration) -> String {
        let varies =
            |name: &String| self.plan.configurations.iter().any(|other| other[name] != configuration[name]);
        let others = configuration.iter().filter(|(name, _)| *name != "strategy" && varies(name));
        let words = others.map(|(name, value)| match &**value {
            _ if name == "order" && value.starts_with("shuffle:") => ", random orders".into(),
            "" => format!(", {name} nothing"),
            _ => format!(", {name} {value}"),
        });
        configuration["strategy"].clone() + &words.collect::<String>()
    }

    /// The summaries by label, in the order of their first appearance.
    fn groups(&self) -> Vec<(String, Vec<&Summary>)> {
        let mut groups: Vec<(String, Vec<&Summary>)> = Vec::new();
        for summary in &self.summaries {
            let label = self.label(&summary.configuration);
            match groups.iter_mut().find(|(known, _)| *known == label) {
                Some((_, group)) => group.push(summary),
                None => groups.push((label, vec![summary])),
            }
        }
        groups
    }
}

impl Figure {
    fn values(&self, group: &[&Summary]) -> Vec<f64> {
        group.iter().copied().filter_map(self.value).collect()
    }

    /// The median of a group, with its range if it has one.
    fn cell(&self, group: &[&Summary]) -> String {
        let (mut values, decimals) = (self.values(group), self.decimals);
        values.sort_by(f64::total_cmp);
        let Some((low, high)) = values.first().zip(values.last()) else { return "-".into() };
        let median = (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0;
        match low == high {
            true => format!("{median:.decimals$}"),
            false => format!("{median:.decimals$} ({low:.decimals$} to {high:.decimals$})"),
        }
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = std::iter::once("configuration").chain(FIGURES.iter().map(|figure| figure.name));
        let mut table: Vec<Vec<String>> = vec![heading.map(String::from).collect()];
        for (label, group) in self.groups() {
            let label = if group.len() > 1 { format!("{label} ({})", group.len()) } else { label };
            let cells = FIGURES.iter().map(|figure| figure.cell(&group));
            table.push(std::iter::once(label.replace('|', "\\|")).chain(cells).collect());
        }
        let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..=FIGURES.len()).map(width).collect();
        table.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        writeln!(f, "# {}\n", self.plan.title)?;
        for row in table {
            row.iter().zip(&widths).try_for_each(|(cell, &width)| write!(f, "| {cell:width$} "))?;
            writeln!(f, "|")?;
        }
        writeln!(f, "\n{} problems, of which `solved` is a percentage.\n{NOTES}", self.plan.problems.len())
    }
}

const NOTES: &str = "\
`simpler` and `harder` count the answers whose class of function differs from the first row's.
Over the others, `size`, `steps` and `time` are geometric means of ratios to the first row.
A row of several orders gives the median and the range.";
