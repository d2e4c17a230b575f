//! What the integrals of one exponent lattice have in common.

use std::sync::{Arc, OnceLock};

use saturint_algebra::budget::{Budget, halt};
use saturint_algebra::{Coef, Expr, Rational, UPoly};

use super::Kernel;
use super::view::Plane;

/// A primitive polynomial in the kernel that shares no root with the other bases of its frame.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Base {
    pub poly: UPoly,
    /// φ, the exponent with which the base occurs in the unit: zero, or not an integer.
    pub rooted: Coef,
    pub expr: Expr,
}

impl Base {
    pub fn is_rooted(&self) -> bool {
        !self.rooted.is_zero()
    }

    pub fn is_linear(&self) -> bool {
        self.poly.degree() == 1
    }

    /// Whether this is the kernel t itself.
    pub fn is_kernel(&self) -> bool {
        self.is_linear() && self.poly.coefs()[0].is_zero()
    }

    /// The degree of the root, if the exponent is a number.
    pub fn root_degree(&self) -> Option<i64> {
        self.rooted.as_rational()?.denominator().to_integer()
    }
}

#[derive(Debug)]
pub(crate) struct Frame {
    pub kernel: Arc<Kernel>,
    /// U, the product of the radicals as they were written.
    pub unit: Expr,
    /// The constant s for which U = s ∏ fᵢ^φᵢ up to a root of unity.
    pub unit_scale: Expr,
    pub bases: Vec<Base>,
    genus: Genus,
    products: OnceLock<Products>,
    plane: OnceLock<Option<Plane>>,
}

/// F = ∏ fᵢ, and each fᵢ′ F / fᵢ.
#[derive(Debug)]
pub(crate) struct Products {
    pub all: UPoly,
    slopes: Vec<UPoly>,
}

/// The kind of curve on which the radicals live, which decides the kind of the terminal integrals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Genus {
    Rational,
    /// Two branch points, infinity included, with numeric exponents: the integral is elementary.
    Zero,
    /// The square root of a cubic or a quartic.
    Elliptic,
    Higher,
}

impl Frame {
    pub fn new(kernel: Arc<Kernel>, unit: Expr, unit_scale: Expr, bases: Vec<Base>) -> Arc<Frame> {
        let (products, plane) = Default::default();
        let mut frame = Frame { kernel, unit, unit_scale, bases, genus: Genus::Higher, products, plane };
        frame.genus = frame.classify();
        Arc::new(frame)
    }

    pub fn without_zeros(&self, exponents: &[Coef]) -> Arc<Frame> {
        let kept = self.bases.iter().zip(exponents).filter(|(_, exponent)| !exponent.is_zero());
        let bases = kept.map(|(base, _)| base.clone()).collect();
        Frame::new(self.kernel.clone(), self.unit.clone(), self.unit_scale.clone(), bases)
    }

    /// The value of a polynomial at the kernel, which is known already for a base.
    pub fn at(&self, poly: &UPoly) -> Expr {
        self.bases
            .iter()
            .find(|base| base.poly == *poly)
            .map_or_else(|| self.kernel.at(poly), |base| base.expr.clone())
    }

    /// The degree of F.
    pub fn degree(&self) -> usize {
        self.bases.iter().map(|base| base.poly.degree()).sum()
    }

    pub fn roots(&self) -> impl Iterator<Item = &Base> + Clone {
        self.bases.iter().filter(|base| base.is_rooted())
    }

    /// The exponent of the unit at infinity.
    pub fn rooted_degree(&self) -> Coef {
        Coef::sum(self.roots().map(|base| &base.rooted * Coef::int(base.poly.degree() as i64)))
    }

    pub fn genus(&self) -> Genus {
        self.genus
    }

    fn classify(&self) -> Genus {
        if self.roots().any(|base| base.root_degree().is_none()) {
            return Genus::Higher;
        }
        let finite: usize = self.roots().map(|base| base.poly.degree()).sum();
        let at_infinity = !self.rooted_degree().as_rational().is_some_and(Rational::is_integer);
        match finite + usize::from(at_infinity) {
            0 => Genus::Rational,
            2 => Genus::Zero,
            4 if self.roots().all(|base| base.root_degree() == Some(2)) => Genus::Elliptic,
            _ => Genus::Higher,
        }
    }

    /// U ∏ fᵢ^(eᵢ − φᵢ).
    pub fn weight(&self, exponents: &[Coef]) -> Expr {
        let powers =
            self.bases.iter().zip(exponents).map(|(base, e)| base.expr.pow(&(e - &base.rooted).to_expr()));
        Expr::product(powers.chain([self.unit.clone()]))
    }

    /// The constant U^q / ∏ fᵢ^(q φᵢ), if the q-th power leaves no radical and hence no sign in doubt.
    pub fn power_of_unit_scale(&self, q: i64) -> Option<Coef> {
        let is_rational =
            self.unit.powi(q).factors().iter().all(|factor| factor.exponent().as_integer().is_some());
        is_rational.then(|| Coef::from(&self.unit_scale.powi(q)))
    }

    pub(super) fn plane(&self) -> Option<&Plane> {
        self.plane.get_or_init(|| Plane::of(&self.kernel)).as_ref()
    }

    pub fn products(&self) -> &Products {
        self.products.get_or_init(|| {
            uncharged(|| {
                let mut products = Products { all: UPoly::one(), slopes: Vec::new() };
                for base in &self.bases {
                    products.slopes.iter_mut().for_each(|slope| *slope = &*slope * &base.poly);
                    products.slopes.push(&products.all * base.poly.derivative());
                    products.all = &products.all * &base.poly;
                }
                products
            })
        })
    }

    /// H, for which (F ∏ fᵢ^eᵢ)′ = H ∏ fᵢ^eᵢ.
    pub fn slope(&self, exponents: &[Coef]) -> UPoly {
        let terms = self.products().slopes.iter().zip(exponents);
        terms.fold(UPoly::zero(), |sum, (slope, exponent)| sum + slope.scale(&(exponent + Coef::one())))
    }

    fn key(&self) -> (&Kernel, &Expr, &[Base]) {
        (&self.kernel, &self.unit, &self.bases)
    }
}

/// Fills a cache without charging whichever thread happens to come first.
pub(super) fn uncharged<T>(task: impl FnOnce() -> T) -> T {
    const CACHE_WORK: u64 = 10_000_000;
    Budget::current().with_work(CACHE_WORK).run(task).0.unwrap_or_else(|reason| halt(reason))
}

impl PartialEq for Frame {
    fn eq(&self, other: &Frame) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Frame {}

impl std::hash::Hash for Frame {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.kernel.t, &self.unit).hash(state);
        self.bases.iter().for_each(|base| base.expr.hash(state));
    }
}

impl Ord for Frame {
    fn cmp(&self, other: &Frame) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Frame {
    fn partial_cmp(&self, other: &Frame) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
