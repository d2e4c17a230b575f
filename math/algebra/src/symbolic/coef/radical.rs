//! Generators with relations.
//!
//! The roots of one base form a tower of steps of prime degree: the square of a^(1/4) is the
//! generator a^(1/2), whose square is a. So a generator's relation depends on it alone, and values
//! with different roots of one base combine without being rewritten.

use super::Coef;
use super::power::{smallest_prime_factor, to_power};
use crate::{Constant, Expr, Integer, Node, Poly, Rational, Sorting, UPoly};

/// A unit divides everything, so repeated division by a radical or a sum of them stops here.
pub const MAX_UNIT_POWER: u32 = 32;

/// A norm doubles in degree with every radical, so division is not tried by more than this many.
const MAX_CONJUGATIONS: usize = 4;

/// The generator to the power `degree` equals `value`.
pub struct Relation {
    pub generator: Expr,
    pub degree: u32,
    pub value: Coef,
}

/// The n of a generator b^(1/n) or b^(m/n), which is 2 for `I`.
pub fn index(generator: &Expr) -> Option<u32> {
    match generator.node() {
        Node::Constant(Constant::I) => Some(2),
        Node::Power(_, exponent) => match exponent.factors()[0].as_number()?.to_small()? {
            (1, index) => u32::try_from(index).ok(),
            _ => None,
        },
        _ => None,
    }
}

pub fn occurs_in(poly: &Poly) -> bool {
    poly.generators().iter().any(|generator| index(generator).is_some())
}

/// Whether this is built from rationals by arithmetic and roots.
pub fn is_algebraic_number(generator: &Expr) -> bool {
    !generator.any(&mut |part| match part.node() {
        Node::Power(_, exponent) => exponent.as_number().is_none(),
        Node::Constant(constant) => *constant != Constant::I,
        node => matches!(node, Node::Symbol(_) | Node::Call(..)),
    })
}

/// A radical's relation holds only radicals of lower height.
pub fn height(generator: &Expr) -> Option<(u32, u32)> {
    let index = index(generator)?;
    Some((if generator.is_constant(Constant::I) { 0 } else { generator.base().leaf_count() }, index))
}

/// The prime p ≥ 5, if this is a root of unity (-1)^(1/pᵏ).
fn cyclotomic_prime(generator: &Expr) -> Option<u32> {
    let is_root_of_unity = generator.base().as_integer() == Some(-1) && is_algebraic_number(generator);
    if !is_root_of_unity {
        return None;
    }
    Some(smallest_prime_factor(index(generator)?)).filter(|&prime| prime >= 5)
}

/// The lowest power of a radical that is reduced.
fn degree(generator: &Expr) -> Option<u32> {
    let index = index(generator)?;
    let prime = smallest_prime_factor(index);
    Some(if cyclotomic_prime(generator) == Some(index) { prime - 1 } else { prime })
}

impl Relation {
    pub fn of(generator: &Expr) -> Option<Relation> {
        let (index, degree) = (index(generator)?, degree(generator)?);
        let value = match generator.node() {
            // 1 - ζ + ζ² - … + ζ^(p-1) = 0
            _ if cyclotomic_prime(generator) == Some(index) => {
                let signs: Vec<Poly> =
                    (0..degree).map(|k| Poly::int(if k % 2 == 0 { -1 } else { 1 })).collect();
                Coef::reduced(Poly::from_coefficients(&signs, generator))
            }
            Node::Power(base, exponent) if exponent.as_number().is_some() && index == degree => base.into(),
            Node::Power(base, exponent) => to_power(base, &(exponent * Expr::int(degree.into()))),
            _ => Coef::int(-1),
        };
        Some(Relation { generator: generator.clone(), degree, value })
    }

    /// The relation of the radical on which no other radical of `poly` depends.
    fn highest(poly: &Poly) -> Option<Relation> {
        Relation::of(poly.generators().iter().max_by_key(|generator| height(generator))?)
    }

    /// The coefficients of the powers of the radical below its degree.
    pub fn coordinates(&self, poly: &Poly) -> Vec<Coef> {
        let mut parts: Vec<Coef> =
            poly.coefficients(&self.generator).into_iter().map(Coef::reduced).collect();
        parts.resize(self.degree as usize, Coef::zero());
        parts
    }

    /// The product of the other conjugates of `poly`, for square and cube roots.
    fn conjugate(&self, poly: &Poly) -> Option<Coef> {
        if self.degree == 2 {
            let flipped =
                poly.map_powers(&self.generator, |k| (k, Integer::from(if k == 0 { 1 } else { -1 })));
            return Some(Coef::reduced(flipped));
        }
        let [p, q, r] = <[Coef; 3]>::try_from(self.coordinates(poly)).ok()?;
        let (root, value) = (Coef::generator(&self.generator), &self.value);
        Some(&p * &p - &q * &r * value + (&r * &r * value - &p * &q + (&q * &q - &p * &r) * &root) * &root)
    }
}

/// Applies the relations to a polynomial.
pub fn reduce(poly: Poly) -> Coef {
    let is_excessive =
        |generator: &&Expr| degree(generator).is_some_and(|limit| poly.degree(generator) >= limit);
    let Some(Relation { generator, degree, value }) =
        poly.generators().iter().find(is_excessive).and_then(Relation::of)
    else {
        return Coef::reduced(poly);
    };
    if let Some(value) = value.as_integer().map(Integer::from) {
        return reduce(poly.map_powers(&generator, |k| (k % degree, value.pow(k / degree))));
    }
    let coefficients = poly.coefficients(&generator);
    let blocks = coefficients.chunks(degree as usize).rev();
    blocks.fold(Coef::zero(), |sum, block| sum * &value + reduce(Poly::from_coefficients(block, &generator)))
}

/// The polynomial quotient modulo the relations by a divisor with radicals, found through its norm.
pub fn divide(dividend: &Poly, divisor: &Poly) -> Option<Coef> {
    if dividend.is_constant() || !occurs_in(divisor) || divisor.is_monomial() {
        return None;
    }
    if divisor.generators().iter().all(is_algebraic_number) {
        return None;
    }
    let (mut multipliers, mut norm) = (Vec::new(), Coef::reduced(divisor.clone()));
    while let Some(relation) = Relation::highest(&norm.numerator()) {
        let conjugate = relation.conjugate(&norm.numerator())?;
        norm = norm * &conjugate;
        multipliers.push(conjugate);
        if norm.is_zero() || !norm.denominator().is_empty() || multipliers.len() > MAX_CONJUGATIONS {
            return None;
        }
    }
    let product =
        multipliers.iter().fold(Coef::reduced(dividend.clone()), |product, factor| product * factor);
    let quotient =
        product.numerator().divide(&norm.numerator()).filter(|_| product.denominator().is_empty())?;
    Some(Coef::reduced(quotient).scale(&(product.number / norm.number)))
}

/// The reciprocal of an irreducible polynomial with radicals.
pub fn invert(poly: &Poly) -> Coef {
    if let Some(inverse) = rationalise(poly) {
        return inverse;
    }
    let mut values = [Coef::reduced(poly.clone())];
    let multiplier = remove_units(&mut values);
    let [value] = values;
    let factors = if multiplier.is_one() { vec![(poly.clone(), 1)] } else { value.numerator().factor().1 };
    factors.into_iter().fold(multiplier.scale(&value.number.recip()), |result, (factor, count)| {
        let inverse = rationalise(&factor).unwrap_or_else(|| Coef::over(Rational::ONE, vec![(factor, 1)]));
        result * inverse.pow(count.into())
    })
}

/// The reciprocal, with no radical below the line, of a single radical or of an algebraic number.
fn rationalise(poly: &Poly) -> Option<Coef> {
    if !poly.is_monomial() && !poly.generators().iter().all(is_algebraic_number) {
        return None;
    }
    let relation = Relation::highest(poly)?;
    let Relation { generator, degree, value } = &relation;
    if let Some(conjugate) = relation.conjugate(poly) {
        let norm = Coef::reduced(poly.clone()) * &conjugate;
        return (!norm.is_zero()).then(|| conjugate * norm.recip());
    }
    let lower = match cyclotomic_prime(generator) {
        Some(prime) if prime != *degree => UPoly::fraction(value, generator).0,
        _ => UPoly::constant(value.clone()),
    };
    let minimal = UPoly::monomial(Coef::one(), *degree as usize) - lower;
    Some(UPoly::new(relation.coordinates(poly)).inverse_mod(&minimal)?.evaluate(&Coef::generator(generator)))
}

/// Multiplies polynomials by one value, which is returned, so that they become the same whichever
/// radicals and algebraic numbers they had as a common factor.
pub fn remove_units(values: &mut [Coef]) -> Coef {
    let is_prime_root = |generator: &Expr| generator.base().as_number().is_some_and(Rational::is_positive);
    let mut multiplier = remove_radicals(values, |generator| !is_algebraic_number(generator));
    let first = values.iter().find(|value| !value.is_zero()).map_or_else(Poly::one, Coef::numerator);
    let symbolic = first.generators().iter().rev().filter(|generator| !is_algebraic_number(generator));
    let number = symbolic.fold(first.clone(), |poly, generator| {
        poly.coefficients(generator).swap_remove(poly.lowest_degree(generator) as usize)
    });
    if let Some(inverse) = Some(&number).filter(|n| !n.is_constant()).and_then(rationalise) {
        values.iter_mut().for_each(|value| *value = &*value * &inverse);
        multiplier = multiplier * inverse;
    }
    multiplier
        * remove_radicals(values, |generator| is_algebraic_number(generator) && is_prime_root(generator))
}

/// Divides by each chosen radical while the values stay integer polynomials and grow no longer.
fn remove_radicals(values: &mut [Coef], is_chosen: impl Fn(&Expr) -> bool) -> Coef {
    let mut radicals: Vec<Expr> = values.iter().flat_map(Coef::generators).collect();
    radicals.retain(|generator| index(generator).is_some() && is_chosen(generator));
    radicals.order();
    radicals.dedup();
    let mut multiplier = Coef::one();
    for radical in radicals {
        let inverse = Coef::generator(&radical).recip();
        if inverse.denominator().is_empty() && inverse.number.is_integer() {
            continue;
        }
        let content = values.iter().fold(Rational::ZERO, |content, value| content.gcd(&value.number));
        for _ in 0..MAX_UNIT_POWER {
            let quotients = values.iter().map(|value| {
                Some(value * &inverse).filter(|quotient| {
                    let is_integral =
                        quotient.denominator().is_empty() && (&quotient.number / &content).is_integer();
                    is_integral && quotient.size() <= value.size()
                })
            });
            let Some(quotients) = quotients.collect::<Option<Vec<Coef>>>() else { break };
            values.clone_from_slice(&quotients);
            multiplier = multiplier * &inverse;
        }
    }
    multiplier
}
