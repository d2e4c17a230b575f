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
        true => without_inverses(&result),
        false => result,
    }
}

/// Rewrites cos(k arcsin z), exp(k log z) and their like, by identities that hold on the principal branches.
pub(crate) fn without_inverses(expr: &Expr) -> Expr {
    let expr = expr.map_children(without_inverses);
    let rewritten = match expr.node() {
        Node::Call(func, arguments) if func.is_trigonometric() => of_inverse(*func, &arguments[0]),
        Node::Power(base, exponent) if exponent.has_symbols() => of_logarithm(base, exponent),
        _ => None,
    };
    rewritten.unwrap_or(expr)
}

fn of_logarithm(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let is_logarithm = |part: &Expr| matches!(part.as_unary(), Some((Func::Log | Func::ProductLog, _)));
    if !base.is_constant(Constant::E) || !exponent.any(&mut |part| is_logarithm(part)) {
        return None;
    }
    let factors = exponent.factors();
    if let Some(sum) = factors.iter().find(|f| f.terms().len() > 1 && f.any(&mut |part| is_logarithm(part))) {
        let terms = sum.distribute(&(exponent / sum));
        let powers = terms.terms().iter().map(|term| of_logarithm(base, term).unwrap_or_else(|| term.exp()));
        return Some(Expr::product(powers));
    }
    let call = factors.iter().rfind(|factor| is_logarithm(factor))?;
    let ((func, z), multiple) = (call.as_unary()?, exponent / call);
    match func {
        Func::Log => z.symbols().iter().any(|symbol| multiple.is_free_of(symbol)).then(|| z.pow(&multiple)),
        _ => Some((z / call).powi(multiple.as_integer()?)),
    }
}

fn of_inverse(func: Func, angle: &Expr) -> Option<Expr> {
    let (multiple, [call]) = angle.split_number() else { return None };
    let (inverse, z) = call.as_unary()?;
    let own =
        inverse.inverse().filter(|own| own.is_trigonometric() && own.is_circular() == func.is_circular())?;
    let (one, sigma) = (Expr::one(), Expr::int(if own.is_hyperbolic() { 1 } else { -1 }));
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
