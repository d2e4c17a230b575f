//! Choosing roots of coefficients so that answers come out real where they can.

use saturint_algebra::{Coef, Expr, numeric};

/// Whether a number is negative, or a symbolic coefficient is written with a minus.
pub(crate) fn looks_negative(value: &Coef) -> bool {
    if value.as_rational().is_some() || has_symbols(value) {
        return value.has_minus();
    }
    match numeric::evaluate(&value.to_expr(), &[]) {
        Some(number) if number.im == 0.0 => number.re < 0.0,
        _ => value.has_minus(),
    }
}

pub(crate) fn has_symbols(value: &Coef) -> bool {
    value.generators().iter().any(Expr::has_symbols)
}

/// A simple square root, which is `I` times a root if the value looks negative.
pub(crate) fn square_root(value: &Coef) -> Coef {
    match (looks_negative(value), value.has_minus()) {
        (true, false) => Coef::from(&(Expr::i() * (-value).to_expr().sqrt())),
        (false, true) => Coef::from(&value.to_expr().sqrt()),
        _ => value.any_root(2),
    }
}
