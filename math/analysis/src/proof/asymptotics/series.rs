//! Truncated sums of orders of growth, and their arithmetic.
//!
//! Terms are not kept in order: whether x^a outgrows x is asked only where the result depends on it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use saturint_algebra::budget::spend;
use saturint_algebra::{Coef, Expr, Sorting};

use super::growth::Growth;
use crate::Judge;
use crate::zeros::coefficients;

/// Why there is no expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// More terms may help.
    Imprecise,
    Unknown,
}

pub(super) type Expanded<T = Series> = Result<T, Gap>;

/// Σ coefficient·growth + Σ O(error). A coefficient is constant, or a polynomial in waves exp(±I·g(X)).
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    pub terms: Vec<(Growth, Coef)>,
    pub errors: Vec<Growth>,
}

/// What stands for X in a wave, under a name that no input can spell.
pub(super) fn phase() -> Expr {
    Expr::symbol("$phase")
}

pub(super) fn oscillates(coef: &Coef) -> bool {
    coef.as_rational().is_none() && coef.contains(&phase())
}

impl Series {
    pub fn term(growth: Growth, coef: Coef) -> Series {
        Series { terms: Vec::from_iter((!coef.is_zero()).then_some((growth, coef))), errors: Vec::new() }
    }

    pub fn constant(value: Coef) -> Series {
        Series::term(Growth::CONSTANT, value)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.errors.is_empty()
    }

    pub fn scaled(&self, growth: &Growth, coef: &Coef) -> Series {
        if coef.is_zero() {
            return Series::default();
        }
        Series {
            terms: self.terms.iter().map(|(own, factor)| (own.times(growth), factor * coef)).collect(),
            errors: self.errors.iter().map(|error| error.times(growth)).collect(),
        }
    }

    fn orders(&self) -> impl Iterator<Item = &Growth> {
        self.terms.iter().map(|term| &term.0).chain(&self.errors)
    }
}

/// A series as what grows, what stays and what vanishes.
pub(super) struct Trends {
    pub growing: Vec<(Growth, Coef)>,
    pub constant: Coef,
    pub vanishing: Series,
}

/// The arithmetic of series, which keeps `length` terms of each power series.
#[derive(Clone, Copy)]
pub(super) struct Truncation<'a> {
    pub judge: &'a Judge,
    pub length: usize,
}

impl Truncation<'_> {
    fn sign(&self, real: &Coef) -> Option<Ordering> {
        match real.as_rational() {
            Some(_) => Some(real.number().cmp(&0.into())),
            None => self.judge.sign(&real.to_expr()),
        }
    }

    pub fn trend(&self, growth: &Growth) -> Expanded<Ordering> {
        growth.trend(&|exponent| self.sign(exponent)).ok_or(Gap::Unknown)
    }

    fn compare(&self, a: &Growth, b: &Growth) -> Expanded<Ordering> {
        self.trend(&a.times(&b.recip()))
    }

    pub fn vanishes(&self, coef: &Coef) -> bool {
        coef.is_zero() || (coef.as_rational().is_none() && self.is_hidden_zero(coef))
    }

    fn is_hidden_zero(&self, coef: &Coef) -> bool {
        if !oscillates(coef) {
            return self.judge.is_zero(&coef.to_expr());
        }
        waves(coef).iter().all(|(_, amplitude)| self.judge.is_zero(amplitude))
    }

    /// Whether a coefficient is proved or chosen not to vanish. Waves of distinct phases are independent.
    pub fn is_nonzero(&self, coef: &Coef) -> bool {
        if !oscillates(coef) {
            return coef.as_rational().is_some() || self.judge.is_nonzero(&coef.to_expr());
        }
        let all = waves(coef);
        all.iter().any(|(wave, amplitude)| {
            let is_apart = |(other, _): &(Expr, Expr)| other == wave || self.turns(&(wave / other));
            self.judge.is_nonzero(amplitude) && all.iter().all(is_apart)
        })
    }

    /// Whether no wave of a coefficient stands still, as exp(I k X) does for k = 0.
    pub fn all_waves_turn(&self, coef: &Coef) -> bool {
        waves(coef).iter().all(|(wave, _)| wave.is_one() || self.turns(wave))
    }

    fn turns(&self, wave: &Expr) -> bool {
        let exponents = wave.factors().iter().filter(|factor| factor.base().is_free_of(&phase()));
        let angle = Coef::from(&Expr::sum(exponents.map(|factor| factor.exponent().clone())));
        angle.contains(&phase())
            && coefficients(&angle, &phase()).iter().any(|rate| self.judge.is_nonzero(&rate.to_expr()))
    }

    /// Whether one of the errors is known to cover this growth, without any new assumption.
    fn is_covered(&self, growth: &Growth, errors: &[Growth]) -> bool {
        let known = |exponent: &Coef| match exponent.as_rational() {
            Some(_) => self.sign(exponent),
            None => self.judge.known_sign(&exponent.to_expr()),
        };
        spend(errors.len() as u64);
        errors.iter().any(|error| growth.compare(error, &known).is_some_and(Ordering::is_le))
    }

    fn largest(&self, errors: impl IntoIterator<Item = Growth>) -> Vec<Growth> {
        let mut kept: Vec<Growth> = Vec::new();
        for error in errors {
            if !self.is_covered(&error, &kept) {
                kept.retain(|old| !self.is_covered(old, std::slice::from_ref(&error)));
                kept.push(error);
            }
        }
        kept
    }

    fn collected(mut terms: Vec<(Growth, Coef)>, errors: Vec<Growth>) -> Series {
        terms.order_by(|a, b| a.0.cmp(&b.0));
        let merged = terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|like| (like[0].0.clone(), Coef::sum(like.iter().map(|term| &term.1))));
        Series { terms: merged.filter(|term| !term.1.is_zero()).collect(), errors }
    }

    pub fn sum(&self, parts: impl IntoIterator<Item = Series>) -> Series {
        let (terms, errors): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.terms, part.errors)).unzip();
        let errors = self.largest(errors.into_iter().flatten());
        let terms = terms.into_iter().flatten().filter(|term| !self.is_covered(&term.0, &errors)).collect();
        Truncation::collected(terms, errors)
    }

    pub fn product(&self, a: &Series, b: &Series) -> Series {
        self.product_within(a, b, &[])
    }

    fn product_within(&self, a: &Series, b: &Series, errors: &[Growth]) -> Series {
        let spread = |a: &Series, b: &Series| {
            Vec::from_iter(a.errors.iter().flat_map(|error| b.orders().map(|order| error.times(order))))
        };
        let errors = self.largest([errors.to_vec(), spread(a, b), spread(b, a)].concat());
        let pairs = a.terms.iter().flat_map(|left| b.terms.iter().map(move |right| (left, right)));
        let terms = pairs.filter_map(|(left, right)| {
            let growth = left.0.times(&right.0);
            (!self.is_covered(&growth, &errors)).then(|| (growth, &left.1 * &right.1))
        });
        Truncation::collected(terms.collect(), errors)
    }

    /// Σ cₖ·smallᵏ. `coefficient` is asked for k = 0, 1, …, and gives `None` once all the rest are zero.
    pub fn power_series(&self, small: &Series, mut coefficient: impl FnMut(i64) -> Option<Coef>) -> Series {
        let coefs: Vec<Coef> = (0..self.length as i64).map_while(&mut coefficient).collect();
        let errors = if coefs.len() < self.length { Vec::new() } else { self.remainder(small, self.length) };
        let mut power = Series::constant(Coef::one());
        let mut parts = vec![Series { terms: Vec::new(), errors: errors.clone() }];
        for (degree, coef) in coefs.iter().enumerate() {
            if degree > 0 {
                power = self.product_within(&power, small, &errors);
            }
            parts.push(power.scaled(&Growth::CONSTANT, coef));
        }
        self.sum(parts)
    }

    /// The errors that make up O(smallⁿ).
    pub fn remainder(&self, small: &Series, n: usize) -> Vec<Growth> {
        self.largest(small.orders().map(|order| order.pow(&Coef::int(n as i64))))
    }

    /// The largest term that is not zero.
    pub fn leading(&self, series: &Series) -> Expanded<(Growth, Coef)> {
        let mut terms: Vec<&(Growth, Coef)> = series.terms.iter().collect();
        while !terms.is_empty() {
            let mut largest = 0;
            for at in 1..terms.len() {
                if self.compare(&terms[at].0, &terms[largest].0)?.is_gt() {
                    largest = at;
                }
            }
            let (growth, mut coef) = terms.remove(largest).clone();
            // Exponents that differ in form may be equal under the assumptions.
            for other in std::mem::take(&mut terms) {
                match self.compare(&other.0, &growth)? {
                    Ordering::Equal => coef = coef + &other.1,
                    _ => terms.push(other),
                }
            }
            for error in &series.errors {
                if self.compare(error, &growth)?.is_ge() {
                    return Err(Gap::Imprecise);
                }
            }
            if !self.vanishes(&coef) {
                if self.is_nonzero(&coef) {
                    return Ok((growth, coef));
                }
                if oscillates(&coef) || self.judge.vanishes(&coef.to_expr()) != Some(true) {
                    return Err(Gap::Unknown);
                }
            }
        }
        Err(if series.errors.is_empty() { Gap::Unknown } else { Gap::Imprecise })
    }

    /// The leading term, and the ε in series = leading·(1 + ε).
    pub fn factored(&self, series: &Series) -> Expanded<(Growth, Coef, Series)> {
        let (growth, coef) = self.leading(series)?;
        // A sum of waves may have zeros.
        if oscillates(&coef) && waves(&coef).len() > 1 {
            return Err(Gap::Unknown);
        }
        let mut small = series.scaled(&growth.recip(), &coef.recip());
        small.terms.retain(|term| self.trend(&term.0) == Ok(Ordering::Less));
        Ok((growth, coef, small))
    }

    pub fn trends(&self, series: &Series) -> Expanded<Trends> {
        let mut trends = Trends { growing: Vec::new(), constant: Coef::zero(), vanishing: Series::default() };
        for error in &series.errors {
            if self.trend(error)?.is_ge() {
                return Err(Gap::Imprecise);
            }
            trends.vanishing.errors.push(error.clone());
        }
        for term in &series.terms {
            match self.trend(&term.0)? {
                Ordering::Greater if self.vanishes(&term.1) => {}
                Ordering::Greater => trends.growing.push(term.clone()),
                Ordering::Equal => trends.constant = &trends.constant + &term.1,
                Ordering::Less => trends.vanishing.terms.push(term.clone()),
            }
        }
        Ok(trends)
    }

    /// Whether the series is known to be unbounded, which takes less than knowing all that grows.
    pub fn grows(&self, series: &Series) -> Expanded<bool> {
        Ok(self.may_grow(series)? && self.trend(&self.leading(series)?.0)?.is_gt())
    }

    /// Whether a term grows unless its coefficient happens to be zero.
    pub fn may_grow(&self, series: &Series) -> Expanded<bool> {
        for (growth, coef) in &series.terms {
            if self.trend(growth)?.is_gt() && !self.vanishes(coef) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The distinct products of waves in a coefficient, among them 1 if its mean is not zero, each with a
/// multiple of its amplitude.
pub(super) fn waves(coef: &Coef) -> Vec<(Expr, Expr)> {
    let below = Expr::product(
        coef.denominator().iter().map(|(factor, count)| factor.to_expr().powi(-i64::from(*count))),
    );
    let above = coef.numerator().to_expr();
    let mut waves: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    for term in above.terms() {
        let (amplitude, wave) = (term * &below).split_constant(&phase());
        waves.entry(wave).or_default().push(amplitude);
    }
    waves.into_iter().map(|(wave, amplitudes)| (wave, Expr::sum(amplitudes))).collect()
}
