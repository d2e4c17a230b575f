//! The sum of a series whose terms are products of Γ, powers and linear factors.

use saturint_algebra::{Coef, Expr, Func, Rational, Sorting};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::canonical;

use crate::forms::{as_linear, as_polynomial, parts_where};

/// The most parameters that one Γ may give, and the most series that one may be split into.
const MAX_SLOPE: i64 = 6;

/// The sum over an index from 0 on. Where Γ(n/2) occurs, even and odd terms are summed apart.
pub(super) fn hypergeometric_sum(term: &Expr, index: &Expr, judge: &Judge) -> Option<Expr> {
    let mut common = Rational::ONE;
    for call in parts_where(term, index, |part| matches!(part.as_unary(), Some((Func::Gamma, _)))) {
        common = common.gcd(as_linear(call.as_unary()?.1, index)?.1.as_rational()?);
    }
    let stride = common.recip().to_integer().filter(|stride| *stride <= MAX_SLOPE)?;
    let classes =
        (0..stride).map(|rest| term.substitute(index, &(Expr::int(stride) * index + Expr::int(rest))));
    classes.map(|term| one_series(&term, index, judge)).collect::<Option<Vec<_>>>().map(Expr::sum)
}

fn one_series(term: &Expr, index: &Expr, judge: &Judge) -> Option<Expr> {
    // The ratio of two terms is z·∏ (n + a)^count.
    let (mut z, mut shifts) = (Expr::one(), vec![(Coef::one(), 1)]);
    for factor in term.factors().iter().filter(|factor| factor.contains(index)) {
        let (base, exponent) = (factor.base(), factor.exponent());
        if base.is_free_of(index) {
            z = z * base.pow(&as_linear(exponent, index)?.1.to_expr());
            continue;
        }
        let count = exponent.as_integer()?;
        if let Some((Func::Gamma, argument)) = base.as_unary() {
            let (start, slope) = as_linear(argument, index)?;
            let steps = slope.as_integer().filter(|steps| (1..=MAX_SLOPE).contains(steps))?;
            z = z * Expr::int(steps).powi(steps * count);
            shifts.extend((0..steps).map(|step| ((&start + Coef::int(step)) / &slope, count)));
            continue;
        }
        for (linear, times) in as_polynomial(base, index)?.factor().1 {
            let (start, count) = (
                Some(linear.coef(0) / linear.coef(1)).filter(|_| linear.degree() == 1)?,
                count * i64::from(times),
            );
            shifts.extend([(&start + Coef::one(), count), (start, -count)]);
        }
    }
    if shifts.iter().any(|(start, _)| start.as_integer().is_some_and(|start| start <= 0)) {
        return None;
    }
    shifts.order();
    let (mut upper, mut lower) = (Vec::new(), Vec::new());
    for like in shifts.chunk_by(|a, b| a.0 == b.0) {
        let count: i64 = like.iter().map(|shift| shift.1).sum();
        let row = if count > 0 { &mut upper } else { &mut lower };
        row.extend(std::iter::repeat_n(like[0].0.to_expr(), count.unsigned_abs() as usize));
    }
    let z = canonical(&z, judge);
    let converges = upper.len() <= lower.len()
        || (upper.len() == lower.len() + 1 && judge.sign(&(Expr::one() - &z))?.is_ge());
    let series = Expr::call(
        Func::HypergeometricPFQ,
        vec![Expr::call(Func::List, upper), Expr::call(Func::List, lower), z],
    );
    converges.then(|| canonical(&(term.substitute(index, &Expr::zero()) * series), judge))
}
