//! The refusal of a text.

use std::ops::Range;

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParseError {
    pub message: String,
    /// The bytes of the text that are the cause.
    pub span: Range<usize>,
}

pub(crate) const DEFINITE: &str =
    "give the bounds of one integral, as in ∫_0^1 x dx or integrate(x, (x, 0, 1))";
pub(crate) const ONE_INTEGRAL: &str =
    "give one integral, with every factor and term inside it, as in ∫ 2*x dx";

pub(crate) fn fail<T>(span: &Range<usize>, message: impl Into<String>) -> Result<T, ParseError> {
    Err(ParseError { message: message.into(), span: span.clone() })
}
