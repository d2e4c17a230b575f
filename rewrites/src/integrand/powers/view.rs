//! The factors that a rule's pattern is matched against.

use saturint_algebra::{Coef, Expr, Func, UPoly};
use smallvec::SmallVec;

use super::{Kernel, Powers};

/// An integrand's bases and exponents, with respect to t or, on the sine plane, to the variable.
#[derive(Debug)]
pub(crate) struct View {
    pub factors: Vec<(UPoly, Coef)>,
    /// How many of the exponents are not positive integers.
    pub singular: usize,
    /// Twice each exponent, if that is a small integer.
    pub doubled: SmallVec<[Option<i16>; 4]>,
    pub plane: Option<Plane>,
}

/// A kernel t = s^k, where s is sin u, cos u or cosh u and u = c + d x.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub k: i64,
    pub d: Coef,
    /// cos u, -sin u or -sinh u. In each case dw/du = -s and w ds/du = 1 - s².
    pub w: Expr,
}

impl Plane {
    pub(super) fn of(kernel: &Kernel) -> Option<Plane> {
        let (func, u, d) = kernel.trigonometric(1)?;
        let (k, w) = match func {
            Func::Sin | Func::Csc => (func.sine_cosine_powers()?.0, u.apply(Func::Cos)),
            Func::Cos | Func::Sec => (func.sine_cosine_powers()?.1, -u.apply(Func::Sin)),
            Func::Cosh | Func::Sech => (func.sine_cosine_powers()?.1, -u.apply(Func::Sinh)),
            _ => return None,
        };
        Some(Plane { k, d: Coef::from(&d), w })
    }
}

impl View {
    fn new(factors: Vec<(UPoly, Coef)>, plane: Option<Plane>) -> View {
        let singular = factors.iter().filter(|(_, e)| e.as_integer().is_none_or(|power| power <= 0)).count();
        View {
            doubled: factors.iter().map(|(_, exponent)| doubled(exponent)).collect(),
            factors,
            singular,
            plane,
        }
    }

    pub(super) fn of_kernel(powers: &Powers) -> View {
        View::new(powers.factors().map(|(base, e)| (base.poly.clone(), e.clone())).collect(), None)
    }

    pub(super) fn of_plane(powers: &Powers) -> Option<View> {
        let plane = powers.frame().plane()?;
        // dt/du is sqrt(1 - t²), times t if k = -1, up to a locally constant factor.
        let mut factors = View::of_kernel(powers).factors;
        for (constant, slope, exponent) in
            [(0, 1, Coef::int((1 - plane.k) / 2)), (1, 1, Coef::ratio(1, 2)), (1, -1, Coef::ratio(1, 2))]
        {
            let poly = UPoly::linear(Coef::int(constant), Coef::int(slope));
            match factors.iter_mut().find(|(known, _)| *known == poly) {
                Some((_, known)) => *known = &*known + exponent,
                None => factors.push((poly, exponent)),
            }
        }
        factors.retain(|(_, exponent)| !exponent.is_zero());
        Some(View::new(factors, Some(plane.clone())))
    }
}

/// Twice a value, if that is a small integer.
#[inline]
pub(crate) fn doubled(value: &Coef) -> Option<i16> {
    match value.as_rational()?.to_small()? {
        (whole, 1) => i16::try_from(whole).ok()?.checked_mul(2),
        (halves, 2) => halves.try_into().ok(),
        _ => None,
    }
}
