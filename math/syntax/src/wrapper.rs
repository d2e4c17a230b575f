//! Finds the notation around a problem: an integral sign, a call, words or a differential.

use saturint_algebra::Expr;

use crate::differential::{self, Named};
use crate::error::{DEFINITE, ParseError, fail};
use crate::names::means_integral;
use crate::scan::{Kind, Token};
use crate::words::as_variable;

/// Notation around the whole integrand.
pub(crate) struct Wrapper {
    pub var: Option<Named>,
}

/// Marks differentials. `Int[…]` and `Integral(…)` count as wrappers only in a problem.
pub(crate) fn find(
    tokens: &mut Vec<Token>,
    given: Option<&Expr>,
    is_problem: bool,
) -> Result<Option<Wrapper>, ParseError> {
    read_words_as_sign(tokens);
    let has_d = tokens.iter().any(|token| matches!(&token.kind, Kind::Word(word) if word.contains('d')));
    if has_d {
        differential::refuse_derivative(tokens)?;
    }
    let (mut outermost, mut has_sign) = (None, false);
    for index in (0..tokens.len()).rev() {
        if matches!(tokens[index].kind, Kind::Integral(_)) {
            if matches!(tokens[index + 1].kind, Kind::Operator(b'_' | b'^')) {
                return fail(&tokens[index + 1].span, DEFINITE);
            }
            (outermost, has_sign) = (differential::mark_after_sign(tokens, index)?, true);
            tokens[index].kind = Kind::Integral(outermost.as_ref().map(|(var, _)| var.clone()));
        }
    }
    let is_wrapper = |word: &str| match is_problem {
        true => means_integral(word),
        false => word == "int" || word.eq_ignore_ascii_case("integrate"),
    };
    let wrapper = match &tokens[0].kind {
        Kind::Integral(_) => Some(Wrapper { var: outermost }),
        Kind::Word(word) if is_wrapper(word) => call_wrapper(tokens)?,
        _ if has_sign || !has_d => None,
        _ => differential::mark_without_sign(tokens, given)?.map(|var| Wrapper { var: Some(var) }),
    };
    tokens.dedup_by(|a, b| a.kind == Kind::Differential && b.kind == Kind::Differential);
    Ok(wrapper)
}

/// `int x dx` and `integral of x`. Brackets with a comma, as in `int(x, x)`, make a call.
fn read_words_as_sign(tokens: &mut Vec<Token>) {
    if !matches!(&tokens[0].kind, Kind::Word(word) if means_integral(word)) {
        return;
    }
    let mut depth = 0;
    let is_call = tokens[1..]
        .iter()
        .take_while(|token| {
            depth += i32::from(matches!(token.kind, Kind::Open(_)));
            depth -= i32::from(matches!(token.kind, Kind::Close(_)));
            depth > 0
        })
        .any(|token| token.kind == Kind::Operator(b','));
    if is_call || !(tokens[1].kind.starts_operand() || matches!(tokens[1].kind, Kind::Operator(b'-' | b'_')))
    {
        return;
    }
    tokens[0].kind = Kind::Integral(None);
    if matches!(&tokens[1].kind, Kind::Word(word) if word.eq_ignore_ascii_case("of")) {
        tokens.remove(1);
    }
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
