//! What makes one answer better than another.

use saturint_algebra::{Expr, FunctionClass};

/// Compared field by field, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub class: FunctionClass,
    pub uses_i: bool,
    /// The false poles: denominators that vanish where the integrand is real and bounded.
    pub defects: usize,
    pub size: u64,
}

impl Cost {
    /// The cost with the leaf count as its size. Only an integrand can tell its defects.
    pub fn of(expr: &Expr) -> Cost {
        Cost { class: expr.class(), uses_i: expr.holds_i(), defects: 0, size: expr.leaf_count().into() }
    }

    /// The cost of a sum in which nothing merges.
    pub fn plus(self, other: Cost) -> Cost {
        Cost {
            class: self.class.max(other.class),
            uses_i: self.uses_i || other.uses_i,
            defects: self.defects + other.defects,
            size: self.size.saturating_add(other.size),
        }
    }
}
