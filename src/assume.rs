//! Assumptions, as users state them.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Expr, Random};
use saturint_syntax::{infix, parse_conditions};

use crate::{Error, Expression, Problem};

/// What looking for a contradiction may spend.
const CHECK_WORK: u64 = 20_000_000;

pub(crate) fn read(text: &str, var: &str) -> Result<Vec<Expr>, Error> {
    parse_conditions(text, var).map_err(|error| Error::Setting(format!("in the assumptions, {error}")))
}

impl Problem {
    /// The same problem, for values that satisfy these conditions. A contradiction is an error.
    ///
    /// ```
    /// use saturint::{Integrator, Problem};
    ///
    /// let problem = Problem::parse("1/sqrt(a^2 - x^2)", None)?.assuming("a > 0")?;
    /// assert_eq!(Integrator::default().solve(&problem)?.to_string(), "arcsin(x/a)");
    /// assert!(problem.assuming("a + 1 < 0").is_err());
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn assuming(self, conditions: &str) -> Result<Problem, Error> {
        let conditions = read(conditions, self.var.as_symbol().unwrap_or("x"))?;
        self.under(&conditions)
    }

    /// The conditions that are assumed.
    pub fn assumed(&self) -> Vec<Expression> {
        self.assumptions.conditions().iter().cloned().map(Expression).collect()
    }

    pub(crate) fn under(self, conditions: &[Expr]) -> Result<Problem, Error> {
        if conditions.is_empty() {
            return Ok(self);
        }
        let list = |conditions: &[Expr]| Vec::from_iter(conditions.iter().map(infix)).join(", ");
        let extend = || {
            let all = conditions.iter().try_fold(self.assumptions.clone(), |known, condition| {
                known.and(condition).ok_or_else(|| match (known.conditions(), condition.as_truth()) {
                    (_, Some(_)) => "one of the assumptions never holds".into(),
                    ([], _) => format!("the assumption {} never holds", infix(condition)),
                    (earlier, _) => {
                        format!("the assumption {} contradicts {}", infix(condition), list(earlier))
                    }
                })
            })?;
            match all.sample(&[], &mut Random::new(1)) {
                Some(_) => Ok(all),
                None => Err(format!("no real values were found that satisfy {}", list(all.conditions()))),
            }
        };
        let extended = Budget::UNLIMITED.with_work(CHECK_WORK).run(extend).0;
        let extended = extended.unwrap_or_else(|halt| Err(format!("in the assumptions, {halt}")));
        Ok(Problem { assumptions: extended.map_err(Error::Setting)?, ..self })
    }
}
