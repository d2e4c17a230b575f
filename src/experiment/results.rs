//! The runs of a whole experiment, and what they add up to.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use saturint_algebra::Sorting;

use super::Run;
use super::directory::{RUNS, claim, json_line, replace};
use super::plan::{Configuration, Plan};
use super::spec::random_order;
use super::summary::{Summary, summarise};
use crate::{Error, picture};

/// Every run of an experiment. It displays as a Markdown table, in which random orders share a row.
#[derive(Clone, Debug)]
pub struct Results {
    plan: Plan,
    runs: Vec<Run>,
    summaries: Vec<Summary>,
}

/// The options along which the anytime chart joins configurations.
const BUDGETS: [&str; 4] = ["extra-work", "max-work", "max-integrals", "portfolio"];

struct Figure {
    name: &'static str,
    decimals: usize,
    /// The caption of its chart, if it has one.
    chart: Option<&'static str>,
    value: fn(&Summary) -> Option<f64>,
    interval: fn(&Summary) -> Option<[f64; 2]>,
}

const COUNT: Figure = Figure { name: "", decimals: 0, chart: None, value: |_| None, interval: |_| None };

const FIGURES: [Figure; 11] = [
    Figure {
        name: "solved",
        decimals: 1,
        chart: Some("Percent of the problems solved"),
        value: |summary| Some(100.0 * summary.solved as f64 / summary.problems as f64),
        ..COUNT
    },
    Figure { name: "simpler", value: |summary| Some(summary.simpler as f64), ..COUNT },
    Figure { name: "harder", value: |summary| Some(summary.harder as f64), ..COUNT },
    Figure {
        name: "size",
        decimals: 3,
        chart: Some("Leaf count, over the first row's"),
        value: |summary| summary.size,
        interval: |summary| summary.size_interval,
    },
    Figure { name: "smaller", value: |summary| Some(summary.smaller as f64), ..COUNT },
    Figure { name: "larger", value: |summary| Some(summary.larger as f64), ..COUNT },
    Figure { name: "defective", value: |summary| summary.defective.map(|count| count as f64), ..COUNT },
    Figure {
        name: "steps",
        decimals: 2,
        chart: Some("Steps, over the first row's"),
        value: |summary| summary.steps,
        interval: |summary| summary.steps_interval,
    },
    Figure { name: "work", decimals: 2, value: |summary| summary.work, ..COUNT },
    Figure {
        name: "time",
        decimals: 2,
        chart: Some("Time, over the first row's"),
        value: |summary| summary.time,
        interval: |summary| summary.time_interval,
    },
    Figure { name: "seconds", decimals: 2, value: |summary| Some(summary.seconds), ..COUNT },
];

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

    /// The charts `solved`, `size`, `steps` and `time` as SVG, and `anytime` if a budget is varied.
    pub fn charts(&self) -> BTreeMap<&'static str, String> {
        let chart = |figure: &Figure| {
            let rows = self.groups().into_iter().map(|(label, group)| (label, figure.values(&group)));
            Some((figure.name, picture::strips([&self.plan.title, figure.chart?], &rows.collect::<Vec<_>>())))
        };
        FIGURES.iter().filter_map(chart).chain(self.anytime().map(|chart| ("anytime", chart))).collect()
    }

    /// Size against the work spent, with a curve for the configurations that differ only in a budget.
    fn anytime(&self) -> Option<String> {
        let curves = self.groups_by(|name| !BUDGETS.contains(&name));
        let points =
            |group: &[&Summary]| group.iter().filter_map(|summary| summary.work.zip(summary.size)).collect();
        let caption = "Leaf count against the work of the rules, both over the first row's";
        let drawn = Vec::from_iter(curves.iter().map(|(label, group)| (label.clone(), points(group))));
        (curves.len() < self.groups().len()).then(|| picture::curves([&self.plan.title, caption], &drawn))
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

    /// The strategy, and those of the shown options in which configurations differ.
    fn label(&self, configuration: &Configuration, is_shown: fn(&str) -> bool) -> String {
        let varies =
            |name: &String| self.plan.configurations.iter().any(|other| other[name] != configuration[name]);
        let others =
            configuration.iter().filter(|(name, _)| *name != "strategy" && is_shown(name) && varies(name));
        let words = others.map(|(name, value)| match random_order(value).filter(|_| name == "order") {
            Some(("shuffle", _)) => ", random orders".into(),
            Some((kind, _)) => format!(", random {kind} stages"),
            _ if value.is_empty() => format!(", {name} nothing"),
            _ => format!(", {name} {value}"),
        });
        configuration["strategy"].clone() + &words.collect::<String>()
    }

    fn groups(&self) -> Vec<(String, Vec<&Summary>)> {
        self.groups_by(|_| true)
    }

    /// The summaries by label, in the order of their first appearance.
    fn groups_by(&self, is_shown: fn(&str) -> bool) -> Vec<(String, Vec<&Summary>)> {
        let mut groups: Vec<(String, Vec<&Summary>)> = Vec::new();
        for summary in &self.summaries {
            let label = self.label(&summary.configuration, is_shown);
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

    /// The median of a group with its range, or the one value of a group with its interval.
    fn cell(&self, group: &[&Summary]) -> String {
        let (mut values, decimals) = (self.values(group), self.decimals);
        values.order_by(f64::total_cmp);
        let Some((low, high)) = values.first().zip(values.last()) else { return "-".into() };
        let median = (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0;
        match (self.interval)(group[0]).filter(|[low, high]| group.len() == 1 && low < high) {
            Some([low, high]) => format!("{median:.decimals$} [{low:.decimals$}, {high:.decimals$}]"),
            None if low == high => format!("{median:.decimals$}"),
            None => format!("{median:.decimals$} ({low:.decimals$} to {high:.decimals$})"),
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
        writeln!(f, "\n{} problems, of which `solved` is a percentage.\n{NOTES}", self.plan.problems.len())?;
        match self.runs.iter().all(|run| run.release == self.runs[0].release) {
            true => Ok(()),
            false => writeln!(f, "These runs come from more than one release, whose rules differ."),
        }
    }
}

const NOTES: &str = "\
`simpler` and `harder` count the answers whose class of function differs from the first row's.
`defective` counts those that divide by zero at a point where the integrand is real and bounded.
Over answers of one class, `size`, `steps`, `work` and `time` are geometric means of ratios to the first row.
Brackets hold a bootstrap interval of 95%. A row of several orders gives the median and the range.";
