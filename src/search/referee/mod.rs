//! From derivations to an outcome: assembly, scoring and verification, shared by both strategies.

mod contest;

use std::sync::OnceLock;

use saturint_algebra::budget::{Budget, Halt, spend};
use saturint_algebra::{Expr, FunctionClass};
use saturint_analysis::divisors;
use saturint_extract::{Cost, DerivationId, Derivations, exact};
use saturint_numeric::{Verdict, check_antiderivative_on};
use saturint_rewrites::{Integrand, Multiplier, Part, RuleId, RuleSet, Step, parallel};

use self::contest::{Contest, Scored};
use super::Trace;
use crate::settings::{Settings, Thoroughness};
use crate::{Error, Expression, Outcome, Problem, Statistics, Status};

/// The work of a search from which its answers are worth a thread each.
const LARGE_WORK: u64 = 100_000;

const NOT_ELEMENTARY: &str = "the Risch algorithm proves that there is no elementary antiderivative";

/// Why no verified answer was found.
#[derive(Debug)]
pub(crate) enum Failure {
    NoRule,
    Budget,
    Halted(Halt),
}

impl Failure {
    /// The failure that the abandoned application of a rule stands for, if it is worth reporting.
    pub fn of_rule(rules: &RuleSet, rule: RuleId, halt: Halt) -> Option<Failure> {
        match halt {
            Halt::Bug(message) => Some(Halt::Bug(format!("in the rule {}: {message}", rules[rule].name()))),
            Halt::NoValue | Halt::TooLarge(_) => Some(halt),
            _ => None,
        }
        .map(Failure::Halted)
    }
}

pub(crate) struct Referee<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub statistics: Statistics,
    /// Present when the caller wants an explanation.
    pub trace: Option<&'a mut Trace>,
    /// Answers that failed verification, and why.
    refused: Vec<(Expr, String)>,
    /// The best verified answer so far.
    best: Option<(Cost, Expr)>,
    partial: Option<Expr>,
    discarded: Vec<Box<dyn Send>>,
}

/// The constants at whose zeros a result has no value, though the integrand may have one.
fn unproved_divisors(result: &Expr, problem: &Problem) -> Vec<Expression> {
    let mut found = divisors(result, &problem.var);
    if !found.is_empty() {
        let (given, known) = (divisors(&problem.integrand, &problem.var), &problem.assumptions);
        found.retain(|constant| {
            !given.contains(constant) && (known.is_empty() || !known.is_nonzero(constant))
        });
    }
    found.into_iter().map(Expression).collect()
}

/// An integrand as a constant times what the strategies integrate.
pub(crate) fn split(integrand: &Expr, var: &Expr) -> (Multiplier, Integrand) {
    match Step::default().integral(integrand, var).parts.pop() {
        Some((multiplier, Part::Integral(rest))) => (multiplier, rest),
        _ => (saturint_algebra::Coef::zero().into(), Integrand::Expression(Expr::one())),
    }
}

impl<'a> Referee<'a> {
    pub fn new(problem: &'a Problem, settings: &'a Settings, trace: Option<&'a mut Trace>) -> Referee<'a> {
        Referee {
            problem,
            settings,
            trace,
            statistics: Statistics::default(),
            refused: Vec::new(),
            best: None,
            partial: None,
            discarded: Vec::new(),
        }
    }

    fn is_large(&self) -> bool {
        self.statistics.work > LARGE_WORK
    }

    /// Puts off freeing what a large search has built until its outcome is known.
    pub fn discard(&mut self, value: impl Send + 'static) {
        if self.is_large() {
            self.discarded.push(Box::new(value));
        }
    }

    /// The best answer to an integral that a rule has asked for. It is always assembled, so that
    /// switching the final assembly off does not change the search.
    pub fn auxiliary(
        &self,
        derivations: &Derivations,
        roots: &[DerivationId],
        multiplier: &Multiplier,
    ) -> Option<Expr> {
        let contest = Contest { assembles: true, integrand: None, ..self.contest(derivations, multiplier) };
        contest.ranked(roots, |_| ()).into_iter().next().map(|best| best.answer)
    }

    fn contest<'b>(&'b self, derivations: &'b Derivations, multiplier: &'b Multiplier) -> Contest<'b> {
        Contest {
            derivations,
            multiplier,
            assumptions: &self.problem.assumptions,
            model: &*self.settings.cost_model,
            budget: Budget::current().with_work(self.settings.max_work / 4),
            assembles: self.settings.assembles,
            integrand: (!self.settings.is_smallest).then_some(&self.problem.integrand),
            is_apart: self.is_large() || self.settings.thoroughness() > Thoroughness::Usual,
            has_leader: self.best.is_some(),
        }
    }

    /// Notes the derivation of the result.
    fn accept(&mut self, derivations: &Derivations, chosen: Scored, multiplier: &Multiplier) -> Expr {
        self.statistics.steps = chosen.steps;
        if let Some(trace) = &mut self.trace {
            trace.keep_route(derivations, chosen.root, multiplier);
        }
        chosen.answer
    }

    /// The best answer so far.
    pub fn answer(&self) -> Option<&Expr> {
        self.best.as_ref().map(|(_, answer)| answer)
    }

    /// Its cost.
    pub fn leader(&self) -> Option<Cost> {
        self.best.as_ref().map(|(cost, _)| *cost)
    }

    /// Takes the best of these complete derivations whose answer differentiates to the integrand, if it
    /// beats the leader. Tells whether there is one.
    pub fn consider(
        &mut self,
        derivations: &Derivations,
        roots: &[DerivationId],
        multiplier: &Multiplier,
    ) -> bool {
        self.statistics.candidates += roots.len();
        let Problem { integrand, var, assumptions, .. } = self.problem;
        let check = |answer: &Expr| {
            exact::verdict(answer, integrand, var, || {
                check_antiderivative_on(&parallel::Pool, integrand, answer, var, assumptions)
            })
        };
        // The leader mostly wins. Its check is charged only if it is used, as it would be on one thread.
        let (budget, early) = (Budget::current(), OnceLock::new());
        let check_early = |leader: &Expr| _ = early.set((leader.clone(), budget.run(|| check(leader))));
        let verdict = |answer: &Expr| match early.get() {
            Some((leader, (Ok(verdict), work))) if leader == answer => {
                spend(*work);
                verdict.clone()
            }
            _ => check(answer),
        };
        let contest = self.contest(derivations, multiplier);
        let mut ranked = contest.ranked(roots, check_early);
        contest.respell(&mut ranked, &self.settings.rules.0);
        let mut ranked = ranked.into_iter();

        while let Some(scored) =
            ranked.next().filter(|scored| self.leader().is_none_or(|leader| scored.cost < leader))
        {
            let answer = &scored.answer;
            if self.refused.iter().any(|(refused, _)| refused == answer) {
                continue;
            }
            let why = match verdict(answer) {
                Verdict::Confirmed if scored.cost.class == FunctionClass::Unevaluated => {
                    "an integral is left in it".into()
                }
                Verdict::Confirmed => {
                    self.discard(ranked);
                    self.best = Some((scored.cost, self.accept(derivations, scored, multiplier)));
                    return true;
                }
                Verdict::Refuted { at } => {
                    self.statistics.rejected += 1;
                    format!("its derivative differs at {at}")
                }
                Verdict::Undecided { why } => why,
            };
            self.refused.push((scored.answer, why));
        }
        false
    }

    /// Keeps an incomplete derivation as the partial result, if it integrates something and is true.
    pub fn keep_partial(&mut self, derivations: &Derivations, root: DerivationId, multiplier: &Multiplier) {
        let Problem { integrand, var, assumptions, .. } = self.problem;
        let is_closed = |expr: &Expr| Cost::of(expr).class < FunctionClass::Unevaluated;
        if derivations.is_complete(root)
            || !derivations.pieces(root, multiplier).iter().any(|piece| is_closed(&piece.body))
        {
            return;
        }
        for partial in self.contest(derivations, multiplier).ranked(&[root], |_| ()) {
            if check_antiderivative_on(&parallel::Pool, integrand, &partial.answer, var, assumptions)
                == Verdict::Confirmed
            {
                self.partial = Some(self.accept(derivations, partial, multiplier));
            }
        }
    }

    /// The verified answer, given how the search ended.
    pub fn take_answer(&mut self, ending: Result<(), Failure>) -> Result<Expr, Failure> {
        if !self.discarded.is_empty() {
            parallel::discard(std::mem::take(&mut self.discarded));
        }
        let failure = match (ending, self.best.take()) {
            (Ok(()), Some((_, answer))) => return Ok(answer),
            (Ok(()), None) => Failure::NoRule,
            (Err(failure), _) => failure,
        };
        // The integrals that are left in a partial result may cancel.
        self.partial.take_if(|partial| Cost::of(partial).class < FunctionClass::Unevaluated).ok_or(failure)
    }

    pub fn outcome(mut self, ending: Result<(), Failure>) -> Result<Outcome, Error> {
        let (problem, answer) = (self.problem, self.take_answer(ending));
        let Problem { integrand, var, assumptions, .. } = problem;
        let mut outcome = Outcome { statistics: self.statistics.clone(), ..Outcome::unsolved(problem) };
        if !matches!(answer, Err(Failure::Halted(_))) {
            let budget = self.settings.budget();
            outcome.elementary =
                exact::is_elementary(answer.as_ref().ok(), integrand, var, assumptions, &budget);
        }
        match answer {
            Ok(answer) => {
                (outcome.status, outcome.partial) = (Status::Solved, None);
                outcome.assumptions = unproved_divisors(&answer, problem);
                outcome.antiderivative = Some(Expression(answer));
            }
            Err(failure) => {
                if matches!(failure, Failure::Halted(Halt::Timeout)) {
                    outcome.status = Status::Timeout;
                }
                outcome.reason = Some(self.reason(failure, outcome.elementary)?);
                if let Some(partial) = self.partial {
                    outcome.assumptions = unproved_divisors(&partial, problem);
                    outcome.partial = Some(Expression(partial));
                }
            }
        }
        Ok(outcome)
    }

    /// What a user is told of a failure, the most telling cause first. Some failures are errors.
    fn reason(&self, failure: Failure, elementary: Option<bool>) -> Result<String, Error> {
        Ok(match (failure, self.refused.first()) {
            (Failure::Halted(Halt::DivisionByZero | Halt::NoValue), _) => {
                return Err(Error::Integrand(Halt::NoValue.to_string()));
            }
            (Failure::Halted(Halt::Bug(message)), _) => return Err(Error::Internal(message)),
            (Failure::Halted(halt), _) => halt.to_string(),
            (_, Some((_, why))) => format!("an answer was found but not verified: {why}"),
            _ if elementary == Some(false) => NOT_ELEMENTARY.into(),
            (Failure::Budget, _) => "the search budget ran out; max-work and max-integrals raise it".into(),
            (Failure::NoRule, _) => "no rule leads to a closed form".into(),
        })
    }
}
