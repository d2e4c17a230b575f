//! Long decimals as constants, which arithmetic does not multiply out.

use std::fmt;

use super::{Constant, Expr, Node};
use crate::Rational;

/// Powers of fewer digits than these are still short.
const LEAST_DIGITS: u64 = 100_000_000;

/// A positive number with many digits, some of them after the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Decimal {
    pub digits: u64,
    /// How many places the point stands before the end.
    pub places: u8,
}

impl Decimal {
    /// The number as a decimal, if it is one of 9 to 18 digits.
    pub fn of(number: &Rational) -> Option<Decimal> {
        let (places, whole) = (0..=u8::MAX)
            .map(|places| (places, number * Rational::from(10).pow(places.into())))
            .find(|(_, shifted)| shifted.is_integer())?;
        let digits = u64::try_from(whole.to_integer()?).ok()?;
        (places > 0 && digits >= LEAST_DIGITS).then_some(Decimal { digits, places })
    }

    pub fn value(self) -> Rational {
        Rational::from(self.digits as i64) / Rational::from(10).pow(self.places.into())
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = usize::from(self.places);
        let digits = format!("{:0>width$}", self.digits, width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{whole}.{fraction}")
    }
}

impl Expr {
    /// The same with each decimal as a fraction. Halts if that shows a division by zero.
    pub fn with_fractions(&self) -> Expr {
        self.replace(&mut |part| match part.node() {
            Node::Constant(Constant::Decimal(decimal)) => Some(decimal.value().into()),
            _ => None,
        })
    }
}
