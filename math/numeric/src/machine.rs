//! Runs code at one precision.

use crate::float::{Complex, Real};
use crate::tape::{Code, Op, Schedule, Slot, Stage};

pub struct Machine<'a, R> {
    code: &'a Code,
    plan: &'a Schedule,
    registers: Vec<Complex<R>>,
    /// For each stage, whether a value was beyond this evaluator, rather than undefined.
    gave_up: [bool; 3],
}

impl<'a, R: Real> Machine<'a, R> {
    /// Computes the constants.
    pub fn new(code: &'a Code, plan: &'a Schedule) -> Self {
        let registers = vec![Complex::ZERO; code.steps.len()];
        let mut machine = Machine { code, plan, registers, gave_up: [false; 3] };
        machine.run(Stage::Once, &[]);
        machine
    }

    pub fn set_parameters(&mut self, values: &[Complex<f64>]) {
        self.run(Stage::PerParameters, values);
    }

    pub fn set_variable(&mut self, value: Complex<f64>) {
        self.run(Stage::PerPoint, &[value]);
    }

    pub fn get(&self, slot: Slot) -> Complex<R> {
        self.registers[slot as usize].clone()
    }

    pub fn gave_up(&self) -> bool {
        self.gave_up.contains(&true)
    }

    /// The exponent of the largest finite value, which tells how much can have been lost in sums.
    pub fn largest_exponent(&self) -> i64 {
        self.registers.iter().filter(|z| z.is_finite()).map(|z| z.exponent()).fold(0, i64::max)
    }

    fn run(&mut self, stage: Stage, inputs: &[Complex<f64>]) {
        let registers = self.registers.as_mut_slice();
        let mut gave_up = false;
        for &(slot, op) in &self.plan.0[stage as usize] {
            let at = |slot: Slot| &registers[slot as usize];
            registers[slot as usize] = match op {
                Op::Add(a, b) => at(a) + at(b),
                Op::Sub(a, b) => at(a) - at(b),
                Op::Mul(a, b) => at(a) * at(b),
                Op::Recip(a) => at(a).recip(),
                Op::Sqrt(a) => at(a).sqrt(),
                Op::Log(a) => at(a).ln(),
                Op::Exp(a) => {
                    let value = at(a).exp();
                    gave_up |= at(a).is_finite() && !value.is_finite();
                    value
                }
                Op::SinCos(a) => {
                    let (sin, cos) = at(a).sin_cos();
                    gave_up |= at(a).is_finite() && !sin.is_finite();
                    registers[slot as usize + 1] = cos;
                    sin
                }
                Op::Call(index) => {
                    let (routine, operands) = &self.code.calls[index as usize];
                    let arguments: Vec<_> = operands.iter().map(|&operand| at(operand).clone()).collect();
                    let results = &mut registers[slot as usize..];
                    gave_up |= routine.run(&arguments, results).is_none();
                    results[0].clone()
                }
                Op::Number(index) => Complex::real(R::from_rational(&self.code.numbers[index as usize])),
                Op::Pi => Complex::real(R::pi()),
                Op::I => Complex { re: R::ZERO, im: R::one() },
                Op::Parameter(index) => inputs[index as usize].convert(),
                Op::Variable => inputs[0].convert(),
                Op::Extra(_) => continue,
            };
        }
        self.gave_up[stage as usize] = gave_up;
    }
}
