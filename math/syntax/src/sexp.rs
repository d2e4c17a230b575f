//! S-expressions, such as `(* 1/2 (^ (sin x) 2))`.

use std::ops::Range;

use num_bigint::BigInt;
use saturint_algebra::{Expr, Rational};
use symbolic_expressions::Sexp;

use crate::error::{ParseError, fail};
use crate::names::{self, Head};
use crate::shorthands::Shorthand;
use crate::{build, limits, scan};

/// Reads an S-expression. The operators are `+ - * / ^`, and functions have their usual names.
pub fn parse_sexp(text: &str) -> Result<Expr, ParseError> {
    let spans = outline(text)?;
    let spaced = text.replace(|c: char| c.is_ascii_whitespace(), " ");
    let tree = symbolic_expressions::parser::parse_str(&spaced)
        .or_else(|error| fail(&(0..text.len()), error.to_string()))?;
    limits::guarded(|focus| convert(&tree, &mut spans.into_iter(), focus))
}

/// The span of every list and atom, parents first. The library's reader recurses without a limit
/// and ignores trailing text, so this checks depth and balance before it runs.
fn outline(text: &str) -> Result<Vec<Range<usize>>, ParseError> {
    limits::check_length(text)?;
    let (mut spans, mut open): (Vec<Range<usize>>, Vec<usize>) = Default::default();
    let mut in_atom = false;
    for (at, sign) in text.char_indices() {
        let here = at..at + sign.len_utf8();
        let was_in_atom =
            std::mem::replace(&mut in_atom, !sign.is_ascii_whitespace() && !"()".contains(sign));
        match (sign, spans.last_mut()) {
            _ if sign.is_ascii_whitespace() => {}
            ('"', _) => return fail(&here, "unexpected `\"`"),
            (')', _) => match open.pop() {
                Some(index) => spans[index].end = here.end,
                None => return fail(&here, "unexpected `)`"),
            },
            (_, Some(atom)) if in_atom && was_in_atom => atom.end = here.end,
            (_, Some(_)) if open.is_empty() => return fail(&here, "unexpected text after the expression"),
            _ => {
                open.extend((sign == '(').then_some(spans.len()));
                // One level of infix text is up to four lists: a sum, a product, a power and a call.
                limits::check_nesting(open.len().div_ceil(4), &here).or_else(|_| {
                    fail(&here, format!("lists are nested more than {} deep", 4 * limits::MAX_NESTING))
                })?;
                spans.push(here);
            }
        }
    }
    match open.pop() {
        Some(index) => fail(&spans[index], "this `(` is never closed"),
        None if spans.is_empty() => fail(&(0..text.len()), "the expression is empty"),
        None => Ok(spans),
    }
}

fn convert(
    tree: &Sexp,
    spans: &mut impl Iterator<Item = Range<usize>>,
    focus: &mut Range<usize>,
) -> Result<Expr, ParseError> {
    let span = spans.next().unwrap_or_default();
    let value = match tree {
        Sexp::String(word) => {
            *focus = span.clone();
            atom(word)
        }
        Sexp::List(items) if matches!(items.first(), Some(Sexp::String(_))) => {
            spans.next();
            let mut arguments = Vec::with_capacity(items.len());
            for item in &items[1..] {
                arguments.push(convert(item, spans, focus)?);
            }
            *focus = span.clone();
            operation(items[0].string().map_or("", String::as_str), arguments)
        }
        _ => Err("a list starts with an operator or a function".into()),
    };
    limits::check_size(value.or_else(|message| fail(&span, message))?, &span)
}

fn atom(word: &str) -> Result<Expr, String> {
    if scan::is_name(word) {
        return Ok(names::constant(word).map_or_else(|| Expr::symbol(word), Expr::from));
    }
    let (numerator, denominator) = word.split_once('/').unwrap_or((word, "1"));
    let (whole, decimals) = numerator.split_once('.').unwrap_or((numerator, ""));
    if whole.trim_start_matches('-').len() + decimals.len() > limits::MAX_DIGITS
        || denominator.len() > limits::MAX_DIGITS
    {
        return Err(limits::long_number());
    }
    let integer = |digits: &str| match digits.parse::<BigInt>() {
        Ok(value) if !digits.contains('_') && decimals.bytes().all(|b| b.is_ascii_digit()) => {
            Ok(Rational::from(value))
        }
        _ => Err(format!("`{word}` is neither a number nor a name")),
    };
    let scale = Rational::from(10).pow(decimals.len() as i64);
    Ok((integer(&[whole, decimals].concat())? / (integer(denominator)? * scale)).into())
}

fn operation(name: &str, mut arguments: Vec<Expr>) -> Result<Expr, String> {
    let head = match name {
        "+" => Head::Plus,
        "*" => Head::Times,
        "/" => Head::Quotient,
        "^" => Head::Power,
        "beta" | "Beta" => Head::Shorthand(Shorthand::Beta),
        "-" if arguments.is_empty() => return Err("`-` needs an argument".into()),
        "-" => {
            let kept = usize::from(arguments.len() > 1);
            arguments[kept..].iter_mut().for_each(|term| *term = -&*term);
            Head::Plus
        }
        _ => Head::from_any(name).ok_or_else(|| format!("unknown function `{name}`"))?,
    };
    build::apply(head, name, arguments)
}
