//! Integration, from the top of the tower down.

use super::angles::Addition;
use super::bounds::{End, degree};
use super::linear::pole_order;
use super::place::Valuation;
use super::residues::Logarithms;
use super::tower::{Extension, ExtensionKind, Tower, reciprocal};
use crate::{Coef, Expr, UPoly};

/// An integrand as the derivative of what Liouville's theorem allows, plus a remainder.
pub struct Liouville {
    pub(super) tower: Tower,
    pub(super) parts: TowerIntegral,
}

#[derive(Default)]
pub(super) struct TowerIntegral {
    /// The terms that lie in the tower.
    pub elements: Vec<Coef>,
    pub logarithms: Logarithms,
    /// Multiples of integrals in another variable, as formulas.
    pub substitutions: Vec<Expr>,
    /// The terms of the integrand that are left.
    pub remainders: Vec<Remainder>,
    /// The height of a square root, and a denominator with it over which the elements may be shorter.
    pub irrational_denominator: Option<(usize, Coef)>,
}

pub(super) struct Remainder {
    pub value: Coef,
    /// The height of an exponential and the power of it, if the value is that times an element below it.
    pub exponential: Option<(usize, i64)>,
}

/// The integrand in a tower in which no relation can have been missed. A root leaves that in doubt.
fn certain_tower(integrand: &Expr, var: &Expr) -> Option<(Tower, Coef)> {
    let is_root = |part: &Expr| {
        part.exponent().as_number().is_some_and(|power| !power.is_integer()) && part.contains(var)
    };
    if integrand.any(&mut |part| is_root(part)) {
        return None;
    }
    let (tower, [f]) = Tower::holding([integrand], var, Addition::Applied)?;
    tower.is_certain(&f).then_some((tower, f))
}

impl Liouville {
    /// Integrates as far as elementary functions go. Gives `None` if no tower holds the integrand.
    pub fn of(integrand: &Expr, var: &Expr) -> Option<Liouville> {
        // A derivative is mostly one without the addition theorems, which raise the degrees.
        let (tower, [f]) = Tower::holding([integrand], var, Addition::Ignored)?;
        if !tower.ignores_addition {
            return Liouville::in_tower(tower, f);
        }
        Liouville::in_tower(tower, f).filter(Liouville::is_complete).or_else(|| {
            let (tower, [f]) = Tower::holding([integrand], var, Addition::Applied)?;
            Liouville::in_tower(tower, f)
        })
    }

    /// Whether the integrand provably has no elementary antiderivative, for generic parameters.
    /// There is no proof if a relation between its constants or its functions may have been missed.
    pub fn disproves_elementary(integrand: &Expr, var: &Expr) -> bool {
        let found = certain_tower(integrand, var).and_then(|(tower, f)| Liouville::in_tower(tower, f));
        found.is_some_and(|found| !found.is_complete())
    }

    /// Whether the algorithm decides this integrand, so that no guess can find an elementary answer that it misses.
    pub fn decides(integrand: &Expr, var: &Expr) -> bool {
        certain_tower(integrand, var).is_some()
    }

    fn in_tower(tower: Tower, mut f: Coef) -> Option<Liouville> {
        let mut parts = TowerIntegral::default();
        for (below, top) in tower.extensions.iter().enumerate().rev() {
            if top.square.is_some() && !top.normal_poles([&f]).is_empty() {
                f = parts.remove_square_root(&tower, below, &f)?;
                continue;
            }
            for (factor, _) in top.normal_poles([&f]) {
                let place = Valuation::new(&tower, top, &factor);
                f = parts.hermite(&place, f)?;
                f = parts.remove_simple_pole(&place, f)?;
            }
            // Factors with radicals may have been equal in disguise.
            top.normal_poles([&f]).is_empty().then_some(())?;
            f = match top.growth {
                ExtensionKind::Primitive => parts.primitive_polynomial(&tower, below, f),
                ExtensionKind::Exponential => parts.exponential_polynomial(&tower, below, f),
                ExtensionKind::Tangent => {
                    let polynomial = parts.harmonics(&tower, below, f)?;
                    parts.tangent_polynomial(&tower, top, polynomial)
                }
            };
        }
        parts.elements.push(f * tower.extensions[0].element());
        Some(Liouville { tower, parts })
    }

    /// Whether no remainder is left.
    pub fn is_complete(&self) -> bool {
        self.parts.remainders.is_empty()
    }

    /// Whether anything has been integrated.
    pub fn has_progress(&self) -> bool {
        let TowerIntegral { elements, logarithms, substitutions, .. } = &self.parts;
        !(elements.iter().all(Coef::is_zero) && logarithms.is_empty() && substitutions.is_empty())
    }
}

impl TowerIntegral {
    /// Takes a term of the antiderivative, and returns what is left of the integrand.
    fn take(&mut self, tower: &Tower, term: Coef, f: Coef) -> Coef {
        let rest = f - tower.derivative(&term);
        self.elements.push(term);
        rest
    }

    pub fn leave(&mut self, value: Coef) {
        self.remainders.push(Remainder { value, exponential: None });
    }

    /// Lowers the order of a pole to 1, by (r/pᵐ)′ = -m r p′/pᵐ⁺¹ + r′/pᵐ.
    fn hermite(&mut self, place: &Valuation, mut f: Coef) -> Option<Coef> {
        let order = pole_order(&f, place.factor);
        if order < 2 {
            return Some(f);
        }
        let inverse = place.inverse(&[place.below(&f), vec![(place.slope(), 1)]].concat())?;
        for m in (1..order).rev() {
            if pole_order(&f, place.factor) > m {
                let r = place.times(&place.above(&f), &inverse).scale(&Coef::ratio(-1, m.into()));
                f = self.take(place.tower, place.extension.value(&r) * reciprocal(place.factor, m), f);
            }
        }
        (pole_order(&f, place.factor) < 2).then_some(f)
    }

    /// The leading coefficient must be y′ + c t′, and then a tⁿ = (y tⁿ + c tⁿ⁺¹/(n + 1))′ - n y t′ tⁿ⁻¹.
    fn primitive_polynomial(&mut self, tower: &Tower, below: usize, f: Coef) -> Coef {
        let top = &tower.extensions[below];
        if degree(&f, &top.symbol) < 1 {
            return f;
        }
        let mut coefs = top.polynomial(&f).coefs().to_vec();
        let mut found = vec![Coef::zero(); coefs.len() + 1];
        for n in (1..coefs.len()).rev() {
            let Some((y, c)) = tower.limited_integral(below, &coefs[n], &top.rate) else { break };
            coefs.pop();
            coefs[n - 1] = &coefs[n - 1] - &y * &top.rate * Coef::int(n as i64);
            found[n + 1] = &found[n + 1] + c / Coef::int(n as i64 + 1);
            found[n] = y;
        }
        self.elements.push(top.value(&UPoly::new(found)));
        if let [lowest] = &coefs[..] {
            return lowest.clone();
        }
        self.leave(top.value(&UPoly::new(coefs)));
        Coef::zero()
    }

    /// a tᵏ = (y tᵏ)′ if y′ + k r y = a.
    fn exponential_polynomial(&mut self, tower: &Tower, below: usize, f: Coef) -> Coef {
        let top = &tower.extensions[below];
        let (above, pole) = UPoly::fraction(&f, &top.symbol);
        let order = pole.first().map_or(0, |pole| pole.1);
        let terms = above.coefs().iter().zip(-i64::from(order)..).filter(|(a, k)| *k != 0 && !a.is_zero());
        for (a, k) in terms {
            match tower.particular(below, &(&top.rate * Coef::int(k)), std::slice::from_ref(a)) {
                Some(solution) => self.elements.push(solution.y * top.power(k)),
                None => {
                    self.remainders.push(Remainder { value: a * top.power(k), exponential: Some((below, k)) })
                }
            }
        }
        above.coef(order as usize)
    }

    /// Removes the powers of 1 + t² from the denominator. They stand for multiples of θᵏ and θ⁻ᵏ.
    fn harmonics(&mut self, tower: &Tower, below: usize, mut f: Coef) -> Option<Coef> {
        let top = &tower.extensions[below];
        let special = top.special()?;
        for order in (1..=pole_order(&f, &special)).rev() {
            if pole_order(&f, &special) < order {
                continue;
            }
            let ends =
                [End::Pole, End::Zero].into_iter().filter(|&end| top.order_at(end, &f) == i64::from(order));
            let terms =
                Vec::from_iter(ends.map(|end| (top.leading_at(end, &f), end as i64 * i64::from(order))));
            let solved = terms.iter().map(|(a, k)| {
                let rate = top.exponential_rate() * Coef::int(*k);
                Some(tower.particular(below, &rate, std::slice::from_ref(a))?.y * top.power(*k))
            });
            f = match solved.collect::<Option<Vec<Coef>>>() {
                Some(solved) => self.take(tower, Coef::sum(solved), f),
                None => {
                    let left = Coef::sum(terms.iter().map(|(a, k)| a * top.power(*k)));
                    self.leave(left.clone());
                    f - left
                }
            };
        }
        (pole_order(&f, &special) == 0).then_some(f)
    }

    /// (y tⁿ)′ = n r y tⁿ⁺¹ + …, and log(1 + t²)′ = 2 r t.
    fn tangent_polynomial(&mut self, tower: &Tower, top: &Extension, mut f: Coef) -> Coef {
        for n in (1..degree(&f, &top.symbol)).rev() {
            let y = top.polynomial(&f).coef(n as usize + 1) / &top.rate / Coef::int(n);
            f = self.take(tower, y * top.element().pow(n), f);
        }
        let linear = top.polynomial(&f);
        let multiple = linear.coef(1) / &top.rate / Coef::int(2);
        match top.special() {
            Some(special) if !tower.varies(&multiple) => self.logarithms.add(multiple, special),
            _ => self.leave(linear.coef(1) * top.element()),
        }
        linear.coef(0)
    }
}
