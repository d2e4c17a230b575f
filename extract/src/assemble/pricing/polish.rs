//! The cheapest way to write one product: tan for sin/cos, powers absorbed into radicals, and so on.

use rustc_hash::FxHashMap;
use saturint_algebra::Rational;
use smallvec::SmallVec;

use super::{Pricer, number_leaves};
use crate::assemble::atoms::{Meaning, Role, UnitTerm};
use crate::assemble::term::{Atom, Exponent, Exponents, I, Term, WHOLE, is_whole};
use crate::assemble::tuning::{MAX_IDENTITY_POWER, MAX_REBASED_IDENTITIES, MAX_STEPS};

type Triggered = SmallVec<[usize; 8]>;

/// One number for all that cost the same, also after doubling or halving. It is 1 only for a term
/// that has no other factor.
fn stand_in(number: &Rational, is_alone: bool) -> Rational {
    match number.to_small() {
        Some((1 | -1, 1)) => Rational::from(if is_alone { 1 } else { -1 }),
        Some((2 | -2, 1)) => Rational::from(2),
        Some((1 | -1, 2)) => Rational::HALF,
        Some((_, 1)) => Rational::from(14),
        _ => Rational::new(1, 14),
    }
}

impl Pricer {
    /// An equal term with fewer leaves, if there is one.
    pub fn polish(&mut self, term: &Term) -> Option<Term> {
        let related: Exponents =
            term.powers.iter().copied().filter(|power| self[power.0].is_related).collect();
        if related.is_empty() {
            return self.merge_surds(term);
        }
        // Many terms differ only in what no identity touches, so they can share one search.
        let core =
            Term { number: stand_in(&term.number, related.len() == term.powers.len()), powers: related };
        let apply = |one: &Term| (!one.powers.is_empty()).then(|| term.times(one));
        let polished = match self.rewritings().get(&core) {
            Some(one) => apply(one),
            None => {
                let one = self.rewritten(core.clone()).over(&core);
                apply(self.rewritings().entry(core).or_insert(one))
            }
        };
        self.merge_surds(polished.as_ref().unwrap_or(term)).or(polished)
    }

    /// A new identity may give a better form, so what was found without it is forgotten.
    fn rewritings(&mut self) -> &mut FxHashMap<Term, Term> {
        let identities = self.atoms.identities.len();
        if std::mem::replace(&mut self.identities_seen, identities) != identities {
            self.rewritings.clear();
        }
        &mut self.rewritings
    }

    fn rewritten(&mut self, mut term: Term) -> Term {
        let mut identities = Triggered::new();
        self.trigger(&term, &mut identities);
        // Radicals take what they can first, since an alias would hide it from them.
        if identities.iter().any(|&identity| self.identities[identity].role == Role::Absorption) {
            term = self.without_aliases(term);
            identities.retain(|identity| self.identities[*identity].role == Role::Absorption);
            for _ in 0..MAX_STEPS {
                let Some(better) =
                    self.improved(&term, &identities).or_else(|| self.exchanged(&term, &identities))
                else {
                    break;
                };
                term = better;
            }
            self.trigger(&term, &mut identities);
        }
        for _ in 0..MAX_STEPS {
            let Some(better) = self.improved(&term, &identities) else { break };
            term = better;
            self.trigger(&term, &mut identities);
        }
        term
    }

    fn without_aliases(&self, mut term: Term) -> Term {
        for (atom, _) in term.powers.clone().into_iter().rev() {
            if let Some(definition) = self[atom].definition {
                let one = &self.identities[definition].one;
                term = term.times_power(one, -term.exponent(atom) / one.exponent(atom));
            }
        }
        term
    }

    /// Adds the identities that the atoms of a term trigger.
    #[inline]
    fn trigger(&self, term: &Term, found: &mut Triggered) {
        for &(atom, _) in &term.powers {
            let entry = &self[atom];
            let entry = if let Meaning::Power(base, _) = entry.kind { &self[base] } else { entry };
            for identity in &entry.identities {
                if !found.contains(identity) {
                    found.push(*identity);
                }
            }
        }
    }

    fn improved(&mut self, term: &Term, identities: &[usize]) -> Option<Term> {
        let (_, identity, power) = self.best_move(term, identities).filter(|best| best.0 < 0)?;
        Some(term.times_power(&self.identities[identity].one, power))
    }

    /// A step that saves nothing until a radical takes up its result:
    /// √cos √(b sec)/b = 1/(√cos √(b sec)), and (1 - cos) √(1 + cos)/sin = sin/√(1 + cos).
    fn exchanged(&mut self, term: &Term, absorptions: &[usize]) -> Option<Term> {
        let mut first_steps = Triggered::new();
        absorptions
            .iter()
            .for_each(|&identity| self.trigger(&self.identities[identity].one, &mut first_steps));
        for first in first_steps {
            let UnitTerm { one, role } = &self.identities[first];
            let feeds = |&identity: &usize| {
                let absorbed = &self.identities[identity].one;
                let is_fed = |power: &(Atom, Exponent)| match role {
                    Role::Absorption => absorbed.exponent(power.0) != 0,
                    Role::Cancellation(..) => self.is_sum(power.0) && absorbed.exponent(power.0) != 0,
                    Role::Alias => false,
                };
                identity != first && one.powers.iter().any(is_fed)
            };
            let seconds: Triggered = absorptions.iter().copied().filter(feeds).collect();
            if seconds.is_empty() || (*role == Role::Absorption && !absorptions.contains(&first)) {
                continue;
            }
            for power in self.powers_to_try(term, first) {
                let between = term.times_power(&self.identities[first].one, power);
                if let Some((change, second, then)) = self.best_move(&between, &seconds)
                    && change.saturating_add(self.change(term, first, power)) < 0
                {
                    return Some(between.times_power(&self.identities[second].one, then));
                }
            }
        }
        None
    }

    /// The powers of an identity that remove an atom from the term, or nearly.
    fn powers_to_try(&self, term: &Term, identity: usize) -> SmallVec<[i32; 4]> {
        let UnitTerm { one, role } = &self.identities[identity];
        let mut powers = SmallVec::new();
        if one.powers.len() == 1 {
            powers.extend_from_slice(&[1, -1]);
        }
        for &(atom, step) in &one.powers {
            let exponent = term.exponent(atom);
            let power = match -exponent / step {
                0 if *role != Role::Alias && is_whole(exponent) => -exponent.signum() * step.signum(),
                power => power,
            };
            if power != 0 && !powers.contains(&power) {
                powers.push(power);
            }
        }
        powers
    }

    /// The change, the identity and its power, for the best single step.
    fn best_move(&mut self, term: &Term, identities: &[usize]) -> Option<(i32, usize, i32)> {
        let mut best: Option<(i32, usize, i32)> = None;
        for &identity in identities {
            let UnitTerm { one, role } = &self.identities[identity];
            // Trading one factor for two or more saves nothing.
            let mut held = one.powers.iter().filter(|power| term.exponent(power.0) != 0);
            if *role != Role::Absorption && one.powers.len() > 2 && held.nth(1).is_none() {
                continue;
            }
            for &power in &self.powers_to_try(term, identity) {
                let change = self.change(term, identity, power);
                if best.is_none_or(|best| change < best.0) {
                    best = Some((change, identity, power));
                }
            }
        }
        best
    }

    /// The change, in half leaves, when a term is multiplied by a power of an identity.
    fn change(&mut self, term: &Term, identity: usize, power: i32) -> i32 {
        let number = &self.identities[identity].one.number;
        let mut factors = term.powers.len() as i32;
        let is_bare = matches!((number.to_integer(), term.number.to_integer()), (Some(1 | -1), Some(1)));
        let mut change = match number.to_integer() {
            Some(1 | -1) => 0,
            _ if power.abs() > MAX_IDENTITY_POWER => return i32::MAX / 2,
            _ => {
                number_leaves(&(&term.number * number.pow(power.into())).abs())
                    - number_leaves(&term.number.abs())
            }
        };
        for at in 0..self.identities[identity].one.powers.len() {
            let (atom, step) = self.identities[identity].one.powers[at];
            let old = term.exponent(atom);
            let new = old.saturating_add(step.saturating_mul(power));
            let new = if atom == I { new.rem_euclid(2 * WHOLE) } else { new };
            factors += i32::from(new != 0) - i32::from(old != 0);
            change += if self.has_symbolic_power(term, atom) {
                // The number joins the symbolic exponent.
                let leaves = |exponent| if exponent == 0 { 0 } else { 4 - 2 * i32::from(is_whole(exponent)) };
                leaves(new) - leaves(old)
            } else {
                self.power_cost(atom, new) - self.power_cost(atom, old)
            };
        }
        // A lone factor needs no product, and wins a tie: a² - b² rather than (a - b)(a + b).
        let lone = |factors: i32| 3 * i32::from(factors == 1 && is_bare);
        2 * change + lone(term.powers.len() as i32) - lone(factors)
    }

    #[inline]
    fn has_symbolic_power(&self, term: &Term, base: Atom) -> bool {
        self[base].is_base
            && term.powers.iter().any(|p| matches!(self[p.0].kind, Meaning::Power(own, _) if own == base))
    }

    /// Applies identities to all terms alike, so that a polynomial in sin/cos becomes one in tan.
    pub fn rebase(&mut self, terms: &mut [Term]) {
        let mut identities = Triggered::new();
        terms.iter().for_each(|term| self.trigger(term, &mut identities));
        identities.retain(|&mut identity| {
            let UnitTerm { one, role } = &self.identities[identity];
            *role != Role::Absorption && one.number.abs().is_one()
        });
        if identities.len() > MAX_REBASED_IDENTITIES {
            return;
        }
        for _ in 0..MAX_STEPS {
            let (mut best, mut best_change) = (None, 0);
            for &identity in &identities {
                for at in 0..self.identities[identity].one.powers.len() {
                    let (atom, step) = self.identities[identity].one.powers[at];
                    // A power that all terms share is written once, outside.
                    let first = terms[0].exponent(atom);
                    if atom == I || terms.iter().all(|term| term.exponent(atom) == first) {
                        continue;
                    }
                    let change = terms.iter().fold(0i32, |total, term| match -term.exponent(atom) / step {
                        0 => total,
                        power => total.saturating_add(self.change(term, identity, power)),
                    });
                    if change < best_change {
                        (best, best_change) = (Some((identity, atom, step)), change);
                    }
                }
            }
            let Some((identity, atom, step)) = best else { return };
            for term in terms.iter_mut() {
                *term = term.times_power(&self.identities[identity].one, -term.exponent(atom) / step);
            }
        }
    }
}
