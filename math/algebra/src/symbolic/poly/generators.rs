//! The lists of generators that give monomials their meaning.
//!
//! Most generators are letters. A list of those is known by a set of bits, and is made only once, so
//! that arithmetic neither compares generators nor counts references that other threads count too.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use triomphe::Arc;

use super::packing::{MAX_GENERATORS, Packing};
use crate::Expr;
use crate::budget::{Halt, halt};

/// A sorted list of distinct generators.
#[derive(Clone)]
pub enum Generators {
    Permanent(&'static List),
    Counted(Arc<List>),
}

pub struct List {
    /// The bits of the generators, if all are letters.
    letters: Option<u64>,
    generators: Vec<Expr>,
}

/// Where each generator of one list stands in a longer one.
pub type Places = SmallVec<[u8; 24]>;

static EMPTY: List = List { letters: Some(0), generators: Vec::new() };

/// The permanent list of these letters, unless its slots are taken. So memory stays bounded.
fn permanent(letters: u64, list: impl Fn() -> List) -> Option<&'static List> {
    const SLOTS: usize = 1 << 12;
    const PROBES: usize = 4;
    static LISTS: [OnceLock<Box<List>>; SLOTS] = [const { OnceLock::new() }; SLOTS];
    if letters == 0 {
        return Some(&EMPTY);
    }
    let first = FxBuildHasher.hash_one(letters) as usize % SLOTS;
    let mut lists = (0..PROBES).map(|probe| &**LISTS[first ^ probe].get_or_init(|| Box::new(list())));
    lists.find(|list| list.letters == Some(letters))
}

impl Generators {
    pub fn new<'a>(sorted: impl ExactSizeIterator<Item = &'a Expr> + Clone) -> Generators {
        if sorted.len() > MAX_GENERATORS {
            halt(Halt::TooLarge("the number of parameters"));
        }
        debug_assert!(sorted.clone().is_sorted_by(|a, b| a < b));
        let letters = sorted.clone().map(Expr::letter_bit).sum();
        Generators::of(letters, || sorted.clone().cloned().collect())
    }

    fn of(letters: Option<u64>, generators: impl Fn() -> Vec<Expr>) -> Generators {
        let list = || List { letters, generators: generators() };
        let known = letters.and_then(|letters| permanent(letters, list));
        known.map_or_else(|| Generators::Counted(Arc::new(list())), Generators::Permanent)
    }

    #[inline]
    fn list(&self) -> &List {
        match self {
            Generators::Permanent(list) => list,
            Generators::Counted(list) => list,
        }
    }

    #[inline]
    fn letters_with(&self, other: &Generators) -> Option<(u64, u64)> {
        self.list().letters.zip(other.list().letters)
    }

    #[inline]
    pub fn packing(&self) -> Packing {
        Packing::of(self.len())
    }

    pub fn index(&self, generator: &Expr) -> Option<usize> {
        self.iter().position(|own| own == generator)
    }

    /// The places of these generators among `all`, if every one is there.
    pub fn places(&self, all: &Generators) -> Option<Places> {
        let mut rest = all.iter().enumerate();
        self.iter().map(|own| rest.find(|(_, other)| own == *other).map(|(place, _)| place as u8)).collect()
    }

    pub fn includes(&self, other: &Generators) -> bool {
        let mut rest = self.iter();
        match self.letters_with(other) {
            Some((own, others)) => others & !own == 0,
            None => other.iter().all(|generator| rest.any(|own| own == generator)),
        }
    }

    pub fn union(&self, other: &Generators) -> Generators {
        let (long, short) = if self.len() < other.len() { (other, self) } else { (self, other) };
        if long.includes(short) {
            return long.clone();
        }
        match self.letters_with(other) {
            Some((own, others)) => {
                Generators::of(Some(own | others), || merged(long, short).cloned().collect())
            }
            None => Generators::new(merged(long, short)),
        }
    }
}

fn merged<'a>(a: &'a [Expr], b: &'a [Expr]) -> smallvec::IntoIter<[&'a Expr; 16]> {
    let mut merged = SmallVec::new();
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].cmp(&b[j]);
        merged.push(if order == Ordering::Greater { &b[j] } else { &a[i] });
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
    merged.extend(a[i..].iter().chain(&b[j..]));
    merged.into_iter()
}

impl Default for Generators {
    fn default() -> Generators {
        Generators::Permanent(&EMPTY)
    }
}

impl Deref for Generators {
    type Target = [Expr];

    #[inline]
    fn deref(&self) -> &[Expr] {
        &self.list().generators
    }
}

impl PartialEq for Generators {
    #[inline]
    fn eq(&self, other: &Generators) -> bool {
        self.letters_with(other).map_or_else(|| **self == **other, |(own, others)| own == others)
    }
}

impl Eq for Generators {}

impl Hash for Generators {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.list().letters {
            Some(letters) => letters.hash(state),
            None => (**self).hash(state),
        }
    }
}

impl Ord for Generators {
    fn cmp(&self, other: &Generators) -> Ordering {
        if self == other { Ordering::Equal } else { (**self).cmp(other) }
    }
}

impl PartialOrd for Generators {
    fn partial_cmp(&self, other: &Generators) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// There are more subsets than slots, so both kinds of list meet.
    #[test]
    fn lists_behave_as_their_generators_do() {
        let names = ["a", "A", "alpha", "b", "B", "c", "d", "e", "m", "n", "x", "y", "z", "Z"];
        let all = names.map(Expr::symbol);
        let subset = |bits: usize| {
            Vec::from_iter((0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at].clone()))
        };
        let list = |bits| Generators::new(subset(bits).iter());
        for a in 0..1 << all.len() {
            let b = a * 7919 % (1 << all.len());
            assert_eq!(*list(a).union(&list(b)), subset(a | b));
            assert_eq!(list(a).includes(&list(b)), a | b == a);
            assert_eq!(list(a).cmp(&list(b)), subset(a).cmp(&subset(b)));
            assert_eq!(FxBuildHasher.hash_one(list(a).union(&list(b))), FxBuildHasher.hash_one(list(a | b)));
        }
    }
}
