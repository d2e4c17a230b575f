//! What is taken for granted about the symbols, and what follows from it.
//!
//! Every answer here is sound and none is complete: `None` and `false` mean that it is not known.

mod interval;
mod linear;
mod sample;
mod simplify;

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use interval::Interval;
use linear::Inequality;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, attempt, halt, spend};
use crate::{Coef, Expr, Func, Node, Sorting};

/// What factoring an expression for its sign may spend.
const FACTORING_WORK: u64 = 20_000;

/// Conditions on symbols. Without any, a symbol is a complex number. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Assumptions(Option<Arc<Premises>>);

#[derive(Clone, Debug, Default)]
struct Premises {
    conditions: Vec<Expr>,
    are_all_real: bool,
    reals: Vec<Expr>,
    integers: Vec<Expr>,
    nonzero: Vec<Expr>,
    inequalities: Vec<Inequality>,
    known: KnownBounds,
}

impl Premises {
    fn make_real(&mut self, condition: &Expr) {
        if let Some((func, sides)) = condition.as_call()
            && func.is_relation()
            && !matches!(func, Func::Equal | Func::Unequal)
        {
            sides.iter().for_each(|side| collect_real_symbols(side, &mut self.reals));
        }
    }
}

/// The bounds that were derived from some premises. A copy is made to add to those, so it starts empty.
#[derive(Debug, Default)]
struct KnownBounds(Mutex<FxHashMap<Expr, Option<Interval>>>);

impl Clone for KnownBounds {
    fn clone(&self) -> KnownBounds {
        KnownBounds::default()
    }
}

impl KnownBounds {
    fn lock(&self) -> MutexGuard<'_, FxHashMap<Expr, Option<Interval>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Assumptions {
    fn eq(&self, other: &Assumptions) -> bool {
        self.conditions() == other.conditions() && self.are_all_real() == other.are_all_real()
    }
}

impl Eq for Assumptions {}

impl Assumptions {
    pub const NONE: Assumptions = Assumptions(None);

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The conditions that were added, none of which is an `And`.
    pub fn conditions(&self) -> &[Expr] {
        self.0.as_ref().map_or(&[], |facts| &facts.conditions)
    }

    pub fn are_all_real(&self) -> bool {
        self.0.as_ref().is_some_and(|facts| facts.are_all_real)
    }

    fn facts(&self) -> Premises {
        self.0.as_deref().cloned().unwrap_or_default()
    }

    /// These, and that every symbol is real.
    pub fn with_real_symbols(&self) -> Assumptions {
        Assumptions(Some(Arc::new(Premises { are_all_real: true, ..self.facts() })))
    }

    /// No conditions, with the symbols real if they all are here.
    pub fn without_conditions(&self) -> Assumptions {
        if self.are_all_real() { Assumptions::NONE.with_real_symbols() } else { Assumptions::NONE }
    }

    /// These and one more, unless they are seen to contradict it. An inequality makes its symbols real.
    pub fn and(&self, condition: &Expr) -> Option<Assumptions> {
        let (func, parts) = condition.as_call()?;
        if func == Func::And {
            return parts.iter().try_fold(self.clone(), |all, part| all.and(part));
        }
        let mut facts = self.facts();
        facts.make_real(condition);
        let is_refuted = Assumptions(Some(Arc::new(facts))).decide(condition) == Some(false);
        if is_refuted { None } else { self.with(condition) }
    }

    /// These and one more, even if they contradict it, unless it is false as it stands.
    fn with(&self, condition: &Expr) -> Option<Assumptions> {
        if condition.as_truth() == Some(false) {
            return None;
        }
        let (func, parts) = condition.as_call()?;
        if func == Func::And {
            return parts.iter().try_fold(self.clone(), |all, part| all.with(part));
        }
        spend(u64::from(condition.leaf_count()) + self.conditions().len() as u64);
        let mut facts = self.facts();
        facts.make_real(condition);
        let exceeds = |a: &Expr, b: &Expr, is_strict| Inequality::new(&(a - b), is_strict);
        match (func, parts) {
            (Func::Greater | Func::GreaterEqual, [a, b]) => {
                facts.inequalities.push(exceeds(a, b, func == Func::Greater))
            }
            (Func::Less | Func::LessEqual, [a, b]) => {
                facts.inequalities.push(exceeds(b, a, func == Func::Less))
            }
            (Func::Equal, [a, b]) if self.is_real(a) || self.is_real(b) => {
                facts.reals.extend([a.clone(), b.clone()]);
                facts.inequalities.extend([exceeds(a, b, false), exceeds(b, a, false)]);
            }
            (Func::Unequal, [a, b]) => facts.nonzero.extend([a - b, b - a]),
            (Func::Element, [z, set]) => {
                facts.reals.push(z.clone());
                facts.integers.extend(set.calls(Func::Integers).then(|| z.clone()));
            }
            _ => {}
        }
        facts.conditions.extend((!facts.conditions.contains(condition)).then(|| condition.clone()));
        Some(Assumptions(Some(Arc::new(facts))))
    }

    /// Bounds on an expression wherever it has a value, unless it may be complex.
    pub fn range(&self, expr: &Expr) -> Option<Interval> {
        let range = self.bounds(expr)?;
        if range.sign().is_some() || expr.terms().len() == 1 || !expr.has_symbols() {
            return Some(range);
        }
        // a² - b² has the sign of (a - b)(a + b).
        let factored = attempt(FACTORING_WORK, || Coef::from(expr).to_factored_expr());
        Some(
            factored
                .and_then(|factored| self.bounds(&factored))
                .map_or(range, |other| range.intersect(other)),
        )
    }

    /// Elimination is slow, so its results are kept. The charge is the same whether one is found or made,
    /// since that may depend on threads.
    fn bounds(&self, expr: &Expr) -> Option<Interval> {
        let Some(facts) = self.0.as_deref().filter(|facts| !facts.inequalities.is_empty()) else {
            return self.derive_bounds(expr);
        };
        spend(u64::from(expr.leaf_count()) * facts.inequalities.len() as u64);
        if let Some(known) = facts.known.lock().get(expr) {
            return *known;
        }
        let (derived, _) = Budget::current().with_work(u64::MAX).run(|| self.derive_bounds(expr));
        let derived = derived.unwrap_or_else(|reason| halt(reason));
        facts.known.lock().insert(expr.clone(), derived);
        derived
    }

    fn derive_bounds(&self, expr: &Expr) -> Option<Interval> {
        let own = self.bounds_of_operation(expr);
        if !expr.has_symbols() {
            return own;
        }
        let Some(facts) = self.0.as_deref() else { return own };
        let mut own = own.or_else(|| facts.reals.contains(expr).then_some(Interval::REAL))?;
        let form = Inequality::new(expr, false);
        let is_constrained =
            |unknown| facts.inequalities.iter().flat_map(Inequality::unknowns).any(|known| known == unknown);
        if form.unknowns().any(is_constrained) {
            let mut unknowns: Vec<&Expr> =
                facts.inequalities.iter().chain([&form]).flat_map(Inequality::unknowns).collect();
            unknowns.order();
            unknowns.dedup();
            // Larger unknowns are bounded without the facts, so that the recursion ends.
            let of_unknown = |unknown: &Expr| match unknown.leaf_count() < expr.leaf_count() {
                true => self.bounds_of_operation(unknown),
                false => Assumptions::NONE.bounds(unknown),
            };
            let confined =
                unknowns.into_iter().filter_map(|u| Some(Inequality::confining(u, of_unknown(u)?)));
            own = own.intersect(linear::bounds(
                expr,
                confined.flatten().chain(facts.inequalities.clone()).collect(),
            ));
        }
        own.skips_zero |= facts.nonzero.contains(expr);
        Some(own)
    }

    fn bounds_of_operation(&self, expr: &Expr) -> Option<Interval> {
        spend(1);
        match expr.node() {
            Node::Symbol(_) => self.are_all_real().then_some(Interval::REAL),
            Node::Power(base, exponent) if exponent.has_symbols() && self.is_integer(exponent) => {
                let base = self.bounds(base)?;
                let low = if base.low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
                Some(Interval { low, high: f64::INFINITY, skips_zero: base.is_nonzero() })
            }
            Node::Power(base, _) => Interval::combine(expr, &mut |part| match part == base {
                true if expr.exponent().as_integer().is_none() => self.range(part),
                _ => self.bounds(part),
            }),
            _ => Interval::combine(expr, &mut |part| self.bounds(part)),
        }
    }

    pub fn sign(&self, expr: &Expr) -> Option<Ordering> {
        self.range(expr)?.sign()
    }

    pub fn is_real(&self, expr: &Expr) -> bool {
        self.bounds(expr).is_some()
    }

    pub fn is_positive(&self, expr: &Expr) -> bool {
        self.sign(expr) == Some(Ordering::Greater)
    }

    pub fn is_negative(&self, expr: &Expr) -> bool {
        self.sign(expr) == Some(Ordering::Less)
    }

    pub fn is_nonnegative(&self, expr: &Expr) -> bool {
        self.range(expr).is_some_and(|range| range.low >= 0.0)
    }

    pub fn is_nonzero(&self, expr: &Expr) -> bool {
        match expr.node() {
            _ if self.0.as_ref().is_some_and(|facts| facts.nonzero.contains(expr)) => true,
            Node::Constant(_) => true,
            Node::Product(factors) => factors.iter().all(|factor| self.is_nonzero(factor)),
            Node::Power(base, _) if self.is_nonzero(base) => true,
            _ => self.range(expr).is_some_and(Interval::is_nonzero),
        }
    }

    pub fn is_integer(&self, expr: &Expr) -> bool {
        match expr.node() {
            Node::Number(number) => number.is_integer(),
            _ if self.0.as_ref().is_some_and(|facts| facts.integers.contains(expr)) => true,
            Node::Sum(parts) | Node::Product(parts) => parts.iter().all(|part| self.is_integer(part)),
            Node::Power(base, exponent) => {
                self.is_integer(base)
                    && self.is_integer(exponent)
                    && (base.as_integer() == Some(-1) || self.is_nonnegative(exponent))
            }
            Node::Call(Func::Floor | Func::Ceiling, arguments) => self.is_real(&arguments[0]),
            _ => false,
        }
    }

    /// Whether a condition holds, if that is known.
    pub fn decide(&self, condition: &Expr) -> Option<bool> {
        let (func, parts) = condition.as_call()?;
        self.decide_call(func, parts)
    }

    /// The truth of a condition that is given by its parts, so that a constructor can ask before it builds one.
    fn decide_call(&self, func: Func, parts: &[Expr]) -> Option<bool> {
        if self.conditions().iter().any(|given| given.as_call() == Some((func, parts))) {
            return Some(true);
        }
        match (func, parts) {
            (Func::And | Func::Or, _) => self.decide_connective(func, parts),
            (Func::Not, [inner]) => Some(!self.decide(inner)?),
            (Func::Element, [z, set]) if set.calls(Func::Reals) => self.is_real(z).then_some(true),
            (Func::Element, [z, _]) => self.decide_integer(z),
            // Complex sides have no order, but may still be known to differ.
            (Func::Equal | Func::Unequal, [a, b]) if self.is_nonzero(&(a - b)) => Some(func == Func::Unequal),
            (relation, [a, b]) => self.decide_relation(relation, a, b),
            _ => None,
        }
    }

    /// One true part decides an `Or`, and one false part an `And`, even if the others are unknown.
    fn decide_connective(&self, connective: Func, parts: &[Expr]) -> Option<bool> {
        let decisive = connective == Func::Or;
        let verdicts = Vec::from_iter(parts.iter().map(|part| self.decide(part)));
        if verdicts.contains(&Some(decisive)) {
            return Some(decisive);
        }
        if verdicts.contains(&None) { None } else { Some(!decisive) }
    }

    /// A value is known to be no integer if its bounds have none between them.
    fn decide_integer(&self, z: &Expr) -> Option<bool> {
        if self.is_integer(z) {
            return Some(true);
        }
        let range = self.range(z)?;
        if range.low.ceil() > range.high { Some(false) } else { None }
    }

    /// A relation is decided if every sign that a - b may have gives the same verdict.
    fn decide_relation(&self, relation: Func, a: &Expr, b: &Expr) -> Option<bool> {
        let difference = a + b.distribute(&Expr::int(-1));
        let mut signs = self.range(&difference)?.signs();
        let verdict = relation.accepts(signs.next()?);
        if signs.all(|sign| relation.accepts(sign) == verdict) { verdict } else { None }
    }
}

/// The symbols of a real expression that are not hidden in a function with real values.
fn collect_real_symbols(expr: &Expr, reals: &mut Vec<Expr>) {
    match expr.node() {
        Node::Symbol(_) => reals.push(expr.clone()),
        Node::Call(Func::Re | Func::Im | Func::Abs, _) => {}
        _ => expr.children().for_each(|child| collect_real_symbols(child, reals)),
    }
}
