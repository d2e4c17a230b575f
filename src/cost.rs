//! How the size of an answer is measured.

use crate::Expression;

/// Measures finished answers. The one of least size wins among those of the simplest class of
/// function, and among those without `I` if there are any.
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
