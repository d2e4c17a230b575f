//! All the points of a periodic family at once: an expression at x + k·period, for a whole number k.

use saturint_algebra::{Assumptions, Coef, Expr, Func, FunctionClass, Rational};
use saturint_analysis::Judge;

/// The most periods of a family after which all of an answer's waves must repeat.
const MAX_PERIODS: i64 = 12;

/// The whole number of periods by which a point is moved.
pub(super) fn index() -> Expr {
    Expr::symbol("#k")
}

/// How much a linear argument grows in one period, in the units after which its function repeats.
fn advance(call: &Expr, var: &Expr, period: &Expr) -> Option<Rational> {
    let (func, arguments) = call.as_call().filter(|_| call.contains(var))?;
    let unit = match func {
        Func::Floor | Func::Ceiling => Expr::one(),
        Func::EllipticE | Func::EllipticF | Func::EllipticPi => Expr::pi(),
        _ => func.is_circular().then(Expr::pi)?,
    };
    let argument = Some(&arguments[func.main_argument(arguments.len())]).filter(|own| !own.has_steps())?;
    Coef::from(&(argument.derivative(var)? * period / unit)).as_rational().cloned()
}

/// The fewest periods after which each wave of an expression is itself or its negative.
pub(super) fn repetition(expr: &Expr, var: &Expr, period: &Expr) -> i64 {
    let mut unit = Rational::ONE;
    expr.visit(&mut |part| unit = advance(part, var, period).map_or(unit.clone(), |own| unit.gcd(&own)));
    unit.recip().to_integer().filter(|count| *count <= MAX_PERIODS).unwrap_or(1)
}

/// What the judge knows, and that the index is a whole number.
pub(super) fn whole_index(judge: &Judge) -> Assumptions {
    let given = judge.assumptions();
    given.and(&index().element_of(Func::Integers)).unwrap_or(given)
}

pub(super) struct Shifted<'a> {
    var: &'a Expr,
    period: &'a Expr,
    judge: &'a Judge,
    /// The steps that are not periodic stand as constants under these names.
    frozen: Vec<(Expr, Expr)>,
}

impl<'a> Shifted<'a> {
    pub fn new(var: &'a Expr, period: &'a Expr, judge: &'a Judge) -> Shifted<'a> {
        Shifted { var, period, judge, frozen: Vec::new() }
    }

    /// Whether an expression has no wave and no floor. It then has few breaks, each examined by itself.
    fn has_few_breaks(&self, expr: &Expr) -> bool {
        let repeats = |part: &Expr| match part.as_call() {
            Some((func, _)) => {
                func.is_circular()
                    || func.class() > FunctionClass::Elementary
                    || matches!(func, Func::Floor | Func::Ceiling | Func::Mod)
            }
            None => {
                part.exponent().holds_i()
                    || (part.exponent().contains(self.var)
                        && !self.judge.assumptions().is_positive(part.base()))
            }
        };
        !expr.any(&mut |part| part.contains(self.var) && repeats(part))
    }

    /// The sum of the terms that may break periodically, and that of the others.
    pub fn periodic_terms(&self, sum: &Expr) -> (Expr, Expr) {
        let (others, periodic): (Vec<_>, Vec<_>) =
            sum.terms().iter().cloned().partition(|term| self.has_few_breaks(term));
        (Expr::sum(periodic), Expr::sum(others))
    }

    /// The expression at x + k·period, with k taken out of its waves and floors.
    pub fn apply(&mut self, expr: &Expr) -> Expr {
        let (var, k) = (self.var, index());
        let shifted = expr.replace(&mut |part| {
            if part == var {
                return Some(var + &k * self.period);
            }
            let (func, arguments) = part.as_call().filter(|_| part.contains(var))?;
            if matches!(func, Func::Sign | Func::UnitStep | Func::HeavisideTheta) && self.has_few_breaks(part)
            {
                return Some(self.frozen(part));
            }
            if let (Func::Equal, [floor, turns]) = (func, arguments)
                && *floor == turns.apply(Func::Floor)
            {
                return advance(floor, var, self.period)?.is_integer().then(|| part.clone());
            }
            let count = advance(part, var, self.period)?.to_integer()?;
            Some(match (func, func.sine_cosine_powers()) {
                (_, Some((p, q))) => {
                    Expr::int(-1).pow(&(Expr::int((count * (p + q)).rem_euclid(2)) * &k)) * part
                }
                (Func::Floor | Func::Ceiling, _) => part + Expr::int(count) * &k,
                _ => {
                    let mut complete = arguments.to_vec();
                    complete[func.main_argument(arguments.len())] = Expr::pi() * Expr::ratio(1, 2);
                    part + Expr::int(2 * count) * &k * Expr::call(func, complete)
                }
            })
        });
        whole_index(self.judge).simplify(&shifted)
    }

    fn frozen(&mut self, step: &Expr) -> Expr {
        if let Some((name, _)) = self.frozen.iter().find(|pair| pair.1 == *step) {
            return name.clone();
        }
        let name = Expr::symbol(&format!("#s{}", self.frozen.len()));
        self.frozen.push((name.clone(), step.clone()));
        name
    }

    /// With the steps back in the place of their names.
    pub fn thawed(&self, expr: &Expr) -> Expr {
        self.frozen.iter().fold(expr.clone(), |expr, (name, step)| expr.substitute(name, step))
    }

    /// Runs a task with a judge who knows that k is whole. It has no sample of k, so it chooses nothing about it.
    pub fn judging<T>(&self, task: impl FnOnce(&Judge) -> T) -> T {
        let judge = Judge::choosing(&whole_index(self.judge), self.judge.sample());
        let result = task(&judge);
        self.judge.adopt(&judge.choices());
        result
    }
}
