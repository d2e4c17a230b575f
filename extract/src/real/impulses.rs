//! Dirac's delta, whose integral is the one jump that must stay.

use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::zeros::{Span, impulses};

/// The integrand without its impulses, and their integral.
pub fn split(integrand: &Expr, var: &Expr, judge: &Judge) -> Option<(Expr, Expr)> {
    if !integrand.calls(Func::DiracDelta) {
        return Some((integrand.clone(), Expr::zero()));
    }
    if let [_, _, ..] = integrand.terms() {
        let parts =
            integrand.terms().iter().map(|term| split(term, var, judge)).collect::<Option<Vec<_>>>()?;
        let (regular, steps): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        return Some((Expr::sum(regular), Expr::sum(steps)));
    }
    let (impulse, weight) =
        integrand.partition_factors(|factor| factor.calls(Func::DiracDelta) && factor.contains(var));
    match impulse.as_unary() {
        _ if impulse.is_one() => Some((integrand.clone(), Expr::zero())),
        Some((Func::DiracDelta, u)) => {
            let step = |(at, size): (Expr, Expr)| {
                size * (var + at.distribute(&Expr::int(-1))).apply(Func::HeavisideTheta)
            };
            let steps = impulses(&weight, u, var, &Span::LINE, judge)?.into_iter().map(step);
            Some((Expr::zero(), judge.assumptions().simplify(&Expr::sum(steps))))
        }
        _ => (impulse.terms().len() > 1).then(|| split(&impulse.distribute(&weight), var, judge))?,
    }
}
