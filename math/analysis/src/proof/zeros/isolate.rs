//! Excluding or enclosing the zeros that have no closed form.

use std::cmp::Ordering;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Interval, Rational, UPoly};
use saturint_numeric::{PathPoint, approximate};

use super::levels::Level;
use super::{INEXACT_BITS, Locator, Place, Span};
use crate::asymptotics::constants::parameters;
use crate::asymptotics::{Approach, sign_near};

/// How many intervals are tried to tell the zeros of a function apart.
const MAX_INTERVALS: usize = 600;
/// How many derivatives may be taken to reach one whose zeros can be found.
const MAX_DERIVATIVES: u32 = 3;
/// How many steps are taken towards an end, or towards a zero.
const MAX_STEPS: usize = 600;
/// A zero is tried as a multiple of one over this.
const PLAIN_DENOMINATOR: i64 = 60;

/// The digits of a polynomial's coefficients, where they are no fractions.
const COEFFICIENT_DIGITS: u32 = 36;

/// The sign of a polynomial from such digits, unless their errors could change it.
fn rough_sign(coefs: &[Rational], x: &Rational) -> Option<Ordering> {
    let value = coefs.iter().rev().fold(Rational::ZERO, |sum, coef| sum * x + coef);
    let size = coefs.iter().rev().fold(0.0, |sum, coef| sum * x.to_f64().abs() + coef.to_f64().abs());
    let is_clear = value.to_f64().abs() > size * 10f64.powi(2 - COEFFICIENT_DIGITS as i32);
    is_clear.then(|| value.cmp(&Rational::ZERO))
}

/// Narrows the interval in which a sign changes once, from `sign` at `low`.
fn bisect(
    mut low: Rational,
    mut high: Rational,
    sign: Ordering,
    sign_at: impl Fn(&Rational) -> Option<Ordering>,
) -> Option<Level> {
    let (precision, denominator) = (Rational::from(2).pow(INEXACT_BITS), Rational::from(PLAIN_DENOMINATOR));
    for _ in 0..MAX_STEPS {
        if (&high - &low) * &precision < low.abs() {
            return Some(Level { value: low.into(), is_exact: false });
        }
        let half = (&low + &high) * Rational::HALF;
        let plain = (&half * &denominator + Rational::HALF).floor() / &denominator;
        let is_near = (&high - &low) * &denominator < Rational::ONE;
        let middle = if is_near && low < plain && plain < high { plain } else { half };
        match sign_at(&middle)? {
            Ordering::Equal => return Some(Level::exact(middle.into())),
            own if own == sign => low = middle,
            _ => high = middle,
        }
    }
    None
}

impl Locator<'_> {
    /// The real roots of a polynomial without repeated factors, by Sturm's theorem: there are as many in
    /// an interval as the chain of remainders loses changes of sign across it.
    pub(super) fn real_roots(&self, poly: &UPoly) -> Option<Vec<Level>> {
        let mut coefs = Vec::new();
        for coef in poly.coefs() {
            let number = self.judge.as_numeric(&coef.to_expr()).filter(|number| !number.has_symbols())?;
            self.judge.sign(&number)?;
            coefs.push(Coef::from(&number));
        }
        let poly = UPoly::new(coefs);
        let poly = poly.divide(&poly.gcd(&poly.derivative()))?;
        let sign_of = |value: Coef| self.judge.sign(&value.to_expr());
        let mut chain = vec![poly.clone(), poly.derivative()];
        while let [.., before, last] = &chain[..]
            && last.degree() > 0
        {
            let (content, rest) = before.rem(last).primitive();
            chain.push(if sign_of(content)?.is_gt() { -rest } else { rest });
        }
        let sign_at = |poly: &UPoly, x: &Rational| sign_of(poly.evaluate(&Coef::from(x.clone())));
        let count = |signs: Vec<Ordering>| {
            let signs = Vec::from_iter(signs.into_iter().filter(|sign| sign.is_ne()));
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        let changes =
            |x: &Rational| Some(count(chain.iter().map(|own| sign_at(own, x)).collect::<Option<_>>()?));

        // Cauchy: every root is smaller than 1 + max |aₖ/aₙ|.
        let digits = |coef: &Coef| match coef.as_rational() {
            Some(number) => Some(number.clone()),
            None => Some(approximate(&coef.to_expr(), COEFFICIENT_DIGITS)?.to_rational()),
        };
        let near = poly.coefs().iter().map(digits).collect::<Option<Vec<Rational>>>()?;
        let largest = near.iter().map(Rational::abs).max()? / near.last()?.abs();
        let mut bound = Rational::from(2);
        while bound < Rational::from(2) * (&largest + Rational::ONE) {
            bound = bound * Rational::from(2);
        }
        let mut roots = Vec::new();
        let mut pending = vec![(-&bound, changes(&-&bound)?, bound.clone(), changes(&bound)?)];
        while let Some((low, at_low, high, at_high)) = pending.pop() {
            let signs = [sign_at(&poly, &low)?, sign_at(&poly, &high)?];
            match at_low.checked_sub(at_high)? {
                0 => {}
                1 if signs[1].is_eq() => roots.push(Level::exact(high.into())),
                1 => roots.push(bisect(low, high, signs[1].reverse(), |x| {
                    rough_sign(&near, x).or_else(|| sign_at(&poly, x))
                })?),
                _ => {
                    let middle = (&low + &high) * Rational::HALF;
                    let at_middle = changes(&middle)?;
                    pending.extend([
                        (low, at_low, middle.clone(), at_middle),
                        (middle, at_middle, high, at_high),
                    ]);
                }
            }
        }
        Some(roots)
    }

    /// For a function that cannot be solved. With open parameters its zeros can only be excluded.
    pub(super) fn isolate(&mut self, function: &Expr) -> Option<()> {
        let function = self.judge.as_numeric(function)?;
        let known = self.places.len();
        if self.by_intervals(&function).is_some() {
            return Some(());
        }
        self.places.truncate(known);
        if function.has_steps() || self.derivatives == MAX_DERIVATIVES {
            return None;
        }
        self.by_monotonicity(&function)
    }

    pub(super) fn has_only_numbers(&self, function: &Expr) -> bool {
        parameters(function).iter().all(|name| *name == self.var)
    }

    fn sign_at(&self, function: &Expr, x: &Rational) -> Option<Ordering> {
        self.judge.sign(&attempt(u64::MAX, || function.substitute(&self.var, &x.clone().into()))?)
    }

    /// Halves the span until the function or its derivative is bounded away from zero in each part.
    fn by_intervals(&mut self, function: &Expr) -> Option<()> {
        let can_enclose = self.has_only_numbers(function) && !function.has_steps();
        let slope = if can_enclose { function.derivative(&self.var) } else { None };
        let mut pending = vec![self.span.hull(&self.var, self.judge)];
        for _ in 0..MAX_INTERVALS {
            let Some(part) = pending.pop() else { return Some(()) };
            let range = self.judge.bounds(function, &self.var, part)?;
            if range.is_nonzero() {
                continue;
            }
            let is_finite = |range: Interval| (range.high - range.low).is_finite();
            let is_monotonic = slope.as_ref().and_then(|slope| self.judge.bounds(slope, &self.var, part));
            if is_finite(part)
                && is_finite(range)
                && is_monotonic.is_some_and(|own| is_finite(own) && own.sign().is_some())
            {
                let [low, high] = [part.low, part.high].map(Rational::from_f64);
                self.enclose(function, low?, high?)?;
                continue;
            }
            let middle = part.middle()?;
            pending.extend([Interval::new(part.low, middle), Interval::new(middle, part.high)]);
        }
        None
    }

    /// Adds the zero of a function that is monotonic from `low` to `high`, if it has one.
    fn enclose(&mut self, function: &Expr, low: Rational, high: Rational) -> Option<()> {
        let zero = match [self.sign_at(function, &low)?, self.sign_at(function, &high)?] {
            [Ordering::Equal, _] => Level::exact(low.into()),
            [_, Ordering::Equal] => Level::exact(high.into()),
            [start, end] if start == end => return Some(()),
            [_, _] if !self.encloses => return None,
            [start, _] => bisect(low, high, start, |x| self.sign_at(function, x))?,
        };
        self.add_point(&zero.value, zero.is_exact)
    }

    /// Rolle: between two zeros of its derivative a function has one zero if its sign changes, and else none.
    ///
    /// So the span is cut wherever the function turns or is singular. All those points must be known, and each
    /// is a zero itself unless it is shown to be none.
    fn by_monotonicity(&mut self, function: &Expr) -> Option<()> {
        let mut turns = Locator { derivatives: self.derivatives + 1, ..self.inner(&self.span) };
        turns.add_borders(function);
        turns.add_zeros(&Coef::from(&function.derivative(&self.var)?).to_expr());
        let cuts = turns.sorted()?;
        if !turns.is_complete {
            return None;
        }
        for cut in &cuts {
            if self.is_clear_of_zero(function, cut) {
                continue;
            }
            // Near a point that is only close, there could be two zeros as well as one.
            if !cut.is_exact {
                return None;
            }
            self.add_place(cut.clone());
        }
        let points = Vec::from_iter(cuts.into_iter().map(|cut| cut.at));
        for piece in self.span.split_at(&points) {
            self.between_turns(function, &piece)?;
        }
        Some(())
    }

    /// Adds the zeros in a piece on which a function is analytic and its derivative has no zero.
    fn between_turns(&mut self, function: &Expr, piece: &Span) -> Option<()> {
        let mut inner = self.inner(piece);
        // Rolle says nothing of a complex function.
        if !inner.is_real(function) {
            inner.by_parts(function)?;
            for place in inner.places {
                self.add_place(place);
            }
            return Some(());
        }
        let [start, end] = piece.ends().map(|end| sign_near(function, &self.var, &end, self.judge));
        let (start, end) = (start?, end?);
        if start == end {
            return Some(());
        }
        // There is one zero, but only numbers can enclose it.
        if !self.has_only_numbers(function) {
            return None;
        }
        let (low, high) = self.bracket(function, piece, start)?;
        self.enclose(function, low, high)
    }

    /// Whether a function is not zero at a point, or anywhere near one that is only close.
    fn is_clear_of_zero(&self, function: &Expr, place: &Place) -> bool {
        if place.is_exact {
            let value = attempt(u64::MAX, || function.substitute(&self.var, &place.at));
            return value.is_some_and(|value| self.judge.is_nonzero(&value));
        }
        let around = place.enclosure().map(|span| span.hull(&self.var, self.judge));
        around
            .and_then(|around| self.judge.bounds(function, &self.var, around)?.sign())
            .is_some_and(Ordering::is_ne)
    }

    /// Two fractions around the one zero of a monotonic function, which has the sign `start` below it.
    fn bracket(&self, function: &Expr, piece: &Span, start: Ordering) -> Option<(Rational, Rational)> {
        let mut rest = piece.clone();
        let (mut low, mut high) = (None, None);
        for _ in 0..MAX_STEPS {
            let numeric = |end: Approach| end.point().is_none_or(|point| !point.has_symbols());
            rest.ends().into_iter().all(numeric).then_some(())?;
            let x = rest.fraction_at(&Rational::HALF)?;
            if self.sign_at(function, &x)? == start {
                (rest.lower, low) = (PathPoint::At(x.clone().into()), Some(x));
            } else {
                (rest.upper, high) = (PathPoint::At(x.clone().into()), Some(x));
            }
            if low.is_some() && high.is_some() {
                return low.zip(high);
            }
        }
        None
    }
}
