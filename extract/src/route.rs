//! The route of a sequential rewriter: at each integral, the first rule that applies.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use saturint_rewrites::{Integrand, RuleId};

use crate::derivation::{Derivations, How, NodeId, Terms};

/// Deeper routes are cut off, to keep within the stack.
const MAX_DEPTH: usize = 1500;

/// Where a route finds its steps: from the rules themselves, or from a saturated graph.
pub trait Moves {
    type Integral: Clone + Eq + Hash;

    fn integrand(&self, integral: &Self::Integral) -> Integrand;

    /// The first step of the first rule that applies, or of the first such rule after `after`.
    /// `path` holds the rules that led to this integral.
    fn next(
        &mut self,
        integral: &Self::Integral,
        after: Option<RuleId>,
        path: &[RuleId],
    ) -> Option<(RuleId, Terms<Self::Integral>)>;
}

/// Follows the route from an integral. A step that loops and cannot be solved for gives way to the next rule.
pub fn follow<M: Moves>(derivations: &mut Derivations, moves: &mut M, root: &M::Integral) -> NodeId {
    Route { derivations, moves, finished: FxHashMap::default(), open: FxHashMap::default(), path: Vec::new() }
        .visit(root)
        .0
}

struct Route<'a, M: Moves> {
    derivations: &'a mut Derivations,
    moves: &'a mut M,
    finished: FxHashMap<M::Integral, NodeId>,
    /// The integrals being rewritten, with their depth and the node that stands for a recurrence of them.
    open: FxHashMap<M::Integral, (usize, Option<NodeId>)>,
    path: Vec<RuleId>,
}

impl<M: Moves> Route<'_, M> {
    /// Returns the derivation, and the least depth of an open integral that it refers back to.
    fn visit(&mut self, integral: &M::Integral) -> (NodeId, usize) {
        if let Some(&node) = self.finished.get(integral) {
            return (node, usize::MAX);
        }
        let integrand = self.moves.integrand(integral);
        if let Some((depth, hole)) = self.open.get_mut(integral) {
            return (*hole.get_or_insert_with(|| self.derivations.push(integrand, How::Left)), *depth);
        }
        let (depth, mut after) = (self.path.len(), None);
        let (node, refers_to) = loop {
            let step = (depth < MAX_DEPTH).then(|| self.moves.next(integral, after, &self.path)).flatten();
            let Some((rule, terms)) = step else {
                break (self.derivations.push(integrand, How::Left), usize::MAX);
            };
            self.open.insert(integral.clone(), (depth, None));
            self.path.push(rule);
            let mut refers_to = usize::MAX;
            let mut derive = |inner: &M::Integral| {
                let (node, depth) = self.visit(inner);
                refers_to = refers_to.min(depth);
                node
            };
            let terms =
                terms.into_iter().map(|(multiplier, part)| (multiplier, part.map(&mut derive))).collect();
            self.path.pop();
            let node = self.derivations.push(integrand.clone(), How::Step(rule, terms));
            let hole = self.open.remove(integral).and_then(|(_, hole)| hole);
            match hole.map_or(Some(node), |hole| self.derivations.solve_cycle(node, hole)) {
                Some(node) => break (node, refers_to),
                None => after = Some(rule),
            }
        };
        if refers_to < depth {
            return (node, refers_to);
        }
        self.finished.insert(integral.clone(), node);
        (node, usize::MAX)
    }
}
