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
    if let Some(result) =
        outcome.antiderivative.as_ref().or(outcome.partial.as_ref()).filter(|_| steps.is_empty())
    {
        let integral =
            Expression(Expr::call(Func::Int, vec![problem.integrand.clone(), problem.var.clone()]));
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
