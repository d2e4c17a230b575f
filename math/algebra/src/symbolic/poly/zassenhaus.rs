//! Univariate factorisation: factor modulo a prime, lift to a power of it, and recombine.

use super::dense::Dense;
use super::modular::{PrimeField, Residues};
use crate::Integer;
use crate::budget::spend;

/// How many primes are compared in search of few modular factors.
const PRIMES_TRIED: usize = 4;

/// The irreducible factors, of either sign, of a primitive squarefree polynomial.
pub fn factor(poly: &Dense) -> Vec<Dense> {
    match poly.0.as_slice() {
        [_, _] => return vec![poly.clone()],
        [c, b, a] => return factor_quadratic(a, b, c).unwrap_or_else(|| vec![poly.clone()]),
        _ => {}
    }
    let mut best: Option<(usize, PrimeField, _)> = None;
    for (field, image) in squarefree_images(poly).take(PRIMES_TRIED) {
        let groups = field.distinct_degrees(image);
        let count: usize = groups.iter().map(|(degree, group)| (group.len() - 1) / degree).sum();
        if count == 1 {
            return vec![poly.clone()];
        }
        if best.as_ref().is_none_or(|best| count < best.0) {
            best = Some((count, field, groups));
        }
        if count <= 4 {
            break;
        }
    }
    let (_, field, groups) = best.expect("only finitely many primes divide the discriminant");
    let factors: Vec<Residues> =
        groups.into_iter().flat_map(|(degree, group)| field.equal_degree(group, degree, 0)).collect();
    let (lifted, modulus) = lift(poly, &factors, field);
    recombine(poly.clone(), lifted, &modulus)
}

fn factor_quadratic(a: &Integer, b: &Integer, c: &Integer) -> Option<Vec<Dense>> {
    let root = Integer::fraction(&(b * b - Integer::from(4) * a * c).to_rational().root(2)?).0;
    Some([b - &root, b + &root].map(|constant| Dense(vec![constant, a + a]).primitive()).into())
}

fn squarefree_images(poly: &Dense) -> impl Iterator<Item = (PrimeField, Residues)> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    let derivative = poly.derivative();
    (101..).filter(is_prime).map(PrimeField).filter_map(move |field| {
        let image = poly.residues(field);
        let is_good =
            image.len() == poly.0.len() && field.gcd(image.clone(), derivative.residues(field)).len() == 1;
        is_good.then(|| (field, field.monic(&image)))
    })
}

/// Lifts monic factors, one power of the prime at a time, until the modulus exceeds twice Mignotte's
/// bound on the coefficients of a factor that is scaled to the leading coefficient of `poly`.
fn lift(poly: &Dense, factors: &[Residues], field: PrimeField) -> (Vec<Dense>, Integer) {
    let height = poly.0.iter().map(Integer::bits).max().unwrap_or(0);
    let bits = height + poly.degree() as u64 + u64::from(poly.0.len().ilog2()) + 3;
    let to_dense = |residues: &[u64]| Dense(residues.iter().map(|&value| (value as i64).into()).collect());
    let image = poly.residues(field);
    let inverses: Vec<Residues> = factors
        .iter()
        .map(|factor| field.inverse_mod(field.div_rem(image.clone(), factor).0, factor))
        .collect();
    let mut lifted: Vec<Dense> = factors.iter().map(|factor| to_dense(factor)).collect();
    let prime = Integer::from(field.0 as i64);
    let mut modulus = prime.clone();
    while modulus.bits() <= bits {
        let next = &modulus * &prime;
        let mut error = product(-poly.leading(), lifted.iter(), &next);
        error.add_multiple(&Integer::ONE, 0, poly);
        let error =
            error.map(|number| number.divide(&modulus).expect("the factors hold so far")).residues(field);
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            lifted.add_multiple(&modulus, 0, &to_dense(&field.mul_mod(&error, inverse, factor)));
        }
        modulus = next;
    }
    (lifted, modulus)
}

fn product<'a>(scale: Integer, factors: impl Iterator<Item = &'a Dense>, modulus: &Integer) -> Dense {
    factors.fold(Dense(vec![scale]), |product, factor| product.mul(factor).map(|n| n.balanced(modulus)))
}

fn recombine(mut rest: Dense, mut lifted: Vec<Dense>, modulus: &Integer) -> Vec<Dense> {
    let mut found = Vec::new();
    let mut size = 1;
    while 2 * size <= lifted.len() {
        let split = subsets(lifted.len(), size).find_map(|subset| {
            let chosen = || subset.iter().map(|&index| &lifted[index]);
            // Most false candidates fail on their constant term alone.
            let constant = chosen().fold(rest.leading().clone(), |c, f| (c * &f.0[0]).balanced(modulus));
            if !constant.is_zero() {
                (&rest.0[0] * rest.leading()).divide(&constant)?;
            }
            let factor = product(rest.leading().clone(), chosen(), modulus).primitive();
            Some((rest.divide(&factor)?, factor, subset))
        });
        let Some((quotient, factor, subset)) = split else {
            size += 1;
            continue;
        };
        for index in subset.into_iter().rev() {
            lifted.remove(index);
        }
        found.push(factor);
        rest = quotient;
    }
    found.push(rest);
    found
}

/// The ascending lists of `size` indices below `count`.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<_>>()), move |last| {
        spend(4 + size as u64);
        let moved = (0..size).rfind(|&i| last[i] + size < count + i)?;
        Some(last[..moved].iter().copied().chain(last[moved] + 1..).take(size).collect())
    })
}
