//! Derivations: one chosen step for each integral, down to closed terms.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use saturint_algebra::{Coef, Expr, Func};
use saturint_rewrites::{Integrand, Multiplier, Part, RuleId, RuleSet, substitute_back};

use crate::assemble::Piece;

/// A position in a [`Derivations`]. A node comes after all the nodes that it refers to.
pub type DerivationId = usize;

/// The terms of a step, with its integrals held as `I`.
pub type Terms<I> = Vec<(Arc<Multiplier>, Part<I>)>;

/// An arena of derivations that share their common parts.
#[derive(Clone, Debug)]
pub struct Derivations {
    pub var: Expr,
    nodes: Vec<Derivation>,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub integrand: Integrand,
    pub how: How,
}

#[derive(Clone, Debug)]
pub enum How {
    /// The integral is left unevaluated.
    Left,
    Step(RuleId, Terms<DerivationId>),
    /// J = g + c·J, where the node gives g, solved as the coefficient 1/(1 - c) times g.
    Cycle(DerivationId, Coef),
    /// The J on the right of a solved cycle.
    Recurring,
}

/// How a node enters the answer: times a locally constant factor, and taken at a value of the variable.
type Setting = (Expr, Option<Expr>);

impl Derivations {
    pub fn new(var: Expr) -> Derivations {
        Derivations { var, nodes: Vec::new() }
    }

    pub fn push(&mut self, integrand: Integrand, how: How) -> DerivationId {
        self.nodes.push(Derivation { integrand, how });
        self.nodes.len() - 1
    }

    /// The nodes of a derivation, each before those that it refers to.
    pub fn reachable(&self, root: DerivationId) -> Vec<DerivationId> {
        let (mut pending, mut found) = (BTreeSet::from([root]), Vec::new());
        while let Some(id) = pending.pop_last() {
            found.push(id);
            match &self[id].how {
                How::Step(_, terms) => pending.extend(terms.iter().filter_map(|(_, part)| part.integral())),
                How::Cycle(inner, _) => pending.extend([*inner]),
                How::Left | How::Recurring => {}
            }
        }
        found
    }

    /// A rough measure of the work that assembling a derivation takes.
    pub fn weight(&self, root: DerivationId) -> usize {
        self.reachable(root).into_iter().map(|id| self[id].integrand.weight()).sum()
    }

    pub fn is_complete(&self, root: DerivationId) -> bool {
        self.reachable(root).into_iter().all(|id| !matches!(self[id].how, How::Left))
    }

    /// Whether two derivations have the same terms. Recurrences between the same two integrals do.
    pub fn is_same(&self, a: DerivationId, b: DerivationId, rules: &RuleSet) -> bool {
        let steps = |root: DerivationId| {
            let step = |id: DerivationId| match &self[id].how {
                // Derivations from one graph share the multipliers of its nodes.
                How::Step(rule, terms) if !rules[*rule].is_recurrence() => (
                    &self[id].integrand,
                    terms.iter().map(|(multiplier, _)| Arc::as_ptr(multiplier)).collect(),
                ),
                _ => (&self[id].integrand, Vec::new()),
            };
            self.reachable(root).into_iter().map(step).collect::<FxHashSet<_>>()
        };
        steps(a) == steps(b)
    }

    /// The terms of the answer, in which an integral that is left is an `Int` call.
    pub fn pieces(&self, root: DerivationId, multiplier: &Multiplier) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (id, (factor, at), coef) in self.flatten(root, multiplier, &mut pieces) {
            let integral = Expr::call(Func::Int, vec![self[id].integrand.to_expr(), self.var.clone()]);
            let body = at
                .map_or(integral.clone(), |at| Expr::call(Func::Subst, vec![integral, self.var.clone(), at]));
            pieces.push(Piece { coef, factor, body });
        }
        pieces
    }

    /// What a solved cycle equals. The recurrences of cycles around it stay as integrals.
    pub fn pieces_of_cycle(&self, cycle: DerivationId) -> Vec<Piece> {
        let (within, mut open) = (self.reachable(cycle), self.clone());
        let solves = |id: DerivationId, hole: DerivationId| {
            matches!(self[id].how, How::Cycle(..)) && self[id].integrand == self[hole].integrand
        };
        for &hole in within.iter().filter(|&&id| matches!(self[id].how, How::Recurring)) {
            if !within.iter().any(|&id| solves(id, hole)) {
                open.nodes[hole].how = How::Left;
            }
        }
        open.pieces(cycle, &Multiplier::one())
    }

    /// Pushes weights from the root down, so that a node is visited once however many routes reach it.
    /// Gives the closed terms to `pieces`, and returns the weights of the integrals that are left.
    fn flatten(
        &self,
        root: DerivationId,
        multiplier: &Multiplier,
        pieces: &mut Vec<Piece>,
    ) -> Vec<(DerivationId, Setting, Coef)> {
        let mut weights =
            BTreeMap::from([((root, (multiplier.factor.clone(), None)), multiplier.coef.clone())]);
        let mut left = Vec::new();
        while let Some(((id, setting), weight)) = weights.pop_last() {
            let mut pass_on = |id: DerivationId, setting: Setting, coef: Coef| {
                let total = weights.entry((id, setting)).or_insert_with(Coef::zero);
                *total = &*total + coef;
            };
            match &self[id].how {
                _ if weight.is_zero() => {}
                How::Recurring => {}
                How::Left => left.push((id, setting, weight)),
                How::Cycle(inner, scale) => pass_on(*inner, setting, weight * scale),
                How::Step(_, terms) => {
                    let (outer, at) = &setting;
                    let taken = |expr: &Expr| {
                        at.as_ref().map_or_else(|| expr.clone(), |at| substitute_back(expr, &self.var, at))
                    };
                    for (multiplier, part) in terms {
                        let factor = if multiplier.factor.is_one() {
                            outer.clone()
                        } else {
                            outer * taken(&multiplier.factor)
                        };
                        let coef = &weight * &multiplier.coef;
                        match part {
                            Part::Closed(body) => pieces.push(Piece { coef, factor, body: taken(body) }),
                            Part::Integral(inner) => pass_on(*inner, (factor, at.clone()), coef),
                            Part::Subst(inner, value) => pass_on(*inner, (factor, Some(taken(value))), coef),
                        }
                    }
                }
            }
        }
        left
    }

    /// Solves J = g + c·J, where `root` derives J and the `Left` node `hole` is its recurrence.
    ///
    /// That needs a constant c other than 1. A sign factor or a substitution is not constant.
    pub fn solve_cycle(&mut self, root: DerivationId, hole: DerivationId) -> Option<DerivationId> {
        let recurrences = self
            .flatten(root, &Multiplier::one(), &mut Vec::new())
            .into_iter()
            .filter(|(id, ..)| *id == hole);
        let constant = |(_, (factor, at), coef): (_, Setting, Coef)| {
            (at.is_none() && factor.is_free_of(&self.var)).then(|| coef * Coef::from(&factor))
        };
        let rest = Coef::one() - Coef::sum(recurrences.map(constant).collect::<Option<Vec<_>>>()?);
        if rest.is_zero() {
            return None;
        }
        self.nodes[hole].how = How::Recurring;
        Some(self.push(self[root].integrand.clone(), How::Cycle(root, rest.recip())))
    }
}

impl std::ops::Index<DerivationId> for Derivations {
    type Output = Derivation;

    fn index(&self, id: DerivationId) -> &Derivation {
        &self.nodes[id]
    }
}
