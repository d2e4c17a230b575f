//! Symbolic differentiation.

use super::{Expr, Func, Node};

impl Expr {
    /// The derivative, unless a function varies in an argument for which no formula is known.
    pub fn derivative(&self, var: &Expr) -> Option<Expr> {
        if self.is_free_of(var) {
            return Some(Expr::zero());
        }
        match self.node() {
            Node::Sum(terms) => {
                terms.iter().map(|t| t.derivative(var)).collect::<Option<Vec<_>>>().map(Expr::sum)
            }
            Node::Product(factors) => {
                let varying = factors.iter().enumerate().filter(|(_, factor)| factor.contains(var));
                let terms = varying.map(|(index, factor)| {
                    let mut factors = factors.clone();
                    factors[index] = factor.derivative(var)?;
                    Some(Expr::product(factors))
                });
                terms.collect::<Option<Vec<_>>>().map(Expr::sum)
            }
            Node::Power(base, exponent) if exponent.is_free_of(var) => Some(Expr::product([
                exponent.clone(),
                base.pow(&(exponent - Expr::one())),
                base.derivative(var)?,
            ])),
            // (f^g)′ = f^g (g log f)′
            Node::Power(base, exponent) => {
                let by_base = Expr::product([exponent.clone(), base.derivative(var)?, base.recip()]);
                Some(self * (by_base + base.apply(Func::Log) * exponent.derivative(var)?))
            }
            Node::Call(Func::Int, arguments) => {
                arguments.get(1).filter(|v| *v == var).map(|_| arguments[0].clone())
            }
            Node::Call(func, arguments) => {
                let index = func.main_argument(arguments.len());
                let alone = arguments.iter().enumerate().all(|(i, a)| i == index || a.is_free_of(var));
                Some(
                    (func.traits().derivative)(arguments).filter(|_| alone)?
                        * arguments[index].derivative(var)?,
                )
            }
            _ => Some(Expr::one()),
        }
    }
}
