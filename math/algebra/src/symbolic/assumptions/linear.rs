//! What linear inequalities imply, by Fourier–Motzkin elimination. Each distinct term is an unknown.

use std::collections::BTreeMap;

use super::Interval;
use crate::{Expr, Rational};

/// Elimination can square the number of inequalities. Those beyond this number are dropped.
const MAX_INEQUALITIES: usize = 64;
/// Bounds in floating point are used between one over this size and this size. Others make long fractions.
const MAX_SIZE: f64 = 1e60;

/// A sum of multiples of unknowns, and a constant, that is positive or at least not negative.
#[derive(Clone, Debug)]
pub(super) struct Inequality {
    multiples: BTreeMap<Expr, Rational>,
    constant: Rational,
    is_strict: bool,
}

impl Inequality {
    pub fn new(expr: &Expr, is_strict: bool) -> Inequality {
        let mut inequality = Inequality { multiples: BTreeMap::new(), constant: Rational::ZERO, is_strict };
        inequality.include(expr, &Rational::ONE);
        inequality
    }

    fn include(&mut self, expr: &Expr, scale: &Rational) {
        for term in expr.terms() {
            let (number, factors) = term.split_number();
            match factors {
                [] => self.constant = &self.constant + number * scale,
                [sum] if sum.terms().len() > 1 => self.include(sum, &(number * scale)),
                _ => self.add(&Expr::product(factors.iter().cloned()), number * scale),
            }
        }
    }

    fn add(&mut self, unknown: &Expr, multiple: Rational) {
        let sum = self.multiples.remove(unknown).unwrap_or(Rational::ZERO) + multiple;
        self.multiples.extend((!sum.is_zero()).then(|| (unknown.clone(), sum)));
    }

    pub fn unknowns(&self) -> impl Iterator<Item = &Expr> {
        self.multiples.keys()
    }

    /// The inequalities that keep an unknown within an interval.
    pub fn confining(unknown: &Expr, range: Interval) -> impl Iterator<Item = Inequality> {
        [(unknown.clone(), range.low), (-unknown, -range.high)].into_iter().filter_map(move |(side, low)| {
            let rounded = match low.abs() {
                size if size > MAX_SIZE => return None,
                size if size >= MAX_SIZE.recip() => low,
                _ if low >= 0.0 => 0.0,
                _ => -MAX_SIZE.recip(),
            };
            let bound = Rational::from_f64(rounded)?;
            let is_strict = bound.is_zero() && range.is_nonzero();
            Some(Inequality::new(&(side - Expr::from(bound)), is_strict))
        })
    }

    /// The sum with the positive multiple of `other` that is free of `unknown`.
    fn cancel(&self, other: &Inequality, unknown: &Expr) -> Inequality {
        let scale = -(&self.multiples[unknown] / &other.multiples[unknown]);
        let mut sum = self.clone();
        other.multiples.iter().for_each(|(unknown, multiple)| sum.add(unknown, multiple * &scale));
        sum.constant = sum.constant + &other.constant * scale;
        sum.is_strict |= other.is_strict;
        sum
    }
}

/// The bounds on an expression that the inequalities imply.
pub(super) fn bounds(expr: &Expr, mut system: Vec<Inequality>) -> Interval {
    let value = Expr::symbol("#value");
    system.extend([Inequality::new(&(&value - expr), false), Inequality::new(&(expr - &value), false)]);
    loop {
        let next = system.iter().flat_map(Inequality::unknowns).find(|unknown| **unknown != value);
        let Some(unknown) = next.cloned() else { break };
        let (holding, free): (Vec<_>, Vec<_>) =
            system.into_iter().partition(|row| row.multiples.contains_key(&unknown));
        let (lower, upper): (Vec<_>, Vec<_>) =
            holding.iter().partition(|row| row.multiples[&unknown].is_positive());
        let pairs = lower.iter().flat_map(|lower| upper.iter().map(|upper| lower.cancel(upper, &unknown)));
        system = free.into_iter().chain(pairs).take(MAX_INEQUALITIES).collect();
    }
    system.iter().fold(Interval::REAL, |range, row| {
        let Some(multiple) = row.multiples.get(&value) else { return range };
        let low = Interval::of_number(&-(&row.constant / multiple.abs())).low;
        let above =
            Interval { low, high: f64::INFINITY, skips_zero: row.is_strict && row.constant.is_zero() };
        range.intersect(if multiple.is_positive() { above } else { -above })
    })
}
