//! Poles beside a square root y whose integrals are inverse tangents of L/y, for a linear L.
//!
//! With y² = r, the derivative of artanh(√κ L/y)/√κ is (L′ r - L r′/2)/((r - κ L²) y). So L and κ
//! are chosen to make r - κ L² a power of the pole.

use saturint_algebra::{Coef, Expr, Func, UPoly};

use super::Steps;
use crate::powers::Genus;
use crate::roots::{looks_negative, square_root};
use crate::{Context, Multiplier, Powers, Step};

/// A reduced integrand P/(D y).
struct OverRoot<'a> {
    powers: &'a Powers,
    /// y².
    square: UPoly,
    poles: UPoly,
}

impl OverRoot<'_> {
    fn of(powers: &Powers, genus: Genus) -> Option<OverRoot<'_>> {
        let frame = powers.frame();
        let has_square_roots = frame.roots().all(|base| base.root_degree() == Some(2));
        if frame.genus() != genus || powers.poles().count() == 0 || !has_square_roots || !powers.is_reduced()
        {
            return None;
        }
        let scale = UPoly::constant(frame.power_of_unit_scale(-2)?);
        let square = frame.roots().fold(scale, |product, base| product * &base.poly);
        let poles = powers.poles().fold(UPoly::one(), |product, (base, _)| product * &base.poly);
        Some(OverRoot { powers, square, poles })
    }

    /// L′ r - L r′/2.
    fn numerator(&self, line: &UPoly) -> UPoly {
        line.derivative() * &self.square - (line * self.square.derivative()).scale(&Coef::ratio(1, 2))
    }

    /// weight · artanh(√κ L/y)/√κ.
    fn inverse_tangent(&self, weight: Coef, kappa: &Coef, line: &UPoly) -> Step {
        let is_circular = looks_negative(kappa);
        let size = if is_circular { -kappa } else { kappa.clone() };
        let root = match size.denominator() {
            [] => square_root(&size).to_factored_expr(),
            _ => square_root(&size.recip()).to_factored_expr().recip(),
        };
        let quotient = Expr::product([root.clone(), self.powers.kernel().at(line), self.powers.radicals()]);
        let func = if is_circular { Func::ArcTan } else { Func::ArcTanh };
        Step::default().closed(Multiplier { coef: weight, factor: root.recip() }, quotient.apply(func))
    }
}

/// A quadratic pole p without real roots, beside the root of a quadratic r.
///
/// Two real λ make r - λ p a square κ L², and their two numerators span every linear P.
pub(super) fn two_quadratics(_: &Context, powers: &Powers) -> Steps {
    let form = OverRoot::of(powers, Genus::Zero).filter(|_| powers.poles().count() == 1)?;
    let (p, r) = (&form.poles, &form.square);
    let polar = |f: &UPoly, g: &UPoly| {
        f.coef(1) * g.coef(1) - Coef::int(2) * (f.coef(0) * g.coef(2) + f.coef(2) * g.coef(0))
    };
    let (discriminant, mixed) = (polar(p, p), polar(p, r));
    if p.degree() != 2 || powers.poly().degree() > 1 || !looks_negative(&discriminant) {
        return None;
    }
    // The discriminant of r - λ p vanishes.
    let offset = square_root(&(mixed.pow(2) - &discriminant * polar(r, r)));
    let squares = [&mixed + &offset, mixed - offset].map(|numerator| {
        let lambda = numerator / &discriminant;
        let square = r - p.scale(&lambda);
        let line = if square.degree() == 2 { square.derivative().primitive().1 } else { UPoly::one() };
        (form.numerator(&line).scale(&lambda.recip()), square.leading() / line.leading().pow(2), line)
    });
    let [(first, first_kappa, first_line), (second, second_kappa, second_line)] = &squares;
    let cross = |f: &UPoly, g: &UPoly| f.coef(0) * g.coef(1) - f.coef(1) * g.coef(0);
    let (poly, determinant) = (powers.poly(), cross(first, second));
    let step = form.inverse_tangent(cross(poly, second) / &determinant, first_kappa, first_line);
    Some(vec![step.plus(form.inverse_tangent(cross(first, poly) / determinant, second_kappa, second_line))])
}

/// The pole 1 + e t² beside the root of a + b t² + a e² t⁴, which needs no `EllipticPi`.
///
/// With L = t and κ = b - 2 a e, the derivative is (1 - e t²)/((1 + e t²) y).
pub(super) fn reciprocal_quartic(_: &Context, powers: &Powers) -> Steps {
    let form = OverRoot::of(powers, Genus::Elliptic)?;
    let r = Some(&form.square).filter(|r| r.degree() == 4 && r.stride().is_multiple_of(2))?;
    let root = square_root(&(r.coef(4) / r.coef(0)));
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
