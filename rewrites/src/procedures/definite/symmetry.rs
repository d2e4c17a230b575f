//! Rules that add an integrand to its image under a map of the interval onto itself.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_numeric::Evaluator;

use super::{Conclusions, each, only};
use crate::definite::normal::{are_equal, as_fraction, normal};
use crate::definite::waves::{common_rate, in_sine_and_cosine, is_circular_in};
use crate::definite::{Combination, Conclusion, Definite, DefiniteContext, PathPoint};
use crate::forms::{has_part, is_rational, shorter};

/// A sum of an integrand and its image is kept up to this many times the integrand's size.
const MAX_GROWTH: f64 = 1.2;

/// With ∫f = ∫image over the whole, ∫f is ∫(f + image) over a half, and half of that over the whole.
fn with_image(integral: &Definite, image: &Expr, half: Definite, judge: &Judge) -> Conclusions {
    let [own, image] = [&integral.integrand, image].map(|f| normal(&integral.of(f.clone()), judge).integrand);
    if are_equal(&own, &image) {
        return each([half.of(Expr::int(2) * own)]);
    }
    let sum = as_fraction(&(&own + &image));
    let sum = shorter(shorter(sum.to_expr(), sum.to_factored_expr()), &own + image);
    let is_simpler = f64::from(sum.split_constant(&integral.var).1.leaf_count())
        <= MAX_GROWTH * f64::from(own.leaf_count());
    let folded = Combination::sum([half.of(sum.clone())]).if_convergent().into();
    match integral.finite_bounds() {
        Some(_) if is_simpler => {
            Some(vec![Combination::sum([integral.of(sum / Expr::int(2))]).if_convergent().into()])
        }
        Some(_) if !own.holds_i() => None,
        _ => Some(vec![folded]),
    }
}

/// Where f(x) + f(a + b - x) is constant, as for an odd f, the integral is the area under half of that.
pub(super) fn point_symmetry(context: &DefiniteContext, integral: &Definite) -> Conclusions {
    /// Two values that differ by more than this share rule the symmetry out, at little cost.
    const TOLERANCE: f64 = 1e-6;
    let ((lower, upper), judge) = (integral.finite_bounds()?, context.judge);
    let (start, end) = (judge.estimate(lower)?.re, judge.estimate(upper)?.re);
    let mut sampled =
        Evaluator::new(&judge.sampled(&integral.integrand)?, std::slice::from_ref(&integral.var))?;
    let mut f = |x: f64| sampled.roughly_at(&[x]);
    let mut pair = |share: f64| Some([f(start + share * (end - start))?, f(end - share * (end - start))?]);
    let ([a, b], [c, d]) = (pair(0.137)?, pair(0.391)?);
    ((a + b - c - d).norm() <= TOLERANCE * (a.norm() + b.norm() + c.norm() + d.norm())).then_some(())?;
    let mut steps = reflection(context, integral)?;
    steps.retain(|step| matches!(step, Conclusion::Equals(result) if result.parts.is_empty()));
    Some(steps)
}

/// x → a + b - x, or x → -x on the whole line.
pub(super) fn reflection(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, lower, upper } = integral;
    let centre = integral.span().inner_point();
    let half = match (lower, upper) {
        (PathPoint::At(start), PathPoint::At(_)) if start.is_zero() => {
            integral.over(lower.clone(), PathPoint::At(centre.clone()))
        }
        (PathPoint::At(_), PathPoint::At(_)) | (PathPoint::MinusInfinity, PathPoint::Infinity) => {
            integral.over(PathPoint::At(centre.clone()), upper.clone())
        }
        _ => return None,
    };
    let image = with_complements(&integrand.substitute(var, &(centre.distribute(&Expr::int(2)) - var)), var);
    let direct = with_image(integral, &image, half.clone(), judge);
    // The addition formulas, where the reflection shifts an angle by less than a quarter turn.
    let expanded = || {
        let angle = common_rate(integrand, var).filter(|_| is_circular_in(integrand, var))?.to_expr() * var;
        let in_waves = |f: &Expr| {
            let written =
                in_sine_and_cosine(f, var, &angle, [&angle.apply(Func::Sin), &angle.apply(Func::Cos)], var)?;
            Some(written.replace(&mut |part| {
                part.as_unary()
                    .filter(|call| call.0 == Func::Log)
                    .map(|(_, z)| as_fraction(z).to_expr().apply(Func::Log))
            }))
        };
        with_image(&integral.of(in_waves(integrand)?), &in_waves(&image)?, half, judge)
    };
    direct.or_else(expanded)
}

/// arccos(-z) = π - arccos z.
fn with_complements(image: &Expr, var: &Expr) -> Expr {
    image.replace(&mut |part| match part.as_unary()? {
        (Func::ArcCos, z) if z.has_minus() && z.contains(var) => Some(Expr::pi() - (-z).apply(Func::ArcCos)),
        _ => None,
    })
}

/// x → a b/x between positive bounds, or x → 1/x from 0 to infinity.
pub(super) fn inversion(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let product = match integral.finite_bounds() {
        Some((lower, upper)) if judge.sign(lower)?.is_gt() => lower * upper,
        None if integral.is_from_zero_to(&PathPoint::Infinity) => Expr::one(),
        _ => return None,
    };
    let is_invertible = |part: &Expr| {
        part.as_call().is_none_or(|call| matches!(call.0, Func::Log | Func::ArcTan))
            && part.exponent().is_free_of(var)
    };
    if has_part(integrand, var, |part| !is_invertible(part)) || is_rational(integrand, var) {
        return None;
    }
    // arctan(1/z) = π/2 - arctan z for a positive power z.
    let image = integrand.replace(&mut |part| match part.as_unary() {
        Some((Func::ArcTan, z)) if z.base() == var && product.is_one() => {
            Some(Expr::pi() / Expr::int(2) - part)
        }
        _ => (part == var).then(|| &product / var),
    });
    let half = integral.over(integral.lower.clone(), PathPoint::At(product.sqrt()));
    with_image(integral, &(image * product / var.powi(2)), half, judge)
}

/// An even integrand from 0 to infinity is half of the same over the whole line.
pub(super) fn whole_line(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let whole = Some(integral.over(PathPoint::MinusInfinity, PathPoint::Infinity))
        .filter(|_| integral.is_from_zero_to(&PathPoint::Infinity))?;
    let [own, image] =
        [integrand.clone(), integrand.substitute(var, &-var)].map(|f| normal(&whole.of(f), judge).integrand);
    are_equal(&own, &image).then(|| only(Combination::faithful([whole.of(integrand / Expr::int(2))])))?
}
