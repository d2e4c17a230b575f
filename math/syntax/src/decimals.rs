//! A second reading, in which each long decimal is a constant.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Constant, Decimal, Expr};

use crate::dialect::Dialect;
use crate::parser;
use crate::scan::{Kind, Token};
use crate::warnings::Doubts;

/// There is none without such a decimal, or where a constant in its place gives the text another value.
pub(crate) fn parse(
    text: &str,
    tokens: &[Token],
    dialect: Dialect,
    var: &Expr,
    plain: &Expr,
) -> Option<Expr> {
    let constant = |token: &Token| match &token.kind {
        Kind::Number(number) if !number.is_integer() => Decimal::of(number).map(Constant::Decimal),
        _ => None,
    };
    tokens.iter().find_map(constant)?;
    let mut tokens = tokens.to_vec();
    for token in &mut tokens {
        token.kind = constant(token).map_or(token.kind.clone(), Kind::Constant);
    }
    let expr = parser::parse(text, &tokens, dialect, var, &mut Doubts::default()).ok()?;
    (Budget::UNLIMITED.run(|| expr.with_fractions()).0.as_ref() == Ok(plain)).then_some(expr)
}
