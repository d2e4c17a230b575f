//! Exact numbers: machine words while they fit, and `num-bigint` after that.
//!
//! The numeric crate has a second kind of big integer, inside the floats of `dashu`. It cannot serve here,
//! because `num-rational` reads and rounds an `f64` only by way of `num-bigint`.
//!
//! The two types are one unit. A large rational is reduced by the integers' gcd, and a large power of an
//! integer is taken, and limited, as that of a rational.

pub mod integer;
pub mod rational;
