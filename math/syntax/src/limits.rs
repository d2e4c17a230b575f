//! The limits on input. Within them, recursive passes over an expression fit a 2 MB stack.

use std::ops::Range;

use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_algebra::{Expr, Node, Rational};

use crate::error::{ParseError, fail};

/// The longest text, in bytes.
pub const MAX_LENGTH: usize = 4_000_000;
/// The deepest nesting of brackets, functions, signs and powers.
pub const MAX_NESTING: usize = 128;
/// The most digits in a number, whether written or computed.
pub const MAX_DIGITS: usize = 10_000;
/// The largest size of a numeric exponent.
pub const MAX_EXPONENT: i64 = 100_000;
/// The largest leaf count.
pub const MAX_LEAVES: u32 = 1_000_000;

const MAX_BITS: u64 = MAX_DIGITS as u64 * 3322 / 1000;
const MAX_WORK: u64 = 30_000_000;

pub(crate) fn check_length(text: &str) -> Result<(), ParseError> {
    if text.len() > MAX_LENGTH {
        return fail(&(0..0), format!("the expression is longer than {MAX_LENGTH} bytes"));
    }
    Ok(())
}

pub(crate) fn check_nesting(depth: usize, span: &Range<usize>) -> Result<(), ParseError> {
    if depth > MAX_NESTING {
        return fail(span, format!("the expression is nested more than {MAX_NESTING} deep"));
    }
    Ok(())
}

pub(crate) fn long_number() -> String {
    format!("this number is too large: the limit is {MAX_DIGITS} digits")
}

/// Checks the top of an expression whose parts have been checked already.
pub(crate) fn check_size(expr: Expr, span: &Range<usize>) -> Result<Expr, ParseError> {
    if expr.leaf_count() > MAX_LEAVES {
        return fail(span, format!("the expression has more than {MAX_LEAVES} leaves"));
    }
    let is_large = |n: &Rational| n.bits() > 16 && n.abs() > MAX_EXPONENT.into();
    for factor in expr.terms().iter().flat_map(Expr::factors) {
        match factor.node() {
            Node::Number(number) if number.bits() > MAX_BITS => return fail(span, long_number()),
            Node::Power(_, exponent) if exponent.as_number().is_some_and(is_large) => {
                return fail(span, format!("this exponent is too large: the limit is {MAX_EXPONENT}"));
            }
            _ => {}
        }
    }
    Ok(expr)
}

/// Runs a reader, and turns a halt of the arithmetic into an error at the span that it last noted.
pub(crate) fn guarded(
    reader: impl FnOnce(&mut Range<usize>) -> Result<Expr, ParseError>,
) -> Result<Expr, ParseError> {
    let mut focus = 0..0;
    match Budget::current().with_work(MAX_WORK).run(|| reader(&mut focus)).0 {
        Ok(result) => result,
        Err(reason @ (Halt::Timeout | Halt::Cancelled)) => halt(reason),
        Err(Halt::Work) => fail(&focus, "the arithmetic in this expression is too long"),
        Err(Halt::TooLarge("a number")) => fail(&focus, long_number()),
        Err(Halt::DivisionByZero) => fail(&focus, "this has no value: it is a division by zero or a pole"),
        Err(reason) => fail(&focus, reason.to_string()),
    }
}
