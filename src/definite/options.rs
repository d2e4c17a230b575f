//! The settings that concern definite integrals.

use crate::{Builder, Error};

/// The most digits that an approximation may be asked for.
pub(crate) const MAX_DIGITS: u32 = 1000;

impl Builder {
    /// How many digits the approximation of a definite integral aims at. The default is 15, and the most 1000.
    /// Once it is set, an antiderivative has an approximation too, with its constants as decimals.
    pub fn digits(mut self, digits: u32) -> Builder {
        self.settings.digits = Some(digits.clamp(1, MAX_DIGITS));
        self
    }

    /// Takes Cauchy's principal value at each pole, and at infinity on the whole line.
    pub fn principal_value(mut self, is_principal: bool) -> Builder {
        self.settings.is_principal = is_principal;
        self
    }
}

pub(crate) fn read_digits(text: &str) -> Result<u32, Error> {
    let digits = text.parse().ok().filter(|digits| (1..=MAX_DIGITS).contains(digits));
    digits.ok_or_else(|| Error::Setting(format!("`{text}` is not a number of digits from 1 to {MAX_DIGITS}")))
}
