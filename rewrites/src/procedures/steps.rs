//! Absolute values, steps and pieces.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func};
use saturint_analysis::zeros::in_half_angle;

use super::Steps;
use crate::forms::{func_of, has_part, is_radical, is_trigonometric, outermost_parts, parts_where, times};
use crate::{Context, Step};

procedures! {
    Expression: in_signs, root_of_square, constant_factor, step_as_parameter, pieces;
}

/// Whether this is a call that is constant between its steps.
fn is_stair(expr: &Expr, var: &Expr) -> bool {
    use Func::{Ceiling, Floor, HeavisideTheta, Sign, UnitStep};
    matches!(func_of(expr), Some(Sign | Floor | Ceiling | UnitStep | HeavisideTheta)) && expr.contains(var)
}

fn is_locally_constant(expr: &Expr, var: &Expr) -> bool {
    expr.is_free_of(var)
        || is_stair(expr, var)
        || (expr.has_steps()
            && func_of(expr) != Some(Func::Piecewise)
            && expr.children().all(|child| is_locally_constant(child, var)))
}

/// The sign of a real product, factor by factor.
fn sign_of(expr: &Expr, assumptions: &Assumptions) -> Expr {
    let assumptions = assumptions.with_real_symbols();
    // The zeros of a product of waves form one family, which takes fewer floors than one for each.
    let are_waves =
        expr.factors().len() > 1 && expr.factors().iter().all(|factor| is_trigonometric(factor.base()));
    if are_waves || !expr.factors().iter().all(|factor| assumptions.is_real(factor)) {
        return expr.apply(Func::Sign);
    }
    Expr::product(expr.factors().iter().map(|factor| match factor.exponent().as_integer() {
        _ if assumptions.is_nonnegative(factor) => Expr::one(),
        Some(_) => factor.base().apply(Func::Sign),
        None => factor.apply(Func::Sign),
    }))
}

fn in_signs(context: &Context, integrand: &Expr) -> Steps {
    fn rewrite(expr: &Expr, context: &Context) -> Expr {
        let (var, sign_of) = (context.var, |u: &Expr| sign_of(u, context.assumptions));
        if !expr.has_steps() || expr.is_free_of(var) || is_stair(expr, var) || expr.is_condition() {
            return expr.clone();
        }
        let expr = expr.map_children(|child| rewrite(child, context));
        let extreme = |sign: i64, u: Expr, v: &Expr| {
            let difference = &u + v.distribute(&Expr::int(-1));
            (u + v + Expr::int(sign) * sign_of(&difference) * difference) * Expr::ratio(1, 2)
        };
        match expr.as_call() {
            Some((Func::Abs, [u])) if !u.holds_i() => sign_of(u) * u,
            Some((Func::Max, [first, rest @ ..])) => rest.iter().fold(first.clone(), |u, v| extreme(1, u, v)),
            Some((Func::Min, [first, rest @ ..])) => {
                rest.iter().fold(first.clone(), |u, v| extreme(-1, u, v))
            }
            Some((Func::Mod, [u, m])) => u - m * (u / m).apply(Func::Floor),
            Some((Func::Surd, [u, n])) => sign_of(u) * (sign_of(u) * u).pow(&n.recip()),
            _ => expr,
        }
    }
    let rewritten = rewrite(integrand, context);
    (rewritten != *integrand).then(|| vec![Step::default().integral(&rewritten, context.var)])
}

fn root_of_square(context: &Context, integrand: &Expr) -> Steps {
    let (var, assumptions) = (context.var, context.assumptions);
    if !assumptions.are_all_real() && !integrand.has_steps() {
        return None;
    }
    let assumptions = assumptions.with_real_symbols();
    let without_square = |radical: &Expr| {
        let (base, exponent) = (radical.base(), radical.exponent());
        let twice = (exponent * Expr::int(2)).as_integer()?;
        let split = |factored: Expr| {
            let half = |factor: &Expr| {
                let is_real = factor.contains(var) && assumptions.is_real(factor.base());
                factor
                    .base()
                    .powi(factor.exponent().as_integer().filter(|_| is_real).map_or(0, |power| power / 2))
            };
            let side = Expr::product(factored.factors().iter().map(half));
            (!side.is_one()).then(|| (factored / side.powi(2), side))
        };
        // With more left under the root, half angles make the integral harder.
        let (rest, side) = split(Coef::from(base).to_factored_expr()).or_else(|| {
            let halved = has_part(base, var, is_trigonometric).then(|| in_half_angle(base, var))??;
            split(halved).filter(|(rest, _)| rest.is_free_of(var))
        })?;
        Some(sign_of(&side, &assumptions).powi(twice % 2) * side.powi(twice) * rest.pow(exponent))
    };
    let rewritten = integrand.replace(&mut |part| is_radical(part, var).then(|| without_square(part))?);
    (rewritten != *integrand).then(|| vec![Step::default().integral(&rewritten, var)])
}

fn constant_factor(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    if !integrand.has_steps() {
        return None;
    }
    let (constant, rest) = integrand.partition_factors(|factor| is_locally_constant(factor, var));
    if constant.contains(var) {
        return Some(vec![times(&constant, Step::default().integral(&rest, var), var)]);
    }
    let has_stair = |term: &Expr| term.factors().iter().any(|factor| is_stair(factor.base(), var));
    let sum = rest
        .factors()
        .iter()
        .find(|sum| **sum != rest && sum.terms().len() > 1 && sum.terms().iter().any(has_stair))?;
    let cofactor = integrand / sum;
    Some(vec![sum.terms().iter().fold(Step::default(), |step, term| step.integral(&(term * &cofactor), var))])
}

/// The values of a step function that has only two, the first where its argument is positive.
fn two_values(stair: &Expr) -> Option<[Expr; 2]> {
    match func_of(stair)? {
        Func::Sign => Some([Expr::one(), Expr::int(-1)]),
        Func::UnitStep | Func::HeavisideTheta => Some([Expr::one(), Expr::zero()]),
        _ => None,
    }
}

fn step_as_parameter(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let stair = *outermost_parts(integrand, &|part| is_stair(part, var)).first()?;
    if integrand.calls(Func::Piecewise) {
        return None;
    }
    let k = (0..).map(|index| Expr::symbol(&format!("$s{index}"))).find(|k| integrand.is_free_of(k))?;
    let answer = (context.antiderivative)(&integrand.substitute(stair, &k))?;
    let holds_at = |value: &Expr| {
        let at = |expr: &Expr, old: &Expr| attempt(u64::MAX, || expr.substitute(old, value));
        at(&answer, &k).is_some_and(|answer| answer.holds_i() == integrand.holds_i())
            || at(integrand, stair).is_none()
    };
    match two_values(stair) {
        Some(values) if !values.iter().all(holds_at) => None,
        None if !holds_at(&Expr::zero()) => {
            let at_zero = (context.antiderivative)(&integrand.substitute(stair, &Expr::zero()))?;
            let special = [(at_zero, stair.compared(Func::Equal, &Expr::zero()))];
            Some(Expr::piecewise(special, answer.substitute(&k, stair)))
        }
        _ => Some(answer.substitute(&k, stair)),
    }
    .map(|answer| vec![Step::default().closed(Coef::one(), answer)])
}

fn pieces(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_split = |part: &Expr| func_of(part) == Some(Func::Piecewise) || two_values(part).is_some();
    let part = *integrand.has_steps().then(|| parts_where(integrand, var, is_split))?.first()?;
    let (_, arguments) = part.as_call()?;
    let mut pieces = match two_values(part) {
        Some([above, below]) => vec![above, arguments[0].compared(Func::GreaterEqual, &Expr::zero()), below],
        None => arguments.to_vec(),
    };
    // All are asked for before any is missed.
    let answers = pieces.iter().step_by(2).map(|piece| match integrand.substitute(part, piece) {
        constant if constant.is_free_of(var) => Some(constant * var),
        varying => (context.antiderivative)(&varying),
    });
    for (place, answer) in Vec::from_iter(answers).into_iter().enumerate() {
        pieces[2 * place] = answer?;
    }
    Some(vec![Step::default().closed(Coef::one(), Expr::call(Func::Piecewise, pieces))])
}
