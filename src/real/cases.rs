//! The antiderivative in each case of the parameters.

use std::cell::Cell;
use std::collections::HashMap;

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::asymptotics::constants::{has_parameters, is_real};
use saturint_analysis::cases::{Case, Region, Splitter, assumptions_with_values};
use saturint_analysis::line::usual_sample;
use saturint_analysis::{Judge, divisors};

use super::repair::{Doubt, Repaired, Repairer};
use super::{has_steps, impulses};
use crate::explain::Trace;
use crate::{Error, Expression, Integrator, Outcome, Problem, Status};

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
    integrator: &'a Integrator,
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
        integrator: &'a Integrator,
        problem: &'a Problem,
        budget: &'a Budget,
        is_real: bool,
        trace: Option<&'a mut Trace>,
    ) -> CaseSolver<'a> {
        CaseSolver {
            integrator,
            problem,
            budget,
            is_real,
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
        self.is_real && self.repair_work.get() < self.integrator.settings.max_work / REPAIRS_SHARE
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
        if !is_first && !self.integrator.settings.splits_cases {
            return Ok(Finding::Skipped);
        }

        let (mut problem, steps) = self.without_impulses(problem, judge)?;
        // The rules for steps take their arguments to be real.
        if self.is_real && has_open_step(&problem) {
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
        if !is_defined(found, &problem, judge) {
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
            && has_steps(&problem)
        {
            return Ok(Finding::Unsolved(Box::new(self.with_jumps_left(general, doubt))));
        }
        let answer = &repaired.answer + &steps;
        if !is_defined(&answer, &problem, judge) {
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
        match self.guarded(judge, || impulses::split(&problem.integrand, &problem.var, judge))? {
            Ok(Some((integrand, steps))) => Ok((Problem { integrand, ..problem }, steps)),
            _ => Err(Error::Integrand(
                "`DiracDelta` must multiply a function that is continuous at its zeros, which must be simple and few".into(),
            )),
        }
    }

    fn with_jumps_left(&self, general: Outcome, doubt: &Doubt) -> Outcome {
        let Problem { integrand, var, .. } = self.problem;
        Outcome {
            status: Status::Unsolved,
            antiderivative: None,
            reason: Some(format!("it was integrated between its steps, but {}", doubt.describe(var))),
            partial: Some(Expression(Expr::call(Func::Int, vec![integrand.clone(), var.clone()]))),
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

    /// Runs a task under the judge's assumptions, with a share of the work. Only a bug is an error.
    fn guarded<T>(&self, judge: &Judge, task: impl FnOnce() -> T) -> Result<Result<T, Halt>, Error> {
        let work = self.integrator.settings.max_work / REPAIR_SHARE;
        let budget = Budget { assumptions: judge.assumptions(), ..self.budget.with_work(work) };
        let (result, spent) = budget.run(task);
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
        let outcome = self.integrator.search(problem, self.budget, self.trace.take())?;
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

    /// For a region that is not examined, an earlier answer whose derivative is proved to be right there.
    /// Its continuity is left in doubt, which would make it no integral of a function with steps.
    fn presumed(&self, region: &Region) -> Option<Repaired> {
        let problem = self.restricted(region).filter(|problem| !has_steps(problem))?;
        let judge = Judge::proving(&region.assumptions);
        self.known_in(region).find_map(|known| {
            for need in known.needs.conditions() {
                region.assumptions.decide(&region.restrict(need)?).filter(|holds| *holds)?;
            }
            let answer = region.restrict(&known.answer)?;
            let mut unproved_divisors = new_divisors(&answer, &problem);
            unproved_divisors.retain(|divisor| !judge.is_nonzero(divisor));
            // An equation that was not solved for a parameter may make one of them zero.
            let may_vanish =
                region.equations().count() > region.values.len() && !unproved_divisors.is_empty();
            if may_vanish || !steps_are_real(&answer, &problem.var, &judge) {
                return None;
            }
            Some(Repaired { answer, unproved_divisors, doubt: Some(Doubt::Unexamined), ..known.clone() })
        })
    }

    /// An earlier answer that is right and continuous here too.
    fn reuse(&self, problem: &Problem, region: &Region, judge: &Judge) -> Result<Option<Repaired>, Error> {
        let repairer = Repairer::new(&problem.integrand, &problem.var, judge);
        for known in self.known_in(region).filter(|known| !region.hides_pole(&known.answer, &problem.var)) {
            let serves = || {
                for need in known.needs.conditions() {
                    judge.holds(&region.restrict(need)?).then_some(())?;
                }
                let given = divisors(&problem.integrand, &problem.var);
                for divisor in divisors(&known.answer, &problem.var) {
                    let divisor = region.restrict(&divisor)?;
                    (given.contains(&divisor) || judge.is_nonzero(&divisor)).then_some(())?;
                }
                let answer = region.restrict(&known.answer)?;
                steps_are_real(&answer, &problem.var, judge).then_some(())?;
                // One that was in doubt is as good here as it was there.
                if known.doubt.as_ref().is_some_and(Doubt::allows_jumps) {
                    return Some(Repaired { answer, ..known.clone() });
                }
                let here = repairer.examine(&answer, known.needs.clone());
                let is_no_worse = here.is_complex <= known.is_complex
                    && here.doubt.as_ref().is_none_or(|doubt| !doubt.allows_jumps() && known.doubt.is_some());
                is_no_worse.then_some(here)
            };
            if let Some(repaired) = self.guarded(judge, || judge.tentatively(serves))?.ok().flatten() {
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// The signs under the answer's constant roots decide which form is real, so they are chosen first,
    /// and the rules then search again with them.
    fn repair(&mut self, problem: &Problem, general: &Expr, judge: &Judge) -> Result<Repaired, Error> {
        let mut found = general.clone();
        let radicands = constant_radicands(general, problem);
        if radicands
            .iter()
            .any(|radicand| problem.assumptions.range(radicand).is_none_or(|range| range.low < 0.0))
        {
            radicands.iter().for_each(|radicand| _ = judge.sign(radicand));
            if let Some(signed) =
                self.search_with_signs(problem, judge)?.filter(|signed| is_defined(signed, problem, judge))
            {
                constant_radicands(&signed, problem).iter().for_each(|radicand| _ = judge.sign(radicand));
                found = signed;
            }
        }
        let needs = judge.assumptions();
        let repair = || {
            let repaired = Repairer::new(&problem.integrand, &problem.var, judge).repair(&found);
            steps_are_real(&repaired.answer, &problem.var, judge);
            repaired
        };
        let unrepaired = |reason: Halt| {
            Repaired::unexamined(found.clone(), needs, Some(Doubt::Halted(reason.to_string())))
        };
        Ok(self.guarded(judge, repair)?.unwrap_or_else(unrepaired))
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

/// What an answer divides by and the integrand does not, the shortest first.
fn new_divisors(answer: &Expr, problem: &Problem) -> Vec<Expr> {
    let (mut needed, given) = (divisors(answer, &problem.var), divisors(&problem.integrand, &problem.var));
    needed.retain(|divisor| !given.contains(divisor));
    needed.sort_by_key(Expr::leaf_count);
    needed
}

/// Proves or chooses that those are not zero.
fn is_defined(answer: &Expr, problem: &Problem, judge: &Judge) -> bool {
    new_divisors(answer, problem).iter().all(|divisor| judge.is_nonzero(divisor))
}

/// What stands under the roots of constants in an answer, but for the roots that the integrand has too.
fn constant_radicands(answer: &Expr, problem: &Problem) -> Vec<Expr> {
    let mut radicands = Vec::new();
    answer.visit(&mut |part| {
        let is_root = part.exponent().as_number().is_some_and(|exponent| !exponent.is_integer());
        let is_given = || {
            problem
                .integrand
                .any(&mut |own| own.base() == part.base() && own.exponent().as_integer().is_none())
        };
        if is_root && part.is_free_of(&problem.var) && has_parameters(part) && !is_given() {
            radicands.push(Coef::from(part.base()).to_factored_expr());
        }
    });
    radicands.sort_by_key(|radicand| (radicand.leaf_count(), radicand.clone()));
    radicands.dedup();
    radicands
}

/// The constants with parameters in the arguments of step functions of the variable.
fn constants_in_steps(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut constants = Vec::new();
    expr.visit(&mut |part| {
        let is_step = part
            .as_call()
            .is_some_and(|call| call.0 != Func::Piecewise && (call.0.has_steps() || call.0.is_relation()));
        if is_step && part.contains(var) {
            part.replace(&mut |inner| {
                let is_constant = inner.is_free_of(var);
                if is_constant && has_parameters(inner) && !inner.holds_i() {
                    constants.push(inner.clone());
                }
                is_constant.then(|| inner.clone())
            });
        }
    });
    constants
}

fn has_open_step(problem: &Problem) -> bool {
    let constants = constants_in_steps(&problem.integrand, &problem.var);
    constants.iter().any(|constant| !problem.assumptions.is_real(constant))
}

fn steps_are_real(expr: &Expr, var: &Expr, judge: &Judge) -> bool {
    constants_in_steps(expr, var).iter().all(|constant| is_real(constant, judge))
}
