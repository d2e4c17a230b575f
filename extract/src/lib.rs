//! Choosing a derivation from an e-graph, assembling its answer, and repairing that on the real line.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

mod assemble;
mod candidates;
mod choices;
pub mod complex;
mod cost;
pub mod definite;
mod derivation;
pub mod exact;
pub mod real;
mod route;

pub use assemble::{Assembler, Piece, assemble, plain_sum, simplify, simplify_for};
pub use candidates::{Candidate, candidates};
pub use choices::{Choice, Choices};
pub use cost::Cost;
pub use derivation::{Derivation, DerivationId, Derivations, How, Terms};
pub use route::{Moves, follow};
