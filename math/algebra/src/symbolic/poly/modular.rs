//! Dense univariate polynomials modulo a prime below 2³².

use crate::budget::spend;

/// Ascending coefficients, without zeros at the end.
pub type Residues = Vec<u64>;

/// The integers modulo an odd prime.
#[derive(Clone, Copy)]
pub struct PrimeField(pub u64);

/// Scrambles a number, for choices that should look random and be reproducible.
pub fn scramble(seed: u64) -> u64 {
    (0..3).fold(seed, |x, _| {
        let mixed = x.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ (mixed >> 29)
    })
}

pub fn trimmed(mut residues: Residues) -> Residues {
    while residues.last() == Some(&0) {
        residues.pop();
    }
    residues
}

impl PrimeField {
    /// The field in which polynomials are sampled.
    pub const LARGE: PrimeField = PrimeField((1 << 31) - 1);

    #[inline]
    pub fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = result * base % self.0;
            }
            base = base * base % self.0;
            exponent /= 2;
        }
        result
    }

    pub fn recip(self, value: u64) -> u64 {
        if value == 1 { 1 } else { self.power(value, self.0 - 2) }
    }

    pub fn scale(self, a: &[u64], factor: u64) -> Residues {
        a.iter().map(|value| value * factor % self.0).collect()
    }

    pub fn monic(self, a: &[u64]) -> Residues {
        self.scale(a, self.recip(a[a.len() - 1]))
    }

    pub fn sub(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |residues: &[u64], i| residues.get(i).copied().unwrap_or(0);
        trimmed((0..a.len().max(b.len())).map(|i| (at(a, i) + self.0 - at(b, i)) % self.0).collect())
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> Residues {
        spend(2 + (a.len() * b.len() / 4) as u64);
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            for (sum, y) in product[i..].iter_mut().zip(b) {
                *sum = (*sum + x * y) % self.0;
            }
        }
        trimmed(product)
    }

    pub fn div_rem(self, mut a: Residues, b: &[u64]) -> (Residues, Residues) {
        let mut quotient = vec![0; (a.len() + 1).saturating_sub(b.len())];
        spend(2 + (quotient.len() * b.len() / 4) as u64);
        let inverse = self.recip(b[b.len() - 1]);
        for i in (0..quotient.len()).rev() {
            quotient[i] = a[i + b.len() - 1] * inverse % self.0;
            for (rest, y) in a[i..].iter_mut().zip(b) {
                *rest = (*rest + (self.0 - quotient[i]) * y) % self.0;
            }
        }
        (quotient, trimmed(a))
    }

    /// The remainder up to a constant factor, which needs no inversion.
    #[inline]
    pub fn scaled_rem(self, mut a: Residues, b: &[u64]) -> Residues {
        let leading = b[b.len() - 1];
        while a.len() >= b.len() {
            spend(1 + a.len() as u64 / 4);
            let (shift, factor) = (a.len() - b.len(), self.0 - a[a.len() - 1]);
            for (i, rest) in a.iter_mut().enumerate() {
                *rest = (*rest * leading + i.checked_sub(shift).map_or(0, |j| factor * b[j])) % self.0;
            }
            a = trimmed(a);
        }
        a
    }

    /// The greatest common divisor, up to a constant factor.
    #[inline]
    pub fn gcd(self, mut a: Residues, mut b: Residues) -> Residues {
        while !b.is_empty() {
            let rest = self.scaled_rem(a, &b);
            (a, b) = (b, rest);
        }
        a
    }

    /// The inverse of `a` modulo a polynomial that is coprime to it.
    pub fn inverse_mod(self, a: Residues, modulus: &[u64]) -> Residues {
        let (mut old, mut new) = ((a, vec![1]), (modulus.to_vec(), Vec::new()));
        while !new.0.is_empty() {
            let (quotient, rest) = self.div_rem(old.0, &new.0);
            let next = (rest, self.sub(&old.1, &self.mul(&quotient, &new.1)));
            (old, new) = (new, next);
        }
        self.scale(&old.1, self.recip(old.0[0]))
    }

    pub fn mul_mod(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(self.mul(a, b), modulus).1
    }

    fn pow_mod(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |power, bit| {
            let square = self.mul_mod(&power, &power, modulus);
            if exponent >> bit & 1 == 1 { self.mul_mod(&square, base, modulus) } else { square }
        })
    }

    /// For a monic squarefree polynomial: each degree, and the product of the factors that have it.
    pub fn distinct_degrees(self, mut rest: Residues) -> Vec<(usize, Residues)> {
        let mut groups = Vec::new();
        let (mut power, mut degree) = (vec![0, 1], 1);
        while 2 * degree < rest.len() {
            // x^(p^d) - x is the product of the irreducible polynomials whose degree divides d.
            power = self.pow_mod(&power, self.0, &rest);
            let group = self.monic(&self.gcd(rest.clone(), self.sub(&power, &[0, 1])));
            if group.len() > 1 {
                rest = self.div_rem(rest, &group).0;
                groups.push((degree, group));
            }
            degree += 1;
        }
        groups.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        groups
    }

    /// Splits a product of irreducible factors of one degree, after Cantor and Zassenhaus.
    pub fn equal_degree(self, product: Residues, degree: usize, seed: u64) -> Vec<Residues> {
        if product.len() == degree + 1 {
            return vec![product];
        }
        let mut seed = seed;
        loop {
            let mut draw = |_| {
                seed = scramble(seed);
                seed % self.0
            };
            // The norm r^(1 + p + … + p^(d-1)) is a square modulo about half of the factors.
            let mut conjugate = trimmed((1..product.len()).map(&mut draw).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pow_mod(&conjugate, self.0, &product);
                norm = self.mul_mod(&norm, &conjugate, &product);
            }
            let sign = self.pow_mod(&norm, self.0 / 2, &product);
            let part = self.monic(&self.gcd(product.clone(), self.sub(&sign, &[1])));
            if part.len() > 1 && part.len() < product.len() {
                let other = self.div_rem(product, &part).0;
                return [part, other].into_iter().flat_map(|f| self.equal_degree(f, degree, seed)).collect();
            }
        }
    }
}
