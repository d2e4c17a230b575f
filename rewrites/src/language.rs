//! The Int language.
//!
//! It has two sorts, and both have classes. *Antiderivatives* are merged modulo constants. *Expressions*
//! are merged only where they are equal as functions. An integral's integrand is an expression, so
//! congruence merges the integrals of equal integrands. A definite integral is an expression too. An
//! antiderivative enters one only through [`Int::Value`], which takes the same member at both bounds, so it
//! cannot carry a constant of integration along.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use egg::{Id, Language};
use saturint_algebra::{Expr, Func, Node};
use smallvec::SmallVec;

use crate::{Multiplier, Powers};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Int {
    /// The integral of an expression.
    Integral(Id),
    /// The integral of a product of powers, whose form is canonical already.
    OfPowers(Powers),
    /// The result of a step. Which rule took it is in the ledger, so that equal results are one node.
    Sum(Box<[Id]>),
    /// A locally constant multiple.
    Scale(Id, Arc<Multiplier>),
    /// An antiderivative taken at a value of the variable.
    Subst(Id, Expr),
    Closed(Expr),
    /// An expression without parts.
    Leaf(Expr),
    /// Any other expression.
    Apply(Operator, SmallVec<[Id; 4]>),
    /// The integral of an expression between bounds.
    Definite(Id, Arc<Range>),
    /// What a step makes of a definite integral: the step's position in the ledger, and then its inner
    /// definite integrals and the antiderivatives whose increase it takes.
    Value(usize, Box<[Id]>),
}

/// Where a definite integral is taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub lower: Expr,
    pub upper: Expr,
    /// The case of the parameters. A step may hold in one case alone, so cases share no definite integral.
    pub case: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Plus,
    Times,
    Power,
    Call(Func),
}

impl Operator {
    pub fn of(expr: &Expr) -> Option<Operator> {
        match expr.node() {
            Node::Sum(_) => Some(Operator::Plus),
            Node::Product(_) => Some(Operator::Times),
            Node::Power(..) => Some(Operator::Power),
            Node::Call(func, _) => Some(Operator::Call(*func)),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Operator::Plus => "Plus",
            Operator::Times => "Times",
            Operator::Power => "Power",
            Operator::Call(func) => func.name(),
        }
    }
}

impl Language for Int {
    type Discriminant = Discriminant<Int>;

    fn discriminant(&self) -> Self::Discriminant {
        discriminant(self)
    }

    fn matches(&self, other: &Int) -> bool {
        match (self, other) {
            (Int::Integral(_), Int::Integral(_)) => true,
            (Int::Sum(left), Int::Sum(right)) => left.len() == right.len(),
            (Int::Scale(_, a), Int::Scale(_, b)) => a == b,
            (Int::Subst(_, a), Int::Subst(_, b)) => a == b,
            (Int::Apply(a, left), Int::Apply(b, right)) => a == b && left.len() == right.len(),
            (Int::Definite(_, a), Int::Definite(_, b)) => a == b,
            (Int::Value(a, _), Int::Value(b, _)) => a == b,
            _ => self == other,
        }
    }

    fn children(&self) -> &[Id] {
        match self {
            Int::Sum(terms) | Int::Value(_, terms) => terms,
            Int::Apply(_, parts) => parts,
            Int::Integral(inner) | Int::Scale(inner, _) | Int::Subst(inner, _) | Int::Definite(inner, _) => {
                std::slice::from_ref(inner)
            }
            Int::OfPowers(_) | Int::Closed(_) | Int::Leaf(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Int::Sum(terms) | Int::Value(_, terms) => terms,
            Int::Apply(_, parts) => parts,
            Int::Integral(inner) | Int::Scale(inner, _) | Int::Subst(inner, _) | Int::Definite(inner, _) => {
                std::slice::from_mut(inner)
            }
            Int::OfPowers(_) | Int::Closed(_) | Int::Leaf(_) => &mut [],
        }
    }
}
