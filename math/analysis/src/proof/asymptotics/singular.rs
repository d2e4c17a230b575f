//! Where each function is singular, and a formula for it there.
//!
//! The formulas hold on the principal branches, so the side of a cut follows from their logarithms
//! and powers. A hypergeometric series in them has a small argument, and may be only asymptotic.

use saturint_algebra::Func::*;
use saturint_algebra::{Constant, Expr, Func};
use saturint_syntax::parse_formula;

use super::Quadrant;
use super::constants::numbers::{bernoulli_polynomial, factorial, gamma_ratio, harmonic, zeta};

/// Where the main argument of a function tends to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Locus {
    Ordinary,
    /// An ordinary point too, but the formula for the derivative may be 0/0 there.
    Zero,
    Pole,
    BranchPoint,
    Cut,
    Infinity(Quadrant),
}

/// Stands for any bounded function.
pub(super) fn bounded() -> Expr {
    Expr::symbol("$bounded")
}

/// An expression that is negative on the function's cut, and zero at its branch points.
pub(crate) fn cut(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let one = Expr::one();
    Some(match (func, arguments) {
        (ArcSin | ArcCos | ArcTanh, [z]) => one - z.powi(2),
        (ArcTan | ArcSinh, [z]) => one + z.powi(2),
        (ArcCosh, [z]) => z - one,
        (Log | ExpIntegralEi | CosIntegral | CoshIntegral | LogGamma, [z])
        | (Gamma | ExpIntegralE, [_, z]) => z.clone(),
        (PolyLog | Hypergeometric2F1 | EllipticK, [.., z]) | (EllipticE, [z]) => one - z,
        (HypergeometricPFQ, [upper, lower, z])
            if upper.children().count() == lower.children().count() + 1 =>
        {
            one - z
        }
        (EllipticF | EllipticE | EllipticPi, [.., phi, m]) => one - m * phi.apply(Sin).powi(2),
        (BesselK | BesselY, [_, z]) => z.clone(),
        (BesselJ | BesselI, [n, z]) if n.as_integer().is_none() => z.clone(),
        (ProductLog, [z]) => one + Expr::from(Constant::E) * z,
        _ => return None,
    })
}

/// Whether the function has a finite limit at its branch points, which is its value there.
pub(super) fn is_continuous_at_branch_points(func: Func, arguments: &[Expr]) -> bool {
    match (func, arguments) {
        (ArcSin | ArcCos | ArcSinh | ArcCosh | EllipticE | ProductLog, _) => true,
        (EllipticF | EllipticPi, [.., m]) => !m.is_one(),
        (PolyLog, [n, _]) => n.as_integer().is_some_and(|n| n > 1),
        _ => false,
    }
}

/// The formula with the arguments for `z`, or for `a` and `z`, and with [`bounded`] for `O`.
fn filled(text: &str, arguments: &[Expr]) -> Expr {
    let formula = parse_formula(text).expect("a built-in formula is well formed");
    formula.replace(&mut |part| match part.as_symbol()? {
        "z" => arguments.last().cloned(),
        "a" => arguments.first().cloned(),
        _ => Some(bounded()),
    })
}

/// An equal expression in functions that have series of their own.
pub(crate) fn in_simpler_functions(func: Func, arguments: &[Expr]) -> Option<Expr> {
    let z = arguments.last()?;
    if let Some((p, q)) = func.sine_cosine_powers().filter(|powers| ![(1, 0), (0, 1)].contains(powers)) {
        let [sine, cosine] = if func.is_circular() { [Sin, Cos] } else { [Sinh, Cosh] };
        return Some(z.apply(sine).powi(p) * z.apply(cosine).powi(q));
    }
    let of_reciprocal = match func {
        ArcCot => ArcTan,
        ArcSec => ArcCos,
        ArcCsc => ArcSin,
        ArcCoth => ArcTanh,
        ArcSech => ArcCosh,
        ArcCsch => ArcSinh,
        _ => return None,
    };
    Some(z.recip().apply(of_reciprocal))
}

/// With exponentials for the circular and hyperbolic functions.
pub(crate) fn in_exponentials(expr: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let (func, angle) = part.as_unary()?;
        let (p, q) = func.sine_cosine_powers()?;
        let unit = func.exponent_unit();
        let growth = super::constants::expanded(&(&unit * in_exponentials(angle))).exp();
        let sine = (&growth - growth.recip()) / (Expr::int(2) * unit);
        Some(sine.powi(p) * ((&growth + growth.recip()) / Expr::int(2)).powi(q))
    })
}

/// The function near a place at which Taylor's formula fails, with `length` terms of any sum.
pub(super) fn formula(func: Func, arguments: &[Expr], place: Locus, length: usize) -> Option<Expr> {
    use Locus::*;
    let order = arguments[0].as_integer();
    let text = match (func, arguments, place) {
        (_, _, Ordinary) => return None,
        (SinIntegral, _, Zero) => "z*HypergeometricPFQ[{1/2}, {3/2, 3/2}, -z^2/4]",
        (SinhIntegral, _, Zero) => "z*HypergeometricPFQ[{1/2}, {3/2, 3/2}, z^2/4]",
        (ProductLog, _, Zero) => "z - z^2 + 3*z^3/2 + O*z^4",
        (PolyLog, [n, z], _) => return polylogarithm(n, z, place, length as i64),
        (BesselJ, _, Zero | BranchPoint) => "(z/2)^a*HypergeometricPFQ[{}, {a + 1}, -z^2/4]/Gamma[a + 1]",
        (BesselI, _, Zero | BranchPoint) => "(z/2)^a*HypergeometricPFQ[{}, {a + 1}, z^2/4]/Gamma[a + 1]",
        (EllipticK, _, Zero) => "Pi*Hypergeometric2F1[1/2, 1/2, 1, z]/2",
        (EllipticE, [_], Zero) => "Pi*Hypergeometric2F1[-1/2, 1/2, 1, z]/2",
        (_, _, Zero) => return None,

        (Sin, ..) => "(E^(I*z) - E^(-I*z))/(2*I)",
        (Cos, ..) => "(E^(I*z) + E^(-I*z))/2",
        (Sinh, ..) => "(E^z - E^(-z))/2",
        (Cosh, ..) => "(E^z + E^(-z))/2",
        (ArcTan, _, Infinity(toward)) if toward.real.is_gt() => "Pi/2 - ArcTan[1/z]",
        (ArcTan, _, Infinity(toward)) if toward.real.is_lt() => "-Pi/2 - ArcTan[1/z]",
        (ArcTan, ..) => "I*(Log[1 - I*z] - Log[1 + I*z])/2",
        (ArcTanh, ..) => "(Log[1 + z] - Log[1 - z])/2",
        (ArcSin, ..) => "-I*Log[I*z + Sqrt[1 - z^2]]",
        (ArcCos, ..) => "Pi/2 + I*Log[I*z + Sqrt[1 - z^2]]",
        (ArcSinh, ..) => "Log[z + Sqrt[1 + z^2]]",
        (ArcCosh, ..) => "Log[z + Sqrt[z - 1]*Sqrt[z + 1]]",

        (Gamma, [_], Pole) => "Gamma[z + 1]/z",
        (Gamma, [_], Infinity(toward)) if toward.real.is_gt() => "E^LogGamma[z]",
        (LogGamma, _, BranchPoint) => "LogGamma[z + 1] - Log[z]",
        (LogGamma, _, Infinity(toward)) if toward.real.is_gt() => {
            "(z - 1/2)*Log[z] - z + Log[2*Pi]/2 + 1/(12*z) + O/z^3"
        }
        (PolyGamma, _, Pole) => "PolyGamma[a, z + 1] + Gamma[a + 1]/(-z)^(a + 1)",
        (PolyGamma, _, Infinity(toward)) if toward.real.is_gt() && order == Some(0) => {
            "Log[z] - 1/(2*z) - 1/(12*z^2) + O/z^4"
        }
        (Gamma, [_, _], Infinity(_)) => "z^(a - 1)*E^(-z)*HypergeometricPFQ[{1, 1 - a}, {}, -1/z]",
        (Gamma, [_, _], BranchPoint) => match order {
            Some(0) => "-EulerGamma - Log[z] + z*HypergeometricPFQ[{1, 1}, {2, 2}, -z]",
            Some(..0) => "(Gamma[a + 1, z] - z^a*E^(-z))/a",
            _ => "Gamma[a] - z^a*HypergeometricPFQ[{a}, {a + 1}, -z]/a",
        },
        (ExpIntegralE, _, BranchPoint | Infinity(_)) => "z^(a - 1)*Gamma[1 - a, z]",
        (ExpIntegralEi, ..) => "(Log[z] - Log[1/z])/2 - Log[-z] - Gamma[0, -z]",
        (SinIntegral, ..) => "I*(Gamma[0, -I*z] - Gamma[0, I*z] + Log[-I*z] - Log[I*z])/2",
        (CosIntegral, ..) => "Log[z] - (Gamma[0, -I*z] + Gamma[0, I*z] + Log[-I*z] + Log[I*z])/2",
        (SinhIntegral, ..) => "(Gamma[0, z] - Gamma[0, -z] + Log[z] - Log[-z])/2",
        (CoshIntegral, _, BranchPoint | Infinity(_)) => "(Log[z] - Log[-z] - Gamma[0, z] - Gamma[0, -z])/2",
        (Erf, _, Infinity(toward)) if toward.real.is_lt() => "Erfc[-z] - 1",
        (Erf, ..) => "1 - Erfc[z]",
        (Erfc, _, Infinity(toward)) if toward.real.is_lt() => "2 - Erfc[-z]",
        (Erfc, ..) => "E^(-z^2)*HypergeometricPFQ[{1, 1/2}, {}, -1/z^2]/(Sqrt[Pi]*z)",
        (Erfi, ..) => "I*(Erfc[I*z] - 1)",
        (FresnelS, ..) => "(1 + I)*(Erf[(1 + I)*Sqrt[Pi]*z/2] - I*Erf[(1 - I)*Sqrt[Pi]*z/2])/4",
        (FresnelC, ..) => "(1 - I)*(Erf[(1 + I)*Sqrt[Pi]*z/2] + I*Erf[(1 - I)*Sqrt[Pi]*z/2])/4",
        (ProductLog, _, Infinity(toward)) if toward.real.is_gt() => "Log[z] - Log[Log[z]]*(1 + O/Log[z])",

        (BesselK | BesselY, _, BranchPoint) => match (func, order) {
            (BesselK, Some(0)) => "-Log[z/2] - EulerGamma + O*z^2*Log[z]",
            (BesselK, Some(1..)) => "Gamma[a]*(2/z)^a*(1/2 + O*z^2*Log[z])",
            (BesselK, None) => "Pi*(BesselI[-a, z] - BesselI[a, z])/(2*Sin[Pi*a])",
            (_, Some(0)) => "2*(Log[z/2] + EulerGamma)/Pi + O*z^2*Log[z]",
            (_, Some(1..)) => "-Gamma[a]*(2/z)^a*(1/Pi + O*z^2*Log[z])",
            (_, None) => "(BesselJ[a, z]*Cos[Pi*a] - BesselJ[-a, z])/Sin[Pi*a]",
            _ => return None,
        },
        (BesselK | BesselI | BesselJ | BesselY, _, Infinity(toward)) if toward.real.is_gt() => match func {
            BesselK => "Sqrt[Pi/2]*E^(-z)*HypergeometricPFQ[{1/2 + a, 1/2 - a}, {}, -1/(2*z)]/Sqrt[z]",
            BesselI => "E^z*(HypergeometricPFQ[{1/2 + a, 1/2 - a}, {}, 1/(2*z)] + O*E^(-2*z))/Sqrt[2*Pi*z]",
            BesselJ => {
                "Sqrt[2/Pi]*(Cos[z - Pi*a/2 - Pi/4] - (a^2/2 - 1/8)*Sin[z - Pi*a/2 - Pi/4]/z + O*Cos[z]/z^2)/Sqrt[z]"
            }
            _ => {
                "Sqrt[2/Pi]*(Sin[z - Pi*a/2 - Pi/4] + (a^2/2 - 1/8)*Cos[z - Pi*a/2 - Pi/4]/z + O*Cos[z]/z^2)/Sqrt[z]"
            }
        },
        (AiryAi, _, Infinity(toward)) if toward.sign().is_some_and(|sign| sign.is_gt()) => {
            "E^(-2*z^(3/2)/3)*(1 + O/z^(3/2))/(2*Sqrt[Pi]*z^(1/4))"
        }
        (Zeta, [_], Pole) => "1/(z - 1) + EulerGamma + O*(z - 1)",
        (EllipticK, _, BranchPoint | Infinity(_)) => "Pi*Hypergeometric2F1[1/2, 1/2, 1, z]/2",
        (EllipticE, [_], BranchPoint | Infinity(_)) => "Pi*Hypergeometric2F1[-1/2, 1/2, 1, z]/2",
        (Hypergeometric2F1, [a, b, c, z], BranchPoint) => {
            let distance = Expr::one() - z;
            return Some(gauss_near_one([a, b, c], &distance, &distance.apply(Log)));
        }
        // Pfaff: F(a, b; c; z) = (1 - z)^-a F(a, c - b; c; z/(z - 1))
        (Hypergeometric2F1, [a, b, c, z], Infinity(_)) => {
            let far = Expr::one() - z;
            return Some(far.pow(&-a) * gauss_near_one([a, &(c - b), c], &far.recip(), &-far.apply(Log)));
        }
        _ => return None,
    };
    Some(filled(text, arguments))
}

/// F(a, b; c; 1 - distance), given the logarithm of the distance on the right side of its cut.
fn gauss_near_one([a, b, c]: [&Expr; 3], distance: &Expr, log: &Expr) -> Expr {
    let (excess, one) = (saturint_algebra::Coef::from(&(c - a - b)).to_expr(), Expr::one());
    let power = (&excess * log).exp();
    let series = |a: &Expr, b: &Expr, c: Expr| {
        Expr::call(Hypergeometric2F1, vec![a.clone(), b.clone(), c, distance.clone()])
    };
    let rest = bounded() * distance * log;
    match excess.as_integer() {
        None => {
            gamma_ratio(&[c, &excess], &[&(c - a), &(c - b)]) * series(a, b, &one - &excess)
                + gamma_ratio(&[c, &-&excess], &[a, b]) * power * series(&(c - a), &(c - b), one + &excess)
        }
        Some(1..) => gamma_ratio(&[c, &excess], &[&(c - a), &(c - b)]) + rest,
        Some(0) => {
            let digamma = |z: &Expr| Expr::call(PolyGamma, vec![Expr::zero(), z.clone()]);
            gamma_ratio(&[c], &[a, b]) * (Expr::int(2) * digamma(&one) - digamma(a) - digamma(b) - log) + rest
        }
        // Euler: F(a, b; c; z) = (1 - z)^(c - a - b) F(c - a, c - b; c; z)
        Some(_) => power * gauss_near_one([&(c - a), &(c - b), c], distance, log),
    }
}

fn polylogarithm(order: &Expr, z: &Expr, place: Locus, length: i64) -> Option<Expr> {
    if place == Locus::Zero {
        let terms = (1..=length).map(|k| z.powi(k) / Expr::int(k).pow(order));
        return Some(Expr::sum(terms) + bounded() * z.powi(length + 1));
    }
    let n = order.as_integer().filter(|n| *n > 1)?;
    if place == Locus::BranchPoint {
        // Li(n, e^μ) = Σ ζ(n - k) μ^k/k!, with H(n - 1) - log(-μ) for ζ(1).
        let log = z.apply(Log);
        let coefficient =
            |k| if k == n - 1 { Expr::from(harmonic(k)) - (-&log).apply(Log) } else { zeta(n - k) };
        let terms = (0..n + length).map(|k| coefficient(k) * log.powi(k) / Expr::from(factorial(k)));
        return Some(Expr::sum(terms) + bounded() * log.powi(n + length));
    }
    Some(inverted_polylogarithm(n, z))
}

/// Li(n, z) = -(-1)ⁿ Li(n, 1/z) - (2πi)ⁿ/n! Bₙ(1/2 + log(-z)/(2πi)), unless 0 < z < 1.
pub(super) fn inverted_polylogarithm(n: i64, z: &Expr) -> Expr {
    let turn = Expr::int(2) * Expr::pi() * Expr::i();
    let bernoulli = bernoulli_polynomial(n, &(Expr::ratio(1, 2) + (-z).apply(Log) / &turn));
    -Expr::int(-1).powi(n) * Expr::call(PolyLog, vec![Expr::int(n), z.recip()])
        - turn.powi(n) * bernoulli / Expr::from(factorial(n))
}
