//! Functions that are read as formulas in others.

use saturint_algebra::{Assumptions, Coef, Expr, Func};

/// The most factors into which a factorial or a binomial coefficient is multiplied out.
const MAX_FACTORS: i64 = 1000;
const MAX_ORDER: i64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shorthand {
    Sinc,
    Factorial,
    Binomial,
    /// Euler's.
    Beta,
    /// With y first.
    Angle,
    Derivative,
}

impl Shorthand {
    /// The error is the right form of the arguments.
    pub fn apply(self, arguments: &[Expr]) -> Result<Expr, &'static str> {
        match (self, arguments) {
            (Shorthand::Sinc, [z]) => Ok(if z.is_zero() { Expr::one() } else { z.apply(Func::Sin) / z }),
            (Shorthand::Factorial, [n]) => Ok(factorial(n)),
            (Shorthand::Sinc | Shorthand::Factorial, _) => Err("one argument"),
            (Shorthand::Binomial, [n, k]) => Ok(binomial(n, k)),
            (Shorthand::Beta, [a, b]) => Ok(beta(a, b)),
            (Shorthand::Angle, [y, x]) => Ok(angle(y, x)),
            (Shorthand::Binomial | Shorthand::Beta | Shorthand::Angle, _) => Err("two arguments"),
            (Shorthand::Derivative, _) => derivative(arguments)
                .ok_or("an expression whose derivative is known, a variable, and perhaps an order"),
        }
    }
}

fn as_count(n: &Expr) -> Option<i64> {
    n.as_integer().filter(|n| (0..=MAX_FACTORS).contains(n))
}

/// z (z - 1) ⋯ (z - count + 1)
fn falling(z: &Expr, count: i64) -> Expr {
    Expr::product((0..count).map(|k| z - Expr::int(k)))
}

fn factorial(n: &Expr) -> Expr {
    as_count(n).map_or_else(|| (n + Expr::one()).apply(Func::Gamma), |count| falling(n, count))
}

fn binomial(n: &Expr, k: &Expr) -> Expr {
    match as_count(k).or_else(|| as_count(&Coef::from(&(n - k)).to_expr())) {
        Some(count) => falling(n, count) / factorial(&Expr::int(count)),
        None => factorial(n) / (factorial(k) * factorial(&(n - k))),
    }
}

/// B(a, b) = Γ(a) Γ(b)/Γ(a + b), which for a whole b is (b - 1)!/(a (a + 1) ⋯ (a + b - 1)).
fn beta(a: &Expr, b: &Expr) -> Expr {
    for (other, whole) in [(a, b), (b, a)] {
        if let Some(count @ 1..) = as_count(whole) {
            let last = Expr::int(count - 1);
            return factorial(&last) / falling(&(other + &last), count);
        }
    }
    a.apply(Func::Gamma) * b.apply(Func::Gamma) / (a + b).apply(Func::Gamma)
}

/// The step that is 0 below 0, 1 above, and `at_zero` there.
pub(crate) fn step(z: &Expr, at_zero: &Expr) -> Expr {
    if *at_zero == Expr::ratio(1, 2) {
        return z.apply(Func::HeavisideTheta);
    }
    let (from_zero, above_zero) = (z.apply(Func::UnitStep), Expr::one() - (-z).apply(Func::UnitStep));
    at_zero * from_zero + (Expr::one() - at_zero) * above_zero
}

/// The angle of the real point (x, y).
fn angle(y: &Expr, x: &Expr) -> Expr {
    match () {
        _ if Assumptions::NONE.is_positive(x) => (y / x).apply(Func::ArcTan),
        _ if y.is_zero() => Expr::pi() * (Expr::one() - x.apply(Func::UnitStep)),
        _ => Expr::pi() * y.apply(Func::Sign) / Expr::int(2) - (x / y).apply(Func::ArcTan),
    }
}

/// `f, x, x, y` or `f, x, 2, y`.
fn derivative(arguments: &[Expr]) -> Option<Expr> {
    let (f, mut rest) = arguments.split_first().filter(|(_, rest)| !rest.is_empty())?;
    // The table's derivatives leave out the impulses at steps.
    let mut f = Some(f.clone()).filter(|f| !f.has_steps())?;
    while let [var, after @ ..] = rest {
        let order = after.first().and_then(Expr::as_integer).filter(|order| (0..=MAX_ORDER).contains(order));
        var.as_symbol()?;
        f = (0..order.unwrap_or(1)).try_fold(f, |f, _| f.derivative(var))?;
        rest = &after[usize::from(order.is_some())..];
    }
    Some(f)
}
