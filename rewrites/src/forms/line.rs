//! Linear polynomials, and their powers.

use saturint_algebra::{Coef, Expr, Node, UPoly};

use crate::forms::{as_linear, as_polynomial, is_linear};

/// The constants α and β and the core of α + β·core.
pub fn affine(expr: &Expr, var: &Expr) -> (Expr, Expr, Expr) {
    let (fixed, varying): (Vec<_>, Vec<_>) = expr.terms().iter().cloned().partition(|t| t.is_free_of(var));
    let (offset, (scale, core)) = (Expr::sum(fixed), Expr::sum(varying).split_constant(var));
    if core == *expr || core.terms().len() == 1 {
        return (offset, scale, core);
    }
    let (inner_offset, inner_scale, core) = affine(&core, var);
    (offset + &scale * inner_offset, scale * inner_scale, core)
}

/// A product that is locally a constant times line^exponent, such as x (e x)^m or (c x^n)^p.
pub struct PowerOfLine {
    pub line: Expr,
    pub exponent: Coef,
}

impl PowerOfLine {
    pub fn of(expr: &Expr, var: &Expr) -> Option<PowerOfLine> {
        match expr.node() {
            _ if is_linear(expr, var) => Some(PowerOfLine { line: expr.clone(), exponent: Coef::one() }),
            Node::Power(base, exponent) if exponent.is_free_of(var) => {
                let inner = PowerOfLine::of(base, var)?;
                Some(PowerOfLine { exponent: inner.exponent * Coef::from(exponent), ..inner })
            }
            Node::Product(factors) => {
                let mut powers = factors.iter().filter(|f| f.contains(var)).map(|f| PowerOfLine::of(f, var));
                powers.next()?.and_then(|first| {
                    powers.try_fold(first, |product, power| {
                        let power =
                            power.filter(|power| are_proportional(&power.line, &product.line, var))?;
                        let keeps_line = power.exponent.as_integer().is_some();
                        let line = if keeps_line { product.line } else { power.line };
                        Some(PowerOfLine { line, exponent: product.exponent + power.exponent })
                    })
                })
            }
            _ => None,
        }
    }

    /// The exponent of a product as a power of the given line.
    pub fn exponent_in(expr: &Expr, line: &Expr, var: &Expr) -> Option<Coef> {
        if expr.is_free_of(var) {
            return Some(Coef::zero());
        }
        PowerOfLine::of(expr, var)
            .filter(|power| are_proportional(&power.line, line, var))
            .map(|p| p.exponent)
    }
}

/// A product as powers of a line, times a polynomial that is written in that line.
pub fn about_line(product: &Expr, line: &Expr, var: &Expr) -> Option<(Expr, UPoly)> {
    let (weight, polynomial) =
        product.partition_factors(|f| PowerOfLine::exponent_in(f, line, var).is_some());
    let (constant, slope) = as_linear(line, var)?;
    let inverse = UPoly::linear(-constant / &slope, slope.recip());
    Some((weight, as_polynomial(&polynomial, var)?.compose(&inverse)))
}

fn are_proportional(a: &Expr, b: &Expr, var: &Expr) -> bool {
    a == b
        || as_linear(a, var).zip(as_linear(b, var)).is_some_and(|((p, q), (r, s))| (p * s - q * r).is_zero())
}
