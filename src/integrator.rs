//! The reusable integrator.

use saturint_algebra::Expr;
use saturint_algebra::budget::Budget;

use crate::decimal::with_decimals;
use crate::explain::Trace;
use crate::judge::{Failure, Judge};
use crate::settings::Settings;
use crate::{
    Builder, Error, Explanation, Expression, Outcome, Problem, Status, Strategy, picture, real, saturation,
    sequential,
};

/// Integrates with fixed settings. It can be shared between threads, and clones share a thread pool.
#[derive(Clone, Default)]
pub struct Integrator {
    /// What was asked for.
    pub(crate) origin: Builder,
    /// The same, with rules switched off and ordered.
    pub(crate) settings: Settings,
}

impl Integrator {
    /// Starts from the default settings.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Starts from this integrator's settings, and shares its threads unless their number is changed.
    /// That is cheap enough to give one call its own options or [`Cancellation`](crate::Cancellation).
    pub fn to_builder(&self) -> Builder {
        self.origin.clone()
    }

    /// Integrates an expression in infix or Wolfram syntax.
    pub fn integrate(&self, integrand: &str, var: &str) -> Result<Outcome, Error> {
        self.solve(&Problem::parse(integrand, Some(var))?)
    }

    /// Integrates a problem that has been read already.
    ///
    /// ```
    /// use saturint::{Integrator, Problem};
    ///
    /// let outcome = Integrator::default().solve(&Problem::parse("∫ dt/t", None)?)?;
    /// assert_eq!(outcome.to_string(), "log(t)");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn solve(&self, problem: &Problem) -> Result<Outcome, Error> {
        self.trace(problem, None)
    }

    /// Integrates, and keeps the search for its steps, pictures and graph.
    ///
    /// ```
    /// use saturint::{Integrator, Problem};
    ///
    /// let explanation = Integrator::default().explain(&Problem::parse("x*log(x)", None)?)?;
    /// assert!(explanation.steps()?.iter().any(|step| step.rule.starts_with("parts/")));
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn explain(&self, problem: &Problem) -> Result<Explanation, Error> {
        let mut trace = Trace::with_route();
        let outcome = self.trace(problem, Some(&mut trace))?;
        Ok(Explanation::new(problem.clone(), self.clone(), outcome, trace))
    }

    /// Runs `work` on the items in parallel, and gives the results to `emit` in the order of the items,
    /// each as soon as all before it are done. The first error from `emit` ends the batch.
    ///
    /// ```
    /// let integrator = saturint::Integrator::default();
    /// let mut answers = Vec::new();
    /// integrator.batch(["1/x", "cos(x)"], |text| integrator.integrate(text, "x"), |outcome| {
    ///     outcome.map(|outcome| answers.push(outcome.to_string()))
    /// })?;
    /// assert_eq!(answers, ["log(x)", "sin(x)"]);
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn batch<T, R: Send, E: Send>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: Send>,
        work: impl Fn(T) -> R + Sync,
        emit: impl FnMut(R) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        // Otherwise the first problems would be timed with the compilation of the rules that they use.
        self.origin.workers.map_in_order(|| self.settings.rules.0.compile(), items.into_iter(), work, emit)
    }

    /// Draws, as SVG, which rule the sequential strategy takes at each point of the (n, m) plane.
    ///
    /// Rules outside `family` are shown as hand-offs. `integrand` is in `x` and has the exponents `m`
    /// and `n`. The default is the one that most of the family's rules are written for.
    pub fn map_svg(&self, family: &str, integrand: Option<&str>) -> Result<String, Error> {
        self.origin.settings.rules.check_name(family)?;
        self.settings.guarded(|| picture::map(&self.settings, family, integrand))?
    }

    pub(crate) fn trace(&self, problem: &Problem, mut trace: Option<&mut Trace>) -> Result<Outcome, Error> {
        let problem = problem.clone().assuming_all(&self.settings.assumed)?;
        if let Some(integrand) = problem.spelling.with_decimals.clone() {
            // As constants, decimals may hide a zero: 0.123456789 + 0.876543211 - 1.
            let has_value = |result: &Expression| self.settings.guarded(|| result.0.with_fractions()).is_ok();
            match self.answer(Problem { integrand, ..problem.clone() }, trace.as_deref_mut()) {
                Ok(outcome) if outcome.antiderivative.iter().chain(&outcome.value).any(has_value) => {
                    return Ok(outcome);
                }
                Ok(outcome) if outcome.status == Status::Timeout => return Ok(outcome),
                _ => {}
            }
        }
        self.answer(problem, trace)
    }

    fn answer(&self, problem: Problem, trace: Option<&mut Trace>) -> Result<Outcome, Error> {
        if let Some(integral) = problem.definite() {
            return crate::complex::integrate(self, &problem, &integral, trace);
        }
        let mut outcome = real::integrate(self, &problem, trace)?;
        if let Some((answer, digits)) = outcome.antiderivative.as_ref().zip(self.settings.digits) {
            outcome.approximation = self.settings.guarded(|| with_decimals(&answer.0, digits)).ok();
        }
        Ok(outcome)
    }

    /// One search for an antiderivative, which ends by the deadline of `limits`.
    pub(crate) fn search(
        &self,
        problem: &Problem,
        limits: &Budget,
        trace: Option<&mut Trace>,
    ) -> Result<Outcome, Error> {
        let integrate = || {
            let settings = self.settings.for_problem(problem);
            let budget =
                Budget { assumptions: problem.assumptions.clone(), ..limits.with_work(settings.max_work) };
            let integrand = budget.run(|| problem.assumptions.simplify(&problem.integrand)).0;
            let problem = Problem { integrand: integrand.map_err(Error::halted)?, ..problem.clone() };
            let mut judge = Judge::new(&problem, &settings, trace);
            let (result, _) = budget.run(|| match settings.strategy {
                Strategy::Saturate => saturation::integrate(&mut judge, &budget),
                Strategy::Sequential => sequential::integrate(&mut judge, &budget),
                Strategy::Portfolio => sequential::portfolio(&mut judge, &budget),
            });
            judge.outcome(result.unwrap_or_else(|halt| Err(Failure::Halted(halt))))
        };
        let workers = &self.origin.workers;
        if is_small(&problem.integrand) { workers.here(integrate) } else { workers.run(integrate) }
    }
}

/// Whether an integral is likely to be done in less time than it takes to start and wake threads.
fn is_small(integrand: &Expr) -> bool {
    let is_high =
        |part: &Expr| part.exponent().as_number().is_some_and(|exponent| exponent.abs().to_f64() > 4.0);
    integrand.leaf_count() <= 40 && !integrand.any(&mut |part| is_high(part))
}
