//! An integrand on the real line, at one sample of its parameters.
//!
//! What is seen here guides the choice among forms of an answer: which has a false pole, which is real.
//! It proves nothing about other values of the parameters.

mod poles;
mod probe;
mod survey;
mod tangents;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;
use std::rc::Rc;

pub use poles::denominators;
use saturint_algebra::{Assumptions, Expr, Random, Rational};
use saturint_numeric::Complex64;
pub use survey::{Cell, Flaw, Survey};

use crate::cases::draw;
use crate::zeros::{Locator, Place, Span};
use crate::{Judge, Sample};

/// The turns of a periodic zero that are looked at, where a glance is enough.
const TURNS: [f64; 4] = [0.0, 1.0, -1.0, 2.0];

/// A place, with its value and its period at the sample.
#[derive(Clone, Debug)]
pub struct LinePoint {
    pub place: Place,
    pub value: f64,
    pub period: Option<f64>,
}

impl LinePoint {
    pub fn value_after(&self, turns: f64) -> f64 {
        self.value + self.period.map_or(0.0, |period| turns * period)
    }
}

/// An integrand, with real values for its parameters.
pub struct Line {
    pub integrand: Expr,
    pub var: Expr,
    pub assumptions: Assumptions,
    judge: Judge,
    values: Vec<(Expr, f64)>,
    zeros: RefCell<HashMap<Expr, Option<Rc<[LinePoint]>>>>,
    /// What must be real for the list of a function's zeros to be complete.
    provisos: RefCell<HashMap<Expr, Vec<Expr>>>,
    false_zeros: RefCell<HashMap<Expr, bool>>,
    integrand_curve: OnceCell<RefCell<survey::Sampler>>,
}

/// The values that a reader has in mind: as assumed, or else a > b > c > … > 0.
pub fn usual_sample(parameters: &[Expr], assumptions: &Assumptions) -> Option<Sample> {
    if !assumptions.conditions().is_empty() {
        return draw(parameters, assumptions, &mut Random::new(1));
    }
    Some(
        parameters
            .iter()
            .zip(0..)
            .map(|(name, place)| (name.clone(), Rational::new(271, 100 + 73 * place)))
            .collect(),
    )
}

impl Line {
    /// At the usual sample.
    pub fn new(integrand: &Expr, var: &Expr, assumptions: &Assumptions) -> Line {
        let mut parameters = integrand.symbols();
        parameters.retain(|symbol| symbol != var);
        let sample =
            usual_sample(&parameters, assumptions).or_else(|| usual_sample(&parameters, &Assumptions::NONE));
        Line::at(integrand, var, &sample.unwrap_or_default(), assumptions)
    }

    pub fn at(integrand: &Expr, var: &Expr, sample: &[(Expr, Rational)], assumptions: &Assumptions) -> Line {
        Line {
            integrand: integrand.clone(),
            var: var.clone(),
            assumptions: assumptions.clone(),
            judge: Judge::at(sample),
            values: sample.iter().map(|(name, value)| (name.clone(), value.to_f64())).collect(),
            zeros: RefCell::default(),
            provisos: RefCell::default(),
            false_zeros: RefCell::default(),
            integrand_curve: OnceCell::new(),
        }
    }

    /// Places among which are all the isolated real zeros, unless those cannot be found.
    fn zeros(&self, expr: &Expr) -> Option<Rc<[LinePoint]>> {
        if let Some(known) = self.zeros.borrow().get(expr) {
            return known.clone();
        }
        let mut locator = Locator::new(&self.var, &Span::LINE, &self.judge).with_provisos();
        locator.add_zeros(expr);
        let located = |place: &Place| {
            let value = |constant: &Expr| self.judge.nearest_float(constant);
            let period = match &place.period {
                Some(period) => Some(value(period)?),
                None => None,
            };
            Some(LinePoint { place: place.clone(), value: value(&place.at)?, period })
        };
        let found = if locator.is_complete { locator.places().iter().map(located).collect() } else { None };
        self.provisos.borrow_mut().insert(expr.clone(), locator.provisos().to_vec());
        self.zeros.borrow_mut().insert(expr.clone(), found.clone());
        found
    }

    pub fn values(&self) -> &[(Expr, f64)] {
        &self.values
    }

    /// The value at x, as if exact numbers were substituted: rounding noise counts as zero.
    pub fn value(&self, expr: &Expr, x: f64) -> Option<Complex64> {
        probe::value(expr, &|symbol| match symbol == &self.var {
            true => Some(x),
            false => self.values.iter().find(|pair| pair.0 == *symbol).map(|pair| pair.1),
        })
    }

    pub fn real_value(&self, expr: &Expr, x: f64) -> Option<f64> {
        self.value(expr, x).filter(|z| z.im == 0.0).map(|z| z.re)
    }

    /// The value of an expression that is free of the variable, if it is real.
    pub fn constant(&self, expr: &Expr) -> Option<f64> {
        self.real_value(expr, 0.0)
    }

    /// Whether the integrand has a real value somewhere that an angle is so many quarter turns.
    /// This is taken to be so for an angle that is not linear.
    pub fn has_value_at_angle(&self, angle: &Expr, quarters: &[i8], is_periodic: bool) -> bool {
        let [Some(start), Some(next), Some(last)] = [0.0, 1.0, 2.0].map(|x| self.real_value(angle, x)) else {
            return true;
        };
        let slope = next - start;
        let turns = &TURNS[..if is_periodic { 2 } else { 1 }];
        let angles = turns
            .iter()
            .flat_map(|turn| quarters.iter().map(move |&own| FRAC_PI_2 * (4.0 * turn + f64::from(own))));
        (last - next - slope).abs() > 1e-9 * slope.abs()
            || angles
                .into_iter()
                .any(|angle| self.real_value(&self.integrand, (angle - start) / slope).is_some())
    }

    /// Whether an expression is negative at each of a few points where it and the integrand are real.
    pub fn is_mostly_negative(&self, expr: &Expr) -> bool {
        const POINTS: [f64; 9] = [9.3, 0.43, -0.61, 1.57, -1.83, 2.9, -4.7, 0.07, 1e3];
        let mut values = POINTS.iter().filter_map(|&x| Some((x, self.real_value(expr, x)?)));
        let is_on_domain = |x: f64| self.real_value(&self.integrand, x).is_some();
        !values.clone().any(|(x, value)| value >= 0.0 && is_on_domain(x))
            && values.any(|(x, _)| is_on_domain(x))
    }

    /// How many of its denominators vanish somewhere that the integrand is real and bounded.
    pub fn false_poles(&self, expr: &Expr) -> usize {
        denominators(expr, &self.var).iter().filter(|below| self.has_false_zero(below)).count()
    }

    fn has_false_zero(&self, expr: &Expr) -> bool {
        let is_pole = |factor: &Expr| factor.base() == expr && factor.exponent().has_minus();
        if self.integrand.factors().iter().any(is_pole) {
            return false;
        }
        if let Some(&known) = self.false_zeros.borrow().get(expr) {
            return known;
        }
        let is_false = self.zeros(expr).iter().flat_map(|places| places.iter()).any(|place| {
            let turns = &TURNS[..if place.period.is_some() { TURNS.len() } else { 1 }];
            let mut zeros = turns.iter().map(|&turn| place.value_after(turn));
            zeros.any(|x| self.value(expr, x).is_some_and(|z| z.norm() == 0.0) && self.is_tame_at(x))
        });
        self.false_zeros.borrow_mut().insert(expr.clone(), is_false);
        is_false
    }

    /// Whether the integrand has a real value at x, or real and bounded ones on both sides.
    fn is_tame_at(&self, x: f64) -> bool {
        const NEAR: f64 = 1e-2;
        const NEARER: f64 = 1e-3;
        let size = |offset: f64| self.real_value(&self.integrand, x + offset).map(f64::abs);
        let settles = |side: f64| {
            size(side * NEAR).zip(size(side * NEARER)).is_some_and(|(far, near)| near < 1.2 * far)
        };
        let is_isolated = || size(NEARER).or(size(-NEARER)).is_none();
        (size(0.0).is_some() && !is_isolated()) || (settles(1.0) && settles(-1.0))
    }
}
