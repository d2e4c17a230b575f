//! The forms of a collected group, ranked by estimates that cost far less than writing them out.

use std::rc::Rc;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Sorting};

use super::Simplifier;
use crate::assemble::atoms::{Fraction, Role, UnitTerm};
use crate::assemble::term::{Atom, Exponent, I, Term, WHOLE, multiply_add, scale, spans};
use crate::assemble::tuning::{
    CONSTANT_WORK, MAX_CONSTANT_POWER, MAX_RATIONALISED_POWER, MAX_RIVAL_FORMS, RIVAL_MARGIN, SMALL_ESTIMATE,
};

/// Forms with their estimates, best first.
pub type RankedForms = Rc<[(i32, Fraction)]>;

impl Simplifier {
    /// The best forms of a fraction. There is at least one.
    pub fn promising_forms(&mut self, fraction: Fraction) -> RankedForms {
        // Different routes to one answer collect to the same fraction.
        let key = (fraction, self.units.clone());
        if let Some(known) = self.rankings.get(&key) {
            return known.clone();
        }
        let mut ranked: Vec<(i32, Fraction)> = Vec::new();
        for mut form in self.forms(key.0.clone()) {
            self.cancel(&mut form, |atom| self[atom].varies);
            if ranked.iter().all(|known| known.1 != form) {
                ranked.push((self.estimate(&form), form));
            }
        }
        ranked.order_by_key(|form| form.0);
        let best = ranked[0].0;
        ranked.truncate(if best < SMALL_ESTIMATE { MAX_RIVAL_FORMS } else { 1 });
        ranked.retain(|form| form.0 <= best + RIVAL_MARGIN);
        self.rankings.entry(key).or_insert(ranked.into()).clone()
    }

    /// Equal forms of a fraction, and forms that differ from it by a constant.
    fn forms(&mut self, fraction: Fraction) -> Vec<Fraction> {
        let mut forms = vec![fraction];
        for change in [Self::in_hyperbolic_functions, Self::in_single_angle, Self::in_double_angle] {
            let changed = change(self, &forms[forms.len() - 1]);
            forms.extend(changed);
        }
        let last = forms[forms.len() - 1].clone();
        let others =
            [self.in_multiple_angles(&last), self.in_other_function(&last), self.in_linear_base(&last)];
        for form in self.pythagorean_forms(&last).into_iter().chain(others.into_iter().flatten()) {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
        if let Some(rationalised) = self.rationalised(&last) {
            forms.extend(self.pythagorean_forms(&rationalised));
            forms.push(rationalised);
        }
        let shifted: Vec<Fraction> = forms.iter().flat_map(|form| self.with_constants_added(form)).collect();
        forms.extend(shifted);
        forms
    }

    /// 1/(1 + cos u) = (1 - cos u)/sin² u, and its like, where a sine is below the line already.
    fn rationalised(&self, fraction: &Fraction) -> Option<Fraction> {
        let Fraction { outside, inside } = fraction;
        let below = outside.powers.iter().filter(|&&(atom, exponent)| {
            self[atom].varies && (-MAX_RATIONALISED_POWER..0).contains(&exponent)
        });
        let (one, exponent, conjugate) = below.copied().find_map(|(atom, exponent)| {
            self[atom].identities.iter().find_map(|&number| {
                let UnitTerm { one, role: Role::Cancellation(f, g) } = &self.identities[number] else {
                    return None;
                };
                let is_below = |power: &(Atom, Exponent)| {
                    power.1 > 0 || !self[power.0].varies || outside.exponent(power.0) < 0
                };
                one.powers.iter().all(is_below).then_some((one, exponent, f + g - atom))
            })
        })?;
        let outside = outside.times_power(one, -exponent / WHOLE);
        let (above, outside) = outside.partition(|other, exponent| other == conjugate && exponent > 0);

        let expanded = self.collect(self.expand(&scale(inside, &above.into()))?)?;
        Some(Fraction { outside: self.reduce(outside.times(&expanded.outside)), inside: expanded.inside })
    }

    fn in_linear_base(&mut self, fraction: &Fraction) -> Option<Fraction> {
        let (power, outside) =
            fraction.outside.partition(|atom, exponent| self[atom].is_variable && exponent > 0);
        let inside = self.in_shifted_variable(&scale(&fraction.inside, &power.into()))?;
        Some(Fraction::new(outside, inside))
    }

    /// Adds the constants that remove the first or the last power from the numerator.
    fn with_constants_added(&self, fraction: &Fraction) -> Vec<Fraction> {
        let varying = self.separate(&fraction.outside).0;
        let is_polynomial = |term: &Term| {
            term.powers.iter().all(|&(atom, exponent)| {
                (1..=MAX_CONSTANT_POWER).contains(&exponent) && self[atom].is_rational
            })
        };
        let mut quotients = self.units.iter().map(|unit| self.separate(&self.normal(unit.over(&varying))).0);
        let denominator = quotients.find(is_polynomial).and_then(|denominator| {
            let denominator = vec![denominator];
            attempt(CONSTANT_WORK, || self.expand(&denominator).unwrap_or(denominator))
        });
        let Some(denominator) = denominator else { return Vec::new() };
        let (above, below) = (self.by_varying_part(&fraction.inside), self.by_varying_part(&denominator));
        let mut pivots: Vec<_> = below.first().into_iter().chain(below.last()).collect();
        pivots.dedup();
        let shifts = pivots.into_iter().filter_map(|(power, divisor)| {
            let [divisor] = &divisor[..] else { return None };
            let (_, coefficient) = above.iter().find(|class| class.0 == *power)?;
            let multiple = scale(coefficient, &divisor.pow(-1).negated());
            let inside = multiply_add(&denominator, &multiple, fraction.inside.clone());
            (inside.len() <= fraction.inside.len()).then(|| Fraction::new(fraction.outside.clone(), inside))
        });
        shifts.collect()
    }

    /// Roughly the leaves of a fraction, apart from its constant factors.
    fn estimate(&mut self, fraction: &Fraction) -> i32 {
        let (outside, _) = self.separate(&fraction.outside);
        let mut leaves = self.cost(&outside);
        for (varying, coefficient) in self.by_varying_part(&fraction.inside) {
            leaves += varying.iter().map(|power| self.leaves(power.0) + 3).max().unwrap_or(0);
            leaves += rough_leaves(&coefficient);
        }
        let is_complex = fraction.inside.iter().any(|term| term.exponent(I) != 0);
        leaves + if is_complex { Expr::i().leaf_count() as i32 } else { 0 }
    }

    /// The same estimate for terms that are not collected.
    pub fn estimate_apart(&mut self, terms: &[Term]) -> i32 {
        let mut leaves = 0;
        let mut outside = Term::one();
        for span in spans(terms) {
            let common = 0.clamp(span.least, span.greatest);
            let holders = terms.iter().filter(|term| term.exponent(span.atom) != common).count() as i32;
            leaves += match self.summands(span.atom) {
                _ if self[span.atom].varies => {
                    outside = outside.with(span.atom, common);
                    holders * (self.leaves(span.atom) + 2)
                }
                Some(summands) => holders * (1 + rough_leaves(&summands)),
                None => 2 * holders,
            };
        }
        leaves + 2 * terms.len() as i32 + self.cost(&outside)
    }
}

fn rough_leaves(terms: &[Term]) -> i32 {
    terms.iter().map(|term| 1 + 2 * term.powers.len().min(2) as i32).sum()
}
