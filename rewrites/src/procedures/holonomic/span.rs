//! The vector space over the rational functions that an integrand and its derivatives span.

use saturint_algebra::{Coef, Expr, Sorting};

use super::ladder::Ladder;
use crate::forms::{parts_where, sine_and_cosine};

/// The most products of functions in a space.
const MAX_DIMENSION: usize = 24;

/// Products of functions, each with its rational coefficient.
pub type Coordinates = Vec<(Coef, Coef)>;

pub struct FunctionSpan<'a> {
    pub var: &'a Expr,
    pub ladders: Vec<Ladder>,
}

impl<'a> FunctionSpan<'a> {
    /// Fails if an order varies.
    pub fn of(integrand: &Expr, var: &'a Expr) -> Option<FunctionSpan<'a>> {
        let mut ladders: Vec<Ladder> = Vec::new();
        for call in parts_where(integrand, var, |part| Ladder::of(part).is_some()) {
            if call.children().filter(|argument| argument.contains(var)).ne(call.children().last()) {
                return None;
            }
            if ladders.iter().all(|ladder| ladder.rung(call).is_none()) {
                ladders.push(Ladder::of(call)?.0);
            }
        }
        Some(FunctionSpan { var, ladders })
    }

    fn place(&self, call: &Expr) -> Option<(&Ladder, i64)> {
        self.ladders.iter().find_map(|ladder| Some((ladder, ladder.rung(call)?)))
    }

    /// The value in the basis of each ladder, and in sines and cosines.
    pub fn normal(&self, expr: &Expr) -> Coef {
        self.written_in(expr, Ladder::basis)
    }

    pub fn written_in(&self, expr: &Expr, basis: impl Fn(&Ladder) -> [Coef; 2]) -> Coef {
        Coef::from(&expr.replace(&mut |part| {
            if let Some((func, angle)) = part.as_unary()
                && part.contains(self.var)
            {
                let (p, q) = func.sine_cosine_powers()?;
                let [sine, cosine] = sine_and_cosine(func, angle);
                return Some(sine.powi(p) * cosine.powi(q));
            }
            let (ladder, rung) = self.place(part)?;
            Some(ladder.climb(rung, basis(ladder))?.to_expr())
        }))
    }

    pub fn derivative(&self, value: &Coef) -> Option<Coef> {
        let terms = value.generators().into_iter().filter(|generator| generator.contains(self.var)).map(
            |generator| {
                let slope = match self.place(&generator) {
                    Some((ladder, rung)) => {
                        ladder.slope(rung)? * self.normal(&ladder.argument().derivative(self.var)?)
                    }
                    None => self.normal(&generator.derivative(self.var)?),
                };
                Some(value.derivative(&generator) * slope)
            },
        );
        terms.collect::<Option<Vec<_>>>().map(Coef::sum)
    }

    fn is_function(&self, generator: &Expr) -> bool {
        generator != self.var && generator.contains(self.var)
    }

    /// The value as a sum of products of functions, each with a coefficient that is rational in the variable.
    ///
    /// A function that divides the value is a negative power in each product. A sum of functions cannot be
    /// shared out like that, so this fails if one divides the value.
    pub fn coordinates(&self, value: &Coef) -> Option<Coordinates> {
        let mut functions_below = Coef::one();
        for (factor, count) in value.denominator() {
            if !factor.generators().iter().any(|generator| self.is_function(generator)) {
                continue;
            }
            if factor.terms().count() != 1 {
                return None;
            }
            functions_below = functions_below * Coef::from(factor.clone()).pow((*count).into());
        }
        if value.is_zero() {
            return Some(Vec::new());
        }
        // Each function in turn moves from the polynomials into the products.
        let mut terms = vec![(functions_below.recip(), value.numerator())];
        for function in value.generators().iter().filter(|generator| self.is_function(generator)) {
            for (product, poly) in std::mem::take(&mut terms) {
                for (part, power) in poly.coefficients(function).into_iter().zip(0..) {
                    if !part.is_zero() {
                        terms.push((&product * Coef::from(function).pow(power), part));
                    }
                }
            }
        }
        let rational_factor = value / Coef::from(value.numerator()) * &functions_below;
        Some(
            terms.into_iter().map(|(product, poly)| (product, Coef::from(poly) * &rational_factor)).collect(),
        )
    }

    /// The products in a value and in all its derivatives, each with its own derivative. Fails if
    /// there seems to be no end of them.
    pub fn closure(&self, value: &Coordinates) -> Option<Vec<(Coef, Coordinates)>> {
        let mut pending = Vec::from_iter(value.iter().map(|(product, _)| product.clone()));
        let mut known: Vec<(Coef, Coordinates)> = Vec::new();
        while let Some(product) = pending.pop() {
            if known.iter().all(|(other, _)| *other != product) {
                if known.len() >= MAX_DIMENSION {
                    return None;
                }
                let slope = self.coordinates(&self.derivative(&product)?)?;
                pending.extend(slope.iter().map(|(product, _)| product.clone()));
                known.push((product, slope));
            }
        }
        Some(known)
    }

    /// The value as a sum over its products of functions, or as one product, whichever is shorter.
    fn written(&self, value: &Coef) -> Expr {
        let factored = value.to_factored_expr();
        let Some(terms) = self.coordinates(value) else { return factored };
        let content = Coef::content(&Vec::from_iter(terms.iter().map(|(_, coef)| coef.clone())));
        let collected = |outside: &Coef| {
            let term =
                |(product, coef): &(Coef, Coef)| product.to_expr() * (coef / outside).to_factored_expr();
            outside.to_factored_expr() * Expr::sum(terms.iter().map(term))
        };
        let forms = [collected(&Coef::one()), collected(&content)];
        forms.into_iter().fold(factored, |best, form| std::cmp::min_by_key(best, form, Expr::leaf_count))
    }

    /// The value in the neighbouring orders, near those of the integrand, that make it shortest.
    pub fn shortest(mut self, value: &Coef, integrand: &Expr) -> Expr {
        let mut best = self.written(value);
        for index in 0..self.ladders.len() {
            let ladder = self.ladders[index].clone();
            let calls = parts_where(integrand, self.var, |part| ladder.rung(part).is_some());
            let mut shifts =
                Vec::from_iter(calls.iter().filter_map(|call| ladder.rung(call)).flat_map(|k| [k - 1, k]));
            shifts.order();
            shifts.dedup();
            let (written, mut chosen) = (best.clone(), ladder.clone());
            for shift in shifts.into_iter().filter(|&shift| shift != 0) {
                self.ladders[index] = ladder.shifted(shift);
                let other = self.written(&self.normal(&written));
                if other.leaf_count() < best.leaf_count() {
                    (best, chosen) = (other, ladder.shifted(shift));
                }
            }
            self.ladders[index] = chosen;
        }
        best
    }
}
