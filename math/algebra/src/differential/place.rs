//! Values at the roots of an irreducible polynomial p, as polynomials modulo p.

use super::linear::combination;
use super::tower::{Extension, Tower};
use crate::{Coef, Poly, UPoly};

pub(super) struct Valuation<'a> {
    pub tower: &'a Tower,
    /// The highest extension in p.
    pub extension: &'a Extension,
    pub factor: &'a Poly,
    pub modulus: UPoly,
}

impl<'a> Valuation<'a> {
    pub fn new(tower: &'a Tower, extension: &'a Extension, factor: &'a Poly) -> Valuation<'a> {
        Valuation { tower, extension, factor, modulus: extension.polynomial(&factor.clone().into()) }
    }

    pub fn times(&self, a: &UPoly, b: &UPoly) -> UPoly {
        (a * b).rem(&self.modulus)
    }

    /// The value of p′.
    pub fn slope(&self) -> UPoly {
        self.extension.polynomial(&self.tower.polynomial_derivative(self.factor)).rem(&self.modulus)
    }

    /// The value of a numerator.
    pub fn above(&self, value: &Coef) -> UPoly {
        self.extension.polynomial(value).rem(&self.modulus)
    }

    /// The values of the factors of a denominator other than p.
    pub fn below(&self, value: &Coef) -> Vec<(UPoly, u32)> {
        let is_other =
            |poly: &Poly| poly != self.factor && poly.generators().contains(&self.extension.symbol);
        let others = value.denominator().iter().filter(|(poly, _)| is_other(poly));
        others.map(|(poly, order)| (self.above(&poly.clone().into()), *order)).collect()
    }

    fn product(&self, factors: &[(UPoly, u32)]) -> UPoly {
        let repeated = factors.iter().flat_map(|(factor, order)| (0..*order).map(move |_| factor));
        repeated.fold(UPoly::one(), |product, factor| self.times(&product, factor))
    }

    /// The reciprocal of a product. Each factor has a smaller resultant with p than the product has.
    pub fn inverse(&self, factors: &[(UPoly, u32)]) -> Option<UPoly> {
        let inverses =
            factors.iter().map(|(factor, order)| Some((factor.inverse_mod(&self.modulus)?, *order)));
        Some(self.product(&inverses.collect::<Option<Vec<_>>>()?))
    }

    /// Most quotients are free of the extension, and take no inverse.
    fn quotient(&self, above: &UPoly, below: &[(UPoly, u32)]) -> Option<UPoly> {
        let product = Some(self.product(below)).filter(|product| !product.is_zero())?;
        if above.scale(&product.leading()) == product.scale(&above.leading()) {
            return Some(UPoly::constant(above.leading() / product.leading()));
        }
        Some(self.times(above, &self.inverse(below)?))
    }

    /// The value of f pᵐ, where m is the order of its pole.
    pub fn leading(&self, f: &Coef) -> Option<UPoly> {
        self.quotient(&self.above(f), &self.below(f))
    }

    /// The value of f p/p′ at a simple pole.
    pub fn residue(&self, f: &Coef) -> Option<UPoly> {
        let mut below = self.below(f);
        below.push((self.slope(), 1));
        self.quotient(&self.above(f), &below)
    }

    /// What is zero at the roots if, and only if, the value of u there is constant.
    pub fn variation(&self, u: &Coef) -> Coef {
        let symbol = &self.extension.symbol;
        self.tower.derivative(u) * Coef::from(self.factor.derivative(symbol))
            - u.derivative(symbol) * self.tower.polynomial_derivative(self.factor)
    }

    /// The monic polynomial whose roots a value takes, if those are constant.
    pub fn minimal_polynomial(&self, value: &UPoly) -> Option<UPoly> {
        if value.degree() == 0 {
            return (!self.tower.varies(&value.coef(0))).then(|| UPoly::linear(-value.coef(0), Coef::one()));
        }
        if !self.above(&self.variation(&self.extension.value(value))).is_zero() {
            return None;
        }
        let (mut lower, mut power) = (vec![Coef::one()], value.clone());
        (0..self.modulus.degree()).find_map(|_| {
            let highest = self.extension.value(&power);
            let weights = combination(&-&highest, &lower, &self.tower.variables);
            lower.push(highest);
            power = self.times(&power, value);
            Some(UPoly::new(weights?.into_iter().chain([Coef::one()]).collect()))
        })
    }
}
