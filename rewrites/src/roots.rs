//! Choosing roots of coefficients so that answers come out real where they can.

use saturint_algebra::{Assumptions, Coef, Expr, UPoly};
use saturint_numeric as numeric;

/// Whether a value is negative or, where the assumptions leave that open, is written with a minus.
pub(crate) fn looks_negative(value: &Coef, assumptions: &Assumptions) -> bool {
    if value.as_rational().is_none()
        && !assumptions.conditions().is_empty()
        && let Some(sign) = assumptions.sign(&value.to_expr())
    {
        return sign.is_lt();
    }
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
pub(crate) fn square_root(value: &Coef, assumptions: &Assumptions) -> Coef {
    match (looks_negative(value, assumptions), value.has_minus()) {
        (true, false) => Coef::from(&(Expr::i() * (-value).to_expr().sqrt())),
        (false, true) => Coef::from(&value.to_expr().sqrt()),
        _ => value.any_root(2),
    }
}

/// A simple r with rⁿ equal to a product, such as x/sqrt(2) for x²/2. It is real where the product is positive,
/// unless a factor is negative there.
pub(crate) fn any_root_of(product: &Expr, n: u32, var: &Expr, assumptions: &Assumptions) -> Expr {
    let (constant, varying) = product.split_constant(var);
    let (mut constant, index) = (Coef::from(&constant), Expr::ratio(1, n.into()));
    let roots = varying.factors().iter().map(|factor| {
        let (base, exponent) = (factor.base(), factor.exponent() * &index);
        let is_first_power = factor.exponent().as_integer().is_some_and(|power| power.abs() == 1);
        if is_first_power && n.is_multiple_of(2) && looks_negative(&constant, assumptions) {
            constant = -&constant;
            return base.distribute(&Expr::int(-1)).pow(&exponent);
        }
        // x^(2/3) is complex for a negative x, and (x²)^(1/3) is not.
        let is_proper = exponent.as_integer().is_none() && factor.exponent().as_integer().is_some();
        if is_proper && !is_first_power { factor.pow(&index) } else { base.pow(&exponent) }
    });
    let roots = Expr::product(roots.collect::<Vec<_>>());
    roots * if n == 2 { square_root(&constant, assumptions) } else { constant.any_root(n) }.to_factored_expr()
}

/// A quartic as y⁴ + p y² + q y + r, which is (y² + (p + z)/2)² - z (y - q/(2z))² at each zero z of a cubic.
pub(crate) struct Resolvent {
    pub cubic: UPoly,
    y: UPoly,
    p: Coef,
    q: Coef,
}

impl Resolvent {
    pub fn of(quartic: &UPoly) -> Resolvent {
        let monic = quartic.scale(&quartic.leading().recip());
        let shift = monic.coef(3) / Coef::int(4);
        let depressed = monic.compose(&UPoly::linear(-&shift, Coef::one()));
        let (p, q, r) = (depressed.coef(2), depressed.coef(1), depressed.coef(0));
        let cubic = UPoly::new(vec![-q.pow(2), p.pow(2) - Coef::int(4) * r, Coef::int(2) * &p, Coef::one()]);
        Resolvent { cubic, y: UPoly::linear(shift, Coef::one()), p, q }
    }

    /// The two monic quadratic factors, for a zero z other than 0.
    pub fn factors(&self, z: &Coef, assumptions: &Assumptions) -> (UPoly, UPoly) {
        let middle = self.y.pow(2) + UPoly::constant((&self.p + z) / Coef::int(2));
        let offset =
            (&self.y - UPoly::constant(&self.q / (Coef::int(2) * z))).scale(&square_root(z, assumptions));
        (&middle - &offset, middle + offset)
    }
}

/// Whether a product is written as a square, as x² and (1 + x)²/x⁴ are.
pub(crate) fn has_even_powers(product: &Expr) -> bool {
    product.factors().iter().all(|factor| factor.exponent().as_integer().is_some_and(|power| power % 2 == 0))
}
