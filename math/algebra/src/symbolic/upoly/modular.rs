//! Polynomials modulo a prime, in which a search is cheap, and code that runs there and exactly alike.

use std::hash::BuildHasher;
use std::ops::{Add, Mul, Sub};

use rustc_hash::FxBuildHasher;

use super::UPoly;
use crate::symbolic::coef::Relation;
use crate::symbolic::poly::modular::{PrimeField, Residues, scramble, trimmed};
use crate::{Coef, Expr, Integer, Poly, operator};

/// A polynomial in one variable over a field.
pub trait Univariate:
    Clone
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
{
    /// The polynomial over the same field with these ascending coefficients.
    fn with_integers(&self, coefs: &[i64]) -> Self;
    fn degree(&self) -> usize;
    fn is_zero(&self) -> bool;
    fn derivative(&self) -> Self;
    fn div_rem(&self, divisor: &Self) -> (Self, Self);
    /// Up to a constant factor.
    fn gcd(&self, other: &Self) -> Self;
    fn inverse_mod(&self, modulus: &Self) -> Option<Self>;

    fn rem(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(self.with_integers(&[1]), |power, _| power * self)
    }

    /// The a and b with a ≡ b · self, where deg a is at most `degree` and deg b is least.
    fn as_quotient_mod(&self, modulus: &Self, degree: usize) -> (Self, Self) {
        let mut old = (modulus.clone(), self.with_integers(&[]));
        let mut new = (self.rem(modulus), self.with_integers(&[1]));
        while new.0.degree() > degree {
            let (quotient, rest) = old.0.div_rem(&new.0);
            let next = (rest, old.1 - &(quotient * &new.1));
            old = std::mem::replace(&mut new, next);
        }
        new
    }
}

impl Univariate for UPoly {
    fn with_integers(&self, coefs: &[i64]) -> UPoly {
        UPoly::new(coefs.iter().copied().map(Coef::int).collect())
    }

    fn degree(&self) -> usize {
        UPoly::degree(self)
    }

    fn is_zero(&self) -> bool {
        UPoly::is_zero(self)
    }

    fn derivative(&self) -> UPoly {
        UPoly::derivative(self)
    }

    fn div_rem(&self, divisor: &UPoly) -> (UPoly, UPoly) {
        UPoly::div_rem(self, divisor)
    }

    fn gcd(&self, other: &UPoly) -> UPoly {
        UPoly::gcd(self, other)
    }

    fn inverse_mod(&self, modulus: &UPoly) -> Option<UPoly> {
        UPoly::inverse_mod(self, modulus)
    }
}

/// The image of a polynomial modulo a large prime, with fixed values for the parameters.
/// What is true of the polynomial is true of its image, and the converse almost always holds.
#[derive(Clone)]
pub struct ModularPoly {
    field: PrimeField,
    residues: Residues,
}

/// 2³¹ minus each of these is a prime that is 11 modulo 12, so that square and cube roots are powers.
const PRIME_OFFSETS: [u64; 32] = [
    69, 105, 225, 249, 477, 525, 705, 789, 837, 885, 909, 1065, 1281, 1305, 1425, 1557, 1749, 1785, 1821,
    2085, 2157, 2289, 2337, 2385, 2469, 2505, 2577, 2721, 2805, 2901, 2925, 2997,
];

impl ModularPoly {
    /// The images modulo one prime at which every radical has a value. `I` never has one.
    pub fn all(polys: &[&UPoly]) -> Option<Vec<ModularPoly>> {
        PRIME_OFFSETS.iter().map(|offset| PrimeField((1 << 31) - offset)).find_map(|field| {
            let image = |poly: &&UPoly| {
                let residues = poly.coefs().iter().map(|coef| residue(coef, field));
                let residues = residues.collect::<Option<Residues>>()?;
                (residues.last() != Some(&0)).then_some(ModularPoly { field, residues })
            };
            polys.iter().map(image).collect()
        })
    }

    fn with(&self, residues: Residues) -> ModularPoly {
        ModularPoly { field: self.field, residues: trimmed(residues) }
    }
}

fn residue(value: &Coef, field: PrimeField) -> Option<u64> {
    let of_poly = |poly: &Poly| {
        poly.terms().try_fold(0, |sum, (number, powers)| {
            let term = powers.iter().try_fold(number.residue(field.0), |product, (generator, power)| {
                Some(product * field.power(generator_residue(generator, field)?, (*power).into()) % field.0)
            });
            Some((sum + term?) % field.0)
        })
    };
    let (above, below) = Integer::fraction(value.number());
    let below = value.denominator().iter().try_fold(below.residue(field.0), |product, (factor, count)| {
        Some(product * field.power(of_poly(factor)?, (*count).into()) % field.0)
    })?;
    let above = above.residue(field.0) * of_poly(&value.numerator())? % field.0;
    (below != 0).then(|| above * field.recip(below) % field.0)
}

fn generator_residue(generator: &Expr, field: PrimeField) -> Option<u64> {
    let Some(Relation { degree, value, .. }) = Relation::of(generator) else {
        return Some(scramble(FxBuildHasher.hash_one(generator) ^ field.0) % field.0);
    };
    let exponent = match degree {
        2 => (field.0 + 1) / 4,
        3 => (2 * field.0 - 1) / 3,
        _ => return None,
    };
    let power = residue(&value, field)?;
    Some(field.power(power, exponent)).filter(|&root| field.power(root, degree.into()) == power)
}

operator!(ModularPoly, Add, add, |a, b| a - a.with(a.field.scale(&b.residues, a.field.0 - 1)));
operator!(ModularPoly, Sub, sub, |a, b| a.with(a.field.sub(&a.residues, &b.residues)));
operator!(ModularPoly, Mul, mul, |a, b| a.with(a.field.mul(&a.residues, &b.residues)));

impl Univariate for ModularPoly {
    fn with_integers(&self, coefs: &[i64]) -> ModularPoly {
        self.with(coefs.iter().map(|coef| coef.rem_euclid(self.field.0 as i64) as u64).collect())
    }

    fn degree(&self) -> usize {
        self.residues.len().saturating_sub(1)
    }

    fn is_zero(&self) -> bool {
        self.residues.is_empty()
    }

    fn derivative(&self) -> ModularPoly {
        self.with(
            (0..).zip(&self.residues).skip(1).map(|(power, coef)| power * coef % self.field.0).collect(),
        )
    }

    fn div_rem(&self, divisor: &ModularPoly) -> (ModularPoly, ModularPoly) {
        if self.residues.len() < divisor.residues.len() {
            return (self.with(Vec::new()), self.clone());
        }
        let (quotient, rest) = self.field.div_rem(self.residues.clone(), &divisor.residues);
        (self.with(quotient), self.with(rest))
    }

    fn gcd(&self, other: &ModularPoly) -> ModularPoly {
        self.with(self.field.gcd(self.residues.clone(), other.residues.clone()))
    }

    fn inverse_mod(&self, modulus: &ModularPoly) -> Option<ModularPoly> {
        let (constant, cofactor) = self.as_quotient_mod(modulus, 0);
        (!constant.is_zero()).then(|| cofactor.div_rem(&constant).0)
    }
}
