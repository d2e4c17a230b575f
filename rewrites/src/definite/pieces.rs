//! An integral with steps, cut into pieces on which each of them is one formula.

use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::has_parameters;
use saturint_analysis::asymptotics::{Limit, limit};
use saturint_analysis::zeros::Span;

use super::Definite;
use crate::forms::parts_where;

impl Definite {
    /// Splits at the innermost steps, and puts in what each of them is on each piece.
    pub(crate) fn pieces(&self, judge: &Judge) -> Option<Vec<Definite>> {
        let Definite { integrand, var, .. } = self;
        let is_innermost = |part: &Expr| {
            is_step(part) && part.children().all(|child| parts_where(child, var, is_step).is_empty())
        };
        let steps = parts_where(integrand, var, is_innermost);
        if steps.is_empty() {
            return None;
        }
        let mut locator = self.locator(judge);
        for step in &steps {
            locator.add_borders(step);
        }
        let mut pieces = Vec::new();
        for span in self.span().split_at(&locator.exact_points()?) {
            let mut values = Vec::new();
            for step in &steps {
                values.push((step, resolved(step, var, &span, judge)?));
            }
            let value_of = |part: &Expr| values.iter().find(|own| *own.0 == part).map(|own| own.1.clone());
            pieces.push(self.over(span.lower, span.upper).of(integrand.replace(&mut |part| value_of(part))));
        }
        Some(pieces)
    }

    /// The pieces that are left without those on which terms cancel, as they do in 1 + sign x below 0.
    /// Digits take very long to show such a zero.
    pub(super) fn support(&self, judge: &Judge) -> Vec<Span> {
        if self.integrand.is_zero() || (!self.integrand.has_steps() && Coef::from(&self.integrand).is_zero())
        {
            return Vec::new();
        }
        let Some(pieces) = self.pieces(judge) else { return vec![self.span()] };
        let mut spans: Vec<Span> = Vec::new();
        for span in pieces.iter().flat_map(|piece| piece.support(judge)) {
            match spans.last_mut() {
                Some(last) if last.upper == span.lower => last.upper = span.upper,
                _ => spans.push(span),
            }
        }
        spans
    }
}

fn is_step(part: &Expr) -> bool {
    let is_continued = |func| matches!(func, Func::Piecewise | Func::DiracDelta | Func::Re | Func::Im);
    part.as_call().is_some_and(|(func, _)| (func.has_steps() && !is_continued(func)) || func.is_relation())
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
