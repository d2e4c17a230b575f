//! Sparse multivariate polynomials over the integers. Generators are free: no relation is applied.

mod arithmetic;
mod dense;
mod factor;
mod gcd;
mod generators;
mod hensel;
pub(crate) mod modular;
mod packing;
mod sample;
mod zassenhaus;

use std::borrow::Cow;
use std::fmt;

use generators::Generators;
use packing::Monomial;
use smallvec::SmallVec;
use triomphe::Arc;

use crate::budget::{Halt, halt, spend};
use crate::{Expr, Integer};

/// The highest degree for which a list of all coefficients is built.
pub(crate) const MAX_DENSE_DEGREE: usize = 1 << 16;

/// A polynomial in exactly the generators that it lists. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly {
    generators: Generators,
    /// Ascending, without zeros.
    terms: Arc<[PackedTerm]>,
}

type PackedTerm = (Monomial, Integer);

/// The generators of one term, with their positive exponents.
pub type GeneratorPowers<'a> = SmallVec<[(&'a Expr, u32); 6]>;

impl Poly {
    /// Wraps ascending nonzero terms, dropping the generators that they do not use.
    fn from_sorted(generators: Generators, mut terms: Vec<PackedTerm>) -> Poly {
        let packing = generators.packing();
        let used = terms.iter().fold(0, |used, term| used | term.0);
        if packing.overflows(used) {
            halt(Halt::TooLarge("a degree"));
        }
        if packing.uses_all(used) {
            return Poly { generators, terms: terms.into() };
        }
        let kept: SmallVec<[usize; 16]> =
            (0..generators.len()).filter(|&index| packing.exponent(used, index) != 0).collect();
        let fewer = Generators::new(kept.iter().map(|&index| &generators[index]));
        let wider = fewer.packing();
        for (monomial, _) in &mut terms {
            let fields = kept.iter().enumerate();
            *monomial = fields.map(|(new, &old)| wider.power(new, packing.exponent(*monomial, old))).sum();
        }
        Poly { generators: fewer, terms: terms.into() }
    }

    /// Sorts terms and merges the like ones.
    fn from_terms(generators: Generators, mut terms: Vec<PackedTerm>) -> Poly {
        spend(2 * terms.len() as u64);
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let is_like = next.0 == kept.0;
            if is_like {
                kept.1 = &kept.1 + &next.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        Poly::from_sorted(generators, terms)
    }

    /// The terms, repacked for a list that includes this polynomial's generators.
    fn terms_over(&self, all: &Generators) -> Cow<'_, [PackedTerm]> {
        if self.generators.len() == all.len() || self.is_constant() {
            return Cow::Borrowed(&self.terms);
        }
        let places = self.generators.places(all).expect("the list includes every generator");
        let (old, new) = (self.generators.packing(), all.packing());
        let repack = |monomial| -> Monomial {
            places
                .iter()
                .enumerate()
                .map(|(i, &place)| new.power(place.into(), old.exponent(monomial, i)))
                .sum()
        };
        self.terms.iter().map(|(monomial, number)| (repack(*monomial), number.clone())).collect()
    }

    /// The sum of terms, each given as a coefficient and the degrees of ascending generators.
    pub fn new<D: IntoIterator<Item = u32>>(
        generators: &[Expr],
        terms: impl IntoIterator<Item = (Integer, D)>,
    ) -> Poly {
        let generators = Generators::new(generators.iter());
        let packing = generators.packing();
        let pack =
            |degrees: D| degrees.into_iter().enumerate().map(|(at, degree)| packing.power(at, degree)).sum();
        Poly::from_terms(
            generators,
            terms.into_iter().map(|(number, degrees)| (pack(degrees), number)).collect(),
        )
    }

    pub fn zero() -> Poly {
        Poly { generators: Generators::default(), terms: Arc::from_iter([]) }
    }

    pub fn one() -> Poly {
        Integer::ONE.into()
    }

    pub fn int(value: i64) -> Poly {
        Integer::from(value).into()
    }

    /// The polynomial that is this one generator, whatever its structure.
    pub fn generator(generator: &Expr) -> Poly {
        Poly {
            generators: Generators::new([generator].into_iter()),
            terms: Arc::from_iter([(1, Integer::ONE)]),
        }
    }

    pub fn generators(&self) -> &[Expr] {
        &self.generators
    }

    /// The number of terms.
    pub fn size(&self) -> usize {
        self.terms.len()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(&*self.terms, [(0, number)] if number.is_one())
    }

    pub fn is_constant(&self) -> bool {
        self.generators.is_empty()
    }

    pub fn is_monomial(&self) -> bool {
        self.terms.len() == 1
    }

    /// Whether the first term is negative.
    pub fn has_minus(&self) -> bool {
        self.terms.first().is_some_and(|term| term.1.is_negative())
    }

    pub fn constant_term(&self) -> Integer {
        self.terms.first().filter(|term| term.0 == 0).map_or(Integer::ZERO, |term| term.1.clone())
    }

    /// The terms, in the order in which sums are printed.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Integer, GeneratorPowers<'_>)> {
        let packing = self.generators.packing();
        self.terms.iter().map(move |(monomial, number)| {
            let powers = self.generators.iter().enumerate().map(|(i, g)| (g, packing.exponent(*monomial, i)));
            (number, powers.filter(|power| power.1 > 0).collect())
        })
    }

    fn exponents(&self, index: usize) -> impl Iterator<Item = u32> {
        let packing = self.generators.packing();
        self.terms.iter().map(move |term| packing.exponent(term.0, index))
    }

    fn total_degree_of(&self, monomial: Monomial) -> usize {
        let packing = self.generators.packing();
        (0..self.generators.len()).map(|index| packing.exponent(monomial, index) as usize).sum()
    }

    pub fn degree(&self, generator: &Expr) -> u32 {
        self.generators.index(generator).and_then(|index| self.exponents(index).max()).unwrap_or(0)
    }

    /// The highest power of `generator` that divides every term.
    pub fn lowest_degree(&self, generator: &Expr) -> u32 {
        self.generators.index(generator).and_then(|index| self.exponents(index).min()).unwrap_or(0)
    }

    /// Sorts the terms into numbered polynomials. `place` must keep the order within each.
    fn partition(&self, place: impl Fn(Monomial) -> (usize, Monomial)) -> Vec<Poly> {
        let mut parts: Vec<Vec<PackedTerm>> = Vec::new();
        for (monomial, number) in self.terms.iter() {
            let (part, monomial) = place(*monomial);
            if part > MAX_DENSE_DEGREE {
                halt(Halt::TooLarge("a degree"));
            }
            parts.resize_with(parts.len().max(part + 1), Vec::new);
            parts[part].push((monomial, number.clone()));
        }
        spend((self.size() + 4 * parts.len()) as u64);
        parts.into_iter().map(|terms| Poly::from_sorted(self.generators.clone(), terms)).collect()
    }

    /// The coefficients of the powers of `generator`, from the zeroth to the highest.
    pub fn coefficients(&self, generator: &Expr) -> Vec<Poly> {
        let Some(index) = self.generators.index(generator) else { return vec![self.clone()] };
        let packing = self.generators.packing();
        self.partition(|monomial| {
            let exponent = packing.exponent(monomial, index);
            (exponent as usize, monomial - packing.power(index, exponent))
        })
    }

    /// The sum of `coefficients[k]` times the k-th power of `generator`.
    pub fn from_coefficients(coefficients: &[Poly], generator: &Expr) -> Poly {
        let own = Generators::new([generator].into_iter());
        let all = coefficients.iter().fold(own, |all, poly| all.union(&poly.generators));
        let index = all.index(generator).expect("the union includes the generator");
        let mut terms = Vec::new();
        for (exponent, poly) in coefficients.iter().enumerate() {
            let power = all.packing().power(index, exponent as u32);
            terms.extend(poly.terms_over(&all).iter().map(|term| (term.0 + power, term.1.clone())));
        }
        Poly::from_terms(all, terms)
    }

    /// Replaces the exponent of `generator` in each term, and multiplies the term by a number.
    pub(crate) fn map_powers(&self, generator: &Expr, image: impl Fn(u32) -> (u32, Integer)) -> Poly {
        let Some(index) = self.generators.index(generator) else { return self.scale(&image(0).1) };
        let packing = self.generators.packing();
        let terms = self.terms.iter().map(|(monomial, number)| {
            let old = packing.exponent(*monomial, index);
            let (new, factor) = image(old);
            (monomial - packing.power(index, old) + packing.power(index, new), number * factor)
        });
        Poly::from_terms(self.generators.clone(), terms.collect())
    }

    pub fn derivative(&self, generator: &Expr) -> Poly {
        self.map_powers(generator, |exponent| (exponent.saturating_sub(1), i64::from(exponent).into()))
    }

    /// The greatest common divisor of the coefficients, with the sign of the first.
    pub fn content(&self) -> Integer {
        let mut content = Integer::ZERO;
        for (_, number) in self.terms.iter() {
            content = content.gcd(number);
            if content.is_one() {
                break;
            }
        }
        if self.has_minus() { -&content } else { content }
    }

    /// The content, and the polynomial divided by it.
    pub fn primitive(mut self) -> (Integer, Poly) {
        let content = self.content();
        if !content.is_one() {
            let divided = |number: &Integer| number.divide(&content).expect("the content divides each one");
            self.terms = self.terms.iter().map(|(monomial, number)| (*monomial, divided(number))).collect();
        }
        (content, self)
    }

    /// The largest monomial that divides every term, and the polynomial divided by it.
    pub fn split_monomial(&self) -> (Poly, Poly) {
        let packing = self.generators.packing();
        let common = self.terms.iter().map(|term| term.0).reduce(|a, b| packing.gcd(a, b)).unwrap_or(0);
        if common == 0 {
            return (Poly::one(), self.clone());
        }
        let rest = self.terms.iter().map(|term| (term.0 - common, term.1.clone())).collect();
        let build = |terms| Poly::from_sorted(self.generators.clone(), terms);
        (build(vec![(common, Integer::ONE)]), build(rest))
    }

    /// The expanded sum.
    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.terms().map(|(number, powers)| {
            let powers = powers.into_iter().map(|(generator, exponent)| generator.powi(exponent.into()));
            Expr::product(powers.chain((!number.is_one()).then(|| number.to_rational().into())))
        }))
    }
}

impl From<Integer> for Poly {
    fn from(number: Integer) -> Poly {
        if number.is_zero() {
            return Poly::zero();
        }
        Poly { generators: Generators::default(), terms: Arc::from_iter([(0, number)]) }
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_expr().fmt(f)
    }
}
