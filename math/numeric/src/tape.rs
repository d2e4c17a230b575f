//! Straight-line programs of complex operations, and the handles with which formulas write them.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rustc_hash::FxHashMap;
use saturint_algebra::Rational;

use crate::iterative::Routine;

/// The index of a step, and of the register that holds its result.
pub type Slot = u32;

const ZERO: Slot = 0;
const ONE: Slot = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    /// An index into [`Code::numbers`].
    Number(u32),
    Pi,
    I,
    Parameter(u32),
    Variable,
    Add(Slot, Slot),
    Sub(Slot, Slot),
    Mul(Slot, Slot),
    Recip(Slot),
    Sqrt(Slot),
    Exp(Slot),
    Log(Slot),
    /// The sine, with the cosine in the next register.
    SinCos(Slot),
    /// An index into [`Code::calls`].
    Call(u32),
    /// A further result of an earlier step, which writes it.
    Extra(Slot),
}

/// How often a step has to be repeated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Once,
    PerParameters,
    PerPoint,
}

#[derive(Default)]
pub struct Code {
    pub steps: Vec<(Op, Stage)>,
    pub numbers: Vec<Rational>,
    pub calls: Vec<(Routine, Vec<Slot>)>,
    /// Whether an exponential beyond every range is taken for some number at the end of the range.
    pub saturates: bool,
    known_steps: FxHashMap<Op, Slot>,
    known_numbers: FxHashMap<Rational, Slot>,
}

/// The steps that some results need, by stage.
pub struct Schedule(pub [Vec<(Slot, Op)>; 3]);

impl Schedule {
    pub fn steps(&self) -> impl Iterator<Item = &(Slot, Op)> {
        self.0.iter().flatten()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }
}

impl Code {
    #[inline]
    fn for_operands(&self, op: Op, mut visit: impl FnMut(Slot)) {
        match op {
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => [a, b].into_iter().for_each(visit),
            Op::Recip(a) | Op::Sqrt(a) | Op::Exp(a) | Op::Log(a) | Op::SinCos(a) | Op::Extra(a) => visit(a),
            Op::Call(index) => self.calls[index as usize].1.iter().copied().for_each(visit),
            _ => {}
        }
    }

    #[inline]
    fn push(&mut self, op: Op) -> Slot {
        let mut stage = match op {
            Op::Parameter(_) => Stage::PerParameters,
            Op::Variable => Stage::PerPoint,
            _ => Stage::Once,
        };
        self.for_operands(op, |operand| stage = stage.max(self.stage(operand)));
        self.steps.push((op, stage));
        self.steps.len() as Slot - 1
    }

    pub fn stage(&self, slot: Slot) -> Stage {
        self.steps[slot as usize].1
    }

    /// Leaves out every step that the results do not need, such as most logarithms of an answer.
    pub fn plan(&self, results: impl IntoIterator<Item = Slot>) -> Schedule {
        let mut needed = vec![false; self.steps.len()];
        results.into_iter().for_each(|slot| needed[slot as usize] = true);
        let mut counts = [0; 3];
        for (slot, &(op, stage)) in self.steps.iter().enumerate().rev() {
            if needed[slot] {
                counts[stage as usize] += 1;
                self.for_operands(op, |operand| needed[operand as usize] = true);
            }
        }
        let mut stages = counts.map(Vec::with_capacity);
        for (slot, &(op, stage)) in self.steps.iter().enumerate() {
            if needed[slot] && !matches!(op, Op::Extra(_)) {
                stages[stage as usize].push((slot as Slot, op));
            }
        }
        Schedule(stages)
    }
}

/// Code that is being written.
pub struct Tape(pub RefCell<Code>);

/// The result of a step. Arithmetic on values appends steps to their tape.
#[derive(Clone, Copy)]
pub struct Value<'t> {
    pub tape: &'t Tape,
    pub slot: Slot,
}

impl Tape {
    /// A tape with room for expressions of this many leaves.
    pub fn new(leaves: usize) -> Tape {
        let mut code = Code::default();
        code.steps.reserve(2 * leaves.min(1 << 16) + 16);
        code.known_steps.reserve(leaves.min(400) / 4 + 8);
        code.known_numbers.reserve(24);
        let tape = Tape(RefCell::new(code));
        tape.number(&Rational::ZERO);
        tape.number(&Rational::ONE);
        tape
    }

    pub fn at(&self, slot: Slot) -> Value<'_> {
        Value { tape: self, slot }
    }

    pub fn zero(&self) -> Value<'_> {
        self.at(ZERO)
    }

    pub fn one(&self) -> Value<'_> {
        self.at(ONE)
    }

    #[inline]
    pub fn push(&self, op: Op) -> Value<'_> {
        self.at(self.0.borrow_mut().push(op))
    }

    /// Appends a step unless the tape has it already.
    pub fn shared(&self, op: Op) -> Value<'_> {
        let code = &mut *self.0.borrow_mut();
        let next = code.steps.len() as Slot;
        let slot = *code.known_steps.entry(op).or_insert(next);
        if slot == next {
            code.push(op);
            if matches!(op, Op::SinCos(_)) {
                code.push(Op::Extra(slot));
            }
        }
        self.at(slot)
    }

    pub fn number(&self, number: &Rational) -> Value<'_> {
        let code = &mut *self.0.borrow_mut();
        let next = code.steps.len() as Slot;
        let slot = *code.known_numbers.entry(number.clone()).or_insert(next);
        if slot == next {
            code.push(Op::Number(code.numbers.len() as u32));
            code.numbers.push(number.clone());
        }
        self.at(slot)
    }

    pub fn int(&self, value: i64) -> Value<'_> {
        self.number(&value.into())
    }

    pub fn half(&self) -> Value<'_> {
        self.number(&Rational::HALF)
    }

    pub fn i(&self) -> Value<'_> {
        self.shared(Op::I)
    }

    pub fn pi(&self) -> Value<'_> {
        self.shared(Op::Pi)
    }

    /// The first result of a routine.
    pub fn call(&self, routine: Routine, arguments: &[Value]) -> Value<'_> {
        let calls = &mut self.0.borrow_mut();
        calls.calls.push((routine, arguments.iter().map(|argument| argument.slot).collect()));
        let op = Op::Call(calls.calls.len() as u32 - 1);
        self.at(calls.push(op))
    }
}

impl<'t> Value<'t> {
    pub fn is_zero(self) -> bool {
        self.slot == ZERO
    }

    pub fn stage(self) -> Stage {
        self.tape.0.borrow().stage(self.slot)
    }

    pub fn recip(self) -> Self {
        self.tape.shared(Op::Recip(self.slot))
    }

    pub fn sqrt(self) -> Self {
        self.tape.shared(Op::Sqrt(self.slot))
    }

    pub fn exp(self) -> Self {
        self.tape.shared(Op::Exp(self.slot))
    }

    pub fn log(self) -> Self {
        self.tape.shared(Op::Log(self.slot))
    }

    pub fn sin_cos(self) -> (Self, Self) {
        let sin = self.tape.shared(Op::SinCos(self.slot));
        (sin, self.tape.at(sin.slot + 1))
    }

    pub fn sinh_cosh(self) -> (Self, Self) {
        let (growth, decay) = (self.exp().slot, self.exp().recip().slot);
        let half = |op| self.tape.shared(Op::Mul(self.tape.shared(op).slot, self.tape.half().slot));
        (half(Op::Sub(growth, decay)), half(Op::Add(growth, decay)))
    }

    pub fn powi(self, exponent: i64) -> Self {
        match exponent {
            0 => self.tape.one(),
            1 => self,
            ..0 => self.recip().powi(-exponent),
            _ if exponent % 2 == 1 => self.tape.shared(Op::Mul(self.powi(exponent - 1).slot, self.slot)),
            _ => {
                let root = self.powi(exponent / 2).slot;
                self.tape.shared(Op::Mul(root, root))
            }
        }
    }

    pub fn pow(self, exponent: Self) -> Self {
        self.tape.shared(Op::Mul(exponent.slot, self.log().slot)).exp()
    }
}

impl Add for Value<'_> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        match (self.slot, other.slot) {
            (ZERO, _) => other,
            (_, ZERO) => self,
            (a, b) => self.tape.push(Op::Add(a, b)),
        }
    }
}

impl Sub for Value<'_> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        if other.is_zero() { self } else { self.tape.push(Op::Sub(self.slot, other.slot)) }
    }
}

impl Mul for Value<'_> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self.slot, other.slot) {
            (ZERO, _) | (_, ONE) => self,
            (_, ZERO) | (ONE, _) => other,
            (a, b) => self.tape.push(Op::Mul(a, b)),
        }
    }
}

impl Div for Value<'_> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

impl Neg for Value<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.tape.zero() - self
    }
}
