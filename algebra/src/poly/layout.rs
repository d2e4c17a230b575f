//! Monomials packed in 128 bits, and the generator lists that give them meaning.

use std::cmp::Ordering;
use std::ops::Deref;

use smallvec::SmallVec;
use triomphe::Arc;

use crate::Expr;
use crate::budget::{Halt, halt};

/// One field for each generator, the last generator highest, so that monomials multiply by addition
/// and compare in the order in which sums are printed. The top bit of a field catches overflow.
pub type Monomial = u128;

const MAX_GENERATORS: usize = 64;

/// The fields of the monomials in a given number of generators.
#[derive(Clone, Copy)]
pub struct Layout {
    guards: Monomial,
    width: usize,
}

static LAYOUTS: [Layout; MAX_GENERATORS + 1] = {
    let mut layouts = [Layout { guards: 0, width: 32 }; MAX_GENERATORS + 1];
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

impl Layout {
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

/// A sorted list of distinct generators. The empty list needs no allocation.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Generators(Option<Arc<[Expr]>>);

/// Where each generator of one list stands in a longer one.
pub type Places = SmallVec<[u8; 24]>;

impl Generators {
    pub fn new<'a>(sorted: impl ExactSizeIterator<Item = &'a Expr>) -> Generators {
        if sorted.len() > MAX_GENERATORS {
            halt(Halt::TooLarge("the number of parameters"));
        }
        Generators((sorted.len() > 0).then(|| sorted.cloned().collect()))
    }

    #[inline]
    pub fn layout(&self) -> Layout {
        LAYOUTS[self.len()]
    }

    pub fn index(&self, generator: &Expr) -> Option<usize> {
        self.iter().position(|own| own == generator)
    }

    /// The places of these generators among `all`, if every one is there.
    pub fn places(&self, all: &Generators) -> Option<Places> {
        let mut rest = all.iter().enumerate();
        self.iter().map(|own| rest.find(|(_, other)| own == *other).map(|(place, _)| place as u8)).collect()
    }

    pub fn union(&self, other: &Generators) -> Generators {
        let (long, short) = if self.len() < other.len() { (other, self) } else { (self, other) };
        let mut rest = long.iter();
        if short.iter().all(|generator| rest.any(|own| own == generator)) {
            return long.clone();
        }
        let mut merged: SmallVec<[&Expr; 16]> = SmallVec::new();
        let (mut i, mut j) = (0, 0);
        while i < long.len() && j < short.len() {
            let order = long[i].cmp(&short[j]);
            merged.push(if order == Ordering::Greater { &short[j] } else { &long[i] });
            i += usize::from(order.is_le());
            j += usize::from(order.is_ge());
        }
        merged.extend(long[i..].iter().chain(&short[j..]));
        Generators::new(merged.iter().copied())
    }
}

impl Deref for Generators {
    type Target = [Expr];
    #[inline]
    fn deref(&self) -> &[Expr] {
        self.0.as_deref().unwrap_or(&[])
    }
}
