//! Terms are grouped by their radicals and calls, and each group is written in its best form.

use super::collect::Fraction;
use super::term::{Atom, I, Powers, Term, WHOLE, classes, is_whole, multiply_add, scale};
use super::workspace::Workspace;

/// What an avoidable `I` costs, in leaves.
const IMAGINARY_PENALTY: i32 = 1000;

/// How many collected forms of a group are written out, after ranking them by an estimate.
const FINALISTS: usize = 3;

/// The cheapest of the forms of a sum that were offered. The first wins a tie.
#[derive(Default)]
pub struct Cheapest(Option<(i32, Vec<Term>)>);

impl Cheapest {
    pub fn offer(&mut self, workspace: &mut Workspace, parts: Vec<Term>) {
        let price = workspace.price(&parts);
        if self.0.as_ref().is_none_or(|best| price < best.0) {
            self.0 = Some((price, parts));
        }
    }

    fn price(&self) -> i32 {
        self.0.as_ref().map_or(i32::MAX, |best| best.0)
    }

    pub fn take(self) -> Vec<Term> {
        self.0.map_or(Vec::new(), |best| best.1)
    }
}

impl Workspace {
    /// The leaves of a sum, and more if it holds `I`.
    pub fn price(&mut self, parts: &[Term]) -> i32 {
        let is_complex = parts.iter().flat_map(|part| &part.powers).any(|power| self[power.0].is_complex);
        self.sum_cost(parts) + if is_complex { IMAGINARY_PENALTY } else { 0 }
    }

    /// The parts of the smallest form found for a sum.
    pub fn smallest_sum(&mut self, terms: Vec<Term>) -> Vec<Term> {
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
    fn signature(&self, term: &Term) -> Powers {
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
        for _ in 0..4 * terms.len() + 64 {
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

    /// Chooses between the terms as they are, collected by denominator, and collected as a whole.
    fn smallest_rational(&mut self, terms: Vec<Term>) -> Vec<Term> {
        if terms.is_empty() {
            return terms;
        }
        let mut cheapest = Cheapest::default();
        let has_polynomial_part = terms.iter().any(|term| self.denominators(term).is_empty());
        let keyed = terms.iter().map(|term| {
            let denominators = self.denominators(term);
            (
                if has_polynomial_part { vec![denominators.len().min(1) as Atom] } else { denominators },
                term.clone(),
            )
        });
        let apart = match classes(keyed) {
            classes if classes.len() == 1 => terms.clone(),
            classes => classes.into_iter().flat_map(|(_, class)| self.smallest_rational(class)).collect(),
        };
        let apart = self.arrange(apart);
        cheapest.offer(self, apart);

        let Some(fraction) = self.collect_group(terms.clone()) else { return cheapest.take() };
        let mut forms: Vec<(i32, Fraction)> = Vec::new();
        for mut form in self.forms(fraction) {
            self.cancel(&mut form, |atom| self[atom].varies);
            if forms.iter().all(|known| known.1 != form) {
                forms.push((self.estimate(&form), form));
            }
        }
        forms.sort_by_key(|form| form.0);
        let limit = forms[0].0 + forms[0].0 / 6 + 2;
        for (_, form) in forms.iter().take(FINALISTS).take_while(|form| form.0 <= limit) {
            // No term is written in less than two leaves.
            if 2 * form.inside.len() < cheapest.price() as usize {
                self.offer_fraction(form, &terms, &mut cheapest);
            }
        }
        cheapest.take()
    }

    /// A single term is collected only for the sake of a polynomial or a half angle that it holds.
    fn collect_group(&self, terms: Vec<Term>) -> Option<Fraction> {
        let [term] = &terms[..] else { return self.collect(terms) };
        let sum =
            term.powers.iter().rfind(|&&(atom, e)| e == WHOLE && self[atom].varies && self.is_sum(atom));
        match sum {
            Some(&(atom, _)) => self.collect(self.open(term, atom)),
            None => (!self.denominators(term).is_empty()).then(|| Fraction::new(Term::one(), terms)),
        }
    }

    /// Equal forms of a fraction, and forms that differ from it by a constant.
    fn forms(&mut self, fraction: Fraction) -> Vec<Fraction> {
        let mut forms = vec![fraction];
        for change in [Self::in_hyperbolic_functions, Self::in_single_angle, Self::in_double_angle] {
            let changed = change(self, &forms[forms.len() - 1]);
            forms.extend(changed);
        }
        let last = forms[forms.len() - 1].clone();
        forms.extend(self.pythagorean_forms(&last));
        forms.extend(self.in_multiple_angles(&last));
        if self.units.contains(&Term::one()) {
            forms.extend(self.in_other_function(&last));
        }
        let whole = match self.separate(&last.outside) {
            (varying, outside)
                if varying
                    .powers
                    .iter()
                    .all(|power| power.1 > 0 && !self.is_sum(power.0) && self[power.0].is_rational) =>
            {
                Fraction { outside, inside: scale(&last.inside, &varying) }
            }
            _ => last,
        };
        forms.extend(
            self.in_shifted_variable(&whole.inside).map(|inside| Fraction::new(whole.outside, inside)),
        );
        let shifted: Vec<Fraction> = forms.iter().flat_map(|form| self.shifted(form)).collect();
        forms.extend(shifted);
        forms
    }

    /// Adds the constants that remove the first or the last power from the numerator.
    fn shifted(&self, fraction: &Fraction) -> Vec<Fraction> {
        let varying = self.separate(&fraction.outside).0;
        let denominator = self.units.iter().map(|unit| self.normal(unit.over(&varying))).find(|quotient| {
            quotient
                .powers
                .iter()
                .all(|&(atom, e)| !self[atom].varies || (e > 0 && e <= 8 * WHOLE && self[atom].is_rational))
        });
        let Some(denominator) = denominator.map(|term| vec![self.separate(&term).0]) else {
            return Vec::new();
        };
        let Some(Some(denominator)) =
            saturint_algebra::budget::attempt(400, || Some(self.expand(&denominator).unwrap_or(denominator)))
        else {
            return Vec::new();
        };
        let (above, below) = (self.by_varying_part(&fraction.inside), self.by_varying_part(&denominator));
        let mut pivots = vec![&below[0], &below[below.len() - 1]];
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
            leaves += coefficient.iter().map(|term| 1 + 2 * term.powers.len().min(2) as i32).sum::<i32>();
        }
        let is_complex = fraction.inside.iter().any(|term| term.exponent(I) != 0);
        leaves + if is_complex { 3 } else { 0 }
    }

    fn offer_fraction(&mut self, fraction: &Fraction, given: &[Term], cheapest: &mut Cheapest) {
        let denominators = self.denominators(&fraction.outside);
        if denominators.len() <= 4 {
            for (at, &f) in denominators.iter().enumerate() {
                denominators[..at].iter().for_each(|&g| self.relate_product(f, g));
            }
        }
        let terms = self.gather_fraction(fraction);
        let powers = terms.len();
        if terms.len() != given.len() || terms.iter().any(|term| !given.contains(term)) {
            let parts = self.arrange(terms);
            cheapest.offer(self, parts);
        }
        if powers > 1 && fraction.inside.len() <= 2 * powers + 4 {
            let factored = self.factored(fraction.clone());
            cheapest.offer(self, vec![factored]);
            // Where the variable is as cheap as a parameter, the parameters may be better pulled out.
            if fraction.inside.len() > powers {
                let parts = self.arrange(fraction.terms());
                cheapest.offer(self, parts);
            }
        }
    }
}
