//! Short expressions for elements of a tower.

use crate::{Coef, Expr};

pub(super) fn compact(value: &Coef) -> Expr {
    value.to_factored_expr()
}
