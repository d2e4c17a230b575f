//! Pictures, as SVG text.

mod axes;
mod canvas;
mod map;
mod plane;
mod plot;
mod strips;

pub(crate) use map::map;
pub(crate) use plane::{Move, plane};
pub(crate) use plot::plot;
pub(crate) use strips::strips;
