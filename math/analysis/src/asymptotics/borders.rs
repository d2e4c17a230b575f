//! Where the top of an expression stops being analytic along the real line.

use saturint_algebra::Func::*;
use saturint_algebra::{Expr, Node};

use super::singular::{cut, in_simpler_functions};

/// A condition under which a point may be singular.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Border {
    Zero(Expr),
    Integer(Expr),
    /// The expression is zero, or crosses the negative axis.
    Cut(Expr),
}

/// The borders of the outermost operation. Those of its operands are not included.
pub fn borders(expr: &Expr) -> Vec<Border> {
    let (func, arguments) = match expr.node() {
        Node::Power(base, exponent) => {
            return match exponent.as_integer() {
                Some(0..) => Vec::new(),
                Some(_) => vec![Border::Zero(base.clone())],
                None => vec![Border::Cut(base.clone())],
            };
        }
        Node::Call(func, arguments) => (*func, arguments.as_slice()),
        _ => return Vec::new(),
    };
    if let Some(simpler) = in_simpler_functions(func, arguments) {
        let reciprocal = func.is_inverse_trigonometric().then(|| Border::Zero(arguments[0].clone()));
        return simpler.factors().iter().flat_map(borders).chain(reciprocal).collect();
    }
    let own = match (func, arguments) {
        (Abs | Sign | UnitStep | HeavisideTheta | DiracDelta | Surd, [u, ..]) => {
            vec![Border::Zero(u.clone())]
        }
        (Floor | Ceiling, [u]) => vec![Border::Integer(u.clone())],
        (Mod, [u, m]) => vec![Border::Integer(u / m)],
        (Min | Max, _) => {
            let pairs =
                arguments.iter().enumerate().flat_map(|(at, a)| arguments[..at].iter().map(move |b| a - b));
            pairs.map(Border::Zero).collect()
        }
        (_, [a, b]) if func.is_relation() => vec![Border::Zero(a - b)],
        (Gamma, [u]) | (PolyGamma, [_, u]) => vec![Border::Integer(u.clone())],
        (Zeta, [u]) => vec![Border::Zero(u - Expr::one())],
        (LogIntegral, [u]) => vec![Border::Cut(u.clone()), Border::Zero(u - Expr::one())],
        (ArcCosh, [u]) => vec![Border::Zero(u + Expr::one())],
        (EllipticPi, [n, phi, _]) => vec![Border::Zero(Expr::one() - n * phi.apply(Sin).powi(2))],
        (AppellF1, [.., u, v]) => vec![Border::Cut(Expr::one() - u), Border::Cut(Expr::one() - v)],
        _ => Vec::new(),
    };
    own.into_iter().chain(cut(func, arguments).map(Border::Cut)).collect()
}
