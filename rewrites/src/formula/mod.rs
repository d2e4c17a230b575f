//! Rules that are written as formulas: their patterns, conditions and results.

mod clause;
mod condition;
mod constants;
mod draw;
mod expression;
mod expression_pattern;
mod linear;
mod powers;
mod powers_pattern;
mod scalar;

pub(crate) use clause::Clause;
pub(crate) use condition::Condition;
pub(crate) use draw::{complex_fraction, draw, fraction};
pub(crate) use expression::{ExpressionFormula, instantiate};
pub(crate) use expression_pattern::{Pattern, required_functions};
pub(crate) use linear::Halves;
pub(crate) use powers::{PowersFormula, PowersSide};
pub(crate) use scalar::Names;

/// Why a formula cannot be compiled.
pub(crate) type Invalid = String;

/// Whether a rule's conditions hold.
pub(crate) type Guard<'a> = &'a dyn Fn(&[saturint_algebra::Coef]) -> bool;
