//! An open interval of the real line.

use std::cmp::Ordering;

use saturint_algebra::{Assumptions, Expr, Func, Interval, Rational, Sorting};
use saturint_numeric::{PathPoint, approximate};

use crate::Judge;
use crate::asymptotics::constants::has_parameters;
use crate::asymptotics::{Approach, sign_near};

/// The most digits to which two points are computed to find a fraction between them.
const MAX_DIGITS: u32 = 320;

/// Its lower end lies below its upper one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub lower: PathPoint,
    pub upper: PathPoint,
}

impl Span {
    pub const LINE: Span = Span { lower: PathPoint::MinusInfinity, upper: PathPoint::Infinity };

    pub fn finite_ends(&self) -> Option<(&Expr, &Expr)> {
        match (&self.lower, &self.upper) {
            (PathPoint::At(lower), PathPoint::At(upper)) => Some((lower, upper)),
            _ => None,
        }
    }

    /// A point inside.
    pub fn inner_point(&self) -> Expr {
        match (&self.lower, &self.upper) {
            (PathPoint::At(lower), PathPoint::At(upper)) => (lower + upper).distribute(&Expr::ratio(1, 2)),
            (PathPoint::At(lower), _) => lower + Expr::one(),
            (_, PathPoint::At(upper)) => upper - Expr::one(),
            _ => Expr::zero(),
        }
    }

    /// The two ends, each approached from inside.
    pub fn ends(&self) -> [Approach; 2] {
        [(&self.lower, Approach::Above as fn(Expr) -> Approach), (&self.upper, Approach::Below)].map(
            |(bound, side)| match bound {
                PathPoint::At(point) => side(point.clone()),
                PathPoint::Infinity => Approach::Infinity,
                PathPoint::MinusInfinity => Approach::MinusInfinity,
            },
        )
    }

    /// The sign of a function that is known to keep one inside.
    ///
    /// With parameters it is asked beside an end. There the question is one that placing the ends has
    /// mostly settled, and at an inner point it would be a new one.
    pub fn sign_inside(&self, function: &Expr, var: &Expr, judge: &Judge) -> Option<Ordering> {
        let inner = function.substitute(var, &self.inner_point());
        if !has_parameters(&inner) {
            return judge.sign(&inner);
        }
        let proving = judge.without_choosing();
        let beside_an_end = |judge: &Judge| {
            let mut ends = self.ends();
            ends.order_by_key(|end| end.point().is_some_and(has_parameters));
            ends.iter().find_map(|end| judge.tentatively(|| sign_near(function, var, end, judge)))
        };
        proving
            .sign(&inner)
            .or_else(|| beside_an_end(&proving))
            .or_else(|| beside_an_end(judge))
            .or_else(|| judge.sign(&inner))
    }

    /// The spans between ascending inner points.
    pub fn split_at(&self, points: &[Expr]) -> Vec<Span> {
        let inner = points.iter().cloned().map(PathPoint::At);
        let path = Vec::from_iter([self.lower.clone()].into_iter().chain(inner).chain([self.upper.clone()]));
        path.windows(2).map(|ends| Span { lower: ends[0].clone(), upper: ends[1].clone() }).collect()
    }

    /// The assumptions, and that the variable lies inside.
    pub(super) fn confining(&self, var: &Expr, assumptions: Assumptions) -> Assumptions {
        let bounds = [(&self.lower, Func::Greater), (&self.upper, Func::Less)];
        bounds.into_iter().fold(assumptions, |all, (bound, relation)| match bound {
            PathPoint::At(point) => all.and(&var.compared(relation, point)).unwrap_or(all),
            _ => all,
        })
    }

    /// Bounds on all its points.
    pub(super) fn hull(&self, var: &Expr, judge: &Judge) -> Interval {
        let bounds = |end: &PathPoint| match end {
            PathPoint::At(point) => judge.bounds(point, var, Interval::REAL).unwrap_or(Interval::REAL),
            _ => Interval::REAL,
        };
        let (low, high) = (bounds(&self.lower).low, bounds(&self.upper).high);
        Interval { low, high, skips_zero: low >= 0.0 || high <= 0.0 }
    }

    /// A short fraction at about this share of the way through a span without parameters. Towards
    /// infinity, the share is one of the size of the finite end.
    pub(crate) fn fraction_at(&self, share: &Rational) -> Option<Rational> {
        let mut digits = 10;
        while digits <= MAX_DIGITS {
            let near = |point: &Expr| match point.as_number() {
                Some(number) => Some(number.clone()),
                None => Some(approximate(point, digits)?.to_rational()),
            };
            let reach = |end: &Rational| end.abs().max(Rational::ONE) * Rational::from(2);
            let (low, high) = match (&self.lower, &self.upper) {
                (PathPoint::At(lower), PathPoint::At(upper)) => (near(lower)?, near(upper)?),
                (PathPoint::At(lower), _) => near(lower).map(|low| (low.clone(), reach(&low) + low))?,
                (_, PathPoint::At(upper)) => near(upper).map(|high| (&high - reach(&high), high))?,
                _ => (Rational::ZERO, Rational::from(2)),
            };
            let (width, size) = (&high - &low, low.abs().max(high.abs()));
            if &width * Rational::from(10).pow(i64::from(digits) - 4) > size {
                // A power of a prime, so that the fraction meets no relation by chance.
                let mut fineness = Rational::from(101);
                while &fineness * &width < Rational::from(100) {
                    fineness = fineness * Rational::from(101);
                }
                return Some(((low + width * share) * &fineness).floor() / fineness);
            }
            digits *= 2;
        }
        None
    }
}
