//! The period of an integrand, and how often it fits into the interval.

use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::{expanded, has_parameters};

use super::normal::{are_equal, with_plain_arguments};
use super::waves::{common_rate, is_circular_in};
use super::{Definite, PathPoint};

/// A positive period of an integrand in circular functions.
pub(crate) fn period(integral: &Definite, judge: &Judge) -> Option<Expr> {
    let Definite { integrand, var, .. } = integral;
    let rate = common_rate(integrand, var).filter(|_| is_circular_in(integrand, var))?.to_expr();
    let half = Expr::int(judge.sign(&rate)? as i64) * Expr::pi() / rate;
    let shifted = with_plain_arguments(&integrand.substitute(var, &(var + &half)), var);
    Some(if are_equal(&shifted, &with_plain_arguments(integrand, var)) { half } else { half * Expr::int(2) })
}

/// The number of whole periods in a finite interval, and the point at which the rest of it ends.
pub(crate) fn whole_periods(integral: &Definite, period: &Expr, judge: &Judge) -> Option<(Expr, Expr)> {
    let (lower, upper) = integral.finite_bounds()?;
    let count = Coef::from(&((upper - lower) / period)).to_expr();
    let count = match judge.assumptions().is_integer(&count) {
        true => count,
        false if has_parameters(&count) => return None,
        false => Expr::int(judge.floor(&count)?),
    };
    let end = expanded(&(upper - &count * period));
    Some((count, end))
}

/// An equal integral over one period, in which each point has the weight of its repetitions.
pub(super) fn in_one_period(integral: &Definite, judge: &Judge) -> Option<Definite> {
    let (lower, _) = integral.finite_bounds()?;
    let period = period(integral, judge)?;
    let (count, end) = whole_periods(integral, &period, judge).filter(|(count, _)| !count.is_zero())?;
    let in_rest = integral.var.compared(Func::Less, &end);
    let weight =
        if end == *lower { count } else { Expr::piecewise([(&count + Expr::one(), in_rest)], count) };
    Some(
        integral.of(weight * &integral.integrand).over(integral.lower.clone(), PathPoint::At(lower + period)),
    )
}
