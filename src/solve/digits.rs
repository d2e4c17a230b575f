//! The digits of a definite integral without parameters.

use saturint_algebra::budget::{Budget, Halt, attempt};
use saturint_numeric::{Approximation, approximate};
use saturint_rewrites::definite::Definite;

use crate::settings::Settings;
use crate::{Outcome, Status};

/// The digits of an approximation, unless others are asked for.
const DEFAULT_DIGITS: u32 = 15;
/// The work of an approximation by quadrature, for each square of a digit.
const WORK_PER_SQUARED_DIGIT: u64 = 200_000;

/// Gives an outcome its approximation, and a warning if that has fewer digits than were asked for.
///
/// The work is not taken from the budget, so that there are digits when the search has used that up.
pub(super) fn add_digits(
    settings: &Settings,
    integral: &Definite,
    budget: &Budget,
    outcome: &mut Outcome,
) -> Result<(), Halt> {
    let asked = settings.digits;
    if outcome.status == Status::Diverges {
        return Ok(());
    }
    if integral.has_parameters() {
        if asked.is_some() {
            outcome.warnings.push("no digits are given, since the integral has parameters".into());
        }
        return Ok(());
    }
    let digits = asked.unwrap_or(DEFAULT_DIGITS);
    let (found, _) = budget.with_work(u64::MAX).run(|| approximation(settings, integral, outcome, digits));
    let warning = match &found {
        Err(reason) => format!("no digits are given: {reason}"),
        Ok(Err(reason)) => format!("no digits are given: {reason}"),
        Ok(Ok(number)) => {
            outcome.approximation = Some(number.decimal(digits));
            if number.digits() >= digits || number.is_zero() {
                return Ok(());
            }
            format!("quadrature reached only {} of {digits} digits", number.digits())
        }
    };
    outcome.warnings.push(warning);
    found.map(|_| ())
}

/// The digits of the value, or else those of quadrature, or else why there are none.
fn approximation(
    settings: &Settings,
    integral: &Definite,
    outcome: &Outcome,
    digits: u32,
) -> Result<Approximation, String> {
    let work = WORK_PER_SQUARED_DIGIT * u64::from(digits.max(DEFAULT_DIGITS)).pow(2);
    if let Some(value) = &outcome.value
        && let Some(Some(exact)) = attempt(work, || approximate(&value.0, digits))
    {
        return Ok(exact);
    }
    match attempt(work, || integral.for_quadrature(settings.sense)?.approximate(digits)) {
        None => Err("quadrature ran out of work".into()),
        Some(None) => Err("quadrature did not converge".into()),
        // Zero cannot be told from what is left when large parts nearly cancel.
        Some(Some(number)) if number.digits() == 0 && !number.is_exact() => {
            Err(format!("quadrature shows only that the size is below 1e{}", number.bound_power()))
        }
        Some(Some(number)) => Ok(number),
    }
}
