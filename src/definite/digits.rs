//! The digits of a definite integral without parameters.

use saturint_algebra::Assumptions;
use saturint_algebra::budget::{Budget, Halt, attempt};
use saturint_numeric::approximate;
use saturint_rewrites::definite::Definite;

use super::Solver;
use super::cases::symbols_of;
use crate::{Outcome, Status};

/// The digits of an approximation, unless others are asked for.
const DEFAULT_DIGITS: u32 = 15;
/// The work of an approximation by quadrature, for each square of a digit.
const WORK_PER_SQUARED_DIGIT: u64 = 200_000;

impl Solver<'_> {
    /// Gives an outcome its approximation. The work is its own, so that it is there when the search has used up the budget's.
    pub(super) fn add_digits(
        &self,
        integral: &Definite,
        budget: &Budget,
        outcome: &mut Outcome,
    ) -> Result<(), Halt> {
        let (digits, _) = budget.with_work(u64::MAX).run(|| self.approximation(integral, outcome));
        outcome.approximation = digits?;
        Ok(())
    }

    fn approximation(&self, integral: &Definite, outcome: &Outcome) -> Option<String> {
        let digits = self.integrator.settings.digits.unwrap_or(DEFAULT_DIGITS);
        if outcome.status == Status::Diverges || !symbols_of(integral, &Assumptions::NONE).is_empty() {
            return None;
        }
        let by_quadrature = || self.ordinary(integral)?.approximate(digits);
        let work = WORK_PER_SQUARED_DIGIT * u64::from(digits.max(DEFAULT_DIGITS)).pow(2);
        let exact = outcome.value.as_ref().and_then(|value| attempt(work, || approximate(&value.0, digits))?);
        Some(exact.or_else(|| attempt(work, by_quadrature)?)?.decimal(digits))
    }
}
