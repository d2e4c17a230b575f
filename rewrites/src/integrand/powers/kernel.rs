//! The function t of the variable in which an integrand is a product of powers.

use std::sync::Arc;

use saturint_algebra::{Coef, Expr, Func, UPoly};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Kernel {
    pub t: Expr,
    /// dt/dx.
    pub slope: Expr,
    pub var: Expr,
    /// Set when t = sin²φ puts an elliptic integral in Legendre's form.
    pub amplitude: Option<Amplitude>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Amplitude {
    pub angle: Expr,
    /// dt/dφ, which is sin 2φ.
    pub rate: Expr,
    /// The z of φ = arcsin z, for which cos φ = sqrt(1 - t).
    pub sine: Option<Expr>,
}

/// An angle θ, linear in the variable, whose cosine is the Möbius function top/bottom of the kernel.
pub(crate) struct Circle {
    pub angle: Expr,
    pub top: UPoly,
    pub bottom: UPoly,
}

impl Kernel {
    pub fn new(t: Expr, var: &Expr) -> Option<Arc<Kernel>> {
        let slope = t.derivative(var).filter(|slope| !slope.is_zero())?;
        Some(Arc::new(Kernel { t, slope, var: var.clone(), amplitude: None }))
    }

    /// The variable itself.
    pub fn identity(var: &Expr) -> Arc<Kernel> {
        Arc::new(Kernel { t: var.clone(), slope: Expr::one(), var: var.clone(), amplitude: None })
    }

    /// The value of a polynomial at t.
    pub fn at(&self, poly: &UPoly) -> Expr {
        if self.amplitude.is_some() {
            // t is a quotient here, and its polynomials are far smaller over one denominator.
            return poly.evaluate(&Coef::from(&self.t)).to_factored_expr();
        }
        poly.to_expr(&self.t)
    }

    /// The function, its argument u and the constant du/dx, if t is such a function to this power.
    pub fn trigonometric(&self, power: i64) -> Option<(Func, &Expr, Expr)> {
        let (func, angle) =
            self.t.base().as_unary().filter(|_| self.t.exponent().as_integer() == Some(power))?;
        let rate = angle.derivative(&self.var).filter(|rate| rate.is_free_of(&self.var))?;
        func.is_trigonometric().then_some((func, angle, rate))
    }

    pub fn circle(&self) -> Option<Circle> {
        let (power, (func, u, _)) =
            [1, 2].into_iter().find_map(|power| Some((power, self.trigonometric(power)?)))?;
        let (p, q) = func.sine_cosine_powers()?;
        // sinh u = -I sin(I u) and cosh u = cos(I u), so a circular function of I u is t times a power of I.
        let turn = if func.is_hyperbolic() { Expr::i() } else { Expr::one() };
        let (u, mut top, mut bottom) =
            (u * &turn, UPoly::monomial(Coef::from(&turn.powi(p * power)), 1), UPoly::one());
        if p < 0 || (p == 0 && q < 0) {
            std::mem::swap(&mut top, &mut bottom);
        }
        // top/bottom is now the sine, the cosine or the tangent, to the power.
        let (double, twice) = (u.distribute(&Expr::int(2)), top.scale(&Coef::int(2)));
        let (angle, top, bottom) = match (power, p != 0, q != 0) {
            (1, true, false) => (u - Expr::pi() / Expr::int(2), top, bottom),
            (1, false, true) => (u, top, bottom),
            (2, true, false) => (double, &bottom - twice, bottom),
            (2, false, true) => (double, twice - &bottom, bottom),
            (2, true, true) => (double, &bottom - &top, bottom + top),
            _ => return None,
        };
        Some(Circle { angle, top, bottom })
    }
}

impl Circle {
    /// The primitive polynomials that vanish where cos θ is 1, -1 and infinite.
    pub fn marks(&self) -> [UPoly; 3] {
        [&self.bottom - &self.top, &self.bottom + &self.top, self.bottom.clone()]
            .map(|poly| poly.primitive().1)
    }
}
