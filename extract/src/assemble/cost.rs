//! The leaves that a term takes, with its signs and numbers in their cheapest places.

use std::rc::Rc;

use saturint_algebra::{Node, Rational};
use smallvec::SmallVec;

use super::term::{Atom, Exponent, Term, WHOLE, is_whole};
use super::workspace::{Meaning, Workspace};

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

/// Where the number of a term goes.
pub struct Placement {
    pub leaves: i32,
    /// What is left in front.
    pub number: Rational,
    /// A sum that is multiplied by a number before it is raised to its power.
    pub moved: Option<(Atom, Rational)>,
}

/// What the choice of a placement depends on.
pub struct Outline {
    /// The leaves of all factors, each sum having its cheaper sign.
    leaves: i32,
    factors: usize,
    /// The sums to an odd power.
    sums: SmallVec<[OddSum; 3]>,
}

struct OddSum {
    atom: Atom,
    exponent: Exponent,
    negated: bool,
    is_difference: bool,
    /// The price of taking the other sign, and of taking a whole number.
    flip: i32,
    scale: i32,
}

pub fn number_leaves(number: &Rational) -> i32 {
    match number.to_small() {
        Some((1, 1)) => 0,
        _ if number.is_integer() => 1,
        _ => 3,
    }
}

impl Outline {
    /// The cheapest way to write `number` times the factors.
    pub fn place(&self, number: &Rational) -> Placement {
        let negations = self.sums.iter().filter(|sum| sum.negated).count();
        let number = if negations % 2 == 1 { -number } else { number.clone() };
        let total = |front: &Rational| match (self.factors, number_leaves(front)) {
            (0, leaves) => leaves.max(1),
            (1, 0) => self.leaves,
            (_, leaves) => self.leaves + leaves + 1,
        };
        let mut best = Placement { leaves: total(&number), number: number.clone(), moved: None };
        if number.is_one() {
            return best;
        }
        for sum in &self.sums {
            let (front, multiplier, price) = match sum.exponent {
                _ if number.to_integer() == Some(-1) => (Rational::ONE, number.clone(), sum.flip),
                WHOLE if number.is_integer() => (Rational::ONE, number.clone(), sum.scale),
                exponent if exponent == -WHOLE && !number.is_integer() => match number.numerator() {
                    numerator if numerator.abs().is_one() => (Rational::ONE, number.recip(), sum.scale),
                    numerator => (numerator, number.denominator(), sum.scale),
                },
                _ => continue,
            };
            // -2 - 2 x is not worth the leaf that it saves.
            if multiplier.is_negative() && !sum.is_difference && sum.exponent < 0 {
                continue;
            }
            let leaves = total(&front) + price;
            // 2 - a reads better than -(a - 2), but -(a + b) better than -a - b.
            if leaves < best.leaves + i32::from(sum.is_difference && multiplier.to_integer() == Some(-1)) {
                best = Placement { leaves, number: front, moved: Some((sum.atom, multiplier)) };
            }
        }
        // A minus in front reads worse than one that a sum takes for nothing.
        if best.moved.is_none()
            && number.is_negative()
            && let Some(sum) = self.sums.iter().find(|sum| sum.flip == 0 && sum.is_difference)
        {
            (best.number, best.moved) = (-number, Some((sum.atom, Rational::from(-1))));
        }
        best
    }
}

impl Layout {
    pub fn prefers_negation(&self) -> bool {
        self.leaves[1] < self.leaves[0]
    }
}

impl Workspace {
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
                    let Some(layout) = &self[atom].layout else { continue };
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
        if self[atom].leaves == 0 {
            self.count_leaves(atom);
        }
        self[atom].leaves
    }

    fn count_leaves(&mut self, atom: Atom) {
        self[atom].leaves = UNAVAILABLE;
        self[atom].leaves = match self[atom].kind.clone() {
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
        let is_short =
            |p: &&(Atom, Exponent)| p.1 == WHOLE && self.summands(p.0).is_some_and(|terms| terms.len() <= 3);
        let Some(&(sum, _)) =
            term.powers.iter().rfind(is_short).filter(|_| term != Term::atom(term.powers[0].0))
        else {
            return vec![term];
        };
        let (varying, constant) = self.separate(&term);
        let mut choices = vec![self.open(&term, sum)];
        if self[sum].varies && varying.powers.len() > 1 {
            choices.push(vec![constant.times(&self.enclose(self.open(&varying, sum)))]);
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
        self[atom].layout = Some(Rc::new(Layout { parts, leaves, is_difference }));
        leaves
    }
}
