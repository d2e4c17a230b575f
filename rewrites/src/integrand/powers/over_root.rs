//! Poles beside a square root y whose integrals are inverse tangents of L/y, for a linear L.
//!
//! With y² = r, the derivative of artanh(√κ L/y)/√κ is (L′ r - L r′/2)/((r - κ L²) y). So L and κ
//! are chosen to make r - κ L² a power of the pole.

use saturint_algebra::{Assumptions, Coef, Expr, Func, UPoly};

use crate::integrand::powers::Genus;
use crate::roots::{looks_negative, square_root};
use crate::{Multiplier, Powers, Step};

/// A reduced integrand P/(D y).
pub(crate) struct OverRoot<'a> {
    powers: &'a Powers,
    assumptions: &'a Assumptions,
    /// y².
    pub square: UPoly,
    pub poles: UPoly,
}

impl<'a> OverRoot<'a> {
    pub fn of(powers: &'a Powers, genus: Genus, assumptions: &'a Assumptions) -> Option<OverRoot<'a>> {
        let frame = powers.frame();
        let has_square_roots = frame.roots().all(|base| base.root_degree() == Some(2));
        if frame.genus() != genus || powers.poles().count() == 0 || !has_square_roots || !powers.is_reduced()
        {
            return None;
        }
        let scale = UPoly::constant(frame.power_of_unit_scale(-2)?);
        let square = frame.roots().fold(scale, |product, base| product * &base.poly);
        let poles = powers.poles().fold(UPoly::one(), |product, (base, _)| product * &base.poly);
        Some(OverRoot { powers, assumptions, square, poles })
    }

    /// L′ r - L r′/2.
    pub fn numerator(&self, line: &UPoly) -> UPoly {
        line.derivative() * &self.square - (line * self.square.derivative()).scale(&Coef::ratio(1, 2))
    }

    /// weight · artanh(√κ L/y)/√κ.
    pub fn inverse_tangent(&self, weight: Coef, kappa: &Coef, line: &UPoly) -> Step {
        let is_circular = looks_negative(kappa, self.assumptions);
        let size = if is_circular { -kappa } else { kappa.clone() };
        let root = match size.denominator() {
            [] => square_root(&size, self.assumptions).to_factored_expr(),
            _ => square_root(&size.recip(), self.assumptions).to_factored_expr().recip(),
        };
        let quotient = Expr::product([root.clone(), self.powers.kernel().at(line), self.powers.radicals()]);
        let func = if is_circular { Func::ArcTan } else { Func::ArcTanh };
        Step::default().closed(Multiplier { coef: weight, factor: root.recip() }, quotient.apply(func))
    }
}
