//! Exact expressions, polynomials and rational functions, and the budgets that bound their work.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod budget;
pub mod differential;
mod number;
mod operators;
mod random;
mod sorting;
mod symbolic;

pub use number::integer::Integer;
pub use number::rational::Rational;
pub use random::Random;
pub use sorting::Sorting;
pub use symbolic::assumptions::{Assumptions, Interval};
pub use symbolic::coef::Coef;
pub use symbolic::expr::{Constant, Decimal, Expr, Func, FunctionClass, Node};
pub use symbolic::poly::{GeneratorPowers, Poly};
pub use symbolic::upoly::{ModularPoly, UPoly, Univariate};
