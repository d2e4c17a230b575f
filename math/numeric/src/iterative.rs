//! The computations that need a loop: series, recurrences and roots.

use saturint_algebra::Func;
use saturint_algebra::budget::spend;

use crate::float::{Complex, Real};
use crate::functions;
use crate::stepwise::{Stepwise, select};

/// The longest recurrence, and the most terms of a series beyond those that its precision needs.
const MAX_STEPS: i64 = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Routine {
    /// W(z)
    ProductLog,
    /// pFq(a…, b…, z), with this many upper parameters.
    Hypergeometric(usize),
    /// The roots of c₀ + c₁ t + …, one in each register.
    Roots,
    /// a - k for the integer k that brings the real part into (0, 1].
    BaseOrder,
    /// For (a, b, z), where a - b is an integer, the r and s in Γ(a, z) = r Γ(b, z) + s z^b e^-z.
    GammaShift,
    /// The true value of a function.
    Function(Func),
    /// The principal power, which has a value at a base of zero too.
    Power,
    Stepwise(Stepwise),
    /// The first value whose condition holds.
    Select,
}

impl Routine {
    /// Writes the results. `None` means that they exist, but that this method does not reach them.
    pub fn run<R: Real>(self, arguments: &[Complex<R>], results: &mut [Complex<R>]) -> Option<()> {
        let count = match self {
            Routine::Roots => arguments.len() - 1,
            Routine::GammaShift => 2,
            _ => 1,
        };
        results[..count].fill(Complex::undefined());
        if self != Routine::Select && !arguments.iter().all(|argument| argument.is_finite()) {
            return Some(());
        }
        let z = &arguments[arguments.len() - 1];
        match self {
            Routine::Function(func) => results[0] = functions::value(func, arguments)?,
            Routine::Power => results[0] = arguments[0].pow(z),
            Routine::Stepwise(step) => results[0] = step.value(z),
            Routine::Select => results[0] = select(arguments),
            Routine::ProductLog => results[0] = product_log(z)?,
            Routine::Hypergeometric(upper) => {
                results[0] = hypergeometric(&arguments[..upper], &arguments[upper..arguments.len() - 1], z)?;
            }
            Routine::Roots if z.is_zero() => {}
            Routine::Roots => results[..count].clone_from_slice(&roots(arguments)?),
            Routine::BaseOrder => results[0] = z - (z.re.to_f64() - 1e-9).floor(),
            Routine::GammaShift => {
                results[..2].clone_from_slice(&gamma_shift(&arguments[0], &arguments[1], z)?)
            }
        }
        Some(())
    }
}

/// Whether an iteration that at least doubles its good bits has arrived after this step.
fn is_last_step<R: Real>(step: &Complex<R>, value: &Complex<R>) -> bool {
    step.is_zero() || step.exponent() < value.exponent() - R::bits() * 2 / 3
}

/// Halley's iteration on w e^w = z, from an estimate on the principal branch.
fn product_log<R: Real>(z: &Complex<R>) -> Option<Complex<R>> {
    let mut w = if z.exponent() < -3 {
        z.clone()
    } else if z.norm().to_f64() < 9.0 {
        // W = -1 + p - p²/3 + …, where p² = 2 (e z + 1).
        let p = (z * Complex::from_f64(1.0).exp() + 1.0).scale(1).sqrt();
        // At the branch point the iteration would divide by zero.
        if p.exponent() < -R::bits() / 3 {
            return Some(p - 1.0);
        }
        &p / (1.0 + &p / 3.0) - 1.0
    } else {
        z.ln() - z.ln().ln()
    };
    for _ in 0..40 {
        let excess = &w - z * (-&w).exp();
        let step = &excess / (&w + 1.0 - 0.5 * &excess * (1.0 + (&w + 1.0).recip()));
        w = w - &step;
        if is_last_step(&step, &w) {
            return Some(w);
        }
    }
    None
}

/// The defining series, where it converges quickly.
fn hypergeometric<R: Real>(upper: &[Complex<R>], lower: &[Complex<R>], z: &Complex<R>) -> Option<Complex<R>> {
    let radius = [60.0, 0.8, 0.0][upper.len().saturating_sub(lower.len()).min(2)];
    if z.norm().to_f64() > radius * radius {
        return None;
    }
    // Terms may dip and grow again until the index has passed every negative parameter.
    let settled = lower.iter().map(|b| -b.re.to_f64()).fold(0.0, f64::max);
    let (mut sum, mut term) = (Complex::from_f64(1.0), Complex::from_f64(1.0));
    for n in 0..MAX_STEPS + 4 * R::bits() {
        spend(R::bits() as u64 / 32);
        let index = n as f64;
        let above = upper.iter().fold(z.clone(), |product, a| product * (a + index));
        let below = lower.iter().fold(Complex::from_f64(index + 1.0), |product, b| product * (b + index));
        term = term * above * below.recip();
        sum = sum + &term;
        if !sum.is_finite()
            || term.is_zero()
            || (n as f64 > settled && term.exponent() < sum.exponent() - R::bits())
        {
            return Some(sum);
        }
    }
    None
}

/// Applies Γ(a + 1, z) = a Γ(a, z) + z^a e^-z, forwards or backwards.
fn gamma_shift<R: Real>(order: &Complex<R>, base: &Complex<R>, z: &Complex<R>) -> Option<[Complex<R>; 2]> {
    let distance = Some((order - base).re.to_f64().round()).filter(|d| d.abs() <= MAX_STEPS as f64)?;
    let one = Complex::from_f64(1.0);
    let (mut a, mut power, mut r, mut s) = (base.clone(), one.clone(), one, Complex::ZERO);
    for _ in 0..distance.abs() as i64 {
        if distance > 0.0 {
            (r, s) = (&a * r, &a * s + &power);
            (a, power) = (a + 1.0, power * z);
        } else {
            (a, power) = (a - 1.0, power / z);
            (r, s) = (r / &a, (s - &power) / &a);
        }
    }
    Some([r, s])
}

/// The roots of a squarefree polynomial: found in `f64`, then refined.
fn roots<R: Real>(coefficients: &[Complex<R>]) -> Option<Vec<Complex<R>>> {
    let degree = coefficients.len() - 1;
    if coefficients[0].is_zero() {
        return roots(&coefficients[1..]).map(|others| [others, vec![Complex::ZERO]].concat());
    }
    let radius =
        ((coefficients[0].exponent() - coefficients[degree].exponent()) as f64 / degree as f64).exp2();
    let mut estimates: Vec<Complex<f64>> = (0..degree)
        .map(|k| {
            Complex { re: radius.ln(), im: 0.4 + std::f64::consts::TAU * k as f64 / degree as f64 }.exp()
        })
        .collect();
    // Even if `f64` does not converge, it leaves a good start.
    aberth(&coefficients.iter().map(|c| c.convert()).collect::<Vec<_>>(), &mut estimates);
    let mut roots: Vec<Complex<R>> = estimates.iter().map(Complex::convert).collect();
    aberth(coefficients, &mut roots).map(|()| roots)
}

/// Newton's iteration on all roots at once, in which each root repels the others.
fn aberth<R: Real>(coefficients: &[Complex<R>], roots: &mut [Complex<R>]) -> Option<()> {
    for _ in 0..100 {
        spend((roots.len() * roots.len()) as u64 * R::bits() as u64 / 64);
        let mut has_converged = true;
        for k in 0..roots.len() {
            let root = &roots[k];
            let (value, slope) = coefficients
                .iter()
                .rev()
                .fold((Complex::ZERO, Complex::ZERO), |(value, slope), coefficient| {
                    (&value * root + coefficient, slope * root + value)
                });
            let others = roots.iter().enumerate().filter(|(j, _)| *j != k);
            let repulsion =
                others.fold(Complex::ZERO, |sum, (_, other)| sum + (root - other).convert::<f64>().recip());
            let step = &value / (slope - &value * repulsion.convert());
            step.is_finite().then_some(())?;
            has_converged &= is_last_step(&step, root);
            roots[k] = root - step;
        }
        if has_converged {
            return Some(());
        }
    }
    None
}
