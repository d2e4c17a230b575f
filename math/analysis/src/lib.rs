//! What is true on the real line.
//!
//! The [`Judge`] answers every question of zero and sign about constants. [`zeros`] finds the zeros and
//! singular points of functions with its help, [`asymptotics`] their limits, and [`cases`] covers the
//! values of the parameters with the judge's choices.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod cases;
mod divisors;
pub mod line;
mod proof;

pub use divisors::divisors;
pub use proof::judge::{Choice, Judge, Quadrant, Sample, estimate, substituted};
pub use proof::{asymptotics, zeros};
