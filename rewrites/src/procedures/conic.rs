//! Quadratic poles beside the square root of a quadratic.

use saturint_algebra::{Coef, UPoly};

use super::Steps;
use crate::integrand::powers::{Genus, OverRoot};
use crate::roots::{looks_negative, square_root};
use crate::{Context, Powers};

procedures! {
    Powers: two_quadratics;
}

/// A quadratic pole p without real roots, beside the root of a quadratic r.
///
/// Two real λ make r - λ p a square κ L², and their two numerators span every linear P.
fn two_quadratics(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let form = OverRoot::of(powers, Genus::Zero, assumptions)?;
    if powers.poles().count() != 1 {
        return None;
    }
    let (p, r) = (&form.poles, &form.square);
    let polar = |f: &UPoly, g: &UPoly| {
        f.coef(1) * g.coef(1) - Coef::int(2) * (f.coef(0) * g.coef(2) + f.coef(2) * g.coef(0))
    };
    let (discriminant, mixed) = (polar(p, p), polar(p, r));
    if p.degree() != 2 || powers.poly().degree() > 1 || !looks_negative(&discriminant, assumptions) {
        return None;
    }
    // The discriminant of r - λ p vanishes.
    let offset = square_root(&(mixed.pow(2) - &discriminant * polar(r, r)), assumptions);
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
