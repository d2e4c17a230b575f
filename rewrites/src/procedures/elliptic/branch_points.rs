//! Changes of kernel that bring the branch points to where the formulas and Legendre's form want them.

use saturint_algebra::{Assumptions, Coef, Expr, Sorting, UPoly};

use crate::forms::is_algebraic;
use crate::integrand::powers::{Base, Genus, Kernel};
use crate::procedures::Steps;
use crate::roots::{any_root_of, looks_negative, square_root};
use crate::{Context, Powers, Step};

/// A linear polynomial in the kernel, and its value. Infinity is the constant 1.
type LinearBase = (UPoly, Expr);

fn line_of(powers: &Powers, base: Option<&Base>, assumptions: &Assumptions) -> LinearBase {
    base.map_or((UPoly::one(), Expr::one()), |base| {
        let poly = base.poly.scale(&powers.frame().written_sign(&base.poly, assumptions));
        let expr = powers.frame().at(&poly);
        (poly, expr)
    })
}

/// The integral in τ, where τⁿ = f/g.
fn in_quotient(
    powers: &Powers,
    f: &LinearBase,
    g: &LinearBase,
    n: u32,
    assumptions: &Assumptions,
) -> Option<Step> {
    let var = &powers.kernel().var;
    let tau = any_root_of(&(&f.1 / &g.1), n, var, assumptions);
    let side = |k: usize| UPoly::constant(f.0.coef(k)) - UPoly::monomial(g.0.coef(k), n as usize);
    Some(powers.in_kernel(Kernel::new(tau, var)?, &side(0), &-side(1)))
}

/// Three branch points of the orders 2, 4, 4 or 2, 3, 6 make an elliptic curve too.
pub(super) fn to_square_root(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let (frame, kernel) = (powers.frame(), powers.kernel());
    let is_due = frame.genus() == Genus::Higher && powers.is_reduced() && frame.roots().all(Base::is_linear);
    if !is_due || !is_algebraic(&kernel.t, &kernel.var) {
        return None;
    }
    let at_infinity = frame.rooted_degree().as_rational()?.denominator().to_integer()?;
    let finite = frame.roots().map(|base| Some((base.root_degree()?, Some(base))));
    let mut points = finite.collect::<Option<Vec<_>>>()?;
    points.extend((at_infinity > 1).then_some((at_infinity, None)));
    points.order_by_key(|(order, _)| *order);
    let (f, g, n) = match points[..] {
        [(2, _), (4, f), (4, g)] => (f, g, 2),
        // A pole would become three, of which two are complex.
        [(2, _), (3, f), (6, g)] if powers.poles().count() == 0 => (f, g, 3),
        _ => return None,
    };
    let (f, g) = if f.is_none() { (g, f) } else { (f, g) };
    let (f, g) = (line_of(powers, f, assumptions), line_of(powers, g, assumptions));
    Some(vec![in_quotient(powers, &f, &g, n, assumptions)?])
}

/// Beside a complex pair, τ = f/g takes the second real branch point to infinity.
pub(super) fn one_real_branch_point(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let frame = powers.frame();
    frame.complex_pair(assumptions)?;
    if !powers.is_reduced() || frame.kernel.amplitude.is_some() {
        return None;
    }
    let [f, g] = frame.roots().filter(|base| base.is_linear()).collect::<Vec<_>>()[..] else { return None };
    let (f, g) = if g.is_kernel() { (g, f) } else { (f, g) };
    let (f, g) = (line_of(powers, Some(f), assumptions), line_of(powers, Some(g), assumptions));
    Some(vec![in_quotient(powers, &f, &g, 1, assumptions)?])
}

/// Two real λ make r - λ p the square of a line, and both complex pairs are even in the quotient of those.
pub(super) fn two_complex_pairs(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let frame = powers.frame();
    let [p, r] = frame.roots().collect::<Vec<_>>()[..] else { return None };
    if frame.genus() != Genus::Elliptic
        || !p.has_complex_zeros(assumptions)
        || !r.has_complex_zeros(assumptions)
        || !powers.is_reduced()
    {
        return None;
    }
    // The lines are the factors of the Jacobian.
    let jacobian = p.poly.derivative() * &r.poly - &p.poly * r.poly.derivative();
    let [c, b, a] = [0, 1, 2].map(|k| jacobian.coef(k));
    let line = |poly: UPoly| {
        let poly = poly.primitive().1;
        (poly.clone(), powers.kernel().at(&poly))
    };
    let (f, g) = if a.is_zero() {
        if c.is_zero() {
            return None;
        }
        (line(jacobian), line(UPoly::one()))
    } else {
        let discriminant =
            Some(&b * &b - Coef::int(4) * &a * c).filter(|value| !looks_negative(value, assumptions))?;
        let root = square_root(&discriminant, assumptions);
        (line(UPoly::linear(&b - &root, &a + &a)), line(UPoly::linear(b + root, &a + &a)))
    };
    Some(vec![in_quotient(powers, &f, &g, 1, assumptions)?])
}
