//! The reusable integrator.

mod builder;

pub use self::builder::Builder;
use crate::search::Trace;
use crate::settings::Settings;
use crate::solve::solve;
use crate::{Error, Explanation, Outcome, Problem, picture};

/// Integrates with fixed settings. It can be shared between threads, and clones share a thread pool.
#[derive(Clone)]
pub struct Integrator {
    /// What was asked for.
    pub(crate) origin: Builder,
    /// The same, with rules switched off and ordered.
    pub(crate) settings: Settings,
}

impl Default for Integrator {
    fn default() -> Integrator {
        let origin = Builder::default();
        Integrator { settings: origin.settings.clone(), origin }
    }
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
        solve(&self.settings, problem, None)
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
        let outcome = solve(&self.settings, problem, Some(&mut trace))?;
        Ok(Explanation::new(problem.clone(), self.settings.clone(), outcome, trace))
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
        self.settings.workers.map_in_order(|| self.settings.rules.0.compile(), items.into_iter(), work, emit)
    }

    /// Draws, as SVG, which rule the sequential strategy takes at each point of the (n, m) plane.
    ///
    /// Rules outside `family` are shown as hand-offs. `integrand` is in `x` and has the exponents `m`
    /// and `n`. The default is the one that most of the family's rules are written for.
    pub fn map_svg(&self, family: &str, integrand: Option<&str>) -> Result<String, Error> {
        self.origin.settings.rules.check_name(family)?;
        self.settings.guarded(|| picture::map(&self.settings, family, integrand))?
    }
}
