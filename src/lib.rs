//! A symbolic integrator built on equality saturation.
//!
//! Every rule that applies to an integral is applied in an e-graph. The smallest antiderivative is
//! chosen afterwards, and is checked by differentiation before it is called solved.
//!
//! ```
//! let outcome = saturint::integrate("cos(x)/(2 + sin(x))", "x")?;
//! assert_eq!(outcome.to_string(), "log(2 + sin(x))");
//! # Ok::<(), saturint::Error>(())
//! ```
//!
//! An [`Integrator`] holds other settings, and can be shared between threads.
//!
//! ```
//! use saturint::{Format, Integrator, Status};
//!
//! let integrator = Integrator::builder().threads(1).build()?;
//! let outcome = integrator.integrate("x^n", "x")?;
//! assert_eq!(outcome.status, Status::Solved);
//! assert_eq!(outcome.antiderivative.unwrap().to_text(Format::Wolfram), "x^(1 + n)/(1 + n)");
//! assert_eq!(outcome.assumptions[0].to_string(), "1 + n");
//! # Ok::<(), saturint::Error>(())
//! ```

#![warn(missing_docs)]

mod cost;
mod decimal;
mod error;
pub mod experiment;
mod explain;
mod expression;
mod hooks;
mod input;
mod integrator;
mod names;
mod order;
mod outcome;
mod picture;
mod rules;
mod search;
mod settings;
mod solve;
mod workers;

use std::sync::LazyLock;

pub use cost::{CostModel, DagSize, LeafCount, StepCount};
pub use error::Error;
pub use explain::{Explanation, Step};
pub use expression::{Expression, Format, Problem};
pub use hooks::{Alternative, Extractor, Priority};
pub use input::{Row, RowId, Rows};
pub use integrator::{Builder, Integrator};
pub use order::Order;
pub use outcome::{Outcome, Statistics, Status};
pub use rules::{Rule, Rules};
pub use settings::{Cancellation, Scheduler, Strategy};

/// Integrates an expression in infix or Wolfram syntax, with the default settings.
///
/// An integral that is not solved is not an error: see [`Outcome::status`].
pub fn integrate(integrand: &str, var: &str) -> Result<Outcome, Error> {
    static DEFAULT: LazyLock<Integrator> = LazyLock::new(Integrator::default);
    DEFAULT.integrate(integrand, var)
}

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
