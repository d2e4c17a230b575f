//! Logarithms with locally constant cofactors, which may change by constants.

use num_integer::gcd;
use saturint_algebra::{Expr, Func, Rational};

use super::Composer;
use crate::assemble::atoms::{Meaning, Role, conjugate};
use crate::assemble::term::{Atom, Exponent, I, Term, WHOLE, classes, from_exponent, is_whole, scale};
use crate::assemble::tuning::{MAX_MERGED_POWER, MAX_PAIRED, MAX_PAIRED_TERMS};

/// weight · log(argument)
#[derive(Clone, PartialEq)]
pub struct Logarithm {
    pub weight: Term,
    pub argument: Term,
}

/// Logarithms, and the terms that some of them have become.
#[derive(Clone, Default, PartialEq)]
struct Mixture {
    logarithms: Vec<Logarithm>,
    terms: Vec<Term>,
}

impl Composer {
    /// Terms whose sum differs from that of the logarithms by a locally constant term.
    pub fn smallest_logarithms(&mut self, logarithms: Vec<Logarithm>) -> Vec<Term> {
        let by_sign_factor =
            classes(logarithms.into_iter().map(|log| (self.separate(&log.weight).0.powers, log)));
        by_sign_factor.into_iter().flat_map(|(_, class)| self.smallest_of_class(class)).collect()
    }

    fn smallest_of_class(&mut self, logarithms: Vec<Logarithm>) -> Vec<Term> {
        let mut split = Mixture::default();
        logarithms.iter().for_each(|log| self.split_logarithm(&log.weight, &log.argument, &mut split));
        let halved = self.without_pythagorean_squares(&split);
        let mut candidates = vec![Mixture { logarithms, terms: Vec::new() }];
        for mut mixture in [Some(split), halved].into_iter().flatten() {
            self.add_like_logarithms(&mut mixture);
            if mixture.logarithms.len() > MAX_PAIRED {
                candidates.push(mixture);
                continue;
            }
            let mut completed = mixture.clone();
            self.complete_products(&mut completed);
            let mut variants = vec![mixture, completed];
            variants.dedup();
            for mut unpaired in variants {
                let mut paired = unpaired.clone();
                self.pair(&mut paired);
                if paired != unpaired {
                    candidates.push(paired.clone());
                    self.merge(&mut paired.logarithms);
                    candidates.push(paired);
                }
                candidates.push(unpaired.clone());
                self.merge(&mut unpaired.logarithms);
                candidates.push(unpaired);
            }
        }
        candidates.dedup();
        let mut forms: Vec<Vec<Term>> = Vec::new();
        for Mixture { logarithms, mut terms } in candidates {
            terms.extend(logarithms.iter().filter_map(|log| self.logarithm(log)));
            let terms = self.gather(&terms);
            forms.extend((!forms.contains(&terms)).then_some(terms));
        }
        if forms.len() == 1 {
            return forms.remove(0);
        }
        let prices = forms.into_iter().map(|terms| {
            let parts = self.arrange(terms.clone());
            (self.price(&parts), terms)
        });
        prices.min_by_key(|priced| priced.0).map_or(Vec::new(), |priced| priced.1)
    }

    /// log(f g^e) = log f + e log g, and log(exp u) = u.
    fn split_logarithm(&mut self, weight: &Term, argument: &Term, into: &mut Mixture) {
        for &(atom, exponent) in &self.separate(argument).0.powers {
            let weight = weight.clone().scaled(&from_exponent(exponent));
            match self[atom].kind.clone() {
                Meaning::Radicand(value) => self.split_logarithm(&weight, &value, into),
                Meaning::Power(base, unit) if self.is_e(base) => {
                    let value = self.read(&unit);
                    into.terms.extend(self.without_constant(&weight, &value));
                }
                Meaning::Power(base, unit) if self.line.is_some() && !self[base].varies => {
                    let rate = self.write(&Term::atom(base)).apply(Func::Log);
                    let (weight, value) = (weight.times(&self.read(&rate)), self.read(&unit));
                    into.terms.extend(self.without_constant(&weight, &value));
                }
                Meaning::Power(base, unit) if unit.is_free_of(&self.x) => {
                    let weight = weight.times(&self.read(&unit));
                    self.split_logarithm(&self.normal(weight), &Term::atom(base), into);
                }
                _ => into.logarithms.push(Logarithm { weight, argument: Term::atom(atom) }),
            }
        }
    }

    /// weight · value, with d x for c + d x.
    pub fn without_constant(&self, weight: &Term, value: &Term) -> Vec<Term> {
        let terms = match self.separate(value).0.powers[..] {
            [(atom, WHOLE)] if self.is_sum(atom) => self.open(value, atom),
            _ => vec![value.clone()],
        };
        terms.iter().filter(|term| self.varies(term)).map(|term| self.normal(term.times(weight))).collect()
    }

    /// Writes log cos u through log(1 + sin u) and log(1 - sin u), if one of those occurs.
    fn without_pythagorean_squares(&mut self, split: &Mixture) -> Option<Mixture> {
        let atoms = || split.logarithms.iter().map(|log| log.argument.powers[0].0);
        let identities =
            atoms().flat_map(|atom| &self[atom].identities).map(|&number| &self.identities[number]);
        let (at, one) = identities
            .filter(|identity| matches!(identity.role, Role::Cancellation(..)))
            .find_map(|identity| {
                Some((
                    atoms().position(|atom| identity.one.exponent(atom) == -2 * WHOLE)?,
                    identity.one.clone(),
                ))
            })?;
        let mut mixture = split.clone();
        let Logarithm { weight, argument } = mixture.logarithms.remove(at);
        self.split_logarithm(&weight.scaled(&Rational::HALF), &one.times_power(&argument, 2), &mut mixture);
        Some(mixture)
    }

    fn add_like_logarithms(&mut self, mixture: &mut Mixture) {
        let like = classes(mixture.logarithms.drain(..).map(|log| (log.argument.powers, log.weight)));
        let sums = like
            .into_iter()
            .map(|(argument, weights)| Logarithm { weight: self.add(weights), argument: argument.into() });
        mixture.logarithms = sums.filter(|log| !log.weight.is_zero()).collect();
    }

    /// v log f + w log g = (v - w) log f + w log(f g), where f g is short: (1 - z)(1 + z + z²).
    fn complete_products(&mut self, mixture: &mut Mixture) {
        let count = mixture.logarithms.len();
        for (first, second) in (0..count).flat_map(|first| (0..count).map(move |second| (first, second))) {
            let (f, g) = (mixture.logarithms[first].clone(), mixture.logarithms[second].clone());
            let ([(f_atom, WHOLE)], [(g_atom, WHOLE)]) = (&f.argument.powers[..], &g.argument.powers[..])
            else {
                continue;
            };
            if first == second
                || f.weight.powers != g.weight.powers
                || f.weight.is_zero()
                || g.weight.is_zero()
            {
                continue;
            }
            self.relate_product(*f_atom, *g_atom);
            let formal = f.argument.times(&g.argument);
            let product = self.normal(formal.clone());
            let product = self.polish(&product).unwrap_or(product);
            let product = Logarithm { argument: self.separate(&product).0, ..g.clone() };
            let rest = Logarithm {
                weight: Term { number: &f.weight.number - &g.weight.number, ..f.weight.clone() },
                ..f.clone()
            };
            if product.argument != formal
                && self.logarithm_price(&product) + self.logarithm_price(&rest)
                    < self.logarithm_price(&f) + self.logarithm_price(&g)
            {
                (mixture.logarithms[first], mixture.logarithms[second]) = (rest, product);
            }
        }
        for log in std::mem::take(&mut mixture.logarithms) {
            self.split_logarithm(&log.weight, &log.argument, mixture);
        }
        self.add_like_logarithms(mixture);
    }

    /// Turns pairs of logarithms into inverse tangents where that is cheaper.
    fn pair(&mut self, mixture: &mut Mixture) {
        let mut at = 0;
        while at < mixture.logarithms.len() {
            let first = mixture.logarithms[at].clone();
            let partners = (at + 1..mixture.logarithms.len())
                .map(|other| (Some(other), mixture.logarithms[other].clone()));
            let absent = self
                .complex_conjugate(&first.argument)
                .map(|argument| Logarithm { weight: Term::int(0), argument });
            let found = partners
                .chain(absent.map(|log| (None, log)))
                .find_map(|(other, second)| Some((other, self.paired(&first, &second)?)));
            let Some((other, paired)) = found else {
                at += 1;
                continue;
            };
            other.map(|other| mixture.logarithms.remove(other));
            mixture.logarithms.remove(at);
            mixture.terms.extend(paired.terms);
            mixture.logarithms.splice(0..0, paired.logarithms.iter().cloned());
            at += paired.logarithms.len();
        }
        self.add_like_logarithms(mixture);
    }

    fn complex_conjugate(&mut self, argument: &Term) -> Option<Term> {
        let [(atom, WHOLE)] = argument.powers[..] else { return None };
        let terms = self.summands(atom).filter(|terms| terms.iter().any(|t| t.exponent(I) != 0))?;
        Some(self.add(conjugate(&terms, I)))
    }

    /// v log f + w log g = (v + w)/2 log(f g) + (v - w) artanh((f - g)/(f + g)), if that is cheaper.
    ///
    /// It can pay in two cases. If f and g are conjugate, as 1 + z and 1 - z are, then f ± g and f g are all short.
    /// If the weights are opposite, no logarithm is left, and g may be scaled so that a term of f - g cancels.
    fn paired(&mut self, first: &Logarithm, second: &Logarithm) -> Option<Mixture> {
        let ((f_atom, f), (g_atom, g)) = (self.argument_as_sum(first)?, self.argument_as_sum(second)?);
        let alike = |a: &Term, b: &Term| a.powers == b.powers && a.number.abs() == b.number.abs();
        let are_conjugate = f.len() > 1 && f.len() == g.len() && f.iter().zip(&g).all(|(a, b)| alike(a, b));
        let are_opposite = first.weight == second.weight.clone().negated();
        if f.len() + g.len() > MAX_PAIRED_TERMS {
            return None;
        }
        let multiple = if are_conjugate {
            Term::one()
        } else if are_opposite && !f.iter().chain(&g).all(|term| self.is_plain_monomial(term)) {
            self.cancelling_multiple(&f, &g)?
        } else {
            // log(x/(1 + x)) is real for positive x, and reads better than -2 artanh(1 + 2 x).
            return None;
        };
        let sum = self.plus_multiple(&f, &multiple, &g);
        let difference = self.plus_multiple(&f, &multiple.negated(), &g);
        if sum.is_zero() || difference.is_zero() {
            return None;
        }

        let mut paired = Mixture::default();
        let weight = self.add(vec![first.weight.clone(), second.weight.clone().negated()]);
        if !weight.is_zero() {
            paired.terms = self.inverse_of_ratio(&weight, self.normal(difference.over(&sum)));
        }
        if !are_opposite {
            self.relate_product(f_atom, g_atom);
            let weight = self.add(vec![first.weight.clone(), second.weight.clone()]).scaled(&Rational::HALF);
            let argument = self.separate(&self.normal(first.argument.times(&second.argument))).0;
            if self.varies(&argument) && !weight.is_zero() {
                paired.logarithms.push(Logarithm { weight, argument });
            }
        }

        let before = self.logarithm_price(first) + self.logarithm_price(second);
        let logarithms: i32 = paired.logarithms.iter().map(|log| self.logarithm_price(log)).sum();
        let terms: i32 = paired.terms.iter().map(|term| self.price(std::slice::from_ref(term))).sum();
        if logarithms + terms < before { Some(paired) } else { None }
    }

    /// The one varying atom of a logarithm's argument, and the terms of that atom.
    fn argument_as_sum(&self, log: &Logarithm) -> Option<(Atom, Vec<Term>)> {
        let [(atom, WHOLE)] = self.separate(&log.argument).0.powers[..] else { return None };
        Some((atom, self.summands(atom).map_or(vec![Term::atom(atom)], |terms| terms.to_vec())))
    }

    /// Whether a term is a product of rational atoms, without `I`, a trigonometric function or a varying root.
    fn is_plain_monomial(&self, term: &Term) -> bool {
        let is_power = |&(atom, exponent): &(Atom, Exponent)| match self[atom].kind {
            Meaning::Trig(..) => false,
            _ => atom != I && self[atom].is_rational && (is_whole(exponent) || !self[atom].varies),
        };
        term.powers.iter().all(is_power)
    }

    /// The constant c for which f - c g loses the last term of f that has a like term in g.
    fn cancelling_multiple(&self, f: &[Term], g: &[Term]) -> Option<Term> {
        for own in f.iter().rev() {
            if let Some(like) = g.iter().find(|other| self.separate(own).0 == self.separate(other).0) {
                return Some(own.over(like));
            }
        }
        None
    }

    /// f + multiple · g
    fn plus_multiple(&mut self, f: &[Term], multiple: &Term, g: &[Term]) -> Term {
        let terms = f.iter().cloned().chain(scale(g, multiple)).map(|term| self.reduce(term)).collect();
        self.add(terms)
    }

    /// weight · artanh z, or artanh(1/z) if that is simpler or spares an arctangent a jump.
    fn inverse_of_ratio(&mut self, weight: &Term, ratio: Term) -> Vec<Term> {
        let choices = [ratio.clone(), self.normal(ratio.pow(-1))];
        let ratio =
            choices.into_iter().min_by_key(|z| (z.exponent(I) != 0 && self.has_poles(z), self.cost(z)));
        let ratio = ratio.expect("there are two choices");
        // artanh(I z) = I arctan z
        let (unit, ratio) = ratio.partition(|atom, _| atom == I);
        let func = if unit.is_empty() { Func::ArcTanh } else { Func::ArcTan };
        let argument = self.write(&ratio);
        self.inverse_tangent(&weight.times(&unit.into()), func, &argument)
    }

    /// Joins logarithms whose weights are in a small whole ratio, while that is cheaper.
    fn merge(&mut self, logarithms: &mut Vec<Logarithm>) {
        loop {
            let pairs =
                (0..logarithms.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            let merges = pairs.filter_map(|(first, second)| {
                let (a, b) = (&logarithms[first], &logarithms[second]);
                let merged = self.merged(a, b)?;
                let saving =
                    self.logarithm_price(a) + self.logarithm_price(b) - self.logarithm_price(&merged);
                (saving > 0).then_some((saving, first, second, merged))
            });
            let Some((_, first, second, merged)) = merges.max_by_key(|merge| merge.0) else { return };
            logarithms.remove(second);
            logarithms[first] = merged;
        }
    }

    fn merged(&mut self, a: &Logarithm, b: &Logarithm) -> Option<Logarithm> {
        let (p, q) = (a.weight.powers == b.weight.powers)
            .then(|| (&a.weight.number / &b.weight.number).to_small())??;
        if p.abs().max(q) > MAX_MERGED_POWER {
            return None;
        }

        let argument = self.normal(a.argument.pow(p as i32).times_power(&b.argument, q as i32));
        Some(Logarithm { weight: b.weight.clone().scaled(&Rational::new(1, q)), argument })
    }

    fn logarithm_price(&mut self, log: &Logarithm) -> i32 {
        if log.weight.is_zero() {
            return 0;
        }
        let argument = self.plainest_argument(&log.argument).1;
        self.price(&[log.weight.clone(), argument])
    }

    /// The k and the simplest f such that the argument is a constant times f^k.
    fn plainest_argument(&mut self, argument: &Term) -> (Rational, Term) {
        let bare = |composer: &mut Composer, term: Term| {
            let term = composer.polish(&term).unwrap_or(term);
            composer.separate(&term).0
        };
        let varying = self.separate(argument).0;
        let mut argument = bare(self, varying);
        let power = argument.powers.iter().fold(0, |power, own| gcd(power, own.1.abs()));
        let power = if power % WHOLE == 0 && power > 0 { power / WHOLE } else { 1 };
        argument.powers.iter_mut().for_each(|own| own.1 /= power);
        let inverse = argument.pow(-1);
        let choices = [
            (power, argument.clone()),
            (power, argument.negated()),
            (-power, inverse.clone()),
            (-power, inverse.negated()),
        ];
        let best = choices.into_iter().min_by_key(|choice| (self.cost(&choice.1), self.has_poles(&choice.1)));
        let (power, argument) = best.expect("there are four choices");
        (i64::from(power).into(), argument)
    }

    fn logarithm(&mut self, log: &Logarithm) -> Option<Term> {
        let (power, argument) = self.plainest_argument(&log.argument);
        if !self.varies(&argument) {
            return None;
        }
        let mut written = self.write(&argument);
        if self.line.as_ref().is_some_and(|line| line.is_mostly_negative(&written)) {
            let (sum, rest) = written
                .partition_factors(|own| own.terms().len() > 1 && !own.terms().iter().all(Expr::has_minus));
            written = if sum.terms().len() > 1 {
                sum.distribute(&Expr::int(-1)) * rest
            } else {
                self.write(&argument.negated())
            };
        }
        Some(log.weight.times(&self.plain(written.apply(Func::Log))).scaled(&power))
    }
}
