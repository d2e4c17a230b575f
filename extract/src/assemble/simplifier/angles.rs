//! Changes of angle: to and from multiples, from halves, and from exponentials.

use saturint_algebra::Rational;

use super::Simplifier;
use crate::assemble::atoms::{Fraction, Meaning, Waves};
use crate::assemble::term::{Atom, I, Term, WHOLE, from_exponent, multiply_add, scale, spans, substitute};
use crate::assemble::tuning::{MAX_DEGREE, MAX_MULTIPLE};

impl Simplifier {
    /// A polynomial in sin u and cos u as a sum of sines and cosines of multiples of u.
    pub fn in_multiple_angles(&mut self, fraction: &Fraction) -> Option<Fraction> {
        let (trig, outside) = fraction
            .outside
            .partition(|atom, _| self[atom].varies && matches!(self[atom].kind, Meaning::Trig(..)));
        let terms = scale(&fraction.inside, &trig.clone().into());
        let angles =
            self.angles_in(&terms).into_iter().filter(|&(angle, _)| self.varies(&self.angles[angle].value));
        let [(angle, degree)] = angles.collect::<Vec<_>>()[..] else { return None };
        let has_denominator = outside.powers.iter().any(|p| p.1 < 0 && self[p.0].varies && self.is_sum(p.0));
        if has_denominator
            || trig.iter().any(|power| power.1 < 0)
            || !(2 * WHOLE..=MAX_DEGREE / 2).contains(&degree)
        {
            return None;
        }
        let atoms = self.angles[angle].atoms;
        let mut inside = Vec::new();
        for term in terms {
            let (sines, cosines) = (term.exponent(atoms.sin) / WHOLE, term.exponent(atoms.cos) / WHOLE);
            let sign = if sines % 4 < 2 { 1 } else { -atoms.sign() };
            let rest = term
                .with(atoms.sin, 0)
                .with(atoms.cos, 0)
                .scaled(&Rational::new(sign, 1 << (sines + cosines)));
            for (multiple, weight) in harmonics(sines, cosines) {
                inside.push(match multiple {
                    0 => rest.clone().scaled(&weight.into()),
                    _ => {
                        let wave = self.multiple(angle, multiple.into());
                        rest.clone()
                            .scaled(&(2 * weight).into())
                            .with(if sines % 2 == 1 { wave.sin } else { wave.cos }, WHOLE)
                    }
                });
            }
        }
        Some(Fraction::new(outside, inside))
    }

    /// Writes functions of multiples of an angle through that angle, if it occurs too.
    pub fn in_single_angle(&mut self, fraction: &Fraction) -> Option<Fraction> {
        let mut terms = fraction.terms();
        let angles = self.angles_in(&terms);
        let ratio = |a: usize, b: usize| {
            let (a, b) = (&self.angles[a], &self.angles[b]);
            let alike = a.value.powers == b.value.powers && a.atoms.hyperbolic == b.atoms.hyperbolic;
            (alike && self.varies(&a.value)).then(|| (&a.value.number / &b.value.number).to_integer())?
        };
        let mut changed = false;
        for &(angle, _) in &angles {
            let bases = angles.iter().filter_map(|&(base, _)| Some((ratio(angle, base)?, base)));
            let finest = bases.clone().find(|found| found.0 > MAX_MULTIPLE).or_else(|| bases.max());
            let Some((multiple @ 2..=MAX_MULTIPLE, base)) = finest else { continue };
            let (own, base) = (self.angles[angle].atoms, self.angles[base].atoms);
            let (sine, cosine) = expand_multiple(base, multiple);
            terms = substitute(substitute(terms, own.sin, WHOLE, &sine), own.cos, WHOLE, &cosine);
            changed = true;
        }
        changed.then(|| self.collect(terms))?
    }

    /// A function of u/2 with period π, through sin u and cos u.
    pub fn in_double_angle(&mut self, fraction: &Fraction) -> Option<Fraction> {
        let sums = fraction.outside.powers.iter().filter_map(|power| self.summands(power.0));
        let mut all: Vec<Term> = sums.flat_map(|terms| terms.to_vec()).collect();
        all.extend(fraction.terms());
        let angle = self.angles_in(&all).into_iter().map(|found| found.0).find(|&angle| {
            let value = &self.angles[angle].value;
            self.varies(value) && (value.number.denominator() * Rational::HALF).is_integer()
        })?;
        let (half, whole) = (self.angles[angle].atoms, self.multiple(angle, 2.into()));
        let (mut outside, mut inside) =
            (Term::from(fraction.outside.number.clone()), fraction.inside.clone());
        for &(atom, exponent) in &fraction.outside.powers {
            let mut factor = self.summands(atom).map_or(vec![Term::atom(atom)], |terms| terms.to_vec());
            let mut power = exponent / WHOLE;
            if factor.iter().all(|term| term.exponent(half.sin) == 0 && term.exponent(half.cos) == 0) {
                outside = outside.times(&Term::one().with(atom, exponent));
                continue;
            }
            // A factor of odd degree changes sign after a period, but its square does not.
            if half.degree(&factor[0]) % 2 != 0 {
                if power % 2 != 0 {
                    inside = multiply_add(&inside, &factor, Vec::new());
                }
                (factor, power) = (multiply_add(&factor, &factor, Vec::new()), power.div_euclid(2));
            }
            outside = outside.times_power(&self.add(double(factor, half, whole)?), power);
        }
        self.collect(scale(&double(inside, half, whole)?, &outside))
    }

    /// A rational function of one exponential, through hyperbolic functions.
    pub fn in_hyperbolic_functions(&mut self, fraction: &Fraction) -> Option<Fraction> {
        let sums: Vec<_> = fraction
            .outside
            .powers
            .iter()
            .filter_map(|&(atom, e)| Some((atom, e, self.summands(atom)?)))
            .collect();
        let terms = sums.iter().flat_map(|sum| sum.2.iter()).chain(&fraction.inside);
        let (exponential, value) = terms.flat_map(|term| &term.powers).find_map(|&(atom, _)| match &self
            [atom]
            .kind
        {
            Meaning::Power(base, unit) if self[atom].varies && self.is_e(*base) => Some((atom, unit.clone())),
            _ => None,
        })?;
        let value = self.read(&value);
        let mut outside = fraction.outside.clone();
        for (atom, exponent, terms) in sums {
            let middle = terms.iter().map(|term| term.exponent(exponential)).max()? / 2;
            if middle != 0 {
                let shift = Term::one().with(exponential, middle);
                let centred = self.without_exponential(scale(&terms, &shift.pow(-1)), exponential, &value)?;
                let centred = self.add(centred).times(&shift);
                outside = outside.with(atom, 0).times_power(&centred, exponent / WHOLE);
            }
        }
        let (shift, outside) = outside.partition(|atom, _| atom == exponential);
        let inside = self.without_exponential(scale(&fraction.inside, &shift.into()), exponential, &value)?;
        self.collect(scale(&inside, &outside))
    }

    /// exp(k u) = cosh(k u) + sinh(k u), and exp(I k u) = cos(k u) + I sin(k u).
    fn without_exponential(
        &mut self,
        terms: Vec<Term>,
        exponential: Atom,
        value: &Term,
    ) -> Option<Vec<Term>> {
        let (unit, value) = value.partition(|atom, _| atom == I);
        let mut result = Vec::new();
        for term in terms {
            let multiple = term.exponent(exponential);
            let rest = term.with(exponential, 0);
            if multiple == 0 {
                result.push(rest);
                continue;
            }
            let (size, written) = (from_exponent(multiple.abs()), self.write(&value));
            let angle = self.angle(value.clone().scaled(&size), unit.is_empty(), (written, size));
            let atoms = self.angles[angle].atoms;
            let sine = atoms.monomial(multiple.signum().into(), 1, 0).times(&unit.clone().into());
            result.extend([rest.times(&Term::atom(atoms.cos)), rest.times(&sine)]);
        }
        Some(result)
    }
}

/// The powers k ≥ 0 of z in (z - 1/z)^sines (z + 1/z)^cosines, with their coefficients.
fn harmonics(sines: i32, cosines: i32) -> impl Iterator<Item = (i64, i64)> {
    let mut descending = vec![1i64];
    for factor in 0..sines + cosines {
        descending.push(0);
        for at in (1..descending.len()).rev() {
            descending[at] += if factor < sines { -descending[at - 1] } else { descending[at - 1] };
        }
    }
    (0..=i64::from(sines + cosines)).rev().step_by(2).zip(descending)
}

/// sin(k u) and cos(k u), by the addition theorems.
fn expand_multiple(atoms: Waves, multiple: i64) -> (Vec<Term>, Vec<Term>) {
    let (sin, cos) = (Term::atom(atoms.sin), Term::atom(atoms.cos));
    let minus_sin = atoms.monomial(-atoms.sign(), 1, 0);
    (0..multiple).fold((Vec::new(), vec![Term::one()]), |(sine, cosine), _| {
        let cos = std::slice::from_ref(&cos);
        (multiply_add(&sine, cos, scale(&cosine, &sin)), multiply_add(&cosine, cos, scale(&sine, &minus_sin)))
    })
}

/// s c = sin(u)/2, c² = (1 + cos u)/2 and s² = ε (1 - cos u)/2, if every term has even degree.
fn double(terms: Vec<Term>, half: Waves, whole: Waves) -> Option<Vec<Term>> {
    if terms.iter().any(|term| half.degree(term) % 2 != 0)
        || spans(&terms).iter().any(|span| span.greatest > MAX_DEGREE)
    {
        return None;
    }
    let halved = |term: Term| term.scaled(&Rational::HALF);
    let mixed = halved(half.monomial(1, -1, -1).with(whole.sin, WHOLE));
    let even = terms.into_iter().map(|term| term.times_power(&mixed, term.exponent(half.sin) / WHOLE % 2));
    let sine = [Term::int(half.sign()), whole.monomial(-half.sign(), 0, 1)].map(halved);
    let cosine = [Term::one(), Term::atom(whole.cos)].map(halved);
    Some(substitute(substitute(even.collect(), half.sin, 2 * WHOLE, &sine), half.cos, 2 * WHOLE, &cosine))
}
