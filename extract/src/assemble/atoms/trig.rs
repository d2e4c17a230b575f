//! Angles, and the forms that sin² + cos² = 1 gives to a polynomial in their sines and cosines.

use saturint_algebra::{Expr, Func, Rational};

use super::{AtomTable, Fraction, Meaning, Role};
use crate::assemble::term::{Atom, Exponent, Term, WHOLE, scale, spans, substitute};
use crate::assemble::tuning::MAX_DEGREE;

/// An argument of circular functions, or of hyperbolic ones.
#[derive(Clone)]
pub struct Angle {
    pub value: Term,
    pub written: Option<Expr>,
    /// An expression, and the multiple of it that the angle is.
    pub origin: (Expr, Rational),
    pub atoms: Waves,
}

#[derive(Clone, Copy)]
pub struct Waves {
    pub hyperbolic: bool,
    pub sin: Atom,
    pub cos: Atom,
    pub tan: Atom,
}

impl Waves {
    /// The ε of cos² + ε sin² = 1.
    pub fn sign(self) -> i64 {
        if self.hyperbolic { -1 } else { 1 }
    }

    pub fn monomial(self, number: i64, sines: i32, cosines: i32) -> Term {
        Term::int(number).with(self.sin, sines * WHOLE).with(self.cos, cosines * WHOLE)
    }

    pub fn degree(self, term: &Term) -> i32 {
        (term.exponent(self.sin) + term.exponent(self.cos)) / WHOLE
    }

    /// Leaves at most the first power of the sine.
    fn in_cosines(self, fraction: &Fraction) -> Fraction {
        let square = [Term::int(self.sign()), self.monomial(-self.sign(), 0, 2)];
        Fraction::new(
            fraction.outside.clone(),
            substitute(fraction.inside.clone(), self.sin, 2 * WHOLE, &square),
        )
    }

    fn in_sines(self, fraction: &Fraction) -> Fraction {
        let square = [Term::one(), self.monomial(-self.sign(), 2, 0)];
        Fraction::new(
            fraction.outside.clone(),
            substitute(fraction.inside.clone(), self.cos, 2 * WHOLE, &square),
        )
    }

    /// Raises all terms to the top degree of their parity, which makes a polynomial in the tangent.
    fn in_tangents(self, fraction: &Fraction) -> Fraction {
        let top =
            |parity| fraction.inside.iter().map(|term| self.degree(term)).filter(|d| d % 2 == parity).max();
        let tops = [top(0).unwrap_or(0), top(1).unwrap_or(0)];
        // An atom that does not exist marks where the factors of 1 go.
        let marked = fraction.inside.iter().map(|term| {
            let degree = self.degree(term);
            term.clone().with(Atom::MAX, tops[degree as usize % 2] - degree)
        });
        let one = [self.monomial(1, 0, 2), self.monomial(self.sign(), 2, 0)];
        Fraction::new(fraction.outside.clone(), substitute(marked.collect(), Atom::MAX, 2, &one))
    }
}

impl AtomTable {
    /// The angle of this value.
    pub fn angle(&mut self, value: Term, hyperbolic: bool, origin: (Expr, Rational)) -> usize {
        if let Some(known) = self.find_angle(&value, hyperbolic) {
            return known;
        }
        let index = self.angles.len();
        self.angles.push(Angle {
            value,
            written: None,
            origin,
            atoms: Waves { hyperbolic, sin: 0, cos: 0, tan: 0 },
        });
        let [sin, cos, tan] = [Func::Sin, Func::Cos, Func::Tan].map(|func| {
            let func = if hyperbolic { func.twin().unwrap_or(func) } else { func };
            self.intern(Meaning::Trig(func, index))
        });
        let atoms = Waves { hyperbolic, sin, cos, tan };
        self.angles[index].atoms = atoms;
        self.define(tan, atoms.monomial(1, -1, 1).with(tan, WHOLE), sin);
        index
    }

    pub fn find_angle(&self, value: &Term, hyperbolic: bool) -> Option<usize> {
        self.angles.iter().position(|angle| angle.value == *value && angle.atoms.hyperbolic == hyperbolic)
    }

    /// The functions of a multiple of an angle.
    pub fn multiple(&mut self, angle: usize, multiple: Rational) -> Waves {
        let Angle { value, atoms, origin, .. } = &self.angles[angle];
        let angle = self.angle(
            value.clone().scaled(&multiple),
            atoms.hyperbolic,
            (origin.0.clone(), &origin.1 * &multiple),
        );
        self.angles[angle].atoms
    }

    /// 1 - 2 cos² u = -cos 2u, and 1 - 2 ε sin² u = cos 2u.
    pub fn relate_double_angle(&mut self, sum: Atom, p: &Term, q: &Term) {
        let Some(&Meaning::Trig(_, angle)) = q.powers.first().map(|power| &self[power.0].kind) else {
            return;
        };
        let atoms = self.angles[angle].atoms;
        let squares = [(atoms.monomial(-2, 0, 2), -1), (atoms.monomial(-2 * atoms.sign(), 2, 0), 1)];
        if let Some((_, sign)) = squares.into_iter().find(|square| *p == Term::one() && square.0 == *q) {
            let double = self.multiple(angle, 2.into());
            self.relate(Term::int(sign).with(sum, WHOLE).with(double.cos, -WHOLE), Role::Alias, &[sum]);
        }
    }

    /// If the sum p + q is 1 ± sin u or 1 ± cos u, relates it to its conjugate and to tan(u/2).
    pub fn relate_half_angle(&mut self, sum: Atom, p: &Term, q: &Term) -> bool {
        let [(trig, WHOLE)] = q.powers[..] else { return false };
        let Meaning::Trig(_, angle) = self[trig].kind else { return false };
        let atoms = self.angles[angle].atoms;
        let is_cosine = trig == atoms.cos;
        if *p != Term::one()
            || !q.number.abs().is_one()
            || !(is_cosine || trig == atoms.sin && !atoms.hyperbolic)
        {
            return false;
        }
        let other = self.intern(Meaning::Sum([p.clone(), q.clone().negated()].into()));
        let square = if is_cosine { atoms.monomial(atoms.sign(), 2, 0) } else { atoms.monomial(1, 0, 2) };
        let (f, g) = (sum.min(other), sum.max(other));
        self.relate(Term::atom(f).with(g, WHOLE).over(&square), Role::Cancellation(f, g), &[f, g]);
        if is_cosine {
            // tan(u/2) = sin u/(1 + cos u) = ε (1 - cos u)/sin u
            let half = self.multiple(angle, Rational::HALF);
            let (sign, power) = if q.number.is_one() { (1, WHOLE) } else { (atoms.sign(), -WHOLE) };
            self.relate(
                atoms.monomial(sign, -1, 0).with(sum, WHOLE).with(half.tan, power),
                Role::Alias,
                &[sum],
            );
            // 1 + cos 2u = 2 cos² u, and 1 - cos 2u = 2 ε sin² u
            if (&self.angles[angle].value.number * Rational::HALF).is_integer() {
                let square = if q.number.is_one() {
                    half.monomial(2, 0, 2)
                } else {
                    half.monomial(2 * atoms.sign(), 2, 0)
                };
                self.relate(Term::atom(sum).over(&square), Role::Alias, &[sum]);
            }
        }
        true
    }

    /// The angles whose sine or cosine the terms hold, each with the highest exponent.
    pub fn angles_in(&self, terms: &[Term]) -> Vec<(usize, Exponent)> {
        let mut found: Vec<(usize, Exponent)> = Vec::new();
        for span in spans(terms) {
            let Meaning::Trig(_, angle) = self[span.atom].kind else { continue };
            match found.last_mut().filter(|last| last.0 == angle) {
                Some(last) => last.1 = last.1.max(span.greatest),
                None => found.push((angle, span.greatest)),
            }
        }
        found
    }

    /// The polynomial in cosines, in sines and in tangents.
    pub fn pythagorean_forms(&self, fraction: &Fraction) -> Vec<Fraction> {
        let mut forms = Vec::new();
        let mut circles = Vec::new();
        for (angle, degree) in self.angles_in(&fraction.inside) {
            if !(2 * WHOLE..=MAX_DEGREE).contains(&degree) {
                continue;
            }
            let atoms = self.angles[angle].atoms;
            let mut cosines = atoms.in_cosines(fraction);
            let sines = atoms.in_sines(&cosines);
            // Each form shows the factors that are the other's function.
            if sines.outside.exponent(atoms.sin) > cosines.outside.exponent(atoms.sin) {
                cosines = atoms.in_cosines(&sines);
            }
            forms.extend([atoms.in_tangents(&cosines), cosines, sines]);
            circles.push(atoms);
        }
        // Some terms cancel only when every angle is reduced.
        if circles.len() > 1 {
            forms.push(circles.iter().fold(fraction.clone(), |form, atoms| atoms.in_cosines(&form)));
        }
        forms
    }

    /// An even polynomial in the sine through the cosine, or the reverse, with its common power
    /// multiplied in. Only then does cos² u (cos² u - 2) show as sin⁴ u and a constant.
    pub fn in_other_function(&self, fraction: &Fraction) -> Option<Fraction> {
        let (varying, outside) = self.separate(&fraction.outside);
        let [(atom, 1..=MAX_DEGREE)] = varying.powers[..] else { return None };
        let Meaning::Trig(_, angle) = self[atom].kind else { return None };
        let (atoms, whole) =
            (self.angles[angle].atoms, Fraction { outside, inside: scale(&fraction.inside, &varying) });
        let is_even = whole
            .inside
            .iter()
            .all(|term| term.exponent(atom) % (2 * WHOLE) == 0 && term.exponent(atom) <= MAX_DEGREE);
        is_even.then(|| if atom == atoms.sin { atoms.in_cosines(&whole) } else { atoms.in_sines(&whole) })
    }

    /// The form with fewest terms, or the given one.
    pub fn shortest_form(&self, fraction: Fraction) -> Fraction {
        let forms = self.pythagorean_forms(&fraction);
        let shortest = forms.into_iter().min_by_key(|form| form.inside.len());
        shortest.filter(|form| form.inside.len() < fraction.inside.len()).unwrap_or(fraction)
    }
}
