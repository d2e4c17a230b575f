//! The options that `integrate` and `batch` share.

use std::time::Duration;

use clap::{Args, ValueEnum};
use saturint::{Format, Integrator, Problem, Strategy};

use crate::Fault;

#[derive(Args)]
pub struct Options {
    /// The notation of the input
    #[arg(long, value_enum, default_value_t)]
    from: Notation,
    /// The notation of the answer: infix, wolfram, sympy, latex or sexp
    #[arg(long, default_value = "infix", value_name = "FORMAT")]
    pub to: Format,
    /// How rules are applied
    #[arg(long, value_enum, default_value_t)]
    strategy: StrategyName,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The time limit for one integral [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Notation {
    /// Infix, Wolfram, SymPy or LaTeX syntax
    #[default]
    #[value(aliases = ["wolfram", "sympy", "latex"])]
    Infix,
    /// S-expressions
    Sexp,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum StrategyName {
    /// Apply every rule in an e-graph, and choose afterwards
    #[default]
    Saturate,
    /// Take the first rule that applies
    Sequential,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

impl Options {
    pub fn integrator(&self) -> Result<Integrator, Fault> {
        let mut builder = Integrator::builder().strategy(match self.strategy {
            StrategyName::Saturate => Strategy::Saturate,
            StrategyName::Sequential => Strategy::Sequential,
        });
        if let Some(threads) = self.threads {
            builder = builder.threads(threads);
        }
        if let Some(timeout) = self.timeout {
            builder = builder.timeout(timeout);
        }
        Ok(builder.build()?)
    }

    pub fn read(&self, text: &str, var: Option<&str>) -> Result<Problem, saturint::Error> {
        match self.from {
            Notation::Infix => Problem::parse(text, var),
            Notation::Sexp => Problem::parse_sexp(text, var.unwrap_or("x")),
        }
    }
}
