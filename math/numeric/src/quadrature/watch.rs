//! The operations of an integrand that can make it change abruptly.
//!
//! An integrand has a narrow peak or piece only where some operation magnifies a small change of its
//! operand: exp u where u turns, 1/u and sign u where u is near zero, tanh u where u passes zero. The
//! operand is wide where the peak is narrow, so its zeros and turning points are easy to find.

use saturint_algebra::Func::*;
use saturint_algebra::{Constant, Expr, Node};

use super::phase::angle;
use super::real_value;

/// A power up to this is as smooth as its base.
const MAX_GENTLE_POWER: f64 = 16.0;
/// The most sums that are derived from one to separate its zeros.
const MAX_SEPARATORS: usize = 8;
/// The relative step of a difference quotient is 2^-STEP_BITS.
const STEP_BITS: i64 = 160;

/// One operation, as a function of t.
#[derive(PartialEq)]
pub struct Watch {
    /// About how many times its result changes by its own size while t grows by a factor of e.
    pub pace: Expr,
    /// Where one of these changes its sign, it may have a peak, a step or a singular point.
    pub markers: Vec<Expr>,
    /// Whether a peak falls off like an exponential, so that nothing shows at some distance.
    pub is_steep: bool,
}

/// The watches for all the operations of an expression.
pub fn watches(expr: &Expr, t: &Expr) -> Vec<Watch> {
    let mut parts = Vec::new();
    expr.visit(&mut |part| {
        if part.contains(t) && !parts.contains(&part) {
            parts.push(part);
        }
    });
    let mut found = Vec::new();
    for watch in parts.into_iter().flat_map(|part| own_watches(part, t)) {
        let is_idle = watch.markers.is_empty() && watch.pace.is_free_of(t);
        if !is_idle && !found.contains(&watch) {
            found.push(watch);
        }
    }
    found
}

/// The paces of the angles of all the waves in an expression.
pub fn wave_paces(expr: &Expr, t: &Expr) -> Vec<Expr> {
    let mut paces = Vec::new();
    expr.visit(&mut |part| {
        // A power turns endlessly only with an imaginary exponent that varies.
        let is_real_power =
            matches!(part.node(), Node::Power(_, exponent) if !exponent.holds_i() || exponent.is_free_of(t));
        if !is_real_power
            && part.contains(t)
            && let Some((angle, _)) = angle(part)
        {
            paces.push((t * slope(&angle, t)).apply(Re));
        }
    });
    paces
}

fn own_watches(expr: &Expr, t: &Expr) -> Vec<Watch> {
    let of_size = |u: &Expr| watch_size(u, 1.0, t);
    let of_steps = |u: &Expr| of_size(&(Expr::pi() * u).apply(Sin));
    match expr.node() {
        Node::Product(factors) => Vec::from_iter(watch_product(factors, t)),
        Node::Power(base, exponent) if exponent.contains(t) => {
            vec![watch_value(&(exponent * base.apply(Log)), t), of_size(base)]
        }
        Node::Power(base, exponent) => match exponent.as_integer() {
            Some(whole @ 0..) if whole as f64 <= MAX_GENTLE_POWER => Vec::new(),
            Some(high @ 0..) => vec![watch_high_power(base, high, t)],
            _ => vec![watch_size(base, size_of_power(exponent), t)],
        },
        Node::Call(func, arguments) => match (func, arguments.as_slice()) {
            (Sin | Cos, [u]) => vec![Watch { pace: t * slope(u, t), markers: Vec::new(), is_steep: true }],
            (Tan | Sec, [u]) => vec![of_size(&u.apply(Cos))],
            (Cot | Csc, [u]) => vec![of_size(&u.apply(Sin))],
            (Coth | Csch, [u]) => vec![of_size(u), watch_value(u, t)],
            (Log | Abs | Sign | UnitStep | HeavisideTheta | Surd, [u, ..]) => vec![of_size(u)],
            (Floor | Ceiling, [u]) => vec![of_steps(u)],
            (Mod, [u, modulus]) => vec![of_steps(&(u / modulus))],
            _ if func.is_relation() || matches!(func, Min | Max) => {
                let mut found = Vec::new();
                for (at, a) in arguments.iter().enumerate() {
                    found.extend(arguments[..at].iter().map(|b| of_size(&(a - b))));
                }
                found
            }
            _ if func.is_logical() || func.has_steps() => Vec::new(),
            _ => arguments.iter().map(|u| watch_value(u, t)).collect(),
        },
        _ => Vec::new(),
    }
}

fn size_of_power(exponent: &Expr) -> f64 {
    real_value(&exponent.apply(Abs)).unwrap_or(1.0).max(1.0)
}

/// For an operation that answers to a change of u by 1, as exp u does.
fn watch_value(u: &Expr, t: &Expr) -> Watch {
    Watch { pace: t * slope(u, t), markers: markers(u, t), is_steep: true }
}

/// For an operation that answers to a relative change of u, as a power does.
fn watch_size(u: &Expr, power: f64, t: &Expr) -> Watch {
    let mut markers = markers(u, t);
    // A sum changes its course where a steep term overtakes the others.
    for sum in u.factors().iter().filter(|factor| factor.terms().len() > 1) {
        for term in sum.terms() {
            if term.factors().iter().any(|factor| is_steep(factor, t)) {
                add_factors(&(sum - Expr::int(2) * term), t, &mut markers);
            }
        }
    }
    let pace = Expr::int(power as i64) * t * logarithmic_slope(u, t);
    Watch { pace, markers, is_steep: power > MAX_GENTLE_POWER }
}

/// A high power is flat where its base vanishes.
fn watch_high_power(base: &Expr, power: i64, t: &Expr) -> Watch {
    let mut watch = watch_size(base, power as f64, t);
    watch.markers.retain(|marker| marker != base);
    watch
}

/// A product has a peak where its rising and its falling factors balance, as xⁿ exp(-x) has at n.
fn watch_product(factors: &[Expr], t: &Expr) -> Option<Watch> {
    let steep = Vec::from_iter(factors.iter().filter(|factor| is_steep(factor, t)));
    if steep.len() < 2 {
        return None;
    }
    let rate = Expr::sum(steep.into_iter().map(|factor| logarithmic_slope(factor, t)));
    let mut markers = Vec::new();
    add_zeros(&rate, t, &mut markers);
    Some(Watch { pace: t * rate, markers, is_steep: true })
}

fn is_steep(factor: &Expr, t: &Expr) -> bool {
    let (base, exponent) = (factor.base(), factor.exponent());
    let grows_fast =
        base.as_call().is_some_and(|(func, _)| matches!(func, Gamma | Sinh | Cosh | Sech | Csch));
    let is_high = !exponent.is_one() && exponent.is_free_of(t) && size_of_power(exponent) > MAX_GENTLE_POWER;
    exponent.contains(t) || (base.contains(t) && (grows_fast || is_high))
}

/// The derivative, or a difference quotient where no formula is known.
fn slope(u: &Expr, t: &Expr) -> Expr {
    u.derivative(t).unwrap_or_else(|| {
        let step = Expr::int(2).powi(-STEP_BITS) * t;
        (u.substitute(t, &(t + &step)) - u) / step
    })
}

/// u′/u, factor by factor, so that nothing in it overflows.
fn logarithmic_slope(u: &Expr, t: &Expr) -> Expr {
    let of_factor = |factor: &Expr| match (factor.base(), factor.exponent()) {
        (base, exponent) if exponent.contains(t) => slope(&(exponent * base.apply(Log)), t),
        (base, exponent) => exponent * slope(base, t) / base,
    };
    Expr::sum(u.factors().iter().filter(|factor| factor.contains(t)).map(of_factor))
}

/// The zeros and turning points of an operand, and of the sums inside it.
fn markers(u: &Expr, t: &Expr) -> Vec<Expr> {
    let mut parts = vec![u];
    u.visit(&mut |part| {
        if part != u && part.terms().len() > 1 {
            parts.push(part);
        }
    });
    let mut markers = Vec::new();
    for part in parts {
        add_factors(part, t, &mut markers);
        add_zeros(&slope(part, t), t, &mut markers);
    }
    markers
}

/// Two close zeros of a sum show no change of sign. By Rolle's theorem, a zero of the derivative of the sum
/// over its first term lies between them, and that derivative has a term less.
fn add_zeros(u: &Expr, t: &Expr, markers: &mut Vec<Expr>) {
    add_factors(u, t, markers);
    for factor in u.factors().iter().filter(|factor| wave_paces(factor, t).is_empty()) {
        let mut sum = factor.clone();
        for _ in 0..MAX_SEPARATORS {
            let [first, _, _, ..] = sum.terms() else { break };
            let Some(next) = sum.distribute(&first.recip()).derivative(t) else { break };
            if next.terms().len() >= sum.terms().len() {
                break;
            }
            add_factors(&next, t, markers);
            sum = next;
        }
    }
}

/// Adds the factors that can change their signs for t > 0.
fn add_factors(u: &Expr, t: &Expr, markers: &mut Vec<Expr>) {
    for base in u.factors().iter().map(Expr::base) {
        if base.factors().len() > 1 || !base.exponent().is_one() {
            add_factors(base, t, markers);
        } else if base != t && base.contains(t) && !is_positive_sum(base, t) && !markers.contains(base) {
            markers.push(base.clone());
        }
    }
}

/// Whether an expression is plainly positive, as 1 + 2t² and 1 + exp(t) are.
fn is_positive_sum(u: &Expr, t: &Expr) -> bool {
    let is_positive = |factor: &Expr| {
        let (base, exponent) = (factor.base(), factor.exponent());
        let is_real_power = exponent.as_number().is_some()
            || exponent
                .split_number()
                .1
                .iter()
                .all(|part| part.base() == t && part.exponent().as_number().is_some());
        is_real_power
            && (base == t
                || base.is_constant(Constant::E)
                || base.as_number().is_some_and(|number| number.is_positive()))
    };
    u.terms().iter().all(|term| term.factors().iter().all(is_positive))
}
