//! Where one function has a given value: by its inverse, within that inverse's domain.

use std::cmp::Ordering;

use saturint_algebra::{Constant, Expr, Func, Interval, Node, Rational};

use super::kernel::atoms;
use super::{FEW, Locator, MAX_FAMILY, Place, affine};
use crate::asymptotics::{Limit, limit};

/// A constant that a function may be equal to.
#[derive(Clone)]
pub(super) struct Level {
    pub value: Expr,
    /// Otherwise it is close.
    pub is_exact: bool,
}

impl Level {
    pub fn exact(value: Expr) -> Level {
        Level { value, is_exact: true }
    }

    fn with(&self, value: Expr) -> Level {
        Level { value, is_exact: self.is_exact }
    }

    /// The principal argument at which a function has this value.
    fn inverted(&self, func: Func) -> Option<Level> {
        Some(self.with(self.value.apply(func.inverse()?)))
    }
}

impl Locator<'_> {
    /// Adds the points at which an atom has a value.
    pub(super) fn level(&mut self, atom: &Expr, level: &Level) -> Option<()> {
        if *atom == self.var {
            return self.add_point(&level.value, level.is_exact);
        }
        let Some(value) = self.as_real(&level.value)? else { return self.complex_level(atom, level) };
        let level = level.with(value);
        match atom.node() {
            Node::Power(base, exponent) if base.is_free_of(&self.var) => {
                self.exponential(base, exponent, &level)
            }
            Node::Power(base, exponent) if exponent.is_free_of(&self.var) => {
                self.power(base, exponent, &level)
            }
            _ => {
                let (func, argument) = atom.as_unary()?;
                if func.is_trigonometric() {
                    self.wave(func, argument, &level)
                } else {
                    self.call(func, argument, &level)
                }
            }
        }
    }

    fn complex_level(&mut self, atom: &Expr, level: &Level) -> Option<()> {
        if self.is_real(atom) {
            return Some(());
        }
        match atom.node() {
            Node::Power(base, exponent) if exponent.recip().as_integer().is_some() => {
                self.reach(base, &level.with(level.value.pow(&exponent.recip())))
            }
            Node::Call(Func::Log, arguments) => self.reach(&arguments[0], &level.with(level.value.exp())),
            _ => self.counts_as_real(atom).then_some(()),
        }
    }

    fn exponential(&mut self, base: &Expr, exponent: &Expr, level: &Level) -> Option<()> {
        if self.judge.is_zero(&level.value) {
            return Some(());
        }
        if !self.counts_as_real(exponent) || !self.judge.sign(base)?.is_gt() {
            return None;
        }
        if self.judge.sign(&level.value)?.is_le() {
            return Some(());
        }
        let rate = if base.is_constant(Constant::E) { Expr::one() } else { base.apply(Func::Log) };
        if self.judge.vanishes(&rate)? {
            return Some(());
        }
        self.reach(exponent, &level.with(level.value.apply(Func::Log) / rate))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, level: &Level) -> Option<()> {
        let sign = self.judge.sign(&level.value)?;
        if sign.is_eq() {
            return self.zeros(base);
        }
        if !self.judge.is_nonzero(exponent) {
            return None;
        }
        let size = level.value.distribute(&Expr::int(sign as i64)).pow(&exponent.recip());
        // A root lies off the negative axis, and so does any real power of a positive base.
        let is_root = exponent.as_number().is_some_and(|own| own.abs() < Rational::ONE);
        let is_real_power = self.is_real(exponent);
        if is_root || (is_real_power && self.range(base).is_some_and(|range| range.low >= 0.0)) {
            return if sign.is_gt() { self.reach(base, &level.with(size)) } else { Some(()) };
        }
        if !is_real_power || !self.counts_as_real(base) {
            return None;
        }
        self.all(&[size.clone(), -size], |own, root| own.reach(base, &level.with(root.clone())))
    }

    /// Adds the points at which a circular or hyperbolic function of an angle has a real value.
    ///
    /// The inverse function gives one angle, and symmetry and the period give the rest. A value outside the
    /// function's range adds nothing, provided that the angle is real.
    fn wave(&mut self, func: Func, angle: &Expr, level: &Level) -> Option<()> {
        let is_zero = self.judge.is_zero(&level.value);
        // A circular function takes its real values within its range only at real angles.
        if func.is_hyperbolic() && !self.counts_as_real(angle) {
            return None;
        }
        match func {
            Func::Sec | Func::Csc | Func::Sech | Func::Csch | Func::Coth if is_zero => Some(()),
            Func::Cot if is_zero => self.wave(Func::Cos, angle, level),
            Func::Sec | Func::Csc | Func::Cot | Func::Sech | Func::Csch | Func::Coth => {
                self.reciprocal_wave(func, angle, level)
            }
            // The zeros of these are half a turn apart, so they are one family.
            Func::Sin | Func::Cos if is_zero => self.family(angle, &level.inverted(func)?, &Expr::pi()),
            Func::Sin | Func::Cos => self.sine_or_cosine(func, angle, level),
            Func::Tan => self.family(angle, &level.inverted(func)?, &Expr::pi()),
            _ => self.hyperbolic(func, angle, level),
        }
    }

    /// sec u = c where cos u = 1/c, and likewise for the other reciprocals.
    fn reciprocal_wave(&mut self, func: Func, angle: &Expr, level: &Level) -> Option<()> {
        let (p, q) = func.sine_cosine_powers()?;
        let reciprocal = Func::from_sine_cosine_powers((-p, -q), func.is_hyperbolic())?;
        if !self.judge.is_nonzero(&level.value) {
            return None;
        }
        self.wave(reciprocal, angle, &level.with(level.value.recip()))
    }

    /// A value from -1 to 1 is taken twice in each turn: sin u = sin(π - u), and cos u = cos(-u).
    fn sine_or_cosine(&mut self, func: Func, angle: &Expr, level: &Level) -> Option<()> {
        let is_out_of_range = self.judge.compare(&level.value.powi(2), &Expr::one())?.is_gt();
        if is_out_of_range {
            return if self.counts_as_real(angle) { Some(()) } else { None };
        }
        let first = level.inverted(func)?.value;
        let second = if func == Func::Sin { Expr::pi() - &first } else { -&first };
        let turn = Expr::int(2) * Expr::pi();
        self.all(&[first, second], |own, start| own.family(angle, &level.with(start.clone()), &turn))
    }

    /// At real angles sinh takes every value once, tanh those between -1 and 1, and cosh those above 1 twice.
    fn hyperbolic(&mut self, func: Func, angle: &Expr, level: &Level) -> Option<()> {
        let is_out_of_range = match func {
            Func::Tanh => self.judge.compare(&level.value.powi(2), &Expr::one())?.is_ge(),
            Func::Cosh => self.judge.compare(&level.value, &Expr::one())?.is_lt(),
            _ => false,
        };
        if is_out_of_range {
            return Some(());
        }
        let principal = level.inverted(func)?;
        if func != Func::Cosh {
            return self.reach(angle, &principal);
        }
        let roots = [principal.value.clone(), -principal.value];
        self.all(&roots, |own, root| own.reach(angle, &level.with(root.clone())))
    }

    fn call(&mut self, func: Func, argument: &Expr, level: &Level) -> Option<()> {
        let (value, quarter) = (&level.value, Expr::pi() / Expr::int(2));
        let is_zero = self.judge.is_zero(value);
        // The ends of an inverse function's range, and whether it takes them.
        let (range, takes_ends) = match func {
            Func::Log => return self.reach(argument, &level.with(value.exp())),
            Func::ProductLog => return self.reach(argument, &level.with(value * value.exp())),
            Func::Erf | Func::Erfi | Func::SinIntegral | Func::SinhIntegral
                if is_zero && self.is_real(argument) =>
            {
                return self.zeros(argument);
            }
            Func::ArcCot | Func::ArcCsc | Func::ArcCoth | Func::ArcCsch if is_zero => return Some(()),
            Func::ArcTan => (vec![-&quarter, quarter], false),
            Func::ArcSin | Func::ArcCot | Func::ArcCsc => (vec![-&quarter, quarter], true),
            Func::ArcCos | Func::ArcSec => (vec![Expr::zero(), Expr::pi()], true),
            Func::ArcCosh | Func::ArcSech => (vec![Expr::zero()], true),
            Func::ArcSinh | Func::ArcTanh | Func::ArcCoth | Func::ArcCsch => (Vec::new(), true),
            _ => return None,
        };
        for (end, outside) in range.iter().zip([Ordering::Less, Ordering::Greater]) {
            let side = self.judge.compare(value, end)?;
            if side == outside || (side.is_eq() && !takes_ends) {
                return Some(());
            }
        }
        self.reach(argument, &level.with(value.apply(func.inverse()?)))
    }

    /// The a and b of an argument a + b·x.
    fn as_linear(&self, argument: &Expr) -> Option<(Expr, Expr)> {
        if let Some((offset, slope, core)) = affine(argument, &self.var) {
            return (core == self.var).then_some((offset, slope));
        }
        if atoms(argument, &self.var) != [self.var.clone()] {
            return None;
        }
        let slope = argument.derivative(&self.var).filter(|slope| slope.is_free_of(&self.var))?;
        Some((argument.substitute(&self.var, &Expr::zero()), slope))
    }

    /// Adds the points at which any function has a value.
    fn reach(&mut self, function: &Expr, level: &Level) -> Option<()> {
        if let Some((offset, slope)) = self.as_linear(function) {
            if self.judge.vanishes(&slope)? {
                return Some(());
            }
            let point = (&level.value + offset.distribute(&Expr::int(-1))).distribute(&slope.recip());
            return self.add_point(&point, level.is_exact);
        }
        let known = self.places.len();
        let found = self.zeros(&(function + level.value.distribute(&Expr::int(-1))));
        self.places[known..].iter_mut().for_each(|place| place.is_exact &= level.is_exact);
        found
    }

    /// Adds the points at which a function is a real `start` plus a whole multiple of a positive `step`.
    pub(super) fn family(&mut self, function: &Expr, start: &Level, step: &Expr) -> Option<()> {
        if function.is_free_of(&self.var) {
            return Some(());
        }
        if self.span.finite_ends().is_none()
            && let Some((offset, slope)) = self.as_linear(function)
        {
            let sign = self.judge.sign(&slope)?;
            if sign.is_eq() {
                return Some(());
            }
            let at = (&start.value + offset.distribute(&Expr::int(-1))).distribute(&slope.recip());
            if let Some(at) = self.as_real(&at)? {
                let period = Some(Expr::int(sign as i64) * step / slope);
                self.add_place(Place { at, period, is_exact: start.is_exact });
            }
            return Some(());
        }
        let counts = self.whole_values(&((function - &start.value) / step));
        let (first, last) = match counts {
            Some((first, last)) if last.saturating_sub(first) <= MAX_FAMILY => (first, last),
            Some((first, _)) => (first, first.saturating_add(FEW)),
            None => (-FEW / 2, FEW / 2),
        };
        let members = Vec::from_iter((first..=last).map(|k| start.with(&start.value + Expr::int(k) * step)));
        if counts == Some((first, last)) {
            return self.all(&members, |own, member| own.reach(function, member));
        }
        // These few are no answer, so what they choose should not split the parameters.
        if self.has_only_numbers(function) {
            self.all(&members, |own, member| own.reach(function, member));
        }
        None
    }

    /// The least and the greatest whole number that a function may take in the span.
    fn whole_values(&self, function: &Expr) -> Option<(i64, i64)> {
        let narrow = |range: &Interval| range.high - range.low <= MAX_FAMILY as f64 && range.low.abs() < 1e15;
        if let Some(range) = self.range(function).filter(narrow) {
            return Some((range.low.ceil() as i64, range.high.floor() as i64));
        }
        // It is largest and smallest at an end, at a border or where its derivative vanishes.
        let mut turns = self.inner(&self.span);
        turns.add_borders(function);
        turns.add_zeros(&function.derivative(&self.var)?);
        let mut floors = Vec::new();
        for end in self.span.split_at(&turns.exact_points()?).iter().flat_map(|piece| piece.ends()) {
            let Limit::Finite(value) = limit(function, &self.var, &end, self.judge)? else { return None };
            floors.push(self.judge.floor(&value)?);
        }
        let (least, greatest) = (*floors.iter().min()?, *floors.iter().max()?);
        if self.is_real(function) { Some((least, greatest)) } else { None }
    }
}
