//! Series and limits.
