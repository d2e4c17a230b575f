//! Definite integrals by quadrature, for approximations and to check exact values.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_numeric::{Approximation, approximate, quadrature};

use super::points::Locator;
use super::{Case, Definite, period};

/// The digits that a check aims at, and the fewest that confirm a value.
const CHECKED_DIGITS: u32 = 10;
const CONFIRMING_DIGITS: i32 = 7;
/// An error estimate may be too low by this factor before a difference refutes a value.
const ERROR_MARGIN: f64 = 30.0;
/// An integral whose value vanishes is confirmed to this absolute error.
const ERROR_OF_ZERO: f64 = 1e-9;

impl Definite {
    /// The integral of a problem without parameters, whose bounds may be in either order.
    pub fn approximate(&self, digits: u32) -> Option<Approximation> {
        let case = Case::new(&Assumptions::NONE, &[], &self.var);
        let (sign, integral) = self.ascending(&case)?;
        if sign == 0 {
            return approximate(&Expr::zero(), digits);
        }
        let integral = period::in_one_period(&integral, &case).unwrap_or(integral);
        let mut locator = Locator::new(&integral, &case);
        attempt(u64::MAX, || locator.add_borders(&integral.integrand));
        let integrand = Expr::int(sign) * with_narrow_peaks(&integral.integrand, digits);
        quadrature(&integrand, &self.var, &integral.path_through(&locator.sorted()?), digits)
    }

    /// The integral to the precision of a check.
    pub fn estimate(&self) -> Option<Approximation> {
        self.approximate(CHECKED_DIGITS)
    }
}

/// δ(u) as a Gaussian that is too narrow to be told from it in this many digits.
fn with_narrow_peaks(integrand: &Expr, digits: u32) -> Expr {
    integrand.replace(&mut |part| {
        let (Func::DiracDelta, u) = part.as_unary()? else { return None };
        let height = Expr::int(10).powi(i64::from(digits) + 2);
        Some(&height * (-Expr::pi() * (&height * u).powi(2)).exp())
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Agrees,
    Differs,
    /// The exact value is not defined there.
    NoValue,
    /// Quadrature gives too few digits.
    Unclear,
}

/// Compares an exact number with the estimate of an integral.
pub fn agreement(value: &Expr, estimate: Option<&Approximation>) -> Agreement {
    let Some(exact) = approximate(value, CHECKED_DIGITS + 2) else { return Agreement::NoValue };
    let Some(estimate) = estimate else { return Agreement::Unclear };
    let (size, error) = (exact.value().norm(), estimate.error() + exact.error());
    let is_in_range = size.is_normal() || exact.is_zero();
    let is_within_error = is_in_range && (exact.value() - estimate.value()).norm() <= ERROR_MARGIN * error;
    if !estimate.agrees_with(&exact) && !is_within_error {
        return Agreement::Differs;
    }
    let is_sharp = match exact.is_zero() {
        true => error < ERROR_OF_ZERO,
        false => estimate.digits() as i32 >= CONFIRMING_DIGITS,
    };
    if is_sharp { Agreement::Agrees } else { Agreement::Unclear }
}
