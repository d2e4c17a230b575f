//! The `saturint` command.

mod batch;
mod integrate;
mod options;
mod report;
mod rules;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::Parser;

// Exact algebra makes many small, short-lived allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A symbolic integrator built on equality saturation.
///
/// The exit code is 0 for success, 1 for an unsolved integral or a failed check, and 2 for bad input.
#[derive(Parser)]
#[command(name = "saturint", version)]
enum Command {
    /// Integrate one expression
    Integrate(integrate::Arguments),
    /// Integrate a file of problems, and write one JSON line for each
    Batch(batch::Arguments),
    /// List or check the rules
    #[command(subcommand)]
    Rules(rules::Command),
}

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{0}")]
    Input(String),
    #[error(transparent)]
    Refused(#[from] saturint::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Integrate(arguments) => integrate::run(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Rules(command) => rules::run(&command),
    };
    result.unwrap_or_else(|fault| match fault {
        Fault::Output(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        fault => {
            eprintln!("error: {fault}");
            BAD_INPUT.into()
        }
    })
}
