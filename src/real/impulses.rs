//! Dirac's delta, whose integral is the one jump that must stay.

use saturint_algebra::{Assumptions, Expr, Func};
use saturint_analysis::line::Line;

/// The integrand without its impulses, and their integral.
pub(super) fn split(integrand: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    if !integrand.calls(Func::DiracDelta) {
        return Some((integrand.clone(), Expr::zero()));
    }
    if let [_, _, ..] = integrand.terms() {
        let parts = integrand.terms().iter().map(|term| split(term, var)).collect::<Option<Vec<_>>>()?;
        let (regular, steps): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        return Some((Expr::sum(regular), Expr::sum(steps)));
    }
    let (impulse, weight) =
        integrand.partition_factors(|factor| factor.calls(Func::DiracDelta) && factor.contains(var));
    match impulse.as_unary() {
        _ if impulse.is_one() => Some((integrand.clone(), Expr::zero())),
        Some((Func::DiracDelta, u)) => Some((Expr::zero(), sifted(&weight, u, var)?)),
        _ => (impulse.terms().len() > 1).then(|| split(&impulse.distribute(&weight), var))?,
    }
}

/// ∫ g δ(u) = Σ g(p) θ(x - p)/|u′(p)|, over the zeros p of u.
fn sifted(weight: &Expr, u: &Expr, var: &Expr) -> Option<Expr> {
    let line = Line::new(&(weight * u.apply(Func::DiracDelta)), var);
    let slope = u.derivative(var).filter(|_| !u.has_steps())?;
    let (breaks, _) = line.critical_places(&[weight]);
    let mut steps = Vec::new();
    // With parameters, which zeros are real depends on their values.
    let is_linear = slope.is_free_of(var);
    for zero in line.zeros(u).filter(|_| is_linear || u.symbols() == [var.clone()])?.iter() {
        let is_at_break = breaks.iter().any(|place| place.value == zero.value) && weight.has_steps();
        let [left, right] = [-1e-9, 1e-9].map(|offset| line.value(weight, zero.value + offset));
        if !zero.is_exact || zero.period.is_some() || (is_at_break && (left? - right?).norm() > 1e-6) {
            return None;
        }
        if line.value(u, zero.value).is_some_and(|value| value.norm() == 0.0) {
            line.value(&(weight / &slope), zero.value)?;
            let size = (weight / slope.apply(Func::Abs)).substitute(var, &zero.at);
            steps.push(size * (var + zero.at.distribute(&Expr::int(-1))).apply(Func::HeavisideTheta));
        }
    }
    Some(Assumptions::current().simplify(&Expr::sum(steps)))
}
