//! The ways in which an expression depends on the variable, below its sums, products and powers.

use saturint_algebra::{Coef, Expr, Func, Node, Rational};

use crate::forms::as_linear;

#[derive(Default)]
pub(crate) struct Atoms<'a> {
    /// Powers of the variable, itself included.
    pub monomials: Vec<Occurrence<'a>>,
    /// Circular and hyperbolic functions.
    pub trigonometric: Vec<Occurrence<'a>>,
    /// Powers of a constant.
    pub exponentials: Vec<Occurrence<'a>>,
    pub others: Vec<Occurrence<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Occurrence<'a> {
    pub expr: &'a Expr,
    pub place: Place,
}

/// Where an atom stands. A later place says more about the natural kernel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Factor,
    UnderRoot,
    InSum,
    InPoweredSum,
}

impl<'a> Atoms<'a> {
    pub fn of(expr: &'a Expr, var: &Expr) -> Atoms<'a> {
        let mut atoms = Atoms::default();
        atoms.collect(expr, var, Place::Factor);
        atoms
    }

    fn collect(&mut self, expr: &'a Expr, var: &Expr, place: Place) {
        let atom = Occurrence { expr, place };
        match expr.node() {
            _ if expr.is_free_of(var) => {}
            Node::Sum(terms) => {
                terms.iter().for_each(|term| self.collect(term, var, place.max(Place::InSum)))
            }
            Node::Product(factors) => factors.iter().for_each(|factor| self.collect(factor, var, place)),
            Node::Power(base, _) if base.is_free_of(var) => self.exponentials.push(atom),
            Node::Power(_, exponent) if exponent.contains(var) => self.others.push(atom),
            _ if expr.base() == var => self.monomials.push(atom),
            Node::Power(base, exponent) => {
                let inner = match base.node() {
                    Node::Sum(_) => Place::InPoweredSum,
                    _ if exponent.as_integer().is_none() => Place::UnderRoot,
                    _ => Place::Factor,
                };
                self.collect(base, var, place.max(inner));
            }
            Node::Call(func, _) if func.is_trigonometric() => self.trigonometric.push(atom),
            _ => self.others.push(atom),
        }
    }

    pub fn only_trigonometric(&self) -> bool {
        self.monomials.is_empty() && self.exponentials.is_empty() && self.others.is_empty()
    }

    pub fn calls(&self) -> impl Iterator<Item = (Func, &'a Expr)> + Clone {
        self.trigonometric.iter().filter_map(|atom| atom.expr.as_unary())
    }

    /// Whether all trigonometric functions are hyperbolic, or all circular.
    pub fn hyperbolic(&self) -> Option<bool> {
        let first = self.calls().next()?.0.is_hyperbolic();
        self.calls().all(|(func, _)| func.is_hyperbolic() == first).then_some(first)
    }
}

/// Linear arguments, each written as an integer multiple of one angle plus a constant shift.
pub(crate) struct Angles {
    pub unit: Expr,
    multiples: Vec<(Expr, i64, Coef)>,
}

impl Angles {
    /// Larger multiples make polynomials of too high a degree to be of use.
    const MAX_MULTIPLE: i64 = 64;

    pub fn of<'a>(arguments: impl Iterator<Item = &'a Expr>, var: &Expr) -> Option<Angles> {
        let mut lines: Vec<(&Expr, Coef, Coef)> = Vec::new();
        for argument in arguments {
            if lines.iter().all(|(known, ..)| *known != argument) {
                let (constant, slope) = as_linear(argument, var)?;
                lines.push((argument, constant, slope));
            }
        }
        let first_slope = &lines.first()?.2;
        let ratios = lines.iter().map(|(.., slope)| (slope / first_slope).as_rational().cloned());
        let ratios: Vec<Rational> = ratios.collect::<Option<_>>()?;
        let smallest =
            (0..lines.len()).min_by_key(|&index| (ratios[index].abs(), lines[index].2.has_minus()))?;
        let divisor = ratios.iter().fold(Rational::ZERO, |gcd, ratio| gcd.gcd(ratio));
        let shrink = &divisor / ratios[smallest].abs();
        let unit_ratio = &ratios[smallest] * &shrink;
        let unit_constant = &lines[smallest].1 * Coef::from(shrink.clone());
        let multiples = lines.iter().zip(&ratios).map(|((argument, constant, _), ratio)| {
            let multiple = (ratio / &unit_ratio).to_integer().filter(|n| n.abs() <= Angles::MAX_MULTIPLE)?;
            Some(((*argument).clone(), multiple, constant - &unit_constant * Coef::int(multiple)))
        });
        Some(Angles {
            unit: lines[smallest].0 * Expr::from(shrink),
            multiples: multiples.collect::<Option<_>>()?,
        })
    }

    /// The same arguments as multiples of half the angle.
    pub fn halved(mut self) -> Angles {
        self.unit = self.unit * Expr::ratio(1, 2);
        self.multiples.iter_mut().for_each(|(_, multiple, _)| *multiple *= 2);
        self
    }

    pub fn is_single(&self) -> bool {
        self.multiples.len() == 1
    }

    /// The multiple and the shift.
    pub fn resolve(&self, argument: &Expr) -> Option<(i64, &Coef)> {
        self.multiples.iter().find(|(known, ..)| known == argument).map(|(_, n, shift)| (*n, shift))
    }
}

/// Whether every term of an angle is written with an even integer factor.
pub(crate) fn is_even_multiple(angle: &Expr) -> bool {
    angle.terms().iter().all(|term| term.split_number().0.to_integer().is_some_and(|n| n % 2 == 0))
}
