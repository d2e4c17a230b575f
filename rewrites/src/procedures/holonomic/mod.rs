//! Functions that satisfy a linear differential equation, and undefined functions.

mod adjoint;
mod ladder;
mod span;
mod undefined;

use ladder::Ladder;
use saturint_algebra::Func::{self, *};
use saturint_algebra::{Coef, Expr};
use span::FunctionSpan;
use undefined::lower_derivative;

use super::Steps;
use crate::forms::{has_part, int, is_holonomic, parts_where, placeholder, substituted};
use crate::{Context, Step};

procedures! {
    Expression: within_the_span, half_integer_order, quotient_of_solutions, logarithm_of_solution, lower_derivative;
}

fn span_of<'a>(context: &Context<'a>, integrand: &Expr) -> Option<FunctionSpan<'a>> {
    let may_have_one = integrand.functions().any(|func| (EllipticK..=JacobiP).contains(&func));
    (may_have_one && has_part(integrand, context.var, is_holonomic))
        .then(|| FunctionSpan::of(integrand, context.var))?
}

fn within_the_span(context: &Context, integrand: &Expr) -> Steps {
    let span = span_of(context, integrand)?;
    let value = span.normal(integrand);
    if value.is_zero() {
        return Some(vec![Step::default()]);
    }
    let found = adjoint::antiderivative(&span, &value)?;
    Some(vec![Step::from_expr(&span.shortest(&found, integrand), context.var)])
}

fn half_integer_order(context: &Context, integrand: &Expr) -> Steps {
    let mut span = span_of(context, integrand)?;
    span.ladders.retain(|ladder| ladder.elementary_basis().is_some());
    span.ladders.first()?;
    let basis = |ladder: &Ladder| ladder.elementary_basis().unwrap_or_else(|| ladder.basis());
    let terms = span.written_in(integrand, basis).to_expr();
    Some(vec![Step::default().integral(&terms, context.var)])
}

/// The first solution y₁ and the second y₂ of the equation that a call solves, and y₁ y₂′ - y₁′ y₂.
fn solutions(call: &Expr) -> Option<([Expr; 2], Expr)> {
    let (func, arguments @ [.., z]) = call.as_call()? else { return None };
    let (pair, wronskian): ([Func; 2], _) = match func {
        BesselJ | BesselY => ([BesselJ, BesselY], Expr::int(2) / (Expr::pi() * z)),
        BesselI | BesselK => ([BesselI, BesselK], -z.recip()),
        AiryAi | AiryBi => ([AiryAi, AiryBi], Expr::pi().recip()),
        _ => return None,
    };
    Some((pair.map(|func| Expr::call(func, arguments.to_vec())), wronskian))
}

fn quotient_of_solutions(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    span_of(context, integrand)?;
    let call = *parts_where(integrand, var, |part| solutions(part).is_some()).first()?;
    let ([first, second], wronskian) = solutions(call)?;
    let slope = wronskian * call.children().last()?.derivative(var)? / first.powi(2);
    let inner = Coef::from(&(integrand.substitute(&second, &(&t * &first)) / slope));
    (!inner.contains(var))
        .then(|| vec![substituted(&Expr::one(), &inner.to_factored_expr(), &(second / first), var)])
}

fn logarithm_of_solution(context: &Context, integrand: &Expr) -> Steps {
    let (mut span, var) = (span_of(context, integrand)?, context.var);
    let is_divisor =
        |factor: &&Expr| factor.exponent().as_integer() == Some(-1) && is_holonomic(factor.base());
    let y = integrand.factors().iter().find(is_divisor)?.base();
    for ladder in &mut span.ladders {
        *ladder = ladder.shifted(ladder.rung(y).unwrap_or(0));
    }
    let rate = span.derivative(&Coef::from(y))? / Coef::from(y);
    let value = span.normal(integrand);
    let at_zero = |quotient: &Coef| (quotient * Coef::from(y)).substitute(y, &Coef::zero());
    let residue = Some(at_zero(&value) / at_zero(&rate)).filter(|residue| !residue.contains(var))?;
    let rest = (value - &residue * rate).to_factored_expr();
    let rest = if rest.is_zero() { rest } else { int(rest, var) };
    Some(vec![Step::from_expr(&(residue.to_factored_expr() * y.apply(Log) + rest), var)])
}
