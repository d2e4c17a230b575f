//! Reads assumptions, such as `a > b, n positive integer`.

use saturint_algebra::{Expr, Func};

use crate::doubts::Detail;
use crate::error::{ParseError, fail};
use crate::reading::{Role, read_typed};
use crate::warnings::{Doubts, quoted};
use crate::{limits, scan};

type Property = fn(&Expr) -> Expr;

/// The words that say something of the names before them.
const PROPERTIES: [(&str, Property); 9] = [
    ("real", |z| z.element_of(Func::Reals)),
    ("integer", |z| z.element_of(Func::Integers)),
    ("even", |z| (z * Expr::ratio(1, 2)).element_of(Func::Integers)),
    ("odd", |z| (z + Expr::one()).distribute(&Expr::ratio(1, 2)).element_of(Func::Integers)),
    ("positive", |z| z.compared(Func::Greater, &Expr::zero())),
    ("negative", |z| z.compared(Func::Less, &Expr::zero())),
    ("nonnegative", |z| z.compared(Func::GreaterEqual, &Expr::zero())),
    ("nonpositive", |z| z.compared(Func::LessEqual, &Expr::zero())),
    ("nonzero", |z| z.compared(Func::Unequal, &Expr::zero())),
];
/// This word restricts nothing, so it gives no condition.
const COMPLEX: &str = "complex";

/// What a text of assumptions says.
#[derive(Debug, Default)]
pub struct Conditions {
    pub conditions: Vec<Expr>,
    /// The names that are said to be complex.
    pub complex: Vec<Expr>,
    /// Where a clause that concerns the problem has another plausible reading.
    pub warnings: Vec<String>,
}

/// Reads conditions that are separated by commas or semicolons. In `a, b > 0` both are positive.
pub fn parse_conditions(text: &str, var: &str) -> Result<Vec<Expr>, ParseError> {
    read_conditions(text, var, &[]).map(|read| read.conditions)
}

/// The same, for a problem that has these names.
pub fn read_conditions(text: &str, var: &str, known: &[Expr]) -> Result<Conditions, ParseError> {
    let (mut conditions, mut complex, mut doubts) = (Vec::new(), Vec::new(), Doubts::default());
    // A control character at the start of a clause would pass for a space.
    scan::check_lost_backslashes(text, &mut doubts)?;
    let role = Role::Detail(Detail { names: known, has_euler: false });
    let (mut waiting, mut start) = (Vec::new(), 0);
    let mut depth = 0;
    let separates = |sign: char| {
        depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
        depth == 0 && ",;".contains(sign)
    };
    for clause in text.split(separates) {
        let span = start..start + clause.len();
        start = span.end + 1;
        if clause.trim().is_empty() {
            continue;
        }
        let parts = Clause::of(clause);
        let reading = read_typed(&with_plain_equality(parts.subject), Some(var), role)
            .map_err(|error| ParseError { span: span.clone(), ..error })?;
        let read = reading.expr;
        if read.as_symbol().is_some() && !parts.has_words() {
            waiting.push(read);
            continue;
        }
        let names = std::mem::take(&mut waiting);
        let subjects = || names.iter().chain([&read]);
        // One text may serve many problems, and each hears only of its own names.
        if subjects().any(|subject| known.iter().any(|name| subject.contains(name))) {
            let place = quoted(clause.trim());
            doubts.extend(
                reading.warnings.iter().map(|warning| format!("in the assumption `{place}`: {warning}")),
            );
        }
        if parts.is_complex {
            complex.extend(subjects().flat_map(Expr::symbols));
        }
        conditions.push(limits::guarded(|_| {
            let stated = match (read.as_call().filter(|_| read.is_condition()), parts.has_words()) {
                (None, true) => {
                    subjects().flat_map(|z| parts.properties.iter().map(move |holds| holds(z))).collect()
                }
                (Some(_), false) if names.is_empty() => vec![read.clone()],
                (Some((func, [left, right])), false) if !left.is_condition() => {
                    names.iter().chain([left]).map(|name| name.compared(func, right)).collect()
                }
                _ => return fail(&span, advice(clause)),
            };
            Ok(Expr::call(Func::And, stated))
        })?);
    }
    match waiting.last() {
        Some(name) => fail(&(0..text.len()), advice(&crate::infix(name))),
        None => Ok(Conditions { conditions, complex, warnings: doubts.0 }),
    }
}

fn advice(clause: &str) -> String {
    format!("`{}` is no condition: write one such as a > b, a != 0, n integer or t real", clause.trim())
}

/// The text before the words of `n is a positive integer`, and what they say.
struct Clause<'a> {
    subject: &'a str,
    properties: Vec<Property>,
    is_complex: bool,
}

impl Clause<'_> {
    fn of(text: &str) -> Clause<'_> {
        let mut clause = Clause { subject: text.trim(), properties: Vec::new(), is_complex: false };
        while let Some((before, word)) = clause.subject.rsplit_once(' ') {
            let is_word = |name: &str| name.eq_ignore_ascii_case(word.trim_end_matches('s'));
            let is_link = ["is", "are", "in"].contains(&word)
                || (["a", "an"].contains(&word) && before.ends_with(" is"));
            match PROPERTIES.iter().find(|entry| is_word(entry.0)) {
                Some((_, property)) => clause.properties.push(*property),
                None if is_word(COMPLEX) => clause.is_complex = true,
                None if is_link && clause.has_words() => {}
                None => break,
            }
            clause.subject = before.trim_end();
        }
        clause
    }

    fn has_words(&self) -> bool {
        self.is_complex || !self.properties.is_empty()
    }
}

/// In a condition, a single `=` is equality too.
fn with_plain_equality(clause: &str) -> String {
    if clause.contains(['<', '>', '!']) || clause.contains("==") {
        clause.into()
    } else {
        clause.replace('=', "==")
    }
}
