//! A structural total order that sorts sums as people write them: a + b x + c x².

use std::cmp::Ordering;

use super::{Expr, Node};
use crate::Rational;

impl Ord for Expr {
    fn cmp(&self, other: &Expr) -> Ordering {
        use Node::*;
        if self == other {
            return Ordering::Equal;
        }
        match (self.node(), other.node()) {
            (Symbol(a), Symbol(b)) => compare_names(a, b),
            (Number(a), Number(b)) => a.cmp(b),
            (Number(_), _) => Ordering::Less,
            (_, Number(_)) => Ordering::Greater,
            (Product(_), _) | (_, Product(_)) => from_last(self.factors(), other.factors()),
            (Power(..), _) | (_, Power(..)) => {
                self.base().cmp(other.base()).then_with(|| compare_exponents(self, other))
            }
            (Sum(_), _) | (_, Sum(_)) => from_last(self.terms(), other.terms()),
            (Constant(a), Constant(b)) => a.cmp(b),
            (Constant(_), _) | (Symbol(_), Call(..)) => Ordering::Less,
            (_, Constant(_)) | (Call(..), Symbol(_)) => Ordering::Greater,
            (Call(f, a), Call(g, b)) => f.cmp(g).then_with(|| a.cmp(b)),
        }
    }
}

impl PartialOrd for Expr {
    #[inline]
    fn partial_cmp(&self, other: &Expr) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(super) fn from_last(a: &[Expr], b: &[Expr]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

/// Alphabetical, with each lower-case letter before its capital.
fn compare_names(a: &str, b: &str) -> Ordering {
    let folded = |byte: u8| byte.to_ascii_lowercase();
    a.bytes().map(folded).cmp(b.bytes().map(folded)).then_with(|| b.cmp(a))
}

fn compare_exponents(a: &Expr, b: &Expr) -> Ordering {
    let against_one =
        |exponent: &Expr| exponent.as_number().map_or(Ordering::Greater, |n| n.cmp(&Rational::ONE));
    match (a.node(), b.node()) {
        (Node::Power(_, a), Node::Power(_, b)) => a.cmp(b),
        (Node::Power(_, a), _) => against_one(a),
        (_, Node::Power(_, b)) => against_one(b).reverse(),
        _ => Ordering::Equal,
    }
}
