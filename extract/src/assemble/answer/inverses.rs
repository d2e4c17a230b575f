//! Inverse tangents with locally constant cofactors, which may change by constants.

use std::iter::once;

use saturint_algebra::{Expr, Func, Rational};
use saturint_numeric::evaluate;

use super::Composer;
use crate::assemble::atoms::Meaning;
use crate::assemble::term::{Atom, Exponent, I, Term, WHOLE};
use crate::assemble::tuning::{REARRANGEMENT_SAVING, SIGN_FACTOR_ALLOWANCE};

impl Composer {
    /// weight · func(argument), for ArcTan, ArcCot, ArcTanh or ArcCoth.
    pub fn inverse_tangent(&mut self, weight: &Term, func: Func, argument: &Expr) -> Vec<Term> {
        let value = self.read(argument);
        if let Some(circular) = self.as_circular(weight, func, &value, argument) {
            return circular;
        }
        let kept = self.inverse_of(weight, func, &value, Some(argument));
        let Some(unsigned) = self.without_sign_factor(&value) else { return kept };
        // f(s z) = s f(z) for an odd f and s = ±1.
        let weight = self.normal(weight.times(&value).over(&unsigned));
        let moved = self.inverse_of(&weight, func, &unsigned, None);

        if self.sum_cost(&moved) <= self.sum_cost(&kept) + SIGN_FACTOR_ALLOWANCE { moved } else { kept }
    }

    /// artanh(z √D) √D = -arctan(z √-D) √-D, where D is negative for the values that a reader has in mind.
    /// A false pole of the first cannot be removed, since its argument is not real.
    fn as_circular(&mut self, weight: &Term, func: Func, value: &Term, argument: &Expr) -> Option<Vec<Term>> {
        let line = self.line.clone().filter(|_| func == Func::ArcTanh)?;
        let is_odd = |exponent: Exponent| exponent.rem_euclid(WHOLE) == WHOLE / 2;
        let is_shared = |&&(atom, exponent): &&(Atom, Exponent)| {
            is_odd(exponent) && is_odd(weight.exponent(atom)) && !self[atom].varies
        };
        let &(atom, _) = value.powers.iter().find(is_shared)?;
        let Meaning::Radicand(square) = self[atom].kind.clone() else { return None };
        let written = self.write(&square);
        if line.constant(&written)? >= 0.0 || line.false_poles(argument) == 0 {
            return None;
        }
        let root = self.root(square.negated(), WHOLE / 2).with(I, WHOLE);
        let [weight, value] = [weight, value].map(|term| {
            self.normal(term.clone().with(atom, 0).times_power(&root, 2 * term.exponent(atom) / WHOLE))
        });
        // artanh(I z) = I arctan z
        let (unit, value) = Some(value.partition(|atom, _| atom == I)).filter(|parts| !parts.0.is_empty())?;
        Some(self.inverse_of(&weight.times(&unit.into()), Func::ArcTan, &value, None))
    }

    /// A term with the same square and no radical of the variable, if the given one has such radicals.
    fn without_sign_factor(&mut self, value: &Term) -> Option<Term> {
        let varying = self.separate(value).0;
        if varying.powers.iter().all(|power| power.1 % WHOLE == 0) {
            return None;
        }
        let square = self.normal(value.pow(2));
        let (even, odd) = square.partition(|_, exponent| exponent % (2 * WHOLE) == 0);
        if self.varies(&odd) {
            return None;
        }
        let root = self.root(odd, WHOLE / 2);
        let half =
            Term { number: Rational::ONE, powers: even.iter().map(|&(atom, e)| (atom, e / 2)).collect() };
        Some(self.normal(root.times(&half)))
    }

    fn inverse_of(&mut self, weight: &Term, func: Func, value: &Term, given: Option<&Expr>) -> Vec<Term> {
        if let Some((slope, angle)) = self.as_angle(func, value) {
            return self.without_constant(&weight.clone().scaled(&slope), &angle);
        }
        let mut argument = match given {
            Some(given) => self.simplest(given),
            None => self.write(value),
        };
        let is_hyperbolic = matches!(func, Func::ArcTanh | Func::ArcCoth);
        let mut func = if is_hyperbolic { Func::ArcTanh } else { func };
        if !value.is_zero() {
            let reciprocal = self.normal(value.pow(-1));
            // Of artanh(sin u) and artanh(csc u), only the first is real.
            let wins_tie = is_hyperbolic && self.has_poles(value) && !self.has_poles(&reciprocal);
            if self.cost(&reciprocal) < argument.leaf_count() as i32 + i32::from(wins_tie) {
                argument = self.write(&reciprocal);
                // arctan z = arccot(1/z) exactly, so no jump comes or goes.
                func = match func {
                    Func::ArcTan => Func::ArcCot,
                    Func::ArcCot => Func::ArcTan,
                    _ => func,
                };
            }
        }
        if is_hyperbolic && self.stays_beyond_one(&argument) {
            func = Func::ArcCoth;
        }
        if let Some(form) = self.without_false_poles(func, &argument) {
            let terms: Vec<Term> = form.terms().iter().map(|term| self.read_value(term.clone())).collect();
            return terms.iter().flat_map(|term| self.without_constant(weight, term)).collect();
        }
        let call = self.odd_call(func, argument);
        vec![self.normal(weight.times(&call))]
    }

    /// The first form of an inverse tangent with the fewest false poles, if that is not the given one.
    fn without_false_poles(&mut self, func: Func, argument: &Expr) -> Option<Expr> {
        let (line, call) = (self.line.clone()?, argument.apply(func));
        if let Some(known) = self.unwound.get(&call) {
            return known.clone();
        }
        // The rules give an arcsine only where its scale is a number.
        let mut found = (!line.assumptions.is_empty()).then(|| line.as_sine(func, argument)).flatten();
        let mut fewest = line.false_poles(found.as_ref().unwrap_or(&call));
        if fewest > 0 {
            let z = if matches!(func, Func::ArcCot | Func::ArcCoth) {
                argument.recip()
            } else {
                argument.clone()
            };
            // On the real line there is an arcsine, which reads better than a half angle.
            let halved = once(&z)
                .filter(|_| !line.assumptions.are_all_real())
                .flat_map(|z| line.halved_arctangents(z));
            let forms: &mut dyn Iterator<Item = Expr> = match func {
                Func::ArcTanh | Func::ArcCoth => {
                    &mut once(z.apply(Func::ArcTanh)).chain(line.hyperbolic_arctangents(&z))
                }
                _ => &mut once(z.apply(Func::ArcTan)).chain(line.arctangents(&z)).chain(halved),
            };
            while fewest > 0
                && let Some(form) = forms.next()
            {
                let form = self.with_simplest_arguments(&form);
                let poles = line.false_poles(&form);
                if poles < fewest {
                    (fewest, found) = (poles, Some(form));
                }
            }
        }
        self.unwound.entry(call).or_insert(found).clone()
    }

    fn with_simplest_arguments(&mut self, form: &Expr) -> Expr {
        form.replace(&mut |part| {
            let (func, argument) = part.as_unary()?;
            let simplest = self.simplest(argument);
            Some(if simplest.leaf_count() + REARRANGEMENT_SAVING <= argument.leaf_count() {
                simplest.apply(func)
            } else {
                part.clone()
            })
        })
    }

    /// Whether a function of the variable alone is above 1 in size wherever it is found real.
    /// There its arcoth is real, and differs from its artanh by a constant.
    fn stays_beyond_one(&self, argument: &Expr) -> bool {
        if argument.symbols() != [self.x.clone()] {
            return false;
        }
        let values = [0.3, -0.7, 1.9, -2.6, 7.1]
            .into_iter()
            .filter_map(|x: f64| evaluate(argument, &[(self.x.clone(), x.into())]));
        let mut real = values.filter(|value| value.im == 0.0).peekable();
        real.peek().is_some() && real.all(|value| value.re.abs() > 1.0)
    }

    /// The sign s and the angle u for which func(value) is s u, up to a locally constant term.
    fn as_angle(&mut self, func: Func, value: &Term) -> Option<(Rational, Term)> {
        let value =
            Some(self.polish(value).unwrap_or(value.clone())).filter(|value| value.number.abs().is_one())?;
        let [(atom, exponent)] = value.powers[..] else { return None };
        let Meaning::Trig(_, angle) = self[atom].kind else { return None };
        let angle = &self.angles[angle];
        let is_hyperbolic = matches!(func, Func::ArcTanh | Func::ArcCoth);
        let falls = !is_hyperbolic && (exponent > 0) != (func == Func::ArcTan);
        let matches =
            atom == angle.atoms.tan && exponent.abs() == WHOLE && angle.atoms.hyperbolic == is_hyperbolic;
        matches.then(|| (if falls { -value.number } else { value.number }, angle.value.clone()))
    }
}
