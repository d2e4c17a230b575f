//! The parametric Risch differential equation y′ + f y = Σ cᵢ gᵢ, for y in a tower and constants cᵢ.
//!
//! With y = q/h for a bound h on the denominator, it becomes a q′ + b q = Σ cᵢ gᵢ in polynomials.
//! The coefficients of q follow one by one from the highest. Each solves an equation of the same
//! kind in the field below, which may narrow the choice of the cᵢ or bring a free constant of its own.

use super::bounds::End;
use super::linear::{cleared, poles, relations, unit_vector};
use super::tower::{Extension, ExtensionKind, Tower, imaginary_unit, real_reciprocal};
use crate::budget::{Halt, halt, spend};
use crate::symbolic::poly::MAX_DENSE_DEGREE;
use crate::{Coef, Poly, UPoly};

pub(super) struct Solution {
    /// The cᵢ.
    pub weights: Vec<Coef>,
    pub y: Coef,
}

/// A solution in the making.
#[derive(Clone, Default)]
struct Attempt {
    weights: Vec<Coef>,
    /// The coefficients of q so far.
    found: Vec<Coef>,
    /// The coefficients of Σ cᵢ gᵢ - a q′ - b q.
    rest: Vec<Coef>,
}

/// Adds a multiple of the terms to the sum, from some position on.
fn add_at(sum: &mut Vec<Coef>, start: usize, multiple: &Coef, terms: &[Coef]) {
    if multiple.is_zero() {
        return;
    }
    spend(terms.len() as u64);
    sum.resize(sum.len().max(start + terms.len()), Coef::zero());
    for (own, term) in sum[start..].iter_mut().zip(terms).filter(|(_, term)| !term.is_zero()) {
        *own = &*own + multiple * term;
    }
}

impl Attempt {
    fn combined(attempts: &[Attempt], multiples: &[Coef]) -> Attempt {
        let mut sum = Attempt::default();
        for (attempt, multiple) in attempts.iter().zip(multiples) {
            add_at(&mut sum.weights, 0, multiple, &attempt.weights);
            add_at(&mut sum.found, 0, multiple, &attempt.found);
            add_at(&mut sum.rest, 0, multiple, &attempt.rest);
        }
        sum
    }

    fn rest_at(&self, power: usize) -> Coef {
        self.rest.get(power).cloned().unwrap_or_else(Coef::zero)
    }
}

/// (1 + θ)ⁿ p(t) at t = I (1 - θ)/(1 + θ).
fn in_exponential(poly: &UPoly, n: usize) -> UPoly {
    let (above, below) =
        (UPoly::linear(imaginary_unit(), -imaginary_unit()), UPoly::linear(Coef::one(), Coef::one()));
    let (mut sum, mut power) = (UPoly::zero(), UPoly::one());
    for k in (0..=n).rev() {
        sum = sum * &above + power.scale(&poly.coef(k));
        power = power * &below;
    }
    sum
}

/// Each value times their common denominator, after that denominator itself, as polynomials in θ.
fn polynomials(top: &Extension, values: &[Coef]) -> Vec<UPoly> {
    let denominator = poles(values, std::slice::from_ref(&top.symbol));
    let one = Coef::one();
    let all =
        Vec::from_iter([&one].into_iter().chain(values).map(|v| top.polynomial(&cleared(v, &denominator))));
    let highest = all.iter().map(UPoly::degree).max().unwrap_or(0);
    match top.growth {
        ExtensionKind::Tangent => all.iter().map(|poly| in_exponential(poly, highest)).collect(),
        _ => all,
    }
}

/// The y that are sought: (Σ qₖ θᵏ)/h, for k from `lowest` to `highest`.
struct Trial {
    denominator: Coef,
    /// h′/h
    rate: Coef,
    /// The order of the pole of h at the pole of θ.
    order: i64,
    lowest: i64,
    highest: i64,
}

impl Tower {
    /// A y in the field of this height and a constant c with f = y′ + c g.
    pub fn limited_integral(&self, height: usize, f: &Coef, g: &Coef) -> Option<(Coef, Coef)> {
        let Solution { weights, y } = self.particular(height, &Coef::zero(), &[f.clone(), g.clone()])?;
        Some((y, -&weights[1]))
    }

    /// A solution in which the first side has the weight 1.
    pub fn particular(&self, height: usize, f: &Coef, sides: &[Coef]) -> Option<Solution> {
        let Solution { weights, y } =
            self.solve(height, f, sides).into_iter().find(|s| !s.weights[0].is_zero())?;
        let scale = real_reciprocal(&weights[0]);
        Some(Solution { weights: weights.iter().map(|weight| weight * &scale).collect(), y: y * scale })
    }

    /// A basis of the solutions in the field of this height.
    fn solve(&self, height: usize, f: &Coef, sides: &[Coef]) -> Vec<Solution> {
        if f.is_zero() && (height == 0 || sides.iter().all(Coef::is_zero)) {
            let constant = Solution { weights: vec![Coef::zero(); sides.len()], y: Coef::one() };
            let vanishing =
                relations(sides, &[]).into_iter().map(|weights| Solution { weights, y: Coef::zero() });
            return vanishing.chain([constant]).collect();
        }
        if height == 0 {
            return divided(sides, f);
        }
        let (top, trial) = (&self.extensions[height - 1], self.trial(height, f, sides));
        let values = [f - &trial.rate].into_iter().chain(sides.iter().map(|g| g * &trial.denominator));
        let polys = polynomials(top, &Vec::from_iter(values));
        let start = |(at, side): (usize, &UPoly)| {
            let rest = (trial.lowest..0).map(|_| Coef::zero()).chain(side.coefs().iter().cloned()).collect();
            Attempt { weights: unit_vector(sides.len(), at), found: Vec::new(), rest }
        };
        let attempts = polys[2..].iter().enumerate().map(start).collect();
        let attempts = self.descend(height, f, &trial, [&polys[0], &polys[1]], attempts);
        let inverse = trial.denominator.recip();
        let finish = |Attempt { mut weights, found, .. }| {
            weights.resize(sides.len(), Coef::zero());
            let terms = found.iter().zip(trial.lowest.min(0)..).filter(|(coef, _)| !coef.is_zero());
            Solution { weights, y: Coef::sum(terms.map(|(coef, k)| coef * top.power(k))) * &inverse }
        };
        self.without_rest(attempts).into_iter().map(finish).collect()
    }

    fn trial(&self, height: usize, f: &Coef, sides: &[Coef]) -> Trial {
        let top = &self.extensions[height - 1];
        let factors = self.denominator_bound(top, f, sides).into_iter().map(|(p, k)| (p, i64::from(k)));
        let mut factors: Vec<(Poly, i64)> = factors.collect();
        let product = |factors: &[(Poly, i64)]| {
            factors.iter().fold(Coef::one(), |all, (factor, k)| all * Coef::from(factor.clone()).pow(*k))
        };
        let normal = factors.iter().map(|(factor, k)| i64::from(factor.degree(&top.symbol)) * k).sum::<i64>();
        let (order, lowest, highest) = match top.growth {
            ExtensionKind::Primitive => (normal, 0, normal + self.primitive_degree(height, f, sides)),
            ExtensionKind::Exponential => {
                let [at_zero, at_pole] = self.exponential_orders(height, f, sides);
                (normal, -at_zero, normal + at_pole)
            }
            ExtensionKind::Tangent => {
                // A power of 1 + t² moves the pole at infinity to the ends of θ.
                let order = (normal + top.tangent_degree(f, sides) + 1) / 2;
                factors.extend(top.special().map(|special| (special, -order)));
                let [at_zero, at_pole] = self.exponential_orders(height, f, sides);
                (order, -order - at_zero, order + at_pole)
            }
        };
        let (lowest, highest) = if lowest > highest { (0, -1) } else { (lowest, highest) };
        if highest.max(-lowest) > MAX_DENSE_DEGREE as i64 {
            halt(Halt::TooLarge("a degree"));
        }
        let rate = Coef::sum(factors.iter().map(|(factor, k)| self.rate_of_factor(factor) * Coef::int(*k)));
        Trial { denominator: product(&factors), rate, order, lowest, highest }
    }

    /// Finds the coefficients of q, from the highest to the lowest.
    fn descend(
        &self,
        height: usize,
        f: &Coef,
        trial: &Trial,
        [a, b]: [&UPoly; 2],
        mut attempts: Vec<Attempt>,
    ) -> Vec<Attempt> {
        if trial.lowest > trial.highest {
            return attempts;
        }
        let top = &self.extensions[height - 1];
        let (limit, rate) = (top.value_at(End::Pole, f), top.exponential_rate());
        let leading = if limit.is_some() { a } else { b };
        // The unknown is the coefficient of y rather than of q, so that h does not enter its equation.
        let scale = top.leading_at(End::Pole, &trial.denominator);
        let inverse = real_reciprocal(&leading.leading()) * real_reciprocal(&scale);
        for k in (trial.lowest..=trial.highest).rev() {
            let at = (k - trial.lowest.min(0)) as usize;
            let sides =
                Vec::from_iter(attempts.iter().map(|own| own.rest_at(at + leading.degree()) * &inverse));
            let solutions = match (&limit, top.growth) {
                (None, _) => divided(&sides, &Coef::one()),
                (Some(limit), ExtensionKind::Primitive) => self.solve(height - 1, limit, &sides),
                (Some(limit), _) => {
                    self.solve(height - 1, &(limit + &rate * Coef::int(k - trial.order)), &sides)
                }
            };
            let next = solutions.iter().map(|Solution { weights, y }| {
                let (mut attempt, q) = (Attempt::combined(&attempts, weights), y * &scale);
                // (q θᵏ)′ = q′ θᵏ + k q θ′ θᵏ⁻¹
                let (mut slope, by_power) = (self.derivative(&q), &q * &rate * Coef::int(k));
                match top.growth {
                    ExtensionKind::Primitive => {
                        add_at(&mut attempt.rest, at.saturating_sub(1), &-by_power, a.coefs())
                    }
                    _ => slope = slope + by_power,
                }
                add_at(&mut attempt.rest, at, &-slope, a.coefs());
                add_at(&mut attempt.rest, at, &-&q, b.coefs());
                add_at(&mut attempt.found, at, &q, &[Coef::one()]);
                attempt
            });
            attempts = next.collect();
        }
        attempts
    }

    /// A basis of the combinations that leave no rest.
    fn without_rest(&self, mut attempts: Vec<Attempt>) -> Vec<Attempt> {
        for power in (0..attempts.iter().map(|attempt| attempt.rest.len()).max().unwrap_or(0)).rev() {
            let rests = Vec::from_iter(attempts.iter().map(|attempt| attempt.rest_at(power)));
            if !rests.iter().all(Coef::is_zero) {
                let vanishing = relations(&rests, &self.variables);
                attempts =
                    vanishing.iter().map(|multiples| Attempt::combined(&attempts, multiples)).collect();
            }
        }
        attempts
    }
}

/// The solutions of f y = Σ cᵢ gᵢ.
fn divided(sides: &[Coef], f: &Coef) -> Vec<Solution> {
    let inverse = real_reciprocal(f);
    let solution =
        |(at, side): (usize, &Coef)| Solution { weights: unit_vector(sides.len(), at), y: side * &inverse };
    sides.iter().enumerate().map(solution).collect()
}
