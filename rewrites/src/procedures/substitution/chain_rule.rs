//! Substitutions t = u where u′ divides the integrand.

use saturint_algebra::{Coef, Expr, Node, UPoly};

use crate::forms::{
    PowerOfLine, affine, has_part, is_higher_call, is_irrational, is_linear, is_polynomial, is_radical,
    outermost_parts, parts_where, placeholder, slope, substituted, with_pythagoras,
};
use crate::integrand::powers::digits;
use crate::procedures::Steps;
use crate::{Context, Step};

/// Whether a product holds a root, and its square is constant.
fn is_sign(product: &Expr, var: &Expr) -> bool {
    product.factors().iter().any(|factor| is_radical(factor, var))
        && !with_pythagoras(&product.powi(2), var).contains(var)
}

/// ∫f(u) u′ dx, where the quotient by u′, or by u′/divisor(u), needs no more than cancellation.
fn by_derivative(integrand: &Expr, u: &Expr, divisors: &[Expr], var: &Expr) -> Option<Step> {
    let t = placeholder();
    let (varying, done) = integrand.substitute(u, &t).partition_factors(|factor| factor.contains(var));
    let quotient = varying / Some(slope(u, var)?.substitute(u, &t)).filter(|du| !du.is_zero())?;
    if quotient.is_free_of(var) {
        return Some(substituted(&Expr::one(), &(done * quotient), u, var));
    }
    // As for arcsin(sin x), whose slope is ±1.
    if done.contains(&t) && quotient.is_free_of(&t) && is_sign(&quotient, var) {
        return Some(substituted(&quotient, &done, u, var));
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
        calls.into_iter().filter_map(|g| by_derivative(integrand, g, &[Expr::one()], context.var)),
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
    let is_tower = |part: &&Expr| part.base().contains(var) && part.exponent().contains(var);
    let mut candidates: Vec<Expr> = holders.iter().copied().filter(is_tower).cloned().collect();
    for argument in holders.into_iter().flat_map(Expr::children).filter(|argument| argument.contains(var)) {
        for candidate in [affine(argument, var).2, argument.clone()] {
            if !is_linear(&candidate, var) && !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
    }
    Some(Vec::from_iter(
        candidates.iter().filter_map(|u| by_derivative(integrand, u, &[Expr::one(), placeholder()], var)),
    ))
}

/// u is the integral of a polynomial factor, and every other sum is a polynomial in u that has been multiplied out.
///
/// In (2 x + 1) sqrt(x⁴ + 2 x³ + x² + 1), u = x² + x is nowhere to be seen, so only its derivative can suggest it.
pub(super) fn primitive_as_variable(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let (rate, rest) = integrand.partition_factors(|factor| is_polynomial(factor, var));
    let is_sum = |part: &Expr| part.terms().len() > 1 && is_polynomial(part, var) && part.contains(var);
    let sums = outermost_parts(&rest, &is_sum);
    let outside_the_sums = rest.replace(&mut |part| sums.contains(&part).then(|| t.clone()));
    if rate.is_free_of(var) || sums.is_empty() || outside_the_sums.contains(var) {
        return None;
    }

    let mut integral = vec![Coef::zero()];
    for (coef, power) in expanded(&rate, var).coefs().iter().zip(1..) {
        integral.push(coef / Coef::int(power));
    }
    let (content, u) = UPoly::new(integral).primitive();
    // A single power is for another rule.
    if u.coefs().iter().filter(|coef| !coef.is_zero()).count() < 2 {
        return None;
    }

    let mut images = Vec::new();
    for sum in &sums {
        images.push(as_polynomial_in(&expanded(sum, var), &u)?.to_expr(&t));
    }
    let image = rest.replace(&mut |part| {
        let index = sums.iter().position(|sum| *sum == part)?;
        Some(images[index].clone())
    });
    Some(vec![substituted(&content.to_factored_expr(), &image, &u.to_expr(var), var)])
}

fn expanded(polynomial: &Expr, var: &Expr) -> UPoly {
    UPoly::fraction(&Coef::from(polynomial), var).0
}

/// The P for which a polynomial is P(u). There is one if its digits to the base u are all constants.
fn as_polynomial_in(poly: &UPoly, u: &UPoly) -> Option<UPoly> {
    if !poly.degree().is_multiple_of(u.degree()) {
        return None;
    }
    let mut coefs = Vec::new();
    for digit in digits(poly, u, poly.degree() / u.degree() + 1) {
        if digit.degree() != 0 {
            return None;
        }
        coefs.push(digit.coef(0));
    }
    Some(UPoly::new(coefs))
}
