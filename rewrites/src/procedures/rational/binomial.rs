//! Powers of x over a + b xⁿ, without factorising it.
//!
//! For 0 ≤ m < n, the residue of x^m/(a + b xⁿ) at a zero r is -r^(m+1)/(a n).

use std::collections::BTreeMap;

use num_integer::gcd;
use saturint_algebra::{Coef, Expr, Func, ModularPoly, Sorting, UPoly, Univariate};

use super::sum_over_roots;
use crate::procedures::Steps;
use crate::roots::looks_negative;
use crate::{Context, Multiplier, Step};

/// Radicals split every binomial of a lower degree.
const MIN_DEGREE: i64 = 5;
/// Up to this degree the zeros are listed, and beyond it they are summed by `RootSum`.
const MAX_LISTED_DEGREE: i64 = 24;
/// The most powers of x that dividing by the binomial may give.
const MAX_QUOTIENT_TERMS: i64 = 1000;

/// Σ c u^m/(a + b uⁿ)^order du, for the highest power u = x^g that leaves integer exponents.
struct BinomialFraction {
    a: Coef,
    b: Coef,
    /// Each m, and its c.
    terms: Vec<(i64, Coef)>,
    n: i64,
    order: i64,
    u: Expr,
}

/// The weights of Σ r^k log(u - r) over the zeros r, for each k.
type Weights = BTreeMap<i64, Coef>;

pub(super) fn high_binomial(context: &Context, integrand: &Expr) -> Steps {
    let fraction = BinomialFraction::of(integrand, context.var).filter(|own| own.n > MAX_LISTED_DEGREE)?;
    let BinomialFraction { a, b, n, u, .. } = &fraction;
    if fraction.order > 1 {
        return Some(vec![fraction.raised(context.var)?]);
    }
    let (quotient, weights) = fraction.divided()?;
    if weights.is_empty() {
        return Some(vec![quotient]);
    }
    // A factor that cancels may leave a denominator of low degree.
    if weights.len() > 1 && !fraction.is_in_lowest_terms(&weights)? {
        return None;
    }
    let (content, primitive) = Coef::primitive(&Vec::from_iter(weights.values().cloned()));
    let residue =
        |r: &Expr| Expr::sum(weights.keys().zip(&primitive).map(|(k, weight)| weight.to_expr() * r.powi(*k)));
    let zero = |r: &Expr| a.to_expr() + b.to_expr() * r.powi(*n);
    let sum = sum_over_roots(integrand, zero, |r| residue(r) * (u - r).apply(Func::Log));
    Some(vec![quotient.closed(content, sum)])
}

/// Where no radicals split the binomial, its zeros are ρ exp(I k π/n), and conjugate ones are taken together.
pub(super) fn listed_binomial(context: &Context, integrand: &Expr) -> Steps {
    // Square roots halve the degree again and again, and a cube root takes one factor 3 out.
    let has_radical_zeros = |n: i64| n >> n.trailing_zeros() <= 3;
    let fraction = BinomialFraction::of(integrand, context.var).filter(|own| {
        own.terms.len() == 1 && own.order == 1 && own.n <= MAX_LISTED_DEGREE && !has_radical_zeros(own.n)
    })?;
    let BinomialFraction { a, b, n, u, .. } = &fraction;
    let is_difference = looks_negative(&(a / b), context.assumptions);
    let radius = (if is_difference { -a / b } else { a / b }).any_root(*n as u32).to_factored_expr();
    let (two, turn) = (Expr::int(2), |k: i64, func| (Expr::ratio(k, *n) * Expr::pi()).apply(func));
    let terms = |power: i64| {
        let weighted = |weight: Expr, body: Expr| {
            Step::default().closed(Multiplier::from(Coef::from(&(weight * radius.powi(power)))), body)
        };
        let at = |k: i64| {
            let (real, imaginary) = (&radius * turn(k, Func::Cos), &radius * turn(k, Func::Sin));
            let [cosine, sine] = [Func::Cos, Func::Sin].map(|func| turn((k * power + n) % (2 * n) - n, func));
            if k % n == 0 {
                return weighted(cosine, (u - real).apply(Func::Log));
            }
            let quadratic = u.powi(2) - &two * &real * u + radius.powi(2);
            weighted(cosine, quadratic.apply(Func::Log))
                .plus(weighted(-&two * sine, ((u - real) / imaginary).apply(Func::ArcTan)))
        };
        (i64::from(!is_difference)..=*n).step_by(2).map(at).sum::<Step>()
    };
    let (quotient, weights) = fraction.divided()?;
    Some(vec![quotient.plus(weights.into_iter().map(|(k, weight)| terms(k).scaled(&weight.into())).sum())])
}

/// The exponents and coefficients of a sum of integer powers of the variable, in ascending order.
fn monomials(sum: &Expr, var: &Expr) -> Option<Vec<(i64, Expr)>> {
    let monomial = |term: &Expr| match term.split_constant(var) {
        (coef, power) if power.is_one() => Some((0, coef)),
        (coef, power) if power.base() == var => {
            Some((i32::try_from(power.exponent().as_integer()?).ok()?.into(), coef))
        }
        _ => None,
    };
    let mut terms = sum.terms().iter().map(monomial).collect::<Option<Vec<_>>>()?;
    terms.order();
    Some(terms)
}

impl BinomialFraction {
    fn of(integrand: &Expr, var: &Expr) -> Option<BinomialFraction> {
        let is_binomial = |factor: &&Expr| factor.base().terms().len() == 2 && factor.exponent().has_minus();
        let below = integrand.factors().iter().find(is_binomial)?;
        let [(low, a), (high, b)] = <[_; 2]>::try_from(monomials(below.base(), var)?).ok()?;
        let order = -i64::from(i32::try_from(below.exponent().as_integer()?).ok()?);
        if high - low < MIN_DEGREE {
            return None;
        }
        let (sum, others) = (integrand / below).partition_factors(|factor| factor.terms().len() > 1);
        let terms = monomials(&sum.distribute(&others), var)?;
        let g = terms.iter().fold(high - low, |g, (m, _)| gcd(g, m - order * low + 1));
        let terms = terms
            .iter()
            .map(|(m, c)| ((m - order * low + 1) / g - 1, Coef::from(c) / Coef::int(g)))
            .collect();
        let fraction = BinomialFraction {
            a: (&a).into(),
            b: (&b).into(),
            terms,
            n: (high - low) / g,
            order,
            u: var.powi(g),
        };
        (!fraction.a.is_zero() && !fraction.b.is_zero()).then_some(fraction)
    }

    /// With B = a + b uⁿ and p = order - 1: a n p ∫u^m/B^(p+1) = u^(m+1)/B^p + (n p - m - 1) ∫u^m/B^p.
    fn raised(&self, var: &Expr) -> Option<Step> {
        let BinomialFraction { a, b, terms, n, order, u } = self;
        let power = (a.to_expr() + b.to_expr() * u.powi(*n)).powi(1 - order);
        let (scale, slope) = (n * (order - 1), u.derivative(var)?);
        let closed = terms.iter().map(|(m, c)| Step::default().closed(c.clone(), u.powi(m + 1) * &power));
        let left = terms.iter().map(|(m, c)| (c * Coef::int(scale - m - 1)).to_expr() * u.powi(*m) * &slope);
        let step = closed.sum::<Step>().integral(&(Expr::sum(left) * &power), var);
        Some(step.scaled(&(a * Coef::int(scale)).recip().into()))
    }

    /// The integral of the quotient, and the logarithms of the remainder.
    /// Each step of the division is u^(j+n)/(a + b uⁿ) = (u^j - a u^j/(a + b uⁿ))/b.
    fn divided(&self) -> Option<(Step, Weights)> {
        let BinomialFraction { a, b, terms, n, u, .. } = self;
        let (ratio, mut quotient, mut weights) = (-a / b, Step::default(), Weights::new());
        for (m, c) in terms {
            let (count, k) = (m.div_euclid(*n), m.rem_euclid(*n) + 1);
            if count.abs() > MAX_QUOTIENT_TERMS {
                return None;
            }
            for j in count.min(0)..count.max(0) {
                let coef = c * ratio.pow(count - 1 - j) * Coef::int(count.signum()) / b;
                quotient = match k + j * n {
                    0 => quotient.closed(coef, u.apply(Func::Log)),
                    power => quotient.closed(coef / Coef::int(power), u.powi(power)),
                };
            }
            let weight = weights.entry(k).or_insert_with(Coef::zero);
            *weight = &*weight - c * ratio.pow(count) / (a * Coef::int(*n));
        }
        weights.retain(|_, weight| !weight.is_zero());
        Some((quotient, weights))
    }

    fn is_in_lowest_terms(&self, weights: &Weights) -> Option<bool> {
        let term = |(k, weight): (&i64, &Coef)| UPoly::monomial(weight.clone(), *k as usize);
        let residue = weights.iter().map(term).fold(UPoly::zero(), |sum, term| sum + term);
        let images = ModularPoly::all(&[&residue, &(term((&0, &self.a)) + term((&self.n, &self.b)))])?;
        Some(images[0].gcd(&images[1]).degree() == 0)
    }
}
