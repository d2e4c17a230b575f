//! Whether the shape of a pattern occurs in an expression. This is asked before a graph is built for it.

use saturint_algebra::{Expr, Node, Rational};

use super::classes::is_leaf;
use crate::language::Operator;

pub(super) fn occurs(pattern: &Expr, expr: &Expr) -> bool {
    pattern.functions().all(|func| expr.calls(func))
        && (resembles(pattern, expr) || expr.children().any(|part| occurs(pattern, part)))
}

/// Whether an expression has the shape of a pattern, whatever its letters stand for.
///
/// A sum may have more terms, in the same proportion, and a product more factors.
fn resembles(pattern: &Expr, expr: &Expr) -> bool {
    let shaped = |parts: &'_ [Expr]| {
        Vec::from_iter(
            parts.iter().filter(|part| !matches!(part.node(), Node::Symbol(_) | Node::Number(_))).cloned(),
        )
    };
    match (pattern.node(), expr.node()) {
        (Node::Symbol(_), _) => true,
        (Node::Sum(wanted), Node::Sum(terms)) => has_terms(&shaped(wanted), terms, None, &mut Vec::new()),
        (Node::Product(wanted), _) => shaped(wanted).iter().all(|factor| has_factor(factor, expr)),
        _ if is_leaf(pattern) => pattern == expr,
        _ => {
            Operator::of(pattern) == Operator::of(expr)
                && pattern.children().zip(expr.children()).all(|(wanted, part)| resembles(wanted, part))
        }
    }
}

fn has_factor(pattern: &Expr, product: &Expr) -> bool {
    product.factors().iter().any(|factor| resembles(pattern, factor))
}

/// Whether each wanted term has a counterpart of its own, and their numbers are in one ratio.
fn has_terms(wanted: &[Expr], terms: &[Expr], ratio: Option<&Rational>, taken: &mut Vec<usize>) -> bool {
    let Some((first, others)) = wanted.split_first() else { return true };
    let (number, factors) = first.split_number();
    terms.iter().enumerate().any(|(at, term)| {
        if taken.contains(&at) || !factors.iter().all(|factor| has_factor(factor, term)) {
            return false;
        }
        let own = term.split_number().0 / &number;
        taken.push(at);
        let fits = ratio.is_none_or(|ratio| *ratio == own) && has_terms(others, terms, Some(&own), taken);
        taken.pop();
        fits
    })
}
