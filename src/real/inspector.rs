//! Surveys of an answer, at several samples of the parameters if there are any.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use saturint_algebra::{Assumptions, Expr, Func, Node, Random};
use saturint_analysis::line::{Line, Survey, critical_functions};

use super::{Doubt, list_points};
use crate::Problem;

/// The samples for one parameter, and the most for several.
const SAMPLES: (usize, usize) = (5, 14);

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

    fn of(survey: &Survey) -> Faults {
        let (jumps, holes) = (
            survey.flaws.iter().filter(|f| f.jumps).count(),
            survey.flaws.iter().filter(|f| f.is_hole).count(),
        );
        Faults { complex: survey.complex.len(), jumps, holes }
    }
}

pub(super) struct Inspector {
    pub var: Expr,
    lines: Vec<Line>,
    surveys: RefCell<FxHashMap<Expr, Rc<[Survey]>>>,
}

impl Inspector {
    pub fn new(problem: &Problem) -> Inspector {
        let Problem { integrand, var, assumptions, .. } = problem;
        let mut lines = vec![Line::new(integrand, var)];
        let names: Vec<Expr> = lines[0].values().iter().map(|pair| pair.0.clone()).collect();
        let mut random = Random::new(2);
        for _ in 1..(SAMPLES.0 * names.len()).min(SAMPLES.1) {
            let Some(sample) = assumptions.sample(&names, &mut random) else { break };
            let values = names.iter().cloned().zip(sample.iter().map(|value| value.to_f64()));
            lines.push(Line::with_values(integrand, var, values.collect()));
        }
        Inspector { var: var.clone(), lines, surveys: RefCell::default() }
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn has_parameters(&self) -> bool {
        !self.lines[0].values().is_empty()
    }

    /// One for each line.
    pub fn surveys(&self, expr: &Expr) -> Rc<[Survey]> {
        let mut known = self.surveys.borrow_mut();
        known
            .entry(expr.clone())
            .or_insert_with(|| self.lines.iter().map(|line| line.survey(expr)).collect())
            .clone()
    }

    /// Whether its surveys have seen every point that could have a flaw.
    pub fn is_known(&self, expr: &Expr) -> bool {
        self.surveys(expr).iter().all(|survey| survey.is_complete)
    }

    /// Whether the integrand is real anywhere.
    pub fn has_cells(&self) -> bool {
        self.surveys(&Expr::zero()).iter().any(|survey| !survey.cells.is_empty())
    }

    pub fn faults_by_sample(&self, expr: &Expr) -> Vec<Faults> {
        self.surveys(expr).iter().map(Faults::of).collect()
    }

    pub fn faults(&self, expr: &Expr) -> Faults {
        self.faults_by_sample(expr).into_iter().fold(Faults::default(), |all, one| Faults {
            complex: all.complex + one.complex,
            jumps: all.jumps + one.jumps,
            holes: all.holes + one.holes,
        })
    }

    /// Whether two expressions differ by a constant on each cell where the integrand is real.
    pub fn are_parallel(&self, old: &Expr, new: &Expr) -> bool {
        let surveys = [self.surveys(old), self.surveys(new)];
        surveys.iter().all(|surveys| {
            self.lines.iter().zip(surveys.iter()).all(|(line, own)| line.are_parallel(old, new, &own.cells))
        })
    }

    /// The new form of an answer if it is no worse in any way, and else the old one.
    pub fn unless_worse(&self, old: Expr, new: Expr) -> Expr {
        let is_no_worse = || {
            let (before, after) = (self.faults(&old), self.faults(&new));

            (after.complex == 0 || before.complex > 0)
                && (after.jumps, after.holes) <= (before.jumps, before.holes)
                && self.is_known(&new) >= self.is_known(&old)
        };
        if new != old && is_no_worse() { new } else { old }
    }

    /// What stands in the way of calling the answer continuous.
    pub fn doubt(&self, answer: &Expr) -> Doubt {
        let surveys = self.surveys(answer);
        let flaws = || surveys.iter().flat_map(|survey| &survey.flaws);
        let (faults, first) = (self.faults(answer), &self.lines[0]);
        let suspects = || {
            let (places, are_all) = first.critical_places(&[answer]);
            match (places.is_empty(), are_all && surveys[0].is_complete) {
                (true, _) => "points that could not be found".into(),
                (false, true) => list_points(&self.var, places.iter()),
                (false, false) => {
                    list_points(&self.var, places.iter()) + ", and at points that could not be found"
                }
            }
        };
        if faults.jumps > 0 {
            let places = flaws().filter(|flaw| flaw.jumps).map(|flaw| &flaw.point.place);
            Doubt::Unknown(format!("the answer jumps at {}", list_points(&self.var, places)))
        } else if faults.holes > 0 {
            let places = flaws().map(|flaw| &flaw.point.place);
            Doubt::Slight(format!("the answer has no value at {}", list_points(&self.var, places)))
        } else if self.breaks_only_at_poles(answer) {
            Doubt::None
        } else if !self
            .lines
            .iter()
            .zip(surveys.iter())
            .all(|(line, own)| own.is_complete && line.agrees_with_quadrature(answer, own))
        {
            Doubt::Unknown(format!("the answer may jump at {}", suspects()))
        } else if self.has_parameters() {
            let has_suspects = !first.critical_places(&[answer]).0.is_empty();
            let place = if has_suspects { format!(" at {}", suspects()) } else { String::new() };
            Doubt::Slight(format!(
                "only sample values of the parameters were examined: for others the answer may jump{place}"
            ))
        } else {
            Doubt::None
        }
    }

    /// Whether the answer is analytic but for poles and logarithms at which the integrand has no value.
    /// That holds for all parameters, and such a point is no jump.
    fn breaks_only_at_poles(&self, answer: &Expr) -> bool {
        let (assumptions, line) = (Assumptions::current(), &self.lines[0]);
        let poles = saturint_analysis::line::denominators(&line.integrand, &self.var);
        let is_pole = |function: &Expr| {
            poles.iter().any(|pole| pole == function || *pole == function.distribute(&Expr::int(-1)))
        };
        let is_safe = |function: &Expr| assumptions.is_real(function) && assumptions.is_nonzero(function);
        let smooth = answer.replace(&mut |part| match part.as_unary()? {
            (Func::Log, argument) => {
                argument.as_unary().filter(|call| call.0 == Func::Abs).map(|call| call.1.recip())
            }
            _ => None,
        });
        let mut is_smooth = true;
        smooth.visit(&mut |part| {
            if part.is_free_of(&self.var) || matches!(part.node(), Node::Sum(_) | Node::Product(_)) {
                return;
            }
            let is_meromorphic = part
                .as_call()
                .map_or(part.exponent().as_integer().is_some(), |call| call.0.is_trigonometric());
            let (functions, are_all) = critical_functions(part, &self.var);
            let has_real_arguments = part.children().all(|child| assumptions.is_real(child));
            is_smooth &= are_all
                && has_real_arguments
                && functions.iter().all(|own| is_safe(own) || (is_meromorphic && is_pole(own)));
        });
        is_smooth
    }
}
