//! Convergence, the fundamental theorem and integration by parts.

use saturint_algebra::{Assumptions, Expr, Func};
use saturint_analysis::asymptotics::{Approach, Convergence, Limit, Signs, borders, convergence, limit};

use super::{Conclusions, only};
use crate::definite::normal::normal;
use crate::definite::points::Locator;
use crate::definite::{
    Case, Cause, Combination, Conclusion, Definite, DefiniteContext, Divergence, Operation,
};
use crate::forms::{is_algebraic, is_higher_call, is_rational, shorter, together};

pub(super) fn leading_terms(
    DefiniteContext { case, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let mut locator = Locator::new(integral, case);
    locator.add_borders(&integral.integrand);
    let mut is_proved = locator.is_complete;
    for at in integral.split_at(&locator.sorted()?).iter().flat_map(Definite::ends) {
        match convergence(&integral.integrand, &integral.var, &at, *case) {
            Some(Convergence::Diverges(term)) => {
                return Some(vec![Conclusion::Diverges(Divergence {
                    at,
                    cause: term.map_or(Cause::Waves, Cause::LeadingTerm),
                })]);
            }
            verdict => is_proved &= verdict.is_some(),
        }
    }
    if is_proved {
        Some(vec![Conclusion::Converges])
    } else {
        inexact_pole(integral, &locator, case).map(|pole| vec![Conclusion::Diverges(pole)])
    }
}

/// A change of sign in an entire divisor, around which the other factors are bounded away from 0.
fn inexact_pole(integral: &Definite, locator: &Locator, case: &Case) -> Option<Divergence> {
    /// The points that enclose the pole are multiples of one over this.
    const FINENESS: f64 = (1u64 << 30) as f64;
    let Definite { integrand, var, .. } = integral;
    let is_pole = |factor: &&Expr| {
        factor.exponent().as_number().is_some_and(|power| power.to_f64() <= -1.0)
            && !factor.base().any(&mut |part| !borders(part).is_empty())
    };
    let grid = Vec::from_iter(locator.scan(var).into_iter().flatten().map(|x| x.re));
    integrand.factors().iter().filter(is_pole).filter(|_| integrand.symbols().len() == 1).find_map(|factor| {
        let mut divisor = case.function(factor.base(), var)?;
        let mut differ = |a: f64, b: f64| {
            divisor(a).zip(divisor(b)).is_some_and(|(a, b)| a.im == 0.0 && b.im == 0.0 && a.re * b.re < 0.0)
        };
        let (mut low, mut high) =
            grid.windows(2).map(|pair| (pair[0], pair[1])).find(|&(a, b)| differ(a, b))?;
        while (high - low) * FINENESS > low.abs().max(1.0) {
            let middle = (low + high) / 2.0;
            (low, high) = if differ(low, middle) { (low, middle) } else { (middle, high) };
        }
        let [low, high] = [(low * FINENESS).floor(), (high * FINENESS).ceil()]
            .map(|count| Expr::ratio(count as i64, FINENESS as i64));
        let signs = [&low, &high].map(|point| case.sign(&factor.base().substitute(var, point)));
        let around = Assumptions::NONE
            .and(&var.compared(Func::GreaterEqual, &low))?
            .and(&var.compared(Func::LessEqual, &high))?;
        let rest = around.range(&(integrand / factor))?;
        (signs[0]? == signs[1]?.reverse() && (rest.low > 0.0 || rest.high < 0.0))
            .then_some(Divergence { at: Approach::Above(low), cause: Cause::InexactPole })
    })
}

/// The sum of the increases of F between the points where F or the integrand is singular.
fn increase(antiderivative: &Expr, integral: &Definite, case: &Case) -> Option<Result<Expr, Divergence>> {
    let mut locator = Locator::new(integral, case);
    locator.add_borders(&integral.integrand);
    let has_all_poles = locator.is_complete;
    locator.add_borders(antiderivative);
    // A jump of F that is missed here makes the value fail its check.
    let (mut total, mut is_known) = (Vec::new(), has_all_poles);
    for at in integral.split_at(&locator.sorted()?).iter().flat_map(Definite::ends) {
        let is_start = matches!(at, Approach::Above(_) | Approach::MinusInfinity);
        let cause = match limit(antiderivative, &integral.var, &at, case) {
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
        return (locator.is_complete || at.point().is_some()).then_some(Err(Divergence { at, cause }));
    }
    is_known.then(|| Ok(Expr::sum(total)))
}

pub(super) fn fundamental_theorem(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    let antiderivative = (context.antiderivative)(&integral.integrand)?;
    match increase(&antiderivative, integral, context.case)? {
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
        let v =
            (context.antiderivative)(&(integrand / u)).filter(|v| v.functions().all(Func::is_elementary))?;
        // The constant of integration may have to cancel a singularity of u at an end.
        let at_ends = integral.ends().map(|end| match limit(&v, var, &end, context.case) {
            Some(Limit::Finite(value)) => Some(&v - value),
            _ => None,
        });
        [Some(v)].into_iter().chain(at_ends).flatten().find_map(|v| {
            let mut locator = Locator::new(integral, context.case);
            locator.add_borders(&v);
            locator.sorted().filter(Vec::is_empty)?;
            let ends = increase(&(u * &v), integral, context.case)?.ok()?;
            let slope = u.derivative(var)?;
            let slope =
                if is_rational(&slope, var) { together(&slope) } else { shorter(together(&slope), slope) };
            Some(
                Combination::closed(ends)
                    .plus(Operation::Keep, normal(&integral.of(-slope * v), context.case))
                    .into(),
            )
        })
    });
    Some(steps.collect())
}
