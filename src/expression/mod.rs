//! Expressions and problems, as users hold them.

mod assume;
mod bounds;

use std::fmt;

use saturint_algebra::{Assumptions, Expr, Func, Node};
use saturint_syntax as syntax;
use serde::{Serialize, Serializer};

use crate::Error;
use crate::names::named;

/// A notation for expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `sin(x)^2/2`
    #[default]
    Infix,
    /// `Sin[x]^2/2`
    Wolfram,
    /// `sin(x)**2/2`
    Sympy,
    /// `\frac{\sin^{2}\left(x\right)}{2}`
    Latex,
    /// `(* 1/2 (^ (sin x) 2))`
    Sexp,
}

named!(Format, "format":
    "infix" => Infix, "wolfram" => Wolfram, "sympy" => Sympy, "latex" => Latex, "sexp" => Sexp);

/// An exact expression. It displays and serialises as infix text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression(pub(crate) Expr);

impl Expression {
    /// The expression in a notation.
    ///
    /// ```
    /// use saturint::{Format, Problem};
    ///
    /// let integrand = Problem::parse("sin²x", None)?.integrand();
    /// assert_eq!(integrand.to_text(Format::Sympy), "sin(x)**2");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn to_text(&self, format: Format) -> String {
        let format = match format {
            Format::Infix => syntax::Style::Infix,
            Format::Wolfram => syntax::Style::Wolfram,
            Format::Sympy => syntax::Style::Sympy,
            Format::Latex => syntax::Style::Latex,
            Format::Sexp => syntax::Style::Sexp,
        };
        syntax::print(&self.0, format)
    }

    /// The size of the expression's tree, in which a fraction and `I` count three.
    pub fn leaf_count(&self) -> u64 {
        self.0.leaf_count().into()
    }

    /// Wolfram's name for the outermost operation, such as `Plus`, `Times`, `Power` or `Sin`.
    /// A number or a name has none.
    ///
    /// ```
    /// let integrand = saturint::Problem::parse("x + sin(x)", None)?.integrand();
    /// assert_eq!(integrand.operator(), Some("Plus"));
    /// assert_eq!(integrand.operands().last().unwrap().operator(), Some("Sin"));
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn operator(&self) -> Option<&'static str> {
        match self.0.node() {
            Node::Sum(_) => Some("Plus"),
            Node::Product(_) => Some("Times"),
            Node::Power(..) => Some("Power"),
            Node::Call(func, _) => Some(func.name()),
            _ => None,
        }
    }

    /// What the [`operator`](Self::operator) is applied to.
    pub fn operands(&self) -> impl Iterator<Item = Expression> {
        self.0.children().cloned().map(Expression)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&syntax::infix(&self.0))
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
    pub(crate) bounds: Option<bounds::Bounds>,
    pub(crate) assumptions: Assumptions,
    /// The parameters that a definite integral may not take to be real without saying so.
    pub(crate) complex: Vec<Expr>,
    pub(crate) spelling: Spelling,
}

/// How a problem was written. That is no part of the problem, so all spellings are equal.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Spelling {
    pub warnings: Vec<String>,
    /// The integrand with its long decimals as constants, if it has any.
    pub with_decimals: Option<Expr>,
}

impl Spelling {
    /// Adds the warnings that are new.
    pub fn note(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Spelling) -> bool {
        true
    }
}

impl Problem {
    /// Reads infix, Wolfram or LaTeX syntax. Without `var`, the variable is the one that the text
    /// names, as in `∫ sin t dt`, or else `x`.
    ///
    /// ```
    /// let problem = saturint::Problem::parse("∫ t e^t dt", None)?;
    /// assert_eq!(problem.var().to_string(), "t");
    /// assert_eq!(problem.integrand().to_string(), "t*exp(t)");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn parse(text: &str, var: Option<&str>) -> Result<Problem, Error> {
        // A fault in the variable has no place in the text to point at.
        var.map(variable).transpose()?;
        let reading = syntax::read(text, var).map_err(Error::syntax)?;
        let spelling = Spelling { warnings: reading.warnings, with_decimals: reading.with_decimals };
        let problem = Problem::checked(reading.expr, reading.var, spelling)?;
        reading.bounds.into_iter().try_fold(problem, Problem::with_bounds)
    }

    /// Reads a given notation. Only [`Format::Sexp`] differs from [`parse`](Self::parse).
    pub fn parse_as(format: Format, text: &str, var: Option<&str>) -> Result<Problem, Error> {
        if format != Format::Sexp {
            return Problem::parse(text, var);
        }
        let var = variable(var.unwrap_or("x"))?;
        let (integrand, bounds) = bounds::separated(syntax::parse_sexp(text).map_err(Error::syntax)?, &var);
        bounds
            .into_iter()
            .try_fold(Problem::checked(integrand, var, Spelling::default())?, Problem::with_bounds)
    }

    pub(crate) fn new(integrand: Expr, var: Expr) -> Problem {
        Problem {
            integrand,
            var,
            bounds: None,
            assumptions: Assumptions::NONE,
            complex: Vec::new(),
            spelling: Spelling::default(),
        }
    }

    fn checked(integrand: Expr, var: Expr, spelling: Spelling) -> Result<Problem, Error> {
        if let Some(func) = misplaced(&integrand) {
            return Err(Error::Integrand(format!("`{}` has no value in this place", func.name())));
        }
        let mut problem = Problem { spelling, ..Problem::new(integrand, var) };
        if problem.is_constant() {
            let var = problem.var();
            let other = problem.parameters().pop();
            let advice =
                other.map(|other| format!("; to integrate in {other}, give {other} as the variable"));
            let warning = format!("{var} does not occur in the integrand, which is taken as a constant");
            problem.spelling.warnings.push(warning + &advice.unwrap_or_default());
        }
        Ok(problem)
    }

    /// Where the text has another plausible reading. Each entry names both, and how to write each.
    ///
    /// ```
    /// let problem = saturint::Problem::parse("1/2x", None)?;
    /// assert_eq!(problem.integrand().to_string(), "x/2");
    /// assert!(problem.warnings()[0].contains("/(2*x)"));
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.spelling.warnings
    }

    /// The integrand as it was read.
    pub fn integrand(&self) -> Expression {
        Expression(self.integrand.clone())
    }

    /// The variable of integration.
    pub fn var(&self) -> Expression {
        Expression(self.var.clone())
    }

    /// The names in the integrand other than the variable, in a fixed order.
    pub fn parameters(&self) -> Vec<Expression> {
        self.integrand.symbols().into_iter().filter(|name| *name != self.var).map(Expression).collect()
    }

    /// Whether the variable does not occur in the integrand, which is often a slip.
    pub fn is_constant(&self) -> bool {
        self.integrand.is_free_of(&self.var)
    }
}

/// A head that belongs in a rule file, or that stands outside the one function which takes it.
pub(crate) fn misplaced(expr: &Expr) -> Option<Func> {
    const HEADS: [Func; 3] = [Func::AnyRoot, Func::List, Func::Function];
    let is_special = |func: Func| HEADS.contains(&func) || func.is_logical();
    match expr.node() {
        _ if !expr.functions().any(is_special) => None,
        Node::Call(func, _) if is_special(*func) => Some(*func),
        Node::Call(Func::Piecewise, arguments) => arguments.iter().step_by(2).find_map(misplaced),
        Node::Call(Func::HypergeometricPFQ | Func::RootSum, arguments) => {
            arguments[..2].iter().flat_map(Expr::children).chain(&arguments[2..]).find_map(misplaced)
        }
        _ => expr.children().find_map(misplaced),
    }
}

fn variable(name: &str) -> Result<Expr, Error> {
    syntax::parse_variable(name).map_err(|error| Error::Setting(error.message))
}
