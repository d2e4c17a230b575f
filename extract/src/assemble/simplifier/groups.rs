//! Terms are grouped by their radicals and calls, and each group is written in its best form.

use super::Simplifier;
use crate::assemble::atoms::Fraction;
use crate::assemble::term::{Atom, Exponents, Term, WHOLE, classes, is_whole};
use crate::assemble::tuning::{
    APART_MARGIN_DIVISOR, COLLECTED_MARGIN, COLLECTED_MARGIN_DIVISOR, MAX_REGROUPED_TERMS,
    MAX_RELATED_DENOMINATORS, OPENINGS, OPENINGS_PER_TERM, SMALL_ESTIMATE,
};

/// The cheapest of the forms of a sum that were offered. The first wins a tie, and is not priced
/// until it has a rival.
#[derive(Default)]
struct Cheapest(Option<(Option<i32>, Vec<Term>)>);

impl Cheapest {
    fn offer(&mut self, simplifier: &mut Simplifier, parts: Vec<Term>) {
        let Some((known, best)) = &mut self.0 else { return self.0 = Some((None, parts)) };
        let (known, price) = (known.get_or_insert_with(|| simplifier.price(best)), simplifier.price(&parts));
        if price < *known {
            (*known, *best) = (price, parts);
        }
    }

    fn take(self) -> Vec<Term> {
        self.0.map_or(Vec::new(), |best| best.1)
    }
}

impl Simplifier {
    /// The parts of the smallest form found for a sum.
    pub(super) fn smallest_sum(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let opened = self.open_irrational_sums(&terms);
        let mut cheapest = Cheapest::default();
        for terms in [Some(terms), opened].into_iter().flatten() {
            let groups =
                classes(terms.into_iter().filter(|t| !t.is_zero()).map(|term| (self.signature(&term), term)));
            let groups: Vec<Vec<Term>> =
                groups.into_iter().flat_map(|(_, group)| self.subgroups(&group)).collect();
            let is_single = groups.len() == 1;
            let parts: Vec<Term> =
                groups.into_iter().flat_map(|group| self.smallest_rational(group)).collect();
            let parts = if is_single { parts } else { self.arrange(parts) };
            cheapest.offer(self, parts);
        }
        cheapest.take()
    }

    /// What is left of a term when rational functions are ignored.
    fn signature(&self, term: &Term) -> Exponents {
        let irrational = term.powers.iter().filter_map(|&(atom, exponent)| match &self[atom] {
            entry if !entry.varies || (exponent < 0 && self.is_sum(atom)) => None,
            entry if entry.is_rational => {
                (entry.is_variable && !is_whole(exponent)).then(|| (atom, exponent.rem_euclid(WHOLE)))
            }
            _ => Some((atom, exponent)),
        });
        irrational.collect()
    }

    /// Multiplies out factors such as a + b log x, whose parts belong to different groups.
    fn open_irrational_sums(&self, terms: &[Term]) -> Option<Vec<Term>> {
        let irrational_sum = |term: &Term| {
            let found =
                term.powers.iter().find(|&&(atom, e)| e > 0 && self.is_sum(atom) && !self[atom].is_rational);
            found.map(|power| power.0)
        };
        terms.iter().find_map(irrational_sum)?;
        let (mut pending, mut opened) = (terms.to_vec(), Vec::new());
        for _ in 0..OPENINGS + OPENINGS_PER_TERM * terms.len() {
            let Some(term) = pending.pop() else { return Some(opened) };
            match irrational_sum(&term) {
                Some(atom) => pending.extend(self.open(&term, atom)),
                None => opened.push(term),
            }
        }
        None
    }

    /// Splits off the multiples of x from a periodic group, where x is as independent as a logarithm.
    fn subgroups(&mut self, terms: &[Term]) -> Vec<Vec<Term>> {
        let mut terms = self.gather(terms);
        terms.retain(|term| !self.units.contains(&self.separate(term).0));
        let is_secular = |term: &Term| term.powers.iter().any(|power| self[power.0].is_variable);
        let is_algebraic = |term: &Term| {
            term.powers.iter().all(|power| !self[power.0].varies || self[power.0].holds_variable)
        };
        let separates = terms.iter().all(|term| match is_secular(term) {
            true => is_algebraic(term) || !self.denominators(term).is_empty(),
            false => term.powers.iter().all(|power| !self[power.0].holds_variable),
        });
        classes(terms.into_iter().map(|term| (separates && is_secular(&term), term)))
            .into_iter()
            .map(|class| class.1)
            .collect()
    }

    fn denominators(&self, term: &Term) -> Vec<Atom> {
        let below = term.powers.iter().filter(|&&(atom, e)| e < 0 && self[atom].varies && self.is_sum(atom));
        below.map(|power| power.0).collect()
    }

    /// Chooses between the terms apart and collected. Only forms with a fair estimate are written out.
    fn smallest_rational(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let Some(fraction) = self.collect_group(&terms) else { return self.smallest_apart(terms) };
        let forms = self.promising_forms(fraction);
        let mut rebased = terms.clone();
        self.rebase(&mut rebased);
        let (apart, collected) = (self.estimate_apart(&rebased), forms[0].0);

        let is_algebraic = terms.iter().flat_map(|term| &term.powers).any(|p| self[p.0].holds_variable);
        let margin = if is_algebraic { collected / APART_MARGIN_DIVISOR } else { 0 };
        let mut cheapest = Cheapest::default();
        let is_small = terms.len() == 1 || apart.max(collected) < SMALL_ESTIMATE;
        if is_small || apart <= collected + margin {
            let parts = self.smallest_apart(terms);
            cheapest.offer(self, parts);
        }
        if is_small || collected <= apart + apart / COLLECTED_MARGIN_DIVISOR + COLLECTED_MARGIN {
            forms.iter().for_each(|(_, form)| self.offer_fraction(form, &mut cheapest));
        }
        cheapest.take()
    }

    /// The polynomial part, and the terms with each denominator, in their own best forms.
    fn smallest_apart(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let has_polynomial_part = terms.iter().any(|term| self.denominators(term).is_empty());
        let key = |term: &Term| match self.denominators(term) {
            denominators if has_polynomial_part => vec![denominators.len().min(1) as Atom],
            denominators => denominators,
        };
        let mut classes = classes(terms.into_iter().map(|term| (key(&term), term)));
        let parts = match classes.len() {
            1 => classes.remove(0).1,
            _ => classes.into_iter().flat_map(|(_, class)| self.smallest_rational(class)).collect(),
        };
        self.arrange(parts)
    }

    /// A single term is collected only for the sake of a polynomial or a half angle that it holds.
    fn collect_group(&self, terms: &[Term]) -> Option<Fraction> {
        let [term] = terms else { return self.collect(terms.to_vec()) };
        let sum =
            term.powers.iter().rfind(|&&(atom, e)| e == WHOLE && self[atom].varies && self.is_sum(atom));
        match sum {
            Some(&(atom, _)) => self.collect(self.open(term, atom)),
            None => (!self.denominators(term).is_empty()).then(|| Fraction::new(Term::one(), terms.to_vec())),
        }
    }

    fn offer_fraction(&mut self, fraction: &Fraction, cheapest: &mut Cheapest) {
        let denominators = self.denominators(&fraction.outside);
        if denominators.len() <= MAX_RELATED_DENOMINATORS {
            for (at, &f) in denominators.iter().enumerate() {
                denominators[..at].iter().for_each(|&g| self.relate_product(f, g));
            }
        }
        let terms = self.gather_fraction(fraction);
        let (powers, length) = (terms.len(), fraction.inside.len());
        let parts = self.arrange(terms);
        cheapest.offer(self, parts);
        if powers > 1 && length <= (2 * powers).min(MAX_REGROUPED_TERMS) {
            let factored = self.factored(fraction.clone());
            let is_varying_sum = |power: &&(Atom, i32)| self[power.0].varies && self.is_sum(power.0);
            if factored.over(&fraction.outside).powers.iter().filter(is_varying_sum).map(|p| p.1).ne([WHOLE])
            {
                cheapest.offer(self, vec![factored]);
            } else if length > powers {
                // The parameters may be better pulled out than the powers of the variable.
                let parts = self.arrange(fraction.terms());
                cheapest.offer(self, parts);
            }
        }
    }
}
