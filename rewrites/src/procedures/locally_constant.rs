//! Parts of an integrand that differ from something simpler only by a locally constant factor or term.

use saturint_algebra::{Coef, Expr, Func, Node, numeric};

use super::Steps;
use super::forms::{
    PowerOfLine, affine, has_part, invert_mobius, is_algebraic, is_exponential, is_higher_call, is_radical,
    is_rational, is_trigonometric, parts_where, placeholder, slope, times, with_pythagoras,
};
use super::fraction::{Fraction, orders};
use crate::recognise::{Atoms, is_linear};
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
        Node::Sum(_) => {
            Some(half_angle(expr, var).or_else(|| cofunction(expr, var))?.pow(&(Expr::int(2) * exponent)))
        }
        _ => is_trigonometric(expr).then(|| expr.pow(exponent)),
    }
}

/// The function whose square is a multiple of 1 - sin² u, 1 + tan² u or one of their like.
fn cofunction(sum: &Expr, var: &Expr) -> Option<Expr> {
    let core = affine(sum, var).2;
    let (func, angle) = core.base().as_unary().filter(|(func, _)| func.is_trigonometric())?;
    let family = Func::ALL
        .iter()
        .filter(|other| other.is_trigonometric() && other.is_circular() == func.is_circular());
    family
        .map(|&other| angle.apply(other))
        .find(|root| !with_pythagoras(&(sum / root.powi(2)), var).contains(var))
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
        integrand.partition_factors(|f| is_radical(f, var) && flattened(f, &Expr::one(), var).is_some());
    let flat =
        flattened(&roots, &Expr::one(), var).filter(|flat| !flat.any(&mut |part| is_radical(part, var)))?;
    let atoms = Atoms::of(integrand, var);
    let is_periodic = atoms.only_trigonometric() && atoms.calls().all(|(_, angle)| is_linear(angle, var));
    (!roots.is_one() && !is_periodic)
        .then(|| vec![times(&(roots / &flat), Step::default().integral(&(flat * rest), var), var)])
}

pub(super) fn merge_radicals(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (radicals, rest) = integrand.partition_factors(|f| is_radical(f, var) && is_rational(f.base(), var));
    if radicals.is_one() || is_algebraic(&rest, var) {
        return None;
    }
    let merged = Expr::product(
        orders(&radicals, var)?.iter().map(|(poly, order)| poly.to_expr(var).pow(&order.to_expr())),
    );
    let count = |product: &Expr| product.factors().iter().filter(|factor| is_radical(factor, var)).count();
    (count(&merged) < count(&radicals))
        .then(|| vec![times(&(radicals / &merged), Step::default().integral(&(merged * rest), var), var)])
}

/// A function with the same derivative as a call: b x, or n log((x - r)/(x - s)).
fn simpler_primitive(call: &Expr, var: &Expr) -> Option<Expr> {
    let rate = slope(call, var)?;
    if rate.is_free_of(var) {
        return Some(rate * var);
    }
    let (Func::Log, argument) = call.as_unary()? else { return None };
    let [zero, pole] = <[_; 2]>::try_from(Fraction::of(&rate, var)?.simple_poles()?).ok()?;
    let ratio =
        ((Coef::from(var) - zero.at) / (Coef::from(var) - pole.at)).to_factored_expr().split_constant(var).1;
    let is_hidden = !has_part(argument, var, |part| {
        has_part(part, var, |p| p.exponent().has_minus())
            && invert_mobius(part, &placeholder(), var).is_some()
    });
    ((&zero.residue + pole.residue).is_zero() && is_hidden)
        .then(|| zero.residue.to_factored_expr() * ratio.apply(Func::Log))
}

/// A part that is k + a simpler function, k·F^(b x) or k·x^p for a locally constant k. Gives its image and the value of k.
fn thaw(part: &Expr, k: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    if is_higher_call(part) {
        let simple = simpler_primitive(part, var)?;
        return Some((k + &simple, part - simple));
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
    let is_below = |part: &Expr| part.exponent().has_minus() && part.base().factors().contains(&k);
    (!(answer.any(&mut |part| is_below(part)) && vanishes_near_zero(&value)))
        .then(|| vec![Step::default().closed(Coef::one(), answer.substitute(&k, &value))])
}

/// As log(exp x) - x does, by which nothing may be divided.
fn vanishes_near_zero(value: &Expr) -> bool {
    let point = value.symbols().into_iter().zip(3..).map(|(symbol, k)| (symbol, f64::from(k).recip().into()));
    numeric::evaluate(value, &point.collect::<Vec<_>>()).is_some_and(|z| z.norm() < 1e-12)
}
