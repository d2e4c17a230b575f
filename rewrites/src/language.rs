//! The Int language.
//!
//! It has two sorts. E-classes are *antiderivatives*, and are merged modulo constants. *Expressions*
//! are the payloads of nodes, so no antiderivative occurs inside one, and congruence cannot carry a
//! constant of integration into an integrand.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use egg::{Id, Language};
use saturint_algebra::Expr;

use crate::{Integrand, Multiplier, RuleId};

/// A node of sort antiderivative.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Int {
    Integral(Integrand),
    /// The result of a step. It records its origin, which is cheaper than egg's explanations.
    Sum(Origin, Box<[Id]>),
    /// A locally constant multiple.
    Scale(Id, Arc<Multiplier>),
    /// An antiderivative taken at a value of the variable.
    Subst(Id, Expr),
    Closed(Expr),
}

/// Which rule application made a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    pub rule: RuleId,
    /// The position among the steps that the rule offered.
    pub alternative: usize,
    /// The integral that was rewritten, counted in order of insertion.
    pub integral: usize,
}

impl Language for Int {
    type Discriminant = Discriminant<Int>;

    fn discriminant(&self) -> Self::Discriminant {
        discriminant(self)
    }

    fn matches(&self, other: &Int) -> bool {
        match (self, other) {
            (Int::Sum(a, left), Int::Sum(b, right)) => a == b && left.len() == right.len(),
            (Int::Scale(_, a), Int::Scale(_, b)) => a == b,
            (Int::Subst(_, a), Int::Subst(_, b)) => a == b,
            _ => self == other,
        }
    }

    fn children(&self) -> &[Id] {
        match self {
            Int::Sum(_, terms) => terms,
            Int::Scale(inner, _) | Int::Subst(inner, _) => std::slice::from_ref(inner),
            Int::Integral(_) | Int::Closed(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Int::Sum(_, terms) => terms,
            Int::Scale(inner, _) | Int::Subst(inner, _) => std::slice::from_mut(inner),
            Int::Integral(_) | Int::Closed(_) => &mut [],
        }
    }
}
