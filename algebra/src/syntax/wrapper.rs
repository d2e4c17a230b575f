//! Finds the differential of each integral sign, and the integral that surrounds a problem.

use std::ops::Range;

use super::names::{self, Head};
use super::scan::{Kind, Token};
use super::{ParseError, fail};
use crate::Expr;

const DEFINITE: &str = "only indefinite integrals are computed: leave out the limits";

/// Notation around the whole integrand.
pub(super) struct Wrapper {
    /// The variable that it names, and where.
    pub var: Option<(Expr, Range<usize>)>,
}

/// Marks differentials. `Int[…]` and `Integral(…)` count as wrappers only in a problem.
pub(super) fn find(
    tokens: &mut Vec<Token>,
    given: Option<&Expr>,
    is_problem: bool,
) -> Result<Option<Wrapper>, ParseError> {
    detach_differential(tokens);
    let mut outermost = None;
    for index in (0..tokens.len()).rev() {
        if matches!(tokens[index].kind, Kind::Integral(_)) {
            outermost = mark_differential(tokens, index)?;
        }
    }
    tokens.dedup_by(|a, b| a.kind == Kind::Differential && b.kind == Kind::Differential);
    let is_wrapper = |word: &str| {
        let names: &[&str] = if is_problem { &["integrate", "int", "integral"] } else { &["integrate"] };
        word == "int" || names.iter().any(|name| name.eq_ignore_ascii_case(word))
    };
    Ok(match &tokens[0].kind {
        Kind::Integral(_) => Some(Wrapper { var: outermost }),
        Kind::Word(word) if is_wrapper(word) => call_wrapper(tokens)?,
        _ => trailing_differential(tokens, given),
    })
}

/// Cuts the last word of `∫ sinxdx` before its differential.
fn detach_differential(tokens: &mut Vec<Token>) {
    let [Token { kind: Kind::Integral(_), .. }, .., Token { kind: Kind::Word(word), span }, _end] =
        &tokens[..]
    else {
        return;
    };
    if !matches!(word.as_bytes(), [_, .., b'd', letter] if letter.is_ascii_alphabetic())
        || word.len() != span.len()
    {
        return;
    }
    let (cut, last) = (word.len() - 2, tokens.len() - 2);
    let pieces = [0..cut, cut..word.len()].map(|part| Token {
        span: span.start + part.start..span.start + part.end,
        kind: Kind::Word(word[part].to_string().into()),
    });
    tokens.splice(last..=last, pieces);
}

pub(super) fn as_variable(token: &Token) -> Option<Expr> {
    match &token.kind {
        Kind::Symbol(name) => Some(Expr::symbol(name)),
        Kind::Word(name) => variable_named(name),
        _ => None,
    }
}

fn variable_named(name: &str) -> Option<Expr> {
    let is_taken = names::constant(name).is_some() || Head::from_any(name).is_some_and(Head::is_elementary);
    (!is_taken).then(|| Expr::symbol(name))
}

/// The variable of a `dx` or `d x` at this index, and the number of its tokens.
fn differential_at(tokens: &[Token], index: usize) -> Option<(Expr, usize)> {
    let Kind::Word(word) = &tokens[index].kind else { return None };
    match word.strip_prefix('d')? {
        "" => Some((as_variable(&tokens[index + 1])?, 2)),
        name => {
            let stem = name.split(|c: char| !c.is_ascii_alphabetic()).next()?;
            (stem.len() == 1 || names::is_greek(stem)).then_some((variable_named(name)?, 1))
        }
    }
}

/// The differential is the last one outside brackets, or else the first inside, as in `\frac{dx}{x}`.
fn mark_differential(tokens: &mut [Token], sign: usize) -> Result<Option<(Expr, Range<usize>)>, ParseError> {
    if matches!(tokens[sign + 1].kind, Kind::Operator(b'_' | b'^')) {
        return fail(&tokens[sign + 1].span, DEFINITE);
    }
    let (mut depth, mut found) = (0, None);
    for index in sign + 1..tokens.len() {
        match tokens[index].kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) | Kind::Integral(_) | Kind::Operator(b',') if depth == 0 => break,
            Kind::Close(_) => depth -= 1,
            _ => {}
        }
        let is_term = matches!(tokens[index - 1].kind, Kind::Operator(b'+' | b'-')) && index > sign + 2;
        let is_argument = depth > 0 && tokens[index - 1].kind == Kind::Open(b'(');
        if !is_term && !is_argument && (depth == 0 || found.is_none()) {
            found =
                differential_at(tokens, index).map(|(var, length)| (index..index + length, var)).or(found);
        }
    }
    let Some((range, var)) = found else { return Ok(None) };
    if matches!(tokens[range.end].kind, Kind::Operator(b'+' | b'-')) {
        return fail(&tokens[range.end].span, "give one integral, with nothing after its differential");
    }
    let span = tokens[range.start].span.start..tokens[range.end - 1].span.end;
    tokens[range].iter_mut().for_each(|token| token.kind = Kind::Differential);
    tokens[sign].kind = Kind::Integral(Some(var.clone()));
    Ok(Some((var, span)))
}

/// `Integrate[f, x]`, if that is the whole text.
fn call_wrapper(tokens: &[Token]) -> Result<Option<Wrapper>, ParseError> {
    let (mut depth, mut var) = (0, None);
    for (index, token) in tokens.iter().enumerate().skip(1) {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Operator(b',') if depth == 1 => {
                let next = &tokens[index + 1];
                if var.is_some() || matches!(next.kind, Kind::Open(_)) {
                    return fail(&next.span, DEFINITE);
                }
                var = as_variable(next).map(|var| (var, next.span.clone()));
            }
            _ => {}
        }
        if depth <= 0 {
            return Ok((index + 2 == tokens.len()).then_some(Wrapper { var }));
        }
    }
    Ok(None)
}

/// `sin(x) dx` without an integral sign. In `c + dx` and `2dx`, d is a parameter.
fn trailing_differential(tokens: &mut [Token], given: Option<&Expr>) -> Option<Wrapper> {
    let [.., before, last, _end] = &*tokens else { return None };
    let (var, 1) = differential_at(tokens, tokens.len() - 2)? else { return None };
    let is_apart = match before.kind {
        Kind::Close(_) => true,
        Kind::Word(_) | Kind::Symbol(_) | Kind::Number(_) => before.span.end < last.span.start,
        _ => false,
    };
    let occurs = || tokens.iter().any(|token| as_variable(token).as_ref() == Some(&var));
    if !is_apart || !(given == Some(&var) || var.as_symbol() == Some("x") || occurs()) {
        return None;
    }
    let span = last.span.clone();
    tokens[tokens.len() - 2].kind = Kind::Differential;
    Some(Wrapper { var: Some((var, span)) })
}
