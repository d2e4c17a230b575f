//! Collecting factors into a canonical product of powers.

use std::sync::Arc;

use saturint_algebra::{Coef, Expr, Rational, Sorting, UPoly};

use super::{Base, Frame, Kernel, Powers};
use crate::{Multiplier, Step};

/// An exponent, as an integer power of a base and an exponent that the unit accounts for.
#[derive(Clone, Debug)]
pub(crate) struct Power {
    pub whole: i64,
    pub rooted: Coef,
}

impl Power {
    pub fn whole(whole: i64) -> Power {
        Power { whole, rooted: Coef::zero() }
    }

    pub fn rooted(rooted: Coef) -> Power {
        Power { whole: 0, rooted }
    }

    /// The power of a base of a frame.
    pub fn of(base: &Base, exponent: &Coef) -> Power {
        let whole = (exponent - &base.rooted).as_integer().expect("exponents move in whole steps");
        Power { whole, rooted: base.rooted.clone() }
    }

    pub fn times(&self, multiple: i64) -> Power {
        Power { whole: self.whole * multiple, rooted: &self.rooted * Coef::int(multiple) }
    }

    pub fn plus(&self, other: &Power) -> Power {
        Power { whole: self.whole + other.whole, rooted: &self.rooted + &other.rooted }
    }
}

#[derive(Clone)]
pub(crate) struct PowersBuilder {
    pub kernel: Arc<Kernel>,
    pub unit: Expr,
    unit_scale: Expr,
    constant: Coef,
    factors: Vec<(UPoly, Power)>,
}

impl PowersBuilder {
    pub fn new(kernel: Arc<Kernel>) -> PowersBuilder {
        PowersBuilder {
            kernel,
            unit: Expr::one(),
            unit_scale: Expr::one(),
            constant: Coef::one(),
            factors: Vec::new(),
        }
    }

    /// A builder that holds the unit of a frame and none of its factors.
    pub fn with_unit_of(frame: &Frame, kernel: Arc<Kernel>) -> PowersBuilder {
        PowersBuilder {
            unit: frame.unit.clone(),
            unit_scale: frame.unit_scale.clone(),
            ..PowersBuilder::new(kernel)
        }
    }

    /// A builder that holds an integrand without its polynomial.
    pub fn with_weight_of(powers: &Powers) -> PowersBuilder {
        let factors = powers.factors().map(|(base, exponent)| (base.poly.clone(), Power::of(base, exponent)));
        PowersBuilder {
            factors: factors.collect(),
            ..PowersBuilder::with_unit_of(powers.frame(), powers.kernel().clone())
        }
    }

    pub fn constant(&mut self, value: &Coef, power: &Power) {
        if value.is_one() {
            return;
        }
        self.constant = &self.constant * value.pow(power.whole);
        if !power.rooted.is_zero() {
            self.unit_scale = &self.unit_scale * value.to_factored_expr().pow(&power.rooted.to_expr());
        }
    }

    /// Multiplies by a power of any polynomial, which is factorised.
    pub fn polynomial(&mut self, poly: &UPoly, power: &Power) {
        let (content, factors) = poly.factor();
        self.constant(&content, power);
        for (factor, multiplicity) in factors {
            self.insert(factor, power.times(multiplicity.into()));
        }
    }

    /// Multiplies by a power of a squarefree polynomial, which is kept whole.
    pub fn irreducible(&mut self, poly: &UPoly, power: &Power) {
        let (content, primitive) = poly.primitive();
        self.constant(&content, power);
        if primitive.degree() > 0 {
            self.insert(primitive, power.clone());
        }
    }

    fn insert(&mut self, poly: UPoly, power: Power) {
        match self.factors.iter_mut().find(|(known, _)| *known == poly) {
            Some((_, known)) => *known = known.plus(&power),
            None => self.factors.push((poly, power)),
        }
    }

    /// Splits bases that another divides, as 1 + I t divides 1 + t².
    fn separate_bases(&mut self) {
        let is_algebraic = |poly: &UPoly| {
            poly.coefs()
                .iter()
                .any(|coef| coef.generators().iter().any(|generator| generator.as_symbol().is_none()))
        };
        self.factors.retain(|(_, power)| power.whole != 0 || !power.rooted.is_zero());
        if self.factors.len() < 2 || !self.factors.iter().any(|(poly, _)| is_algebraic(poly)) {
            return;
        }
        while let Some((index, divisor, quotient)) = self.divisible_base() {
            let (_, power) = self.factors.remove(index);
            self.irreducible(&quotient, &power);
            self.insert(divisor, power);
        }
    }

    fn divisible_base(&self) -> Option<(usize, UPoly, UPoly)> {
        self.factors.iter().enumerate().find_map(|(index, (poly, _))| {
            let mut others =
                self.factors.iter().filter(|(other, _)| other != poly && other.degree() <= poly.degree());
            others.find_map(|(divisor, _)| Some((index, divisor.clone(), poly.divide(divisor)?)))
        })
    }

    /// The integral of the product with a polynomial.
    pub fn integral(mut self, poly: UPoly) -> Step {
        if poly.is_zero() {
            return Step::default();
        }
        self.separate_bases();
        self.factors.order_by(|(a, _), (b, _)| a.degree().cmp(&b.degree()).then_with(|| a.cmp(b)));
        let (mut bases, mut exponents) = (Vec::new(), Vec::new());
        for (poly, Power { whole, mut rooted }) in self.factors {
            let (expr, exponent) = (self.kernel.at(&poly), Coef::int(whole) + &rooted);
            if !rooted.is_zero() && rooted.as_rational().is_some_and(Rational::is_integer) {
                // As in sqrt(t²) = (sqrt(t²)/t)·t, where the first factor is locally constant.
                self.unit = &self.unit * expr.pow(&(-&rooted).to_expr());
                rooted = Coef::zero();
            }
            if !exponent.is_zero() {
                bases.push(Base { poly, rooted, expr });
                exponents.push(exponent);
            }
        }
        let mut multiplier = Multiplier::from(self.constant);
        if !bases.iter().any(Base::is_rooted) {
            std::mem::swap(&mut multiplier.factor, &mut self.unit);
            self.unit_scale = Expr::one();
        }
        let frame = Frame::new(self.kernel, self.unit, self.unit_scale, bases);
        Powers::integral(&frame, exponents, poly).scaled(&multiplier)
    }
}
