//! Putting a function back for the variable that stood for it.

use saturint_algebra::{Constant, Expr, Func, Node};

/// Larger multiples of an inverse function are shorter than their expansions.
const MAX_MULTIPLE: i64 = 12;

/// The expression at a value of the variable, with the functions that this undoes removed.
pub fn substitute_back(expr: &Expr, var: &Expr, value: &Expr) -> Expr {
    let is_inverse =
        |func: Func| func.is_inverse_trigonometric() || matches!(func, Func::Log | Func::ProductLog);
    let result = expr.substitute(var, value);
    match value.any(&mut |part| part.as_unary().is_some_and(|(func, _)| is_inverse(func))) {
        true => without_inverses(&result, var),
        false => result,
    }
}

/// Rewrites cos(k arcsin z), exp(k log z) and their like, by identities that hold on the principal branches.
pub(crate) fn without_inverses(expr: &Expr, var: &Expr) -> Expr {
    if expr.is_free_of(var) {
        return expr.clone();
    }
    let expr = expr.map_children(|child| without_inverses(child, var));
    let rewritten = match expr.node() {
        Node::Call(func, arguments) if func.is_trigonometric() => of_inverse(*func, &arguments[0]),
        Node::Power(base, exponent) if base.is_free_of(var) => of_logarithm(base, exponent, var),
        _ => None,
    };
    rewritten.unwrap_or(expr)
}

/// F^(k log z) = z^(k log F), and exp W(z) = z/W(z).
fn of_logarithm(base: &Expr, exponent: &Expr, var: &Expr) -> Option<Expr> {
    let (multiple, varying) = exponent.split_constant(var);
    if let Node::Sum(terms) = varying.node() {
        let powers: Vec<_> = terms.iter().map(|term| of_logarithm(base, &(term * &multiple), var)).collect();
        let others =
            terms.iter().zip(&powers).filter(|(_, power)| power.is_none()).map(|(term, _)| term.clone());
        let rest = base.pow(&(Expr::sum(others) * multiple));
        return powers.into_iter().flatten().reduce(|a, b| a * b).map(|product| product * rest);
    }
    let (func, z) = varying.as_unary()?;
    match func {
        Func::Log => Some(z.pow(&(multiple * base.apply(Func::Log)))),
        Func::ProductLog if base.is_constant(Constant::E) => {
            Some((z / &varying).powi(multiple.as_integer()?))
        }
        _ => None,
    }
}

fn of_inverse(func: Func, angle: &Expr) -> Option<Expr> {
    let (multiple, [call]) = angle.split_number() else { return None };
    let (inverse, z) = call.as_unary()?;
    let own =
        inverse.inverse().filter(|own| own.is_trigonometric() && own.is_circular() == func.is_circular())?;
    let (one, sigma) = (Expr::one(), Expr::int(own.sigma()));
    let (p, q) = own.sine_cosine_powers()?;
    // The value of the sine, the cosine or the tangent.
    let y = z.powi(if p == 0 { q } else { p });
    let (sine, cosine) = match (p, q) {
        (_, 0) => (y.clone(), (&one + &sigma * y.powi(2)).sqrt()),
        (0, _) if own.is_circular() => ((&one - y.powi(2)).sqrt(), y),
        (0, _) => ((&y - &one).sqrt() * (&y + &one).sqrt(), y),
        _ => {
            let cosine = (&one - &sigma * y.powi(2)).sqrt().recip();
            (y * &cosine, cosine)
        }
    };
    let (p, q) = func.sine_cosine_powers()?;
    if multiple.to_small() == Some((1, 2)) && p == -q {
        return Some((sine / (one + cosine)).powi(p));
    }
    let count = multiple.to_integer().filter(|count| (1..=MAX_MULTIPLE).contains(count))?;
    let (sine, cosine) = (1..count).fold((sine.clone(), cosine.clone()), |(s, c), _| {
        (s.distribute(&cosine) + c.distribute(&sine), c.distribute(&cosine) + s.distribute(&(&sigma * &sine)))
    });
    Some(sine.powi(p) * cosine.powi(q))
}
