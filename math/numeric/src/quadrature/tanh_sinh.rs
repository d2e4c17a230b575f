//! The tanh-sinh rule: the trapezoid rule in τ, for x = tanh(π/2 sinh τ). It converges as fast with
//! singular ends as without.

use rustc_hash::FxHashMap;

use super::{Area, SAMPLE_BITS};
use crate::evaluator::{Evaluator, Tolerance};
use crate::float::{Big, Complex, Double, Real, spend_steps};

/// The first step in τ is 2^-FIRST_LEVEL.
const FIRST_LEVEL: i64 = 2;
/// The nearest that a node comes to an end, as a binary exponent: within the range of `f64`, or for each bit of a wide number.
const NEAREST: i64 = -950;
const NEAREST_PER_BIT: i64 = -24;

pub struct TanhSinh<R> {
    pub bits: i64,
    /// Whether a term had a value that was too large for the type.
    pub has_overflowed: bool,
    /// The step of the last level is 2^-last_level.
    last_level: i64,
    /// The distance from the nearer end and the weight on [0, 1], by τ in the steps of the last level.
    nodes: FxHashMap<i64, (R, R)>,
}

/// The sums over the nodes so far.
pub struct Samples<R> {
    pub value: Complex<R>,
    pub size: R,
    pub noise: R,
    /// The exponent of the size of the whole integral, as far as it is known.
    scale: i64,
    bits: i64,
    has_overflowed: bool,
}

impl<R: Real> Samples<R> {
    pub fn new(scale: i64, bits: i64) -> Self {
        Samples {
            value: Complex::ZERO,
            size: R::ZERO,
            noise: R::ZERO,
            scale,
            bits: bits + SAMPLE_BITS,
            has_overflowed: false,
        }
    }

    /// The exponent below which a term does not matter.
    fn floor(&self) -> i64 {
        self.scale.max(self.size.exponent()) - self.bits - 2
    }

    /// Adds a term, and returns its size.
    pub fn add(&mut self, f: &mut Evaluator, x: R, weight: &R) -> Option<R> {
        spend_steps::<R>(12);
        let floor = (self.floor() - 4 - weight.exponent()).max(R::UNDERFLOW * 9 / 10);
        let (value, error) = f.estimate(&Complex::real(x), Tolerance { bits: self.bits, floor })?;
        let term = value * Complex::real(weight.clone());
        if !term.is_finite() {
            self.has_overflowed = true;
            return None;
        }
        let size = term.size();
        self.noise = self.noise.plus(&R::power_of_two(error + weight.exponent()));
        self.size = self.size.plus(&size);
        self.value = &self.value + term;
        Some(size)
    }

    /// The area, if all weights are multiplied by 2^-level.
    pub fn area(&self, level: i64) -> Area {
        let big = |sum: &R| sum.to_big().scale(-level);
        Area { value: self.value.cast().scale(-level), error: big(&self.noise), size: big(&self.size) }
    }
}

impl<R: Real> TanhSinh<R> {
    pub fn new(bits: i64) -> Self {
        TanhSinh {
            bits,
            has_overflowed: false,
            last_level: i64::from(bits.ilog2()),
            nodes: FxHashMap::default(),
        }
    }

    fn node(&mut self, index: i64) -> &(R, R) {
        let tau = R::from_f64(index as f64).scale(-self.last_level);
        self.nodes.entry(index).or_insert_with(|| {
            spend_steps::<R>(100);
            let (growth, one) = (tau.exp(), R::one());
            let (sinh, cosh) =
                (growth.minus(&growth.recip()).scale(-1), growth.plus(&growth.recip()).scale(-1));
            let q = R::pi().times(&sinh).negated().exp();
            let inverse = one.plus(&q).recip();
            let distance = q.times(&inverse);
            let weight = R::pi().times(&cosh).times(&distance).times(&inverse);
            (distance, weight)
        })
    }

    /// The integral over a range. The error is undefined if the integrand lacks a value inside.
    pub fn integrate(&mut self, f: &mut Evaluator, low: &R, high: &R, scale: i64) -> Area {
        let mut samples = Samples::new(scale, self.bits);
        let area = self.refine(f, low, high, &mut samples);
        self.has_overflowed |= samples.has_overflowed;
        area.unwrap_or_else(|| Area { error: Big::undefined(), ..samples.area(FIRST_LEVEL) })
    }

    fn refine(&mut self, f: &mut Evaluator, low: &R, high: &R, samples: &mut Samples<R>) -> Option<Area> {
        let (bits, last_level, length) = (self.bits, self.last_level, high.minus(low));
        let nearest = if R::bits() > Double::bits() {
            NEAREST_PER_BIT * R::bits()
        } else {
            NEAREST - length.exponent()
        };
        // The size of the term at a signed index, and the exponent of its distance from the end.
        let mut add = |samples: &mut Samples<R>, index: i64| {
            let (distance, weight) = self.node(index.abs());
            let offset = length.times(distance);
            let x = if index < 0 { low.plus(&offset) } else { high.minus(&offset) };
            let is_apart = distance.exponent() > nearest;
            Some((is_apart.then(|| samples.add(f, x, &weight.times(&length)))??, distance.exponent()))
        };
        let stride = 1 << (last_level - FIRST_LEVEL);
        let middle = add(samples, 0)?.0;
        // Walk towards each end until the terms vanish, or have no value.
        let mut sizes = [vec![middle.clone()], vec![middle]];
        for (sizes, side) in sizes.iter_mut().zip([-1, 1]) {
            while let Some((size, distance)) = add(samples, side * stride * sizes.len() as i64) {
                let is_over = size.exponent() < samples.floor() || size.is_zero();
                sizes.push(size);
                if is_over && distance < -bits {
                    break;
                }
            }
        }
        let ends = sizes.each_ref().map(|sizes| {
            let last = sizes.iter().rposition(|size| size.exponent() >= samples.floor());
            last.map_or(0, |last| (last + 1).min(sizes.len() - 1))
        });
        // What lies beyond the last node is about as large as the term there.
        let cut_off = sizes[0][ends[0]].plus(&sizes[1][ends[1]]).to_big();
        let (first, last) = (-stride * ends[0] as i64, stride * ends[1] as i64);
        let mut area = samples.area(FIRST_LEVEL);
        for level in FIRST_LEVEL + 1..=last_level {
            let stride = 1 << (last_level - level);
            for index in (first + stride..last).step_by(2 * stride as usize) {
                add(samples, index)?;
            }
            let finer = samples.area(level);
            let change = (&finer.value - &area.value).size();
            let is_over = change.exponent() < finer.size.exponent().max(samples.scale) - bits;
            area = Area { error: finer.error.plus(&change), ..finer };
            if is_over {
                break;
            }
        }
        Some(Area { error: area.error.plus(&cut_off), ..area })
    }
}
