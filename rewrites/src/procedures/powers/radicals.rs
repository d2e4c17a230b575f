//! Factorising a base over radicals, with real factors where there are some.

use saturint_algebra::{Assumptions, Coef, UPoly};

use crate::integrand::powers::Genus;
use crate::procedures::Steps;
use crate::roots::{Resolvent, has_symbols, looks_negative, square_root};
use crate::{Context, Powers};

pub(super) fn split_over_radicals(context: &Context, powers: &Powers) -> Steps {
    let genus = powers.frame().genus();
    let mut candidates = powers.factors().filter(|(base, _)| match genus {
        Genus::Rational => base.poly.degree() > 2,
        Genus::Zero => !base.is_linear() && !base.is_rooted(),
        // A complex pair has real formulas.
        Genus::Elliptic => {
            !base.is_linear() && powers.frame().complex_pair(context.assumptions) != Some(base)
        }
        Genus::Higher => !base.is_linear(),
    });
    let is_ready = powers.is_reduced() && (genus != Genus::Rational || powers.poles().count() == 1);
    let (base, _) = candidates.next()?;
    if !is_ready {
        return None;
    }
    Some(
        factorisations(&base.poly, context.assumptions)
            .into_iter()
            .map(|(left, right)| powers.with_factors(base, &[left, right]))
            .collect(),
    )
}

/// Ways to write an irreducible polynomial as a constant times two factors.
fn factorisations(poly: &UPoly, assumptions: &Assumptions) -> Vec<(UPoly, UPoly)> {
    let degree = poly.degree();
    let is_binomial = poly.stride() == degree;
    if degree.is_multiple_of(3) && is_binomial {
        return vec![sum_of_cubes(poly)];
    }
    if degree.is_multiple_of(2) && poly.stride().is_multiple_of(degree / 2) {
        return quadratic_in_power(poly, assumptions);
    }
    Vec::from_iter((degree == 4).then(|| quartic(poly, assumptions)).flatten())
}

/// p³ + q³ s³ = (p + q s)(p² - p q s + q² s²).
fn sum_of_cubes(poly: &UPoly) -> (UPoly, UPoly) {
    let p = UPoly::constant(poly.coef(0).any_root(3));
    let qs = UPoly::monomial(poly.leading().any_root(3), poly.degree() / 3);
    (&p + &qs, p.pow(2) - &p * &qs + qs.pow(2))
}

/// a + b s + c s² in s = t^h.
fn quadratic_in_power(poly: &UPoly, assumptions: &Assumptions) -> Vec<(UPoly, UPoly)> {
    let h = poly.degree() / 2;
    let quadratic = poly.deflated(h);
    let (a, b, c) = (quadratic.coef(0), quadratic.coef(1), quadratic.coef(2));
    let plus_minus = |middle: UPoly, offset: UPoly| (&middle - &offset, middle + offset);
    let discriminant = b.pow(2) - Coef::int(4) * &a * &c;
    let positive_c = if looks_negative(&c, assumptions) { -&c } else { c.clone() };
    let by_roots = |root: &dyn Fn(&Coef) -> Coef| match b.is_zero() {
        true => plus_minus(
            UPoly::monomial(root(&positive_c), h),
            UPoly::constant(root(&(-&a * &c / &positive_c))),
        ),
        false => plus_minus(
            UPoly::monomial(Coef::int(2) * &c, h) + UPoly::constant(b.clone()),
            UPoly::constant(root(&discriminant)),
        ),
    };
    let simple = |value: &Coef| square_root(value, assumptions);
    if !looks_negative(&discriminant, assumptions) {
        return vec![by_roots(&simple)];
    }
    // The root of a symbolic negative is real for some signs, and makes for the smaller answer.
    let opaque = |value: &Coef| {
        if looks_negative(value, assumptions) {
            Coef::from(&value.to_factored_expr().sqrt())
        } else {
            square_root(value, assumptions)
        }
    };
    let is_square = !square_root(&-&discriminant, assumptions)
        .to_expr()
        .any(&mut |part| part.exponent().as_integer().is_none() && part.has_symbols());
    let mut ways = Vec::from_iter((has_symbols(&discriminant) && !is_square).then(|| by_roots(&opaque)));
    if h.is_multiple_of(2) {
        // a + b s + c s² = (√a + √c s)² - (2 √a √c - b) s
        let sign = Coef::int(if looks_negative(&a, assumptions) { -1 } else { 1 });
        let (p, q) = (square_root(&(&a * &sign), assumptions), square_root(&(&c * &sign), assumptions));
        let r = square_root(&(Coef::int(2) * &p * &q - &b * sign), assumptions);
        ways.insert(0, plus_minus(UPoly::constant(p) + UPoly::monomial(q, h), UPoly::monomial(r, h / 2)));
    } else if ways.is_empty() {
        ways.push(by_roots(&simple));
    }
    ways
}

/// By a rational zero of the resolvent.
fn quartic(poly: &UPoly, assumptions: &Assumptions) -> Option<(UPoly, UPoly)> {
    let resolvent = Resolvent::of(poly);
    let lines = resolvent.cubic.factor().1.into_iter().filter(|(f, _)| f.degree() == 1);
    let zeros = lines.map(|(f, _)| -f.coef(0) / f.coef(1));
    let zero = zeros.filter(|z| !z.is_zero()).min_by_key(|z| looks_negative(z, assumptions))?;
    Some(resolvent.factors(&zero, assumptions))
}
