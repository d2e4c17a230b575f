//! Which routes through the graph are worth assembling.

use std::cell::RefCell;
use std::collections::BTreeSet;

use saturint_algebra::Random;
use saturint_extract::{Choice, Choices, Cost, DerivationId, Derivations, candidates};
use saturint_rewrites::{RuleId, RuleSet};

use super::lattice::lattice_routes;
use crate::settings::{Settings, Thoroughness};

/// How many candidates are kept for each integral, and how many random orders are followed. Each degree of
/// thoroughness doubles them.
const WIDTH: usize = 4;
const SHUFFLES: u64 = 16;

/// From this many integrals on, routes through a lattice differ widely in size.
const LARGE: usize = 60;

pub(super) struct Contenders {
    pub derivations: Derivations,
    /// The routes that have been named.
    known: Vec<DerivationId>,
    /// The least estimate of any of them.
    estimate: u64,
}

impl Contenders {
    pub fn new(derivations: Derivations) -> Contenders {
        Contenders { derivations, known: Vec::new(), estimate: u64::MAX }
    }

    /// The extractor's new candidates and the sequential route, grouped by the class of function, simplest
    /// first. With a leader, only those that may beat it.
    pub fn add(
        &mut self,
        choices: &Choices,
        settings: &Settings,
        integral: usize,
        leader: Option<Cost>,
    ) -> Vec<Vec<DerivationId>> {
        let (rules, derivations) = (&settings.rules.0, &mut self.derivations);
        let (thoroughness, width) = (settings.thoroughness(), WIDTH << settings.thoroughness() as usize);
        let mut found = candidates(choices, rules, derivations, integral, width);
        // An estimate is seldom out by a quarter.
        let is_close = |estimate: Cost, least: u64| {
            thoroughness > Thoroughness::Usual || estimate.size <= least.saturating_add(least / 4)
        };
        if let Some(leader) = leader {
            let is_simpler =
                |estimate: Cost| (estimate.class, estimate.uses_i) < (leader.class, leader.uses_i);
            found.retain(|c| {
                is_simpler(c.estimate)
                    || c.estimate.class <= leader.class && is_close(c.estimate, self.estimate)
            });
            found.iter_mut().for_each(|candidate| candidate.estimate.class = leader.class);
        } else if let Some(best) = found.first().map(|first| first.estimate) {
            found.retain(|c| c.estimate.class != best.class || is_close(c.estimate, best.size));
        }
        self.estimate = found.first().map_or(self.estimate, |first| first.estimate.size);
        let mut tiers: Vec<Vec<DerivationId>> = found
            .chunk_by(|a, b| a.estimate.class == b.estimate.class)
            .map(|tier| tier.iter().map(|c| c.node).collect())
            .collect();
        if let Some(first) = tiers.first_mut().filter(|_| leader.is_none()) {
            let mut routes = vec![choices.route(derivations, integral, <[Choice]>::first)];
            if choices.count() > LARGE || thoroughness > Thoroughness::Usual {
                routes.extend(lattice_routes(choices, rules, derivations, integral));
            }
            // The sequential route ends up first, so it is assembled exactly as the baseline would.
            for route in routes.into_iter().rev().filter(|&route| derivations.is_complete(route)) {
                first.retain(|&other| !derivations.is_same(route, other, rules));
                first.insert(0, route);
            }
        }
        for tier in &mut tiers {
            tier.retain(|&route| !self.knows(route, rules));
        }
        self.known.extend(tiers.first().into_iter().flatten());
        tiers
    }

    /// The route that takes, at each integral, the step of least rank among those that finish.
    fn route<R: Ord>(&mut self, choices: &Choices, goal: usize, rank: impl Fn(RuleId) -> R) -> DerivationId {
        choices.route(&mut self.derivations, goal, |steps| {
            steps
                .iter()
                .filter(|choice| choices.finishes(choice))
                .min_by_key(|choice| rank(choice.origin.rule))
        })
    }

    fn knows(&self, route: DerivationId, rules: &RuleSet) -> bool {
        self.known.iter().any(|&known| self.derivations.is_same(route, known, rules))
    }

    /// Notes a route, and tells whether it is complete and new.
    fn admits(&mut self, route: DerivationId, rules: &RuleSet) -> bool {
        let is_new = self.derivations.is_complete(route) && !self.knows(route, rules);
        self.known.extend(is_new.then_some(route));
        is_new
    }

    /// The new routes that follow one order of the rules throughout: each rule first, and then some at random.
    ///
    /// Like terms come from like steps, so such a route often collects better than its estimate says.
    pub fn uniform(&mut self, choices: &Choices, settings: &Settings, goal: usize) -> Vec<DerivationId> {
        let rivals = RefCell::new(BTreeSet::new());
        self.route(choices, goal, |rule| {
            rivals.borrow_mut().insert(rule);
        });
        let mut routes = Vec::from_iter(
            rivals.take().into_iter().map(|rival| self.route(choices, goal, |rule| rule != rival)),
        );
        for seed in 0..SHUFFLES << settings.thoroughness() as usize {
            routes.push(self.route(choices, goal, |rule| Random::new(seed << 32 | rule as u64).bits()));
        }
        routes.retain(|&route| self.admits(route, &settings.rules.0));
        routes
    }
}
