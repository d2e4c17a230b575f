//! The Risch–Norman ansatz: guess the form of the answer, and solve for its coefficients.
//!
//! It serves where the Risch algorithm decides nothing, as with radicals and Lambert's function.
//!
//! The integrand is a rational function of *generators*: the variable, calls, exponentials and radicals.
//! The answer is sought as a polynomial in them over the integrand's own denominator, plus multiples
//! of the logarithms of that denominator's factors.

use saturint_algebra::differential::{Liouville, combination};
use saturint_algebra::{Coef, Expr, Func, Poly};

use super::Steps;
use crate::forms::{
    cosines_as_roots, has_trigonometric_root, is_algebraic, is_exponential, is_nested, is_radical,
    is_trigonometric, parts_where, sine_and_cosine,
};
use crate::recognise::{Angles, Atoms, KernelField};
use crate::{Context, Step};

procedures! {
    Expression: risch_norman;
}

const MAX_GENERATORS: usize = 6;
const MAX_UNKNOWNS: usize = 160;

/// Generators that are closed under differentiation and powers, and their derivatives.
struct ClosedSet(Vec<(Expr, Coef)>);

impl ClosedSet {
    fn of(value: &Coef, var: &Expr) -> Option<ClosedSet> {
        let (mut pending, mut known) = (value.generators(), vec![(var.clone(), Coef::one())]);
        while let Some(generator) = pending.pop() {
            if generator.contains(var) && known.iter().all(|(other, _)| *other != generator) {
                let slope = cosines_as_roots(&generator.derivative(var)?, var);
                pending.extend(slope.generators());
                // The square of a fourth root is a generator of its own.
                let powers = 2..root_index(&generator, var).unwrap_or(0).min(MAX_UNKNOWNS as i64);
                pending.extend(powers.flat_map(|power| Coef::from(&generator).pow(power).generators()));
                known.push((generator, slope));
            }
            if known.len() > MAX_GENERATORS {
                return None;
            }
        }
        Some(ClosedSet(known))
    }

    fn derivative(&self, value: &Coef) -> Coef {
        Coef::sum(self.0.iter().map(|(generator, slope)| value.derivative(generator) * slope))
    }

    fn varies(&self, poly: &Poly) -> bool {
        self.0.iter().any(|(generator, _)| poly.generators().contains(generator))
    }

    /// The factors of the denominator that are not constant.
    fn poles<'a>(&self, value: &'a Coef) -> Vec<&'a (Poly, u32)> {
        value.denominator().iter().filter(|(factor, _)| self.varies(factor)).collect()
    }

    /// The monomials that the numerator of the answer may hold.
    fn monomials(&self, polys: [&Poly; 2], var: &Expr) -> Option<Vec<Coef>> {
        self.0.iter().try_fold(vec![Coef::one()], |monomials, (generator, _)| {
            let degree = polys.iter().map(|poly| poly.coefficients(generator).len() as i64 - 1).max()?;
            let bound = match root_index(generator, var) {
                Some(index) => index - 1,
                None if is_exponential(generator, var) => degree,
                None => degree + 1,
            };
            let powers = (0..=bound).map(|power| Coef::from(generator).pow(power));
            (monomials.len() * (bound as usize + 1) <= MAX_UNKNOWNS)
                .then(|| powers.flat_map(|power| monomials.iter().map(move |m| m * &power)).collect())
        })
    }
}

fn root_index(generator: &Expr, var: &Expr) -> Option<i64> {
    let (_, index) = generator.exponent().as_number()?.to_small()?;
    is_radical(generator, var).then_some(index)
}

/// Writes functions of multiple angles in the sine and the cosine of one angle.
fn in_one_angle(integrand: &Expr, var: &Expr) -> Option<Expr> {
    let atoms = Atoms::of(integrand, var);
    let angles =
        Angles::of(atoms.calls().map(|(_, angle)| angle), var).filter(|angles| !angles.is_single())?;
    let field =
        KernelField::trigonometric(if atoms.hyperbolic()? { Func::Sinh } else { Func::Sin }, &angles, var)?;
    let write = |value: &Coef| {
        let (above, below) = KernelField::write(value, &field.kernel.t);
        above * below
    };
    Some(integrand.replace(&mut |part| {
        let value =
            atoms.trigonometric.iter().any(|atom| atom.expr == part).then(|| field.evaluate(part))??;
        Some(write(&value.even) + write(&value.odd) * &field.root.0)
    }))
}

/// Undoes `cosines_as_roots`, given the trigonometric functions that it was applied to.
fn with_cosines(expr: &Expr, calls: &[&Expr]) -> Expr {
    calls.iter().filter_map(|call| call.as_unary()).fold(expr.clone(), |expr, (func, angle)| {
        let [sine, cosine] = sine_and_cosine(func, angle);
        let square = Expr::one() + Expr::int(func.sigma()) * sine.powi(2);
        expr.replace(&mut |part| {
            (*part.base() == square).then(|| cosine.pow(&(part.exponent() * Expr::int(2))))
        })
    })
}

fn risch_norman(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    if Liouville::decides(integrand, var) {
        return None;
    }
    let integrand = in_one_angle(integrand, var).unwrap_or_else(|| integrand.clone());
    let calls = parts_where(&integrand, var, is_trigonometric);

    if is_algebraic(&integrand, var) && !is_nested(&integrand, var) || has_trigonometric_root(&integrand, var)
    {
        return None;
    }
    let value = cosines_as_roots(&integrand, var);
    let closed = ClosedSet::of(&value, var)?;
    let poles: Vec<_> =
        closed.poles(&value).into_iter().map(|(p, k)| (Coef::from(p.clone()), i64::from(*k))).collect();
    let below = poles.iter().fold(Coef::one(), |product, (factor, order)| product * factor.pow(*order));
    let monomials = closed.monomials([&value.numerator(), &below.numerator()], var)?;
    let rates: Vec<Coef> = poles.iter().map(|(factor, _)| closed.derivative(factor) / factor).collect();
    let rate = Coef::sum(rates.iter().zip(&poles).map(|(rate, (_, order))| rate * Coef::int(*order)));
    // Both sides are multiplied by `below` and by what clears the derivatives of their denominators.
    let clear = closed.0.iter().map(|(_, slope)| slope).chain(&rates).fold(Coef::one(), |clear, slope| {
        let rest = slope * &clear;
        closed.poles(&rest).iter().fold(clear, |clear, (p, k)| clear * Coef::from(p.clone()).pow((*k).into()))
    });
    let cleared =
        ClosedSet(closed.0.iter().map(|(generator, slope)| (generator.clone(), slope * &clear)).collect());
    let (rate, scale) = (rate * &clear, &below * &clear);
    let columns =
        monomials.iter().map(|m| cleared.derivative(m) - m * &rate).chain(rates.iter().map(|r| r * &scale));
    let variables = Vec::from_iter(closed.0.iter().map(|(generator, _)| generator.clone()));
    let weights = combination(&(&value * &scale), &Vec::from_iter(columns), &variables)?;
    let above = Coef::sum(weights.iter().zip(&monomials).map(|(weight, monomial)| weight * monomial));
    let logarithms = weights[monomials.len()..].iter().zip(&poles);
    let logarithms =
        logarithms.map(|(weight, (factor, _))| weight.to_factored_expr() * factor.to_expr().apply(Func::Log));
    let answer = (above / below).to_factored_expr() + Expr::sum(logarithms);
    Some(vec![Step::from_expr(&with_cosines(&answer, &calls), var)])
}
