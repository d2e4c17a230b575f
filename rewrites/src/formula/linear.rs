//! Linear forms in halves of integers. Most conditions on exponents are such, and need no algebra.

use saturint_algebra::Coef;

use super::scalar::Scalar;

/// Half of `constant` + Σ multiple · slot.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    constant: i64,
    terms: Vec<(i64, usize)>,
}

/// Twice the values of the first slots, as far as they are known. Usual patterns have no more letters.
pub(crate) type Halves = [Option<i16>; 12];

/// Twice a value, if that is a small integer.
#[inline]
pub(crate) fn doubled(value: &Coef) -> Option<i16> {
    match value.as_rational()?.to_small()? {
        (whole, 1) => i16::try_from(whole).ok()?.checked_mul(2),
        (halves, 2) => halves.try_into().ok(),
        _ => None,
    }
}

impl Linear {
    pub fn of(scalar: &Scalar) -> Option<Linear> {
        match scalar {
            Scalar::Fixed(value) => Some(Linear { constant: doubled(value)?.into(), terms: Vec::new() }),
            Scalar::Slot(slot) => Some(Linear { constant: 0, terms: vec![(2, *slot)] }),
            Scalar::Linear(linear, _) => Some(linear.clone()),
            Scalar::Sum(terms) => terms.iter().map(Linear::of).reduce(|a, b| {
                let (a, b) = a.zip(b)?;
                Some(Linear { constant: a.constant + b.constant, terms: [a.terms, b.terms].concat() })
            })?,
            Scalar::Product(factors) => match &factors[..] {
                [Scalar::Fixed(number), rest] => Linear::of(rest)?.scaled(doubled(number)?.into()),
                _ => None,
            },
            Scalar::Power(_) | Scalar::Call(..) => None,
        }
    }

    /// The product with half of a number. Coefficients stay small, so that no value overflows.
    fn scaled(self, twice: i64) -> Option<Linear> {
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

#[cfg(test)]
mod tests {
    use saturint_algebra::{Expr, syntax};

    use super::*;
    use crate::formula::Names;

    #[test]
    fn compiled_forms_agree_with_substitution() {
        let (m, n) = (Expr::symbol("m"), Expr::symbol("n"));
        let names = Names(vec![m.clone(), n.clone()]);
        let values = ["0", "-3", "5/2", "1/3", "2^62", "a"].map(|text| syntax::parse_formula(text).unwrap());
        for text in ["m + (n + 1)/2", "-(m - 2*n)/2 - 3/2", "(m + n/2)/2", "m/3 + n", "9000*(9000*m + 1)"] {
            let expr = syntax::parse_formula(text).unwrap();
            let scalar = Scalar::compile(&expr, &names).unwrap();
            for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                let expected = Coef::from(&expr.substitute(&m, a).substitute(&n, b));
                assert_eq!(scalar.evaluate(&[a.into(), b.into()]), expected, "{text} at {a}, {b}");
            }
        }
    }
}
