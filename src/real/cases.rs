//! The antiderivative in each case of the parameters.

use std::collections::HashMap;

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Coef, Expr, Func};
use saturint_analysis::asymptotics::constants::{has_parameters, is_real};
use saturint_analysis::cases::{Region, assumptions_with_values};
use saturint_analysis::{Judge, divisors};

use super::repair::{Doubt, Repaired, Repairer};
use super::{has_steps, impulses};
use crate::explain::Trace;
use crate::{Error, Expression, Integrator, Outcome, Problem, Status};

/// The share of the work budget that one answer's repair may spend.
const REPAIR_SHARE: u64 = 8;
/// After so many cases, the others get the general answer as it is.
const MAX_REPAIRS: usize = 64;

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
    count: usize,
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
        }
    }

    pub fn solve(&mut self, region: &Region, judge: &Judge) -> Result<Finding, Error> {
        self.count += 1;
        if self.count > 1 && self.budget.interruption().is_some() {
            return Ok(Finding::Skipped);
        }
        let Some(problem) = self.restricted(region) else { return Ok(Finding::Meaningless) };
        let is_wanted = self.count == 1 || self.integrator.settings.splits_cases;
        let may_repair = self.is_real && self.count <= MAX_REPAIRS;
        if may_repair && let Some(repaired) = self.reuse(&problem, region, judge)? {
            return Ok(Finding::Answer(repaired));
        }
        if !is_wanted {
            return Ok(Finding::Skipped);
        }
        let Some((regular, steps)) =
            self.guarded(judge, || impulses::split(&problem.integrand, &problem.var, judge))?.ok().flatten()
        else {
            return Err(Error::Integrand(
                "`DiracDelta` must multiply a function that is continuous at its zeros, which must be simple and few".into(),
            ));
        };
        let mut problem = Problem { integrand: regular, ..problem };
        // The rules for steps take their arguments to be real.
        if self.is_real && has_open_step(&problem, &problem.assumptions) {
            if !steps_are_real(&problem.integrand, &problem.var, judge) && self.count > 1 {
                return Ok(Finding::Skipped);
            }
            problem.assumptions = judge.assumptions();
        }
        let general = self.search(&problem)?;
        let Some(Expression(found)) = &general.antiderivative else {
            let partial = general.partial.as_ref().map(|partial| Expression(&partial.0 + &steps));
            return Ok(Finding::Unsolved(Box::new(Outcome { partial, ..general })));
        };
        if !self.is_defined(found, judge) {
            return Ok(Finding::Skipped);
        }
        let mut repaired = match may_repair {
            true => self.repair(&problem, found, judge)?,
            false => {
                let doubt = self.is_real.then(|| Doubt::Halted("there are too many cases".into()));
                Repaired { answer: found.clone(), needs: judge.assumptions(), doubt, is_complex: false }
            }
        };
        // With its jumps, this would be no integral of a function with steps.
        if let Some(doubt) =
            repaired.doubt.as_ref().filter(|doubt| doubt.allows_jumps() && has_steps(&problem))
        {
            let unevaluated =
                Expr::call(Func::Int, vec![self.problem.integrand.clone(), problem.var.clone()]);
            return Ok(Finding::Unsolved(Box::new(Outcome {
                status: Status::Unsolved,
                antiderivative: None,
                reason: Some(format!(
                    "it was integrated between its steps, but {}",
                    doubt.describe(&problem.var)
                )),
                partial: Some(Expression(unevaluated)),
                assumptions: Vec::new(),
                ..general
            })));
        }
        if !self.is_defined(&(&repaired.answer + &steps), judge) {
            return Ok(Finding::Skipped);
        }
        if may_repair && steps.is_zero() {
            self.known.push((region.values.clone(), repaired.clone()));
        }
        repaired.answer = repaired.answer + steps;
        Ok(Finding::Answer(repaired))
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
        match (Budget { assumptions: judge.assumptions(), ..self.budget.with_work(work) }).run(task).0 {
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

    /// Chooses that what an answer divides by is not zero, unless the integrand divides by it too.
    fn is_defined(&self, answer: &Expr, judge: &Judge) -> bool {
        let mut needed = divisors(answer, &self.problem.var);
        let given = divisors(&self.problem.integrand, &self.problem.var);
        needed.retain(|divisor| !given.contains(divisor));
        needed.sort_by_key(Expr::leaf_count);
        needed.iter().all(|divisor| judge.is_nonzero(divisor))
    }

    /// An earlier answer that is right and continuous here too.
    fn reuse(&self, problem: &Problem, region: &Region, judge: &Judge) -> Result<Option<Repaired>, Error> {
        let repairer = Repairer::new(&problem.integrand, &problem.var, judge);
        let is_ancestor = |values: &[(Expr, Expr)]| {
            values.iter().all(|(name, value)| {
                region.restrict(name).is_some_and(|own| Some(own) == region.restrict(value))
            })
        };
        for (_, known) in self.known.iter().filter(|known| is_ancestor(&known.0)) {
            let serves = || {
                for need in known.needs.conditions() {
                    judge.holds(&region.restrict(need)?).then_some(())?;
                }
                for divisor in divisors(&known.answer, &problem.var) {
                    judge.is_nonzero(&region.restrict(&divisor)?).then_some(())?;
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
                self.search_with_signs(problem, judge)?.filter(|signed| self.is_defined(signed, judge))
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
        Ok(self.guarded(judge, repair)?.unwrap_or_else(|reason| Repaired {
            answer: found,
            needs,
            doubt: Some(Doubt::Halted(reason.to_string())),
            is_complex: false,
        }))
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

fn has_open_step(problem: &Problem, assumptions: &Assumptions) -> bool {
    constants_in_steps(&problem.integrand, &problem.var).iter().any(|constant| !assumptions.is_real(constant))
}

fn steps_are_real(expr: &Expr, var: &Expr, judge: &Judge) -> bool {
    constants_in_steps(expr, var).iter().all(|constant| is_real(constant, judge))
}
