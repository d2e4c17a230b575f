//! Hypergeometric series, integrated term by term.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::Steps;
use super::forms::{PowerOfLine, affine, func_of, has_part, int, is_higher_call, is_locally_constant, times};
use crate::recognise::as_linear;
use crate::{Context, Step};

/// The upper parameters, the lower parameters and the argument.
fn parameters(series: &Expr) -> Option<(Vec<Coef>, Vec<Coef>, &Expr)> {
    let list = |parts: &[Expr]| parts.iter().map(Coef::from).collect();
    match series.node() {
        Node::Call(Func::Hypergeometric2F1, all) => Some((list(&all[..2]), list(&all[2..3]), &all[3])),
        Node::Call(Func::HypergeometricPFQ, all) => {
            let [upper, lower] = [&all[0], &all[1]].map(|list| list.children().map(Coef::from).collect());
            Some((upper, lower, &all[2]))
        }
        _ => None,
    }
}

pub(super) fn power_times_series(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_series = |f: &&Expr| matches!(func_of(f), Some(Func::Hypergeometric2F1 | Func::HypergeometricPFQ));
    let series = integrand.factors().iter().find(is_series)?;
    let (mut upper, mut lower, z) = parameters(series)?;
    let PowerOfLine { line, exponent } = PowerOfLine::of(z, var).filter(|power| !power.exponent.is_zero())?;
    let (weight, rest) =
        (integrand / series).partition_factors(|f| PowerOfLine::exponent_in(f, &line, var).is_some());
    let mut outside = rest.clone();
    if !is_locally_constant(&rest, var) {
        // Euler's transformation: (1 - z)^(a + b - c) ₂F₁(a, b; c; z) = ₂F₁(c - a, c - b; c; z).
        let ([a, b], [c]) = (upper.as_slice(), lower.as_slice()) else { return None };
        let factor = (Expr::one() - z).pow(&(a + b - c).to_expr());
        outside = Some(rest / factor).filter(|ratio| is_locally_constant(ratio, var))?;
        upper = vec![c - a, c - b];
    }
    let next = PowerOfLine::exponent_in(&weight, &line, var)? + Coef::one();
    let order = Some(&next / exponent).filter(|order| order.as_integer().is_none_or(|whole| whole > 0))?;
    if upper.iter().chain(&lower).any(|parameter| parameter.contains(var)) {
        return None;
    }
    lower.push(&order + Coef::one());
    upper.push(order);
    let [upper, lower] =
        [upper, lower].map(|list| Expr::call(Func::List, list.iter().map(Coef::to_expr).collect()));
    let raised = Expr::call(Func::HypergeometricPFQ, vec![upper, lower, z.clone()]);
    Some(vec![
        Step::default().closed((next * as_linear(&line, var)?.1).recip(), outside * weight * line * raised),
    ])
}

/// Parts for z^m (a + b G) G′, with G′ locally a multiple of 1/sqrt(1 - w) and w = ±z².
pub(super) fn power_times_arcsine(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (u, dv) = integrand.partition_factors(|factor| has_part(factor, var, is_higher_call));
    let (_, scale, call) = affine(&u, var);
    let (func, z) = call.as_unary()?;
    let w = match func {
        Func::ArcSin | Func::ArcCos | Func::ArcCosh => z.powi(2),
        Func::ArcSinh => -z.powi(2),
        _ => return None,
    };
    let (weight, root) = dv.partition_factors(|factor| PowerOfLine::exponent_in(factor, z, var).is_some());
    let next = PowerOfLine::exponent_in(&weight, z, var)? + Coef::one();
    let outside = root * (Expr::one() - &w).sqrt();
    if next.as_integer().is_some() || !is_locally_constant(&outside, var) {
        return None;
    }
    let half = (&next * Coef::ratio(1, 2)).to_expr();
    let series =
        Expr::call(Func::Hypergeometric2F1, vec![Expr::ratio(1, 2), half.clone(), half + Expr::one(), w]);
    let v = weight * z * series / (next * as_linear(z, var)?.1).to_factored_expr();
    let parts = &u * &v - int(v * scale * call.derivative(var)?, var);
    Some(vec![times(&outside, Step::from_expr(&parts, var), var)])
}
