//! Function calls, with their symmetries and special values.

use super::{Constant, Expr, Func, Node};
use crate::Rational;
use crate::budget::{Halt, halt};

impl Expr {
    /// Applies a function to as many arguments as [`Func::arity`] allows.
    pub fn call(func: Func, arguments: Vec<Expr>) -> Expr {
        let simplified = match (func, arguments.as_slice()) {
            (_, [argument]) => unary(func, argument),
            (Func::PolyLog, [order, z]) if order.is_one() => Some(-(Expr::one() - z).apply(Func::Log)),
            (Func::PolyLog, [order, z]) if order.is_zero() => Some(z / (Expr::one() - z)),
            (Func::Gamma, [order, z]) if order.is_one() => Some((-z).exp()),
            (Func::ExpIntegralE, [order, z]) if order.is_zero() => Some((-z).exp() / z),
            (Func::Hypergeometric2F1, [.., z]) if z.is_zero() => Some(Expr::one()),
            (Func::HypergeometricPFQ, [upper, lower, z])
                if upper.children().count() == 2 && lower.children().count() == 1 =>
            {
                let arguments = upper.children().chain(lower.children()).chain([z]).cloned().collect();
                Some(Expr::call(Func::Hypergeometric2F1, arguments))
            }
            _ => None,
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
    match func {
        _ if is_pole(func, argument) => halt(Halt::DivisionByZero),
        Func::ArcCot if argument.is_zero() => Some(Expr::pi() * Expr::ratio(1, 2)),
        Func::ArcCoth if argument.is_zero() => Some(Expr::i() * Expr::pi() * Expr::ratio(1, 2)),
        Func::Log | Func::ArcCos | Func::ArcCosh if argument.is_one() => Some(Expr::zero()),
        Func::Log if argument.base().is_constant(Constant::E) => {
            Some(argument.exponent().clone()).filter(|exponent| exponent.as_number().is_some())
        }
        Func::ExpIntegralEi => match argument.as_unary()? {
            (Func::Log, z) => Some(z.apply(Func::LogIntegral)),
            _ => None,
        },
        _ => (func.is_odd() && argument.is_zero()).then(Expr::zero),
    }
}

fn is_pole(func: Func, argument: &Expr) -> bool {
    use Func::*;
    argument.as_integer().is_some_and(|z| match func {
        Log | ArcSec | ArcCsc | ArcSech | ArcCsch | CosIntegral | CoshIntegral | ExpIntegralEi => z == 0,
        ArcTanh | ArcCoth | LogIntegral | EllipticK => z == 1,
        Gamma | LogGamma => z <= 0,
        _ => false,
    })
}

/// sin(I z) = I sinh z, cos(I z) = cosh z, cot(I z) = -I coth z, and their like.
fn at_imaginary(func: Func, argument: &Expr) -> Option<Expr> {
    use Func::*;
    let twin = func.twin().filter(|_| argument.factors().iter().any(|f| f.is_constant(Constant::I)))?;
    let power = match func {
        _ if func.is_even() => 0,
        Cot | Csc | Coth | Csch | ArcCot | ArcCsc | ArcCoth | ArcCsch => -1,
        _ => 1,
    };
    Some(Expr::i().powi(power) * (argument / Expr::i()).apply(twin))
}

/// Exact values at 0 and at multiples of π/4 and π/6, and shifts by multiples of π/2.
fn at_multiple_of_pi(func: Func, argument: &Expr) -> Option<Expr> {
    let (p, q) = func.sine_cosine_powers()?;
    if argument.is_zero() {
        return Some(argument.powi(p));
    }
    let is_multiple = |term: &&Expr| matches!(term.split_number().1, [pi] if pi.is_constant(Constant::Pi));
    let multiple = argument.terms().iter().find(is_multiple).filter(|_| func.is_circular())?;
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
