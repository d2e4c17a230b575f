//! Halves the piece with the largest error until the whole is accurate.

use super::tanh_sinh::TanhSinh;
use super::{Area, LEAST_BITS};
use crate::evaluator::Evaluator;
use crate::float::{Big, Real, ZERO_EXPONENT, spend_steps};

/// The most pieces that are halved in one quadrature.
const MAX_SPLITS: usize = 1500;
/// A piece at t = 0 is given up when this many splits in a row have not halved its error.
const PATIENCE: u32 = 12;
/// A piece at t = 0 is split at 2^-END_SHIFT of its length, which reaches far scales sooner.
const END_SHIFT: i64 = 2;
/// The first pieces are held to this many bits more than the sum of all of them needs.
const SPARE_BITS: i64 = 8;

struct Subrange<R> {
    /// The index of its integrand.
    part: usize,
    low: R,
    high: R,
    area: Area,
    fruitless_splits: u32,
}

pub struct Adaptive<R> {
    rule: TanhSinh<R>,
    /// The exponent of the largest area so far, beside which errors are judged.
    pub scale: i64,
    splits_left: usize,
}

impl<R: Real> Adaptive<R> {
    pub fn new(bits: i64) -> Self {
        Adaptive { rule: TanhSinh::new(bits), scale: ZERO_EXPONENT, splits_left: MAX_SPLITS }
    }

    pub fn bits(&self) -> i64 {
        self.rule.bits
    }

    pub fn has_overflowed(&self) -> bool {
        self.rule.has_overflowed
    }

    /// The sum of the integrals of some functions, each over the ranges between its ascending bounds.
    pub fn integrate(&mut self, mut ranges: Vec<(&mut Evaluator, Vec<R>)>) -> Area {
        let (mut pieces, mut scale) = (Vec::new(), self.scale);
        for (part, (f, bounds)) in ranges.iter_mut().enumerate() {
            for pair in bounds.windows(2) {
                let (low, high) = (pair[0].clone(), pair[1].clone());
                let area = self.rule.integrate(f, &low, &high, scale);
                if area.has_bits(LEAST_BITS) {
                    scale = scale.max(area.size.exponent() - SPARE_BITS);
                }
                pieces.push(Subrange { part, low, high, area, fruitless_splits: 0 });
            }
        }
        let mut total = sum(&pieces);
        while let Some(worst) = self.worst(&pieces, &total) {
            let Subrange { part, low, high, area, fruitless_splits } = pieces.swap_remove(worst);
            let middle = if low.is_zero() { high.scale(-END_SHIFT) } else { low.plus(&high).scale(-1) };
            // The sum of the pieces has rounding errors too, so each is held to a little more.
            let scale = total.size.exponent().max(self.scale) - 3;
            for (low, high) in [(low, middle.clone()), (middle, high)] {
                let half = self.rule.integrate(ranges[part].0, &low, &high, scale);
                let is_fruitless = half.error.exponent() >= area.error.exponent() - 1
                    && (low.is_zero() || !half.error.is_finite());
                let fruitless_splits = if is_fruitless { fruitless_splits + 1 } else { 0 };
                pieces.push(Subrange { part, low, high, area: half, fruitless_splits });
            }
            self.splits_left -= 1;
            total = sum(&pieces);
        }
        self.scale = self.scale.max(total.size.exponent());
        total
    }

    /// The piece to split next, if that is needed and can help.
    fn worst(&self, pieces: &[Subrange<R>], total: &Area) -> Option<usize> {
        let goal = total.size.exponent().max(self.scale) - self.bits();
        let (index, piece) =
            pieces.iter().enumerate().max_by_key(|(_, piece)| piece.area.error.exponent())?;
        let has_room = !piece.high.minus(&piece.low).is_noise_beside(&piece.high);
        // What has underflowed is not recovered by splitting.
        let is_in_range = total.size.plus(&total.error).exponent() > R::UNDERFLOW * 4 / 5;
        let is_needed = is_in_range && !total.error.is_zero() && total.error.exponent() > goal;
        (is_needed && has_room && piece.fruitless_splits < PATIENCE && self.splits_left > 0).then_some(index)
    }
}

fn sum<R: Real>(pieces: &[Subrange<R>]) -> Area {
    spend_steps::<Big>(pieces.len() as u64);
    pieces.iter().fold(Area::ZERO, |total, piece| total.plus(&piece.area))
}
