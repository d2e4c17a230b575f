//! Exact rational functions: the field of coefficients.
//!
//! Generators are free, except for `I` and radicals, whose powers are reduced. Without those, the
//! form is canonical. With them, zero is still recognised, but a denominator such as a + I b is not
//! rationalised, so equal values may differ in form: compare them by subtracting.

mod arithmetic;
mod content;
mod expression;
mod power;
mod radical;
mod root;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

pub(crate) use radical::Relation;
use triomphe::Arc;

use crate::symbolic::poly::modular::PrimeField;
use crate::{Expr, Integer, Poly, Rational, Sorting};

/// A rational number times a primitive polynomial, over powers of irreducible polynomials.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Coef {
    number: Rational,
    /// Absent from a plain number.
    fraction: Option<Arc<Quotient>>,
}

/// Primitive polynomials without a minus, in ascending order, with positive exponents.
type Factors = Vec<(Poly, u32)>;

struct Quotient {
    numerator: Poly,
    denominator: Factors,
    /// Polynomials that the numerator was multiplied from, which spare factorising it from scratch.
    /// They are no part of the value.
    origins: Vec<Poly>,
    has_radicals: bool,
}

impl Coef {
    /// Wraps parts that are in normal form already.
    fn assemble(number: Rational, numerator: Poly, denominator: Factors, origins: Vec<Poly>) -> Coef {
        if number.is_zero() || (numerator.is_constant() && denominator.is_empty()) {
            return number.into();
        }
        let has_radicals = radical::occurs_in(&numerator)
            || denominator.iter().any(|(factor, _)| radical::occurs_in(factor));
        Coef { number, fraction: Some(Arc::new(Quotient { numerator, denominator, origins, has_radicals })) }
    }

    /// A polynomial in which no power of a radical needs reducing.
    fn reduced(poly: Poly) -> Coef {
        let (content, primitive) = poly.primitive();
        Coef::assemble(content.to_rational(), primitive, Vec::new(), Vec::new())
    }

    fn generator(generator: &Expr) -> Coef {
        Coef::reduced(Poly::generator(generator))
    }

    pub const fn zero() -> Coef {
        Coef { number: Rational::ZERO, fraction: None }
    }

    #[inline]
    pub fn one() -> Coef {
        Rational::ONE.into()
    }

    #[inline]
    pub fn int(value: i64) -> Coef {
        Rational::from(value).into()
    }

    pub fn ratio(numerator: i64, denominator: i64) -> Coef {
        Rational::new(numerator, denominator).into()
    }

    pub fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.fraction.is_none() && self.number.is_one()
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        self.fraction.is_none().then_some(&self.number)
    }

    #[inline]
    pub fn as_integer(&self) -> Option<i64> {
        self.as_rational()?.to_integer()
    }

    /// The rational factor, which carries the sign.
    pub fn number(&self) -> &Rational {
        &self.number
    }

    /// The primitive numerator, which has no minus.
    pub fn numerator(&self) -> Poly {
        self.fraction.as_ref().map_or_else(Poly::one, |fraction| fraction.numerator.clone())
    }

    /// The irreducible factors of the denominator, with their multiplicities.
    #[inline]
    pub fn denominator(&self) -> &[(Poly, u32)] {
        self.fraction.as_ref().map_or(&[], |fraction| &fraction.denominator)
    }

    fn polys(&self) -> impl Iterator<Item = &Poly> {
        let numerator = self.fraction.iter().map(|fraction| &fraction.numerator);
        numerator.chain(self.denominator().iter().map(|(factor, _)| factor))
    }

    /// Whether a generator has a relation: `I`, or a power with a fractional exponent.
    pub fn has_radicals(&self) -> bool {
        self.fraction.as_ref().is_some_and(|fraction| fraction.has_radicals)
    }

    /// Whether the first term of the numerator is negative. Exactly one of c and -c has a minus,
    /// unless c is zero. None of a - b, 1 - a, b² - 4 a c and b c - a d has one.
    #[inline]
    pub fn has_minus(&self) -> bool {
        self.number.is_negative()
    }

    /// The constant term of a polynomial, or zero if there is a symbolic denominator.
    pub fn constant_term(&self) -> Rational {
        match &self.fraction {
            None => self.number.clone(),
            Some(fraction) if !fraction.denominator.is_empty() => Rational::ZERO,
            Some(fraction) => &self.number * fraction.numerator.constant_term().to_rational(),
        }
    }

    /// The number of terms in the numerator and in the factors of the denominator.
    pub fn size(&self) -> usize {
        self.polys().map(Poly::size).sum::<usize>().max(1)
    }

    /// Whether some generator contains `part`.
    pub fn contains(&self, part: &Expr) -> bool {
        self.polys().flat_map(Poly::generators).any(|generator| generator.contains(part))
    }

    /// The distinct generators, in order.
    pub fn generators(&self) -> Vec<Expr> {
        let mut generators: Vec<Expr> = self.polys().flat_map(Poly::generators).cloned().collect();
        generators.order();
        generators.dedup();
        generators
    }

    /// The complete factorisation. Factors of the denominator have negative multiplicities.
    pub fn factors(&self) -> (Rational, Vec<(Poly, i64)>) {
        let Some(fraction) = &self.fraction else { return (self.number.clone(), Vec::new()) };
        let (number, above) = fraction.numerator_factors();
        let above = above.into_iter().map(|(factor, count)| (factor, i64::from(count)));
        let below = fraction.denominator.iter().map(|(factor, count)| (factor.clone(), -i64::from(*count)));
        (&self.number * number, above.chain(below).collect())
    }

    /// Replaces a generator. Other generators that contain it are left as they are.
    pub fn substitute(&self, generator: &Expr, value: &Coef) -> Coef {
        let holds = |poly: &Poly| poly.generators().contains(generator);
        if !self.polys().any(holds) {
            return self.clone();
        }
        let evaluate = |poly: &Poly| {
            let coefficients = poly.coefficients(generator).into_iter().rev();
            coefficients.fold(Coef::zero(), |sum, coefficient| sum * value + Coef::reduced(coefficient))
        };
        let (changed, kept): (Factors, Factors) =
            self.denominator().iter().cloned().partition(|f| holds(&f.0));
        let start = evaluate(&self.numerator()) * Coef::over(self.number.clone(), kept);
        changed
            .iter()
            .fold(start, |result, (factor, count)| result * evaluate(factor).pow(-i64::from(*count)))
    }

    /// The formal derivative, in which the other generators are constants.
    pub fn derivative(&self, generator: &Expr) -> Coef {
        let below = self.without_numerator();
        let of_numerator = Coef::reduced(self.numerator().derivative(generator)) * below;
        let logarithmic = self.denominator().iter().map(|(factor, count)| {
            Coef::reduced(factor.derivative(generator))
                * Coef::over(i64::from(*count).into(), vec![(factor.clone(), 1)])
        });
        of_numerator - self * Coef::sum(logarithmic)
    }

    /// The number over the denominator.
    fn without_numerator(&self) -> Coef {
        Coef::over(self.number.clone(), self.denominator().to_vec())
    }

    /// A number over factors that are taken from a denominator.
    pub(crate) fn over(number: Rational, denominator: Factors) -> Coef {
        Coef::assemble(number, Poly::one(), denominator, Vec::new())
    }

    /// The value in [`PrimeField::LARGE`] at the point of [`Poly::sample`], where that means something.
    pub(crate) fn sample(&self) -> Option<u64> {
        let field = PrimeField::LARGE;
        let (above, below) = Integer::fraction(&self.number);
        let below = self.denominator().iter().fold(below.residue(field.0), |product, (factor, count)| {
            let value = factor.sample(None)[0];
            (0..*count).fold(product, |product, _| product * value % field.0)
        });
        let above = above.residue(field.0) * self.numerator().sample(None)[0] % field.0;
        (below != 0 && !self.has_radicals()).then(|| above * field.recip(below) % field.0)
    }
}

impl Quotient {
    fn value(&self) -> (&Poly, &Factors) {
        (&self.numerator, &self.denominator)
    }

    fn numerator_factors(&self) -> (Rational, Factors) {
        let (mut number, mut rest, mut factors) = (Rational::ONE, self.numerator.clone(), Vec::new());
        for (factor, _) in self.origins.iter().flat_map(|origin| origin.factor().1) {
            let mut count = rest.remove(&factor, u32::MAX);
            while radical::occurs_in(&rest)
                && let Some(quotient) = radical::divide(&rest, &factor).filter(|q| q.size() <= rest.size())
                && count < radical::MAX_UNIT_POWER
            {
                (number, rest, count) = (number * &quotient.number, quotient.numerator(), count + 1);
            }
            factors.extend((count > 0).then_some((factor, count)));
        }
        (number, arithmetic::merge(&rest.factor().1, &factors, u32::saturating_add))
    }
}

impl PartialEq for Quotient {
    fn eq(&self, other: &Quotient) -> bool {
        self.value() == other.value()
    }
}

impl Eq for Quotient {}

impl Hash for Quotient {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value().hash(state);
    }
}

impl Ord for Quotient {
    fn cmp(&self, other: &Quotient) -> Ordering {
        self.value().cmp(&other.value())
    }
}

impl PartialOrd for Quotient {
    fn partial_cmp(&self, other: &Quotient) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Rational> for Coef {
    fn from(number: Rational) -> Coef {
        Coef { number, fraction: None }
    }
}

impl From<Poly> for Coef {
    fn from(poly: Poly) -> Coef {
        radical::reduce(poly)
    }
}

impl fmt::Debug for Coef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_expr().fmt(f)
    }
}
