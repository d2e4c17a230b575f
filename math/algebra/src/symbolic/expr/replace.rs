//! Rebuilding an expression with some of its parts replaced.

use super::{Expr, Func, Node};

impl Expr {
    /// Rebuilds the expression from transformed children.
    pub fn map_children(&self, mut transform: impl FnMut(&Expr) -> Expr) -> Expr {
        self.rebuilt(&mut transform)
    }

    /// It takes a pointer to its closure, so that it is compiled once and not for each of a hundred callers.
    fn rebuilt(&self, transform: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        if let Node::Power(base, exponent) = self.node() {
            let (new_base, new_exponent) = (transform(base), transform(exponent));
            return if new_base == *base && new_exponent == *exponent {
                self.clone()
            } else {
                new_base.pow(&new_exponent)
            };
        }
        let children: Vec<Expr> = match self.node() {
            Node::Call(Func::Piecewise, pieces) => map_pieces(pieces, transform),
            Node::Call(func @ (Func::And | Func::Or), parts) => {
                map_until(parts, *func == Func::Or, transform)
            }
            _ => self.children().map(transform).collect(),
        };
        if children.iter().eq(self.children()) {
            return self.clone();
        }
        match self.node() {
            Node::Sum(_) => Expr::sum(children),
            Node::Product(_) => Expr::product(children),
            Node::Call(func, _) => Expr::call(*func, children),
            _ => self.clone(),
        }
    }

    /// Replaces the outermost parts for which `replacement` gives a value.
    pub fn replace(&self, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
        replacement(self).unwrap_or_else(|| self.map_children(|child| child.replace(replacement)))
    }

    /// Replaces every occurrence of the subtree `old`.
    pub fn substitute(&self, old: &Expr, new: &Expr) -> Expr {
        self.replace(&mut |part| {
            let lacks_symbols = part.0.symbols & old.0.symbols != old.0.symbols;
            match part.node() {
                _ if lacks_symbols => Some(part.clone()),
                _ if part == old => Some(new.clone()),
                Node::Call(Func::RootSum, _) => Some(part.with_root_unlike(new)?.substitute(old, new)),
                _ => None,
            }
        })
    }

    /// A `RootSum` with another name for its root, if that name would capture a symbol of `other`.
    fn with_root_unlike(&self, other: &Expr) -> Option<Expr> {
        let root = self.children().next()?.children().next().filter(|root| other.contains(root))?;
        let fresh = Expr::root_name(|name| self.is_free_of(name) && other.is_free_of(name));
        Some(self.replace(&mut |part| (part == root).then(|| fresh.clone())))
    }

    /// The first usual name for the root in a `RootSum` that passes a test.
    pub fn root_name(is_free: impl Fn(&Expr) -> bool) -> Expr {
        let names =
            ["r", "s", "z"].map(String::from).into_iter().chain((1..).map(|index| format!("r{index}")));
        names.map(|name| Expr::symbol(&name)).find(is_free).expect("the names never end")
    }
}

/// A piece that its condition rules out is dropped unseen, since it need not have a value.
fn map_pieces(pieces: &[Expr], mut transform: impl FnMut(&Expr) -> Expr) -> Vec<Expr> {
    let mut mapped = Vec::new();
    for piece in pieces.chunks(2) {
        let condition = piece.get(1).map_or(Expr::truth(true), &mut transform);
        match condition.as_truth() {
            Some(false) => {}
            Some(true) => {
                mapped.push(transform(&piece[0]));
                break;
            }
            None => mapped.extend([transform(&piece[0]), condition]),
        }
    }
    mapped
}

/// The conditions after a decisive one need not have a meaning, as in a != 0 && 1/a > 2.
fn map_until(conditions: &[Expr], decisive: bool, mut transform: impl FnMut(&Expr) -> Expr) -> Vec<Expr> {
    let mut mapped = Vec::new();
    for condition in conditions {
        let condition = transform(condition);
        if condition.as_truth() == Some(decisive) {
            return vec![condition];
        }
        mapped.push(condition);
    }
    mapped
}
