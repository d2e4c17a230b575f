//! Expressions as nodes of the graph.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use saturint_algebra::budget::spend;
use saturint_algebra::{Expr, Func, Node};

use super::Saturator;
use super::values::Probes;
use crate::RuleId;
use crate::language::{Int, Operator};
use crate::search::Graph;

/// What is remembered of the expressions that a graph has met.
#[derive(Debug, Default)]
pub(crate) struct Spellings {
    classes: FxHashMap<Expr, Id>,
    pub(super) examined: FxHashSet<Expr>,
    pub(super) values: FxHashMap<Expr, Probes>,
    /// The first expression that was examined with each rounded value.
    pub(super) by_value: FxHashMap<[i64; 2], Expr>,
    /// Each call in terms of those that no identity defines.
    pub(super) meanings: FxHashMap<(Expr, bool), Expr>,
    pub(super) merges: usize,
    /// The identities that have matched, other than definitions.
    pub(super) used: Vec<RuleId>,
}

/// Whether an expression has no parts, or parts that are no functions of the variable in their own right.
pub(super) fn is_leaf(expr: &Expr) -> bool {
    use Func::{Function, Int, List, Piecewise, RootSum, Subst};
    matches!(
        expr.node(),
        Node::Number(_)
            | Node::Constant(_)
            | Node::Symbol(_)
            | Node::Call(Int | Subst | RootSum | Function | List | Piecewise, _)
    )
}

pub(super) fn is_smaller(a: &Expr, b: &Expr) -> bool {
    let size = |expr: &Expr| (expr.class(), expr.holds_i(), expr.leaf_count());
    size(a) < size(b)
}

/// The smaller of two spellings. Of two of one size, the same whichever came first.
pub(crate) fn lesser(a: Expr, b: Expr) -> Expr {
    if is_smaller(&b, &a) || (!is_smaller(&a, &b) && b < a) { b } else { a }
}

/// The class of an expression, which is added if it is new.
pub fn add_expression(graph: &mut Graph, expr: &Expr) -> Id {
    if let Some(&known) = graph.analysis.spellings.classes.get(expr) {
        return graph.find(known);
    }
    let node = match Operator::of(expr).filter(|_| !is_leaf(expr)) {
        Some(operator) => {
            Int::Apply(operator, expr.children().map(|part| add_expression(graph, part)).collect())
        }
        None => Int::Leaf(expr.clone()),
    };
    let class = graph.add(node);
    // A class that is there already has been given a spelling in its parts' smallest forms, or will be.
    graph[class].data.smallest.get_or_insert_with(|| expr.clone());
    graph.analysis.spellings.classes.insert(expr.clone(), class);
    class
}

impl Saturator<'_> {
    pub(super) fn spellings(&mut self) -> &mut Spellings {
        &mut self.graph.analysis.spellings
    }

    pub(super) fn smallest(&mut self, expr: &Expr) -> Expr {
        let class = add_expression(self.graph, expr);
        let known = self.graph[class].data.smallest.as_ref();
        known
            .filter(|known| is_smaller(known, expr) || *known < expr && !is_smaller(expr, known))
            .unwrap_or(expr)
            .clone()
    }

    /// Merges the classes of two equal expressions, and by congruence all that is built on them.
    pub(super) fn equate(&mut self, a: &Expr, b: &Expr) {
        if a == b {
            return;
        }
        let [left, right] = [a, b].map(|expr| add_expression(self.graph, expr));
        let is_new = self.graph.union(left, right);
        let smallest = &mut self.graph[left].data.smallest;
        *smallest = smallest.take().map(|known| lesser(lesser(known, a.clone()), b.clone()));
        if is_new {
            self.spellings().merges += 1;
            self.rebuild();
        }
    }

    pub(super) fn rebuild(&mut self) {
        if !self.graph.clean {
            self.graph.rebuild();
            spend(self.graph.number_of_classes() as u64 / 4);
        }
    }
}
