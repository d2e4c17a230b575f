//! Roots for which any branch will do.

use num_integer::Integer as _;

use super::Coef;
use super::radical::{self, Relation};
use crate::budget::{Halt, halt};
use crate::{Expr, Rational, Sorting};

/// The search for a square root branches at every radical, so it is made among at most this many.
const MAX_SEARCHED_RADICALS: usize = 4;

impl Coef {
    /// A simple r with rⁿ = self, on no particular branch.
    pub fn any_root(&self, degree: u32) -> Coef {
        match degree {
            0 => halt(Halt::DivisionByZero),
            1 => self.clone(),
            2 if self.has_radicals() => {
                self.square_root_beside(std::slice::from_ref(self)).unwrap_or_else(|| self.root_by_factors(2))
            }
            _ => self.root_by_factors(degree.into()),
        }
    }

    fn root_by_factors(&self, degree: i64) -> Coef {
        let (number, factors) = self.factors();
        let mut root = match Coef::from(number) {
            number if number.has_minus() && degree % 2 == 1 => {
                -(-number).principal_power(&Rational::new(1, degree))
            }
            number => number.principal_power(&Rational::new(1, degree)),
        };
        let mut leftovers = Vec::new();
        for (factor, count) in factors {
            let base = Coef::reduced(factor.clone());
            if factor.is_monomial() {
                root = root * base.principal_power(&Rational::new(count, degree));
            } else {
                root = root * base.pow(count / degree);
                leftovers.extend((count % degree != 0).then_some((base, count % degree)));
            }
        }
        // One radical above the line and one below it.
        for sign in [1, -1] {
            let side = || leftovers.iter().filter(|(_, count)| count.signum() == sign);
            let shared = sign * side().fold(0, |shared: i64, (_, count)| shared.gcd(count));
            let radicand =
                side().fold(Coef::one(), |product, (base, count)| product * base.pow(count / shared));
            root = root * radicand.principal_power(&Rational::new(shared, degree));
        }
        root
    }

    /// A square root that needs no radicals but those of `others`, if one is found.
    pub(crate) fn square_root_beside(&self, others: &[Coef]) -> Option<Coef> {
        let mut pending: Vec<Expr> = others.iter().flat_map(Coef::generators).collect();
        let mut field: Vec<Relation> = Vec::new();
        while let Some(generator) = pending.pop() {
            if field.iter().all(|known| known.generator != generator)
                && let Some(relation) = Relation::of(&generator)
            {
                pending.extend(relation.value.generators());
                field.push(relation);
            }
        }
        field.order_by_key(|relation| radical::height(&relation.generator));
        self.square_root_in(&field).filter(|root| (root * root - self).is_zero())
    }

    fn square_root_in(&self, field: &[Relation]) -> Option<Coef> {
        let (top, lower) = match field.split_last() {
            Some((top, lower)) if top.degree == 2 && field.len() <= MAX_SEARCHED_RADICALS => (top, lower),
            _ => {
                let is_known =
                    |x: &Expr| radical::index(x).is_none() || field.iter().any(|r| r.generator == *x);
                return Some(self.root_by_factors(2)).filter(|root| root.generators().iter().all(is_known));
            }
        };
        // √(n/d) = √(n d)/d, where only the factors of odd multiplicity need to move up.
        let halves =
            self.denominator().iter().map(|(factor, count)| (factor.clone(), u32::div_ceil(*count, 2)));
        let outside = Coef::over(Rational::ONE, halves.collect());
        let odd = self.denominator().iter().filter(|(_, count)| count % 2 == 1);
        let inside = odd.fold(Coef::reduced(self.numerator()), |n, (d, _)| n * Coef::reduced(d.clone()));
        let below = Coef::over(&self.number * &inside.number, inside.denominator().to_vec());
        let [u, v] =
            <[Coef; 2]>::try_from(top.coordinates(&inside.numerator())).ok()?.map(|part| part * &below);
        let radical = Coef::generator(&top.generator);
        let root = if v.is_zero() {
            u.square_root_in(lower).or_else(|| Some((&u / &top.value).square_root_in(lower)? * radical))?
        } else {
            // (x + y √r)² = u + v √r for x² = (u ± √(u² - v² r))/2 and y = v/(2 x).
            let norm = (&u * &u - &v * &v * &top.value).square_root_in(lower)?;
            let squares = [&u + &norm, &u - &norm].map(|twice| twice.scale(&Rational::HALF));
            let x =
                squares.iter().find_map(|square| square.square_root_in(lower).filter(|x| !x.is_zero()))?;
            (v / &x).scale(&Rational::HALF) * radical + x
        };
        Some(root * outside)
    }
}
