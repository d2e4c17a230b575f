//! Signs, zeros and limits, which are one recursive unit.
//!
//! The `judge` finds the sign of a constant with one parameter from its `zeros` in that parameter. Those are
//! counted by the signs of limits (`asymptotics`), and a limit asks the judge whether its leading term vanishes.

pub mod asymptotics;
pub mod judge;
pub mod zeros;
