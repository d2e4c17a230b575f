//! `saturint integrate`.

use std::io::{Write, stdout};
use std::ops::Range;
use std::process::ExitCode;
use std::time::Instant;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clap::Args;
use saturint::{Error, Status};

use crate::options::Options;
use crate::report::Report;
use crate::{BAD_INPUT, Fault};

#[derive(Args)]
pub struct Arguments {
    /// The integrand, such as 'sin(x)^3'
    #[arg(allow_hyphen_values = true, value_name = "EXPR")]
    integrand: String,
    /// The variable of integration [default: x]
    #[arg(long)]
    var: Option<String>,
    /// Write the result, its assumptions and statistics as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: Options,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Fault> {
    let Arguments { integrand, var, json, options } = arguments;
    let integrator = options.integrator()?;
    let started = Instant::now();
    let result = options.read(integrand, var.as_deref()).and_then(|problem| integrator.solve(&problem));
    if *json {
        stdout().write_all(Report::new(result.clone(), options.to, started).to_line().as_bytes())?;
    }
    let outcome = match result {
        Err(Error::Syntax { message, span, .. }) => {
            eprintln!("{}", with_caret(integrand, span, &message));
            return Ok(BAD_INPUT.into());
        }
        result => result?,
    };
    if !json {
        for result in outcome.antiderivative.iter().chain(&outcome.partial) {
            writeln!(stdout(), "{}", result.to_text(options.to))?;
        }
        if !outcome.assumptions.is_empty() {
            let conditions: Vec<String> =
                outcome.assumptions.iter().map(|nonzero| format!("{nonzero} != 0")).collect();
            eprintln!("assuming {}", conditions.join(", "));
        }
        if let Some(reason) = &outcome.reason {
            eprintln!("unsolved: {reason}");
        }
    }
    Ok(if outcome.status == Status::Solved { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn with_caret(text: &str, span: Range<usize>, message: &str) -> String {
    let snippet = Snippet::source(text).fold(true).annotation(AnnotationKind::Primary.span(span));
    Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
}
