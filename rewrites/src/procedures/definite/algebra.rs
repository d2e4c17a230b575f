//! Rules that write the integrand in another way.

use saturint_algebra::{Coef, Constant, Expr, Func};
use saturint_analysis::asymptotics::constants::expanded;

use super::{Conclusions, each, only};
use crate::definite::normal::normal;
use crate::definite::{Combination, Definite, DefiniteContext};
use crate::forms::{has_part, in_exponential, is_sine_or_cosine};

/// The most terms that an integrand is split into.
const MAX_TERMS: usize = 12;

pub(super) fn normal_form(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    each(Some(normal(integral, context.judge)).filter(|normal| normal != integral))
}

fn termwise(terms: &Expr, integral: &Definite, context: &DefiniteContext) -> Conclusions {
    let terms = Some(terms.terms()).filter(|terms| terms.len() <= MAX_TERMS)?;
    only(Combination::sum(terms.iter().map(|term| normal(&integral.of(term.clone()), context.judge))))
}

/// Multiplies out the factors that are sums.
pub(super) fn sum_of_terms(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let mut terms = Expr::one();
    for factor in integral.integrand.factors() {
        let count = factor.exponent().as_integer().filter(|count| (1..MAX_TERMS as i64).contains(count));
        let (base, count) = count.map_or((factor, 1), |count| (factor.base(), count));
        for _ in 0..count {
            terms = Expr::sum(base.terms().iter().map(|term| terms.distribute(term)));
            (terms.terms().len() <= MAX_TERMS).then_some(())?;
        }
    }
    (terms.terms().len() > 1).then(|| termwise(&terms, integral, context))?
}

/// Writes a product of sines, cosines and imaginary exponentials as a sum of waves without a phase.
pub(super) fn sum_of_waves(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let (mut waves, mut rest) = (Vec::new(), Vec::new());
    for factor in integrand.factors() {
        let (base, exponent) = (factor.base(), factor.exponent());
        match base.as_unary() {
            Some((func, angle))
                if is_sine_or_cosine(base)
                    && exponent.as_integer().is_some_and(|count| (1..MAX_TERMS as i64).contains(&count)) =>
            {
                waves.push(in_exponential(func, &(func.exponent_unit() * angle).exp())?.pow(exponent));
            }
            _ if base.is_constant(Constant::E) => waves.push(factor.clone()),
            _ => rest.push(factor.clone()),
        }
    }
    let rest = Expr::product(rest);
    let terms = expanded(&Expr::product(waves));
    let real_waves = terms.terms().iter().map(|term| {
        let (exponential, scale) = term.partition_factors(|factor| factor.base().is_constant(Constant::E));
        let exponent = if exponential.is_one() { Expr::zero() } else { expanded(exponential.exponent()) };
        let (turning, growing): (Vec<_>, Vec<_>) = exponent.terms().iter().cloned().partition(Expr::holds_i);
        let (phase, angle): (Vec<_>, Vec<_>) =
            turning.iter().map(|term| term / Expr::i()).partition(|term| term.is_free_of(var));
        let euler = |angle: Expr| match angle.terms()[0].has_minus() {
            true => [Func::Cos, Func::Sin].map(|func| (-angle.distribute(&Expr::int(-1))).apply(func)),
            false => [Func::Cos, Func::Sin].map(|func| angle.apply(func)),
        };
        let [phase, wave] = [phase, angle]
            .map(|angle| euler(Expr::sum(angle)))
            .map(|[cosine, sine]| cosine + Expr::i() * sine);
        Expr::sum(
            wave.terms()
                .iter()
                .map(|wave| phase.distribute(&(wave * &scale * Expr::sum(growing.clone()).exp()))),
        )
    });
    let sum = Expr::sum(real_waves);
    let has_waves = has_part(integrand, var, |part| is_sine_or_cosine(part) || part.exponent().holds_i());
    let terms = sum.distribute(&rest);
    (has_waves && terms != *integrand).then(|| termwise(&terms, integral, context))?
}

/// Knows log(z + √(1 + z²)) for arsinh z, and its like, by sinh, cosh and tanh of the logarithm.
pub(super) fn inverse_hyperbolic(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let is_positive =
        |expr: &Expr| integral.steady_sign(expr, context.judge).is_some_and(|sign| sign.is_gt());
    let written = integral.integrand.replace(&mut |part| {
        let (Func::Log, argument) = part.as_unary()? else { return None };
        let (u, one) = (Coef::from(argument), Coef::one());
        let half = |value: Coef| (value / (Coef::int(2) * &u)).to_expr();
        let forms = [
            half(u.pow(2) - &one).apply(Func::ArcSinh),
            half(u.pow(2) + &one).apply(Func::ArcCosh),
            Expr::int(2)
                * Some(&u + &one)
                    .filter(|sum| !sum.is_zero())
                    .map(|sum| (&u - &one) / sum)?
                    .to_expr()
                    .apply(Func::ArcTanh),
        ];
        let best = forms
            .into_iter()
            .min_by_key(Expr::leaf_count)
            .filter(|best| best.leaf_count() < part.leaf_count())?;
        is_positive(&if best.calls(Func::ArcCosh) { argument - Expr::one() } else { argument.clone() })
            .then_some(best)
    });
    each((written != integral.integrand).then(|| integral.of(written)))
}
