//! Rules that cut the interval: at steps, at impulses and into periods.

use saturint_algebra::{Expr, Func};
use saturint_analysis::asymptotics::constants::canonical;
use saturint_analysis::asymptotics::{Signs, borders};

use super::{Conclusions, only};
use crate::definite::period::{period, whole_periods};
use crate::definite::points::Locator;
use crate::definite::{
    Case, Cause, Combination, Conclusion, Definite, DefiniteContext, Divergence, Operation, PathPoint,
};
use crate::forms::parts_where;

fn is_step(part: &Expr) -> bool {
    let is_continued = |func| matches!(func, Func::Piecewise | Func::DiracDelta | Func::Re | Func::Im);
    part.as_call().is_some_and(|(func, _)| (func.has_steps() && !is_continued(func)) || func.is_relation())
}

/// Splits at the innermost steps, and puts in what each of them is on each piece.
pub(super) fn pieces(DefiniteContext { case, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let is_innermost = |part: &Expr| {
        is_step(part) && part.children().all(|child| parts_where(child, var, is_step).is_empty())
    };
    let steps = Some(parts_where(integrand, var, is_innermost)).filter(|steps| !steps.is_empty())?;
    let mut locator = Locator::new(integral, case);
    for step in &steps {
        locator.add_borders(step);
    }
    let on_piece =
        |piece: Definite| {
            let values = steps.iter().map(|step| resolved(step, &piece, case)).collect::<Option<Vec<_>>>()?;
            Some(piece.of(integrand.replace(&mut |part| {
                steps.iter().position(|step| *step == part).map(|at| values[at].clone())
            })))
        };
    let points = locator.sorted().filter(|_| locator.is_complete)?;
    only(Combination::faithful(
        integral.split_at(&points).into_iter().map(on_piece).collect::<Option<Vec<_>>>()?,
    ))
}

/// What a step is on an interval that holds none of its borders.
fn resolved(step: &Expr, piece: &Definite, case: &Case) -> Option<Expr> {
    let inside = |expr: &Expr| expr.substitute(&piece.var, &piece.inner_point());
    let sign = |expr: &Expr| case.sign(&inside(expr));
    let signum = |expr: &Expr| Some(Expr::int(sign(expr)? as i64));
    let constant = |expr: &Expr| Some(canonical(&inside(expr), case)).filter(|value| !value.has_steps());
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
pub(super) fn sifting(DefiniteContext { case, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let (impulse, rest) =
        integrand.partition_factors(|factor| matches!(factor.as_unary(), Some((Func::DiracDelta, _))));
    let (_, u) = impulse.as_unary().filter(|_| !rest.calls(Func::DiracDelta))?;
    let mut locator = Locator::new(integral, case);
    borders(&impulse).iter().for_each(|border| locator.add_border(border));
    let weight = rest / u.derivative(var)?.apply(Func::Abs);
    let points = locator.sorted().filter(|_| locator.is_complete)?;
    let zeros = points.iter().filter(|point| case.is_zero(&u.substitute(var, point)));
    only(Combination::closed(Expr::sum(zeros.map(|point| canonical(&weight.substitute(var, point), *case)))))
}

pub(super) fn periods(DefiniteContext { case, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let period = period(integral, case)?;
    if let Some(at) = integral.ends().into_iter().find(|end| end.point().is_none()) {
        // Anything but 0 repeats for ever.
        let is_nonzero_at = |k| {
            case.estimate(&integral.integrand.substitute(&integral.var, &(&period * Expr::ratio(k, 23))))
                .is_some_and(|value| value.norm() > 0.0)
        };
        return (1..23)
            .any(is_nonzero_at)
            .then(|| vec![Conclusion::Diverges(Divergence { at, cause: Cause::Waves })]);
    }
    // One period is left to the other rules.
    let (count, end) = whole_periods(integral, &period, case)
        .filter(|(count, _)| count.as_integer().is_none_or(|count| count > 1))?;
    let first =
        integral.of(&count * &integral.integrand).over(PathPoint::At(Expr::zero()), PathPoint::At(period));
    let (sign, rest) = integral.over(integral.lower.clone(), PathPoint::At(end)).ascending(case)?;
    only(Combination::faithful([first]).plus(Operation::Keep, rest.of(Expr::int(sign) * &rest.integrand)))
}
