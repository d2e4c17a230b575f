//! Powers of x over a + b xⁿ, without factorising it.
//!
//! For 0 ≤ m < n, the residue of x^m/(a + b xⁿ) at a zero r is -r^(m+1)/(a n).

use num_integer::gcd;
use saturint_algebra::{Coef, Expr, Func};

use super::sum_over_roots;
use crate::procedures::Steps;
use crate::roots::looks_negative;
use crate::{Context, Multiplier, Step};

/// Up to this degree the zeros are listed, and beyond it they are summed by `RootSum`.
const MAX_LISTED_DEGREE: i64 = 24;
/// The most powers of x that dividing by the binomial may give.
const MAX_QUOTIENT_TERMS: i64 = 1000;

/// u^m/(a + b uⁿ) du for u = x^g, where m + 1 and n are coprime.
struct BinomialFraction {
    a: Coef,
    b: Coef,
    m: i64,
    n: i64,
    g: i64,
    u: Expr,
}

pub(super) fn high_binomial(context: &Context, integrand: &Expr) -> Steps {
    let fraction = BinomialFraction::of(integrand, context.var).filter(|own| own.n > MAX_LISTED_DEGREE)?;
    let BinomialFraction { a, b, n, u, .. } = &fraction;
    let step = fraction.integral(|power| {
        let zero = |r: &Expr| a.to_expr() + b.to_expr() * r.powi(*n);
        let sum = sum_over_roots(integrand, zero, |r| r.powi(power) * (u - r).apply(Func::Log));
        Step::default().closed(Coef::one(), sum)
    });
    Some(vec![step?])
}

/// Where no radicals split the binomial, its zeros are ρ exp(I k π/n), and conjugate ones are taken together.
pub(super) fn listed_binomial(context: &Context, integrand: &Expr) -> Steps {
    let has_radical_zeros = |n: i64| (1 << 4) * 3 % n == 0;
    let fraction = BinomialFraction::of(integrand, context.var)
        .filter(|own| own.n <= MAX_LISTED_DEGREE && !has_radical_zeros(own.n))?;
    let BinomialFraction { a, b, n, u, .. } = &fraction;
    let is_difference = looks_negative(&(a / b));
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
        (i64::from(!is_difference)..=*n).step_by(2).map(at).sum()
    };
    Some(vec![fraction.integral(terms)?])
}

impl BinomialFraction {
    fn of(integrand: &Expr, var: &Expr) -> Option<BinomialFraction> {
        let degree = |monomial: &Expr| match monomial {
            _ if monomial.is_one() => Some(0),
            _ => monomial.exponent().as_integer().filter(|k| monomial.base() == var && k.abs() < 1 << 31),
        };
        let is_binomial =
            |factor: &Expr| factor.base().terms().len() == 2 && factor.exponent().as_integer() == Some(-1);
        let below = integrand.factors().iter().find(|factor| is_binomial(factor))?;
        let [first, second] = [0, 1].map(|index| below.base().terms()[index].split_constant(var));
        let mut terms = [(degree(&first.1)?, first.0), (degree(&second.1)?, second.0)];
        terms.sort();
        let [(low, a), (high, b)] = terms;
        let next = degree(&(integrand / below))? - low + 1;
        let g = Some(gcd(next, high - low)).filter(|_| high > low)?;
        let (a, b) = (Coef::from(&a), Coef::from(&b));
        let fraction = BinomialFraction { a, b, m: next / g - 1, n: (high - low) / g, g, u: var.powi(g) };
        (!fraction.a.is_zero() && !fraction.b.is_zero()).then_some(fraction)
    }

    /// The integral, given Σ r^k log(u - r) as a function of k.
    /// Each step of the division is u^(j+n)/(a + b uⁿ) = (u^j - a u^j/(a + b uⁿ))/b.
    fn integral(&self, logarithms: impl Fn(i64) -> Step) -> Option<Step> {
        let BinomialFraction { a, b, m, n, g, u } = self;
        let (count, rest, ratio) = (m.div_euclid(*n), m.rem_euclid(*n), -a / b);
        if count.abs() > MAX_QUOTIENT_TERMS {
            return None;
        }
        let quotient = (count.min(0)..count.max(0)).map(|j| {
            let power = rest + j * n + 1;
            let coef = ratio.pow(count - 1 - j) * Coef::int(count.signum()) / (b * Coef::int(power));
            Step::default().closed(coef, u.powi(power))
        });
        let weight = -ratio.pow(count) / (a * Coef::int(*n));
        Some(
            logarithms(rest + 1)
                .scaled(&weight.into())
                .plus(quotient.sum())
                .scaled(&Coef::ratio(1, *g).into()),
        )
    }
}
