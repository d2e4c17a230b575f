//! A denominator of any degree at whose zeros the residues are ±√κ.

use saturint_algebra::{Coef, Func, ModularPoly, UPoly, Univariate};

use crate::integrand::powers::simple_pole;
use crate::procedures::Steps;
use crate::roots::{has_symbols, looks_negative, square_root};
use crate::{Context, Multiplier, Powers, Step};

/// If the residue R/f′ is A/B modulo f, then f is a multiple of A² - κ B², and the integral is
/// √κ log((A - √κ B)/(A + √κ B)).
pub(super) fn two_residues(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let base = simple_pole(powers).filter(|base| base.poly.degree() > 2 && base.poly.degree() % 2 == 0)?;
    let images = ModularPoly::all(&[powers.poly(), &base.poly])?;
    let (r, f) = (&images[0], &images[1]);
    if (r.pow(2) * f.derivative().pow(2).inverse_mod(f)?).rem(f).degree() > 0 {
        return None;
    }
    let (r, f) = (powers.poly(), &base.poly);
    let (square, slope_square) = (r.pow(2).rem(f), f.derivative().pow(2).rem(f));
    let kappa = square.leading() / slope_square.leading();
    let root = square_root(&kappa, assumptions);
    let (a, b) = halves(r, f, &kappa)?;
    let term = |func, size: &Coef, top: &UPoly, bottom: &UPoly| {
        let ((above, top), (below, bottom)) = (top.primitive(), bottom.primitive());
        let quotient =
            (above / below).to_factored_expr() * powers.kernel().at(&top) / powers.kernel().at(&bottom);
        Step::default().closed(Multiplier::from(size * Coef::int(-2)), quotient.apply(func))
    };
    if !looks_negative(&kappa, assumptions) {
        return Some(vec![term(Func::ArcTanh, &root, &b.scale(&root), &a)]);
    }
    let size = square_root(&-&kappa, assumptions);
    let b = b.scale(&size);
    if f.coefs().iter().any(has_symbols) {
        return Some(vec![term(Func::ArcTan, &-size, &b, &a)]);
    }
    Some(vec![without_poles(a, b)?.iter().map(|poly| term(Func::ArcTan, &size, poly, &UPoly::one())).sum()])
}

/// A and B, from the factor A - λ B of f on which R = λ f′, for λ² = κ.
fn halves(r: &UPoly, f: &UPoly, kappa: &Coef) -> Option<(UPoly, UPoly)> {
    let residue = (r * f.derivative().inverse_mod(f)?).rem(f);
    let (a, b) = residue.as_quotient_mod(f, f.degree() / 2);
    (a.pow(2) - b.pow(2).scale(kappa)).divide(f).map(|_| (a, b))
}

/// Rioboo's polynomials, whose arctangents add up to arctan(A/B) without its jumps.
/// With B D - A C = 1, that is arctan(A D + B C) + arctan(D/C).
fn without_poles(mut a: UPoly, mut b: UPoly) -> Option<Vec<UPoly>> {
    let mut polys = Vec::new();
    while b.degree() > 0 {
        if a.degree() < b.degree() {
            (a, b) = (-b, a);
            continue;
        }
        let d = b.inverse_mod(&a)?;
        let c = (&b * &d - UPoly::one()).divide(&a)?;
        polys.push(a * &d + b * &c);
        (a, b) = (d, c);
    }
    polys.extend((!b.is_zero()).then(|| a.div_rem(&b).0));
    Some(polys.into_iter().filter(|poly| poly.degree() > 0).collect())
}
