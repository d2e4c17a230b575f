//! Roots, logarithms and exponentials of constants.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Constant, Expr, Func, Node, Rational};

use super::parts::{argument, is_real, real_and_imaginary};
use super::{Judge, canonical, expanded, has_parameters};

/// Logarithms of integers are split at the primes up to this.
const MAX_PRIME: i64 = 100;

/// A real number as powers of positive numbers, and whether it is their product's negative.
fn positive_factors(real: &Expr, judge: &Judge) -> Option<(Vec<(Expr, Expr)>, bool)> {
    let whole = match has_parameters(real) {
        true => Coef::from(real).to_factored_expr(),
        false => Coef::from(real).to_expr(),
    };
    let (mut factors, mut open, mut is_negative) = (Vec::new(), Vec::new(), false);
    let mut take = |base: &Expr, exponent: &Expr, sign: Ordering| {
        is_negative ^= sign.is_lt() && exponent.as_integer()? % 2 != 0;
        factors.push((
            if sign.is_lt() { base.distribute(&Expr::int(-1)) } else { base.clone() },
            exponent.clone(),
        ));
        sign.is_ne().then_some(())
    };
    for factor in whole.factors() {
        let (base, exponent) = (factor.base(), factor.exponent());
        let sign = match exponent.as_integer() {
            _ if !is_real(base, judge) || !is_real(exponent, judge) => None,
            Some(1 | -1) => judge.known_sign(base),
            Some(_) => judge.sign(base),
            None => judge.sign(base).filter(|sign| sign.is_gt()),
        };
        match sign {
            Some(sign) => take(base, exponent, sign)?,
            None => open.push(factor.clone()),
        }
    }
    // Only the sign of the product of the other factors matters.
    match open.as_slice() {
        [] => {}
        [single] if single.exponent().as_integer().is_some() => {
            take(single.base(), single.exponent(), judge.sign(single.base())?)?
        }
        _ => {
            let rest = Expr::product(open);
            take(&rest, &Expr::one(), judge.sign(&rest)?)?;
        }
    }
    Some((factors, is_negative))
}

/// A principal power whose exponent is not an integer.
pub(super) fn root(base: &Expr, exponent: &Expr, judge: &Judge) -> Option<Expr> {
    if judge.is_zero(base) {
        return judge.sign(exponent)?.is_gt().then(Expr::zero);
    }
    if base.as_number().is_some() || base.as_symbol().is_some() {
        let power = base.pow(exponent);
        return Some(if has_parameters(exponent) {
            judge.assumptions().simplify(&power)
        } else {
            Coef::from(&power).to_expr()
        });
    }
    if !is_real(base, judge) {
        let (real, imaginary) = real_and_imaginary(base, judge)?;
        if !judge.is_zero(&real) {
            return None;
        }
        let sign = Expr::int(judge.sign(&imaginary)? as i64);
        let turn = (&sign * Expr::i() * Expr::pi() * exponent / Expr::int(2)).exp();
        return Some(canonical(&((sign * imaginary).pow(exponent) * turn), judge));
    }
    let (factors, is_negative) = positive_factors(base, judge)?;
    let powers = factors.iter().map(|(base, own)| match denested(base, exponent) {
        Some(root) => root.pow(&(own * exponent * Expr::int(2))),
        None => base.pow(&(own * exponent)),
    });
    Some(Expr::product(powers) * Expr::int(if is_negative { -1 } else { 1 }).pow(exponent))
}

/// √(a + b) = √((a + d)/2) ± √((a - d)/2), where d² = a² - b² is the square of a rational.
fn denested(radicand: &Expr, exponent: &Expr) -> Option<Expr> {
    let [rational, surd] = radicand.terms() else { return None };
    let a = rational
        .as_number()
        .filter(|a| a.is_positive() && (exponent * Expr::int(2)).as_integer().is_some())?;
    let difference = a * a - Coef::from(surd).pow(2).as_rational()?;
    let d = Some(difference).filter(Rational::is_positive)?.root(2)?;
    let [larger, smaller] = [a + &d, a - &d].map(|sum| Expr::from(sum * Rational::HALF).sqrt());
    Some(Coef::from(&if surd.has_minus() { larger - smaller } else { larger + smaller }).to_expr())
}

pub(super) fn logarithm(z: &Expr, judge: &Judge) -> Option<Expr> {
    if !is_real(z, judge) {
        let (real, imaginary) = real_and_imaginary(z, judge)?;
        let size = real_logarithm(&(real.powi(2) + imaginary.powi(2)), judge)?;
        return Some(size.distribute(&Expr::ratio(1, 2)) + Expr::i() * argument(&real, &imaginary, judge)?);
    }
    real_logarithm(z, judge)
}

fn real_logarithm(z: &Expr, judge: &Judge) -> Option<Expr> {
    let (factors, is_negative) = positive_factors(z, judge)?;
    let terms = factors.iter().map(|(base, exponent)| match base.as_number() {
        Some(number) => {
            (of_integer(number.numerator()) - of_integer(number.denominator())).distribute(exponent)
        }
        None if base.is_constant(Constant::E) => exponent.clone(),
        None => of_surd(base).unwrap_or_else(|| base.apply(Func::Log)).distribute(exponent),
    });
    Some(Expr::sum(terms) + Expr::int(is_negative.into()) * Expr::i() * Expr::pi())
}

fn of_integer(mut rest: Rational) -> Expr {
    let mut terms = Vec::new();
    for divisor in (2..MAX_PRIME).map(Rational::from) {
        while (&rest / &divisor).is_integer() {
            rest = rest / &divisor;
            terms.push(Expr::from(divisor.clone()).apply(Func::Log));
        }
    }
    Expr::sum(terms) + Coef::from(&Expr::from(rest).apply(Func::Log)).to_expr()
}

/// log(a - b) = log(a² - b²) - log(a + b), so that conjugate square roots share a logarithm.
fn of_surd(sum: &Expr) -> Option<Expr> {
    let [a, b] = sum.terms() else { return None };
    if a.has_minus() == b.has_minus() {
        return None;
    }
    let conjugate = if a.has_minus() { b - a } else { a - b };
    let norm = Coef::from(&(sum * &conjugate)).as_rational().filter(|norm| norm.is_positive()).cloned()?;
    let is_surd = |term: &Expr| Coef::from(term).pow(2).as_rational().is_some();
    (is_surd(a) && is_surd(b))
        .then(|| of_integer(norm.numerator()) - of_integer(norm.denominator()) - conjugate.apply(Func::Log))
}

/// exp(p log z) = z^p, and the exponential of I times a real angle is its cosine and sine.
pub(super) fn exponential(exponent: &Expr, judge: &Judge) -> Option<Expr> {
    if !exponent.holds_i() && exponent.functions().next().is_none() {
        return None;
    }
    let factor = |term: &Expr| {
        let (log, power) = term.partition_factors(|factor| matches!(factor.as_unary(), Some((Func::Log, _))));
        if let Some((_, z)) = log.as_unary() {
            return z.pow(&power);
        }
        let angle = term / Expr::i();
        let [cosine, sine] = [Func::Cos, Func::Sin].map(|func| canonical(&angle.apply(func), judge));
        let is_closed = |value: &Expr| {
            !value.any(&mut |part| matches!(part.node(), Node::Call(func, _) if func.is_trigonometric()))
        };
        if is_closed(&cosine) && is_closed(&sine) { cosine + Expr::i() * sine } else { term.exp() }
    };
    Some(Expr::product(expanded(exponent).terms().iter().map(factor)))
}
