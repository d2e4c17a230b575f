//! What an integral holds, and the steps that turn it into others.

pub(crate) mod powers;
pub(crate) mod step;

use saturint_algebra::Expr;

use self::powers::Powers;

/// An integrand without constant factors, so that equal integrals meet in the e-graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Integrand {
    /// An expression in which no structure has been recognised.
    Expression(Expr),
    Powers(Powers),
}

impl Integrand {
    /// The integrand with respect to the variable of integration.
    pub fn to_expr(&self) -> Expr {
        match self {
            Integrand::Expression(expr) => expr.clone(),
            Integrand::Powers(powers) => powers.to_expr(),
        }
    }

    /// The function of the variable in which a product of powers is written.
    pub fn kernel(&self) -> Option<&Expr> {
        if let Integrand::Powers(powers) = self { Some(&powers.kernel().t) } else { None }
    }

    /// A rough measure of the work that rewriting this integrand takes.
    pub fn weight(&self) -> usize {
        match self {
            Integrand::Expression(expr) => expr.leaf_count() as usize,
            Integrand::Powers(powers) => powers.poly().size(),
        }
    }
}
