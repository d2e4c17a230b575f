//! Common factors, pulled out of a sum and out of its parts for as long as that saves leaves.

use saturint_algebra::budget::spend;
use smallvec::SmallVec;

use super::cost::number_leaves;
use super::term::{Atom, Exponent, I, Span, Term, WHOLE, classes, numeric_content, spans};
use super::workspace::Workspace;

/// A set of terms of one sum, one bit each.
type Subset = u32;

/// A longer sum is first split by the powers of one atom.
const MAX_SEARCHED: usize = 20;

fn members(mut subset: Subset) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (subset != 0).then(|| subset.trailing_zeros() as usize);
        subset &= subset.wrapping_sub(1);
        first
    })
}

impl Workspace {
    /// The cheaper of a sum with and without a factor in front of it.
    pub fn arrange(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        if terms.len() < 2 {
            return terms;
        }
        self.rebase(&mut terms);
        let content = self.best_content(&terms);
        if content == Term::one() {
            return self.nest(terms);
        }
        let pulled = self.pull(&terms, &content);
        let shared = |&(atom, exponent): &(Atom, Exponent)| {
            self[atom].varies
                && self[atom].leaves > 5
                && terms.iter().all(|term| term.exponent(atom) == exponent)
        };
        if terms.len() > 2 && content.powers.iter().any(shared) {
            return vec![pulled];
        }
        let parts = self.nest(terms);
        if self.cost(&pulled) < self.sum_cost(&parts) { vec![pulled] } else { parts }
    }

    /// Gathers terms that share a factor, but never all of them.
    pub fn nest(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        while terms.len() > MAX_SEARCHED {
            let Some(atom) = self.most_repeated(&terms) else { return terms };
            let count = terms.len();
            let classes = classes(terms.into_iter().map(|term| (term.exponent(atom), term)));
            terms = classes.into_iter().flat_map(|(_, class)| self.nest_class(class)).collect();
            if terms.len() == count {
                return terms;
            }
        }
        let mut refused: SmallVec<[Subset; 4]> = SmallVec::new();
        while let Some(subset) = self.best_subset(&terms, &refused) {
            let chosen: Vec<Term> = members(subset).map(|at| terms[at].clone()).collect();
            let content = self.best_content(&chosen);
            let pulled = self.pull(&chosen, &content);
            if self.cost(&pulled) < self.sum_cost(&chosen) - 1 {
                let mut at = 0;
                terms.retain(|_| (subset >> at & 1 == 0, at += 1).0);
                terms.push(pulled);
                refused.clear();
            } else {
                refused.push(subset);
            }
        }
        terms
    }

    fn nest_class(&mut self, class: Vec<Term>) -> Vec<Term> {
        if class.len() < 2 {
            return class;
        }
        let content = self.best_content(&class);
        if content.powers.is_empty() {
            return self.nest(class);
        }
        let pulled = self.pull(&class, &content);
        if class.len() > 3 || self.cost(&pulled) < self.sum_cost(&class) - 1 { vec![pulled] } else { class }
    }

    /// The atom whose equal powers take most leaves, not counting one that all terms share.
    fn most_repeated(&mut self, terms: &[Term]) -> Option<Atom> {
        let mut powers: Vec<(Atom, Exponent)> = terms.iter().flat_map(|term| &term.powers).copied().collect();
        spend(powers.len() as u64);
        powers.sort_unstable();
        let savings = powers.chunk_by(|a, b| a.0 == b.0).map(|of_atom| {
            let repeats =
                of_atom.chunk_by(|a, b| a == b).filter(|equal| (2..terms.len()).contains(&equal.len()));
            let saving = |equal: &[(Atom, Exponent)]| {
                ((equal.len() as i64 - 1) * i64::from(self.power_cost(equal[0].0, equal[0].1)) - 2).max(0)
            };
            (repeats.map(saving).sum::<i64>(), of_atom[0].0)
        });
        savings.max().filter(|best| best.0 > 0).map(|best| best.1)
    }

    /// The terms whose common factor promises the greatest saving.
    fn best_subset(&mut self, terms: &[Term], refused: &[Subset]) -> Option<Subset> {
        if terms.len() < 3 {
            return None;
        }
        let mut holders: SmallVec<[(Atom, Exponent, Subset); 32]> = SmallVec::new();
        for (at, term) in terms.iter().enumerate() {
            holders.extend(term.powers.iter().map(|&(atom, exponent)| (atom, exponent, 1 << at)));
        }
        spend(holders.len() as u64);
        holders.sort_unstable_by_key(|&(atom, exponent, _)| (atom, exponent < 0, -exponent.abs()));

        // For each power: the terms that hold exactly it, and those that hold at least it.
        let mut subsets: SmallVec<[Subset; 32]> = SmallVec::new();
        for same_side in holders.chunk_by(|a, b| a.0 == b.0 && (a.1 < 0) == (b.1 < 0)) {
            let mut at_least = 0;
            for equal in same_side.chunk_by(|a, b| a.1 == b.1) {
                let exactly = equal.iter().fold(0, |subset, holder| subset | holder.2);
                at_least |= exactly;
                subsets.extend([exactly, at_least].into_iter().filter(|subset| subset.count_ones() > 1));
            }
        }
        for (at, term) in terms.iter().enumerate().filter(|(_, term)| term.number.to_integer() != Some(1)) {
            let size = term.number.abs();
            let alike = (at..terms.len()).filter(|&other| terms[other].number.abs() == size);
            subsets.push(alike.fold(0, |subset, other| subset | 1 << other));
        }
        subsets.sort_unstable();
        subsets.dedup();
        subsets.retain(|subset| {
            (2..terms.len()).contains(&(subset.count_ones() as usize)) && !refused.contains(subset)
        });
        let savings = subsets.into_iter().map(|subset| (self.saving(terms, subset), subset));
        savings.max().filter(|best| best.0 > 0).map(|best| best.1)
    }

    /// An estimate of the leaves saved by pulling the common factor out of some terms.
    fn saving(&mut self, terms: &[Term], subset: Subset) -> i32 {
        let chosen = members(subset).map(|at| &terms[at]);
        let first = &terms[subset.trailing_zeros() as usize];
        let mut left: SmallVec<[usize; MAX_SEARCHED]> =
            chosen.clone().map(|term| term.powers.len()).collect();
        let mut saving = -2;
        for &(atom, own) in &first.powers {
            let exponents: SmallVec<[Exponent; MAX_SEARCHED]> = chosen
                .clone()
                .map(|term| term.exponent(atom))
                .take_while(|e| e.signum() == own.signum())
                .collect();
            if exponents.len() < left.len() {
                continue;
            }
            let common = exponents.iter().copied().min_by_key(|exponent| exponent.abs()).unwrap_or(0);
            saving -= self.power_cost(atom, common);
            for (exponent, left) in exponents.into_iter().zip(&mut left) {
                saving += self.power_cost(atom, exponent) - self.power_cost(atom, exponent - common);
                *left -= usize::from(exponent == common);
            }
        }
        let divisor = chosen.clone().fold(first.number.abs(), |gcd, term| gcd.gcd(&term.number));
        let all_negative = chosen.clone().all(|term| term.number.is_negative());
        let (mut kept, mut divided) = (0, number_leaves(&divisor).max(all_negative.into()));
        for (term, left) in chosen.zip(left) {
            // The number and the head of a product of so many other factors.
            let frame = |number: i32, factors: usize| match (factors, number) {
                (0, _) => number.max(1),
                (1, 0) => 0,
                _ => number + 1,
            };
            let number = number_leaves(&term.number);
            saving += frame(number, term.powers.len());
            kept += frame(number, left);
            let is_unit = term.number.abs() == divisor && term.number.is_negative() == all_negative;
            divided += frame((!is_unit).into(), left);
        }
        saving - kept.min(divided)
    }

    /// The factor to put in front of a sum. It may be a common denominator.
    fn best_content(&mut self, terms: &[Term]) -> Term {
        let spans = spans(terms);
        let nearest = |span: &Span| 0.clamp(span.least, span.greatest);
        let powers =
            spans.iter().map(|span| (span.atom, nearest(span))).filter(|power| power.1 != 0).collect();
        let mut content = Term { number: numeric_content(terms), powers };
        for span in spans.iter().filter(|span| span.least < span.greatest && span.atom != I) {
            let varies = self[span.atom].varies;
            let mut choices: SmallVec<[Exponent; 3]> = SmallVec::new();
            for choice in [nearest(span), span.least, if varies { span.greatest } else { span.least }] {
                if !choices.contains(&choice) && (choice - span.least) % WHOLE == 0 || choices.is_empty() {
                    choices.push(choice);
                }
            }
            if choices.len() == 1 {
                continue;
            }
            let best = choices.into_iter().min_by_key(|&choice| {
                let inside =
                    terms.iter().map(|term| self.power_cost(span.atom, term.exponent(span.atom) - choice));
                inside.sum::<i32>()
                    + match varies {
                        true => self.cost(&content.clone().with(span.atom, choice)),
                        false => self.power_cost(span.atom, choice),
                    }
            });
            content = content.with(span.atom, best.unwrap_or(0));
        }
        content
    }

    fn pull(&mut self, terms: &[Term], content: &Term) -> Term {
        let inner = self.enclose(terms.iter().map(|term| term.over(content)).collect());
        content.times(&self.factor_enclosed(inner))
    }
}
