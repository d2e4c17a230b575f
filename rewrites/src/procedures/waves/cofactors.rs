//! Polynomials and rational functions times a wave.

use saturint_algebra::{Coef, Expr, Func, Rational, UPoly};

use super::wave::Wave;
use crate::forms::{
    PowerOfLine, RationalFunction, as_linear, as_polynomial, derivatives, exponent_of, int, is_exponential,
    is_linear, is_polynomial, is_sine_or_cosine, sine_and_cosine, times,
};
use crate::procedures::Steps;
use crate::{Context, Step};

pub(super) fn polynomial_times_waves(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let fits = |f: &Expr| is_exponential(f, var) || is_sine_or_cosine(f) || is_polynomial(f, var);
    if !integrand.factors().iter().all(fits) {
        return None;
    }
    let (growth, rest) = integrand.partition_factors(|factor| is_exponential(factor, var));
    let (wave, polynomial) = rest.partition_factors(is_sine_or_cosine);
    let a = if growth.is_one() { Coef::zero() } else { as_linear(&exponent_of(&growth), var)?.1 };
    let (func, angle) = if wave.is_one() { (Func::Cos, &Expr::zero()) } else { wave.as_unary()? };
    let b = if wave.is_one() { Coef::zero() } else { as_linear(angle, var)?.1 };
    let sigma_b = &b * Coef::int(func.sigma());
    let norm = a.pow(2) - &sigma_b * &b;
    let [sine, cosine] = sine_and_cosine(func, angle);
    let derivatives = derivatives(&polynomial, var)?;
    if a.is_zero() && b.is_zero() {
        return None;
    }
    // The repeated integrals of the waves are growth·(p sin + q cos), with alternating signs.
    let (mut p, mut q) =
        if func.is_odd() { (-Coef::one(), Coef::zero()) } else { (Coef::zero(), -Coef::one()) };
    let mut step = Step::default();
    if norm.is_zero() {
        // At resonance growth·(a sin - b cos) is constant, and growth·(a sin + b cos) grows at the rate 2a.
        let (steady, growing) = ((&q / &b - &p / &a) / Coef::int(2), (&p / &a + &q / &b) / Coef::int(2));
        let constant = &growth * (a.to_factored_expr() * &sine - b.to_factored_expr() * &cosine);
        step = times(&constant, step.integral(&polynomial, var), var).scaled(&steady.into());
        (p, q) = (&growing * &a, growing * &b);
    }
    for derivative in derivatives {
        (p, q) = match norm.is_zero() {
            true => (-p / (Coef::int(2) * &a), -q / (Coef::int(2) * &a)),
            false => ((&sigma_b * &q - &a * &p) / &norm, (&b * &p - &a * &q) / &norm),
        };
        let (constant, varying) = derivative.split_constant(var);
        let (constant, body) = (Coef::from(&constant), varying * &growth);
        step = step.closed(&p * &constant, &body * &sine).closed(&q * &constant, body * &cosine);
    }
    Some(vec![step])
}

/// Partial fractions beside a wave, down to linear denominators.
pub(super) fn rational_times_wave(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (wave, cofactor) = Wave::split(integrand, var)?;
    let is_done = is_polynomial(&cofactor, var)
        || PowerOfLine::of(&cofactor, var).is_some() && is_linear(&wave.argument, var);
    let degree = (!is_done).then(|| as_polynomial(&wave.argument, var))??.degree();
    let fraction = RationalFunction::of(&cofactor, var)?;
    let over = |poly: &UPoly, factor: &UPoly, order: u32| {
        let (content, poly) = poly.primitive();
        content.to_factored_expr() * poly.to_expr(var) * factor.to_expr(var).powi(-i64::from(order))
    };
    let term = |rational: Expr| int(rational * &wave.value, var);
    let polynomial = fraction.polynomial_part();
    let result = match fraction.poles.as_slice() {
        [] => return None,
        [(factor, _)] if factor.degree() == 1 && polynomial.is_zero() && degree == 1 => {
            return None;
        }
        [(_, 1)] if polynomial.is_zero() && degree > 1 => return None,
        [(factor, 1)] if polynomial.is_zero() => {
            let poles = fraction.poles_of(factor, context.assumptions)?.into_iter();
            Expr::sum(poles.map(|pole| {
                let (content, line) = UPoly::linear(-pole.at, Coef::one()).primitive();
                (pole.residue / content).to_factored_expr() * term(line.to_expr(var).recip())
            }))
        }
        // Hermite's reduction: the cofactor is V′ plus a fraction of lower order.
        [(factor, order)] if polynomial.is_zero() => {
            let inverse = factor.derivative().inverse_mod(factor)?;
            let scale = Coef::from(Rational::new(-1, i64::from(order - 1)));
            let top = (&fraction.numerator * inverse).rem(factor).scale(&scale);
            let excess = &fraction.numerator - (&top * factor.derivative()).scale(&scale.recip());
            let (v, rest) = (over(&top, factor, order - 1), excess.div_rem(factor).0 - top.derivative());
            let lower = if rest.is_zero() { Expr::zero() } else { term(over(&rest, factor, order - 1)) };
            &v * &wave.value + lower - int(v * wave.argument.derivative(var)? * wave.derivative(), var)
        }
        poles => {
            let shares =
                poles.iter().map(|(f, order)| Some(term(over(&fraction.share(f, *order)?, f, *order))));
            Expr::sum(shares.collect::<Option<Vec<_>>>()?) + term(polynomial.to_expr(var))
        }
    };
    Some(vec![Step::from_expr(&result, var)])
}
