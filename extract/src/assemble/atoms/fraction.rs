//! Adding terms: over a common denominator, or coefficient by coefficient.

use saturint_algebra::budget::attempt;

use super::AtomTable;
use crate::assemble::term::{
    Atom, Exponents, Term, WHOLE, classes, combine, from_exponent, is_whole, remove_content, scale, spans,
    substitute,
};
use crate::assemble::tuning::{
    EXPANSION_WORK, EXPANSION_WORK_PER_TERM, MAX_DENOMINATORS, MAX_SHIFT_BITS, MAX_SHIFTED_DEGREE,
    MAX_SHIFTED_TERMS, MIN_SHIFTED_SIZE,
};

/// A product of powers times an expanded polynomial with no common factor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub outside: Term,
    pub inside: Vec<Term>,
}

impl Fraction {
    pub fn new(outside: Term, inside: Vec<Term>) -> Fraction {
        let mut inside = combine(inside);
        let content = remove_content(&mut inside);
        Fraction { outside: outside.times(&content), inside }
    }

    pub fn terms(&self) -> Vec<Term> {
        scale(&self.inside, &self.outside)
    }
}

impl AtomTable {
    /// Multiplies out one sum that a term holds once.
    pub fn open(&self, term: &Term, atom: Atom) -> Vec<Term> {
        let rest = term.clone().with(atom, term.exponent(atom) - WHOLE);
        let terms = self.summands(atom).expect("only a sum is opened");
        terms.iter().map(|part| self.reduce(part.times(&rest))).collect()
    }

    /// The terms over their common denominator, unless expanding them takes too long.
    pub fn collect(&self, terms: Vec<Term>) -> Option<Fraction> {
        let denominators = spans(&terms).into_iter().filter(|span| span.least < 0 && self.is_sum(span.atom));
        if denominators.map(|span| i64::from((span.greatest - span.least) / WHOLE)).sum::<i64>()
            > MAX_DENOMINATORS
        {
            return None;
        }
        attempt(EXPANSION_WORK + EXPANSION_WORK_PER_TERM * terms.len() as u64, || {
            let mut fraction = Fraction::new(Term::one(), terms);
            while let Some(expanded) = self.expand(&fraction.inside) {
                fraction = Fraction::new(fraction.outside, expanded);
            }
            Fraction { outside: self.normal(fraction.outside), ..fraction }
        })
    }

    /// Multiplies out the sums that the terms hold, longest first, and reduces their radicals.
    pub fn expand(&self, terms: &[Term]) -> Option<Vec<Term>> {
        let spans = spans(terms);
        let mut sums: Vec<_> = spans.iter().filter_map(|s| Some((s.atom, self.summands(s.atom)?))).collect();
        if sums.is_empty() && !spans.iter().any(|span| self.overflows(span.atom, span.greatest)) {
            return None;
        }
        sums.sort_by_key(|sum| std::cmp::Reverse(sum.1.len()));
        let expanded =
            sums.iter().fold(terms.to_vec(), |terms, (atom, value)| substitute(terms, *atom, WHOLE, value));
        Some(expanded.into_iter().map(|term| self.reduce(term)).collect())
    }

    /// A polynomial in t as one in the p t + q that removes its second highest power.
    ///
    /// This finds (a + b x)⁴ + c again after it was multiplied out.
    pub fn in_shifted_variable(&mut self, terms: &[Term]) -> Option<Vec<Term>> {
        if !(3..=MAX_SHIFTED_TERMS).contains(&terms.len()) {
            return None;
        }
        let mut varying = terms.iter().flat_map(|term| &term.powers).filter(|power| self[power.0].varies);
        let &(t, _) = varying.clone().next().filter(|power| !self.is_sum(power.0))?;
        let degree = varying
            .try_fold(0, |degree, &(atom, e)| (atom == t && e > 0 && is_whole(e)).then(|| degree.max(e)))?;
        let coefficient = |exponent| {
            let mut like = terms.iter().filter(|term| term.exponent(t) == exponent);
            like.next().filter(|_| like.next().is_none())
        };
        let (first, second) = (coefficient(degree)?, coefficient(degree - WHOLE)?);
        let linear =
            Fraction::new(Term::one(), vec![first.clone().scaled(&from_exponent(degree)), second.clone()]);
        let [q, p] =
            [0, WHOLE].map(|exponent| linear.inside.iter().find(|term| term.exponent(t) == exponent));
        let (q, p) = (q?.clone(), p?.clone().with(t, 0));

        if degree < 2 * WHOLE
            || terms.len() as i32 * WHOLE + degree < MIN_SHIFTED_SIZE * WHOLE
            || degree > MAX_SHIFTED_DEGREE
            || p.number.bits().max(q.number.bits()) > MAX_SHIFT_BITS
        {
            return None;
        }
        let linear = self.irreducible(linear.inside);
        let shifted = substitute(terms.to_vec(), t, WHOLE, &[linear.over(&p), q.over(&p).negated()]);
        (2 * shifted.len() <= terms.len() + 1)
            .then(|| shifted.into_iter().map(|term| self.reduce(term)).collect())
    }

    /// Sorts terms by the part that depends on the variable.
    pub fn by_varying_part(&self, terms: &[Term]) -> Vec<(Exponents, Vec<Term>)> {
        classes(terms.iter().map(|term| term.partition(|atom, _| self[atom].varies)))
    }
}
