//! The table of atoms, and the identities that are known between them.

mod factor;
mod fraction;
mod trig;

use std::rc::Rc;

pub use factor::conjugate;
pub use fraction::Fraction;
use rustc_hash::FxHashMap;
use saturint_algebra::{Constant, Expr, Func, Rational};
pub use trig::{Angle, Waves};

use crate::assemble::term::{Atom, Exponent, I, Term, WHOLE, combine, scale};

/// What an atom stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A symbol, a constant or a call. It may have any exponent.
    Plain(Expr),
    /// The sine, cosine or tangent (or their twins) of an angle. Its exponent is whole.
    Trig(Func, usize),
    /// A prime number under a root.
    Surd(Rational),
    /// Any other base of a root. Whole powers of it are powers of the term.
    Radicand(Term),
    /// base^e for a symbolic e. An exponent r on this atom means base^(r e).
    Power(Atom, Expr),
    /// A sum in the order of [`combine`]. Its exponent is whole.
    Sum(Rc<[Term]>),
}

pub struct Entry {
    pub kind: Meaning,
    /// Whether it depends on the variable.
    pub varies: bool,
    /// Whether it is a rational function of the variable, exponentials and trigonometric functions.
    pub is_rational: bool,
    pub is_variable: bool,
    /// Whether it is the variable, or a sum with a power of the variable in it.
    pub holds_variable: bool,
    /// Whether some atom is a symbolic power of it.
    pub is_base: bool,
    /// Whether it occurs in an identity, or is a symbolic power.
    pub is_related: bool,
    /// Whether it is written with `I`.
    pub is_complex: bool,
    /// The identities to try on a term that holds this atom.
    pub identities: Vec<usize>,
    /// The identity that removes it, if it is only another way to write a product.
    pub definition: Option<usize>,
    /// The factors of a sum, once they have been sought.
    pub factors: Option<Term>,
}

/// A term that equals 1, such as tan u · cos u / sin u.
pub struct UnitTerm {
    pub one: Term,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Offers another way to write a product.
    Alias,
    /// Moves whole powers into a radical.
    Absorption,
    /// Turns these two sums into a product of simpler atoms: (1 + cos u)(1 - cos u) = sin² u.
    Cancellation(Atom, Atom),
}

/// The atoms of one problem, and the exact algebra of their terms. It knows nothing of size.
pub struct AtomTable {
    pub x: Expr,
    entries: Vec<Entry>,
    index: FxHashMap<Meaning, Atom>,
    pub identities: Vec<UnitTerm>,
    pub angles: Vec<Angle>,
}

impl std::ops::Index<Atom> for AtomTable {
    type Output = Entry;
    fn index(&self, atom: Atom) -> &Entry {
        &self.entries[atom as usize]
    }
}

impl std::ops::IndexMut<Atom> for AtomTable {
    fn index_mut(&mut self, atom: Atom) -> &mut Entry {
        &mut self.entries[atom as usize]
    }
}

impl AtomTable {
    pub fn new(x: &Expr) -> AtomTable {
        let mut atoms = AtomTable {
            x: x.clone(),
            entries: Vec::with_capacity(64),
            index: FxHashMap::default(),
            identities: Vec::with_capacity(16),
            angles: Vec::new(),
        };
        atoms.index.reserve(56);

        atoms.intern(Meaning::Plain(Expr::i()));
        atoms
    }

    pub fn find(&self, kind: &Meaning) -> Option<Atom> {
        self.index.get(kind).copied()
    }

    pub fn intern(&mut self, kind: Meaning) -> Atom {
        if let Some(atom) = self.find(&kind) {
            return atom;
        }
        let (varies, is_rational) = match &kind {
            Meaning::Plain(expr) => (expr.contains(&self.x), *expr == self.x),
            Meaning::Trig(_, angle) => (self.varies(&self.angles[*angle].value), true),
            Meaning::Surd(_) => (false, true),
            Meaning::Radicand(value) => (self.varies(value), false),
            Meaning::Power(base, exponent) => {
                (self[*base].varies || exponent.contains(&self.x), !self[*base].varies)
            }
            Meaning::Sum(terms) => (
                terms.iter().any(|term| self.varies(term)),
                terms.iter().flat_map(|term| &term.powers).all(|power| self[power.0].is_rational),
            ),
        };
        let holds_i = |term: &Term| term.powers.iter().any(|power| self[power.0].is_complex);
        let is_complex = match &kind {
            Meaning::Plain(expr) => expr.holds_i(),
            Meaning::Trig(_, angle) => holds_i(&self.angles[*angle].value),
            Meaning::Surd(_) => false,
            Meaning::Radicand(value) => holds_i(value),
            Meaning::Power(base, unit) => self[*base].is_complex || unit.holds_i(),
            Meaning::Sum(terms) => terms.iter().any(holds_i),
        };
        let is_variable = matches!(&kind, Meaning::Plain(expr) if *expr == self.x);
        let holds_variable = is_variable
            || matches!(&kind, Meaning::Sum(terms) if varies && terms.iter().flat_map(|term| &term.powers).any(|p| self[p.0].holds_variable));
        let atom = self.entries.len() as Atom;
        self.index.insert(kind.clone(), atom);
        self.entries.push(Entry {
            kind: kind.clone(),
            varies,
            is_rational: is_rational || !varies,
            is_variable,
            holds_variable,
            is_base: false,
            is_related: matches!(kind, Meaning::Power(..)),
            is_complex,
            identities: Vec::new(),
            definition: None,
            factors: None,
        });
        match kind {
            Meaning::Radicand(value) => self.relate(Term::atom(atom).over(&value), Role::Absorption, &[atom]),
            Meaning::Power(base, _) => self[base].is_base = true,
            _ => {}
        }
        atom
    }

    /// Records that `one` equals 1, to be tried on terms that hold one of the triggers.
    pub fn relate(&mut self, one: Term, role: Role, triggers: &[Atom]) {
        if triggers.iter().all(|&atom| self[atom].identities.iter().any(|&i| self.identities[i].one == one)) {
            return;
        }
        one.powers.iter().for_each(|power| self[power.0].is_related = true);

        let number = self.identities.len();
        self.identities.push(UnitTerm { one, role });
        triggers.iter().for_each(|&atom| self[atom].identities.push(number));
    }

    /// Records that `alias` is another way to write a product that holds `trigger`.
    pub fn define(&mut self, alias: Atom, one: Term, trigger: Atom) {
        let number = self.identities.len();
        self.relate(one, Role::Alias, &[trigger, alias]);
        if number < self.identities.len() {
            self[alias].definition.get_or_insert(number);
        }
    }

    pub fn varies(&self, term: &Term) -> bool {
        term.powers.iter().any(|power| self[power.0].varies)
    }

    /// The part of a term that depends on the variable, and its coefficient.
    pub fn separate(&self, term: &Term) -> (Term, Term) {
        let (varying, coefficient) = term.partition(|atom, _| self[atom].varies);
        (varying.into(), coefficient)
    }

    pub fn is_sum(&self, atom: Atom) -> bool {
        matches!(self[atom].kind, Meaning::Sum(_))
    }

    pub fn summands(&self, atom: Atom) -> Option<Rc<[Term]>> {
        if let Meaning::Sum(terms) = &self[atom].kind { Some(terms.clone()) } else { None }
    }

    /// The sum as a unit times one atom, which is the same for all four multiples by ±1 and ±I.
    pub fn enclose(&mut self, terms: Vec<Term>) -> Term {
        let mut terms = combine(terms);
        if terms.len() < 2 {
            return terms.pop().unwrap_or(Term::int(0));
        }
        let mut unit = Term::one();
        let imaginary = terms.iter().filter(|term| term.exponent(I) != 0).count();
        if 2 * imaginary + usize::from(terms[0].exponent(I) != 0) > terms.len() {
            unit = Term::atom(I);
            terms = combine(terms.iter().map(|term| term.over(&unit)).collect());
        }
        if terms[0].number.is_negative() {
            unit = unit.negated();
            terms.iter_mut().for_each(|term| term.number = -&term.number);
        }
        let is_new = self.entries.len() as Atom;
        let terms: Rc<[Term]> = terms.into();
        let atom = self.intern(Meaning::Sum(terms.clone()));
        // I (b - I a) is better written a + I b.
        if atom == is_new && 2 * imaginary == terms.len() {
            let alias = self.intern(Meaning::Sum(combine(scale(&terms, &Term::atom(I))).into()));
            self.define(alias, Term::atom(I).with(atom, WHOLE).with(alias, -WHOLE), atom);
        }
        unit.with(atom, WHOLE)
    }

    /// Whether whole powers should be taken out of this radical.
    pub fn overflows(&self, atom: Atom, exponent: Exponent) -> bool {
        !(0..WHOLE).contains(&exponent) && matches!(self[atom].kind, Meaning::Surd(_) | Meaning::Radicand(_))
    }

    /// Brings the exponent of every radical between 0 and 1.
    pub fn reduce(&self, mut term: Term) -> Term {
        while let Some(&(atom, exponent)) = term.powers.iter().rfind(|p| self.overflows(p.0, p.1)) {
            let rest = term.with(atom, exponent.rem_euclid(WHOLE));
            term = rest.times_power(&self.value_of_base(atom), exponent.div_euclid(WHOLE));
        }
        term
    }

    pub fn value_of_base(&self, atom: Atom) -> Term {
        match &self[atom].kind {
            Meaning::Surd(prime) => prime.clone().into(),
            Meaning::Radicand(value) => value.clone(),
            _ => Term::atom(atom),
        }
    }

    /// The normal form of a product: radicals reduced, and conjugate sums cancelled.
    pub fn normal(&self, term: Term) -> Term {
        let mut term = self.reduce(term);
        let degree = |term: &Term| term.powers.iter().map(|power| i64::from(power.1.abs())).sum::<i64>();
        while let Some(cancelled) = term.powers.iter().find_map(|power| {
            self[power.0].identities.iter().find_map(|&number| {
                let UnitTerm { one, role: Role::Cancellation(f, g) } = &self.identities[number] else {
                    return None;
                };
                let exponents = [term.exponent(*f), term.exponent(*g)];
                let choices = exponents.iter().map(|exponent| term.times_power(one, -exponent / WHOLE));
                if exponents.contains(&0) { None } else { choices.min_by_key(degree) }
            })
        }) {
            term = cancelled;
        }
        term
    }

    pub fn is_e(&self, atom: Atom) -> bool {
        matches!(&self[atom].kind, Meaning::Plain(expr) if expr.is_constant(Constant::E))
    }

    pub fn has_poles(&self, term: &Term) -> bool {
        term.powers.iter().any(|&(atom, exponent)| exponent < 0 && self[atom].varies)
    }
}
