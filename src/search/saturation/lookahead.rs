//! Searching integrals on other threads while earlier ones are inserted.
//!
//! A round is too short for threads to meet at its end, so an integral is searched as soon as it is in
//! the graph. Nothing is charged or recorded until its turn comes, so threads do not change the result.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use saturint_rewrites::parallel::{self, Task};
use saturint_rewrites::search::Ledger;
use saturint_rewrites::{Application, RuleId};

use super::selection::Selection;

/// The work of a search from which it is worth sharing.
const SHARED_WORK: u64 = 5_000;

/// The rules that were applied to an integral, and the first stage that is left untried.
type Applications = (Vec<(RuleId, Application)>, usize);

#[derive(Default)]
pub(super) struct Lookahead {
    /// By integral, with the stages that are being tried.
    begun: FxHashMap<usize, (Range<usize>, Task<Applications>)>,
}

impl Lookahead {
    pub fn is_worthwhile(ledger: &Ledger) -> bool {
        ledger.work() > SHARED_WORK && parallel::has_helpers()
    }

    pub fn begin(
        &mut self,
        ledger: &Ledger,
        selection: &Arc<Selection>,
        integral: usize,
        stages: Range<usize>,
    ) {
        if self.begun.get(&integral).is_some_and(|(begun, _)| *begun == stages) {
            return;
        }
        let (environment, integrand) = (ledger.environment.clone(), ledger.integrals[integral].1.clone());
        let (selection, tried) = (selection.clone(), stages.clone());
        let task = Task::spawn(move || {
            let apply = |id| environment.apply(&selection.rules[id], &integrand);
            selection.try_stages(&environment, &integrand, tried, apply, Application::is_match)
        });
        self.begun.insert(integral, (stages, task));
    }

    /// What the rules of these stages give, if their search has been begun.
    pub fn finish(&mut self, integral: usize, stages: &Range<usize>) -> Option<Applications> {
        let (begun, task) = self.begun.remove(&integral)?;
        (begun == *stages).then(|| task.join())
    }
}
