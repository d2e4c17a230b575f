//! Real and complex floating-point numbers: `f64`, double-double, and any precision.

mod big;
mod complex;
mod constants;
mod double;
mod real;
mod single;

pub use big::{Big, MAX_PRECISION, with_precision};
pub use complex::{Complex, MAX_EXPONENTIAL};
pub use double::Double;
pub use real::{Real, ZERO_EXPONENT};

/// Charges this many arithmetic operations to the budget.
pub fn spend_steps<R: Real>(count: u64) {
    let bits = R::bits() as u64;
    let eighths =
        if R::bits() > Double::bits() { 16 + bits / 16 + bits * bits / 16384 } else { (bits / 50).pow(2) };
    saturint_algebra::budget::spend(count * eighths / 8 + 1);
}

#[cfg(test)]
mod tests {
    use saturint_algebra::Rational;

    use super::*;

    fn identities_hold<R: Real>() {
        let close =
            |a: R, b: &R| assert!(a.is_finite() && a.minus(b).exponent() < b.exponent() + 16 - R::bits());
        let one = R::one();
        for (numerator, denominator) in [(1, 3), (22, 7), (1, 50), (123, 5), (3, 2)] {
            let x = R::from_rational(&Rational::new(numerator, denominator));
            close(x.times(&R::from_f64(denominator as f64)), &R::from_f64(numerator as f64));
            close(x.times(&x.recip()), &one);
            close(x.sqrt().squared(), &x);
            close(x.exp().ln(), &x);
            close(x.scale(1).exp(), &x.exp().squared());
            let (sin, cos) = x.sin_cos();
            close(x.scale(1).sin_cos().0, &sin.times(&cos).scale(1));
            close(x.atan2(&one).plus(&one.atan2(&x)), &R::pi().scale(-1));
            assert!((sin.to_f64() - x.to_f64().sin()).abs() < 1e-14);
            assert!((x.ln().to_f64() - x.to_f64().ln()).abs() < 1e-14);
        }
        close(R::pi().times(&R::from_f64(6.0).recip()).sin_cos().0, &R::from_f64(0.5));
        close(
            R::from_rational(&Rational::from(3).pow(200)),
            &(0..200).fold(one, |power, _| power.times(&R::from_f64(3.0))),
        );
        assert!(!R::ZERO.recip().is_finite() && !R::ZERO.ln().is_finite());
    }

    #[test]
    fn every_precision_delivers_its_bits() {
        identities_hold::<f64>();
        identities_hold::<Double>();
        for bits in [128, 256, 700, 2560] {
            with_precision(bits, identities_hold::<Big>);
        }
    }
}
