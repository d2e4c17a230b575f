//! What makes one answer better than another.

use saturint_algebra::{Expr, Func};

/// The classes of function, from the most to the least welcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FunctionClass {
    #[default]
    Elementary,
    Special,
    Hypergeometric,
    Appell,
    RootSum,
    /// An integral is left.
    Unevaluated,
}

/// Compared field by field, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub class: FunctionClass,
    pub uses_i: bool,
    pub size: u64,
}

impl Cost {
    /// The cost with the leaf count as its size.
    pub fn of(expr: &Expr) -> Cost {
        let class = expr.functions().map(class_of).max().unwrap_or_default();
        Cost { class, uses_i: expr.holds_i(), size: expr.leaf_count().into() }
    }

    /// The cost of a sum in which nothing merges.
    pub fn plus(self, other: Cost) -> Cost {
        Cost {
            class: self.class.max(other.class),
            uses_i: self.uses_i || other.uses_i,
            size: self.size.saturating_add(other.size),
        }
    }
}

fn class_of(func: Func) -> FunctionClass {
    match func {
        _ if func.is_elementary() => FunctionClass::Elementary,
        Func::Hypergeometric2F1 | Func::HypergeometricPFQ => FunctionClass::Hypergeometric,
        Func::AppellF1 => FunctionClass::Appell,
        Func::RootSum => FunctionClass::RootSum,
        Func::Int => FunctionClass::Unevaluated,
        _ => FunctionClass::Special,
    }
}
