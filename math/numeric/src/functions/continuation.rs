//! Continues the solution of a system of differential equations from near t = 0 to t = 1.
//!
//! Each step sums a Taylor series that goes part of the way to the nearest singular point. Unlike
//! connection formulas, this has no special cases where parameters differ by integers.

use std::f64::consts::FRAC_PI_2;

use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// The part of the distance to the nearest singular point that one step covers.
const STRIDE: f64 = 0.4;
/// The path starts at this part of the radius of convergence.
const START: f64 = 0.5;
const MAX_STEPS: usize = 20_000;

/// (1 - rate t) t uₖ′ = Σ (p + q t) uⱼ, for the couplings (j, p, q).
pub struct SystemRow<R> {
    pub rate: Complex<R>,
    pub couplings: Vec<(usize, Complex<R>, Complex<R>)>,
}

impl<R: Real> SystemRow<R> {
    pub fn is_sum_of(unknowns: &[usize]) -> Self {
        let couplings = unknowns.iter().map(|&j| (j, Complex::from_f64(1.0), Complex::ZERO)).collect();
        SystemRow { rate: Complex::ZERO, couplings }
    }
}

/// A straight path that leads to the principal branch.
pub struct Detour<R> {
    pub start: Complex<R>,
    end: Complex<R>,
}

impl<R: Real> Detour<R> {
    /// For each pair (rate, e), the solution has a part like (1 - rate t)^e. A cut is approached from below.
    pub fn avoiding(singularities: &[(&Complex<R>, &Complex<R>)]) -> Detour<R> {
        let rates = || singularities.iter().map(|(rate, _)| rate.convert::<f64>());
        let radius = START / singularities.iter().map(|(rate, _)| rate.magnitude()).fold(START, f64::max);
        // The angles at which the singular points 1/rate lie below the real axis.
        let angles = rates().filter(|rate| rate.re > 1.0).map(|rate| rate.im.atan2(rate.re));
        let room = angles.clone().filter(|&angle| angle > 0.0).fold(FRAC_PI_2, f64::min);
        let angle = if angles.clone().any(|angle| angle == 0.0) { room / 2.0 } else { 0.0 };
        let start = Complex { re: radius * angle.cos(), im: -radius * angle.sin() }.convert();
        let mut end = Complex::from_f64(1.0);
        // At a singular point itself, stop as near as the precision allows.
        for (_, exponent) in singularities.iter().filter(|(rate, _)| rate.to_integer() == Some(1)) {
            let (nearness, exponent) = (R::bits() * 3 / 4, exponent.re.to_f64());
            end = if exponent > 0.0 {
                1.0 - Complex::from_f64(1.0).scale(-nearness)
            } else {
                Complex::undefined()
            };
            loss::record(if exponent > 0.0 {
                R::bits() - (nearness as f64 * exponent.min(1.0)) as i64
            } else {
                0
            });
        }
        Detour { start, end }
    }

    /// The first unknown at the end, given all at the start.
    pub fn follow(&self, equations: &[SystemRow<R>], mut values: Vec<Complex<R>>) -> Option<Complex<R>> {
        let mut t = self.start.clone();
        for _ in 0..MAX_STEPS {
            let rest = &self.end - &t;
            if rest.is_zero() || !rest.is_finite() || !values[0].is_finite() {
                return Some(&values[0] + rest);
            }
            let gaps = equations.iter().map(|row| (1.0 - &row.rate * &t).magnitude() / row.rate.magnitude());
            let share = STRIDE * gaps.fold(t.magnitude(), f64::min) / rest.magnitude();
            let next = if share >= 1.0 { self.end.clone() } else { &t + rest * share };
            let step = Some(&next - &t).filter(|step| !step.is_zero());
            // A singular point that is nearer than the precision needs more of it.
            let Some(step) = step else {
                loss::record(R::bits());
                return Some(Complex::from_f64(1.0));
            };
            values = taylor_step(equations, &t, &step, values);
            t = next;
        }
        None
    }
}

/// The unknowns at t + h. `terms` are their Taylor terms, and `slopes` those of t uₖ′.
fn taylor_step<R: Real>(
    equations: &[SystemRow<R>],
    t: &Complex<R>,
    h: &Complex<R>,
    mut terms: Vec<Complex<R>>,
) -> Vec<Complex<R>> {
    let local = Vec::from_iter(equations.iter().map(|row| {
        let inverse = (1.0 - &row.rate * t).recip();
        let couplings = row.couplings.iter().map(|(j, p, q)| (*j, (p + q * t) * &inverse, q * h * &inverse));
        (&row.rate * h * &inverse, Vec::from_iter(couplings))
    }));
    let size = |values: &[Complex<R>]| values.iter().map(Complex::exponent).max().unwrap_or(0);
    let (mut sums, relative_step) = (terms.clone(), h / t);
    let (mut earlier, mut slopes) = (vec![Complex::ZERO; terms.len()], vec![Complex::ZERO; terms.len()]);
    let mut largest = size(&terms);
    for n in 0.. {
        spend_steps::<R>(20 * terms.len() as u64);
        let factor = &relative_step / f64::from(n + 1);
        for (slope, (carry, couplings)) in slopes.iter_mut().zip(&local) {
            let add = |sum, (j, now, before): &(usize, _, _)| sum + &terms[*j] * now + &earlier[*j] * before;
            *slope = couplings.iter().fold::<Complex<R>, _>(&*slope * carry, add);
        }
        std::mem::swap(&mut earlier, &mut terms);
        for k in 0..terms.len() {
            terms[k] = (&slopes[k] - &earlier[k] * f64::from(n)) * &factor;
            sums[k] = &sums[k] + &terms[k];
        }
        largest = largest.max(size(&terms));
        let is_over = size(&terms).max(size(&earlier))
            < largest.min(sums[0].exponent().max(largest - R::bits())) - R::bits();
        if is_over || terms.iter().all(Complex::is_zero) || !sums.iter().all(Complex::is_finite) {
            break;
        }
    }
    // A little is lost in every step, but those errors add and do not multiply.
    loss::record(largest - size(&sums) - 3);
    sums
}
