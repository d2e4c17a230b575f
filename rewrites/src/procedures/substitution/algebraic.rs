//! Substitutions of a power, a radical or a quotient, which can be solved for x.

use saturint_algebra::{Coef, Expr, Func, Rational};

use crate::forms::{
    PowerOfLine, affine, change_variable, func_of, has_part, invert_mobius, is_higher_call, is_inverse,
    is_irrational, is_nested, is_radical, is_rational, outermost_parts, parts_where, placeholder, slope,
    substituted,
};
use crate::procedures::Steps;
use crate::recognise::is_linear;
use crate::{Context, Step};

/// t = x^g, if that leaves integer powers of t inside and outside. Otherwise t is the one monomial inside.
pub(super) fn power_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let (outer, inner) =
        integrand.partition_factors(|factor| PowerOfLine::exponent_in(factor, var, var).is_some());
    let is_monomial = |part: &Expr| part.base() == var && part.exponent().is_free_of(var);
    let powers =
        Vec::from_iter(outermost_parts(&inner, &is_monomial).into_iter().map(Expr::exponent).cloned());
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
    let needs_root = (&first * Coef::from(whole.clone())).is_one() && has_part(&inner, var, is_inverse);
    let degree = &first * Coef::from(if needs_root { inside } else { whole });
    let is_upright = |part: &Expr| {
        part.replace(&mut |power| (power.base() == var && power.exponent().has_minus()).then(placeholder))
            .contains(var)
    };
    let functions = parts_where(&inner, var, |part| is_irrational(part) && !is_monomial(part));
    let is_inverted = !functions.is_empty() && !functions.into_iter().any(is_upright);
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

/// t is a root of a quotient of linear polynomials.
pub(super) fn radical_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let radicals =
        parts_where(integrand, var, |part| is_radical(part, var) && part.exponent().as_number().is_some());
    if !is_nested(integrand, var) {
        return None;
    }
    let images = radicals.iter().filter_map(|radical| {
        let radicand = radical.base();
        let alike = radicals.iter().filter(|other| other.base() == radicand).map(|other| other.exponent());
        let root = alike
            .fold(Rational::ONE, |gcd, exponent| exponent.as_number().map_or(gcd.clone(), |e| gcd.gcd(e)));
        let degree = Expr::from(root.recip());
        let x = invert_mobius(radicand, &t.pow(&degree), var)?;
        let image = change_variable(integrand, var, &x, &|part| {
            (part.base() == radicand && part.exponent().as_number().is_some())
                .then(|| t.pow(&(part.exponent() * &degree)))
        });
        Some((image * slope(&x, &t)?, radicand.pow(&root.into())))
    });
    Some(best_first(images, var))
}

/// t is a linear polynomial, or a quotient of two, through which alone the irrational parts depend on x.
pub(super) fn shift(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let is_candidate = |part: &Expr| {
        let has_sum = has_part(part, var, |inner| inner.terms().len() > 1);
        has_sum && is_rational(part, var) && invert_mobius(part, &t, var).is_some()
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
    let is_enough = |u: &&Expr| essential.iter().all(|part| part.substitute(u, &t).is_free_of(var));
    let steps = parts_where(first, var, is_candidate).into_iter().filter(is_enough).filter_map(|u| {
        let x = invert_mobius(u, &t, var)?;
        let image = change_variable(integrand, var, &x, &|part| (part == u).then(|| t.clone()));
        Some(substituted(&Expr::one(), &(image * slope(&x, &t)?), u, var))
    });
    Some(steps.collect())
}

/// The distinct substitutions of a value for the placeholder in an image, with the simplest image first.
pub(super) fn best_first(images: impl Iterator<Item = (Expr, Expr)>, var: &Expr) -> Vec<Step> {
    let mut images = Vec::from_iter(images);
    images.sort_by_cached_key(|(image, _)| {
        (parts_where(image, &placeholder(), is_irrational).len(), image.leaf_count())
    });
    let is_new = |(index, own): &(usize, &(Expr, Expr))| !images[..*index].contains(own);
    let distinct = images.iter().enumerate().filter(is_new);
    distinct.map(|(_, (image, value))| substituted(&Expr::one(), image, value, var)).collect()
}
