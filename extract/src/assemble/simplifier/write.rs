//! From terms back to expressions.

use saturint_algebra::{Expr, Func, Rational};

use super::Simplifier;
use crate::assemble::atoms::Meaning;
use crate::assemble::term::{Atom, Exponent, Term, WHOLE, from_exponent};

impl Simplifier {
    pub fn write(&mut self, term: &Term) -> Expr {
        let polished = self.polish(term);
        self.write_literally(polished.as_ref().unwrap_or(term), &Rational::ONE)
    }

    pub fn write_sum(&mut self, parts: &[Term]) -> Expr {
        let parts: Vec<Expr> = parts.iter().map(|part| self.write(part)).collect();
        Expr::sum(parts)
    }

    fn write_literally(&mut self, term: &Term, multiplier: &Rational) -> Expr {
        let placement = self.outline(term).place(&(&term.number * multiplier));
        let mut factors = Vec::with_capacity(term.powers.len() + 1);
        let mut symbolic: Vec<(Atom, Vec<Expr>)> = Vec::new();
        // A base comes before its symbolic powers, so it is met after them.
        for &(atom, exponent) in term.powers.iter().rev() {
            let (base, unit) = match &self[atom].kind {
                Meaning::Power(base, unit) => (*base, Some(unit)),
                _ => (atom, None),
            };
            let part = || Expr::product(unit.cloned().into_iter().chain([from_exponent(exponent).into()]));
            match symbolic.iter_mut().find(|entry| entry.0 == base) {
                Some((_, parts)) => parts.push(part()),
                None if unit.is_some() => symbolic.push((base, vec![part()])),
                None => {
                    let moved = placement.moved.as_ref().filter(|moved| moved.0 == atom);
                    factors.push(self.write_power(atom, exponent, moved.map(|moved| &moved.1)));
                }
            }
        }
        for (base, parts) in symbolic {
            let exponent = self.simplest(&Expr::sum(parts));
            factors.push(self.write_atom(base).pow(&exponent));
        }
        if !placement.number.is_one() {
            factors.push(placement.number.into());
        }
        if factors.len() == 1 { factors.remove(0) } else { Expr::product(factors) }
    }

    fn write_power(&mut self, atom: Atom, exponent: Exponent, multiplier: Option<&Rational>) -> Expr {
        let (base, exponent) = match (&self[atom].kind, multiplier) {
            (&Meaning::Trig(func, angle), _) if exponent < 0 => {
                (self.write_trig(reciprocal(func), angle), -exponent)
            }
            (_, Some(multiplier)) => (self.write_layout(atom, multiplier), exponent),
            _ => (self.write_atom(atom), exponent),
        };
        if exponent == WHOLE { base } else { base.pow(&from_exponent(exponent).into()) }
    }

    /// Writes an atom, or its negative if it is a sum that prefers that sign.
    fn write_atom(&mut self, atom: Atom) -> Expr {
        if let Some(written) = self.written.get(&atom) {
            return written.clone();
        }
        let written = match self[atom].kind.clone() {
            Meaning::Plain(expr) => expr,
            Meaning::Surd(prime) => prime.into(),
            Meaning::Trig(func, angle) => self.write_trig(func, angle),
            Meaning::Power(base, unit) => self.write_atom(base).pow(&unit),
            Meaning::Radicand(_) | Meaning::Sum(_) => self.write_layout(atom, &Rational::ONE),
        };
        self.written.insert(atom, written.clone());
        written
    }

    fn write_layout(&mut self, atom: Atom, multiplier: &Rational) -> Expr {
        let layout = self.layout(atom);
        let negated = self.is_sum(atom) && layout.prefers_negation();
        let multiplier = if negated { -multiplier } else { multiplier.clone() };
        let parts: Vec<Expr> =
            layout.parts.iter().map(|part| self.write_literally(part, &multiplier)).collect();
        Expr::sum(parts)
    }

    fn write_trig(&mut self, func: Func, angle: usize) -> Expr {
        if self.angles[angle].written.is_none() {
            self.angles[angle].written = Some(self.write(&self.angles[angle].value.clone()));
        }
        self.angles[angle].written.as_ref().expect("just written").apply(func)
    }
}

fn reciprocal(func: Func) -> Func {
    func.sine_cosine_powers()
        .and_then(|(p, q)| Func::from_sine_cosine_powers((-p, -q), func.is_hyperbolic()))
        .expect("a trigonometric function has a reciprocal")
}
