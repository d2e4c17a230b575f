//! Roots of numbers: √2 √3 as √6, √2/2 as 1/√2, and √2 √a as √(2 a).

use num_integer::gcd;
use saturint_algebra::Rational;

use super::{Pricer, number_leaves};
use crate::assemble::atoms::Meaning;
use crate::assemble::term::{Atom, Exponent, Term, WHOLE, is_whole};
use crate::assemble::tuning::{MAX_INDEX_WITH_REPEATS, MAX_PRIME_COUNT};

impl Pricer {
    /// Puts all roots of primes under one root: their own, or another radical of the term.
    pub fn merge_surds(&mut self, term: &Term) -> Option<Term> {
        term.powers.iter().find(|power| self.is_surd(power.0))?;
        let (powers, _) = term.partition(|atom, exponent| !is_whole(exponent) || self.is_surd(atom));
        let radicals = Term { number: term.number.abs(), powers };
        if !self.mergers.contains_key(&radicals) {
            let one = self.under_one_root(&radicals).map_or(Term::one(), |merged| merged.over(&radicals));
            self.mergers.insert(radicals.clone(), one);
        }
        Some(term.times(&self.mergers[&radicals]))
    }

    fn is_surd(&self, atom: Atom) -> bool {
        matches!(self[atom].kind, Meaning::Surd(_))
    }

    fn under_one_root(&mut self, term: &Term) -> Option<Term> {
        let (surds, rest) = term.partition(|atom, _| self.is_surd(atom));
        let unit = surds.iter().fold(WHOLE, |unit, surd| gcd(unit, surd.1.abs()));
        let own = if let [(_, exponent)] = surds[..] { exponent.rem_euclid(WHOLE) } else { unit };
        let mut hosts: Vec<(Option<Atom>, Exponent)> = vec![(None, own), (None, own - WHOLE)];
        let radicals = rest.powers.iter().filter(|power| !is_whole(power.1));
        hosts.extend(
            radicals.filter(|p| !matches!(self[p.0].kind, Meaning::Power(..))).map(|p| (Some(p.0), p.1)),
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
        Some(others.times(&Term::one().with(self.intern(Meaning::Radicand(value)), exponent)))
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
        let (mut inside, mut outside, mut repeats) = (Rational::ONE, Rational::ONE, false);
        for &(atom, own) in surds {
            let prime = self.value_of_base(atom).number;
            let mut count =
                (0..index.min(MAX_PRIME_COUNT)).find(|count| is_whole(own - count * (exponent % WHOLE)))?;
            let left = |count: i32| {
                prime.pow((i64::from(own) - i64::from(count) * i64::from(exponent)) / i64::from(WHOLE))
            };
            if divide && (number * left(count - index)).bits() <= (number * left(count)).bits() {
                count -= index;
            }
            repeats |= count.abs() > 1;
            inside = inside * prime.pow(count.into());
            outside = outside * left(count);
        }

        (!repeats || index <= MAX_INDEX_WITH_REPEATS).then_some((inside, outside))
    }
}
