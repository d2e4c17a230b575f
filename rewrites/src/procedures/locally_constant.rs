//! Parts of an integrand that differ from something simpler only by a locally constant factor or term.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::Steps;
use super::forms::{
    PowerOfLine, affine, is_exponential, is_higher_call, is_radical, is_trigonometric, partition,
    parts_where, slope, times,
};
use crate::recognise::{Atoms, as_linear};
use crate::{Context, Step};

/// A product with the same logarithmic derivative as expr^exponent, made of powers of single waves.
fn flattened(expr: &Expr, exponent: &Expr, var: &Expr) -> Option<Expr> {
    match expr.node() {
        _ if expr.is_free_of(var) => Some(Expr::one()),
        _ if is_exponential(expr, var) => Some(expr.base().pow(&(expr.exponent() * exponent))),
        Node::Power(base, inner) if inner.is_free_of(var) => flattened(base, &(inner * exponent), var),
        Node::Product(factors) => {
            factors.iter().map(|f| flattened(f, exponent, var)).collect::<Option<Vec<_>>>().map(Expr::product)
        }
        Node::Sum(_) => Some(half_angle(expr, var)?.pow(&(Expr::int(2) * exponent))),
        _ => is_trigonometric(expr).then(|| expr.pow(exponent)),
    }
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

pub(super) fn roots_of_waves(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (roots, rest) =
        partition(integrand, |f| is_radical(f, var) && flattened(f, &Expr::one(), var).is_some());
    let flat =
        flattened(&roots, &Expr::one(), var).filter(|flat| !flat.any(&mut |part| is_radical(part, var)))?;
    let atoms = Atoms::of(integrand, var);
    let is_periodic =
        atoms.only_trigonometric() && atoms.calls().all(|(_, angle)| as_linear(angle, var).is_some());
    (!roots.is_one() && !is_periodic)
        .then(|| vec![times(&(roots / &flat), Step::default().integral(&(flat * rest), var), var)])
}

/// A part that is k + b x, k·F^(b x) or k·x^p for a locally constant k. Gives its image and the value of k.
fn thaw(part: &Expr, k: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    if is_higher_call(part) {
        let line = slope(part, var).filter(|rate| rate.is_free_of(var))? * var;
        return Some((k + &line, part - line));
    }
    let simple = match PowerOfLine::exponent_in(part, var, var) {
        Some(exponent) => var.pow(&exponent.to_factored_expr()),
        None => flattened(part, &Expr::one(), var).filter(|flat| is_exponential(flat, var))?,
    };
    (simple != *part).then(|| (k * &simple, part / simple))
}

/// The locally constant k is taken as one more parameter, and is put back once that integral is known.
pub(super) fn as_parameter(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let k = (0..).map(|index| Expr::symbol(&format!("$k{index}"))).find(|k| integrand.is_free_of(k))?;
    let is_inner = |part: &Expr| is_radical(part, var) && !integrand.factors().contains(part);
    let parts = parts_where(integrand, var, |part| is_higher_call(part) || is_inner(part));
    let (part, (image, value)) = parts.into_iter().find_map(|part| Some((part, thaw(part, &k, var)?)))?;
    let answer = (context.antiderivative)(&integrand.substitute(part, &image))?;
    Some(vec![Step::default().closed(Coef::one(), answer.substitute(&k, &value))])
}
