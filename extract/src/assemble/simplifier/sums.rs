//! Adding terms to one, in the form that costs least.

use super::Simplifier;
use crate::assemble::atoms::Fraction;
use crate::assemble::term::{Atom, Term, combine, numeric_content, spans};
use crate::assemble::tuning::MAX_EXPANSION_RATIO;

impl Simplifier {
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
                let expanded = collected
                    .filter(|f| f.inside.len() <= MAX_EXPANSION_RATIO * length)
                    .map(|f| self.factored(f));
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
