//! Doubts about a bound or a condition, where a new name is seldom meant as a parameter.

use saturint_algebra::Expr;

use super::{Doubts, Inspection, PARAMETER_E};
use crate::names;
use crate::scan::Kind;

/// A bound or a condition, which is read beside its problem.
#[derive(Clone, Copy)]
pub(crate) struct Detail<'a> {
    /// The names that the problem has already.
    pub names: &'a [Expr],
    /// Whether the letter e is Euler's number.
    pub has_euler: bool,
}

impl Inspection<'_> {
    pub fn of_detail(&self, detail: Detail, doubts: &mut Doubts) {
        self.run(doubts);
        for index in 0..self.tokens.len() - 1 {
            let typed = self.typed(index..index + 1);
            doubts.extend(match self.kind(index) {
                // Quotes, as in `Symbol('e')`, leave no doubt.
                Kind::Symbol(name) if name == typed && !detail.names.contains(&Expr::symbol(name)) => {
                    new_name(name, self.var)
                }
                Kind::Number(_) if detail.has_euler => multiple_of_e(typed),
                _ => None,
            });
        }
    }
}

/// `e`, and words such as `infinite`, `NA` and `deg`.
fn new_name(name: &str, var: &str) -> Option<String> {
    if name == "e" {
        return Some(PARAMETER_E.into());
    }
    let word = &name[..name.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let is_extreme = word.len() == 4 && (word.ends_with("min") || word.ends_with("max"));
    if word.len() == 1 || word == var || names::is_greek(word) || is_extreme {
        return None;
    }
    let lower = word.to_ascii_lowercase();
    let other = match lower.as_str() {
        "deg" | "degree" | "degrees" => "for degrees, multiply by pi/180",
        "na" => "if there is no value, leave it out",
        _ if lower.contains("inf") => "an infinite bound is oo or -oo",
        _ => "for a product, put * between the letters",
    };
    Some(format!("`{name}` is read as a parameter, Symbol('{name}'); {other}"))
}

/// The `2e+1` of `∫_1^{2e+1}`.
fn multiple_of_e(number: &str) -> Option<String> {
    let (factor, term) = number.split_once('e')?;
    (factor != "1" && term.starts_with(['+', '-'])).then(|| {
        format!("`{number}` is read as {factor}*10^({term}); for Euler's number, write {factor}*E{term}")
    })
}
