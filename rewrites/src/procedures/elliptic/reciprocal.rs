//! Integrals over the root of a reciprocal quartic that are elementary.

use saturint_algebra::{Coef, UPoly};

use crate::integrand::powers::{Genus, OverRoot};
use crate::procedures::Steps;
use crate::roots::square_root;
use crate::{Context, Powers};

/// The pole 1 + e t² beside the root of a + b t² + a e² t⁴, which needs no `EllipticPi`.
///
/// With L = t and κ = b - 2 a e, the derivative is (1 - e t²)/((1 + e t²) y).
pub(super) fn reciprocal_quartic(context: &Context, powers: &Powers) -> Steps {
    let form = OverRoot::of(powers, Genus::Elliptic, context.assumptions)?;
    let r = Some(&form.square).filter(|r| r.degree() == 4 && r.stride().is_multiple_of(2))?;
    let root = square_root(&(r.coef(4) / r.coef(0)), context.assumptions);
    let binomial = |e: Coef| UPoly::new(vec![Coef::one(), Coef::zero(), e]);
    [-&root, root].into_iter().find_map(|e| {
        let (pole, kappa) = (binomial(e.clone()), r.coef(2) - Coef::int(2) * r.coef(0) * &e);
        let numerator = binomial(-e) * form.poles.divide(&pole)?;
        let weight = (powers.poly() * numerator.inverse_mod(&pole)?).rem(&pole).coef(0);
        let rest = powers.poly() - numerator.scale(&weight);
        (!weight.is_zero()).then(|| {
            let rest = Powers::integral(powers.frame(), powers.exponents().to_vec(), rest);
            vec![form.inverse_tangent(weight, &kappa, &UPoly::variable()).plus(rest)]
        })
    })
}
