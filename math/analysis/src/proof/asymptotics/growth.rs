//! Orders of growth as X → ∞: products of real powers of X, of its iterated logarithms and of exponentials.

use std::cmp::Ordering;
use std::rc::Rc;

use saturint_algebra::{Coef, Expr, Func};

/// Tells the sign of a real exponent, if it can.
pub(super) type SignOf<'a> = &'a dyn Fn(&Coef) -> Option<Ordering>;

/// A function that tends to infinity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Scale {
    /// X under this many logarithms.
    Logarithm(u32),
    /// The exponential of a growing monomial that is not a plain logarithm.
    Exponential(Rc<Growth>),
}

impl Scale {
    fn logarithm(&self) -> Growth {
        match self {
            Scale::Logarithm(count) => Growth::logarithm(count + 1),
            Scale::Exponential(exponent) => Growth::clone(exponent),
        }
    }

    /// Whether every positive power of this scale outgrows every power of the other.
    fn outgrows(&self, other: &Scale, sign: SignOf) -> Option<bool> {
        match (self, other) {
            (Scale::Logarithm(own), Scale::Logarithm(other)) => Some(own < other),
            _ => self
                .logarithm()
                .compare(&other.logarithm(), sign)
                .filter(|order| order.is_ne())
                .map(Ordering::is_gt),
        }
    }
}

/// Distinct scales in their derived order, with exponents that are not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Growth(Vec<(Scale, Coef)>);

impl Growth {
    pub const CONSTANT: Growth = Growth(Vec::new());

    /// X under `count` logarithms.
    pub fn logarithm(count: u32) -> Growth {
        Growth(vec![(Scale::Logarithm(count), Coef::one())])
    }

    /// The exponential of this monomial, which grows.
    pub fn exp(&self) -> Growth {
        match self.0.as_slice() {
            [(Scale::Logarithm(count @ 1..), exponent)] if exponent.is_one() => Growth::logarithm(count - 1),
            _ => Growth(vec![(Scale::Exponential(Rc::new(self.clone())), Coef::one())]),
        }
    }

    /// The terms of the logarithm.
    pub fn log(&self) -> Vec<(Growth, Coef)> {
        self.0.iter().map(|(scale, exponent)| (scale.logarithm(), exponent.clone())).collect()
    }

    pub fn times(&self, other: &Growth) -> Growth {
        let mut powers = self.0.clone();
        for (scale, exponent) in &other.0 {
            match powers.binary_search_by(|power| power.0.cmp(scale)) {
                Ok(at) => powers[at].1 = &powers[at].1 + exponent,
                Err(at) => powers.insert(at, (scale.clone(), exponent.clone())),
            }
        }
        powers.retain(|(_, exponent)| !exponent.is_zero());
        Growth(powers)
    }

    pub fn pow(&self, power: &Coef) -> Growth {
        if power.is_zero() {
            return Growth(Default::default());
        }
        Growth(self.0.iter().map(|(scale, exponent)| (scale.clone(), exponent * power)).collect())
    }

    pub fn recip(&self) -> Growth {
        self.pow(&Coef::int(-1))
    }

    /// Whether this tends to 0 (`Less`), is 1, or tends to infinity. The fastest scale decides.
    pub fn trend(&self, sign: SignOf) -> Option<Ordering> {
        let mut powers: Vec<&(Scale, Coef)> = self.0.iter().collect();
        while !powers.is_empty() {
            let mut fastest = 0;
            for at in 1..powers.len() {
                if powers[at].0.outgrows(&powers[fastest].0, sign)? {
                    fastest = at;
                }
            }
            match sign(&powers.remove(fastest).1)? {
                Ordering::Equal => {}
                trend => return Some(trend),
            }
        }
        Some(Ordering::Equal)
    }

    pub fn compare(&self, other: &Growth, sign: SignOf) -> Option<Ordering> {
        self.times(&other.recip()).trend(sign)
    }

    /// The most logarithms that stand around X in a scale of its own.
    pub fn depth(&self) -> u32 {
        let depths =
            self.0.iter().map(|(scale, _)| if let Scale::Logarithm(count) = scale { *count } else { 0 });
        depths.max().unwrap_or(0)
    }

    pub fn to_expr(&self, large: &Expr) -> Expr {
        Expr::product(self.0.iter().map(|(scale, exponent)| match scale {
            Scale::Logarithm(count) => {
                (0..*count).fold(large.clone(), |inner, _| inner.apply(Func::Log)).pow(&exponent.to_expr())
            }
            Scale::Exponential(inner) => (exponent.to_expr() * inner.to_expr(large)).exp(),
        }))
    }
}
