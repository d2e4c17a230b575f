//! Rules that give an integral a new parameter, and then differentiate or sum its value.

use saturint_algebra::{Constant, Expr, Func};
use saturint_syntax::parse_formula;

use super::Conclusions;
use crate::definite::normal::normal;
use crate::definite::{Combination, Definite, DefiniteContext, Operation, PathPoint};

/// The highest power of a logarithm that is taken as a derivative.
const MAX_ORDER: i64 = 6;

/// The n-th term of the power series in z of a function, or of its square. `a` is its first argument.
const SERIES: &[(Func, i64, &str)] = &[
    (Func::Sin, 1, "(-1)^n*z^(2*n + 1)/Gamma[2*n + 2]"),
    (Func::Cos, 1, "(-1)^n*z^(2*n)/Gamma[2*n + 1]"),
    (Func::Sinh, 1, "z^(2*n + 1)/Gamma[2*n + 2]"),
    (Func::Cosh, 1, "z^(2*n)/Gamma[2*n + 1]"),
    (Func::ArcSin, 1, "Gamma[n + 1/2]*z^(2*n + 1)/(Sqrt[Pi]*(2*n + 1)*Gamma[n + 1])"),
    (Func::ArcSin, 2, "Sqrt[Pi]*Gamma[n + 1]*z^(2*n + 2)/(2*(n + 1)*Gamma[n + 3/2])"),
    (Func::ArcSinh, 1, "(-1)^n*Gamma[n + 1/2]*z^(2*n + 1)/(Sqrt[Pi]*(2*n + 1)*Gamma[n + 1])"),
    (Func::ArcSinh, 2, "(-1)^n*Sqrt[Pi]*Gamma[n + 1]*z^(2*n + 2)/(2*(n + 1)*Gamma[n + 3/2])"),
    (Func::ArcTan, 1, "(-1)^n*z^(2*n + 1)/(2*n + 1)"),
    (Func::ArcTanh, 1, "z^(2*n + 1)/(2*n + 1)"),
    (Func::PolyLog, 1, "z^(n + 1)/(n + 1)^a"),
    (Func::SinIntegral, 1, "(-1)^n*z^(2*n + 1)/((2*n + 1)*Gamma[2*n + 2])"),
    (Func::SinhIntegral, 1, "z^(2*n + 1)/((2*n + 1)*Gamma[2*n + 2])"),
    (Func::Erf, 1, "2*(-1)^n*z^(2*n + 1)/(Sqrt[Pi]*(2*n + 1)*Gamma[n + 1])"),
    (Func::EllipticK, 1, "Gamma[n + 1/2]^2*z^n/(2*Gamma[n + 1]^2)"),
    (Func::EllipticE, 1, "Gamma[n + 1/2]^2*z^n/(2*(1 - 2*n)*Gamma[n + 1]^2)"),
    (Func::BesselJ, 1, "(-1)^n*z^(2*n + a)/(2^(2*n + a)*Gamma[n + 1]*Gamma[n + a + 1])"),
    (Func::BesselI, 1, "z^(2*n + a)/(2^(2*n + a)*Gamma[n + 1]*Gamma[n + a + 1])"),
];
const EXPONENTIAL: &str = "z^n/Gamma[n + 1]";
/// Of log(1 - z) and of (1 - z)^-a.
const LOGARITHM: &str = "-z^(n + 1)/(n + 1)";
const BINOMIAL: &str = "Gamma[n + a]*z^n/(Gamma[a]*Gamma[n + 1])";
/// Of f(z)/√(1 ∓ z²) for the arcsine and the arsinh, with `a` = ±1.
const OVER_ROOT: &str = "a^n*Sqrt[Pi]*Gamma[n + 1]*z^(2*n + 1)/(2*Gamma[n + 3/2])";

/// logⁿ u is the n-th derivative of u^s at s = 0. On the whole line, xⁿ is that of exp(s x).
pub(super) fn logarithm_as_derivative(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let parameter = judge.small_symbol_for(integrand)?;
    integrand.factors().iter().find_map(|factor| {
        let order = factor.exponent().as_integer().filter(|order| (1..=MAX_ORDER).contains(order))?;
        let power = match factor.base().as_unary() {
            Some((Func::Log, u)) if integral.steady_sign(u, judge)?.is_gt() => u.pow(parameter),
            _ if factor.base() == var && integral.lower == PathPoint::MinusInfinity => {
                (parameter * var).exp()
            }
            _ => return None,
        };
        let raised = normal(&integral.of(integrand / factor * power), judge);
        Some(vec![
            Combination::closed(Expr::zero())
                .plus(Operation::Differentiate(parameter.clone(), order), raised)
                .if_convergent()
                .into(),
        ])
    })
}

/// The formula for the terms of a factor's series, its `a` and `z`, and what of the integrand it stands for.
fn series_of(factor: &Expr, integrand: &Expr, var: &Expr) -> Vec<(&'static str, Expr, Expr, Expr)> {
    let (base, exponent, one) = (factor.base(), factor.exponent(), Expr::one());
    let below_one = |sum: &Expr| {
        let [constant, term] = sum.terms() else { return None };
        (constant.is_free_of(var) && !constant.has_minus()).then(|| (constant.clone(), -term / constant))
    };
    let mut found = Vec::new();
    match base.as_call() {
        _ if base.is_constant(Constant::E) => {
            found.push((EXPONENTIAL, one, exponent.clone(), factor.clone()))
        }
        Some((Func::Log, [sum])) if exponent.is_one() => {
            found.extend(
                below_one(sum)
                    .filter(|parts| parts.0.is_one())
                    .map(|(_, z)| (LOGARITHM, one, z, factor.clone())),
            );
        }
        Some((func, [orders @ .., z])) if orders.len() == usize::from(*func.arity().start() == 2) => {
            let row = SERIES.iter().find(|row| row.0 == func && exponent.as_integer() == Some(row.1));
            found.extend(
                row.map(|row| (row.2, orders.first().unwrap_or(&one).clone(), z.clone(), factor.clone())),
            );
            let sign = Expr::int(if func == Func::ArcSin { 1 } else { -1 });
            for other in integrand.factors().iter().filter(|other| *other.exponent() == Expr::ratio(-1, 2)) {
                if let Some((constant, square)) = below_one(other.base())
                    && matches!(func, Func::ArcSin | Func::ArcSinh)
                    && exponent.is_one()
                    && square == &sign * z.powi(2)
                {
                    found.push((OVER_ROOT, sign.clone(), z.clone(), factor * other * constant.sqrt()));
                }
            }
        }
        None if exponent.is_free_of(var) && exponent.as_integer().is_none_or(|whole| whole < 0) => {
            found.extend(
                below_one(base)
                    .map(|(constant, z)| (BINOMIAL, -exponent, z, factor / constant.pow(exponent))),
            );
        }
        _ => {}
    }
    found
}

/// Expands one factor in a power series, whose argument is a product of powers.
pub(super) fn term_by_term(
    DefiniteContext { judge, .. }: &DefiniteContext,
    integral: &Definite,
) -> Conclusions {
    let Definite { integrand, var, .. } = integral;
    let index = judge
        .small_symbol_for(integrand)
        .filter(|_| !judge.holds_small_symbol(integrand) && integral.lower == PathPoint::At(Expr::zero()))?;
    let series = integrand.factors().iter().flat_map(|factor| series_of(factor, integrand, var));
    let steps = series.filter_map(|(formula, a, z, expanded)| {
        let (scale, core) = z.split_constant(var);
        if core.terms().len() > 1 || !integral.steady_sign(&core, judge)?.is_gt() {
            return None;
        }
        let formula = parse_formula(formula).expect("a built-in formula is well formed");
        let term = formula.replace(&mut |part| {
            let filled = |part: &Expr| {
                part.replace(&mut |name| {
                    Some(if name.as_symbol()? == "n" { index.clone() } else { a.clone() })
                })
            };
            match part.base().as_symbol()? {
                "z" => Some(scale.pow(&filled(part.exponent())) * core.pow(&filled(part.exponent()))),
                _ => Some(filled(part)),
            }
        });
        let moment = normal(&integral.of(integrand / expanded * term), judge);
        Some(
            Combination::closed(Expr::zero())
                .plus(Operation::Sum(index.clone()), moment)
                .if_convergent()
                .into(),
        )
    });
    Some(steps.collect())
}
