//! The simplifications that signs and integers allow.

use std::cmp::Ordering;

use super::Assumptions;
use crate::{Coef, Constant, Expr, Func, Node, Rational};

impl Assumptions {
    /// An expression that is equal wherever the assumptions hold, such as a for sqrt(a²).
    pub fn simplify(&self, expr: &Expr) -> Expr {
        if self.is_empty() || !expr.has_symbols() {
            return expr.clone();
        }
        let expr = expr.map_children(|child| self.simplify(child));
        match expr.node() {
            Node::Power(base, exponent) => self.simplify_power(base, exponent),
            Node::Call(func, arguments) => self.simplify_call(*func, arguments),
            _ => None,
        }
        .unwrap_or(expr)
    }

    /// The absolute value, if the sign is known.
    fn magnitude(&self, expr: &Expr) -> Option<Expr> {
        let range = self.range(expr)?;
        (range.low >= 0.0 || range.high <= 0.0)
            .then(|| if range.low >= 0.0 { expr.clone() } else { expr.distribute(&Expr::int(-1)) })
    }

    /// A term less an even number: nothing of 2k, and k of 3k.
    fn modulo_two(&self, term: &Expr) -> Expr {
        if self.is_integer(&(term * Expr::ratio(1, 2))) {
            return Expr::zero();
        }
        let (count, rest) = term.split_number();
        let rest = Expr::product(rest.iter().cloned());
        let is_odd_multiple =
            count.to_integer().is_some_and(|count| count % 2 != 0) && self.is_integer(&rest);
        if is_odd_multiple { rest } else { term.clone() }
    }

    /// (u^p v)^q = |u|^(p q) v^q if u^p is |u|^p. It is used where that removes a root.
    ///
    /// A number alone is not worth taking out, so some factor with a symbol must leave the root.
    fn simplify_power(&self, base: &Expr, exponent: &Expr) -> Option<Expr> {
        if base.as_integer() == Some(-1) {
            let reduced = Expr::sum(exponent.terms().iter().map(|term| self.modulo_two(term)));
            return (reduced != *exponent).then(|| base.pow(&reduced));
        }
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for factor in base.factors() {
            match self.taken_out(factor, base, exponent) {
                Some(power) => outside.push(power),
                None => inside.push(factor.clone()),
            }
        }
        if !outside.iter().any(Expr::has_symbols) {
            return None;
        }
        Some(Expr::product(inside).pow(exponent) * Expr::product(outside))
    }

    /// What one factor u^p of `base` becomes outside of base^exponent, if it may leave and is simpler there.
    fn taken_out(&self, factor: &Expr, base: &Expr, exponent: &Expr) -> Option<Expr> {
        let (u, p) = (factor.base(), factor.exponent());
        let power = p * exponent;
        if factor.as_number().is_some_and(Rational::is_positive) {
            return Some(factor.pow(exponent)).filter(|root| root.as_number().is_some());
        }
        let is_simpler = factor == base || power.as_integer().is_some();
        if p.is_one() || !is_simpler {
            return None;
        }
        let is_even = p.as_integer().is_some_and(|whole| whole % 2 == 0);
        let is_power_of_magnitude = is_even || (self.is_nonnegative(u) && self.is_real(p));
        if !is_power_of_magnitude {
            return None;
        }
        Some(self.magnitude(u)?.pow(&power))
    }

    /// The simpler value of a call. Without assumptions, this is what its constructor does.
    pub(crate) fn simplify_call(&self, func: Func, arguments: &[Expr]) -> Option<Expr> {
        let sign = |z: &Expr| self.sign(z).map(|sign| sign as i64);
        match (func, arguments) {
            (Func::Abs, [z]) => self.magnitude(z),
            (Func::Sign, [z]) => sign(z).map(Expr::int),
            (Func::UnitStep, [z]) if self.is_nonnegative(z) => Some(Expr::one()),
            (Func::UnitStep | Func::HeavisideTheta, [z]) => sign(z).map(|sign| Expr::ratio(1 + sign, 2)),
            (Func::DiracDelta, [z]) => self.range(z)?.is_nonzero().then(Expr::zero),
            (Func::Floor | Func::Ceiling, [z]) if self.is_integer(z) => Some(z.clone()),
            (Func::Floor, [z]) => self.floor(z),
            (Func::Ceiling, [z]) => self.floor(&-z).map(|floor| -floor),
            (Func::Mod, [z, m]) => self.floor(&(z / m)).map(|floor| z - m * floor),
            (Func::Min | Func::Max, _) => {
                let beats =
                    |a: &Expr, b: &Expr| self.is_nonnegative(&if func == Func::Max { a - b } else { b - a });
                let is_beaten = |&at: &usize| {
                    (0..arguments.len()).any(|by| by != at && beats(&arguments[by], &arguments[at]))
                };
                let mut rest = arguments.to_vec();
                rest.remove((0..arguments.len()).find(is_beaten)?);
                Some(if rest.len() == 1 { rest.remove(0) } else { Expr::call(func, rest) })
            }
            (Func::Surd, [z, n]) => match n.as_integer()? % 2 {
                0 => Some(z.pow(&n.recip())),
                _ if self.is_nonnegative(z) => Some(z.pow(&n.recip())),
                _ => self.magnitude(z).map(|size| -size.pow(&n.recip())),
            },
            (Func::Re, [z]) => self.is_real(z).then(|| z.clone()),
            (Func::Im, [z]) => self.is_real(z).then(Expr::zero),
            (Func::Log, [z]) if z.base().is_constant(Constant::E) => {
                self.is_real(z.exponent()).then(|| z.exponent().clone())
            }
            (_, [z]) if func.is_circular() => self.without_half_turns(func, z),
            _ if func.is_relation() || func == Func::Element => {
                self.decide_call(func, arguments).map(Expr::truth)
            }
            _ => None,
        }
    }

    fn floor(&self, z: &Expr) -> Option<Expr> {
        if let Some(number) = z.as_number() {
            return Some(number.floor().into());
        }
        let range = self.range(z)?;
        let floor = Expr::int(range.low.floor() as i64);
        (range.low.floor() == range.high.floor()
            && self.sign(&(z - &floor - Expr::one())) == Some(Ordering::Less))
        .then_some(floor)
    }

    /// sin(u + n π) = (-1)^n sin u, and likewise for the cosine.
    fn without_half_turns(&self, func: Func, angle: &Expr) -> Option<Expr> {
        let (p, q) = func.sine_cosine_powers()?;
        let pi = Expr::pi();
        let turns =
            Some(angle).filter(|angle| angle.contains(&pi)).map(|angle| Coef::from(&(angle / &pi)))?;
        let (above, below) = turns.to_expr().partition_factors(|factor| factor.terms().len() > 1);
        let (whole, rest): (Vec<_>, Vec<_>) = above
            .distribute(&below)
            .terms()
            .iter()
            .cloned()
            .partition(|term| term.has_symbols() && self.is_integer(term));
        if whole.is_empty() {
            return None;
        }
        let sign = Expr::int(-1).pow(&Expr::sum(whole).distribute(&Expr::int((p + q).abs())));
        Some(self.simplify(&sign) * Expr::sum(rest).distribute(&Expr::pi()).apply(func))
    }
}
