//! What the rules for transcendental integrands share.

mod calculus;
mod line;
mod predicates;
mod simplify;
mod steps;

pub(super) use calculus::*;
pub(super) use line::*;
pub(super) use predicates::*;
pub(super) use simplify::*;
pub(super) use steps::*;
