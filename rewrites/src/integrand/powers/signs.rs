//! The constants that make the bases of a frame positive where its integrand is real.

use saturint_algebra::{Assumptions, Coef, Expr, UPoly};

use super::{Base, Frame};
use crate::roots::{has_even_powers, looks_negative};

impl Frame {
    /// -1 if the base stands under its root with the opposite sign, as 2 - t does in sqrt(t - 2), and else 1.
    pub fn written_sign(&self, base: &UPoly, assumptions: &Assumptions) -> Coef {
        let Some(base) = self.roots().find(|own| own.poly == *base && !own.is_kernel()) else {
            return Coef::one();
        };
        let is_opposite = |radicand: &Expr| {
            let ratio = Coef::from(radicand) / Coef::from(&base.expr);
            !ratio.contains(&self.kernel.var) && looks_negative(&ratio, assumptions)
        };
        let mut radicals =
            self.unit.factors().iter().filter(|factor| factor.exponent().as_integer().is_none());
        Coef::int(if radicals.any(|radical| is_opposite(radical.base())) { -1 } else { 1 })
    }

    /// The share of some bases in the constant y²/∏ fᵢ, where y is the product of the square roots.
    /// A complex pair is made positive, and the rest goes to one base: one that changes its sign, if there is such.
    pub fn share_of_square(&self, bases: &[&UPoly], assumptions: &Assumptions) -> Coef {
        let is_among = |base: &Base| bases.contains(&&base.poly);
        let changes_sign = |base: &&Base| base.is_linear() && !base.is_square();
        let carrier = self.roots().find(changes_sign).or_else(|| self.roots().last());
        let (Some(carrier), Some(whole)) = (carrier, self.power_of_unit_scale(-2)) else {
            return Coef::one();
        };
        let share = if is_among(carrier) { whole } else { Coef::one() };
        let negative =
            self.complex_pair(assumptions).filter(|pair| looks_negative(&pair.poly.leading(), assumptions));
        if negative.is_some_and(|pair| is_among(pair) != is_among(carrier)) { -share } else { share }
    }

    /// The one quadratic under a square root, if the others are linear and it has no real zero.
    pub fn complex_pair(&self, assumptions: &Assumptions) -> Option<&Base> {
        let [base] = self.roots().filter(|base| !base.is_linear()).collect::<Vec<_>>()[..] else {
            return None;
        };
        (self.genus() == super::Genus::Elliptic && base.has_complex_zeros(assumptions)).then_some(base)
    }
}

impl Base {
    /// Whether this is a quadratic whose discriminant looks negative.
    pub fn has_complex_zeros(&self, assumptions: &Assumptions) -> bool {
        matches!(self.poly.coefs(), [a, b, c] if looks_negative(&(b * b - Coef::int(4) * a * c), assumptions))
    }

    pub fn is_square(&self) -> bool {
        has_even_powers(&self.expr)
    }
}
