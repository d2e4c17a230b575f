//! Choosing roots of coefficients so that answers come out real where they can.

use saturint_algebra::{Coef, Expr};
use saturint_numeric as numeric;

/// Whether a value is negative or, where that depends on the parameters, is written with a minus.
pub(crate) fn looks_negative(value: &Coef) -> bool {
    // Only radicals and constants can hide a sign, as in sqrt(a² + b²) - a and 1 - sqrt(2).
    if value.as_rational().is_some()
        || value.generators().iter().all(|generator| generator.as_symbol().is_some())
    {
        return value.has_minus();
    }
    let expr = value.to_expr();
    let symbols = expr.symbols();
    let is_negative_at = |step: f64| {
        let values =
            symbols.iter().zip(1..).map(|(symbol, k)| (symbol.clone(), (f64::from(k) * step).tan().into()));
        numeric::evaluate(&expr, &values.collect::<Vec<_>>()).filter(|z| z.im == 0.0).map(|z| z.re < 0.0)
    };
    let first = is_negative_at(0.2);
    let others: &[f64] = if symbols.is_empty() { &[] } else { &[-0.2, 1.3, -1.3, 0.9] };
    first.filter(|_| others.iter().all(|&step| is_negative_at(step) == first)).unwrap_or(value.has_minus())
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
