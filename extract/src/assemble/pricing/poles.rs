//! The price of dividing by an atom that vanishes where the integrand has a value.

use saturint_algebra::Expr;

use super::Pricer;
use crate::assemble::atoms::Meaning;
use crate::assemble::term::{Atom, Exponent, Term, WHOLE};
use crate::assemble::tuning::FALSE_POLE_PRICE;

impl Pricer {
    #[inline]
    pub(super) fn pole_price(&mut self, atom: Atom, exponent: Exponent) -> i32 {
        if self.line.is_none() || !self[atom].varies {
            return 0;
        }
        let divisor = match self[atom].kind {
            Meaning::Trig(_, angle) if atom == self.angles[angle].atoms.tan => {
                let atoms = self.angles[angle].atoms;
                if exponent > 0 { atoms.cos } else { atoms.sin }
            }
            _ if exponent > 0 => return 0,
            _ => atom,
        };
        if self.has_false_zero(divisor) { FALSE_POLE_PRICE } else { 0 }
    }

    /// Only the atoms that one form divides by and another does not are examined.
    fn has_false_zero(&mut self, atom: Atom) -> bool {
        if let Some(known) = self.sizes.entry(atom).has_false_zero {
            return known;
        }
        let found = match self[atom].kind.clone() {
            Meaning::Plain(_) if self[atom].is_variable => {
                self.line.as_ref().is_some_and(|line| line.real_value(&line.integrand, 0.0).is_some())
            }
            Meaning::Trig(..) => self.has_value_where(atom, 0),
            Meaning::Radicand(value) => {
                value.powers.iter().any(|power| power.1 > 0 && self.has_false_zero(power.0))
            }
            Meaning::Sum(terms) => match &terms[..] {
                [one, Term { number, powers }] if *one == Term::one() && number.abs().is_one() => {
                    matches!(powers[..], [(wave, WHOLE)] if self.has_value_where(wave, if number.is_one() { -1 } else { 1 }))
                }
                _ => false,
            },
            _ => false,
        };
        *self.sizes.entry(atom).has_false_zero.insert(found)
    }

    /// Whether the integrand has a value somewhere that a sine or cosine is -1, 0 or 1.
    fn has_value_where(&self, wave: Atom, level: i8) -> bool {
        let (Meaning::Trig(_, angle), Some(line)) = (&self[wave].kind, &self.line) else { return false };
        let (atoms, (unit, multiple)) = (self.angles[*angle].atoms, &self.angles[*angle].origin);
        let quarters: &[i8] = match (wave == atoms.sin, level) {
            _ if wave == atoms.tan => return false,
            (true, 0) | (false, 1) if atoms.hyperbolic => &[0],
            _ if atoms.hyperbolic => return false,
            (true, 0) => &[0, 2],
            (true, _) => &[level],
            (false, 0) => &[1, -1],
            (false, _) => &[1 - level],
        };
        line.has_value_at_angle(&(unit * Expr::from(multiple.clone())), quarters, !atoms.hyperbolic)
    }
}
