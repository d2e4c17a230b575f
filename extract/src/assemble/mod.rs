//! The final assembly: the smallest way to write a sum of closed terms.
//!
//! Leaf count is not additive, so the answer is rebuilt from scratch:
//!
//! 1. `read` turns each piece into a *term*: a number times powers of *atoms*, which are symbols,
//!    calls, sines and cosines, radicals and irreducible sums.
//! 2. `logs` and `inverses` simplify the logarithms and arctangents that may change by a constant.
//! 3. `groups` sorts terms by their radicals and calls. Within a group they add as rational
//!    functions (`collect`), and that sum has several forms (`forms`, `trig`, `angles`).
//! 4. `nest` pulls out common factors, `polish` rewrites each product with the known identities,
//!    and `cost` places signs and numbers. All three count leaves without building expressions.
//! 5. `write` builds the winner.

mod angles;
mod collect;
mod cost;
mod factor;
mod forms;
mod groups;
mod inverses;
mod logs;
mod nest;
mod pieces;
mod polish;
mod radicals;
mod read;
mod surds;
mod term;
mod trig;
mod workspace;
mod write;

pub use pieces::plain_sum;
use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Coef, Expr};
use workspace::Workspace;

/// One closed term of an antiderivative: `coef · factor · body`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Free of the variable.
    pub coef: Coef,
    /// Locally constant, such as √(cos u) √(sec u).
    pub factor: Expr,
    pub body: Expr,
}

/// The smallest form found of the sum of the pieces, up to a locally constant term.
///
/// It does not depend on their order. It is never larger than their plain sum, unless it avoids `I`.
pub fn assemble(pieces: &[Piece], x: &Expr) -> Expr {
    Assembler::new(x).assemble(pieces)
}

/// Assembles several answers to one problem, doing the work that they share only once.
///
/// The form of an answer may depend on those that were assembled before it.
pub struct Assembler {
    x: Expr,
    workspace: Option<Workspace>,
}

impl Assembler {
    pub fn new(x: &Expr) -> Assembler {
        Assembler { x: x.clone(), workspace: None }
    }

    /// As [`assemble`].
    pub fn assemble(&mut self, pieces: &[Piece]) -> Expr {
        // An assembly that halts leaves its workspace half done, so only one that ends returns it.
        let mut workspace = self.workspace.take().unwrap_or_else(|| Workspace::new(&self.x));
        let merged = pieces::merge_like(pieces);
        // The plain sum stands in where the assembly meets a hidden zero, or runs out of work.
        let Some(answer) = attempt(Budget::current().work / 2, || workspace.assemble(&merged)) else {
            return pieces::plain_sum(pieces);
        };
        self.workspace = Some(workspace);
        if answer.leaf_count() <= pieces::fewest_plain_leaves(pieces, &self.x) {
            return answer;
        }
        std::cmp::min_by_key(answer, pieces::plain_sum(pieces), |expr| (expr.holds_i(), expr.leaf_count()))
    }
}

/// The smallest form found of an expression, equal to it on every principal branch.
pub fn simplify(expr: &Expr, x: &Expr) -> Expr {
    attempt(Budget::current().work / 2, || Workspace::new(x).simplest(expr)).unwrap_or_else(|| expr.clone())
}
