//! Steps as text.

use saturint_algebra::{Expr, Func};

use super::Step;
use crate::{Expression, Format, Outcome, Problem};

pub(super) fn to_text(steps: &[Step], problem: &Problem, outcome: &Outcome, format: Format) -> String {
    let line = |(step, number): (&Step, usize)| {
        let ([left, right], words) =
            (step.equation().map(|side| side.to_text(format)), step.wording.to_text(format));
        match format {
            Format::Latex => format!("& \\text{{{number}. {words}}} \\\\\n& \\quad {left} = {right}"),
            _ => format!("{number}. {words} [{}]\n   {left} = {right}\n", step.rule),
        }
    };
    let mut lines = Vec::from_iter(steps.iter().zip(1..).map(line));
    if format != Format::Latex {
        return lines.concat();
    }
    let result = outcome.antiderivative.iter().chain(&outcome.value).chain(&outcome.partial).next();
    if let Some(result) = result.filter(|&result| steps.last().is_none_or(|last| last.result != *result)) {
        let indefinite = || Expr::call(Func::Int, vec![problem.integrand.clone(), problem.var.clone()]);
        let integral = Expression(problem.definite().map_or_else(indefinite, |integral| integral.to_expr()));
        lines.push(format!("& {} = {}", integral.to_text(format), result.to_text(format)));
    }
    format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}\n", lines.join(" \\\\\n"))
}

/// Words as LaTeX's text mode needs them.
pub(super) fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    text.chars().map(escape).collect()
}
