//! What an answer takes to be nonzero.

use saturint_algebra::{Expr, Func, Node};

use crate::{Expression, Problem};

/// The constant divisors of a result that the integrand does not have already.
pub(super) fn assumptions(result: &Expr, problem: &Problem) -> Vec<Expression> {
    let given = divisors(&problem.integrand, &problem.var);
    divisors(result, &problem.var)
        .into_iter()
        .filter(|divisor| !given.contains(divisor))
        .map(Expression)
        .collect()
}

fn divisors(expr: &Expr, var: &Expr) -> Vec<Expr> {
    fn collect(expr: &Expr, var: &Expr, found: &mut Vec<Expr>) {
        match expr.node() {
            // Its denominators are in the bound variable, and are nonzero at simple roots.
            Node::Call(Func::RootSum, _) => return,
            Node::Power(base, exponent)
                if exponent.has_minus() && base.is_free_of(var) && exponent.is_free_of(var) =>
            {
                found.extend(
                    base.factors().iter().map(Expr::base).filter(|factor| factor.has_symbols()).cloned(),
                );
            }
            _ => {}
        }
        expr.children().for_each(|child| collect(child, var, found));
    }
    let mut found = Vec::new();
    collect(expr, var, &mut found);
    found.sort();
    found.dedup();
    found
}
