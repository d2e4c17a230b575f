//! Formulas over expressions.

use saturint_algebra::{Assumptions, Coef, Expr, Func, Node};
use saturint_syntax::infix;

use super::constants::Equations;
use super::expression_pattern::Pattern;
use super::{Invalid, Names};
use crate::Step;
use crate::integrand::step::holds_integral;
use crate::roots::square_root;

#[derive(Debug)]
pub(crate) struct ExpressionFormula {
    pattern: Pattern,
    names: Names,
    equations: Equations,
    result: Expr,
}

impl ExpressionFormula {
    pub fn compile(integrand: &Expr, result: &Expr) -> Result<(ExpressionFormula, Names), Invalid> {
        let mut names = Names::default();
        let pattern = Pattern::compile(integrand, &mut names)?;
        let equations = Equations::of(&mut names)?;
        let is_unknown = |symbol: &&Expr| symbol.as_symbol() != Some("x") && names.slot(symbol).is_none();
        if let Some(unknown) = result.symbols().iter().find(is_unknown) {
            return Err(format!("`{}` does not occur in the integrand", infix(unknown)));
        }
        check_linear(result)?;
        Ok((ExpressionFormula { pattern, equations, names: names.clone(), result: result.clone() }, names))
    }

    pub fn apply(
        &self,
        integrand: &Expr,
        var: &Expr,
        assumptions: &Assumptions,
        admits: &dyn Fn(&[Coef]) -> bool,
    ) -> Vec<Step> {
        let matches = self.pattern.matches(integrand, var, &vec![None; self.names.0.len()]);
        let steps = matches.into_iter().filter_map(|bindings| {
            let bound = self.equations.complete(bindings, &self.names, var, assumptions)?;
            let constant =
                |value: &Expr| if value.is_free_of(var) { Coef::from(value) } else { Coef::from(var) };
            admits(&bound.iter().map(constant).collect::<Vec<_>>()).then(|| {
                Step::from_expr(&instantiate(&self.result, &self.names, &bound, var, assumptions), var)
            })
        });
        steps.collect()
    }
}

/// A step is a linear combination, so an integral stands only in sums, multiples and substitutions.
fn check_linear(result: &Expr) -> Result<(), Invalid> {
    let open: Vec<&Expr> = result.children().filter(|child| holds_integral(child)).collect();
    let is_linear = match result.node() {
        Node::Sum(_) => true,
        Node::Product(_) => open.len() <= 1,
        Node::Call(Func::Subst, arguments) => !holds_integral(&arguments[2]),
        _ => open.is_empty(),
    };
    if !is_linear {
        return Err(format!("`{}` is not a sum of multiples of Int[…]", infix(result)));
    }
    open.into_iter().try_for_each(check_linear)
}

/// The formula with values for its letters and a variable for `x`.
pub(crate) fn instantiate(
    formula: &Expr,
    names: &Names,
    values: &[Expr],
    var: &Expr,
    assumptions: &Assumptions,
) -> Expr {
    let filled = |inner: &Expr| instantiate(inner, names, values, var, assumptions);
    formula.replace(&mut |part| match part.as_unary() {
        Some((Func::AnyRoot, square)) => {
            Some(square_root(&Coef::from(&filled(square)), assumptions).to_factored_expr())
        }
        Some((Func::Int, integrand)) => Some(Expr::call(Func::Int, vec![filled(integrand), var.clone()])),
        _ if part.as_symbol() == Some("x") => Some(var.clone()),
        _ => part.as_symbol().and_then(|_| names.slot(part)).map(|slot| values[slot].clone()),
    })
}
