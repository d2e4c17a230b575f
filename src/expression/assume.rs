//! Assumptions, as users state them.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Expr, Random};
use saturint_syntax::{infix, read_conditions};

use crate::{Error, Expression, Problem};

/// What looking for a contradiction may spend.
const CHECK_WORK: u64 = 20_000_000;

impl Problem {
    /// Whether the integrand has a step or a corner in the variable, which makes the problem a real one.
    pub(crate) fn has_steps(&self) -> bool {
        let is_step =
            |part: &Expr| part.as_call().is_some_and(|call| call.0.has_steps()) && part.contains(&self.var);
        self.integrand.has_steps() && self.integrand.any(&mut |part| is_step(part))
    }

    pub(crate) fn on_the_real_line(&self) -> Problem {
        Problem { assumptions: self.assumptions.with_real_symbols(), ..self.clone() }
    }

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
        self.assuming_all(&[conditions.into()])
    }

    /// The conditions that are assumed.
    pub fn assumed(&self) -> Vec<Expression> {
        self.assumptions.conditions().iter().cloned().map(Expression).collect()
    }

    /// Each text is read beside this problem, whose variable and names decide what its words mean.
    pub(crate) fn assuming_all(mut self, texts: &[String]) -> Result<Problem, Error> {
        let mut conditions = Vec::new();
        for text in texts {
            let names = [self.posed().0.symbols(), vec![self.var.clone()]].concat();
            let read = read_conditions(text, self.var.as_symbol().unwrap_or("x"), &names)
                .map_err(|error| Error::Setting(format!("in the assumptions, {error}")))?;
            conditions.extend(read.conditions);
            self.complex.extend(read.complex);
            self.spelling.note(read.warnings);
        }
        self.under(&conditions)
    }

    fn under(self, conditions: &[Expr]) -> Result<Problem, Error> {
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
