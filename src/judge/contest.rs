//! Assembling the candidates for one answer, and ranking the results.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt, halt};
use saturint_extract::{Assembler, Cost, DerivationId, Derivations, How, plain_sum};
use saturint_rewrites::{Multiplier, parallel};

use crate::{CostModel, Expression};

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
    pub model: &'a dyn CostModel,
    /// What one candidate may spend.
    pub budget: Budget,
    pub assembles: bool,
    /// The integrand, unless the defects of an answer do not count.
    pub integrand: Option<&'a Expr>,
    /// Small answers share an assembler. Large ones are worth a thread, so each has its own.
    pub is_large: bool,
}

impl Contest<'_> {
    /// The finished answers, best first.
    ///
    /// A thread that has no candidate left calls `meanwhile` on the best answer so far.
    pub fn ranked(&self, roots: &[DerivationId], meanwhile: impl Fn(&Expr) + Sync) -> Vec<Scored> {
        let var = &self.derivations.var;
        let assembler =
            || self.integrand.map_or_else(|| Assembler::new(var), |own| Assembler::for_integrand(own, var));
        let has_rivals = roots.len() > 1;
        let mut answers: Vec<Scored> = if self.is_large {
            let finished = Mutex::new(Vec::new());
            let so_far = || finished.lock().unwrap_or_else(PoisonError::into_inner);
            // The heaviest go first, so that the threads finish together.
            let mut queue = Vec::from_iter(roots.iter().copied().map(Some));
            queue.sort_by_cached_key(|root| Reverse(root.map(|root| self.derivations.weight(root))));
            queue.extend((roots.len() > 1 && parallel::has_helpers()).then_some(None));
            parallel::map(&queue, |task| match *task {
                Some(root) => {
                    self.finish(&mut assembler(), root, has_rivals).map(|scored| so_far().push(scored))
                }
                None => {
                    let leader = so_far().iter().min().map(|leader| leader.answer.clone());
                    leader.as_ref().map(&meanwhile)
                }
            });
            std::mem::take(&mut so_far())
        } else {
            let mut shared = assembler();
            roots.iter().filter_map(|&root| self.finish(&mut shared, root, has_rivals)).collect()
        };
        answers.sort();
        answers
    }

    fn finish(&self, assembler: &mut Assembler, root: DerivationId, has_rivals: bool) -> Option<Scored> {
        let sum = || {
            let pieces = self.derivations.pieces(root, self.multiplier);
            let sum = if self.assembles { assembler.assemble(&pieces) } else { plain_sum(&pieces) };
            let answer = self.budget.assumptions.simplify(&sum);
            (if has_rivals { assembler.defects(&answer) } else { 0 }, answer)
        };
        let (defects, answer) = match self.budget.run(sum).0 {
            Ok(answer) => answer,
            Err(Halt::Work | Halt::TooLarge(_) | Halt::DivisionByZero) => return None,
            Err(reason) => halt(reason),
        };
        let is_step = |&id: &DerivationId| matches!(self.derivations[id].how, How::Step(..));
        let steps = self.derivations.reachable(root).into_iter().filter(is_step).count();
        let cost =
            Cost { defects, size: self.model.size(&Expression(answer.clone()), steps), ..Cost::of(&answer) };
        Some(Scored { cost, leaves: answer.leaf_count(), answer, steps, root })
    }
}
