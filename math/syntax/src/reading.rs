//! Takes one typed text through the steps from characters to an expression.

use saturint_algebra::{Expr, Func, Node};

use crate::dialect::Dialect;
use crate::doubts::{Detail, Inspection};
use crate::error::{ONE_INTEGRAL, ParseError, fail};
use crate::print::infix;
use crate::scan::{self, Kind, italic};
use crate::warnings::Doubts;
use crate::wrapper::{self, Wrapper};
use crate::{decimals, differential, limits, names, parser, undefined, words};

/// An integrand and its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub expr: Expr,
    /// The same with its long decimals as constants, if it has any.
    pub with_decimals: Option<Expr>,
    pub var: Expr,
    /// The lower and the upper bound of a definite integral, as [`read_bound`](crate::read_bound) gives them.
    pub bounds: Option<[Expr; 2]>,
    /// Where the text has another plausible reading.
    pub warnings: Vec<String>,
}

/// What a text stands for.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    Problem,
    /// Text that a printer may have written. Nobody hears its warnings.
    Expression,
    Detail(Detail<'a>),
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

pub(crate) fn read_typed(text: &str, var: Option<&str>, role: Role) -> Result<Reading, ParseError> {
    limits::check_length(text)?;
    let upright = italic::upright(text);
    read_upright(&upright, var, role)
        .map_err(|error| ParseError { span: italic::original_span(text, &upright, error.span), ..error })
}

fn read_upright(text: &str, var: Option<&str>, role: Role) -> Result<Reading, ParseError> {
    let is_problem = matches!(role, Role::Problem);
    let given = var.map(parse_variable).transpose()?;
    let (dialect, mut doubts) = (Dialect::of(text), Doubts::default());
    scan::check_lost_backslashes(text, &mut doubts)?;
    let mut tokens = scan::scan(text, dialect)?;
    if is_problem {
        differential::refuse_several(&tokens)?;
    }
    let wrapper = wrapper::find(&mut tokens, given.as_ref(), is_problem)?;
    if let Some(Wrapper { var }) = &wrapper {
        if matches!(role, Role::Detail(_)) {
            return fail(&(0..text.len()), "an integral or a differential has no place here");
        }
        if let Some((var, _)) = var {
            differential::note_others(text, &tokens, var, &mut doubts);
        }
    }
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
    let mut tokens = words::resolve(text, tokens, dialect, name, &mut doubts)?;
    if let Role::Detail(Detail { has_euler: true, .. }) = role {
        words::read_e_as_euler(text, &mut tokens);
    }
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
    // An operator after the integrand may have been applied to the whole integral.
    if is_problem && is_wrapped && !matches!(expr.node(), Node::Call(Func::Int, _)) {
        return fail(&tokens[0].span, ONE_INTEGRAL);
    }
    let unwrapped = |expr: Expr| match expr.node() {
        Node::Call(Func::Int, arguments) if is_wrapped => arguments[0].clone(),
        _ => expr,
    };
    let with_decimals = decimals::parse(text, &tokens, dialect, &var, &expr).map(unwrapped);
    let expr = unwrapped(expr);
    let inspection = Inspection::new(text, &tokens, dialect, name);
    match role {
        Role::Problem => inspection.of_integrand(&expr, &mut doubts),
        Role::Detail(detail) => inspection.of_detail(detail, &mut doubts),
        Role::Expression => {}
    }
    Ok(Reading { expr, with_decimals, var, bounds: None, warnings: doubts.0 })
}
