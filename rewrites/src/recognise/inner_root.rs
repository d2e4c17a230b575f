//! Kernels in which x and the root s of a quadratic A + B z + C z² are rational, where z is x or x².

use saturint_algebra::{Assumptions, Coef, Expr, UPoly};

use super::field::{Element, InnerRoot, KernelField};
use super::{Parity, integral_in};
use crate::forms::{as_polynomial, has_part, is_algebraic, is_radical, parts_where};
use crate::integrand::powers::Genus;
use crate::roots::{looks_negative, square_root};
use crate::{Integrand, Step};

/// The readings of an algebraic integrand in which every radical holds one such root.
/// Those with the simplest curve are kept.
pub(crate) fn around_inner_root(
    integrand: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
) -> Option<Vec<Step>> {
    let radicals = parts_where(integrand, var, |part| is_radical(part, var));
    let is_root = |radical: &Expr| (radical.exponent() * Expr::int(2)).as_integer().is_some();
    let (radicand, poly) = radicals.iter().find_map(|r| Some((r.base(), as_polynomial(r.base(), var)?)))?;
    let (inner, outer): (Vec<&Expr>, Vec<&Expr>) = radicals.iter().partition(|r| r.base() == radicand);
    let holds_root = |radical: &&Expr| has_part(radical, var, |part| inner.contains(&part));
    let stride = match poly.degree() {
        2 => 1,
        4 if poly.stride().is_multiple_of(2) && !outer.is_empty() => 2,
        _ => return None,
    };
    if !is_algebraic(integrand, var) || !inner.iter().all(|r| is_root(r)) || !outer.iter().all(holds_root) {
        return None;
    }
    let quadratic = poly.deflated(stride);
    let fields = fields(radicand, &quadratic, stride as i64, var, assumptions);
    let mut readings =
        Vec::from_iter(fields.filter_map(|field| integral_in(&field, integrand, Parity::Conjugated)));
    let least = readings.iter().map(hardest_curve).min()?;
    readings.retain(|reading| hardest_curve(reading) == least);
    Some(readings)
}

fn hardest_curve(step: &Step) -> Genus {
    let genera = step.parts.iter().filter_map(|(_, part)| match part.integral()? {
        Integrand::Powers(powers) => Some(powers.frame().genus()),
        Integrand::Expression(_) => None,
    });
    genera.fold(Genus::Zero, Genus::max)
}

fn fields(
    radicand: &Expr,
    quadratic: &UPoly,
    stride: i64,
    var: &Expr,
    assumptions: &Assumptions,
) -> impl Iterator<Item = KernelField<'static>> {
    let [a, b, c] = [0, 1, 2].map(|power| quadratic.coef(power));
    let (t, root, power) = (KernelField::kernel_symbol(), radicand.sqrt(), var.powi(stride));
    let field = |kernel: Expr, w: Option<(Expr, Coef)>, z: Element, s: Element| {
        KernelField::inner_root(kernel, w, InnerRoot { root: root.clone(), stride, z, s }, var)
    };
    // Where z = x² is rational, x is the field's own root.
    let rational = |kernel: Expr, z: Coef, s: Coef| {
        field(kernel, (stride == 2).then(|| (var.clone(), z.clone())), z.into(), s.into())
    };
    let odd = |odd: Coef| Element { even: Coef::zero(), odd };
    let mut fields = Vec::new();
    if a.is_zero() {
        let z = &b / (t.pow(2) - &c);
        fields.push(rational(&root / &power, z.clone(), z * &t));
    }
    if b.is_zero() {
        let square = |value: Coef| Some((power.clone(), value));
        fields.push(field(root.clone(), square((t.pow(2) - &a) / &c), odd(Coef::one()), t.clone().into()));
        fields.push(field(&root / &power, square(&a / (t.pow(2) - &c)), odd(Coef::one()), odd(t.clone())));
    }
    // Euler's substitutions t = s + e z with e² = C, and else t = (s + e)/z with e² = A.
    if !looks_negative(&c, assumptions) || looks_negative(&a, assumptions) || a.is_zero() {
        for e in [square_root(&c, assumptions), -square_root(&c, assumptions)] {
            let z = (t.pow(2) - &a) / (&b + Coef::int(2) * &e * &t);
            fields.push(rational(&root + e.to_expr() * &power, z.clone(), &t - e * z));
        }
    } else {
        let e = square_root(&a, assumptions);
        let z = (&b + Coef::int(2) * &e * &t) / (t.pow(2) - &c);
        fields.push(rational((&root + e.to_expr()) / &power, z.clone(), z * &t - e));
    }
    fields.into_iter().flatten()
}
