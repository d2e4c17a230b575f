//! What the procedures for expressions share.

mod calculus;
mod line;
mod polynomial;
mod predicates;
mod rational_function;
mod simplify;
mod steps;
mod waves;

pub(crate) use calculus::*;
pub(crate) use line::*;
pub(crate) use polynomial::*;
pub(crate) use predicates::*;
pub(crate) use rational_function::*;
pub(crate) use simplify::*;
pub(crate) use steps::*;
pub(crate) use waves::*;
