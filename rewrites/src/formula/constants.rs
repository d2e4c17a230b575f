//! Constants of a pattern that are more than a letter, such as the a² of `1/Sqrt[a^2 - x^2]`.
//!
//! Each is matched as a letter of its own, which gives an equation for the letters in it.

use saturint_algebra::{Assumptions, Coef, Expr};
use saturint_syntax::infix;

use super::expression::instantiate;
use super::expression_pattern::Bindings;
use super::{Invalid, Names};
use crate::forms::as_polynomial;
use crate::roots::square_root;

/// The constants in the order in which they are solved, each with the one letter that it gives, if any.
#[derive(Debug)]
pub(super) struct Equations(Vec<(usize, Option<usize>)>);

/// The value of a letter for which an expression is zero, if that is linear in the letter or in its square.
fn solve(zero: &Expr, letter: &Expr, assumptions: &Assumptions) -> Option<Coef> {
    match as_polynomial(zero, letter)?.coefs() {
        [constant, slope] => Some(-constant / slope),
        [constant, slope, leading] if slope.is_zero() => {
            Some(square_root(&(-constant / leading), assumptions))
        }
        _ => None,
    }
}

impl Equations {
    /// Declares the letters that occur only in such constants.
    pub fn of(names: &mut Names) -> Result<Equations, Invalid> {
        let mut open = Vec::from_iter((0..names.0.len()).filter(|&slot| names.0[slot].as_symbol().is_none()));
        let mut equations = Vec::new();
        while let Some(&first) = open.first() {
            let next = open.iter().enumerate().find_map(|(at, &slot)| {
                let mut unknown = names.0[slot].symbols();
                unknown.retain(|letter| names.slot(letter).is_none());
                let is_solvable = |letter: &Expr| solve(&names.0[slot], letter, &Assumptions::NONE).is_some();
                (unknown.len() <= 1 && unknown.iter().all(is_solvable)).then(|| (at, unknown.pop()))
            });
            let fault =
                || format!("`{}` must be linear in one new letter, or in its square", infix(&names.0[first]));
            let (at, letter) = next.ok_or_else(fault)?;
            equations.push((open.remove(at), letter.map(|letter| names.declare(&letter))));
        }
        Ok(Equations(equations))
    }

    /// The values of all names in a match, unless its constants contradict each other.
    pub fn complete(
        &self,
        mut bindings: Bindings,
        names: &Names,
        var: &Expr,
        assumptions: &Assumptions,
    ) -> Option<Vec<Expr>> {
        for &(constant, letter) in &self.0 {
            // No input can name this symbol.
            let unknown = Expr::symbol("#letter");
            let values =
                Vec::from_iter(bindings.iter().map(|value| value.clone().unwrap_or(unknown.clone())));
            let zero = instantiate(&names.0[constant], names, &values, var, assumptions) - &values[constant];
            match letter {
                Some(letter) => {
                    bindings[letter] = Some(solve(&zero, &unknown, assumptions)?.to_factored_expr())
                }
                None => Coef::from(&zero).is_zero().then_some(())?,
            }
        }
        bindings.into_iter().collect()
    }
}
