//! Dense univariate polynomials over the integers: the images in which problems are solved first.

use super::generators::Generators;
use super::modular::{PrimeField, Residues, trimmed};
use super::{MAX_DENSE_DEGREE, Poly};
use crate::budget::{Halt, halt, spend};
use crate::{Expr, Integer};

/// Ascending coefficients, without zeros at the end.
#[derive(Clone, PartialEq)]
pub struct Dense(pub Vec<Integer>);

impl Dense {
    pub fn new(mut coefficients: Vec<Integer>) -> Dense {
        while coefficients.last().is_some_and(Integer::is_zero) {
            coefficients.pop();
        }
        Dense(coefficients)
    }

    /// Reads a polynomial in at most one generator.
    pub fn from_poly(poly: &Poly) -> Dense {
        let length = poly.terms.last().map_or(0, |term| term.0 as usize + 1);
        if length > MAX_DENSE_DEGREE {
            halt(Halt::TooLarge("a degree"));
        }
        let mut coefficients = vec![Integer::ZERO; length];
        for (exponent, number) in poly.terms.iter() {
            coefficients[*exponent as usize] = number.clone();
        }
        Dense(coefficients)
    }

    pub fn to_poly(&self, generator: &Expr) -> Poly {
        let terms = (0..).zip(self.0.iter().cloned()).filter(|term| !term.1.is_zero());
        Poly::from_sorted(Generators::new([generator].into_iter()), terms.collect())
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> &Integer {
        self.0.last().unwrap_or(&Integer::ZERO)
    }

    pub fn residues(&self, field: PrimeField) -> Residues {
        trimmed(self.0.iter().map(|number| number.residue(field.0)).collect())
    }

    pub fn map(&self, transform: impl Fn(&Integer) -> Integer) -> Dense {
        Dense::new(self.0.iter().map(transform).collect())
    }

    pub fn derivative(&self) -> Dense {
        Dense((0..).zip(&self.0).skip(1).map(|(exponent, number)| number * Integer::from(exponent)).collect())
    }

    fn content(&self) -> Integer {
        self.0.iter().fold(Integer::ZERO, |content, number| content.gcd(number))
    }

    fn reduced(&self, divisor: &Integer) -> Dense {
        self.map(|number| number.divide(divisor).expect("a common divisor"))
    }

    pub fn primitive(&self) -> Dense {
        self.reduced(&self.content())
    }

    pub fn mul(&self, other: &Dense) -> Dense {
        let mut product = Dense(Vec::new());
        for (shift, number) in self.0.iter().enumerate().rev() {
            product.add_multiple(number, shift, other);
        }
        product
    }

    /// Adds `factor · x^shift · other`.
    pub fn add_multiple(&mut self, factor: &Integer, shift: usize, other: &Dense) {
        spend(1 + other.0.len() as u64);
        let mut sums = std::mem::take(&mut self.0);
        sums.resize(sums.len().max(shift + other.0.len()), Integer::ZERO);
        for (sum, number) in sums[shift..].iter_mut().zip(&other.0) {
            *sum = &*sum + factor * number;
        }
        *self = Dense::new(sums);
    }

    pub fn divide(&self, divisor: &Dense) -> Option<Dense> {
        let mut rest = self.clone();
        let mut quotient = vec![Integer::ZERO; self.0.len().saturating_sub(divisor.degree())];
        while !rest.0.is_empty() {
            let shift = rest.degree().checked_sub(divisor.degree())?;
            quotient[shift] = rest.leading().divide(divisor.leading())?;
            rest.add_multiple(&-&quotient[shift], shift, divisor);
        }
        Some(Dense(quotient))
    }

    /// Euclid's algorithm without fractions. Each polynomial has a companion that undergoes the same
    /// linear operations. Returns the last nonzero remainder and its companion.
    fn euclid(mut a: (Dense, Dense), mut b: (Dense, Dense)) -> (Dense, Dense) {
        while !b.0.0.is_empty() {
            while let Some(shift) = a.0.0.len().checked_sub(b.0.0.len()) {
                let factor = -a.0.leading();
                for (own, other) in [(&mut a.0, &b.0), (&mut a.1, &b.1)] {
                    *own = own.map(|number| number * b.0.leading());
                    own.add_multiple(&factor, shift, other);
                }
            }
            let content = a.1.0.iter().fold(a.0.content(), |content, number| content.gcd(number));
            (a, b) = (b, (a.0.reduced(&content), a.1.reduced(&content)));
        }
        a
    }

    /// The primitive greatest common divisor, of either sign.
    pub fn gcd(&self, other: &Dense) -> Dense {
        let field = PrimeField::LARGE;
        let image = self.residues(field);
        if image.len() == self.0.len() && field.gcd(image, other.residues(field)).len() == 1 {
            return Dense(vec![Integer::ONE]);
        }
        Dense::euclid((self.clone(), Dense(Vec::new())), (other.clone(), Dense(Vec::new()))).0.primitive()
    }

    /// The polynomial s and the number d with s · self ≡ d modulo a coprime `modulus`.
    pub fn inverse_mod(&self, modulus: &Dense) -> (Dense, Integer) {
        let (constant, inverse) =
            Dense::euclid((self.clone(), Dense(vec![Integer::ONE])), (modulus.clone(), Dense(Vec::new())));
        (inverse, constant.leading().clone())
    }
}
