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
mod limits;
mod names;
mod parser;
mod print;
mod scan;
mod sexp;
mod shorthands;
mod unclear;
mod undefined;
mod words;
mod wrapper;

use std::ops::Range;

pub use bounds::parse_bound;
pub use conditions::parse_conditions;
use dialect::Dialect;
use doubts::{Doubts, Inspection};
pub use limits::{MAX_DIGITS, MAX_EXPONENT, MAX_LEAVES, MAX_LENGTH, MAX_NESTING};
pub use print::{Style, infix, print};
use saturint_algebra::{Expr, Func, Node};
use scan::{Kind, italic};
pub use sexp::parse_sexp;

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParseError {
    pub message: String,
    /// The bytes of the text that are the cause.
    pub span: Range<usize>,
}

const DEFINITE: &str = "give the bounds of one integral, as in ∫_0^1 x dx or integrate(x, (x, 0, 1))";
const ONE_INTEGRAL: &str = "give one integral, with every factor and term inside it, as in ∫ 2*x dx";

fn fail<T>(span: &Range<usize>, message: impl Into<String>) -> Result<T, ParseError> {
    Err(ParseError { message: message.into(), span: span.clone() })
}

/// An integrand and its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub expr: Expr,
    /// The same with its long decimals as constants, if it has any.
    pub with_decimals: Option<Expr>,
    pub var: Expr,
    /// The lower and the upper bound of a definite integral, as [`parse_bound`] gives them.
    pub bounds: Option<[Expr; 2]>,
    /// Where the text has another plausible reading.
    pub warnings: Vec<String>,
}

/// Reads a problem. The variable is `var`, or the one that a surrounding integral names, or x.
pub fn read(text: &str, var: Option<&str>) -> Result<Reading, ParseError> {
    limits::check_length(text)?;
    let Some(separated) = bounds::separate(text)? else { return read_typed(text, var, true) };
    let reading = read_typed(&separated.rest, var, true)?;
    let name = reading.var.as_symbol().unwrap_or_default();
    let [lower, upper] = separated
        .bounds
        .map(|(text, span)| parse_bound(&text, name).map_err(|error| ParseError { span, ..error }));
    Ok(Reading { bounds: Some([lower?, upper?]), ..reading })
}

/// Reads an expression. Unlike [`read`], this keeps an integral that is spelt as printers spell it.
pub fn parse(text: &str, var: &str) -> Result<Expr, ParseError> {
    read_typed(text, Some(var), false).map(|reading| reading.expr)
}

/// Reads strict Wolfram syntax, in which every word is one name and letter case matters.
pub fn parse_formula(text: &str) -> Result<Expr, ParseError> {
    let tokens = words::resolve_strictly(scan::scan(text, Dialect::Formula)?)?;
    parser::parse(text, &tokens, Dialect::Formula, &Expr::symbol("x"), &mut Doubts::default())
}

/// Reads the name of a variable, such as `t`, `θ` or `x_1`.
pub fn parse_variable(name: &str) -> Result<Expr, ParseError> {
    let upright = italic::upright(name);
    let tokens = scan::scan(&upright, Dialect::Typed).unwrap_or_default();
    match tokens.as_slice() {
        [token, _end] => words::as_variable(token),
        _ => None,
    }
    .ok_or_else(|| ParseError {
        message: format!("`{name}` cannot be the variable: use a name such as x or t"),
        span: 0..0,
    })
}

fn read_typed(text: &str, var: Option<&str>, is_problem: bool) -> Result<Reading, ParseError> {
    limits::check_length(text)?;
    let upright = italic::upright(text);
    read_upright(&upright, var, is_problem)
        .map_err(|error| ParseError { span: italic::original_span(text, &upright, error.span), ..error })
}

fn read_upright(text: &str, var: Option<&str>, is_problem: bool) -> Result<Reading, ParseError> {
    let given = var.map(parse_variable).transpose()?;
    let (dialect, mut doubts) = (Dialect::of(text), Doubts::default());
    scan::refuse_lost_backslash(text)?;
    let mut tokens = scan::scan(text, dialect)?;
    let wrapper = wrapper::find(&mut tokens, given.as_ref(), is_problem)?;
    let var = match (given, wrapper.as_ref().and_then(|wrapper| wrapper.var.clone())) {
        (Some(given), Some((named, span))) if given != named => {
            return fail(
                &span,
                format!("this integral is in {}, but the variable is {}", infix(&named), infix(&given)),
            );
        }
        (Some(var), _) | (None, Some((var, _))) => var,
        (None, None) => Expr::symbol("x"),
    };
    let name = var.as_symbol().unwrap_or_default();
    let tokens = undefined::resolve(tokens, name, &mut doubts)?;
    let tokens = words::resolve(text, tokens, dialect, name, &mut doubts)?;
    let is_integral = |token: &scan::Token| {
        matches!(token.kind, Kind::Integral(_) | Kind::Function(names::Head::Func(Func::Int)))
    };
    let is_wrapped = wrapper.is_some() && is_integral(&tokens[0]);
    let inner = tokens[usize::from(is_wrapped)..].iter().find(|token| is_problem && is_integral(token));
    let inner = inner.map(|token| token.span.clone());
    let expr = parser::parse(text, &tokens, dialect, &var, &mut doubts)?;
    if let Some(span) = inner {
        return fail(&span, ONE_INTEGRAL);
    }
    let unwrapped = |expr: Expr| match expr.node() {
        Node::Call(Func::Int, arguments) if is_wrapped => arguments[0].clone(),
        _ => expr,
    };
    let with_decimals = decimals::parse(text, &tokens, dialect, &var, &expr).map(unwrapped);
    let expr = unwrapped(expr);
    if is_problem {
        Inspection { text, tokens: &tokens, dialect, var: name }.run(&expr, &mut doubts);
    }
    Ok(Reading { expr, with_decimals, var, bounds: None, warnings: doubts.0 })
}
