//! The steps of a definite integral as equations.

use saturint_algebra::{Expr, Func};
use saturint_rewrites::RuleSet;
use saturint_rewrites::definite::{InnerIntegral, Operation, bound_to_expr};
use saturint_syntax::infix;

use super::Equation;
use crate::{Expression, Problem, Step};

/// Each integral once, after the steps that lead to it.
pub(crate) fn of_equations(equations: &[Equation], rules: &RuleSet) -> Vec<Step> {
    let is_first = |(at, equation): &(usize, &Equation)| {
        equations[..*at].iter().all(|earlier| earlier.integral != equation.integral)
    };
    let step = |(_, Equation { rule, integral, result }): (usize, &Equation)| {
        let parts = result.parts.iter().map(|part| &part.factor * part.integral.to_expr());
        let antiderivative =
            result.antiderivative.iter().map(|found| format!("by the antiderivative {}", infix(found)));
        Step {
            rule: rules[*rule].name().into(),
            integrand: Expression(integral.integrand.clone()),
            bounds: Some(
                [&integral.lower, &integral.upper].map(|bound| Expression(bound_to_expr(bound))).into(),
            ),
            result: Expression(&result.closed + Expr::sum(parts)),
            remark: antiderivative.chain(result.parts.iter().filter_map(remark)).next(),
        }
    };
    equations.iter().enumerate().filter(is_first).map(step).collect()
}

fn remark(part: &InnerIntegral) -> Option<String> {
    match &part.operation {
        Operation::Keep => None,
        Operation::Differentiate(parameter, order) => {
            Some(format!("under the derivative of order {order} by {0}, at {0} = 0", infix(parameter)))
        }
        Operation::Sum(index) => Some(format!("summed over {} = 0, 1, 2, ...", infix(index))),
    }
}

/// The left side of a step.
pub(crate) fn integral(
    integrand: &Expr,
    var: &Expr,
    bounds: Option<&(Expression, Expression)>,
) -> Expression {
    let range = bounds.map_or(var.clone(), |(lower, upper)| {
        Expr::call(Func::List, vec![var.clone(), lower.0.clone(), upper.0.clone()])
    });
    Expression(Expr::call(Func::Int, vec![integrand.clone(), range]))
}

/// The integrand of a problem, inside its integral if that has bounds. Its text reads back as the problem.
pub(crate) fn posed(problem: &Problem) -> Expression {
    problem.definite().map_or_else(|| problem.integrand(), |integral| Expression(integral.to_expr()))
}
