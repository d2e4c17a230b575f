//! The extractor: the few most promising derivations of each integral.
//!
//! Leaf count is not additive, since like terms merge and factors cancel, so no bottom-up choice is
//! final. An additive estimate picks a few candidates per integral, and the caller assembles and
//! scores those of the root. Routes through a lattice that end in the same terminal forms collect to
//! the same answer, so only the best of them is kept, and the other places go to other *endpoints*.
//!
//! Integrals are visited children first. An integral on a cycle may lack candidates for a child on
//! the first pass, so passes repeat while they make progress. What is still unsolved then is tried as
//! an equation J = g + c·J.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use saturint_algebra::{Expr, Sorting};
use saturint_rewrites::{Part, RuleSet};

use crate::choices::{Choice, Choices};
use crate::cost::Cost;
use crate::derivation::{DerivationId, Derivations, How};

/// How many of the integrals that cycles return to are tried as equations.
const MAX_CYCLES: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub node: DerivationId,
    pub estimate: Cost,
    /// A Bloom filter of the closed terms that do not come from recurrences.
    endpoints: u128,
}

/// A candidate whose node is not built yet: a step, and the rank of the candidate for each of its integrals.
struct Sketch<'a> {
    choice: &'a Choice,
    /// The one integral of the step that does not take its best candidate, and the rank that it takes.
    deviation: Option<(usize, usize)>,
    estimate: Cost,
    endpoints: u128,
}

struct Shortlist<'a> {
    choices: &'a Choices<'a>,
    rules: &'a RuleSet,
    derivations: &'a mut Derivations,
    width: usize,
    best: Vec<Vec<Candidate>>,
}

/// Up to `width` complete derivations of an integral, best estimate first.
pub fn candidates(
    choices: &Choices,
    rules: &RuleSet,
    derivations: &mut Derivations,
    root: usize,
    width: usize,
) -> Vec<Candidate> {
    let mut extractor =
        Shortlist { choices, rules, derivations, width, best: vec![Vec::new(); choices.count()] };
    let (order, recurring) = choices.postorder(root);
    extractor.settle(&order);
    for &integral in recurring.iter().rev().take(MAX_CYCLES) {
        if extractor.best[root].is_empty() && extractor.best[integral].is_empty() {
            extractor.best[integral] = Vec::from_iter(extractor.solve_cycle(integral, &order));
            extractor.settle(&order);
        }
    }
    extractor.best.swap_remove(root)
}

impl<'a> Shortlist<'a> {
    fn settle(&mut self, order: &[usize]) {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for &integral in order {
                if self.best[integral].is_empty() {
                    let mut sketches = self.sketches(integral);
                    sketches.truncate(self.width);
                    self.best[integral] =
                        sketches.iter().map(|sketch| self.build(integral, sketch)).collect();
                    progress |= !sketches.is_empty();
                }
            }
        }
    }

    /// Derives an integral on the assumption that it is known, and solves for it.
    fn solve_cycle(&mut self, integral: usize, order: &[usize]) -> Option<Candidate> {
        let before = self.best.clone();
        let hole = self.derivations.push(self.choices.integrand(integral), How::Left);
        self.best[integral] = vec![Candidate { node: hole, estimate: Cost::default(), endpoints: 0 }];
        self.settle(order);
        let solved = self.sketches(integral).iter().find_map(|sketch| {
            let candidate = self.build(integral, sketch);
            Some(Candidate { node: self.derivations.solve_cycle(candidate.node, hole)?, ..candidate })
        });
        self.best = before;
        solved
    }

    /// The ways to finish an integral with what is known, one for each set of endpoints, best first.
    fn sketches(&self, integral: usize) -> Vec<Sketch<'a>> {
        let mut sketches = Vec::new();
        for choice in self
            .choices
            .steps(integral)
            .iter()
            .filter(|choice| choice.integrals().all(|i| !self.best[i].is_empty()))
        {
            let (own_cost, own_endpoints) = self.own_share(choice);
            let deviations = choice
                .integrals()
                .flat_map(|inner| (1..self.best[inner].len()).map(move |rank| (inner, rank)));
            for deviation in std::iter::once(None).chain(deviations.take(4 * self.width).map(Some)) {
                let below = choice.integrals().map(|inner| self.chosen(inner, deviation));
                let (estimate, endpoints) = below.fold((own_cost, own_endpoints), |(cost, bits), c| {
                    (cost.plus(c.estimate), bits | c.endpoints)
                });
                sketches.push(Sketch { choice, deviation, estimate, endpoints });
            }
        }
        sketches.order_by_key(|sketch| sketch.estimate);
        let mut seen = Vec::new();
        sketches.retain(|sketch| {
            !seen.contains(&sketch.endpoints) && {
                seen.push(sketch.endpoints);
                true
            }
        });
        sketches
    }

    fn chosen(&self, integral: usize, deviation: Option<(usize, usize)>) -> &Candidate {
        &self.best[integral]
            [deviation.filter(|(deviant, _)| *deviant == integral).map_or(0, |(_, rank)| rank)]
    }

    fn own_share(&self, choice: &Choice) -> (Cost, u128) {
        let is_recurrence = self.rules[choice.origin.rule].is_recurrence();
        let bits = |expr: &Expr| {
            let hash = FxBuildHasher.hash_one(expr);
            if is_recurrence { 0 } else { 1u128 << (hash % 128) | 1 << (hash >> 57) }
        };
        choice.terms.iter().fold((Cost::default(), 0), |(cost, endpoints), (multiplier, part)| {
            let uses_i = !is_recurrence && multiplier.coef.contains(&Expr::i());
            let scale = Cost { size: 4 * multiplier.coef.size() as u64, uses_i, ..Cost::default() };
            match part {
                // A recurrence brings no function that its integrand lacks.
                Part::Closed(body) if is_recurrence => (
                    cost.plus(scale).plus(Cost { size: body.leaf_count().into(), ..Cost::default() }),
                    endpoints,
                ),
                Part::Closed(expr) | Part::Subst(_, expr) => (
                    cost.plus(scale).plus(Cost::of(expr)).plus(Cost::of(&multiplier.factor)),
                    endpoints | bits(expr),
                ),
                Part::Integral(_) => (
                    cost.plus(Cost { size: multiplier.factor.leaf_count().into(), ..Cost::default() }),
                    endpoints,
                ),
            }
        })
    }

    fn build(&mut self, integral: usize, sketch: &Sketch) -> Candidate {
        let node_of = |inner: &usize| self.chosen(*inner, sketch.deviation).node;
        let terms = sketch
            .choice
            .terms
            .iter()
            .map(|(multiplier, part)| (multiplier.clone(), part.map(node_of)))
            .collect();
        let node = self
            .derivations
            .push(self.choices.integrand(integral), How::Step(sketch.choice.origin.rule, terms));
        Candidate { node, estimate: sketch.estimate, endpoints: sketch.endpoints }
    }
}
