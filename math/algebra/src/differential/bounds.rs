//! Bounds on the poles and the degree of a solution of y′ + f y = g.
//!
//! At each point, either the leading terms of y′ and f y cancel, which fixes the order of y by f alone,
//! or the greater of them has the order of g.

use super::linear::{pole_order, rational_combination};
use super::place::Valuation;
use super::tower::{Extension, ExtensionKind, Tower, imaginary_unit, real_reciprocal};
use crate::{Coef, Expr, Poly, UPoly};

/// The degree of zero. Sums with it do not overflow.
const NO_DEGREE: i64 = i64::MIN / 4;

/// The degree of the numerator less that of the denominator.
pub(super) fn degree(value: &Coef, symbol: &Expr) -> i64 {
    if value.is_zero() {
        return NO_DEGREE;
    }
    let below =
        value.denominator().iter().map(|(factor, k)| i64::from(factor.degree(symbol)) * i64::from(*k));
    i64::from(value.numerator().degree(symbol)) - below.sum::<i64>()
}

fn highest(degrees: impl Iterator<Item = i64>) -> i64 {
    degrees.max().unwrap_or(NO_DEGREE)
}

/// The two ends of an exponential θ: its pole and its zero. For a tangent, θ = (1 + I t)/(1 - I t).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Pole = 1,
    Zero = -1,
}

impl Extension {
    /// θ′/θ
    pub fn exponential_rate(&self) -> Coef {
        match self.growth {
            ExtensionKind::Tangent => &self.rate * imaginary_unit() * Coef::int(2),
            _ => self.rate.clone(),
        }
    }

    /// θᵏ
    pub fn power(&self, k: i64) -> Coef {
        let t = self.element();
        match self.growth {
            ExtensionKind::Tangent => {
                let turn = Coef::one() + imaginary_unit() * &t * Coef::int(k.signum());
                turn.pow(2 * k.abs()) * (Coef::one() + t.pow(2)).pow(-k.abs())
            }
            _ => t.pow(k),
        }
    }

    /// The order of the pole of a polynomial at an end, and the coefficient of that power of θ.
    fn leading_term(&self, end: End, poly: &UPoly) -> (i64, Coef) {
        let lowest = |poly: &UPoly| {
            let terms = poly.coefs().iter().zip(0..);
            terms
                .map(|(coef, k)| (-k, coef.clone()))
                .find(|term| !term.1.is_zero())
                .unwrap_or((0, Coef::zero()))
        };
        match (self.growth, end) {
            (ExtensionKind::Tangent, _) => {
                // Near its value t₀ = ∓I at an end, t = t₀ - 2 t₀ θ^∓1 + …
                let at = imaginary_unit() * Coef::int(-(end as i64));
                let value = poly.evaluate(&at);
                let near = || UPoly::linear(at.clone(), &at * Coef::int(-2));
                if value.is_zero() { lowest(&poly.compose(&near())) } else { (0, value) }
            }
            (_, End::Pole) => (poly.degree() as i64, poly.leading()),
            (_, End::Zero) => lowest(poly),
        }
    }

    /// The order of the pole at an end.
    pub fn order_at(&self, end: End, value: &Coef) -> i64 {
        let Some(special) = self.special().filter(|_| !value.is_zero()) else {
            return degree(value, &self.symbol);
        };
        let below = i64::from(pole_order(value, &special));
        match (self.growth, end) {
            (ExtensionKind::Tangent, _) => below + self.leading_term(end, &self.polynomial(value)).0,
            (_, End::Zero) => below - i64::from(value.numerator().lowest_degree(&self.symbol)),
            (_, End::Pole) => degree(value, &self.symbol),
        }
    }

    /// The coefficient of the leading power of θ at an end.
    pub fn leading_at(&self, end: End, value: &Coef) -> Coef {
        let lead = |poly: &UPoly| self.leading_term(end, poly).1;
        let (above, below) = UPoly::fraction(value, &self.symbol);
        below
            .iter()
            .fold(lead(&above), |product, (p, k)| product * real_reciprocal(&lead(p)).pow((*k).into()))
    }

    /// The value at an end, unless there is a pole.
    pub fn value_at(&self, end: End, value: &Coef) -> Option<Coef> {
        match self.order_at(end, value) {
            ..0 => Some(Coef::zero()),
            0 => Some(self.leading_at(end, value)),
            _ => None,
        }
    }

    /// A bound on the degree in a tangent, for which infinity is a point like any other.
    pub fn tangent_degree(&self, f: &Coef, sides: &[Coef]) -> i64 {
        let (own, side) = (degree(f, &self.symbol), highest(sides.iter().map(|g| degree(g, &self.symbol))));
        let cancelling = (own == 1).then(|| {
            let (above, below) = UPoly::fraction(f, &self.symbol);
            let below =
                below.iter().fold(self.rate.clone(), |all, (p, k)| all * p.leading().pow((*k).into()));
            (-above.leading() / below).as_integer()
        });
        (side - own.max(1)).max(cancelling.flatten().unwrap_or(0)).max(0)
    }
}

impl Tower {
    /// The normal factors of a multiple of the denominator of y.
    pub fn denominator_bound(&self, top: &Extension, f: &Coef, sides: &[Coef]) -> Vec<(Poly, u32)> {
        let bounds = top.normal_poles(sides.iter().chain([f])).into_iter().map(|(factor, _)| {
            let own = pole_order(f, &factor);
            let side = sides.iter().map(|g| pole_order(g, &factor)).max().unwrap_or(0);
            // With y ~ p⁻ᵐ, the leading terms cancel if the residue of f is m.
            let residue = (own == 1).then(|| Valuation::new(self, top, &factor).residue(f)).flatten();
            let cancelling = residue.filter(|r| r.degree() == 0).and_then(|r| r.coef(0).as_integer());
            // With `I` in f, its pole may be at only some of the roots.
            let lost = if f.has_radicals() { 1 } else { own.max(1) };
            let order =
                side.saturating_sub(lost).max(cancelling.and_then(|m| m.try_into().ok()).unwrap_or(0));
            (factor, order)
        });
        bounds.filter(|(_, order)| *order > 0).collect()
    }

    /// A bound on the degree of y in the primitive at the top of the field of this height.
    pub fn primitive_degree(&self, height: usize, f: &Coef, sides: &[Coef]) -> i64 {
        let top = &self.extensions[height - 1];
        let side = highest(sides.iter().map(|g| degree(g, &top.symbol)));
        let Some(limit) = top.value_at(End::Pole, f) else { return side - degree(f, &top.symbol) };
        if height == 1 && !limit.is_zero() {
            return side;
        }
        // With f = f₀ + f₁/t + … and y = z (tⁿ + w tⁿ⁻¹ + …), two terms cancel if w′ + n t′ + f₁ = 0.
        let next = top.value_at(End::Pole, &((f - limit) * top.element())).unwrap_or_else(Coef::zero);
        let cancelling = match next.is_zero() {
            true => Some(0),
            false => self.limited_integral(height - 1, &next, &top.rate).and_then(|(_, c)| (-c).as_integer()),
        };
        (side + 1).max(cancelling.unwrap_or(NO_DEGREE))
    }

    /// Bounds on the orders of the poles of y at the zero and at the pole of θ.
    pub fn exponential_orders(&self, height: usize, f: &Coef, sides: &[Coef]) -> [i64; 2] {
        let top = &self.extensions[height - 1];
        let mut last: Option<(Coef, Option<i64>)> = None;
        [End::Zero, End::Pole].map(|end| {
            let side = highest(sides.iter().map(|g| top.order_at(end, g)));
            let Some(limit) = top.value_at(end, f) else { return side - top.order_at(end, f) };
            let known = last.take().filter(|known| known.0 == limit);
            let cancelling = known.map_or_else(|| self.cancelling_power(height, &limit), |known| known.1);
            last = Some((limit, cancelling));
            side.max(cancelling.map_or(NO_DEGREE, |n| n * end as i64))
        })
    }

    /// The only n for which f + n θ′/θ can be a logarithmic derivative in the field below θ.
    fn cancelling_power(&self, height: usize, f: &Coef) -> Option<i64> {
        if f.is_zero() {
            return Some(0);
        }
        let mut rates = Vec::new();
        for extension in
            self.extensions[..height].iter().rev().filter(|e| e.growth != ExtensionKind::Primitive)
        {
            rates.push(extension.exponential_rate());
        }
        let tangents = self.extensions[..height - 1].iter().filter(|e| e.growth == ExtensionKind::Tangent);
        rates.extend(tangents.map(|tangent| &tangent.rate * tangent.element()));
        let arguments = self.logarithm_arguments(&[&rates[..], std::slice::from_ref(f)].concat());
        rates.extend(arguments.into_iter().map(|(_, rate)| rate));
        rational_combination(&-f, &rates)?[0].to_integer()
    }
}
