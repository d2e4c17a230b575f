//! Bounds on real values, rounded outwards.

use std::cmp::Ordering;
use std::f64::consts::{E, FRAC_PI_2, PI, TAU};
use std::ops::{Add, Mul, Neg};

use crate::{Constant, Expr, Func, Node, Rational};

/// The library's functions are taken to be right to this relative error.
const LIBRARY_ERROR: f64 = 1e-15;
const INFINITY: f64 = f64::INFINITY;

/// Bounds on a real expression, wherever it has a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Whether zero is known to be no value, though it may lie within the bounds.
    pub skips_zero: bool,
}

/// Bounds on an exact result, from its rounded value and the exact minus the rounded one.
fn enclose(value: f64, error: f64) -> [f64; 2] {
    [if error >= 0.0 { value } else { value.next_down() }, if error <= 0.0 { value } else { value.next_up() }]
}

fn enclose_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    enclose(sum, (a - (sum - (sum - a))) + (b - (sum - a)))
}

fn enclose_product(a: f64, b: f64) -> [f64; 2] {
    match a * b {
        _ if a == 0.0 || b == 0.0 => [0.0; 2],
        tiny if tiny.abs() < 1e-280 => [0.0, 1e-279f64.copysign(tiny)],
        product => enclose(product, a.mul_add(b, -product)),
    }
}

impl Interval {
    pub const REAL: Interval = Interval::new(-INFINITY, INFINITY);
    const NONNEGATIVE: Interval = Interval::new(0.0, INFINITY);
    const POSITIVE: Interval = Interval { skips_zero: true, ..Interval::NONNEGATIVE };
    const UNIT: Interval = Interval::new(-1.0, 1.0);

    pub const fn new(low: f64, high: f64) -> Interval {
        Interval { low, high, skips_zero: false }
    }

    fn hull(values: impl IntoIterator<Item = f64>) -> Interval {
        let empty = Interval::new(INFINITY, -INFINITY);
        values.into_iter().fold(empty, |hull, value| Interval::new(hull.low.min(value), hull.high.max(value)))
    }

    fn near(value: f64) -> Interval {
        Interval::hull([
            value.clamp(f64::MIN, f64::MAX) * (1.0 - LIBRARY_ERROR),
            value * (1.0 + LIBRARY_ERROR),
        ])
    }

    pub fn of_number(number: &Rational) -> Interval {
        let is_exact =
            number.bits() < 53 && number.to_small().is_some_and(|(_, below)| below.count_ones() == 1);
        match number.to_f64() {
            value if is_exact => Interval::new(value, value),
            value if value.is_normal() => Interval::near(value),
            _ if number.is_negative() => -Interval::POSITIVE,
            _ => Interval::POSITIVE,
        }
    }

    /// A point inside that halves it: in length, or in its orders of size if it spans many.
    pub fn middle(self) -> Option<f64> {
        let Interval { low, high, .. } = self;
        let middle = match (low < 0.0, high > 0.0) {
            (true, true) => 0.0,
            (true, false) => -(-self).middle()?,
            _ if high == INFINITY => (low * low).max(2.0 * low).max(1.0),
            _ if low > 0.0 && high > 16.0 * low => low.sqrt() * high.sqrt(),
            _ => low + (high - low) / 2.0,
        };
        (low < middle && middle < high).then_some(middle)
    }

    pub fn is_nonzero(self) -> bool {
        self.skips_zero || self.low > 0.0 || self.high < 0.0
    }

    /// The sign that all values have.
    pub fn sign(self) -> Option<Ordering> {
        match (self.low >= 0.0, self.high <= 0.0) {
            (true, true) => Some(Ordering::Equal),
            (true, false) if self.is_nonzero() => Some(Ordering::Greater),
            (false, true) if self.is_nonzero() => Some(Ordering::Less),
            _ => None,
        }
    }

    /// The signs that a value may have.
    pub fn signs(self) -> impl Iterator<Item = Ordering> + Clone {
        [
            (self.low < 0.0, Ordering::Less),
            (!self.is_nonzero(), Ordering::Equal),
            (self.high > 0.0, Ordering::Greater),
        ]
        .into_iter()
        .filter_map(|(is_possible, sign)| is_possible.then_some(sign))
    }

    pub fn intersect(self, other: Interval) -> Interval {
        let skips_zero = self.skips_zero || other.skips_zero;
        Interval { low: self.low.max(other.low), high: self.high.min(other.high), skips_zero }
    }

    pub fn lies_in(self, low: f64, high: f64) -> bool {
        low <= self.low && self.high <= high
    }

    fn skipping_zero(self, skips_zero: bool) -> Interval {
        Interval { skips_zero, ..self }
    }

    fn abs(self) -> Interval {
        Interval::new(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
            .skipping_zero(self.is_nonzero())
    }

    fn recip(self) -> Interval {
        let inverse = |x: f64| enclose(x.recip(), (-x.recip()).mul_add(x, 1.0) * x.signum());
        match self {
            _ if self.low >= 0.0 => Interval::hull([self.low.abs(), self.high.abs()].map(inverse).concat())
                .intersect(Interval::POSITIVE),
            _ if self.high <= 0.0 => -(-self).recip(),
            _ => Interval::REAL.skipping_zero(true),
        }
    }

    fn powi(self, exponent: i64) -> Interval {
        match exponent {
            1 => self,
            ..=0 => self.powi(exponent.saturating_neg()).recip(),
            _ if exponent % 2 == 0 => (self.abs() * self.abs()).powi(exponent / 2),
            _ => self * self.powi(exponent - 1),
        }
    }

    /// The image under a monotonic function that has no zero which the argument does not have at `root`.
    fn monotonic(self, function: impl Fn(f64) -> f64, root: f64) -> Interval {
        let ends = [self.low, self.high].map(|end| Interval::near(function(end)));
        Interval::hull(ends.iter().flat_map(|end| [end.low, end.high]))
            .skipping_zero(root == 0.0 && self.is_nonzero())
    }

    fn exp(self) -> Interval {
        let image = self.monotonic(f64::exp, f64::NAN);
        let low = if self.low >= 0.0 { image.low.max(1.0) } else { image.low - f64::MIN_POSITIVE };
        let high = if self.high <= 0.0 { image.high.min(1.0) } else { image.high };
        Interval::new(low, high + f64::MIN_POSITIVE).intersect(Interval::POSITIVE)
    }

    /// The image under the sine or the cosine, whose maximum is at `crest`.
    fn wave(self, function: fn(f64) -> f64, crest: f64) -> Interval {
        let slack = 1e-12 * (1.0 + self.abs().high);
        let meets =
            |place: f64| ((self.low - slack - place) / TAU).ceil() <= (self.high + slack - place) / TAU;
        if !slack.is_finite() {
            return Interval::UNIT;
        }
        let ends = self.monotonic(function, f64::NAN);
        let extremes = [(crest, 1.0), (crest + PI, -1.0)].into_iter().filter(|extreme| meets(extreme.0));
        Interval::hull(extremes.map(|extreme| extreme.1).chain([ends.low, ends.high]))
            .intersect(Interval::UNIT)
    }

    fn power(self, exponent: Interval) -> Option<Interval> {
        let logarithm = (self.low >= 0.0).then(|| self.monotonic(f64::ln, 1.0))?;
        Some((logarithm * exponent).exp().skipping_zero(self.is_nonzero()))
    }

    fn apply(self, func: Func) -> Option<Interval> {
        let within = |low, high| Some(self).filter(|own| own.lies_in(low, high));
        Some(match func {
            Func::Sin => self.wave(f64::sin, FRAC_PI_2),
            Func::Cos => self.wave(f64::cos, 0.0),
            Func::Sinh => self.monotonic(f64::sinh, 0.0),
            Func::Cosh => self.abs().monotonic(f64::cosh, 1.0).intersect(Interval::new(1.0, INFINITY)),
            Func::Tanh => self.monotonic(f64::tanh, 0.0).intersect(Interval::UNIT),
            Func::Tan => self.apply(Func::Sin)? * self.apply(Func::Sec)?,
            Func::Cot => self.apply(Func::Cos)? * self.apply(Func::Csc)?,
            Func::Sec => self.apply(Func::Cos)?.recip(),
            Func::Csc => self.apply(Func::Sin)?.recip(),
            Func::Coth => self.apply(Func::Tanh)?.recip(),
            Func::Sech => self.apply(Func::Cosh)?.recip(),
            Func::Csch => self.apply(Func::Sinh)?.recip(),
            Func::ArcSin => within(-1.0, 1.0)?.monotonic(f64::asin, 0.0),
            Func::ArcCos => within(-1.0, 1.0)?.monotonic(f64::acos, 1.0),
            Func::ArcTan => self.monotonic(f64::atan, 0.0),
            Func::ArcSinh => self.monotonic(f64::asinh, 0.0),
            Func::ArcCosh => (within(1.0, INFINITY)? + Interval::new(-1.0, -1.0)).signed_like(),
            Func::ArcTanh => within(-1.0, 1.0)?.signed_like(),
            Func::ArcCot => Interval::new(-2.0, 2.0).intersect(self.signed_like()),
            Func::ArcCsch => self.signed_like(),
            Func::Log => within(0.0, INFINITY)?.monotonic(f64::ln, 1.0),
            Func::Erf => self.signed_like().intersect(Interval::UNIT),
            Func::Erfc => Interval::new(0.0, 2.0).skipping_zero(true),
            Func::Erfi | Func::SinIntegral | Func::SinhIntegral | Func::FresnelS | Func::FresnelC => {
                self.signed_like()
            }
            Func::ExpIntegralEi => Interval::REAL,
            Func::CosIntegral | Func::CoshIntegral | Func::LogIntegral => {
                within(0.0, INFINITY).and(Some(Interval::REAL))?
            }
            Func::Gamma if self.low >= 0.0 => Interval::POSITIVE,
            Func::Gamma => Interval::REAL.skipping_zero(true),
            Func::ProductLog => within(0.0, INFINITY)?.signed_like(),
            Func::Abs => self.abs(),
            Func::Sign => Interval::hull(self.signs().map(|sign| f64::from(sign as i8)))
                .skipping_zero(self.is_nonzero()),
            Func::Floor => Interval::new(self.low.floor(), self.high.floor()),
            Func::Ceiling => Interval::new(self.low.ceil(), self.high.ceil()),
            Func::UnitStep | Func::HeavisideTheta => Interval::new(0.0, 1.0),
            Func::Re => self,
            Func::Im | Func::DiracDelta => Interval::REAL,
            _ => return None,
        })
    }

    /// Any values of the same sign.
    fn signed_like(self) -> Interval {
        (self * Interval::POSITIVE).skipping_zero(self.is_nonzero())
    }

    /// Bounds on an expression from those on its operands, unless it may be complex.
    pub fn combine(expr: &Expr, operand: &mut impl FnMut(&Expr) -> Option<Interval>) -> Option<Interval> {
        match expr.node() {
            Node::Number(number) => Some(Interval::of_number(number)),
            Node::Constant(Constant::Pi) => Some(Interval::near(PI)),
            Node::Constant(Constant::E) => Some(Interval::near(E)),
            Node::Constant(Constant::EulerGamma) => Some(Interval::new(0.577_215_664, 0.577_215_665)),
            Node::Constant(Constant::Decimal(decimal)) => Some(Interval::of_number(&decimal.value())),
            Node::Constant(_) | Node::Symbol(_) => None,
            Node::Sum(terms) => {
                terms.iter().try_fold(Interval::new(0.0, 0.0), |sum, t| Some(sum + operand(t)?))
            }
            Node::Product(parts) => {
                parts.iter().try_fold(Interval::new(1.0, 1.0), |all, p| Some(all * operand(p)?))
            }
            Node::Power(base, exponent) => match exponent.as_integer() {
                Some(whole) => Some(operand(base)?.powi(whole)),
                None => operand(base)?.power(operand(exponent)?),
            },
            Node::Call(func, arguments) => match (func, arguments.as_slice()) {
                (Func::Abs, [z]) => Some(operand(z).map_or(Interval::NONNEGATIVE, Interval::abs)),
                (Func::Re | Func::Im, [z]) => operand(z).unwrap_or(Interval::REAL).apply(*func),
                (_, [z]) => operand(z)?.apply(*func),
                (Func::Surd, [z, n]) if n.as_integer().is_some_and(|n| n % 2 != 0) => {
                    Some(operand(z)?.signed_like())
                }
                (Func::Mod, [z, m]) => operand(z).and(Some(operand(m)? * Interval::new(0.0, 1.0))),
                (Func::Min | Func::Max, _) => {
                    let pick = if *func == Func::Min { f64::min } else { f64::max };
                    let all = arguments.iter().map(operand).collect::<Option<Vec<_>>>()?;
                    all.into_iter().reduce(|a, b| Interval::new(pick(a.low, b.low), pick(a.high, b.high)))
                }
                (Func::Piecewise, _) => {
                    let all = arguments.iter().step_by(2).map(operand).collect::<Option<Vec<_>>>()?;
                    Some(Interval::hull(all.iter().flat_map(|piece| [piece.low, piece.high])))
                }
                _ => None,
            },
        }
    }
}

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low, ..self }
    }
}

impl Add for Interval {
    type Output = Interval;
    fn add(self, other: Interval) -> Interval {
        let have_one_sign = self.low.min(other.low) >= 0.0 || self.high.max(other.high) <= 0.0;
        Interval::new(enclose_sum(self.low, other.low)[0], enclose_sum(self.high, other.high)[1])
            .skipping_zero(have_one_sign && (self.is_nonzero() || other.is_nonzero()))
    }
}

impl Mul for Interval {
    type Output = Interval;
    fn mul(self, other: Interval) -> Interval {
        let corners = [self.low, self.high].map(|a| [other.low, other.high].map(|b| enclose_product(a, b)));
        Interval::hull(corners.into_iter().flatten().flatten())
            .skipping_zero(self.is_nonzero() && other.is_nonzero())
    }
}
