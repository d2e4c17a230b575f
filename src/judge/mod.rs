//! From derivations to an outcome: assembly, scoring and verification, shared by both strategies.

mod contest;
mod exact;

use std::sync::OnceLock;

use saturint_algebra::budget::{Budget, Halt, spend};
use saturint_algebra::{Expr, Func, FunctionClass};
use saturint_analysis::divisors;
use saturint_extract::{Cost, DerivationId, Derivations};
use saturint_numeric::{Verdict, check_antiderivative_on};
use saturint_rewrites::{Integrand, Multiplier, Part, RuleId, RuleSet, Step, parallel};

use self::contest::{Contest, Scored};
use crate::explain::Trace;
use crate::settings::{Settings, Thoroughness};
use crate::{Error, Expression, Outcome, Problem, Statistics, Status};

/// The work of a search from which its answers are worth a thread each.
const LARGE_WORK: u64 = 100_000;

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

pub(crate) struct Judge<'a> {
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
fn assumptions(result: &Expr, problem: &Problem) -> Vec<Expression> {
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

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, settings: &'a Settings, trace: Option<&'a mut Trace>) -> Judge<'a> {
        Judge {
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
        let Problem { integrand, var, .. } = self.problem;
        let check = |answer: &Expr| {
            exact::verdict(answer, integrand, var, || {
                check_antiderivative_on(&parallel::Pool, integrand, answer, var)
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
        let Problem { integrand, var, .. } = self.problem;
        let is_closed = |expr: &Expr| Cost::of(expr).class < FunctionClass::Unevaluated;
        if derivations.is_complete(root)
            || !derivations.pieces(root, multiplier).iter().any(|piece| is_closed(&piece.body))
        {
            return;
        }
        for partial in self.contest(derivations, multiplier).ranked(&[root], |_| ()) {
            if check_antiderivative_on(&parallel::Pool, integrand, &partial.answer, var) == Verdict::Confirmed
            {
                self.partial = Some(self.accept(derivations, partial, multiplier));
            }
        }
    }

    pub fn outcome(self, result: Result<(), Failure>) -> Result<Outcome, Error> {
        if !self.discarded.is_empty() {
            parallel::discard(self.discarded);
        }
        let Problem { integrand, var, .. } = self.problem;
        // The integrals that are left in a partial result may cancel.
        let whole =
            self.partial.clone().filter(|partial| Cost::of(partial).class < FunctionClass::Unevaluated);
        let best = result.and_then(|()| self.best.map(|(_, answer)| answer).ok_or(Failure::NoRule));
        let result = best.or_else(|failure| whole.ok_or(failure));
        let is_interrupted = matches!(result, Err(Failure::Halted(_)));
        let elementary = (!is_interrupted)
            .then(|| exact::is_elementary(result.as_ref().ok(), integrand, var, &self.settings.budget()))
            .flatten();
        let (status, reason) = match (&result, self.refused.first()) {
            (Ok(_), _) => (Status::Solved, None),
            (Err(Failure::Halted(Halt::DivisionByZero | Halt::NoValue)), _) => {
                return Err(Error::Integrand(Halt::NoValue.to_string()));
            }
            (Err(Failure::Halted(Halt::Bug(message))), _) => return Err(Error::Internal(message.clone())),
            (Err(Failure::Halted(Halt::Timeout)), _) => (Status::Timeout, Some(Halt::Timeout.to_string())),
            (Err(Failure::Halted(halt)), _) => (Status::Unsolved, Some(halt.to_string())),
            (Err(_), Some((_, why))) => {
                (Status::Unsolved, Some(format!("an answer was found but not verified: {why}")))
            }
            (Err(_), _) if elementary == Some(false) => {
                (Status::Unsolved, Some(exact::NOT_ELEMENTARY.into()))
            }
            (Err(Failure::Budget), _) => (
                Status::Unsolved,
                Some("the search budget ran out; max-work and max-integrals raise it".into()),
            ),
            (Err(Failure::NoRule), _) => (Status::Unsolved, Some("no rule leads to a closed form".into())),
        };
        let unevaluated = || Expr::call(Func::Int, vec![integrand.clone(), var.clone()]);
        let partial = result.is_err().then(|| self.partial.unwrap_or_else(unevaluated));
        let antiderivative = result.ok();
        let assumptions = antiderivative
            .iter()
            .chain(&partial)
            .flat_map(|result| assumptions(result, self.problem))
            .collect();
        Ok(Outcome {
            status,
            antiderivative: antiderivative.map(Expression),
            value: None,
            approximation: None,
            partial: partial.map(Expression),
            reason,
            elementary,
            assumptions,
            conditions: Vec::new(),
            continuous: false,
            warnings: self.problem.warnings().to_vec(),
            statistics: self.statistics,
        })
    }
}
