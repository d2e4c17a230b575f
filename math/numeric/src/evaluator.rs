//! True values of one expression at many points, with an estimate of their error.
//!
//! The code runs twice, the second time with every result disturbed. The difference shows what
//! cancellation and ill conditioning do to rounding errors. If it is too large, the precision rises.

use num_complex::Complex64;
use saturint_algebra::{Expr, Func, Random};

use crate::approximation::{Approximation, bits_for};
use crate::compile::{Compiler, Values};
use crate::float::{Big, Complex, Double, MAX_PRECISION, Real, ZERO_EXPONENT, spend_steps, with_precision};
use crate::iterative::Routine;
use crate::machine::{Registers, Rounding};
use crate::stepwise::Stepwise;
use crate::tape::{Code, Op, Schedule, Slot, Stage, Tape};

/// The bits that [`Evaluator::at`] delivers.
const POINT_BITS: i64 = 37;
/// A precision is tried only if it has this many bits beyond those wanted.
pub const GUARD_BITS: i64 = 12;
/// The first precision after double-double. Each further one is twice the last.
const FIRST_WIDE_BITS: i64 = 192;
const WIDE_TIERS: usize = 5;
/// A value whose terms cancel to this many bits beyond the wanted ones is taken for zero.
const ZERO_BITS: i64 = 500;
/// The bits that the operand of a [`Bend`] must keep.
const STEADY_BITS: i64 = 4;

/// The error may be 2^-bits of the value, or 2^floor.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub bits: i64,
    pub floor: i64,
}

impl Tolerance {
    pub fn relative(bits: i64) -> Tolerance {
        Tolerance { bits, floor: ZERO_EXPONENT }
    }
}

/// A value, and the binary exponent of its error.
pub type Estimate<R> = (Complex<R>, i64);

/// What one precision makes of a point.
enum TierResult<R> {
    Good(Estimate<R>),
    Inaccurate,
    /// Nothing is left of the value but an error with this exponent.
    Cancelled(i64),
    /// A pole or a jump lies within the rounding error. The value is that exactly there.
    Singular(Estimate<R>),
}

struct Program {
    code: Code,
    plan: Schedule,
    result: Slot,
    parameters: Vec<Complex<f64>>,
    bends: Vec<Bend>,
}

/// A step that levels off, as exp(-u), 1/u and sign u do. If its operand is lost in noise, the two runs
/// may agree on its result and both be wrong.
struct Bend {
    operand: Slot,
    result: Slot,
    /// The exponent of a change of the operand that is harmless whatever its size.
    harmless: i64,
}

impl Bend {
    fn all(code: &Code, plan: &Schedule) -> Vec<Bend> {
        let mut bends = Vec::new();
        for &(result, op) in plan.steps() {
            let mut add = |operand: Slot, harmless: i64| bends.push(Bend { operand, result, harmless });
            match op {
                Op::Exp(operand) => add(operand, -STEADY_BITS),
                Op::Recip(operand) => add(operand, ZERO_EXPONENT),
                Op::Call(index) => match &code.calls[index as usize] {
                    (Routine::Stepwise(Stepwise::Magnitude | Stepwise::RealPart), _) => {}
                    (Routine::Stepwise(_), operands) => add(operands[0], ZERO_EXPONENT),
                    (Routine::Function(_) | Routine::Power, operands) => {
                        operands.iter().for_each(|&operand| add(operand, -STEADY_BITS))
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        bends
    }

    fn is_lost<R: Real>(&self, [snapped, disturbed]: &[Registers<R>; 2]) -> bool {
        let size = snapped.get(self.operand).exponent();
        // No precision gives more of what lies at the end of the range, or in an unused piece without a value.
        if size > -Big::UNDERFLOW / 2 || !snapped.get(self.result).is_finite() {
            return false;
        }
        let change = (snapped.get(self.operand) - disturbed.get(self.operand)).exponent();
        change > self.harmless.max(size - STEADY_BITS).max(Big::UNDERFLOW / 2)
    }
}

/// The snapped and the disturbed run at one precision, started on first use.
struct Twins<R>(Option<[Registers<R>; 2]>, Option<Vec<Complex<f64>>>);

impl<R: Real> Twins<R> {
    const IDLE: Self = Twins(None, None);

    fn prepared(&mut self, program: &Program) -> &mut [Registers<R>; 2] {
        let Program { code, plan, parameters, .. } = program;
        let runs = self.0.get_or_insert_with(|| {
            spend_steps::<R>(8 * plan.len() as u64);
            [Rounding::Snapped, Rounding::Disturbed(Random::new(1))]
                .map(|kind| Registers::new(code, plan, kind))
        });
        if self.1.as_ref() != Some(parameters) {
            runs.iter_mut().for_each(|run| run.run(code, plan, Stage::PerParameters, parameters));
            self.1 = Some(parameters.clone());
        }
        runs
    }

    fn attempt<S: Real>(&mut self, program: &Program, x: &Complex<S>, tolerance: Tolerance) -> TierResult<S> {
        let runs = self.prepared(program);
        spend_steps::<R>(8 * program.plan.0[Stage::PerPoint as usize].len() as u64 + 8);
        for run in runs.iter_mut() {
            run.run(&program.code, &program.plan, Stage::PerPoint, std::slice::from_ref(x));
        }
        let [value, disturbed] = runs.each_ref().map(|run| run.get(program.result));
        let rounding = value.exponent() - R::bits() * 4 / 5;
        if !value.is_finite() || runs[0].is_at_jump() {
            return TierResult::Singular((value.cast(), rounding));
        }
        let error = (value - disturbed).exponent().max(rounding);
        if !disturbed.is_finite() || program.bends.iter().any(|bend| bend.is_lost(runs)) {
            TierResult::Inaccurate
        } else if error <= tolerance.floor.max(value.exponent() - tolerance.bits) {
            TierResult::Good((value.cast(), error))
        } else if value.exponent() <= error {
            TierResult::Cancelled(error)
        } else {
            TierResult::Inaccurate
        }
    }

    /// How many bits below 1 the smallest input or exponential lies. Beside it, 1 + u - 1 or 1 - cos u
    /// cancels that deep, or twice, without being zero.
    fn depth(&self, program: &Program) -> i64 {
        let Some([run, _]) = &self.0 else { return 0 };
        let mut depth = 0;
        for &(slot, op) in program.plan.steps() {
            let is_source = matches!(op, Op::Number(_) | Op::Parameter(_) | Op::Variable | Op::Exp(_));
            if is_source && !run.get(slot).is_zero() {
                depth = depth.max(-run.get(slot).exponent());
            }
        }
        depth
    }
}

/// An expression, compiled for its true values.
pub struct Evaluator {
    program: Program,
    /// For each parameter of the code, its place among the symbols.
    places: Vec<usize>,
    single: Twins<f64>,
    double: Twins<Double>,
    wide: Vec<(i64, Twins<Big>)>,
}

impl Evaluator {
    /// The first symbol is the one that changes most often. Fails if another symbol occurs, or a
    /// function without a numeric value.
    pub fn new(expr: &Expr, symbols: &[Expr]) -> Option<Evaluator> {
        let tape = Tape::new(expr.leaf_count() as usize);
        let mut compiler = Compiler::new(&tape, symbols.first());
        (compiler.values, compiler.differentiates) = (Values::True, false);
        let result = compiler.compile(expr).ok()?.value.slot;
        let place = |name: &&Expr| symbols.iter().position(|symbol| symbol == *name);
        let places = compiler.parameters.iter().map(place).collect::<Option<_>>()?;
        let code = tape.0.take();
        let plan = code.plan([result]);
        let program = Program { bends: Bend::all(&code, &plan), plan, code, result, parameters: Vec::new() };
        Some(Evaluator { program, places, single: Twins::IDLE, double: Twins::IDLE, wide: Vec::new() })
    }

    /// For an integrand, which needs a value far from its peaks too, as sech u does at u = 10¹².
    pub(crate) fn of_integrand(expr: &Expr, var: &Expr) -> Option<Evaluator> {
        let mut evaluator = Evaluator::new(expr, std::slice::from_ref(var))?;
        evaluator.program.code.saturates = true;
        Some(evaluator)
    }

    /// The value to about 11 digits, unless there is none, as at a pole or at 0/0. A part that is too
    /// small for `f64` becomes the smallest normal number of its sign, and not zero.
    pub fn at(&mut self, point: &[f64]) -> Option<Complex64> {
        let x = self.move_to(|place| Complex::real(point[place]), point.len());
        self.accurately_at(x)
    }

    pub fn at_complex(&mut self, point: &[Complex64]) -> Option<Complex64> {
        let x = self.move_to(|place| Complex { re: point[place].re, im: point[place].im }, point.len());
        self.accurately_at(x)
    }

    /// The value from one pass in `f64`, whatever its error.
    pub fn roughly_at(&mut self, point: &[f64]) -> Option<Complex64> {
        let x = self.move_to(|place| Complex::real(point[place]), point.len());
        let ([run, _], program) = (self.single.prepared(&self.program), &self.program);
        spend_steps::<f64>(2 * program.plan.len() as u64 + 4);
        run.run(&program.code, &program.plan, Stage::PerPoint, &[x]);
        run.get(program.result).to_complex64()
    }

    /// Sets the parameters, and returns the variable.
    fn move_to(&mut self, coordinate: impl Fn(usize) -> Complex<f64>, count: usize) -> Complex<f64> {
        self.program.parameters.clear();
        self.program.parameters.extend(self.places.iter().map(|&place| coordinate(place)));
        if count == 0 { Complex::ZERO } else { coordinate(0) }
    }

    fn accurately_at(&mut self, x: Complex<f64>) -> Option<Complex64> {
        let tolerance = Tolerance::relative(POINT_BITS);
        if let Some((value, error)) = self.narrow_estimate(&x, tolerance) {
            return value.without_parts_below(error).to_complex64();
        }
        let (value, error) = self.wide_estimate(&x.cast::<Big>(), tolerance)?;
        let Complex { re, im } = value.without_parts_below(error);
        let [re, im] = [re, im].map(|part| match part.is_zero() || part.exponent() >= f64::MIN_EXP.into() {
            true => part.to_f64(),
            false => f64::MIN_POSITIVE * if part.is_negative() { -1.0 } else { 1.0 },
        });
        Complex { re, im }.to_complex64()
    }

    pub(crate) fn estimate<S: Real>(&mut self, x: &Complex<S>, tolerance: Tolerance) -> Option<Estimate<S>> {
        self.narrow_estimate(x, tolerance).or_else(|| self.wide_estimate(x, tolerance))
    }

    /// The value at a real point of any length, in a type that holds any size.
    pub(crate) fn estimate_at(&mut self, x: &Big, tolerance: Tolerance) -> Option<Estimate<Big>> {
        let short = x.to_f64();
        if Big::from_f64(short).minus(x).is_zero()
            && let Some((value, error)) = self.narrow_estimate(&Complex::real(short), tolerance)
        {
            return Some((value.cast(), error));
        }
        self.wide_estimate(&Complex::real(x.clone()), tolerance)
    }

    /// The value, if `f64` or double-double reaches it.
    fn narrow_estimate<S: Real>(&mut self, x: &Complex<S>, tolerance: Tolerance) -> Option<Estimate<S>> {
        let needed = (tolerance.bits + GUARD_BITS).max(if x.is_zero() { 0 } else { S::bits() });
        if needed <= f64::bits()
            && let TierResult::Good(estimate) = self.single.attempt(&self.program, x, tolerance)
        {
            return Some(estimate);
        }
        if needed <= Double::bits()
            && let TierResult::Good(estimate) = self.double.attempt(&self.program, x, tolerance)
        {
            return Some(estimate);
        }
        None
    }

    /// A value is never zero for being small. It is taken for zero only if nothing is left of it at a
    /// precision far beyond the wanted one, which shows that its terms cancel that far.
    fn wide_estimate<S: Real>(&mut self, x: &Complex<S>, tolerance: Tolerance) -> Option<Estimate<S>> {
        let first = FIRST_WIDE_BITS.max(((tolerance.bits + GUARD_BITS) * 5 / 4 + 63) / 64 * 64);
        let zero_bits = tolerance.bits + ZERO_BITS;
        let (mut was_singular, mut zero) = (false, None);
        for bits in (0..WIDE_TIERS).map(|tier| first << tier).filter(|&bits| bits <= MAX_PRECISION) {
            let tier = self.wide.iter().position(|tier| tier.0 == bits).unwrap_or_else(|| {
                self.wide.push((bits, Twins::IDLE));
                self.wide.len() - 1
            });
            let twins = &mut self.wide[tier].1;
            zero = None;
            match with_precision(bits, || twins.attempt(&self.program, x, tolerance)) {
                // Near zero, a precision may be too low to see x beside other terms.
                TierResult::Singular(_) if !was_singular || (!x.is_zero() && bits < -2 * x.exponent()) => {
                    was_singular = true;
                    continue;
                }
                TierResult::Good(found) => return Some(found),
                TierResult::Singular(found) => return found.0.is_finite().then_some(found),
                // No precision helps against underflow.
                TierResult::Cancelled(error) if error < Big::UNDERFLOW / 2 => return None,
                TierResult::Cancelled(error) if error < -zero_bits => {
                    zero = Some((Complex::ZERO, error + 1));
                    if bits >= zero_bits + 2 * twins.depth(&self.program) {
                        break;
                    }
                }
                TierResult::Cancelled(_) | TierResult::Inaccurate => {}
            }
            was_singular = false;
        }
        zero
    }
}

/// The value of an expression without symbols, to at least this many digits unless its terms cancel to zero.
pub fn approximate(expr: &Expr, digits: u32) -> Option<Approximation> {
    let value = |expr: &Expr| {
        let tolerance = Tolerance::relative(bits_for(digits));
        let (value, error) = Evaluator::new(expr, &[])?.estimate(&Complex::<Big>::ZERO, tolerance)?;
        Some(Approximation::new(value, Big::power_of_two(error + 1)))
    };
    let plain = value(expr)?;
    if plain.is_zero() && expr.calls(Func::Erf) { value(&with_erfc(expr)) } else { Some(plain) }
}

/// With erf c = ±(1 - erfc |c|), multiplied out. No precision is enough to find 1 - erf 100 as it stands.
fn with_erfc(expr: &Expr) -> Expr {
    let expr = expr.map_children(with_erfc);
    if let Some((Func::Erf, c)) = expr.as_unary() {
        let is_negative = approximate(c, 1).is_some_and(|c| c.signs()[0].is_lt());
        let sign = Expr::int(if is_negative { -1 } else { 1 });
        return &sign - &sign * c.distribute(&sign).apply(Func::Erfc);
    }
    let (sum, rest) = expr.partition_factors(|factor| factor.terms().len() > 1 && factor.calls(Func::Erfc));
    if sum.is_one() { expr } else { sum.distribute(&rest) }
}
