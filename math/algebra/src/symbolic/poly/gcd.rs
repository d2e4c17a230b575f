//! Greatest common divisors: cheap proofs first, then lifting from a univariate image.

use super::Poly;
use super::dense::Dense;
use super::hensel::Specialisation;
use super::modular::{PrimeField, trimmed};
use crate::{Expr, Integer, Sorting};

impl Poly {
    /// The greatest common divisor over the integers. It has no minus.
    pub fn gcd(&self, other: &Poly) -> Poly {
        if self.is_zero() || other.is_zero() || self == other {
            let result = if self.is_zero() { other } else { self };
            return if result.has_minus() { -result } else { result.clone() };
        }
        let number = self.content().gcd(&other.content());
        if !self.generators.iter().any(|generator| other.generators.contains(generator)) {
            return number.into();
        }
        let ((own_monomial, a), (other_monomial, b)) = (self.split_monomial(), other.split_monomial());
        let mut common = Poly::from(number);
        if !own_monomial.is_one() && !other_monomial.is_one() {
            common = common * (own_monomial + other_monomial).split_monomial().0;
        }
        if a.is_constant() || b.is_constant() {
            return common;
        }
        common * primitive_gcd(&a.primitive().1, &b.primitive().1)
    }

    /// The greatest common divisor of several polynomials.
    pub fn gcd_of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Poly {
        let mut polys: Vec<&Poly> = polys.into_iter().filter(|poly| !poly.is_zero()).collect();
        polys.order_by_key(|poly| poly.size());
        let mut common = Poly::zero();
        for poly in polys {
            common = common.gcd(poly);
            if common.is_one() {
                break;
            }
        }
        common
    }

    /// The greatest common divisor of the coefficients of the powers of `generator`.
    pub fn content_in(&self, generator: &Expr) -> Poly {
        Poly::gcd_of(&self.coefficients(generator))
    }

    /// Whether the polynomial has several generators, and all its terms have one total degree.
    pub(super) fn is_homogeneous(&self) -> bool {
        let mut degrees = self.terms.iter().map(|term| self.total_degree_of(term.0));
        let first = degrees.next();
        self.generators.len() > 1 && degrees.all(|degree| Some(degree) == first)
    }

    pub(super) fn dehomogenised(&self, generator: &Expr) -> Poly {
        self.map_powers(generator, |_| (0, Integer::ONE))
    }

    /// Raises every term to the total degree with powers of `generator`, and removes a minus.
    pub(super) fn homogenised(&self, generator: &Expr) -> Poly {
        let mut parts = self.partition(|monomial| (self.total_degree_of(monomial), monomial));
        parts.reverse();
        Poly::from_coefficients(&parts, generator).primitive().1
    }
}

/// For primitive polynomials that no generator divides.
fn primitive_gcd(a: &Poly, b: &Poly) -> Poly {
    let (a, b) = if a.size() <= b.size() { (a, b) } else { (b, a) };
    if a == b || b.divide(a).is_some() {
        return a.clone();
    }
    let common_content = |x| Poly::gcd_of(a.coefficients(x).iter().chain(&b.coefficients(x)));
    let unshared =
        |own: &Poly, other: &Poly| own.generators.iter().find(|x| !other.generators.contains(x)).cloned();
    let unshared = unshared(a, b).or_else(|| unshared(b, a));
    if let Some(generator) = &unshared {
        return common_content(generator);
    }
    let main = a.generators.iter().min_by_key(|x| a.degree(x).min(b.degree(x))).expect("not a constant");
    // A common factor keeps its degree in an image in which `a` does.
    let image = a.sample(Some(main));
    if image.last() != Some(&0) && PrimeField::LARGE.gcd(image, trimmed(b.sample(Some(main)))).len() == 1 {
        return common_content(main);
    }
    if a.generators.len() == 1 {
        return Dense::from_poly(a).gcd(&Dense::from_poly(b)).to_poly(main).primitive().1;
    }
    if a.is_homogeneous() && b.is_homogeneous() {
        return a.dehomogenised(main).gcd(&b.dehomogenised(main)).homogenised(main);
    }
    let without_content = |poly: &Poly| {
        let content = poly.content_in(main);
        (poly.divide(&content).expect("the content is a factor"), content)
    };
    let ((own, own_content), (other, other_content)) = (without_content(a), without_content(b));
    if !own_content.is_one() || !other_content.is_one() {
        return own_content.gcd(&other_content) * own.gcd(&other);
    }
    let mut points = Specialisation::sequence(&a.generators, main);
    points.find_map(|point| gcd_from_image(a, b, &point)).expect("almost every point is lucky")
}

/// For polynomials without content in the main generator. Fails at an unlucky point.
fn gcd_from_image(a: &Poly, b: &Poly, point: &Specialisation) -> Option<Poly> {
    let (own, other) = (point.image(a)?, point.image(b)?);
    let common = own.gcd(&other);
    let candidate = match common.degree() {
        0 => return Some(Poly::one()),
        degree if degree == own.degree() => a.clone(),
        degree if degree == other.degree() => b.clone(),
        // Lifting needs a cofactor that is coprime to the divisor, and some combination has one.
        _ => {
            let mixed = (1..=common.degree() as i64 + 1).map(|k| a + b.scale(&k.into()));
            let (multiple, cofactor) =
                [a.clone(), b.clone()].into_iter().chain(mixed).find_map(|multiple| {
                    let cofactor = point.image(&multiple)?.divide(&common)?;
                    (cofactor.gcd(&common).degree() == 0).then_some((multiple, cofactor))
                })?;
            point.lift(&multiple, &common, &cofactor)?
        }
    };
    (a.divide(&candidate).is_some() && b.divide(&candidate).is_some()).then_some(candidate)
}
