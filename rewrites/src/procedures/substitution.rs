//! Substitutions that are found among the integrand's own subexpressions.

use saturint_algebra::{Coef, Expr, Func, Node, Rational};

use super::Steps;
use super::forms::{
    PowerOfLine, affine, func_of, has_part, is_algebraic, is_higher_call, is_irrational, is_radical,
    is_rational, parts_where, placeholder, shorter, slope, substituted, together, with_pythagoras,
};
use super::fraction::Fraction;

use crate::recognise::is_linear;
use crate::{Context, Step};

/// ∫f(u) u′ dx, where the quotient by u′, or by u′/divisor(u), needs no more than cancellation.
fn by_derivative(integrand: &Expr, u: &Expr, divisors: &[Expr], var: &Expr) -> Option<Step> {
    let t = placeholder();
    let (varying, done) = integrand.substitute(u, &t).partition_factors(|factor| factor.contains(var));
    let quotient = varying / Some(slope(u, var)?.substitute(u, &t)).filter(|du| !du.is_zero())?;
    if quotient.is_free_of(var) {
        return Some(substituted(&Expr::one(), &(done * quotient), u, var));
    }
    // What only one factor holds has nothing to cancel against, unless that factor is a sum.
    let holders =
        |test: fn(&Expr) -> bool| quotient.factors().iter().filter(move |factor| has_part(factor, var, test));
    let is_alone = |test| {
        holders(test).count() == 1
            && holders(test).all(|f| f.base().terms().len() == 1 || is_linear(f.base(), var))
    };
    if divisors.len() == 1 && (is_alone(|_| true) || is_alone(is_irrational)) {
        return None;
    }

    divisors.iter().find_map(|divisor| {
        let rest = Some(with_pythagoras(&(&quotient * divisor.substitute(&t, u)), var));
        let rest = rest.filter(|rest| !rest.contains(var))?.to_factored_expr();
        Some(substituted(&Expr::one(), &(&done * rest / divisor), u, var))
    })
}

pub(super) fn function_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let calls = parts_where(integrand, context.var, is_higher_call);
    Some(Vec::from_iter(
        calls.into_iter().find_map(|g| by_derivative(integrand, g, &[Expr::one()], context.var)),
    ))
}

/// A function of u times u′/u or u′/(1 - u), as in the derivative of a polylogarithm of u.
pub(super) fn logarithmic_argument(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let u = parts_where(integrand, var, is_higher_call).first()?.children().last()?;
    if is_linear(u, var)
        || PowerOfLine::exponent_in(u, var, var).is_some()
        || !integrand.factors().iter().any(|f| f.exponent().has_minus())
    {
        return None;
    }
    Some(vec![by_derivative(integrand, u, &[t.clone(), Expr::one() - t], var)?])
}

pub(super) fn argument_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let holders = parts_where(integrand, var, |part| matches!(part.node(), Node::Power(..) | Node::Call(..)));
    let mut candidates: Vec<Expr> = Vec::new();
    for argument in holders.into_iter().flat_map(Expr::children).filter(|argument| argument.contains(var)) {
        for candidate in [affine(argument, var).2, argument.clone()] {
            if !is_linear(&candidate, var) && !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
    }
    Some(Vec::from_iter(
        candidates.iter().find_map(|u| by_derivative(integrand, u, &[Expr::one(), placeholder()], var)),
    ))
}

/// Whether something irrational stands inside a sum or inside something irrational.
pub(super) fn is_nested(expr: &Expr, var: &Expr) -> bool {
    !is_algebraic(expr, var) || expr.factors().iter().any(|factor| !is_rational(factor.base(), var))
}

/// t = x^g, if that leaves integer powers of t inside and outside. Otherwise t is the one monomial inside.
pub(super) fn power_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let (outer, inner) =
        integrand.partition_factors(|factor| PowerOfLine::exponent_in(factor, var, var).is_some());
    let is_monomial = |part: &Expr| part.base() == var && part.exponent().is_free_of(var);
    let mut powers: Vec<Expr> = Vec::new();
    inner.replace(&mut |part| {
        is_monomial(part).then(|| {
            powers.push(part.exponent().clone());
            part.clone()
        })
    });
    let first = Coef::from(powers.first().filter(|_| is_nested(&inner, var))?);
    let measure = |values: &[Expr]| {
        values
            .iter()
            .try_fold(Rational::ZERO, |gcd, value| Some(gcd.gcd((Coef::from(value) / &first).as_rational()?)))
    };
    let next = PowerOfLine::exponent_in(&outer, var, var)? + Coef::one();
    let inside = measure(&powers)?;
    let whole = (&next / &first).as_rational().map_or(inside.clone(), |ratio| ratio.gcd(&inside));
    // An inverse function of a + b x² can be undone only when its argument is linear.
    let is_inverse = |part: &Expr| func_of(part).is_some_and(Func::is_inverse_trigonometric);
    let needs_root = (&first * Coef::from(whole.clone())).is_one() && has_part(&inner, var, is_inverse);
    let degree = &first * Coef::from(if needs_root { inside } else { whole });
    let is_upright = |part: &Expr| {
        part.replace(&mut |power| (power.base() == var && power.exponent().has_minus()).then(placeholder))
            .contains(var)
    };
    let is_inverted =
        !has_part(&inner, var, |part| is_irrational(part) && !is_monomial(part) && is_upright(part));
    let degree =
        if degree.has_minus() == is_inverted || degree.as_rational().is_none() { degree } else { -degree };
    if degree.is_one() {
        return None;
    }
    let image = inner.replace(&mut |part| {
        is_monomial(part).then(|| t.pow(&(Coef::from(part.exponent()) / &degree).to_expr()))
    });
    let (value, order) = (var.pow(&degree.to_expr()), (next / &degree).to_factored_expr());
    let outside = outer * var / value.pow(&order) / degree.to_factored_expr();
    Some(vec![substituted(&outside, &(image * t.pow(&order) / &t), &value, var)])
}

/// Makes the argument of the one higher function a monomial of degree one, if its cofactor stays as simple.
pub(super) fn simpler_argument(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let [call] = parts_where(integrand, var, is_higher_call)[..] else { return None };
    let argument = call.children().last().filter(|argument| argument.split_constant(var).1 != *var)?;
    let cofactor = integrand.partition_factors(|factor| factor.contains(call)).1;
    if is_linear(argument, var) {
        let exponent = PowerOfLine::exponent_in(&cofactor, argument, var)?;
        return exponent.as_integer().is_none_or(|power| power < 0).then(|| shift(context, integrand))?;
    }
    let core =
        Some(affine(argument.split_constant(var).1.base(), var).2).filter(|core| core.terms().len() == 1)?;
    let degree = PowerOfLine::exponent_in(argument, var, var).filter(|_| func_of(call) != Some(Func::Log));
    let degree = degree
        .or_else(|| PowerOfLine::exponent_in(&core, var, var))
        .filter(|degree| !degree.is_one() && !degree.is_zero())?;
    ((PowerOfLine::exponent_in(&cofactor, var, var)? + Coef::one()) / degree).as_integer()?;
    power_as_variable(context, integrand)
}

/// The x at which a quotient of linear polynomials has the given value.
pub(super) fn solve(quotient: &Expr, value: &Expr, var: &Expr) -> Option<Expr> {
    let fraction = Fraction::of(quotient, var)?;
    let (top, bottom) = (&fraction.numerator, fraction.denominator());
    let side = |k: usize| bottom.coef(k).to_expr() * value - top.coef(k).to_expr();
    (top.degree().max(bottom.degree()) == 1).then(|| together(&(-side(0) / side(1))))
}

/// Replaces some parts by their images and x elsewhere by its own, and brings rational parts to lowest terms.
pub(super) fn change_variable(
    expr: &Expr,
    var: &Expr,
    x: &Expr,
    image: &impl Fn(&Expr) -> Option<Expr>,
) -> Expr {
    if expr.is_free_of(var) {
        return expr.clone();
    }
    image(expr).unwrap_or_else(|| match expr.node() {
        Node::Symbol(_) => x.clone(),
        node => {
            let changed = expr.map_children(|child| change_variable(child, var, x, image));
            let is_reducible = matches!(node, Node::Sum(_)) && is_rational(&changed, &placeholder());
            if is_reducible { shorter(changed.clone(), together(&changed)) } else { changed }
        }
    })
}

/// t is a root of a quotient of linear polynomials.
pub(super) fn radical_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let radicals =
        parts_where(integrand, var, |part| is_radical(part, var) && part.exponent().as_number().is_some());
    if !is_nested(integrand, var) {
        return None;
    }
    let steps = radicals.iter().filter_map(|radical| {
        let radicand = radical.base();
        let alike = radicals.iter().filter(|other| other.base() == radicand).map(|other| other.exponent());
        let root = alike
            .fold(Rational::ONE, |gcd, exponent| exponent.as_number().map_or(gcd.clone(), |e| gcd.gcd(e)));
        let degree = Expr::from(root.recip());
        let x = solve(radicand, &t.pow(&degree), var)?;
        let image = change_variable(integrand, var, &x, &|part| {
            (part.base() == radicand && part.exponent().as_number().is_some())
                .then(|| t.pow(&(part.exponent() * &degree)))
        });
        Some((image * slope(&x, &t)?, radicand.pow(&root.into())))
    });
    let (image, value) =
        steps.min_by_key(|(image, _)| (parts_where(image, &t, is_irrational).len(), image.leaf_count()))?;
    Some(vec![substituted(&Expr::one(), &image, &value, var)])
}

/// t is a linear polynomial, or a quotient of two, through which alone the irrational parts depend on x.
pub(super) fn shift(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let is_candidate = |part: &Expr| {
        let has_sum = has_part(part, var, |inner| inner.terms().len() > 1);
        has_sum && is_rational(part, var) && solve(part, &t, var).is_some()
    };
    let is_innermost =
        |part: &Expr| is_irrational(part) && part.children().all(|child| is_rational(child, var));
    let innermost = parts_where(integrand, var, is_innermost);
    let calls: Vec<&Expr> = innermost.iter().copied().filter(|part| !is_radical(part, var)).collect();
    let essential = if calls.is_empty() { &innermost } else { &calls };
    let is_hidden = |part: &Expr| {
        is_higher_call(part) || !part.children().any(|child| is_linear(child, var)) || is_radical(part, var)
    };
    let first = essential.first().filter(|first| is_nested(integrand, var) && is_hidden(first))?;
    let u = parts_where(first, var, is_candidate)
        .into_iter()
        .find(|u| essential.iter().all(|part| part.substitute(u, &t).is_free_of(var)))?;
    let x = solve(u, &t, var)?;
    let image = change_variable(integrand, var, &x, &|part| (part == u).then(|| t.clone()));
    Some(vec![substituted(&Expr::one(), &(image * slope(&x, &t)?), u, var)])
}
