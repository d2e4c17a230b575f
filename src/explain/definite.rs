//! The steps of a definite integral as equations.

use saturint_extract::complex::StandIns;
use saturint_rewrites::RuleSet;
use saturint_rewrites::definite::{InnerIntegral, Operation};
use saturint_rewrites::search::Equation;
use saturint_syntax::infix;

use super::Step;
use crate::search::Trace;

/// Each integral once, after the steps that lead to it.
pub(super) fn steps(trace: &Trace, rules: &RuleSet) -> Vec<Step> {
    let (mut rewritten, mut steps) = (Vec::new(), Vec::new());
    for (_, equation) in &trace.equations {
        if !rewritten.contains(&&equation.integral) {
            rewritten.push(&equation.integral);
            steps.push(step(equation, rules, &trace.stand_ins));
        }
    }
    steps
}

fn step(Equation { rule, integral, result }: &Equation, rules: &RuleSet, stand_ins: &StandIns) -> Step {
    let rule = &rules[*rule];
    let mut words = rule.source().description.clone().unwrap_or("Use the table of definite integrals".into());
    if let Some(antiderivative) = &result.antiderivative {
        words += &format!(", by the antiderivative {}", infix(antiderivative));
    } else if let Some(remark) = result.parts.iter().find_map(remark) {
        words += &format!(", {remark}");
    }
    // The words may hold the names that stand for constants, so they get a legend.
    for (name, constant) in stand_ins.used_in(&integral.to_expr()) {
        words += &format!(", where {} = {}", infix(name), infix(constant));
    }
    let result = stand_ins.restore(&result.to_expr());
    Step::definite(rule.name(), words, &integral.map(|part| stand_ins.restore(part)), result)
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
