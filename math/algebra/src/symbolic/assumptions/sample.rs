//! Values of the symbols that satisfy the assumptions.

use super::{Assumptions, Interval};
use crate::budget::attempt;
use crate::{Expr, Func, Random, Rational};

/// How often all the values are drawn before giving up.
const DRAWS: usize = 200;
/// Values are multiples of one over this prime, so that they meet no relation by chance.
const DENOMINATOR: f64 = 10_007.0;
/// How far a value lies from zero or from its one bound, at first. Failed draws widen this.
const REACH: (f64, f64) = (0.25, 2.75);

impl Assumptions {
    /// Real values of the symbols, of moderate size, for which the conditions can all hold.
    pub fn sample(&self, symbols: &[Expr], random: &mut Random) -> Option<Vec<Rational>> {
        let mut all = symbols.to_vec();
        for symbol in self.conditions().iter().flat_map(Expr::symbols) {
            all.extend((!all.contains(&symbol)).then_some(symbol));
        }
        let mut values =
            (0..DRAWS).find_map(|draw| self.draw(&all, 1.0 + (draw / 20).pow(2) as f64, random))?;
        values.truncate(symbols.len());
        Some(values)
    }

    /// Fixes one symbol after another, each within the bounds that the earlier ones leave.
    fn draw(&self, symbols: &[Expr], spread: f64, random: &mut Random) -> Option<Vec<Rational>> {
        let mut rest = self.with_real_symbols();
        let mut values = vec![Rational::ZERO; symbols.len()];
        for at in random.shuffled((0..symbols.len()).collect()) {
            let value = rest.value_for(&symbols[at], spread, random)?;
            let fixed = |condition: &Expr| {
                attempt(u64::MAX, || condition.substitute(&symbols[at], &value.clone().into()))
            };
            let empty = Assumptions::NONE.with_real_symbols();
            rest = rest.conditions().iter().try_fold(empty, |all, condition| all.with(&fixed(condition)?))?;
            values[at] = value;
        }
        rest.conditions().is_empty().then_some(values)
    }

    fn value_for(&self, symbol: &Expr, spread: f64, random: &mut Random) -> Option<Rational> {
        let solved = self.conditions().iter().find_map(|condition| match condition.as_call()? {
            (Func::Equal, [a, b]) if a == symbol || b == symbol => a.as_number().or(b.as_number()),
            _ => None,
        });
        if let Some(value) = solved {
            return Some(value.clone());
        }
        let Interval { low, high, .. } = self.range(symbol)?;
        let is_whole =
            self.conditions().iter().any(|given| given.calls(Func::Integers) && given.contains(symbol));
        let distance = random.between(REACH.0, REACH.1 * spread) * if is_whole { 2.0 } else { 1.0 };
        // Beside a huge bound, a step of a few units would be lost to rounding.
        let stride = |bound: f64| {
            distance * (bound.abs() * 1e-3).clamp(1.0, ((high - low) / (4.0 * distance)).max(1.0))
        };
        let value = match random.pick(&[distance, -distance]) {
            value if low < value && value < high => value,
            _ if high - low < 2.0 * REACH.1 * spread => low + (high - low) * random.between(0.05, 0.95),
            _ if low.abs() < high.abs() => low + stride(low),
            _ => high - stride(high),
        };
        let fineness = (high - low).recip().clamp(1.0, 1e100).floor();
        let denominator = if is_whole { 1.0 } else { DENOMINATOR * fineness };
        Some(Rational::from_f64((value * denominator).round())? / Rational::from_f64(denominator)?)
    }
}
