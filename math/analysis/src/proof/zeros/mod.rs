//! The zeros and singular points of a function, on an interval or on the whole line.
//!
//! They are solved for exactly where that can be done (`solve`, `levels`). Otherwise they are excluded or
//! enclosed by Sturm's theorem, interval arithmetic and monotonicity (`isolate`), never by looking at
//! values on a grid. The judge is asked whatever depends on the parameters, so a list holds wherever its
//! choices do. It may have points too many, but it has none too few unless it says so.

mod borders;
mod impulses;
mod isolate;
mod kernel;
mod levels;
mod solve;
mod span;

use std::cell::OnceCell;
use std::cmp::Ordering;

pub use borders::{Border, borders};
pub use impulses::impulses;
pub(crate) use kernel::{InKernel, coefficients};
pub use kernel::{in_half_angle, norm};
use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func, Interval, Rational};
use saturint_numeric::PathPoint;
pub use solve::affine;
pub use span::Span;

use crate::Judge;
use crate::asymptotics::constants::{canonical, expanded, is_real, real_and_imaginary};

/// What finding the zeros of one function may spend.
const ZEROS_WORK: u64 = 2_000_000;
/// How many roots, steps and kernels may be removed one after another.
const MAX_DEPTH: u32 = 12;
/// How many members of a periodic family are listed, and how many if it has more or no end.
const MAX_FAMILY: i64 = 300;
const FEW: i64 = 5;
/// A point without a closed form is a fraction that is right to this many bits.
const INEXACT_BITS: i64 = 80;
/// How many roots and logarithms of either sign a complex function may hold.
const MAX_OPEN_SIGNS: usize = 3;

/// A point of the line, or points that are one period apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub at: Expr,
    /// It is positive. Only an unbounded span has periodic places.
    pub period: Option<Expr>,
    /// Otherwise `at` is close.
    pub is_exact: bool,
}

impl Place {
    /// A narrow span around a point without parameters.
    pub fn enclosure(&self) -> Option<Span> {
        let size = saturint_numeric::approximate(&self.at, 3)?.to_rational().abs();
        let radius = Expr::from(size * Rational::from(2).pow(10 - INEXACT_BITS));
        Some(Span { lower: PathPoint::At(&self.at - &radius), upper: PathPoint::At(&self.at + radius) })
    }
}

/// Collects places inside a span.
pub struct Locator<'a> {
    var: Expr,
    span: Span,
    judge: &'a Judge,
    /// The assumptions, and that the variable lies in the span.
    within: OnceCell<Assumptions>,
    places: Vec<Place>,
    depth: u32,
    /// How many derivatives were taken to reach the present question.
    derivatives: u32,
    /// Whether a zero without a closed form is worth enclosing.
    encloses: bool,
    /// If present, the functions that were taken to be real, so that the list is complete only where they are.
    provisos: Option<Vec<Expr>>,
    /// False once there may be a point that was not found.
    pub is_complete: bool,
}

impl<'a> Locator<'a> {
    pub fn new(var: &Expr, span: &Span, judge: &'a Judge) -> Locator<'a> {
        Locator {
            var: var.clone(),
            span: span.clone(),
            judge,
            within: OnceCell::new(),
            places: Vec::new(),
            depth: 0,
            derivatives: 0,
            encloses: true,
            provisos: None,
            is_complete: true,
        }
    }

    /// For a caller to whom a zero without a closed form is of no use.
    pub fn only_exact(self) -> Locator<'a> {
        Locator { encloses: false, ..self }
    }

    /// For a caller who sees to it that the [provisos](Self::provisos) are real where it matters.
    pub(crate) fn with_provisos(self) -> Locator<'a> {
        Locator { provisos: Some(Vec::new()), ..self }
    }

    pub(crate) fn provisos(&self) -> &[Expr] {
        self.provisos.as_deref().unwrap_or_default()
    }

    /// Whether a function is real, or may be taken to be.
    fn counts_as_real(&mut self, function: &Expr) -> bool {
        if self.is_real(function) {
            return true;
        }
        let Some(provisos) = &mut self.provisos else { return false };
        provisos.push(function.clone());
        true
    }

    /// A fresh one for a question that this one has.
    fn inner(&self, span: &Span) -> Locator<'a> {
        Locator {
            depth: self.depth + 1,
            derivatives: self.derivatives,
            ..Locator::new(&self.var, span, self.judge)
        }
    }

    fn within(&self) -> &Assumptions {
        self.within
            .get_or_init(|| self.span.confining(&self.var, self.judge.assumptions().with_real_symbols()))
    }

    /// Bounds on a function in the span, unless it may be complex.
    fn range(&self, function: &Expr) -> Option<Interval> {
        let rough = self.judge.bounds(function, &self.var, self.span.hull(&self.var, self.judge));
        if self.judge.speaks_of_one_point() || rough.is_some_and(|rough| rough.sign().is_some()) {
            return rough;
        }
        self.within().range(function)
    }

    /// Whether a function is real in the whole span. The signs under its constant roots may be chosen.
    fn is_real(&self, function: &Expr) -> bool {
        if self.range(function).is_some() {
            return true;
        }
        if function.is_free_of(&self.var) {
            return is_real(function, self.judge);
        }
        let is_positive = |u: &Expr| self.inner(&self.span).steady_sign(u) == Some(Ordering::Greater);
        let stays_off_its_cut = |border: &Border| match border {
            Border::Cut(u) => self.range(u).is_some_and(|range| range.low >= 0.0) || is_positive(u),
            _ => true,
        };
        function.children().all(|child| self.is_real(child))
            && (matches!(function.as_call(), Some((Func::ArcTan | Func::ArcSinh | Func::ExpIntegralEi, _)))
                || borders(function, &self.var).is_some_and(|own| own.iter().all(stays_off_its_cut)))
    }

    /// The sign that a function has in the whole span, if it keeps one.
    pub fn steady_sign(mut self, function: &Expr) -> Option<Ordering> {
        self.encloses = false;
        self.range(function).and_then(Interval::sign).or_else(|| {
            self.judge.tentatively(|| {
                self.add_borders(function);
                self.add_zeros(function);
                if !self.is_complete || !self.places.is_empty() {
                    return None;
                }
                self.span.sign_inside(function, &self.var, self.judge)
            })
        })
    }

    /// The places as they were found, with periodic ones as families.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The distinct points in ascending order. Of an endless family only a few are listed.
    pub fn sorted(&mut self) -> Option<Vec<Place>> {
        for family in Vec::from_iter(self.places.extract_if(.., |place| place.period.is_some())) {
            self.is_complete = false;
            self.add_first_members(&family);
        }
        let mut guessed = Vec::new();
        for place in &self.places {
            guessed.push((self.judge.estimate(&place.at).map_or(0.0, |value| value.re), place));
        }
        // With the order guessed, the judge is asked only about neighbours.
        guessed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sorted: Vec<Place> = Vec::new();
        for (_, place) in guessed {
            let (mut at, mut order) = (sorted.len(), Ordering::Less);
            while at > 0 && order.is_lt() {
                order = self.order(place, &sorted[at - 1])?;
                at -= usize::from(order.is_lt());
            }
            let plainness = |place: &Place| (!place.is_exact, place.at.leaf_count());
            if order.is_ne() {
                sorted.insert(at, place.clone());
            } else if plainness(place) < plainness(&sorted[at - 1]) {
                sorted[at - 1] = place.clone();
            }
        }
        Some(sorted)
    }

    /// All the points in ascending order, if each has a closed form.
    pub fn exact_points(&mut self) -> Option<Vec<Expr>> {
        if !self.is_complete || self.places.iter().any(|place| place.period.is_some()) {
            return None;
        }
        self.sorted()?.into_iter().map(|place| place.is_exact.then_some(place.at)).collect()
    }

    /// A point that is only close to its place is the same as any other in its enclosure.
    fn order(&self, a: &Place, b: &Place) -> Option<Ordering> {
        if a.is_exact && b.is_exact {
            return self.judge.compare(&a.at, &b.at);
        }
        let around = Place { at: self.judge.as_numeric(&b.at)?, ..b.clone() }.enclosure();
        let Some((low, high)) = around.as_ref().and_then(Span::finite_ends) else {
            return self.judge.compare(&a.at, &b.at);
        };
        Some(match self.judge.compare(&a.at, low)? {
            Ordering::Less => Ordering::Less,
            _ => self.judge.compare(&a.at, high)?.max(Ordering::Equal),
        })
    }

    /// Adds the points at which a part of the expression is not analytic.
    pub fn add_borders(&mut self, expr: &Expr) {
        self.add_borders_where(expr, &|_, _| true);
    }

    /// Adds the points at which the expression may jump or have no value. Mere corners are left out.
    pub fn add_breaks(&mut self, expr: &Expr) {
        self.add_borders_where(expr, &|part, own| !borders::has_only_corners(part, own.within()));
    }

    fn add_borders_where(&mut self, expr: &Expr, counts: &dyn Fn(&Expr, &Locator) -> bool) {
        let mut all = Vec::new();
        self.collect_borders(expr, counts, &mut all);
        all.iter().for_each(|border| self.add_border(border));
    }

    fn collect_borders(
        &mut self,
        expr: &Expr,
        counts: &dyn Fn(&Expr, &Locator) -> bool,
        all: &mut Vec<Border>,
    ) {
        if expr.is_free_of(&self.var) {
            return;
        }
        if let Some((Func::RootSum, [polynomial, summand])) = expr.as_call() {
            return all.extend(self.borders_of_root_sum(polynomial, summand));
        }
        match borders(expr, &self.var) {
            Some(own) if own.is_empty() || !counts(expr, self) => {}
            Some(own) => all.extend(Vec::from_iter(own.into_iter().filter(|border| !all.contains(border)))),
            None => self.is_complete = false,
        }
        expr.children().for_each(|child| self.collect_borders(child, counts, all));
    }

    /// log(u - r) over the roots r of p is singular only where p(u) is zero, if u is real.
    fn borders_of_root_sum(&mut self, polynomial: &Expr, summand: &Expr) -> Vec<Border> {
        let found = kernel::arguments_over_roots(polynomial, summand, &self.var, |part| self.is_real(part));
        self.is_complete &= found.is_some();
        let mut all = Vec::new();
        for product in found.into_iter().flatten() {
            self.collect_borders(&product, &|_, _| true, &mut all);
            all.push(Border::Zero(product));
        }
        all
    }

    pub fn add_border(&mut self, border: &Border) {
        match border {
            Border::Zero(u) => self.add_zeros(u),
            Border::GammaPole(u) if self.range(u).and_then(Interval::sign) == Some(Ordering::Greater) => {}
            Border::Integer(u) | Border::GammaPole(u) => {
                self.search(|own| own.family(u, &levels::Level::exact(Expr::zero()), &Expr::one()));
            }
            Border::Cut(u) => {
                self.add_zeros(u);
                self.search(|own| own.crossings(u));
            }
        }
    }

    pub fn add_zeros(&mut self, function: &Expr) {
        self.search(|own| own.zeros(function));
    }

    fn search(&mut self, task: impl FnOnce(&mut Locator) -> Option<()>) {
        let depth = self.depth;
        self.is_complete &= attempt(ZEROS_WORK, || task(self)).flatten().is_some();
        self.depth = depth;
    }

    /// Adds the points at which a complex function may cross the negative axis.
    fn crossings(&mut self, function: &Expr) -> Option<()> {
        if function.is_free_of(&self.var) || self.is_real(function) {
            return Some(());
        }
        for (real, imaginary) in self.parts(function)? {
            if !self.range(&real).is_some_and(|range| range.low >= 0.0) {
                self.zeros(&imaginary)?;
            }
        }
        Some(())
    }

    /// The real and the imaginary part of a function, for each way that the signs under its roots and
    /// logarithms may go along the span.
    fn parts(&self, function: &Expr) -> Option<Vec<(Expr, Expr)>> {
        let mut is_known = true;
        let function = self.judge.as_numeric(function)?.replace(&mut |part| {
            if part.contains(&self.var) {
                return None;
            }
            let parts = real_and_imaginary(part, self.judge);
            is_known &= parts.is_some();
            Some(parts.map_or_else(|| part.clone(), |(real, imaginary)| real + Expr::i() * imaginary))
        });
        let within = self.span.confining(&self.var, self.judge.assumptions().with_real_symbols());
        let mut radicands = Vec::new();
        function.visit(&mut |part| {
            for border in borders(part, &self.var).into_iter().flatten() {
                if let Border::Cut(u) = border
                    && u.contains(&self.var)
                    && !u.holds_i()
                    && !within.is_nonnegative(&u)
                    && !radicands.contains(&u)
                {
                    radicands.push(u);
                }
            }
        });
        if !is_known || radicands.len() > MAX_OPEN_SIGNS {
            return None;
        }
        let mut ways = vec![within];
        for radicand in radicands.iter().rev() {
            let signs =
                [Func::Greater, Func::Less].map(|relation| radicand.compared(relation, &Expr::zero()));
            let narrowed = |way: Assumptions| match way.is_real(radicand) {
                true => Vec::from_iter(signs.iter().filter_map(|sign| way.and(sign))),
                false => vec![way],
            };
            ways = ways.into_iter().flat_map(narrowed).collect();
        }
        ways.iter().map(|way| real_and_imaginary(&function, &Judge::proving(way))).collect()
    }

    /// Adds a point if it is real and lies inside.
    fn add_point(&mut self, point: &Expr, is_exact: bool) -> Option<()> {
        let Some(at) = self.as_real(point)? else { return Some(()) };
        let place = Place { at, period: None, is_exact };
        for (end, inside) in [(&self.span.lower, Ordering::Greater), (&self.span.upper, Ordering::Less)] {
            if let PathPoint::At(end) = end
                && self.order(&place, &Place { at: end.clone(), period: None, is_exact: true })? != inside
            {
                return Some(());
            }
        }
        self.add_place(place);
        Some(())
    }

    fn add_place(&mut self, place: Place) {
        if !self.places.contains(&place) {
            self.places.push(place);
        }
    }

    /// A constant in a real form, or `Some(None)` if it is not real.
    fn as_real(&self, constant: &Expr) -> Option<Option<Expr>> {
        if self.judge.speaks_of_one_point() && self.span == Span::LINE && constant.has_symbols() {
            return Some(self.judge.quadrant(constant)?.sign().map(|_| constant.clone()));
        }
        let mut plain = canonical(constant, self.judge);
        if plain.holds_i() || !is_real(&plain, self.judge) {
            if let Some(quadrant) = self.judge.known_quadrant(&plain)
                && quadrant.imaginary.is_ne()
            {
                return Some(None);
            }
            let (real, imaginary) = real_and_imaginary(&plain, self.judge)?;
            if !self.judge.vanishes(&imaginary)? {
                return Some(None);
            }
            plain = real;
        }
        Some(Some(std::cmp::min_by_key(expanded(&plain), plain, Expr::leaf_count)))
    }

    /// Adds the members of a family that are nearest to the span's finite end, or to its start.
    fn add_first_members(&mut self, Place { at, period, is_exact }: &Place) -> Option<()> {
        let period = period.as_ref()?;
        let turns_to = |end: &Expr| Some(self.judge.estimate(&((end - at) / period))?.re as i64);
        let first = match (&self.span.lower, &self.span.upper) {
            (PathPoint::At(lower), _) => turns_to(lower)?.saturating_sub(1),
            (_, PathPoint::At(upper)) => turns_to(upper)?.saturating_sub(FEW - 2),
            _ => -FEW / 2,
        };
        (first..first.saturating_add(FEW))
            .try_for_each(|k| self.add_point(&(at + Expr::int(k) * period), *is_exact))
    }
}
