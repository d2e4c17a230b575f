//! Ends at which an integral converges too slowly for any nodes, as those of t^-0.99 and 1/(t log² t) do.
//!
//! With t = exp(-s) they become exp(-s/100) and 1/s². The powers of t are collected symbolically, since
//! exp(-s) itself soon leaves the range of every number.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::real_value;
use crate::evaluator::{Evaluator, Tolerance};
use crate::float::{Big, MAX_PRECISION, Real, ZERO_EXPONENT};

/// An end is slow if t f(t) changes by at most 2^SLOW_BITS while t falls by 2^SPAN_BITS.
const SPAN_BITS: i64 = 32;
const SLOW_BITS: i64 = 2;
const PROBE_BITS: i64 = 4;

/// Whether f is nearly as singular as 1/t, from 2^-depth of the length on.
pub fn is_slow(f: &mut Evaluator, length: &Big, depth: i64) -> bool {
    let mut size_at = |shift: i64, floor: i64| {
        let t = Big::power_of_two(length.exponent() - shift);
        Some(f.estimate_at(&t, Tolerance { bits: PROBE_BITS, floor })?.0.exponent())
    };
    // What has not grown by far more than this needs no accurate value.
    let floor = size_at(2, f64::UNDERFLOW).unwrap_or(ZERO_EXPONENT).max(Big::UNDERFLOW / 2) + depth / 4;
    let Some(outer) = size_at(depth, floor).filter(|outer| *outer > floor + PROBE_BITS) else { return false };
    size_at(depth + SPAN_BITS, floor).is_some_and(|inner| (inner - SPAN_BITS - outer).abs() <= SLOW_BITS)
}

/// f(exp(-s)) exp(-s), with s written as t again.
pub fn in_logarithm(f: &Expr, t: &Expr) -> Expr {
    substituted(&(f * t), t)
}

fn substituted(expr: &Expr, t: &Expr) -> Expr {
    let (power, rest) = factored(expr, t);
    (-power * t).exp() * rest
}

/// The real k and the rest in expr = t^k rest. The rest is in s, and neither vanishes nor grows like a power of t.
fn factored(expr: &Expr, t: &Expr) -> (Expr, Expr) {
    match expr.node() {
        _ if expr.is_free_of(t) => (Expr::zero(), expr.clone()),
        Node::Symbol(_) => (Expr::one(), Expr::one()),
        Node::Product(factors) => {
            let (powers, rests): (Vec<Expr>, Vec<Expr>) = factors.iter().map(|f| factored(f, t)).unzip();
            (Expr::sum(powers), Expr::product(rests))
        }
        Node::Sum(_) => factored_sum(expr, t),
        Node::Power(base, exponent) if exponent.is_free_of(t) && real_value(exponent).is_some() => {
            let (power, rest) = factored(base, t);
            (power * exponent, rest.pow(exponent))
        }
        Node::Power(base, exponent) if base.contains(t) => {
            (Expr::zero(), substituted(&(exponent * base.apply(Func::Log)), t).exp())
        }
        Node::Call(Func::Log, arguments) => {
            let (power, rest) = factored(&arguments[0], t);
            (Expr::zero(), rest.apply(Func::Log) - power * t)
        }
        Node::Call(func, arguments) if order_at_zero(*func) != 0 => factored_call(*func, &arguments[0], t),
        _ => (Expr::zero(), expr.map_children(|child| substituted(child, t))),
    }
}

/// The n for which a function starts like uⁿ, if that is ±1.
fn order_at_zero(func: Func) -> i64 {
    match func {
        Func::ArcSin | Func::ArcTan | Func::ArcSinh | Func::ArcTanh => 1,
        _ => func.sine_cosine_powers().map_or(0, |(of_sine, _)| of_sine),
    }
}

/// f(u) = uⁿ (f(u)/uⁿ), whose last factor is 1 to any precision long before u underflows.
fn factored_call(func: Func, u: &Expr, t: &Expr) -> (Expr, Expr) {
    let ((power, rest), order) = (factored(u, t), order_at_zero(func));
    let u = (-&power * t).exp() * &rest;
    if !real_value(&power).is_some_and(|power| power > 0.0) {
        return (Expr::zero(), u.apply(func));
    }
    let is_far = (&power * t).compared(Func::Greater, &Expr::int(MAX_PRECISION));
    let ratio = Expr::piecewise([(Expr::one(), is_far)], u.apply(func) * u.powi(-order));
    (power * Expr::int(order), rest.powi(order) * ratio)
}

/// The lowest power of the terms. A polynomial is multiplied out first, so that 1 - (1 - t)² shows its zero.
fn factored_sum(sum: &Expr, t: &Expr) -> (Expr, Expr) {
    let is_polynomial = !sum.any(&mut |part| {
        part.contains(t) && (part.as_call().is_some() || part.exponent().as_integer().is_none_or(|n| n < 0))
    });
    let sum = if is_polynomial { Coef::from(sum).to_expr() } else { sum.clone() };
    let terms = Vec::from_iter(sum.terms().iter().map(|term| factored(term, t)));
    let mut lowest = terms[0].0.clone();
    for (power, _) in &terms {
        if real_value(&(power - &lowest)).is_some_and(|excess| excess < 0.0) {
            lowest = power.clone();
        }
    }
    let rest = Expr::sum(terms.iter().map(|(power, rest)| ((&lowest - power) * t).exp() * rest));
    (lowest, rest)
}
