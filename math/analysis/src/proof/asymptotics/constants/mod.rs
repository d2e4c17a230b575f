//! Exact constants: their special values, their real and imaginary parts, and their shortest form.

mod angles;
pub mod numbers;
mod parts;
mod powers;
mod shortest;
mod special;

pub use parts::{is_real, is_real_in_form, real_and_imaginary};
use saturint_algebra::{Coef, Constant, Expr, Func, Node, Sorting};
pub use shortest::{length, shortest};

use crate::Judge;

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
    found.order();
    found.dedup();
    found
}

/// An equal constant in which functions have their special values, and in which the logarithms and
/// roots of products are taken apart, so that what cancels is seen to.
pub fn canonical(constant: &Expr, judge: &Judge) -> Expr {
    if matches!(constant.node(), Node::Call(Func::RootSum, _)) {
        return constant.clone();
    }
    let constant = constant.map_children(|child| canonical(child, judge));
    let simpler = match constant.node() {
        Node::Power(base, exponent) if base.is_constant(Constant::E) => powers::exponential(exponent, judge),
        Node::Power(base, exponent) if exponent.as_integer().is_none() => powers::root(base, exponent, judge),
        Node::Call(func, arguments) => {
            return call(*func, arguments, judge).unwrap_or_else(|| constant.clone());
        }
        _ => None,
    };
    simpler.unwrap_or(constant)
}

fn call(func: Func, written: &[Expr], judge: &Judge) -> Option<Expr> {
    let arguments = Vec::from_iter(written.iter().map(|z| reduced(z, judge)));
    let call = Expr::call(func, arguments.clone());
    if !matches!(call.node(), Node::Call(same, _) if *same == func) {
        return Some(canonical(&call, judge));
    }
    let value = match arguments.as_slice() {
        _ if func.has_steps() || matches!(func, Func::Re | Func::Im) => step(func, &arguments, judge),
        [z] if func == Func::Log => powers::logarithm(z, judge),
        [z] if func.is_trigonometric() => angles::wave(func, z, judge),
        [z] if func.is_inverse_trigonometric() => angles::inverse(func, z, judge),
        _ => special::value(func, &arguments, judge),
    };
    value.or(Some(call))
}

/// In lowest terms, unless that is longer.
fn reduced(z: &Expr, judge: &Judge) -> Expr {
    if z.children().next().is_none() || z.is_condition() || matches!(z.node(), Node::Call(..)) {
        return z.clone();
    }
    let lowest = Coef::from(z).to_expr();
    let expanded = expanded(&lowest);
    match [expanded, lowest, z.clone()].into_iter().min_by_key(Expr::leaf_count) {
        Some(shortest) if shortest.terms().len() == 1 || !judge.is_zero(&shortest) => shortest,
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

/// A step function is resolved only where that takes no choice, since its value serves as it is.
fn step(func: Func, arguments: &[Expr], judge: &Judge) -> Option<Expr> {
    let call = Expr::call(func, arguments.to_vec());
    let decided = judge.assumptions().simplify(&call);
    if decided != call {
        return Some(decided);
    }
    match (func, arguments) {
        (Func::Re, [z]) => Some(real_and_imaginary(z, judge)?.0),
        (Func::Im, [z]) => Some(real_and_imaginary(z, judge)?.1),
        _ => judge.without_choosing().piece(func, arguments),
    }
}
