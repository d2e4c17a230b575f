//! Dense polynomials in one anonymous variable, over the field of coefficients.

mod euclid;
mod factor;
mod modular;

use std::collections::BTreeSet;
use std::ops::Neg;

pub use modular::{ModularPoly, Univariate};
use num_integer::gcd;

use crate::budget::{Halt, check_expansion, halt, spend};
use crate::symbolic::poly::MAX_DENSE_DEGREE;
use crate::{Coef, Expr, Poly, operator};

/// A polynomial, as its ascending coefficients without zeros at the end.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UPoly(Vec<Coef>);

fn zeros(degree: usize) -> Vec<Coef> {
    if degree > MAX_DENSE_DEGREE {
        halt(Halt::TooLarge("a degree"));
    }
    spend(1 + degree as u64);
    vec![Coef::zero(); degree + 1]
}

impl UPoly {
    /// Takes the coefficients in ascending order.
    pub fn new(mut coefs: Vec<Coef>) -> UPoly {
        while coefs.last().is_some_and(Coef::is_zero) {
            coefs.pop();
        }
        UPoly(coefs)
    }

    pub fn zero() -> UPoly {
        UPoly(Vec::new())
    }

    pub fn one() -> UPoly {
        UPoly::constant(Coef::one())
    }

    pub fn variable() -> UPoly {
        UPoly::linear(Coef::zero(), Coef::one())
    }

    pub fn constant(value: Coef) -> UPoly {
        UPoly::new(vec![value])
    }

    pub fn linear(constant: Coef, slope: Coef) -> UPoly {
        UPoly::new(vec![constant, slope])
    }

    pub fn monomial(coef: Coef, degree: usize) -> UPoly {
        let mut coefs = zeros(degree);
        coefs[degree] = coef;
        UPoly::new(coefs)
    }

    fn from_poly(poly: &Poly, generator: &Expr) -> UPoly {
        UPoly::new(poly.coefficients(generator).into_iter().map(Coef::from).collect())
    }

    /// Reads a value as a function of one generator: its numerator, and those factors of its
    /// denominator that hold the generator.
    pub fn fraction(value: &Coef, generator: &Expr) -> (UPoly, Vec<(UPoly, u32)>) {
        let (varying, constant): (Vec<_>, Vec<_>) = value
            .denominator()
            .iter()
            .cloned()
            .partition(|(factor, _)| factor.generators().contains(generator));
        let scale = Coef::over(value.number().clone(), constant);
        let factors = varying.iter().map(|(factor, count)| (UPoly::from_poly(factor, generator), *count));
        (UPoly::from_poly(&value.numerator(), generator).scale(&scale), factors.collect())
    }

    pub fn coefs(&self) -> &[Coef] {
        &self.0
    }

    /// The coefficient of a power, which is zero beyond the degree.
    pub fn coef(&self, power: usize) -> Coef {
        self.0.get(power).cloned().unwrap_or_else(Coef::zero)
    }

    /// The degree, which is 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The number of terms in all coefficients.
    pub fn size(&self) -> usize {
        self.0.iter().map(Coef::size).sum()
    }

    pub fn leading(&self) -> Coef {
        self.coef(self.degree())
    }

    /// The largest n for which this is a polynomial in t^n.
    pub fn stride(&self) -> usize {
        self.0.iter().enumerate().filter(|(_, coef)| !coef.is_zero()).fold(0, |n, (power, _)| gcd(n, power))
    }

    /// The polynomial g for which g(t^n) is made of the terms whose degree n divides.
    pub fn deflated(&self, n: usize) -> UPoly {
        UPoly::new(self.0.iter().step_by(n).cloned().collect())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(self.coefs(), [only] if only.is_one())
    }

    fn has_radicals(&self) -> bool {
        self.0.iter().any(Coef::has_radicals)
    }

    fn map(&self, transform: impl Fn(&Coef) -> Coef) -> UPoly {
        spend(self.0.len() as u64);
        UPoly::new(self.0.iter().map(transform).collect())
    }

    fn zip(&self, other: &UPoly, combine: impl Fn(&Coef, &Coef) -> Coef) -> UPoly {
        let (zero, length) = (Coef::zero(), self.0.len().max(other.0.len()));
        spend(length as u64);
        let pairs =
            (0..length).map(|i| combine(self.0.get(i).unwrap_or(&zero), other.0.get(i).unwrap_or(&zero)));
        UPoly::new(pairs.collect())
    }

    pub fn scale(&self, factor: &Coef) -> UPoly {
        self.map(|coef| coef * factor)
    }

    fn times(&self, other: &UPoly) -> UPoly {
        match (self.coefs(), other.coefs()) {
            ([], _) | (_, []) => return UPoly::zero(),
            ([constant], _) => return other.scale(constant),
            (_, [constant]) => return self.scale(constant),
            _ => {}
        }
        let mut product = zeros(self.degree() + other.degree());
        for (power, sum) in product.iter_mut().enumerate() {
            let range = power.saturating_sub(other.degree())..=power.min(self.degree());
            spend(range.clone().count() as u64);
            let pairs = range.map(|i| (&self.0[i], &other.0[power - i]));
            *sum = Coef::sum(pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b));
        }
        UPoly::new(product)
    }

    pub fn pow(&self, exponent: u32) -> UPoly {
        check_expansion(exponent.into(), || {
            let unknowns: BTreeSet<_> = self.0.iter().flat_map(Coef::generators).collect();
            (self.0.iter().map(|coef| coef.numerator().size()).sum(), unknowns.len() + 1)
        });
        let degree = self.degree().saturating_mul(exponent as usize);
        match exponent {
            0 => UPoly::one(),
            _ if degree > MAX_DENSE_DEGREE => halt(Halt::TooLarge("a degree")),
            _ if self.0[..self.degree()].iter().all(Coef::is_zero) => {
                UPoly::monomial(self.leading().pow(exponent.into()), degree)
            }
            _ => (1..exponent).fold(self.clone(), |power, _| power * self),
        }
    }

    pub fn derivative(&self) -> UPoly {
        UPoly((0..).zip(&self.0).skip(1).map(|(power, coef)| coef * Coef::int(power)).collect())
    }

    pub fn evaluate(&self, at: &Coef) -> Coef {
        spend(self.0.len() as u64);
        self.0.iter().rev().fold(Coef::zero(), |sum, coef| sum * at + coef)
    }

    /// This polynomial of `inner`.
    pub fn compose(&self, inner: &UPoly) -> UPoly {
        self.0.iter().rev().fold(UPoly::zero(), |sum, coef| sum * inner + UPoly::constant(coef.clone()))
    }

    /// self(top/bottom) · bottom^degree, for a degree that is at least this polynomial's.
    pub fn at_quotient(&self, top: &UPoly, bottom: &UPoly, degree: usize) -> UPoly {
        let mut power = UPoly::one();
        (0..degree).rev().fold(UPoly::constant(self.coef(degree)), |sum, k| {
            power = &power * bottom;
            sum * top + power.scale(&self.coef(k))
        })
    }

    /// The inverse of [`Self::at_quotient`], for coprime `top` and `bottom` that are not both constant.
    pub fn in_quotient(&self, top: &UPoly, bottom: &UPoly, degree: usize) -> Option<UPoly> {
        if top.degree() == 0 {
            let reversed = self.in_quotient(bottom, top, degree)?;
            return Some(UPoly::new((0..=degree).rev().map(|k| reversed.coef(k)).collect()));
        }
        let (mut rest, mut coefs) = (self.clone(), Vec::new());
        for power in (0..=degree as u32).rev().map(|k| bottom.pow(k)) {
            let coef = rest.rem(top).leading() / power.rem(top).leading();
            rest = (rest - power.scale(&coef)).divide(top)?;
            coefs.push(coef);
        }
        rest.is_zero().then(|| UPoly::new(coefs))
    }

    /// The content, and a primitive part that all multiples of this polynomial share.
    /// The lowest coefficient of that part has no minus.
    pub fn primitive(&self) -> (Coef, UPoly) {
        let (content, coefs) = Coef::primitive(&self.0);
        (content, UPoly(coefs))
    }

    /// The sum of the coefficients times the powers of `at`.
    pub fn to_expr(&self, at: &Expr) -> Expr {
        let terms = (0..).zip(&self.0).filter(|(_, coef)| !coef.is_zero());
        Expr::sum(terms.map(|(power, coef)| coef.to_expr() * at.powi(power)))
    }

    /// The value at `at`, summed in one step, which suits a generator better than [`Self::evaluate`].
    pub fn to_coef(&self, at: &Coef) -> Coef {
        if at.size() > 1 {
            return self.evaluate(at);
        }
        Coef::sum(
            (0..).zip(&self.0).filter(|(_, coef)| !coef.is_zero()).map(|(power, coef)| coef * at.pow(power)),
        )
    }
}

operator!(UPoly, Add, add, |a, b| a.zip(b, |a, b| a + b));
operator!(UPoly, Sub, sub, |a, b| a.zip(b, |a, b| a - b));
operator!(UPoly, Mul, mul, |a, b| a.times(b));

impl Neg for &UPoly {
    type Output = UPoly;
    fn neg(self) -> UPoly {
        self.map(|coef| -coef)
    }
}

impl Neg for UPoly {
    type Output = UPoly;
    fn neg(self) -> UPoly {
        -&self
    }
}
