//! The one reader of conditions, for every shape of rule.
//!
//! Clauses are joined by `;` or `,`. Each is spelt as a formula, such as `not integer(n) or n >= 0`, or as an
//! assumption, such as `n positive integer`. This module says only what a clause asks. How that is decided
//! depends on the shape: see `Condition` and `DefiniteFormula`.

use saturint_algebra::{Expr, Func};
use saturint_syntax::{Style, infix, parse_conditions, print};

use super::{Invalid, Names};

/// Reads one side of a test, with the definitions of the rule's file.
type Read<'a> = &'a dyn Fn(&str) -> Result<Expr, Invalid>;

/// Multiplying out (a or b) and (c or d) and … doubles the alternatives each time.
const MAX_ALTERNATIVES: usize = 256;

/// It holds if all the statements of one alternative do.
#[derive(Clone, Debug)]
pub(crate) struct Clause(pub(super) Vec<Vec<Statement>>);

/// The negation is kept apart, since for a generic parameter `not n < 0` holds and `n >= 0` does not.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub claim: Claim,
    pub is_negated: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Claim {
    Compares(Expr, Func, Expr),
    Is(Property, Expr),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Property {
    Integer,
    Real,
    /// A rational number, and no symbolic value.
    Number,
    Negative,
}

const PREDICATES: [(&str, Property); 3] =
    [("integer", Property::Integer), ("number", Property::Number), ("negative", Property::Negative)];

/// Longer signs come first, as they hold shorter ones.
const SIGNS: [(&str, Func); 6] = [
    ("!=", Func::Unequal),
    ("<=", Func::LessEqual),
    (">=", Func::GreaterEqual),
    ("<", Func::Less),
    (">", Func::Greater),
    ("=", Func::Equal),
];

impl Clause {
    /// Reads conditions on the constants of a pattern.
    pub fn read_all(text: &str, names: &Names, read: Read) -> Result<Vec<Clause>, Invalid> {
        split_clauses(text).into_iter().map(|clause| Clause::read(clause, names, read)).collect()
    }

    /// The formula's spelling goes first. It takes the `sqrt` of `sqrt(a) > 1` for a name, so a reading counts
    /// only if the pattern has all its names.
    fn read(text: &str, names: &Names, read: Read) -> Result<Clause, Invalid> {
        let as_formula = read_as_formula(text, read);
        let was_readable = as_formula.is_ok();
        let fault = match as_formula.and_then(|clause| clause.with_known(names)) {
            Ok(clause) => return Ok(clause),
            Err(fault) => fault,
        };
        let Ok(conditions) = parse_conditions(text, "x") else { return Err(fault) };
        match all_of(&conditions, read)?.with_known(names) {
            Err(_) if was_readable => Err(fault),
            as_assumption => as_assumption,
        }
    }

    fn with_known(self, names: &Names) -> Result<Clause, Invalid> {
        for statement in self.0.iter().flatten() {
            let symbols = match &statement.claim {
                Claim::Compares(left, _, right) => [left.symbols(), right.symbols()].concat(),
                Claim::Is(_, value) => value.symbols(),
            };
            if let Some(unknown) = symbols.iter().find(|name| names.slot(name).is_none()) {
                return Err(format!("`{}` is not a constant of the integrand", infix(unknown)));
            }
        }
        Ok(self)
    }

    /// The condition on the values that `filled` gives to the constants, as a judge takes it.
    pub fn at(&self, filled: &dyn Fn(&Expr) -> Expr) -> Expr {
        self.to_expr(filled, |value| value.as_number().is_some())
    }

    /// The condition on the constants themselves, when rational numbers are to be drawn for them.
    pub fn on_numbers(&self) -> Expr {
        self.to_expr(&Expr::clone, |_| true)
    }

    fn to_expr(&self, filled: &dyn Fn(&Expr) -> Expr, is_number: fn(&Expr) -> bool) -> Expr {
        let mut alternatives = Vec::new();
        for statements in &self.0 {
            let mut conditions = Vec::new();
            for Statement { claim, is_negated } in statements {
                let condition = match claim {
                    Claim::Compares(left, relation, right) => {
                        filled(left).compared(*relation, &filled(right))
                    }
                    Claim::Is(Property::Integer, value) => filled(value).element_of(Func::Integers),
                    Claim::Is(Property::Real, value) => filled(value).element_of(Func::Reals),
                    Claim::Is(Property::Number, value) => Expr::truth(is_number(&filled(value))),
                    Claim::Is(Property::Negative, value) => filled(value).compared(Func::Less, &Expr::zero()),
                };
                conditions.push(if *is_negated { condition.apply(Func::Not) } else { condition });
            }
            alternatives.push(Expr::call(Func::And, conditions));
        }
        Expr::call(Func::Or, alternatives)
    }
}

/// Cuts at the separators outside brackets. A bare name stays with what follows it, as in `a, b > 0`.
fn split_clauses(text: &str) -> Vec<&str> {
    let is_name = |piece: &str| piece.trim().chars().all(|sign| sign.is_alphanumeric() || sign == '_');
    let mut clauses = Vec::new();
    let (mut depth, mut clause_start, mut piece_start) = (0, 0, 0);
    for (at, sign) in text.char_indices() {
        match sign {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ';' | ',' if depth == 0 => {
                if text[clause_start..at].trim().is_empty() || !is_name(&text[piece_start..at]) {
                    clauses.push(text[clause_start..at].trim());
                    clause_start = at + 1;
                }
                piece_start = at + 1;
            }
            _ => {}
        }
    }
    clauses.push(text[clause_start..].trim());
    clauses.retain(|clause| !clause.is_empty());
    clauses
}

/// `and` binds tighter than `or`.
fn read_as_formula(text: &str, read: Read) -> Result<Clause, Invalid> {
    let mut alternatives = Vec::new();
    for alternative in text.split(" or ") {
        let mut statements = Vec::new();
        for test in alternative.split(" and ") {
            statements.extend(read_test(test.trim(), read)?);
        }
        alternatives.push(statements);
    }
    Ok(Clause(alternatives))
}

/// A predicate such as `integer(2*m)` or a chain of comparisons, which may follow `not`.
fn read_test(text: &str, read: Read) -> Result<Vec<Statement>, Invalid> {
    let (is_negated, text) = match text.strip_prefix("not ") {
        Some(rest) => (true, rest.trim()),
        None => (false, text),
    };
    for (name, property) in PREDICATES {
        if let Some(argument) = text.strip_prefix(name) {
            return Ok(vec![Statement { claim: Claim::Is(property, read(argument)?), is_negated }]);
        }
    }
    let (mut rest, mut chain) = (text, Vec::new());
    while let Some((left, relation, after)) = split_at_sign(rest) {
        let right = split_at_sign(after).map_or(after, |(side, ..)| side);
        chain.push(Statement { claim: Claim::Compares(read(left)?, relation, read(right)?), is_negated });
        rest = after;
    }
    match chain.len() {
        0 => Err(format!(
            "`{text}` is no condition: write one such as a > b, integer(n) or n positive integer"
        )),
        2.. if is_negated => Err(format!("`not` cannot stand before the chain `{text}`")),
        _ => Ok(chain),
    }
}

/// The text before the first sign of comparison, its relation, and the text after it.
fn split_at_sign(text: &str) -> Option<(&str, Func, &str)> {
    let (before, rest) = text.split_at(text.find(['!', '<', '>', '='])?);
    SIGNS.iter().find_map(|(sign, relation)| Some((before, *relation, rest.strip_prefix(sign)?)))
}

/// The clause that holds where all of some assumptions do.
fn all_of(conditions: &[Expr], read: Read) -> Result<Clause, Invalid> {
    let mut alternatives = vec![Vec::new()];
    for condition in conditions {
        let Clause(ways) = from_assumption(condition, read)?;
        if alternatives.len() * ways.len() > MAX_ALTERNATIVES {
            return Err("the condition has too many alternatives: cut it into clauses with `;`".into());
        }
        let mut longer = Vec::new();
        for statements in &alternatives {
            longer.extend(ways.iter().map(|way| [&statements[..], way].concat()));
        }
        alternatives = longer;
    }
    Ok(Clause(alternatives))
}

fn from_assumption(condition: &Expr, read: Read) -> Result<Clause, Invalid> {
    // Each side is read again as a formula, so that the file's definitions and the rule's twin apply to it.
    let side = |value: &Expr| read(&print(value, Style::Wolfram));
    let (is_negated, plain) = match condition.as_call() {
        Some((Func::Not, [inner])) => (true, inner),
        _ => (false, condition),
    };
    let claim = match plain.as_call() {
        Some((Func::And, parts)) if !is_negated => return all_of(parts, read),
        Some((Func::Or, parts)) if !is_negated => {
            let mut alternatives = Vec::new();
            for part in parts {
                alternatives.extend(from_assumption(part, read)?.0);
            }
            return Ok(Clause(alternatives));
        }
        Some((Func::Element, [value, set])) if set.calls(Func::Reals) => {
            Claim::Is(Property::Real, side(value)?)
        }
        Some((Func::Element, [value, _])) => Claim::Is(Property::Integer, side(value)?),
        Some((relation, [left, right])) if relation.is_relation() => {
            Claim::Compares(side(left)?, relation, side(right)?)
        }
        _ => return Err(format!("`{}` is no condition", infix(condition))),
    };
    Ok(Clause(vec![vec![Statement { claim, is_negated }]]))
}
