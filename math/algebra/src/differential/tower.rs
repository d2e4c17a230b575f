//! A tower of extensions of the constants, and its derivation.

use super::linear::{all_generators, holds_any, poles};
use crate::{Coef, Constant, Expr, Func, Poly, Rational, UPoly};

/// How an extension t grows, given its rate r in the field below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ExtensionKind {
    /// t′ = r
    Primitive,
    /// t′ = r t
    Exponential,
    /// t′ = r (1 + t²)
    Tangent,
}

pub(super) struct Extension {
    pub symbol: Expr,
    pub growth: ExtensionKind,
    pub rate: Coef,
    /// t′
    pub slope: Coef,
    /// t², if t is a square root. It grows as an exponential does.
    pub square: Option<Coef>,
}

/// An element whose exponential is in the tower too.
#[derive(Clone)]
pub(super) struct KnownExponent {
    pub value: Coef,
    pub slope: Coef,
    pub exponential: Coef,
}

/// A function that differs from an element of the tower by a locally constant term, as log(x²) does
/// from 2 log x. That term is a constant of the tower.
pub(super) struct Offset {
    pub symbol: Expr,
    pub element: Coef,
}

#[derive(Default)]
pub(super) struct Tower {
    /// From the variable upwards. The field of *height* n is made of the first n.
    pub extensions: Vec<Extension>,
    /// The symbols of the extensions.
    pub variables: Vec<Expr>,
    /// A basis: one for each exponential and each logarithm.
    pub exponents: Vec<KnownExponent>,
    pub offsets: Vec<Offset>,
    /// The function that each symbol stands for. That of an offset is the whole function.
    pub meanings: Vec<(Expr, Expr)>,
    /// Whether the functions may be related in a way that the tower does not know. What is found
    /// in it is still true, but a failure proves nothing.
    pub is_in_doubt: bool,
    /// Whether the tangents of related angles have been taken for unrelated.
    pub ignores_addition: bool,
}

impl Extension {
    pub fn new(symbol: Expr, growth: ExtensionKind, rate: Coef) -> Extension {
        let t = Coef::from(&symbol);
        let slope = match growth {
            ExtensionKind::Primitive => rate.clone(),
            ExtensionKind::Exponential => &rate * t,
            ExtensionKind::Tangent => &rate * (Coef::one() + t.pow(2)),
        };
        Extension { symbol, growth, rate, slope, square: None }
    }

    pub fn element(&self) -> Coef {
        Coef::from(&self.symbol)
    }

    /// The irreducible polynomial that divides its own derivative. All others are *normal*.
    pub fn special(&self) -> Option<Poly> {
        let t = Poly::generator(&self.symbol);
        match self.growth {
            ExtensionKind::Primitive => None,
            ExtensionKind::Exponential => Some(t),
            ExtensionKind::Tangent => Some(Poly::one() + t.pow(2)),
        }
    }

    /// The normal factors of the common denominator, with their orders.
    pub fn normal_poles<'a>(&self, values: impl IntoIterator<Item = &'a Coef>) -> Vec<(Poly, u32)> {
        let mut found = poles(values, std::slice::from_ref(&self.symbol));
        if !found.is_empty() {
            let special = self.special();
            found.retain(|(factor, _)| Some(factor) != special.as_ref());
        }
        found
    }

    /// A value that has no pole in this extension, as a polynomial in it.
    pub fn polynomial(&self, value: &Coef) -> UPoly {
        UPoly::fraction(value, &self.symbol).0
    }

    pub fn value(&self, polynomial: &UPoly) -> Coef {
        polynomial.to_coef(&self.element())
    }
}

impl Tower {
    /// Whether every test for zero that integrating f can lead to is exact.
    pub fn is_certain(&self, f: &Coef) -> bool {
        let exponents = self.exponents.iter().flat_map(|exponent| [&exponent.value, &exponent.exponential]);
        let values = self.extensions.iter().map(|extension| &extension.rate).chain(exponents).chain([f]);
        !self.is_in_doubt && are_independent(&all_generators(values))
    }

    pub fn varies(&self, value: &Coef) -> bool {
        value.as_rational().is_none()
            && (holds_any(&value.numerator(), &self.variables)
                || value.denominator().iter().any(|(factor, _)| holds_any(factor, &self.variables)))
    }

    /// The highest extension that a polynomial holds.
    pub fn top_of(&self, poly: &Poly) -> Option<&Extension> {
        self.extensions.iter().rfind(|extension| poly.generators().contains(&extension.symbol))
    }

    pub fn polynomial_derivative(&self, poly: &Poly) -> Coef {
        let held = self.extensions.iter().filter(|extension| poly.generators().contains(&extension.symbol));
        Coef::sum(held.map(|extension| Coef::from(poly.derivative(&extension.symbol)) * &extension.slope))
    }

    /// p′/p for a factor of a denominator.
    pub fn rate_of_factor(&self, factor: &Poly) -> Coef {
        self.polynomial_derivative(factor) * reciprocal(factor, 1)
    }

    pub fn derivative(&self, value: &Coef) -> Coef {
        if !self.varies(value) {
            return Coef::zero();
        }
        let below = Coef::over(value.number().clone(), value.denominator().to_vec());
        let rates = value.denominator().iter().map(|(p, k)| self.rate_of_factor(p) * Coef::int((*k).into()));
        self.polynomial_derivative(&value.numerator()) * below - value * Coef::sum(rates)
    }

    /// The factors of the values' denominators, and of the denominators of those factors' derivatives.
    /// A logarithm whose derivative is a combination of the values is one of a product of these.
    pub fn logarithm_arguments(&self, values: &[Coef]) -> Vec<(Poly, Coef)> {
        let mut pending = poles(values, &self.variables);
        let mut found: Vec<(Poly, Coef)> = Vec::new();
        while let Some((factor, _)) = pending.pop() {
            if found.iter().all(|known| known.0 != factor) {
                let rate = self.rate_of_factor(&factor);
                pending.extend(poles([&rate], &self.variables));
                found.push((factor, rate));
            }
        }
        found
    }

    /// Puts primitives low, and tangents and roots high, as far as their rates allow. Then the equations
    /// that exponentials and tangents lead to are solved in the simplest fields.
    pub fn sort(&mut self) {
        let mut pending = std::mem::take(&mut self.extensions);
        loop {
            let is_ready =
                |&at: &usize| pending.iter().all(|other| !pending[at].rate.contains(&other.symbol));
            let rank = |&at: &usize| (pending[at].square.is_some(), pending[at].growth);
            let Some(next) = (0..pending.len()).filter(is_ready).min_by_key(rank) else {
                break;
            };
            self.extensions.push(pending.remove(next));
        }
        self.variables = self.extensions.iter().map(|extension| extension.symbol.clone()).collect();
    }
}

/// A power of a factor of a denominator, below the line.
pub(super) fn reciprocal(factor: &Poly, order: u32) -> Coef {
    Coef::over(1.into(), Vec::from_iter((order > 0).then(|| (factor.clone(), order))))
}

pub(super) fn imaginary_unit() -> Coef {
    Coef::from(&Expr::i())
}

/// A reciprocal with `I` above the line, so that the factors of denominators stay coprime.
pub(super) fn real_reciprocal(value: &Coef) -> Coef {
    if !value.has_radicals() || !value.numerator().generators().contains(&Expr::i()) {
        return value.recip();
    }
    let conjugate = Coef::from(value.numerator()).substitute(&Expr::i(), &-imaginary_unit());
    (value * &conjugate).recip() * conjugate
}

/// Whether a polynomial in these constants is zero only if its coefficients are: they are parameters,
/// and at most one more that is known to be transcendental over those.
pub(super) fn are_independent(constants: &[Expr]) -> bool {
    let is_atom = |z: &Expr| z.as_symbol().is_some() || z.as_number().is_some_and(Rational::is_positive);
    let is_transcendental = |constant: &Expr| match constant.as_unary() {
        Some((func, argument)) => func == Func::Log && is_atom(argument),
        None if constant.base().is_constant(Constant::E) => {
            constant.exponent().is_one() || constant.exponent().as_symbol().is_some()
        }
        None => constant.is_constant(Constant::Pi),
    };
    let mut others = constants.iter().filter(|constant| constant.as_symbol().is_none());
    others.next().is_none_or(is_transcendental) && others.next().is_none()
}
