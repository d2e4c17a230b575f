//! The value or the divergence of a definite integral in each case of the parameters.

use saturint_algebra::{Assumptions, Expr};
use saturint_analysis::Judge;
use saturint_analysis::cases::{Case, Region, Splitter};
use saturint_extract::definite::{Checker, Gate, Resolution, Zeros, require_divisors};
use saturint_rewrites::definite::{Definite, Sense};

use crate::Statistics;
use crate::search::{BoundOrder, DefiniteGoal, Ending, Search, Trace};
use crate::settings::Settings;

/// The most cases that are searched. The others stay open.
const MAX_CASES: usize = 64;

pub(super) struct DefiniteSolver<'a> {
    settings: &'a Settings,
    search: Search<'a>,
    /// How many values were found, and how many of them quadrature refuted.
    candidates: usize,
    rejected: usize,
}

impl<'a> DefiniteSolver<'a> {
    /// Antiderivatives are sought without assumptions, so that they serve in every case.
    pub fn new(settings: &'a Settings, var: &Expr) -> DefiniteSolver<'a> {
        let search = Search::new(settings, var, &Assumptions::NONE);
        DefiniteSolver { settings, search, candidates: 0, rejected: 0 }
    }

    pub fn zeros(&self) -> Zeros {
        if self.settings.splits_cases { Zeros::Solved } else { Zeros::Listed }
    }

    pub fn cases(&mut self, integral: &Definite, given: &Assumptions) -> Vec<Case<Resolution>> {
        let (subject, variables) = (integral.to_expr(), integral.variables());
        Splitter::new(&subject, &variables, given).cases(MAX_CASES, |region, judge| {
            let integral = integral.map(|part| region.restrict(part).unwrap_or_else(|| part.clone()));
            let resolution = self.resolve(&integral, judge);
            self.checked(resolution, &integral, region, judge)
        })
    }

    /// Ends the search, given the steps of the derivation that is to be shown.
    pub fn finish(self, steps: &[usize], trace: Option<&mut Trace>) -> Statistics {
        let (candidates, rejected) = (self.candidates, self.rejected);
        let statistics = Statistics { candidates, rejected, steps: steps.len(), ..self.search.statistics() };
        if let Some(trace) = trace {
            let ledger = self.search.definite_ledger();
            trace.equations = steps.iter().map(|&step| (step, ledger.steps[step].equation.clone())).collect();
            self.search.leave(trace);
        }
        statistics
    }

    fn resolve(&mut self, posed: &Definite, judge: &Judge) -> Resolution {
        let sense = self.settings.sense;
        // A value that holds for either order of the bounds spares the cases of that order.
        if sense == Sense::Ordinary && posed.ascending(&judge.without_choosing()).is_none() {
            let in_either_order = || match self.evaluate(posed, BoundOrder::Unknown, judge) {
                found @ Resolution::Value { .. } => Some(found),
                _ => None,
            };
            if let Some(found) = judge.tentatively(in_either_order) {
                return found;
            }
        }
        let Some((sign, integral)) = posed.ordinary(sense, judge) else { return Resolution::Open };
        if sign == 0 {
            return Resolution::Value { value: Expr::zero(), steps: Vec::new(), is_convergence_proved: true };
        }
        let mut resolution = self.evaluate(&integral, BoundOrder::Ascending, judge);
        if matches!(resolution, Resolution::Open | Resolution::Unconfirmed) && chooses_side_of_one(judge) {
            resolution = self.evaluate(&integral, BoundOrder::Ascending, judge);
        }
        if let Resolution::Value { value, .. } = &mut resolution
            && sign < 0
        {
            *value = std::cmp::min_by_key(-&*value, value.distribute(&Expr::int(-1)), Expr::leaf_count);
        }
        resolution
    }

    /// Searches at the judge's sample. The judge adopts the choices of the steps that count, and no others.
    fn evaluate(&mut self, integral: &Definite, order: BoundOrder, judge: &Judge) -> Resolution {
        let own = judge.settled().with_small_symbols(&integral.var);
        let gate = Gate::new(integral, judge.sample());
        let accept = |value: &Expr| gate.admit(value, &own);
        let ending = self.search.evaluate(&DefiniteGoal { integral, order, judge: &own, accept: &accept });
        self.candidates += gate.candidates.get();
        self.rejected += gate.refuted.get();
        let (resolution, choices) = match ending {
            Ending::Value { evaluation, is_convergence_proved } => {
                // Only a continuous integrand has a value in either order.
                let is_convergence_proved = is_convergence_proved || order == BoundOrder::Unknown;
                let (value, steps) = (evaluation.value, evaluation.steps);
                (Resolution::Value { value, steps, is_convergence_proved }, evaluation.choices)
            }
            Ending::Diverges(divergence, choices) => (Resolution::Diverges(divergence), choices),
            Ending::Open(choices) if gate.refused.get() > 0 => (Resolution::Unconfirmed, choices),
            Ending::Open(choices) => (Resolution::Open, choices),
        };
        judge.adopt(&choices);
        resolution
    }

    /// A value with parameters stands only if its divisors can be nonzero, and quadrature confirms it
    /// throughout its region. One without has passed its gate already.
    fn checked(
        &self,
        resolution: Resolution,
        integral: &Definite,
        region: &Region,
        judge: &Judge,
    ) -> Resolution {
        let Resolution::Value { value, steps, is_convergence_proved } = &resolution else {
            return resolution;
        };
        if judge.sample().is_empty() {
            return resolution;
        }
        let ledger = self.search.definite_ledger();
        let equations = Vec::from_iter(steps.iter().map(|&step| &ledger.steps[step].equation));
        let zeros = if region.is_special() { Zeros::Solved } else { self.zeros() };
        if !require_divisors(value, &equations, &integral.var, zeros, judge) {
            return Resolution::Open;
        }
        let checker = Checker { integral, sense: self.settings.sense, value, judge };
        if checker.confirms(region, *is_convergence_proved) { resolution } else { Resolution::Unconfirmed }
    }
}

/// Rules may need a sign that they do not ask for. With one parameter it mostly turns at ±1.
/// Tells whether that is a new choice.
fn chooses_side_of_one(judge: &Judge) -> bool {
    let [(parameter, _)] = judge.sample() else { return false };
    let known = judge.choices().len();
    judge.sign(&(parameter.powi(2) - Expr::one()));
    judge.choices().len() > known
}
