//! Where the top of an expression stops being analytic along the real line.

use saturint_algebra::Func::*;
use saturint_algebra::{Assumptions, Expr, Func, Node};

use crate::asymptotics::{cut, in_simpler_functions};

/// A condition under which a point may be singular.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Border {
    Zero(Expr),
    Integer(Expr),
    /// The expression is 0, -1, -2 and so on.
    GammaPole(Expr),
    /// The expression is zero, or crosses the negative axis.
    Cut(Expr),
}

/// The borders of the outermost operation, if they are known. Those of its operands are not included.
pub fn borders(expr: &Expr, var: &Expr) -> Option<Vec<Border>> {
    let (func, arguments) = match expr.node() {
        _ if expr.is_free_of(var) => return Some(Vec::new()),
        Node::Power(base, exponent) => {
            return Some(match exponent.as_integer() {
                Some(0..) => Vec::new(),
                Some(_) => vec![Border::Zero(base.clone())],
                None => vec![Border::Cut(base.clone())],
            });
        }
        Node::Call(func, arguments) => (*func, arguments.as_slice()),
        _ => return Some(Vec::new()),
    };
    if let Some(simpler) = in_simpler_functions(func, arguments) {
        let mut found =
            Vec::from_iter(func.is_inverse_trigonometric().then(|| Border::Zero(arguments[0].clone())));
        for factor in simpler.factors() {
            found.extend(borders(factor, var)?);
        }
        return Some(found);
    }
    if func.has_steps() || func.is_logical() {
        return Some(steps(func, arguments));
    }
    let one = Expr::one();
    let main = func.main_argument(arguments.len().max(1));
    let has_other_variable = arguments.iter().enumerate().any(|(at, z)| at != main && z.contains(var));
    let own = match (func, arguments) {
        (AppellF1, [orders @ .., u, v]) if orders.iter().all(|order| order.is_free_of(var)) => {
            vec![Border::Cut(&one - u), Border::Cut(&one - v)]
        }
        (Undefined | Int | Subst | RootSum | Function | List, _) | (Zeta, [_, _]) => return None,
        _ if has_other_variable => return None,
        (Gamma, [u]) | (PolyGamma, [_, u]) => vec![Border::GammaPole(u.clone())],
        (LogGamma, [u]) => vec![Border::GammaPole(u.clone()), Border::Cut(u.clone())],
        (Zeta, [u]) => vec![Border::Zero(u - one)],
        (LogIntegral, [u]) => vec![Border::Cut(u.clone()), Border::Zero(u - one)],
        (ArcCosh, [u]) => vec![Border::Zero(u + &one), Border::Cut(u - one)],
        (EllipticF | EllipticE, [phi, m]) => vec![Border::Cut(one - m * squared_sine(phi))],
        (EllipticPi, [n, phi, m]) => {
            vec![Border::Zero(&one - n * squared_sine(phi)), Border::Cut(one - m * squared_sine(phi))]
        }
        (LegendreP | ChebyshevT | ChebyshevU | GegenbauerC | JacobiP, [n, .., u])
            if n.as_integer().is_none() =>
        {
            vec![Border::Cut(one + u)]
        }
        _ => Vec::from_iter(cut(func, arguments).map(Border::Cut)),
    };
    Some(own)
}

fn steps(func: Func, arguments: &[Expr]) -> Vec<Border> {
    // Whether a floor equals 0 or its argument changes only at its own steps.
    let is_floor_of = |side: &Expr, other: &Expr| matches!(side.as_unary(), Some((Floor | Ceiling, z)) if other == z || other.is_zero());
    match (func, arguments) {
        (Abs | Sign | UnitStep | HeavisideTheta | DiracDelta | Surd, [u, ..]) => {
            vec![Border::Zero(u.clone())]
        }
        (Floor | Ceiling | Element, [u, ..]) => vec![Border::Integer(u.clone())],
        (Mod, [u, m]) => vec![Border::Integer(u / m)],
        (Min | Max, _) => {
            let pairs =
                arguments.iter().enumerate().flat_map(|(at, a)| arguments[..at].iter().map(move |b| a - b));
            pairs.map(Border::Zero).collect()
        }
        (Equal, [a, b]) if is_floor_of(a, b) => Vec::new(),
        (_, [a, b]) if func.is_relation() => vec![Border::Zero(a - b)],
        _ => Vec::new(),
    }
}

/// sin² φ, without the inverse function that an amplitude mostly is.
fn squared_sine(phi: &Expr) -> Expr {
    match phi.as_unary() {
        Some((ArcTan, z)) => match z.as_unary() {
            Some((Tan, angle)) => angle.apply(Sin).powi(2),
            _ => z.powi(2) / (Expr::one() + z.powi(2)),
        },
        Some((ArcCos, z)) => Expr::one() - z.powi(2),
        _ => phi.apply(Sin).powi(2),
    }
}

/// Whether the outermost operation has a value and no jump even at its borders, as |u| and √u have.
pub(super) fn has_only_corners(expr: &Expr, known: &Assumptions) -> bool {
    match expr.node() {
        Node::Power(base, exponent) => known.is_real(base) && known.is_positive(exponent),
        Node::Call(Abs | Min | Max, _) => true,
        Node::Call(Surd, arguments) => known.is_positive(&arguments[1]),
        Node::Call(ArcSin | ArcCos | ArcCosh, arguments) => known.is_real(&arguments[0]),
        _ => false,
    }
}
