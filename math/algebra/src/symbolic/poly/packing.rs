//! Monomials packed in 128 bits.

use crate::budget::{Halt, halt};

/// One field for each generator, the last generator highest, so that monomials multiply by addition
/// and compare in the order in which sums are printed. The top bit of a field catches overflow.
pub type Monomial = u128;

pub const MAX_GENERATORS: usize = 64;

/// The fields of the monomials in a given number of generators.
#[derive(Clone, Copy)]
pub struct Packing {
    guards: Monomial,
    width: usize,
}

static LAYOUTS: [Packing; MAX_GENERATORS + 1] = {
    let mut layouts = [Packing { guards: 0, width: 32 }; MAX_GENERATORS + 1];
    let mut count = 1;
    while count <= MAX_GENERATORS {
        let width = if count < 4 { 32 } else { 128 / count };
        layouts[count].width = width;
        let mut field = 1;
        while field <= count {
            layouts[count].guards |= 1 << (field * width - 1);
            field += 1;
        }
        count += 1;
    }
    layouts
};

impl Packing {
    #[inline]
    pub fn of(generators: usize) -> Packing {
        LAYOUTS[generators]
    }

    #[inline]
    pub fn exponent(self, monomial: Monomial, index: usize) -> u32 {
        (monomial >> (index * self.width)) as u32 & (u32::MAX >> (32 - self.width))
    }

    #[inline]
    pub fn power(self, index: usize, exponent: u32) -> Monomial {
        if exponent >> (self.width - 1) != 0 {
            halt(Halt::TooLarge("a degree"));
        }
        Monomial::from(exponent) << (index * self.width)
    }

    #[inline]
    pub fn overflows(self, monomial: Monomial) -> bool {
        monomial & self.guards != 0
    }

    #[inline]
    pub fn divide(self, monomial: Monomial, divisor: Monomial) -> Option<Monomial> {
        monomial.checked_sub(divisor).filter(|&quotient| !self.overflows(quotient))
    }

    /// The smaller exponent in every field.
    #[inline]
    pub fn gcd(self, a: Monomial, b: Monomial) -> Monomial {
        let not_less = ((a | self.guards) - b) & self.guards;
        let from_b = not_less - (not_less >> (self.width - 1));
        (b & from_b) | (a & !from_b)
    }

    /// Whether no field is zero.
    #[inline]
    pub fn uses_all(self, monomial: Monomial) -> bool {
        ((monomial | self.guards) - (self.guards >> (self.width - 1))) & self.guards == self.guards
    }
}
