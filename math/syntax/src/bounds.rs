//! The bounds of a definite integral: `∫_0^1`, `∫₀¹`, `{x, 0, 1}`, `(x, 0, 1)` and `x, 0, 1`.
//!
//! They are found in the text and blanked out, so that the rest reads as an indefinite integral and
//! keeps its positions.

use std::ops::Range;

use saturint_algebra::Expr;

use crate::names::means_integral;
use crate::{ParseError, fail, parse};

const INFINITY: [&str; 6] = ["oo", "inf", "infinity", "infty", "∞", "\\infty"];
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐ";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇ";
const PLAIN: &str = "0123456789+-ab";
const BOTH: &str = "give both bounds, as in ∫_0^1 x dx or integrate(x, (x, 0, 1))";

/// Reads a bound. An infinite one is the symbol `Infinity` or its negative.
pub fn parse_bound(text: &str, var: &str) -> Result<Expr, ParseError> {
    let trimmed = text.trim();
    let unsigned = trimmed.trim_start_matches(['+', '-', '−']).trim_start();
    if trimmed.len() - unsigned.len() <= '−'.len_utf8() + 1
        && INFINITY.iter().any(|name| unsigned.eq_ignore_ascii_case(name))
    {
        let minuses = text.chars().filter(|sign| matches!(sign, '-' | '−')).count();
        return Ok(Expr::int(-1).powi(minuses as i64) * Expr::symbol("Infinity"));
    }
    parse(text, var)
}

/// A text without its bounds, and the text and the place of each bound.
pub(crate) struct Separated {
    pub rest: String,
    pub bounds: [(String, Range<usize>); 2],
}

pub(crate) fn separate(text: &str) -> Result<Option<Separated>, ParseError> {
    let start = text.len() - text.trim_start_matches([' ', '$']).len();
    let name = text[start..].strip_prefix('\\').unwrap_or(&text[start..]);
    let letters = name.len() - name.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    let after = match name.strip_prefix('∫') {
        Some(rest) => rest,
        None if means_integral(&name[..letters]) => &name[letters..],
        None => return Ok(None),
    };
    let after = text.len() - after.len();
    Ok(scripts(text, after)?.or_else(|| arguments(text, after)))
}

fn blanked(text: &str, ranges: &[Range<usize>]) -> String {
    let mut rest = text.to_owned();
    ranges.iter().for_each(|range| rest.replace_range(range.clone(), &" ".repeat(range.len())));
    rest
}

/// The end of the bracket that opens at `start`, and the places of the commas directly inside it.
fn bracket(text: &str, start: usize) -> Option<(usize, Vec<usize>)> {
    let (mut depth, mut commas) = (0, Vec::new());
    for (at, character) in text[start..].char_indices().map(|(at, character)| (start + at, character)) {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        match (depth, character) {
            (..=0, _) => return (at > start).then_some((at, commas)),
            (1, ',') => commas.push(at),
            _ => {}
        }
    }
    None
}

fn skip_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

/// The subscript and the superscript of an integral sign, in either order.
fn scripts(text: &str, after: usize) -> Result<Option<Separated>, ParseError> {
    let mut at = after
        + ["\\limits", "\\nolimits"]
            .iter()
            .find(|name| text[after..].starts_with(**name))
            .map_or(0, |name| name.len());
    let mut bounds = [None, None];
    while let Some(first) = text[skip_spaces(text, at)..].chars().next() {
        let start = skip_spaces(text, at);
        let (side, bound, end) = match [SUBSCRIPTS, SUPERSCRIPTS]
            .iter()
            .position(|small| small.contains(first))
        {
            Some(side) => {
                let small = [SUBSCRIPTS, SUPERSCRIPTS][side];
                let plain = |character| PLAIN.chars().nth(small.chars().position(|own| own == character)?);
                let end = text.len()
                    - text[start..].trim_start_matches(|character| small.contains(character)).len();
                (side, text[start..end].chars().filter_map(plain).collect(), end)
            }
            None if first == '_' || first == '^' => {
                let (inner, end) = script(text, skip_spaces(text, start + 1), text[..after].contains('\\'))?;
                (usize::from(first == '^'), text[inner].to_owned(), end)
            }
            None => break,
        };
        if bounds[side].replace((bound, start..end)).is_some() {
            return fail(&(start..end), BOTH);
        }
        at = end;
    }
    match bounds {
        [Some(lower), Some(upper)] => Ok(Some(Separated {
            rest: blanked(text, std::slice::from_ref(&(after..at))),
            bounds: [lower, upper],
        })),
        [None, None] => Ok(None),
        _ => fail(&(after..at), BOTH),
    }
}

/// The place of the script that begins at `start`, and its end. LaTeX takes one character or command.
fn script(text: &str, start: usize, is_latex: bool) -> Result<(Range<usize>, usize), ParseError> {
    if let Some((end, _)) = bracket(text, start) {
        return Ok((start + 1..end, end + 1));
    }
    let rest = &text[start..];
    let length = match rest.strip_prefix('\\') {
        Some(name) => rest.len() - name.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len(),
        None => rest
            .find(|c: char| c.is_whitespace() || "^_\\(".contains(c) || SUPERSCRIPTS.contains(c))
            .unwrap_or(rest.len()),
    };
    let word = &rest[..length];
    let is_plain = |word: &str| {
        let word = word.strip_prefix(['-', '−']).unwrap_or(word);
        word.chars().count() == 1
            || word.parse::<f64>().is_ok()
            || word == "pi"
            || INFINITY.iter().any(|name| word.eq_ignore_ascii_case(name))
    };
    match word.chars().next() {
        Some(first) if first == '\\' || is_plain(word) => Ok((start..start + length, start + length)),
        Some(first) if is_latex && first.is_alphanumeric() => {
            Ok((start..start + first.len_utf8(), start + first.len_utf8()))
        }
        _ => fail(
            &(start..start + length),
            "it is unclear where this bound ends: put it in braces, as in ∫_0^{pi/2}",
        ),
    }
}

/// The bounds in a call: `f, x, a, b`, `f, (x, a, b)` or `f, x = a..b`.
fn arguments(text: &str, after: usize) -> Option<Separated> {
    let (end, commas) = bracket(text, skip_spaces(text, after))?;
    let separated = |blanks: &[Range<usize>], lower: Range<usize>, upper: Range<usize>| {
        Some(Separated {
            rest: blanked(text, blanks),
            bounds: [lower, upper].map(|range| (text[range.clone()].to_owned(), range)),
        })
    };
    match commas[..] {
        [_, first, second] => {
            separated(std::slice::from_ref(&(first..end)), first + 1..second, second + 1..end)
        }
        [comma] => {
            let open = skip_spaces(text, comma + 1);
            if let Some((close, inner)) = bracket(text, open) {
                let [first, second] = inner[..] else { return None };
                return separated(&[open..open + 1, first..close + 1], first + 1..second, second + 1..close);
            }
            let (equals, dots) = (open + text[open..end].find('=')?, open + text[open..end].find("..")?);
            (equals < dots)
                .then(|| separated(std::slice::from_ref(&(equals..end)), equals + 1..dots, dots + 2..end))?
        }
        _ => None,
    }
}
