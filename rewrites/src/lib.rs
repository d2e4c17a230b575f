//! The Int language, the shapes of integrands, and the rules that rewrite them.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

mod back_substitution;
pub mod definite;
mod environment;
mod expressions;
mod forms;
mod formula;
mod integrand;
pub mod language;
pub mod parallel;
mod position;
mod powers;
mod procedures;
pub mod real;
mod recognise;
mod roots;
mod rule;
pub mod search;
mod step;

pub use back_substitution::substitute_back;
pub use environment::{Application, Environment};
pub use expressions::{Effort, equal_forms_apart};
pub use integrand::Integrand;
pub use position::Position;
pub use powers::Powers;
pub use procedures::definite::Role;
pub use rule::{Context, LoadError, Rule, RuleId, RuleSet, Shape, Source};
pub use step::{Multiplier, Part, Step};
