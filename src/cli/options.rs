//! The options that the commands share. Their values are read by the library, by name.

use clap::Args;
use saturint::{Builder, Error, Format, Integrator};

/// How problems are read and answers are written.
#[derive(Args)]
pub struct Notation {
    /// The variable of integration [default: x]
    #[arg(long)]
    pub var: Option<String>,
    /// The notation of the input: only sexp has to be named
    #[arg(long, default_value = "infix", value_name = "FORMAT")]
    pub from: Format,
    /// The notation of the answer: infix, wolfram, sympy, latex or sexp
    #[arg(long, default_value = "infix", value_name = "FORMAT")]
    pub to: Format,
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct RuleOptions {
    /// Add the rules of a file, or of every .toml file in a directory
    #[arg(long, value_name = "PATH")]
    rules: Vec<String>,
    /// Switch off rules or families, separated by commas
    #[arg(long, value_name = "NAMES")]
    without: Vec<String>,
    /// The order of the rules: default, reverse, shuffle:SEED, within:SEED, across:SEED, or a file of names
    #[arg(long)]
    order: Option<String>,
    /// Apply each formula wherever it is valid
    #[arg(long)]
    ignore_regions: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Answer")]
struct AnswerOptions {
    /// Take all symbols to be real, and give a real and continuous answer
    #[arg(long)]
    real: bool,
    /// Conditions on the symbols, such as 'a > b, b > 0, n integer, t real'
    #[arg(long, value_name = "CONDITIONS", allow_hyphen_values = true)]
    assume: Vec<String>,
    /// Give a case for each special value of the parameters and, with --real, for each sign
    #[arg(long)]
    cases: bool,
    /// Give the smallest answer, even if it has false poles or jumps
    #[arg(long)]
    smallest: bool,
    /// The digits of a definite integral's approximation [default: 15], or of an antiderivative's constants
    #[arg(long, value_name = "N")]
    digits: Option<String>,
    /// Take Cauchy's principal value of a definite integral
    #[arg(long)]
    principal_value: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Options {
    /// saturate; sequential, to take the first rule that applies; or portfolio, the best of several orders [default: saturate]
    #[arg(long, value_name = "NAME")]
    strategy: Option<String>,
    /// all, backoff or best-first [default: all]
    #[arg(long, value_name = "NAME")]
    scheduler: Option<String>,
    /// What the answer has least of: leaves, dag or steps [default: leaves]
    #[arg(long, value_name = "NAME")]
    cost: Option<String>,
    /// Open every stage of rules, and search to a fixed point or the budget
    #[arg(long)]
    exhaustive: bool,
    /// Leave out the final assembly of the answer
    #[arg(long)]
    plain_sum: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<String>,
    /// The time limit for one integral [default: 30]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    timeout: Option<String>,
    /// The number of integrals at which a search stops
    #[arg(long, value_name = "N")]
    max_integrals: Option<String>,
    /// The work at which a search stops, in operations on polynomial terms
    #[arg(long, value_name = "N")]
    max_work: Option<String>,
    /// The work that may go into a better answer once there is one
    #[arg(long, value_name = "N")]
    extra_work: Option<String>,
    /// The number of orders in a portfolio [default: 8]
    #[arg(long, value_name = "K")]
    portfolio: Option<String>,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    rules: RuleOptions,
}

fn set<'a>(
    builder: Builder,
    name: &str,
    values: impl IntoIterator<Item = &'a String>,
) -> Result<Builder, Error> {
    values.into_iter().try_fold(builder, |builder, value| builder.option(name, value))
}

impl RuleOptions {
    pub fn builder(&self) -> Result<Builder, Error> {
        let builder = Integrator::builder().ignore_regions(self.ignore_regions);
        set(set(set(builder, "rules", &self.rules)?, "without", &self.without)?, "order", &self.order)
    }
}

impl Options {
    pub fn integrator(&self) -> Result<Integrator, Error> {
        let builder = self.rules.builder()?.exhaustive(self.exhaustive).plain_sum(self.plain_sum);
        let AnswerOptions { real, assume, cases, smallest, digits, principal_value } = &self.answer;
        let builder = set(builder.principal_value(*principal_value), "digits", digits)?;
        let builder = set(builder.real(*real).cases(*cases).smallest(*smallest), "assume", assume)?;
        let named = [
            ("strategy", &self.strategy),
            ("scheduler", &self.scheduler),
            ("cost", &self.cost),
            ("threads", &self.threads),
            ("timeout", &self.timeout),
            ("max-integrals", &self.max_integrals),
            ("max-work", &self.max_work),
            ("extra-work", &self.extra_work),
            ("portfolio", &self.portfolio),
        ];
        named.into_iter().try_fold(builder, |builder, (name, value)| set(builder, name, value))?.build()
    }
}
