//! Values on a tape, together with their derivatives.

use crate::tape::Value;

/// A value and its derivative.
#[derive(Clone, Copy)]
pub struct Dual<'t> {
    pub value: Value<'t>,
    pub slope: Value<'t>,
}

impl<'t> Dual<'t> {
    pub fn constant(value: Value<'t>) -> Self {
        Dual { value, slope: value.tape.zero() }
    }

    /// A function of this, given its value and, on demand, its derivative.
    pub fn chain(self, value: Value<'t>, derivative: impl FnOnce() -> Value<'t>) -> Self {
        Dual { value, slope: if self.slope.is_zero() { self.slope } else { derivative() * self.slope } }
    }

    pub fn plus(self, other: Self) -> Self {
        Dual { value: self.value + other.value, slope: self.slope + other.slope }
    }

    pub fn times(self, other: Self) -> Self {
        Dual { value: self.value * other.value, slope: self.slope * other.value + self.value * other.slope }
    }
}
