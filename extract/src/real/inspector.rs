//! Surveys of an answer's values at the sample. They choose among forms, and check what was proved.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_analysis::Judge;
use saturint_analysis::line::{Line, Survey};

/// Counts of what is amiss, the worst first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Faults {
    pub complex: usize,
    pub jumps: usize,
    pub holes: usize,
}

impl Faults {
    pub fn is_none(self) -> bool {
        self == Faults::default()
    }
}

pub(super) struct Inspector<'a> {
    pub line: Line,
    pub judge: &'a Judge,
    surveys: RefCell<FxHashMap<Expr, Rc<Survey>>>,
}

impl<'a> Inspector<'a> {
    pub fn new(integrand: &Expr, var: &Expr, judge: &'a Judge) -> Inspector<'a> {
        Inspector {
            line: Line::at(integrand, var, judge.sample(), &judge.assumptions()),
            judge,
            surveys: RefCell::default(),
        }
    }

    /// Without any, what the survey sees holds for the whole problem.
    pub fn has_parameters(&self) -> bool {
        !self.line.values().is_empty()
    }

    pub fn survey(&self, expr: &Expr) -> Rc<Survey> {
        self.surveys
            .borrow_mut()
            .entry(expr.clone())
            .or_insert_with(|| Rc::new(self.line.survey(expr)))
            .clone()
    }

    pub fn faults(&self, expr: &Expr) -> Faults {
        let survey = self.survey(expr);
        Faults {
            complex: survey.complex.len(),
            jumps: survey.flaws.iter().filter(|flaw| flaw.jumps).count(),
            holes: survey.flaws.iter().filter(|flaw| flaw.is_hole).count(),
        }
    }

    /// Whether two expressions differ by a constant on each cell where the integrand is real.
    pub fn are_parallel(&self, old: &Expr, new: &Expr) -> bool {
        [old, new].iter().all(|own| self.line.are_parallel(old, new, &self.survey(own).cells))
    }

    /// The new form of an answer if it is no worse in any way, and else the old one.
    pub fn unless_worse(&self, old: Expr, new: Expr) -> Expr {
        let is_no_worse = || {
            let (before, after) = (self.faults(&old), self.faults(&new));
            (after.complex == 0 || before.complex > 0)
                && (after.jumps, after.holes) <= (before.jumps, before.holes)
                && self.survey(&new).is_complete >= self.survey(&old).is_complete
        };
        if new != old && is_no_worse() { new } else { old }
    }
}
