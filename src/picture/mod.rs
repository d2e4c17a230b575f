//! Pictures, as SVG text.

mod axes;
mod canvas;
mod curves;
mod map;
mod plane;
mod plot;
mod strips;

pub(crate) use curves::curves;
pub(crate) use map::map;
pub(crate) use plane::{Move, plane};
pub(crate) use plot::plot;
pub(crate) use strips::strips;
