//! Linear forms in halves of integers. Most conditions on exponents are such, and need no algebra.

use saturint_algebra::Coef;

use crate::integrand::powers::doubled;

/// Half of `constant` + Σ multiple · slot.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    constant: i64,
    terms: Vec<(i64, usize)>,
}

/// Twice the values of the first slots, as far as they are known. Usual patterns have no more letters.
pub(crate) type Halves = [Option<i16>; 12];

impl Linear {
    pub fn fixed(value: &Coef) -> Option<Linear> {
        Some(Linear { constant: doubled(value)?.into(), terms: Vec::new() })
    }

    pub fn slot(slot: usize) -> Linear {
        Linear { constant: 0, terms: vec![(2, slot)] }
    }

    pub fn plus(self, other: Linear) -> Linear {
        Linear { constant: self.constant + other.constant, terms: [self.terms, other.terms].concat() }
    }

    /// Coefficients stay small, so that no value overflows.
    pub fn scaled(self, number: &Coef) -> Option<Linear> {
        let twice = i64::from(doubled(number)?);
        let scale = |own: i64| Some(own * twice).filter(|n| n % 2 == 0 && n.abs() < 1 << 16).map(|n| n / 2);
        let terms = self.terms.iter().map(|&(multiple, slot)| Some((scale(multiple)?, slot)));
        Some(Linear { constant: scale(self.constant)?, terms: terms.collect::<Option<_>>()? })
    }

    /// Four times the value, if twice the value of each slot is known.
    #[inline]
    pub fn quadrupled(&self, doubled: impl Fn(usize) -> Option<i16>) -> Option<i64> {
        let add =
            |sum: i64, &(multiple, slot): &(i64, usize)| Some(sum + multiple * i64::from(doubled(slot)?));
        self.terms.iter().try_fold(2 * self.constant, add)
    }

    /// The value, if the slots hold halves of small integers.
    pub fn at(&self, values: &[Coef]) -> Option<Coef> {
        let quarters = self.quadrupled(|slot| doubled(&values[slot]))?;
        Some(if quarters % 4 == 0 { Coef::int(quarters / 4) } else { Coef::ratio(quarters, 4) })
    }
}
