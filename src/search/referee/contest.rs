//! Assembling the candidates for one answer, and ranking the results.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use saturint_algebra::budget::{Budget, Halt, attempt, halt};
use saturint_algebra::{Assumptions, Expr, Sorting};
use saturint_extract::{Assembler, Cost, DerivationId, Derivations, How, plain_sum};
use saturint_rewrites::{Effort, Multiplier, RuleSet, parallel};

use crate::{CostModel, Expression};

/// What the identities may spend on an answer.
const RESPELLING_WORK: u64 = 100_000;
/// How many close rivals they try, where size is all that counts.
const MAX_RESPELT: usize = 12;

/// A finished answer. The lesser is the better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scored {
    pub cost: Cost,
    leaves: u32,
    pub answer: Expr,
    pub steps: usize,
    pub root: DerivationId,
}

pub(super) struct Contest<'a> {
    pub derivations: &'a Derivations,
    pub multiplier: &'a Multiplier,
    pub assumptions: &'a Assumptions,
    pub model: &'a dyn CostModel,
    /// What one candidate may spend.
    pub budget: Budget,
    pub assembles: bool,
    /// The integrand, unless the defects of an answer do not count.
    pub integrand: Option<&'a Expr>,
    /// Each answer has an assembler and a task of its own. A shared one is faster for small answers, but
    /// what it has met before can cost an answer a few leaves.
    pub is_apart: bool,
    pub has_leader: bool,
}

impl Contest<'_> {
    /// The finished answers, best first.
    ///
    /// A thread that has no candidate left calls `meanwhile` on the best answer so far.
    pub fn ranked(&self, roots: &[DerivationId], meanwhile: impl Fn(&Expr) + Sync) -> Vec<Scored> {
        let has_rivals = roots.len() > 1 || self.has_leader;
        let mut answers: Vec<Scored> = if self.is_apart {
            let finished = Mutex::new(Vec::new());
            let so_far = || finished.lock().unwrap_or_else(PoisonError::into_inner);
            // The heaviest go first, so that the threads finish together.
            let mut queue = Vec::from_iter(roots.iter().copied().map(Some));
            queue.order_by_key(|root| Reverse(root.map(|root| self.derivations.weight(root))));
            queue.extend((roots.len() > 1 && parallel::has_helpers()).then_some(None));
            parallel::map(&queue, |task| match *task {
                Some(root) => {
                    self.finish(&mut self.assembler(), root, has_rivals).map(|scored| so_far().push(scored))
                }
                None => {
                    let leader = so_far().iter().min().map(|leader| leader.answer.clone());
                    leader.as_ref().map(&meanwhile)
                }
            });
            std::mem::take(&mut so_far())
        } else {
            let mut shared = self.assembler();
            roots.iter().filter_map(|&root| self.finish(&mut shared, root, has_rivals)).collect()
        };
        answers.order();
        answers
    }

    fn assembler(&self) -> Assembler {
        let var = &self.derivations.var;
        match self.integrand {
            Some(integrand) => Assembler::for_integrand(integrand, var, self.assumptions),
            None => Assembler::new(var, self.assumptions),
        }
    }

    /// Adds the forms that the identities give the best of some ranked answers.
    pub fn respell(&self, ranked: &mut Vec<Scored>, rules: &RuleSet) {
        let Some(least) = ranked.first().filter(|_| self.assembles).map(|best| best.cost.size) else {
            return;
        };
        let chosen = match self.integrand {
            Some(_) => usize::from(rules.may_simplify(&ranked[0].answer)),
            None => ranked
                .iter()
                .take(MAX_RESPELT)
                .take_while(|rival| rival.cost.size <= least + least / 8)
                .count(),
        };
        let mut chosen = Vec::from_iter(&ranked[..chosen]);
        chosen.dedup_by_key(|scored| &scored.answer);
        let forms = Vec::from_iter(chosen.into_iter().filter_map(|scored| self.respelt(scored, rules)));
        ranked.extend(forms);
        ranked.order();
    }

    /// The answer in the smallest form that the identities give it, unless that has more defects.
    fn respelt(&self, scored: &Scored, rules: &RuleSet) -> Option<Scored> {
        let smallest = || {
            let answer = rules
                .equal_forms(&scored.answer, &self.derivations.var, self.assumptions, Effort::Smallest)
                .0
                .pop()?;
            let assembler = self.assembler();
            (assembler.defects(&answer) <= assembler.defects(&scored.answer)).then_some(answer)
        };
        Some(self.score(attempt(RESPELLING_WORK, smallest)??, scored.cost.defects, scored.root))
    }

    fn finish(&self, assembler: &mut Assembler, root: DerivationId, has_rivals: bool) -> Option<Scored> {
        let sum = || {
            let pieces = self.derivations.pieces(root, self.multiplier);
            let sum = if self.assembles { assembler.assemble(&pieces) } else { plain_sum(&pieces) };
            let answer = self.assumptions.simplify(&sum);
            (if has_rivals { assembler.defects(&answer) } else { 0 }, answer)
        };
        let (defects, answer) = match self.budget.run(sum).0 {
            Ok(answer) => answer,
            Err(Halt::Work | Halt::TooLarge(_) | Halt::DivisionByZero) => return None,
            Err(reason) => halt(reason),
        };
        Some(self.score(answer, defects, root))
    }

    fn score(&self, answer: Expr, defects: usize, root: DerivationId) -> Scored {
        let is_step = |&id: &DerivationId| matches!(self.derivations[id].how, How::Step(..));
        let steps = self.derivations.reachable(root).into_iter().filter(is_step).count();
        let cost =
            Cost { defects, size: self.model.size(&Expression(answer.clone()), steps), ..Cost::of(&answer) };
        Scored { cost, leaves: answer.leaf_count(), answer, steps, root }
    }
}
