//! Choosing the kernels in which to read an integrand.

use saturint_algebra::{Coef, Expr, Func, Rational};

use super::atoms::{Occurrence, Place};
use super::field::logarithm;
use super::sparse::without_shared_powers;
use super::{Angles, Atoms, KernelField, Parity, integral_in};
use crate::{Integrand, Step};

/// The readings of an integrand as products of powers.
pub(crate) fn as_powers(integrand: &Expr, var: &Expr) -> Vec<Step> {
    let atoms = Atoms::of(integrand, var);
    let field =
        match (atoms.monomials.is_empty(), atoms.exponentials.is_empty(), atoms.trigonometric.is_empty()) {
            _ if !atoms.others.is_empty() => None,
            (_, true, true) => return Vec::from_iter(algebraic(integrand, &atoms, var)),
            (true, false, _) => {
                exponential_kernel(&atoms, var).and_then(|t| KernelField::exponential(t, var))
            }
            (true, true, false) => return trigonometric(integrand, &atoms, var).unwrap_or_default(),
            _ => None,
        };
    Vec::from_iter(field.and_then(|field| integral_in(&field, integrand, Parity::Pure)))
}

/// The reading in a power of x. Taking x^j out of x^j + x^k may allow a higher power, or any at all.
fn algebraic(integrand: &Expr, atoms: &Atoms, var: &Expr) -> Option<Step> {
    /// Below this, factorising in x costs little.
    const HIGH_DEGREE: i64 = 12;
    let read = |degree, integrand| integral_in(&KernelField::monomial(degree, var)?, integrand, Parity::Pure);
    let is_high =
        |atom: &Occurrence| atom.expr.exponent().as_number().is_none_or(|k| k.abs() > HIGH_DEGREE.into());
    let own = monomial_degree(atoms);
    if !atoms.monomials.iter().any(is_high) {
        return read(own?, integrand);
    }
    let equal = without_shared_powers(integrand, var, |exponent| exponent.as_integer().is_some());
    let atoms = Atoms::of(&equal, var);
    // Under a root, a lone binomial of high degree is hypergeometric in its own power of x.
    let in_sums = Vec::from_iter(atoms.monomials.iter().filter(|atom| atom.place >= Place::InSum));
    let degree = match in_sums[..] {
        [only]
            if only.expr.exponent().as_number().is_some() && is_high(only) && has_radicals(&equal, var) =>
        {
            common_measure(&[only.expr.exponent().into()])
        }
        _ => monomial_degree(&atoms),
    };
    match (own, degree) {
        (Some(own), Some(degree)) if own == degree => read(own, integrand),
        (_, Some(degree)) => read(degree, &equal),
        _ => read(monomial_degree(&Atoms::of(&without_shared_powers(&equal, var, |_| true), var))?, &equal),
    }
}

/// The largest value of which all are integer multiples, if their ratios are rational.
fn common_measure(values: &[Coef]) -> Option<Coef> {
    let first = values.first()?;
    let gcd =
        values.iter().try_fold(Rational::ZERO, |gcd, value| Some(gcd.gcd((value / first).as_rational()?)))?;
    let measure = first * Coef::from(gcd);
    Some(if measure.has_minus() { -measure } else { measure })
}

/// The g for which the sums are polynomials in x^g, and if possible the whole integrand is rational in it.
fn monomial_degree(atoms: &Atoms) -> Option<Coef> {
    let exponents = |wanted: fn(Place) -> bool| -> Vec<Coef> {
        let chosen = atoms.monomials.iter().filter(|atom| wanted(atom.place));
        chosen.map(|atom| Coef::from(atom.expr.exponent())).collect()
    };
    let in_sums = exponents(|place| place >= Place::InSum);
    if in_sums.is_empty() {
        return Some(Coef::one());
    }
    let degree = common_measure(&in_sums)?;
    if !exponents(|place| place == Place::UnderRoot).is_empty() {
        return Some(degree);
    }
    let outer = Coef::sum(exponents(|place| place == Place::Factor)) + Coef::one();
    Some(common_measure(&[degree.clone(), outer]).unwrap_or(degree))
}

/// The exponential of which those in sums and the hyperbolic functions are rational functions.
fn exponential_kernel(atoms: &Atoms, var: &Expr) -> Option<Expr> {
    let hyperbolic = atoms.calls().map(|(func, argument)| func.is_hyperbolic().then(|| argument.exp()));
    let mut essential: Vec<Expr> = hyperbolic.collect::<Option<_>>()?;
    essential.extend(
        atoms.exponentials.iter().filter(|atom| atom.place >= Place::InSum).map(|atom| atom.expr.clone()),
    );
    let first = essential.first().unwrap_or(atoms.exponentials[0].expr);
    let slope = |expr: &Expr| Some(logarithm(expr, var)?.1);
    let first_slope = slope(first)?;
    let mut slopes: Vec<Coef> = essential.iter().map(slope).collect::<Option<_>>()?;
    let all = atoms.exponentials.iter().filter_map(|atom| slope(atom.expr));
    slopes.extend(all.filter(|slope| (slope / &first_slope).as_rational().is_some()));
    let shrink = common_measure(&slopes)? / first_slope;
    Some(first.base().pow(&(first.exponent() * shrink.to_expr())))
}

/// The reading in the function that the sums are written in, and the simplest other one if it is rational.
fn trigonometric(integrand: &Expr, atoms: &Atoms, var: &Expr) -> Option<Vec<Step>> {
    let hyperbolic = atoms.hyperbolic()?;
    let angles = Angles::of(atoms.calls().map(|(_, argument)| argument), var)?;
    if !angles.is_single() && !has_radicals(integrand, var) {
        // The multiple-angle substitutions and the product-to-sum rule are for these.
        return None;
    }
    let read =
        |func, parity| integral_in(&KernelField::trigonometric(func, &angles, var)?, integrand, parity);
    let principal = atoms.trigonometric.iter().rev().max_by_key(|atom| atom.place)?.expr.as_unary()?.0;
    let natural = read(principal, Parity::Mixed);

    if natural.is_some() && angles.is_single() && has_odd_binomial(integrand, principal, var) {
        return Some(Vec::from_iter(natural));
    }
    let (p, q) = principal.sine_cosine_powers()?;
    let others =
        [(1, 0), (0, 1), (1, -1)].into_iter().filter(|&powers| powers != (p, q) && powers != (-p, -q));
    let others = others.filter_map(|powers| Func::from_sine_cosine_powers(powers, hyperbolic));
    let bar = natural.as_ref().map(complexity);
    let parity = if natural.is_some() { Parity::Pure } else { Parity::Mixed };
    let other = others.filter_map(|func| read(func, parity)).min_by_key(complexity);
    let other = other.filter(|other| bar.is_none_or(|bar| complexity(other) < bar));
    Some(other.into_iter().chain(natural).collect())
}

/// Whether a factor is a power of a + b·func, which no other function's kernel makes a polynomial.
fn has_odd_binomial(integrand: &Expr, func: Func, var: &Expr) -> bool {
    integrand.factors().iter().any(|factor| match factor.base().terms() {
        [a, b] => a.is_free_of(var) && b.split_constant(var).1.as_unary().is_some_and(|(own, _)| own == func),
        _ => false,
    })
}

/// Radicals in one trigonometric function over sums that hold another, as in sqrt(cos u)/(a + b sin u).
pub(crate) fn as_conjugated_powers(integrand: &Expr, var: &Expr) -> Option<Step> {
    let atoms = Some(Atoms::of(integrand, var)).filter(Atoms::only_trigonometric)?;
    let (hyperbolic, angles) =
        (atoms.hyperbolic()?, Angles::of(atoms.calls().map(|(_, argument)| argument), var)?);
    let funcs = [(1, 0), (0, 1), (1, -1)]
        .into_iter()
        .filter_map(|powers| Func::from_sine_cosine_powers(powers, hyperbolic));
    let readings = funcs.filter_map(|func| {
        integral_in(&KernelField::trigonometric(func, &angles, var)?, integrand, Parity::Conjugated)
    });
    has_radicals(integrand, var).then(|| readings.min_by_key(complexity))?
}

pub(crate) fn has_radicals(expr: &Expr, var: &Expr) -> bool {
    expr.any(&mut |part| {
        part.base().contains(var) && part.base() != part && part.exponent().as_integer().is_none()
    })
}

/// The number of branch points, then the number of poles with their orders.
fn complexity(step: &Step) -> (usize, usize) {
    step.parts.iter().fold((0, 0), |(roots, poles), (_, part)| match part.integral() {
        Some(Integrand::Powers(powers)) => (
            roots + powers.frame().roots().map(|base| base.poly.degree()).sum::<usize>(),
            poles + powers.poles().map(|(base, order)| base.poly.degree() * order as usize).sum::<usize>(),
        ),
        _ => (roots, poles),
    })
}
