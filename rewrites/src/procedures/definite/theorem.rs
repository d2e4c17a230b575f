//! The test of convergence, the fundamental theorem and integration by parts.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::{Approach, Limit, limit};
use saturint_analysis::zeros::{Locator, Span};

use super::{Conclusions, only};
use crate::definite::normal::normal;
use crate::definite::{Cause, Combination, Conclusion, Definite, DefiniteContext, Divergence, Operation};
use crate::forms::{is_algebraic, is_higher_call, is_rational, shorter, together};

pub(super) fn leading_terms(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    Some(vec![integral.convergence(context.judge)?])
}

/// An antiderivative whose constants are real at the sample, if one with -a for each negative a is.
/// Rules choose their roots by how a constant is written.
fn real_antiderivative(context: &DefiniteContext, integrand: &Expr, var: &Expr) -> Option<Expr> {
    let (found, sample) = ((context.antiderivative)(integrand)?, context.judge.sample());
    let negative = Vec::from_iter(sample.iter().filter(|pair| pair.1.is_negative()).map(|pair| &pair.0));
    let has_complex_root = |expr: &Expr| {
        let is_root = |part: &Expr| part.exponent().as_integer().is_none() && part.is_free_of(var);
        expr.any(&mut |part| is_root(part) && Judge::at(sample).sign(part).is_none())
    };
    if negative.is_empty() || !has_complex_root(&found) {
        return Some(found);
    }
    let flipped =
        |expr: &Expr| negative.iter().fold(expr.clone(), |expr, name| expr.substitute(name, &-*name));
    let other = (context.antiderivative)(&flipped(integrand)).map(|other| flipped(&other));
    Some(other.filter(|other| !has_complex_root(other)).unwrap_or(found))
}

/// The sum of the increases of F between the points where F or the integrand may break.
fn increase(antiderivative: &Expr, integral: &Definite, judge: &Judge) -> Option<Result<Expr, Divergence>> {
    let mut locator = integral.locator(judge);
    locator.add_breaks(&integral.integrand);
    locator.add_breaks(antiderivative);
    let places = locator.sorted()?;
    let has_all = locator.is_complete && places.iter().all(|place| place.is_exact);
    let points = Vec::from_iter(places.into_iter().filter(|place| place.is_exact).map(|place| place.at));
    let (mut total, mut is_known) = (Vec::new(), has_all);
    for at in integral.span().split_at(&points).iter().flat_map(Span::ends) {
        let is_start = matches!(at, Approach::Above(_) | Approach::MinusInfinity);
        let cause = match limit(antiderivative, &integral.var, &at, judge) {
            Some(Limit::Finite(value)) => {
                total.push(if is_start { value.distribute(&Expr::int(-1)) } else { value });
                continue;
            }
            Some(Limit::Infinite) => Cause::UnboundedAntiderivative,
            Some(Limit::Oscillating) => Cause::OscillatingAntiderivative,
            None => {
                is_known = false;
                continue;
            }
        };
        // Endless jumps could make up for the growth.
        return (has_all || at.point().is_some()).then_some(Err(Divergence { at, cause }));
    }
    is_known.then(|| Ok(Expr::sum(total)))
}

/// Where neither the integrand nor F breaks anywhere, F(b) - F(a) holds for bounds in either order.
fn in_either_order(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let (Definite { integrand, var, .. }, (lower, upper)) = (integral, integral.finite_bounds()?);
    let never_breaks = |function: &Expr| {
        let mut locator = Locator::new(var, &Span::LINE, context.judge);
        locator.add_breaks(function);
        locator.is_complete && locator.places().is_empty()
    };
    if !never_breaks(integrand) {
        return None;
    }
    let antiderivative = real_antiderivative(context, integrand, var).filter(never_breaks)?;
    let value = antiderivative.substitute(var, upper) - antiderivative.substitute(var, lower);
    only(Combination { antiderivative: Some(antiderivative), ..Combination::closed(value) })
}

pub(super) fn fundamental_theorem(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    if !context.is_ascending {
        return in_either_order(context, integral);
    }
    let antiderivative = real_antiderivative(context, &integral.integrand, &integral.var)?;
    match increase(&antiderivative, integral, context.judge)? {
        Ok(value) => only(Combination { antiderivative: Some(antiderivative), ..Combination::closed(value) }),
        Err(divergence) => Some(vec![Conclusion::Diverges(divergence)]),
    }
}

/// Differentiates a function whose derivative is simpler, or else a power of the variable.
pub(super) fn by_parts(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let is_simplified = |factor: &Expr| {
        let is_wave = |func: Func| func.name().starts_with("Bessel") || func.name().starts_with("Elliptic");
        is_higher_call(factor.base()) && !factor.functions().any(is_wave) && !factor.has_steps()
    };
    let is_whole = |factor: &&Expr| factor.exponent().as_integer().is_some_and(|power| power > 0);
    let calls = integrand.factors().iter().filter(is_whole).filter(|factor| is_simplified(factor));
    let power = integrand
        .factors()
        .iter()
        .filter(is_whole)
        .filter(|factor| factor.base() == var && !is_algebraic(integrand, var));
    let steps = calls.chain(power).filter_map(|u| {
        let v = real_antiderivative(context, &(integrand / u), var)
            .filter(|v| v.functions().all(Func::is_elementary))?;
        // The constant of integration may have to cancel a singularity of u at an end.
        let at_ends = integral.span().ends().map(|end| match limit(&v, var, &end, context.judge) {
            Some(Limit::Finite(value)) => Some(&v - value),
            _ => None,
        });
        [Some(v)].into_iter().chain(at_ends).flatten().find_map(|v| {
            let mut locator = integral.locator(context.judge);
            locator.add_breaks(&v);
            locator.exact_points().filter(Vec::is_empty)?;
            let ends = increase(&(u * &v), integral, context.judge)?.ok()?;
            let slope = u.derivative(var)?;
            let slope =
                if is_rational(&slope, var) { together(&slope) } else { shorter(together(&slope), slope) };
            Some(
                Combination::closed(ends)
                    .plus(Operation::Keep, normal(&integral.of(-slope * v), context.judge))
                    .into(),
            )
        })
    });
    Some(steps.collect())
}
