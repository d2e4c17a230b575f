//! Hypergeometric series: convergent, asymptotic, and continued beyond their discs.

use super::continuation::{Detour, SystemRow};
use super::gamma::{gamma, is_pole, reciprocal_gamma};
use super::loss;
use crate::float::{Complex, Real, spend_steps};

/// The most terms of a series, beyond those that its precision needs.
const MAX_TERMS: i64 = 20_000;
/// Within this radius, a series that converges in the unit disc is summed.
const DIRECT_RADIUS: f64 = 0.8;

/// The terms of pFq, without end.
fn terms<'a, R: Real>(
    upper: &'a [Complex<R>],
    lower: &'a [Complex<R>],
    z: &'a Complex<R>,
) -> impl Iterator<Item = Complex<R>> {
    (0..).scan(Complex::from_f64(1.0), move |term, n| {
        spend_steps::<R>(6 + 2 * (upper.len() + lower.len()) as u64);
        let n = f64::from(n);
        let above = upper.iter().fold(&*term * z, |product, a| product * (a + n));
        let below = lower.iter().fold(Complex::from_f64(n + 1.0), |product, b| product * (b + n));
        let next = if above.is_zero() { above } else { above / below };
        Some(std::mem::replace(term, next))
    })
}

/// The index past which no lower parameter makes the terms grow again.
fn settled<R: Real>(lower: &[Complex<R>]) -> usize {
    lower.iter().map(|b| 1.0 - b.re.to_f64()).fold(0.0, f64::max) as usize
}

/// The terms of a convergent series, as far as they matter.
fn leading<R: Real>(terms: impl Iterator<Item = Complex<R>>, settled: usize) -> Option<Vec<Complex<R>>> {
    let (mut kept, mut largest) = (Vec::new(), 0);
    for term in terms.take((MAX_TERMS + 4 * R::bits()) as usize) {
        largest = largest.max(term.exponent());
        let is_last = !term.is_finite() || kept.len() > settled && term.exponent() < largest - R::bits() - 4;
        kept.push(term);
        if is_last {
            return Some(kept);
        }
    }
    None
}

pub fn series<R: Real>(upper: &[Complex<R>], lower: &[Complex<R>], z: &Complex<R>) -> Option<Complex<R>> {
    leading(terms(upper, lower, z), settled(lower)).map(loss::sum)
}

/// ₂F₀(a, b;; w), if its terms fall below the precision before they grow.
pub fn asymptotic<R: Real>(a: Complex<R>, b: Complex<R>, w: &Complex<R>) -> Option<Complex<R>> {
    let (upper, distance) = ([a, b], w.magnitude().recip());
    // The smallest term is about e^-distance, and so is what the series misses near its Stokes line.
    if distance < 0.7 * R::bits() as f64 {
        return None;
    }
    let mut kept = Vec::new();
    for term in terms(&upper, &[], w).take((distance as usize).min(R::bits() as usize * 2)) {
        if term.exponent() < -R::bits() {
            return Some(loss::sum(kept));
        }
        kept.push(term);
    }
    None
}

pub fn pfq<R: Real>(upper: &[Complex<R>], lower: &[Complex<R>], z: &Complex<R>) -> Option<Complex<R>> {
    let is_polynomial = upper.iter().any(is_pole);
    if is_polynomial || upper.len() <= lower.len() || z.is_zero() {
        return series(upper, lower, z);
    }
    if upper.len() > lower.len() + 1 {
        return None;
    }
    if z.magnitude() <= DIRECT_RADIUS || lower.iter().any(is_pole) {
        return series(upper, lower, z);
    }
    // Near 1, the function has a part like (1 - z)^excess.
    let excess = lower.iter().cloned().chain(upper.iter().map(|a| -a)).fold(Complex::ZERO, |sum, c| sum + c);
    if z.to_integer() == Some(1) && excess.re.to_f64() > 0.0 {
        return match (upper, lower) {
            ([a, b], [c]) => {
                Some(gamma(c) * gamma(&excess) * reciprocal_gamma(&(c - a)) * reciprocal_gamma(&(c - b)))
            }
            _ => at_one(upper, lower),
        };
    }
    // The unknowns are θᵏF for θ = t d/dt, and θ ∏(θ + b - 1) F = z t ∏(θ + a) F.
    let above = monic(upper.iter().cloned());
    let below = monic(lower.iter().map(|b| b - 1.0).chain([Complex::ZERO]));
    let mut equations = Vec::from_iter((1..upper.len()).map(|next| SystemRow::is_sum_of(&[next])));
    let couplings = (0..upper.len()).map(|k| (k, -&below[k], &above[k] * z)).collect();
    equations.push(SystemRow { rate: z.clone(), couplings });
    let path = Detour::avoiding(&[(z, &excess)]);
    let mut weighted = leading(terms(upper, lower, &(z * &path.start)), settled(lower))?;
    let mut start = Vec::new();
    for _ in upper {
        start.push(loss::sum(weighted.iter().cloned()));
        weighted.iter_mut().zip(0..).for_each(|(term, n)| *term = &*term * f64::from(n));
    }
    path.follow(&equations, start)
}

/// A series whose terms tₙ fall like a power of n, by Levin's transformation.
///
/// The tail after n terms is n tₙ times a series in 1/n, which a difference of high order removes.
fn at_one<R: Real>(upper: &[Complex<R>], lower: &[Complex<R>]) -> Option<Complex<R>> {
    let order = R::bits() as usize / 6;
    let largest = upper.iter().chain(lower).map(Complex::magnitude).fold(1.0, f64::max);
    let first = Some(order + (4.0 * largest) as usize).filter(|&first| first < MAX_TERMS as usize)?;
    let terms = Vec::from_iter(terms(upper, lower, &Complex::from_f64(1.0)).take(first + order + 2));
    let head = loss::sum(terms[..first].iter().cloned());
    let tail = |order: usize| {
        let (mut above, mut below, mut sum) = (Complex::ZERO, Complex::ZERO, Complex::ZERO);
        let mut binomial = Complex::from_f64(1.0);
        for (j, term) in terms[first..=first + order].iter().enumerate() {
            spend_steps::<R>(40);
            let n = Complex::from_f64((first + j) as f64) / first as f64;
            let weight = &binomial * n.powi(order as i64 - 2) / term;
            sum = sum + term;
            (above, below) = (above + &weight * &sum, below + weight);
            binomial = binomial * (j as f64 - order as f64) / (j + 1) as f64;
        }
        above / below
    };
    let [rough, fine] = [order - 2, order + 1].map(|order| &head + tail(order));
    loss::record((R::bits() + (&fine - rough).exponent() - fine.exponent()).min(R::bits()));
    Some(fine)
}

/// The coefficients of ∏(θ + r), lowest first.
fn monic<R: Real>(offsets: impl Iterator<Item = Complex<R>>) -> Vec<Complex<R>> {
    offsets.fold(vec![Complex::from_f64(1.0)], |product, offset| {
        let mut next = [vec![Complex::ZERO], product.clone()].concat();
        next.iter_mut().zip(product).for_each(|(sum, c)| *sum = &*sum + c * &offset);
        next
    })
}

/// F₁ along the ray t (x₁, x₂). It is Σ (a)ₙ/(c)ₙ gₙ tⁿ, where g = ∏ (1 - xᵢ t)^-bᵢ.
///
/// With θg = g₁ + g₂, one part for each factor, the transforms G, G₁ and G₂ of these series obey
/// θG = G₁ + G₂ and (θ + c - 1) Gᵢ = xᵢ t (θ + a) (bᵢ G + Gᵢ).
pub fn appell<R: Real>(
    a: &Complex<R>,
    b: [&Complex<R>; 2],
    c: &Complex<R>,
    x: [&Complex<R>; 2],
) -> Option<Complex<R>> {
    let excess = b.map(|b| c - a - b);
    let path = Detour::avoiding(&[(x[0], &excess[0]), (x[1], &excess[1])]);
    let scaled = x.map(|x| x * &path.start);
    let mut term = [Complex::from_f64(1.0), Complex::ZERO, Complex::ZERO];
    let mut start = term.clone();
    let (mut largest, settled) = (0, settled(std::slice::from_ref(c)));
    for n in 0.. {
        spend_steps::<R>(30);
        let weight = (a + n as f64) / (c + n as f64);
        let [first, second] = [0, 1].map(|i| &weight * &scaled[i] * (b[i] * &term[0] + &term[i + 1]));
        term = [(&first + &second) / (n + 1) as f64, first, second];
        start.iter_mut().zip(&term).for_each(|(sum, term)| *sum = &*sum + term);
        let size = term[1].exponent().max(term[2].exponent());
        largest = largest.max(size);
        if !term[0].is_finite() || n > settled && size < largest - R::bits() {
            break;
        }
    }
    loss::record_fall(largest, &start[0]);
    let part = |i: usize| SystemRow {
        rate: x[i].clone(),
        couplings: vec![
            (0, Complex::ZERO, x[i] * a * b[i]),
            (i + 1, 1.0 - c, x[i] * (a + b[i])),
            (2 - i, Complex::ZERO, x[i] * b[i]),
        ],
    };
    path.follow(&[SystemRow::is_sum_of(&[1, 2]), part(0), part(1)], start.into())
}
