//! The sequential baseline: the first rule that applies, and no e-graph.

use std::cell::Cell;
use std::sync::Arc;

use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_extract::{Derivations, Moves, Terms, follow};
use saturint_rewrites::{Context, Integrand, Rule, RuleId};

use crate::judge::{Failure, Judge, split};
use crate::settings::Settings;

pub(crate) fn integrate(judge: &mut Judge, budget: &Budget) -> Result<Expr, Failure> {
    let (multiplier, integrand) = split(&judge.problem.integrand, &judge.problem.var);
    let mut derivations = Derivations::new(judge.problem.var.clone());
    let spent = Spent::default();
    let root =
        follow(&mut derivations, &mut Rewriter { judge, budget, spent: &spent, guesses: 0 }, &integrand);
    let is_exhausted = spent.exceeds(judge.settings);
    (judge.statistics.integrals, judge.statistics.work) = (spent.integrals.get(), spent.work.get());
    if derivations.is_complete(root) {
        return judge.best_verified(&derivations, &[root], &multiplier).ok_or(Failure::NoRule);
    }
    judge.keep_partial(&derivations, root, &multiplier);
    Err(if is_exhausted { Failure::Budget } else { Failure::NoRule })
}

#[derive(Default)]
struct Spent {
    integrals: Cell<usize>,
    work: Cell<u64>,
}

impl Spent {
    fn exceeds(&self, settings: &Settings) -> bool {
        self.integrals.get() >= settings.max_integrals || self.work.get() >= settings.max_work
    }
}

#[derive(Clone, Copy)]
struct Rewriter<'a> {
    judge: &'a Judge<'a>,
    budget: &'a Budget,
    spent: &'a Spent,
    /// The guesses made before this rewriter's own route began.
    guesses: usize,
}

impl Rewriter<'_> {
    fn auxiliary(mut self, wanted: &Expr) -> Option<Expr> {
        let var = &self.judge.problem.var;
        let (multiplier, integrand) = split(wanted, var);
        let mut derivations = Derivations::new(var.clone());
        let root = follow(&mut derivations, &mut self, &integrand);
        let ranked =
            derivations.is_complete(root).then(|| self.judge.ranked(&derivations, &[root], &multiplier))?;
        ranked.into_iter().next().map(|(answer, _)| answer)
    }
}

impl Moves for Rewriter<'_> {
    type Integral = Integrand;

    fn integrand(&self, integral: &Integrand) -> Integrand {
        integral.clone()
    }

    fn next(
        &mut self,
        integrand: &Integrand,
        after: Option<RuleId>,
        path: &[RuleId],
    ) -> Option<(RuleId, Terms<Integrand>)> {
        let (settings, spent) = (self.judge.settings, self.spent);
        let rules = &settings.rules.0;
        if let Some(reason) = self.budget.interruption() {
            halt(reason);
        }
        if spent.exceeds(settings) {
            return None;
        }
        spent.integrals.set(spent.integrals.get() + 1);
        let guesses =
            self.guesses + path.iter().filter(|&&rule| rules[rule].stage() >= Rule::FIRST_GUESS).count();
        let may_guess = guesses < Settings::MAX_GUESSES && spent.work.get() < settings.guess_work();
        let antiderivative = |wanted: &Expr| Rewriter { guesses: guesses + 1, ..*self }.auxiliary(wanted);
        let context =
            Context { var: &self.judge.problem.var, ignore_regions: false, antiderivative: &antiderivative };
        let step_budget = self.budget.with_work(settings.step_work());
        let stages = 0..if may_guess { Rule::STAGES } else { Rule::FIRST_GUESS };
        let ordered = stages.flat_map(|stage| rules.candidates(integrand, stage)).copied();
        ordered.filter(|&id| Some(id) > after && rules[id].may_match(integrand)).find_map(|id| {
            let (steps, work) = step_budget.run(|| rules[id].apply(&context, integrand));
            spent.work.set(spent.work.get() + work);
            let step = match steps {
                Err(reason @ (Halt::Timeout | Halt::Cancelled)) => halt(reason),
                steps => steps.ok()?.into_iter().next()?,
            };
            Some((
                id,
                step.parts.into_iter().map(|(multiplier, part)| (Arc::new(multiplier), part)).collect(),
            ))
        })
    }
}
