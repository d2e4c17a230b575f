//! Exact expressions, polynomials and rational functions, and the budgets that bound their work.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

mod assumptions;
pub mod budget;
mod coef;
pub mod differential;
mod expr;
mod integer;
mod poly;
mod random;
mod rational;
mod upoly;

pub use assumptions::{Assumptions, Interval};
pub use coef::Coef;
pub use expr::{Constant, Decimal, Expr, Func, FunctionClass, Node};
pub use integer::Integer;
pub use poly::{GeneratorPowers, Poly};
pub use random::Random;
pub use rational::Rational;
pub use upoly::{ModularPoly, UPoly, Univariate};
