//! The bounds of a problem.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Quadrant;
use saturint_rewrites::definite::{Definite, PathPoint, bound_from_expr, bound_to_expr};
use saturint_syntax::{infix, read_bound};

use crate::expression::misplaced;
use crate::{Error, Expression, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bounds([PathPoint; 2]);

impl Problem {
    /// Makes this a definite integral along the real line. A bound is an expression, `oo` or `-oo`.
    ///
    /// ```
    /// let problem = saturint::Problem::parse("exp(-a*x^2)", None)?.between("0", "oo")?;
    /// let outcome = saturint::Integrator::default().solve(&problem)?;
    /// assert_eq!(outcome.to_string(), "sqrt(pi/a)/2");
    /// assert_eq!(outcome.conditions[0].to_string(), "a > 0");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn between(mut self, lower: &str, upper: &str) -> Result<Problem, Error> {
        if self.bounds.is_some() {
            return Err(Error::Setting("the integral has its bounds already: give them once".into()));
        }
        let read = |which, text| {
            read_bound(text, &self.integrand, &self.var)
                .map_err(|error| Error::Setting(format!("in the {which} bound `{text}`: {error}")))
        };
        let ((lower, of_lower), (upper, of_upper)) = (read("lower", lower)?, read("upper", upper)?);
        self.spelling.note(of_lower.into_iter().chain(of_upper));
        self.with_bounds([lower, upper])
    }

    /// The lower and the upper bound of a definite integral. An infinite one is `Infinity` or its negative.
    pub fn bounds(&self) -> Option<(Expression, Expression)> {
        self.bounds
            .as_ref()
            .map(|Bounds(ends)| ends.each_ref().map(|end| Expression(bound_to_expr(end))).into())
    }

    pub(crate) fn with_bounds(mut self, bounds: [Expr; 2]) -> Result<Problem, Error> {
        for bound in &bounds {
            if misplaced(bound).is_some() {
                return Err(Error::Setting(format!("the bound {} is no number", infix(bound))));
            }
            if bound.contains(&self.var) {
                let (bound, var) = (infix(bound), infix(&self.var));
                return Err(Error::Setting(format!(
                    "the bound {bound} holds the variable {var}: give one of them another name"
                )));
            }
            let is_complex = || {
                bound.holds_i() && bound.has_symbols()
                    || Quadrant::of_number(bound).is_some_and(|place| place.imaginary.is_ne())
            };
            if saturint_algebra::budget::attempt(u64::MAX, is_complex) != Some(false) {
                return Err(Error::Setting(format!(
                    "the bound {} is not real: the path is the real line",
                    infix(bound)
                )));
            }
        }
        self.bounds = Some(Bounds(bounds.each_ref().map(bound_from_expr)));
        Ok(self)
    }

    /// The integrand, inside its integral if that has bounds. Its text reads back as the problem.
    pub(crate) fn posed(&self) -> Expression {
        if self.bounds.is_some() { self.unevaluated() } else { self.integrand() }
    }

    pub(crate) fn unevaluated(&self) -> Expression {
        Expression(match self.definite() {
            Some(integral) => integral.to_expr(),
            None => Expr::call(Func::Int, vec![self.integrand.clone(), self.var.clone()]),
        })
    }

    pub(crate) fn definite(&self) -> Option<Definite> {
        let Bounds([lower, upper]) = self.bounds.clone()?;
        Some(Definite { integrand: self.integrand.clone(), var: self.var.clone(), lower, upper })
    }
}

/// The integrand and the bounds of `Int[f, {x, a, b}]`, or any other expression as it is.
pub(crate) fn separated(expr: Expr, var: &Expr) -> (Expr, Option<[Expr; 2]>) {
    if let Some((Func::Int, [integrand, range])) = expr.as_call()
        && let Some((Func::List, [own, lower, upper])) = range.as_call()
        && own == var
    {
        return (integrand.clone(), Some([lower.clone(), upper.clone()]));
    }
    (expr, None)
}
