//! Special functions at the points where they are simpler.

use saturint_algebra::Func::*;
use saturint_algebra::{Coef, Constant, Expr, Func, Rational};

use super::super::singular::inverted_polylogarithm;
use super::numbers::{factorial, gamma_ratio, zeta};
use super::{Judge, canonical, has_parameters};

/// Γ and ψ are shifted to the interval (0, 1] from no further than this.
const MAX_SHIFT: i64 = 1000;

/// A recurrence or a terminating series is written out up to this length.
const MAX_DEGREE: i64 = 8;

pub(super) fn value(func: Func, arguments: &[Expr], judge: &Judge) -> Option<Expr> {
    let half = Expr::ratio(1, 2);
    let quarter_turns = |phi: &Expr| (phi / (Expr::pi() * &half)).as_integer().map(Expr::int);
    let simpler = match (func, arguments) {
        (Gamma, [z]) => return gamma(z.as_number()?),
        (Gamma, [a, z]) if z.is_zero() => a.apply(Gamma),
        (Gamma, [a, z]) if *a == half => Expr::pi().sqrt() * z.sqrt().apply(Erfc),
        (LogGamma, [z]) if z.as_number()?.is_positive() => z.apply(Gamma).apply(Log),
        (PolyGamma, [n, z]) => polygamma(n.as_integer().filter(|n| *n >= 0)?, z.as_number()?)?,
        (PolyLog, [_, z]) | (LogIntegral | ProductLog, [z]) if z.is_zero() => Expr::zero(),
        (PolyLog, [s, z]) if z.is_one() => s.apply(Zeta),
        (PolyLog, [s, z]) if z.as_integer() == Some(-1) => {
            (Expr::int(2).pow(&(Expr::one() - s)) - Expr::one()) * s.apply(Zeta)
        }
        (Zeta, [s]) => return s.as_integer().filter(|s| s.abs() <= MAX_SHIFT).map(zeta),
        (Zeta, [s, a]) if *a == half => (Expr::int(2).pow(s) - Expr::one()) * s.apply(Zeta),
        (Zeta, [s, a]) if a.as_integer() == Some(2) => s.apply(Zeta) - Expr::one(),
        (Zeta, [s, a]) => {
            let n = s.as_integer().filter(|s| (2..=MAX_SHIFT).contains(s))? - 1;
            polygamma(n, a.as_number()?)? * Expr::int(-1).powi(n + 1) / Expr::from(factorial(n))
        }
        (BesselJ | BesselI | BesselK, [n, z]) => bessel(func, n, z, judge)?,
        (PolyLog, [n, z]) => return polylogarithm(n.as_integer().filter(|n| *n > 1)?, z, judge),
        (ProductLog, [z]) if z.is_constant(Constant::E) => Expr::one(),
        (Erfc, [z]) if z.is_zero() => Expr::one(),
        (EllipticK | EllipticE, [m]) if m.is_zero() => Expr::pi() * half,
        (EllipticE, [m]) if m.is_one() => Expr::one(),
        (EllipticF, [phi, m]) => quarter_turns(phi)? * m.apply(EllipticK),
        (EllipticE, [phi, m]) => quarter_turns(phi)? * m.apply(EllipticE),
        (EllipticPi, [_, phi, _]) if phi.is_zero() => Expr::zero(),
        (Hypergeometric2F1, [a, b, c, z]) if z.is_one() => {
            gamma_ratio(&[c, &(c - a - b)], &[&(c - a), &(c - b)])
        }
        (AppellF1, [.., x, y]) if x.is_zero() && y.is_zero() => Expr::one(),
        (HypergeometricPFQ, [.., z]) if z.is_zero() => Expr::one(),
        (Hypergeometric2F1, [a, b, c, z])
            if [a, b].iter().any(|a| a.as_integer().is_some_and(|a| (-MAX_DEGREE..=0).contains(&a))) =>
        {
            let ratio = |k: i64| {
                (a + Expr::int(k)) * (b + Expr::int(k)) * z / ((c + Expr::int(k)) * Expr::int(k + 1))
            };
            let degree = [a, b].iter().filter_map(|a| a.as_integer()).filter(|a| *a <= 0).max()?;
            (0..-degree).rev().fold(Expr::one(), |rest, k| Expr::one() + ratio(k) * rest)
        }
        (Hypergeometric2F1, [a, b, c, z]) if a == c || b == c => (Expr::one() - z).pow(&(c - a - b)),
        (HypergeometricPFQ, [upper, lower, z]) => match (upper.as_call()?.1, lower.as_call()?.1) {
            ([], []) => z.exp(),
            ([a], []) => (Expr::one() - z).pow(&-a),
            ([], [b]) => {
                let (func, size) = if z.has_minus() { (BesselJ, (-z).sqrt()) } else { (BesselI, z.sqrt()) };
                b.apply(Gamma)
                    * size.pow(&(Expr::one() - b))
                    * Expr::call(func, vec![b - Expr::one(), Expr::int(2) * size])
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(canonical(&simpler, judge))
}

/// Half of an odd order gives elementary functions, by the recurrence from the orders ±1/2.
fn bessel(func: Func, order: &Expr, z: &Expr, judge: &Judge) -> Option<Expr> {
    if z.is_zero() {
        return (func != BesselK && judge.sign(order)?.is_ge()).then(|| Expr::int(order.is_zero().into()));
    }
    if func == BesselK && order.has_minus() {
        return Some(Expr::call(func, vec![-order, z.clone()]));
    }
    let steps = (order + Expr::ratio(1, 2)).as_integer().filter(|steps| (0..=MAX_DEGREE).contains(steps))?;
    let (scale, start, [factor, sign]) = match func {
        BesselJ => (Expr::int(2) / Expr::pi(), (z.apply(Cos), z.apply(Sin)), [1, -1]),
        BesselI => (Expr::int(2) / Expr::pi(), (z.apply(Cosh), z.apply(Sinh)), [-1, 1]),
        _ => (Expr::pi() / Expr::int(2), ((-z).exp(), (-z).exp()), [1, 1]),
    };
    let next = |(low, high): (Expr, Expr), k: i64| {
        (high.clone(), Expr::int(factor * (2 * k + 1)) * high / z + Expr::int(sign) * low)
    };
    Some(scale.sqrt() * (0..steps).fold(start, next).0 / z.sqrt())
}

/// The r in (0, 1] from which z differs by an integer, and that integer.
fn shifted(z: &Rational) -> Option<(Rational, i64)> {
    let shift = -(-z).floor().to_integer()? - 1;
    (shift.abs() <= MAX_SHIFT).then(|| (z - Rational::from(shift), shift))
}

/// The numbers r + k that lie between r and r + shift, each with the direction of the shift.
fn between(r: &Rational, shift: i64) -> impl Iterator<Item = (Rational, i64)> {
    (shift.min(0)..shift.max(0)).map(move |k| (r + Rational::from(k), shift.signum()))
}

fn gamma(z: &Rational) -> Option<Expr> {
    let (r, shift) = shifted(z)?;
    let factor = between(&r, shift).fold(Rational::ONE, |product, (z, power)| product * z.pow(power));
    let base = match r.to_small()? {
        (1, 1) => Expr::one(),
        (1, 2) => Expr::pi().sqrt(),
        _ => Expr::from(r).apply(Gamma),
    };
    Some(Expr::from(factor) * base)
}

fn polygamma(n: i64, z: &Rational) -> Option<Expr> {
    let (r, shift) = shifted(z)?;
    let scale = Expr::from(factorial(n)) * Expr::int(-1).powi(n + 1);
    let steps = Expr::sum(between(&r, shift).map(|(z, sign)| Expr::int(sign) * Expr::from(z).powi(-n - 1)));
    let (p, q) = r.to_small()?;
    let base = match (n, q) {
        (0, 1..=4 | 6) => digamma(p, q),
        (1.., 1) => &scale * zeta(n + 1),
        (1.., 2) => &scale * zeta(n + 1) * Expr::from(Rational::from(2).pow(n + 1) - Rational::ONE),
        // ζ(s, 1/4) ± ζ(s, 3/4) are multiples of ζ(s) and of Dirichlet's β(s).
        (1.., 4) => {
            let odd = zeta(n + 1) * (Expr::one() - Expr::int(2).powi(-n - 1));
            &scale * Expr::int(4).powi(n + 1) * (odd + Expr::int(2 - p) * dirichlet_beta(n + 1)?)
                / Expr::int(2)
        }
        _ => return None,
    };
    Some(base - scale * steps)
}

/// Gauss: ψ(p/q) = -γ - log 2q - (π/2) cot(πp/q) + 2 Σ cos(2πkp/q) log sin(πk/q), over 0 < k < q/2.
fn digamma(p: i64, q: i64) -> Expr {
    let (euler, turn) = (Expr::from(Constant::EulerGamma), |k| Expr::pi() * Expr::ratio(k, q));
    if q == 1 {
        return -euler;
    }
    let waves =
        (1..=(q - 1) / 2).map(|k| Expr::int(2) * turn(2 * k * p).apply(Cos) * turn(k).apply(Sin).apply(Log));
    Expr::sum(waves) - euler - Expr::int(2 * q).apply(Log) - Expr::pi() * turn(p).apply(Cot) / Expr::int(2)
}

/// Σ (-1)ᵏ/(2k + 1)ⁿ. For odd n it is the imaginary part of the inversion formula at I.
fn dirichlet_beta(n: i64) -> Option<Expr> {
    if n % 2 == 0 {
        return (n == 2).then(|| Constant::Catalan.into());
    }
    let bernoulli = super::numbers::bernoulli_polynomial(n, &Expr::ratio(1, 4));
    let turn = Expr::int(2) * Expr::pi() * Expr::i();
    Some(-turn.powi(n) * bernoulli / (Expr::from(factorial(n)) * Expr::int(2) * Expr::i()))
}

fn polylogarithm(n: i64, z: &Expr, judge: &Judge) -> Option<Expr> {
    let direct = |z: &Expr| polylogarithm_at_special_point(n, &Coef::from(z).to_expr());
    let (one, log) = (Expr::one(), |z: Expr| z.apply(Log));
    let inverse = |z: &Expr| {
        let call = Expr::call(PolyLog, vec![Expr::int(n), z.recip()]);
        Some(inverted_polylogarithm(n, z).substitute(&call, &direct(&z.recip())?))
    };
    let known = |z: &Expr| direct(z).or_else(|| inverse(z));
    // Euler's reflection and Landen's identity.
    let reflected = || Some(zeta(2) - log(z.clone()) * log(&one - z) - known(&(&one - z))?);
    let by_landen = || Some(-known(&(z / (z - &one)))? - log(&one - z).powi(2) / Expr::int(2));
    let is_on_cut = || judge.sign(&(z - &one)).is_some_and(|sign| sign.is_gt());
    let value = match known(z) {
        _ if has_parameters(z) => None,
        None if is_on_cut() => Some(inverted_polylogarithm(n, z)),
        None if n == 2 => reflected().or_else(by_landen),
        value => value,
    };
    Some(canonical(&value?, judge))
}

fn polylogarithm_at_special_point(n: i64, z: &Expr) -> Option<Expr> {
    let (log_two, two) = (Expr::int(2).apply(Log), Expr::int(2));
    let at_minus_one = || (two.powi(1 - n) - Expr::one()) * zeta(n);
    Some(match (n, z.as_number().and_then(Rational::to_small)) {
        (_, Some((1, 1))) => zeta(n),
        (_, Some((-1, 1))) => at_minus_one(),
        (2, Some((1, 2))) => (zeta(2) - log_two.powi(2)) / two,
        (3, Some((1, 2))) => {
            Expr::ratio(7, 8) * zeta(3) - zeta(2) * &log_two / two + log_two.powi(3) / Expr::int(6)
        }
        _ if z.powi(2) == Expr::int(-1) => at_minus_one() / two.powi(n) + z * dirichlet_beta(n)?,
        _ => return None,
    })
}

/// The parts of a special function on its cut.
pub(super) fn real_and_imaginary(func: Func, arguments: &[Expr], judge: &Judge) -> Option<(Expr, Expr)> {
    match (func, arguments) {
        (CosIntegral | CoshIntegral, [z]) if judge.sign(z)?.is_lt() => Some(((-z).apply(func), Expr::pi())),
        (Gamma, [a, z]) if a.is_zero() && judge.sign(z)?.is_lt() => {
            Some((-(-z).apply(ExpIntegralEi), -Expr::pi()))
        }
        _ => None,
    }
}
