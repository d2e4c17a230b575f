//! How the size of an answer is measured.

use rustc_hash::FxHashSet;

use crate::Expression;

/// Measures finished answers. The one of least size wins among those of the simplest class of
/// function, and among those without `I` if there are any. Ties go to the lower leaf count.
///
/// A model chooses among the extractor's few candidates, which are picked by estimated leaf count.
pub trait CostModel: Send + Sync {
    /// The size of an answer that was derived in this many steps.
    fn size(&self, answer: &Expression, steps: usize) -> u64;
}

/// The default: [`Expression::leaf_count`].
#[derive(Clone, Copy, Debug, Default)]
pub struct LeafCount;

impl CostModel for LeafCount {
    fn size(&self, answer: &Expression, _steps: usize) -> u64 {
        answer.leaf_count()
    }
}

/// The number of distinct subexpressions, so that a repeated part counts once.
#[derive(Clone, Copy, Debug, Default)]
pub struct DagSize;

impl CostModel for DagSize {
    fn size(&self, answer: &Expression, _steps: usize) -> u64 {
        let mut distinct = FxHashSet::default();
        answer.0.visit(&mut |part| _ = distinct.insert(part));
        distinct.len() as u64
    }
}

/// The number of steps in the derivation.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepCount;

impl CostModel for StepCount {
    fn size(&self, _answer: &Expression, steps: usize) -> u64 {
        steps as u64
    }
}
