//! The values of step functions of constants.

use std::cmp::Ordering;

use saturint_algebra::{Expr, Func};
use saturint_numeric::approximate;

use super::Judge;
use crate::asymptotics::constants::{canonical, is_real, real_and_imaginary};

/// The digits that tell the nearest whole number, for any that fits a machine word.
const WHOLE_DIGITS: u32 = 21;

impl Judge {
    /// The greatest integer up to a real constant.
    pub fn floor(&self, real: &Expr) -> Option<i64> {
        let value = self.sampled(real)?;
        let value = match value.as_number() {
            Some(number) => number.clone(),
            None => approximate(&value, WHOLE_DIGITS)?.to_rational(),
        };
        let mut floor = value.floor().to_integer()?;
        let passes = |whole: i64| Some(self.compare(real, &Expr::int(whole))?.is_ge());
        if !passes(floor)? {
            floor -= 1;
        } else if passes(floor.checked_add(1)?)? {
            floor += 1;
        }
        Some(floor)
    }

    /// The constant with each step function replaced by the piece that applies.
    pub fn without_steps(&self, constant: &Expr) -> Option<Expr> {
        if !constant.has_steps() {
            return Some(constant.clone());
        }
        let mut is_resolved = true;
        let plain = constant.replace(&mut |part| {
            let (func, arguments) = part.as_call().filter(|call| call.0.has_steps())?;
            let piece = self.piece(func, arguments).and_then(|piece| self.without_steps(&piece));
            is_resolved &= piece.is_some();
            Some(piece.unwrap_or_else(|| part.clone()))
        });
        is_resolved.then_some(plain)
    }

    /// What a step function of constants comes to.
    pub(crate) fn piece(&self, func: Func, arguments: &[Expr]) -> Option<Expr> {
        let signum = |z: &Expr| Some(Expr::int(self.sign(z)? as i64));
        Some(match (func, arguments) {
            (Func::Abs, [z]) if is_real(z, self) => signum(z)? * z,
            (Func::Abs, [z]) => {
                let (real, imaginary) = real_and_imaginary(z, self)?;
                canonical(&(real.powi(2) + imaginary.powi(2)).sqrt(), self)
            }
            (Func::Sign, [z]) => signum(z)?,
            (Func::UnitStep, [z]) => Expr::int(self.sign(z)?.is_ge().into()),
            (Func::HeavisideTheta, [z]) => (signum(z)? + Expr::one()) / Expr::int(2),
            (Func::DiracDelta, [z]) if self.is_nonzero(z) => Expr::zero(),
            (Func::Surd, [z, n]) => signum(z)? * canonical(&(signum(z)? * z).pow(&n.recip()), self),
            (Func::Floor, [z]) => Expr::int(self.floor(z)?),
            (Func::Ceiling, [z]) => Expr::int(-self.floor(&-z)?),
            (Func::Mod, [z, m]) => z - m * Expr::int(self.floor(&(z / m))?),
            (Func::Min | Func::Max, [first, others @ ..]) => {
                let better = if func == Func::Max { Ordering::Greater } else { Ordering::Less };
                let mut best = first;
                for other in others {
                    if self.compare(other, best)? == better {
                        best = other;
                    }
                }
                best.clone()
            }
            (Func::Piecewise, _) => {
                for piece in arguments.chunks_exact(2) {
                    if self.decide(&piece[1])? {
                        return Some(piece[0].clone());
                    }
                }
                arguments.last()?.clone()
            }
            _ => return None,
        })
    }
}
