//! The field operations. Cancellation is trial division, and only inversion factorises.

use std::borrow::{Borrow, Cow};
use std::ops::Neg;

use super::{Coef, Factors, Quotient, radical};
use crate::budget::{Halt, halt, spend};
use crate::{Integer, Poly, Rational, Sorting, operator};

/// The most origins that a numerator remembers.
const MAX_ORIGINS: usize = 8;

/// The work of a symbolic operation apart from its terms.
const OVERHEAD: u64 = 24;

impl Coef {
    #[inline]
    pub fn scale(&self, factor: &Rational) -> Coef {
        if factor.is_zero() {
            return Coef::zero();
        }
        let number = if factor.is_one() { self.number.clone() } else { &self.number * factor };
        Coef { number, fraction: self.fraction.clone() }
    }

    /// Adds many terms, cancelling only once.
    pub fn sum(terms: impl IntoIterator<Item = impl Borrow<Coef>>) -> Coef {
        let (mut number, mut symbolic) = (Rational::ZERO, Vec::new());
        for term in terms {
            match term.borrow().as_rational() {
                Some(value) => number = number + value,
                None => symbolic.push(term.borrow().clone()),
            }
        }
        symbolic.extend((!number.is_zero()).then(|| number.into()));
        match symbolic.as_slice() {
            [] => return Coef::zero(),
            [single] => return single.clone(),
            [a, b] => return a + b,
            _ => {}
        }
        let common = symbolic.iter().fold(Rational::ZERO, |common, term| common.gcd(&term.number));
        let denominator = common_denominator(&symbolic);
        // Terms over one denominator share the multiplication by its cofactor.
        symbolic.order_by(|a, b| a.denominator().cmp(b.denominator()));
        let groups = symbolic.chunk_by(|a, b| a.denominator() == b.denominator()).map(|group| {
            let numerators: Vec<Poly> =
                group.iter().map(|t| t.numerator().scale(&t.multiple_of(&common))).collect();
            raise(Poly::sum(&numerators), group[0].denominator(), &denominator)
        });
        Coef::cancelled(common.clone(), Poly::sum(&groups.collect::<Vec<_>>()), denominator, Vec::new())
    }

    /// The rational factor as a multiple of one of its divisors.
    pub(super) fn multiple_of(&self, divisor: &Rational) -> Integer {
        Integer::fraction(&if divisor.is_one() { self.number.clone() } else { &self.number / divisor }).0
    }

    #[inline]
    fn plus(&self, other: &Coef) -> Coef {
        match (&self.fraction, &other.fraction) {
            (None, None) => (&self.number + &other.number).into(),
            _ => self.plus_symbolic(other),
        }
    }

    fn plus_symbolic(&self, other: &Coef) -> Coef {
        if self.is_zero() {
            return other.clone();
        }
        if other.is_zero() {
            return self.clone();
        }
        if self.fraction == other.fraction {
            let number = &self.number + &other.number;
            let fraction = if number.is_zero() { None } else { self.fraction.clone() };
            return Coef { fraction, number };
        }
        spend(OVERHEAD);
        let common = self.number.gcd(&other.number);
        if let (Some(a), Some(b)) = (&self.fraction, &other.fraction)
            && a.denominator.is_empty()
            && b.denominator.is_empty()
        {
            let sum =
                a.numerator.combine(&self.multiple_of(&common), &b.numerator, &other.multiple_of(&common));
            let sum = Coef::reduced(sum);
            return Coef { number: sum.number * common, ..sum };
        }
        let (own, others) = (self.denominator(), other.denominator());
        let mut denominator = merge(own, others, u32::max);
        let (a, b) =
            (raise(self.numerator(), own, &denominator), raise(other.numerator(), others, &denominator));
        let sum = a.combine(&self.multiple_of(&common), &b, &other.multiple_of(&common));
        if !denominator.is_empty() && (self.has_radicals() || other.has_radicals()) {
            return Coef::cancelled(common, sum, denominator, Vec::new());
        }
        let (content, mut numerator) = sum.primitive();
        // A factor can cancel only if both terms have the same power of it.
        denominator.retain_mut(|power| {
            if own.contains(power) && others.contains(power) {
                power.1 -= numerator.remove(&power.0, power.1);
            }
            power.1 > 0
        });
        let number = if content.is_one() { common } else { common * content.to_rational() };
        Coef::assemble(number, numerator, denominator, Vec::new())
    }

    fn times(&self, other: &Coef) -> Coef {
        let (a, b) = match (&self.fraction, &other.fraction) {
            (None, _) => return other.scale(&self.number),
            (_, None) => return self.scale(&other.number),
            (Some(a), Some(b)) => (a, b),
        };
        spend(OVERHEAD);
        let (own, others_below) = cancel(&a.numerator, &b.denominator);
        let (others, own_below) = cancel(&b.numerator, &a.denominator);
        let denominator =
            if own_below.is_empty() { others_below } else { merge(&own_below, &others_below, add) };
        let (number, numerator) = (&self.number * &other.number, &*own * &*others);
        let origins = origins(&numerator, [a, b]);
        if a.has_radicals || b.has_radicals {
            return Coef::cancelled(number, numerator, denominator, origins);
        }
        Coef::assemble(number, numerator, denominator, origins)
    }

    /// The normal form of any numerator over the factors of a denominator.
    fn cancelled(number: Rational, numerator: Poly, denominator: Factors, origins: Vec<Poly>) -> Coef {
        let top = Coef::from(numerator);
        if top.is_zero() {
            return top;
        }
        spend(OVERHEAD);
        let whole = top.numerator();
        let (numerator, mut denominator) = cancel(&whole, &merge(top.denominator(), &denominator, add));
        let (mut number, mut numerator) = (number * &top.number, numerator.into_owned());
        let mut index = 0;
        while let Some((factor, count)) = denominator.get_mut(index) {
            match (*count > 0).then(|| radical::divide(&numerator, factor)).flatten() {
                Some(quotient) => {
                    (number, numerator) = (number * &quotient.number, quotient.numerator());
                    *count -= 1;
                }
                None => index += 1,
            }
        }
        denominator.retain(|(_, count)| *count > 0);
        Coef::assemble(number, numerator, denominator, origins)
    }

    /// Halts on zero.
    pub fn recip(&self) -> Coef {
        let Some(fraction) = &self.fraction else { return self.number.recip().into() };
        spend(OVERHEAD);
        let (number, factors) = fraction.numerator_factors();
        let (related, free): (Factors, Factors) = factors.into_iter().partition(|f| radical::occurs_in(&f.0));
        let number = (number * &self.number).recip();
        let numerator = raise(Poly::one(), &[], &fraction.denominator);
        let origins = fraction.denominator.iter().map(|f| f.0.clone()).filter(|f| !f.is_monomial()).collect();
        if !fraction.has_radicals {
            return Coef::assemble(number, numerator, free, origins);
        }
        let start = Coef::cancelled(number, numerator, free, origins);
        related
            .iter()
            .fold(start, |result, (factor, count)| result * radical::invert(factor).pow((*count).into()))
    }

    fn divided(&self, divisor: &Coef) -> Coef {
        // An exact quotient of numerators spares the factorisation.
        if let (Some(a), Some(b)) = (&self.fraction, &divisor.fraction)
            && !b.numerator.is_monomial()
            && let Some(quotient) = a
                .numerator
                .divide(&b.numerator)
                .map(Coef::reduced)
                .or_else(|| radical::divide(&a.numerator, &b.numerator))
        {
            return quotient * (self.without_numerator() * divisor.without_numerator().recip());
        }
        self * divisor.recip()
    }

    pub fn pow(&self, exponent: i64) -> Coef {
        let Some(fraction) = &self.fraction else { return self.number.pow(exponent).into() };
        let Ok(count) = u32::try_from(exponent.unsigned_abs()) else { halt(Halt::TooLarge("an exponent")) };
        match exponent {
            0 => Coef::one(),
            1 => self.clone(),
            ..0 => self.recip().pow(count.into()),
            _ if fraction.has_radicals => {
                let half = self.pow(exponent / 2);
                &half * &half * self.pow(exponent % 2)
            }
            _ => {
                let times =
                    |own: u32| own.checked_mul(count).unwrap_or_else(|| halt(Halt::TooLarge("an exponent")));
                let denominator = fraction.denominator.iter().map(|f| (f.0.clone(), times(f.1))).collect();
                let numerator = fraction.numerator.pow(count);
                let origins = origins(&numerator, [fraction]);
                Coef::assemble(self.number.pow(exponent), numerator, denominator, origins)
            }
        }
    }
}

fn add(a: u32, b: u32) -> u32 {
    a.checked_add(b).unwrap_or_else(|| halt(Halt::TooLarge("an exponent")))
}

/// Inserts factors into a sorted list, combining the exponents of equal ones.
pub(super) fn merge(sorted: &[(Poly, u32)], more: &[(Poly, u32)], combine: fn(u32, u32) -> u32) -> Factors {
    let mut merged = sorted.to_vec();
    for (factor, count) in more {
        match merged.iter_mut().find(|own| own.0 == *factor) {
            Some(own) => own.1 = combine(own.1, *count),
            None => merged.insert(merged.partition_point(|own| own.0 < *factor), (factor.clone(), *count)),
        }
    }
    merged
}

pub(super) fn common_denominator(values: &[Coef]) -> Factors {
    let denominators = values.iter().map(Coef::denominator).filter(|factors| !factors.is_empty());
    denominators.fold(Vec::new(), |common, factors| merge(&common, factors, u32::max))
}

/// What `numerator` becomes when its denominator is raised to a multiple.
pub(super) fn raise(numerator: Poly, denominator: &[(Poly, u32)], multiple: &[(Poly, u32)]) -> Poly {
    multiple.iter().fold(numerator, |product, (factor, count)| {
        match count - denominator.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1) {
            0 => product,
            missing => product * factor.pow(missing),
        }
    })
}

fn cancel<'a>(numerator: &'a Poly, denominator: &[(Poly, u32)]) -> (Cow<'a, Poly>, Factors) {
    let (mut numerator, mut left) = (Cow::Borrowed(numerator), Vec::new());
    for (factor, count) in denominator {
        let count = count - numerator.to_mut().remove(factor, *count);
        left.extend((count > 0).then(|| (factor.clone(), count)));
    }
    (numerator, left)
}

fn origins<const N: usize>(product: &Poly, operands: [&Quotient; N]) -> Vec<Poly> {
    let mut origins = Vec::new();
    if product.size() <= 2 {
        return origins;
    }
    for operand in operands {
        let own = if operand.origins.is_empty() {
            std::slice::from_ref(&operand.numerator)
        } else {
            &operand.origins
        };
        for origin in own {
            let is_useful =
                !origin.is_monomial() && (origin.size() != product.size() || !operand.origins.is_empty());
            if is_useful && origins.len() < MAX_ORIGINS && !origins.contains(origin) {
                origins.push(origin.clone());
            }
        }
    }
    origins
}

operator!(Coef, Add, add, |a, b| a.plus(b));
operator!(Coef, Sub, sub, |a, b| a.plus(&b.neg()));
operator!(Coef, Mul, mul, |a, b| a.times(b));
operator!(Coef, Div, div, |a, b| a.divided(b));

impl Neg for &Coef {
    type Output = Coef;
    fn neg(self) -> Coef {
        -self.clone()
    }
}

impl Neg for Coef {
    type Output = Coef;
    fn neg(self) -> Coef {
        Coef { number: -self.number, fraction: self.fraction }
    }
}
