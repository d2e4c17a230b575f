//! The one judge of zero and sign.
//!
//! An answer is *proved*, *chosen* or *unknown*. A sample of the parameters never proves anything about
//! their other values. It only chooses a branch, and the judge records that [`Choice`], which is then a
//! condition of whatever was derived from the answer. Unknown is `None`, or `false` from a predicate:
//! neither `is_zero` nor `is_nonzero` is the opposite of the other.

mod choice;
mod number;
mod sign;
mod steps;
mod values;
mod zero;

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;

pub use choice::Choice;
pub(crate) use choice::is_linear;
pub use number::{Quadrant, estimate};
use saturint_algebra::budget::{attempt, spend};
use saturint_algebra::{Assumptions, Expr, Func, Interval, Node, Rational};
use saturint_numeric::{Complex64, approximate};
pub use values::assumptions_with_values;
pub(crate) use values::with_values;

use crate::asymptotics::constants::{canonical, has_parameters};

/// A value for each parameter.
pub type Sample = Vec<(Expr, Rational)>;

/// The samples of the symbols that rules bring in are one over these. Each is far below the one before it.
const SMALL_VALUES: [i64; 3] = [1009, 100_003, 10_000_019];

/// The expression with values for its parameters.
pub fn substituted(expr: &Expr, values: &[(Expr, Rational)]) -> Expr {
    values.iter().fold(expr.clone(), |expr, (name, value)| expr.substitute(name, &value.clone().into()))
}

fn remembered<T: Copy>(known: &RefCell<HashMap<Expr, T>>, key: &Expr, find: impl FnOnce() -> T) -> T {
    if let Some(value) = known.borrow().get(key) {
        return *value;
    }
    let value = find();
    known.borrow_mut().insert(key.clone(), value);
    value
}

/// What becomes of a question that the assumptions leave open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// It is unknown.
    Proving,
    /// The sample decides it, and the choice is recorded.
    Choosing,
    /// None is open, because the parameters stand for their values in the sample.
    AtSample,
}

/// The choices so far, and the assumptions with them.
#[derive(Clone)]
struct Record {
    choices: Vec<Choice>,
    assumptions: Assumptions,
}

pub struct Judge {
    mode: Mode,
    given: Assumptions,
    sample: Sample,
    /// Symbols that stand for positive numbers as small as need be.
    small: Sample,
    record: RefCell<Record>,
    /// The quadrants of constants at the sample, as a few digits show them and as they are.
    shown: RefCell<HashMap<Expr, Option<Quadrant>>>,
    sharpened: RefCell<HashMap<Expr, Option<Quadrant>>>,
    /// How many proofs of zero are under way, each for a part of the one before.
    open_proofs: Cell<u32>,
}

impl Judge {
    fn new(mode: Mode, given: &Assumptions, sample: &[(Expr, Rational)]) -> Judge {
        Judge {
            mode,
            given: given.clone(),
            sample: sample.to_vec(),
            small: Vec::new(),
            record: RefCell::new(Record { choices: Vec::new(), assumptions: given.clone() }),
            shown: RefCell::default(),
            sharpened: RefCell::default(),
            open_proofs: Cell::new(0),
        }
    }

    /// A judge that chooses nothing. The parameters are real.
    pub fn proving(given: &Assumptions) -> Judge {
        Judge::new(Mode::Proving, &given.with_real_symbols(), &[])
    }

    /// A judge that chooses by a sample, which satisfies the assumptions.
    pub fn choosing(given: &Assumptions, sample: &[(Expr, Rational)]) -> Judge {
        Judge::new(Mode::Choosing, given, sample)
    }

    /// A judge whose answers hold for these values of the parameters alone.
    pub fn at(sample: &[(Expr, Rational)]) -> Judge {
        Judge::new(Mode::AtSample, &Assumptions::NONE.with_real_symbols(), sample)
    }

    /// The same, but it chooses nothing more. The sample still spares it proofs that cannot succeed.
    pub fn without_choosing(&self) -> Judge {
        let mode = if self.mode == Mode::Choosing { Mode::Proving } else { self.mode };
        Judge { mode, ..self.settled() }
    }

    /// With symbols for small positive numbers, whose names are not the variable's or a parameter's.
    pub fn with_small_symbols(mut self, var: &Expr) -> Judge {
        let names =
            ["s", "r", "q", "p"].map(String::from).into_iter().chain((1..).map(|index| format!("s{index}")));
        let is_free = |name: &Expr| name != var && self.sample.iter().all(|pair| pair.0 != *name);
        let free = names.map(|name| Expr::symbol(&name)).filter(is_free);
        self.small = free.zip(SMALL_VALUES.map(|below| Rational::new(1, below))).collect();
        self
    }

    /// A symbol for a small positive number that the expression does not hold yet.
    pub fn small_symbol_for(&self, expr: &Expr) -> Option<&Expr> {
        self.small.iter().map(|pair| &pair.0).find(|name| expr.is_free_of(name))
    }

    pub fn holds_small_symbol(&self, expr: &Expr) -> bool {
        self.small.iter().any(|pair| expr.contains(&pair.0))
    }

    /// The limit of an expression as its small symbols vanish, if that is plain and not zero.
    fn without_small_symbols(&self, expr: &Expr) -> Option<Expr> {
        let zeros = Vec::from_iter(self.small.iter().map(|pair| (pair.0.clone(), Rational::ZERO)));
        attempt(u64::MAX, || substituted(expr, &zeros)).filter(|value| !self.is_zero(value))
    }

    pub fn sample(&self) -> &[(Expr, Rational)] {
        &self.sample
    }

    /// What was given, and what has been chosen.
    pub fn assumptions(&self) -> Assumptions {
        self.record.borrow().assumptions.clone()
    }

    pub fn choices(&self) -> Vec<Choice> {
        self.record.borrow().choices.clone()
    }

    /// Runs a task as if nothing had been chosen yet, and hands its choices to the caller, who adopts them
    /// if it uses the result.
    pub fn noting<T>(&self, task: impl FnOnce() -> T) -> (T, Vec<Choice>) {
        let outer = self.record.replace(Record { choices: Vec::new(), assumptions: self.given.clone() });
        (task(), self.record.replace(outer).choices)
    }

    /// Runs a task, and forgets its choices if it fails.
    pub fn tentatively<T>(&self, task: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.record.borrow().clone();
        let result = task();
        if result.is_none() {
            self.record.replace(before);
        }
        result
    }

    /// Records choices that hold at the sample.
    pub fn adopt(&self, choices: &[Choice]) {
        for choice in choices {
            let (assumptions, condition) = (self.assumptions(), choice.condition());
            if assumptions.decide(&condition) != Some(true) {
                let assumptions = assumptions.and(&condition).unwrap_or(assumptions);
                let record = &mut *self.record.borrow_mut();
                record.choices.push(choice.clone());
                record.assumptions = assumptions;
            }
        }
    }

    /// A judge to whom the choices so far are given.
    pub fn settled(&self) -> Judge {
        let (small, open_proofs) = (self.small.clone(), self.open_proofs.clone());
        Judge { small, open_proofs, ..Judge::new(self.mode, &self.assumptions(), &self.sample) }
    }

    /// The expression with the values of the sample, unless it has no value there.
    pub fn sampled(&self, expr: &Expr) -> Option<Expr> {
        attempt(u64::MAX, || substituted(&substituted(expr, &self.sample), &self.small))
    }

    /// The value of a constant at the sample, as a guide.
    pub fn estimate(&self, constant: &Expr) -> Option<Complex64> {
        estimate(&self.sampled(constant)?)
    }

    /// The value of a real constant at the sample, to nearly the precision of a float.
    pub(crate) fn nearest_float(&self, constant: &Expr) -> Option<f64> {
        const WIDTH: f64 = 1e-14;
        match self.bounds_at_sample(constant) {
            Some(Interval { low, high, .. }) if high - low < WIDTH * low.abs() => Some((low + high) / 2.0),
            _ => Some(approximate(&self.sampled(constant)?, 16)?.value().re),
        }
    }

    /// The expression as a number, if the parameters stand for numbers or it has none.
    pub(crate) fn as_numeric(&self, expr: &Expr) -> Option<Expr> {
        if self.mode == Mode::AtSample { self.sampled(expr) } else { Some(expr.clone()) }
    }

    /// Bounds on a real expression, for the parameters in question and for `var` in `range`.
    pub(crate) fn bounds(&self, expr: &Expr, var: &Expr, range: Interval) -> Option<Interval> {
        spend(1);
        match expr.node() {
            _ if expr == var => Some(range),
            Node::Symbol(_) if self.mode == Mode::AtSample => self.bounds_at_sample(expr),
            Node::Symbol(_) => self.assumptions().range(expr),
            _ => Interval::combine(expr, &mut |operand| self.bounds(operand, var, range)),
        }
    }

    pub(crate) fn speaks_of_one_point(&self) -> bool {
        self.mode == Mode::AtSample
    }

    fn bounds_at_sample(&self, constant: &Expr) -> Option<Interval> {
        if constant.as_symbol().is_none() {
            return Interval::combine(constant, &mut |operand| self.bounds_at_sample(operand));
        }
        let (_, value) = self.sample.iter().chain(&self.small).find(|pair| pair.0 == *constant)?;
        Some(Interval::of_number(value))
    }

    fn shown_at_sample(&self, constant: &Expr) -> Option<Quadrant> {
        if let Some(sign) = self.bounds_at_sample(constant).and_then(Quadrant::of_bounds) {
            return Some(sign);
        }
        remembered(&self.shown, constant, || {
            Quadrant::shown_by(&self.sampled(constant).filter(|number| !has_parameters(number))?)
        })
    }

    fn is_zero_at_sample(&self, constant: &Expr) -> Option<bool> {
        self.shown_at_sample(constant).map(Quadrant::is_zero)
    }

    fn quadrant_at_sample(&self, constant: &Expr) -> Option<Quadrant> {
        if let Some(sign) = self.bounds_at_sample(constant).and_then(Quadrant::of_bounds) {
            return Some(sign);
        }
        remembered(&self.sharpened, constant, || {
            self.shown_at_sample(constant)?.sharpened(&self.sampled(constant)?)
        })
    }

    /// Whether the value at the sample is all that there is to know of a constant.
    fn is_number(&self, constant: &Expr) -> bool {
        self.mode == Mode::AtSample || !has_parameters(constant)
    }

    /// Whether a condition on constants is proved or chosen to hold.
    pub fn holds(&self, condition: &Expr) -> bool {
        self.decide(condition) == Some(true)
    }

    /// The truth of a condition on constants.
    pub fn decide(&self, condition: &Expr) -> Option<bool> {
        if let Some(proved) = self.assumptions().decide(condition) {
            return Some(proved);
        }
        match condition.as_call()? {
            (func @ (Func::And | Func::Or), parts) => {
                let decisive = func == Func::Or;
                let mut verdict = Some(!decisive);
                for part in parts {
                    match self.decide(part) {
                        Some(own) if own == decisive => return Some(decisive),
                        Some(_) => {}
                        None => verdict = None,
                    }
                }
                verdict
            }
            (Func::Not, [inner]) => Some(!self.decide(inner)?),
            (Func::Element, [member, _]) if self.mode == Mode::AtSample => {
                self.sampled(member)?.as_number()?;
                self.sampled(condition)?.as_truth()
            }
            (func @ (Func::Equal | Func::Unequal), [a, b]) => {
                Some(self.vanishes(&(a - b))? == (func == Func::Equal))
            }
            (relation, [a, b]) if relation.is_relation() => {
                let difference = a + b.distribute(&Expr::int(-1));
                let plain =
                    if self.is_number(&difference) { difference } else { canonical(&difference, self) };
                relation.accepts(self.sign(&plain)?)
            }
            _ => None,
        }
    }

    /// Records that an expression has the sign that it has at the sample.
    fn choose(&self, expr: &Expr, relation: Func) -> Option<()> {
        if self.mode != Mode::Choosing {
            return None;
        }
        self.adopt(&[Choice::new(expr, relation)]);
        Some(())
    }

    /// The order of two real constants.
    pub fn compare(&self, a: &Expr, b: &Expr) -> Option<Ordering> {
        self.sign(&(a + b.distribute(&Expr::int(-1))))
    }
}
