//! The one wave of an integrand.

use saturint_algebra::{Constant, Expr, Func};

use crate::forms::{
    exponent_of, is_algebraic, is_exponential, is_sine_or_cosine, shorter, sine_and_cosine, together,
};

/// One wave f(u).
pub(super) struct Wave {
    pub value: Expr,
    /// `None` for an exponential.
    pub func: Option<Func>,
    pub argument: Expr,
}

impl Wave {
    /// The wave of an integrand, and its cofactor.
    pub fn split(integrand: &Expr, var: &Expr) -> Option<(Wave, Expr)> {
        let is_wave = |factor: &Expr| is_exponential(factor, var) || is_sine_or_cosine(factor);
        let is_plain = integrand.factors().iter().any(is_wave)
            && integrand.factors().iter().all(|f| is_wave(f) || is_algebraic(f, var));
        let (value, cofactor) = is_plain.then(|| integrand.partition_factors(is_wave))?;
        let (func, argument) = match value.as_unary() {
            Some((func, argument)) => (Some(func), argument.clone()),
            None if value.factors().iter().all(|f| is_exponential(f, var)) => (None, exponent_of(&value)),
            None => return None,
        };
        Some((Wave { value, func, argument }, cofactor))
    }

    /// f′(u).
    pub fn derivative(&self) -> Expr {
        let Some(func) = self.func else { return self.value.clone() };
        let [sine, cosine] = sine_and_cosine(func, &self.argument);
        if func.is_odd() { cosine } else { Expr::int(func.sigma()) * sine }
    }

    /// F(u), where F′ = f.
    pub fn antiderivative(&self) -> Expr {
        self.derivative() * Expr::int(self.func.map_or(1, Func::sigma))
    }

    /// exp α, in the wave's own base.
    pub fn growth_at(&self, offset: &Expr) -> Expr {
        let base =
            if self.value.factors().len() == 1 { self.value.base().clone() } else { Constant::E.into() };
        let exponent = offset / base.apply(Func::Log);
        base.pow(&shorter(exponent.clone(), together(&exponent)))
    }
}
