//! Extraction and assembly of answers.

mod assemble;

pub use assemble::{Piece, assemble, simplify};
