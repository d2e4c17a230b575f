//! Integration by parts: ∫u dv = u v - ∫v du.

use saturint_algebra::{Coef, Expr, Func, Node};

use super::Steps;
use crate::forms::{
    PowerOfLine, about_line, as_linear, func_of, has_part, int, is_algebraic, is_higher_call, is_holonomic,
    is_inverse, is_linear, is_locally_constant, is_periodic, is_polynomial, is_radical, is_rational,
    is_trigonometric, parts_where, placeholder, shorter, slope, together,
};
use crate::recognise::Atoms;
use crate::{Context, Step};

procedures! {
    Expression: differentiate_function, differentiate_polynomial, inverse_over_root, any_factor;
}

/// An antiderivative of dv. The power rule needs no search.
fn antiderivative(context: &Context, dv: &Expr) -> Option<Expr> {
    let var = context.var;
    let PowerOfLine { line, exponent } = match PowerOfLine::of(dv, var) {
        Some(power) => power,
        None if dv.is_one() => return Some(var.clone()),
        None => return (context.antiderivative)(dv),
    };
    let (next, rate) = (exponent + Coef::one(), as_linear(&line, var)?.1);
    let v = if next.is_zero() {
        line.apply(Func::Log) / rate.to_expr()
    } else {
        (next * rate).recip().to_factored_expr()
    };
    Some(v * dv * line)
}

/// The terms of an expression that hold no logarithm, inverse function or special function, and the others.
fn split_higher(expr: &Expr, var: &Expr) -> (Expr, Expr) {
    match expr.node() {
        _ if !has_part(expr, var, is_higher_call) => (expr.clone(), Expr::zero()),
        Node::Sum(terms) => {
            let (plain, higher): (Vec<_>, Vec<_>) = terms.iter().map(|term| split_higher(term, var)).unzip();
            (Expr::sum(plain), Expr::sum(higher))
        }
        Node::Product(_) => match expr.partition_factors(|factor| has_part(factor, var, is_higher_call)) {
            (sum, rest) if sum.terms().len() > 1 => {
                let (plain, higher) = split_higher(&sum, var);
                (plain * &rest, higher.distribute(&rest))
            }
            _ => (Expr::zero(), expr.clone()),
        },
        _ => (Expr::zero(), expr.clone()),
    }
}

/// The derivative of a sum of higher functions whose coefficients are locally constant.
fn slope_of_higher(sum: &Expr, var: &Expr) -> Option<Vec<Expr>> {
    let of_term = |term: &Expr| {
        let (call, coefficient) = term.partition_factors(|factor| has_part(factor, var, is_higher_call));
        let is_constant = is_locally_constant(&coefficient, var);
        (is_constant && is_higher_call(&call)).then(|| Some(coefficient * slope(&call, var)?))?
    };
    sum.terms().iter().filter(|term| !term.is_zero()).map(of_term).collect()
}

/// Parts with the plain terms of v only, since its higher functions would make the remainder harder.
fn with_plain_part(context: &Context, u: &Expr, du: &Expr, dv: &Expr) -> Steps {
    let var = context.var;
    let (v, higher) = split_higher(&antiderivative(context, dv)?, var);
    if v.is_free_of(var) {
        return None;
    }
    let left = match higher.is_zero() {
        true => Vec::new(),
        false if is_rational(dv, var) => vec![together(&(dv - v.derivative(var)?))],
        false if has_part(dv, var, is_trigonometric) && is_polynomial(u, var) => {
            vec![dv - v.derivative(var)?]
        }
        false => slope_of_higher(&higher, var)?,
    };
    let left = left.iter().map(|dv| {
        let (outside, inside) = dv.partition_factors(|factor| factor.is_free_of(var));
        outside * int(u * inside, var)
    });
    let result = u * &v - int(remainder(&v, du, var), var) + Expr::sum(left);
    Some(vec![Step::from_expr(&result, var)])
}

/// v du, with its rational factors in lowest terms.
fn remainder(v: &Expr, du: &Expr, var: &Expr) -> Expr {
    let (rational, rest) = (v * du).partition_factors(|factor| is_rational(factor, var));
    let sums = rational.factors().iter().filter(|factor| factor.base().terms().len() > 1).count();
    rest * if sums > 1 { shorter(together(&rational), rational) } else { rational }
}

/// Whether differentiating a call, again and again, leaves simpler functions.
fn simplifies(call: &Expr) -> bool {
    let order = call.children().next().and_then(Expr::as_integer);
    match func_of(call) {
        Some(Func::PolyLog | Func::ExpIntegralE) => order.is_some_and(|order| order > 0),
        Some(Func::Gamma) => call.as_unary().is_none(),
        Some(Func::ProductLog | Func::PolyGamma | Func::LogGamma | Func::Zeta | Func::Undefined) => false,
        _ => !is_terminal(call) && !is_holonomic(call),
    }
}

/// The derivative of u, if it is a polynomial in the call.
fn slope_in_call(u: &Expr, call: &Expr, var: &Expr) -> Option<Expr> {
    let t = placeholder();
    let polynomial = Some(u.substitute(call, &t)).filter(|p| p.is_free_of(var) && is_polynomial(p, &t))?;
    Some(polynomial.derivative(&t)?.substitute(&t, call) * slope(call, var)?)
}

fn differentiate_function(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (u, dv) = integrand.partition_factors(|factor| has_part(factor, var, is_higher_call));
    let call = *parts_where(&u, var, is_higher_call).first().filter(|call| simplifies(call))?;
    with_plain_part(context, &u, &slope_in_call(&u, call, var)?, &dv)
}

fn differentiate_polynomial(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (u, dv) = integrand.partition_factors(|factor| is_polynomial(factor, var));
    let is_periodic = |part: &Expr| is_periodic(part, var);
    let atoms = Atoms::of(&dv, var);
    if u.is_one()
        || !has_part(&dv, var, is_periodic)
        || !atoms.monomials.is_empty()
        || !atoms.others.is_empty()
    {
        return None;
    }
    let mut arguments =
        parts_where(&dv, var, is_periodic).into_iter().filter_map(|wave| wave.children().last());
    arguments
        .all(|argument| is_linear(argument, var))
        .then(|| with_plain_part(context, &u, &u.derivative(var)?, &dv))?
}

fn inverse_over_root(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_power = |factor: &Expr| is_radical(factor, var) && PowerOfLine::of(factor, var).is_some();
    let (u, cofactor) = integrand.partition_factors(|factor| has_part(factor, var, is_higher_call));
    let [call] = parts_where(&u, var, is_higher_call)[..] else { return None };
    if !is_inverse(call) || !cofactor.factors().iter().any(is_power) {
        return None;
    }
    let line = call.children().next().filter(|argument| is_linear(argument, var))?;
    let (power, root) =
        cofactor.partition_factors(|factor| PowerOfLine::exponent_in(factor, line, var).is_some());
    let m = PowerOfLine::exponent_in(&power, line, var).filter(|m| m.as_integer().is_none())?;
    let du = slope_in_call(&u, call, var).filter(|du| is_algebraic(du, var))?;
    let (_, square) = about_line(&together(&slope(call, var)?.powi(-2)), line, var)
        .filter(|(weight, _)| weight.is_free_of(var))?;
    let kappa = (square.degree() == 2).then(|| -square.coef(2) / square.coef(0))?;
    let z = kappa.to_expr() * line.powi(2);
    let q = Expr::one() - &z;
    let rates = root.factors().iter().map(|factor| Some(Coef::from(&(factor.derivative(var)? / factor))));
    let twice_p =
        Coef::sum(rates.collect::<Option<Vec<_>>>()?) * Coef::from(&(Expr::int(2) * &q / q.derivative(var)?));
    let twice_p = twice_p.as_integer().filter(|n| n % 2 != 0)?;
    let y = power * line / line.derivative(var)?;
    let shifted = |n: i64| (&m + Coef::int(n)).to_expr();
    let lower = |factor: &Expr| int(integrand * factor, var);
    // With y′ = (m + 1) L^m: (y q^p)′ = L^m ((m + 2 p + 1) q^p - 2 p q^(p - 1))
    let parts = |v: Expr| &v * &u - int(v * &du, var);
    let result = match twice_p {
        -1 => {
            let [a, b, c, d] = [1, 2, 3, 4].map(|n| shifted(n) / Expr::int(2));
            let list = |items: &[&Expr]| Expr::call(Func::List, items.iter().copied().cloned().collect());
            let first = Expr::call(Func::Hypergeometric2F1, vec![Expr::ratio(1, 2), a, c.clone(), z.clone()]);
            let second =
                Expr::call(Func::HypergeometricPFQ, vec![list(&[&Expr::one(), &b, &b]), list(&[&c, &d]), z]);
            let second = second * &q * &du * line / line.derivative(var)? / shifted(2);
            (first * q.sqrt() * &u - second).distribute(&(y * root / shifted(1)))
        }
        1.. => (parts(y * root) + Expr::int(twice_p) * lower(&q.recip()))
            .distribute(&shifted(twice_p + 1).recip()),
        _ => {
            (shifted(twice_p + 3) * lower(&q) - parts(y * root * &q)).distribute(&Expr::ratio(1, twice_p + 2))
        }
    };
    Some(vec![Step::from_expr(&result, var)])
}

/// Whether this is a function that no rule takes further by parts.
fn is_terminal(expr: &Expr) -> bool {
    use Func::*;
    matches!(
        func_of(expr),
        Some(EllipticF | EllipticE | EllipticPi | Hypergeometric2F1 | HypergeometricPFQ | AppellF1 | RootSum)
    )
}

/// Any factor that differentiation may simplify is tried as u, with the whole antiderivative of the rest.
fn any_factor(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    if is_algebraic(integrand, var) || has_part(integrand, var, is_terminal) {
        return None;
    }
    let steps = integrand.factors().iter().filter_map(|u| {
        let du = match parts_where(u, var, is_higher_call).first() {
            Some(call) if simplifies(call) => slope_in_call(u, call, var)?,
            Some(_) => return None,
            None => is_polynomial(u, var).then(|| u.derivative(var))??,
        };

        let v = antiderivative(context, &(integrand / u)).filter(|v| !has_part(v, var, is_terminal))?;
        let (plain, higher) = split_higher(&v, var);
        let terms = higher.terms().iter().chain([&plain]).filter(|term| !term.is_zero());
        let remainders = Expr::sum(terms.map(|term| int(remainder(term, &du, var), var)));
        Some(Step::from_expr(&(u * v - remainders), var))
    });
    Some(steps.collect())
}
