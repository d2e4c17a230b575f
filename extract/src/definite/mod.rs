//! The value of a definite integral: chosen from the graph (`values`), checked against quadrature (`check`),
//! and joined over the cases of the parameters (`join`).

mod check;
mod join;
mod values;

pub use check::{Checker, Gate};
pub use join::{Resolution, Statement, Zeros, divergence, require_divisors, value};
pub use values::{Acceptance, Evaluation, Values};
