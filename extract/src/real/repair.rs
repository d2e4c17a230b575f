//! Making one answer real and continuous, and telling how far that has succeeded.

use saturint_algebra::budget::Halt;
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::zeros::Place;
use saturint_numeric::{Verdict, check_antiderivative_where_real};

use super::continuity::{Examiner, Report};
use super::inspector::Inspector;
use super::{forms, signs};

/// Why an answer is not called continuous.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Jumps(Vec<Place>),
    /// At these places, and at others that could not be found unless they are all.
    MayJump {
        places: Vec<Place>,
        are_all: bool,
    },
    Holes(Vec<Place>),
    Halted(Halt),
    /// Some values of the parameters were not looked at.
    Unexamined,
}

impl Doubt {
    pub fn allows_jumps(&self) -> bool {
        !matches!(self, Doubt::Holes(_))
    }
}

/// An answer on the real line.
#[derive(Clone, Debug)]
pub struct Repaired {
    pub answer: Expr,
    /// The conditions under which its derivative is the integrand. Its continuity may need more.
    pub needs: Assumptions,
    pub doubt: Option<Doubt>,
    /// Whether it is complex at the sample, or would be without `Re`.
    pub is_complex: bool,
    /// What it divides by that is neither proved nor chosen to be nonzero.
    pub unproved_divisors: Vec<Expr>,
}

impl Repaired {
    /// An answer whose continuity was not looked at.
    pub fn unexamined(answer: Expr, needs: Assumptions, doubt: Option<Doubt>) -> Repaired {
        Repaired { answer, needs, doubt, is_complex: false, unproved_divisors: Vec::new() }
    }
}

pub struct Repairer<'a> {
    inspector: Inspector<'a>,
    pub(super) examiner: Examiner<'a>,
}

impl<'a> Repairer<'a> {
    pub fn new(integrand: &'a Expr, var: &'a Expr, judge: &'a Judge) -> Repairer<'a> {
        Repairer {
            inspector: Inspector::new(integrand, var, judge),
            examiner: Examiner { integrand, var, judge },
        }
    }

    /// Each change is exact. The result is differentiated again, and is dropped if that does not confirm it.
    pub fn repair(&self, found: &Expr) -> Repaired {
        let (Repairer { inspector, examiner }, judge) = (self, self.examiner.judge);
        let repaired = judge.tentatively(|| {
            let mut answer = forms::real_forms(inspector, signs::tidy(inspector, found.clone()));
            let needs = judge.assumptions();
            let mut report = examiner.report(&answer);
            let formed = answer.clone();
            if report.jumps().next().is_some() || (!report.is_proof() && inspector.faults(&answer).jumps > 0)
            {
                answer = examiner.without_jumps(answer);
            }
            // Floors for signs hold only as long as the zeros that they count lie as they do here.
            let needs = if answer.calls(Func::Floor) == formed.calls(Func::Floor) || !formed.has_steps() {
                needs
            } else {
                judge.assumptions()
            };
            answer = forms::real_part(inspector, answer);
            if answer != formed {
                report = examiner.report(&answer);
            }
            if report.holes().next().is_some() && report.jumps().next().is_none() {
                answer = examiner.without_holes(answer, &Vec::from_iter(report.holes().cloned()));
                report = examiner.report(&answer);
            }
            (answer == *found || self.is_verified(found, &answer))
                .then(|| self.assess(answer, needs, &report))
        });
        repaired.unwrap_or_else(|| self.examine(found, judge.assumptions()))
    }

    /// What can be said of an answer as it stands.
    pub fn examine(&self, answer: &Expr, needs: Assumptions) -> Repaired {
        self.assess(answer.clone(), needs, &self.examiner.report(answer))
    }

    fn is_verified(&self, found: &Expr, answer: &Expr) -> bool {
        let Examiner { integrand, var, judge } = self.examiner;
        let assumptions = judge.assumptions();
        match check_antiderivative_where_real(&assumptions.simplify(integrand), answer, var, &assumptions) {
            Verdict::Confirmed => true,
            Verdict::Refuted { .. } => false,
            // The verifier's points may all lie outside a narrow domain. A survey has one in every cell.
            Verdict::Undecided { .. } => {
                let survey = self.inspector.survey(answer);
                survey.is_complete && !survey.cells.is_empty() && self.inspector.are_parallel(found, answer)
            }
        }
    }

    fn assess(&self, answer: Expr, needs: Assumptions, report: &Report) -> Repaired {
        let whole = answer.replace(&mut |part| {
            part.as_unary().filter(|call| call.0 == Func::Re).map(|call| call.1.clone())
        });
        let is_complex = self.inspector.faults(&whole).complex > 0;
        let doubt = self.doubt(&answer, report);
        Repaired { is_complex, ..Repaired::unexamined(answer, needs, doubt) }
    }

    /// What stands in the way of calling the answer continuous.
    ///
    /// Where a limit has no closed form, values beside the point stand in for it, but only in a problem
    /// without parameters. Quadrature across the points can reject either.
    fn doubt(&self, answer: &Expr, report: &Report) -> Option<Doubt> {
        let (jumps, holes) =
            (Vec::from_iter(report.jumps().cloned()), Vec::from_iter(report.holes().cloned()));
        if !jumps.is_empty() {
            return Some(Doubt::Jumps(jumps));
        }
        let survey = self.inspector.survey(answer);
        let seen = |jumps: bool| {
            Vec::from_iter(
                survey.flaws.iter().filter(|flaw| flaw.jumps == jumps).map(|flaw| flaw.place.clone()),
            )
        };
        let is_proved = report.is_complete && report.flaws.len() == holes.len();
        let may_jump = |places: Vec<Place>, are_all| Some(Doubt::MayJump { places, are_all });
        if !is_proved {
            if !seen(true).is_empty() {
                return Some(Doubt::Jumps(seen(true)));
            }
            if self.inspector.has_parameters() || !survey.is_complete {
                return may_jump(
                    report.flaws.iter().map(|flaw| flaw.0.clone()).collect(),
                    report.is_complete,
                );
            }
        }
        let is_plain = is_proved && self.examiner.places(answer).0.is_empty();
        let agreement =
            if is_plain { Some(true) } else { self.inspector.line.agrees_with_quadrature(answer, &survey) };
        if !agreement.unwrap_or(is_proved) {
            return may_jump(self.examiner.places(answer).0, true);
        }
        let holes = if holes.is_empty() { seen(false) } else { holes };
        (!holes.is_empty()).then_some(Doubt::Holes(holes))
    }
}
