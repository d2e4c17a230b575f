//! One-sided limits, and whether an integral converges at a point.
//!
//! The variable is written as p ± 1/X or ±X, and the expression is expanded as X → ∞ in powers of X,
//! of its logarithms and of exponentials. A series carries its error terms, so a result is either
//! right or not known, and then the expansion is repeated with more terms.

pub mod constants;
mod expansion;
mod functions;
mod growth;
mod series;
mod singular;
mod substitution;
mod value;

use std::cmp::Ordering;

use constants::{canonical, has_parameters};
use expansion::Expansion;
use growth::Growth;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Node};
use series::{Expanded, Gap, oscillates, phase, waves};
pub(crate) use singular::{cut, in_exponentials, in_simpler_functions};
use substitution::Substitution;
pub use value::{NoValue, value_at};

use crate::{Judge, Quadrant, estimate};

/// How many terms of each power series are kept, in turn.
const LENGTHS: [usize; 6] = [1, 2, 4, 7, 12, 24];
/// The work that one limit may take.
const MAX_WORK: u64 = 4_000_000;

/// Where a real variable tends to, and from which side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Approach {
    Above(Expr),
    Below(Expr),
    Infinity,
    MinusInfinity,
}

impl Approach {
    /// The point, if it is finite.
    pub fn point(&self) -> Option<&Expr> {
        match self {
            Approach::Above(point) | Approach::Below(point) => Some(point),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    Finite(Expr),
    /// The expression is unbounded.
    Infinite,
    /// It is bounded, and has no limit.
    Oscillating,
}

/// The limit, if it can be found. Parameters are real, and the judge is asked for what it depends on.
///
/// ```
/// use saturint_algebra::{Assumptions, Expr, Func};
/// use saturint_analysis::Judge;
/// use saturint_analysis::asymptotics::{Approach, Limit, limit};
///
/// let x = Expr::symbol("x");
/// let judge = Judge::proving(&Assumptions::NONE);
/// let found = limit(&(x.apply(Func::Sin) / &x), &x, &Approach::Above(Expr::zero()), &judge);
/// assert_eq!(found, Some(Limit::Finite(Expr::one())));
/// ```
pub fn limit(expr: &Expr, var: &Expr, approach: &Approach, judge: &Judge) -> Option<Limit> {
    let found = attempt(MAX_WORK, || {
        Some(match limit_by_parts(expr, Substitution { var, approach, judge })? {
            Limit::Finite(value) => Limit::Finite(canonical(&value, judge)),
            none => none,
        })
    });
    found.flatten()
}

/// Terms and factors that are continuous keep their form, and only the others are expanded.
fn limit_by_parts(expr: &Expr, near: Substitution) -> Option<Limit> {
    type Join = fn(Vec<Expr>) -> Expr;
    let (parts, join): (&[Expr], Join) = match expr.node() {
        Node::Sum(terms) => (terms, Expr::sum),
        _ => (expr.factors(), Expr::product),
    };
    let (mut values, mut singular) = (Vec::new(), Vec::new());
    for part in parts {
        match attempt(MAX_WORK, || near.value(part)).flatten() {
            Some(value) => values.push((part, value)),
            None => singular.push(part.clone()),
        }
    }
    let with_values = |rest: Expr, values: Vec<(&Expr, Expr)>| {
        Some(Limit::Finite(join(values.into_iter().map(|pair| pair.1).chain([rest]).collect())))
    };
    if singular.is_empty() {
        return with_values(join(Vec::new()), values);
    }
    if values.is_empty() {
        return limit_by_series(expr, near);
    }
    let (is_sum, judge) = (expr.terms().len() > 1, near.judge);
    // A factor that vanishes may make up for one that has no limit.
    let by_itself = judge.tentatively(|| match limit_by_parts(&join(singular.clone()), near)? {
        Limit::Finite(rest) => with_values(rest, values.clone()),
        none => (is_sum || values.iter().all(|pair| judge.is_nonzero(&pair.1))).then_some(none),
    });
    if by_itself.is_some() || is_sum {
        return by_itself;
    }
    let count = singular.len();
    singular.extend(values.extract_if(.., |pair| may_vanish(&pair.1, judge)).map(|pair| pair.0.clone()));
    if singular.len() == count {
        return None;
    }
    match limit_by_series(&join(singular), near)? {
        Limit::Finite(rest) => with_values(rest, values),
        none => values.iter().all(|pair| judge.is_nonzero(&pair.1)).then_some(none),
    }
}

fn may_vanish(value: &Expr, judge: &Judge) -> bool {
    judge.is_zero(value) || (!has_parameters(value) && Quadrant::of_number(value).is_none())
}

fn limit_by_series(expr: &Expr, near: Substitution) -> Option<Limit> {
    with_more_terms(near, |expansion| {
        let (series, arithmetic) = (expansion.series(expr)?, expansion.arithmetic);
        if arithmetic.grows(&series)? {
            return Ok(Limit::Infinite);
        }
        let value = arithmetic.trends(&series)?.constant;
        if !oscillates(&value) {
            return Ok(Limit::Finite(value.to_expr()));
        }
        let mean = mean(&value);
        if arithmetic.vanishes(&(&value - &mean)) {
            return Ok(Limit::Finite(mean.to_expr()));
        }
        let swings = arithmetic.is_nonzero(&(&value - mean)) && arithmetic.all_waves_turn(&value);
        if swings { Ok(Limit::Oscillating) } else { Err(Gap::Unknown) }
    })
}

/// The sign of a real expression just beside a point, or far out.
pub fn sign_near(expr: &Expr, var: &Expr, approach: &Approach, judge: &Judge) -> Option<Ordering> {
    let near = Substitution { var, approach, judge };
    attempt(MAX_WORK, || with_more_terms(near, |expansion| expansion.sign(expr)))?
}

/// Whether an expression is shown not to be real just beside a point.
pub fn is_complex_near(expr: &Expr, var: &Expr, approach: &Approach, judge: &Judge) -> bool {
    /// How many terms are searched for one that is not real.
    const LENGTH: usize = 4;
    let near = Substitution { var, approach, judge };
    let is_complex = |coef: &Coef| {
        let constant = coef.to_expr();
        match judge.known_quadrant(&constant) {
            _ if oscillates(coef) => false,
            Some(quadrant) => quadrant.imaginary.is_ne(),
            None => constants::real_and_imaginary(&constant, judge)
                .is_some_and(|parts| judge.is_nonzero(&parts.1)),
        }
    };
    let has_complex_term = || {
        let series = Expansion::new(near, LENGTH).series(expr);
        series.is_ok_and(|series| series.terms.iter().any(|(_, coef)| is_complex(coef)))
    };
    attempt(MAX_WORK, || !near.stays_real(expr) && has_complex_term()) == Some(true)
}

fn with_more_terms<T>(near: Substitution, task: impl Fn(&mut Expansion) -> Expanded<T>) -> Option<T> {
    let mut results = LENGTHS.iter().map(|&length| task(&mut Expansion::new(near, length)));
    results.find(|result| !matches!(result, Err(Gap::Imprecise)))?.ok()
}

/// The terms of a coefficient that hold no wave.
fn mean(coef: &Coef) -> Coef {
    let numerator = Coef::from(coef.numerator());
    let scale = (coef / &numerator).to_expr();
    let terms = numerator.numerator().to_expr().distribute(&scale);
    Coef::sum(terms.terms().iter().filter(|term| term.is_free_of(&phase())).map(Coef::from))
}

/// What the leading terms of an integrand say of its integral up to a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Convergence {
    Converges,
    /// With the leading term, unless that oscillates.
    Diverges(Option<Expr>),
}

/// Compares the integrand with 1/(X·log X·log log X ⋯), the border of convergence.
pub fn convergence(integrand: &Expr, var: &Expr, approach: &Approach, judge: &Judge) -> Option<Convergence> {
    let near = Substitution { var, approach, judge };
    let (large, jacobian) = match approach {
        Approach::Above(point) => ((var - point).recip(), -2),
        Approach::Below(point) => ((point - var).recip(), -2),
        Approach::Infinity => (var.clone(), 0),
        Approach::MinusInfinity => (-var, 0),
    };
    let jacobian = Growth::logarithm(0).pow(&Coef::int(jacobian));
    let judge = |expansion: &mut Expansion| {
        let (series, arithmetic) = (expansion.series(integrand)?, expansion.arithmetic);
        let is_integrable = |growth: &Growth| {
            let border = (0..=growth.depth() + 1).map(Growth::logarithm);
            Ok(arithmetic
                .trend(&border.fold(growth.times(&jacobian), |all, scale| all.times(&scale)))?
                .is_lt())
        };
        let mut largest = None;
        for (growth, coef) in &series.terms {
            if is_integrable(growth)? || arithmetic.vanishes(coef) {
                continue;
            }
            // Dirichlet: a wave of steady frequency converges under an amplitude that decays.
            let is_steady = oscillates(coef)
                && waves(coef).iter().all(|(wave, _)| has_steady_frequency(wave))
                && arithmetic.all_waves_turn(coef);
            if !(is_steady
                && arithmetic.vanishes(&mean(coef))
                && arithmetic.trend(&growth.times(&jacobian))?.is_lt())
            {
                largest = Some(arithmetic.leading(&series)?);
                let (leading, factor) = largest.as_ref().expect("it was just set");
                if oscillates(factor) && !(is_steady && leading == growth) {
                    return Err(Gap::Unknown);
                }
                break;
            }
        }
        if let Some((growth, coef)) = largest {
            return Ok(Convergence::Diverges(
                (!oscillates(&coef)).then(|| coef.to_factored_expr() * growth.to_expr(&large)),
            ));
        }
        for error in &series.errors {
            if !is_integrable(error)? {
                return Err(Gap::Imprecise);
            }
        }
        Ok(Convergence::Converges)
    };
    attempt(MAX_WORK, || {
        if approach.point().is_some() && attempt(MAX_WORK, || near.value(integrand)).flatten().is_some() {
            return Some(Convergence::Converges);
        }
        with_more_terms(near, judge)
    })?
}

/// Whether this is 1 or exp(c·X).
fn has_steady_frequency(wave: &Expr) -> bool {
    let is_linear =
        |factor: &Expr| factor.exponent().derivative(&phase()).is_some_and(|rate| rate.is_free_of(&phase()));
    wave.factors().iter().all(|factor| factor.base().is_free_of(&phase()) && is_linear(factor))
}
