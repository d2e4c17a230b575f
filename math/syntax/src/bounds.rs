//! The bounds of a definite integral: `∫_0^1`, `∫₀¹`, `{x, 0, 1}`, `(x, 0, 1)` and `x, 0, 1`.
//!
//! They are found in the text and blanked out, so that the rest reads as an indefinite integral and
//! keeps its positions.

use std::ops::Range;

use saturint_algebra::Expr;

use crate::doubts::Detail;
use crate::error::{ParseError, fail};
use crate::names::means_integral;
use crate::reading::{Role, read_typed};
use crate::warnings::{Doubts, quoted};

const INFINITY: [&str; 6] = ["oo", "inf", "infinity", "infty", "∞", "\\infty"];
/// Maxima's name.
const MINUS_INFINITY: &str = "minf";
const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '—'];
/// What LaTeX may have before an integral sign.
const OPENINGS: [&str; 5] = ["$", "\\[", "\\(", "\\displaystyle", "\\textstyle"];
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₑₐ";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵉᵃᵇ";
const PLAIN: &str = "0123456789+-eab";
const BOTH: &str = "give both bounds, as in ∫_0^1 x dx or integrate(x, (x, 0, 1))";

/// Reads a bound of this integrand, and gives its warnings too. An infinite one is the symbol `Infinity`
/// or its negative.
pub fn read_bound(text: &str, integrand: &Expr, var: &Expr) -> Result<(Expr, Vec<String>), ParseError> {
    let mut doubts = Doubts::default();
    let bound = read(text, var, Detail { names: &integrand.symbols(), has_euler: false }, &mut doubts)?;
    Ok((bound, doubts.0))
}

fn read(text: &str, var: &Expr, detail: Detail, doubts: &mut Doubts) -> Result<Expr, ParseError> {
    if let Some(sign) = sign_of_infinity(text) {
        if text.contains(MINUS_INFINITY) && detail.names.contains(&Expr::symbol(MINUS_INFINITY)) {
            doubts.note(|| "the bound `minf` is read as -oo; for the parameter, write Symbol('minf')".into());
        }
        return Ok(Expr::int(sign) * Expr::symbol("Infinity"));
    }
    let reading = read_typed(text, var.as_symbol(), Role::Detail(detail))?;
    for warning in spreadsheet_doubt(text.trim()).into_iter().chain(reading.warnings) {
        doubts.note(|| format!("in the bound `{}`: {warning}", quoted(text.trim())));
    }
    Ok(reading.expr)
}

fn sign_of_infinity(text: &str) -> Option<i64> {
    let text = text.trim();
    let (sign, unsigned) = match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    let is = |name: &&str| unsigned.trim_start().eq_ignore_ascii_case(name);
    if is(&MINUS_INFINITY) { Some(-sign) } else { INFINITY.iter().any(is).then_some(sign) }
}

/// What a spreadsheet puts into a cell, and arithmetic would read otherwise.
fn spreadsheet_doubt(text: &str) -> Option<String> {
    let is_number =
        |part: &str| part.starts_with(|c: char| c.is_ascii_digit()) && part.parse::<f64>().is_ok();
    let is_date =
        |separator: char| text.split(separator).count() == 3 && text.split(separator).all(is_number);
    if text.eq_ignore_ascii_case("n/a") {
        return Some("n/a is read as a quotient; for no bounds, leave both empty".into());
    }
    if is_date('/') || is_date('-') {
        return Some("this is read as arithmetic, but looks like a date; write the number itself".into());
    }
    let number = text.strip_prefix('(')?.strip_suffix(')')?;
    is_number(number).then(|| format!("this is read as {number}; for a negative number, write -{number}"))
}

/// A text without its bounds, and the text and the place of each bound.
pub(crate) struct Separated {
    pub rest: String,
    bounds: [(String, Range<usize>); 2],
    /// Whether the bounds stand at an integral sign, as in a book, and not in a call.
    are_scripts: bool,
}

impl Separated {
    pub fn read(&self, integrand: &Expr, var: &Expr, doubts: &mut Doubts) -> Result<[Expr; 2], ParseError> {
        let e = Expr::symbol("e");
        let has_euler = self.are_scripts && *var != e && integrand.is_free_of(&e);
        let detail = Detail { names: &integrand.symbols(), has_euler };
        let [lower, upper] = self.bounds.each_ref().map(|(text, span)| {
            read(text, var, detail, doubts).map_err(|error| ParseError { span: span.clone(), ..error })
        });
        Ok([lower?, upper?])
    }
}

pub(crate) fn separate(text: &str, doubts: &mut Doubts) -> Result<Option<Separated>, ParseError> {
    let mut formula = text.trim_start();
    while let Some(rest) = OPENINGS.iter().find_map(|opening| formula.strip_prefix(opening)) {
        formula = rest.trim_start();
    }
    let name = formula.strip_prefix('\\').unwrap_or(formula);
    let letters = name.len() - name.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    let after = match name.strip_prefix('∫') {
        Some(rest) => rest,
        None if means_integral(&name[..letters]) => &name[letters..],
        None => return Ok(None),
    };
    let after = text.len() - after.len();
    Ok(scripts(text, after, doubts)?.or_else(|| arguments(text, after)))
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
fn scripts(text: &str, after: usize, doubts: &mut Doubts) -> Result<Option<Separated>, ParseError> {
    let mut at = after
        + ["\\limits", "\\nolimits"]
            .iter()
            .find(|name| text[after..].starts_with(**name))
            .map_or(0, |name| name.len());
    let mut bounds = [None, None];
    while let Some(first) = text[skip_spaces(text, at)..].chars().next() {
        let start = skip_spaces(text, at);
        let (side, bound, end) =
            match [SUBSCRIPTS, SUPERSCRIPTS].iter().position(|small| small.contains(first)) {
                Some(side) => {
                    let small = [SUBSCRIPTS, SUPERSCRIPTS][side];
                    let plain =
                        |character| PLAIN.chars().nth(small.chars().position(|own| own == character)?);
                    let end = text.len()
                        - text[start..].trim_start_matches(|character| small.contains(character)).len();
                    (side, text[start..end].chars().filter_map(plain).collect(), end)
                }
                None if first == '_' || first == '^' => {
                    let (inner, end) =
                        script(text, skip_spaces(text, start + 1), text[..after].contains('\\'), doubts)?;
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
            are_scripts: true,
        })),
        [None, None] => Ok(None),
        _ => fail(&(after..at), BOTH),
    }
}

/// The place of the script that begins at `start`, and its end. LaTeX takes one character or command.
fn script(
    text: &str,
    start: usize,
    is_latex: bool,
    doubts: &mut Doubts,
) -> Result<(Range<usize>, usize), ParseError> {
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
            || sign_of_infinity(word).is_some()
    };
    match word.chars().next() {
        Some(first) if first == '\\' || is_plain(word) => Ok((start..start + length, start + length)),
        Some(first) if is_latex && first.is_alphanumeric() => {
            let rest = &word[first.len_utf8()..];
            let splits_number =
                first.is_ascii_digit() && rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            if splits_number || ["pi", "inf", "deg", "NA"].iter().any(|name| word.contains(name)) {
                doubts.note(|| {
                    format!(
                        "of `{}`, only {first} is read as the bound; put a longer one in braces",
                        quoted(word)
                    )
                });
            }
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
            are_scripts: false,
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
