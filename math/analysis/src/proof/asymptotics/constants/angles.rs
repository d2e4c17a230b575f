//! Trigonometric functions of constants, and their inverses.

use std::f64::consts::PI;

use saturint_algebra::{Coef, Expr, Func, Rational};

use super::super::estimate;
use super::super::singular::in_simpler_functions;
use super::{Judge, canonical, expanded, has_parameters, is_real};

/// Angles in this many parts of π are tried as the value of an inverse function.
const PARTS_OF_PI: i64 = 120;
/// An estimate is this near to the angle that it suggests. The exact test follows.
const NEARNESS: f64 = 1e-7;
/// A multiple of an inverse function up to this is taken apart by the addition formulas.
const MAX_MULTIPLE: i64 = 8;

/// cos(r π) in square roots, for a denominator that divides 12, or is 5 or 10.
fn exact_cosine(turns: &Rational) -> Option<Coef> {
    let root = |n| Coef::from(&Expr::int(n).sqrt());
    let (numerator, denominator) = turns.to_small()?;
    let first = match denominator {
        1 | 2 | 3 | 4 | 6 => {
            return Some(Coef::from(&(Expr::from(turns.clone()) * Expr::pi()).apply(Func::Cos)));
        }
        5 => (Coef::one() + root(5)) / Coef::int(4),
        12 => (root(6) + root(2)) / Coef::int(4),
        _ => return None,
    };
    // cos (k + 1)θ = 2 cos θ cos kθ - cos (k - 1)θ
    let step = |(cosine, next): (Coef, Coef), _| (next.clone(), Coef::int(2) * &first * next - cosine);
    Some((0..numerator.rem_euclid(2 * denominator)).fold((Coef::one(), first.clone()), step).0)
}

fn turns_of(angle: &Expr) -> Option<Rational> {
    (angle / Expr::pi()).as_number().cloned()
}

pub(super) fn wave(func: Func, angle: &Expr, judge: &Judge) -> Option<Expr> {
    let (p, q) = func.sine_cosine_powers()?;
    if has_parameters(angle) && angle.contains(&Expr::pi()) {
        let simpler = judge.assumptions().simplify(&expanded(angle).apply(func));
        return Some(simpler).filter(|simpler| {
            simpler.leaf_count() <= angle.leaf_count() + 1 || !simpler.contains(&Expr::pi())
        });
    }
    if let Some(turns) = turns_of(angle)
        && func.is_circular()
    {
        return of_rational_angle((p, q), &turns);
    }
    let (sine, cosine) = sine_and_cosine(angle, func.is_circular())?;
    Some(Coef::from(&canonical(&(sine.powi(p) * cosine.powi(q)), judge)).to_expr())
}

/// The function of an angle between 0 and π/4, or its value if that has no nested root.
fn of_rational_angle((p, q): (i64, i64), turns: &Rational) -> Option<Expr> {
    let complement = Rational::HALF - turns;
    let exact = |turns: &Rational, power: i64| {
        if power == 0 { Some(Coef::one()) } else { Some(exact_cosine(turns)?.pow(power)) }
    };
    if let Some((sine, cosine)) = exact(&complement, p).zip(exact(turns, q)) {
        return Some((sine * cosine).to_expr());
    }
    // tan θ = sin 2θ/(1 + cos 2θ)
    let double = turns + turns;
    if let Some((sine, cosine)) = exact_cosine(&(Rational::HALF - &double)).zip(exact_cosine(&double))
        && p == -q
    {
        return Some((sine / (Coef::one() + cosine)).pow(p).to_expr());
    }
    let quarters = (double + Rational::HALF).floor() * Rational::HALF;
    let rest = Expr::symbol("$angle");
    let shifted = (&rest + Expr::from(quarters.clone()) * Expr::pi())
        .apply(Func::from_sine_cosine_powers((p, q), false)?);
    Some(shifted.substitute(&rest, &(Expr::from(turns - quarters) * Expr::pi())))
}

/// The sine and cosine of a sum of whole multiples of inverse functions, or of logarithms.
fn sine_and_cosine(angle: &Expr, is_circular: bool) -> Option<(Expr, Expr)> {
    let (one, sigma) = (Expr::one(), Expr::int(if is_circular { -1 } else { 1 }));
    let mut sum = (Expr::zero(), one.clone());
    for term in angle.terms() {
        let (number, [call]) = term.split_number() else { return None };
        let (func, z) = call.as_unary()?;
        let ((sine, cosine), count) = match (func, is_circular) {
            (Func::Log, false) => {
                let growth = z.pow(&number.into());
                (((&growth - growth.recip()) / Expr::int(2), (&growth + growth.recip()) / Expr::int(2)), 1)
            }
            (Func::ArcSin, true) | (Func::ArcSinh, false) => {
                ((z.clone(), (&one + &sigma * z.powi(2)).sqrt()), number.to_integer()?)
            }
            (Func::ArcCos, true) => (((&one - z.powi(2)).sqrt(), z.clone()), number.to_integer()?),
            (Func::ArcCosh, false) => {
                (((z - &one).sqrt() * (z + &one).sqrt(), z.clone()), number.to_integer()?)
            }
            (Func::ArcTan, true) | (Func::ArcTanh, false) => {
                let cosine = (&one - &sigma * z.powi(2)).sqrt().recip();
                ((z * &cosine, cosine), number.to_integer()?)
            }
            _ => return None,
        };
        if count.abs() > MAX_MULTIPLE {
            return None;
        }
        let sine = Expr::int(count.signum()) * sine;
        for _ in 0..count.abs() {
            sum = (&sum.0 * &cosine + &sum.1 * &sine, &sum.1 * &cosine + &sigma * &sum.0 * &sine);
        }
    }
    Some(sum)
}

pub(super) fn inverse(func: Func, z: &Expr, judge: &Judge) -> Option<Expr> {
    if let Some(simpler) = in_simpler_functions(func, std::slice::from_ref(z)) {
        return Some(canonical(&simpler, judge));
    }
    if has_parameters(z) {
        return is_real(z, &judge.without_choosing()).then(|| of_wave(func, z, &judge.without_choosing()))?;
    }
    match func {
        Func::ArcSin | Func::ArcCos | Func::ArcTan => {
            of_wave(func, z, judge).or_else(|| rational_angle(func, z))
        }
        Func::ArcSinh | Func::ArcTanh => z
            .as_unary()
            .filter(|call| Some(call.0) == func.inverse() && !z.holds_i())
            .map(|call| call.1.clone()),
        Func::ArcCosh => rational_angle(Func::ArcCos, z).map(|angle| Expr::i() * angle),
        _ => None,
    }
}

/// arcsin(sin θ), arctan(cot θ) and their like, for a real θ.
fn of_wave(func: Func, z: &Expr, judge: &Judge) -> Option<Expr> {
    let (inner, angle) = z.as_unary()?;
    let quarter = Expr::pi() / Expr::int(2);
    let angle = match (func, inner) {
        (Func::ArcSin | Func::ArcCos, Func::Sin) | (Func::ArcTan, Func::Tan) => angle.clone(),
        (Func::ArcSin | Func::ArcCos, Func::Cos) | (Func::ArcTan, Func::Cot) => &quarter - angle,
        _ => return None,
    };
    let turns = judge.floor(&((&angle + &quarter) / Expr::pi()))?;
    let sign = Expr::int(if func != Func::ArcTan && turns % 2 != 0 { -1 } else { 1 });
    let principal = sign * (angle - Expr::int(turns) * Expr::pi());
    Some(expanded(&if func == Func::ArcCos { quarter - principal } else { principal }))
}

/// The value as a rational multiple of π. An estimate suggests it, and cos 2θ confirms it exactly.
fn rational_angle(func: Func, z: &Expr) -> Option<Expr> {
    let angle = estimate(&z.apply(func)).filter(|angle| angle.im == 0.0)?.re * PARTS_OF_PI as f64 / PI;
    let turns = Rational::new(
        Some(angle.round()).filter(|parts| (parts - angle).abs() < NEARNESS)? as i64,
        PARTS_OF_PI,
    );
    let (square, one) = (Coef::from(z).pow(2), Coef::one());
    let cosine = match func {
        Func::ArcSin => one - Coef::int(2) * square,
        Func::ArcCos => Coef::int(2) * square - one,
        _ => (&one - &square) / (one + square),
    };
    (cosine - exact_cosine(&(&turns + &turns))?).is_zero().then(|| Expr::from(turns) * Expr::pi())
}
