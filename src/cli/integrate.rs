//! `saturint integrate`.

use std::io::{IsTerminal, Write, stderr, stdout};
use std::ops::Range;
use std::path::PathBuf;
use std::time::Instant;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clap::Args;
use saturint::{Error, Explanation, Format, Integrator, Outcome, Problem, Status};

use crate::options::{Notation, Options};
use crate::output::{note, save, svg_file};
use crate::report::Report;
use crate::{BAD_INPUT, ExitCode, FAILURE, Fault, SUCCESS};

#[derive(Args)]
pub struct IntegrateArguments {
    /// The integrand, such as 'sin(x)^3'
    #[arg(allow_hyphen_values = true, value_name = "EXPR")]
    integrand: String,
    /// The lower bound of a definite integral, such as 0, -pi/2, a or -oo
    #[arg(long, value_name = "A", allow_hyphen_values = true, requires = "upper")]
    lower: Option<String>,
    /// The upper bound
    #[arg(long, value_name = "B", allow_hyphen_values = true, requires = "lower")]
    upper: Option<String>,
    #[command(flatten)]
    notation: Notation,
    /// Write the result, its assumptions and statistics as JSON
    #[arg(long)]
    json: bool,
    /// Show the derivation, one rule a step, in the notation of the answer
    #[arg(long)]
    steps: bool,
    /// Draw the search in the plane of the exponents
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    plane: Option<PathBuf>,
    /// Draw the integrand and the antiderivative
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    plot: Option<PathBuf>,
    /// Export the e-graph
    #[arg(long, value_name = "FILE.json|FILE.dot", value_parser = graph_file)]
    egraph: Option<(PathBuf, Exporter)>,
    #[command(flatten)]
    options: Options,
}

type Exporter = fn(&Explanation) -> Result<String, Error>;

fn graph_file(name: &str) -> Result<(PathBuf, Exporter), &'static str> {
    match name.rsplit('.').next().map(str::to_ascii_lowercase).as_deref() {
        Some("json") => Ok((name.into(), Explanation::egraph_json)),
        Some("dot" | "gv") => Ok((name.into(), Explanation::egraph_dot)),
        _ => Err("the name must end in .json or .dot"),
    }
}

pub fn run(arguments: &IntegrateArguments) -> Result<ExitCode, Fault> {
    let IntegrateArguments { integrand, notation, json, steps, plane, plot, egraph, options, .. } = arguments;
    let (integrator, format) = (options.integrator()?, notation.to);
    let started = Instant::now();
    let result = solve(arguments, &integrator);
    if *json {
        let report = Report::new(result.as_ref().map(|(outcome, _)| outcome), format, started);
        let explanation = result.iter().find_map(|(_, explanation)| explanation.as_ref().filter(|_| *steps));
        let report = report.with_steps(explanation.map(Explanation::steps).transpose()?, format);
        stdout().write_all(report.to_line().as_bytes())?;
    }
    let (outcome, explanation) = match result {
        Err(Error::Syntax { message, span, .. }) => {
            note(with_caret(integrand, span, &message));
            return Ok(BAD_INPUT);
        }
        result => result?,
    };
    outcome.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    if !json {
        if let Some(explanation) = explanation.as_ref().filter(|_| *steps) {
            stdout().write_all(explanation.steps_to_text(format)?.as_bytes())?;
        }
        // In LaTeX the steps end with the result.
        let is_shown = *steps && format == Format::Latex;
        for result in
            outcome.antiderivative.iter().chain(&outcome.value).chain(&outcome.partial).filter(|_| !is_shown)
        {
            writeln!(stdout(), "{}", result.to_text(format))?;
        }
        if let Some(digits) = outcome.approximation.as_ref().filter(|digits| outcome.to_string() != **digits)
        {
            note(format_args!("≈ {digits}"));
        }
        note_conditions(&outcome);
    }
    if let Some(((path, export), explanation)) = egraph.as_ref().zip(explanation.as_ref()) {
        save(path, &export(explanation)?)?;
    }
    if let Some((path, explanation)) = plane.as_ref().zip(explanation.as_ref()) {
        save(path, &explanation.plane_svg()?)?;
    }
    if let Some((path, explanation)) = plot.as_ref().zip(explanation.as_ref()) {
        save(path, &explanation.plot_svg()?)?;
    }
    Ok(if outcome.status == Status::Solved { SUCCESS } else { FAILURE })
}

fn solve(
    arguments: &IntegrateArguments,
    integrator: &Integrator,
) -> Result<(Outcome, Option<Explanation>), Error> {
    let IntegrateArguments { integrand, notation, steps, plane, plot, egraph, .. } = arguments;
    let mut problem = Problem::parse_as(notation.from, integrand, notation.var.as_deref())?;
    if let Some((lower, upper)) = arguments.lower.as_ref().zip(arguments.upper.as_ref()) {
        problem = problem.between(lower, upper)?;
    }
    if stderr().is_terminal() {
        let bounds = problem.bounds().map(|(a, b)| format!(" from {a} to {b}")).unwrap_or_default();
        note(format_args!("read as: ∫ {} d{}{bounds}", problem.integrand(), problem.var()));
    }
    if *steps || plane.is_some() || plot.is_some() || egraph.is_some() {
        let explanation = integrator.explain(&problem)?;
        return Ok((explanation.outcome().clone(), Some(explanation)));
    }
    Ok((integrator.solve(&problem)?, None))
}

fn note_conditions(outcome: &Outcome) {
    let nonzero = outcome.assumptions.iter().map(|nonzero| format!("{nonzero} != 0"));
    let conditions: Vec<String> = outcome.conditions.iter().map(ToString::to_string).chain(nonzero).collect();
    if !conditions.is_empty() {
        note(format_args!("assuming {}", conditions.join(", ")));
    }
    if let Some(reason) = &outcome.reason {
        let status = if outcome.status == Status::Diverges { "diverges" } else { "unsolved" };
        note(format_args!("{status}: {reason}"));
    }
}

fn with_caret(text: &str, span: Range<usize>, message: &str) -> String {
    let snippet = Snippet::source(text).fold(true).annotation(AnnotationKind::Primary.span(span));
    Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
}
