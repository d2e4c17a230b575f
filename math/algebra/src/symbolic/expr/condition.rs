//! Conditions, and expressions that are given piece by piece.

use std::cmp::Ordering;

use super::{Expr, Func, Node};

impl Func {
    /// Whether a relation holds when its left side is so ordered against its right.
    pub fn accepts(self, order: Ordering) -> Option<bool> {
        Some(match self {
            Func::Less => order.is_lt(),
            Func::LessEqual => order.is_le(),
            Func::Greater => order.is_gt(),
            Func::GreaterEqual => order.is_ge(),
            Func::Equal => order.is_eq(),
            Func::Unequal => order.is_ne(),
            _ => return None,
        })
    }

    pub fn is_relation(self) -> bool {
        self.accepts(Ordering::Equal).is_some()
    }

    /// Whether its value is a truth or a set, and no number.
    pub fn is_logical(self) -> bool {
        (Func::Less..=Func::Integers).contains(&self)
    }

    /// Whether the function is made for a real argument, and has steps or corners there.
    pub fn has_steps(self) -> bool {
        (Func::Abs..=Func::Piecewise).contains(&self)
    }
}

impl Expr {
    /// True is the empty `And`, and false the empty `Or`.
    pub fn truth(value: bool) -> Expr {
        Expr::raw(Node::Call(if value { Func::And } else { Func::Or }, Vec::new()))
    }

    pub fn as_truth(&self) -> Option<bool> {
        match self.as_call()? {
            (func @ (Func::And | Func::Or), []) => Some(func == Func::And),
            _ => None,
        }
    }

    /// The function and its arguments, if this is a call.
    pub fn as_call(&self) -> Option<(Func, &[Expr])> {
        if let Node::Call(func, arguments) = self.node() { Some((*func, arguments)) } else { None }
    }

    pub fn compared(&self, relation: Func, other: &Expr) -> Expr {
        Expr::call(relation, vec![self.clone(), other.clone()])
    }

    /// The condition that this is one of `Func::Reals` or `Func::Integers`.
    pub fn element_of(&self, set: Func) -> Expr {
        self.compared(Func::Element, &Expr::call(set, Vec::new()))
    }

    pub fn is_condition(&self) -> bool {
        self.as_call().is_some_and(|(func, _)| (Func::Less..=Func::Element).contains(&func))
    }

    pub fn has_steps(&self) -> bool {
        self.functions().any(Func::has_steps)
    }

    /// The first value whose condition holds.
    pub fn piecewise(pieces: impl IntoIterator<Item = (Expr, Expr)>, otherwise: Expr) -> Expr {
        Expr::call(
            Func::Piecewise,
            pieces.into_iter().flat_map(<[Expr; 2]>::from).chain([otherwise]).collect(),
        )
    }
}

/// Flattens an `And` or an `Or`, and leaves out what does not matter in it.
pub(super) fn join(func: Func, parts: &[Expr]) -> Option<Expr> {
    let mut kept: Vec<Expr> = Vec::new();
    for part in parts {
        let inner =
            part.as_call().filter(|call| call.0 == func).map_or(std::slice::from_ref(part), |call| call.1);
        for condition in inner {
            if condition.as_truth().is_some() {
                return Some(condition.clone());
            }
            kept.extend((!kept.contains(condition)).then(|| condition.clone()));
        }
    }
    Some(if kept.len() == 1 { kept.remove(0) } else { Expr::raw(Node::Call(func, kept)) })
}

/// The opposite of a condition. The sides of an inequality are real.
pub(super) fn negate(arguments: &[Expr]) -> Option<Expr> {
    const OPPOSITES: [[Func; 2]; 4] = [
        [Func::Less, Func::GreaterEqual],
        [Func::Greater, Func::LessEqual],
        [Func::Equal, Func::Unequal],
        [Func::And, Func::Or],
    ];
    let (func, parts) = arguments[0].as_call()?;
    if func == Func::Not {
        return parts.first().cloned();
    }
    let pair = OPPOSITES.iter().find(|pair| pair.contains(&func))?;
    let part = |part: &Expr| if func.is_relation() { part.clone() } else { part.apply(Func::Not) };
    Some(Expr::call(pair[usize::from(pair[0] == func)], parts.iter().map(part).collect()))
}

/// Leaves out the pieces that are never reached, and last ones that repeat the default.
pub(super) fn reachable_pieces(arguments: &[Expr]) -> Option<Expr> {
    let mut otherwise = arguments.last()?;
    let mut kept = Vec::new();
    for piece in arguments.chunks_exact(2) {
        match piece[1].as_truth() {
            Some(true) => {
                otherwise = &piece[0];
                break;
            }
            Some(false) => {}
            None => kept.push(piece),
        }
    }
    while kept.pop_if(|piece| piece[0] == *otherwise).is_some() {}
    if kept.is_empty() {
        return Some(otherwise.clone());
    }
    Some(Expr::raw(Node::Call(
        Func::Piecewise,
        [&kept.concat()[..], std::slice::from_ref(otherwise)].concat(),
    )))
}
