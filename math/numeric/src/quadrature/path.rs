//! Cuts a path into stretches that each have their one doubtful end at t = 0, where floats are dense:
//! x = a + t from a break point or a narrow feature, and x = 1/t towards infinity.

use std::cmp::Ordering;

use saturint_algebra::{Constant, Expr, Func, Node, Rational, Sorting};

use super::PathPoint;
use super::oscillating::Tail;
use super::phase::{Oscillation, has_no_mean};
use super::scan::{Findings, GRID_SHIFT, scan};
use super::slow::{in_logarithm, is_slow};
use crate::evaluator::{Evaluator, approximate};
use crate::float::{Big, Real};

/// How often a stretch may be cut or transformed within another.
const MAX_NESTING: usize = 8;
/// Scales are sought down to 2^-depth of a stretch. The depth is the least plus twice the bits of the
/// longest constant, and at most the greatest.
const LEAST_DEPTH: i64 = 48;
const GREATEST_DEPTH: i64 = 400;
/// Only wide numbers serve for a range whose bound has a larger exponent than this, of either sign.
const MAX_NARROW_EXPONENT: i64 = 700;
/// A feature that is narrower than this share of its place begins a stretch of its own, and in an
/// oscillating tail one that is narrower than the second.
const NARROW: f64 = 1.0 / 1024.0;
const NARROW_IN_TAIL: f64 = 1.0 / 32.0;
/// The nodes of a range see what is wider than this share of its place, and lies above 2^-SEEN_BITS of its length.
const WIDE: f64 = 1.0 / 8.0;
const SEEN_BITS: i64 = 9;

/// A function from t = 0 to a length, and the ascending points at which that range is split.
pub struct Stretch {
    pub f: Evaluator,
    pub length: Expr,
    pub splits: Vec<Big>,
}

#[derive(Clone, Copy)]
pub enum Features {
    Sought,
    Given,
}

pub struct Path {
    pub stretches: Vec<Stretch>,
    pub tails: Vec<Tail>,
    pub needs_wide_numbers: bool,
    features: Features,
    x: Expr,
    depth: i64,
    bits: i64,
    nesting: usize,
}

impl Path {
    pub fn new(f: &Expr, x: &Expr, points: &[PathPoint], bits: i64, features: Features) -> Option<Path> {
        let mut longest = longest_constant(f);
        for point in points {
            if let PathPoint::At(point) = point {
                longest = longest.max(longest_constant(point));
            }
        }
        let depth = (LEAST_DEPTH + 2 * longest.min(GREATEST_DEPTH)).min(GREATEST_DEPTH);
        let mut path = Path {
            stretches: Vec::new(),
            tails: Vec::new(),
            needs_wide_numbers: false,
            features,
            x: x.clone(),
            depth,
            bits,
            nesting: 0,
        };
        let mirrored = f.substitute(x, &-x);
        for pair in points.windows(2) {
            match pair {
                [PathPoint::At(a), PathPoint::At(b)] => path.between(f, a, b)?,
                [PathPoint::At(a), PathPoint::Infinity] => path.beyond(f, a)?,
                [PathPoint::MinusInfinity, PathPoint::At(b)] => path.beyond(&mirrored, &-b)?,
                [PathPoint::MinusInfinity, PathPoint::Infinity] => {
                    path.beyond(&mirrored, &Expr::zero())?;
                    path.beyond(f, &Expr::zero())?;
                }
                _ => return None,
            }
        }
        Some(path)
    }

    fn between(&mut self, f: &Expr, a: &Expr, b: &Expr) -> Option<()> {
        let (half, x) = ((b - a) * Expr::from(Rational::HALF), self.x.clone());
        match sign(&half)? {
            Ordering::Less => None,
            Ordering::Equal => Some(()),
            Ordering::Greater => {
                self.near(&shifted(f, &x, &(a + &x)), &half)?;
                self.near(&shifted(f, &x, &(b - &x)), &half)
            }
        }
    }

    fn beyond(&mut self, f: &Expr, a: &Expr) -> Option<()> {
        if sign(a)?.is_lt() {
            self.between(f, a, &Expr::zero())?;
            return self.beyond(f, &Expr::zero());
        }
        let length = if sign(&(a - Expr::one()))?.is_gt() { a.clone() } else { Expr::one() };
        self.near(&shifted(f, &self.x, &(a + &self.x)), &length)?;
        self.near(&inverted(f, &self.x), &(a + length).recip())
    }

    /// Adds the part from 0 to `length`.
    fn near(&mut self, f: &Expr, length: &Expr) -> Option<()> {
        if self.nesting == MAX_NESTING {
            return None;
        }
        self.nesting += 1;
        self.cut_near(f, length)?;
        self.nesting -= 1;
        Some(())
    }

    fn cut_near(&mut self, f: &Expr, length: &Expr) -> Option<()> {
        let t = self.x.clone();
        let end = approximate(length, 10)?.midpoint();
        // Towards 0 it may oscillate ever faster, as sin(1/t) does.
        let outwards = inverted(f, &t);
        let phase = Oscillation::of(&outwards, &t);
        let findings = match self.features {
            Features::Sought => scan(f, &t, &end, [self.depth, self.bits], phase.is_some())?,
            Features::Given => Findings::default(),
        };
        let narrow = if phase.is_some() { NARROW_IN_TAIL } else { NARROW };
        let narrow = Vec::from_iter(findings.features.iter().filter(|feature| feature.width < narrow));
        if !narrow.is_empty() {
            let mut start = Expr::zero();
            for feature in narrow {
                let place = Expr::from(feature.place.to_rational());
                if sign(&(length - &place))?.is_gt() {
                    self.between(f, &start, &place)?;
                    start = place;
                }
            }
            return self.between(f, &start, length);
        }
        if let Some(phase) = phase {
            let places = findings.features.iter().map(|feature| &feature.place).chain(&findings.scales);
            self.tails.push(Tail {
                f: Evaluator::of_integrand(&outwards, &t)?,
                start: length.recip(),
                phase,
                landmarks: places.map(|place| place.recip().to_f64()).collect(),
                has_no_mean: has_no_mean(&outwards, &t),
            });
            return Some(());
        }
        let mut evaluator = Evaluator::of_integrand(f, &t)?;
        if is_slow(&mut evaluator, &end, self.depth) {
            return self.beyond(&in_logarithm(f, &t), &-length.apply(Func::Log));
        }
        let splits = splits(&findings, &end);
        self.needs_wide_numbers |=
            splits.iter().chain([&end]).any(|bound| bound.exponent().abs() > MAX_NARROW_EXPONENT);
        self.stretches.push(Stretch { f: evaluator, length: length.clone(), splits });
        Some(())
    }
}

/// The features that nodes might miss, and a geometric sequence down to the innermost feature or scale.
fn splits(findings: &Findings, end: &Big) -> Vec<Big> {
    let mut splits = Vec::new();
    let mut innermost = findings.scales.last().map_or(end.exponent(), Big::exponent);
    for feature in &findings.features {
        innermost = innermost.min(feature.place.exponent() - GRID_SHIFT);
        let is_inside = feature.place.times(&end.recip()).to_f64() < 1.0 - NARROW;
        if feature.width < WIDE && is_inside {
            splits.push(feature.place.clone());
        }
    }
    if innermost < end.exponent() - SEEN_BITS {
        let powers = (innermost..end.exponent()).step_by(GRID_SHIFT as usize);
        splits.extend(powers.map(Big::power_of_two));
    }
    splits.order_by(|a, b| a.minus(b).sign());
    splits
}

/// The most bits that a constant has before or after the point, or in its fraction.
fn longest_constant(expr: &Expr) -> i64 {
    let inner = expr.children().map(longest_constant).max().unwrap_or(0);
    match expr.node() {
        Node::Number(number) => number.bits() as i64,
        _ if expr.has_symbols() => inner,
        Node::Constant(Constant::Decimal(decimal)) => decimal.value().bits() as i64,
        _ => {
            let size = approximate(expr, 1).map(|value| value.midpoint()).filter(|size| !size.is_zero());
            inner.max(size.map_or(0, |size| size.exponent().abs()))
        }
    }
}

/// The sign of a real constant.
fn sign(constant: &Expr) -> Option<Ordering> {
    let [real, imaginary] = approximate(constant, 3)?.signs();
    imaginary.is_eq().then_some(real)
}

/// With a sum for x, and its constant factors multiplied in, so that 1 - x at x = 1 - t is t exactly.
fn shifted(f: &Expr, x: &Expr, sum: &Expr) -> Expr {
    f.replace(&mut |part| {
        let (factor, rest) = part.split_constant(x);
        (rest == *x).then(|| sum.distribute(&factor))
    })
}

/// f(1/t)/t²
fn inverted(f: &Expr, t: &Expr) -> Expr {
    f.substitute(t, &t.recip()) * t.powi(-2)
}
