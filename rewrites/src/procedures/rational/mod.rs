//! Rational functions: partial fractions, and then R/f for an irreducible f of higher degree than R.

mod binomial;
mod two_residues;

use binomial::*;
use saturint_algebra::{Coef, Expr, Func, UPoly};
use two_residues::*;

use super::Steps;
use crate::integrand::powers::{Fractions, Genus, has_one_high_power, power_rule, simple_pole, with_only};
use crate::recognise::has_radicals;
use crate::roots::{looks_negative, square_root};
use crate::{Context, Multiplier, Powers, Step};

procedures! {
    Powers: partial_fractions, logarithmic_derivative, biquadratic, two_residues, root_sum;
    Expression: high_binomial, listed_binomial;
}

/// R = c f′ + rest, with the rest of lower degree.
fn logarithmic_derivative(_: &Context, powers: &Powers) -> Steps {
    let base = simple_pole(powers)
        .filter(|base| !base.is_linear() && powers.poly().degree() + 1 == base.poly.degree())?;
    let (multiple, rest) = powers.poly().div_rem(&base.poly.derivative());
    let logarithm = Step::default().closed(multiple.coef(0), base.expr.apply(Func::Log));
    Some(vec![logarithm.plus(Powers::integral(powers.frame(), powers.exponents().to_vec(), rest))])
}

/// With Q = p² + b t² + q² t⁴, r² = 2 p q + b and s² = 2 p q - b:
/// ∫(p + q t²)/Q = arctan((q t² - p)/(r t))/r and ∫(p - q t²)/Q = artanh(s t/(p + q t²))/s.
///
/// The arctangent jumps at t = 0, so this is kept for kernels that are radicals and do not cross it.
fn biquadratic(context: &Context, powers: &Powers) -> Steps {
    let assumptions = context.assumptions;
    let (kernel, poly) = (powers.kernel(), powers.poly());
    let base =
        simple_pole(powers).filter(|base| base.poly.degree() == 4 && base.poly.stride().is_multiple_of(2))?;
    if poly.stride() % 2 == 1 || !has_radicals(&kernel.t, &kernel.var) {
        return None;
    }
    let sign = Coef::int(if looks_negative(&base.poly.coef(0), assumptions) { -1 } else { 1 });
    let [a, b, c] = [0, 2, 4].map(|power| base.poly.coef(power) * &sign);
    if !looks_negative(&(b.pow(2) - Coef::int(4) * &a * &c), assumptions) {
        return None;
    }
    let (p, q) = (square_root(&a, assumptions), square_root(&c, assumptions));
    let term = |func: Func, side: i64| {
        let side = Coef::int(side);
        let root = square_root(&(Coef::int(2) * &p * &q + &b * &side), assumptions);
        let even = kernel.at(&UPoly::new(vec![-&side * &p, Coef::zero(), q.clone()]));
        let quotient = even / (root.to_factored_expr() * &kernel.t);
        let weight = (poly.coef(0) / &p + poly.coef(2) / &q * side) * &sign / Coef::int(2);
        Step::default().closed(
            Multiplier { coef: weight, factor: root.to_factored_expr().recip() },
            quotient.apply(func),
        )
    };
    Some(vec![term(Func::ArcTan, 1).plus(term(Func::ArcTanh, -1))])
}

/// Σ R(r)/f′(r) · log(t - r) over the roots r of f.
fn root_sum(_: &Context, powers: &Powers) -> Steps {
    let base = simple_pole(powers).filter(|base| !base.is_linear())?;
    let (content, slope): (_, UPoly) = base.poly.derivative().primitive();
    let term =
        |r: &Expr| powers.poly().to_expr(r) / slope.to_expr(r) * (&powers.kernel().t - r).apply(Func::Log);
    let sum = sum_over_roots(&powers.to_expr(), |r| base.poly.to_expr(r), term);
    Some(vec![Step::default().closed(content.recip(), sum)])
}

/// Σ term(r) over the zeros of a polynomial, with a name for r that the integrand does not use.
fn sum_over_roots(integrand: &Expr, poly: impl Fn(&Expr) -> Expr, term: impl Fn(&Expr) -> Expr) -> Expr {
    let root = Expr::root_name(|name| integrand.is_free_of(name));
    let function = |body: Expr| Expr::call(Func::Function, vec![root.clone(), body]);
    Expr::call(Func::RootSum, vec![function(poly(&root)), function(term(&root))])
}

fn partial_fractions(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    if frame.genus() != Genus::Rational || has_one_high_power(powers) {
        return None;
    }
    let numerator = powers.numerator();
    // A proper fraction with one pole is for Hermite's reduction, or for the powers of that factor.
    if let [(base, order)] = powers.poles().collect::<Vec<_>>()[..]
        && numerator.degree() < base.poly.degree() * order as usize
        && if base.is_linear() { !base.is_kernel() } else { frame.bases.len() == 1 }
    {
        return None;
    }
    let Fractions { polynomial, poles } = Fractions::of(&numerator, powers)?;
    let terms = polynomial.coefs().iter().zip(1..).filter(|(coef, _)| !coef.is_zero());
    let mut step = terms
        .fold(Step::default(), |step, (coef, k)| step.closed(coef / Coef::int(k), frame.kernel.t.powi(k)));
    for (base, digits) in poles {
        let order = digits.len();
        if base.is_linear() {
            for (digit, exponent) in digits.iter().zip(-(order as i64)..) {
                step = step.plus(power_rule(base, &Coef::int(exponent), digit.coef(0), || {
                    base.expr.powi(exponent + 1)
                }));
            }
        } else {
            let numerator = digits.iter().rev().fold(UPoly::zero(), |sum, digit| sum * &base.poly + digit);
            step = step.plus(with_only(powers, Some((base, order)), numerator));
        }
    }
    Some(vec![step])
}
