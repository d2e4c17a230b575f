//! The route of a sequential rewriter: at each integral, the first rule that applies.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use saturint_rewrites::{Integrand, Part, RuleId};

use crate::derivation::{DerivationId, Derivations, How, Terms};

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
pub fn follow<M: Moves>(derivations: &mut Derivations, moves: &mut M, root: &M::Integral) -> DerivationId {
    let (finished, open) = Default::default();
    let mut route = Route { derivations, moves, finished, open, path: Vec::new(), stack: Vec::new() };
    // Routes are thousands of steps long, so they are walked without recursion.
    let mut derived = route.visit(root);
    while let Some(frame) = route.stack.last_mut() {
        if let Some(Derived { node, refers_to }) = derived {
            let (multiplier, part) = &frame.terms[frame.done.len()];
            frame.done.push((multiplier.clone(), part.map(|_| node)));
            frame.refers_to = frame.refers_to.min(refers_to);
        }
        derived = match frame.next_integral() {
            Some(inner) => route.visit(&inner),
            None => route.close(),
        };
    }
    derived.expect("the last step to close is the root's").node
}

struct Route<'a, M: Moves> {
    derivations: &'a mut Derivations,
    moves: &'a mut M,
    finished: FxHashMap<M::Integral, DerivationId>,
    /// The integrals being rewritten, with their depth and the node that stands for a recurrence of them.
    open: FxHashMap<M::Integral, (usize, Option<DerivationId>)>,
    path: Vec<RuleId>,
    stack: Vec<OpenStep<M::Integral>>,
}

#[derive(Clone, Copy)]
struct Derived {
    node: DerivationId,
    /// The least depth of an open integral that the derivation refers back to.
    refers_to: usize,
}

/// A step whose integrals are being derived.
struct OpenStep<I> {
    integral: I,
    terms: Terms<I>,
    done: Terms<DerivationId>,
    refers_to: usize,
}

impl<I: Clone> OpenStep<I> {
    /// Passes over closed terms.
    fn next_integral(&mut self) -> Option<I> {
        for (multiplier, part) in &self.terms[self.done.len()..] {
            match part {
                Part::Closed(body) => self.done.push((multiplier.clone(), Part::Closed(body.clone()))),
                Part::Integral(inner) | Part::Subst(inner, _) => return Some(inner.clone()),
            }
        }
        None
    }
}

/// Each method returns a derivation, or else `None` after it has opened a step.
impl<M: Moves> Route<'_, M> {
    fn visit(&mut self, integral: &M::Integral) -> Option<Derived> {
        if let Some(&node) = self.finished.get(integral) {
            return Some(Derived { node, refers_to: usize::MAX });
        }
        let Some((depth, hole)) = self.open.get_mut(integral) else {
            return self.rewrite(integral.clone(), None);
        };
        let left = || self.derivations.push(self.moves.integrand(integral), How::Left);
        Some(Derived { node: *hole.get_or_insert_with(left), refers_to: *depth })
    }

    fn rewrite(&mut self, integral: M::Integral, after: Option<RuleId>) -> Option<Derived> {
        let Some((rule, terms)) = self.next_step(&integral, after) else {
            let node = self.derivations.push(self.moves.integrand(&integral), How::Left);
            return Some(self.finish(integral, node, usize::MAX));
        };
        self.open.insert(integral.clone(), (self.path.len(), None));
        self.path.push(rule);
        let done = Vec::with_capacity(terms.len());
        self.stack.push(OpenStep { integral, terms, done, refers_to: usize::MAX });
        None
    }

    /// A step that only undoes the ones before it is the last resort: it makes the first of those give way.
    fn next_step(
        &mut self,
        integral: &M::Integral,
        mut after: Option<RuleId>,
    ) -> Option<(RuleId, Terms<M::Integral>)> {
        let mut undoing = None;
        while let Some((rule, terms)) = self.moves.next(integral, after, &self.path) {
            if !self.undoes(&terms) {
                return Some((rule, terms));
            }
            after = Some(rule);
            undoing.get_or_insert((rule, terms));
        }
        undoing
    }

    /// Whether a step closes a loop in which the integrand was only rewritten.
    fn undoes(&self, terms: &Terms<M::Integral>) -> bool {
        let [(_, Part::Integral(inner))] = &terms[..] else { return false };
        let is_rewriting = |step: &OpenStep<M::Integral>| matches!(step.terms[..], [(_, Part::Integral(_))]);
        self.open.get(inner).is_some_and(|&(depth, _)| self.stack[depth..].iter().all(is_rewriting))
    }

    fn close(&mut self) -> Option<Derived> {
        let (OpenStep { integral, done, refers_to, .. }, rule) = self.stack.pop().zip(self.path.pop())?;
        let node = self.derivations.push(self.moves.integrand(&integral), How::Step(rule, done));
        let hole = self.open.remove(&integral).and_then(|(_, hole)| hole);
        match hole.map_or(Some(node), |hole| self.derivations.solve_cycle(node, hole)) {
            Some(node) => Some(self.finish(integral, node, refers_to)),
            None => self.rewrite(integral, Some(rule)),
        }
    }

    /// Only a derivation that needs no open integral can be used again.
    fn finish(&mut self, integral: M::Integral, node: DerivationId, refers_to: usize) -> Derived {
        if refers_to < self.path.len() {
            return Derived { node, refers_to };
        }
        self.finished.insert(integral, node);
        Derived { node, refers_to: usize::MAX }
    }
}
