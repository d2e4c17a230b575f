//! Sines, cosines and exponentials, each in terms of the others.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::{affine, is_exponential, is_trigonometric, with_pythagoras};

pub fn is_sine_or_cosine(expr: &Expr) -> bool {
    matches!(expr.as_unary(), Some((Func::Sin | Func::Cos | Func::Sinh | Func::Cosh, _)))
}

/// The sine and the cosine of the same family as `func`.
pub fn sine_and_cosine(func: Func, angle: &Expr) -> [Expr; 2] {
    if func.is_hyperbolic() { [Func::Sinh, Func::Cosh] } else { [Func::Sin, Func::Cos] }
        .map(|f| angle.apply(f))
}

/// A logarithm of a product of exponentials.
pub fn exponent_of(exponentials: &Expr) -> Expr {
    let factors = exponentials.factors().iter();
    Expr::sum(factors.map(|factor| factor.exponent() * factor.base().apply(Func::Log)))
}

/// A circular or hyperbolic function, given the exponential of I or 1 times its argument.
pub fn in_exponential(func: Func, growth: &Expr) -> Option<Expr> {
    let (p, q) = func.sine_cosine_powers()?;
    let unit = func.exponent_unit();
    let (sine, cosine) = (growth - growth.recip(), growth + growth.recip());
    Some(sine.powi(p) * cosine.powi(q) * unit.powi(-p) * Expr::int(2).powi(-p - q))
}

/// A product with the same logarithmic derivative as expr^exponent, made of powers of single waves.
pub fn flattened(expr: &Expr, exponent: &Expr, var: &Expr) -> Option<Expr> {
    match expr.node() {
        _ if expr.is_free_of(var) => Some(Expr::one()),
        _ if is_exponential(expr, var) => Some(expr.base().pow(&(expr.exponent() * exponent))),
        Node::Power(base, inner) if inner.is_free_of(var) => flattened(base, &(inner * exponent), var),
        Node::Product(factors) => {
            factors.iter().map(|f| flattened(f, exponent, var)).collect::<Option<Vec<_>>>().map(Expr::product)
        }
        Node::Sum(_) => {
            Some(half_angle(expr, var).or_else(|| cofunction(expr, var))?.pow(&(Expr::int(2) * exponent)))
        }
        _ => is_trigonometric(expr).then(|| expr.pow(exponent)),
    }
}

/// The function whose square is a multiple of 1 - sin² u, 1 + tan² u or one of their like.
fn cofunction(sum: &Expr, var: &Expr) -> Option<Expr> {
    let core = affine(sum, var).2;
    let (func, angle) = core.base().as_unary().filter(|(func, _)| func.is_trigonometric())?;
    let family = Func::ALL
        .iter()
        .filter(|other| other.is_trigonometric() && other.is_circular() == func.is_circular());
    family
        .map(|&other| angle.apply(other))
        .find(|root| !with_pythagoras(&(sum / root.powi(2)), var).contains(var))
}

/// The wave whose square is a multiple of 1 ± cos u, 1 ± sin u, 1 ± cosh u or 1 ± I sinh u.
fn half_angle(sum: &Expr, var: &Expr) -> Option<Expr> {
    let (offset, scale, core) = affine(sum, var);
    let (func, angle) = core.as_unary().filter(|_| !offset.is_zero())?;
    let (ratio, half) = (Coef::from(&scale) / Coef::from(&offset), angle / Expr::int(2));
    let (eighth_turn, i) = (Expr::pi() / Expr::int(4), Expr::i());
    let sign = if func == Func::Sinh { ratio / Coef::from(&i) } else { ratio }
        .as_integer()
        .filter(|s| s.abs() == 1)?;
    Some(match (func, sign) {
        (Func::Cos | Func::Cosh, 1) => half.apply(func),
        (Func::Cos, _) => half.apply(Func::Sin),
        (Func::Cosh, _) => half.apply(Func::Sinh),
        (Func::Sin, _) => (half - Expr::int(sign) * eighth_turn).apply(Func::Cos),
        (Func::Sinh, _) => (half + Expr::int(sign) * i * eighth_turn).apply(Func::Cosh),
        _ => return None,
    })
}
