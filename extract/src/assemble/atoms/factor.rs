//! Sums as products of irreducible atoms, with the shorter expanded forms kept as aliases.

use num_integer::gcd;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Integer, Poly, Rational};

use super::{AtomTable, Fraction, Meaning, Role};
use crate::assemble::term::{
    Atom, Exponent, I, Span, Term, WHOLE, combine, is_whole, multiply_add, scale, spans,
};
use crate::assemble::tuning::{
    FACTORING_WORK, MAX_BASE_TERMS, MAX_FACTORED_DEGREE, MAX_FACTORED_TERMS, MAX_GAUSSIAN_TERMS,
    MAX_RELATED_PRODUCT,
};

/// Carries sums without negative powers or fractions to [`Poly`] and back.
struct Bridge {
    /// Each atom, with the power of it that a generator stands for.
    steps: Vec<(Atom, Exponent)>,
    generators: Vec<Expr>,
}

impl Bridge {
    fn new(sums: &[&[Term]]) -> Bridge {
        let mut steps: Vec<(Atom, Exponent)> = Vec::new();
        for &(atom, exponent) in sums.iter().copied().flatten().flat_map(|term| &term.powers) {
            match steps.binary_search_by_key(&atom, |step| step.0) {
                Ok(at) => steps[at].1 = gcd(exponent, steps[at].1),
                Err(at) => steps.insert(at, (atom, gcd(exponent, WHOLE))),
            }
        }
        Bridge { generators: (0..steps.len() as i64).map(Expr::int).collect(), steps }
    }

    fn poly(&self, terms: &[Term]) -> Poly {
        let degrees = |term: &Term| {
            let term = term.clone();
            self.steps.iter().map(move |&(atom, step)| (term.exponent(atom) / step) as u32)
        };
        Poly::new(
            &self.generators,
            terms.iter().map(|term| (Integer::fraction(&term.number).0, degrees(term))),
        )
    }

    fn terms(&self, poly: &Poly) -> Vec<Term> {
        let power = |&(generator, degree): &(&Expr, u32)| {
            let (atom, step) = self.steps[generator.as_integer().expect("generators are numbered") as usize];
            (atom, step * degree as Exponent)
        };
        let terms = poly
            .terms()
            .map(|(n, powers)| Term { number: n.to_rational(), powers: powers.iter().map(power).collect() });
        terms.collect()
    }
}

/// Values for the atoms, at which a polynomial with small coefficients is seldom below the spacing.
const POINT: [i128; 12] = [211, 1013, 541, 1601, 2297, 2953, 3733, 4339, 5227, 6131, 7013, 7993];
const SPACING: i128 = 100;

/// The greatest common divisor of the values of p and q in p + q·main, unless they overflow.
fn common_value(terms: &[Term], spans: &[Span], main: Atom) -> Option<i128> {
    let mut values = [0i128; 2];
    for term in terms {
        let mut value = i128::from(term.number.to_integer()?);
        for &(atom, exponent) in term.powers.iter().filter(|power| power.0 != main) {
            let base = POINT[spans.iter().position(|span| span.atom == atom)?];
            value = value
                .checked_mul(base.checked_pow(is_whole(exponent).then_some(exponent / WHOLE)? as u32)?)?;
        }
        let total = &mut values[usize::from(term.exponent(main) != 0)];
        *total = total.checked_add(value)?;
    }
    let [mut p, mut q] = values.map(i128::saturating_abs);
    while q != 0 {
        (p, q) = (q, p % q);
    }
    Some(p)
}

/// Whether a polynomial in one or two atoms may be a power, or have a factor such as a ± b or
/// a² + b². Others are seldom there and costly to seek.
fn suggests_simple_factor(terms: &[Term], spans: &[Span]) -> bool {
    let atom = spans[0].atom;
    let step = terms.iter().fold(0, |step, term| gcd(term.exponent(atom), step));
    let vanishes = |sign: i64| {
        let values = terms
            .iter()
            .map(|term| &term.number * Rational::from(sign.pow((term.exponent(atom) / step) as u32)));
        values.fold(Rational::ZERO, |total, value| total + value).is_zero()
    };
    let ends = [&terms[0], &terms[terms.len() - 1]].map(|term| term.number.abs());
    vanishes(1)
        || vanishes(-1)
        || [2, 3, 5].into_iter().any(|index| ends.iter().all(|end| end.root(index).is_some()))
}

/// Changes the sign of a square root or of `I`.
pub fn conjugate(terms: &[Term], root: Atom) -> Vec<Term> {
    terms
        .iter()
        .map(|term| if term.exponent(root) == 0 { term.clone() } else { term.clone().negated() })
        .collect()
}

impl AtomTable {
    /// Factorises the atom of a term that [`AtomTable::enclose`] returned.
    pub fn factor_enclosed(&mut self, enclosed: Term) -> Term {
        let Some(&(atom, WHOLE)) = enclosed.powers.last().filter(|power| self.is_sum(power.0)) else {
            return enclosed;
        };
        if self[atom].factors.is_none() {
            self[atom].factors = Some(Term::atom(atom));
            match self.split(atom) {
                Some(factors) => self[atom].factors = Some(factors),
                None => self.meet_conjugate(atom),
            }
        }
        enclosed.with(atom, 0).times(self[atom].factors.as_ref().expect("just factorised"))
    }

    /// Encloses a sum that is known to have no factors.
    pub fn irreducible(&mut self, terms: Vec<Term>) -> Term {
        let enclosed = self.enclose(terms);
        if let Some(&(atom, _)) = enclosed.powers.last().filter(|power| self.is_sum(power.0))
            && self[atom].factors.is_none()
        {
            self[atom].factors = Some(Term::atom(atom));
            self.meet_conjugate(atom);
        }
        enclosed
    }

    fn split(&mut self, atom: Atom) -> Option<Term> {
        let terms =
            self.summands(atom).filter(|terms| terms.len() <= MAX_FACTORED_TERMS && self.may_split(terms))?;
        let bridge = Bridge::new(&[&terms]);
        let (content, factors) = attempt(FACTORING_WORK, || bridge.poly(&terms).factor())?;
        if let [(_, 1)] = factors[..] {
            return None;
        }
        let mut product = Term::from(content.to_rational());
        for (factor, count) in &factors {
            let factor = self.irreducible(bridge.terms(factor));
            product = product.times_power(&factor, *count as i32);
        }
        if terms.len() <= factors.iter().map(|factor| factor.0.size()).sum::<usize>() + 1 {
            let last = product.powers.last()?.0;
            self.define(atom, product.clone().with(atom, -WHOLE), last);
        }
        Some(product)
    }

    /// Whether a sum is a polynomial that is not plainly irreducible.
    pub fn may_split(&self, terms: &[Term]) -> bool {
        let spans = spans(terms);
        let is_polynomial = terms.iter().all(|term| term.number.is_integer())
            && spans.iter().all(|span| {
                span.least == 0 && span.greatest <= MAX_FACTORED_DEGREE && !self.is_sum(span.atom)
            });
        if !is_polynomial || spans.len() > POINT.len() {
            return false;
        }
        // A factor of p + q·v divides p and q, and so their values.
        let mut linear = spans.iter().filter(|span| span.greatest == WHOLE).peekable();
        let Some(&main) = linear.peek() else {
            let is_short_base =
                terms.len() <= MAX_BASE_TERMS && spans.iter().any(|span| self[span.atom].varies);
            return spans.len() > 2 || is_short_base || suggests_simple_factor(terms, &spans);
        };
        !linear.any(|span| [1, terms.len() - 1].contains(&span.count))
            && common_value(terms, &spans, main.atom).is_none_or(|value| value > SPACING)
    }

    /// Relates p + q to p - q, if that is known too.
    fn meet_conjugate(&mut self, atom: Atom) {
        let Some(terms) = self.summands(atom) else { return };
        let [p, q] = &terms[..] else { return };
        self.relate_double_angle(atom, p, q);
        if self.relate_half_angle(atom, p, q) {
            return;
        }
        if let Some(other) = self.find(&Meaning::Sum([p.clone(), q.clone().negated()].into())) {
            self.relate_product(atom, other);
        }
    }

    /// Records the expanded product of two sums, if it is short.
    pub fn relate_product(&mut self, f: Atom, g: Atom) {
        let (Some(a), Some(b)) = (self.summands(f), self.summands(g)) else { return };
        if a.len() * b.len() > MAX_RELATED_PRODUCT {
            return;
        }
        let Some(product) = self.collect(multiply_add(&a, &b, Vec::new())) else { return };
        let Fraction { outside, inside } = self.shortest_form(product);
        if inside.is_empty() || inside.len() >= a.len() + b.len() - 1 {
            return;
        }
        let is_monomial = inside.len() == 1;
        let enclosed = self.enclose(inside);
        let value = outside.times(&enclosed);
        let one = Term::atom(f).with(g, WHOLE).over(&value);
        if [f, g].iter().any(|&atom| one.exponent(atom) != WHOLE) {
            return;
        }
        if is_monomial || self.varies(&enclosed) != self[f].varies {
            return self.relate(one, Role::Cancellation(f, g), &[f, g]);
        }
        if let Some(&(sum, _)) = enclosed.powers.last().filter(|power| one.exponent(power.0) == -WHOLE) {
            self.define(sum, one, f.max(g));
            if sum > f.max(g) {
                self.meet_conjugate(sum);
            }
        }
    }

    /// Divides out of the sum those denominators that `wanted` accepts.
    pub fn cancel(&self, fraction: &mut Fraction, wanted: impl Fn(Atom) -> bool) {
        for (atom, mut exponent) in fraction.outside.powers.clone() {
            let Some(divisor) = self.summands(atom) else { continue };
            if exponent >= 0 || !wanted(atom) {
                continue;
            }
            while let Some(quotient) = self.divide(&fraction.inside, &divisor)
                && exponent < 0
            {
                exponent += WHOLE;
                *fraction = Fraction::new(fraction.outside.clone().with(atom, exponent), quotient);
            }
        }
    }

    /// The exact quotient of two polynomials. A complex divisor is replaced by its norm.
    pub fn divide(&self, dividend: &[Term], divisor: &[Term]) -> Option<Vec<Term>> {
        let (above, below) = (spans(dividend), spans(divisor));
        let fits = below.iter().filter(|span| span.atom != I).all(|span| {
            span.least == 0 && above.iter().any(|own| own.atom == span.atom && own.greatest >= span.greatest)
        });
        if !fits
            || dividend.len() < 2
            || above.len() > POINT.len()
            || divisor.iter().chain(dividend).any(|t| !t.number.is_integer())
        {
            return None;
        }
        attempt(FACTORING_WORK, || {
            let times_conjugate = |terms: &[Term]| match below[0].atom {
                I => multiply_add(terms, &conjugate(divisor, I), Vec::new()),
                _ => terms.to_vec(),
            };
            let (dividend, divisor) = (times_conjugate(dividend), times_conjugate(divisor));
            let bridge = Bridge::new(&[&dividend, &divisor]);
            let (content, primitive) = bridge.poly(&divisor).primitive();
            let quotient = bridge.terms(&bridge.poly(&dividend).divide(&primitive)?);
            Some(combine(
                quotient.into_iter().map(|term| term.scaled(&content.to_rational().recip())).collect(),
            ))
        })?
    }

    /// A fraction as one term. Factorising over the integers misses complex factors.
    pub fn factored(&mut self, mut fraction: Fraction) -> Term {
        self.cancel(&mut fraction, |atom| self[atom].is_complex);
        let fraction = self.with_gaussian_factors(fraction);
        let enclosed = self.enclose(fraction.inside);
        let factors = self.factor_enclosed(enclosed);
        self.normal(fraction.outside.times(&factors))
    }

    /// Takes out the factors p + I q of a complex polynomial. They show as p² + q² in its norm.
    pub fn with_gaussian_factors(&mut self, mut fraction: Fraction) -> Fraction {
        if !(3..=MAX_GAUSSIAN_TERMS).contains(&fraction.inside.len())
            || fraction.inside.iter().all(|t| t.exponent(I) == 0)
        {
            return fraction;
        }
        let norm = Fraction::new(
            Term::one(),
            multiply_add(&fraction.inside, &conjugate(&fraction.inside, I), Vec::new()),
        );
        let norm = self.enclose(norm.inside);
        for (atom, _) in self.factor_enclosed(norm).powers {
            let Some([Some(p), Some(q)]) = self.summands(atom).and_then(|terms| match &terms[..] {
                [p, q] => Some([square_root(p), square_root(q)]),
                _ => None,
            }) else {
                continue;
            };
            for sign in [1, -1] {
                let divisor =
                    [vec![p.clone()], scale(std::slice::from_ref(&q), &Term::int(sign).with(I, WHOLE))]
                        .concat();
                while let Some(quotient) = self.divide(&fraction.inside, &divisor) {
                    let factor = self.enclose(divisor.clone());
                    let factor = self.factor_enclosed(factor);
                    fraction = Fraction::new(fraction.outside.times(&factor), quotient);
                }
            }
        }
        fraction
    }
}

fn square_root(term: &Term) -> Option<Term> {
    let number: Rational = term.number.root(2)?;
    let halved =
        term.powers.iter().map(|&(atom, exponent)| is_whole(exponent / 2).then_some((atom, exponent / 2)));
    Some(Term { number, powers: halved.collect::<Option<_>>()? })
}
