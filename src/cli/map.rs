//! `saturint map`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use clap::Args;

use crate::options::RuleOptions;
use crate::output::{save, svg_file};
use crate::{ExitCode, Fault, SUCCESS};

#[derive(Args)]
pub struct MapArguments {
    /// The family of rules
    #[arg(default_value = "sine-linear")]
    family: String,
    /// An integrand in x with the exponents m and n [default: that of the family's rules]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    integrand: Option<String>,
    /// Where the picture goes [default: standard output]
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    out: Option<PathBuf>,
    #[command(flatten)]
    rules: RuleOptions,
}

pub fn run(MapArguments { family, integrand, out, rules }: &MapArguments) -> Result<ExitCode, Fault> {
    let picture = rules.builder()?.build()?.map_svg(family, integrand.as_deref())?;
    match out {
        Some(path) => save(path, &picture)?,
        None => stdout().write_all(picture.as_bytes())?,
    }
    Ok(SUCCESS)
}
