//! Products of powers of atoms, and formal sums of them.

use std::cmp::Ordering;

use saturint_algebra::budget::{Halt, halt, spend};
use saturint_algebra::{Rational, Sorting};
use smallvec::SmallVec;

/// An index into the table of atoms. An atom is defined by earlier ones only.
pub type Atom = u32;

/// The imaginary unit, whose exponent is always 0 or 1.
pub const I: Atom = 0;

/// A rational exponent in fixed point: [`WHOLE`] stands for 1.
pub type Exponent = i32;

/// Divisible by every index of a root up to 10.
pub const WHOLE: Exponent = 5040;

/// Sorted by atom, with no zero exponent.
pub type Exponents = SmallVec<[(Atom, Exponent); 6]>;

pub fn to_exponent(number: &Rational) -> Option<Exponent> {
    let (numerator, denominator) = number.to_small()?;
    let step = (i64::from(WHOLE) % denominator == 0).then(|| i64::from(WHOLE) / denominator)?;
    numerator.checked_mul(step)?.try_into().ok()
}

pub fn from_exponent(exponent: Exponent) -> Rational {
    if is_whole(exponent) {
        i64::from(exponent / WHOLE).into()
    } else {
        Rational::new(exponent.into(), WHOLE.into())
    }
}

pub fn is_whole(exponent: Exponent) -> bool {
    exponent % WHOLE == 0
}

/// Leaves room to add a few exponents without a check.
fn narrow(exponent: i64) -> Exponent {
    if exponent.abs() >= 1 << 28 {
        halt(Halt::TooLarge("an exponent"));
    }
    exponent as Exponent
}

/// A number times powers of atoms.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub number: Rational,
    pub powers: Exponents,
}

// The derived clone would copy the powers one by one.
impl Clone for Term {
    #[inline]
    fn clone(&self) -> Term {
        Term { number: self.number.clone(), powers: Exponents::from_slice(&self.powers) }
    }
}

impl From<Rational> for Term {
    fn from(number: Rational) -> Term {
        Term { number, powers: Exponents::new() }
    }
}

impl From<Exponents> for Term {
    fn from(powers: Exponents) -> Term {
        Term { number: Rational::ONE, powers }
    }
}

impl Term {
    pub fn one() -> Term {
        Rational::ONE.into()
    }

    pub fn int(value: i64) -> Term {
        Rational::from(value).into()
    }

    pub fn atom(atom: Atom) -> Term {
        Term::one().with(atom, WHOLE)
    }

    pub fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    #[inline]
    pub fn exponent(&self, atom: Atom) -> Exponent {
        self.powers.iter().find(|power| power.0 == atom).map_or(0, |power| power.1)
    }

    /// The same term with another exponent on `atom`.
    pub fn with(mut self, atom: Atom, exponent: Exponent) -> Term {
        let exponent = narrow(exponent.into());
        match (self.powers.binary_search_by_key(&atom, |power| power.0), exponent) {
            (Ok(at), 0) => drop(self.powers.remove(at)),
            (Ok(at), _) => self.powers[at].1 = exponent,
            (Err(_), 0) => {}
            (Err(at), _) => self.powers.insert(at, (atom, exponent)),
        }
        self
    }

    pub fn scaled(mut self, number: &Rational) -> Term {
        self.number = &self.number * number;
        self
    }

    pub fn negated(mut self) -> Term {
        self.number = -self.number;
        self
    }

    pub fn times(&self, other: &Term) -> Term {
        self.times_power(other, 1)
    }

    pub fn over(&self, other: &Term) -> Term {
        self.times_power(other, -1)
    }

    pub fn pow(&self, power: i32) -> Term {
        Term::one().times_power(self, power)
    }

    /// self · other^power
    pub fn times_power(&self, other: &Term, power: i32) -> Term {
        let mut number = match power {
            0 => return self.clone(),
            _ if other.number.is_one() => self.number.clone(),
            1 if self.number.is_one() => other.number.clone(),
            1 => &self.number * &other.number,
            -1 => &self.number / &other.number,
            _ => &self.number * other.number.pow(power.into()),
        };
        let mut powers = Exponents::new();
        let mut own = self.powers.as_slice();
        for &(atom, exponent) in &other.powers {
            let mut total = i64::from(exponent) * i64::from(power);
            while let Some((&first, rest)) = own.split_first().filter(|(first, _)| first.0 <= atom) {
                if first.0 == atom {
                    total += i64::from(first.1);
                } else {
                    powers.push(first);
                }
                own = rest;
            }
            if atom == I {
                let whole = i64::from(WHOLE);
                if total.rem_euclid(4 * whole) >= 2 * whole {
                    number = -number;
                }
                total = total.rem_euclid(2 * whole);
            }
            if total != 0 {
                powers.push((atom, narrow(total)));
            }
        }
        powers.extend_from_slice(own);
        Term { number, powers }
    }

    /// The powers that satisfy the predicate, and the term without them.
    pub fn partition(&self, mut predicate: impl FnMut(Atom, Exponent) -> bool) -> (Exponents, Term) {
        let (mut chosen, mut rest) = (Exponents::new(), Exponents::new());
        for &(atom, exponent) in &self.powers {
            if predicate(atom, exponent) { &mut chosen } else { &mut rest }.push((atom, exponent));
        }
        (chosen, Term { number: self.number.clone(), powers: rest })
    }
}

/// Lexicographic order with later atoms first: a monomial order where no exponent is negative.
pub fn compare(a: &Exponents, b: &Exponents) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

/// Sorts a sum, merges like terms and drops zeros.
pub fn combine(mut terms: Vec<Term>) -> Vec<Term> {
    if terms.len() == 1 && !terms[0].is_zero() {
        return terms;
    }
    spend(terms.len() as u64);
    terms.order_by(|a, b| compare(&a.powers, &b.powers));
    terms.dedup_by(|next, kept| {
        let like = next.powers == kept.powers;
        if like {
            kept.number = &kept.number + &next.number;
        }
        like
    });
    terms.retain(|term| !term.is_zero());
    terms
}

pub fn scale(terms: &[Term], factor: &Term) -> Vec<Term> {
    terms.iter().map(|term| term.times(factor)).collect()
}

/// a · b + addend
pub fn multiply_add(a: &[Term], b: &[Term], mut addend: Vec<Term>) -> Vec<Term> {
    spend((a.len() * b.len()) as u64);
    addend.reserve(a.len() * b.len());
    for factor in b {
        addend.extend(a.iter().map(|term| term.times(factor)));
    }
    combine(addend)
}

/// Replaces atom^(step·k) by value^k, by Horner's rule. What is left of an exponent stays.
pub fn substitute(terms: Vec<Term>, atom: Atom, step: Exponent, value: &[Term]) -> Vec<Term> {
    let mut levels: Vec<Vec<Term>> = Vec::new();
    for term in terms {
        let exponent = term.exponent(atom);
        let level = (exponent / step).max(0);
        if level as usize >= levels.len() {
            spend(level as u64);
            levels.resize(level as usize + 1, Vec::new());
        }
        levels[level as usize].push(term.with(atom, exponent - level * step));
    }
    let mut levels = levels.into_iter().rev();
    let highest = levels.next().unwrap_or_default();
    levels.fold(highest, |higher, level| multiply_add(&higher, value, level))
}

/// The least and greatest exponent of an atom in a sum, where absence counts as 0.
#[derive(Clone, Copy)]
pub struct Span {
    pub atom: Atom,
    pub least: Exponent,
    pub greatest: Exponent,
    /// How many terms hold the atom.
    pub count: usize,
}

pub fn spans(terms: &[Term]) -> SmallVec<[Span; 8]> {
    let mut spans = SmallVec::<[Span; 8]>::new();
    for term in terms {
        let mut at = 0;
        for &(atom, exponent) in &term.powers {
            let is_before = |span: &Span| span.atom < atom;
            at += match &spans[at..] {
                many if many.len() > 16 => many.partition_point(is_before),
                few => few.iter().take_while(|span| is_before(span)).count(),
            };
            match spans.get_mut(at).filter(|span| span.atom == atom) {
                Some(span) => {
                    span.least = span.least.min(exponent);
                    span.greatest = span.greatest.max(exponent);
                    span.count += 1;
                }
                None => spans.insert(at, Span { atom, least: exponent, greatest: exponent, count: 1 }),
            }
        }
    }
    for span in spans.iter_mut().filter(|span| span.count < terms.len()) {
        (span.least, span.greatest) = (span.least.min(0), span.greatest.max(0));
    }
    spans
}

/// The greatest common divisor of the numbers, or 1 if their common denominator is unwieldy.
pub fn numeric_content(terms: &[Term]) -> Rational {
    let (mut content, mut widest) = (Rational::ZERO, 0);
    for term in terms {
        (content, widest) = (content.gcd(&term.number), widest.max(term.number.bits()));
        if content.bits() > 2 * widest + 64 {
            return Rational::ONE;
        }
    }
    content
}

/// Divides a sum by the term that leaves coprime integers and no negative or common power, and
/// returns that term.
pub fn remove_content(terms: &mut [Term]) -> Term {
    let powers = spans(terms).iter().filter(|span| span.least != 0).map(|s| (s.atom, s.least)).collect();
    let content = Term { number: numeric_content(terms), powers };
    if content != Term::one() {
        terms.iter_mut().for_each(|term| *term = term.over(&content));
    }
    content
}

/// Sorts terms into classes of equal key, in the order of the keys.
pub fn classes<K: Ord, T>(keyed: impl IntoIterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut keyed: Vec<(K, T)> = keyed.into_iter().collect();
    keyed.order_by(|a, b| a.0.cmp(&b.0));
    let mut classes: Vec<(K, Vec<T>)> = Vec::new();
    for (key, item) in keyed {
        match classes.last_mut() {
            Some((last, items)) if *last == key => items.push(item),
            _ => classes.push((key, vec![item])),
        }
    }
    classes
}
