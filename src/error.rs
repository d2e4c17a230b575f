//! Bad input.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use saturint_algebra::budget::Halt;
use saturint_rewrites::LoadError;
use saturint_syntax::ParseError;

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
    /// A file cannot be read or written, or does not hold what it should.
    #[error("{0}")]
    File(String),
    /// A setting cannot be used.
    #[error("{0}")]
    Setting(String),
    /// Steps, a picture or a graph cannot be given for this integral.
    #[error("{0}")]
    Unavailable(String),
    /// saturint has a bug, which this problem has met.
    #[error("internal error: {0}; please report it, with the problem")]
    Internal(String),
    /// An experiment was cancelled before its last run.
    #[error("{}", Halt::Cancelled)]
    Cancelled,
}

impl Error {
    pub(crate) fn syntax(error: ParseError) -> Error {
        Error::Syntax { message: error.message, span: error.span }
    }

    /// The error for work outside an integration that was abandoned.
    pub(crate) fn halted(halt: Halt) -> Error {
        match halt {
            Halt::Bug(message) => Error::Internal(message),
            _ => Error::Unavailable(halt.to_string()),
        }
    }

    pub(crate) fn io(verb: &str, path: &Path, error: impl Display) -> Error {
        Error::File(format!("cannot {verb} {}: {error}", path.display()))
    }

    pub(crate) fn rule(LoadError { file, line, message }: LoadError) -> Error {
        Error::Rule { file, line, message }
    }
}
