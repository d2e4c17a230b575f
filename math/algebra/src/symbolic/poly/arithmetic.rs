//! Sums, products, powers and exact quotients.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Neg;

use rustc_hash::FxHashMap;

use super::generators::Generators;
use super::packing::{Monomial, Packing};
use super::{PackedTerm, Poly};
use crate::budget::{Halt, check_expansion, halt, spend};
use crate::number::integer::Accumulator;
use crate::{Integer, operator};

/// Up to this many products of terms, sorting them is faster than hashing them.
const MAX_SORTED_PRODUCTS: usize = 96;
const MAX_TERMS: usize = 1 << 21;

impl Poly {
    pub fn scale(&self, factor: &Integer) -> Poly {
        if factor.is_one() {
            return self.clone();
        }
        if factor.is_zero() {
            return Poly::zero();
        }
        spend(self.size() as u64);
        let terms = self.terms.iter().map(|term| (term.0, &term.1 * factor)).collect();
        Poly { generators: self.generators.clone(), terms }
    }

    /// `own_factor · self + other_factor · other`, for nonzero factors.
    pub(crate) fn combine(&self, own_factor: &Integer, other: &Poly, other_factor: &Integer) -> Poly {
        let generators = self.generators.union(&other.generators);
        let (a, b) = (self.terms_over(&generators), other.terms_over(&generators));
        spend(4 + (a.len() + b.len()) as u64);
        let mut terms = Vec::with_capacity(a.len() + b.len());
        let (mut i, mut j) = (0, 0);
        while i < a.len() || j < b.len() {
            let monomial = |terms: &[PackedTerm], index| {
                terms.get(index).map_or(Monomial::MAX, |term: &PackedTerm| term.0)
            };
            let order = monomial(&a, i).cmp(&monomial(&b, j));
            let term = match order {
                Ordering::Less => (a[i].0, &a[i].1 * own_factor),
                Ordering::Greater => (b[j].0, &b[j].1 * other_factor),
                Ordering::Equal => (a[i].0, &a[i].1 * own_factor + &b[j].1 * other_factor),
            };
            if !term.1.is_zero() {
                terms.push(term);
            }
            i += usize::from(order.is_le());
            j += usize::from(order.is_ge());
        }
        Poly::from_sorted(generators, terms)
    }

    pub fn sum(polys: &[Poly]) -> Poly {
        let all = polys.iter().fold(Generators::default(), |all, poly| all.union(&poly.generators));
        let mut terms = Vec::with_capacity(polys.iter().map(Poly::size).sum());
        for poly in polys {
            terms.extend_from_slice(&poly.terms_over(&all));
        }
        Poly::from_terms(all, terms)
    }

    fn times(&self, other: &Poly) -> Poly {
        if self.is_constant() {
            return other.scale(&self.constant_term());
        }
        if other.is_constant() {
            return self.scale(&other.constant_term());
        }
        let generators = self.generators.union(&other.generators);
        let (a, b) = (self.terms_over(&generators), other.terms_over(&generators));
        let (short, long) = if a.len() < b.len() { (&*a, &*b) } else { (&*b, &*a) };
        if let [(monomial, number)] = short {
            spend(4 + long.len() as u64);
            if long.iter().any(|term| generators.packing().overflows(term.0 + monomial)) {
                halt(Halt::TooLarge("a degree"));
            }
            let terms = long.iter().map(|term| (term.0 + monomial, &term.1 * number)).collect();
            return Poly { generators, terms };
        }
        if short.len() * long.len() > MAX_SORTED_PRODUCTS {
            return Poly::from_terms(generators, hashed_product(short, long));
        }
        let mut terms = Vec::with_capacity(short.len() * long.len());
        for (monomial, number) in short {
            terms.extend(long.iter().map(|term| (term.0 + monomial, &term.1 * number)));
        }
        Poly::from_terms(generators, terms)
    }

    pub fn pow(&self, exponent: u32) -> Poly {
        check_expansion(exponent.into(), || (self.size(), self.generators().len()));
        match exponent {
            0 => Poly::one(),
            1 => self.clone(),
            _ if self.size() <= 1 => {
                let half = self.pow(exponent / 2);
                &half * &half * self.pow(exponent % 2)
            }
            _ if exponent as usize > super::MAX_DENSE_DEGREE => halt(Halt::TooLarge("a degree")),
            // Squaring a sparse polynomial costs more than multiplying by it again and again.
            _ => (1..exponent).fold(self.clone(), |power, _| power * self),
        }
    }

    /// The quotient over the integers, if the division is exact.
    pub fn divide(&self, divisor: &Poly) -> Option<Poly> {
        if divisor.is_zero() {
            halt(Halt::DivisionByZero);
        }
        if self.is_zero() || divisor.is_one() {
            return Some(self.clone());
        }
        spend(2 + self.size() as u64);
        if !divisor.is_monomial() && (self.is_monomial() || !self.is_multiple_at_one(divisor)) {
            return None;
        }
        if !self.generators.includes(&divisor.generators) {
            return None;
        }
        let packing = self.generators.packing();
        let terms = match &*divisor.terms_over(&self.generators) {
            [single] => self.terms.iter().map(|term| divide_term(packing, term, single)).collect(),
            several => long_division(packing, &self.terms, several),
        };
        Some(Poly::from_sorted(self.generators.clone(), terms?))
    }

    /// Divides by `divisor` as often as possible, up to `limit` times, and says how often.
    pub(crate) fn remove(&mut self, divisor: &Poly, limit: u32) -> u32 {
        if let ([generator], [(1, number)]) = (divisor.generators(), &*divisor.terms)
            && number.is_one()
        {
            let count = self.lowest_degree(generator).min(limit);
            if count > 0 {
                *self = self.map_powers(generator, |exponent| (exponent - count, Integer::ONE));
            }
            return count;
        }
        let mut count = 0;
        while count < limit
            && let Some(quotient) = self.divide(divisor)
        {
            *self = quotient;
            count += 1;
        }
        count
    }

    /// Whether the division is exact where every generator is 1.
    fn is_multiple_at_one(&self, divisor: &Poly) -> bool {
        let at_one = |poly: &Poly| poly.terms.iter().fold(Integer::ZERO, |sum, term| sum + &term.1);
        let (value, divisor) = (at_one(self), at_one(divisor));
        if divisor.is_zero() { value.is_zero() } else { value.divide(&divisor).is_some() }
    }
}

fn hashed_product(short: &[PackedTerm], long: &[PackedTerm]) -> Vec<PackedTerm> {
    let mut sums: FxHashMap<Monomial, Accumulator> = FxHashMap::default();
    sums.reserve(2 * long.len());
    for (monomial, number) in short {
        spend(long.len() as u64);
        if sums.len() > MAX_TERMS {
            halt(Halt::TooLarge("a polynomial"));
        }
        for term in long {
            sums.entry(term.0 + monomial).or_default().add_product(number, &term.1);
        }
    }
    sums.into_iter().map(|(monomial, sum)| (monomial, sum.total())).collect()
}

fn divide_term(packing: Packing, term: &PackedTerm, divisor: &PackedTerm) -> Option<PackedTerm> {
    Some((packing.divide(term.0, divisor.0)?, term.1.divide(&divisor.1)?))
}

/// Finds the quotient from its highest term down, merging the products to subtract through a heap.
fn long_division(
    packing: Packing,
    dividend: &[PackedTerm],
    divisor: &[PackedTerm],
) -> Option<Vec<PackedTerm>> {
    let (lowest, _) = divide_term(packing, &dividend[0], &divisor[0])?;
    let (leading, tail) = divisor.split_last()?;
    let mut rest = dividend.iter().rev().peekable();
    let mut quotient: Vec<PackedTerm> = Vec::new();
    // The next product of each term of the quotient: its monomial and the indices of its factors.
    let mut pending: BinaryHeap<(Monomial, usize, usize)> = BinaryHeap::new();
    while let Some(monomial) = rest.peek().map(|term| term.0).max(pending.peek().map(|next| next.0)) {
        let mut subtracted = Accumulator::default();
        while let Some(&(_, i, j)) = pending.peek().filter(|next| next.0 == monomial) {
            spend(2);
            pending.pop();
            subtracted.add_product(&quotient[i].1, &tail[j].1);
            if j > 0 {
                pending.push((quotient[i].0 + tail[j - 1].0, i, j - 1));
            }
        }
        let number = rest.next_if(|term| term.0 == monomial).map_or(&Integer::ZERO, |term| &term.1);
        let left = (monomial, number - subtracted.total());
        if !left.1.is_zero() {
            let next = divide_term(packing, &left, leading)?;
            if next.0 < lowest || packing.overflows(monomial) {
                return None;
            }
            pending.push((next.0 + tail.last()?.0, quotient.len(), tail.len() - 1));
            quotient.push(next);
        }
    }
    quotient.reverse();
    Some(quotient)
}

operator!(Poly, Add, add, |a, b| a.combine(&Integer::ONE, b, &Integer::ONE));
operator!(Poly, Sub, sub, |a, b| a.combine(&Integer::ONE, b, &Integer::from(-1)));
operator!(Poly, Mul, mul, |a, b| a.times(b));

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.scale(&Integer::from(-1))
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        -&self
    }
}
