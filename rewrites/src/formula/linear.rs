//! Linear forms in halves of integers. Most conditions on exponents are such, and need no algebra.

use saturint_algebra::Coef;

use super::scalar::Scalar;

/// Half of `constant` + Σ multiple · slot.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    constant: i64,
    terms: Vec<(i64, usize)>,
}

/// Twice a value, if that is a small integer.
fn doubled(value: &Coef) -> Option<i64> {
    let (numerator, denominator) = value.as_rational()?.to_small()?;
    let numerator = i64::from(i16::try_from(numerator).ok()?);
    (denominator <= 2).then_some(if denominator == 1 { 2 * numerator } else { numerator })
}

impl Linear {
    pub fn of(scalar: &Scalar) -> Option<Linear> {
        match scalar {
            Scalar::Fixed(value) => Some(Linear { constant: doubled(value)?, terms: Vec::new() }),
            Scalar::Slot(slot) => Some(Linear { constant: 0, terms: vec![(2, *slot)] }),
            Scalar::Linear(linear, _) => Some(linear.clone()),
            Scalar::Sum(terms) => terms.iter().map(Linear::of).reduce(|a, b| {
                let (a, b) = a.zip(b)?;
                Some(Linear { constant: a.constant + b.constant, terms: [a.terms, b.terms].concat() })
            })?,
            Scalar::Product(factors) => match &factors[..] {
                [Scalar::Fixed(number), rest] => Linear::of(rest)?.scaled(doubled(number)?),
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

    /// The value, if the slots hold halves of small integers.
    #[inline]
    pub fn at(&self, values: &[Coef]) -> Option<Coef> {
        let add = |sum: i64, &(multiple, slot): &(i64, usize)| Some(sum + multiple * doubled(&values[slot])?);
        let quarters = self.terms.iter().try_fold(2 * self.constant, add)?;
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
        for text in ["m + (n + 1)/2", "-(m - 2*n)/2 - 3/2", "(m + n/2)/2", "m/3 + n", "30000*(30000*m + 1)"] {
            let expr = syntax::parse_formula(text).unwrap();
            let scalar = Scalar::compile(&expr, &names).unwrap();
            for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                let expected = Coef::from(&expr.substitute(&m, a).substitute(&n, b));
                assert_eq!(scalar.evaluate(&[a.into(), b.into()]), expected, "{text} at {a}, {b}");
            }
        }
    }
}
