//! The axes of an exponent plane: n to the right, and m upwards.

use super::canvas::{Anchor, Canvas, FAINT, Spot, ticks};

/// The exponents (n, m).
pub(super) type LatticePoint = (f64, f64);

const CORNER: Spot = (56.0, 80.0);
const LONGEST_SIDE: f64 = 640.0;

pub(super) struct Axes {
    low: LatticePoint,
    high: LatticePoint,
    /// The length on the page of a unit move.
    pub unit: f64,
}

impl Axes {
    pub fn new(low: LatticePoint, high: LatticePoint) -> Axes {
        Axes { low, high, unit: (LONGEST_SIDE / (high.0 - low.0).max(high.1 - low.1)).min(84.0) }
    }

    pub fn spot(&self, (n, m): LatticePoint) -> Spot {
        (CORNER.0 + (n - self.low.0) * self.unit, CORNER.1 + (self.high.1 - m) * self.unit)
    }

    pub fn legend_corner(&self) -> Spot {
        (self.spot(self.high).0 + 36.0, CORNER.1 + 8.0)
    }

    pub fn draw(&self, canvas: &mut Canvas, has_grid: bool) {
        let (low, high) = (self.low, self.high);
        let ((left, bottom), (right, top)) = (self.spot(low), self.spot(high));
        let mut rule = |from: Spot, to: Spot, value: f64, at: Spot, anchor: Anchor| {
            if has_grid {
                canvas.line(from, to, if value == 0.0 { "#b0b0b0" } else { FAINT }, 1.0);
            }
            canvas.label(at, anchor, &value.to_string());
        };
        for n in ticks(low.0, high.0, 1.0) {
            let x = self.spot((n, 0.0)).0;
            rule((x, top), (x, bottom), n, (x, bottom + 16.0), Anchor::Middle);
        }
        for m in ticks(low.1, high.1, 1.0) {
            let y = self.spot((0.0, m)).1;
            rule((left, y), (right, y), m, (left - 10.0, y), Anchor::End);
        }
        canvas.label(((left + right) / 2.0, bottom + 36.0), Anchor::Middle, "n");
        canvas.label((left - 10.0, top - 16.0), Anchor::End, "m");
    }
}
