//! Real factors of a cubic or a quartic under the root that has none over its own coefficients.

use saturint_algebra::{Coef, Expr, Func, UPoly};

use crate::powers::{Base, Genus};
use crate::procedures::Steps;
use crate::roots::{Resolvent, looks_negative, square_root};
use crate::{Context, Powers};

fn radicand(powers: &Powers, degree: usize) -> Option<&Base> {
    let frame = powers.frame();
    let is_due = frame.genus() == Genus::Elliptic && powers.is_reduced();
    frame.roots().find(|base| is_due && base.poly.degree() == degree)
}

pub(super) fn split_cubic(_: &Context, powers: &Powers) -> Steps {
    // Other poles would need complex factors.
    let cubic = radicand(powers, 3).filter(|_| powers.poles().all(|(pole, _)| pole.poly.degree() <= 2))?;
    let line = UPoly::linear(-real_zero(&cubic.poly), Coef::one());
    // The remainder is zero, although a trigonometric zero cannot show it.
    let quadratic = cubic.poly.div_rem(&line).0;
    Some(vec![powers.with_factors(cubic, &line, &quadratic)])
}

pub(super) fn split_quartic(_: &Context, powers: &Powers) -> Steps {
    let quartic = radicand(powers, 4).filter(|base| base.poly.stride() == 1)?;
    let resolvent = Resolvent::of(&quartic.poly);
    let factors = resolvent.cubic.factor().1;
    let [(cubic, 1)] = &factors[..] else { return None };
    let (left, right) = resolvent.factors(&real_zero(cubic));
    Some(vec![powers.with_factors(quartic, &left, &right)])
}

/// A zero of a cubic, which is the largest real one if the coefficients are real numbers.
///
/// With t = 2 r u in t³ + p t + q and r² = |p|/3, the equation is 4 u³ ± 3 u = -q/(2 r³),
/// and its left side is the sine or cosine of a triple angle.
fn real_zero(cubic: &UPoly) -> Coef {
    let monic = cubic.scale(&cubic.leading().recip());
    let shift = monic.coef(2) / Coef::int(3);
    let depressed = monic.compose(&UPoly::linear(-&shift, Coef::one()));
    let (p, q) = (depressed.coef(1), depressed.coef(0));
    if p.is_zero() {
        return -q.any_root(3) - shift;
    }
    let has_three = looks_negative(&(Coef::int(4) * p.pow(3) + Coef::int(27) * q.pow(2)));
    let size = square_root(&(&p / Coef::int(if looks_negative(&p) { -3 } else { 3 })));
    let (func, inverse, r) = match (looks_negative(&p), has_three) {
        (false, _) => (Func::Sinh, Func::ArcSinh, size),
        (true, true) => (Func::Cos, Func::ArcCos, size),
        (true, false) => (Func::Cosh, Func::ArcCosh, if looks_negative(&q) { size } else { -size }),
    };
    let triple = (-q / (Coef::int(2) * r.pow(3))).to_factored_expr().apply(inverse);
    Coef::int(2) * r * Coef::from(&(triple / Expr::int(3)).apply(func)) - shift
}
