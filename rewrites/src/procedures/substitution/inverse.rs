//! Substitutions that undo a logarithm, an inverse function or the Lambert function.

use saturint_algebra::{Coef, Expr, Func};

use crate::Context;
use crate::back_substitution::without_inverses;
use crate::forms::{
    PowerOfLine, about_line, as_linear, as_polynomial, change_variable, func_of, has_part, invert_mobius,
    is_inverse, is_radical, is_rational, orders, parts_where, placeholder, sine_and_cosine, substituted,
    together,
};
use crate::procedures::Steps;
use crate::roots::{looks_negative, square_root};

/// t = f(z) for z = c x^n. Then x^m dx is locally a multiple of z^((m + 1)/n) dz/z.
pub(super) fn undo_logarithm(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let is_wanted = |part: &Expr| matches!(func_of(part), Some(Func::Log | Func::ProductLog));
    let steps = parts_where(integrand, var, is_wanted).into_iter().filter_map(|call| {
        let (func, z) = call.as_unary()?;
        let PowerOfLine { line, exponent } =
            PowerOfLine::of(z, var).filter(|power| !power.exponent.is_zero())?;
        let in_t = integrand.substitute(call, &t).replace(&mut |power| {
            let is_tower = func == Func::Log && power.base() == z && power.exponent().contains(&t);
            is_tower.then(|| (power.exponent() * &t).exp())
        });
        let (outer, inner) = in_t.partition_factors(|factor| factor.contains(var));
        let (weight, digits) = about_line(Some(&outer).filter(|outer| outer.is_free_of(&t))?, &line, var)?;
        let slope = as_linear(&line, var)?.1;
        let least = PowerOfLine::exponent_in(&weight, &line, var)?;
        let terms = digits.coefs().iter().zip(1..).map(|(digit, k)| {
            let order = ((&least + Coef::int(k)) / &exponent).to_factored_expr();
            let growth = (&order * &t).exp();
            let (power, rate) = match func {
                Func::Log => (growth, Expr::one()),
                _ => (growth * t.pow(&order), (Expr::one() + &t) / &t),
            };
            let outside = &weight * line.powi(k) / without_inverses(&power.substitute(&t, call), var);
            let scale = (digit / (&exponent * &slope)).to_factored_expr();
            substituted(&outside, &(scale * power * rate * &inner), call, var)
        });
        Some(terms.sum())
    });
    Some(steps.collect())
}

/// Writes a product of radicals as a locally constant multiple of root^k times a rational function.
/// Returns k and that function.
fn in_root(radicals: &Expr, square: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    let (own, wanted) = (orders(radicals, var)?, orders(&together(square), var)?);
    let shared = wanted.iter().filter(|(_, order)| order.as_integer().is_some_and(|k| k.abs() == 1));
    let half = shared
        .filter_map(|(poly, order)| Some(&own.iter().find(|(known, _)| known == poly)?.1 / order))
        .next();
    let half = half.unwrap_or_else(Coef::zero);
    let rest = orders(&(radicals * together(square).pow(&(-&half).to_expr())), var)?;
    let rest = rest.iter().map(|(poly, order)| Some(poly.to_expr(var).powi(order.as_integer()?)));
    Some(((half * Coef::int(2)).to_expr(), Expr::product(rest.collect::<Option<Vec<_>>>()?)))
}

pub(super) fn undo_inverse(context: &Context, integrand: &Expr) -> Steps {
    let [call] = parts_where(integrand, context.var, is_inverse)[..] else { return None };
    with_angle(integrand, call, context.var)
}

/// A logarithm over the root of a + b x² is one of a sine, or of a hyperbolic sine, of the new variable.
pub(super) fn introduce_angle(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (radicals, rest) = integrand.partition_factors(|factor| is_radical(factor, var));
    if !has_part(&rest, var, |part| func_of(part) == Some(Func::Log))
        || has_part(&rest, var, |part| is_inverse(part) || is_radical(part, var))
    {
        return None;
    }
    let radicand =
        as_polynomial(&Expr::product(radicals.factors().iter().map(|factor| factor.base().clone())), var)?;
    let [a, linear, b] = radicand.coefs() else { return None };
    let ratio = (linear.is_zero() && !a.is_zero()).then(|| b / a)?;
    let (func, square) = if looks_negative(&ratio, context.assumptions) {
        (Func::ArcSin, -ratio)
    } else {
        (Func::ArcSinh, ratio)
    };
    let scale = square_root(&square, context.assumptions).to_factored_expr();
    with_angle(integrand, &(scale * var).apply(func), var)
}

/// t = arcsin z, and its like. The root that goes with the function, such as sqrt(1 - z²), becomes cos t.
fn with_angle(integrand: &Expr, call: &Expr, var: &Expr) -> Steps {
    let t = placeholder();
    let (inverse, z) = call.as_unary()?;
    let func = inverse.inverse()?;
    let x = invert_mobius(z, &t.apply(func), var)?;
    let powers = match func.sine_cosine_powers()? {
        (_, 0) => (0, 1),
        (0, _) => (1, 0),
        (1, _) => (0, -1),
        _ => (-1, 0),
    };
    let cofunction = t.apply(Func::from_sine_cosine_powers(powers, func.is_hyperbolic())?);
    let root = without_inverses(&cofunction.substitute(&t, call), var);
    let square = together(&root.powi(2));
    let (radicals, rest) =
        integrand.partition_factors(|factor| is_radical(factor, var) && is_rational(factor.base(), var));
    // The roots of the factors of that root's square are left for the rule that halves the angle.
    let is_half_root = |radical: &Expr| {
        as_linear(radical.base(), var)
            .zip(as_polynomial(&square, var))
            .is_some_and(|((a, b), square)| square.evaluate(&(-a / b)).is_zero())
    };
    let (outside, power, rational) = match in_root(&radicals, &square, var) {
        Some((power, rational)) => (&radicals / root.pow(&power) / &rational, power, rational),
        None if radicals.factors().iter().all(is_half_root) => (Expr::one(), Expr::zero(), radicals),
        None => return None,
    };
    let image = change_variable(&(rest * rational), var, &x, &|part| {
        if part == call {
            return Some(t.clone());
        }
        let base = Some(part.base()).filter(|base| base.terms().len() > 1 && is_rational(base, var))?;
        let ratio = Some(Coef::from(base) / Coef::from(&square)).filter(|ratio| !ratio.contains(var))?;
        let twice = (part.exponent() * Expr::int(2)).as_integer()?;
        (twice % 2 == 0 || (ratio.is_one() && root == square.sqrt()) || root == base.sqrt())
            .then(|| ratio.to_factored_expr().pow(part.exponent()) * cofunction.powi(twice))
    });
    let image = image * cofunction.pow(&power) * x.derivative(&t)?;
    Some(vec![substituted(&outside, &in_sines_and_cosines(&image, &t), call, var)])
}

/// Cancels the trigonometric factors of t against each other.
fn in_sines_and_cosines(product: &Expr, t: &Expr) -> Expr {
    Expr::product(product.factors().iter().map(|factor| {
        let rewrite = || {
            let (func, _) = factor.base().as_unary().filter(|(_, angle)| *angle == t)?;
            let ((p, q), k) = (func.sine_cosine_powers()?, factor.exponent().as_integer()?);
            let [sine, cosine] = sine_and_cosine(func, t);
            Some(sine.powi(p * k) * cosine.powi(q * k))
        };
        rewrite().unwrap_or_else(|| factor.clone())
    }))
}
