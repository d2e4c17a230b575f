//! Choosing the settings of an integrator, by method or by name.

use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use saturint_rewrites::definite::Sense;

use crate::names::choose;
use crate::rules::is_named;
use crate::settings::Settings;
use crate::workers::Workers;
use crate::{
    Cancellation, CostModel, DagSize, Error, Extractor, Integrator, LeafCount, Order, Priority, Problem,
    Rules, Scheduler, StepCount, Strategy,
};

/// Settings for an [`Integrator`].
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    pub(crate) settings: Settings,
    order: Order,
    without: Vec<String>,
}

type Setter = fn(Builder, &str) -> Result<Builder, Error>;

const OPTIONS: &[(&str, Setter)] = &[
    ("strategy", |builder, value| Ok(builder.strategy(value.parse()?))),
    ("order", |builder, value| Ok(builder.order(value.parse()?))),
    ("scheduler", |builder, value| Ok(builder.scheduler(value.parse()?))),
    ("cost", |builder, value| Ok(choose("cost model", value, &COST_MODELS)?(builder))),
    ("rules", |builder, path| Ok(builder.clone().rules(builder.settings.rules.with_path(path)?))),
    ("without", |builder, names| {
        Ok(names.split(',').map(str::trim).filter(|name| !name.is_empty()).fold(builder, Builder::without))
    }),
    ("ignore-regions", |builder, value| Ok(builder.ignore_regions(switch(value)?))),
    ("exhaustive", |builder, value| Ok(builder.exhaustive(switch(value)?))),
    ("plain-sum", |builder, value| Ok(builder.plain_sum(switch(value)?))),
    ("real", |builder, value| Ok(builder.real(switch(value)?))),
    ("cases", |builder, value| Ok(builder.cases(switch(value)?))),
    ("smallest", |builder, value| Ok(builder.smallest(switch(value)?))),
    ("assume", |builder, conditions| Ok(builder.assume(conditions))),
    ("digits", |builder, value| Ok(builder.digits(digits(value)?))),
    ("principal-value", |builder, value| Ok(builder.principal_value(switch(value)?))),
    ("max-integrals", |builder, value| Ok(builder.max_integrals(count("max-integrals", value)?))),
    ("max-work", |builder, value| Ok(builder.max_work(count("max-work", value)?))),
    ("extra-work", |builder, value| Ok(builder.extra_work(count("extra-work", value)?))),
    ("portfolio", |builder, value| Ok(builder.portfolio(count("portfolio", value)?))),
    ("timeout", |builder, value| Ok(builder.timeout(seconds(value)?))),
    ("threads", |builder, value| Ok(builder.threads(count("threads", value)?))),
];

type Modifier = fn(Builder) -> Builder;

const COST_MODELS: [(&str, Modifier); 3] = [
    ("leaves", |builder| builder.cost_model(LeafCount)),
    ("dag", |builder| builder.cost_model(DagSize)),
    ("steps", |builder| builder.cost_model(StepCount)),
];

impl Builder {
    /// Sets an option as the command line does: `option("order", "shuffle:7")` is `--order shuffle:7`.
    /// A switch takes `true` or `false`, and `_` may stand for `-`.
    ///
    /// The names are `strategy`, `order`, `scheduler`, `cost`, `rules`, `without`, `ignore-regions`,
    /// `exhaustive`, `plain-sum`, `real`, `cases`, `smallest`, `assume`, `digits`, `principal-value`,
    /// `max-integrals`, `max-work`, `extra-work`, `portfolio`, `timeout` and `threads`.
    ///
    /// ```
    /// let builder = saturint::Integrator::builder().option("strategy", "sequential")?;
    /// assert!(builder.option("strategy", "quick").is_err());
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn option(self, name: &str, value: &str) -> Result<Builder, Error> {
        choose("option", name, OPTIONS)?(self, value)
    }

    /// The rules to use. The default is [`Rules::builtin`].
    pub fn rules(mut self, rules: Rules) -> Builder {
        self.settings.rules = rules;
        self
    }

    /// Switches off a rule or a family.
    pub fn without(mut self, name: &str) -> Builder {
        self.without.push(name.into());
        self
    }

    /// How rules are applied.
    pub fn strategy(mut self, strategy: Strategy) -> Builder {
        self.settings.strategy = strategy;
        self
    }

    /// The order in which rules are tried.
    pub fn order(mut self, order: Order) -> Builder {
        self.order = order;
        self
    }

    /// Which matches saturation takes next.
    pub fn scheduler(mut self, scheduler: Scheduler) -> Builder {
        self.settings.scheduler = scheduler;
        self
    }

    /// Applies each formula wherever it is valid, also outside its `region`. Recurrences then lead
    /// away from the terminal integrals too, and often only a budget ends the search.
    pub fn ignore_regions(mut self, ignore: bool) -> Builder {
        self.settings.ignore_regions = ignore;
        self
    }

    /// Makes saturation open every stage, and keep the steps and candidates that seldom give a smaller answer.
    /// It runs to a fixed point or the end of its [extra work](Self::extra_work).
    pub fn exhaustive(mut self, exhaustive: bool) -> Builder {
        self.settings.exhaustive = exhaustive;
        self
    }

    /// Leaves out the final assembly, so that the answer is the plain sum of the integrated terms.
    pub fn plain_sum(mut self, plain: bool) -> Builder {
        self.settings.assembles = !plain;
        self
    }

    /// Takes the variable and the parameters to be real. The answer is then real, defined and continuous
    /// wherever the integrand is real and bounded, or its outcome has a warning.
    ///
    /// ```
    /// let outcome = saturint::Integrator::builder().real(true).build()?.integrate("tan(x)", "x")?;
    /// assert_eq!(outcome.to_string(), "-log(abs(cos(x)))");
    /// assert!(outcome.continuous);
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn real(mut self, real: bool) -> Builder {
        self.settings.is_real = real;
        self
    }

    /// Gives one `Piecewise` over the special values of the parameters and, for a [real](Self::real)
    /// answer, over their signs.
    pub fn cases(mut self, cases: bool) -> Builder {
        self.settings.splits_cases = cases;
        self
    }

    /// Ranks answers by their size alone, whatever false poles and jumps they have.
    pub fn smallest(mut self, smallest: bool) -> Builder {
        self.settings.is_smallest = smallest;
        self
    }

    /// Assumes conditions such as `a > b, n integer` in every problem, as [`Problem::assuming`] does in one.
    pub fn assume(mut self, conditions: &str) -> Builder {
        self.settings.assumed.push(conditions.into());
        self
    }

    /// How answers are measured. The default is [`LeafCount`].
    pub fn cost_model(mut self, model: impl CostModel + 'static) -> Builder {
        self.settings.cost_model = Arc::new(model);
        self
    }

    /// The number of integrals at which a search stops. A sum has this and
    /// [`max_work`](Self::max_work) once for every 16 terms, up to 64 times.
    pub fn max_integrals(mut self, integrals: usize) -> Builder {
        self.settings.max_integrals = integrals;
        self
    }

    /// The work at which a search stops, in the units of [`Statistics::work`](crate::Statistics::work).
    pub fn max_work(mut self, work: u64) -> Builder {
        self.settings.max_work = work;
        self
    }

    /// The work that may be spent on a better answer once there is one. By default saturation takes a share
    /// that grows with the first answer and with the work that it took.
    pub fn extra_work(mut self, work: u64) -> Builder {
        self.settings.extra_work = Some(work);
        self
    }

    /// The number of orders of [`Strategy::Portfolio`]. The default is 8.
    pub fn portfolio(mut self, orders: u64) -> Builder {
        self.settings.portfolio = orders;
        self
    }

    /// Chooses the route through the saturated graph, in place of the built-in extractor.
    pub fn extractor(mut self, extractor: impl Extractor + 'static) -> Builder {
        self.settings.extractor = Some(Arc::new(extractor));
        self
    }

    /// Schedules saturation: this selects [`Scheduler::BestFirst`], and tells it which integral is best.
    pub fn priority(mut self, priority: impl Priority + 'static) -> Builder {
        self.settings.priority = Some(Arc::new(priority));
        self.scheduler(Scheduler::BestFirst)
    }

    /// How many digits the approximation of a definite integral aims at. The default is 15, and the most 1000.
    /// Once it is set, an antiderivative has an approximation too, with its constants as decimals.
    pub fn digits(mut self, digits: u32) -> Builder {
        self.settings.digits = Some(digits.clamp(1, Settings::MAX_DIGITS));
        self
    }

    /// Takes Cauchy's principal value at each pole, and at infinity on the whole line.
    pub fn principal_value(mut self, is_principal: bool) -> Builder {
        self.settings.sense = if is_principal { Sense::PrincipalValue } else { Sense::Ordinary };
        self
    }

    /// The time after which an integration is abandoned. The default is 30 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Builder {
        self.settings.timeout = Some(timeout);
        self
    }

    /// A handle with which another thread can stop integrations.
    pub fn cancellation(mut self, cancellation: Cancellation) -> Builder {
        self.settings.cancellation = Some(cancellation);
        self
    }

    /// The number of threads. The default is one for each core. It never changes an answer.
    pub fn threads(mut self, threads: usize) -> Builder {
        if self.settings.workers.threads != Some(threads) {
            self.settings.workers = Arc::new(Workers::new(threads));
        }
        self
    }

    /// Checks the settings and makes the integrator.
    pub fn build(self) -> Result<Integrator, Error> {
        const MAX_THREADS: usize = 1024;
        if let Some(threads) =
            self.settings.workers.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads))
        {
            let message = format!("the number of threads must be from 1 to {MAX_THREADS}, not {threads}");
            return Err(Error::Setting(message));
        }
        let mut settings = self.settings.clone();
        let listed = if let Order::Listed(names) = &self.order { names.as_slice() } else { &[] };
        self.without.iter().chain(listed).try_for_each(|name| settings.rules.check_name(name))?;
        if !self.without.is_empty() {
            let kept =
                settings.rules.0.filtered(|rule| !self.without.iter().any(|name| is_named(rule, name)));
            settings.rules = Rules(Arc::new(kept));
        }
        // A contradiction is one error, and not one in each problem.
        if !settings.assumed.is_empty() {
            Problem::parse("x", None)?.assuming_all(&settings.assumed)?;
        }
        settings.ranking = self.order.ranking(&settings.rules).map(Arc::new);
        Ok(Integrator { origin: self, settings })
    }
}

fn switch(value: &str) -> Result<bool, Error> {
    choose("value", value, &[("true", true), ("false", false)])
}

fn count<T: FromStr>(name: &str, value: &str) -> Result<T, Error> {
    value.parse().map_err(|_| Error::Setting(format!("`{name}` must be a whole number, not `{value}`")))
}

fn seconds(value: &str) -> Result<Duration, Error> {
    let duration = value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or_else(|| {
        Error::Setting(format!("`timeout` must be a positive number of seconds, not `{value}`"))
    })
}

fn digits(text: &str) -> Result<u32, Error> {
    let most = Settings::MAX_DIGITS;
    let digits = text.parse().ok().filter(|digits| (1..=most).contains(digits));
    digits.ok_or_else(|| Error::Setting(format!("`{text}` is not a number of digits from 1 to {most}")))
}
