//! The form in which formulas expect an integrand. It is equal to the integrand on the interval.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Expr, Func, Node};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::{canonical, is_real};

use super::Definite;
use crate::forms::{as_linear, as_polynomial, has_part};

/// A sum is put over one denominator only up to this size.
const MAX_SUM_LEAVES: u32 = 60;

/// Whether two expressions are the same rational function of sines, cosines and other kernels.
pub(crate) fn are_equal(a: &Expr, b: &Expr) -> bool {
    a == b || as_fraction(&(a - b)).is_zero()
}

pub(crate) fn as_fraction(expr: &Expr) -> Coef {
    Coef::from(&in_sines_and_cosines(expr))
}

fn in_sines_and_cosines(expr: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let Some((func, angle)) = part.as_unary() else {
            return (part.exponent().as_integer().is_none() || part.as_call().is_some())
                .then(|| part.clone());
        };
        let Some((p, q)) = func.sine_cosine_powers() else { return Some(part.clone()) };
        let [sine, cosine] = crate::forms::sine_and_cosine(func, angle);
        Some(sine.powi(p) * cosine.powi(q))
    })
}

/// With polynomial arguments, bases and exponents multiplied out, and rising where a parity allows.
pub(crate) fn with_plain_arguments(expr: &Expr, var: &Expr) -> Expr {
    if expr.is_free_of(var) {
        return expr.clone();
    }
    let plain = |part: &Expr| match as_polynomial(part, var).filter(|_| part.leaf_count() <= MAX_SUM_LEAVES) {
        Some(poly) if poly.degree() <= 2 || poly.size() <= part.leaf_count() as usize => poly.to_expr(var),
        _ => with_plain_arguments(part, var),
    };
    match expr.node() {
        Node::Call(func, arguments) if func.is_odd() || func.is_even() => {
            let angle = plain(&arguments[0]);
            let falls = angle.terms().iter().rfind(|term| term.contains(var)).is_some_and(Expr::has_minus);
            let value = angle.distribute(&Expr::int(if falls { -1 } else { 1 })).apply(*func);
            if falls && func.is_odd() { -value } else { value }
        }
        Node::Power(base, exponent) if base.terms().len() == 1 && exponent.is_free_of(var) => {
            with_plain_arguments(base, var).pow(exponent)
        }
        Node::Call(..) | Node::Power(..) => expr.map_children(plain),
        Node::Sum(_) if as_polynomial(expr, var).is_some() && expr.leaf_count() <= MAX_SUM_LEAVES => {
            let poly = as_polynomial(expr, var).map(|poly| poly.to_expr(var));
            poly.filter(|poly| poly.leaf_count() <= 2 * expr.leaf_count()).unwrap_or_else(|| expr.clone())
        }
        // -(a - b) is b - a.
        Node::Sum(terms) => Expr::sum(terms.iter().map(|term| {
            let (number, rest) =
                with_plain_arguments(term, var).partition_factors(|factor| factor.as_number().is_some());
            rest.distribute(&number)
        })),
        _ => expr.map_children(|child| with_plain_arguments(child, var)),
    }
}

/// The integral with the roots and logarithms of its products taken apart, and constants pulled out.
pub(crate) fn normal(integral: &Definite, judge: &Judge) -> Definite {
    let normaliser = Normaliser { integral, var: &integral.var, judge };
    integral.of(normaliser.form(&with_plain_arguments(&integral.integrand, &integral.var)))
}

struct Normaliser<'a> {
    integral: &'a Definite,
    var: &'a Expr,
    judge: &'a Judge,
}

impl Normaliser<'_> {
    fn form(&self, expr: &Expr) -> Expr {
        if expr.is_free_of(self.var) {
            return expr.clone();
        }
        let expr = expr.map_children(|child| self.form(child));
        let simpler = match expr.node() {
            Node::Power(base, exponent) if base.is_free_of(self.var) => {
                Some(self.exponential(base, exponent))
            }
            Node::Power(base, exponent)
                if exponent.has_minus()
                    && exponent.as_integer().is_some()
                    && base.as_unary().is_some_and(|call| matches!(call.0, Func::Sinh | Func::Cosh)) =>
            {
                base.as_unary().map(|(func, z)| {
                    z.apply(if func == Func::Sinh { Func::Csch } else { Func::Sech }).pow(&-exponent)
                })
            }
            Node::Power(base, exponent) if exponent.as_integer().is_some() => {
                Some(self.primitive(base).pow(exponent))
            }
            Node::Power(base, exponent) => {
                let (positive, rest) = self.positive_factors(base);
                Some(
                    Expr::product(positive.iter().map(|(base, own)| self.power(base, &(own * exponent))))
                        * rest.pow(exponent),
                )
            }
            Node::Call(Func::Log, arguments) => {
                let (positive, rest) = self.positive_factors(&arguments[0]);
                let log = |base: &Expr| {
                    if base.is_free_of(self.var) {
                        canonical(&base.apply(Func::Log), self.judge)
                    } else {
                        base.apply(Func::Log)
                    }
                };
                Some(Expr::sum(positive.iter().map(|(base, own)| own * log(base))) + rest.apply(Func::Log))
            }
            Node::Call(func, arguments) if func.is_inverse_trigonometric() => {
                self.angle(*func, &arguments[0])
            }
            _ => None,
        };
        simpler.unwrap_or(expr)
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Expr {
        match base.is_free_of(self.var) && exponent.contains(self.var) {
            true => self.exponential(base, exponent),
            false => base.pow(&std::cmp::min_by_key(
                Coef::from(exponent).to_expr(),
                exponent.clone(),
                Expr::leaf_count,
            )),
        }
    }

    /// With the base E, and without a logarithm in the exponent.
    fn exponential(&self, base: &Expr, exponent: &Expr) -> Expr {
        let exponent = exponent.distribute(&canonical(&base.apply(Func::Log), self.judge));
        let exponent = as_polynomial(&exponent, self.var).map_or(exponent, |poly| poly.to_expr(self.var));
        let (mut factors, mut kept) = (Vec::new(), Vec::new());
        for term in exponent.terms() {
            let (power, rest) = term.split_constant(self.var);
            match rest.as_unary() {
                Some((Func::Log, z)) => factors.push(z.pow(&power)),
                _ => kept.push(term.clone()),
            }
        }
        Expr::product(factors) * Expr::sum(kept).exp()
    }

    /// A sum over one denominator, without common factors, and with a constant term that has no minus.
    fn primitive(&self, sum: &Expr) -> Expr {
        let is_plain = |part: &Expr| {
            part.as_call().is_some() || part.exponent().as_number().is_none_or(|power| power.is_integer())
        };
        let has_hard_part = has_part(sum, self.var, |part| {
            !is_plain(part) || (part.exponent().as_number().is_none() && part.base().contains(self.var))
        });
        let written = match sum.node() {
            Node::Sum(_) if sum.leaf_count() <= MAX_SUM_LEAVES && !has_hard_part => Coef::from(sum).to_expr(),
            _ => sum.clone(),
        };
        let written = if written.leaf_count() > 2 * sum.leaf_count() + 4 { sum.clone() } else { written };
        Expr::product(written.factors().iter().map(|factor| {
            let constant =
                Expr::sum(factor.base().terms().iter().filter(|term| term.is_free_of(self.var)).cloned());
            match factor.base().contains(self.var)
                && constant.has_minus()
                && factor.exponent().as_integer().is_some()
            {
                true => (-factor.base().distribute(&Expr::int(-1))).pow(factor.exponent()),
                false => factor.clone(),
            }
        }))
    }

    /// The factors that are powers of positive expressions, and the product of the others.
    fn positive_factors(&self, product: &Expr) -> (Vec<(Expr, Expr)>, Expr) {
        let (mut positive, mut rest) = (Vec::new(), Vec::new());
        for factor in Expr::product(product.factors().iter().map(|factor| self.primitive(factor))).factors() {
            let (base, exponent) = (factor.base(), factor.exponent());
            let is_real_power =
                is_real(&exponent.substitute(self.var, &self.integral.span().inner_point()), self.judge);
            let sign = match base.contains(self.var) {
                _ if !is_real_power => None,
                true => self.integral.steady_sign(base, self.judge),
                false => self.judge.sign(base),
            };
            match sign {
                Some(Ordering::Greater) => positive.push((base.clone(), exponent.clone())),
                Some(Ordering::Less) if exponent.as_integer().is_some() => {
                    positive.push((base.distribute(&Expr::int(-1)), exponent.clone()));
                    rest.push(Expr::int(-1).pow(exponent));
                }
                _ => rest.push(factor.clone()),
            }
        }
        (positive, Expr::product(rest))
    }

    /// arcsin(sin u), arccos(sin u) and their like, where they are linear in the whole interval.
    fn angle(&self, func: Func, z: &Expr) -> Option<Expr> {
        let (inner, angle) = z.as_unary().filter(|call| call.0.is_circular())?;
        as_linear(angle, self.var)?;
        let slope = match (func, inner) {
            (Func::ArcTan, Func::Tan) | (Func::ArcCot, Func::Cot) => Expr::one(),
            (Func::ArcTan, Func::Cot) | (Func::ArcCot, Func::Tan) => Expr::int(-1),
            (Func::ArcSin | Func::ArcCos, Func::Sin | Func::Cos) => {
                let sign = self
                    .integral
                    .steady_sign(&(z.derivative(self.var)? / angle.derivative(self.var)?), self.judge)?;
                Expr::int(sign as i64 * if func == Func::ArcSin { 1 } else { -1 })
            }
            _ => return None,
        };
        let mut locator = self.integral.locator(self.judge);
        locator.add_borders(&z.apply(func));
        locator.exact_points().filter(Vec::is_empty)?;
        let offset =
            (z.apply(func) - &slope * angle).substitute(self.var, &self.integral.span().inner_point());
        Some(angle.distribute(&slope) + canonical(&offset, self.judge))
    }
}
