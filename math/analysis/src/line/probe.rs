//! Quick values in `f64`, in which what is zero but for rounding is zero, so that 0/0 shows.
//!
//! It stands beside the `Evaluator` for speed. Most expressions are asked only once, and for that this walk over
//! the tree is about ten times as fast as compiling a tape and running it with control of the error. So it only
//! guides, and it leaves all but the common functions to the `Evaluator`.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};

use saturint_algebra::budget::spend;
use saturint_algebra::{Constant, Expr, Func, Node};
use saturint_numeric::{Complex64, Evaluator};

/// What is this small beside the numbers that it came from is rounding noise.
const NOISE: f64 = 1e-10;

type Symbols<'a> = &'a dyn Fn(&Expr) -> Option<f64>;

fn snap(value: f64, scale: f64) -> f64 {
    if value.abs() <= NOISE * scale { 0.0 } else { value }
}

fn snap_to_integer(value: f64) -> f64 {
    if snap(value - value.round(), value.abs()) == 0.0 { value.round() } else { value }
}

fn size(z: Complex64) -> f64 {
    z.re.abs().max(z.im.abs())
}

pub(super) fn value(expr: &Expr, symbols: Symbols) -> Option<Complex64> {
    let of = |part: &Expr| value(part, symbols);
    let z = match expr.node() {
        Node::Number(number) => return Some(number.to_f64().into()),
        Node::Symbol(_) => return symbols(expr).map(Complex64::from),
        Node::Constant(Constant::Pi) => PI.into(),
        Node::Constant(Constant::E) => E.into(),
        Node::Constant(Constant::I) => Complex64::I,
        Node::Constant(_) => Evaluator::new(expr, &[Expr::symbol("x")])?.at(&[0.0])?,
        Node::Sum(terms) => sum(terms.iter().map(of))?,
        Node::Product(factors) => factors.iter().map(of).product::<Option<_>>()?,
        Node::Power(base, exponent) => power(of(base)?, of(exponent)?)?,
        Node::Call(Func::Piecewise, arguments) => {
            let mut pieces = arguments.chunks(2);
            of(&pieces.find(|piece| piece.get(1).is_none_or(|test| holds(test, symbols)))?[0])?
        }
        Node::Call(func, arguments) => match arguments.as_slice() {
            [only] => of(only).and_then(|z| unary(*func, z).unwrap_or_else(|| exactly(*func, &[z])))?,
            _ => several(*func, &arguments.iter().map(of).collect::<Option<Vec<_>>>()?)?,
        },
    };
    // Adding zero turns -0.0 into 0.0, which is the side of a cut that principal values take.
    let tidy =
        if z.im == 0.0 { z.re.into() } else { Complex64::new(snap(z.re, size(z)), snap(z.im, size(z))) };
    z.is_finite().then_some(tidy + 0.0)
}

fn sum(terms: impl Iterator<Item = Option<Complex64>>) -> Option<Complex64> {
    let (mut total, mut scale) = (Complex64::ZERO, 0f64);
    for term in terms {
        (total, scale) = (total + term?, scale.max(size(term?)));
    }
    Some(Complex64::new(snap(total.re, scale), snap(total.im, scale)))
}

fn power(base: Complex64, exponent: Complex64) -> Option<Complex64> {
    match (base.im == 0.0 && exponent.im == 0.0, exponent.re.fract() == 0.0) {
        _ if base == Complex64::ZERO => (exponent.re > 0.0).then_some(base),
        (true, true) if exponent.re.abs() < 64.0 => Some(base.re.powi(exponent.re as i32).into()),
        (true, is_whole) if is_whole || base.re > 0.0 => Some(base.re.powf(exponent.re).into()),
        _ => Some(base.powc(exponent)),
    }
}

fn holds(condition: &Expr, symbols: Symbols) -> bool {
    match condition.as_call() {
        Some((Func::And, parts)) => parts.iter().all(|part| holds(part, symbols)),
        Some((Func::Or, parts)) => parts.iter().any(|part| holds(part, symbols)),
        Some((Func::Not, [part])) => !holds(part, symbols),
        Some((Func::Element, [z, set])) => value(z, symbols)
            .is_some_and(|z| z.im == 0.0 && (set.calls(Func::Reals) || snap_to_integer(z.re).fract() == 0.0)),
        Some((func, [a, b])) => match sum([value(a, symbols), value(b, symbols).map(|z| -z)].into_iter()) {
            Some(z) if z.im == 0.0 => {
                func.accepts(z.re.partial_cmp(&0.0).unwrap_or(Ordering::Equal)) == Some(true)
            }
            _ => func == Func::Unequal,
        },
        _ => false,
    }
}

/// The value of a common function at a real argument, or `None` if this is not such a case.
fn unary(func: Func, z: Complex64) -> Option<Option<Complex64>> {
    let x = snap_to_integer(z.re);
    let sign = if x == 0.0 { 0.0 } else { x.signum() };
    let real = match func {
        Func::Abs => z.norm(),
        Func::Re => z.re,
        Func::Im => z.im,
        Func::Log => return Some(Some(Complex64::new(x, z.im).ln())),
        Func::ArcSec | Func::ArcCsc | Func::ArcSech | Func::ArcCsch if z.norm() == 0.0 => return Some(None),
        _ if z.im != 0.0 => return None,
        _ if func.is_trigonometric() => {
            let (p, q) = func.sine_cosine_powers()?;
            let (sin, cos) = if func.is_circular() { z.re.sin_cos() } else { (x.sinh(), x.cosh()) };
            if !cos.is_finite() {
                return None;
            }
            snap(sin, x.abs().min(1.0)).powi(p as i32) * snap(cos, 1.0).powi(q as i32)
        }
        Func::ArcTan => x.atan(),
        Func::ArcCot => x.recip().atan(),
        Func::ArcSinh => x.asinh(),
        Func::ArcSin if x.abs() <= 1.0 => x.asin(),
        Func::ArcCos if x.abs() <= 1.0 => x.acos(),
        Func::ArcTanh if x.abs() <= 1.0 => x.atanh(),
        Func::Sign => sign,
        Func::Floor => x.floor(),
        Func::Ceiling => x.ceil(),
        Func::UnitStep => f64::from(u8::from(x >= 0.0)),
        Func::HeavisideTheta => (1.0 + sign) / 2.0,
        _ => return None,
    };
    Some(Some(real.into()))
}

fn several(func: Func, arguments: &[Complex64]) -> Option<Complex64> {
    let reals = || arguments.iter().map(|z| (z.im == 0.0).then_some(z.re)).collect::<Option<Vec<f64>>>();
    Some(Complex64::from(match (func, arguments) {
        (Func::Min, _) => reals()?.into_iter().reduce(f64::min)?,
        (Func::Max, _) => reals()?.into_iter().reduce(f64::max)?,
        (Func::Mod, [z, m]) => reals().map(|_| z.re - m.re * snap_to_integer(z.re / m.re).floor())?,
        (Func::Surd, [z, n]) => reals().map(|_| z.re.abs().powf(n.re.recip()).copysign(z.re))?,
        _ => return exactly(func, arguments),
    }))
}

/// What the compilation of one call is charged.
const CALL_WORK: u64 = 50;

fn exactly(func: Func, arguments: &[Complex64]) -> Option<Complex64> {
    spend(CALL_WORK);
    let snapped = |z: &Complex64| Complex64::new(snap_to_integer(z.re), snap_to_integer(z.im));
    let (mut names, mut values) = (vec![Expr::symbol("x")], vec![Complex64::ZERO]);
    // An order is often known only as a whole number.
    let argument = |(place, z): (usize, Complex64)| {
        if place + 1 < arguments.len() && z.im == 0.0 && z.re.fract() == 0.0 {
            return Expr::int(z.re as i64);
        }
        names.push(Expr::symbol(&format!("z{place}")));
        values.push(z);
        names[names.len() - 1].clone()
    };
    let call = Expr::call(func, arguments.iter().map(snapped).enumerate().map(argument).collect());
    Evaluator::new(&call, &names)?.at_complex(&values)
}
