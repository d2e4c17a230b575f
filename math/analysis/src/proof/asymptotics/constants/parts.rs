//! Real and imaginary parts of constants whose parameters are real.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Constant, Expr, Func, Node};

use super::super::Quadrant;
use super::super::singular::{Locus, cut, formula, in_simpler_functions};
use super::{Judge, canonical, has_parameters, special};

type Parts = (Expr, Expr);

/// Whether a constant is real. With parameters, its form must show that.
pub fn is_real(constant: &Expr, judge: &Judge) -> bool {
    if !has_parameters(constant) {
        return Quadrant::of_number(constant).is_some_and(|quadrant| quadrant.imaginary.is_eq());
    }
    is_real_in_form(constant, judge)
}

/// Whether a constant and all its parts are real.
pub fn is_real_in_form(constant: &Expr, judge: &Judge) -> bool {
    let is_not_negative = |part: &Expr| judge.sign(part).is_some_and(Ordering::is_ge);
    let is_below_one = |part: &Expr| is_not_negative(&(Expr::one() - part));
    !constant.holds_i()
        && constant.children().all(|child| is_real_in_form(child, judge))
        && match constant.node() {
            Node::Power(base, exponent) => {
                judge.assumptions().is_integer(exponent)
                    || base.is_constant(Constant::E)
                    || is_not_negative(base)
            }
            Node::Call(Func::ArcTan | Func::ArcCot | Func::ArcSinh | Func::ExpIntegralEi, _) => true,
            Node::Call(Func::RootSum, _) => false,
            Node::Call(Func::AppellF1, arguments) => arguments[4..].iter().all(is_below_one),
            Node::Call(Func::EllipticF | Func::EllipticE | Func::EllipticPi, arguments)
                if arguments.len() > 1 =>
            {
                // The path passes no zero of 1 - m sin² or 1 - n sin², which are least at its end or at π/2.
                let (angle, mut factors) = (&arguments[arguments.len() - 2], arguments.clone());
                factors.remove(arguments.len() - 2);
                let is_acute = || is_not_negative(&(Expr::pi().powi(2) / Expr::int(4) - angle.powi(2)));
                let stays_below_one = |factor: &Expr| {
                    is_below_one(factor)
                        || (is_acute() && is_below_one(&(factor * angle.apply(Func::Sin).powi(2))))
                };
                factors.iter().all(stays_below_one)
            }
            Node::Call(func, arguments) => match in_simpler_functions(*func, arguments) {
                Some(simpler) => is_real_in_form(&simpler, judge),
                None => cut(*func, arguments).is_none_or(|cut| is_not_negative(&cut)),
            },
            _ => true,
        }
}

fn times((a, b): &Parts, (c, d): &Parts) -> Parts {
    let expanded = |part: Expr| if b.is_zero() || d.is_zero() { part } else { Coef::from(&part).to_expr() };
    (expanded(a * c - b * d), expanded(a * d + b * c))
}

/// The real and the imaginary part, each written without `I`.
pub fn real_and_imaginary(constant: &Expr, judge: &Judge) -> Option<Parts> {
    let parts = |z: &Expr| real_and_imaginary(z, judge);
    let simple = |z: Expr| canonical(&z, judge);
    match constant.node() {
        Node::Constant(Constant::I) => Some((Expr::zero(), Expr::one())),
        Node::Sum(terms) => {
            let (real, imaginary): (Vec<_>, Vec<_>) = terms.iter().map(parts).collect::<Option<_>>()?;
            Some((Expr::sum(real), Expr::sum(imaginary)))
        }
        Node::Product(factors) => factors
            .iter()
            .try_fold((Expr::one(), Expr::zero()), |all, factor| Some(times(&all, &parts(factor)?))),
        _ if is_real_in_form(constant, judge) => Some((constant.clone(), Expr::zero())),
        Node::Power(base, exponent) => power(&true_parts(base, judge)?, exponent, judge),
        Node::Call(func, arguments) => match (func, arguments.as_slice()) {
            (Func::Log, [z]) => {
                let (real, imaginary) = true_parts(z, judge)?;
                let size = simple((real.powi(2) + imaginary.powi(2)).apply(Func::Log));
                Some((size.distribute(&Expr::ratio(1, 2)), argument(&real, &imaginary, judge)?))
            }
            (_, [z]) if func.is_elementary() => {
                let (real, imaginary) = true_parts(z, judge)?;
                let z = Expr::symbol("$argument");
                let written = &real + Expr::i() * &imaginary;
                if imaginary.is_zero() && is_real_in_form(&real.apply(*func), judge) {
                    return Some((simple(real.apply(*func)), imaginary));
                }
                let z = std::slice::from_ref(&z);
                let plain = in_simpler_functions(*func, z).or_else(|| formula(*func, z, Locus::Cut, 0))?;
                parts(&plain.substitute(&z[0], &written))
            }
            _ => special::real_and_imaginary(*func, arguments, judge),
        },
        _ => None,
    }
}

/// The parts, of which one that vanishes is written 0.
fn true_parts(z: &Expr, judge: &Judge) -> Option<Parts> {
    let (real, imaginary) = real_and_imaginary(z, judge)?;
    let plain = |part: Expr| if judge.is_zero(&part) { Expr::zero() } else { part };
    Some((plain(real), plain(imaginary)))
}

fn power(base: &Parts, exponent: &Expr, judge: &Judge) -> Option<Parts> {
    let (a, b) = base;
    let (simple, norm) = (|z: Expr| canonical(&z, judge), Coef::from(&(a.powi(2) + b.powi(2))).to_expr());
    match exponent.as_number().and_then(|number| number.to_small()) {
        Some((count, 1)) if b.is_zero() => Some((a.powi(count), b.clone())),
        Some((count, 1)) => {
            let unit = if count < 0 { (a / &norm, -b / &norm) } else { base.clone() };
            Some((1..count.abs()).fold(unit.clone(), |product, _| times(&product, &unit)))
        }
        Some((halves, 2)) if !b.is_zero() => {
            let size = simple(norm.sqrt());
            let [real, imaginary] = [&size + a, &size - a].map(|sum| simple((sum / Expr::int(2)).sqrt()));
            power(&(real, Expr::int(judge.sign(b)? as i64) * imaginary), &Expr::int(halves), judge)
        }
        // (r e^(iθ))^(p + iq) = r^p e^(-qθ) e^(i(pθ + q log r))
        _ => {
            let (p, q) = true_parts(exponent, judge)?;
            let angle = argument(a, b, judge)?;
            let radius = if b.is_zero() { Expr::int(judge.sign(a)? as i64) * a } else { simple(norm.sqrt()) };
            let (size, turn) =
                (radius.pow(&p) * (-&q * &angle).exp(), p * angle + q * radius.apply(Func::Log));
            Some((simple(&size * turn.apply(Func::Cos)), simple(size * turn.apply(Func::Sin))))
        }
    }
}

/// The principal argument.
pub(super) fn argument(real: &Expr, imaginary: &Expr, judge: &Judge) -> Option<Expr> {
    let half_turn = || Some(if judge.sign(imaginary)?.is_lt() { -Expr::pi() } else { Expr::pi() });
    let slope = || canonical(&(imaginary / real).apply(Func::ArcTan), judge);
    Some(match judge.sign(real)? {
        Ordering::Greater => slope(),
        Ordering::Equal => half_turn()? / Expr::int(2),
        Ordering::Less => slope() + half_turn()?,
    })
}
