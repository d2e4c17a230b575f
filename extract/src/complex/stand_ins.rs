//! Names for constants such as Im(s) and sqrt(1 + s²), which are not analytic in a complex parameter.
//!
//! The engine would simplify them as if s were real. Under a name of its own, each is a parameter like any other.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func, Node};
use saturint_rewrites::definite::Definite;

use super::WORK;
use super::analytic::Dependence;
use super::singular::singular;
use crate::definite::Statement;

/// Each name, with the constant that it stands for.
#[derive(Default)]
pub struct StandIns(Vec<(Expr, Expr)>);

impl StandIns {
    /// The names and the integral in terms of them, if there are such constants and it is analytic in all.
    pub fn choose(
        integral: &Definite,
        complex: &[Expr],
        given: &Assumptions,
    ) -> Option<(StandIns, Definite)> {
        let needs_name = |part: &Expr| {
            let is_function = match part.node() {
                Node::Call(func, _) => {
                    !func.is_logical() && !matches!(func, Func::List | Func::Function | Func::Int)
                }
                node => matches!(node, Node::Power(..)),
            };
            is_function
                && part.is_free_of(&integral.var)
                && complex.iter().any(|s| singular(part, s, given).is_none())
        };
        let whole = integral.to_expr();
        let is_taken =
            |name: &Expr| whole.contains(name) || given.conditions().iter().any(|own| own.contains(name));
        let mut chosen = StandIns::default();
        let mut renamed = integral.clone();
        // A constant is visited before its own parts, and takes those with it.
        whole.visit(&mut |part| {
            if needs_name(part) && renamed.to_expr().contains(part) {
                let name =
                    Expr::root_name(|name| !is_taken(name) && chosen.0.iter().all(|known| known.0 != *name));
                renamed = renamed.map(|own| own.substitute(part, &name));
                chosen.0.push((name, part.clone()));
            }
        });
        let all = chosen.with_names(complex);
        let is_analytic = |(name, _): &(Expr, Expr)| {
            attempt(WORK, || Dependence::new(&renamed, name, &all, given).is_analytic()) == Some(true)
        };
        (!chosen.0.is_empty() && chosen.0.iter().all(is_analytic)).then_some((chosen, renamed))
    }

    /// These parameters, and then the names.
    pub fn with_names(&self, parameters: &[Expr]) -> Vec<Expr> {
        parameters.iter().chain(self.0.iter().map(|(name, _)| name)).cloned().collect()
    }

    pub fn restore(&self, expr: &Expr) -> Expr {
        self.0.iter().rev().fold(expr.clone(), |expr, (name, constant)| expr.substitute(name, constant))
    }

    pub fn restore_statement(&self, statement: &mut Statement) {
        let Statement { value, conditions, nonzero } = statement;
        for expr in value.iter_mut().chain(conditions.iter_mut()).chain(nonzero) {
            *expr = self.restore(expr);
        }
        // Im(s) is real in any case.
        conditions.retain(|condition| condition.as_truth() != Some(true));
    }

    /// The names that an expression holds, each with its constant.
    pub fn used_in<'a>(&'a self, expr: &'a Expr) -> impl Iterator<Item = &'a (Expr, Expr)> {
        self.0.iter().filter(|(name, _)| expr.contains(name))
    }
}
