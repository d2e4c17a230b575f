//! Integrals to infinity of functions that oscillate.
//!
//! The partial integrals Sₖ are taken at every half turn of the fastest wave. Euler's mean
//! m(n) = 2⁻ⁿ Σ C(n, k) Sₙ₊ₖ damps that wave and all slower ones. What does not oscillate, such as the
//! 1/(2x²) in sin²x/x², leaves a series in 1/n, which Sidi's W-algorithm removes.

use saturint_algebra::Expr;

use super::adaptive::Adaptive;
use super::gauss::GaussPair;
use super::phase::Oscillation;
use super::{Area, number};
use crate::evaluator::{Evaluator, Tolerance};
use crate::float::{Big, Complex, Real, ZERO_EXPONENT, spend_steps};

/// The orders n of the means, from the first by doubling.
const FIRST_ORDER: usize = 16;
const LAST_ORDER: usize = 1024;
/// What must tend to zero has to fall by this factor when the order doubles.
const FALL: f64 = 0.97;
/// After this many negligible half turns, the integral is over.
const QUIET_TURNS: usize = 8;

/// A landmark matters unless x |f(x)| lies this many bits below the error there.
const LANDMARK_MARGIN: i64 = 20;

/// A function that oscillates from a start to infinity.
pub struct Tail {
    pub f: Evaluator,
    pub start: Expr,
    pub phase: Oscillation,
    /// Places at which its amplitude changes its course, which the earlier turns do not foretell.
    pub landmarks: Vec<f64>,
    /// Whether the turns cancel wherever the amplitude changes slowly.
    pub has_no_mean: bool,
}

impl Tail {
    pub fn integrate<R: Real>(&mut self, adaptive: &mut Adaptive<R>) -> Option<Area> {
        let start = number::<R>(&self.start)?;
        let negligible = adaptive.scale - adaptive.bits() - LANDMARK_MARGIN;
        let mut least_turns = 0;
        for x in self.landmarks.clone() {
            let turns = self.phase.half_turns(x) - self.phase.half_turns(start.to_f64());
            let is_in_reach = turns < LAST_ORDER as f64;
            if turns <= least_turns as f64
                || (self.has_no_mean && !is_in_reach)
                || self.is_below(x, negligible)
            {
                continue;
            }
            if !is_in_reach {
                return None;
            }
            least_turns = turns as usize;
        }
        sum_of_turns(adaptive, &mut self.f, start, self.phase, least_turns)
    }

    /// Whether x |f(x)| is below 2^exponent at a few phases near x.
    fn is_below(&mut self, x: f64, exponent: i64) -> bool {
        let floor = (exponent - x.exponent()).max(Big::UNDERFLOW / 2);
        [1.0, 1.013, 1.071].into_iter().all(|factor| {
            let value = self.f.estimate_at(&Big::from_f64(x * factor), Tolerance { bits: 4, floor });
            value.is_none_or(|(value, _)| value.exponent() <= floor)
        })
    }
}

/// No limit is taken from fewer than `least_turns` half turns.
fn sum_of_turns<R: Real>(
    adaptive: &mut Adaptive<R>,
    f: &mut Evaluator,
    start: R,
    phase: Oscillation,
    least_turns: usize,
) -> Option<Area> {
    if !dies_away(f, phase) {
        return None;
    }
    let bits = adaptive.bits();
    let skipped = phase.half_turns(start.to_f64()).floor() + 1.0;
    let half_turn = Complex::<R>::pi() / phase.rate;
    let place =
        |k: usize| (&half_turn * (skipped + k as f64)).pow(&Complex::from_f64(phase.degree).recip()).re;
    let mut total = adaptive.integrate(vec![(f, vec![start, place(0)])]);
    let (mut partial, mut sizes) = (vec![total.value.clone()], Vec::new());
    let gauss = GaussPair::new(bits);
    let (mut earlier, mut best) = (None::<[Complex<Big>; 2]>, None::<(Complex<Big>, Big)>);
    let mut last_drift = None::<Big>;
    for order in (0..).map(|doublings| FIRST_ORDER << doublings).take_while(|&order| order <= LAST_ORDER) {
        while sizes.len() < 2 * order + 2 {
            let (low, high) = (place(sizes.len()), place(sizes.len() + 1));
            let turn = gauss.integrate(f, &low, &high, total.size.exponent().max(adaptive.scale));
            let turn = turn.unwrap_or_else(|| adaptive.integrate(vec![(f, vec![low, high])]));
            total = Some(total.plus(&turn)).filter(|total| total.error.is_finite())?;
            partial.push(total.value.clone());
            sizes.push(turn.size);
            let quiet = (total.size.exponent().max(adaptive.scale) - bits - 16).max(ZERO_EXPONENT);
            let quiet_turns = sizes.iter().rev().take_while(|size| size.exponent() <= quiet).count();
            if quiet_turns >= QUIET_TURNS && sizes.len() >= least_turns {
                return Some(total);
            }
        }
        if order < least_turns {
            continue;
        }
        let limits = [mean(&partial, order), extrapolated(&partial, order, skipped, bits)];
        let is_fading = fades(&sizes, order);
        let goal = (total.size.exponent() - bits).max(total.error.exponent());
        // A drift like a power of n would still go on for some tens of these steps.
        let step = (&limits[0] - mean(&partial, order * 7 / 8)).size().scale(7);
        if is_fading && step.exponent() < goal {
            return Some(Area { value: limits[0].clone(), error: step.plus(&total.error), size: total.size });
        }
        let Some(before) = earlier.replace(limits.clone()) else { continue };
        let [drift, change] = [0, 1].map(|kind| (&limits[kind] - &before[kind]).size());
        // Without these tests, a divergent integral would get the value of an analytic continuation.
        let is_settling = last_drift.replace(drift.clone()).is_some_and(|last| falls(&last, &drift));
        let [mean, extrapolated] = limits;
        let candidates = [(extrapolated, change), (mean, drift.scale(5))].into_iter().chain(best);
        best = if is_fading && is_settling {
            candidates.min_by_key(|(_, error)| error.exponent())
        } else {
            None
        };
        if best.as_ref().is_some_and(|(_, error)| error.exponent() < goal) {
            break;
        }
    }
    best.map(|(value, error)| Area { value, error: error.plus(&total.error), size: total.size })
}

/// Whether the later half turns have less area than the earlier ones.
fn fades(sizes: &[Big], order: usize) -> bool {
    let bulk = |start: usize| sizes[start..][..order / 2].iter().fold(Big::ZERO, |sum, size| sum.plus(size));
    falls(&bulk(order / 2), &bulk(3 * order / 2))
}

fn falls(from: &Big, to: &Big) -> bool {
    to.minus(&from.times(&Big::from_f64(FALL))).is_negative()
}

/// Whether the area of a half turn still shrinks between the turns 2¹⁶ and 2³², as far as values exist there.
fn dies_away(f: &mut Evaluator, phase: Oscillation) -> bool {
    const SAMPLES: u32 = 24;
    let [near, far] = [16.0, 32.0].map(|turns: f64| {
        let area = |k: u32| {
            let x = ((turns.exp2() + f64::from(k).powf(1.5)) / phase.rate).powf(phase.degree.recip());
            let value = f.estimate(&Complex::real(x), Tolerance { bits: 8, floor: f64::UNDERFLOW / 2 });
            value.map_or(0.0, |(value, _)| value.magnitude() * x.powf(1.0 - phase.degree))
        };
        (0..SAMPLES).map(area).fold(0.0, f64::max)
    });
    far <= near * 0.7
}

fn mean(partial: &[Complex<Big>], order: usize) -> Complex<Big> {
    spend_steps::<Big>(6 * order as u64);
    let (mut sum, mut weight) = (Complex::ZERO, Complex::<Big>::from_f64(1.0).scale(-(order as i64)));
    for (k, value) in partial[order..=2 * order].iter().enumerate() {
        sum = sum + value * &weight;
        weight = weight * (order - k) as f64 / (k + 1) as f64;
    }
    sum
}

/// The S in m(n) = S + n Δm(n) (c₀ + c₁/n + …), from orders down to a third of this one.
fn extrapolated(partial: &[Complex<Big>], order: usize, skipped: f64, bits: i64) -> Complex<Big> {
    let count = (bits as usize / 6).min(order / 4);
    let mut rows = Vec::from_iter((0..count).map(|k| {
        let n = order - k * (2 * order / 3) / (count - 1);
        let (middle, value) = (Complex::<Big>::from_f64(skipped + 1.5 * n as f64), mean(partial, n));
        let inverse = ((mean(partial, n + 1) - &value) * &middle).recip();
        (middle.recip(), value * &inverse, inverse)
    }));
    // Divided differences in 1/n remove the polynomial.
    for depth in 1..count {
        for k in 0..count - depth {
            let width = &rows[k + depth].0 - &rows[k].0;
            (rows[k].1, rows[k].2) =
                ((&rows[k + 1].1 - &rows[k].1) / &width, (&rows[k + 1].2 - &rows[k].2) / &width);
        }
    }
    &rows[0].1 / &rows[0].2
}
