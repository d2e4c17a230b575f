//! What is true on the real line.
//!
//! The [`Judge`] answers every question of zero and sign about constants. [`zeros`] finds the zeros and
//! singular points of functions with its help, [`asymptotics`] their limits, and [`cases`] covers the
//! values of the parameters with the judge's choices.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod asymptotics;
pub mod cases;
mod divisors;
mod judge;
pub mod line;
pub mod zeros;

pub use divisors::divisors;
pub use judge::{Choice, Judge, Quadrant, Sample, estimate, substituted};
