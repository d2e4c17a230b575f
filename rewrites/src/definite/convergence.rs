//! Whether an integral converges, from the leading terms at its ends and wherever its integrand breaks.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::{Approach, Convergence, convergence};
use saturint_analysis::zeros::{Locator, Place, Span};

use super::{Cause, Conclusion, Definite, Divergence};
use crate::forms::together;

impl Definite {
    /// That it converges or that it diverges, if either is proved.
    pub fn convergence(&self, judge: &Judge) -> Option<Conclusion> {
        let mut locator = self.locator(judge);
        locator.add_breaks(&self.integrand);
        let (exact, inexact): (Vec<Place>, Vec<Place>) =
            locator.sorted()?.into_iter().partition(|place| place.is_exact);
        let mut is_proved = locator.is_complete && inexact.is_empty();
        let points = Vec::from_iter(exact.into_iter().map(|place| place.at));
        for at in self.span().split_at(&points).iter().flat_map(Span::ends) {
            match convergence(&self.integrand, &self.var, &at, judge) {
                Some(Convergence::Diverges(term)) => {
                    let cause = term.map_or(Cause::Waves, Cause::LeadingTerm);
                    return Some(Conclusion::Diverges(Divergence { at, cause }));
                }
                verdict => is_proved &= verdict.is_some(),
            }
        }
        if is_proved {
            return Some(Conclusion::Converges);
        }
        let pole = inexact.into_iter().find(|place| is_pole(self, place, judge).is_some())?;
        Some(Conclusion::Diverges(Divergence { at: Approach::Above(pole.at), cause: Cause::InexactPole }))
    }
}

/// Whether an analytic divisor changes its sign around a point, where the other factors stay away from 0.
fn is_pole(integral: &Definite, place: &Place, judge: &Judge) -> Option<()> {
    let (Definite { integrand, var, .. }, around) = (integral, place.enclosure()?);
    let (low, high) = around.finite_ends()?;
    let within =
        judge.assumptions().and(&var.compared(Func::Greater, low))?.and(&var.compared(Func::Less, high))?;
    let (constant, varying) = together(integrand).split_constant(var);
    let is_divisor =
        |factor: &&Expr| factor.exponent().as_number().is_some_and(|power| power.to_f64() <= -1.0);
    let has_pole = |factor: &Expr| {
        let mut borders = Locator::new(var, &around, judge);
        borders.add_borders(factor.base());
        let signs = [low, high].map(|point| judge.known_sign(&factor.base().substitute(var, point)));
        let rest = within.range(&(&varying / factor));
        borders.exact_points().is_some_and(|points| points.is_empty())
            && matches!(signs, [Some(left), Some(right)] if left == right.reverse())
            && rest.is_some_and(|rest| rest.low > 0.0 || rest.high < 0.0)
    };
    (varying.factors().iter().filter(is_divisor).any(has_pole) && judge.is_nonzero(&constant)).then_some(())
}
