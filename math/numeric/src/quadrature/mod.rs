//! Numerical integration along the real line, in any precision.
//!
//! The path is cut into parts that each have their one doubtful end at t = 0, where floats are
//! dense: x = a + t from a break point, and x = b/t towards infinity. `adaptive` integrates such
//! parts by the rule in `tanh_sinh`. A part that oscillates without end goes to `oscillating`.

mod adaptive;
mod gauss;
mod oscillating;
mod phase;
mod tanh_sinh;

use adaptive::Adaptive;
use phase::Oscillation;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Rational};

use crate::approximation::{Approximation, bits_for};
use crate::evaluator::{Evaluator, GUARD_BITS, Tolerance, approximate};
use crate::float::{Big, Complex, Double, Real, with_precision};

/// The values of the integrand have this many more bits than the result needs.
const SAMPLE_BITS: i64 = 3;
/// A result with fewer bits than this, beside the integral of the absolute value, is none.
const LEAST_BITS: i64 = 10;

/// An integral below this power of two is not trusted to `f64`.
const UNDERFLOW: i64 = -800;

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

/// A part of the path, as a function of t.
enum Stretch {
    /// From 0 to a length.
    Near(Evaluator, Expr),
    /// From a start to infinity.
    Oscillating(Evaluator, Expr, Oscillation),
}

/// The integral from the first to the last of ascending points, if it seems to converge.
///
/// The digits are an aim: the result says how many were reached. As with any quadrature, a narrow
/// peak can be missed, unless it lies at one of the points.
pub fn quadrature(integrand: &Expr, var: &Expr, points: &[PathPoint], digits: u32) -> Option<Approximation> {
    let mut parts = attempt(u64::MAX, || cut(integrand, var, points))??;
    let bits = bits_for(digits);
    let mut area = with_bits(&mut parts, bits)?;
    let cancelled = area.size.exponent() - area.value.exponent();
    if area.size.exponent() < UNDERFLOW && !area.error.is_zero() {
        // Values may have underflowed.
        area = with_bits(&mut parts, bits.max(Double::bits()))?;
    } else if area.has_bits(bits - 2) && area.value.exponent() - area.error.exponent() < bits - 3 {
        area = with_bits(&mut parts, bits + cancelled.min(f64::bits() - 5))
            .filter(|finer| finer.has_bits(LEAST_BITS))
            .unwrap_or(area);
    }
    area.has_bits(LEAST_BITS).then(|| Approximation::new(area.value, area.error))
}

fn with_bits(parts: &mut [Stretch], bits: i64) -> Option<Area> {
    let needed = bits + SAMPLE_BITS + GUARD_BITS;
    with_precision(needed + 2 * GUARD_BITS, || match needed {
        _ if needed <= f64::bits() => in_precision::<f64>(parts, bits),
        _ if needed <= Double::bits() => in_precision::<Double>(parts, bits),
        _ => in_precision::<Big>(parts, bits),
    })
}

fn in_precision<R: Real>(parts: &mut [Stretch], bits: i64) -> Option<Area> {
    let number = |expr: &Expr| {
        let tolerance = Tolerance::relative(R::bits());
        Some(Evaluator::new(expr, &[])?.estimate(&Complex::<R>::ZERO, tolerance)?.0.re)
    };
    let mut adaptive = Adaptive::<R>::new(bits);
    let (mut ranges, mut total) = (Vec::new(), Area::ZERO);
    for part in parts {
        match part {
            Stretch::Near(f, length) => ranges.push((f, R::ZERO, number(length)?)),
            Stretch::Oscillating(f, start, phase) => {
                total = total.plus(&oscillating::tail(&mut adaptive, f, number(start)?, *phase)?);
            }
        }
    }
    Some(total.plus(&adaptive.integrate(ranges)))
}

fn cut(f: &Expr, x: &Expr, points: &[PathPoint]) -> Option<Vec<Stretch>> {
    let (mut parts, mirrored) = (Vec::new(), f.substitute(x, &-x));
    for pair in points.windows(2) {
        match pair {
            [PathPoint::At(a), PathPoint::At(b)] => between(f, x, a, b, &mut parts)?,
            [PathPoint::At(a), PathPoint::Infinity] => beyond(f, x, a, &mut parts)?,
            [PathPoint::MinusInfinity, PathPoint::At(b)] => beyond(&mirrored, x, &-b, &mut parts)?,
            [PathPoint::MinusInfinity, PathPoint::Infinity] => {
                beyond(&mirrored, x, &Expr::zero(), &mut parts)?;
                beyond(f, x, &Expr::zero(), &mut parts)?;
            }
            _ => return None,
        }
    }
    Some(parts)
}

fn real_value(expr: &Expr) -> Option<f64> {
    Some(approximate(expr, 3)?.value()).filter(|z| z.im == 0.0).map(|z| z.re)
}

fn between(f: &Expr, x: &Expr, a: &Expr, b: &Expr, parts: &mut Vec<Stretch>) -> Option<()> {
    let half = (b - a) * Expr::from(Rational::HALF);
    let length = real_value(&half).filter(|length| *length >= 0.0)?;
    if length > 0.0 {
        parts.push(near(&f.substitute(x, &(a + x)), x, &half)?);
        parts.push(near(&f.substitute(x, &(b - x)), x, &half)?);
    }
    Some(())
}

fn beyond(f: &Expr, x: &Expr, a: &Expr, parts: &mut Vec<Stretch>) -> Option<()> {
    let place = real_value(a)?;
    if place < 0.0 {
        between(f, x, a, &Expr::zero(), parts)?;
        return beyond(f, x, &Expr::zero(), parts);
    }
    let length = if place > 1.0 { a.clone() } else { Expr::one() };
    parts.push(near(&f.substitute(x, &(a + x)), x, &length)?);
    let (start, variables) = (a + length, std::slice::from_ref(x));
    parts.push(match Oscillation::of(f, x) {
        Some(phase) => Stretch::Oscillating(Evaluator::new(f, variables)?, start, phase),
        None => Stretch::Near(Evaluator::new(&inverted(f, x), variables)?, start.recip()),
    });
    Some(())
}

/// The part from 0 to `length`, which may oscillate ever faster towards 0, as sin(1/t) does.
fn near(f: &Expr, t: &Expr, length: &Expr) -> Option<Stretch> {
    let (outwards, variables) = (inverted(f, t), std::slice::from_ref(t));
    Some(match Oscillation::of(&outwards, t) {
        Some(phase) => Stretch::Oscillating(Evaluator::new(&outwards, variables)?, length.recip(), phase),
        None => Stretch::Near(Evaluator::new(f, variables)?, length.clone()),
    })
}

/// f(1/t)/t²
fn inverted(f: &Expr, t: &Expr) -> Expr {
    f.substitute(t, &t.recip()) * t.powi(-2)
}
