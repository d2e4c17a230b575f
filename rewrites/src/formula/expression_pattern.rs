//! Patterns for expressions, such as `x^m*Sin[a + b*x]*SinIntegral[c + d*x]`.
//!
//! `x` is the variable, `u` and `v` match anything that holds it, and other letters match constants.
//! A missing constant term is 0, a missing constant factor or exponent is 1, and a factor with the
//! exponent `m` may be missing altogether.

use saturint_algebra::{Expr, Func, Node, Sorting};

use super::Names;
use super::powers_pattern::coefficients;
use crate::forms::as_polynomial;

pub(super) type Bindings = Vec<Option<Expr>>;

#[derive(Debug)]
pub(crate) enum Pattern {
    Variable,
    Fixed(Expr),
    /// A constant that is this number times the bound value.
    Constant(Expr, usize),
    Varying(usize),
    Polynomial(Vec<Pattern>),
    /// The constant term, and the others.
    Sum(Box<Pattern>, Vec<Pattern>),
    /// The constant factor, and the others.
    Product(Box<Pattern>, Vec<Pattern>),
    Power(Box<[Pattern; 2]>),
    /// A factor of a product that may be missing.
    Optional(Box<Pattern>),
    Call(Expr, Vec<Pattern>),
}

pub(super) fn varies(expr: &Expr) -> bool {
    expr.any(&mut |part| matches!(part.as_symbol(), Some("x" | "u" | "v")))
}

/// The outermost functions of a pattern that no match can do without.
pub(crate) fn required_functions(pattern: &Expr) -> Vec<Func> {
    match pattern.node() {
        _ if !varies(pattern) => Vec::new(),
        Node::Call(func, _) => vec![*func],
        Node::Power(_, exponent) if exponent.as_symbol() == Some("m") => Vec::new(),
        _ => pattern.children().flat_map(required_functions).collect(),
    }
}

impl Pattern {
    pub fn compile(expr: &Expr, names: &mut Names) -> Result<Pattern, String> {
        let x = Expr::symbol("x");
        if !varies(expr) {
            return match expr.split_number() {
                _ if !expr.has_symbols() => Ok(Pattern::Fixed(expr.clone())),
                (number, [symbol]) if symbol.as_symbol().is_some() => {
                    Ok(Pattern::Constant(number.into(), names.declare(symbol)))
                }
                _ => Ok(Pattern::Constant(Expr::one(), names.declare(expr))),
            };
        }
        let mut all = |parts: &[Expr]| {
            parts.iter().map(|part| Pattern::compile(part, names)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match expr.node() {
            Node::Sum(terms) => match coefficients(expr, &x).filter(|coefs| !coefs.iter().any(varies)) {
                Some(coefs) => Pattern::Polynomial(all(&coefs)?),
                None => {
                    let (varying, constant): (Vec<_>, Vec<_>) = terms.iter().cloned().partition(varies);
                    Pattern::Sum(Box::new(all(&[Expr::sum(constant)])?.remove(0)), all(&varying)?)
                }
            },
            Node::Product(factors) => {
                let (varying, constant): (Vec<_>, Vec<_>) = factors.iter().cloned().partition(varies);
                let constant = Box::new(all(&[Expr::product(constant)])?.remove(0));
                let optional = varying.iter().map(|factor| factor.exponent().as_symbol() == Some("m"));
                let marked = all(&varying)?.into_iter().zip(optional);
                let mut parts: Vec<_> = marked
                    .map(|(p, optional)| if optional { Pattern::Optional(Box::new(p)) } else { p })
                    .collect();
                // Calls reject soonest, and a wildcard takes what is left.
                parts.order_by_key(|part| match part {
                    Pattern::Call(..) => 0,
                    Pattern::Optional(_) => 2,
                    Pattern::Varying(_) => 3,
                    _ => 1,
                });
                Pattern::Product(constant, parts)
            }
            Node::Power(base, exponent) => {
                Pattern::Power(Box::new([Pattern::compile(base, names)?, Pattern::compile(exponent, names)?]))
            }
            Node::Call(_, arguments) => Pattern::Call(expr.clone(), all(arguments)?),
            _ if *expr == x => Pattern::Variable,
            _ => Pattern::Varying(names.declare(expr)),
        })
    }

    /// Every extension of the bindings under which the pattern is the expression.
    pub fn matches(&self, expr: &Expr, var: &Expr, bindings: &Bindings) -> Vec<Bindings> {
        let only_if = |holds: bool| Vec::from_iter(holds.then(|| bindings.clone()));
        match self {
            Pattern::Variable => only_if(expr == var),
            Pattern::Fixed(fixed) => only_if(expr == fixed),
            Pattern::Constant(multiple, slot) if expr.is_free_of(var) => {
                bind(bindings, *slot, expr.distribute(&multiple.recip()))
            }
            Pattern::Varying(slot) if expr.contains(var) => bind(bindings, *slot, expr.clone()),
            Pattern::Constant(..) | Pattern::Varying(_) => Vec::new(),
            Pattern::Polynomial(coefs) => match as_polynomial(expr, var)
                .filter(|poly| poly.coefs().len() == coefs.len())
            {
                Some(poly) => {
                    let values: Vec<Expr> = poly.coefs().iter().map(|coef| coef.to_factored_expr()).collect();
                    in_order(coefs, &values, var, bindings)
                }
                None => Vec::new(),
            },
            Pattern::Sum(constant, terms) => {
                let (scale, sum) = expr.split_constant(var);
                let sum = sum.distribute(&scale);
                let (fixed, varying): (Vec<_>, Vec<_>) =
                    sum.terms().iter().cloned().partition(|term| term.is_free_of(var));
                let found = in_any_order(terms, &varying, var, bindings, |rest| Expr::sum(rest.to_vec()));
                found
                    .iter()
                    .flat_map(|bindings| constant.matches(&Expr::sum(fixed.clone()), var, bindings))
                    .collect()
            }
            Pattern::Product(constant, factors) => {
                let varying: Vec<Expr> =
                    expr.factors().iter().filter(|factor| factor.contains(var)).cloned().collect();
                let found =
                    in_any_order(factors, &varying, var, bindings, |rest| Expr::product(rest.to_vec()));
                found
                    .iter()
                    .flat_map(|bindings| constant.matches(&expr.split_constant(var).0, var, bindings))
                    .collect()
            }
            Pattern::Power(parts) => {
                in_order(&parts[..], &[expr.base().clone(), expr.exponent().clone()], var, bindings)
            }
            Pattern::Optional(factor) => factor.matches(expr, var, bindings),
            Pattern::Call(shell, patterns) => match (shell.node(), expr.node()) {
                (Node::Call(wanted, _), Node::Call(func, arguments))
                    if wanted == func && arguments.len() == patterns.len() =>
                {
                    in_order(patterns, arguments, var, bindings)
                }
                _ => Vec::new(),
            },
        }
    }
}

fn bind(bindings: &Bindings, slot: usize, value: Expr) -> Vec<Bindings> {
    let mut extended = bindings.clone();
    Vec::from_iter((*extended[slot].get_or_insert_with(|| value.clone()) == value).then_some(extended))
}

fn in_order(patterns: &[Pattern], exprs: &[Expr], var: &Expr, bindings: &Bindings) -> Vec<Bindings> {
    let Some((first, rest)) = patterns.split_first() else { return vec![bindings.clone()] };
    first
        .matches(&exprs[0], var, bindings)
        .iter()
        .flat_map(|found| in_order(rest, &exprs[1..], var, found))
        .collect()
}

fn in_any_order(
    patterns: &[Pattern],
    exprs: &[Expr],
    var: &Expr,
    bindings: &Bindings,
    join: fn(&[Expr]) -> Expr,
) -> Vec<Bindings> {
    let (first, rest) = match patterns {
        [] => return Vec::from_iter(exprs.is_empty().then(|| bindings.clone())),
        [wildcard @ Pattern::Varying(_)] => return wildcard.matches(&join(exprs), var, bindings),
        [.., last] if exprs.len() > patterns.len() && !matches!(last, Pattern::Varying(_)) => {
            return Vec::new();
        }
        [first, rest @ ..] => (first, rest),
    };
    let mut found = Vec::new();
    for (index, expr) in exprs.iter().enumerate() {
        for bindings in first.matches(expr, var, bindings) {
            found.extend(in_any_order(
                rest,
                &[&exprs[..index], &exprs[index + 1..]].concat(),
                var,
                &bindings,
                join,
            ));
        }
    }
    if let (true, Pattern::Optional(factor)) = (found.is_empty(), first)
        && let Pattern::Power(parts) = &**factor
    {
        let missing = in_order(&parts[..], &[var.clone(), Expr::zero()], var, bindings);
        found.extend(missing.iter().flat_map(|bindings| in_any_order(rest, exprs, var, bindings, join)));
    }
    found
}
