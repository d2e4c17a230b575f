//! Substitutions of a power, a radical or a quotient, which can be solved for x.

use saturint_algebra::{Coef, Expr, Func, Rational, Sorting};

use crate::forms::{
    PowerOfLine, affine, change_variable, func_of, has_part, invert_mobius, is_higher_call, is_inverse,
    is_irrational, is_linear, is_nested, is_radical, is_rational, outermost_parts, parts_where, placeholder,
    slope, substituted,
};
use crate::procedures::Steps;
use crate::{Context, Step};

/// t = x^g, if that leaves integer powers of t inside and outside. Otherwise t is the one monomial inside.
///
/// ∫x^m F(x^p, x^q, …) dx = 1/g ∫t^((m + 1)/g - 1) F(t^(p/g), t^(q/g), …) dt, so g is the greatest common
/// measure of p, q, … and m + 1. Exponents may be symbolic, so all are measured in units of p.
pub(super) fn power_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let (outer, inner) =
        integrand.partition_factors(|factor| PowerOfLine::exponent_in(factor, var, var).is_some());
    let monomials = outermost_parts(&inner, &|part| is_monomial(part, var));
    if monomials.is_empty() || !is_nested(&inner, var) {
        return None;
    }
    let unit = Coef::from(monomials[0].exponent());
    let m_plus_one = PowerOfLine::exponent_in(&outer, var, var)? + Coef::one();
    let mut inner_measure = Rational::ZERO;
    for monomial in &monomials {
        inner_measure = inner_measure.gcd((Coef::from(monomial.exponent()) / &unit).as_rational()?);
    }
    let common_measure = match (&m_plus_one / &unit).as_rational() {
        Some(ratio) => ratio.gcd(&inner_measure),
        None => inner_measure.clone(),
    };

    let mut degree = &unit * Coef::from(common_measure);
    // An inverse function of a + b x² can be undone only when its argument is linear.
    if degree.is_one() && has_part(&inner, var, is_inverse) {
        degree = &unit * Coef::from(inner_measure);
    }
    // The sign is free, and is chosen so that functions get positive powers of t.
    let should_be_negative = has_only_functions_of_reciprocal(&inner, var);
    if degree.as_rational().is_some() && degree.has_minus() != should_be_negative {
        degree = -degree;
    }
    if degree.is_one() {
        return None;
    }

    let image = inner.replace(&mut |part| {
        is_monomial(part, var).then(|| t.pow(&(Coef::from(part.exponent()) / &degree).to_expr()))
    });
    let (value, order) = (var.pow(&degree.to_expr()), (m_plus_one / &degree).to_factored_expr());
    // This is locally constant. It is not just 1/g, since (x^g)^k need not be x^(g k).
    let outside = outer * var / value.pow(&order) / degree.to_factored_expr();
    Some(vec![substituted(&outside, &(image * t.pow(&order) / &t), &value, var)])
}

fn is_monomial(expr: &Expr, var: &Expr) -> bool {
    expr.base() == var && expr.exponent().is_free_of(var)
}

/// Whether there are functions or roots, and the variable has only negative powers in all of them.
fn has_only_functions_of_reciprocal(expr: &Expr, var: &Expr) -> bool {
    let is_reciprocal = |power: &Expr| power.base() == var && power.exponent().has_minus();
    let functions = parts_where(expr, var, |part| is_irrational(part) && !is_monomial(part, var));
    for function in &functions {
        if function.replace(&mut |part| is_reciprocal(part).then(placeholder)).contains(var) {
            return false;
        }
    }
    !functions.is_empty()
}

/// Makes the argument of the one higher function a monomial of degree one, if its cofactor stays as simple.
///
/// The formulas for such functions expect a power of x times F(c x). This only decides whether `shift` or
/// `power_as_variable` leads there.
pub(super) fn simpler_argument(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let [call] = parts_where(integrand, var, is_higher_call)[..] else { return None };
    let argument = call.children().last()?;
    let varying = argument.split_constant(var).1;
    if varying == *var {
        return None;
    }
    let cofactor = integrand.partition_factors(|factor| factor.contains(call)).1;

    // (a + b x)^m F(a + b x) is shifted, unless the cofactor is a polynomial, which needs no shift.
    if is_linear(argument, var) {
        let exponent = PowerOfLine::exponent_in(&cofactor, argument, var)?;
        let is_polynomial = exponent.as_integer().is_some_and(|power| power >= 0);
        return if is_polynomial { None } else { shift(context, integrand) };
    }

    // Otherwise the argument must be c x^n or c (a + b x^n)^p. Of log((x^n)^p), only x^n counts.
    let core = affine(varying.base(), var).2;
    if core.terms().len() != 1 {
        return None;
    }
    let degree = match PowerOfLine::exponent_in(argument, var, var) {
        Some(degree) if func_of(call) != Some(Func::Log) => degree,
        _ => PowerOfLine::exponent_in(&core, var, var)?,
    };
    if degree.is_one() || degree.is_zero() {
        return None;
    }
    // x^m dx is a whole power of t = x^n, times dt, if n divides m + 1.
    let m_plus_one = PowerOfLine::exponent_in(&cofactor, var, var)? + Coef::one();
    let stays_whole = (m_plus_one / degree).as_integer().is_some();
    if stays_whole { power_as_variable(context, integrand) } else { None }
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
    images.order_by_key(|(image, _)| {
        (parts_where(image, &placeholder(), is_irrational).len(), image.leaf_count())
    });
    let is_new = |(index, own): &(usize, &(Expr, Expr))| !images[..*index].contains(own);
    let distinct = images.iter().enumerate().filter(is_new);
    distinct.map(|(_, (image, value))| substituted(&Expr::one(), image, value, var)).collect()
}
