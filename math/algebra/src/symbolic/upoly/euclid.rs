//! Division, and what follows from sequences of remainders.

use super::UPoly;
use crate::budget::spend;
use crate::symbolic::poly::modular::{PrimeField, trimmed};
use crate::{Coef, Poly};

/// The end of a subresultant sequence of a and b.
struct Subresultant {
    /// The last remainder that is not zero, which is `cofactor · b` modulo a.
    remainder: UPoly,
    cofactor: UPoly,
    resultant: Coef,
}

impl UPoly {
    /// The quotient and the remainder. Halts if the divisor is zero.
    pub fn div_rem(&self, divisor: &UPoly) -> (UPoly, UPoly) {
        if self.0.len() < divisor.0.len() {
            return (UPoly::zero(), self.clone());
        }
        let (inverse, degree) = (divisor.leading().recip(), divisor.degree());
        let mut coefs = self.0.clone();
        for top in (degree..coefs.len()).rev() {
            let (rest, [quotient, ..]) = coefs.split_at_mut(top) else { continue };
            if quotient.is_zero() {
                continue;
            }
            spend(1 + degree as u64);
            *quotient = &*quotient * &inverse;
            for (coef, factor) in rest[top - degree..].iter_mut().zip(&divisor.0) {
                *coef = &*coef - &*quotient * factor;
            }
        }
        let quotient = coefs.split_off(degree);
        (UPoly::new(quotient), UPoly::new(coefs))
    }

    pub fn rem(&self, divisor: &UPoly) -> UPoly {
        self.div_rem(divisor).1
    }

    /// The quotient, if the division is exact.
    pub fn divide(&self, divisor: &UPoly) -> Option<UPoly> {
        if self.0.len() < divisor.0.len() {
            return self.is_zero().then(UPoly::zero);
        }
        let sample = |poly: &UPoly| poly.0.iter().map(Coef::sample).collect::<Option<Vec<u64>>>();
        if self.0.iter().chain(&divisor.0).any(|coef| coef.as_rational().is_none())
            && let Some(below) = sample(divisor).filter(|image| image.last().is_some_and(|&top| top != 0))
            && let Some(above) = sample(self)
            && !PrimeField::LARGE.scaled_rem(trimmed(above), &below).is_empty()
        {
            return None;
        }
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The inverse modulo a polynomial of positive degree, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &UPoly) -> Option<UPoly> {
        let reduced = self.rem(modulus);
        let (content, part) =
            if reduced.degree() == 0 { (reduced.coef(0), UPoly::one()) } else { reduced.primitive() };
        let (cofactor, constant) = match (part.coefs(), modulus.coefs()) {
            _ if content.is_zero() => return None,
            ([_], _) => return Some(UPoly::constant(content.recip())),
            // (p + q t)(p c - q b - q c t) ≡ p² c - p q b + q² a modulo a + b t + c t²
            ([p, q], [a, b, c]) => {
                let first = p * c - q * b;
                let norm = p * &first + q * q * a;
                (UPoly::linear(first, -(q * c)), norm)
            }
            _ => {
                let end = subresultant(modulus.primitive().1, part, UPoly::one());
                if end.remainder.degree() != 0 {
                    return None;
                }
                (end.cofactor, end.remainder.coef(0))
            }
        };
        (!constant.is_zero()).then(|| cofactor.scale(&constant.recip()).scale(&content.recip()))
    }

    /// The primitive greatest common divisor.
    pub fn gcd(&self, other: &UPoly) -> UPoly {
        let (a, b) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        match b.degree() {
            _ if b.is_zero() => return a.primitive().1,
            0 => return UPoly::one(),
            1 => return a.divide(b).map_or_else(UPoly::one, |_| b.primitive().1),
            _ => {}
        }
        let (a, b) = (a.primitive().1, b.primitive().1);
        if a.has_radicals() || b.has_radicals() {
            return subresultant(a, b, UPoly::zero()).remainder.primitive().1;
        }
        let variable = super::factor::variable();
        UPoly::from_poly(&Poly::gcd(&a.to_poly(&variable), &b.to_poly(&variable)), &variable).primitive().1
    }

    /// The determinant of the Sylvester matrix.
    pub fn resultant(&self, other: &UPoly) -> Coef {
        if self.is_zero() || other.is_zero() {
            return Coef::zero();
        }
        if self.degree() < other.degree() {
            return other.resultant(self) * Coef::int(-1).pow((self.degree() * other.degree()) as i64);
        }
        subresultant(self.clone(), other.clone(), UPoly::zero()).resultant
    }

    /// The quotient and remainder of lc^(δ+1) · self, where δ is the difference of the degrees.
    fn pseudo_div_rem(&self, divisor: &UPoly) -> (UPoly, UPoly) {
        let (leading, degree) = (divisor.leading(), divisor.degree());
        let mut coefs = self.0.clone();
        for top in (degree..coefs.len()).rev() {
            spend(coefs.len() as u64);
            let quotient = coefs[top].clone();
            for (power, coef) in coefs.iter_mut().enumerate().filter(|(power, _)| *power != top) {
                *coef = &*coef * &leading;
                if (top - degree..top).contains(&power) {
                    *coef = &*coef - &quotient * &divisor.0[power + degree - top];
                }
            }
        }
        let quotient = coefs.split_off(degree);
        (UPoly::new(quotient), UPoly::new(coefs))
    }
}

/// Collins's sequence, in which every division is exact, for nonzero b of no higher degree than a.
/// The cofactor is tracked if it starts as 1, and costs nothing if it starts as 0.
fn subresultant(mut a: UPoly, mut b: UPoly, mut cofactor: UPoly) -> Subresultant {
    let (mut g, mut h, mut previous, mut sign) = (Coef::one(), Coef::one(), UPoly::zero(), 1);
    loop {
        let drop = (a.degree() - b.degree()) as i64;
        let next_h = if drop == 0 { h.clone() } else { b.leading().pow(drop) / h.pow(drop - 1) };
        if b.degree() == 0 {
            return Subresultant { remainder: b, cofactor, resultant: next_h * Coef::int(sign) };
        }
        sign *= if a.degree() * b.degree() % 2 == 1 { -1 } else { 1 };
        let (quotient, remainder) = a.pseudo_div_rem(&b);
        if remainder.is_zero() {
            return Subresultant { remainder: b, cofactor, resultant: Coef::zero() };
        }
        let divisor = g * h.pow(drop);
        let next = previous.map(|coef| coef * b.leading().pow(drop + 1)) - quotient * &cofactor;
        (previous, cofactor) = (cofactor, next.map(|coef| coef / &divisor));
        (g, h) = (b.leading(), next_h);
        (a, b) = (b, remainder.map(|coef| coef / &divisor));
    }
}
