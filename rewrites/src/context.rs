//! What a rule and its procedure are told.

use saturint_algebra::{Assumptions, Expr};

/// A position in a set of rules. Among rules of one stage, the earlier is preferred.
pub type RuleId = usize;

/// What a rule may know besides its integrand.
pub struct Context<'a> {
    pub var: &'a Expr,
    pub assumptions: &'a Assumptions,
    /// Apply formulas wherever they are valid.
    pub ignore_regions: bool,
    /// Offer every step, also those that seldom lead to a smaller answer.
    pub exhaustive: bool,
    /// An antiderivative of an auxiliary integrand, once the strategy has found one.
    pub antiderivative: &'a dyn Fn(&Expr) -> Option<Expr>,
}

/// How much is asked of the identities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// The smallest form, if it is another.
    Smallest,
    /// Also forms that are larger, but may suit a rule that the smallest does not.
    Any,
}
