//! `saturint rules`.

use std::io::{Write, stdout};
use std::process::ExitCode;

use clap::Subcommand;
use saturint::Rules;

use crate::Fault;

#[derive(Subcommand)]
pub enum Command {
    /// List the rules in their default order
    List {
        /// Write each rule with its formulas, as a JSON line
        #[arg(long)]
        json: bool,
    },
    /// Differentiate every rule at its examples and at random values
    Check,
}

pub fn run(command: &Command) -> Result<ExitCode, Fault> {
    let (rules, mut out) = (Rules::builtin(), stdout().lock());
    match command {
        Command::List { json } => {
            for rule in rules.iter() {
                let line = if *json {
                    serde_json::to_string(&rule).map_err(std::io::Error::from)?
                } else {
                    rule.name().into()
                };
                writeln!(out, "{line}")?;
            }
            Ok(ExitCode::SUCCESS)
        }
        Command::Check => {
            let faults: Vec<_> = rules.iter().filter_map(|rule| rule.check().err()).collect();
            faults.iter().try_for_each(|fault| writeln!(out, "{fault}"))?;
            writeln!(out, "{} rules checked, {} failed", rules.iter().count(), faults.len())?;
            Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
        }
    }
}
