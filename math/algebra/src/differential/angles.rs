//! Reads circular functions as rational functions of tangents.

use super::linear::rational_combination;
use super::reading::{Obstacle, Readable, Reader, small, weighted};
use super::tower::ExtensionKind;
use crate::{Coef, Expr, Func, Rational};

/// Whether the functions of an angle such as 5 x or x + 1 are written in those of other angles, beyond doubling.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Addition {
    Applied,
    Ignored,
}

/// An angle, with the height of its tangent unless it is an arctangent.
pub(super) struct Bearing {
    pub value: Coef,
    pub slope: Coef,
    pub tangent: Option<usize>,
}

/// Whether the weights say no more than that one angle is another, its half, its double or its quadruple.
fn is_doubling(weights: &[Rational]) -> bool {
    let mut sizes = weights.iter().filter(|weight| !weight.is_zero()).map(|weight| weight.abs().to_small());
    sizes.next().is_none_or(|size| matches!(size, Some((1 | 2 | 4, 1 | 2)))) && sizes.next().is_none()
}

impl Reader<'_> {
    pub fn in_arcs(&self, slope: &Coef) -> Option<Vec<Rational>> {
        rational_combination(slope, &Vec::from_iter(self.arcs.iter().map(|arc| arc.slope.clone())))
    }

    /// sin^p cos^q of an angle Σ k arctan t + c, whose direction is exp(I c) ∏ (1 + I t)^k.
    pub fn circular(&mut self, angle: &Expr, p: i64, q: i64) -> Readable<Coef> {
        let value = self.read(angle)?;
        let slope = self.tower.derivative(&value);
        let mut relation = self.in_arcs(&slope);
        let shift = |arcs: &[Bearing], weights: &[Rational]| {
            &value - weighted(weights, arcs.iter().map(|arc| &arc.value))
        };
        let needs_addition =
            |weights: &Vec<Rational>| !is_doubling(weights) || !shift(&self.arcs, weights).is_zero();
        if self.addition == Addition::Ignored && relation.as_ref().is_some_and(needs_addition) {
            (self.tower.ignores_addition, self.tower.is_in_doubt) = (true, true);
            let from_one = |at: usize| {
                let weight = rational_combination(&value, std::slice::from_ref(&self.arcs[at].value))?;
                is_doubling(&weight).then(|| Vec::from_iter((0..at).map(|_| Rational::ZERO).chain(weight)))
            };
            relation = (0..self.arcs.len()).find_map(from_one);
        }
        let weights = match relation {
            Some(weights) => weights,
            None => {
                let height = self.height();
                let divisor = self.divisors[height] * if (p + q) % 2 == 0 { 1 } else { 2 };
                let [value, slope] = [&value, &slope].map(|part| part / Coef::int(divisor));
                self.extend(
                    (angle / Expr::int(divisor)).apply(Func::Tan),
                    ExtensionKind::Tangent,
                    slope.clone(),
                )?;
                self.arcs.push(Bearing { value, slope, tangent: Some(height) });
                (1..self.arcs.len()).map(|_| Rational::ZERO).chain([divisor.into()]).collect()
            }
        };
        let shift = shift(&self.arcs, &weights);
        let mut cosine = self.constant(&shift, |c| c.apply(Func::Cos))?;
        let mut sine = self.constant(&shift, |c| c.apply(Func::Sin))?;
        let mut scale = Coef::one();
        for (arc, weight) in self.arcs.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
            let height = arc.tangent.ok_or(Obstacle::Unsupported)?;
            let k = match small(weight)? {
                (k, 1) if k * (p + q) % 2 == 0 => k,
                (_, degree) => return Err(Obstacle::TooCoarse(height, degree.max(2))),
            };
            let t = self.tower.extensions[height].element() * Coef::int(k.signum());
            for _ in 0..k.abs() {
                (cosine, sine) = (&cosine - &sine * &t, sine + &cosine * &t);
            }
            scale = scale * (Coef::one() + t.pow(2)).pow(-k.abs() * (p + q) / 2);
        }
        Ok(sine.pow(p) * cosine.pow(q) * scale)
    }
}
