//! Powers with fractional or symbolic exponents, as products of generators.

use super::Coef;
use crate::budget::{Halt, halt, spend};
use crate::{Constant, Expr, Integer, Poly, Rational};

/// Numbers under a radical are searched for prime factors up to this bound.
const MAX_TRIAL_DIVISOR: i64 = 1 << 16;
const MAX_INDEX: i64 = 1 << 20;

pub fn smallest_prime_factor(number: u32) -> u32 {
    (2..)
        .take_while(|d| d * d <= u64::from(number))
        .find(|d| u64::from(number) % d == 0)
        .map_or(number, |d| d as u32)
}

/// The principal power, by z^(u + v) = z^u z^v and z^(k u) = (z^u)^k for an integer k.
pub fn to_power(base: &Expr, exponent: &Expr) -> Coef {
    if let Some(whole) = exponent.as_integer() {
        return Coef::from(base).pow(whole);
    }
    let exponent = Coef::from(exponent);
    if let Some(number) = exponent.as_rational() {
        return Coef::from(base).principal_power(number);
    }
    if base.is_zero() {
        return Coef::generator(&base.pow(&exponent.to_expr()));
    }
    let (numerator, below) = (exponent.numerator(), exponent.without_numerator());
    numerator.terms().fold(Coef::one(), |product, (number, powers)| {
        let monomial =
            powers.iter().fold(Poly::from(number.clone()), |m, (x, k)| m * Poly::generator(x).pow(*k));
        product * to_term(base, &(Coef::reduced(monomial) * &below))
    })
}

/// The power whose exponent is a single term.
fn to_term(base: &Expr, exponent: &Coef) -> Coef {
    if let Some(number) = exponent.as_rational() {
        return Coef::from(base).principal_power(number);
    }
    let unit = exponent.scale(&exponent.number.recip()).to_expr();
    let (sign, factors) = unit.split_number();
    let (unit, multiple) = (Expr::product(factors.iter().cloned()), sign * &exponent.number);
    if base.is_constant(Constant::E) && unit == Expr::i() * Expr::pi() {
        return root_of_unity(&multiple);
    }
    let power = |base: &Expr, multiple: &Rational| {
        let generator = |step: Rational| generator(base, &(Expr::from(step) * &unit));
        tower(multiple, |whole| generator(Rational::ONE).pow(whole), generator)
    };
    match base.as_number().filter(|number| number.is_positive()) {
        Some(number) => {
            product(prime_factors(number).iter().map(|(p, k)| power(&p.clone().into(), &(k * &multiple))))
        }
        None => power(base, &multiple),
    }
}

fn product(factors: impl Iterator<Item = Coef>) -> Coef {
    factors.fold(Coef::one(), |product, factor| product * factor)
}

/// A power as one generator, unless it simplifies to something else.
fn generator(base: &Expr, exponent: &Expr) -> Coef {
    let power = base.pow(exponent);
    if power.base() == base && *power.exponent() == *exponent {
        Coef::generator(&power)
    } else {
        Coef::from(&power)
    }
}

/// Writes an exponent as an integer plus multiples d/pᵏ with 0 ≤ d < p, and multiplies the powers.
/// `root` gives the power with exponent 1/pᵏ.
fn tower(exponent: &Rational, whole: impl Fn(i64) -> Coef, root: impl Fn(Rational) -> Coef) -> Coef {
    let (mut rest, mut result) = (exponent.clone(), Coef::one());
    loop {
        let Some((numerator, index)) = rest.to_small().filter(|&(_, index)| index <= MAX_INDEX) else {
            if rest.is_integer() {
                halt(Halt::TooLarge("an exponent"));
            }
            // A long decimal is left whole. That only hides its relation to other powers.
            return result * root(rest);
        };
        if index == 1 {
            return if numerator == 0 { result } else { result * whole(numerator) };
        }
        let prime = i64::from(smallest_prime_factor(index as u32));
        let mut cofactor = index;
        while cofactor % prime == 0 {
            cofactor /= prime;
        }
        spend(prime as u64);
        let digit = (1..prime).find(|d| (d * cofactor) % prime == numerator.rem_euclid(prime));
        let digit = digit.expect("the cofactor is invertible modulo the prime");
        let step = Rational::new(cofactor, index);
        rest = rest - &step * Rational::from(digit);
        result = result * root(step).pow(digit);
    }
}

/// (-1)^exponent. The roots that square roots can express are so written, to keep them related.
fn root_of_unity(exponent: &Rational) -> Coef {
    let (i, square_root) = (Coef::generator(&Expr::i()), |n| Coef::generator(&Expr::int(n).sqrt()));
    let root = |step: Rational| match step.to_small() {
        Some((_, 2)) => i.clone(),
        Some((_, 3)) => (Coef::one() + &i * square_root(3)).scale(&Rational::HALF),
        Some((_, 4)) => ((Coef::one() + &i) * square_root(2)).scale(&Rational::HALF),
        _ => Coef::generator(&Expr::int(-1).pow(&step.into())),
    };
    tower(exponent, |whole| Coef::int(-1).pow(whole), root)
}

/// The prime factors of a positive number. What trial division leaves is kept whole, or as a power.
fn prime_factors(number: &Rational) -> Vec<(Rational, Rational)> {
    let (numerator, denominator) = Integer::fraction(number);
    let mut factors = Vec::new();
    for (mut rest, sign) in [(numerator, 1), (denominator, -1)] {
        for divisor in std::iter::once(2).chain((3..MAX_TRIAL_DIVISOR).step_by(2)) {
            if rest.to_i64().is_some_and(|rest| rest < divisor * divisor) {
                break;
            }
            spend(1);
            let mut count = 0;
            while let Some(quotient) = rest.divide(&divisor.into()) {
                (rest, count) = (quotient, count + sign);
            }
            factors.extend((count != 0).then(|| (divisor.into(), count.into())));
        }
        let rest = rest.to_rational();
        let mut degrees = (2..=rest.bits() as u32 / MAX_TRIAL_DIVISOR.ilog2()).rev();
        let (base, count) =
            degrees.find_map(|degree| Some((rest.root(degree)?, degree))).unwrap_or((rest, 1));
        factors.extend((!base.is_one()).then(|| (base, (sign * i64::from(count)).into())));
    }
    factors
}

impl Coef {
    /// The principal power. Only a positive number is taken out of a symbolic base.
    pub fn principal_power(&self, exponent: &Rational) -> Coef {
        if let Some(whole) = exponent.to_integer() {
            return self.pow(whole);
        }
        if self.is_zero() {
            return if exponent.is_negative() { self.recip() } else { Coef::zero() };
        }
        let roots = |base: &Coef, exponent: &Rational| {
            let radicand = base.to_expr();
            tower(exponent, |whole| base.pow(whole), |step| generator(&radicand, &step.into()))
        };
        let magnitude = self.number.abs();
        let primes =
            prime_factors(&magnitude).into_iter().map(|(p, count)| roots(&p.into(), &(count * exponent)));
        let rest = self.scale(&magnitude.recip());
        product(primes)
            * match &rest.fraction {
                None if rest.is_one() => rest,
                None => root_of_unity(exponent),
                Some(f) if f.denominator.is_empty() && f.numerator == Poly::generator(&Expr::i()) => {
                    root_of_unity(&(exponent * &rest.number * Rational::HALF))
                }
                Some(_) => roots(&rest, exponent),
            }
    }
}
