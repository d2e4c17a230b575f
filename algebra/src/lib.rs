//! Exact expressions, polynomials, parsing, printing and numerics.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod budget;
mod coef;
mod expr;
mod integer;
pub mod numeric;
pub mod parallel;
mod poly;
mod random;
mod rational;
pub mod syntax;
mod upoly;

pub use coef::Coef;
pub use expr::{Constant, Expr, Func, Node};
pub use integer::Integer;
pub use poly::{Poly, Powers};
pub use random::Random;
pub use rational::Rational;
pub use upoly::UPoly;
