//! The Risch–Norman ansatz: guess the form of the answer, and solve for its coefficients.
//!
//! The integrand is a rational function of *generators*: the variable, calls, exponentials and radicals.
//! The answer is sought as a polynomial in them over the integrand's own denominator, plus multiples
//! of the logarithms of that denominator's factors.

use std::collections::BTreeMap;

use saturint_algebra::{Coef, Expr, Func, Poly};

use super::Steps;
use crate::forms::{
    cosines_as_roots, has_part, has_trigonometric_root, is_algebraic, is_exponential, is_nested, is_radical,
    is_trigonometric, parts_where, sine_and_cosine,
};
use crate::recognise::{Angles, Atoms, KernelField};
use crate::{Context, Step};

procedures! {
    Expression: risch_norman, growth_times_periodic;
}

const MAX_GENERATORS: usize = 6;
const MAX_UNKNOWNS: usize = 160;

/// The constant coefficients of a polynomial in the generators, by their exponents.
type Vector = BTreeMap<Vec<u32>, Coef>;

/// Generators that are closed under differentiation, and their derivatives.
struct Tower(Vec<(Expr, Coef)>);

impl Tower {
    fn of(value: &Coef, var: &Expr) -> Option<Tower> {
        let (mut pending, mut known) = (value.generators(), vec![(var.clone(), Coef::one())]);
        while let Some(generator) = pending.pop() {
            if generator.contains(var) && known.iter().all(|(other, _)| *other != generator) {
                let slope = cosines_as_roots(&generator.derivative(var)?, var);
                pending.extend(slope.generators());
                known.push((generator, slope));
            }
            if known.len() > MAX_GENERATORS {
                return None;
            }
        }
        Some(Tower(known))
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

    fn vector(&self, value: &Coef) -> Option<Vector> {
        let numerator = value.numerator();
        let scale = self.poles(value).is_empty().then(|| value / Coef::from(numerator.clone()))?;
        let mut terms = Vec::from_iter((!value.is_zero()).then(|| (Vec::new(), numerator)));
        for (generator, _) in &self.0 {
            let split = |(exponents, poly): (Vec<u32>, Poly)| {
                let parts =
                    poly.coefficients(generator).into_iter().zip(0..).filter(|(part, _)| !part.is_zero());
                parts.map(move |(part, power)| ([exponents.as_slice(), &[power]].concat(), part))
            };
            terms = terms.into_iter().flat_map(split).collect();
        }
        Some(terms.into_iter().map(|(exponents, poly)| (exponents, Coef::from(poly) * &scale)).collect())
    }

    /// The monomials that the numerator of the answer may hold.
    fn monomials(&self, polys: [&Poly; 2], var: &Expr) -> Option<Vec<Coef>> {
        self.0.iter().try_fold(vec![Coef::one()], |monomials, (generator, _)| {
            let degree = polys.iter().map(|poly| poly.coefficients(generator).len() as i64 - 1).max()?;
            let bound = match generator.exponent().as_number().and_then(|e| e.to_small()) {
                Some((_, index)) if is_radical(generator, var) => index - 1,
                _ if is_exponential(generator, var) => degree,
                _ => degree + 1,
            };
            let powers = (0..=bound).map(|power| Coef::from(generator).pow(power));
            (monomials.len() * (bound as usize + 1) <= MAX_UNKNOWNS)
                .then(|| powers.flat_map(|power| monomials.iter().map(move |m| m * &power)).collect())
        })
    }
}

/// A vector, and the combination of unknowns that gives it.
struct Equation {
    vector: Vector,
    combination: BTreeMap<usize, Coef>,
}

fn subtract<K: Ord + Clone>(from: &mut BTreeMap<K, Coef>, multiple: &Coef, other: &BTreeMap<K, Coef>) {
    for (key, coef) in other {
        let rest = from.remove(key).unwrap_or_else(Coef::zero) - multiple * coef;
        from.extend((!rest.is_zero()).then(|| (key.clone(), rest)));
    }
}

/// The multiples of the columns whose sum is the target, by sparse elimination.
fn solve(columns: Vec<Vector>, target: Vector) -> Option<BTreeMap<usize, Coef>> {
    let mut pivots: BTreeMap<Vec<u32>, Equation> = BTreeMap::new();
    let reduce = |pivots: &BTreeMap<Vec<u32>, Equation>, mut row: Equation| {
        while let Some((key, coef)) = row.vector.last_key_value()
            && let Some(pivot) = pivots.get(key)
        {
            let multiple = coef / &pivot.vector[key];
            subtract(&mut row.vector, &multiple, &pivot.vector);
            subtract(&mut row.combination, &multiple, &pivot.combination);
        }
        row
    };
    for (index, vector) in columns.into_iter().enumerate() {
        let row = reduce(&pivots, Equation { vector, combination: BTreeMap::from([(index, -Coef::one())]) });
        if let Some(key) = row.vector.keys().next_back() {
            pivots.insert(key.clone(), row);
        }
    }
    let rest = reduce(&pivots, Equation { vector: target, combination: BTreeMap::new() });
    rest.vector.is_empty().then_some(rest.combination)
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
    let integrand = in_one_angle(integrand, var).unwrap_or_else(|| integrand.clone());
    let calls = parts_where(&integrand, var, is_trigonometric);

    if is_algebraic(&integrand, var) && !is_nested(&integrand, var) || has_trigonometric_root(&integrand, var)
    {
        return None;
    }
    let value = cosines_as_roots(&integrand, var);
    let tower = Tower::of(&value, var)?;
    let poles: Vec<_> =
        tower.poles(&value).into_iter().map(|(p, k)| (Coef::from(p.clone()), i64::from(*k))).collect();
    let below = poles.iter().fold(Coef::one(), |product, (factor, order)| product * factor.pow(*order));
    let monomials = tower.monomials([&value.numerator(), &below.numerator()], var)?;
    let rates: Vec<Coef> = poles.iter().map(|(factor, _)| tower.derivative(factor) / factor).collect();
    let rate = Coef::sum(rates.iter().zip(&poles).map(|(rate, (_, order))| rate * Coef::int(*order)));
    // Both sides are multiplied by `below` and by what clears the derivatives of their denominators.
    let clear = tower.0.iter().map(|(_, slope)| slope).chain(&rates).fold(Coef::one(), |clear, slope| {
        let rest = slope * &clear;
        tower.poles(&rest).iter().fold(clear, |clear, (p, k)| clear * Coef::from(p.clone()).pow((*k).into()))
    });
    let cleared =
        Tower(tower.0.iter().map(|(generator, slope)| (generator.clone(), slope * &clear)).collect());
    let (rate, scale) = (rate * &clear, &below * &clear);
    let columns =
        monomials.iter().map(|m| cleared.derivative(m) - m * &rate).chain(rates.iter().map(|r| r * &scale));
    let columns = columns.map(|column| tower.vector(&column)).collect::<Option<_>>()?;
    let solution = solve(columns, tower.vector(&(&value * &scale))?)?;
    let above = Coef::sum(solution.range(..monomials.len()).map(|(index, coef)| coef * &monomials[*index]));
    let logarithms = solution.range(monomials.len()..).map(|(index, coef)| {
        coef.to_factored_expr() * poles[index - monomials.len()].0.to_expr().apply(Func::Log)
    });
    let answer = (above / below).to_factored_expr() + Expr::sum(logarithms);
    Some(vec![Step::from_expr(&with_cosines(&answer, &calls), var)])
}

/// The ansatz for an exponential times a circular function with poles.
fn growth_times_periodic(context: &Context, integrand: &Expr) -> Steps {
    let atoms = Atoms::of(integrand, context.var);
    let has_poles = atoms.calls().any(|(func, _)| !matches!(func, Func::Sin | Func::Cos))
        || has_part(integrand, context.var, |part| {
            part.exponent().has_minus() && !is_exponential(part, context.var)
        });
    let is_due =
        has_poles && atoms.others.is_empty() && !atoms.exponentials.is_empty() && !atoms.hyperbolic()?;
    is_due.then(|| risch_norman(context, integrand))?
}
