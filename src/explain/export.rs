//! The e-graph for other tools.

use std::fmt::Write;

use egg::{Id, Language};
use egraph_serialize::{ClassId, Cost, EGraph, Node, NodeId};
use saturint_rewrites::RuleSet;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::Graph;
use saturint_syntax::infix;

/// The cost of an integral that is left, so that an additive extractor finishes where it can.
const UNEVALUATED: u32 = 1_000_000_000;

/// A node's cost is the leaf count of the expression that it carries.
pub(super) fn serialise(graph: &Graph, rules: &RuleSet) -> EGraph {
    let var = &graph.analysis.environment.var;
    let class_id = |class: Id| ClassId::from(graph.find(class).to_string());
    let node_id = |class: Id, index: usize| NodeId::from(format!("{}.{index}", graph.find(class)));
    let mut classes: Vec<_> = graph.classes().collect();
    classes.sort_by_key(|class| class.id);
    let mut exported = EGraph::default();
    for class in classes {
        for (index, node) in class.nodes.iter().enumerate() {
            let (op, cost) = match node {
                Int::Integral(integrand) => {
                    (format!("Int[{}, {}]", infix(&integrand.to_expr()), infix(var)), UNEVALUATED)
                }
                Int::Sum(origin, _) => (format!("sum by {}", rules[origin.rule].name()), 1),
                Int::Scale(_, multiplier) => {
                    let factor = multiplier.to_expr();
                    (format!("times {}", infix(&factor)), factor.leaf_count())
                }
                Int::Subst(_, at) => (format!("at {} = {}", infix(var), infix(at)), at.leaf_count()),
                Int::Closed(body) => (infix(body), body.leaf_count()),
            };
            let children = node.children().iter().map(|&child| node_id(child, 0)).collect();
            let node =
                Node { op, children, eclass: class_id(class.id), cost: Cost::from(cost), subsumed: false };
            exported.add_node(node_id(class.id, index), node);
        }
    }
    exported.root_eclasses.extend(graph.analysis.integrals.first().map(|(root, _)| class_id(*root)));
    exported
}

/// Each class is a dotted cluster, and an edge goes from a node to the class of its child.
pub(super) fn to_dot(graph: &EGraph) -> String {
    let mut dot = String::from("digraph egraph {\n  compound=true\n  node [shape=box]\n");
    for (id, class) in graph.classes() {
        _ = writeln!(dot, "  subgraph cluster_{id} {{\n    style=dotted");
        for node in &class.nodes {
            let label = graph[node].op.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            _ = writeln!(dot, "    \"{node}\" [label=\"{}\"]", label.replace(char::is_control, " "));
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
