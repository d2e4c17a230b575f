//! Patterns for products of powers, such as `t^m*(A + B*t)*(a + b*t)^n`.
//!
//! The sum with capital letters is the polynomial P, and its coefficients may be zero. Every other
//! factor matches one base, or a quadratic two linear ones. A base without letters may be missing.

use saturint_algebra::{Coef, Expr, Node, UPoly};

use super::{Invalid, Names};
use crate::powers::View;

#[derive(Debug)]
pub(super) struct PowersPattern {
    poly: Vec<Hole>,
    pub factors: Vec<FactorPattern>,
    slots: usize,
}

#[derive(Debug)]
pub(super) struct FactorPattern {
    pub base: Expr,
    coefs: Vec<Hole>,
    exponent: Hole,
}

#[derive(Debug)]
enum Hole {
    Fixed(Coef),
    Slot(usize),
}

/// The factors of a view that one factor of a pattern stands for.
#[derive(Clone)]
pub(super) struct Assignment {
    pub bases: Vec<UPoly>,
    pub exponent: Coef,
    /// The pattern's base is this constant times the product of the bases.
    pub scale: Coef,
}

pub(super) struct Match<'a> {
    pub values: Vec<Coef>,
    pub assignments: Vec<Assignment>,
    /// Positive integer powers that were multiplied into P.
    pub absorbed: Vec<(&'a UPoly, i64)>,
    /// What is left of P where the pattern has none.
    pub constant: Coef,
}

/// The constant by which a pattern's base differs from the primitive one, or `None` to refuse it.
pub(super) type Scaling<'a> = &'a dyn Fn(&FactorPattern, &Coef) -> Option<Coef>;

impl Hole {
    fn compile(expr: &Expr, names: &mut Names) -> Result<Hole, Invalid> {
        match expr.node() {
            Node::Number(number) => Ok(Hole::Fixed(number.clone().into())),
            Node::Symbol(_) if names.slot(expr).is_none() => Ok(Hole::Slot(names.declare(expr))),
            _ => Err(format!("`{expr}` must be a number, or a letter that is not used yet")),
        }
    }

    fn admits(&self, value: &Coef) -> bool {
        !matches!(self, Hole::Fixed(fixed) if fixed != value)
    }

    fn fill(&self, value: Coef, values: &mut [Coef]) {
        if let Hole::Slot(slot) = self {
            values[*slot] = value;
        }
    }
}

impl FactorPattern {
    /// Whether this is `(b*t)^n`.
    pub fn is_scaled_kernel(&self) -> bool {
        matches!(self.coefs[..], [Hole::Fixed(_), Hole::Slot(_)])
    }

    fn literal(&self) -> Option<UPoly> {
        let fixed = self
            .coefs
            .iter()
            .map(|hole| if let Hole::Fixed(value) = hole { Some(value.clone()) } else { None });
        fixed.collect::<Option<_>>().map(UPoly::new)
    }

    fn admits(&self, poly: &UPoly) -> bool {
        poly.coefs().len() == self.coefs.len()
            && self.coefs.iter().zip(poly.coefs()).all(|(hole, coef)| hole.admits(coef))
    }
}

impl PowersPattern {
    pub fn compile(integrand: &Expr, t: &Expr, names: &mut Names) -> Result<PowersPattern, Invalid> {
        let (mut poly, mut factors) = (Vec::new(), Vec::new());
        for factor in integrand.factors().iter().filter(|factor| !factor.is_one()) {
            let base = factor.base().clone();
            let coefs = coefficients(&base, t).ok_or_else(|| format!("`{base}` is not a polynomial in t"))?;
            let is_capital =
                |coef: &Expr| coef.as_symbol().is_some_and(|name| name.starts_with(char::is_uppercase));
            let holes = coefs.iter().map(|coef| Hole::compile(coef, names)).collect::<Result<_, _>>()?;
            if coefs.iter().any(is_capital) && base == *factor && poly.is_empty() {
                poly = holes;
            } else {
                factors.push(FactorPattern {
                    base,
                    coefs: holes,
                    exponent: Hole::compile(&factor.exponent(), names)?,
                });
            }
        }
        // Literal bases choose first, so that `a + b*t` does not take their `t`.
        factors.sort_by_key(|factor| factor.literal().is_none());
        Ok(PowersPattern { poly, factors, slots: names.0.len() })
    }

    pub fn degree(&self) -> usize {
        self.poly.len().saturating_sub(1)
    }

    pub fn matches<'a>(&self, view: &'a View, poly: &UPoly, scaling: Scaling) -> Vec<Match<'a>> {
        let mut found = Vec::new();
        self.assign(view, 0, &mut Vec::new(), &mut |used, assignments| {
            found.extend(self.complete(view, poly, used, assignments, scaling));
        });
        found
    }

    /// Tries each way to give the remaining factors of the pattern their bases. `used` is a bit set.
    fn assign(
        &self,
        view: &View,
        used: u64,
        chosen: &mut Vec<Vec<usize>>,
        found: &mut dyn FnMut(u64, &[Vec<usize>]),
    ) {
        let Some(factor) = self.factors.get(chosen.len()) else { return found(used, chosen) };
        let free = || (0..view.factors.len().min(64)).filter(|index| used & 1 << index == 0);
        let fits = |index: &usize| factor.exponent.admits(&view.factors[*index].1);
        let base = |index: usize| &view.factors[index].0;
        let mut options: Vec<Vec<usize>> =
            free().filter(fits).filter(|&i| factor.admits(base(i))).map(|i| vec![i]).collect();
        if factor.coefs.len() == 3 {
            let pairs = free().filter(fits).flat_map(|i| free().filter(move |&j| j > i).map(move |j| (i, j)));
            let alike = pairs.filter(|&(i, j)| {
                view.factors[i].1 == view.factors[j].1 && factor.admits(&(base(i) * base(j)))
            });
            options.extend(alike.map(|(i, j)| vec![i, j]));
        }
        if options.is_empty() && factor.exponent.admits(&Coef::zero()) && factor.literal().is_some() {
            options.push(Vec::new());
        }
        for option in options {
            let used = option.iter().fold(used, |used, index| used | 1 << index);
            chosen.push(option);
            self.assign(view, used, chosen, found);
            chosen.pop();
        }
    }

    fn complete<'a>(
        &self,
        view: &'a View,
        poly: &UPoly,
        used: u64,
        chosen: &[Vec<usize>],
        scaling: Scaling,
    ) -> Option<Match<'a>> {
        let left =
            view.factors.iter().enumerate().filter(|(index, _)| *index >= 64 || used & 1 << index == 0);
        let absorbed =
            left.map(|(_, (base, exponent))| Some((base, exponent.as_integer().filter(|power| *power > 0)?)));
        let absorbed: Vec<(&UPoly, i64)> = absorbed.collect::<Option<_>>()?;
        if absorbed.iter().map(|(base, power)| base.degree() * *power as usize).sum::<usize>() + poly.degree()
            > self.degree()
        {
            return None;
        }
        let poly = absorbed.iter().fold(poly.clone(), |poly, (base, power)| poly * base.pow(*power as u32));
        let mut values = vec![Coef::zero(); self.slots];
        for (power, hole) in self.poly.iter().enumerate() {
            hole.admits(&poly.coef(power)).then(|| hole.fill(poly.coef(power), &mut values))?;
        }
        let assignments = self.factors.iter().zip(chosen).map(|(factor, indices)| {
            let (bases, exponent): (Vec<UPoly>, _) = match indices.first() {
                Some(&first) => (
                    indices.iter().map(|&i| view.factors[i].0.clone()).collect(),
                    view.factors[first].1.clone(),
                ),
                None => (vec![factor.literal()?], Coef::zero()),
            };
            let scale = scaling(factor, &exponent)?;
            let product = bases[1..].iter().fold(bases[0].clone(), |product, base| product * base);
            factor
                .coefs
                .iter()
                .zip(product.coefs())
                .for_each(|(hole, coef)| hole.fill(coef * &scale, &mut values));
            factor.exponent.fill(exponent.clone(), &mut values);
            Some(Assignment { bases, exponent, scale })
        });
        let assignments = assignments.collect::<Option<_>>()?;
        let constant = if self.poly.is_empty() { poly.coef(0) } else { Coef::one() };
        Some(Match { values, assignments, absorbed, constant })
    }
}

/// The coefficients of a polynomial in t, lowest first, with their own structure kept.
pub(super) fn coefficients(expr: &Expr, t: &Expr) -> Option<Vec<Expr>> {
    let multiply = |a: Vec<Expr>, b: Vec<Expr>| -> Vec<Expr> {
        let at = |k: usize| Expr::sum((0..=k).filter_map(|i| Some(a.get(i)? * b.get(k - i)?)));
        (0..a.len() + b.len() - 1).map(at).collect()
    };
    match expr.node() {
        _ if expr.is_free_of(t) => Some(vec![expr.clone()]),
        Node::Sum(terms) => {
            let terms: Vec<_> = terms.iter().map(|term| coefficients(term, t)).collect::<Option<_>>()?;
            let length = terms.iter().map(Vec::len).max()?;
            Some(
                (0..length)
                    .map(|k| Expr::sum(terms.iter().filter_map(|term| term.get(k).cloned())))
                    .collect(),
            )
        }
        Node::Product(factors) => {
            factors.iter().try_fold(vec![Expr::one()], |p, f| Some(multiply(p, coefficients(f, t)?)))
        }
        Node::Power(base, exponent) => {
            let power = exponent.as_integer().filter(|power| (1..=64).contains(power))?;
            (0..power)
                .try_fold(vec![Expr::one()], |product, _| Some(multiply(product, coefficients(base, t)?)))
        }
        _ => (expr == t).then(|| vec![Expr::zero(), Expr::one()]),
    }
}
