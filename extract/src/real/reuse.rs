//! Taking the answer of one region into another. The integrand is always that of the new region.

use saturint_algebra::Expr;
use saturint_analysis::cases::Region;
use saturint_analysis::{Judge, divisors};

use super::constants::{new_divisors, steps_are_real};
use super::continuity::Examiner;
use super::repair::{Doubt, Repaired, Repairer};

impl Repairer<'_> {
    /// The known answer, if it is right here and no less real and continuous than it was.
    pub fn reuse(&self, known: &Repaired, region: &Region) -> Option<Repaired> {
        let Examiner { integrand, var, judge } = self.examiner;
        if region.hides_pole(&known.answer, var) {
            return None;
        }
        for need in known.needs.conditions() {
            if !judge.holds(&region.restrict(need)?) {
                return None;
            }
        }
        let given = divisors(integrand, var);
        for divisor in divisors(&known.answer, var) {
            let divisor = region.restrict(&divisor)?;
            if !given.contains(&divisor) && !judge.is_nonzero(&divisor) {
                return None;
            }
        }
        let answer = region.restrict(&known.answer)?;
        if !steps_are_real(&answer, var, judge) {
            return None;
        }
        // One that was in doubt is as good here as it was there.
        if known.doubt.as_ref().is_some_and(Doubt::allows_jumps) {
            return Some(Repaired { answer, ..known.clone() });
        }
        let here = self.examine(&answer, known.needs.clone());
        let has_new_fault = match &here.doubt {
            Some(doubt) => doubt.allows_jumps() || known.doubt.is_none(),
            None => false,
        };
        if has_new_fault || (here.is_complex && !known.is_complex) { None } else { Some(here) }
    }
}

impl Repaired {
    /// The answer in a region that is not examined, if its derivative is proved to be right there.
    /// Its continuity is left in doubt.
    pub fn presumed_in(&self, region: &Region, integrand: &Expr, var: &Expr) -> Option<Repaired> {
        for need in self.needs.conditions() {
            if region.assumptions.decide(&region.restrict(need)?) != Some(true) {
                return None;
            }
        }
        let (answer, judge) = (region.restrict(&self.answer)?, Judge::proving(&region.assumptions));
        let mut unproved_divisors = new_divisors(&answer, integrand, var);
        unproved_divisors.retain(|divisor| !judge.is_nonzero(divisor));
        // An equation that was not solved for a parameter may make one of them zero.
        let may_vanish = region.equations().count() > region.values.len() && !unproved_divisors.is_empty();
        if may_vanish || !steps_are_real(&answer, var, &judge) {
            return None;
        }
        Some(Repaired { answer, unproved_divisors, doubt: Some(Doubt::Unexamined), ..self.clone() })
    }
}
