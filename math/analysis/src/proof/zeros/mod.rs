//! The zeros and singular points of a function, on an interval or on the whole line.
//!
//! They are solved for exactly where that can be done (`solve`, `levels`). Otherwise they are excluded or
//! enclosed by Sturm's theorem, interval arithmetic and monotonicity (`isolate`), never by looking at
//! values on a grid. The judge is asked whatever depends on the parameters, so a list holds wherever its
//! choices do. It may have points too many, but it has none too few unless it says so.
//!
//! `singular` reduces singular points to zeros, `reality` tells where a function is real, and `places` keeps
//! what is found.

mod borders;
mod impulses;
mod isolate;
mod kernel;
mod levels;
mod places;
mod reality;
mod singular;
mod solve;
mod span;

use std::cell::OnceCell;
use std::cmp::Ordering;

pub use borders::{Border, borders};
pub use impulses::impulses;
pub(crate) use kernel::{InKernel, coefficients};
pub use kernel::{in_half_angle, norm};
pub use places::Place;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Interval};
pub use solve::affine;
pub use span::Span;

use crate::Judge;

/// What finding the zeros of one function may spend.
const ZEROS_WORK: u64 = 2_000_000;
/// How many roots, steps and kernels may be removed one after another.
const MAX_DEPTH: u32 = 12;
/// How many members of a periodic family are listed, and how many if it has more or no end.
const MAX_FAMILY: i64 = 300;
const FEW: i64 = 5;
/// A point without a closed form is a fraction that is right to this many bits.
const INEXACT_BITS: i64 = 80;
/// Collects places inside a span.
pub struct Locator<'a> {
    var: Expr,
    span: Span,
    judge: &'a Judge,
    /// The assumptions, and that the variable lies in the span.
    within: OnceCell<Assumptions>,
    places: Vec<Place>,
    depth: u32,
    /// How many derivatives were taken to reach the present question.
    derivatives: u32,
    /// Whether a zero without a closed form is worth enclosing.
    encloses: bool,
    /// If present, the functions that were taken to be real, so that the list is complete only where they are.
    provisos: Option<Vec<Expr>>,
    /// False once there may be a point that was not found.
    pub is_complete: bool,
}

impl<'a> Locator<'a> {
    pub fn new(var: &Expr, span: &Span, judge: &'a Judge) -> Locator<'a> {
        Locator {
            var: var.clone(),
            span: span.clone(),
            judge,
            within: OnceCell::new(),
            places: Vec::new(),
            depth: 0,
            derivatives: 0,
            encloses: true,
            provisos: None,
            is_complete: true,
        }
    }

    /// For a caller to whom a zero without a closed form is of no use.
    pub fn only_exact(self) -> Locator<'a> {
        Locator { encloses: false, ..self }
    }

    /// For a caller who sees to it that the [provisos](Self::provisos) are real where it matters.
    pub(crate) fn with_provisos(self) -> Locator<'a> {
        Locator { provisos: Some(Vec::new()), ..self }
    }

    pub(crate) fn provisos(&self) -> &[Expr] {
        self.provisos.as_deref().unwrap_or_default()
    }

    /// A fresh one for a question that this one has.
    fn inner(&self, span: &Span) -> Locator<'a> {
        Locator {
            depth: self.depth + 1,
            derivatives: self.derivatives,
            ..Locator::new(&self.var, span, self.judge)
        }
    }

    fn within(&self) -> &Assumptions {
        self.within
            .get_or_init(|| self.span.confining(&self.var, self.judge.assumptions().with_real_symbols()))
    }

    /// Bounds on a function in the span, unless it may be complex.
    fn range(&self, function: &Expr) -> Option<Interval> {
        let rough = self.judge.bounds(function, &self.var, self.span.hull(&self.var, self.judge));
        if self.judge.speaks_of_one_point() || rough.is_some_and(|rough| rough.sign().is_some()) {
            return rough;
        }
        self.within().range(function)
    }

    /// The sign that a function has in the whole span, if it keeps one.
    pub fn steady_sign(mut self, function: &Expr) -> Option<Ordering> {
        self.encloses = false;
        self.range(function).and_then(Interval::sign).or_else(|| {
            self.judge.tentatively(|| {
                self.add_borders(function);
                self.add_zeros(function);
                if !self.is_complete || !self.places.is_empty() {
                    return None;
                }
                self.span.sign_inside(function, &self.var, self.judge)
            })
        })
    }

    pub fn add_zeros(&mut self, function: &Expr) {
        self.search(|own| own.zeros(function));
    }

    fn search(&mut self, task: impl FnOnce(&mut Locator) -> Option<()>) {
        let depth = self.depth;
        self.is_complete &= attempt(ZEROS_WORK, || task(self)).flatten().is_some();
        self.depth = depth;
    }
}
