//! Adding terms: over a common denominator, or coefficient by coefficient.

use saturint_algebra::budget::attempt;

use super::term::{
    Atom, Exponents, Term, WHOLE, classes, combine, from_exponent, is_whole, numeric_content, remove_content,
    scale, spans, substitute,
};
use super::workspace::Workspace;

/// The work that expanding a sum may take, beyond some for each of its terms.
const EXPANSION_WORK: u64 = 6_000;

/// The most factors that are multiplied to reach a common denominator.
const MAX_DENOMINATORS: i64 = 40;

const MAX_SHIFTED_TERMS: usize = 24;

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

impl Workspace {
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
        attempt(EXPANSION_WORK + 8 * terms.len() as u64, || {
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

    /// A sum as one term: expanded and factorised, unless it is smaller as it stands.
    pub fn add(&mut self, terms: Vec<Term>) -> Term {
        let mut terms = combine(terms);
        if terms.len() < 2 {
            return terms.pop().unwrap_or(Term::int(0));
        }
        let given = Fraction::new(Term::one(), terms.clone());
        let length = |term: &Term| {
            term.powers.iter().filter_map(|p| self.summands(p.0)).map(|s| s.len()).sum::<usize>()
        };
        let length: usize = given.inside.iter().map(|term| length(term).max(1)).sum();
        let collected = if length == terms.len() { Some(given.clone()) } else { self.collect(terms.clone()) };
        let collected = collected.map(|fraction| self.shortest_form(fraction));
        let value = match collected {
            Some(fraction) if fraction.inside.len() <= length => self.factored(fraction),
            _ => {
                let kept = given.outside.times(&self.enclose(given.inside));
                let kept = self.normal(kept);
                let expanded = collected.filter(|f| f.inside.len() <= 4 * length).map(|f| self.factored(f));
                expanded.filter(|expanded| self.cost(expanded) <= self.cost(&kept)).unwrap_or(kept)
            }
        };
        self.remember_as_given(&terms, &value);
        value
    }

    /// Keeps a + b sec u as an alias of (b + a cos u)/cos u.
    fn remember_as_given(&mut self, terms: &[Term], value: &Term) {
        let spans = spans(terms);
        if spans.iter().all(|span| span.least >= 0 || span.least == span.greatest) {
            return;
        }
        let shared = spans.iter().map(|span| (span.atom, 0.clamp(span.least, span.greatest)));
        let shared = Term { number: numeric_content(terms), powers: shared.filter(|p| p.1 != 0).collect() };
        let is_own =
            |&&(atom, exponent): &&(Atom, i32)| self.is_sum(atom) && exponent > shared.exponent(atom);
        let Some(&(trigger, _)) = value.powers.iter().rfind(is_own) else { return };
        let alias = self.enclose(terms.iter().map(|term| term.over(&shared)).collect());
        let one = value.over(&shared).over(&alias);
        if let Some(&(alias, _)) = alias.powers.last().filter(|power| one.exponent(power.0) != 0) {
            self.define(alias, one, trigger);
        }
    }

    /// A fraction as one term. Factorising over the integers misses complex factors.
    pub fn factored(&mut self, mut fraction: Fraction) -> Term {
        self.cancel(&mut fraction, |atom| self[atom].is_complex);
        let fraction = self.with_gaussian_factors(fraction);
        let enclosed = self.enclose(fraction.inside);
        let factors = self.factor_enclosed(enclosed);
        self.normal(fraction.outside.times(&factors))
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
        // Numbers alone seldom cancel, and grow large.
        if degree < 2 * WHOLE
            || terms.len() as i32 * WHOLE + degree < 6 * WHOLE
            || degree > 12 * WHOLE
            || p.number.bits().max(q.number.bits()) > 4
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

    /// Adds the coefficients of like terms.
    pub fn gather(&mut self, terms: &[Term]) -> Vec<Term> {
        let classes = self.by_varying_part(terms).into_iter();
        let terms = classes.map(|(varying, coefficients)| self.add(coefficients).times(&varying.into()));
        terms.filter(|term| !term.is_zero()).collect()
    }

    /// The terms of a fraction, each with its whole coefficient.
    pub fn gather_fraction(&mut self, fraction: &Fraction) -> Vec<Term> {
        let classes = self.by_varying_part(&fraction.inside).into_iter();
        let (varying_outside, constant) = self.separate(&fraction.outside);
        let terms = classes.map(|(varying, coefficients)| {
            let coefficient = self.factored(Fraction::new(constant.clone(), coefficients));
            self.reduce(coefficient.times(&varying_outside).times(&varying.into()))
        });
        terms.collect()
    }
}
