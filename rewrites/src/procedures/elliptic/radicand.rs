//! Real factors of a cubic or a quartic under the root that has none over its own coefficients.

use saturint_algebra::{Assumptions, Coef, Expr, Func, UPoly};

use crate::integrand::powers::{Base, Genus};
use crate::procedures::Steps;
use crate::roots::{Resolvent, looks_negative, square_root};
use crate::{Context, Powers};

fn radicand(powers: &Powers, degree: usize) -> Option<&Base> {
    let frame = powers.frame();
    let is_due = frame.genus() == Genus::Elliptic && powers.is_reduced();
    frame.roots().find(|base| is_due && base.poly.degree() == degree)
}

pub(super) fn split_cubic(context: &Context, powers: &Powers) -> Steps {
    // Other poles would need complex factors.
    let cubic = radicand(powers, 3)?;
    if powers.poles().any(|(pole, _)| pole.poly.degree() > 2) {
        return None;
    }
    let mut factors = Vec::from_iter(
        real_zeros(&cubic.poly, context.assumptions).iter().map(|zero| UPoly::linear(-zero, Coef::one())),
    );
    if let [line] = &factors[..] {
        // The remainder is zero, although a zero that is written with an angle cannot show it.
        factors.push(cubic.poly.div_rem(line).0);
    }
    Some(vec![powers.with_factors(cubic, &factors)])
}

pub(super) fn split_quartic(context: &Context, powers: &Powers) -> Steps {
    let quartic = radicand(powers, 4).filter(|base| base.poly.stride() == 1)?;
    let resolvent = Resolvent::of(&quartic.poly);
    let factors = resolvent.cubic.factor().1;
    let [(cubic, 1)] = &factors[..] else { return None };
    let (left, right) = resolvent.factors(&real_zeros(cubic, context.assumptions)[0], context.assumptions);
    Some(vec![powers.with_factors(quartic, &[left, right])])
}

/// One zero of a cubic or all three. If the coefficients are real numbers, they are the real ones, largest first.
///
/// With t = 2 r u in t³ + p t + q and r² = |p|/3, the equation is 4 u³ ± 3 u = -q/(2 r³),
/// and its left side is the sine or cosine of a triple angle.
fn real_zeros(cubic: &UPoly, assumptions: &Assumptions) -> Vec<Coef> {
    let monic = cubic.scale(&cubic.leading().recip());
    let shift = monic.coef(2) / Coef::int(3);
    let depressed = monic.compose(&UPoly::linear(-&shift, Coef::one()));
    let (p, q) = (depressed.coef(1), depressed.coef(0));
    if p.is_zero() {
        return vec![-q.any_root(3) - shift];
    }
    let has_three = looks_negative(&(Coef::int(4) * p.pow(3) + Coef::int(27) * q.pow(2)), assumptions);
    let size =
        square_root(&(&p / Coef::int(if looks_negative(&p, assumptions) { -3 } else { 3 })), assumptions);
    let (func, inverse, r) = match (looks_negative(&p, assumptions), has_three) {
        (false, _) => (Func::Sinh, Func::ArcSinh, size),
        (true, true) => (Func::Cos, Func::ArcCos, size),
        (true, false) => {
            (Func::Cosh, Func::ArcCosh, if looks_negative(&q, assumptions) { size } else { -size })
        }
    };
    let triple = (-q / (Coef::int(2) * r.pow(3))).to_factored_expr().apply(inverse);
    let zero = |turns: &i64| {
        let angle = (&triple + Expr::int(2 * turns) * Expr::pi()) / Expr::int(3);
        Coef::int(2) * &r * Coef::from(&angle.apply(func)) - &shift
    };
    [0, -1, 1][..if func == Func::Cos { 3 } else { 1 }].iter().map(zero).collect()
}
