//! egg's backoff scheduler, as a gate between the frontier's search and insertion.
//!
//! On its own it would match every old integral again in each round. Here it sees only the matches
//! that are not inserted yet, and those of a rule that it bans wait until the ban is over.

use std::collections::BTreeMap;

use egg::{
    Applier, BackoffScheduler, Id, PatternAst, RewriteScheduler, SearchMatches, Searcher, Subst, Symbol, Var,
};
use saturint_algebra::Sorting;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::{Graph, Ledger, Rewrite};
use saturint_rewrites::{RuleId, matched};

use super::selection::{Matches, Selection};

/// egg's limit of 1,000 matches is for rules that match all over a graph, and would never bind here.
const MATCH_LIMIT: usize = 4;

pub(super) struct Backoff {
    scheduler: BackoffScheduler,
    /// The classes that each rule has matched.
    held: BTreeMap<RuleId, Vec<Id>>,
}

impl Default for Backoff {
    fn default() -> Backoff {
        let scheduler = BackoffScheduler::default().with_initial_match_limit(MATCH_LIMIT);
        Backoff { scheduler, held: BTreeMap::new() }
    }
}

impl Backoff {
    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    pub fn hold(&mut self, matches: Matches) {
        matches.into_iter().for_each(|(rule, class)| self.held.entry(rule).or_default().push(class));
    }

    /// The matches of the rules that are not banned in this round.
    pub fn release(&mut self, round: usize, graph: &Graph, selection: &Selection) -> Matches {
        let mut released = Matches::new();
        self.held.retain(|&rule, classes| {
            let name = selection.rules.rewrites()[rule].name;
            let gate = Rewrite::new(name, Matched(classes.clone()), Matched(Vec::new()));
            let gate = gate.expect("the applier uses no pattern variable");
            let is_banned = self.scheduler.search_rewrite(round, graph, &gate).is_empty();
            if !is_banned {
                released.extend(classes.iter().map(|&class| (rule, class)));
            }
            is_banned
        });
        released.order_by_key(|&(rule, _)| selection.position(rule));
        released
    }
}

/// A rewrite that reports what has been found already, and is never applied.
struct Matched(Vec<Id>);

impl Searcher<Int, Ledger> for Matched {
    fn search_eclass_with_limit(&self, _: &Graph, class: Id, _: usize) -> Option<SearchMatches<'_, Int>> {
        self.0.contains(&class).then(|| matched(class))
    }

    fn search_with_limit(&self, _: &Graph, limit: usize) -> Vec<SearchMatches<'_, Int>> {
        self.0.iter().copied().take(limit).map(matched).collect()
    }

    fn vars(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl Applier<Int, Ledger> for Matched {
    fn apply_one(&self, _: &mut Graph, _: Id, _: &Subst, _: Option<&PatternAst<Int>>, _: Symbol) -> Vec<Id> {
        Vec::new()
    }
}
