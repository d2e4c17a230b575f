//! A square root t at the top of a tower, where it stands in denominators.
//!
//! An element is y₀ + y₁ t. The logarithms of the denominators are tried, and y₁ solves a Risch
//! differential equation. This finds what is there to be seen, and proves nothing if it fails.

use super::reduction::TowerIntegral;
use super::tower::{Extension, Tower};
use crate::{Coef, UPoly};

impl Extension {
    fn modulus(&self) -> Option<UPoly> {
        Some(UPoly::new(vec![-self.square.clone()?, Coef::zero(), Coef::one()]))
    }

    /// A value as y₀ + y₁ t.
    fn coordinates(&self, value: &Coef) -> Option<UPoly> {
        let (modulus, (above, below)) = (self.modulus()?, UPoly::fraction(value, &self.symbol));
        below.iter().try_fold(above.rem(&modulus), |product, (factor, order)| {
            Some((product * factor.inverse_mod(&modulus)?.pow(*order)).rem(&modulus))
        })
    }

    /// The same value over a denominator that holds the root.
    pub fn over(&self, value: &Coef, denominator: &Coef) -> Option<Coef> {
        Some(self.value(&self.coordinates(&(value * denominator))?) / denominator)
    }
}

impl TowerIntegral {
    /// Integrates the multiple of the root, and returns what is left in the field below.
    pub fn remove_square_root(&mut self, tower: &Tower, below: usize, f: &Coef) -> Option<Coef> {
        let top = &tower.extensions[below];
        let poles = top.normal_poles([f]);
        let rates = poles.iter().map(|(factor, _)| top.coordinates(&tower.rate_of_factor(factor)));
        let sides = [top.coordinates(f)].into_iter().chain(rates).collect::<Option<Vec<UPoly>>>()?;
        let solution =
            tower.particular(below, &top.rate, &Vec::from_iter(sides.iter().map(|side| side.coef(1))))?;
        self.elements.push(solution.y * top.element());
        let mut denominator = Coef::one();
        for ((factor, order), weight) in poles.into_iter().zip(&solution.weights[1..]) {
            denominator = denominator * Coef::from(factor.clone()).pow(i64::from(order) - 1);
            self.logarithms.add(-weight, factor);
        }
        self.irrational_denominator = Some((below, denominator));
        Some(Coef::sum(sides.iter().zip(&solution.weights).map(|(side, weight)| side.coef(0) * weight)))
    }
}
