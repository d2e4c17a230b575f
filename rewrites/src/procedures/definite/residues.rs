//! Values that are sums of residues, and Frullani's, which is a difference of two limits.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Constant, Expr, Func, Node, UPoly};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::numbers::factorial;
use saturint_analysis::asymptotics::constants::{canonical, expanded, real_and_imaginary};
use saturint_analysis::asymptotics::{Limit, limit};

use super::{Conclusions, only};
use crate::definite::normal::{are_equal, normal};
use crate::definite::roots::roots;
use crate::definite::waves::common_rate;
use crate::definite::{Combination, Definite, DefiniteContext, PathPoint};
use crate::forms::{as_linear, has_part, in_exponential, is_rational, is_sine_or_cosine, parts_where};

/// The highest order of a pole whose residue is taken.
const MAX_ORDER: u32 = 8;

/// A pole r of order n, and the rational function times (x - r)ⁿ.
struct Singularity {
    at: Expr,
    order: u32,
    rest: Expr,
}

/// A rational function by its poles, and the excess of its denominator's degree.
fn singularities(rational: &Expr, var: &Expr, judge: &Judge) -> Option<(Vec<Singularity>, i64)> {
    let (above, below) = UPoly::fraction(&Coef::from(rational), var);
    let mut found = Vec::new();
    for (factor, order) in below.iter().filter(|factor| factor.1 <= MAX_ORDER) {
        let others = below
            .iter()
            .filter(|other| other.0 != *factor)
            .map(|(other, count)| other.to_expr(var).powi(-i64::from(*count)));
        let others = above.to_expr(var) * Expr::product(others);
        for root in roots(factor, judge)? {
            let (real, imaginary) = real_and_imaginary(&root, judge)?;
            let at = canonical(&(real + Expr::i() * imaginary), judge);
            let quotient = factor.div_rem(&UPoly::linear(-Coef::from(&at), Coef::one())).0;
            found.push(Singularity {
                at,
                order: *order,
                rest: &others * quotient.to_expr(var).powi(-i64::from(*order)),
            });
        }
    }
    let degree: usize = below.iter().map(|(factor, count)| factor.degree() * *count as usize).sum();
    below.iter().all(|factor| factor.1 <= MAX_ORDER).then(|| (found, degree as i64 - above.degree() as i64))
}

/// The coefficient of (x - at)ⁿ in an analytic function.
fn taylor_coefficient(function: &Expr, var: &Expr, at: &Expr, n: u32) -> Option<Expr> {
    let derivative = (0..n).try_fold(function.clone(), |last, _| last.derivative(var))?;
    Some(derivative.substitute(var, at) / Expr::from(factorial(n.into())))
}

impl Singularity {
    fn residue(&self, weight: &Expr, var: &Expr) -> Option<Expr> {
        taylor_coefficient(&(&self.rest * weight), var, &self.at, self.order - 1)
    }
}

fn in_exponentials(expr: &Expr, var: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let (func, angle) = part.as_unary().filter(|_| is_sine_or_cosine(part) && part.contains(var))?;
        in_exponential(func, &expanded(&(func.exponent_unit() * in_exponentials(angle, var))).exp())
    })
}

/// R(x) exp(I k x) closes in the half-plane where it decays. A real pole that cancels counts half.
pub(super) fn residues_on_the_line(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, lower: PathPoint::MinusInfinity, upper: PathPoint::Infinity } = integral
    else {
        return None;
    };
    let (rational, waves) = integrand.partition_factors(|factor| is_rational(factor, var));
    let (poles, excess) = singularities(&rational, var, judge).filter(|found| found.1 > 0)?;
    let mut total = Vec::new();
    for term in expanded(&in_exponentials(&waves, var)).terms() {
        let wave = term.split_constant(var).1;
        let side = match wave.base().is_constant(Constant::E) {
            true => judge.sign(&(as_linear(wave.exponent(), var)?.1.to_expr() / Expr::i()))?,
            false => (wave.is_one() && excess > 1).then_some(Ordering::Greater)?,
        };
        for pole in &poles {
            let halves = match judge.sign(&real_and_imaginary(&pole.at, judge)?.1)? {
                Ordering::Equal => 1,
                half_plane => 2 * i64::from(half_plane == side),
            };
            if halves > 0 {
                total.push(
                    Expr::int(halves * side as i64) * Expr::pi() * Expr::i() * pole.residue(term, var)?,
                );
            }
        }
    }
    only(Combination::closed(Expr::sum(total)).if_convergent())
}

/// ∫ x^m R(x) dx from 0 to infinity is -π/sin(π m) times the residues of (-x)^m R(x).
pub(super) fn residues_on_the_keyhole(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let (power, rational) =
        integrand.partition_factors(|factor| factor.base() == var && factor.exponent().is_free_of(var));
    let m = power.exponent();
    if !integral.is_from_zero_to(&PathPoint::Infinity)
        || m.as_integer().is_some()
        || !is_rational(&rational, var)
    {
        return None;
    }
    let (poles, excess) = singularities(&rational, var, judge)?;
    let is_positive = |value: Expr| judge.sign(&value).is_some_and(Ordering::is_gt);
    let is_off_the_path = |pole: &Singularity| {
        judge.quadrant(&-&pole.at).is_some_and(|place| !place.is_negative() && !place.is_zero())
    };
    if !(is_positive(Expr::int(excess - 1) - m) && poles.iter().all(is_off_the_path)) {
        return None;
    }
    let residues = poles.iter().map(|pole| pole.residue(&(-var).pow(m), var)).collect::<Option<Vec<_>>>()?;
    let sum = canonical(&Expr::sum(residues), judge);
    let sum =
        real_and_imaginary(&sum, judge).filter(|parts| judge.is_zero(&parts.1)).map_or(sum, |parts| parts.0);
    only(Combination::closed(-Expr::pi() * sum / (Expr::pi() * m).apply(Func::Sin)).if_convergent())
}

/// Over a period, the mean of zᵏ g(z) with z = exp(I x) and an entire g is a Taylor coefficient of g.
pub(super) fn residue_in_the_circle(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    const MAX_DEGREE: i64 = 24;
    let (Definite { integrand, var, .. }, (lower, upper)) = (integral, integral.finite_bounds()?);
    let rate = common_rate(integrand, var)?;
    (&rate * Coef::from(&((upper - lower) / (Expr::int(2) * Expr::pi())))).as_integer()?;
    let is_nested = |part: &Expr| {
        (is_sine_or_cosine(part) || part.base().is_constant(Constant::E))
            && part.children().any(|inner| !is_rational(inner, var))
    };
    if !has_part(integrand, var, is_nested) {
        return None;
    }
    let z = Expr::symbol("$circle");
    let in_z = |term: &Expr| powers_of_circle(term, var, &(&rate * Coef::from(&Expr::i())), &z);
    let mut mean = Vec::new();
    for term in expanded(&in_exponentials(integrand, var)).terms() {
        let term = Some(in_z(term)).filter(|term| term.is_free_of(var))?;
        let (power, entire) = term.partition_factors(|factor| *factor.base() == z);
        let k = if power.is_one() { 0 } else { power.exponent().as_integer()? };
        let inverted = entire.substitute(&z, &z.recip());
        let (entire, k) = [(entire, k), (inverted, -k)]
            .into_iter()
            .find(|(g, _)| is_entire(g, &z))
            .filter(|(_, k)| *k >= -MAX_DEGREE)?;
        if k <= 0 {
            mean.push(taylor_coefficient(&entire, &z, &Expr::zero(), k.unsigned_abs() as u32)?);
        }
    }
    only(Combination::closed(canonical(&(Expr::sum(mean) * (upper - lower)), judge)))
}

/// With z for exp(rate·x).
fn powers_of_circle(expr: &Expr, var: &Expr, rate: &Coef, z: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let exponent = Some(part.exponent())
            .filter(|exponent| part.base().is_constant(Constant::E) && exponent.contains(var))?;
        let inner = expanded(&powers_of_circle(exponent, var, rate, z));
        let whole = |term: &Expr| (Coef::from(&(term / var)) / rate).as_integer();
        Some(Expr::product(
            inner.terms().iter().map(|term| whole(term).map_or_else(|| term.exp(), |count| z.powi(count))),
        ))
    })
}

fn is_entire(expr: &Expr, z: &Expr) -> bool {
    !has_part(expr, z, |part| match part.node() {
        Node::Power(base, exponent) => {
            base.contains(z) && exponent.as_integer().is_none_or(|count| count < 0)
        }
        node => matches!(node, Node::Call(..)),
    })
}

/// ∫ (g(a x) - g(b x))/x dx from 0 to infinity is (g(0) - g(∞)) log(b/a).
pub(super) fn frullani(DefiniteContext { judge, .. }: &DefiniteContext, integral: &Definite) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let difference = Some(integrand * var).filter(|_| integral.is_from_zero_to(&PathPoint::Infinity))?;
    let [first, second] = difference.terms() else { return None };
    let scales = |term: &Expr| {
        let multiples =
            parts_where(term, var, |part| part.factors().contains(var) && (part / var).is_free_of(var));
        Vec::from_iter(multiples.into_iter().map(|multiple| multiple / var))
    };
    let plain = |f: Expr| normal(&integral.of(f), judge).integrand;
    let ratios = scales(first).into_iter().flat_map(|a| scales(second).into_iter().map(move |b| b / &a));
    let ratio = ratios
        .into_iter()
        .find(|ratio| are_equal(&plain(first.substitute(var, &(ratio * var))), &plain(-second)))?;
    let [Limit::Finite(start), Limit::Finite(end)] =
        integral.span().ends().map(|end| limit(first, var, &end, judge).unwrap_or(Limit::Infinite))
    else {
        return None;
    };
    judge
        .sign(&ratio)?
        .is_gt()
        .then(|| only(Combination::closed((start - end) * ratio.apply(Func::Log)).if_convergent()))?
}
