//! What is true on the real line.
//!
//! This crate is an internal part of `saturint` and makes no promise of a stable interface.

pub mod asymptotics;
pub mod line;
