//! Sparse linear systems for undetermined coefficients.

use std::collections::BTreeMap;

use saturint_algebra::Coef;

/// The constant coefficients of a polynomial, by the exponents of its monomials.
pub type SparseVector = BTreeMap<Vec<u32>, Coef>;

/// A vector, and the combination of unknowns that gives it.
struct Row {
    vector: SparseVector,
    combination: BTreeMap<usize, Coef>,
}

fn subtract<K: Ord + Clone>(from: &mut BTreeMap<K, Coef>, multiple: &Coef, other: &BTreeMap<K, Coef>) {
    for (key, coef) in other {
        let rest = from.remove(key).unwrap_or_else(Coef::zero) - multiple * coef;
        from.extend((!rest.is_zero()).then(|| (key.clone(), rest)));
    }
}

/// The multiples of the columns whose sum is the target, by sparse elimination.
pub fn solve_linear(columns: Vec<SparseVector>, target: SparseVector) -> Option<BTreeMap<usize, Coef>> {
    let mut pivots: BTreeMap<Vec<u32>, Row> = BTreeMap::new();
    let reduce = |pivots: &BTreeMap<Vec<u32>, Row>, mut row: Row| {
        while let Some((key, coef)) = row.vector.last_key_value()
            && let Some(pivot) = pivots.get(key)
        {
            let multiple = coef / &pivot.vector[key];
            subtract(&mut row.vector, &multiple, &pivot.vector);
            subtract(&mut row.combination, &multiple, &pivot.combination);
        }
        row
    };
    for (index, vector) in columns.into_iter().enumerate() {
        let row = reduce(&pivots, Row { vector, combination: BTreeMap::from([(index, -Coef::one())]) });
        if let Some(key) = row.vector.keys().next_back() {
            pivots.insert(key.clone(), row);
        }
    }
    let rest = reduce(&pivots, Row { vector: target, combination: BTreeMap::new() });
    rest.vector.is_empty().then_some(rest.combination)
}

