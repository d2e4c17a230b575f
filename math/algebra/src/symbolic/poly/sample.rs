//! Images of polynomials at one fixed point modulo a prime, which disprove a common factor cheaply.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::modular::{PrimeField, Residues, scramble};
use super::{MAX_DENSE_DEGREE, Poly};
use crate::Expr;
use crate::budget::{Halt, halt, spend};

impl Poly {
    /// The coefficients in [`PrimeField::LARGE`] of the powers of `kept`, with every other generator at a
    /// value that depends on that generator alone. The last one may be zero.
    pub(crate) fn sample(&self, kept: Option<&Expr>) -> Residues {
        let (field, packing) = (PrimeField::LARGE, self.generators.packing());
        let index = kept.and_then(|kept| self.generators.index(kept));
        let degree = kept.map_or(0, |kept| self.degree(kept)) as usize;
        if degree > MAX_DENSE_DEGREE {
            halt(Halt::TooLarge("a degree"));
        }
        spend((self.size() * self.generators.len()) as u64);
        let point: SmallVec<[u64; 16]> = self
            .generators
            .iter()
            .map(|generator| scramble(FxBuildHasher.hash_one(generator)) % field.0)
            .collect();
        const TABULATED: usize = 24;
        let table = |&at: &u64| {
            let mut powers = [1; TABULATED];
            (1..TABULATED).for_each(|k| powers[k] = powers[k - 1] * at % field.0);
            powers
        };
        let powers: Vec<_> = if self.size() > 8 { point.iter().map(table).collect() } else { Vec::new() };
        let mut image = vec![0; degree + 1];
        for (monomial, number) in self.terms.iter() {
            let others = point.iter().enumerate().filter(|(i, _)| Some(*i) != index);
            let value = others.fold(number.residue(field.0), |value, (i, &at)| {
                match packing.exponent(*monomial, i) {
                    0 => value,
                    1 => value * at % field.0,
                    exponent if (exponent as usize) < TABULATED && !powers.is_empty() => {
                        value * powers[i][exponent as usize] % field.0
                    }
                    exponent => value * field.power(at, exponent.into()) % field.0,
                }
            });
            let sum = &mut image[index.map_or(0, |index| packing.exponent(*monomial, index) as usize)];
            *sum = (*sum + value) % field.0;
        }
        image
    }
}
