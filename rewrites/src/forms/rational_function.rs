//! Rational functions that stand beside a transcendental factor, split down to their poles.

use saturint_algebra::{Assumptions, Coef, Expr, UPoly};

use crate::forms::is_rational;
use crate::roots::{has_symbols, square_root};

pub struct RationalFunction {
    pub numerator: UPoly,
    /// The factors of the denominator, with their multiplicities.
    pub poles: Vec<(UPoly, u32)>,
}

/// The term residue/(x - at).
#[derive(Clone)]
pub struct Pole {
    pub at: Coef,
    pub residue: Coef,
}

impl RationalFunction {
    pub fn of(expr: &Expr, var: &Expr) -> Option<RationalFunction> {
        let (numerator, poles) = is_rational(expr, var).then(|| UPoly::fraction(&Coef::from(expr), var))?;
        Some(RationalFunction { numerator, poles }.in_lowest_terms())
    }

    /// Factors with `I` or radicals may be reducible, as z² + 2 I z - 1 is.
    fn in_lowest_terms(self) -> RationalFunction {
        let is_algebraic = |poly: &UPoly| poly.coefs().iter().any(Coef::has_radicals);
        if !is_algebraic(&self.numerator) && !self.poles.iter().any(|(poly, _)| is_algebraic(poly)) {
            return self;
        }
        let denominator = self.denominator();
        let common = denominator.gcd(&self.numerator);
        let (content, poles) = denominator.div_rem(&common).0.factor();
        RationalFunction { numerator: self.numerator.div_rem(&common).0.scale(&content.recip()), poles }
    }

    pub fn denominator(&self) -> UPoly {
        self.poles.iter().fold(UPoly::one(), |product, (poly, order)| product * poly.pow(*order))
    }

    pub fn polynomial_part(&self) -> UPoly {
        self.numerator.div_rem(&self.denominator()).0
    }

    /// The numerator of the partial fraction over factor^order.
    pub fn share(&self, factor: &UPoly, order: u32) -> Option<UPoly> {
        let modulus = factor.pow(order);
        let others = self.denominator().div_rem(&modulus).0;
        Some((self.numerator.rem(&modulus) * others.rem(&modulus).inverse_mod(&modulus)?).rem(&modulus))
    }

    /// The poles at the roots of a factor, if they are simple and radicals express them.
    pub fn poles_of(&self, factor: &UPoly, assumptions: &Assumptions) -> Option<Vec<Pole>> {
        let inverse = self.denominator().derivative().rem(factor).inverse_mod(factor)?;
        let residue = (self.numerator.rem(factor) * inverse).rem(factor);
        let zeros = roots(factor, assumptions)?;
        Some(zeros.into_iter().map(|at| Pole { residue: residue.evaluate(&at), at }).collect())
    }

    /// All the poles, if the function is just their sum.
    pub fn simple_poles(&self, assumptions: &Assumptions) -> Option<Vec<Pole>> {
        let is_simple = self.poles.iter().all(|(_, order)| *order == 1)
            && self.numerator.degree() < self.poles.iter().map(|(poly, _)| poly.degree()).sum();
        let poles = self.poles.iter().map(|(factor, _)| self.poles_of(factor, assumptions));
        is_simple.then(|| Some(poles.collect::<Option<Vec<_>>>()?.concat()))?
    }
}

fn roots(poly: &UPoly, assumptions: &Assumptions) -> Option<Vec<Coef>> {
    let c = poly.coefs();
    match c {
        [constant, slope] => Some(vec![-constant / slope]),
        [_, _, _] | [_, _, _, _, _] if poly.stride().is_multiple_of(2) => {
            let squares = roots(&poly.deflated(2), assumptions)?;
            let one_of_each = squares.iter().map(|square| real_looking_root(square, assumptions));
            Some(one_of_each.flat_map(|root| [-&root, root]).collect())
        }
        [c, b, a] => {
            let root = real_looking_root(&(b.pow(2) - Coef::int(4) * a * c), assumptions);
            Some([-&root, root].map(|root| (root - b) / (Coef::int(2) * a)).into())
        }
        [constant, linear, square, cube] if linear.is_zero() && square.is_zero() => {
            let (root, turn) =
                (-(constant / cube).any_root(3), Coef::from(&Expr::int(-1).pow(&Expr::ratio(2, 3))));
            Some((0..3).map(|k| &root * turn.pow(k)).collect())
        }
        _ => None,
    }
}

/// A square root that shows no `I` unless it must: sqrt(-a) rather than I sqrt(a).
fn real_looking_root(square: &Coef, assumptions: &Assumptions) -> Coef {
    let root = square_root(square, assumptions);
    if !has_symbols(square) || !root.contains(&Expr::i()) || square.contains(&Expr::i()) {
        return root;
    }
    let positive = root / Coef::from(&Expr::i());
    match positive
        .generators()
        .iter()
        .find(|generator| generator.base() != *generator && generator.has_symbols())
    {
        Some(radical) if *radical.exponent() == Expr::ratio(1, 2) => {
            positive / Coef::from(radical) * Coef::from(&(-radical.base()).sqrt())
        }
        _ => positive * Coef::from(&Expr::i()),
    }
}

/// The exponent of each irreducible factor in a product of powers of rational functions.
pub fn orders(product: &Expr, var: &Expr) -> Option<Vec<(UPoly, Coef)>> {
    let mut found: Vec<(UPoly, Coef)> = Vec::new();
    for factor in product.factors().iter().filter(|factor| factor.contains(var)) {
        let (fraction, exponent) = (RationalFunction::of(factor.base(), var)?, Coef::from(factor.exponent()));
        let below = fraction.poles.iter().map(|(poly, order)| (poly.clone(), -i64::from(*order)));
        for (poly, order) in
            fraction.numerator.factor().1.into_iter().map(|(p, k)| (p, k.into())).chain(below)
        {
            let (poly, share) = (poly.primitive().1, &exponent * Coef::int(order));
            match found.iter_mut().find(|(known, _)| *known == poly) {
                Some((_, total)) => *total = &*total + share,
                None => found.push((poly, share)),
            }
        }
    }
    Some(found)
}
