//! The best value of each definite integral in one case of the parameters.
//!
//! An integral has a value when all the inner integrals of one of its steps have theirs. A search asks after
//! each step whether it may stop, so values are kept up to date as steps arrive.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, FunctionClass};
use saturint_analysis::asymptotics::constants::length;
use saturint_analysis::{Choice, Judge};
use saturint_rewrites::search::DefiniteLedger;

/// What putting the inner values into one step may spend.
const STEP_WORK: u64 = 12_000_000;

/// A value, the choices on which it rests, and the positions of the steps that lead to it.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub value: Expr,
    pub choices: Vec<Choice>,
    pub steps: Vec<usize>,
}

impl Evaluation {
    /// The lesser is the better. Up to the special functions, only the length counts.
    pub fn cost(&self) -> impl Ord + use<> {
        (self.value.class().max(FunctionClass::Special), length(&self.value))
    }
}

/// Gives the final form of a value of the problem itself, or rejects it.
pub type Acceptance<'a> = &'a dyn Fn(&Expr) -> Option<Expr>;

pub struct Values<'a> {
    judge: &'a Judge,
    problem: usize,
    accept: Acceptance<'a>,
    best: FxHashMap<usize, Evaluation>,
    /// The steps that have each integral as an inner one.
    users: FxHashMap<usize, Vec<usize>>,
}

impl<'a> Values<'a> {
    pub fn new(problem: usize, judge: &'a Judge, accept: Acceptance<'a>) -> Values<'a> {
        Values { judge, problem, accept, best: FxHashMap::default(), users: FxHashMap::default() }
    }

    pub fn of(&self, integral: usize) -> Option<&Evaluation> {
        self.best.get(&integral)
    }

    /// Takes a new step into account. A better value is passed on to every step that uses it.
    pub fn add_step(&mut self, ledger: &DefiniteLedger, new: usize) {
        for &inner in &ledger.steps[new].inner {
            self.users.entry(inner).or_default().push(new);
        }
        let mut waiting = VecDeque::from([new]);
        while let Some(step) = waiting.pop_front() {
            let Some(found) = self.by_step(ledger, step) else { continue };
            let outer = ledger.steps[step].outer;
            if self.of(outer).is_some_and(|known| known.cost() <= found.cost()) {
                continue;
            }
            self.best.insert(outer, found);
            for user in self.users.get(&outer).into_iter().flatten() {
                if !waiting.contains(user) {
                    waiting.push_back(*user);
                }
            }
        }
    }

    fn by_step(&self, ledger: &DefiniteLedger, position: usize) -> Option<Evaluation> {
        let step = &ledger.steps[position];
        let inner = step.inner.iter().map(|&inner| self.of(inner)).collect::<Option<Vec<_>>>()?;
        let (mut steps, mut choices) = (vec![position], step.choices.clone());
        for known in &inner {
            steps.extend(&known.steps);
            choices.extend(known.choices.iter().cloned());
        }
        let is_circular = steps[1..].iter().any(|&below| ledger.steps[below].outer == step.outer);
        if is_circular {
            return None;
        }
        let result = &step.equation.result;
        let parts =
            result.parts.iter().zip(&inner).map(|(part, known)| part.evaluate(&known.value, self.judge));
        let (value, own_choices) = self.judge.noting(|| {
            let parts = attempt(STEP_WORK, || parts.collect::<Option<Vec<_>>>())??;
            let value = &result.closed + Expr::sum(parts);
            if step.outer == self.problem { (self.accept)(&value) } else { Some(value) }
        });
        choices.extend(own_choices);
        Some(Evaluation { value: value?, choices, steps })
    }
}
