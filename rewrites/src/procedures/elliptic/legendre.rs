//! Elliptic integrals, through Legendre's form R(τ) dτ / sqrt(τ (1 - τ)(1 - m τ)) with τ = sin²φ.

use saturint_algebra::{Coef, Expr, Func, UPoly};

use crate::powers::{Fractions, Genus, Kernel, with_only};
use crate::procedures::Steps;
use crate::{Context, Multiplier, Powers, Step};

/// Takes quarter powers of sin u and cos u to the kernel in which they are half powers.
pub(super) fn quarter_powers(_: &Context, powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), powers.kernel());
    if frame.genus() != Genus::Higher || !powers.is_reduced() || kernel.trigonometric(2).is_none() {
        return None;
    }
    let circle = kernel.circle()?;
    let marks = circle.marks();
    let exponent_at = |mark: &UPoly| match mark.degree() {
        0 => Some(frame.rooted_degree()),
        _ => frame.roots().find(|base| base.poly == *mark).map(|base| base.rooted.clone()),
    };
    let root_degree = |mark: &UPoly| exponent_at(mark)?.as_rational()?.denominator().to_integer();
    let half = circle.angle.distribute(&Expr::ratio(1, 2));
    let in_square = |constant, square| UPoly::new(vec![Coef::int(constant), Coef::zero(), Coef::int(square)]);
    let (t, cosine) = match marks.each_ref().map(root_degree) {
        _ if frame.roots().any(|base| !marks.contains(&base.poly)) => return None,
        [Some(2), Some(4), Some(4)] => (half.apply(Func::Cos), in_square(-1, 2)),
        [Some(4), Some(2), Some(4)] => (half.apply(Func::Sin), in_square(1, -2)),
        [Some(4), Some(4), Some(2)] => (circle.angle.apply(Func::Cos), UPoly::variable()),
        _ => return None,
    };
    let line = |k: usize| cosine.scale(&circle.bottom.coef(k)) - UPoly::constant(circle.top.coef(k));
    Some(vec![powers.in_kernel(Kernel::new(t, &kernel.var)?, &line(0), &-line(1))])
}

/// With Δ = sqrt(1 - m τ): ∫dφ/Δ = F, ∫τ dφ/Δ = (F - E)/m and ∫dφ/((1 - n τ) Δ) = Π.
pub(super) fn legendre(_: &Context, powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), powers.kernel());
    let amplitude =
        kernel.amplitude.as_ref().filter(|_| frame.genus() == Genus::Elliptic && powers.is_reduced())?;
    // A base other than τ is a multiple of 1 - n τ.
    let characteristic = |poly: &UPoly| -poly.coef(1) / poly.coef(0);
    let third = frame.roots().find(|base| !base.is_kernel() && !characteristic(&base.poly).is_one())?;
    let m = characteristic(&third.poly);
    let delta = kernel.at(&UPoly::linear(Coef::one(), -&m)).sqrt();
    let factor = Expr::product([powers.radicals(), amplitude.rate.clone(), delta]);

    let Fractions { polynomial, poles } = Fractions::of(powers.poly(), powers)?;
    if polynomial.is_zero() && matches!(poles.as_slice(), [(base, _)] if !base.is_linear()) {
        return None;
    }
    let term = |func, coef: Coef, n: Option<Coef>| {
        let arguments = n
            .map(|n| n.to_factored_expr())
            .into_iter()
            .chain([amplitude.angle.clone(), m.to_factored_expr()]);
        Step::default()
            .closed(Multiplier { coef, factor: factor.clone() }, Expr::call(func, arguments.collect()))
    };
    let second = polynomial.coef(1) / &m;
    let complete =
        term(Func::EllipticF, polynomial.coef(0) + &second, None).plus(term(Func::EllipticE, -second, None));
    let third_kind = poles.into_iter().map(|(base, mut digits)| match base.is_linear() {
        true => {
            term(Func::EllipticPi, digits[0].coef(0) / base.poly.coef(0), Some(characteristic(&base.poly)))
        }
        false => with_only(powers, Some((base, 1)), digits.remove(0)),
    });
    Some(vec![third_kind.fold(complete, Step::plus)])
}
