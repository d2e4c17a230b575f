//! The Int language, the shapes of integrands, and the rules that rewrite them.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

mod back_substitution;
mod context;
pub mod definite;
mod forms;
mod formula;
mod integrand;
pub mod language;
pub mod parallel;
mod position;
mod procedures;
pub mod real;
mod recognise;
mod roots;
mod rule;
pub mod search;

pub use back_substitution::substitute_back;
pub use context::{Context, Effort, RuleId};
pub use integrand::Integrand;
pub use integrand::powers::Powers;
pub use integrand::step::{Multiplier, Part, Step};
pub use position::Position;
pub use procedures::definite::Role;
pub use rule::{LoadError, Rule, RuleSet, Shape, Source, matched, search_forms};
pub use search::environment::{Application, Environment};
