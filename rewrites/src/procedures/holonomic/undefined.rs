//! Integrands with undefined functions and their derivatives.

use saturint_algebra::{Coef, Expr, Func};

use crate::forms::{func_of, outermost_parts, parts_where, shorter, together};
use crate::procedures::Steps;
use crate::{Context, Step};

/// The order of f⁽ⁿ⁾(u), with f⁽ⁿ⁻¹⁾(u) and u.
fn one_lower(call: &Expr) -> Option<(i64, Expr, &Expr)> {
    let (Func::Undefined, [name, order, u]) = call.as_call()? else { return None };
    let order = order.as_integer().filter(|&order| order > 0)?;
    Some((order, Expr::call(Func::Undefined, vec![name.clone(), Expr::int(order - 1), u.clone()]), u))
}

pub fn lower_derivative(context: &Context, integrand: &Expr) -> Steps {
    if !integrand.calls(Func::Undefined) {
        return None;
    }
    let calls = parts_where(integrand, context.var, |part| one_lower(part).is_some());
    let highest = calls.iter().filter_map(|call| Some(one_lower(call)?.0)).max()?;
    let calls = calls.into_iter().filter(|call| one_lower(call).is_some_and(|lower| lower.0 == highest));
    Some(calls.filter_map(|call| by_parts(context, integrand, call)).collect())
}

fn by_parts(context: &Context, integrand: &Expr, call: &Expr) -> Option<Step> {
    let (var, (_, lower, u)) = (context.var, one_lower(call)?);
    // While the lower derivative is the variable, all else that varies is a constant with a name of its own.
    let is_undefined =
        |part: &Expr| func_of(part) == Some(Func::Undefined) && part.contains(var) || part == var;
    let rate = u.derivative(var)?;
    let mut parts: Vec<&Expr> = Vec::new();
    for part in [integrand, &rate].into_iter().flat_map(|whole| outermost_parts(whole, &is_undefined)) {
        parts.extend((!parts.contains(&part) && *part != lower).then_some(part));
    }
    let name = |index: usize| Expr::symbol(&format!("$f{index}"));
    let hidden = |expr: &Expr| {
        expr.replace(&mut |part| {
            if *part == lower {
                Some(var.clone())
            } else {
                parts.iter().position(|own| *own == part).map(name)
            }
        })
    };
    let top = name(parts.iter().position(|part| *part == call)?);
    let factor = hidden(integrand).derivative(&top).filter(|factor| factor.is_free_of(&top))? / hidden(&rate);
    let (constant, varying) = shorter(together(&factor), factor).split_constant(var);
    let found = constant * if varying.is_one() { var.clone() } else { (context.antiderivative)(&varying)? };
    let closed = found.replace(&mut |part| match part == var {
        true => Some(lower.clone()),
        false => (0..parts.len()).find(|&index| name(index) == *part).map(|index| parts[index].clone()),
    });
    let rest = Coef::from(&(integrand - closed.derivative(var)?)).to_factored_expr();
    // An identity that the algebra does not see could leave the derivative in the rest.
    let step = Step::from_expr(&closed, var);
    (!rest.contains(call)).then(|| if rest.is_zero() { step } else { step.integral(&rest, var) })
}
