//! What an expression divides by, as functions of the variable.

use saturint_algebra::{Expr, Func, Node};

/// The distinct factors that hold the variable.
fn add(found: &mut Vec<Expr>, function: &Expr, var: &Expr) {
    for factor in function.factors().iter().filter(|factor| !factor.exponent().has_minus()) {
        let base = factor.base();
        match base.as_unary() {
            _ if base.is_free_of(var) || found.contains(base) => {}
            _ if base != function => add(found, base, var),
            Some((func, angle)) if func.is_trigonometric() => {
                let wave = wave_with_power(func, 1).map(|wave| angle.apply(wave));
                found.extend(wave.filter(|wave| !found.contains(wave)));
            }
            _ => found.push(base.clone()),
        }
    }
}

fn wave_with_power(func: Func, power: i64) -> Option<Func> {
    let (p, q) = func.sine_cosine_powers()?;
    let wave = [(p, (1, 0)), (q, (0, 1))].into_iter().find(|pair| pair.0 == power)?.1;
    Func::from_sine_cosine_powers(wave, func.is_hyperbolic())
}

/// What the top of an expression divides by. Its logarithmic singularities count too.
fn divisor(expr: &Expr) -> Option<Expr> {
    match expr.node() {
        Node::Power(base, exponent) => exponent.has_minus().then(|| base.clone()),
        Node::Call(func, arguments) => match (func, arguments.last()?) {
            (
                Func::Log
                | Func::ArcCot
                | Func::ArcCoth
                | Func::ArcSec
                | Func::ArcCsc
                | Func::ArcSech
                | Func::ArcCsch,
                z,
            ) => Some(z.clone()),
            (_, z) => wave_with_power(*func, -1).map(|wave| z.apply(wave)),
        },
        _ => None,
    }
}

/// The factors at whose zeros an expression has no value, or that of arccot 0.
pub fn denominators(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if let Some(below) = part.contains(var).then(|| divisor(part)).flatten() {
            add(&mut found, &below, var);
        }
    });
    found
}
