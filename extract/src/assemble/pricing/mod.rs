//! The leaves that a term takes, with its signs and numbers in their cheapest places.

mod nest;
mod placement;
mod poles;
mod polish;
mod surds;

use std::rc::Rc;

pub use placement::number_leaves;
use placement::{OddSum, Outline};
use rustc_hash::FxHashMap;
use saturint_algebra::{Expr, Node, Rational};
use saturint_analysis::line::Line;
use smallvec::SmallVec;

use crate::assemble::atoms::{AtomTable, Meaning};
use crate::assemble::term::{Atom, Exponent, Term, WHOLE, is_whole};
use crate::assemble::tuning::{IMAGINARY_PENALTY, MAX_OPENED_RADICAND};

/// The price of an atom while its layout is being chosen, which keeps it out of that layout.
const UNAVAILABLE: i32 = 1 << 16;

/// How a sum or a radicand is written.
pub struct Layout {
    /// Polished terms.
    pub parts: Vec<Term>,
    /// Its leaves as it is, negated, and with every term multiplied by a whole number.
    leaves: [i32; 3],
    /// Whether it has terms of both signs.
    is_difference: bool,
}

impl Layout {
    pub fn prefers_negation(&self) -> bool {
        self.leaves[1] < self.leaves[0]
    }
}

/// What is known of how each atom is written.
#[derive(Default)]
struct Sizes(Vec<Size>);

#[derive(Clone, Default)]
struct Size {
    /// 0 until they are counted.
    leaves: i32,
    layout: Option<Rc<Layout>>,
    has_false_zero: Option<bool>,
}

impl Sizes {
    #[inline]
    fn leaves(&self, atom: Atom) -> i32 {
        self.0.get(atom as usize).map_or(0, |size| size.leaves)
    }

    fn layout(&self, atom: Atom) -> Option<&Rc<Layout>> {
        self.0.get(atom as usize)?.layout.as_ref()
    }

    fn entry(&mut self, atom: Atom) -> &mut Size {
        if self.0.len() <= atom as usize {
            self.0.resize((atom as usize + 1).next_power_of_two().max(64), Size::default());
        }
        &mut self.0[atom as usize]
    }
}

/// Counts the leaves of terms without building expressions, and finds their cheapest arrangement.
pub struct Pricer {
    atoms: AtomTable,
    /// The integrand, if false poles have a price.
    pub line: Option<Rc<Line>>,
    sizes: Sizes,
    /// For a sum, its terms with common factors pulled out.
    arrangements: FxHashMap<Vec<Term>, Vec<Term>>,
    /// For a product of related atoms, the form of 1 that polishes it, given the identities seen.
    rewritings: FxHashMap<Term, Term>,
    identities_seen: usize,
    /// For a product of radicals, the form of 1 that merges its surds.
    mergers: FxHashMap<Term, Term>,
}

stands_on!(Pricer, atoms: AtomTable);

impl Pricer {
    pub fn new(x: &Expr, line: Option<Rc<Line>>) -> Pricer {
        Pricer {
            atoms: AtomTable::new(x),
            line,
            sizes: Sizes::default(),
            arrangements: FxHashMap::default(),
            rewritings: FxHashMap::with_capacity_and_hasher(28, Default::default()),
            identities_seen: 0,
            mergers: FxHashMap::default(),
        }
    }

    /// How a sum or a radicand is written.
    pub fn layout(&mut self, atom: Atom) -> Rc<Layout> {
        self.leaves(atom);
        self.sizes.layout(atom).expect("counting leaves lays an atom out").clone()
    }

    /// The leaves of the best way to write a term.
    pub fn cost(&mut self, term: &Term) -> i32 {
        match self.polish(term) {
            Some(polished) => self.literal_cost(&polished),
            None => self.literal_cost(term),
        }
    }

    pub fn sum_cost(&mut self, parts: &[Term]) -> i32 {
        parts.iter().map(|part| self.cost(part)).sum::<i32>() + i32::from(parts.len() != 1)
    }

    fn literal_cost(&mut self, term: &Term) -> i32 {
        self.outline(term).place(&term.number).leaves
    }

    pub fn outline(&mut self, term: &Term) -> Outline {
        let mut outline = Outline { leaves: 0, factors: term.powers.len(), sums: SmallVec::new() };
        for (at, &(atom, exponent)) in term.powers.iter().enumerate() {
            outline.leaves += self.power_cost(atom, exponent);
            match &self[atom].kind {
                Meaning::Sum(_) if exponent % (2 * WHOLE) != 0 => {
                    let Some(layout) = self.sizes.layout(atom) else { continue };
                    let [plus, minus, scaled] = layout.leaves;
                    let (flip, scale) = ((plus - minus).abs(), scaled - plus.min(minus));
                    outline.sums.push(OddSum {
                        atom,
                        exponent,
                        negated: minus < plus,
                        is_difference: layout.is_difference,
                        flip,
                        scale,
                    });
                }
                // Powers of one base are written as one, with a sum for exponent.
                &Meaning::Power(base, _) => {
                    let shares = |other: Atom| matches!(self[other].kind, Meaning::Power(b, _) if b == base);
                    if term.powers[..at].iter().any(|power| power.0 == base || shares(power.0)) {
                        outline.leaves -= self.leaves(base) - 2 * i32::from(term.exponent(base) == WHOLE);
                        outline.factors -= 1;
                    }
                }
                _ => {}
            }
        }
        outline
    }

    /// The leaves of one factor.
    #[inline]
    pub fn power_cost(&mut self, atom: Atom, exponent: Exponent) -> i32 {
        if exponent == 0 {
            return 0;
        }
        self.leaves(atom)
            + self.pole_price(atom, exponent)
            + match &self[atom].kind {
                _ if exponent == WHOLE => 0,
                Meaning::Trig(..) if exponent == -WHOLE => 0,
                Meaning::Power(_, unit) if matches!(unit.node(), Node::Product(_)) => {
                    3 - 2 * i32::from(is_whole(exponent))
                }
                _ if is_whole(exponent) => 2,
                _ => 4,
            }
    }

    #[inline]
    pub fn leaves(&mut self, atom: Atom) -> i32 {
        if self.sizes.leaves(atom) == 0 {
            self.count_leaves(atom);
        }
        self.sizes.leaves(atom)
    }

    fn count_leaves(&mut self, atom: Atom) {
        self.sizes.entry(atom).leaves = UNAVAILABLE;
        self.sizes.entry(atom).leaves = match self[atom].kind.clone() {
            Meaning::Plain(expr) => expr.leaf_count().min(1 << 24) as i32,
            Meaning::Surd(_) => 1,
            Meaning::Trig(_, angle) => match &self.angles[angle].written {
                Some(written) => 1 + written.leaf_count() as i32,
                None => 1 + self.cost(&self.angles[angle].value.clone()),
            },
            Meaning::Power(base, unit) => 1 + self.leaves(base) + unit.leaf_count() as i32,
            Meaning::Radicand(value) => {
                let parts = self.whole_or_opened(value);
                self.lay_out(atom, parts)[0]
            }
            Meaning::Sum(terms) => {
                let shifted = self.in_shifted_variable(&terms).filter(|shifted| shifted.len() < terms.len());
                let parts = self.nest(shifted.unwrap_or_else(|| terms.to_vec()));
                let [plus, minus, _] = self.lay_out(atom, parts);
                plus.min(minus)
            }
        };
    }

    /// Multiplies a short sum by the other factors, or by those that vary, if that is no larger:
    /// 1/3 + x, a - a x, and (b + a sec u)/c.
    fn whole_or_opened(&mut self, term: Term) -> Vec<Term> {
        let term = self.polish(&term).unwrap_or(term);
        let is_short = |p: &&(Atom, Exponent)| {
            p.1 == WHOLE && self.summands(p.0).is_some_and(|terms| terms.len() <= MAX_OPENED_RADICAND)
        };
        let Some(&(sum, _)) =
            term.powers.iter().rfind(is_short).filter(|_| term != Term::atom(term.powers[0].0))
        else {
            return vec![term];
        };
        let (varying, constant) = self.separate(&term);
        let mut choices = vec![self.open(&term, sum)];
        if self[sum].varies && varying.powers.len() > 1 {
            let opened = self.open(&varying, sum);
            choices.push(vec![constant.times(&self.enclose(opened))]);
        }
        choices.push(vec![term]);
        choices.into_iter().min_by_key(|parts| self.sum_cost(parts)).expect("there are choices")
    }

    fn lay_out(&mut self, atom: Atom, mut parts: Vec<Term>) -> [i32; 3] {
        let mut leaves = [i32::from(parts.len() > 1); 3];
        for part in &mut parts {
            if let Some(polished) = self.polish(part) {
                *part = polished;
            }
            let outline = self.outline(part);
            let multiple = part.number.numerator() * Rational::from(2);
            for (total, number) in leaves.iter_mut().zip([&part.number, &-&part.number, &multiple]) {
                *total += outline.place(number).leaves;
            }
        }
        let is_difference =
            parts.iter().any(|part| part.number.is_negative() != parts[0].number.is_negative());
        self.sizes.entry(atom).layout = Some(Rc::new(Layout { parts, leaves, is_difference }));
        leaves
    }

    /// The leaves of a sum, and more if it holds `I`.
    pub fn price(&mut self, parts: &[Term]) -> i32 {
        let is_complex = parts.iter().flat_map(|part| &part.powers).any(|power| self[power.0].is_complex);
        self.sum_cost(parts) + if is_complex { IMAGINARY_PENALTY } else { 0 }
    }
}
