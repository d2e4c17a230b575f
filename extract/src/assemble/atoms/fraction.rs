//! Adding terms: over a common denominator, or coefficient by coefficient.

use saturint_algebra::Sorting;
use saturint_algebra::budget::attempt;

use super::AtomTable;
use crate::assemble::term::{
    Atom, Exponent, Exponents, Term, WHOLE, classes, combine, from_exponent, is_whole, remove_content, scale,
    spans, substitute,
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
        sums.order_by_key(|sum| std::cmp::Reverse(sum.1.len()));
        let expanded =
            sums.iter().fold(terms.to_vec(), |terms, (atom, value)| substitute(terms, *atom, WHOLE, value));
        Some(expanded.into_iter().map(|term| self.reduce(term)).collect())
    }

    /// A polynomial in t as one in the p t + q that removes its second highest power.
    ///
    /// This finds (a + b x)⁴ + c again after it was multiplied out. If A tⁿ + B tⁿ⁻¹ are the leading terms of
    /// a power of p t + q, then p : q = n A : B. The new form is kept only if about half of the terms are gone.
    pub fn in_shifted_variable(&mut self, terms: &[Term]) -> Option<Vec<Term>> {
        if !(3..=MAX_SHIFTED_TERMS).contains(&terms.len()) {
            return None;
        }
        let (t, degree) = self.variable_and_degree(terms)?;
        let (first, second) = (only_term_with(terms, t, degree)?, only_term_with(terms, t, degree - WHOLE)?);
        let leading = vec![first.clone().scaled(&from_exponent(degree)), second.clone()];
        let linear = Fraction::new(Term::one(), leading).inside;
        let q = only_term_with(&linear, t, 0)?.clone();
        let p = only_term_with(&linear, t, WHOLE)?.clone().with(t, 0);

        let is_too_small =
            degree < 2 * WHOLE || terms.len() as i32 * WHOLE + degree < MIN_SHIFTED_SIZE * WHOLE;
        let is_too_large =
            degree > MAX_SHIFTED_DEGREE || p.number.bits().max(q.number.bits()) > MAX_SHIFT_BITS;
        if is_too_small || is_too_large {
            return None;
        }
        // t = (p t + q)/p - q/p, where p t + q is now one atom.
        let linear = self.irreducible(linear);
        let shifted = substitute(terms.to_vec(), t, WHOLE, &[linear.over(&p), q.over(&p).negated()]);
        if 2 * shifted.len() > terms.len() + 1 {
            return None;
        }
        Some(shifted.into_iter().map(|term| self.reduce(term)).collect())
    }

    /// The one atom that varies, if it is no sum and the terms are a polynomial in it, and their degree.
    fn variable_and_degree(&self, terms: &[Term]) -> Option<(Atom, Exponent)> {
        let mut found = None;
        for &(atom, exponent) in terms.iter().flat_map(|term| &term.powers) {
            if !self[atom].varies {
                continue;
            }
            let (t, degree) = found.unwrap_or((atom, 0));
            if atom != t || self.is_sum(atom) || exponent <= 0 || !is_whole(exponent) {
                return None;
            }
            found = Some((t, degree.max(exponent)));
        }
        found
    }

    /// Sorts terms by the part that depends on the variable.
    pub fn by_varying_part(&self, terms: &[Term]) -> Vec<(Exponents, Vec<Term>)> {
        classes(terms.iter().map(|term| term.partition(|atom, _| self[atom].varies)))
    }
}

/// The term that holds this power of an atom, if there is just one.
fn only_term_with(terms: &[Term], atom: Atom, exponent: Exponent) -> Option<&Term> {
    let mut like = terms.iter().filter(|term| term.exponent(atom) == exponent);
    match (like.next(), like.next()) {
        (Some(only), None) => Some(only),
        _ => None,
    }
}
