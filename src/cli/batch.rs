//! `saturint batch`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use saturint::{Error, Problem, Row, Rows};

use crate::options::{Notation, Options};
use crate::output::{WholeLines, note, progress_bar};
use crate::report::Report;
use crate::{ExitCode, Fault, SUCCESS};

#[derive(Args)]
pub struct BatchArguments {
    /// JSON Lines, CSV or TSV with `integrand`, `id` and `var`; one integrand a line; or a Rubi test file
    /// [default: standard input]
    file: Option<PathBuf>,
    /// Adds `integrand` and `var` to each row, as they were read
    #[arg(long)]
    echo: bool,
    #[command(flatten)]
    notation: Notation,
    #[command(flatten)]
    options: Options,
}

pub fn run(BatchArguments { file, echo, notation, options }: &BatchArguments) -> Result<ExitCode, Fault> {
    let (integrator, var) = (options.integrator()?, notation.var.as_deref());
    // A bad variable is one error, and not one in each row.
    Problem::parse("1", var)?;
    let file = file.as_deref().filter(|file| file.as_os_str() != "-");
    let is_typed = file.is_none() && io::stdin().is_terminal();
    if is_typed {
        note("reading one integrand a line; end with Ctrl-D");
    }
    let rows = match file {
        Some(file) => Rows::open(file, notation.from)?,
        None => Rows::new("standard input", io::stdin(), notation.from)?,
    };
    // Only a regular file can be read twice, to count its rows.
    let progress = (io::stderr().is_terminal() && !is_typed).then(|| {
        let again = file.filter(|file| file.is_file()).and_then(|file| Rows::open(file, notation.from).ok());
        progress_bar(again.map(|rows| rows.map_while(Result::ok).count()))
    });
    let answer = |row: Result<Row, Error>| -> Result<(String, Vec<String>), Error> {
        let (row, started) = (row?, Instant::now());
        let problem = row.problem(var);
        let result = problem.clone().and_then(|problem| integrator.solve(&problem));
        let report = Report::new(result.as_ref(), notation.to, started).with_id(row.id());
        let warnings = result.iter().flat_map(|outcome| &outcome.warnings);
        let warnings = warnings.map(|warning| format!("warning: problem {}: {warning}", row.id())).collect();
        Ok((report.with_problem(problem.ok().filter(|_| *echo), notation.to).to_line(), warnings))
    };
    let (output, shares_terminal) = (WholeLines::new()?, io::stdout().is_terminal());
    let mut is_empty = true;
    let finished = integrator.batch(rows, answer, |line| -> Result<(), Fault> {
        let (line, warnings) = line?;
        for warning in warnings {
            progress.as_ref().map_or_else(|| note(&warning), |progress| progress.suspend(|| note(&warning)));
        }
        is_empty = false;
        progress.iter().for_each(|progress| progress.inc(1));
        match progress.as_ref().filter(|_| shares_terminal) {
            Some(progress) => Ok(progress.suspend(|| output.write(&line))?),
            None => Ok(output.write(&line)?),
        }
    });
    progress.inspect(|progress| progress.finish_and_clear());
    finished?;
    if is_empty {
        note("note: the input holds no problem");
    }
    Ok(SUCCESS)
}
