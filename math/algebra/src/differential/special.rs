//! Ei, li, erf and the incomplete gamma function.
//!
//! Each is ∫R(u) exp(u) u′ or ∫vʲ exp(c vⁿ) v′ with the exponential in the tower, so u is an integer
//! combination of the tower's exponents, plus a constant. The zeros of u are poles of the integrand, and
//! those of v are critical points of the exponent. That leaves a few guesses, and one parametric
//! equation finds their multiples.

use num_integer::gcd;

use super::bounds::{End, degree};
use super::equation::Solution;
use super::linear::{all_generators, cleared, pole_order, poles, relations};
use super::place::Valuation;
use super::reduction::{Liouville, Remainder};
use super::tower::{KnownExponent, Tower};
use crate::{Coef, Expr, Poly, Sorting, UPoly};

/// The most exponents that are tried for one zero.
const MAX_EXPONENTS: usize = 16;

/// A special function: `factor` times the integral of `integrand`, taken at `argument`.
struct Guess {
    derivative: Coef,
    factor: Expr,
    integrand: Expr,
    argument: Coef,
}

impl KnownExponent {
    fn zero() -> KnownExponent {
        KnownExponent { value: Coef::zero(), slope: Coef::zero(), exponential: Coef::one() }
    }

    fn plus(&self, multiple: i64, other: &KnownExponent) -> KnownExponent {
        KnownExponent {
            value: &self.value + &other.value * Coef::int(multiple),
            slope: &self.slope + &other.slope * Coef::int(multiple),
            exponential: &self.exponential * other.exponential.pow(multiple),
        }
    }
}

impl Liouville {
    /// Integrates the remainder in special functions, as a whole or else term by term.
    pub fn with_special_functions(mut self) -> Liouville {
        let remainders = std::mem::take(&mut self.parts.remainders);
        let guesses = Vec::from_iter(remainders.iter().map(|remainder| self.tower.guesses(remainder)));
        let mut left = Vec::new();
        for (remainder, own) in remainders.into_iter().zip(&guesses) {
            if own.is_empty() || !self.absorb(&remainder.value, own.iter()) {
                left.push(remainder);
            }
        }
        let whole = || Coef::sum(left.iter().map(|remainder| &remainder.value));
        let may_help = left.len() > 1 && guesses.iter().any(|own| !own.is_empty());
        if !(may_help && self.absorb(&whole(), guesses.iter().flatten())) {
            self.parts.remainders = left;
        }
        self
    }

    /// Integrates f, if it is a derivative in the tower plus multiples of those of guesses and logarithms.
    fn absorb<'a>(&mut self, f: &Coef, guesses: impl Iterator<Item = &'a Guess> + Clone) -> bool {
        let tower = &self.tower;
        let mut sides =
            Vec::from_iter([f].into_iter().chain(guesses.clone().map(|g| &g.derivative)).cloned());
        let (count, logarithms) = (sides.len(), tower.logarithm_arguments(&sides));
        sides.extend(logarithms.iter().map(|(_, rate)| rate.clone()));
        let Some(Solution { weights, y }) = tower.particular(tower.extensions.len(), &Coef::zero(), &sides)
        else {
            return false;
        };
        self.parts.elements.push(y);
        for (guess, weight) in guesses.zip(&weights[1..]).filter(|(_, weight)| !weight.is_zero()) {
            let factor = tower.plain(&-weight) * &guess.factor;
            self.parts.substitutions.push(tower.substitution(
                &factor,
                guess.integrand.clone(),
                &guess.argument,
            ));
        }
        for ((argument, _), weight) in logarithms.into_iter().zip(&weights[count..]) {
            self.parts.logarithms.add(-weight, argument);
        }
        true
    }
}

impl Tower {
    fn guesses(&self, remainder: &Remainder) -> Vec<Guess> {
        let own = remainder.exponential.map(|(height, k)| (self.extensions[height].element(), k));
        let (fixed, free): (Vec<&KnownExponent>, Vec<&KnownExponent>) = self
            .exponents
            .iter()
            .partition(|known| own.as_ref().is_some_and(|own| own.0 == known.exponential));
        let start = match (fixed.first(), own) {
            (Some(known), Some((_, k))) => KnownExponent::zero().plus(k, known),
            (None, Some(_)) => return Vec::new(),
            _ => KnownExponent::zero(),
        };
        let mut guesses = Vec::new();
        for (factor, _) in poles([&remainder.value], &self.variables) {
            let Some(place) = self.place(&factor) else { continue };
            for u in self.constant_at(&place, &start, &free, &remainder.value) {
                let roots = self.values_at(&place, &u.value);
                guesses.extend(roots.iter().flat_map(|roots| self.exponential_integrals(&u, roots)));
            }
        }
        let mut exponents = vec![start.clone()];
        for factor in self.critical_factors(&start.value).iter().filter(|_| !free.is_empty()) {
            let places = self.place(factor).into_iter();
            exponents
                .extend(places.flat_map(|place| self.constant_at(&place, &start, &free, &remainder.value)));
        }
        for u in exponents.iter().filter(|u| !u.slope.is_zero()) {
            let mut levels = self.limits(&u.value);
            for limit in &levels {
                guesses.extend(self.exponential_integrals(u, &UPoly::linear(-limit, Coef::one())));
            }
            let critical = self.critical_factors(&u.value);
            let values = critical.iter().filter_map(|factor| self.values_at(&self.place(factor)?, &u.value));
            levels.extend(values.filter(|roots| roots.degree() == 1).map(|roots| -roots.coef(0)));
            guesses.extend(levels.iter().flat_map(|level| self.gamma_functions(u, level)));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        guesses.retain(|guess| seen.insert(guess.derivative.clone()));
        guesses
    }

    fn place<'a>(&'a self, factor: &'a Poly) -> Option<Valuation<'a>> {
        let top = self.top_of(factor).filter(|top| top.special().as_ref() != Some(factor))?;
        Some(Valuation::new(self, top, factor))
    }

    /// The polynomial whose roots are the values of u at a place, if those are finite and constant.
    fn values_at(&self, place: &Valuation, u: &Coef) -> Option<UPoly> {
        place.minimal_polynomial(&(pole_order(u, place.factor) == 0).then(|| place.leading(u))??)
    }

    /// The constants that u tends to as one extension grows.
    pub(super) fn limits(&self, u: &Coef) -> Vec<Coef> {
        let held = self.extensions.iter().filter(|extension| u.contains(&extension.symbol));
        held.filter_map(|extension| extension.value_at(End::Pole, u))
            .filter(|limit| !self.varies(limit))
            .collect()
    }

    /// The irreducible polynomials on which a partial derivative of u vanishes.
    fn critical_factors(&self, u: &Coef) -> Vec<Poly> {
        let slopes = self.variables.iter().map(|variable| u.derivative(variable)).filter(|s| !s.is_zero());
        let mut factors = Vec::from_iter(slopes.flat_map(|slope| slope.numerator().factor().1).map(|f| f.0));
        factors.order();
        factors.dedup();
        factors
    }

    /// The exponents start + Σ kᵢ freeᵢ that are constant at a place, and whose exponentials may be factors of f.
    fn constant_at(
        &self,
        place: &Valuation,
        start: &KnownExponent,
        free: &[&KnownExponent],
        f: &Coef,
    ) -> Vec<KnownExponent> {
        let is_finite = |u: &KnownExponent| pole_order(&u.value, place.factor) == 0;
        let free = Vec::from_iter(free.iter().copied().filter(|u| is_finite(u)));
        let variations =
            Vec::from_iter(free.iter().copied().chain([start]).map(|u| place.variation(&u.value)));
        let denominator = poles(&variations, &self.variables);
        let reduce = |value: &Coef| place.extension.value(&place.above(&cleared(value, &denominator)));
        let variations = Vec::from_iter(variations.iter().map(reduce));
        let combined = |start: &KnownExponent, weights: &[Coef], scale: &Coef| {
            let mut terms = free.iter().zip(weights);
            terms
                .try_fold(start.clone(), |sum, (u, weight)| Some(sum.plus((weight / scale).as_integer()?, u)))
        };
        let (mut moving, mut directions): (Vec<_>, Vec<_>) =
            relations(&variations, &all_generators(&variations))
                .into_iter()
                .partition(|weights| !weights[free.len()].is_zero());
        let Some(first) = moving.pop() else { return Vec::new() };
        if !is_finite(start) {
            return Vec::new();
        }
        directions.extend(moving.iter().map(|weights| {
            let multiple = &weights[free.len()] / &first[free.len()];
            Vec::from_iter(weights.iter().zip(&first).map(|(own, other)| own - &multiple * other))
        }));
        let mut found = Vec::from_iter(combined(start, &first, &first[free.len()]));
        let slope = self.polynomial_derivative(place.factor);
        for weights in directions {
            let Some(direction) = combined(&KnownExponent::zero(), &weights, &Coef::content(&weights)) else {
                continue;
            };
            let along = |u: &KnownExponent| {
                let multiples = self.likely_powers(&direction.exponential, f, [&u.exponential, &slope]);
                Vec::from_iter(multiples.take(MAX_EXPONENTS).map(|k| u.plus(k, &direction)))
            };
            found = found.iter().flat_map(along).take(MAX_EXPONENTS).collect();
        }
        found.retain(|u| !u.slope.is_zero());
        found
    }

    /// The powers of w that f over the divisors may hold, judged by the orders of the zeros and poles of w.
    fn likely_powers(&self, w: &Coef, f: &Coef, divisors: [&Coef; 2]) -> std::ops::RangeInclusive<i64> {
        let ratio = |order: &dyn Fn(&Coef) -> i64| {
            let (whole, unit) = (order(f) - divisors.map(order).iter().sum::<i64>(), order(w));
            (unit != 0).then(|| whole / unit)
        };
        let factors = w.factors().1.into_iter().filter(|(factor, _)| self.top_of(factor).is_some());
        let finite = factors.map(|(factor, _)| {
            ratio(&|v| i64::from(v.numerator().remove(&factor, u32::MAX)) - i64::from(pole_order(v, &factor)))
        });
        let infinite = self.variables.iter().map(|variable| ratio(&|v| degree(v, variable)));
        let ratios = Vec::from_iter(finite.chain(infinite).flatten());
        *ratios.iter().min().unwrap_or(&0)..=*ratios.iter().max().unwrap_or(&0)
    }

    /// Ei(u - α) for the roots α of a polynomial.
    fn exponential_integrals(&self, u: &KnownExponent, roots: &UPoly) -> Vec<Guess> {
        let x = &self.variables[0];
        let derivative = &u.exponential * &u.slope / roots.evaluate(&u.value);
        match roots.coefs() {
            [constant, _] => {
                let (factor, argument) = (self.plain(&-constant).exp(), &u.value + constant);
                vec![Guess { derivative, factor, integrand: x.exp() / x, argument }]
            }
            coefs if !coefs.iter().all(|coef| self.is_fixed(coef)) => Vec::new(),
            _ => Vec::from_iter((0..roots.degree() as i64).map(|j| Guess {
                derivative: &derivative * u.value.pow(j),
                factor: Expr::one(),
                integrand: x.powi(j) * x.exp() / roots.to_expr(x),
                argument: u.value.clone(),
            })),
        }
    }

    /// ∫vʲ exp(c vⁿ) dv, if u = level + c vⁿ.
    fn gamma_functions(&self, u: &KnownExponent, level: &Coef) -> Vec<Guess> {
        let (x, power) = (&self.variables[0], &u.value - level);
        let mut factors = power.factors().1;
        factors.retain(|(factor, _)| self.top_of(factor).is_some());
        let n = factors.iter().fold(0, |n, (_, count)| gcd(n, *count));
        if !(2..=MAX_EXPONENTS as i64).contains(&n) {
            return Vec::new();
        }
        let v =
            factors.into_iter().fold(Coef::one(), |v, (factor, count)| v * Coef::from(factor).pow(count / n));
        let (scale, slope) = (self.plain(&(power / v.pow(n))), self.derivative(&v));
        let guesses = (0..n - 1).filter(|_| scale.is_free_of(x)).map(|j| Guess {
            derivative: &u.exponential * &slope * v.pow(j),
            factor: self.plain(level).exp(),
            integrand: x.powi(j) * (&scale * x.powi(n)).exp(),
            argument: v.clone(),
        });
        guesses.collect()
    }
}
