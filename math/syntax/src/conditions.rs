//! Reads assumptions, such as `a > b, n positive integer`.

use saturint_algebra::{Expr, Func};

use crate::{ParseError, fail, limits, parse};

type Property = fn(&Expr) -> Expr;

/// The words that say something of the names before them.
const PROPERTIES: [(&str, Property); 10] = [
    ("real", |z| z.element_of(Func::Reals)),
    ("integer", |z| z.element_of(Func::Integers)),
    ("even", |z| (z * Expr::ratio(1, 2)).element_of(Func::Integers)),
    ("odd", |z| (z + Expr::one()).distribute(&Expr::ratio(1, 2)).element_of(Func::Integers)),
    ("positive", |z| z.compared(Func::Greater, &Expr::zero())),
    ("negative", |z| z.compared(Func::Less, &Expr::zero())),
    ("nonnegative", |z| z.compared(Func::GreaterEqual, &Expr::zero())),
    ("nonpositive", |z| z.compared(Func::LessEqual, &Expr::zero())),
    ("nonzero", |z| z.compared(Func::Unequal, &Expr::zero())),
    ("complex", |_| Expr::truth(true)),
];

/// Reads conditions that are separated by commas or semicolons. In `a, b > 0` both are positive.
pub fn parse_conditions(text: &str, var: &str) -> Result<Vec<Expr>, ParseError> {
    let (mut conditions, mut waiting, mut start) = (Vec::new(), Vec::new(), 0);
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
        let (subject, properties) = split_properties(clause);
        let read = parse(&with_plain_equality(subject), var)
            .map_err(|error| ParseError { span: span.clone(), ..error })?;
        if read.as_symbol().is_some() && properties.is_empty() {
            waiting.push(read);
            continue;
        }
        let names = std::mem::take(&mut waiting);
        conditions.push(limits::guarded(|_| {
            let stated = match (read.as_call().filter(|_| read.is_condition()), properties.is_empty()) {
                (None, false) => names
                    .iter()
                    .chain([&read])
                    .flat_map(|z| properties.iter().map(move |holds| holds(z)))
                    .collect(),
                (Some(_), true) if names.is_empty() => vec![read.clone()],
                (Some((func, [left, right])), true) if !left.is_condition() => {
                    names.iter().chain([left]).map(|name| name.compared(func, right)).collect()
                }
                _ => return fail(&span, advice(clause)),
            };
            Ok(Expr::call(Func::And, stated))
        })?);
    }
    match waiting.last() {
        Some(name) => fail(&(0..text.len()), advice(&crate::infix(name))),
        None => Ok(conditions),
    }
}

fn advice(clause: &str) -> String {
    format!("`{}` is no condition: write one such as a > b, a != 0, n integer or t real", clause.trim())
}

/// The text before the words of `n is a positive integer`, and what they say.
fn split_properties(clause: &str) -> (&str, Vec<Property>) {
    let (mut subject, mut properties) = (clause.trim(), Vec::new());
    while let Some((before, word)) = subject.rsplit_once(' ') {
        let is_word = |name: &str| name.eq_ignore_ascii_case(word.trim_end_matches('s'));
        match PROPERTIES.iter().find(|entry| is_word(entry.0)) {
            Some((_, property)) => properties.push(*property),
            None if properties.is_empty() => break,
            None if ["is", "are", "in"].contains(&word)
                || (["a", "an"].contains(&word) && before.ends_with(" is")) => {}
            None => break,
        }
        subject = before.trim_end();
    }
    (subject, properties)
}

/// In a condition, a single `=` is equality too.
fn with_plain_equality(clause: &str) -> String {
    if clause.contains(['<', '>', '!']) || clause.contains("==") {
        clause.into()
    } else {
        clause.replace('=', "==")
    }
}
