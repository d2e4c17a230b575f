//! Exact numbers: machine words while they fit, and `num-bigint` after that.
//!
//! The two types are one unit. A large rational is reduced by the integers' gcd, and a large power of an
//! integer is taken, and limited, as that of a rational.

pub mod integer;
pub mod rational;
