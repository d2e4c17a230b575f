//! True values of one expression at many points, with an estimate of their error.
//!
//! The code runs twice, the second time with every result disturbed. The difference shows what
//! cancellation and ill conditioning do to rounding errors. If it is too large, the precision rises.

use num_complex::Complex64;
use saturint_algebra::{Expr, Random};

use crate::approximation::{Approximation, bits_for};
use crate::compile::{Compiler, Values};
use crate::float::{Big, Complex, Double, MAX_PRECISION, Real, spend_steps, with_precision};
use crate::machine::{Registers, Rounding};
use crate::tape::{Code, Schedule, Slot, Stage, Tape};

/// The bits that [`Evaluator::at`] delivers.
const POINT_BITS: i64 = 37;
/// A precision is tried only if it has this many bits beyond those wanted.
pub const GUARD_BITS: i64 = 12;
/// The first precision after double-double. Each further one is twice the last.
const FIRST_WIDE_BITS: i64 = 192;
const WIDE_TIERS: usize = 5;
/// A value that cancels to this many bits below the wanted ones is taken for zero.
const ZERO_BITS: i64 = 500;

/// The error may be 2^-bits of the value, or 2^floor.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub bits: i64,
    pub floor: i64,
}

impl Tolerance {
    pub fn relative(bits: i64) -> Tolerance {
        Tolerance { bits, floor: -bits - ZERO_BITS }
    }
}

/// A value, and the binary exponent of its error.
pub type Estimate<R> = (Complex<R>, i64);

/// What one precision makes of a point.
enum TierResult<R> {
    Good(Estimate<R>),
    Inaccurate,
    /// A pole or a jump lies within the rounding error. The value is that exactly there.
    Singular(Estimate<R>),
}

struct Program {
    code: Code,
    plan: Schedule,
    result: Slot,
    parameters: Vec<Complex<f64>>,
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
        match disturbed.is_finite() && error <= tolerance.floor.max(value.exponent() - tolerance.bits) {
            true => TierResult::Good((value.cast(), error)),
            false => TierResult::Inaccurate,
        }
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
        let program = Program { plan: code.plan([result]), code, result, parameters: Vec::new() };
        Some(Evaluator { program, places, single: Twins::IDLE, double: Twins::IDLE, wide: Vec::new() })
    }

    /// The value to about 11 digits, unless there is none, as at a pole or at 0/0.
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
        let (value, error) = self.estimate(&x, Tolerance::relative(POINT_BITS))?;
        value.without_parts_below(error).to_complex64()
    }

    pub(crate) fn estimate<S: Real>(&mut self, x: &Complex<S>, tolerance: Tolerance) -> Option<Estimate<S>> {
        let (program, needed) = (&self.program, tolerance.bits + GUARD_BITS);
        if needed <= f64::bits()
            && let TierResult::Good(estimate) = self.single.attempt(program, x, tolerance)
        {
            return Some(estimate);
        }
        if needed <= Double::bits()
            && let TierResult::Good(estimate) = self.double.attempt(program, x, tolerance)
        {
            return Some(estimate);
        }
        let first = FIRST_WIDE_BITS.max((needed * 5 / 4 + 63) / 64 * 64);
        let mut was_singular = false;
        for bits in (0..WIDE_TIERS).map(|tier| first << tier).filter(|&bits| bits <= MAX_PRECISION) {
            let tier = self.wide.iter().position(|tier| tier.0 == bits).unwrap_or_else(|| {
                self.wide.push((bits, Twins::IDLE));
                self.wide.len() - 1
            });
            match with_precision(bits, || self.wide[tier].1.attempt(program, x, tolerance)) {
                // Near zero, a precision may be too low to see x beside other terms.
                TierResult::Singular(_) if !was_singular || (!x.is_zero() && bits < -2 * x.exponent()) => {
                    was_singular = true
                }
                TierResult::Good(found) | TierResult::Singular(found) => {
                    return found.0.is_finite().then_some(found);
                }
                TierResult::Inaccurate => was_singular = false,
            }
        }
        None
    }
}

/// The value of an expression without symbols, to at least this many digits unless it is zero.
pub fn approximate(expr: &Expr, digits: u32) -> Option<Approximation> {
    let tolerance = Tolerance::relative(bits_for(digits));
    let (value, error) = Evaluator::new(expr, &[])?.estimate(&Complex::<Big>::ZERO, tolerance)?;
    Some(Approximation::new(value, Big::power_of_two(error + 1)))
}
