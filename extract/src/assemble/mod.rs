//! The final assembly: the smallest way to write a sum of closed terms.
//!
//! Leaf count is not additive, so the answer is rebuilt from scratch. Four stages do that. Each owns its
//! data and the stage below it, and knows nothing of those above.
//!
//! | Stage | Owns | Answers |
//! |---|---|---|
//! | `answer::Composer` | The coefficients that it has read | What may change by a constant? |
//! | `simplifier::Simplifier` | Readings, ranked forms, written atoms | Which form of a sum is smallest? |
//! | `pricing::Pricer` | Leaves, layouts, polished products | What does this form cost? |
//! | `atoms::AtomTable` | The atoms, and the identities between them | Which forms are equal? |
//!
//! They all speak in *terms*: a number times powers of *atoms*, which are symbols, calls, sines and
//! cosines, radicals and irreducible sums. The numbers that tune them are in `tuning`.
//!
//! Given the integrand, the pricer also charges for each division by something that vanishes where the
//! integrand has a value, and the composer trades an inverse tangent with such a pole for one without.
//!
//! # One answer
//!
//! Take the pieces of a·∫sec³x dx, as rules might leave them:
//!
//! ```text
//! a/4 · log(1 + sin x)  -  a/4 · log(1 - sin x)  +  a/2 · sin x/(1 - sin² x)
//! ```
//!
//! 1. The composer has each piece read into a term. Reading 1 - sin² x makes the atoms sin x, cos x and
//!    tan x, records that tan x · cos x / sin x is 1, and finds that this sum is the term cos² x.
//! 2. It keeps the two logarithms apart, since they may change by constants, and prices them as they are,
//!    merged, and paired. The pair a/2 · artanh(sin x) wins.
//! 3. The simplifier sorts terms into groups by their radicals and calls: here one with the artanh, and one
//!    without. Within a group terms add as rational functions. Such a sum has several forms, as in
//!    sines, in tangents or in multiple angles, and those with a fair estimate are priced.
//! 4. The pricer polishes sin x/cos² x to sec x tan x with the recorded identity. It finds that a/2 is
//!    cheaper in front of both groups than in each.
//! 5. The simplifier writes the winner: `a*(sec(x)*tan(x) + arctanh(sin(x)))/2`.

/// Lets a stage use the stage that it owns as if that one's methods were its own.
macro_rules! stands_on {
    ($stage:ty, $field:ident: $below:ty) => {
        impl std::ops::Deref for $stage {
            type Target = $below;

            #[inline]
            fn deref(&self) -> &$below {
                &self.$field
            }
        }

        impl std::ops::DerefMut for $stage {
            #[inline]
            fn deref_mut(&mut self) -> &mut $below {
                &mut self.$field
            }
        }
    };
}

mod answer;
mod atoms;
mod pieces;
mod pricing;
mod simplifier;
mod term;
mod tuning;

use std::rc::Rc;

use answer::Composer;
pub use pieces::{Piece, plain_sum};
use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Assumptions, Expr};
use saturint_analysis::line::Line;
use simplifier::Simplifier;

/// The smallest form found of the sum of the pieces, up to a locally constant term.
///
/// It does not depend on their order. It is never larger than their plain sum, unless it avoids `I`.
pub fn assemble(pieces: &[Piece], x: &Expr) -> Expr {
    Assembler::new(x, &Assumptions::NONE).assemble(pieces)
}

/// Assembles several answers to one problem, doing the work that they share only once.
///
/// The form of an answer may depend on those that were assembled before it.
pub struct Assembler {
    x: Expr,
    assumptions: Assumptions,
    line: Option<Rc<Line>>,
    composer: Option<Composer>,
}

impl Assembler {
    pub fn new(x: &Expr, assumptions: &Assumptions) -> Assembler {
        Assembler { x: x.clone(), assumptions: assumptions.clone(), line: None, composer: None }
    }

    /// An assembler that spends some leaves on having no pole where this integrand has none.
    pub fn for_integrand(integrand: &Expr, x: &Expr, assumptions: &Assumptions) -> Assembler {
        Assembler {
            line: Some(Rc::new(Line::new(integrand, x, assumptions))),
            ..Assembler::new(x, assumptions)
        }
    }

    /// The false poles of an answer, if an integrand was given.
    pub fn defects(&self, answer: &Expr) -> usize {
        self.line.as_ref().map_or(0, |line| line.false_poles(answer))
    }

    /// As [`assemble`].
    pub fn assemble(&mut self, pieces: &[Piece]) -> Expr {
        // An assembly that halts leaves its composer half done, so only one that ends returns it.
        let mut composer = self.composer.take().unwrap_or_else(|| Composer::new(&self.x, self.line.clone()));
        let merged = pieces::merge_like(pieces);
        // The plain sum stands in where the assembly meets a hidden zero, or runs out of work.
        let Some(answer) = attempt(Budget::current().work / 2, || composer.compose(&merged)) else {
            return pieces::plain_sum(pieces);
        };
        self.composer = Some(composer);
        if answer.leaf_count() <= pieces::fewest_plain_leaves(pieces, &self.x) {
            return answer;
        }
        let plain = pieces::plain_sum(pieces);
        // An answer may shrink once the assumptions are applied to it, as sqrt(a²) does.
        let rank = |expr: &Expr| (expr.holds_i(), self.assumptions.simplify(expr).leaf_count());
        let is_shorter = rank(&plain) < rank(&answer);
        if is_shorter && self.defects(&plain) <= self.defects(&answer) { plain } else { answer }
    }
}

/// The smallest form found of an expression, equal to it on every principal branch.
pub fn simplify(expr: &Expr, x: &Expr) -> Expr {
    attempt(Budget::current().work / 2, || Simplifier::new(x, None).simplest(expr))
        .unwrap_or_else(|| expr.clone())
}

/// The same for a part of an answer to this integrand, with as few false poles as may be.
pub fn simplify_for(expr: &Expr, integrand: &Expr, x: &Expr, assumptions: &Assumptions) -> Expr {
    let simplest = || Simplifier::new(x, Some(Rc::new(Line::new(integrand, x, assumptions)))).simplest(expr);
    attempt(Budget::current().work / 2, simplest).unwrap_or_else(|| expr.clone())
}
