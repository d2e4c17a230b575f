//! Recovers a multivariate factor from its image at a point.

use super::Poly;
use super::dense::Dense;
use super::modular::scramble;
use crate::{Expr, Integer};

/// Small integer values for all generators but the main one.
pub struct Specialisation<'a> {
    main: &'a Expr,
    values: Vec<(&'a Expr, Integer)>,
}

impl<'a> Specialisation<'a> {
    /// An endless sequence of points from a growing range. Zeros keep a shifted polynomial sparse.
    pub fn sequence(generators: &'a [Expr], main: &'a Expr) -> impl Iterator<Item = Specialisation<'a>> {
        (0..).map(move |attempt: u64| {
            let range = 2 + attempt / 2;
            let value = |index| (scramble(attempt << 8 | index) % (2 * range + 1)) as i64 - range as i64;
            let others = generators.iter().filter(|generator| *generator != main);
            Specialisation { main, values: others.zip((0..).map(|index| value(index).into())).collect() }
        })
    }

    /// The image of `poly`, if it keeps its degree in the main generator.
    pub fn image(&self, poly: &Poly) -> Option<Dense> {
        let image = self.values.iter().fold(poly.clone(), |poly, (generator, value)| {
            poly.map_powers(generator, |exponent| (0, value.pow(exponent)))
        });
        (image.degree(self.main) == poly.degree(self.main) && !image.is_zero())
            .then(|| Dense::from_poly(&image))
    }

    /// Moves the origin to this point (`direction` 1) or back (-1).
    fn shift(&self, poly: &Poly, direction: i64) -> Poly {
        self.values.iter().filter(|(_, value)| !value.is_zero()).fold(
            poly.clone(),
            |poly, (generator, value)| {
                let moved = Poly::generator(generator) + Poly::from(value * Integer::from(direction));
                let coefficients = poly.coefficients(generator).into_iter().rev();
                coefficients.reduce(|sum, coefficient| sum * &moved + coefficient).unwrap_or(poly)
            },
        )
    }

    /// The terms of the expansion about this point, by their total degree in the other generators.
    fn expand(&self, poly: &Poly) -> Vec<Poly> {
        let shifted = self.shift(poly, 1);
        let (index, packing) = (shifted.generators.index(self.main), shifted.generators.packing());
        shifted.partition(|monomial| {
            let main = index.map_or(0, |index| packing.exponent(monomial, index));
            (shifted.total_degree_of(monomial) - main as usize, monomial)
        })
    }

    /// The factor of `poly`, without content, that has the image `factor`, if there is one. The image
    /// of `poly` is `factor · cofactor`, and these two are coprime.
    ///
    /// Both factors u and v of lc · poly are given the leading coefficient lc of `poly`. Their
    /// expansions are then unique and integral, so a fraction refutes a false factor at once.
    pub fn lift(&self, poly: &Poly, factor: &Dense, cofactor: &Dense) -> Option<Poly> {
        let main = self.main;
        let leading = poly.coefficients(main).pop()?;
        let (target, leads) = (self.expand(&(poly * &leading)), self.expand(&leading));
        let start = |image: &Dense| {
            image.to_poly(main).scale(&leads[0].constant_term()).divide(&image.leading().clone().into())
        };
        let (mut u, mut v) = (vec![start(factor)?], vec![start(cofactor)?]);
        let (inverse, denominator) = Dense::from_poly(&v[0]).inverse_mod(factor);
        let (inverse, modulus) = (inverse.to_poly(main), factor.to_poly(main));
        let power = |degree: usize| Poly::generator(main).pow(degree as u32);
        let degree = |parts: &[Poly]| parts.iter().rposition(|part| !part.is_zero()).unwrap_or(0);
        for order in 1..target.len() {
            let lead = leads.get(order).cloned().unwrap_or_else(Poly::zero);
            u.push(&lead * power(factor.degree()));
            v.push(&lead * power(cofactor.degree()));
            let known: Vec<Poly> = (0..=order).map(|i| &u[i] * &v[order - i]).collect();
            let error = &target[order] - Poly::sum(&known);
            // du · v₀ + dv · u₀ = error
            let (scale, remainder) = pseudo_remainder(&(&error * &inverse), &modulus, main);
            let du = remainder.divide(&(scale * &denominator).into())?;
            let dv = (error - &du * &v[0]).divide(&u[0])?;
            u[order] = &u[order] + du;
            v[order] = &v[order] + dv;
            if degree(&u) + degree(&v) >= target.len() {
                return None;
            }
        }
        let lifted = self.shift(&Poly::sum(&u), -1);
        Some(lifted.divide(&lifted.content_in(main))?.primitive().1)
    }
}

/// A number s, and the remainder of s · poly by a polynomial in `main` alone.
fn pseudo_remainder(poly: &Poly, modulus: &Poly, main: &Expr) -> (Integer, Poly) {
    let modulus = Dense::from_poly(modulus);
    let mut rest = poly.coefficients(main);
    let scale = modulus.leading().pow(rest.len().saturating_sub(modulus.degree()) as u32);
    rest.iter_mut().for_each(|coefficient| *coefficient = coefficient.scale(&scale));
    let leading = Poly::from(modulus.leading().clone());
    while rest.len() > modulus.degree()
        && let Some(top) = rest.pop()
    {
        let quotient = top.divide(&leading).expect("the scale has a factor for every step");
        let shift = rest.len() - modulus.degree();
        for (coefficient, number) in rest[shift..].iter_mut().zip(&modulus.0).filter(|pair| !pair.1.is_zero())
        {
            *coefficient = coefficient.combine(&Integer::ONE, &quotient, &-number);
        }
    }
    (scale, Poly::from_coefficients(&rest, main))
}
