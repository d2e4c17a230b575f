//! Stable sorting that is compiled once.
//!
//! The standard sort is compiled anew for each type and each closure, at over 10 kB a copy, which made up a
//! fifth of the program and of the time to build it. Here it sorts positions, through one function pointer.
//! Only the few sorts in the inner loops of the algebra have copies of their own.

use std::cmp::Ordering;

/// Up to this length, items are inserted one by one, which needs no list of positions.
const SHORT: usize = 12;

pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is computed once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let sources = sorted_positions(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return rearrange(self, &sources);
        }
        for next in 1..self.len() {
            let mut at = next;
            while at > 0 && compare(&self[at], &self[at - 1]).is_lt() {
                self.swap(at, at - 1);
                at -= 1;
            }
        }
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys = Vec::from_iter(self.iter().map(key));
            rearrange(self, &sorted_positions(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
        }
    }
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..count);
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings to each place the item that began at its source. One that began at an earlier place has been
/// swapped away, to that place's own source.
fn rearrange<T>(items: &mut [T], sources: &[usize]) {
    let mut taken_from = Vec::with_capacity(sources.len());
    for (place, &source) in sources.iter().enumerate() {
        let mut source = source;
        while source < place {
            source = taken_from[source];
        }
        taken_from.push(source);
        items.swap(place, source);
    }
}

#[cfg(test)]
mod tests {
    use super::Sorting;
    use crate::Random;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = Random::new(1);
        for length in 0..80 {
            let items = Vec::from_iter((0..length).map(|at| (random.below(9), at)));
            let [mut wanted, mut by_order, mut by_key] = [items.clone(), items.clone(), items];
            wanted.sort_by_key(|item| item.0);
            by_order.order_by(|a, b| a.0.cmp(&b.0));
            by_key.order_by_key(|item| item.0);
            assert_eq!((&by_order, &by_key), (&wanted, &wanted));
        }
    }
}
