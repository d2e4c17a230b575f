//! Common factors, pulled out of a sum and out of its parts for as long as that saves leaves.

use saturint_algebra::budget::spend;
use saturint_algebra::{Rational, Sorting};
use smallvec::SmallVec;

use super::{Pricer, number_leaves};
use crate::assemble::term::{Atom, Exponent, I, Span, Term, WHOLE, classes, numeric_content, spans};
use crate::assemble::tuning::{MAX_PRICED_CLASS, MAX_SEARCHED, SMALL_LEAVES};

/// A set of terms of one sum, one bit each.
type Subset = u32;

fn members(mut subset: Subset) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (subset != 0).then(|| subset.trailing_zeros() as usize);
        subset &= subset.wrapping_sub(1);
        first
    })
}

/// The size of a number as a multiple of 1/5040, for estimates.
fn small_size(number: &Rational) -> u64 {
    match number.to_small() {
        Some((numerator, 1)) => numerator.unsigned_abs().saturating_mul(5040),
        Some((numerator, denominator)) => {
            (numerator.unsigned_abs().saturating_mul(5040) / denominator as u64).max(1)
        }
        None => u64::MAX,
    }
}

/// The terms that hold a power of an atom, and those that hold it or one further from zero.
#[derive(Clone, Copy)]
struct Holders {
    atom: Atom,
    exponent: Exponent,
    exactly: Subset,
    at_least: Subset,
}

impl Holders {
    /// Sorted by atom and sign, and then towards the exponent zero.
    fn of(terms: &[Term]) -> Vec<Holders> {
        let mut holders: Vec<Holders> = Vec::with_capacity(4 * terms.len());
        for (at, term) in terms.iter().enumerate() {
            for &(atom, exponent) in &term.powers {
                match holders.iter_mut().find(|power| (power.atom, power.exponent) == (atom, exponent)) {
                    Some(power) => power.exactly |= 1 << at,
                    None => holders.push(Holders { atom, exponent, exactly: 1 << at, at_least: 0 }),
                }
            }
        }
        spend(holders.len() as u64);
        holders.order_by_key(|power| (power.atom, power.exponent < 0, -power.exponent.abs()));
        for side in holders.chunk_by_mut(Holders::same_side) {
            side.iter_mut().fold(0, |further, power| {
                power.at_least = further | power.exactly;
                power.at_least
            });
        }
        holders
    }

    fn same_side(&self, other: &Holders) -> bool {
        self.atom == other.atom && (self.exponent < 0) == (other.exponent < 0)
    }
}

impl Pricer {
    /// The cheaper of a sum with and without a factor in front of it.
    pub fn arrange(&mut self, terms: Vec<Term>) -> Vec<Term> {
        if terms.len() < 2 {
            return terms;
        }
        if let Some(parts) = self.arrangements.get(&terms) {
            return parts.clone();
        }
        let parts = self.pulled_or_not(terms.clone());
        self.arrangements.insert(terms, parts.clone());
        parts
    }

    fn pulled_or_not(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        self.rebase(&mut terms);
        let content = self.best_content(&terms);
        if content == Term::one() {
            return self.nest(terms);
        }
        let pulled = self.pull(&terms, &content);
        let shared = |&(atom, exponent): &(Atom, Exponent)| {
            self[atom].varies
                && self.sizes.leaves(atom) > SMALL_LEAVES as i32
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
        if class.len() > MAX_PRICED_CLASS || self.cost(&pulled) < self.sum_cost(&class) - 1 {
            vec![pulled]
        } else {
            class
        }
    }

    /// The atom whose equal powers take most leaves, not counting one that all terms share.
    fn most_repeated(&mut self, terms: &[Term]) -> Option<Atom> {
        let mut powers: Vec<(Atom, Exponent)> = terms.iter().flat_map(|term| &term.powers).copied().collect();
        spend(powers.len() as u64);
        powers.order();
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
        let holders = Holders::of(terms);
        let mut subsets: Vec<Subset> = Vec::with_capacity(2 * holders.len() + terms.len());
        let mut consider = |subset: Subset| {
            let is_proper = (2..terms.len()).contains(&(subset.count_ones() as usize));
            if is_proper && !subsets.contains(&subset) && !refused.contains(&subset) {
                subsets.push(subset);
            }
        };
        for power in &holders {
            consider(power.exactly);
            consider(power.at_least);
        }
        for (at, term) in terms.iter().enumerate().filter(|(_, term)| !term.number.is_one()) {
            let alike = (at..terms.len())
                .filter(|&other| small_size(&terms[other].number) == small_size(&term.number));
            consider(alike.fold(0, |subset, other| subset | 1 << other));
        }
        let savings = subsets.into_iter().map(|subset| (self.saving(terms, &holders, subset), subset));
        savings.max().filter(|best| best.0 > 0).map(|best| best.1)
    }

    /// An estimate of the leaves saved by pulling the common factor out of some terms.
    fn saving(&mut self, terms: &[Term], holders: &[Holders], subset: Subset) -> i32 {
        // The number of factors that each term loses.
        let mut lost = [0; MAX_SEARCHED];
        let (mut saving, mut is_horner) = (-2, false);
        for side in holders.chunk_by(Holders::same_side) {
            if side[side.len() - 1].at_least & subset != subset {
                continue;
            }
            let mut held = side.iter().rev().filter(|power| power.exactly & subset != 0).peekable();
            let Some(&&Holders { atom, exponent: common, exactly, .. }) = held.peek() else { continue };
            members(exactly & subset).for_each(|at| lost[at] += 1);
            saving -= self.power_cost(atom, common);
            // Horner's form in a mere symbol is too hard to read for the one leaf that it saves.
            is_horner |= self.leaves(atom) == 1 && exactly & subset != subset;
            for power in held {
                let each =
                    self.power_cost(atom, power.exponent) - self.power_cost(atom, power.exponent - common);
                saving += each * (power.exactly & subset).count_ones() as i32;
            }
        }
        // The leaves of the number and the head of a product with so many other factors.
        let frame = |number: i32, factors: usize| match (factors, number) {
            (0, _) => number.max(1),
            (1, 0) => 0,
            _ => number + 1,
        };
        let numbers = members(subset).map(|at| &terms[at].number);
        let smallest = numbers.clone().map(small_size).min().unwrap_or(1);
        let divides = numbers.clone().all(|number| small_size(number).is_multiple_of(smallest));
        let all_negative = numbers.clone().all(Rational::is_negative);
        let has_fraction = numbers.clone().any(|number| !number.is_integer());
        let (mut kept, mut divided) = (0, if has_fraction { 3 } else { 1 });
        for at in members(subset) {
            let Term { number, powers } = &terms[at];
            let (leaves, left) = (number_leaves(number), powers.len() - lost[at]);
            saving += frame(leaves, powers.len());
            kept += frame(leaves, left);
            let becomes_one =
                divides && small_size(number) == smallest && number.is_negative() == all_negative;
            divided += frame((!becomes_one).into(), left);
        }
        saving - kept.min(divided) - i32::from(is_horner)
    }

    /// The factor to put in front of a sum. It may be a common denominator.
    fn best_content(&mut self, terms: &[Term]) -> Term {
        let spans = spans(terms);
        let nearest = |span: &Span| 0.clamp(span.least, span.greatest);
        let powers =
            spans.iter().map(|span| (span.atom, nearest(span))).filter(|power| power.1 != 0).collect();
        let mut content = Term { number: numeric_content(terms), powers };
        // Taking out a power that most terms lack would put one into each of them.
        let is_common = |span: &&Span| 2 * span.count >= terms.len() && span.atom != I;
        for span in spans.iter().filter(is_common).filter(|span| span.least < span.greatest) {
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
        content.times(&if self.varies(&inner) && terms.len() > 2 {
            inner
        } else {
            self.factor_enclosed(inner)
        })
    }
}
