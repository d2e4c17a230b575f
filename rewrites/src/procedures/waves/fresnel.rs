//! A Fresnel integral times a wave of its own phase θ = π z²/2.

use saturint_algebra::{Coef, Expr, Func};

use super::wave::Wave;
use crate::forms::{affine, as_linear};
use crate::procedures::Steps;
use crate::{Context, Step};

pub(super) fn fresnel_product(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let [first, second] = integrand.factors() else { return None };
    let is_fresnel = |factor: &&Expr| matches!(factor.as_unary(), Some((Func::FresnelS | Func::FresnelC, _)));
    let fresnel = [first, second].into_iter().find(is_fresnel)?;
    let (func, z) = fresnel.as_unary()?;
    let (wave, rate) = (Wave::split(&(integrand / fresnel), var)?.0, as_linear(z, var)?.1);
    let (phase, unit) = (Expr::pi() * z.powi(2) / Expr::int(2), wave.func.map_or(Expr::i(), |_| Expr::one()));
    let (shift, scale, core) = affine(&wave.argument, var);
    let sign = Coef::from(&(scale * core / (unit * &phase))).as_integer().filter(|sign| sign.abs() == 1)?;
    // The wave is p cos θ ± q sin θ.
    let (p, q) = match wave.func {
        None => (shift.exp(), Expr::i() * shift.exp()),
        Some(Func::Sin) => (shift.apply(Func::Sin), shift.apply(Func::Cos)),
        Some(Func::Cos) => (shift.apply(Func::Cos), -shift.apply(Func::Sin)),
        Some(_) => return None,
    };
    let q = q * Expr::int(sign);
    let (own, other, side) = if func == Func::FresnelC { (p, q, 1) } else { (q, p, -1) };
    let list =
        |quarters: &[i64]| Expr::call(Func::List, quarters.iter().map(|&k| Expr::ratio(k, 4)).collect());
    let series = vec![list(&[4, 4]), list(&[5, 7, 8]), -phase.powi(2) / Expr::int(4)];
    let skew = Expr::pi() * z.powi(4) * Expr::call(Func::HypergeometricPFQ, series) * Expr::ratio(side, 12);
    let mixed = z.apply(Func::FresnelC) * z.apply(Func::FresnelS) + skew;
    let twice = own * fresnel.powi(2) + mixed.distribute(&other);
    Some(vec![Step::from_expr(&twice, var).scaled(&(rate * Coef::int(2)).recip().into())])
}
