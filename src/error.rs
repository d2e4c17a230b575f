//! Bad input.

use std::ops::Range;

use saturint_algebra::syntax::ParseError;
use saturint_rewrites::LoadError;

/// Why a request was refused. An integral that is merely not solved is an [`Outcome`](crate::Outcome).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An expression cannot be read.
    #[error("{message}")]
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// The bytes of the input that are at fault.
        span: Range<usize>,
    },
    /// The integrand has no value, or is beyond a stated limit.
    #[error("{0}")]
    Integrand(String),
    /// A rule file is malformed, or holds a rule that fails its check.
    #[error("{file}:{line}: {message}")]
    #[non_exhaustive]
    Rule {
        /// The name of the file.
        file: String,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong.
        message: String,
    },
    /// A setting cannot be used.
    #[error("{0}")]
    Setting(String),
}

impl Error {
    pub(crate) fn syntax(error: ParseError) -> Error {
        Error::Syntax { message: error.message, span: error.span }
    }

    pub(crate) fn rule(LoadError { file, line, message }: LoadError) -> Error {
        Error::Rule { file, line, message }
    }
}
