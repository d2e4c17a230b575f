//! Reading and printing expressions. `docs/syntax.md` describes the notation.
//!
//! Text goes through four steps: `scan` cuts it into tokens, `wrapper` and `differential` find the
//! variable that an integral names, `words` decides what each word means, and `parser` builds
//! the expression. What is unclear is refused, and `doubts` warns of what may be meant otherwise.

mod bounds;
mod build;
mod conditions;
mod decimals;
mod dialect;
mod differential;
mod doubts;
mod error;
mod limits;
mod names;
mod parser;
mod print;
mod reading;
mod scan;
mod sexp;
mod shorthands;
mod unclear;
mod undefined;
mod warnings;
mod words;
mod wrapper;

pub use bounds::read_bound;
pub use conditions::{Conditions, parse_conditions, read_conditions};
use dialect::Dialect;
pub use error::ParseError;
pub use limits::{MAX_DIGITS, MAX_EXPONENT, MAX_LEAVES, MAX_LENGTH, MAX_NESTING};
pub use print::{Style, infix, print};
pub use reading::{Reading, parse_variable};
use reading::{Role, read_typed};
use saturint_algebra::Expr;
pub use sexp::parse_sexp;
use warnings::Doubts;

/// Reads a problem. The variable is `var`, or the one that a surrounding integral names, or x.
pub fn read(text: &str, var: Option<&str>) -> Result<Reading, ParseError> {
    limits::check_length(text)?;
    let mut doubts = Doubts::default();
    // Where the bounds are cut out, a control character would pass for a space.
    scan::check_lost_backslashes(text, &mut doubts)?;
    let Some(separated) = bounds::separate(text, &mut doubts)? else {
        return read_typed(text, var, Role::Problem);
    };
    let reading = read_typed(&separated.rest, var, Role::Problem)?;
    doubts.extend(reading.warnings);
    let bounds = separated.read(&reading.expr, &reading.var, &mut doubts)?;
    Ok(Reading { bounds: Some(bounds), warnings: doubts.0, ..reading })
}

/// Reads an expression. Unlike [`read`], this keeps an integral that is spelt as printers spell it.
pub fn parse(text: &str, var: &str) -> Result<Expr, ParseError> {
    read_typed(text, Some(var), Role::Expression).map(|reading| reading.expr)
}

/// Reads strict Wolfram syntax, in which every word is one name and letter case matters.
pub fn parse_formula(text: &str) -> Result<Expr, ParseError> {
    let tokens = words::resolve_strictly(scan::scan(text, Dialect::Formula)?)?;
    parser::parse(text, &tokens, Dialect::Formula, &Expr::symbol("x"), &mut Doubts::default())
}
