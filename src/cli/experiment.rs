//! `saturint experiment`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use clap::Args;
use saturint::experiment::Experiment;
use saturint::{Builder, Integrator};

use crate::output::{note, progress_bar};
use crate::{ExitCode, Fault, SUCCESS};

#[derive(Args)]
pub struct ExperimentArguments {
    /// The problems, strategies, orders and budgets
    #[arg(value_name = "SPEC.toml")]
    spec: PathBuf,
    /// Where the runs, the summary and the charts go. An unfinished experiment there is resumed
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Also write each e-graph to DIR/graphs, as a data set for extraction-gym
    #[arg(long)]
    graphs: bool,
    /// Also try this many moves towards the best sequential order, and write it to DIR/best-order.txt
    #[arg(long, value_name = "MOVES")]
    search_order: Option<usize>,
}

pub fn run(
    ExperimentArguments { spec, out, threads, graphs, search_order }: &ExperimentArguments,
) -> Result<ExitCode, Fault> {
    let host = threads.iter().copied().fold(Integrator::builder(), Builder::threads).build()?;
    let experiment = Experiment::open(spec)?;
    let (bar, mut is_first) = (progress_bar(Some(experiment.runs())), true);
    let results = experiment.run_into(out, &host, |done| {
        bar.set_position(done as u64);
        if std::mem::take(&mut is_first) && done > 0 {
            bar.suspend(|| note(format_args!("resuming after {done} of {} runs", experiment.runs())));
            bar.reset_eta();
        }
    });
    bar.finish_and_clear();
    write!(stdout(), "{}", results?)?;
    if *graphs {
        let count = experiment.write_graphs(out.join("graphs"), &host)?;
        note(format_args!("wrote {count} graphs"));
    }
    if let Some(moves) = search_order {
        std::fs::write(out.join("best-order.txt"), experiment.best_order(*moves, &host)?.join("\n") + "\n")?;
    }
    Ok(SUCCESS)
}
