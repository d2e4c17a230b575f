//! Where Dirac's delta of a function strikes, and how hard.

use saturint_algebra::{Expr, Func};

use super::{Locator, Span};
use crate::Judge;
use crate::asymptotics::{Approach, Limit, limit, value_at};

/// Each zero p of u in the span, with the g(p)/|u′(p)| that g δ(u) adds to an integral there. The zeros must
/// be few and simple, and g must have one limit at each.
pub fn impulses(
    weight: &Expr,
    u: &Expr,
    var: &Expr,
    span: &Span,
    judge: &Judge,
) -> Option<Vec<(Expr, Expr)>> {
    if u.has_steps() {
        return None;
    }
    let slope = u.derivative(var)?;
    let mut locator = Locator::new(var, span, judge);
    locator.add_zeros(u);
    let mut found = Vec::new();
    for point in locator.exact_points()? {
        if !judge.vanishes(&value_at(u, var, &point, judge).ok()?)? {
            continue;
        }
        let slope = value_at(&slope, var, &point, judge).ok().filter(|slope| judge.is_nonzero(slope))?;
        let mut breaks = Locator::new(var, span, judge);
        breaks.add_breaks(weight);
        // Where the breaks are unknown, as those of an undefined function, continuity is taken as meant.
        let size = if breaks.places().is_empty() && !weight.has_steps() {
            weight.substitute(var, &point)
        } else {
            let sides = [Approach::Below(point.clone()), Approach::Above(point.clone())];
            match sides.map(|side| limit(weight, var, &side, judge)) {
                [Some(Limit::Finite(left)), Some(Limit::Finite(right))]
                    if judge.is_zero(&(&left - &right)) =>
                {
                    left
                }
                _ => return None,
            }
        };
        found.push((point, size / slope.apply(Func::Abs)));
    }
    Some(found)
}
