//! The logarithmic part of a rational function: R/f, with f irreducible and of higher degree than R.

use saturint_algebra::{Expr, Func, UPoly};

use super::Steps;
use crate::powers::Base;
use crate::{Powers, Step};

/// The denominator, if the integrand is a proper fraction with one simple pole.
pub(super) fn simple_pole(powers: &Powers) -> Option<&Base> {
    let ([base], [exponent]) = (powers.frame().bases.as_slice(), powers.exponents()) else { return None };
    (exponent.as_integer() == Some(-1) && powers.poly().degree() < base.poly.degree()).then_some(base)
}

/// R = c f′ + rest, with the rest of lower degree.
pub(super) fn logarithmic_derivative(powers: &Powers) -> Steps {
    let base = simple_pole(powers)
        .filter(|base| !base.is_linear() && powers.poly().degree() + 1 == base.poly.degree())?;
    let (multiple, rest) = powers.poly().div_rem(&base.poly.derivative());
    let logarithm = Step::default().closed(multiple.coef(0), base.expr.apply(Func::Log));
    Some(vec![logarithm.plus(Powers::integral(powers.frame(), powers.exponents().to_vec(), rest))])
}

/// Σ R(r)/f′(r) · log(t - r) over the roots r of f.
pub(super) fn root_sum(powers: &Powers) -> Steps {
    let base = simple_pole(powers)?;
    let whole = powers.to_expr();
    let names = ["r", "s", "z"].map(String::from).into_iter().chain((1..).map(|index| format!("r{index}")));
    let root = names.map(|name| Expr::symbol(&name)).find(|symbol| whole.is_free_of(symbol))?;
    let (content, slope): (_, UPoly) = base.poly.derivative().primitive();
    let term =
        powers.poly().to_expr(&root) / slope.to_expr(&root) * (&powers.kernel().t - &root).apply(Func::Log);
    let function = |body: Expr| Expr::call(Func::Function, vec![root.clone(), body]);
    let sum = Expr::call(Func::RootSum, vec![function(base.poly.to_expr(&root)), function(term)]);
    Some(vec![Step::default().closed(content.recip(), sum)])
}
