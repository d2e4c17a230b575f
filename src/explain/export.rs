//! The e-graph for other tools.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use egg::{Id, Language};
use egraph_serialize::{ClassId, Cost, EGraph, Node, NodeId};
use saturint_algebra::{Expr, Sorting};
use saturint_rewrites::language::Int;
use saturint_rewrites::search::{Equation, Graph, Provenance};
use saturint_rewrites::{Integrand, RuleSet};
use saturint_syntax::infix;

/// The cost of an integral that is left, so that an additive extractor finishes where it can.
const UNEVALUATED: u32 = 1_000_000_000;

pub(super) struct Export {
    pub graph: EGraph,
    /// The sums and the values of the chosen route.
    chosen: BTreeSet<NodeId>,
}

impl Export {
    /// A node's cost is the leaf count of the expression that it carries. `factor` is the constant that
    /// was taken out of the integrand. `chosen_values` are the steps to the value of a definite integral.
    pub fn of(
        graph: &Graph,
        rules: &RuleSet,
        factor: &Expr,
        is_chosen: impl Fn(&Provenance) -> bool,
        chosen_values: &[usize],
    ) -> Export {
        let var = infix(&graph.analysis.environment.var);
        let class_id = |class: Id| ClassId::from(graph.find(class).to_string());
        let node_id = |class: Id, index: usize| NodeId::from(format!("{}.{index}", graph.find(class)));
        let mut steps: HashMap<Vec<Id>, Vec<&Provenance>> = HashMap::new();
        for step in &graph.analysis.steps {
            steps.entry(step.terms.iter().map(|&term| graph.find(term)).collect()).or_default().push(step);
        }
        let integral = |integrand: &Expr| (format!("Int[{}, {var}]", infix(integrand)), UNEVALUATED);
        let times = |factor: &Expr| (format!("times {}", infix(factor)), factor.leaf_count());
        let definite = &graph.analysis.definite;
        let mut classes: Vec<_> = graph.classes().collect();
        classes.order_by_key(|class| class.id);
        let mut export = Export { graph: EGraph::default(), chosen: BTreeSet::new() };
        for class in classes {
            for (index, node) in class.nodes.iter().enumerate() {
                let (op, cost) = match node {
                    Int::Integral(integrand) => integral(
                        graph[*integrand].data.smallest.as_ref().expect("an integrand has a spelling"),
                    ),
                    Int::OfPowers(powers) => integral(&Integrand::Powers(powers.clone()).to_expr()),
                    Int::Sum(terms) => {
                        let steps = &steps[&**terms];
                        let chosen = steps.iter().find(|step| is_chosen(step));
                        export.chosen.extend(chosen.map(|_| node_id(class.id, index)));
                        (format!("sum by {}", rules[chosen.unwrap_or(&steps[0]).origin.rule].name()), 1)
                    }
                    Int::Scale(_, multiplier) => times(&multiplier.to_expr()),
                    Int::Subst(_, at) => (format!("at {var} = {}", infix(at)), at.leaf_count()),
                    Int::Closed(expr) | Int::Leaf(expr) => (infix(expr), expr.leaf_count()),
                    Int::Definite(integrand, range) => {
                        let spelling =
                            graph[*integrand].data.smallest.as_ref().expect("an integrand has a spelling");
                        let [integrand, lower, upper] = [spelling, &range.lower, &range.upper].map(infix);
                        (format!("Int[{integrand}, {{{var}, {lower}, {upper}}}]"), UNEVALUATED)
                    }
                    Int::Value(step, _) => {
                        if chosen_values.contains(step) {
                            export.chosen.insert(node_id(class.id, index));
                        }
                        let Equation { rule, result, .. } = &definite.steps[*step].equation;
                        let words = format!("value by {}: {}", rules[*rule].name(), infix(&result.to_expr()));
                        (words, result.closed.leaf_count())
                    }
                    Int::Apply(operator, _) => (operator.name().into(), 1),
                };
                let children = node.children().iter().map(|&child| node_id(child, 0)).collect();
                export.add(node_id(class.id, index), class_id(class.id), (op, cost), children);
            }
        }
        let shown = chosen_values.first().map_or(0, |&step| definite.steps[step].outer);
        if let Some(&(root, _)) = definite.integrals.get(shown) {
            export.graph.root_eclasses.push(class_id(root));
        } else if let Some(&(first, _)) = graph.analysis.integrals.first() {
            let root = if factor.is_one() { class_id(first) } else { ClassId::from("root") };
            if !factor.is_one() {
                export.add("root.0".into(), root.clone(), times(factor), vec![node_id(first, 0)]);
            }
            export.graph.root_eclasses.push(root);
        }
        export
    }

    fn add(&mut self, id: NodeId, eclass: ClassId, (op, cost): (String, u32), children: Vec<NodeId>) {
        self.graph.add_node(id, Node { op, children, eclass, cost: Cost::from(cost), subsumed: false });
    }

    /// Each class is a dotted cluster, and an edge goes from a node to the class of its child. The steps of
    /// the chosen route are filled.
    pub fn to_dot(&self) -> String {
        let graph = &self.graph;
        let mut dot = String::from("digraph egraph {\n  compound=true\n  node [shape=box]\n");
        for (id, class) in graph.classes() {
            _ = writeln!(dot, "  subgraph cluster_{id} {{\n    style=dotted");
            for node in &class.nodes {
                let label = graph[node].op.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
                let fill = if self.chosen.contains(node) { ", style=filled, fillcolor=gold" } else { "" };
                _ = writeln!(
                    dot,
                    "    \"{node}\" [label=\"{}\"{fill}]",
                    label.replace(char::is_control, " ")
                );
            }
            dot += "  }\n";
        }
        for (id, node) in &graph.nodes {
            for child in &node.children {
                _ = writeln!(dot, "  \"{id}\" -> \"{child}\" [lhead=cluster_{}]", graph[child].eclass);
            }
        }
        dot + "}\n"
    }
}
