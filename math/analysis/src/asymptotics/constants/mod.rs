//! Exact constants: their special values, their real and imaginary parts, and their shortest form.

mod angles;
pub mod numbers;
mod parts;
mod powers;
mod shortest;
mod special;

use std::cmp::Ordering;

pub use parts::{is_real, real_and_imaginary};
use saturint_algebra::{Coef, Constant, Expr, Func, Node};
pub use shortest::{length, shortest};

use super::{Signs, estimate};

/// Whether a symbol occurs that no `RootSum` binds.
pub fn has_parameters(expr: &Expr) -> bool {
    !parameters(expr).is_empty()
}

/// The distinct symbols that no `RootSum` binds, in order.
pub fn parameters(expr: &Expr) -> Vec<Expr> {
    let mut found = match expr.node() {
        _ if !expr.has_symbols() => return Vec::new(),
        _ if !expr.calls(Func::Function) => return expr.symbols(),
        Node::Call(Func::Function, parts) => {
            Vec::from_iter(parameters(&parts[1]).into_iter().filter(|name| *name != parts[0]))
        }
        _ => expr.children().flat_map(parameters).collect(),
    };
    found.sort();
    found.dedup();
    found
}

/// An equal constant in which functions have their special values, and in which the logarithms and
/// roots of products are taken apart, so that what cancels is seen to.
pub fn canonical(constant: &Expr, signs: &dyn Signs) -> Expr {
    if matches!(constant.node(), Node::Call(Func::RootSum, _)) {
        return constant.clone();
    }
    let constant = constant.map_children(|child| canonical(child, signs));
    let simpler = match constant.node() {
        Node::Power(base, exponent) if base.is_constant(Constant::E) => powers::exponential(exponent, signs),
        Node::Power(base, exponent) if exponent.as_integer().is_none() => powers::root(base, exponent, signs),
        Node::Call(func, arguments) => {
            return call(*func, arguments, signs).unwrap_or_else(|| constant.clone());
        }
        _ => None,
    };
    simpler.unwrap_or(constant)
}

fn call(func: Func, written: &[Expr], signs: &dyn Signs) -> Option<Expr> {
    let arguments = Vec::from_iter(written.iter().map(|z| reduced(z, signs)));
    let call = Expr::call(func, arguments.clone());
    if !matches!(call.node(), Node::Call(same, _) if *same == func) {
        return Some(canonical(&call, signs));
    }
    let value = match arguments.as_slice() {
        _ if func.has_steps() || matches!(func, Func::Re | Func::Im) => step(func, &arguments, signs),
        [z] if func == Func::Log => powers::logarithm(z, signs),
        [z] if func.is_trigonometric() => angles::wave(func, z, signs),
        [z] if func.is_inverse_trigonometric() => angles::inverse(func, z, signs),
        _ => special::value(func, &arguments, signs),
    };
    value.or(Some(call))
}

/// In lowest terms, unless that is longer.
fn reduced(z: &Expr, signs: &dyn Signs) -> Expr {
    if z.children().next().is_none() || z.is_condition() || matches!(z.node(), Node::Call(..)) {
        return z.clone();
    }
    let lowest = Coef::from(z).to_expr();
    let expanded = expanded(&lowest);
    match [expanded, lowest, z.clone()].into_iter().min_by_key(Expr::leaf_count) {
        Some(shortest) if shortest.terms().len() == 1 || !signs.is_zero(&shortest) => shortest,
        _ => Expr::zero(),
    }
}

/// As a sum of products, over a denominator that is not expanded.
pub fn expanded(expr: &Expr) -> Expr {
    let value = Coef::from(expr);
    if value.is_zero() {
        return Expr::zero();
    }
    let numerator = value.numerator();
    let scale = &value / Coef::from(numerator.clone());
    Expr::sum(numerator.to_expr().terms().iter().map(|term| (Coef::from(term) * &scale).to_expr()))
}

/// The greatest integer up to a real number.
pub fn floor(number: &Expr, signs: &dyn Signs) -> Option<i64> {
    /// Beyond this, an estimate may be off by more than 1.
    const MAX_ESTIMATE: f64 = 1e10;
    let nearest = Some(estimate(number)?.re.round()).filter(|nearest| nearest.abs() < MAX_ESTIMATE)? as i64;
    Some(nearest - i64::from(signs.sign(&(number - Expr::int(nearest)))?.is_lt()))
}

fn step(func: Func, arguments: &[Expr], signs: &dyn Signs) -> Option<Expr> {
    let call = Expr::call(func, arguments.to_vec());
    let decided = signs.assumptions().simplify(&call);
    if decided != call {
        return Some(decided);
    }
    let signum = |z: &Expr| Some(Expr::int(signs.sign(z)? as i64));
    Some(match (func, arguments) {
        (Func::Abs, [z]) if is_real(z, signs) => signum(z)? * z,
        (Func::Abs, [z]) => {
            let (real, imaginary) = real_and_imaginary(z, signs)?;
            canonical(&(real.powi(2) + imaginary.powi(2)).sqrt(), signs)
        }
        (Func::Re, [z]) => real_and_imaginary(z, signs)?.0,
        (Func::Im, [z]) => real_and_imaginary(z, signs)?.1,
        (Func::Sign, [z]) => signum(z)?,
        (Func::UnitStep, [z]) => Expr::int(signs.sign(z)?.is_ge().into()),
        (Func::HeavisideTheta, [z]) => (signum(z)? + Expr::one()) / Expr::int(2),
        (Func::Surd, [z, n]) => signum(z)? * canonical(&(signum(z)? * z).pow(&n.recip()), signs),
        (Func::Floor, [z]) => Expr::int(floor(z, signs)?),
        (Func::Ceiling, [z]) => Expr::int(-floor(&-z, signs)?),
        (Func::Mod, [z, m]) => z - m * Expr::int(floor(&(z / m), signs)?),
        (Func::Min | Func::Max, [first, others @ ..]) => {
            let better = if func == Func::Max { Ordering::Greater } else { Ordering::Less };
            let choose = |best: &Expr, other: &Expr| {
                Some(if signs.sign(&(other - best))? == better { other.clone() } else { best.clone() })
            };
            others.iter().try_fold(first.clone(), |best, other| choose(&best, other))?
        }
        _ => return None,
    })
}
