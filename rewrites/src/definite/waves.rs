//! The circular functions of an integrand, as functions of one angle.

use saturint_algebra::{Coef, Constant, Expr, Func, Rational};

use crate::forms::{as_linear, parts_where};

/// A multiple of the common angle up to this is taken apart.
const MAX_MULTIPLE: i64 = 12;

/// The angle of a circular function or of exp(I·angle).
fn angle_of(part: &Expr) -> Option<Expr> {
    match part.as_unary() {
        Some((func, angle)) => func.is_circular().then(|| angle.clone()),
        None => (part.base().is_constant(Constant::E) && part.exponent().holds_i())
            .then(|| part.exponent() / Expr::i()),
    }
}

/// The real rate at which the angle of a part grows, if that is constant.
fn rate_of(part: &Expr, var: &Expr) -> Option<Coef> {
    Some(as_linear(&angle_of(part)?, var)?.1).filter(|rate| !rate.contains(&Expr::i()))
}

/// Whether the variable occurs only in circular functions of linear angles.
pub(crate) fn is_circular_in(expr: &Expr, var: &Expr) -> bool {
    expr.is_free_of(var)
        || rate_of(expr, var).is_some()
        || (expr != var && expr.children().all(|child| is_circular_in(child, var)))
}

/// The largest rate of which that of every linear angle is a whole multiple.
pub(crate) fn common_rate(expr: &Expr, var: &Expr) -> Option<Coef> {
    let waves = parts_where(expr, var, |part| rate_of(part, var).is_some());
    let rates = Vec::from_iter(waves.iter().filter_map(|wave| rate_of(wave, var)));
    let first = rates.first()?;
    let first = if first.has_minus() { -first } else { first.clone() };
    let common = rates
        .iter()
        .try_fold(Rational::ZERO, |common, rate| Some(common.gcd((rate / &first).as_rational()?)))?;
    Some(first.scale(&common))
}

/// The expression with each circular function of k·θ + c written in the given sine and cosine of θ.
pub(crate) fn in_sine_and_cosine(
    expr: &Expr,
    var: &Expr,
    angle: &Expr,
    [sine, cosine]: [&Expr; 2],
    bare: &Expr,
) -> Option<Expr> {
    let (start, rate) = as_linear(angle, var)?;
    let mut is_whole = true;
    let written = expr.replace(&mut |part| {
        if part == var {
            return Some(bare.clone());
        }
        let (func, own) = part.as_unary().filter(|call| call.0.is_circular())?;
        let (offset, slope) = as_linear(own, var)?;
        let Some(multiple) = (slope / &rate).as_integer().filter(|multiple| multiple.abs() <= MAX_MULTIPLE)
        else {
            is_whole = false;
            return Some(part.clone());
        };
        let (phase, step) =
            ((offset - &start * Coef::int(multiple)).to_expr(), Expr::int(multiple.signum()) * sine);
        let turned = |(s, c): (Expr, Expr), _| {
            (s.distribute(cosine) + c.distribute(&step), c.distribute(cosine) - s.distribute(&step))
        };
        let (s, c) = (0..multiple.abs()).fold((phase.apply(Func::Sin), phase.apply(Func::Cos)), turned);
        let (p, q) = func.sine_cosine_powers()?;
        Some(s.powi(p) * c.powi(q))
    });
    is_whole.then_some(written)
}
