//! Constants, computed once for each precision.

use std::sync::OnceLock;

use super::Real;

pub struct Constants<R> {
    pub pi: R,
    pub ln2: R,
    /// 1/0!, 1/1!, 1/2!, …
    pub inverse_factorials: Vec<R>,
    /// 1, 1/2, 1/3, …: enough for a series in the error of an `f64`.
    pub inverses: Vec<R>,
    bernoulli: OnceLock<Vec<R>>,
    euler_gamma: OnceLock<R>,
}

impl<R: Real> Constants<R> {
    pub fn new(pi: R, ln2: R) -> Constants<R> {
        let bits = R::bits() + 32;
        let inverse = |n: usize| R::from_f64(n as f64).recip();
        let mut inverse_factorials = vec![R::one()];
        while let Some(last) = inverse_factorials.last().filter(|last| last.exponent() > -bits) {
            inverse_factorials.push(last.times(&inverse(inverse_factorials.len())));
        }
        let inverses = (1..bits as usize / 40 + 2).map(inverse).collect();
        Constants {
            pi,
            ln2,
            inverse_factorials,
            inverses,
            bernoulli: OnceLock::new(),
            euler_gamma: OnceLock::new(),
        }
    }

    /// bₖ = B₂ₖ/(2k)! from k = 1 on, by (2k + 1) bₖ = -Σ bⱼ bₖ₋ⱼ, whose terms have one sign.
    pub fn bernoulli(&self) -> &[R] {
        self.bernoulli.get_or_init(|| {
            let mut numbers = vec![R::from_f64(12.0).recip()];
            for k in 2..R::bits() * 5 / 9 + 4 {
                let products = numbers.iter().zip(numbers.iter().rev()).map(|(a, b)| a.times(b));
                let sum = products.fold(R::ZERO, |sum, product| sum.plus(&product));
                numbers.push(sum.times(&R::from_f64(-(2 * k + 1) as f64).recip()));
            }
            numbers
        })
    }

    pub fn euler_gamma(&self, compute: impl FnOnce() -> R) -> &R {
        self.euler_gamma.get_or_init(compute)
    }
}
