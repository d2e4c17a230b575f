//! Runs code at one precision.

use saturint_algebra::Random;

use crate::float::{Complex, MAX_EXPONENTIAL, Real};
use crate::iterative::Routine;
use crate::stepwise::Stepwise;
use crate::tape::{Code, Op, Schedule, Slot, Stage};

/// A disturbed result moves by between a quarter of this and this many units in its last place.
const JITTER: f64 = 32.0;
/// A sum that lies this many bits below its operands is moved by a part of their last place too.
const CANCELLED_BITS: i64 = 4;
/// With wide numbers, a function underflows only if its argument is above this power of two.
const LARGE_ARGUMENT: i64 = 14;

/// What becomes of the result of each step.
pub enum Rounding {
    Plain,
    /// What is only noise beside its operands becomes zero, as sin π does.
    Snapped,
    /// Inexact results are moved at random, by more than rounding or underflow moves them.
    Disturbed(Random),
}

/// The results of the steps of some code.
pub struct Registers<R> {
    values: Vec<Complex<R>>,
    rounding: Rounding,
    /// For each stage, whether a value was beyond this evaluator, rather than undefined.
    gave_up: [bool; 3],
    /// For each stage, whether a function was taken where it jumps.
    is_at_jump: [bool; 3],
}

impl<R: Real> Registers<R> {
    /// Computes the constants.
    pub fn new(code: &Code, plan: &Schedule, rounding: Rounding) -> Self {
        let values = vec![Complex::ZERO; code.steps.len()];
        let mut registers = Registers { values, rounding, gave_up: [false; 3], is_at_jump: [false; 3] };
        registers.run::<f64>(code, plan, Stage::Once, &[]);
        registers
    }

    pub fn get(&self, slot: Slot) -> &Complex<R> {
        &self.values[slot as usize]
    }

    pub fn is_at_jump(&self) -> bool {
        self.is_at_jump.contains(&true)
    }

    /// `inputs` are the parameters or the variable, as the stage needs.
    pub fn run<S: Real>(&mut self, code: &Code, plan: &Schedule, stage: Stage, inputs: &[Complex<S>]) {
        let values = self.values.as_mut_slice();
        let (mut gave_up, mut is_at_jump) = (false, false);
        for &(slot, op) in &plan.0[stage as usize] {
            let at = |slot: Slot| &values[slot as usize];
            values[slot as usize] = match op {
                Op::Add(a, b) => at(a) + at(b),
                Op::Sub(a, b) => at(a) - at(b),
                Op::Mul(a, b) => at(a) * at(b),
                Op::Recip(a) => at(a).recip(),
                Op::Sqrt(a) => at(a).sqrt(),
                Op::Log(a) => at(a).ln(),
                Op::Exp(a) if code.saturates && is_beyond_range(at(a)) => {
                    saturated(at(a), &mut self.rounding)
                }
                Op::Exp(a) if !matches!(self.rounding, Rounding::Plain) => at(a).exp_or_zero(),
                Op::Exp(a) => {
                    let value = at(a).exp();
                    gave_up |= at(a).is_finite() && !value.is_finite();
                    value
                }
                Op::SinCos(a) => {
                    let (sin, cos) = at(a).sin_cos();
                    gave_up |= at(a).is_finite() && !sin.is_finite();
                    values[slot as usize + 1] = cos;
                    sin
                }
                Op::Call(index) => {
                    let (routine, operands) = &code.calls[index as usize];
                    let arguments: Vec<_> = operands.iter().map(|&operand| at(operand).clone()).collect();
                    let results = &mut values[slot as usize..];
                    gave_up |= routine.run(&arguments, results).is_none();
                    is_at_jump |= matches!(routine, Routine::Stepwise(step) if step.jumps_at(&arguments[0]));
                    results[0].clone()
                }
                Op::Number(index) => Complex::real(R::from_rational(&code.numbers[index as usize])),
                Op::Pi => Complex::pi(),
                Op::I => Complex { re: R::ZERO, im: R::one() },
                Op::Parameter(index) => inputs[index as usize].cast(),
                Op::Variable => inputs[0].cast(),
                Op::Extra(_) => continue,
            };
            match &mut self.rounding {
                Rounding::Plain => {}
                Rounding::Snapped => snap(values, slot as usize, op),
                Rounding::Disturbed(random) => {
                    disturb(code, values, slot as usize, op, random);
                    if values[slot as usize].exponent() < R::UNDERFLOW + R::bits() {
                        mark_underflow(code, values, slot as usize, op, random);
                    }
                }
            }
        }
        self.gave_up[stage as usize] = gave_up;
        self.is_at_jump[stage as usize] = is_at_jump;
    }
}

fn is_beyond_range<R: Real>(exponent: &Complex<R>) -> bool {
    R::UNDERFLOW < f64::UNDERFLOW && exponent.is_real() && exponent.re.to_f64().abs() > MAX_EXPONENTIAL
}

/// A number that is as huge or tiny as an exponential can be. The two runs differ widely in it, so only a
/// result that does not depend on its size is accurate, as 1/(1 + exp u) + 1 and tanh u.
fn saturated<R: Real>(exponent: &Complex<R>, rounding: &mut Rounding) -> Complex<R> {
    let stretch = if let Rounding::Disturbed(random) = rounding { random.between(1.5, 3.0) } else { 1.0 };
    let power = (stretch * MAX_EXPONENTIAL * std::f64::consts::LOG2_E) as i64;
    Complex::real(R::power_of_two(if exponent.re.is_negative() { -power } else { power }))
}

/// The exponent below which the results of a step are only noise beside its operands, and their number.
fn noise_level<R: Real>(values: &[Complex<R>], op: Op) -> (i64, usize) {
    let (size, count) = match op {
        Op::Add(a, _) | Op::Sub(a, _) => (values[a as usize].exponent(), 1),
        Op::SinCos(a) => (values[a as usize].exponent().min(R::bits() / 2), 2),
        _ => (0, 0),
    };
    (size - R::bits() * 4 / 5, count)
}

fn snap<R: Real>(values: &mut [Complex<R>], slot: usize, op: Op) {
    let (level, count) = noise_level(values, op);
    for value in &mut values[slot..slot + count] {
        if value.exponent() < level && value.is_finite() {
            *value = Complex::ZERO;
        }
    }
}

fn disturb<R: Real>(code: &Code, values: &mut [Complex<R>], slot: usize, op: Op, random: &mut Random) {
    let is_whole = |slot: Slot| values[slot as usize].to_integer().is_some();
    let count = match op {
        Op::I | Op::Parameter(_) | Op::Variable => 0,
        Op::Number(index) => {
            usize::from(!code.numbers[index as usize].is_integer() || !is_whole(slot as Slot))
        }
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => {
            usize::from(![slot as Slot, a, b].into_iter().all(is_whole))
        }
        Op::Call(index) => match &code.calls[index as usize] {
            (Routine::Stepwise(_) | Routine::Select, _) => 0,
            (Routine::Roots, coefficients) => coefficients.len() - 1,
            _ => 1,
        },
        Op::SinCos(_) => 2,
        _ => 1,
    };
    for value in &mut values[slot..slot + count] {
        let units = random.between(-0.75 * JITTER, 0.75 * JITTER);
        let change = R::from_f64(units + (0.25 * JITTER).copysign(units)).scale(-R::bits());
        let moved = |part: &R| part.plus(&part.times(&change));
        *value = Complex { re: moved(&value.re), im: moved(&value.im) };
        // A whole number would pass for exact in the next step.
        if value.to_integer().is_some() {
            value.re = moved(&value.re);
        }
    }
    if count > 0 {
        disturb_remainder(code, values, slot, op, random);
    }
}

/// Moves what is left after cancellation, which could otherwise agree with the other run by chance: the
/// operands move by whole units, and may move alike, or just so far that the rest is the snapped zero.
fn disturb_remainder<R: Real>(
    code: &Code,
    values: &mut [Complex<R>],
    slot: usize,
    op: Op,
    random: &mut Random,
) {
    let (level, count) = noise_level(values, op);
    let size = level + R::bits() * 4 / 5;
    for at in slot..slot + count {
        if values[at].exponent() >= size - CANCELLED_BITS {
            continue;
        }
        let is_exact =
            |operand: Slot| is_input(code, operand) || values[operand as usize].to_integer().is_some();
        if matches!(op, Op::Add(a, b) | Op::Sub(a, b) if is_exact(a) && is_exact(b)) {
            continue;
        }
        let change = if values[at].exponent() <= level {
            level + 2
        } else if count == 1 {
            size - R::bits()
        } else {
            continue;
        };
        values[at].re = values[at].re.plus(&R::from_f64(random.between(1.0, 2.0)).scale(change));
    }
}

fn is_input(code: &Code, slot: Slot) -> bool {
    matches!(code.steps[slot as usize].0, Op::Variable | Op::Parameter(_))
}

/// Moves a result that is zero, or nearly, by as much as may have been lost of it. Otherwise both runs
/// would agree that exp(-800) is exactly zero.
fn mark_underflow<R: Real>(code: &Code, values: &mut [Complex<R>], slot: usize, op: Op, random: &mut Random) {
    let at = |slot: Slot| &values[slot as usize];
    let is_wide = R::UNDERFLOW < f64::UNDERFLOW;
    let lost = match op {
        Op::Exp(_) => R::UNDERFLOW,
        Op::Number(index) if !is_wide && !code.numbers[index as usize].is_zero() => R::UNDERFLOW,
        Op::Mul(a, b) if !is_wide && !at(a).is_zero() && !at(b).is_zero() => R::UNDERFLOW,
        Op::Recip(_) if !is_wide => R::UNDERFLOW,
        Op::Call(index) => match &code.calls[index as usize] {
            (Routine::Power, operands) if !at(operands[0]).is_zero() => R::UNDERFLOW,
            (Routine::Function(_), operands) => {
                let last = at(operands[operands.len() - 1]);
                let is_exact = last.is_zero() || (is_wide && last.exponent() < LARGE_ARGUMENT);
                if is_exact { return } else { R::UNDERFLOW }
            }
            // A part that is noise beside the other has been dropped.
            (Routine::Stepwise(Stepwise::RealPart), operands) if !at(operands[0]).is_zero() => {
                at(operands[0]).exponent() - R::bits() * 4 / 5
            }
            _ => return,
        },
        _ => return,
    };
    // At random, so that two marks do not cancel.
    values[slot].re = values[slot].re.plus(&R::from_f64(random.between(1.0, 4.0)).scale(lost));
}

/// Registers together with their code, for the check of derivatives.
pub struct Machine<'a, R> {
    code: &'a Code,
    plan: &'a Schedule,
    registers: Registers<R>,
}

impl<'a, R: Real> Machine<'a, R> {
    /// Computes the constants.
    pub fn new(code: &'a Code, plan: &'a Schedule) -> Self {
        Machine { code, plan, registers: Registers::new(code, plan, Rounding::Plain) }
    }

    pub fn set_parameters(&mut self, values: &[Complex<f64>]) {
        self.registers.run(self.code, self.plan, Stage::PerParameters, values);
    }

    pub fn set_variable(&mut self, value: Complex<f64>) {
        self.registers.run(self.code, self.plan, Stage::PerPoint, &[value]);
    }

    pub fn get(&self, slot: Slot) -> Complex<R> {
        self.registers.get(slot).clone()
    }

    pub fn gave_up(&self) -> bool {
        self.registers.gave_up.contains(&true)
    }

    /// The exponent of the largest finite value, which tells how much can have been lost in sums.
    pub fn largest_exponent(&self) -> i64 {
        self.registers.values.iter().filter(|z| z.is_finite()).map(|z| z.exponent()).fold(0, i64::max)
    }
}
