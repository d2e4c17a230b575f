//! `saturint rules`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use saturint::Rules;

use crate::{ExitCode, FAILURE, Fault, SUCCESS};

#[derive(Args)]
pub struct RulesArguments {
    #[command(subcommand)]
    command: RulesCommand,
    /// Add the rules of a file, or of every .toml file in a directory
    #[arg(long, value_name = "PATH", global = true)]
    rules: Vec<PathBuf>,
}

#[derive(Subcommand)]
enum RulesCommand {
    /// List the rules in their default order
    List {
        /// Write each rule with its formulas, as a JSON line
        #[arg(long)]
        json: bool,
    },
    /// Differentiate every rule at its examples and at random values
    Check,
}

pub fn run(RulesArguments { command, rules }: &RulesArguments) -> Result<ExitCode, Fault> {
    let rules = rules.iter().try_fold(Rules::builtin(), |rules, path| rules.with_path(path))?;
    let mut out = stdout().lock();
    match command {
        RulesCommand::List { json } => {
            for rule in rules.iter() {
                let line = if *json {
                    serde_json::to_string(&rule).map_err(std::io::Error::from)?
                } else {
                    rule.name().into()
                };
                writeln!(out, "{line}")?;
            }
            Ok(SUCCESS)
        }
        RulesCommand::Check => {
            let faults: Vec<_> = rules.iter().filter_map(|rule| rule.check().err()).collect();
            faults.iter().try_for_each(|fault| writeln!(out, "{fault}"))?;
            writeln!(out, "{} rules checked, {} failed", rules.iter().count(), faults.len())?;
            Ok(if faults.is_empty() { SUCCESS } else { FAILURE })
        }
    }
}
