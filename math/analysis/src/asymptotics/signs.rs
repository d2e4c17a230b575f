//! What a limit needs to know of constants.

use std::cmp::Ordering;

use saturint_algebra::{Assumptions, Coef, Expr};
use saturint_numeric::{Complex64, approximate};

use super::constants::real_and_imaginary;

/// The signs of the real and the imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quadrant {
    pub real: Ordering,
    pub imaginary: Ordering,
}

impl Quadrant {
    /// The quadrant of an expression without parameters.
    pub fn of_number(number: &Expr) -> Option<Quadrant> {
        if let Some(rational) = number.as_number() {
            return Some(Quadrant { real: rational.cmp(&0.into()), imaginary: Ordering::Equal });
        }
        let Some(value) = estimate(number) else {
            return Some(Quadrant { real: Assumptions::NONE.sign(number)?, imaginary: Ordering::Equal });
        };
        Some(Quadrant { real: value.re.partial_cmp(&0.0)?, imaginary: value.im.partial_cmp(&0.0)? })
    }

    /// The sign, if the number is real.
    pub fn sign(self) -> Option<Ordering> {
        self.imaginary.is_eq().then_some(self.real)
    }

    pub fn is_zero(self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_negative(self) -> bool {
        self.sign() == Some(Ordering::Less)
    }
}

/// The value of an expression without parameters. It is 0 only if the expression is.
pub fn estimate(number: &Expr) -> Option<Complex64> {
    const DIGITS: u32 = 10;
    let approximation = approximate(number, DIGITS)?;
    Some(approximation.value()).filter(|value| approximation.is_zero() || *value != Complex64::ZERO)
}

/// Answers questions about constants, whose parameters are real.
pub trait Signs {
    /// The sign of a real expression in the parameters. An implementation may choose one, and note that.
    fn chosen_sign(&self, real: &Expr) -> Option<Ordering>;

    /// What is known before any choice.
    fn assumptions(&self) -> Assumptions;

    /// Whether a constant vanishes for all parameters. One that does not is taken to be nonzero.
    fn is_zero(&self, constant: &Expr) -> bool;

    fn quadrant(&self, constant: &Expr) -> Option<Quadrant>;

    /// The sign of a constant, if that is real.
    fn sign(&self, constant: &Expr) -> Option<Ordering> {
        self.quadrant(constant)?.sign()
    }

    /// The sign of a real constant, if it takes no choice.
    fn known_sign(&self, real: &Expr) -> Option<Ordering> {
        if real.has_symbols() { self.assumptions().sign(real) } else { Quadrant::of_number(real)?.sign() }
    }
}

impl Quadrant {
    /// The quadrant of any constant, from the signs of real expressions in the parameters.
    pub fn by_parts(constant: &Expr, signs: &dyn Signs) -> Option<Quadrant> {
        if !super::constants::has_parameters(constant) {
            return Quadrant::of_number(constant);
        }
        let (real, imaginary) = real_and_imaginary(constant, signs)?;
        let sign = |part: &Expr| match signs.is_zero(part) {
            true => Some(Ordering::Equal),
            false => signs.known_sign(part).or_else(|| signs.chosen_sign(part)),
        };
        Some(Quadrant { real: sign(&real)?, imaginary: sign(&imaginary)? })
    }
}

/// Assumptions choose nothing, so a limit that depends on an open sign is not known.
impl Signs for Assumptions {
    fn chosen_sign(&self, _: &Expr) -> Option<Ordering> {
        None
    }

    fn assumptions(&self) -> Assumptions {
        self.with_real_symbols()
    }

    fn is_zero(&self, constant: &Expr) -> bool {
        match super::constants::has_parameters(constant) {
            true => Coef::from(&self.simplify(constant)).is_zero(),
            false => Quadrant::of_number(constant)
                .map_or_else(|| Coef::from(constant).is_zero(), Quadrant::is_zero),
        }
    }

    fn quadrant(&self, constant: &Expr) -> Option<Quadrant> {
        Quadrant::by_parts(constant, self)
    }
}
