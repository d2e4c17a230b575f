//! Finding the parts of an expression, and telling their kinds.

use saturint_algebra::{Expr, Func, Node, Rational};

/// The distinct parts that hold the variable and pass a test, outermost first.
pub fn parts_where<'a>(expr: &'a Expr, var: &Expr, test: impl Fn(&Expr) -> bool) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if part.contains(var) && test(part) && !found.contains(&part) {
            found.push(part);
        }
    });
    found
}

/// The parts that pass a test and stand in no other such part.
pub fn outermost_parts<'a>(expr: &'a Expr, test: &impl Fn(&Expr) -> bool) -> Vec<&'a Expr> {
    if test(expr) {
        vec![expr]
    } else {
        expr.children().flat_map(|child| outermost_parts(child, test)).collect()
    }
}

pub fn has_part(expr: &Expr, var: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    expr.any(&mut |part| test(part) && part.contains(var))
}

pub fn func_of(expr: &Expr) -> Option<Func> {
    if let Node::Call(func, _) = expr.node() { Some(*func) } else { None }
}

/// Whether multiplying out a power with this exponent costs far more than the rest of an integral.
pub fn is_high_power(exponent: &Rational) -> bool {
    exponent.to_integer().is_some_and(|power| power.unsigned_abs() > 40)
}

pub fn is_trigonometric(expr: &Expr) -> bool {
    func_of(expr).is_some_and(Func::is_trigonometric)
}

pub fn is_inverse(expr: &Expr) -> bool {
    func_of(expr).is_some_and(Func::is_inverse_trigonometric)
}

/// A trigonometric function or an exponential, which has a real or an imaginary period.
pub fn is_periodic(expr: &Expr, var: &Expr) -> bool {
    is_trigonometric(expr) || is_exponential(expr, var)
}

/// A logarithm, an inverse function or a special function.
pub fn is_higher_call(expr: &Expr) -> bool {
    func_of(expr).is_some_and(|func| !func.is_trigonometric())
}

/// A function of the family `holonomic`, which never gets simpler by differentiation.
pub fn is_holonomic(expr: &Expr) -> bool {
    func_of(expr).is_some_and(|func| (Func::BesselJ..=Func::JacobiP).contains(&func))
        || matches!(expr.as_unary(), Some((Func::EllipticK | Func::EllipticE, _)))
}

pub fn is_exponential(expr: &Expr, var: &Expr) -> bool {
    matches!(expr.node(), Node::Power(base, exponent) if base.is_free_of(var) && exponent.contains(var))
}

pub fn is_radical(expr: &Expr, var: &Expr) -> bool {
    matches!(expr.node(), Node::Power(base, e) if e.as_integer().is_none() && base.contains(var) && e.is_free_of(var))
}

/// Whether the top of an expression is more than a sum, a product or an integer power.
pub fn is_irrational(expr: &Expr) -> bool {
    match expr.node() {
        Node::Power(_, exponent) => exponent.as_integer().is_none(),
        node => matches!(node, Node::Call(..)),
    }
}

pub fn is_rational(expr: &Expr, var: &Expr) -> bool {
    !has_part(expr, var, is_irrational)
}

pub fn is_algebraic(expr: &Expr, var: &Expr) -> bool {
    !has_part(expr, var, |part| func_of(part).is_some() || part.exponent().contains(var))
}

/// Such a root could be mistaken for a cosine, although its sign may differ.
pub fn has_trigonometric_root(expr: &Expr, var: &Expr) -> bool {
    has_part(expr, var, |part| is_radical(part, var) && has_part(part, var, is_trigonometric))
}

/// Whether something irrational stands inside a sum or inside something irrational.
pub fn is_nested(expr: &Expr, var: &Expr) -> bool {
    !is_algebraic(expr, var) || expr.factors().iter().any(|factor| !is_rational(factor.base(), var))
}
