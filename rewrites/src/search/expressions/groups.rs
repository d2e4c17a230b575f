//! The parts of a sum or a product that may be something simpler together.
//!
//! Regrouping by rewrites would add every subset. Two varying parts are enough for nearly every identity,
//! since what they become can pair again, so only pairs and the whole are taken.

use num_integer::gcd;
use saturint_algebra::{Expr, Node};

use super::classes::is_leaf;

/// In a longer sum or product, pairs would take quadratic time, and only the whole is tried.
const MAX_PAIRED: usize = 12;

pub(super) struct Group<'a> {
    pub whole: &'a Expr,
    /// The group without a constant factor or a common power.
    pub core: Expr,
    place: Placing,
}

/// How a core makes the whole.
enum Placing {
    /// rest + scale·core
    Term { rest: Expr, scale: Expr },
    /// rest·core^power
    Factor { rest: Expr, power: i64 },
}

impl<'a> Group<'a> {
    pub fn all(whole: &'a Expr, var: &Expr) -> Vec<Group<'a>> {
        let parts = match whole.node() {
            Node::Sum(parts) | Node::Product(parts) => &parts[..],
            _ => {
                return Vec::from_iter(
                    is_compound(whole, var).then(|| Group::of_factors(whole, &[whole], &[])),
                );
            }
        };
        let varying = Vec::from_iter((0..parts.len()).filter(|&at| parts[at].contains(var)));
        let is_sum = matches!(whole.node(), Node::Sum(_));
        let mut choices = Vec::from_iter((varying.len() > 2).then(|| varying.clone()));
        if varying.len() <= MAX_PAIRED {
            for (count, &last) in varying.iter().enumerate() {
                choices.extend(varying[..count].iter().map(|&first| vec![first, last]));
            }
            // A term may become simpler by giving a constant to the sum.
            let is_fraction = |at: &usize| is_compound(&parts[*at].split_constant(var).1, var);
            choices.extend(varying.iter().copied().filter(|at| is_sum && is_fraction(at)).map(|at| vec![at]));
        }
        let groups = choices.iter().flat_map(|chosen| {
            let own = Vec::from_iter(chosen.iter().map(|&at| &parts[at]));
            let others =
                Vec::from_iter((0..parts.len()).filter(|at| !chosen.contains(at)).map(|at| &parts[at]));
            if is_sum {
                Group::of_terms(whole, &own, &others, var)
            } else {
                Some(Group::of_factors(whole, &own, &others))
            }
        });
        groups.collect()
    }

    /// The core has the constant factor of one of its terms taken out, which leaves the others simplest.
    fn of_terms(whole: &'a Expr, own: &[&Expr], others: &[&Expr], var: &Expr) -> Option<Group<'a>> {
        let sum = Expr::sum(own.iter().copied().cloned());
        let scales = own.iter().take(2).map(|term| term.split_constant(var).0);
        let divided = scales
            .map(|scale| (if scale.is_one() { sum.clone() } else { sum.distribute(&scale.recip()) }, scale));
        let (core, scale) = divided.min_by_key(|(core, _)| core.leaf_count())?;
        Some(Group {
            whole,
            core,
            place: Placing::Term { rest: Expr::sum(others.iter().copied().cloned()), scale },
        })
    }

    fn of_factors(whole: &'a Expr, own: &[&Expr], others: &[&Expr]) -> Group<'a> {
        let power =
            own.iter().fold(0, |power, factor| gcd(power, factor.exponent().as_integer().unwrap_or(1)));
        let root = |factor: &&Expr| match factor.exponent().as_integer() {
            Some(exponent) if power > 1 => factor.base().powi(exponent / power),
            _ => (*factor).clone(),
        };
        let rest = Expr::product(others.iter().copied().cloned());
        Group { whole, core: Expr::product(own.iter().map(root)), place: Placing::Factor { rest, power } }
    }

    /// The whole, with something equal in place of the core.
    pub fn replaced_by(&self, equal: &Expr) -> Expr {
        match &self.place {
            Placing::Term { rest, scale } => rest + equal.distribute(scale),
            Placing::Factor { rest, power } => rest * equal.powi(*power),
        }
    }
}

/// Whether a call or a power holds another, which it may undo or combine with.
fn is_compound(expr: &Expr, var: &Expr) -> bool {
    let is_function = |part: &Expr| match part.node() {
        Node::Power(_, exponent) => exponent.contains(var),
        node => matches!(node, Node::Call(..)) && part.contains(var),
    };
    let is_plain_power =
        matches!(expr.node(), Node::Power(base, e) if e.is_free_of(var) && base.terms().len() == 1);
    !is_leaf(expr)
        && !is_plain_power
        && !matches!(expr.node(), Node::Product(_))
        && expr.children().any(|part| part.any(&mut |inner| is_function(inner)))
}
