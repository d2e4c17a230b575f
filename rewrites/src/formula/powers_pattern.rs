//! Patterns for products of powers, such as `t^m*(A + B*t)*(a + b*t)^n`.
//!
//! The sum with capital letters is the polynomial P, and its coefficients may be zero. Every other
//! factor matches one base, or a quadratic two linear ones under a root. A base without letters may be missing.

use std::borrow::Cow;

use saturint_algebra::{Assumptions, Coef, Expr, Node, Sorting, UPoly};
use saturint_syntax::infix;
use smallvec::{SmallVec, smallvec};

use super::scalar::Scalar;
use super::{Guard, Halves, Invalid, Names};
use crate::integrand::powers::View;

#[derive(Debug)]
pub(super) struct PowersPattern {
    poly: Vec<Hole>,
    pub factors: Vec<FactorPattern>,
    slots: usize,
}

#[derive(Debug)]
pub(super) struct FactorPattern {
    pub base: Expr,
    pub written_exponent: Expr,
    coefs: Vec<Hole>,
    exponent: Hole,
    /// The base, if it holds no letter.
    literal: Option<UPoly>,
}

#[derive(Debug)]
enum Hole {
    Fixed(Coef),
    Slot(usize),
}

/// The factors of a view that one factor of a pattern stands for.
pub(super) struct Assignment<'a> {
    pub bases: SmallVec<[&'a UPoly; 2]>,
    pub exponent: Coef,
    /// The pattern's base is this constant times the product of the bases.
    pub scale: Coef,
}

pub(super) struct Match<'a> {
    pub values: SmallVec<[Coef; 12]>,
    pub assignments: SmallVec<[Assignment<'a>; 3]>,
    /// Positive integer powers that were multiplied into P.
    pub absorbed: Vec<(&'a UPoly, i64)>,
    /// What is left of P where the pattern has none.
    pub constant: Coef,
}

/// The constant by which a pattern's base differs from the primitive one, or `None` to refuse it.
pub(super) type Scaling<'a> = &'a dyn Fn(&FactorPattern, &[&UPoly], &Coef) -> Option<Coef>;

impl Match<'_> {
    /// The powers of primitive bases, and the constant, by which shifting the pattern's exponents multiplies.
    pub fn shifts(&self, shifts: &[Scalar], assumptions: &Assumptions) -> Option<(Coef, Vec<(&UPoly, i64)>)> {
        let mut powers: Vec<_> = self.absorbed.iter().map(|(base, power)| (*base, -power)).collect();
        let mut scale = Coef::one();
        for (assignment, shift) in self.assignments.iter().zip(shifts) {
            let shift = shift.evaluate(&self.values, assumptions).as_integer()?;
            scale = scale * assignment.scale.pow(shift);
            powers.extend(assignment.bases.iter().map(|base| (*base, shift)));
        }
        Some((scale, powers))
    }
}

impl Hole {
    fn compile(expr: &Expr, names: &mut Names) -> Result<Hole, Invalid> {
        match expr.node() {
            Node::Number(number) => Ok(Hole::Fixed(number.clone().into())),
            Node::Symbol(_) if names.slot(expr).is_none() => Ok(Hole::Slot(names.declare(expr))),
            _ => Err(format!("`{}` must be a number, or a letter that is not used yet", infix(expr))),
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

    pub fn has_only_letters(&self) -> bool {
        self.coefs.iter().all(|hole| matches!(hole, Hole::Slot(_)))
    }

    fn most_bases(&self) -> usize {
        if self.coefs.len() == 3 { 2 } else { 1 }
    }

    fn may_be_missing(&self) -> bool {
        self.literal.is_some() && self.exponent.admits(&Coef::zero())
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
            let coefs = coefficients(&base, t)
                .ok_or_else(|| format!("`{}` is not a polynomial in t", infix(&base)))?;
            let is_capital =
                |coef: &Expr| coef.as_symbol().is_some_and(|name| name.starts_with(char::is_uppercase));
            let holes = coefs.iter().map(|coef| Hole::compile(coef, names)).collect::<Result<_, _>>()?;
            if coefs.iter().any(is_capital) && base == *factor && poly.is_empty() {
                poly = holes;
            } else {
                let literal = coefs
                    .iter()
                    .map(|coef| coef.as_number().cloned().map(Coef::from))
                    .collect::<Option<_>>()
                    .map(UPoly::new);
                factors.push(FactorPattern {
                    base,
                    written_exponent: factor.exponent().clone(),
                    coefs: holes,
                    exponent: Hole::compile(factor.exponent(), names)?,
                    literal,
                });
            }
        }
        // Literal bases choose first, so that `a + b*t` does not take their `t`.
        factors.order_by_key(|factor| factor.literal.is_none());
        Ok(PowersPattern { poly, factors, slots: names.0.len() })
    }

    pub fn degree(&self) -> usize {
        self.poly.len().saturating_sub(1)
    }

    /// The exponents that every match has, and `k`. `None` means that there is no match.
    ///
    /// Exponents are mostly plain numbers, and they rule most rules out.
    pub fn forced_exponents(&self, view: &View) -> Option<Halves> {
        // The factors must take all the bases that P cannot.
        if view.singular > self.factors.iter().map(FactorPattern::most_bases).sum() {
            return None;
        }
        let (mut known, mut used) = (Halves::default(), 0);
        known[0] = view.plane.as_ref().map(|plane| 2 * plane.k as i16);
        for factor in self.factors.iter().take_while(|factor| factor.most_bases() == 1) {
            let mut fitting = members(view, !used)
                .filter(|(_, (base, exponent))| factor.exponent.admits(exponent) && factor.admits(base));
            let exponent = match (fitting.next(), fitting.next()) {
                (None, _) => factor.may_be_missing().then_some(Some(0))?,
                (Some((index, _)), None) => {
                    used |= 1 << index;
                    view.doubled[index]
                }
                _ => break,
            };
            if let Hole::Slot(slot) = factor.exponent
                && let Some(known) = known.get_mut(slot)
            {
                *known = exponent;
            }
        }
        Some(known)
    }

    /// The matches whose values `admits` accepts.
    pub fn matches<'a>(
        &'a self,
        view: &'a View,
        poly: &UPoly,
        scaling: Scaling,
        admits: Guard,
    ) -> Vec<Match<'a>> {
        let mut found = Vec::new();
        self.assign(view, &mut SmallVec::new(), &mut |chosen| {
            found.extend(self.complete(view, poly, chosen, scaling).filter(|found| admits(&found.values)));
        });
        found
    }

    /// Tries each way to give the remaining factors of the pattern their bases.
    fn assign(&self, view: &View, chosen: &mut SmallVec<[Bases; 4]>, found: &mut dyn FnMut(&[Bases])) {
        let Some(factor) = self.factors.get(chosen.len()) else { return found(chosen) };
        let used = chosen.iter().fold(0, |used, bases| used | bases);
        let mut choose = |bases: Bases| {
            chosen.push(bases);
            self.assign(view, chosen, found);
            chosen.pop();
        };
        let mut is_missing = true;
        for (i, (base, exponent)) in
            members(view, !used).filter(|(_, (_, exponent))| factor.exponent.admits(exponent))
        {
            if factor.admits(base) {
                is_missing = false;
                choose(1 << i);
            } else if factor.most_bases() == 2 && base.degree() == 1 && exponent.as_integer().is_none() {
                let partners = members(view, !used)
                    .filter(|(j, (other, e))| *j > i && e == exponent && other.degree() == 1);
                partners
                    .filter(|(_, (other, _))| factor.admits(&(base * other)))
                    .for_each(|(j, _)| choose(1 << i | 1 << j));
            }
        }
        if is_missing && factor.may_be_missing() {
            choose(0);
        }
    }

    fn complete<'a>(
        &'a self,
        view: &'a View,
        poly: &UPoly,
        chosen: &[Bases],
        scaling: Scaling,
    ) -> Option<Match<'a>> {
        let left = members(view, !chosen.iter().fold(0, |used, bases| used | bases));
        let absorbed =
            left.map(|(_, (base, exponent))| Some((base, exponent.as_integer().filter(|power| *power > 0)?)));
        let absorbed: Vec<(&UPoly, i64)> = absorbed.collect::<Option<_>>()?;
        if absorbed.iter().map(|(base, power)| base.degree() * *power as usize).sum::<usize>() + poly.degree()
            > self.degree()
        {
            return None;
        }
        let poly = absorbed
            .iter()
            .fold(Cow::Borrowed(poly), |poly, (base, power)| Cow::Owned(&*poly * base.pow(*power as u32)));
        let constant = if self.poly.is_empty() { poly.coef(0) } else { Coef::one() };
        let mut found = Match {
            values: smallvec![Coef::zero(); self.slots],
            assignments: SmallVec::new(),
            absorbed,
            constant,
        };
        if let Some(plane) = &view.plane {
            (found.values[0], found.values[1]) = (Coef::int(plane.k), plane.d.clone());
        }
        for (power, hole) in self.poly.iter().enumerate() {
            hole.admits(&poly.coef(power)).then(|| hole.fill(poly.coef(power), &mut found.values))?;
        }
        for (factor, &set) in self.factors.iter().zip(chosen) {
            let (bases, exponent): (SmallVec<_>, _) = match members(view, set).next() {
                Some((_, (_, exponent))) => {
                    (members(view, set).map(|(_, (base, _))| base).collect(), exponent.clone())
                }
                None => (smallvec![factor.literal.as_ref()?], Coef::zero()),
            };
            let assignment = Assignment { scale: scaling(factor, &bases, &exponent)?, bases, exponent };
            let product = assignment.bases[1..]
                .iter()
                .fold(Cow::Borrowed(assignment.bases[0]), |p, base| Cow::Owned(&*p * *base));
            factor
                .coefs
                .iter()
                .zip(product.coefs())
                .for_each(|(hole, coef)| hole.fill(coef * &assignment.scale, &mut found.values));
            factor.exponent.fill(assignment.exponent.clone(), &mut found.values);
            found.assignments.push(assignment);
        }
        Some(found)
    }
}

/// A set of a view's factors, one bit for each.
pub(super) type Bases = u32;

fn members(view: &View, set: Bases) -> impl Iterator<Item = (usize, &(UPoly, Coef))> {
    view.factors.iter().enumerate().filter(move |(index, _)| set & 1 << index != 0)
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
