//! The `saturint` command.

mod batch;
mod experiment;
mod integrate;
mod map;
mod options;
mod output;
mod report;
mod rules;

use std::io::{self, ErrorKind, Write};

use clap::{CommandFactory, Parser};

// Exact algebra makes many small, short-lived allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A symbolic integrator built on equality saturation.
///
/// The exit code is 0 for success, 1 for an unsolved integral or a failed check, 2 for bad input, and 3
/// for an internal error.
#[derive(Parser)]
#[command(name = "saturint", version)]
enum Command {
    /// Integrate one expression
    Integrate(integrate::IntegrateArguments),
    /// Integrate a file of problems, and write one JSON line for each
    Batch(batch::BatchArguments),
    /// Run problems under several strategies, orders and budgets
    Experiment(experiment::ExperimentArguments),
    /// Draw which rule of a family applies where, as SVG
    Map(map::MapArguments),
    /// List or check the rules
    Rules(rules::RulesArguments),
    /// Write the script with which a shell completes this command
    Completions { shell: clap_complete::Shell },
}

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Refused(#[from] saturint::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

type ExitCode = u8;

const SUCCESS: ExitCode = 0;
const FAILURE: ExitCode = 1;
const BAD_INPUT: ExitCode = 2;
const INTERNAL_ERROR: ExitCode = 3;

fn complete(shell: clap_complete::Shell) -> Result<ExitCode, Fault> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "saturint", &mut script);
    io::stdout().write_all(&script)?;
    Ok(SUCCESS)
}

fn main() {
    let result = match Command::parse() {
        Command::Integrate(arguments) => integrate::run(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Experiment(arguments) => experiment::run(&arguments),
        Command::Map(arguments) => map::run(&arguments),
        Command::Rules(arguments) => rules::run(&arguments),
        Command::Completions { shell } => complete(shell),
    };
    let code = result
        .and_then(|code| {
            io::stdout().flush()?;
            Ok(code)
        })
        .unwrap_or_else(|fault| match fault {
            Fault::Output(error) if error.kind() == ErrorKind::BrokenPipe => SUCCESS,
            fault => {
                output::note(format_args!("error: {fault}"));
                if matches!(fault, Fault::Refused(saturint::Error::Internal(_))) {
                    INTERNAL_ERROR
                } else {
                    BAD_INPUT
                }
            }
        });
    // The allocator would give back its pages one by one, which the system does in one go.
    signal_hook::low_level::exit(code.into())
}
