//! Simple poles. They are those of logarithms if their residues are constant, and else of nothing elementary.

use super::linear::{combination, pole_order};
use super::place::Valuation;
use super::reduction::TowerIntegral;
use super::tower::reciprocal;
use crate::{Coef, Expr, Poly, UPoly};

#[derive(Default)]
pub(super) struct Logarithms {
    /// Multiples of the logarithms of polynomials.
    pub plain: Vec<(Coef, Poly)>,
    pub conjugates: Vec<Conjugates>,
    pub root_sums: Vec<OverRoots>,
}

/// √d log((1 + √d z)/(1 - √d z)) for a square d and a ratio z: an arctangent, if d is negative.
pub(super) struct Conjugates {
    pub square: Coef,
    pub ratio: Coef,
}

/// Σ α log S(α) over the roots α of a polynomial.
pub(super) struct OverRoots {
    pub roots: UPoly,
    pub argument: UPoly,
}

impl Logarithms {
    pub fn is_empty(&self) -> bool {
        self.plain.is_empty() && self.conjugates.is_empty() && self.root_sums.is_empty()
    }

    pub fn add(&mut self, multiple: Coef, argument: Poly) {
        let known = self.plain.iter().position(|term| term.1 == argument).map(|at| self.plain.remove(at).0);
        let multiple = multiple + known.unwrap_or_else(Coef::zero);
        self.plain.extend((!multiple.is_zero()).then_some((multiple, argument)));
    }

    /// A monic argument leaves its leading coefficient to a lower field. The addition theorem puts it back.
    fn add_conjugates(&mut self, square: Coef, ratio: Coef) {
        for known in self.conjugates.iter_mut().filter(|known| known.square == square) {
            let below = Coef::one() + &square * &known.ratio * &ratio;
            if !below.is_zero()
                && let sum = (&known.ratio + &ratio) / below
                && sum.size() < known.ratio.size() + ratio.size()
            {
                known.ratio = sum;
                return;
            }
        }
        self.conjugates.push(Conjugates { square, ratio });
    }
}

/// The monic factor S(α) of p on whose roots a value is α, as a polynomial in α of lower degree than `count`.
fn factor_at(place: &Valuation, value: &UPoly, count: usize) -> Option<UPoly> {
    let (top, degree) = (place.extension, place.modulus.degree() / count);
    let powers = std::iter::successors(Some(UPoly::one()), |power| Some(place.times(power, value)));
    let basis = powers.take(count).flat_map(|power| {
        (0..degree).map(move |k| top.value(&place.times(&power, &UPoly::monomial(Coef::one(), k))))
    });
    let highest = top.element().pow(degree as i64);
    let weights = combination(&-&highest, &Vec::from_iter(basis), std::slice::from_ref(&top.symbol))?;
    let lower = weights.chunks(degree).map(|weights| top.value(&UPoly::new(weights.to_vec())));
    Some(UPoly::new(lower.collect()) + UPoly::constant(highest))
}

impl TowerIntegral {
    /// Returns the integrand without its pole at the place.
    pub fn remove_simple_pole(&mut self, place: &Valuation, f: Coef) -> Option<Coef> {
        if pole_order(&f, place.factor) == 0 {
            return Some(f);
        }
        let (tower, top, residue) = (place.tower, place.extension, place.residue(&f)?);
        let over_factor = |above: &UPoly| top.value(above) * reciprocal(place.factor, 1);
        let proper = || over_factor(&place.times(&residue, &place.slope()));
        let Some(roots) = place.minimal_polynomial(&residue) else {
            let left = proper();
            self.leave(left.clone());
            return Some(f - left);
        };
        if let [constant, linear, ..] = roots.coefs()
            && roots.degree() <= 2
        {
            // The residues are mean ± √square.
            let mean = if roots.degree() == 1 { -constant } else { linear * Coef::ratio(-1, 2) };
            let mut rest = f - &mean * tower.rate_of_factor(place.factor);
            if roots.degree() == 2 {
                let square = mean.pow(2) - constant;
                let factor = factor_at(place, &(residue - UPoly::constant(mean.clone())), 2)?;
                let (u, v) = (factor.coef(0), factor.coef(1));
                let norm =
                    top.polynomial(&(u.pow(2) - &square * v.pow(2))).leading() / place.modulus.leading();
                let cross = tower.derivative(&v) * &u - tower.derivative(&u) * &v;
                rest = rest - cross * &square * Coef::int(2) / norm * reciprocal(place.factor, 1);
                self.logarithms.add_conjugates(square, v / u);
            }
            self.logarithms.add(mean, place.factor.clone());
            return Some(rest);
        }
        // Σ ρ(τ)/(t - τ) over the roots τ of p
        let above = place.times(&residue, &place.modulus.derivative());
        if place.modulus.coefs().iter().chain(above.coefs()).all(|coef| tower.is_fixed(coef)) {
            let var = &tower.variables[0];
            let rational = above.to_expr(var) / place.modulus.to_expr(var);
            self.substitutions.push(tower.substitution(&Expr::one(), rational, &top.element()));
            return Some(f - over_factor(&above) * &top.slope);
        }
        let whole = (above * top.polynomial(&top.slope)).div_rem(&place.modulus).0;
        let argument = factor_at(place, &residue, roots.degree())?;
        self.logarithms.root_sums.push(OverRoots { roots, argument });
        Some(f - proper() - top.value(&whole))
    }
}
