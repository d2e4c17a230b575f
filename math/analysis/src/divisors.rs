//! What an expression takes to be nonzero.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Node, Sorting};

use crate::zeros::{coefficients, norm};

/// What examining one part may spend.
const PART_WORK: u64 = 100_000;

/// The constants at whose zeros an expression has no value for any value of the variable.
pub fn divisors(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    collect(expr, var, &mut found);
    found.order();
    found.dedup();
    found
}

fn has_parameters(expr: &Expr, var: &Expr) -> bool {
    expr.has_symbols() && expr.any(&mut |part| part.as_symbol().is_some() && part != var)
}

fn collect(expr: &Expr, var: &Expr, found: &mut Vec<Expr>) {
    if !has_parameters(expr, var) {
        return;
    }
    let one = Expr::one();
    let mut add = |function: &Expr| constant_factors(function, var, found);
    match expr.node() {
        // Its denominators are in the bound variable, and are nonzero at simple roots.
        Node::Call(Func::RootSum, parts) => {
            return found
                .extend(attempt(PART_WORK, || degeneracies(&parts[0])).flatten().into_iter().flatten());
        }
        Node::Power(base, exponent) if exponent.has_minus() && exponent.is_free_of(var) => add(base),
        Node::Call(func, arguments) => match (func, arguments.as_slice()) {
            (Func::Log | Func::CosIntegral | Func::CoshIntegral | Func::ExpIntegralEi, [z]) => add(z),
            (Func::ArcSec | Func::ArcCsc | Func::ArcSech | Func::ArcCsch, [z]) => add(z),
            (Func::Gamma | Func::ExpIntegralE, [_, z]) => add(z),
            (Func::Cot | Func::Csc, [z]) => add(&z.apply(Func::Sin)),
            (Func::Tan | Func::Sec, [z]) => add(&z.apply(Func::Cos)),
            (Func::Coth | Func::Csch, [z]) => add(&z.apply(Func::Sinh)),
            (Func::Tanh | Func::Sech, [z]) => add(&z.apply(Func::Cosh)),
            (Func::ArcTanh | Func::ArcCoth, [z]) => identical_zeros(&(z.powi(2) - one), var, found),
            (Func::ArcTan | Func::ArcCot, [z]) => identical_zeros(&(z.powi(2) + one), var, found),
            (Func::Hypergeometric2F1, [_, _, c, _]) | (Func::AppellF1, [_, _, _, c, _, _])
                if c.has_symbols() =>
            {
                found.push(c.apply(Func::Gamma).recip());
            }
            _ => {}
        },
        _ => {}
    }
    expr.children().for_each(|child| collect(child, var, found));
}

/// The constants that make a product zero for every value of the variable.
fn constant_factors(product: &Expr, var: &Expr, found: &mut Vec<Expr>) {
    for factor in
        product.factors().iter().filter(|own| !own.exponent().has_minus() && has_parameters(own, var))
    {
        let base = factor.base();
        match base.node() {
            Node::Call(Func::Abs, inner) => constant_factors(&inner[0], var, found),
            Node::Product(_) => constant_factors(base, var, found),
            _ if base.is_free_of(var) => {
                found.extend((base.has_symbols() && factor.exponent().is_free_of(var)).then(|| base.clone()))
            }
            Node::Sum(terms) if terms.iter().all(|term| has_parameters(term, var)) => {
                let has_root = terms
                    .iter()
                    .flat_map(Expr::factors)
                    .any(|own| own.contains(var) && own.exponent().as_integer().is_none());
                let shared = |own: &&Expr| {
                    own.is_free_of(var) && terms.iter().all(|term| term.factors().contains(own))
                };
                match has_root {
                    true => identical_zeros(base, var, found),
                    false => terms[0]
                        .factors()
                        .iter()
                        .filter(shared)
                        .for_each(|own| constant_factors(own, var, found)),
                }
            }
            _ => {}
        }
    }
}

/// The constants that divide a function, or its norm if it has roots.
fn identical_zeros(function: &Expr, var: &Expr, found: &mut Vec<Expr>) {
    let content = attempt(PART_WORK, || {
        let value = norm(function, var).unwrap_or_else(|| Coef::from(function));
        factors_with_symbols(&Coef::content(&coefficients(&value, var)))
    });
    found.extend(content.into_iter().flatten());
}

fn factors_with_symbols(value: &Coef) -> Vec<Expr> {
    let factors = if value.is_zero() { Vec::new() } else { value.factors().1 };
    let above = factors.iter().filter(|factor| factor.1 > 0).map(|factor| factor.0.to_expr().base().clone());
    above.filter(Expr::has_symbols).collect()
}

/// Where the polynomial of a `RootSum` loses a root, or two of its roots meet.
fn degeneracies(function: &Expr) -> Option<Vec<Expr>> {
    let (_, [root, polynomial]) = function.as_call()? else { return None };
    let (polynomial, _) = saturint_algebra::UPoly::fraction(&Coef::from(polynomial), root);
    Some(factors_with_symbols(&polynomial.resultant(&polynomial.derivative())))
}
