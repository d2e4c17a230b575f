//! Substitutions with undetermined exponents, after Blake (2020).
//!
//! Each w = r ∏ fᵢ^(n jᵢ), over the factors fᵢ of r and t itself, writes the integrand as h w^(-1/n) dw/w
//! for a rational h. By Lüroth's theorem w and h are functions of one u, and the points at which both
//! have the same value as at some t₀ tell its degree. If u is w, the integral is rational in w^(-1/n).
//! If n is 2 and w is a polynomial in u, its degree tells whether the integral is over a conic or elliptic.

use std::ops::RangeInclusive;

use saturint_algebra::{Coef, Sorting, UPoly, Univariate};

use super::curve::{Curve, RadicalVariable};
use crate::forms::{shorter, together};
use crate::integrand::powers::{Kernel, Power, PowersBuilder};
use crate::procedures::Steps;
use crate::{Context, Multiplier, Powers, Step};

/// How many w are tried, in order of their degree.
const MAX_CANDIDATES: usize = 64;
/// More factors of r make too many candidates to list.
const MAX_BRANCHES: usize = 6;
/// t₀. Nothing is lost but the step if it is a special point.
const POINT: i64 = 101;

/// A quotient of two polynomials.
type Ratio<T> = (T, T);

pub(super) fn hidden_variable(_: &Context, powers: &Powers) -> Steps {
    search(powers, Curve::of(powers).filter(Curve::is_third_kind)?, 1..=2)
}

pub(super) fn hidden_elliptic_curve(_: &Context, powers: &Powers) -> Steps {
    search(powers, Curve::of(powers).filter(|curve| curve.n == 2 && curve.radicand_degree() > 4)?, 3..=4)
}

/// The first u in which a w has one of the wanted degrees.
fn search(powers: &Powers, mut curve: Curve<UPoly>, wanted: RangeInclusive<usize>) -> Steps {
    if curve.branches.len() > MAX_BRANCHES {
        return None;
    }
    if !powers.frame().roots().any(|base| base.is_kernel()) {
        curve.branches.push((UPoly::variable(), 0));
    }
    let modular = curve.modular()?;
    // By Mason and Stothers, three fibres of u have at least deg u + 2 points.
    let candidates = candidates(&curve, powers.frame().degree() as i64 + 2);
    candidates.iter().take(MAX_CANDIDATES).find_map(|exponents| {
        let (w, h) = functions(&modular, exponents);
        let inner = Some(fibre(&w).gcd(&fibre(&h)).degree()).filter(|&inner| inner > 1)?;
        match Some(degree(&w) / inner).filter(|outer| wanted.contains(outer))? {
            1 => in_radical(powers, &curve, exponents),
            outer if curve.n == 2 && has_power_below(&curve, exponents, outer as i64) => {
                Some(vec![in_rational(powers, &curve, exponents, outer)?])
            }
            _ => None,
        }
    })
}

/// The exponents of the branches in each w up to a degree, lowest first.
fn candidates(curve: &Curve<UPoly>, bound: i64) -> Vec<Vec<i64>> {
    let n = i64::from(curve.n);
    let mut found = vec![(Vec::new(), [0, 0])];
    for (base, k) in &curve.branches {
        let (k, size) = (i64::from(*k), base.degree() as i64);
        let extend = |(exponents, [above, below]): (Vec<i64>, [i64; 2])| {
            let fitting =
                (-(bound - below) / size..=(bound - above) / size).filter(move |m| (m - k) % n == 0);
            fitting.map(move |m| {
                ([&exponents[..], &[m]].concat(), [above + size * m.max(0), below - size * m.min(0)])
            })
        };
        found = found.into_iter().flat_map(extend).collect();
        found.order_by_key(|(_, [above, below])| (*above.max(below), *below));
        found.truncate(2 * MAX_CANDIDATES);
    }
    // Under a square root, w and 1/w are the same substitution.
    let signs = |exponents: &[i64]| exponents.iter().map(|m| m.signum()).rev().fold(0, |sum, s| 2 * sum + s);
    let is_upright = |exponents: &Vec<i64>| {
        let inverse = Vec::from_iter(exponents.iter().map(|m| -m));
        match (has_power_below(curve, exponents, 2), has_power_below(curve, &inverse, 2)) {
            (true, false) => true,
            (false, true) => false,
            _ => signs(exponents) > 0,
        }
    };
    found.into_iter().map(|(exponents, _)| exponents).filter(|m| n > 2 || is_upright(m)).collect()
}

/// Whether each pole of w, infinity included, has an order that k divides.
fn has_power_below(curve: &Curve<UPoly>, exponents: &[i64], k: i64) -> bool {
    let total: i64 = curve.branches.iter().zip(exponents).map(|((f, _), m)| f.degree() as i64 * m).sum();
    exponents.iter().chain([&-total]).all(|m| *m > 0 || m % k == 0)
}

/// ∏ fᵢ^mᵢ.
fn monomial<T: Univariate>(curve: &Curve<T>, exponents: &[i64]) -> Ratio<T> {
    let side = |sign: i64| {
        curve.product(curve.branches.iter().zip(exponents).map(|((f, _), m)| (f, (sign * m).max(0) as u32)))
    };
    (side(1), side(-1))
}

/// ∏ fᵢ^jᵢ, which is w^(1/n)/y.
fn cofactor<T: Univariate>(curve: &Curve<T>, exponents: &[i64]) -> Ratio<T> {
    let shifts =
        curve.branches.iter().zip(exponents).map(|((_, k), m)| (m - i64::from(*k)) / i64::from(curve.n));
    monomial(curve, &shifts.collect::<Vec<_>>())
}

/// w and h.
fn functions<T: Univariate>(curve: &Curve<T>, exponents: &[i64]) -> (Ratio<T>, Ratio<T>) {
    let integer = |value: i64| curve.numerator.with_integers(&[value]);
    // w′/w = slope/all
    let present = curve.branches.iter().zip(exponents).filter(|(_, m)| **m != 0);
    let (slope, all) = present.fold((integer(0), integer(1)), |(slope, all), ((f, _), m)| {
        (slope * f + &(f.derivative() * &integer(*m) * &all), all * f)
    });
    let (above, below) = cofactor(curve, exponents);
    (monomial(curve, exponents), (above * &curve.numerator * &all, below * &curve.denominator() * &slope))
}

fn degree<T: Univariate>((top, bottom): &Ratio<T>) -> usize {
    top.degree().max(bottom.degree())
}

/// The polynomial that vanishes where a function has the same value as at t₀.
fn fibre<T: Univariate>((top, bottom): &Ratio<T>) -> T {
    let line = top.with_integers(&[-POINT, 1]);
    bottom.rem(&line) * top - &(top.rem(&line) * bottom)
}

/// The g with g(u) = f.
fn in_terms_of((top, bottom): &Ratio<UPoly>, u: &Ratio<UPoly>) -> Option<Ratio<UPoly>> {
    let common = top.gcd(bottom);
    let lowest = (top.divide(&common)?, bottom.divide(&common)?);
    let outer = degree(&lowest) / degree(u);
    Some((lowest.0.in_quotient(&u.0, &u.1, outer)?, lowest.1.in_quotient(&u.0, &u.1, outer)?))
}

/// v = w^(-1/n), with the constant of the integrand's own radicals.
fn variable(powers: &Powers, curve: &Curve<UPoly>, exponents: &[i64]) -> RadicalVariable {
    let (above, below) = cofactor(curve, exponents);
    RadicalVariable::new(powers, curve.n, &below, &above)
}

/// h v dw/w = -n h dv.
fn in_radical(powers: &Powers, curve: &Curve<UPoly>, exponents: &[i64]) -> Steps {
    let ((above, below), h) = functions(curve, exponents);
    let (top, bottom) = in_terms_of(&h, &(below, above))?;
    let v = variable(powers, curve, exponents);
    let power = UPoly::monomial(v.scale.recip(), curve.n as usize);
    let top = top.compose(&power).scale(&Coef::int(-i64::from(curve.n)));
    v.integrals(&top, &bottom.compose(&power), &powers.kernel().var)
}

/// h v dw/w = h v ρ′ du/ρ, where w = ρ(u) for a polynomial ρ of the given degree.
fn in_rational(powers: &Powers, curve: &Curve<UPoly>, exponents: &[i64], outer: usize) -> Option<Step> {
    let (w, h) = functions(curve, exponents);
    let poles = Vec::from_iter(exponents.iter().map(|m| m.min(&0) / outer as i64));
    let below = monomial(curve, &poles).1;
    let (own, other) = (fibre(&w), fibre(&h));
    let above = own.gcd(&other.rem(&own));
    let above = (&above - below.scale(&(above.coef(below.degree()) / below.leading()))).primitive().1;
    let radicand = w.0.in_quotient(&above, &below, outer)?;
    let kernel = powers.kernel();
    let written = kernel.at(&above).distribute(&kernel.at(&below).recip());
    let (top, bottom) = in_terms_of(&h, &(above, below))?;

    let v = variable(powers, curve, exponents);
    let mut builder = PowersBuilder::new(Kernel::new(shorter(together(&written), written), &kernel.var)?);
    builder.unit = v.expr;
    builder.polynomial(&radicand.scale(&v.scale.recip()), &Power::rooted(Coef::ratio(-1, 2)));
    builder.polynomial(&(bottom * &radicand), &Power::whole(-1));
    let step = builder.integral(top * radicand.derivative());
    Some(step.scaled(&Multiplier { coef: Coef::one(), factor: v.outside }))
}
