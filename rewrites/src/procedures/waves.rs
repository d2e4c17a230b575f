//! Algebraic functions times a *wave*: an exponential, a sine or a cosine, circular or hyperbolic.

use saturint_algebra::{Coef, Constant, Expr, Func, Rational, UPoly};

use super::Steps;
use super::forms::{PowerOfLine, affine, derivatives, int, is_exponential, partition, shorter, sigma, times};
use super::fraction::Fraction;
use crate::recognise::{as_linear, as_polynomial};
use crate::roots::{looks_negative, square_root};
use crate::{Context, Step};

pub(super) fn is_sine_or_cosine(expr: &Expr) -> bool {
    matches!(expr.as_unary(), Some((Func::Sin | Func::Cos | Func::Sinh | Func::Cosh, _)))
}

/// The sine and the cosine of the same family as `func`.
pub(super) fn sine_and_cosine(func: Func, angle: &Expr) -> [Expr; 2] {
    if func.is_hyperbolic() { [Func::Sinh, Func::Cosh] } else { [Func::Sin, Func::Cos] }
        .map(|f| angle.apply(f))
}

/// A logarithm of a product of exponentials.
pub(super) fn exponent_of(exponentials: &Expr) -> Expr {
    let factors = exponentials.factors().iter();
    Expr::sum(factors.map(|factor| factor.exponent() * factor.base().apply(Func::Log)))
}

pub(super) fn polynomial_times_waves(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (growth, rest) = partition(integrand, |factor| is_exponential(factor, var));
    let (wave, polynomial) = partition(&rest, is_sine_or_cosine);
    let a = if growth.is_one() { Coef::zero() } else { as_linear(&exponent_of(&growth), var)?.1 };
    let (func, angle) = if wave.is_one() { (Func::Cos, &Expr::zero()) } else { wave.as_unary()? };
    let b = if wave.is_one() { Coef::zero() } else { as_linear(angle, var)?.1 };
    let sigma_b = &b * Coef::int(sigma(func));
    let norm = a.pow(2) - &sigma_b * &b;
let [sine, cosine] = sine_and_cosine(func, angle);
let derivatives = derivatives(&polynomial, var).filter(|_| !(a.is_zero() && b.is_zero()))?;
    // The repeated integrals of the waves are growth·(p sin + q cos), with alternating signs.
    let (mut p, mut q) =
        if func.is_odd() { (-Coef::one(), Coef::zero()) } else { (Coef::zero(), -Coef::one()) };
    let mut step = Step::default();
    if norm.is_zero() {
        // At resonance growth·(a sin - b cos) is constant, and growth·(a sin + b cos) grows at the rate 2a.
        let (steady, growing) = ((&q / &b - &p / &a) / Coef::int(2), (&p / &a + &q / &b) / Coef::int(2));
        let constant = &growth * (a.to_factored_expr() * &sine - b.to_factored_expr() * &cosine);
        step = times(&constant, step.integral(&polynomial, var), var).scaled(&steady.into());
        (p, q) = (&growing * &a, growing * &b);
    }
    for derivative in derivatives {
        (p, q) = match norm.is_zero() {
            true => (-p / (Coef::int(2) * &a), -q / (Coef::int(2) * &a)),
            false => ((&sigma_b * &q - &a * &p) / &norm, (&b * &p - &a * &q) / &norm),
        };
        let (constant, varying) = derivative.split_constant(var);
        let (constant, body) = (Coef::from(&constant), varying * &growth);
        step = step.closed(&p * &constant, &body * &sine).closed(&q * &constant, body * &cosine);
    }
    Some(vec![step])
}

/// One wave f(u).
struct Wave {
    value: Expr,
    /// `None` for an exponential.
    func: Option<Func>,
    argument: Expr,
}

impl Wave {
    /// The wave of an integrand, and its cofactor.
    fn split(integrand: &Expr, var: &Expr) -> Option<(Wave, Expr)> {
        let (value, cofactor) = partition(integrand, |f| is_exponential(f, var) || is_sine_or_cosine(f));
        let (func, argument) = match value.as_unary() {
            Some((func, argument)) => (Some(func), argument.clone()),
            None if value.factors().iter().all(|f| is_exponential(f, var)) => (None, exponent_of(&value)),
            None => return None,
        };
        Some((Wave { value, func, argument }, cofactor))
    }

    /// f′(u).
    fn derivative(&self) -> Expr {
        let Some(func) = self.func else { return self.value.clone() };
        let [sine, cosine] = sine_and_cosine(func, &self.argument);
        if func.is_odd() { cosine } else { Expr::int(sigma(func)) * sine }
    }

    /// F(u), where F′ = f.
    fn antiderivative(&self) -> Expr {
        self.derivative() * Expr::int(self.func.map_or(1, sigma))
    }

    /// exp α, in the wave's own base.
    fn growth_at(&self, offset: &Expr) -> Expr {
        let base =
            if self.value.factors().len() == 1 { self.value.base().clone() } else { Constant::E.into() };
        base.pow(&compact(&(offset / base.apply(Func::Log))))
    }
}

fn compact(constant: &Expr) -> Expr {
    shorter(constant.clone(), Coef::from(constant).to_factored_expr())
}

/// An argument α + β·core, where the core is locally a multiple of line^degree.
struct Phase {
    offset: Expr,
    scale: Expr,
    core: Expr,
    line: Expr,
    degree: Coef,
}

impl Phase {
    fn of(argument: &Expr, cofactor: &Expr, var: &Expr) -> Option<Phase> {
        let about = |line: Expr, poly: UPoly| {
            let ((constant, slope), degree) = (as_linear(&line, var)?, poly.degree() as i64);
            let offset = poly.evaluate(&(-constant / &slope)).to_factored_expr();
            let scale = (poly.leading() / slope.pow(degree)).to_factored_expr();
            Some(Phase { offset, scale, core: line.powi(degree), line, degree: Coef::int(degree) })
        };
        let poly = as_polynomial(argument, var);
        if let Some(poly) = poly.clone().filter(|poly| poly.degree() == 1) {
            let singular =
                partition(cofactor, |factor| factor.exponent().as_integer().is_none_or(|k| k < 0)).0;
            return about(PowerOfLine::of(&singular, var)?.line, poly);
        }
        let (offset, scale, core) = affine(argument, var);
        match PowerOfLine::of(&core, var) {
            Some(PowerOfLine { line, exponent }) => {
                (!exponent.is_zero()).then_some(Phase { offset, scale, core, line, degree: exponent })
            }
            None => {
                let poly = poly.filter(|poly| poly.degree() >= 2)?;
                let below = (1..poly.degree()).fold(poly.clone(), |poly, _| poly.derivative());
                let line = below.primitive().1;
                let is_centred = poly.derivative().divide(&line.pow(poly.degree() as u32 - 1)).is_some();
                is_centred.then(|| about(line.to_expr(var), poly))?
            }
        }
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
    fn of(integrand: &Expr, var: &Expr) -> Option<Moment> {
        let (wave, weight) = Wave::split(integrand, var)?;
        let phase = Phase::of(&wave.argument, &weight, var)?;
        let order = (PowerOfLine::exponent_in(&weight, &phase.line, var)? + Coef::one()) / &phase.degree;
        let y = &weight * &phase.line / (&phase.degree * as_linear(&phase.line, var)?.1).to_factored_expr();
        Some(Moment { wave, phase, weight, y, order })
    }

    /// The order, if it is a multiple of 1/2.
    fn halves(&self) -> Option<i64> {
        (&self.order * Coef::int(2)).as_integer()
    }

    /// The integral, given those of the odd and the even wave of v, or of exp v.
    fn shifted(&self, func: Func, [odd, even]: [Expr; 2]) -> Expr {
        let [sine, cosine] = sine_and_cosine(func, &self.phase.offset);
        match func.is_odd() {
            true => cosine * odd + sine * even,
            false => cosine * even + Expr::int(sigma(func)) * sine * odd,
        }
    }

    /// The integral, given that of exp(β·core) for any β.
    fn by_exponentials(&self, integral: impl Fn(&Expr) -> Expr) -> Expr {
        let Phase { offset, scale, .. } = &self.phase;
        let Some(func) = self.wave.func else { return self.wave.growth_at(offset) * integral(scale) };
        let unit = if func.is_circular() { Expr::i() } else { Expr::one() };
        let [up, down] =
            [unit.clone(), -&unit].map(|turn| (&turn * offset).exp() * integral(&(turn * scale)));
        let half = Expr::ratio(1, 2);
        if func.is_odd() { (up - down).distribute(&(half / unit)) } else { (up + down).distribute(&half) }
    }
}

pub(super) fn reduce_power(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let moment = Moment::of(integrand, var)?;
    let Moment { wave, weight, y, .. } = &moment;
    let (v, order) = (moment.phase.varying(), moment.order.to_expr());
    let result = match moment.halves()? {
        0 | 1 => return None,
        2.. => {
            y / &v * wave.antiderivative()
                - (order - Expr::one()) * int(weight / v * wave.antiderivative(), var)
        }
        _ => y * &wave.value / &order - int(weight * v * wave.derivative(), var) / order,
    };
    Some(vec![Step::from_expr(&result, var)])
}

pub(super) fn exponential_integral(context: &Context, integrand: &Expr) -> Steps {
    let moment = Moment::of(integrand, context.var).filter(|moment| moment.order.is_zero())?;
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
    let moment = Moment::of(integrand, context.var).filter(|moment| moment.halves() == Some(1))?;
    let Phase { core, line, scale, degree, .. } = &moment.phase;
    let root =
        if core.base() == line { line.pow(&(degree * Coef::ratio(1, 2)).to_expr()) } else { core.sqrt() };
    // The sign of β, and a square root of its size.
    let signed_root = |scale: &Expr| {
        let scale = Coef::from(scale);
        let sign = if looks_negative(&scale) { -1 } else { 1 };
        let size = scale * Coef::int(sign);
        (sign, shorter(square_root(&size).to_factored_expr(), size.to_factored_expr().sqrt()))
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
    let moment = Moment::of(integrand, context.var).filter(|moment| moment.halves().is_none())?;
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
    let line = Phase::of(&wave.argument, &cofactor, var)?.line;
    let (weight, polynomial) = partition(&cofactor, |f| PowerOfLine::exponent_in(f, &line, var).is_some());
    let poly = as_polynomial(&polynomial, var).filter(|poly| poly.degree() > 0)?;
    let (constant, slope) = as_linear(&line, var)?;
    let digits = poly.compose(&UPoly::linear(-constant / &slope, slope.recip()));
    let terms = digits.coefs().iter().zip(0..).map(|(digit, k)| {
        Step::default().integral(&(&weight * line.powi(k) * &wave.value), var).scaled(&digit.clone().into())
    });
    Some(vec![terms.fold(Step::default(), Step::plus)])
}

/// Partial fractions beside a wave, down to linear denominators.
pub(super) fn rational_times_wave(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (wave, cofactor) = Wave::split(integrand, var)?;
    let degree = as_polynomial(&wave.argument, var)?.degree();
    let fraction = Fraction::of(&cofactor, var)?;
    let over = |poly: &UPoly, factor: &UPoly, order: u32| {
        let (content, poly) = poly.primitive();
        content.to_factored_expr() * poly.to_expr(var) * factor.to_expr(var).powi(-i64::from(order))
    };
    let term = |rational: Expr| int(rational * &wave.value, var);
    let polynomial = fraction.polynomial_part();
    let result = match fraction.poles.as_slice() {
        [] => return None,
        [(factor, _)] if factor.degree() == 1 && polynomial.is_zero() && degree == 1 => {
            return None;
        }
        [(_, 1)] if polynomial.is_zero() && degree > 1 => return None,
        [(factor, 1)] if polynomial.is_zero() => {
            let poles = fraction.poles_of(factor)?.into_iter();
            Expr::sum(poles.map(|pole| {
                let (content, line) = UPoly::linear(-pole.at, Coef::one()).primitive();
                (pole.residue / content).to_factored_expr() * term(line.to_expr(var).recip())
            }))
        }
        // Hermite's reduction: the cofactor is V′ plus a fraction of lower order.
        [(factor, order)] if polynomial.is_zero() => {
            let inverse = factor.derivative().inverse_mod(factor)?;
            let scale = Coef::from(Rational::new(-1, i64::from(order - 1)));
            let top = (&fraction.numerator * inverse).rem(factor).scale(&scale);
            let excess = &fraction.numerator - (&top * factor.derivative()).scale(&scale.recip());
            let (v, rest) = (over(&top, factor, order - 1), excess.div_rem(factor).0 - top.derivative());
            let lower = if rest.is_zero() { Expr::zero() } else { term(over(&rest, factor, order - 1)) };
            &v * &wave.value + lower - int(v * wave.argument.derivative(var)? * wave.derivative(), var)
        }
        poles => {
            let shares =
                poles.iter().map(|(f, order)| Some(term(over(&fraction.share(f, *order)?, f, *order))));
            Expr::sum(shares.collect::<Option<Vec<_>>>()?) + term(polynomial.to_expr(var))
        }
    };
    Some(vec![Step::from_expr(&result, var)])
}
