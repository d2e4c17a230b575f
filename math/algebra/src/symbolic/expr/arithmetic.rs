//! Sums, products and powers. Only identities that hold on every principal branch are applied.

use std::ops::Neg;

use smallvec::SmallVec;

use super::order::from_last;
use super::{Constant, Expr, Func, Node};
use crate::budget::{Halt, halt, spend};
use crate::{Rational, operator};

impl Expr {
    /// Adds, merging like terms. Products are not distributed.
    pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        let mut number = Rational::ZERO;
        let mut flat: SmallVec<[Expr; 8]> = SmallVec::new();
        for term in terms {
            match term.node() {
                Node::Number(value) => number = number + value,
                Node::Sum(parts) => match parts[0].as_number() {
                    Some(value) => {
                        number = number + value;
                        flat.extend(parts[1..].iter().cloned());
                    }
                    None => flat.extend(parts.iter().cloned()),
                },
                _ => flat.push(term),
            }
        }
        Expr::merged_sum(number, &mut flat)
    }

    /// The part that is not generic, so that it and its sort are compiled once.
    fn merged_sum(number: Rational, flat: &mut [Expr]) -> Expr {
        spend(4 * flat.len() as u64);
        flat.sort_by(|a, b| from_last(a.without_number(), b.without_number()));
        let mut merged: Vec<Expr> = Vec::with_capacity(flat.len() + 1);
        let mut nested = false;
        merged.extend((!number.is_zero()).then(|| number.into()));
        for like in flat.chunk_by(|a, b| a.without_number() == b.without_number()) {
            if let [single] = like {
                merged.push(single.clone());
                continue;
            }
            let count = like.iter().fold(Rational::ZERO, |count, term| count + term.split_number().0);
            if !count.is_zero() {
                let term = Expr::scaled(count, like[0].without_number().iter().cloned());
                nested |= matches!(term.node(), Node::Sum(_));
                merged.push(term);
            }
        }
        match merged.len() {
            _ if nested => Expr::sum(merged),
            0 => Expr::zero(),
            1 => merged.remove(0),
            _ => Expr::raw(Node::Sum(merged)),
        }
    }

    /// Multiplies, adding the exponents of equal bases.
    pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        let mut number = Rational::ONE;
        let mut flat: SmallVec<[Expr; 8]> = SmallVec::new();
        for factor in factors {
            if matches!(factor.node(), Node::Number(_) | Node::Product(_)) {
                let (value, rest) = factor.split_number();
                number = number * value;
                flat.extend(rest.iter().cloned());
            } else {
                flat.push(factor);
            }
        }
        Expr::merged_product(number, flat)
    }

    fn merged_product(number: Rational, mut flat: SmallVec<[Expr; 8]>) -> Expr {
        if number.is_zero() {
            return Expr::zero();
        }
        spend(4 * flat.len() as u64);
        flat.sort_by(|a, b| a.base().cmp(b.base()));
        if flat.windows(2).all(|pair| pair[0].base() != pair[1].base()) {
            return Expr::scaled(number, flat.into_iter());
        }
        let merged = flat.chunk_by(|a, b| a.base() == b.base()).map(|like| match like {
            [single] => single.clone(),
            _ => like[0].base().pow(&Expr::sum(like.iter().map(Expr::exponent).cloned())),
        });
        Expr::product(merged.chain([number.into()]).collect::<SmallVec<[Expr; 8]>>())
    }

    fn scaled(number: Rational, mut factors: impl ExactSizeIterator<Item = Expr>) -> Expr {
        match (factors.len(), number.is_one()) {
            (0, _) => number.into(),
            (1, true) => factors.next().unwrap_or_else(Expr::one),
            (_, true) => Expr::raw(Node::Product(factors.collect())),
            (_, false) => Expr::raw(Node::Product(std::iter::once(number.into()).chain(factors).collect())),
        }
    }

    /// The factors other than the numeric one.
    fn without_number(&self) -> &[Expr] {
        let factors = self.factors();
        &factors[usize::from(factors[0].as_number().is_some())..]
    }

    /// The product of factors taken, in order, from one product.
    pub(super) fn sorted_product(mut factors: Vec<Expr>) -> Expr {
        match factors.len() {
            0 => Expr::one(),
            1 => factors.remove(0),
            _ => Expr::raw(Node::Product(factors)),
        }
    }

    /// The principal power. Halts on division by zero.
    pub fn pow(&self, exponent: &Expr) -> Expr {
        if exponent.is_zero() || self.is_one() {
            return Expr::one();
        }
        if exponent.is_one() {
            return self.clone();
        }
        let whole = exponent.as_number().filter(|number| number.is_integer());
        let simplified = match self.node() {
            Node::Number(base) => exponent.as_number().and_then(|exponent| number_power(base, exponent)),
            Node::Constant(Constant::I) => exponent.as_integer().map(|n| {
                let unit = if n % 2 == 0 { Expr::one() } else { Expr::i() };
                if n.rem_euclid(4) < 2 { unit } else { -unit }
            }),
            Node::Constant(Constant::E) => exponential_of_logarithm(exponent),
            // (z^p)^q = z^(p q) if q is an integer or -1 < p < 1.
            Node::Power(base, inner) => {
                let contracts = inner.as_number().is_some_and(|p| p.abs() < Rational::ONE);
                (whole.is_some() || contracts).then(|| base.pow(&(inner * exponent)))
            }
            Node::Product(factors) => whole.map(|_| Expr::product(factors.iter().map(|f| f.pow(exponent)))),
            _ => None,
        };
        simplified.unwrap_or_else(|| Expr::raw(Node::Power(self.clone(), exponent.clone())))
    }

    pub fn powi(&self, exponent: i64) -> Expr {
        if exponent == 1 { self.clone() } else { self.pow(&Expr::int(exponent)) }
    }

    pub fn recip(&self) -> Expr {
        self.powi(-1)
    }

    pub fn sqrt(&self) -> Expr {
        self.pow(&Rational::HALF.into())
    }

    pub fn exp(&self) -> Expr {
        Expr::from(Constant::E).pow(self)
    }

    /// Multiplies each term by `factor`.
    pub fn distribute(&self, factor: &Expr) -> Expr {
        Expr::sum(self.terms().iter().map(|term| term * factor))
    }
}

fn number_power(base: &Rational, exponent: &Rational) -> Option<Expr> {
    if base.is_zero() {
        return Some(if exponent.is_negative() { base.recip().into() } else { Expr::zero() });
    }
    let Some((numerator, degree)) = exponent.to_small() else { halt(Halt::TooLarge("an exponent")) };
    if degree == 1 {
        return Some(base.pow(numerator).into());
    }
    if base.is_negative() {
        // (-r)^(p/2) = I^p r^(p/2)
        return (degree == 2)
            .then(|| Expr::i().powi(numerator) * Expr::from(-base).pow(&exponent.clone().into()));
    }
    if let Some(root) = base.root(u32::try_from(degree).ok()?) {
        return Some(root.pow(numerator).into());
    }
    base.numerator().is_one().then(|| Expr::from(base.recip()).pow(&(-exponent).into()))
}

/// exp(r log z) = z^r for a number r.
fn exponential_of_logarithm(exponent: &Expr) -> Option<Expr> {
    let (number, [factor]) = exponent.split_number() else { return None };
    let (Func::Log, argument) = factor.as_unary()? else { return None };
    Some(argument.pow(&number.into()))
}

operator!(Expr, Add, add, |a, b| match (a.as_number(), b.as_number()) {
    (Some(a), Some(b)) => std::ops::Add::add(a, b).into(),
    _ => Expr::sum([a.clone(), b.clone()]),
});
operator!(Expr, Sub, sub, |a, b| Expr::sum([a.clone(), b.neg()]));
operator!(Expr, Mul, mul, |a, b| match (a.as_number(), b.as_number()) {
    (Some(one), _) if one.is_one() => b.clone(),
    (_, Some(one)) if one.is_one() => a.clone(),
    (Some(a), Some(b)) => std::ops::Mul::mul(a, b).into(),
    _ => Expr::product([a.clone(), b.clone()]),
});
operator!(Expr, Div, div, |a, b| Expr::product([a.clone(), b.recip()]));

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        let (number, rest) = self.split_number();
        Expr::scaled(-number, rest.iter().cloned())
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        -&self
    }
}
