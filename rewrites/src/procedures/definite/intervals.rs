//! Rules that cut the interval: at steps, at impulses and into periods.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::{canonical, has_parameters};
use saturint_analysis::asymptotics::{Limit, limit, value_at};
use saturint_analysis::zeros::{Span, impulses};

use super::{Conclusions, only};
use crate::definite::period::{period, whole_periods};
use crate::definite::{
    Cause, Combination, Conclusion, Definite, DefiniteContext, Divergence, Operation, PathPoint,
};
use crate::forms::parts_where;

fn is_step(part: &Expr) -> bool {
    let is_continued = |func| matches!(func, Func::Piecewise | Func::DiracDelta | Func::Re | Func::Im);
    part.as_call().is_some_and(|(func, _)| (func.has_steps() && !is_continued(func)) || func.is_relation())
}

/// Splits at the innermost steps, and puts in what each of them is on each piece.
pub(super) fn pieces(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let is_innermost = |part: &Expr| {
        is_step(part) && part.children().all(|child| parts_where(child, var, is_step).is_empty())
    };
    let steps = Some(parts_where(integrand, var, is_innermost)).filter(|steps| !steps.is_empty())?;
    let mut locator = integral.locator(judge);
    for step in &steps {
        locator.add_borders(step);
    }
    let on_piece =
        |piece: Span| {
            let values =
                steps.iter().map(|step| resolved(step, var, &piece, judge)).collect::<Option<Vec<_>>>()?;
            Some(integral.over(piece.lower, piece.upper).of(integrand.replace(&mut |part| {
                steps.iter().position(|step| *step == part).map(|at| values[at].clone())
            })))
        };
    let points = locator.exact_points()?;
    only(Combination::faithful(
        integral.span().split_at(&points).into_iter().map(on_piece).collect::<Option<Vec<_>>>()?,
    ))
}

/// What a step is on an interval that holds none of its borders.
fn resolved(step: &Expr, var: &Expr, piece: &Span, judge: &Judge) -> Option<Expr> {
    let sign = |expr: &Expr| piece.sign_inside(expr, var, judge);
    let signum = |expr: &Expr| Some(Expr::int(sign(expr)? as i64));
    let constant = |stair: &Expr| {
        let at_end =
            piece.ends().into_iter().filter(|_| has_parameters(&piece.inner_point())).find_map(|end| {
                judge.tentatively(|| match limit(stair, var, &end, judge)? {
                    Limit::Finite(value) => Some(value),
                    _ => None,
                })
            });
        judge.without_steps(&at_end.unwrap_or_else(|| stair.substitute(var, &piece.inner_point())))
    };
    Some(match step.as_call()? {
        (Func::Abs, [u]) => u.distribute(&signum(u)?),
        (Func::Surd, [u, n]) => signum(u)? * u.distribute(&signum(u)?).pow(&n.recip()),
        (Func::Mod, [u, m]) => u - m * constant(&(u / m).apply(Func::Floor))?,
        (func @ (Func::Min | Func::Max), [first, others @ ..]) => {
            let better = |best: &Expr, other: &Expr| {
                Some(if sign(&(other - best))?.is_gt() == (func == Func::Max) {
                    other.clone()
                } else {
                    best.clone()
                })
            };
            others.iter().try_fold(first.clone(), |best, other| better(&best, other))?
        }
        (relation, [a, b]) if relation.is_relation() => Expr::truth(relation.accepts(sign(&(a - b))?)?),
        _ => constant(step)?,
    })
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
