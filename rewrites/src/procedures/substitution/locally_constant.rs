//! Parts of an integrand that differ from something simpler only by a locally constant factor or term.

use saturint_algebra::{Assumptions, Coef, Expr, Func};
use saturint_numeric as numeric;

use crate::forms::{
    PowerOfLine, RationalFunction, flattened, has_part, invert_mobius, is_algebraic, is_exponential,
    is_higher_call, is_radical, is_rational, orders, parts_where, placeholder, slope, times,
};
use crate::procedures::Steps;
use crate::{Context, Step};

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

/// (u v)^p is a locally constant multiple of u^p v^p.
pub(super) fn split_radicals(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_mixed = |factor: &Expr| {
        is_radical(factor, var)
            && !is_algebraic(factor, var)
            && factor.base().factors().iter().filter(|inner| inner.contains(var)).count() > 1
    };
    let (radicals, rest) = Some(integrand.partition_factors(is_mixed)).filter(|parts| !parts.0.is_one())?;
    let split = Expr::product(radicals.factors().iter().flat_map(|radical| {
        let varying = radical.base().factors().iter().filter(|inner| inner.contains(var));
        varying.map(|inner| inner.base().pow(&(inner.exponent() * radical.exponent())))
    }));
    Some(vec![times(&(radicals / &split), Step::default().integral(&(split * rest), var), var)])
}

/// A function with the same derivative as a call: b x, or n log((x - r)/(x - s)).
fn simpler_primitive(call: &Expr, var: &Expr, assumptions: &Assumptions) -> Option<Expr> {
    let rate = slope(call, var)?;
    if rate.is_free_of(var) {
        return Some(rate * var);
    }
    let (Func::Log, argument) = call.as_unary()? else { return None };
    let [zero, pole] =
        <[_; 2]>::try_from(RationalFunction::of(&rate, var)?.simple_poles(assumptions)?).ok()?;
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
fn thaw(part: &Expr, k: &Expr, var: &Expr, assumptions: &Assumptions) -> Option<(Expr, Expr)> {
    if is_higher_call(part) {
        let simple = simpler_primitive(part, var, assumptions)?;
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
    let (part, (image, value)) =
        parts.into_iter().find_map(|part| Some((part, thaw(part, &k, var, context.assumptions)?)))?;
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
