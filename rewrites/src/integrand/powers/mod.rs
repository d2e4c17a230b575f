//! Products of powers: P(t) ∏ fᵢ(t)^eᵢ dt, for a polynomial P and any function t of the variable.
//!
//! Radicals are never taken apart. The integrand's own stay together in a *unit* U, of which only
//! the logarithmic derivative Σ φᵢ fᵢ′/fᵢ is used, and the integrand is U · P · ∏ fᵢ^(eᵢ − φᵢ) with
//! integer powers. So every reduction holds on every branch.

mod builder;
mod change;
mod fractions;
mod frame;
mod kernel;
mod over_root;
mod signs;
mod view;

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

pub(crate) use builder::{Power, PowersBuilder};
pub(crate) use fractions::{
    Fractions, digits, has_one_high_power, is_positive_integer, power_rule, simple_pole, with_only,
};
pub(crate) use frame::{Base, Frame, Genus};
pub(crate) use kernel::{Amplitude, Circle, Kernel};
pub(crate) use over_root::OverRoot;
use rustc_hash::FxBuildHasher;
use saturint_algebra::{Coef, Expr, Rational, UPoly};
pub(crate) use view::{View, doubled};

use crate::Step;

/// The integrand U · P(t) · ∏ fᵢ(t)^(eᵢ − φᵢ) dt, with P primitive.
#[derive(Clone, Debug)]
pub struct Powers(Arc<PowersData>);

#[derive(Debug)]
struct PowersData {
    hash: u64,
    frame: Arc<Frame>,
    exponents: Vec<Coef>,
    poly: UPoly,
    own: OnceLock<View>,
    plane: OnceLock<Option<View>>,
    weight: OnceLock<Expr>,
}

impl Powers {
    /// The integral with these exponents and polynomial, in canonical form.
    pub(crate) fn integral(frame: &Arc<Frame>, mut exponents: Vec<Coef>, mut poly: UPoly) -> Step {
        if poly.is_zero() {
            return Step::default();
        }
        for (base, exponent) in frame.bases.iter().zip(&mut exponents) {
            while exponent.as_rational().is_some_and(|e| *e <= -Rational::ONE)
                && let Some(quotient) = poly.divide(&base.poly)
            {
                (poly, *exponent) = (quotient, &*exponent + Coef::one());
            }
        }
        let frame =
            if exponents.iter().any(Coef::is_zero) { frame.without_zeros(&exponents) } else { frame.clone() };
        exponents.retain(|exponent| !exponent.is_zero());
        let (content, poly) = poly.primitive();
        let hash = FxBuildHasher.hash_one((&frame, &exponents, &poly));
        let powers = Powers(Arc::new(PowersData {
            hash,
            frame,
            exponents,
            poly,
            own: OnceLock::new(),
            plane: OnceLock::new(),
            weight: OnceLock::new(),
        }));
        Step::default().powers(content, powers)
    }

    pub(crate) fn frame(&self) -> &Arc<Frame> {
        &self.0.frame
    }

    pub(crate) fn kernel(&self) -> &Arc<Kernel> {
        &self.0.frame.kernel
    }

    pub(crate) fn exponents(&self) -> &[Coef] {
        &self.0.exponents
    }

    pub(crate) fn poly(&self) -> &UPoly {
        &self.0.poly
    }

    pub(crate) fn factors(&self) -> impl Iterator<Item = (&Base, &Coef)> + Clone {
        self.frame().bases.iter().zip(self.exponents())
    }

    /// The bases with a negative integer exponent, and the orders of those poles.
    pub(crate) fn poles(&self) -> impl Iterator<Item = (&Base, u32)> + Clone {
        self.factors()
            .filter_map(|(base, exponent)| Some((base, u32::try_from(-exponent.as_integer()?).ok()?)))
    }

    /// P times every positive integer power.
    pub(crate) fn numerator(&self) -> UPoly {
        let powers =
            self.factors().filter_map(|(base, e)| Some(base.poly.pow(u32::try_from(e.as_integer()?).ok()?)));
        powers.fold(self.poly().clone(), |product, power| product * power)
    }

    /// Whether deg P ≤ deg F - 2, where F is the product of the bases.
    pub(crate) fn has_low_degree(&self) -> bool {
        self.poly().degree() + 2 <= self.frame().degree()
    }

    /// Whether no reduction is left: every numeric exponent is in [-1, 0), and P is of low degree.
    pub(crate) fn is_reduced(&self) -> bool {
        let is_terminal = |e: &Rational| e.is_negative() && *e >= -Rational::ONE;
        self.has_low_degree() && self.exponents().iter().filter_map(Coef::as_rational).all(is_terminal)
    }

    /// The exponents as seen from the variable, if the kernel is a sine or cosine or its reciprocal.
    pub(crate) fn plane(&self) -> Option<&View> {
        self.0.plane.get_or_init(|| frame::uncharged(|| View::of_plane(self))).as_ref()
    }

    /// The bases and exponents with respect to the kernel.
    pub(crate) fn in_own_kernel(&self) -> &View {
        self.0.own.get_or_init(|| View::of_kernel(self))
    }

    /// The integrand without P, with respect to t.
    pub(crate) fn weight(&self) -> Expr {
        self.0.weight.get_or_init(|| frame::uncharged(|| self.frame().weight(self.exponents()))).clone()
    }

    /// The factors whose exponent is not an integer.
    pub(crate) fn radicals(&self) -> Expr {
        let exponents =
            self.factors().map(|(base, e)| if base.is_rooted() { e.clone() } else { Coef::zero() });
        self.frame().weight(&exponents.collect::<Vec<_>>())
    }

    pub(crate) fn to_expr(&self) -> Expr {
        Expr::product([self.weight(), self.kernel().at(self.poly()), self.kernel().slope.clone()])
    }

    fn key(&self) -> (u64, &Arc<Frame>, &[Coef], &UPoly) {
        (self.0.hash, self.frame(), self.exponents(), self.poly())
    }
}

impl PartialEq for Powers {
    fn eq(&self, other: &Powers) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.key() == other.key()
    }
}

impl Eq for Powers {}

impl Hash for Powers {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Powers {
    fn cmp(&self, other: &Powers) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Powers {
    fn partial_cmp(&self, other: &Powers) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
