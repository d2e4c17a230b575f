//! A power of a linear polynomial times a wave of another power of it.

use saturint_algebra::{Coef, Expr, Func};

use super::wave::Wave;
use crate::forms::{
    PowerOfLine, about_line, affine, as_linear, as_polynomial, int, is_linear, shorter, sine_and_cosine,
};
use crate::procedures::Steps;
use crate::roots::{looks_negative, square_root};
use crate::{Context, Step};

/// An argument α + β·core, where the core is locally a multiple of line^degree.
struct Phase {
    offset: Expr,
    scale: Expr,
    core: Expr,
    line: Expr,
    degree: Coef,
}

/// The line about which an argument is a constant plus a power, and the degree of that power.
/// For a linear argument any line serves, so it is the one at which the cofactor is singular.
fn centre(argument: &Expr, cofactor: &Expr, var: &Expr) -> Option<PowerOfLine> {
    if is_linear(argument, var) {
        let singular =
            cofactor.partition_factors(|factor| factor.exponent().as_integer().is_none_or(|k| k < 0)).0;
        return Some(PowerOfLine { exponent: Coef::one(), ..PowerOfLine::of(&singular, var)? });
    }
    if let Some(power) = PowerOfLine::of(&affine(argument, var).2, var) {
        return Some(power).filter(|power| !power.exponent.is_zero());
    }
    let poly = as_polynomial(argument, var).filter(|poly| poly.degree() >= 2)?;
    let line = (1..poly.degree()).fold(poly.clone(), |poly, _| poly.derivative()).primitive().1;
    poly.derivative().divide(&line.pow(poly.degree() as u32 - 1))?;
    Some(PowerOfLine { line: line.to_expr(var), exponent: Coef::int(poly.degree() as i64) })
}

impl Phase {
    fn of(argument: &Expr, PowerOfLine { line, exponent: degree }: PowerOfLine, var: &Expr) -> Option<Phase> {
        let (offset, scale, core) = affine(argument, var);
        if PowerOfLine::exponent_in(&core, &line, var).is_some() && !is_linear(&core, var) {
            return Some(Phase { offset, scale, core, line, degree });
        }
        let (poly, (constant, slope)) = (as_polynomial(argument, var)?, as_linear(&line, var)?);
        let offset = poly.evaluate(&(-constant / &slope)).to_factored_expr();
        let scale = (poly.leading() / slope.pow(poly.degree() as i64)).to_factored_expr();
        Some(Phase { offset, scale, core: line.pow(&degree.to_expr()), line, degree })
    }

    fn varying(&self) -> Expr {
        &self.scale * &self.core
    }
}

/// The integral of weight·f(α + v), where weight dx = y dv/v and y is locally a multiple of v^order.
struct Moment {
    wave: Wave,
    phase: Phase,
    weight: Expr,
    y: Expr,
    order: Coef,
}

impl Moment {
    /// `wanted` is given twice the order, if that is an integer.
    fn of(integrand: &Expr, var: &Expr, wanted: fn(Option<i64>) -> bool) -> Option<Moment> {
        let (wave, weight) = Wave::split(integrand, var)?;
        let centre = centre(&wave.argument, &weight, var)?;
        let order = (PowerOfLine::exponent_in(&weight, &centre.line, var)? + Coef::one()) / &centre.exponent;
        let phase = wanted((&order * Coef::int(2)).as_integer())
            .then(|| Phase::of(&wave.argument, centre, var))??;
        let y = &weight * &phase.line / (&phase.degree * as_linear(&phase.line, var)?.1).to_factored_expr();
        Some(Moment { wave, phase, weight, y, order })
    }

    /// The integral, given those of the odd and the even wave of v, or of exp v.
    fn shifted(&self, func: Func, [odd, even]: [Expr; 2]) -> Expr {
        let [sine, cosine] = sine_and_cosine(func, &self.phase.offset);
        match func.is_odd() {
            true => cosine * odd + sine * even,
            false => cosine * even + Expr::int(func.sigma()) * sine * odd,
        }
    }

    /// The integral, given that of exp(β·core) for any β.
    fn by_exponentials(&self, integral: impl Fn(&Expr) -> Expr) -> Expr {
        let Phase { offset, scale, .. } = &self.phase;
        let Some(func) = self.wave.func else { return self.wave.growth_at(offset) * integral(scale) };
        let unit = func.exponent_unit();
        let [up, down] =
            [unit.clone(), -&unit].map(|turn| (&turn * offset).exp() * integral(&(turn * scale)));
        let half = Expr::ratio(1, 2);
        if func.is_odd() { (up - down).distribute(&(half / unit)) } else { (up + down).distribute(&half) }
    }
}

pub(super) fn reduce_power(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let moment = Moment::of(integrand, var, |halves| matches!(halves, Some(..0 | 2..)))?;
    let Moment { wave, weight, y, .. } = &moment;
    let (v, order) = (moment.phase.varying(), moment.order.to_expr());
    let result = match moment.order.has_minus() {
        false => {
            y / &v * wave.antiderivative()
                - (order - Expr::one()) * int(weight / v * wave.antiderivative(), var)
        }
        true => y * &wave.value / &order - int(weight * v * wave.derivative(), var) / order,
    };
    Some(vec![Step::from_expr(&result, var)])
}

pub(super) fn exponential_integral(context: &Context, integrand: &Expr) -> Steps {
    let moment = Moment::of(integrand, context.var, |halves| halves == Some(0))?;
    let v = moment.phase.varying();
    let v = if moment.phase.offset.is_zero() { shorter(moment.wave.argument.clone(), v) } else { v };
    let result = match moment.wave.func {
        None => moment.wave.growth_at(&moment.phase.offset) * v.apply(Func::ExpIntegralEi),
        Some(func) => {
            let [odd, even] = match func.is_circular() {
                true => [Func::SinIntegral, Func::CosIntegral],
                false => [Func::SinhIntegral, Func::CoshIntegral],
            };
            // Ci(-v) differs from Ci(v) by a locally constant term.
            moment.shifted(func, [v.apply(odd), if v.has_minus() { -v } else { v }.apply(even)])
        }
    };
    Some(vec![Step::from_expr(&result.distribute(&moment.y), context.var)])
}

pub(super) fn error_function(context: &Context, integrand: &Expr) -> Steps {
    let moment = Moment::of(integrand, context.var, |halves| halves == Some(1))?;
    let Phase { core, line, scale, degree, .. } = &moment.phase;
    let root =
        if core.base() == line { line.pow(&(degree * Coef::ratio(1, 2)).to_expr()) } else { core.sqrt() };
    // The sign of β, and a square root of its size.
    let signed_root = |scale: &Expr| {
        let scale = Coef::from(scale);
        let sign = if looks_negative(&scale, context.assumptions) { -1 } else { 1 };
        let size = scale * Coef::int(sign);
        let simple = square_root(&size, context.assumptions).to_factored_expr();
        (sign, shorter(simple, size.to_factored_expr().sqrt()))
    };
    let result = match moment.wave.func.filter(|func| func.is_circular()) {
        Some(func) => {
            let (sign, rate) = signed_root(&(scale * Expr::int(2) / Expr::pi()));
            let [odd, even] =
                [Func::FresnelS, Func::FresnelC].map(|f| Expr::int(2) * (&rate * &root).apply(f) / &rate);
            moment.shifted(func, [Expr::int(sign) * odd, even])
        }
        None => moment.by_exponentials(|scale| {
            let (sign, rate) = signed_root(scale);
            Expr::pi().sqrt() * (&rate * &root).apply(if sign < 0 { Func::Erf } else { Func::Erfi }) / rate
        }),
    };
    Some(vec![Step::from_expr(&result.distribute(&(&moment.y / root)), context.var)])
}

pub(super) fn incomplete_gamma(context: &Context, integrand: &Expr) -> Steps {
    // Far from 0, one term is shorter than a long reduction, unless that ends in elementary functions.
    let is_far =
        |halves: Option<i64>| halves.is_none_or(|halves| halves < -5 || (halves > 7 && halves % 2 == 1));
    let moment = Moment::of(integrand, context.var, is_far)?;
    let order = moment.order.to_factored_expr();
    let result = moment.by_exponentials(|scale| {
        let z = -(scale * &moment.phase.core);
        -z.pow(&-&order) * Expr::call(Func::Gamma, vec![order.clone(), z])
    });
    Some(vec![Step::from_expr(&result.distribute(&moment.y), context.var)])
}

/// Writes a polynomial factor in powers of the line that the wave or a radical is built on.
pub(super) fn expand_about_line(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (wave, cofactor) = Wave::split(integrand, var)?;
    let line = centre(&wave.argument, &cofactor, var)?.line;
    let (weight, digits) = about_line(&cofactor, &line, var).filter(|(_, digits)| digits.degree() > 0)?;
    let terms = digits.coefs().iter().zip(0..).map(|(digit, k)| {
        Step::default().integral(&(&weight * line.powi(k) * &wave.value), var).scaled(&digit.clone().into())
    });
    Some(vec![terms.sum()])
}
