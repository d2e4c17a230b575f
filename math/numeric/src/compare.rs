//! Decides whether two values agree at a point, in as much precision as that takes.

use saturint_algebra::budget::spend;

use crate::float::{Big, Complex, Double, MAX_PRECISION, Real, with_precision};
use crate::machine::Machine;
use crate::points::{Points, TestPoint};
use crate::tape::{Code, Schedule, Slot};

/// Values agree if they share this many bits, and their difference is below this power of two.
const LOOSE: (i64, i64) = (32, -20);
/// One point of each check is held to this, so that a tiny wrong term is seen.
const STRICT: (i64, i64) = (70, -50);
/// With this many shared bits, the difference itself may be large.
const AMPLE_BITS: i64 = 160;
/// From this precision on, exponents neither overflow nor underflow.
const WIDE_BITS: i64 = 256;
const WIDER_BITS: i64 = 640;
/// The highest precision of a check. The later ones are for when huge values leave too few points.
pub const CEILINGS: [i64; 3] = [2560, 5120, MAX_PRECISION];
/// A precision can follow sums whose terms stay this many bits below it.
const ROOM_BITS: i64 = 100;

/// The code of a check, and the registers that should be equal.
pub struct Comparison {
    pub code: Code,
    pub plan: Schedule,
    pub points: Points,
    pub integrand: Slot,
    pub derivative: Slot,
    /// The constant terms of the answer, which must have a value too.
    pub constant: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Agrees,
    Differs,
    /// The integrand has no value here, or the evaluator does not reach the point.
    Skipped,
    /// Values are too large for the highest precision, and need this one.
    Huge(i64),
    /// The integrand has a value, but the derivative changes with every precision.
    Unstable,
}

/// The binary exponents seen in one evaluation. `None` stands for no value.
#[derive(Clone, Copy)]
struct Measurement {
    bits: i64,
    integrand: Option<i64>,
    derivative: Option<i64>,
    difference: Option<i64>,
    largest: i64,
    gave_up: bool,
}

/// A machine that is started on first use, and the set of parameters that it holds.
struct Tier<'a, R>(Option<Machine<'a, R>>, Option<usize>);

impl<'a, R: Real> Tier<'a, R> {
    const IDLE: Self = Tier(None, None);

    fn read(&mut self, comparison: &'a Comparison, point: TestPoint) -> Measurement {
        // The charge ignores what is cached, so that it does not depend on how points are shared out.
        spend(comparison.plan.len() as u64 * R::bits() as u64 / 512);
        let machine = self.0.get_or_insert_with(|| Machine::new(&comparison.code, &comparison.plan));
        if self.1.replace(point.set) != Some(point.set) {
            machine.set_parameters(comparison.points.parameters(point.set));
        }
        machine.set_variable(point.x);
        // The reciprocal of a hidden zero is finite, but as large as the precision allows.
        let constant = machine.get(comparison.constant);
        let has_value = constant.is_finite() && constant.exponent() < R::bits() / 2;
        let found = if has_value { machine.get(comparison.derivative) } else { Complex::undefined() };
        let wanted = machine.get(comparison.integrand);
        let [integrand, derivative, difference] =
            [&wanted, &found, &(&found - &wanted)].map(|z| z.is_finite().then(|| z.exponent()));
        let largest = if R::bits() >= WIDE_BITS { machine.largest_exponent() } else { 0 };
        Measurement {
            bits: R::bits(),
            integrand,
            derivative,
            difference,
            largest,
            gave_up: machine.gave_up(),
        }
    }
}

pub struct Comparator<'a> {
    comparison: &'a Comparison,
    single: Tier<'a, f64>,
    double: Tier<'a, Double>,
    wide: [Tier<'a, Big>; 4],
    ceiling: i64,
}

impl<'a> Comparator<'a> {
    pub fn new(comparison: &'a Comparison, ceiling: i64) -> Self {
        Comparator { comparison, single: Tier::IDLE, double: Tier::IDLE, wide: [Tier::IDLE; 4], ceiling }
    }

    pub fn judge(&mut self, point: TestPoint, is_strict: bool) -> Finding {
        // A difference counts only if two precisions have room for the values.
        let wide_bits = [WIDE_BITS, WIDER_BITS, self.ceiling * 3 / 4, self.ceiling];
        let mut previous: Option<Measurement> = None;
        for tier in usize::from(is_strict)..2 + wide_bits.len() {
            let reading = match tier {
                0 => self.single.read(self.comparison, point),
                1 => self.double.read(self.comparison, point),
                _ => with_precision(wide_bits[tier - 2], || self.wide[tier - 2].read(self.comparison, point)),
            };
            if reading.agrees(is_strict) {
                return Finding::Agrees;
            }
            if reading.bits >= WIDE_BITS
                && let Some(previous) = previous
                && let Some(finding) = reading.after(previous, self.ceiling)
            {
                return finding;
            }
            previous = Some(reading);
        }
        Finding::Unstable
    }
}

impl Measurement {
    fn agrees(self, is_strict: bool) -> bool {
        let (Some(size), Some(difference)) = (self.integrand, self.difference) else { return false };
        let error = difference.max(size - self.bits);
        let (bits, small) = if is_strict { STRICT } else { LOOSE };
        let is_near_underflow = self.bits < WIDE_BITS && size < -800;
        !is_near_underflow && size - error >= bits && (error < small || size - error >= AMPLE_BITS)
    }

    /// What a disagreement means, given the one at the precision before. Rounding errors shrink as
    /// precision grows, and true values stay.
    fn after(self, previous: Measurement, ceiling: i64) -> Option<Finding> {
        let stays =
            |now: Option<i64>, before: Option<i64>| now.zip(before).is_some_and(|(a, b)| (a - b).abs() <= 1);
        let is_last = self.bits == ceiling;
        if self.gave_up {
            return Some(Finding::Skipped);
        }
        let Some(size) = self.integrand else { return Some(Finding::Skipped) };
        let is_tiny = self.difference.is_some_and(|difference| difference < -self.bits / 2);
        let is_zero = size < -(1 << 50) || previous.integrand.is_some_and(|before| size < before - 100);
        if is_zero && is_tiny {
            return Some(Finding::Agrees);
        }
        // A sum can lose the same small term at two precisions, if other values are huge.
        let has_room = |bits: i64| self.largest + ROOM_BITS < bits;
        let has_value = is_zero || stays(self.integrand, previous.integrand);
        let is_stable =
            stays(self.difference, previous.difference) && stays(self.derivative, previous.derivative);
        let is_huge = !has_room(ceiling) && stays(Some(self.largest), Some(previous.largest));
        if has_value && is_stable && has_room(self.bits) && !is_tiny {
            Some(Finding::Differs)
        } else if is_huge {
            Some(Finding::Huge(self.largest + ROOM_BITS))
        } else if is_last && (!has_value || is_tiny) {
            Some(Finding::Skipped)
        } else {
            (is_last && self.derivative.is_none()).then_some(Finding::Differs)
        }
    }
}
