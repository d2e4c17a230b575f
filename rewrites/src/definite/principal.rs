//! Cauchy's principal value as an ordinary integral.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::{Approach, Convergence, convergence};

use super::{Definite, PathPoint};

impl Definite {
    /// Near each pole p, and for large |x| on the whole line, the left side is folded onto the right:
    /// the integrand is f(x) + f(2p - x) there, and 0 on the left.
    pub fn principal_part(&self, judge: &Judge) -> Option<Definite> {
        let Definite { integrand, var, .. } = self;
        let diverges = |at: &Approach| convergence(integrand, var, at, judge) != Some(Convergence::Converges);
        let mut locator = self.locator(judge);
        locator.add_breaks(integrand);
        let mut poles = locator.exact_points()?;
        poles.retain(|point| {
            diverges(&Approach::Above(point.clone())) || diverges(&Approach::Below(point.clone()))
        });
        let path = self.path_through(&poles);
        let (less, folded) = (
            |bound: &Expr| var.compared(Func::Less, bound),
            |sum: Expr| integrand + integrand.substitute(var, &(sum - var)),
        );
        let (mut pieces, mut reach) = (Vec::new(), Expr::one());
        for (pole, beside) in poles.iter().zip(path.windows(3)) {
            let gaps = [&beside[0], &beside[2]].map(|other| match other {
                PathPoint::At(other) => {
                    Some((other - pole) * Expr::ratio(judge.sign(&(other - pole))? as i64, 2))
                }
                _ => None,
            });
            let nearer = |a: Expr, b: Expr| {
                if judge.sign(&(&a - &b)).is_some_and(|sign| sign.is_gt()) { b } else { a }
            };
            let radius = gaps.into_iter().flatten().reduce(nearer).unwrap_or_else(Expr::one);
            pieces.push((integrand.clone(), less(&(pole - &radius))));
            pieces
                .extend([(Expr::zero(), less(pole)), (folded(Expr::int(2) * pole), less(&(pole + &radius)))]);
            reach = reach + radius + Expr::int(judge.sign(pole)? as i64) * pole;
        }
        if !self.span().ends().iter().all(|end| end.point().is_none() && diverges(end)) {
            return Some(self.of(Expr::piecewise(pieces, integrand.clone())));
        }
        pieces.push((integrand.clone(), less(&reach)));
        Some(
            self.of(Expr::piecewise(pieces, folded(Expr::zero())))
                .over(PathPoint::At(-reach), PathPoint::Infinity),
        )
    }
}
