//! The points that have been found: which of them count, and their order.

use std::cmp::Ordering;

use saturint_algebra::{Expr, Rational, Sorting};
use saturint_numeric::PathPoint;

use super::{FEW, INEXACT_BITS, Locator, Span};
use crate::asymptotics::constants::{canonical, expanded, is_real, real_and_imaginary};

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

impl Locator<'_> {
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
        guessed.order_by(|a, b| a.0.total_cmp(&b.0));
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

    /// Adds a point if it is real and lies inside.
    pub(super) fn add_point(&mut self, point: &Expr, is_exact: bool) -> Option<()> {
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

    pub(super) fn add_place(&mut self, place: Place) {
        if !self.places.contains(&place) {
            self.places.push(place);
        }
    }

    /// A constant in a real form, or `Some(None)` if it is not real.
    pub(super) fn as_real(&self, constant: &Expr) -> Option<Option<Expr>> {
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
