//! Changes of variable that lead to the intervals and integrands of the formulas.

use saturint_algebra::{Coef, Constant, Expr, Func, Node};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::canonical;

use super::{Conclusions, each};
use crate::definite::normal::{as_fraction, normal};
use crate::definite::waves::{common_rate, in_sine_and_cosine, is_circular_in};
use crate::definite::{Definite, DefiniteContext, PathPoint};
use crate::forms::{
    as_linear, as_polynomial, has_part, in_exponential, is_exponential, is_inverse, parts_where, shorter,
    together,
};

fn at(point: Expr) -> PathPoint {
    PathPoint::At(point)
}

fn quarter_turn() -> PathPoint {
    at(Expr::pi() / Expr::int(2))
}

/// The integral of an integrand in the new variable from 0 on, in normal form.
fn from_zero(integral: &Definite, integrand: Expr, upper: PathPoint, judge: &Judge) -> Definite {
    normal(&integral.of(integrand).over(at(Expr::zero()), upper), judge)
}

/// A shift and a scale that make the interval start at 0, and end at 1, at infinity or at an angle.
pub(super) fn standard_interval(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, lower, upper } = integral;
    let moved = |start: &Expr, scale: Expr, upper| {
        let size = Expr::int(judge.sign(&scale)? as i64) * &scale;
        Some(from_zero(integral, size * integrand.substitute(var, &(start + scale * var)), upper, judge))
    };
    let found =
        match (lower, upper) {
            (PathPoint::At(a), PathPoint::At(b)) => {
                let angle = common_rate(integrand, var).map(|rate| (rate * Coef::from(&(b - a))).to_expr());
                let end = angle
                    .filter(|angle| (angle / Expr::pi()).as_number().is_some_and(|turns| turns.is_positive()))
                    .unwrap_or_else(Expr::one);
                vec![moved(a, together(&((b - a) / &end)), at(end))]
            }
            (PathPoint::At(a), _) => {
                let inverted = || {
                    from_zero(
                        integral,
                        a * integrand.substitute(var, &(a / var)) / var.powi(2),
                        at(Expr::one()),
                        judge,
                    )
                };
                vec![
                    moved(a, Expr::one(), PathPoint::Infinity),
                    judge.known_sign(a).is_some_and(|sign| sign.is_gt()).then(inverted),
                ]
            }
            (_, PathPoint::At(b)) => vec![moved(b, Expr::int(-1), PathPoint::Infinity)],
            // The first linear or quadratic part with a constant term gives the centre.
            _ => {
                let centre = |part: &Expr| {
                    let poly = as_polynomial(part, var).filter(|poly| (1..=2).contains(&poly.degree()))?;
                    let centre =
                        poly.coef(poly.degree() - 1) / (poly.leading() * Coef::int(-(poly.degree() as i64)));
                    Some(centre.to_expr()).filter(|centre| !centre.is_zero() && !centre.holds_i())
                };
                let centres = parts_where(integrand, var, |part| centre(part).is_some());
                let shifted =
                    |centre: Expr| normal(&integral.of(integrand.substitute(var, &(var + centre))), judge);
                let best = centres
                    .into_iter()
                    .filter_map(centre)
                    .map(shifted)
                    .min_by_key(|shifted| shifted.integrand.split_constant(var).1.leaf_count());
                vec![best.filter(|best| {
                    best.integrand.split_constant(var).1.leaf_count() < integrand.leaf_count()
                })]
            }
        };
    each(
        found
            .into_iter()
            .flatten()
            .filter(|new| (&new.lower, &new.upper) != (lower, upper) || *lower == PathPoint::MinusInfinity),
    )
}

/// t = x^k, where the variable occurs only in that power, apart from a factor x^m and from log x.
pub(super) fn power_of_variable(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, upper, .. } = integral;
    let is_endless = integral.is_from_zero_to(&PathPoint::Infinity);
    let mut exponents = Vec::new();
    for factor in
        integrand.factors().iter().filter(|factor| factor.base() != var || factor.exponent().contains(var))
    {
        factor.replace(&mut |part| {
            let is_power = part.base() == var && part.exponent().is_free_of(var);
            exponents.extend(is_power.then(|| Coef::from(part.exponent())));
            (is_power || *part == var.apply(Func::Log)).then(|| part.clone())
        });
    }
    let first = exponents.first().filter(|_| is_endless || integral.is_from_zero_to(&at(Expr::one())))?;
    let ratios = exponents
        .iter()
        .map(|exponent| (exponent / first).as_rational().cloned())
        .collect::<Option<Vec<_>>>()?;
    let k = first.scale(&ratios.iter().fold(0.into(), |common, ratio| ratio.gcd(&common))).to_expr();
    let (sign, is_one_sided) = (judge.sign(&k)?, ratios.iter().all(|ratio| ratio.is_positive()));
    let size = Expr::int(sign as i64) * &k;
    let k = Some(if is_endless && is_one_sided { k } else { size.clone() }).filter(|k| !k.is_one())?;
    let changed =
        integrand.substitute(var, &var.pow(&k.recip())) * var.pow(&(k.recip() - Expr::one())) / size;
    each([from_zero(integral, changed, upper.clone(), judge)])
}

/// t = exp(±c x), where the variable occurs only in exponentials and as a factor xⁿ.
pub(super) fn exponential_variable(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, lower, upper } = integral;
    let exponentials = integrand.replace(&mut |part| {
        let (func, angle) = part.as_unary().filter(|call| call.0.is_hyperbolic() && part.contains(var))?;
        in_exponential(func, &angle.exp())
    });
    let inner = exponentials
        .factors()
        .iter()
        .filter(|factor| !is_exponential(factor, var) || as_linear(factor.exponent(), var).is_none());
    let kernels =
        inner.flat_map(|factor| parts_where(factor, var, |part| part.base().is_constant(Constant::E)));
    let rate = kernels
        .filter_map(|kernel| as_linear(kernel.exponent(), var))
        .map(|line| line.1.to_expr())
        .min_by_key(Expr::leaf_count)?;
    let rate = Expr::int(judge.sign(&rate)? as i64) * rate;
    let (sign, upper) = match lower {
        PathPoint::MinusInfinity if *upper == PathPoint::Infinity => (1, PathPoint::Infinity),
        _ if integral.is_from_zero_to(&PathPoint::Infinity) => (-1, at(Expr::one())),
        _ => return None,
    };
    let changed =
        exponentials.substitute(var, &(Expr::int(sign) * var.apply(Func::Log) / &rate)) / (rate * var);
    let changed = from_zero(integral, changed, upper, judge);
    each(
        (!has_part(&changed.integrand, var, |part| part.as_unary().is_some_and(|call| call.0.is_circular())))
            .then_some(changed),
    )
}

/// x = exp(∓t), where log x occurs other than as a whole power.
pub(super) fn logarithmic_variable(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let (Definite { integrand, var, .. }, log) = (integral, integral.var.apply(Func::Log));
    let is_plain = |factor: &Expr| {
        *factor.base() == log && factor.exponent().as_integer().is_some_and(|power| power > 0)
    };
    let is_rest_plain = integrand.factors().iter().all(|factor| is_plain(factor) || factor.is_free_of(&log));
    let (sign, lower) = match (&integral.lower, &integral.upper) {
        _ if is_rest_plain => return None,
        (PathPoint::At(a), PathPoint::At(b)) if a.is_zero() && b.is_one() => (-1, at(Expr::zero())),
        (PathPoint::At(a), PathPoint::Infinity) if a.is_one() => (1, at(Expr::zero())),
        (PathPoint::At(a), PathPoint::Infinity) if a.is_zero() => (1, PathPoint::MinusInfinity),
        _ => return None,
    };
    let t = Expr::int(sign) * var;
    let changed = integrand
        .replace(&mut |part| if *part == log { Some(t.clone()) } else { (part == var).then(|| t.exp()) });
    each([normal(&integral.of(changed * t.exp()).over(lower, PathPoint::Infinity), judge)])
}

/// t = sin² x or t = tan x, over a quarter turn.
pub(super) fn algebraic_variable(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    if !integral.is_from_zero_to(&quarter_turn()) || common_rate(integrand, var).is_none() {
        return None;
    }
    let (one, square) = (Expr::one(), Expr::one() + var.powi(2));
    let by_sine = || {
        let [sine, cosine] = [var.sqrt(), (&one - var).sqrt()];
        let changed = in_sine_and_cosine(integrand, var, var, [&sine, &cosine], &sine.apply(Func::ArcSin))?;
        Some(from_zero(integral, changed / (Expr::int(2) * sine * cosine), at(one.clone()), judge))
    };
    let by_tangent = || {
        let cosine = square.sqrt().recip();
        let changed =
            in_sine_and_cosine(integrand, var, var, [&(var * &cosine), &cosine], &var.apply(Func::ArcTan))?;
        let changed = from_zero(integral, changed / &square, PathPoint::Infinity, judge);
        (is_circular_in(integrand, var) || changed.integrand.is_free_of(&square.sqrt().recip()))
            .then_some(changed)
    };
    each([by_sine(), by_tangent()].into_iter().flatten())
}

/// x = sin t or x = tan t, where 1 - x² or 1 + x² stands beside a logarithm or an inverse function.
pub(super) fn angular_variable(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, upper, .. } = integral;
    if integral.lower != at(Expr::zero())
        || !has_part(integrand, var, |part| is_inverse(part) || part.calls(Func::Log))
    {
        return None;
    }
    let forms = [(Func::Sin, Func::Cos, -1, 1), (Func::Tan, Func::Sec, 1, 2)].into_iter().filter_map(
        |(wave, root, sign, power)| {
            let square = Expr::one() + Expr::int(sign) * var.powi(2);
            let inverse = wave.inverse()?;
            let is_suggested = integrand.contains(&square)
                || integrand.contains(&var.apply(inverse))
                || (sign < 0 && integrand.contains(&var.apply(Func::ArcCos)));
            let end = match upper {
                PathPoint::At(end) => at(canonical(&end.apply(inverse), judge)),
                _ => Some(quarter_turn()).filter(|_| wave == Func::Tan)?,
            };
            let is_exact = matches!(&end, PathPoint::At(end) if (end / Expr::pi()).as_number().is_some());
            let changed = integrand.replace(&mut |part| match part.node() {
                _ if *part == square => Some(var.apply(root).powi(2)),
                Node::Symbol(_) => (part == var).then(|| var.apply(wave)),
                _ => None,
            });
            let changed = changed * var.apply(root).powi(power);
            let changed = shorter(changed.clone(), as_fraction(&changed).to_expr());
            (is_suggested && is_exact).then(|| from_zero(integral, changed, end, judge))
        },
    );
    each(forms)
}
