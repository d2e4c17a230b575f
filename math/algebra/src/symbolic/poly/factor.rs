//! Complete factorisation over the rationals.

use super::Poly;
use super::dense::Dense;
use super::hensel::Specialisation;
use super::zassenhaus::{self, subsets};
use crate::{Expr, Integer, Sorting};

impl Poly {
    /// The content, and the irreducible factors in ascending order with their multiplicities.
    /// Each factor is primitive and has no minus.
    pub fn factor(&self) -> (Integer, Vec<(Poly, u32)>) {
        let (content, primitive) = self.clone().primitive();
        let (monomial, mut factors) = match primitive.is_monomial() {
            true => (primitive, Vec::new()),
            false => {
                let (monomial, rest) = primitive.split_monomial();
                (monomial, irreducible_factors(rest))
            }
        };
        factors.extend(monomial.generators.iter().map(|x| (Poly::generator(x), monomial.degree(x))));
        factors.order();
        (content, factors)
    }
}

/// For a primitive polynomial that no generator divides.
fn irreducible_factors(poly: Poly) -> Vec<(Poly, u32)> {
    let mut generators: Vec<(u32, &Expr)> = poly.generators.iter().map(|x| (poly.degree(x), x)).collect();
    generators.order_by_key(|&(degree, _)| degree);
    let Some(&(lowest, main)) = generators.first() else { return Vec::new() };
    if lowest == 1 && poly.size() <= 3 {
        // One of the two coefficients is a monomial, so there is no content.
        return vec![(poly, 1)];
    }
    for power in [2, 3, 5, 7].into_iter().filter(|power| generators.iter().all(|g| g.0 % power == 0)) {
        if let Some(root) = exact_root(&poly, power) {
            return irreducible_factors(root)
                .into_iter()
                .map(|(factor, count)| (factor, count * power))
                .collect();
        }
    }
    if lowest > 1 && poly.is_homogeneous() {
        let factors = irreducible_factors(poly.dehomogenised(main).primitive().1);
        return factors.into_iter().map(|(factor, count)| (factor.homogenised(main), count)).collect();
    }
    if generators.len() > 1 {
        for &(degree, generator) in &generators {
            let content = poly.content_in(generator);
            if !content.is_one() {
                let rest = poly.divide(&content).expect("the content is a factor");
                return [content, rest].into_iter().flat_map(irreducible_factors).collect();
            }
            if degree == 1 {
                return vec![(poly, 1)];
            }
        }
    }
    // From here on, every factor holds every generator.
    let mut repeated = poly.gcd(&poly.derivative(main));
    if repeated.is_one() {
        return split_squarefree(&poly, main).into_iter().map(|factor| (factor, 1)).collect();
    }
    let squarefree = poly.divide(&repeated).expect("a common divisor is a factor");
    let factors = irreducible_factors(squarefree).into_iter().map(|(factor, _)| {
        let count = 1 + repeated.remove(&factor, u32::MAX);
        (factor, count)
    });
    factors.collect()
}

/// The root without a minus, if there is one. Powers are common, and dear to find by lifting.
fn exact_root(poly: &Poly, power: u32) -> Option<Poly> {
    let Some(generator) = poly.generators.last() else {
        return Some(Integer::fraction(&poly.constant_term().to_rational().root(power)?).0.into());
    };
    let (lowest, highest) = (poly.lowest_degree(generator), poly.degree(generator));
    // A binomial is never a power.
    if poly.size() == 2 || lowest % power != 0 || highest % power != 0 {
        return None;
    }
    let p = poly.coefficients(generator).split_off(lowest as usize);
    let mut r = vec![exact_root(&p[0], power)?];
    // For p = rᵏ, the coefficients of k p r' = p' r give each one of r from the earlier ones.
    let k = i64::from(power);
    for j in 1..=i64::from(highest - lowest) / k {
        let term = |i: i64| (&p[i as usize] * &r[(j - i) as usize]).scale(&(i - k * (j - i)).into());
        let sum = Poly::sum(&(1..=j).map(term).collect::<Vec<_>>());
        r.push(sum.divide(&p[0].scale(&(k * j).into()))?);
    }
    let root = Poly::from_coefficients(&r, generator) * Poly::generator(generator).pow(lowest / power);
    (root.pow(power) == *poly).then_some(root)
}

/// For a squarefree polynomial without content in `main`.
fn split_squarefree(poly: &Poly, main: &Expr) -> Vec<Poly> {
    if poly.generators.len() == 1 {
        let factors = zassenhaus::factor(&Dense::from_poly(poly));
        return factors.iter().map(|factor| factor.to_poly(main).primitive().1).collect();
    }
    let mut images = Specialisation::sequence(&poly.generators, main).filter_map(|point| {
        let image = point.image(poly)?.primitive();
        (image.gcd(&image.derivative()).degree() == 0).then(|| (zassenhaus::factor(&image), image, point))
    });
    let mut next = || images.next().expect("almost every image is squarefree");
    // An image may split further than the polynomial does, and a second one seldom does so too.
    let first = next();
    let (mut parts, mut image, point) =
        if first.0.len() == 1 { first } else { std::cmp::min_by_key(first, next(), |image| image.0.len()) };
    let (mut found, mut rest, mut size) = (Vec::new(), poly.clone(), 1);
    while 2 * size <= parts.len() {
        let split = subsets(parts.len(), size).find_map(|subset| {
            let part = subset.iter().fold(Dense(vec![Integer::ONE]), |part, &index| part.mul(&parts[index]));
            let cofactor = image.divide(&part)?;
            let factor = point.lift(&rest, &part, &cofactor)?;
            Some((rest.divide(&factor)?, factor, cofactor, subset))
        });
        let Some((quotient, factor, cofactor, subset)) = split else {
            size += 1;
            continue;
        };
        for index in subset.into_iter().rev() {
            parts.remove(index);
        }
        found.push(factor);
        (rest, image) = (quotient, cofactor);
    }
    found.push(rest);
    found
}
