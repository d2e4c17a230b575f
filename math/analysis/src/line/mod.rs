//! Signs, zeros and continuity.
