//! Writes S-expressions.

use saturint_algebra::{Expr, Func, Node};
use symbolic_expressions::Sexp;

use super::infix;

pub(super) fn to_sexp(expr: &Expr) -> Sexp {
    let head = match expr.node() {
        Node::Symbol(name) => return Sexp::String(name.to_string()),
        Node::Number(_) | Node::Constant(_) => return Sexp::String(infix(&expr.with_fractions())),
        Node::Sum(_) => "+",
        Node::Product(_) => "*",
        Node::Power(..) => "^",
        Node::Call(Func::List, _) => "list",
        Node::Call(func, _) => func.infix_name(),
    };
    Sexp::List([Sexp::String(head.into())].into_iter().chain(expr.children().map(to_sexp)).collect())
}
