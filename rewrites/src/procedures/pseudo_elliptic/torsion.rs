//! Poles whose residues are those of one logarithm.
//!
//! At a root of the pole q, the residue of P/(Q y) is s/y for a polynomial s. If sⁿ ≡ κ r modulo q, a
//! logarithm needs a v = A/(B y) for which vⁿ - κ vanishes there to some order N, and nowhere else.
//! So s is lifted to an n-th root of κ r modulo q^N, and A/B is its Padé approximant.

use saturint_algebra::{Coef, ModularPoly, UPoly, Univariate};

use super::curve::{Curve, RadicalVariable};
use crate::forms::is_algebraic;
use crate::procedures::Steps;
use crate::roots::has_symbols;
use crate::{Context, Powers};

/// The highest degree of vⁿ. Over the rationals, a point of an elliptic curve has order 12 at most.
const MAX_DEGREE: usize = 24;
/// With parameters, or in a transcendental kernel, a high order is too rare to pay for its search.
const MAX_GENERAL_DEGREE: usize = 6;
/// The largest multiple of one residue that another may be.
const MAX_WEIGHT: u32 = 4;
/// v may vanish at any of the first few branches, and has poles at the others.
const MAX_CHOSEN_BRANCHES: usize = 5;

/// All that is searched for. The coefficients of A and B follow from it.
struct Divisor {
    /// For each pole, the multiple of s/y that its residue is, or 0 if it stays.
    weights: Vec<u32>,
    /// N.
    order: usize,
    /// The branches at which v vanishes, one bit for each.
    zeros: usize,
}

pub(super) fn torsion(_: &Context, powers: &Powers) -> Steps {
    let (curve, kernel) = (Curve::of(powers).filter(Curve::is_third_kind)?, powers.kernel());
    let bases = || powers.factors().map(|(base, _)| &base.poly);
    let is_plain = is_algebraic(&kernel.t, &kernel.var) && !bases().flat_map(UPoly::coefs).any(has_symbols);
    let centre = (0..).map(Coef::int).find(|at| bases().all(|base| !base.evaluate(at).is_zero()))?;
    let chart = finite_chart(&curve, &centre);
    let divisor = search(&chart.modular()?, if is_plain { MAX_DEGREE } else { MAX_GENERAL_DEGREE })?;

    let mut root = LocalRoot::of(&chart, &divisor.weights)?;
    (1..divisor.order).for_each(|_| root.lift());
    let (above, below, degree) = root.quotient(divisor.zeros)?;
    let line = UPoly::linear(-centre, Coef::one());
    let back = |poly: &UPoly, degree: usize| poly.at_quotient(&UPoly::one(), &line, degree).primitive();
    let (a, above) = back(&above, degree);
    let (b, below) = back(&below, degree - chart.radicand_degree() / chart.n as usize);
    let (unit, order) = (a / b, Coef::int(divisor.order as i64));
    let kappa = root.kappa.coef(0) / unit.pow(curve.n.into());
    steps(powers, &curve, (&above, &below), &kappa, unit * &kappa / order)
}

/// The curve in z = 1/(t - centre), on which nothing is special about infinity.
fn finite_chart(curve: &Curve<UPoly>, centre: &Coef) -> Curve<UPoly> {
    let (z, top) = (UPoly::variable(), UPoly::linear(Coef::one(), centre.clone()));
    let moved = |poly: &UPoly| poly.at_quotient(&top, &z, poly.degree());
    let (n, order) = (i64::from(curve.n), curve.order_at_infinity());
    let rooted = (-order).rem_euclid(n);
    let whole = (order + rooted) / n;
    let branches = curve.branches.iter().map(|(base, k)| (moved(base), *k));
    Curve {
        n: curve.n,
        numerator: -moved(&curve.numerator) * z.pow(whole.max(0) as u32),
        poles: curve.poles.iter().map(moved).chain((whole < 0).then(|| z.clone())).collect(),
        branches: branches.chain((rooted > 0).then(|| (z.clone(), rooted as u32))).collect(),
    }
}

fn search(curve: &Curve<ModularPoly>, max_degree: usize) -> Option<Divisor> {
    weightings(curve).into_iter().find_map(|weights| {
        let mut root = LocalRoot::of(curve, &weights)?;
        for order in 1..=(max_degree / root.poles.degree()).max(1) {
            // Zeros at branches only divide the order, so the highest orders do without them.
            let choices =
                if order == 1 || 2 * root.modulus.degree() <= MAX_DEGREE { curve.branches.len() } else { 0 };
            let mut subsets = 0..1 << choices.min(MAX_CHOSEN_BRANCHES);
            if let Some(zeros) = subsets.find(|&zeros| root.quotient(zeros).is_some()) {
                return Some(Divisor { weights, order, zeros });
            }
            root.lift();
        }
        None
    })
}

/// Each class of poles whose residues are small multiples of one value, and then each pole alone.
fn weightings(curve: &Curve<ModularPoly>) -> Vec<Vec<u32>> {
    let count = curve.poles.len();
    let alone = |pole: usize| Vec::from_iter((0..count).map(|index| u32::from(index == pole)));
    let kappas = Vec::from_iter((0..count).map(|pole| Some(LocalRoot::of(curve, &alone(pole))?.kappa)));
    let class = |unit: &ModularPoly| {
        let is_multiple = |kappa: &ModularPoly, m: u32| {
            (unit.with_integers(&[i64::from(m).pow(curve.n)]) * unit - kappa).is_zero()
        };
        let weight = |kappa: &ModularPoly| (1..=MAX_WEIGHT).find(|&m| is_multiple(kappa, m));
        Vec::from_iter(kappas.iter().map(|kappa| kappa.as_ref().and_then(weight).unwrap_or(0)))
    };
    let classes = kappas.iter().flatten().map(class);
    let mut all = Vec::new();
    for weights in classes.chain((0..count).filter(|&pole| kappas[pole].is_some()).map(alone)) {
        if !all.contains(&weights) {
            all.push(weights);
        }
    }
    all
}

/// An s with sⁿ ≡ κ r modulo a power of some poles.
struct LocalRoot<'a, T> {
    curve: &'a Curve<T>,
    /// The product of the poles, each to its weight.
    poles: T,
    modulus: T,
    value: T,
    kappa: T,
    /// κ r.
    power: T,
    /// 1/(n s^(n-1)) modulo `poles`, for Newton's iteration.
    inverse_slope: T,
}

impl<'a, T: Univariate> LocalRoot<'a, T> {
    fn of(curve: &'a Curve<T>, weights: &[u32]) -> Option<LocalRoot<'a, T>> {
        let weighted = || curve.poles.iter().zip(weights.iter().copied());
        let (poles, simple) =
            (curve.product(weighted()), curve.product(weighted().map(|(q, m)| (q, m.min(1)))));
        let slope = (poles.derivative() * &curve.denominator()).div_rem(&poles).0;
        let mut value = (slope.inverse_mod(&simple)? * &curve.numerator).rem(&simple);
        let radicand = curve.radicand();
        let kappa = (value.pow(curve.n).rem(&simple) * &radicand.inverse_mod(&simple)?).rem(&simple);
        if kappa.degree() > 0 || kappa.is_zero() {
            return None;
        }
        let power = radicand * &kappa;
        let inverse_slope =
            |s: &T| (s.pow(curve.n - 1) * &s.with_integers(&[curve.n.into()])).inverse_mod(&poles);
        for _ in 1..weights.iter().copied().max()? {
            let correction = (value.pow(curve.n) - &power) * &inverse_slope(&value)?;
            value = (value - &correction).rem(&poles);
        }
        let inverse_slope = inverse_slope(&value)?;
        Some(LocalRoot { curve, modulus: poles.clone(), poles, value, kappa, power, inverse_slope })
    }

    /// Raises N by one.
    fn lift(&mut self) {
        let error = (self.value.pow(self.curve.n) - &self.power).div_rem(&self.modulus).0;
        let digit = (error.rem(&self.poles) * &self.inverse_slope).rem(&self.poles);
        self.value = self.value.clone() - &(digit * &self.modulus);
        self.modulus = self.modulus.clone() * &self.poles;
    }

    /// A, B and the nominal degree of A, if Aⁿ - κ r Bⁿ is the modulus times the powers of the zeros in r.
    fn quotient(&self, zeros: usize) -> Option<(T, T, usize)> {
        let (curve, n) = (self.curve, self.curve.n as usize);
        let chosen = || {
            let listed = curve.branches.iter().take(MAX_CHOSEN_BRANCHES).enumerate();
            listed.filter(|(index, _)| zeros >> index & 1 == 1).map(|(_, branch)| branch)
        };
        let total = self.modulus.degree() + chosen().map(|(f, k)| f.degree() * *k as usize).sum::<usize>();
        let degree = total.is_multiple_of(n).then_some(total / n)?;
        let free = degree.checked_sub(chosen().map(|(f, _)| f.degree()).sum())?;
        let bound = degree.checked_sub(curve.radicand_degree() / n)?;
        let common = curve.product(chosen().map(|(f, _)| (f, 1)));
        let target = common.inverse_mod(&self.modulus)? * &self.value;
        let (above, below) = target.as_quotient_mod(&self.modulus, free);
        (below.degree() <= bound && !above.is_zero()).then(|| (above * &common, below, degree))
    }
}

/// Takes weight · n dv/(vⁿ - κ) out of the integrand, where v = A/(B y). That is
/// weight · B^(n-2) (n (A′ B - A B′) r - A B r′)/((Aⁿ - κ Bⁿ r) y).
fn steps(
    powers: &Powers,
    curve: &Curve<UPoly>,
    (a, b): (&UPoly, &UPoly),
    kappa: &Coef,
    weight: Coef,
) -> Steps {
    let (n, r) = (curve.n, curve.radicand());
    let slope =
        ((a.derivative() * b - a * b.derivative()) * &r).scale(&Coef::int(n.into())) - a * b * r.derivative();
    let level = a.pow(n) - (b.pow(n) * r).scale(kappa);
    let removed = (slope * b.pow(n - 2) * curve.denominator()).divide(&level)?.scale(&weight);
    let rest = Powers::integral(powers.frame(), powers.exponents().to_vec(), powers.poly() - removed);

    let v = RadicalVariable::new(powers, n, a, b);
    let bottom = UPoly::monomial(v.scale.recip(), n as usize) - UPoly::constant(kappa.clone());
    let top = UPoly::constant(weight * Coef::int(n.into()));
    Some(
        v.integrals(&top, &bottom, &powers.kernel().var)?
            .into_iter()
            .map(|step| step.plus(rest.clone()))
            .collect(),
    )
}
