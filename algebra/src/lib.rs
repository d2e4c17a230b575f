//! Exact expressions, polynomials, parsing, printing and numerics.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod budget;
mod expr;
mod rational;
pub mod syntax;

pub use expr::{Constant, Expr, Func, Node};
pub use rational::Rational;
