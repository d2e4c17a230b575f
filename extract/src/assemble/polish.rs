//! The cheapest way to write one product: tan for sin/cos, powers absorbed into radicals, and so on.

use saturint_algebra::Rational;
use smallvec::SmallVec;

use super::cost::number_leaves;
use super::term::{Atom, Exponent, I, Term, WHOLE, is_whole};
use super::workspace::{Kind, Role, Workspace};

impl Workspace {
    /// An equal term with fewer leaves, if there is one.
    pub fn polish(&mut self, term: &Term) -> Option<Term> {
        let mut polished: Option<Term> = None;
        while let Some((identity, power)) = self.best_move(polished.as_ref().unwrap_or(term)) {
            polished =
                Some(polished.as_ref().unwrap_or(term).times_power(&self.identities[identity].one, power));
        }
        self.merge_surds(polished.as_ref().unwrap_or(term)).or(polished)
    }

    /// The identities that the atoms of a term trigger.
    fn triggered(&self, term: &Term, found: &mut SmallVec<[usize; 8]>) {
        for &(atom, _) in &term.powers {
            let atom = if let Kind::Power(base, _) = self[atom].kind { base } else { atom };
            for identity in &self[atom].identities {
                if !found.contains(identity) {
                    found.push(*identity);
                }
            }
        }
    }

    /// The power of an identity that saves most. Each one tried removes an atom from the term.
    fn best_move(&mut self, term: &Term) -> Option<(usize, i32)> {
        let mut identities = SmallVec::new();
        self.triggered(term, &mut identities);
        let (mut best, mut best_change) = (None, 0);
        for identity in identities {
            let mut tried: SmallVec<[i32; 4]> = SmallVec::new();
            for at in 0..self.identities[identity].one.powers.len() {
                let (atom, step) = self.identities[identity].one.powers[at];
                let power = -term.exponent(atom) / step;
                if power != 0 && !tried.contains(&power) {
                    tried.push(power);
                    let change = self.change(term, identity, power);
                    if change < best_change {
                        (best, best_change) = (Some((identity, power)), change);
                    }
                }
            }
        }
        best
    }

    /// How the leaves of a term change when it is multiplied by a power of an identity.
    fn change(&mut self, term: &Term, identity: usize, power: i32) -> i32 {
        let number = &self.identities[identity].one.number;
        let mut change = match number.to_integer() {
            Some(1 | -1) => 0,
            _ if power.abs() > 16 => return i32::MAX / 2,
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
            change += self.cost_beside(term, atom, new) - self.cost_beside(term, atom, old);
        }
        change
    }

    /// The leaves of a factor, which are few if the term has a symbolic power of the same base.
    fn cost_beside(&mut self, term: &Term, atom: Atom, exponent: Exponent) -> i32 {
        let is_shared = matches!(self[atom].kind, Kind::Plain(_) | Kind::Radicand(_))
            && term
                .powers
                .iter()
                .any(|power| matches!(self[power.0].kind, Kind::Power(base, _) if base == atom));
        match exponent {
            0 => 0,
            _ if is_shared => 4 - 2 * i32::from(is_whole(exponent)),
            _ => self.power_cost(atom, exponent),
        }
    }

    /// Applies identities to all terms alike, so that a polynomial in sin/cos becomes one in tan.
    pub fn rebase(&mut self, terms: &mut [Term]) {
        let mut identities = SmallVec::new();
        terms.iter().for_each(|term| self.triggered(term, &mut identities));
        identities.retain(|identity| self.identities[*identity].role != Role::Absorption);
        loop {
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

    /// Puts all roots of primes under one root: their own, or another radical of the term.
    fn merge_surds(&mut self, term: &Term) -> Option<Term> {
        let is_surd = |atom: Atom| matches!(self[atom].kind, Kind::Surd(_));
        if !term.powers.iter().any(|power| is_surd(power.0)) {
            return None;
        }
        let (surds, rest) = term.partition(|atom, _| is_surd(atom));
        let unit = surds.iter().fold(WHOLE, |unit, surd| gcd(unit, surd.1.abs()));
        let own = if let [(_, exponent)] = surds[..] { exponent.rem_euclid(WHOLE) } else { unit };
        let mut hosts: Vec<(Option<Atom>, Exponent)> = vec![(None, own), (None, own - WHOLE)];
        let radicals = rest.powers.iter().filter(|power| !is_whole(power.1));
        hosts.extend(
            radicals.filter(|p| !matches!(self[p.0].kind, Kind::Power(..))).map(|p| (Some(p.0), p.1)),
        );

        let mut best: Option<(i32, Term, Term, Exponent)> = None;
        for (host, exponent) in hosts.into_iter().filter(|host| host.1 != 0) {
            for divide in [false, true] {
                let Some((inside, outside)) = self.move_under_root(&surds, exponent, divide, &rest.number)
                else {
                    continue;
                };
                let value = host.map_or(Term::one(), |atom| self.value_of_base(atom)).scaled(&inside);
                let others = host.map_or(rest.clone(), |atom| rest.clone().with(atom, 0)).scaled(&outside);
                let before = host.map_or(-4, |atom| self.leaves(atom));
                let leaves = self.cost(&value) - before + number_leaves(&others.number.abs());
                if best.as_ref().is_none_or(|best| leaves < best.0) {
                    best = Some((leaves, others, value, exponent));
                }
            }
        }
        let (_, others, value, exponent) = best?;
        Some(others.times(&Term::one().with(self.intern(Kind::Radicand(value)), exponent)))
    }

    /// Numbers m and r such that the surds are r · m^exponent.
    ///
    /// With `divide`, a prime goes into the denominator of m where that cancels it in `number`.
    fn move_under_root(
        &self,
        surds: &[(Atom, Exponent)],
        exponent: Exponent,
        divide: bool,
        number: &Rational,
    ) -> Option<(Rational, Rational)> {
        let index = WHOLE / gcd(WHOLE, exponent.abs());
        let (mut inside, mut outside) = (Rational::ONE, Rational::ONE);
        for &(atom, own) in surds {
            let prime = self.value_of_base(atom).number;
            let mut count = (0..index.min(12)).find(|count| is_whole(own - count * (exponent % WHOLE)))?;
            let left = |count: i32| {
                prime.pow((i64::from(own) - i64::from(count) * i64::from(exponent)) / i64::from(WHOLE))
            };
            if divide && (number * left(count - index)).bits() <= (number * left(count)).bits() {
                count -= index;
            }
            inside = inside * prime.pow(count.into());
            outside = outside * left(count);
        }
        Some((inside, outside))
    }
}

pub fn gcd(a: i32, b: i32) -> i32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
