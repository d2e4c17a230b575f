//! The constants of the elementary functions, computed once for each precision.

use super::Real;

pub struct Constants<R> {
    pub pi: R,
    pub ln2: R,
    /// 1/0!, 1/1!, 1/2!, …
    pub inverse_factorials: Vec<R>,
    /// 1, 1/2, 1/3, …: enough for a series in the error of an `f64`.
    pub inverses: Vec<R>,
}

impl<R: Real> Constants<R> {
    pub fn new(pi: R, ln2: R) -> Constants<R> {
        let bits = R::bits() + 32;
        let inverse = |n: usize| R::from_f64(n as f64).recip();
        let mut inverse_factorials = vec![R::one()];
        while let Some(last) = inverse_factorials.last().filter(|last| last.exponent() > -bits) {
            inverse_factorials.push(last.times(&inverse(inverse_factorials.len())));
        }
        Constants {
            pi,
            ln2,
            inverse_factorials,
            inverses: (1..bits as usize / 40 + 2).map(inverse).collect(),
        }
    }
}
