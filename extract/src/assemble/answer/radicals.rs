//! Coefficients with radicals or `I`, in which factorising over the integers finds too little.

use super::Composer;
use crate::assemble::atoms::{Meaning, Role, conjugate};
use crate::assemble::term::{Atom, I, Term, WHOLE, is_whole, multiply_add, scale, spans};
use crate::assemble::tuning::MAX_RESTORED_TERMS;

impl Composer {
    /// Undoes the expansion and rationalisation of a coefficient, while that makes it smaller.
    pub fn with_radicals_restored(&mut self, mut coefficient: Term) -> Term {
        loop {
            let Some(atom) = self.irrational_numerator(&coefficient) else { return coefficient };
            let rest = coefficient.clone().with(atom, 0);
            let terms = self.summands(atom).expect("the numerator is a sum");
            let mut candidates = Vec::new();
            for (above, below) in self.multipliers(&terms, &rest) {
                let product =
                    multiply_add(&terms, &above, Vec::new()).into_iter().map(|term| self.reduce(term));
                if let Some(product) = self.collect(product.collect()) {
                    let product = self.factored(product);
                    self.offer_root_below(&product, &below);
                    candidates.push(self.normal(rest.times(&product).over(&below)));
                }
            }
            let best = candidates
                .into_iter()
                .map(|candidate| (self.cost(&candidate), candidate))
                .min_by_key(|c| c.0);
            match best {
                Some((cost, smaller)) if cost < self.cost(&coefficient) => coefficient = smaller,
                _ => return coefficient,
            }
        }
    }

    /// Keeps p + q/√r as an alias of (q + p √r)/√r.
    fn offer_root_below(&mut self, product: &Term, root: &Term) {
        if let (Some(sum), [(_, exponent)]) = (self.irrational_numerator(product), &root.powers[..])
            && !is_whole(*exponent)
        {
            let terms = self.summands(sum).expect("the numerator is a sum");
            let alias = self.enclose(scale(&terms, &root.pow(-1)));
            let atom = alias.powers[alias.powers.len() - 1].0;
            self.relate(Term::atom(sum).over(root).over(&alias), Role::Alias, &[sum.min(atom)]);
        }
    }

    /// The longest sum with radicals or `I` that a term holds once.
    fn irrational_numerator(&self, term: &Term) -> Option<Atom> {
        let sums = term.powers.iter().filter(|power| power.1 == WHOLE).filter_map(|&(atom, _)| {
            let terms = self.summands(atom).filter(|terms| terms.len() <= MAX_RESTORED_TERMS)?;
            let is_irrational =
                terms.iter().flat_map(|term| &term.powers).any(|p| p.0 == I || !is_whole(p.1));
            is_irrational.then_some((terms.len(), atom))
        });
        sums.max().map(|longest| longest.1)
    }

    /// Values to multiply a numerator by and divide it by again, each expanded and as one term.
    fn multipliers(&mut self, numerator: &[Term], rest: &Term) -> Vec<(Vec<Term>, Term)> {
        let mut multipliers = Vec::new();
        // (r p + q √r)/r = p + q/√r
        for span in spans(numerator).iter().filter(|span| span.greatest == WHOLE / 2) {
            if matches!(self[span.atom].kind, Meaning::Radicand(_) | Meaning::Surd(_)) {
                let root = Term::one().with(span.atom, WHOLE / 2);
                multipliers.push((vec![root.clone()], root));
            }
        }
        // √s · conj(s)/norm(s) = 1/√s, and the reverse for s^(3/2).
        for &(atom, _) in rest.powers.iter().filter(|power| !is_whole(power.1)) {
            let value = self.value_of_base(atom);
            let Some(sum) = self.irrational_numerator(&value) else { continue };
            let terms = self.summands(sum).expect("the radicand is a sum").to_vec();
            let root = spans(&terms)
                .iter()
                .rfind(|span| span.atom == I || !is_whole(span.greatest))
                .map(|span| span.atom);
            let flipped = root.map(|root| conjugate(&terms, root));
            multipliers.push((terms.clone(), Term::atom(sum)));
            if let Some(flipped) = flipped
                && let Some(norm) = self.collect(multiply_add(&terms, &flipped, Vec::new()))
                && !norm.inside.is_empty()
            {
                multipliers.push((flipped, self.factored(norm).with(sum, -WHOLE)));
            }
        }
        multipliers
    }
}
