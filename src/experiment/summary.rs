//! What the runs of one configuration add up to.

use std::collections::BTreeMap;

use saturint_algebra::{Random, Sorting};
use serde::Serialize;

use super::{FORMAT_VERSION, Run};

const RESAMPLES: usize = 400;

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
    /// How many answers have a [false pole](Run::false_poles), if the runs count them.
    pub defective: Option<usize>,
    /// The ratio of leaf counts.
    pub size: Option<f64>,
    /// The ratio of steps.
    pub steps: Option<f64>,
    /// The ratio of times.
    pub time: Option<f64>,
    /// The ratio of the work that rules spent.
    pub work: Option<f64>,
    /// A bootstrap interval of 95% for `size`, from resampling the problems.
    pub size_interval: Option<[f64; 2]>,
    /// The same for `steps`.
    pub steps_interval: Option<[f64; 2]>,
    /// The same for `time`.
    pub time_interval: Option<[f64; 2]>,
    /// The time of all runs, solved or not.
    pub seconds: f64,
}

/// The logarithms of the ratios of some measure, one for each problem.
struct Ratios(Vec<f64>);

impl Ratios {
    fn mean(&self) -> Option<f64> {
        Some((self.0.iter().sum::<f64>() / self.0.len() as f64).exp()).filter(|mean| mean.is_finite())
    }

    fn interval(&self) -> Option<[f64; 2]> {
        let (mut random, count) = (Random::new(0), self.0.len());
        let resample = |_| Ratios((0..count).map(|_| self.0[random.below(count)]).collect()).mean();
        let mut means = (0..RESAMPLES).map(resample).collect::<Option<Vec<f64>>>()?;
        means.order_by(f64::total_cmp);
        Some([means[RESAMPLES / 40], means[RESAMPLES - 1 - RESAMPLES / 40]])
    }
}

pub(super) fn summarise(runs: &[Run], configurations: usize, index: usize) -> Summary {
    let pairs = || runs.chunks(configurations).map(|runs| (&runs[index], &runs[0]));
    let both = || pairs().filter(|(own, first)| own.solved && first.solved);
    let alike = || both().filter(|(own, first)| own.class == first.class);
    let ratios = |measure: fn(&Run) -> f64| {
        Ratios(alike().map(|(own, first)| (measure(own) / measure(first)).ln()).collect())
    };
    let (size, steps) = (ratios(|run| run.size.unwrap_or(1) as f64), ratios(|run| run.steps.max(1) as f64));
    let time = ratios(|run| run.seconds);
    Summary {
        version: FORMAT_VERSION,
        configuration: runs[index].configuration.clone(),
        problems: pairs().count(),
        solved: pairs().filter(|(own, _)| own.solved).count(),
        simpler: both().filter(|(own, first)| own.class < first.class).count(),
        harder: both().filter(|(own, first)| own.class > first.class).count(),
        smaller: alike().filter(|(own, first)| own.size < first.size).count(),
        larger: alike().filter(|(own, first)| own.size > first.size).count(),
        defective: pairs()
            .filter(|(own, _)| own.solved)
            .map(|(own, _)| own.false_poles.map(|poles| usize::from(poles > 0)))
            .sum(),
        size: size.mean(),
        steps: steps.mean(),
        time: time.mean(),
        work: ratios(|run| run.work.max(1) as f64).mean(),
        size_interval: size.interval(),
        steps_interval: steps.interval(),
        time_interval: time.interval(),
        seconds: pairs().map(|(own, _)| own.seconds).sum(),
    }
}
