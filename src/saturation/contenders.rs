//! Which routes through the graph are worth assembling.

use std::cell::RefCell;
use std::collections::BTreeSet;

use saturint_algebra::FunctionClass;
use saturint_extract::{Choice, Choices, Cost, DerivationId, Derivations, candidates};
use saturint_rewrites::{RuleId, RuleSet};

use super::ROOT;
use super::competition::knob;
use super::lattice::lattice_routes;
use crate::settings::Settings;

/// How many candidates are kept for each integral.
const WIDTH: usize = 4;
const EXHAUSTIVE_WIDTH: usize = 16;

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
        let width = if settings.exhaustive {
            EXHAUSTIVE_WIDTH
        } else if leader.is_some() {
            knob("W2", 8) as usize
        } else {
            knob("W1", WIDTH as u64) as usize
        };
        let mut found = candidates(choices, rules, derivations, integral, width);
        if let Some(leader) = leader {
            let bound = self.estimate.saturating_mul(knob("SL", 200)) / 100;
            found.retain(|c| {
                c.estimate.class <= leader.class.max(FunctionClass::Elementary)
                    && (c.estimate.size <= bound || c.estimate.class < leader.class || settings.exhaustive)
            });
            found.iter_mut().for_each(|c| c.estimate.class = leader.class);
        }
        self.estimate = found.first().map_or(self.estimate, |first| first.estimate.size);
        let mut tiers: Vec<Vec<DerivationId>> = found
            .chunk_by(|a, b| a.estimate.class == b.estimate.class)
            .map(|tier| tier.iter().map(|c| c.node).collect())
            .collect();
        if let Some(first) = tiers.first_mut().filter(|_| leader.is_none()) {
            let mut routes = vec![choices.route(derivations, integral, <[Choice]>::first)];
            if choices.count() > knob("LG", LARGE as u64) as usize || settings.exhaustive {
                routes.extend(lattice_routes(choices, rules, derivations, integral));
            }
            // The sequential route ends up first, so it is assembled exactly as the baseline would.
            for route in routes.into_iter().rev().filter(|&route| derivations.is_complete(route)) {
                first.retain(|&other| !derivations.is_same(route, other, rules));
                first.insert(0, route);
            }
        }
        for tier in &mut tiers {
            tier.retain(|&route| !self.known.iter().any(|&known| derivations.is_same(route, known, rules)));
        }
        self.known.extend(tiers.first().into_iter().flatten());
        tiers
    }

    /// The route that takes these rules wherever they finish, and each new route that prefers one more.
    ///
    /// Like terms come from like steps, so a uniform route often collects better than its estimate says.
    pub fn variations(
        &mut self,
        choices: &Choices,
        rules: &RuleSet,
        preferred: &[RuleId],
    ) -> Vec<(RuleId, DerivationId)> {
        let rivals = RefCell::new(BTreeSet::new());
        let route = |derivations: &mut Derivations, preferred: &[RuleId]| {
            let rank = |choice: &&Choice| {
                preferred.iter().position(|&rule| rule == choice.origin.rule).unwrap_or(usize::MAX)
            };
            choices.route(derivations, ROOT, |steps| {
                let finishing = || steps.iter().filter(|choice| choices.finishes(choice));
                rivals.borrow_mut().extend(finishing().skip(1).map(|choice| choice.origin.rule));
                finishing().min_by_key(rank)
            })
        };
        route(&mut self.derivations, preferred);
        let new = rivals.take().into_iter().filter_map(|rival| {
            let varied = route(&mut self.derivations, &[&[rival], preferred].concat());
            let is_new = self.derivations.is_complete(varied)
                && !self.known.iter().any(|&known| self.derivations.is_same(varied, known, rules));
            self.known.extend(is_new.then_some(varied));
            is_new.then_some((rival, varied))
        });
        new.collect()
    }
}
