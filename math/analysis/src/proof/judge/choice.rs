//! What the judge has chosen, and how a person would state it.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Expr, Func, UPoly};

use crate::asymptotics::constants::{has_parameters, parameters};

/// That an expression in the parameters stands in a relation to zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// Its first term with a parameter has no minus, so that opposite choices share it.
    pub expr: Expr,
    pub relation: Func,
}

fn negated(expr: &Expr) -> Expr {
    expr.distribute(&Expr::int(-1))
}

/// Whether each term is a number or a multiple of a symbol.
pub(crate) fn is_linear(expr: &Expr) -> bool {
    expr.terms().iter().all(|term| match term.split_number().1 {
        [] => true,
        [only] => only.as_symbol().is_some(),
        _ => false,
    })
}

fn mirrored(relation: Func) -> Func {
    match relation {
        Func::Less => Func::Greater,
        Func::LessEqual => Func::GreaterEqual,
        Func::Greater => Func::Less,
        Func::GreaterEqual => Func::LessEqual,
        symmetric => symmetric,
    }
}

impl Choice {
    pub fn new(expr: &Expr, relation: Func) -> Choice {
        if expr.terms().iter().find(|term| has_parameters(term)).is_some_and(Expr::has_minus) {
            return Choice { expr: negated(expr), relation: mirrored(relation) };
        }
        Choice { expr: expr.clone(), relation }
    }

    pub(crate) fn relation_for(sign: Ordering) -> Func {
        match sign {
            Ordering::Less => Func::Less,
            Ordering::Equal => Func::Equal,
            Ordering::Greater => Func::Greater,
        }
    }

    fn with(&self, relation: Func) -> Choice {
        Choice { expr: self.expr.clone(), relation }
    }

    /// The choices that share out all the values for which this one fails.
    pub(crate) fn alternatives(&self) -> Vec<Choice> {
        let relations: &[Func] = match self.relation {
            Func::Greater => &[Func::Less, Func::Equal],
            Func::Less => &[Func::Greater, Func::Equal],
            Func::Unequal => &[Func::Equal],
            _ => &[Func::Unequal],
        };
        relations.iter().map(|&relation| self.with(relation)).collect()
    }

    /// The choice that holds for all other real values.
    pub(crate) fn opposite(&self) -> Choice {
        self.with(match self.relation {
            Func::Less => Func::GreaterEqual,
            Func::LessEqual => Func::Greater,
            Func::Greater => Func::LessEqual,
            Func::GreaterEqual => Func::Less,
            Func::Equal => Func::Unequal,
            _ => Func::Equal,
        })
    }

    /// The choices that allow one more sign.
    pub(crate) fn widenings(&self) -> Vec<Choice> {
        let relations: &[Func] = match self.relation {
            Func::Greater => &[Func::GreaterEqual, Func::Unequal],
            Func::Less => &[Func::LessEqual, Func::Unequal],
            Func::Equal => &[Func::GreaterEqual, Func::LessEqual],
            _ => &[],
        };
        relations.iter().map(|&relation| self.with(relation)).collect()
    }

    fn signs(&self) -> impl Iterator<Item = Ordering> {
        let all = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        all.into_iter().filter(|&sign| self.relation.accepts(sign) == Some(true))
    }

    /// Whether the two are about one expression, and allow it no common sign.
    pub(crate) fn contradicts(&self, other: &Choice) -> bool {
        self.expr == other.expr && self.signs().all(|sign| other.relation.accepts(sign) == Some(false))
    }

    /// The condition, with what has a minus or no parameter on the right, as in a > b + 1 or a < 1/2.
    pub fn condition(&self) -> Expr {
        let stays = |term: &Expr| has_parameters(term) && !term.has_minus();
        let (left, right): (Vec<Expr>, Vec<Expr>) = self.expr.terms().iter().cloned().partition(stays);
        let (left, right) = (Expr::sum(left), negated(&Expr::sum(right)));
        if has_parameters(&right) {
            return left.compared(self.relation, &right);
        }
        let scale = Expr::from(left.split_number().0.recip());
        (left * &scale).compared(self.relation, &right.distribute(&scale))
    }

    /// A parameter and its value where the expression is zero, if that is linear in it with a slope
    /// that passes the test. A slope that may be zero too would hide solutions.
    pub fn solution(&self, is_nonzero: impl Fn(&Expr) -> bool) -> Option<(Expr, Expr)> {
        self.solution_among(&parameters(&self.expr), is_nonzero)
    }

    pub(super) fn solution_among(
        &self,
        names: &[Expr],
        is_nonzero: impl Fn(&Expr) -> bool,
    ) -> Option<(Expr, Expr)> {
        let value = Coef::from(&self.expr);
        let mut solutions = Vec::new();
        for name in names.iter().rev().cloned() {
            let (line, _) = UPoly::fraction(&value, &name);
            let is_linear = line.degree() == 1 && line.coefs().iter().all(|coef| !coef.contains(&name));
            if is_linear && is_nonzero(&line.coef(1).to_expr()) {
                solutions.push((name, (-line.coef(0) / line.coef(1)).to_factored_expr()));
            }
        }
        solutions.into_iter().min_by_key(|solution| solution.1.leaf_count())
    }
}
