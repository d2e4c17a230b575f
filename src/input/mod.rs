//! Reading files. Every file goes through `lines`, so that its encoding and line ends never matter.

mod code_page;
mod fields;
mod json;
mod lines;
mod record;
mod rows;
mod table;
mod wolfram;

pub(crate) use lines::read_text;
pub use rows::{Row, RowId, Rows};
