//! The steps of a definite integral as equations.

use saturint_algebra::Expr;
use saturint_rewrites::RuleSet;
use saturint_rewrites::definite::{InnerIntegral, Operation};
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
        let rule = &rules[*rule];
        let action =
            rule.source().description.clone().unwrap_or_else(|| "Use the table of definite integrals".into());
        let words = Vec::from_iter(
            [action].into_iter().chain(antiderivative.chain(result.parts.iter().filter_map(remark)).next()),
        );
        Step::definite(rule.name(), words.join(", "), integral, &result.closed + Expr::sum(parts))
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

/// The integrand of a problem, inside its integral if that has bounds. Its text reads back as the problem.
pub(crate) fn posed(problem: &Problem) -> Expression {
    problem.definite().map_or_else(|| problem.integrand(), |integral| Expression(integral.to_expr()))
}
