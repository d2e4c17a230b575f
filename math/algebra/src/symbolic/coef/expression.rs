//! Conversion from and to expressions.

use super::power::to_power;
use super::{Coef, radical};
use crate::{Expr, Func, Node, Poly, Rational};

impl From<&Expr> for Coef {
    /// Expands sums, products and powers. Anything else becomes a generator.
    fn from(expr: &Expr) -> Coef {
        match expr.node() {
            Node::Number(number) => number.clone().into(),
            Node::Sum(terms) => Coef::sum(terms.iter().map(Coef::from)),
            Node::Product(factors) => factors.iter().fold(Coef::one(), |product, f| product * Coef::from(f)),
            Node::Power(base, exponent) => to_power(base, exponent),
            _ => logarithm_of_power(expr).unwrap_or_else(|| Coef::generator(expr)),
        }
    }
}

/// log 8 = 3 log 2, so that 8^x and 2^x are seen to be related.
fn logarithm_of_power(expr: &Expr) -> Option<Coef> {
    let (Func::Log, argument) = expr.as_unary()? else { return None };
    let number = argument.as_number().filter(|number| number.is_positive())?;
    let (root, degree) = (2..=number.bits().min(64) as u32).rev().find_map(|k| Some((number.root(k)?, k)))?;
    Some(Coef::int(degree.into()) * Coef::generator(&Expr::from(root).apply(Func::Log)))
}

impl Coef {
    /// A number times a monomial times the expanded numerator, over the factored denominator.
    pub fn to_expr(&self) -> Expr {
        self.express(|value| {
            let (monomial, rest) = value.numerator().split_monomial();
            let below =
                value.denominator().iter().map(|(factor, count)| (factor.clone(), -i64::from(*count)));
            (value.number.clone(), [(monomial, 1), (rest, 1)].into_iter().chain(below).collect())
        })
    }

    /// A product of powers of irreducible polynomials.
    pub fn to_factored_expr(&self) -> Expr {
        self.express(Coef::factors)
    }

    fn express(&self, split: impl Fn(&Coef) -> (Rational, Vec<(Poly, i64)>)) -> Expr {
        if self.fraction.is_none() {
            return self.number.clone().into();
        }
        if !self.has_radicals() && self.denominator().is_empty() && self.size() == 1 {
            return self.numerator().to_expr() * Expr::from(self.number.clone());
        }
        let (value, mut factors) = self.lower_radicals();
        let (mut number, polys) = split(&value);
        for (poly, count) in polys.into_iter().filter(|(poly, _)| !poly.is_one()) {
            // -(a - b) is written b - a.
            let takes_sign =
                count == 1 && number == Rational::from(-1) && poly.terms().any(|(n, _)| n.is_negative());
            let poly = if takes_sign { -poly } else { poly };
            number = if takes_sign { Rational::ONE } else { number };
            factors.push(if self.has_radicals() { with_radicals(&poly) } else { poly.to_expr() }.powi(count));
        }
        factors.push(number.into());
        merge_numeric_powers(Expr::product(factors))
    }

    /// Undoes the rationalisation of denominators: √r/r is 1/√r. Returns what is left and those powers.
    fn lower_radicals(&self) -> (Coef, Vec<Expr>) {
        let (mut value, mut powers) = (self.clone(), Vec::new());
        if !self.has_radicals() {
            return (value, powers);
        }
        let monomial = self.numerator().split_monomial().0;
        for generator in monomial.generators().iter().filter(|x| radical::index(x).is_some()) {
            if !matches!(generator.base().node(), Node::Sum(_) | Node::Product(_))
                || generator.exponent().as_number().is_none()
            {
                continue;
            }
            let radicand = Coef::from(generator.base());
            let mut count = 0;
            while !value.denominator().is_empty() {
                let raised = &value * &radicand;
                let below = |c: &Coef| c.denominator().iter().map(|(_, count)| count).sum::<u32>();
                let weight = |c: &Coef| c.numerator().to_expr().leaf_count();
                if below(&raised) >= below(&value) || weight(&raised) > weight(&value) {
                    break;
                }
                (value, count) = (raised, count + 1);
            }
            if count > 0
                && let Some(rest) = value.numerator().divide(&Poly::generator(generator))
            {
                value = Coef::assemble(value.number.clone(), rest, value.denominator().to_vec(), Vec::new());
                powers.push(generator.base().pow(&(generator.exponent() - Expr::int(count))));
            } else if count > 0 {
                powers.push(generator.base().powi(-count));
            }
        }
        (value, powers)
    }
}

/// The sum of the terms, with the fractional powers that they all hold taken out.
fn with_radicals(poly: &Poly) -> Expr {
    let sum = poly.to_expr();
    let mut terms: Vec<Expr> = sum.terms().iter().cloned().map(merge_numeric_powers).collect();
    let mut outside = Vec::new();
    for first in sum.terms()[0].factors().iter().filter(|f| f.base().as_number().is_none()) {
        let (base, unit) = (first.base(), first.exponent());
        let multiple = |term: &Expr| {
            let factor = term.factors().iter().find(|f| f.base() == base)?;
            (factor.exponent() / unit).as_number().cloned()
        };
        // `None` is the least, so a term without the base leaves nothing to take out.
        if let Some(lowest) = terms.iter().map(multiple).min().flatten()
            && terms.len() > 1
        {
            let exponent = Expr::from(lowest) * unit;
            let inverse = base.pow(&-&exponent);
            terms.iter_mut().for_each(|term| *term = &*term * &inverse);
            outside.push(base.pow(&exponent));
        }
    }
    Expr::product(outside.into_iter().chain([Expr::sum(terms)]))
}

/// Writes √2 √3 as √6, and √2/2 as 1/√2.
fn merge_numeric_powers(product: Expr) -> Expr {
    let positive_base = |factor: &Expr| factor.base().as_number().filter(|base| base.is_positive()).cloned();
    let (mut number, factors) = product.split_number();
    if factors.iter().all(|factor| positive_base(factor).is_none()) {
        return product;
    }
    let mut merged: Vec<Expr> = Vec::new();
    let mut powers: Vec<(Rational, Expr)> = Vec::new();
    for factor in factors {
        let exponent = factor.exponent().clone();
        match (positive_base(factor), powers.iter_mut().find(|power| power.1 == exponent)) {
            (None, _) => merged.push(factor.clone()),
            (Some(base), Some(like)) => like.0 = &like.0 * base,
            (Some(base), None) => powers.push((base, exponent)),
        }
    }
    for (base, mut exponent) in powers {
        if exponent.as_number().is_some_and(Rational::is_positive)
            && (number.denominator() / &base).is_integer()
        {
            (number, exponent) = (number * &base, exponent - Expr::one());
        }
        merged.push(Expr::from(base).pow(&exponent));
    }
    Expr::product(merged.into_iter().chain([number.into()]))
}
