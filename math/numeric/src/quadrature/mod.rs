//! Numerical integration along the real line, in any precision.
//!
//! `path` cuts the path into stretches, at the given points and at the narrow features that `scan` finds
//! by the operations that `watch` lists. `slow` transforms an end that converges slowly. `adaptive`
//! integrates the stretches by the rule in `tanh_sinh`, and `oscillating` a tail that oscillates without end.

mod adaptive;
mod gauss;
mod oscillating;
mod path;
mod phase;
mod scan;
mod slow;
mod tanh_sinh;
mod watch;

use adaptive::Adaptive;
use path::{Features, Path};
use saturint_algebra::Expr;
use saturint_algebra::budget::attempt;

use crate::approximation::{Approximation, bits_for};
use crate::evaluator::{Evaluator, GUARD_BITS, Tolerance, approximate};
use crate::float::{Big, Complex, Double, Real, with_precision};

/// The values of the integrand have this many more bits than the result needs.
const SAMPLE_BITS: i64 = 3;
/// A result with fewer bits than this, beside the integral of the absolute value, is none.
const LEAST_BITS: i64 = 10;

/// An integral below this power of two is not trusted to `f64`.
const UNDERFLOW: i64 = -750;

/// An end of a path, or a point on it where the integrand has a kink, a jump or a singularity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathPoint {
    MinusInfinity,
    At(Expr),
    Infinity,
}

/// An integral, an estimate of its error, and the integral of the absolute value.
#[derive(Clone)]
struct Area {
    value: Complex<Big>,
    error: Big,
    size: Big,
}

impl Area {
    const ZERO: Area = Area { value: Complex::ZERO, error: Big::ZERO, size: Big::ZERO };

    fn plus(&self, other: &Area) -> Area {
        let (error, size) = (self.error.plus(&other.error), self.size.plus(&other.size));
        Area { value: &self.value + &other.value, error, size }
    }

    fn has_bits(&self, bits: i64) -> bool {
        self.error.is_finite()
            && (self.error.is_zero() || self.error.exponent() <= self.size.exponent() - bits)
    }
}

/// The integral from the first to the last of ascending points, if it seems to converge.
///
/// The digits are an aim: the result says how many were reached.
pub fn quadrature(integrand: &Expr, var: &Expr, points: &[PathPoint], digits: u32) -> Option<Approximation> {
    integral(integrand, var, points, digits, Features::Sought)
}

/// The same without the search for narrow features, for a caller who has put them all among the points.
/// That search takes long beside a point that is a rounded singular one.
pub fn quadrature_between(
    integrand: &Expr,
    var: &Expr,
    points: &[PathPoint],
    digits: u32,
) -> Option<Approximation> {
    integral(integrand, var, points, digits, Features::Given)
}

fn integral(
    integrand: &Expr,
    var: &Expr,
    points: &[PathPoint],
    digits: u32,
    features: Features,
) -> Option<Approximation> {
    let bits = bits_for(digits);
    let mut path = attempt(u64::MAX, || Path::new(integrand, var, points, bits, features))??;
    let mut area = with_bits(&mut path, bits)?;
    // What the positive and the negative parts cancel is made up for with more bits.
    if area.has_bits(bits - 2) && area.value.exponent() - area.error.exponent() < bits - 3 {
        let cancelled = (area.size.exponent() - area.value.exponent()).min(f64::bits() - 5);
        area = with_bits(&mut path, bits + cancelled).unwrap_or(area);
    }
    Some(Approximation::of_sum(area.value, area.error, area.size))
}

/// In the narrowest type that has the bits, unless the values turn out to be beyond its range.
fn with_bits(path: &mut Path, bits: i64) -> Option<Area> {
    let needed = bits + SAMPLE_BITS + GUARD_BITS;
    let was_narrow = !path.needs_wide_numbers && needed <= Double::bits();
    let area = with_precision(needed + 2 * GUARD_BITS, || match needed {
        _ if !was_narrow => in_precision::<Big>(path, bits),
        _ if needed > f64::bits() => in_precision::<Double>(path, bits),
        _ => in_precision::<f64>(path, bits),
    });
    if was_narrow && path.needs_wide_numbers { with_bits(path, bits) } else { area }
}

fn in_precision<R: Real>(path: &mut Path, bits: i64) -> Option<Area> {
    let mut adaptive = Adaptive::<R>::new(bits);
    let area = integrate(path, &mut adaptive);
    let has_underflowed = area
        .as_ref()
        .is_some_and(|area| area.size.plus(&area.error).exponent() < UNDERFLOW && !area.error.is_zero());
    let area = area.filter(|area| area.has_bits(LEAST_BITS));
    path.needs_wide_numbers |= has_underflowed || (area.is_none() && adaptive.has_overflowed());
    area
}

/// The tails come last, since the rest tells what is negligible in them.
fn integrate<R: Real>(path: &mut Path, adaptive: &mut Adaptive<R>) -> Option<Area> {
    let mut ranges = Vec::new();
    for stretch in &mut path.stretches {
        let inner = stretch.splits.iter().map(R::from_big);
        let bounds = [R::ZERO].into_iter().chain(inner).chain([number(&stretch.length)?]);
        ranges.push((&mut stretch.f, bounds.collect()));
    }
    let mut total = adaptive.integrate(ranges);
    for tail in &mut path.tails {
        if !total.error.is_finite() {
            break;
        }
        total = total.plus(&tail.integrate(adaptive)?);
    }
    Some(total)
}

fn number<R: Real>(expr: &Expr) -> Option<R> {
    let (value, _) =
        Evaluator::new(expr, &[])?.estimate(&Complex::<R>::ZERO, Tolerance::relative(R::bits()))?;
    Some(value.re).filter(Real::is_finite)
}

fn real_value(expr: &Expr) -> Option<f64> {
    Some(approximate(expr, 3)?.value()).filter(|z| z.im == 0.0).map(|z| z.re)
}
