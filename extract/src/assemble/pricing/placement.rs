//! Where the sign and the number of a term are cheapest: in front, or inside one of its sums.

use saturint_algebra::Rational;
use smallvec::SmallVec;

use crate::assemble::term::{Atom, Exponent, WHOLE};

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
    pub leaves: i32,
    pub factors: usize,
    /// The sums to an odd power.
    pub sums: SmallVec<[OddSum; 3]>,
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

pub struct OddSum {
    pub atom: Atom,
    pub exponent: Exponent,
    pub negated: bool,
    pub is_difference: bool,
    /// The price of taking the other sign, and of taking a whole number.
    pub flip: i32,
    pub scale: i32,
}

pub fn number_leaves(number: &Rational) -> i32 {
    match number.to_small() {
        Some((1, 1)) => 0,
        _ if number.is_integer() => 1,
        _ => 3,
    }
}
