//! The exact points of an interval at which an expression may be singular.
//!
//! A point too many does no harm, since the limits on its two sides cancel.

use std::cmp::Ordering;
use std::f64::consts::FRAC_PI_2;

use saturint_algebra::{Assumptions, Coef, Constant, Expr, Func, Node, UPoly};
use saturint_analysis::asymptotics::constants::{
    canonical, expanded, is_real, parameters, real_and_imaginary,
};
use saturint_analysis::asymptotics::{Border, Signs, borders};
use saturint_numeric::Complex64;

use super::roots::roots;
use super::waves::{common_rate, in_sine_and_cosine, is_circular_in};
use super::{Case, Definite, PathPoint};
use crate::forms::{in_exponential, parts_where};
use crate::recognise::as_linear;

/// How many members of a periodic family of points are listed.
const MAX_FAMILY: i64 = 300;
/// How many points a scan of the interval looks at.
const SCAN_POINTS: usize = 257;

pub(crate) struct Locator<'a> {
    integral: &'a Definite,
    case: &'a Case,
    /// The assumptions, and that the variable lies in the interval.
    within: Assumptions,
    points: Vec<Expr>,
    /// False once there may be a point that was not found.
    pub is_complete: bool,
}

impl<'a> Locator<'a> {
    pub fn new(integral: &'a Definite, case: &'a Case) -> Locator<'a> {
        let bounds = [(&integral.lower, Func::Greater), (&integral.upper, Func::Less)];
        let within = bounds.into_iter().fold(case.assumptions(), |all, (bound, relation)| match bound {
            PathPoint::At(point) => all.and(&integral.var.compared(relation, point)).unwrap_or(all),
            _ => all,
        });
        Locator { integral, case, within, points: Vec::new(), is_complete: true }
    }

    /// The sign that an expression has in the whole interval, if it keeps one.
    pub fn steady_sign(integral: &Definite, expr: &Expr, case: &Case) -> Option<Ordering> {
        let mut locator = Locator::new(integral, case);
        locator.within.sign(expr).or_else(|| {
            locator.add_borders(expr);
            locator.add_zeros(expr);
            let is_steady = locator.is_complete && locator.points.is_empty();
            is_steady.then(|| case.sign(&expr.substitute(&integral.var, &integral.inner_point())))?
        })
    }

    /// The distinct points in ascending order.
    pub fn sorted(&self) -> Option<Vec<Expr>> {
        let places = self.points.iter().map(|point| Some((self.case.estimate(point)?.re, point)));
        let mut places: Vec<(f64, &Expr)> = places.collect::<Option<_>>()?;
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sorted: Vec<Expr> = Vec::new();
        for (_, point) in places {
            match sorted.last_mut().map(|last| (self.case.sign(&(point - &*last)), last)) {
                None | Some((Some(Ordering::Greater), _)) => sorted.push(point.clone()),
                Some((Some(Ordering::Equal), last)) if point.leaf_count() < last.leaf_count() => {
                    *last = point.clone()
                }
                Some((Some(Ordering::Equal), _)) => {}
                _ => return None,
            }
        }
        Some(sorted)
    }

    /// Adds the points at which a part of the expression is not analytic.
    pub fn add_borders(&mut self, expr: &Expr) {
        for part in parts_where(expr, &self.integral.var, |_| true) {
            borders(part).iter().for_each(|border| self.add_border(border));
        }
    }

    pub fn add_border(&mut self, border: &Border) {
        match border {
            Border::Zero(u) => self.add_zeros(u),
            Border::Integer(u) => self.add_family(u, &Expr::zero(), &Expr::one()),
            Border::Cut(u) => {
                self.add_zeros(u);
                if u.contains(&self.integral.var)
                    && !self.within.is_real(u)
                    && let Some((real, imaginary)) = real_and_imaginary(u, &self.within)
                    && !self.within.is_nonnegative(&real)
                {
                    self.add_zeros(&imaginary);
                }
            }
        }
    }

    pub fn add_zeros(&mut self, u: &Expr) {
        match u.node() {
            _ if u.is_free_of(&self.integral.var) || self.within.is_nonzero(u) => {}
            Node::Product(factors) => factors.iter().for_each(|factor| self.add_zeros(factor)),
            Node::Power(base, _) => self.add_zeros(base),
            _ => self.add_solutions(u, &Expr::zero()),
        }
    }

    fn add_point(&mut self, point: &Expr) {
        let point = canonical(point, self.case);
        let point = std::cmp::min_by_key(expanded(&point), point, Expr::leaf_count);
        let (mut is_inside, mut point) = (Some(true), point);
        if !is_real(&point, self.case) || point.holds_i() {
            let parts = real_and_imaginary(&point, self.case);
            is_inside = parts.as_ref().map(|(_, imaginary)| self.case.is_zero(imaginary));
            point = parts.map_or(point, |(real, _)| real);
        }
        for (bound, side) in
            [(&self.integral.lower, Ordering::Greater), (&self.integral.upper, Ordering::Less)]
        {
            if let (PathPoint::At(bound), Some(true)) = (bound, is_inside) {
                is_inside = self.case.sign(&(&point - bound)).map(|sign| sign == side);
            }
        }
        self.is_complete &= is_inside.is_some();
        self.points.extend((is_inside == Some(true) && !self.points.contains(&point)).then_some(point));
    }

    /// Adds the points at which u has this value.
    fn add_solutions(&mut self, u: &Expr, value: &Expr) {
        let var = &self.integral.var;
        let (fixed, varying): (Vec<Expr>, Vec<Expr>) =
            u.children().cloned().partition(|part| part.is_free_of(var));
        match (u.node(), varying.as_slice()) {
            (Node::Symbol(_), _) => self.add_point(value),
            (Node::Sum(_), [inner]) => self.add_solutions(inner, &(value - Expr::sum(fixed))),
            (Node::Product(_), [inner]) => self.add_solutions(inner, &(value / Expr::product(fixed))),
            (Node::Power(base, _), [_]) if self.case.is_zero(value) => self.add_zeros(base),
            (Node::Power(base, exponent), [inner]) if inner == base => {
                let Some(sign) = self.case.sign(value) else { return self.add_roots(&(u - value)) };
                let size = (Expr::int(sign as i64) * value).pow(&exponent.recip());
                match exponent.as_integer().map(|whole| whole % 2 == 0) {
                    Some(false) => self.add_solutions(base, &(Expr::int(sign as i64) * size)),
                    Some(true) if sign.is_gt() => {
                        [&size, &-&size].iter().for_each(|root| self.add_solutions(base, root))
                    }
                    None if sign.is_gt() => self.add_solutions(base, &size),
                    _ => {}
                }
            }
            (Node::Power(base, exponent), [_]) => {
                let log = canonical(&(value.apply(Func::Log) / base.apply(Func::Log)), self.case);
                match base.is_constant(Constant::E) && exponent.holds_i() {
                    true => self.add_family(
                        &expanded(&(exponent / Expr::i())),
                        &(log / Expr::i()),
                        &(Expr::int(2) * Expr::pi()),
                    ),
                    false => self.add_solutions(exponent, &log),
                }
            }
            (Node::Call(func, _), [inner])
                if fixed.is_empty() && (func.is_elementary() || *func == Func::Abs) =>
            {
                self.add_arguments(*func, inner, value);
            }
            _ => self.add_roots(&(u - value)),
        }
    }

    /// Adds the points at which func(u) has this value.
    fn add_arguments(&mut self, func: Func, u: &Expr, value: &Expr) {
        use Func::*;
        let (pi, one) = (Expr::pi(), Expr::one());
        let is_at_least = |a: &Expr, b: &Expr| self.case.sign(&(a - b)).is_some_and(Ordering::is_ge);
        let (square, turn) = (value.powi(2), Expr::int(2) * &pi);
        match func {
            Sec | Csc | Sech | Csch | Coth if self.case.is_zero(value) => {}
            Cot if self.case.is_zero(value) => self.add_arguments(Cos, u, value),
            Sec | Csc | Cot | Sech | Csch | Coth => {
                let (p, q) = func.sine_cosine_powers().unwrap_or_default();
                let reciprocal =
                    Func::from_sine_cosine_powers((-p, -q), func.is_hyperbolic()).unwrap_or(func);
                self.add_arguments(reciprocal, u, &value.recip());
            }
            Sin | Cos if !is_at_least(&one, &square) => {}
            Sin => [value.apply(ArcSin), &pi - value.apply(ArcSin)]
                .iter()
                .for_each(|angle| self.add_family(u, angle, &turn)),
            Cos => [value.apply(ArcCos), -value.apply(ArcCos)]
                .iter()
                .for_each(|angle| self.add_family(u, angle, &turn)),
            Tan if self.case.sign(value).is_none() => {}
            Tan => self.add_family(u, &value.apply(ArcTan), &pi),
            Tanh if is_at_least(&square, &one) => {}
            Cosh if !is_at_least(value, &one) => {}
            Cosh => [value.apply(ArcCosh), -value.apply(ArcCosh)]
                .iter()
                .for_each(|root| self.add_solutions(u, root)),
            Abs => [value, &-value].iter().for_each(|root| self.add_solutions(u, root)),
            Log => self.add_solutions(u, &value.exp()),
            ArcCot | ArcCsc | ArcCoth | ArcCsch if self.case.is_zero(value) => {}
            _ => self.add_solutions(
                u,
                &func.inverse().map_or_else(|| value.clone(), |inverse| value.apply(inverse)),
            ),
        }
    }

    /// Adds the points at which u is `start` plus a whole multiple of `step`.
    fn add_family(&mut self, u: &Expr, start: &Expr, step: &Expr) {
        if u.is_free_of(&self.integral.var) || self.case.estimate(start).is_some_and(|start| start.im != 0.0)
        {
            return;
        }
        let counts = Vec::from_iter(
            self.scan(&((u - start) / step))
                .into_iter()
                .flatten()
                .filter(|count| count.im == 0.0)
                .map(|count| count.re),
        );
        let (low, high) =
            counts.iter().fold((f64::MAX, f64::MIN), |(low, high), &count| (low.min(count), high.max(count)));
        // One more at each end makes the conditions say that it lies outside.
        let (mut first, mut last) = (low.floor() as i64, high.ceil() as i64);
        let is_endless =
            self.integral.finite_bounds().is_none() && as_linear(u, &self.integral.var).is_some();
        if counts.is_empty() || is_endless || last.saturating_sub(first) > MAX_FAMILY {
            self.is_complete = false;
            first = 0.clamp(first.min(last), last.max(first)).saturating_sub(2);
            last = first.saturating_add(4);
        }
        if !counts.is_empty() {
            (first..=last).for_each(|count| self.add_solutions(u, &(start + Expr::int(count) * step)));
        }
    }

    /// Adds the zeros of a rational function of kernels.
    fn add_roots(&mut self, u: &Expr) {
        let var = &self.integral.var;
        let exponentials = u.replace(&mut |part| {
            let (func, angle) =
                part.as_unary().filter(|call| call.0.is_hyperbolic() && part.contains(var))?;
            in_exponential(func, &angle.exp())
        });
        for (factor, _) in Coef::from(&exponentials).factors().1.into_iter().filter(|factor| factor.1 > 0) {
            let factor = Coef::from(factor);
            let written = factor.to_expr();
            if written.contains(var)
                && !self.within.is_nonzero(&written)
                && self.add_roots_of_factor(&factor).is_none()
            {
                self.is_complete &= parameters(&written).len() == 1 && self.seems_nonzero(&written);
            }
        }
    }

    fn add_roots_of_factor(&mut self, factor: &Coef) -> Option<()> {
        let (var, written) = (&self.integral.var, factor.to_expr());
        let kernels = Vec::from_iter(factor.generators().into_iter().filter(|kernel| kernel.contains(var)));
        let square_roots = kernels.iter().filter(|kernel| *kernel.exponent() == Expr::ratio(1, 2));
        if let [kernel] = kernels.as_slice() {
            let is_solvable = kernel == var
                || kernel.as_call().is_none_or(|call| call.0.is_elementary() || call.0 == Func::Abs);
            let is_simpler = kernel.children().filter(|part| part.contains(var)).count() <= 1 && is_solvable;
            let values = roots(&UPoly::fraction(factor, kernel).0, self.case).filter(|_| is_simpler)?;
            let is_attainable = |value: &&Expr| {
                kernel.holds_i() || self.case.estimate(value).is_none_or(|value| value.im == 0.0)
            };
            Vec::from_iter(values.iter().filter(is_attainable))
                .into_iter()
                .for_each(|value| self.add_solutions(kernel, value));
        } else if let Some(root) = square_roots.max_by_key(|root| root.leaf_count()) {
            let norm = factor * factor.substitute(root, &-Coef::from(root));
            self.add_roots(&Some(norm).filter(|norm| !norm.is_zero() && !norm.contains(root))?.to_expr());
        } else {
            // In t = tan(θ/2), which misses θ = π.
            let rate = common_rate(&written, var).filter(|_| is_circular_in(&written, var))?;
            let phase = kernels
                .iter()
                .find_map(|kernel| as_linear(kernel.as_unary()?.1, var))
                .map(|(start, own)| start * &rate / own)?;
            let (angle, t) = ((rate * Coef::from(var) + phase).to_expr(), Expr::symbol("$tangent"));
            let below = Expr::one() + t.powi(2);
            let waves = [&(Expr::int(2) * &t / &below), &((Expr::one() - t.powi(2)) / &below)];
            let rational = Coef::from(&in_sine_and_cosine(&written, var, &angle, waves, var)?);
            let is_rational = rational
                .generators()
                .iter()
                .all(|kernel| *kernel == t || (kernel.is_free_of(&t) && kernel.is_free_of(var)));
            let (above, turn) = (
                Some(UPoly::fraction(&rational, &t).0).filter(|above| is_rational && !above.is_zero())?,
                Expr::int(2) * Expr::pi(),
            );
            let tangents = above
                .factor()
                .1
                .iter()
                .map(|(poly, _)| roots(poly, self.case))
                .collect::<Option<Vec<_>>>()?;
            for tangent in tangents.concat().iter().filter(|tangent| self.case.sign(tangent).is_some()) {
                self.add_family(&angle, &(Expr::int(2) * tangent.apply(Func::ArcTan)), &turn);
            }
            let at_half_turn =
                in_sine_and_cosine(&written, var, &angle, [&Expr::zero(), &Expr::int(-1)], var)?;
            if self.case.is_zero(&at_half_turn) {
                self.add_family(&angle, &Expr::pi(), &turn);
            }
        }
        Some(())
    }

    /// The values of an expression at the sample, on a grid that is finer towards the ends.
    pub fn scan(&self, expr: &Expr) -> Vec<Option<Complex64>> {
        let place = |bound: &PathPoint| match bound {
            PathPoint::At(point) => Some(self.case.estimate(point)?.re),
            PathPoint::Infinity => Some(f64::INFINITY),
            PathPoint::MinusInfinity => Some(f64::NEG_INFINITY),
        };
        let values = || {
            let (lower, upper) = (place(&self.integral.lower)?, place(&self.integral.upper)?);
            let mut function = self.case.function(expr, &self.integral.var)?;
            let shares = (0..SCAN_POINTS)
                .map(|at| (FRAC_PI_2 * (at as f64 + 0.1) / (SCAN_POINTS as f64 - 0.8)).sin().powi(2));
            Some(Vec::from_iter(shares.map(|share| match (upper - lower).is_finite() {
                true => function(lower + share * (upper - lower)),
                false => function((lower.atan() + share * (upper.atan() - lower.atan())).tan()),
            })))
        };
        values().unwrap_or_default()
    }

    /// Whether a scan shows no change of sign. Quadrature fails at any pole that this misses.
    fn seems_nonzero(&self, expr: &Expr) -> bool {
        let values = Vec::from_iter(self.scan(expr).into_iter().flatten());
        let is_crossing =
            |pair: &[Complex64]| pair[0].im == 0.0 && pair[1].im == 0.0 && pair[0].re * pair[1].re < 0.0;
        !values.is_empty() && !values.windows(2).any(is_crossing)
    }
}
