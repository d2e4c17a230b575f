//! Elliptic integrals, through Legendre's form R(τ) dτ / sqrt(τ (1 - τ)(1 - m τ)) with τ = sin²φ.

use saturint_algebra::{Assumptions, Coef, Expr, Func, UPoly};

use crate::integrand::powers::{Fractions, Genus, Kernel, with_only};
use crate::procedures::Steps;
use crate::roots::{has_symbols, looks_negative};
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
pub(super) fn legendre(context: &Context, powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), powers.kernel());
    let amplitude = kernel.amplitude.as_ref()?;
    if frame.genus() != Genus::Elliptic || !powers.is_reduced() {
        return None;
    }
    // A base other than τ is a multiple of 1 - n τ.
    let characteristic = |poly: &UPoly| -poly.coef(1) / poly.coef(0);
    let third = frame.roots().find(|base| !base.is_kernel() && !characteristic(&base.poly).is_one())?;
    let m = characteristic(&third.poly);
    let delta = kernel.at(&UPoly::linear(Coef::one(), -&m)).sqrt();
    let apart = Expr::product([powers.radicals(), amplitude.rate.clone(), delta]);
    // For m < 0, 1 - τ and 1 - m τ never lie on one side of the real axis, so their roots merge.
    let is_negative = !has_symbols(&m) && !m.to_expr().holds_i() && looks_negative(&m, context.assumptions);
    let merged = amplitude.sine.as_ref().filter(|_| is_negative).and_then(|sine| {
        let square = (UPoly::linear(Coef::one(), -&m) * UPoly::linear(Coef::one(), Coef::int(-1)))
            .evaluate(&(&kernel.t).into());
        Some(Expr::product([
            powers.radicals(),
            Expr::int(2),
            sine.clone(),
            as_own_root(&square, powers, context.assumptions)?,
        ]))
    });
    let factor = merged.unwrap_or(apart);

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

/// The root of a value that is a positive number times one of the integrand's radicands.
fn as_own_root(value: &Coef, powers: &Powers, assumptions: &Assumptions) -> Option<Expr> {
    powers.frame().unit.factors().iter().find_map(|radical| {
        let ratio = value / Coef::from(radical.base());
        let is_positive =
            !has_symbols(&ratio) && !ratio.to_expr().holds_i() && !looks_negative(&ratio, assumptions);
        is_positive.then(|| ratio.to_factored_expr().sqrt() * radical.base().sqrt())
    })
}
