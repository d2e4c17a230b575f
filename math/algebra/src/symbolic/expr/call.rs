//! Function calls, with their symmetries and special values.

use super::{Constant, Expr, Func, Node};
use crate::Rational;
use crate::budget::{Halt, halt};

impl Expr {
    /// Applies a function to as many arguments as [`Func::arity`] allows.
    pub fn call(func: Func, arguments: Vec<Expr>) -> Expr {
        let simplified = match arguments.as_slice() {
            [argument] => unary(func, argument),
            _ => (func.traits().special_value)(&arguments),
        };
        simplified.unwrap_or_else(|| Expr::raw(Node::Call(func, arguments)))
    }

    /// Applies a function of one argument.
    pub fn apply(&self, func: Func) -> Expr {
        Expr::call(func, vec![self.clone()])
    }
}

fn unary(func: Func, argument: &Expr) -> Option<Expr> {
    if func.is_odd() || func.is_even() {
        if argument.has_minus() {
            let value = (-argument).apply(func);
            return Some(if func.is_odd() { -value } else { value });
        }
        if let Some(value) = at_imaginary(func, argument) {
            return Some(value);
        }
    }
    if func.is_trigonometric() {
        return match argument.as_unary() {
            Some((inner, z)) if func.inverse() == Some(inner) => Some(z.clone()),
            _ => at_multiple_of_pi(func, argument),
        };
    }
    let traits = func.traits();
    if argument.as_integer().is_some_and(traits.has_pole_at) {
        halt(Halt::DivisionByZero);
    }
    (traits.special_value)(std::slice::from_ref(argument))
        .or_else(|| (func.is_odd() && argument.is_zero()).then(Expr::zero))
}

/// sin(I z) = I sinh z, cos(I z) = cosh z, cot(I z) = -I coth z, and their like.
fn at_imaginary(func: Func, argument: &Expr) -> Option<Expr> {
    let is_imaginary = argument.factors().iter().any(|factor| factor.is_constant(Constant::I));
    if !is_imaginary {
        return None;
    }
    let (twin, power) = func.traits().twin?;
    Some(Expr::i().powi(power) * (argument / Expr::i()).apply(twin))
}

/// Exact values at 0 and at multiples of π/4 and π/6, and shifts by multiples of π/2.
fn at_multiple_of_pi(func: Func, argument: &Expr) -> Option<Expr> {
    let (p, q) = func.sine_cosine_powers()?;
    if argument.is_zero() {
        return Some(argument.powi(p));
    }
    let is_multiple = |term: &&Expr| matches!(term.split_number().1, [pi] if pi.is_constant(Constant::Pi));
    if !func.is_circular() {
        return None;
    }
    let multiple = argument.terms().iter().find(is_multiple)?;
    let twelfths = (multiple.split_number().0 * Rational::from(12)).to_integer()?.rem_euclid(24);
    let rest = argument - multiple;
    if rest.is_zero() {
        return Some(exact_sine(twelfths)?.powi(p) * exact_sine((twelfths + 6) % 24)?.powi(q));
    }
    // A quarter turn takes (sin, cos) to (cos, -sin).
    let (powers, sign) = match twelfths {
        0 => ((p, q), 0),
        6 => ((q, p), q),
        12 => ((p, q), p + q),
        18 => ((q, p), p),
        _ => return None,
    };
    Some(Expr::int(-1).powi(sign) * rest.apply(Func::from_sine_cosine_powers(powers, false)?))
}

fn exact_sine(twelfths_of_pi: i64) -> Option<Expr> {
    let quarters = match (twelfths_of_pi % 12).min(12 - twelfths_of_pi % 12) {
        0 => 0,
        angle @ 2..=4 => angle - 1,
        6 => 4,
        _ => return None,
    };
    Some(Expr::int(quarters).sqrt() * Expr::ratio(if twelfths_of_pi < 12 { 1 } else { -1 }, 2))
}
