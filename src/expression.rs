//! Expressions and problems, as users hold them.

use std::fmt;

pub use saturint_algebra::syntax::Format;
use saturint_algebra::{Expr, syntax};
use serde::{Serialize, Serializer};

use crate::Error;

/// An exact expression. It displays and serialises as infix text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression(pub(crate) Expr);

impl Expression {
    /// The expression in a notation.
    pub fn to_text(&self, format: Format) -> String {
        syntax::print(&self.0, format)
    }

    /// The size of the expression's tree, in which a fraction and `I` count three.
    pub fn leaf_count(&self) -> u64 {
        self.0.leaf_count().into()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Serialize for Expression {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// An integrand and its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) integrand: Expr,
    pub(crate) var: Expr,
}

impl Problem {
    /// Reads infix, Wolfram or LaTeX syntax. Without `var`, the variable is the one that the text
    /// names, as in `∫ sin t dt`, or else `x`.
    pub fn parse(text: &str, var: Option<&str>) -> Result<Problem, Error> {
        // A fault in the variable has no place in the text to point at.
        var.map(variable).transpose()?;
        let reading = syntax::read(text, var).map_err(Error::syntax)?;
        Ok(Problem { integrand: reading.expr, var: reading.var })
    }

    /// Reads an S-expression, such as `(* x (sin x))`.
    pub fn parse_sexp(text: &str, var: &str) -> Result<Problem, Error> {
        Ok(Problem { var: variable(var)?, integrand: syntax::parse_sexp(text).map_err(Error::syntax)? })
    }

    /// The integrand as it was read.
    pub fn integrand(&self) -> Expression {
        Expression(self.integrand.clone())
    }

    /// The variable of integration.
    pub fn var(&self) -> Expression {
        Expression(self.var.clone())
    }
}

fn variable(name: &str) -> Result<Expr, Error> {
    syntax::parse_variable(name).map_err(|error| Error::Setting(error.message))
}
