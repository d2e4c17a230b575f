//! Rules that cut the interval: at steps, at impulses and into periods.

use saturint_algebra::{Expr, Func};
use saturint_analysis::asymptotics::constants::canonical;
use saturint_analysis::asymptotics::value_at;
use saturint_analysis::zeros::impulses;

use super::{Conclusions, only};
use crate::definite::period::{period, whole_periods};
use crate::definite::{
    Cause, Combination, Conclusion, Definite, DefiniteContext, Divergence, Operation, PathPoint,
};

pub(super) fn pieces(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    only(Combination::faithful(integral.pieces(judge)?))
}

/// ∫ g(x) δ(u) dx is the sum of g/|u′| over the simple zeros of u inside the interval.
pub(super) fn sifting(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let (impulse, rest) =
        integrand.partition_factors(|factor| matches!(factor.as_unary(), Some((Func::DiracDelta, _))));
    let (_, u) = impulse.as_unary().filter(|_| !rest.calls(Func::DiracDelta))?;
    let strikes = impulses(&rest, u, var, &integral.span(), judge)?;
    // An impulse at an end counts wholly, half or not at all, by convention.
    for end in integral.span().ends().iter().filter_map(|end| end.point()) {
        judge.is_nonzero(&u.substitute(var, end)).then_some(())?;
    }
    only(Combination::closed(Expr::sum(strikes.iter().map(|(_, size)| canonical(size, judge)))))
}

pub(super) fn periods(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let period = period(integral, judge)?;
    if let Some(at) = integral.span().ends().into_iter().find(|end| end.point().is_none()) {
        // Anything but 0 repeats for ever.
        let is_nonzero_at = |k| {
            let value = value_at(&integral.integrand, &integral.var, &(&period * Expr::ratio(k, 23)), judge);
            value.is_ok_and(|value| judge.is_nonzero(&value))
        };
        return (1..23)
            .any(is_nonzero_at)
            .then(|| vec![Conclusion::Diverges(Divergence { at, cause: Cause::Waves })]);
    }
    // One period is left to the other rules.
    let (count, end) = whole_periods(integral, &period, judge)
        .filter(|(count, _)| count.as_integer().is_none_or(|count| count > 1))?;
    let first =
        integral.of(&count * &integral.integrand).over(PathPoint::At(Expr::zero()), PathPoint::At(period));
    let (sign, rest) = integral.over(integral.lower.clone(), PathPoint::At(end)).ascending(judge)?;
    only(Combination::faithful([first]).plus(Operation::Keep, rest.of(Expr::int(sign) * &rest.integrand)))
}
