//! Substitutions of a trigonometric function or an exponential that stands inside another function.

use saturint_algebra::{Expr, Func, Node};

use super::algebraic::best_first;
use crate::Context;
use crate::forms::{
    as_linear, has_part, in_exponential, is_exponential, is_irrational, is_linear, is_rational,
    is_trigonometric, parts_where, placeholder, substituted, together,
};
use crate::procedures::Steps;
use crate::recognise::{Angles, KernelField};

/// An expression as a function of the kernel of a trigonometric field.
fn in_trigonometric(field: &KernelField, expr: &Expr, var: &Expr) -> Option<Expr> {
    let rational = |expr: &Expr| {
        let value = field.evaluate(expr).filter(|value| value.odd.is_zero())?;
        let (above, below) = KernelField::write(&value.even, &placeholder());
        Some(together(&above) * below)
    };
    let is_innermost =
        |call: &Expr| is_trigonometric(call) && call.children().all(|angle| is_rational(angle, var));
    let is_plain = |expr: &Expr| !has_part(expr, var, |part| is_irrational(part) && !is_innermost(part));
    match expr.node() {
        _ if expr.is_free_of(var) => Some(expr.clone()),
        _ if *expr == field.kernel.t => Some(placeholder()),
        _ if is_plain(expr) => rational(expr),
        Node::Product(_) => {
            let (plain, rest) = expr.partition_factors(|factor| field.evaluate(factor).is_some());
            let rest = rest.factors().iter().map(|factor| in_trigonometric(field, factor, var));
            Some(rational(&plain)? * Expr::product(rest.collect::<Option<Vec<_>>>()?))
        }
        _ => {
            let mut children = expr
                .children()
                .map(|c| in_trigonometric(field, c, var))
                .collect::<Option<Vec<_>>>()?
                .into_iter();
            Some(expr.map_children(|child| children.next().unwrap_or_else(|| child.clone())))
        }
    }
}

/// t is a sine, a cosine, a tangent or a cotangent that stands inside another function.
pub(super) fn trigonometric_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_innermost = |call: &Expr| is_trigonometric(call) && call.children().all(|a| is_linear(a, var));
    let calls: Vec<_> =
        parts_where(integrand, var, is_innermost).into_iter().filter_map(Expr::as_unary).collect();
    let is_outer =
        |part: &Expr| is_irrational(part) && part.children().any(|c| has_part(c, var, is_trigonometric));
    let hyperbolic = calls.first()?.0.is_hyperbolic();
    if calls.iter().any(|(func, _)| func.is_hyperbolic() != hyperbolic) || !has_part(integrand, var, is_outer)
    {
        return None;
    }
    let angles = Angles::of(calls.iter().map(|(_, angle)| *angle), var)?;
    let usual = [(1, 0), (0, 1), (1, -1)].map(|powers| Func::from_sine_cosine_powers(powers, hyperbolic));
    let images = calls.iter().map(|(func, _)| *func).chain(usual.into_iter().flatten()).filter_map(|func| {
        let field = KernelField::trigonometric(func, &angles, var)?;
        Some((in_trigonometric(&field, &(integrand / &field.kernel.slope), var)?, field.kernel.t.clone()))
    });
    Some(best_first(images, var))
}

/// The linear part of the logarithm of an exponential, and the rest of its exponent.
/// A hyperbolic function counts as the exponential of its argument.
fn linear_exponent(expr: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    if let Some((func, angle)) = expr.as_unary() {
        return (func.is_hyperbolic() && is_linear(angle, var)).then(|| (angle.clone(), Expr::zero()));
    }
    let exponent = is_exponential(expr, var).then(|| expr.exponent())?;
    let is_line = |term: &Expr| term.is_free_of(var) || is_linear(term, var);
    let (line, rest): (Vec<_>, Vec<_>) = exponent.terms().iter().cloned().partition(is_line);
    let line = Expr::sum(line) * expr.base().apply(Func::Log);
    is_linear(&line, var).then(|| (line, Expr::sum(rest)))
}

/// Replaces each linear exponential, given the image of its logarithm.
fn in_growth(expr: &Expr, var: &Expr, image: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
    expr.replace(&mut |part| {
        let (line, rest) = linear_exponent(part, var)?;
        match part.as_unary() {
            Some((func, _)) => in_exponential(func, &image(&line)?),
            None => Some(image(&line)? * part.base().pow(&in_growth(&rest, var, image))),
        }
    })
}

pub(super) fn exponential_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let atoms = parts_where(integrand, var, |part| linear_exponent(part, var).is_some());
    let base = atoms.iter().find(|atom| is_exponential(atom, var))?.base();
    let lines: Vec<Expr> = atoms.iter().filter_map(|atom| Some(linear_exponent(atom, var)?.0)).collect();
    let angles = Angles::of(lines.iter(), var)?;
    let exp = |exponent: &Expr| base.pow(&(exponent / base.apply(Func::Log)));
    let image = in_growth(integrand, var, &|line| {
        let (multiple, shift) = angles.resolve(line)?;
        Some(exp(&shift.to_factored_expr()) * t.powi(multiple))
    });
    if image.contains(var) {
        return None;
    }
    let rate = as_linear(&angles.unit, var)?.1;
    Some(vec![substituted(&rate.recip().to_factored_expr(), &(image / t), &exp(&angles.unit), var)])
}
