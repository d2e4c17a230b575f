//! The repair of an antiderivative on the real line, in one case of the parameters.
//!
//! The search finds an answer that is right between its borders. It is made real (`forms`), its jumps are
//! subtracted, and it is given a value where it has none (`jumps`). A survey of values (`inspector`) chooses
//! among forms, and exact limits (`continuity`) prove the result continuous. `reuse` tells whether the answer
//! of one case serves in another.

mod constants;
mod continuity;
mod forms;
pub mod impulses;
mod inspector;
mod jumps;
mod repair;
mod reuse;
mod shifts;
mod signs;

pub use constants::{constant_radicands, has_open_step, is_defined, steps_are_real};
pub use repair::{Doubt, Repaired, Repairer};
