//! Ways to take an expression apart that the rules for transcendental integrands share.

use saturint_algebra::{Coef, Expr, Func, Node};

use crate::recognise::{as_linear, as_polynomial, is_linear};
use crate::{Multiplier, Step};

/// Stands for a new variable while the old one is still present. No input can spell it.
pub(super) fn placeholder() -> Expr {
    Expr::symbol("$u")
}

pub(super) fn int(integrand: Expr, var: &Expr) -> Expr {
    Expr::call(Func::Int, vec![integrand, var.clone()])
}

/// A locally constant factor times the integral of `inner`, which is written in the placeholder, at `value`.
pub(super) fn substituted(outside: &Expr, inner: &Expr, value: &Expr, var: &Expr) -> Step {
    let is_compound = |sum: &Expr| {
        sum.terms().len() > 1
            && is_rational(sum, var)
            && has_part(sum, var, |part| part.exponent().has_minus())
    };
    let inner = inner.substitute(&placeholder(), var);
    let factors = inner.factors().iter().map(|factor| match factor.exponent().as_integer() {
        Some(power) if is_compound(factor.base()) => together(factor.base()).powi(power),
        _ => factor.clone(),
    });
    let integral = Step::default().integral(&Expr::product(factors), var);
    times(outside, integral.taken_at(value, var), var)
}

/// A locally constant multiple of a step.
pub(super) fn times(outside: &Expr, step: Step, var: &Expr) -> Step {
    let (constant, factor) = outside.split_constant(var);
    step.scaled(&Multiplier { coef: Coef::from(&constant), factor })
}

/// The distinct parts that hold the variable and pass a test, outermost first.
pub(super) fn parts_where<'a>(expr: &'a Expr, var: &Expr, test: impl Fn(&Expr) -> bool) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if part.contains(var) && test(part) && !found.contains(&part) {
            found.push(part);
        }
    });
    found
}

pub(super) fn has_part(expr: &Expr, var: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    expr.any(&mut |part| test(part) && part.contains(var))
}

pub(super) fn func_of(expr: &Expr) -> Option<Func> {
    if let Node::Call(func, _) = expr.node() { Some(*func) } else { None }
}

pub(super) fn is_trigonometric(expr: &Expr) -> bool {
    func_of(expr).is_some_and(Func::is_trigonometric)
}

/// A logarithm, an inverse function or a special function.
pub(super) fn is_higher_call(expr: &Expr) -> bool {
    func_of(expr).is_some_and(|func| !func.is_trigonometric())
}

pub(super) fn is_exponential(expr: &Expr, var: &Expr) -> bool {
    matches!(expr.node(), Node::Power(base, exponent) if base.is_free_of(var) && exponent.contains(var))
}

pub(super) fn is_radical(expr: &Expr, var: &Expr) -> bool {
    matches!(expr.node(), Node::Power(base, e) if e.as_integer().is_none() && base.contains(var) && e.is_free_of(var))
}

/// Whether the top of an expression is more than a sum, a product or an integer power.
pub(super) fn is_irrational(expr: &Expr) -> bool {
    match expr.node() {
        Node::Power(_, exponent) => exponent.as_integer().is_none(),
        node => matches!(node, Node::Call(..)),
    }
}

pub(super) fn is_rational(expr: &Expr, var: &Expr) -> bool {
    !has_part(expr, var, is_irrational)
}

pub(super) fn is_algebraic(expr: &Expr, var: &Expr) -> bool {
    !has_part(expr, var, |part| func_of(part).is_some() || part.exponent().contains(var))
}

/// The expression over one denominator, factorised.
pub(super) fn together(expr: &Expr) -> Expr {
    Coef::from(expr).to_factored_expr()
}

pub(super) fn shorter(a: Expr, b: Expr) -> Expr {
    std::cmp::min_by_key(a, b, Expr::leaf_count)
}

/// The derivative, in lowest terms where that helps.
pub(super) fn slope(expr: &Expr, var: &Expr) -> Option<Expr> {
    let written = expr.derivative(var)?;
    let is_simple_call =
        func_of(expr).is_some() && expr.children().all(|z| z.is_free_of(var) || is_linear(z, var));
    if is_simple_call || written.factors().iter().all(|factor| factor.is_free_of(var) || factor.base() == var)
    {
        return Some(written);
    }
    let reduced = with_pythagoras(&written, var);
    Some(match reduced.to_factored_expr() {
        reduced if is_rational(&reduced, var) => reduced,
        _ if has_part(&written, var, is_trigonometric) => written,
        reduced => shorter(written, reduced),
    })
}

/// Such a root could be mistaken for a cosine, although its sign may differ.
pub(super) fn has_trigonometric_root(expr: &Expr, var: &Expr) -> bool {
    has_part(expr, var, |part| is_radical(part, var) && has_part(part, var, is_trigonometric))
}

/// The value with each cosine as a root of 1 - sin². It is the true value if no sine is left in it.
pub(super) fn with_pythagoras(expr: &Expr, var: &Expr) -> Coef {
    if has_trigonometric_root(expr, var) { Coef::from(expr) } else { cosines_as_roots(expr, var) }
}

/// The same, for an expression whose roots of trigonometric functions all stand for cosines.
pub(super) fn cosines_as_roots(expr: &Expr, var: &Expr) -> Coef {
    Coef::from(&expr.replace(&mut |part| {
        let (func, angle) = part.as_unary().filter(|_| part.contains(var))?;
        let (p, q) = func.sine_cosine_powers()?;
        let sine = angle.apply(if func.is_circular() { Func::Sin } else { Func::Sinh });
        let square = Expr::one() + Expr::int(sigma(func)) * sine.powi(2);
        Some(sine.powi(p) * square.sqrt().powi(q))
    }))
}

/// Whether the logarithmic derivative of a product vanishes.
pub(super) fn is_locally_constant(product: &Expr, var: &Expr) -> bool {
    let rates = product.factors().iter().map(|factor| Some(Coef::from(&(factor.derivative(var)? / factor))));
    rates.collect::<Option<Vec<_>>>().is_some_and(|rates| Coef::sum(rates).is_zero())
}

/// σ in cos′ = σ sin.
pub(super) fn sigma(func: Func) -> i64 {
    if func.is_hyperbolic() { 1 } else { -1 }
}

/// The constants α and β and the core of α + β·core.
pub(super) fn affine(expr: &Expr, var: &Expr) -> (Expr, Expr, Expr) {
    let (fixed, varying): (Vec<_>, Vec<_>) = expr.terms().iter().cloned().partition(|t| t.is_free_of(var));
    let (offset, (scale, core)) = (Expr::sum(fixed), Expr::sum(varying).split_constant(var));
    if core == *expr || core.terms().len() == 1 {
        return (offset, scale, core);
    }
    let (inner_offset, inner_scale, core) = affine(&core, var);
    (offset + &scale * inner_offset, scale * inner_scale, core)
}

/// A product that is locally a constant times line^exponent, such as x (e x)^m or (c x^n)^p.
pub(super) struct PowerOfLine {
    pub line: Expr,
    pub exponent: Coef,
}

impl PowerOfLine {
    pub fn of(expr: &Expr, var: &Expr) -> Option<PowerOfLine> {
        match expr.node() {
            _ if is_linear(expr, var) => Some(PowerOfLine { line: expr.clone(), exponent: Coef::one() }),
            Node::Power(base, exponent) if exponent.is_free_of(var) => {
                let inner = PowerOfLine::of(base, var)?;
                Some(PowerOfLine { exponent: inner.exponent * Coef::from(exponent), ..inner })
            }
            Node::Product(factors) => {
                let mut powers = factors.iter().filter(|f| f.contains(var)).map(|f| PowerOfLine::of(f, var));
                powers.next()?.and_then(|first| {
                    powers.try_fold(first, |product, power| {
                        let power =
                            power.filter(|power| are_proportional(&power.line, &product.line, var))?;
                        let keeps_line = power.exponent.as_integer().is_some();
                        let line = if keeps_line { product.line } else { power.line };
                        Some(PowerOfLine { line, exponent: product.exponent + power.exponent })
                    })
                })
            }
            _ => None,
        }
    }

    /// The exponent of a product as a power of the given line.
    pub fn exponent_in(expr: &Expr, line: &Expr, var: &Expr) -> Option<Coef> {
        if expr.is_free_of(var) {
            return Some(Coef::zero());
        }
        PowerOfLine::of(expr, var)
            .filter(|power| are_proportional(&power.line, line, var))
            .map(|p| p.exponent)
    }
}

fn are_proportional(a: &Expr, b: &Expr, var: &Expr) -> bool {
    a == b
        || as_linear(a, var).zip(as_linear(b, var)).is_some_and(|((p, q), (r, s))| (p * s - q * r).is_zero())
}

/// A polynomial and all its derivatives. A power of a linear polynomial is not expanded.
pub(super) fn derivatives(polynomial: &Expr, var: &Expr) -> Option<Vec<Expr>> {
    let is_power = polynomial.exponent().as_integer().is_some_and(|power| (1..=2000).contains(&power))
        && as_linear(polynomial.base(), var).is_some();
    let start = if is_power { polynomial.clone() } else { as_polynomial(polynomial, var)?.to_expr(var) };
    let next = |last: &Expr| last.derivative(var).filter(|next| !next.is_zero());
    let mut all: Vec<Expr> = std::iter::successors(Some(start), next).collect();
    all[0] = polynomial.clone();
    Some(all)
}
