//! From an expression to its series: arithmetic, powers, exponentials and logarithms.

use std::cmp::Ordering;
use std::collections::HashMap;

use saturint_algebra::{Coef, Constant, Expr, Func, Node};

use super::constants::{canonical, real_and_imaginary};
use super::growth::Growth;
use super::series::{Expanded, Gap, Series, Truncation, oscillates, phase};
use super::substitution::Substitution;
use super::{Approach, Judge, Quadrant};

/// A power up to this is multiplied out, which needs no leading term.
const MULTIPLIED_POWER: i64 = 3;
/// A series that is real in this many terms is taken to be real.
const TERMS_THAT_SHOW_A_SIDE: usize = 4;

pub(super) struct Expansion<'a> {
    pub arithmetic: Truncation<'a>,
    pub near: Substitution<'a>,
    /// The series of the variable, of the symbols that formulas bind, and of what was expanded before.
    known: HashMap<Expr, Series>,
    bound: Vec<Expr>,
}

impl<'a> Expansion<'a> {
    pub fn new(near: Substitution<'a>, length: usize) -> Expansion<'a> {
        let arithmetic = Truncation { judge: near.judge, length };
        let large = Growth::logarithm(0);
        let beside = |point: &Expr, side| {
            let point = Series::constant(Coef::from(point));
            arithmetic.sum([point, Series::term(large.recip(), Coef::int(side))])
        };
        let variable = match near.approach {
            Approach::Above(point) => beside(point, 1),
            Approach::Below(point) => beside(point, -1),
            Approach::Infinity => Series::term(large.clone(), Coef::one()),
            Approach::MinusInfinity => Series::term(large.clone(), Coef::int(-1)),
        };
        let known = HashMap::from([(near.var.clone(), variable)]);
        Expansion { arithmetic, near, known, bound: vec![near.var.clone()] }
    }

    pub fn judge(&self) -> &'a Judge {
        self.arithmetic.judge
    }

    /// A new symbol that stands for a series.
    pub fn bind(&mut self, series: Series) -> Expr {
        let symbol = Expr::symbol(&format!("$series{}", self.bound.len()));
        self.bound.push(symbol.clone());
        self.known.insert(symbol.clone(), series);
        symbol
    }

    pub fn varies(&self, expr: &Expr) -> bool {
        self.bound.iter().any(|symbol| expr.contains(symbol))
    }

    pub fn constant(&self, value: &Expr) -> Coef {
        Coef::from(&canonical(value, self.judge()))
    }

    pub fn quadrant(&self, value: &Coef) -> Expanded<Quadrant> {
        (!oscillates(value)).then(|| self.judge().quadrant(&value.to_expr())).flatten().ok_or(Gap::Unknown)
    }

    pub fn series(&mut self, expr: &Expr) -> Expanded {
        if let Some(series) = self.known.get(expr) {
            return Ok(series.clone());
        }
        let arithmetic = self.arithmetic;
        let series = match expr.node() {
            _ if !self.varies(expr) => Series::constant(self.constant(expr)),
            Node::Sum(terms) => {
                arithmetic.sum(terms.iter().map(|term| self.series(term)).collect::<Expanded<Vec<_>>>()?)
            }
            Node::Product(factors) => {
                let mut product = Series::constant(Coef::one());
                for factor in factors {
                    product = arithmetic.product(&product, &self.series(factor)?);
                }
                product
            }
            Node::Power(base, exponent) if base.is_constant(Constant::E) => {
                let exponent = self.series(exponent)?;
                self.exp(&exponent)?
            }
            Node::Power(base, exponent) => self.power(base, exponent)?,
            Node::Call(func, arguments) => self.call(*func, arguments)?,
            _ => return Err(Gap::Unknown),
        };
        self.known.insert(expr.clone(), series.clone());
        Ok(series)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Expanded {
        let (arithmetic, series) = (self.arithmetic, self.series(base)?);
        if let Some(count @ 1..=MULTIPLIED_POWER) = exponent.as_integer() {
            return Ok((1..count).fold(series.clone(), |power, _| arithmetic.product(&power, &series)));
        }
        if self.varies(exponent) || exponent.holds_i() {
            let product = arithmetic.product(&self.log(base)?, &self.series(exponent)?);
            return self.exp(&product);
        }
        if series.is_zero() && self.judge().sign(exponent).is_some_and(Ordering::is_gt) {
            return Ok(series);
        }
        let (growth, coef, small) = arithmetic.factored(&series)?;
        let factor = match exponent.as_integer() {
            Some(whole) => coef.pow(whole),
            None => match self.half_turns(base, &coef, &small)? {
                0 => self.constant(&coef.to_factored_expr().pow(exponent)),
                turns => {
                    let turn = (Expr::int(turns) * Expr::i() * Expr::pi() * exponent).exp();
                    self.constant(&((-coef).to_factored_expr().pow(exponent) * turn))
                }
            },
        };
        let (power, mut binomial) = (self.constant(exponent), Coef::one());
        let rest = arithmetic.power_series(&small, |k| {
            if k > 0 {
                binomial = &binomial * (&power - Coef::int(k - 1)) / Coef::int(k);
            }
            Some(binomial.clone()).filter(|binomial| !binomial.is_zero())
        });
        Ok(rest.scaled(&growth.pow(&power), &factor))
    }

    /// The argument of coef·(1 + small) in units of π if that tends to ±π, and otherwise 0.
    fn half_turns(&self, whole: &Expr, coef: &Coef, small: &Series) -> Expanded<i64> {
        if !self.quadrant(coef)?.is_negative() {
            return Ok(0);
        }
        Ok(if self.side(whole, small)?.is_gt() { -1 } else { 1 })
    }

    /// The sign of the imaginary part of `small`, which is zero if `whole` is real.
    pub fn side(&self, whole: &Expr, small: &Series) -> Expanded<Ordering> {
        if self.bound[1..].iter().all(|symbol| whole.is_free_of(symbol)) && self.near.stays_real(whole) {
            return Ok(Ordering::Equal);
        }
        let mut unreal = Series { terms: Vec::new(), errors: small.errors.clone() };
        for term in &small.terms {
            unreal.terms.extend(self.quadrant(&term.1)?.imaginary.is_ne().then(|| term.clone()));
        }
        match unreal.terms.is_empty() {
            true if unreal.errors.is_empty() || self.arithmetic.length >= TERMS_THAT_SHOW_A_SIDE => {
                Ok(Ordering::Equal)
            }
            _ => Ok(self.quadrant(&self.arithmetic.leading(&unreal)?.1)?.imaginary),
        }
    }

    pub fn log(&mut self, argument: &Expr) -> Expanded {
        let series = self.series(argument)?;
        let (growth, coef, small) = self.arithmetic.factored(&series)?;
        let turns = self.half_turns(argument, &coef, &small)?;
        let size = if turns == 0 { coef } else { -coef };
        let constant = size.to_factored_expr().apply(Func::Log) + Expr::int(turns) * Expr::i() * Expr::pi();
        let coefficient = |k| Some(if k == 0 { Coef::zero() } else { Coef::ratio(2 * (k % 2) - 1, k) });
        Ok(self.arithmetic.sum([
            Series { terms: growth.log(), errors: Vec::new() },
            Series::constant(self.constant(&constant)),
            self.arithmetic.power_series(&small, coefficient),
        ]))
    }

    /// The real part of what grows in the exponent gives a growth, and the imaginary part a wave.
    pub fn exp(&self, exponent: &Series) -> Expanded {
        let trends = self.arithmetic.trends(exponent)?;
        if trends.growing.iter().map(|term| &term.1).chain([&trends.constant]).any(oscillates) {
            return Err(Gap::Unknown);
        }
        let (mut growth, mut factor) = (Growth::CONSTANT, self.constant(&trends.constant.to_expr().exp()));
        for (large, coef) in &trends.growing {
            let (real, imaginary) = real_and_imaginary(&coef.to_expr(), self.judge()).ok_or(Gap::Unknown)?;
            growth = growth.times(&large.exp().pow(&Coef::from(&real)));
            if !self.judge().is_zero(&imaginary) {
                factor = factor * Coef::from(&(Expr::i() * imaginary * large.to_expr(&phase())).exp());
            }
        }
        let mut inverse_factorial = Coef::one();
        let rest = self.arithmetic.power_series(&trends.vanishing, |k| {
            inverse_factorial = &inverse_factorial / Coef::int(k.max(1));
            Some(inverse_factorial.clone())
        });
        Ok(rest.scaled(&growth, &factor))
    }

    /// The sign of a real expression near the point.
    pub fn sign(&mut self, expr: &Expr) -> Expanded<Ordering> {
        let series = self.series(expr)?;
        if series.errors.is_empty() && series.terms.iter().all(|term| self.arithmetic.vanishes(&term.1)) {
            return Ok(Ordering::Equal);
        }
        self.quadrant(&self.arithmetic.leading(&series)?.1)?.sign().ok_or(Gap::Unknown)
    }
}
