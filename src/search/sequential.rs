//! The sequential baseline: the first rule that applies, and no e-graph.
//!
//! It commits to each step, but is not weakened otherwise. An integral that is met twice is rewritten
//! once, a loop J = g + c·J is solved, and any other loop gives way to the next rule.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_extract::{Derivations, Moves, Terms, follow};
use saturint_rewrites::{Context, Integrand, Rule, RuleId};

use crate::Order;
use crate::order::Ranking;
use crate::search::referee::{Failure, Referee, split};
use crate::settings::Settings;

/// How deep auxiliary integrals may nest. Each level takes stack.
const MAX_NESTING: usize = 4 * Settings::MAX_GUESSES;

pub(crate) fn integrate(referee: &mut Referee, budget: &Budget) -> Result<(), Failure> {
    follow_order(referee, budget, referee.settings.ranking.as_deref(), referee.settings.max_work)
}

/// Follows one order after another, for as long as the extra work lasts. The referee keeps the best answer.
pub(crate) fn portfolio(referee: &mut Referee, budget: &Budget) -> Result<(), Failure> {
    let settings = referee.settings;
    let first = integrate(referee, budget);
    let end = referee.statistics.work.saturating_add(settings.extra_work.unwrap_or(settings.guess_work()));
    for seed in 1..settings.portfolio {
        let left = end.saturating_sub(referee.statistics.work);
        if left > 0 {
            _ = follow_order(referee, budget, Order::Shuffle(seed).ranking(&settings.rules).as_ref(), left);
        }
    }
    if referee.leader().is_some() { Ok(()) } else { first }
}

fn follow_order(
    referee: &mut Referee,
    budget: &Budget,
    ranking: Option<&Ranking>,
    max_work: u64,
) -> Result<(), Failure> {
    let (multiplier, integrand) = split(&referee.problem.integrand, &referee.problem.var);
    let mut derivations = Derivations::new(referee.problem.var.clone());
    let log = Log { max_work, ..Log::default() };
    let root = follow(
        &mut derivations,
        &mut Rewriter { referee, budget, ranking, log: &log, guesses: 0 },
        &integrand,
    );
    referee.statistics.integrals += log.integrals.get();
    referee.statistics.work += log.work.get();
    let is_first = referee.leader().is_none();
    if let Some(trace) = &mut referee.trace {
        trace.fired.extend(log.fired.take());
        if is_first {
            trace.keep_route(&derivations, root, &multiplier);
        }
    }
    if derivations.is_complete(root) {
        referee.consider(&derivations, &[root], &multiplier);
        return Ok(());
    }
    if is_first {
        referee.keep_partial(&derivations, root, &multiplier);
    }
    let is_spent = log.exceeds(referee.settings) || log.work.get() >= referee.settings.guess_work();
    Err(log.failure.take().unwrap_or(if is_spent { Failure::Budget } else { Failure::NoRule }))
}

/// What the route and its auxiliary routes have done.
#[derive(Default)]
struct Log {
    integrals: Cell<usize>,
    work: Cell<u64>,
    max_work: u64,
    fired: RefCell<Vec<RuleId>>,
    auxiliary: RefCell<FxHashMap<Expr, Option<Expr>>>,
    failure: Cell<Option<Failure>>,
}

impl Log {
    fn exceeds(&self, settings: &Settings) -> bool {
        self.integrals.get() >= settings.max_integrals || self.work.get() >= self.max_work
    }
}

#[derive(Clone, Copy)]
struct Rewriter<'a, 'b> {
    referee: &'a Referee<'b>,
    budget: &'a Budget,
    /// The order of the rules, unless it is the default.
    ranking: Option<&'a Ranking>,
    log: &'a Log,
    /// The guesses made before this rewriter's own route began.
    guesses: usize,
}

impl Rewriter<'_, '_> {
    fn auxiliary(mut self, wanted: &Expr) -> Option<Expr> {
        let known = self.log.auxiliary.borrow().get(wanted).cloned();
        if known.is_some() || self.guesses > MAX_NESTING {
            return known.flatten();
        }
        // A request that needs its own answer has none.
        self.log.auxiliary.borrow_mut().insert(wanted.clone(), None);
        let var = &self.referee.problem.var;
        let (multiplier, integrand) = split(wanted, var);
        let mut derivations = Derivations::new(var.clone());
        let root = follow(&mut derivations, &mut self, &integrand);
        let answer =
            derivations.is_complete(root).then(|| self.referee.auxiliary(&derivations, &[root], &multiplier));
        // A failure is not kept, since a later request may have more guesses left.
        let mut known = self.log.auxiliary.borrow_mut();
        known.remove(wanted);
        let answer = answer??;
        known.insert(wanted.clone(), Some(answer.clone()));
        Some(answer)
    }

    /// The rules in the chosen order: all of them, or those after one.
    fn rules_after(&self, after: Option<RuleId>) -> impl Iterator<Item = RuleId> {
        let (ranking, count) = (self.ranking, self.referee.settings.rules.0.rules().len());
        let first = after.map_or(0, |id| ranking.map_or(id, |ranking| ranking.positions[id]) + 1);
        (first..count).map(move |at| ranking.map_or(at, |ranking| ranking.rules[at]))
    }

    /// The first step of a rule.
    fn apply(&self, id: RuleId, context: &Context, integrand: &Integrand) -> Option<Terms<Integrand>> {
        let (settings, log) = (self.referee.settings, self.log);
        let rules = &settings.rules.0;
        let step_budget = self.budget.with_work(settings.step_work().min(log.max_work));
        let (steps, work) = step_budget.run(|| rules.apply(&rules[id], context, integrand));
        log.work.set(log.work.get() + work);
        let step = match steps {
            Ok(steps) => steps.into_iter().next()?,
            Err(reason @ (Halt::Timeout | Halt::Cancelled)) => halt(reason),
            Err(reason) => {
                match Failure::of_rule(rules, id, reason) {
                    Some(Failure::Halted(bug @ Halt::Bug(_))) => halt(bug),
                    failure => log.failure.set(log.failure.take().or(failure)),
                }
                return None;
            }
        };
        if self.referee.trace.is_some() {
            log.fired.borrow_mut().push(id);
        }
        Some(step.parts.into_iter().map(|(multiplier, part)| (Arc::new(multiplier), part)).collect())
    }
}

impl Moves for Rewriter<'_, '_> {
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
        let (settings, log) = (self.referee.settings, self.log);
        let rules = &settings.rules.0;
        if let Some(reason) = self.budget.interruption() {
            halt(reason);
        }
        if log.exceeds(settings) {
            return None;
        }
        log.integrals.set(log.integrals.get() + usize::from(after.is_none()));
        let is_guess = |id: RuleId| rules[id].stage() >= Rule::FIRST_GUESS;
        let guesses = self.guesses + path.iter().filter(|&&id| is_guess(id)).count();
        let may_guess = guesses < Settings::MAX_GUESSES && log.work.get() < settings.guess_work();
        let context = Context {
            var: &self.referee.problem.var,
            assumptions: &self.referee.problem.assumptions,
            ignore_regions: settings.ignore_regions,
            exhaustive: false,
            antiderivative: &|wanted| Rewriter { guesses: guesses + 1, ..*self }.auxiliary(wanted),
        };
        self.rules_after(after)
            .filter(|&id| {
                rules[id].may_match(integrand, settings.ignore_regions) && (may_guess || !is_guess(id))
            })
            .find_map(|id| Some((id, self.apply(id, &context, integrand)?)))
    }
}

/// The step that the baseline takes first, for a picture of the rules' domains.
pub(crate) fn first_step(referee: &Referee, integrand: &Integrand) -> Option<(RuleId, Terms<Integrand>)> {
    let (budget, log) = (Budget::current(), Log { max_work: referee.settings.max_work, ..Log::default() });
    Rewriter { referee, budget: &budget, ranking: referee.settings.ranking.as_deref(), log: &log, guesses: 0 }
        .next(integrand, None, &[])
}
