//! The antiderivative in each case of the parameters.

use std::cell::Cell;
use std::collections::HashMap;

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::cases::{Case, Region, Splitter, assumptions_with_values};
use saturint_analysis::line::usual_sample;
use saturint_extract::real::{
    Doubt, Repaired, Repairer, constant_radicands, has_open_step, impulses, is_defined, steps_are_real,
};

use super::doubts::describe;
use crate::search::{self, Trace};
use crate::settings::Settings;
use crate::{Error, Expression, Outcome, Problem, Status};

/// The share of the work budget that one answer's repair may spend, and that after which none is begun.
const REPAIR_SHARE: u64 = 8;
const REPAIRS_SHARE: u64 = 40;
/// The most cases that are solved.
const MAX_CASES: usize = 200;

/// How one case ended.
pub(super) enum Finding {
    Answer(Repaired),
    /// With the outcome to report if no case has an answer.
    Unsolved(Box<Outcome>),
    /// It needs another answer than the first case, and cases were not asked for.
    Skipped,
    /// The integrand has no value here.
    Meaningless,
}

pub(super) struct CaseSolver<'a> {
    settings: &'a Settings,
    problem: &'a Problem,
    budget: &'a Budget,
    is_real: bool,
    /// It goes to the first search.
    trace: Option<&'a mut Trace>,
    /// The outcome of each search, by its integrand and its conditions. The first is the problem's own.
    pub searches: Vec<Outcome>,
    searched: HashMap<(Expr, Vec<Expr>), usize>,
    /// The answers so far. One of them may serve in another case too.
    known: Vec<(Vec<(Expr, Expr)>, Repaired)>,
    /// How many cases have been begun, and the work of their repairs.
    count: usize,
    repair_work: Cell<u64>,
}

impl<'a> CaseSolver<'a> {
    pub fn new(
        settings: &'a Settings,
        problem: &'a Problem,
        budget: &'a Budget,
        trace: Option<&'a mut Trace>,
    ) -> CaseSolver<'a> {
        CaseSolver {
            settings,
            problem,
            budget,
            is_real: problem.assumptions.are_all_real(),
            trace,
            searches: Vec::new(),
            searched: HashMap::new(),
            known: Vec::new(),
            count: 0,
            repair_work: Cell::new(0),
        }
    }

    /// The finding in every region of the parameters. The first is that of their usual values.
    pub fn cases(&mut self) -> Vec<Case<Result<Finding, Error>>> {
        let Problem { integrand, var, assumptions, .. } = self.problem;
        let mut splitter = Splitter::new(integrand, std::slice::from_ref(var), assumptions);
        let mut cases = Vec::new();
        while let Some(mut region) = splitter.next_region() {
            if cases.is_empty() {
                region.sample = usual_sample(&splitter.parameters(&region), assumptions);
            }
            let is_late = self.count >= MAX_CASES || self.budget.interruption().is_some();
            let is_passed_over =
                !cases.is_empty() && (is_late || (!self.may_repair() && self.presumed(&region).is_some()));
            let case = if is_passed_over {
                Some(Case { region, result: None })
            } else {
                splitter.solve(region, |region, judge| self.solve(region, judge))
            };
            if let Some(Case { region, result }) = case {
                let result = result.or_else(|| Some(Ok(Finding::Answer(self.presumed(&region)?))));
                cases.push(Case { region, result });
            }
        }
        cases
    }

    fn may_repair(&self) -> bool {
        self.is_real && self.repair_work.get() < self.settings.max_work / REPAIRS_SHARE
    }

    fn solve(&mut self, region: &Region, judge: &Judge) -> Result<Finding, Error> {
        self.count += 1;
        let Some(problem) = self.restricted(region) else { return Ok(Finding::Meaningless) };
        let is_first = self.count == 1;
        if self.may_repair()
            && let Some(repaired) = self.reuse(&problem, region, judge)?
        {
            return Ok(Finding::Answer(repaired));
        }
        if !is_first && !self.settings.splits_cases {
            return Ok(Finding::Skipped);
        }

        let (mut problem, steps) = self.without_impulses(problem, judge)?;
        // The rules for steps take their arguments to be real.
        if self.is_real && has_open_step(&problem.integrand, &problem.var, &problem.assumptions) {
            if !steps_are_real(&problem.integrand, &problem.var, judge) && !is_first {
                return Ok(Finding::Skipped);
            }
            problem.assumptions = judge.assumptions();
        }
        let general = self.search(&problem)?;
        let Some(Expression(found)) = &general.antiderivative else {
            let partial = general.partial.as_ref().map(|partial| Expression(&partial.0 + &steps));
            return Ok(Finding::Unsolved(Box::new(Outcome { partial, ..general })));
        };
        if !is_defined(found, &problem.integrand, &problem.var, judge) {
            return Ok(Finding::Skipped);
        }

        let repaired = if self.may_repair() {
            self.repair(&problem, found, judge)?
        } else {
            Repaired::unexamined(
                found.clone(),
                judge.assumptions(),
                self.is_real.then_some(Doubt::Unexamined),
            )
        };
        // With its jumps, this would be no integral of a function with steps.
        if let Some(doubt) = &repaired.doubt
            && doubt.allows_jumps()
            && problem.has_steps()
        {
            return Ok(Finding::Unsolved(Box::new(self.with_jumps_left(general, doubt))));
        }
        let answer = &repaired.answer + &steps;
        if !is_defined(&answer, &problem.integrand, &problem.var, judge) {
            return Ok(Finding::Skipped);
        }
        if self.is_real && steps.is_zero() {
            self.known.push((region.values.clone(), repaired.clone()));
        }
        Ok(Finding::Answer(Repaired { answer, ..repaired }))
    }

    /// The problem without its terms with `DiracDelta`, and the steps that are their integral.
    fn without_impulses(&self, problem: Problem, judge: &Judge) -> Result<(Problem, Expr), Error> {
        if !problem.integrand.calls(Func::DiracDelta) {
            return Ok((problem, Expr::zero()));
        }
        match self.guarded(|| impulses::split(&problem.integrand, &problem.var, judge))? {
            Ok(Some((integrand, steps))) => Ok((Problem { integrand, ..problem }, steps)),
            _ => Err(Error::Integrand(
                "`DiracDelta` must multiply a function that is continuous at its zeros, which must be simple and few".into(),
            )),
        }
    }

    fn with_jumps_left(&self, general: Outcome, doubt: &Doubt) -> Outcome {
        let var = &self.problem.var;
        Outcome {
            status: Status::Unsolved,
            antiderivative: None,
            reason: Some(format!("it was integrated between its steps, but {}", describe(doubt, var))),
            partial: Some(self.problem.unevaluated()),
            assumptions: Vec::new(),
            ..general
        }
    }

    /// The problem with the region's values, under what was given but not what was chosen, so that
    /// regions share their general answer.
    fn restricted(&self, region: &Region) -> Option<Problem> {
        // 0^x is 0 where it has a value.
        let integrand = region
            .restrict(&self.problem.integrand)?
            .replace(&mut |part| part.base().is_zero().then(Expr::zero));
        let assumptions = assumptions_with_values(&self.problem.assumptions, &region.values)?;
        Some(Problem { integrand, assumptions, ..self.problem.clone() })
    }

    /// Runs a task with a share of the work. Only a bug is an error.
    fn guarded<T>(&self, task: impl FnOnce() -> T) -> Result<Result<T, Halt>, Error> {
        let work = self.settings.max_work / REPAIR_SHARE;
        let (result, spent) = self.budget.with_work(work).run(task);
        self.repair_work.set(self.repair_work.get().saturating_add(spent));
        match result {
            Err(Halt::Bug(message)) => Err(Error::Internal(message)),
            result => Ok(result),
        }
    }

    fn search(&mut self, problem: &Problem) -> Result<Outcome, Error> {
        let key = (problem.integrand.clone(), problem.assumptions.conditions().to_vec());
        if let Some(&known) = self.searched.get(&key) {
            return Ok(self.searches[known].clone());
        }
        let outcome = search::antiderivative(self.settings, problem, self.budget, self.trace.take())?;
        self.searched.insert(key, self.searches.len());
        self.searches.push(outcome.clone());
        Ok(outcome)
    }

    /// The earlier answers whose special values the region has too.
    fn known_in(&self, region: &Region) -> impl Iterator<Item = &Repaired> {
        let holds = |(name, value): &(Expr, Expr)| {
            region.restrict(name).is_some_and(|own| Some(own) == region.restrict(value))
        };
        self.known.iter().filter(move |(values, _)| values.iter().all(holds)).map(|(_, known)| known)
    }

    /// An earlier answer for a region that is not examined. With doubt about its jumps, it would be no
    /// integral of a function with steps.
    fn presumed(&self, region: &Region) -> Option<Repaired> {
        let problem = self.restricted(region).filter(|problem| !problem.has_steps())?;
        self.known_in(region).find_map(|known| known.presumed_in(region, &problem.integrand, &problem.var))
    }

    /// An earlier answer that is right and continuous here too.
    fn reuse(&self, problem: &Problem, region: &Region, judge: &Judge) -> Result<Option<Repaired>, Error> {
        let repairer = Repairer::new(&problem.integrand, &problem.var, judge);
        for known in self.known_in(region) {
            if let Ok(Some(repaired)) =
                self.guarded(|| judge.tentatively(|| repairer.reuse(known, region)))?
            {
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// The signs under the answer's constant roots decide which form is real, so they are chosen first,
    /// and the rules then search again with them.
    fn repair(&mut self, problem: &Problem, general: &Expr, judge: &Judge) -> Result<Repaired, Error> {
        let mut found = general.clone();
        let radicands = constant_radicands(general, &problem.integrand, &problem.var);
        if radicands
            .iter()
            .any(|radicand| problem.assumptions.range(radicand).is_none_or(|range| range.low < 0.0))
        {
            radicands.iter().for_each(|radicand| _ = judge.sign(radicand));
            if let Some(signed) = self
                .search_with_signs(problem, judge)?
                .filter(|signed| is_defined(signed, &problem.integrand, &problem.var, judge))
            {
                constant_radicands(&signed, &problem.integrand, &problem.var)
                    .iter()
                    .for_each(|radicand| _ = judge.sign(radicand));
                found = signed;
            }
        }
        let needs = judge.assumptions();
        let repair = || {
            let repaired = Repairer::new(&problem.integrand, &problem.var, judge).repair(&found);
            steps_are_real(&repaired.answer, &problem.var, judge);
            repaired
        };
        let unrepaired =
            |reason: Halt| Repaired::unexamined(found.clone(), needs, Some(Doubt::Halted(reason)));
        Ok(self.guarded(repair)?.unwrap_or_else(unrepaired))
    }

    /// A negative parameter is integrated as minus a positive one, since rules choose their roots by how a
    /// constant is written.
    fn search_with_signs(&mut self, problem: &Problem, judge: &Judge) -> Result<Option<Expr>, Error> {
        let assumptions = judge.assumptions();
        let names = judge.sample().iter().map(|pair| &pair.0);
        let flips = Vec::from_iter(
            names.filter(|name| assumptions.is_negative(name)).map(|name| (name.clone(), -name)),
        );
        let flipped =
            |expr: &Expr| flips.iter().fold(expr.clone(), |expr, (name, value)| expr.substitute(name, value));
        let Some(assumptions) = assumptions_with_values(&assumptions, &flips) else { return Ok(None) };
        let outcome =
            self.search(&Problem { integrand: flipped(&problem.integrand), assumptions, ..problem.clone() })?;
        Ok(outcome.antiderivative.map(|answer| flipped(&answer.0)))
    }
}
