//! `saturint batch`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Instant;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use saturint::Integrator;
use serde_json::Value;

use crate::Fault;
use crate::options::Options;
use crate::report::Report;

#[derive(Args)]
pub struct Arguments {
    /// JSON Lines, each with `integrand` and optionally `id` and `var`
    file: PathBuf,
    #[command(flatten)]
    options: Options,
}

/// Writes rows in input order, each as soon as all before it are done.
#[derive(Default)]
struct Output {
    next: usize,
    waiting: BTreeMap<usize, String>,
    fault: Option<Fault>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Fault> {
    let integrator = arguments.options.integrator()?;
    let unreadable =
        |error: io::Error| Fault::Input(format!("cannot read {}: {error}", arguments.file.display()));
    let file = File::open(&arguments.file).map_err(unreadable)?;
    let style =
        ProgressStyle::with_template("{wide_bar} {percent}% {eta} left").expect("the template is valid");
    let progress = ProgressBar::new(file.metadata().map_or(0, |metadata| metadata.len())).with_style(style);
    let lines = Mutex::new(BufReader::new(file).split(b'\n').enumerate());
    let output = Mutex::new(Output::default());
    integrator.broadcast(|| {
        while let Some((index, line)) = lines.lock().ok().and_then(|mut lines| lines.next()) {
            let row = line.map(|line| (line.len(), row(&integrator, &arguments.options, &line, index + 1)));
            let Ok(mut output) = output.lock() else { break };
            let written = row.map_err(unreadable).and_then(|(length, row)| {
                progress.inc(length as u64 + 1);
                Ok(progress.suspend(|| output.write(index, row))?)
            });
            output.fault = output.fault.take().or(written.err());
            if output.fault.is_some() {
                break;
            }
        }
    });
    progress.finish_and_clear();
    output.into_inner().ok().and_then(|output| output.fault).map_or(Ok(ExitCode::SUCCESS), Err)
}

impl Output {
    fn write(&mut self, index: usize, row: String) -> io::Result<()> {
        self.waiting.insert(index, row);
        while let Some(row) = self.waiting.remove(&self.next) {
            io::stdout().write_all(row.as_bytes())?;
            self.next += 1;
        }
        Ok(())
    }
}

/// The output for a line of input. A row without an `id` is named by its line number.
fn row(integrator: &Integrator, options: &Options, line: &[u8], number: usize) -> String {
    if line.trim_ascii().is_empty() {
        return String::new();
    }
    let started = Instant::now();
    let fields: Result<Value, _> = serde_json::from_slice(line);
    let error = |message: &str| Report::error(format!("line {number}: {message}"), started);
    let mut report = match fields.as_ref().map(|fields| (&fields["integrand"], &fields["var"])) {
        Ok((Value::String(integrand), var @ (Value::String(_) | Value::Null))) => {
            let result = options.read(integrand, var.as_str()).and_then(|problem| integrator.solve(&problem));
            Report::new(result, options.to, started)
        }
        Ok((Value::String(_), _)) => error("`var` must be a string"),
        Ok(_) => error("expected an object with a string `integrand`"),
        Err(fault) => error(&format!("not JSON: {fault}")),
    };
    report.id = Some(fields.ok().and_then(|fields| fields.get("id").cloned()).unwrap_or(number.into()));
    report.to_line()
}
