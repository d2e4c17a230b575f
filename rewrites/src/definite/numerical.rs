//! Definite integrals by quadrature, for approximations and to check exact values.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_numeric::{Approximation, approximate, quadrature};

use super::{Definite, PathPoint, period};

/// The digits that a check aims at, and the fewest that confirm a value.
const CHECKED_DIGITS: u32 = 10;
const CONFIRMING_DIGITS: u32 = 7;
/// An error estimate may be too low by 2^MARGIN_BITS before a difference refutes a value.
const MARGIN_BITS: i64 = 3;
/// The value zero is confirmed to this many digits of the integral of the absolute value.
const DIGITS_OF_ZERO: u32 = 9;
/// What finding the pieces on which an integrand vanishes may spend.
const SUPPORT_WORK: u64 = 300_000;
/// The factor of an impulse is compared with its values at these powers of ten to either side.
const BESIDE: [i64; 2] = [-40, -80];

impl Definite {
    /// The integral of a problem without parameters, whose bounds may be in either order.
    pub fn approximate(&self, digits: u32) -> Option<Approximation> {
        let judge = Judge::at(&[]);
        let (sign, integral) = self.ascending(&judge)?;
        if sign == 0 {
            return approximate(&Expr::zero(), digits);
        }
        let integral = period::in_one_period(&integral, &judge).unwrap_or(integral);
        let (regular, impulses) = without_impulses(&integral.of(Expr::int(sign) * &integral.integrand))?;
        let regular = integral.of(regular);
        // Only a step inside a sum can make terms cancel.
        let may_cancel = regular.integrand.any(&mut |part| part.terms().len() > 1 && part.has_steps());
        let support = if may_cancel { attempt(SUPPORT_WORK, || regular.support(&judge)) } else { None };
        let mut total = approximate(&impulses, digits)?;
        for span in support.unwrap_or_else(|| vec![regular.span()]) {
            let part = regular.over(span.lower, span.upper);
            // Quadrature finds the points that are missing here.
            let (points, _) = break_points(&part, &part.integrand)?;
            total = &quadrature(&part.integrand, &self.var, &part.path_through(&points), digits)? + &total;
        }
        Some(total)
    }

    /// The integral to the precision of a check.
    pub fn estimate(&self) -> Option<Approximation> {
        self.approximate(CHECKED_DIGITS)
    }
}

/// The ascending inner points at which an expression may be singular, and whether those are all.
fn break_points(integral: &Definite, expr: &Expr) -> Option<(Vec<Expr>, bool)> {
    let judge = Judge::at(&[]);
    let mut locator = integral.locator(&judge);
    let is_finished = attempt(u64::MAX, || locator.add_borders(expr)).is_some();
    let points = Vec::from_iter(locator.sorted()?.into_iter().map(|place| place.at));
    Some((points, is_finished && locator.is_complete))
}

/// The integrand without its terms g δ(u), and their integral: the sum of g/|u′| at the zeros of u.
fn without_impulses(integral: &Definite) -> Option<(Expr, Expr)> {
    let (mut regular, mut sum) = (integral.integrand.clone(), Expr::zero());
    let height = Expr::symbol("$impulse");
    while let Some(impulse) = first_impulse(&regular) {
        let factor = regular.substitute(&impulse, &height).derivative(&height)?;
        if factor.contains(&height) || factor.calls(Func::DiracDelta) {
            return None;
        }
        regular = regular.substitute(&impulse, &Expr::zero());
        sum = sum + sifted(integral, &impulse, &factor)?;
    }
    Some((regular, sum))
}

fn first_impulse(expr: &Expr) -> Option<Expr> {
    if matches!(expr.as_unary(), Some((Func::DiracDelta, _))) {
        return Some(expr.clone());
    }
    expr.children().find_map(first_impulse)
}

/// The integral of factor · δ(u). It has none if the impulse lies on a bound, on a jump or on a double zero.
fn sifted(integral: &Definite, impulse: &Expr, factor: &Expr) -> Option<Expr> {
    let (var, (_, u)) = (&integral.var, impulse.as_unary()?);
    let at = |expr: &Expr, point: &Expr| attempt(u64::MAX, || expr.substitute(var, point));
    let vanishes_at = |point: &Expr| {
        at(u, point)
            .and_then(|value| approximate(&value, CHECKED_DIGITS))
            .is_some_and(|value| value.is_zero())
    };
    let (points, is_complete) = break_points(integral, impulse)?;
    let is_on_bound = |bound: &PathPoint| matches!(bound, PathPoint::At(end) if vanishes_at(end));
    if !is_complete || is_on_bound(&integral.lower) || is_on_bound(&integral.upper) {
        return None;
    }
    let (slope, mut sum) = (u.derivative(var)?, Expr::zero());
    let weight = attempt(u64::MAX, || factor / slope.apply(Func::Abs))?;
    for zero in points.iter().filter(|point| vanishes_at(point)) {
        if factor.has_steps() && !is_continuous_at(factor, var, zero)? {
            return None;
        }
        sum = sum + at(&weight, zero)?;
    }
    Some(sum)
}

/// Whether the values on both sides draw nearer to that at the point.
fn is_continuous_at(expr: &Expr, var: &Expr, point: &Expr) -> Option<bool> {
    let gap = |power: i64| {
        let step = Expr::int(10).powi(power);
        let change =
            |beside: Expr| (expr.substitute(var, &beside) - expr.substitute(var, point)).apply(Func::Abs);
        attempt(u64::MAX, || change(point - &step) + change(point + &step))
    };
    let excess = Expr::int(2) * gap(BESIDE[1])? - gap(BESIDE[0])?;
    Some(approximate(&excess, CHECKED_DIGITS)?.signs()[0].is_le())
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

/// Compares an exact number with the estimate of an integral, relative to their size.
pub fn agreement(value: &Expr, estimate: Option<&Approximation>) -> Agreement {
    let Some(exact) = approximate(value, CHECKED_DIGITS + 2) else { return Agreement::NoValue };
    let Some(estimate) = estimate else { return Agreement::Unclear };
    if !estimate.widened(MARGIN_BITS).agrees_with(&exact.widened(MARGIN_BITS)) {
        return Agreement::Differs;
    }
    let is_sharp = if exact.is_zero() {
        // A value whose terms cancel is zero only within an error, which may hide a tiny integral.
        estimate.widened(MARGIN_BITS + 2).is_zero() && estimate.digits_of_parts() >= DIGITS_OF_ZERO
    } else {
        estimate.digits() >= CONFIRMING_DIGITS
    };
    if is_sharp { Agreement::Agrees } else { Agreement::Unclear }
}
