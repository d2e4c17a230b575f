//! The sign of a constant.
//!
//! An open sign is reduced to the simplest conditions that fix it: a product to its factors, a function of
//! one parameter to bounds on that parameter, and a square root to a polynomial.

use std::cmp::Ordering;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Constant, Expr, Func, Rational, UPoly};
use saturint_numeric::PathPoint;

use super::choice::is_linear;
use super::values::assumptions_with_values;
use super::{Choice, Judge, Mode, Quadrant};
use crate::asymptotics::constants::{expanded, has_parameters, is_real, parameters, real_and_imaginary};
use crate::zeros::{Locator, Span, affine};

/// What finding the zeros in one parameter may spend.
const ZEROS_WORK: u64 = 400_000;
/// How many parameters are measured from their bounds, one after another.
const MAX_SHIFTS: usize = 2;

fn times(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
}

/// With g > 2 w put g = 2 w + t for a positive t. The terms of g² - 2 w² then all have one sign.
fn sign_beyond_bounds(polynomial: &Expr, known: &Assumptions, shifts: usize) -> Option<Ordering> {
    let distance = Expr::symbol(&format!("#beyond{}", shifts.checked_sub(1)?));
    known.conditions().iter().find_map(|condition| {
        let (relation, [a, b]) = condition.as_call()? else { return None };
        let is_inequality = relation.accepts(Ordering::Less)? != relation.accepts(Ordering::Greater)?;
        let excess = a + b.distribute(&Expr::int(-1));
        if !is_inequality
            || !excess.symbols().iter().any(|name| polynomial.contains(name))
            || excess.as_symbol().is_some()
        {
            return None;
        }
        let is_slope = |slope: &Expr| !slope.has_symbols();
        let (name, value) = Choice::new(&(excess - &distance), Func::Equal)
            .solution_among(&polynomial.symbols(), is_slope)?;
        let moved = [(name, expanded(&value))];
        let known =
            assumptions_with_values(known, &moved)?.and(&distance.compared(relation, &Expr::zero()))?;
        let polynomial = expanded(&polynomial.substitute(&moved[0].0, &moved[0].1));
        known.sign(&polynomial).or_else(|| sign_beyond_bounds(&polynomial, &known, shifts - 1))
    })
}

impl Judge {
    /// The sign of a constant, if that is real.
    pub fn sign(&self, constant: &Expr) -> Option<Ordering> {
        if self.is_number(constant) {
            return self.quadrant_at_sample(constant)?.sign();
        }
        if let Some(proved) = self.assumptions().sign(constant) {
            return Some(proved);
        }
        let (real, imaginary) = real_and_imaginary(constant, self)?;
        if self.vanishes(&imaginary)? { self.sign_of_real(&real) } else { None }
    }

    pub fn quadrant(&self, constant: &Expr) -> Option<Quadrant> {
        if self.is_number(constant) {
            return self.quadrant_at_sample(constant);
        }
        let (real, imaginary) = real_and_imaginary(constant, self)?;
        Some(Quadrant { real: self.sign_of_real(&real)?, imaginary: self.sign_of_real(&imaginary)? })
    }

    /// The quadrant of a constant that stands for one number.
    pub(crate) fn known_quadrant(&self, constant: &Expr) -> Option<Quadrant> {
        if self.is_number(constant) { self.quadrant_at_sample(constant) } else { None }
    }

    /// The sign of a real constant, if that is plain without a choice.
    pub fn known_sign(&self, real: &Expr) -> Option<Ordering> {
        if self.is_number(real) {
            self.quadrant_at_sample(real)?.sign()
        } else {
            self.assumptions().sign(real)
        }
    }

    fn sign_of_real(&self, real: &Expr) -> Option<Ordering> {
        if let Some(known) = self.known_sign(real) {
            return Some(known);
        }
        if self.is_zero(real) {
            return Some(Ordering::Equal);
        }
        if self.holds_small_symbol(real) {
            return match self.without_small_symbols(real) {
                Some(limit) => self.sign(&limit),
                None => self.quadrant_at_sample(real)?.sign(),
            };
        }
        if real.has_steps() {
            return self.sign(&self.without_steps(real)?);
        }
        let real = &self.plain(real)?;
        if self.is_zero_at_sample(real) == Some(true) {
            return self.choose_coincidence(real).map(|()| Ordering::Equal);
        }
        self.tentatively(|| self.sign_of_product(real)).or_else(|| self.choose_sign(real))
    }

    fn sign_of_product(&self, real: &Expr) -> Option<Ordering> {
        let mut sign = Ordering::Greater;
        for factor in Coef::from(real).to_factored_expr().factors() {
            let (base, is_odd) = (factor.base(), factor.exponent().as_integer().map(|power| power % 2 != 0));
            let own = match (self.known_sign(factor), is_odd) {
                (Some(known), _) => known,
                (None, Some(true)) => self.sign_of_factor(base)?,
                (None, Some(false)) => {
                    let is_positive = is_real(base, self) && self.is_nonzero(base);
                    is_positive.then_some(Ordering::Greater)?
                }
                (None, None) if self.assumptions().is_real(factor.exponent()) => {
                    self.sign(base).filter(|sign| sign.is_gt())?
                }
                (None, None) => return None,
            };
            sign = times(sign, own);
        }
        Some(sign)
    }

    fn sign_of_factor(&self, factor: &Expr) -> Option<Ordering> {
        if let Some(known) = self.known_sign(factor) {
            return Some(known);
        }
        let in_one_parameter = || match &parameters(factor)[..] {
            [name] => attempt(ZEROS_WORK, || self.sign_between_zeros(factor, name))?,
            _ => None,
        };
        self.tentatively(in_one_parameter)
            .or_else(|| {
                (!is_linear(factor)).then(|| {
                    attempt(ZEROS_WORK, || sign_beyond_bounds(factor, &self.assumptions(), MAX_SHIFTS))
                })??
            })
            .or_else(|| self.tentatively(|| self.sign_with_square_root(factor)))
            .or_else(|| self.tentatively(|| self.sign_of_monotonic(factor)))
            .or_else(|| self.choose_sign(factor))
    }

    fn choose_sign(&self, real: &Expr) -> Option<Ordering> {
        let sign = self.quadrant_at_sample(real)?.sign().filter(|sign| sign.is_ne())?;
        self.choose(real, Choice::relation_for(sign))?;
        Some(sign)
    }

    /// The narrowest bounds that single conditions put on a real parameter.
    pub(crate) fn span_of(&self, name: &Expr) -> Option<Span> {
        let assumptions = self.assumptions();
        if !assumptions.is_real(name) {
            return None;
        }
        let mut span = Span::LINE;
        for condition in assumptions.conditions() {
            let Some((relation, [left, right])) = condition.as_call() else { continue };
            let (bound, inside) = match (left == name, right == name) {
                (true, false) => (right, Ordering::Greater),
                (false, true) => (left, Ordering::Less),
                _ => continue,
            };
            let (end, tighter) = match (relation.accepts(inside), relation.accepts(inside.reverse())) {
                _ if has_parameters(bound) => continue,
                (Some(true), Some(false)) => (&mut span.lower, Ordering::Greater),
                (Some(false), Some(true)) => (&mut span.upper, Ordering::Less),
                _ => continue,
            };
            if !matches!(end, PathPoint::At(old) if self.compare(bound, old) != Some(tighter)) {
                *end = PathPoint::At(bound.clone());
            }
        }
        Some(span)
    }

    /// A function of one parameter keeps its sign between two of its zeros and singular points. So the
    /// choice is that the parameter lies between the two that enclose the sample.
    fn sign_between_zeros(&self, function: &Expr, name: &Expr) -> Option<Ordering> {
        let (span, numbers) = (self.span_of(name)?, Judge::at(&[]));
        let value_at = |point: &Expr| attempt(u64::MAX, || function.substitute(name, point));
        let is_clear_of_zero = |point: &Expr| value_at(point).is_some_and(|value| numbers.is_nonzero(&value));
        let mut locator = Locator::new(name, &span, &numbers).only_exact();
        locator.add_borders(function);
        let borders = locator.exact_points()?;
        locator.add_zeros(function);
        let mut points = locator.exact_points()?;
        points.retain(|point| borders.contains(point) || !is_clear_of_zero(point));

        let inner = match self.mode {
            Mode::Choosing => self.sampled(name).filter(|value| !has_parameters(value))?,
            _ => span.inner_point(),
        };
        let sign = numbers.sign(&value_at(&inner)?).filter(|sign| sign.is_ne())?;
        let sides = points.iter().map(|point| numbers.compare(&inner, point)).collect::<Option<Vec<_>>>()?;
        if sides.contains(&Ordering::Equal) {
            return None;
        }
        let below = sides.iter().filter(|side| side.is_gt()).count();
        let neighbours = [points[..below].last(), points.get(below)];
        for ((neighbour, end), relation) in
            neighbours.into_iter().zip(span.ends()).zip([Func::Greater, Func::Less])
        {
            // An end of the span is an allowed value, unless a condition excludes it.
            let end = end.point().filter(|end| {
                !self.excludes_value(name, end)
                    && value_at(end).and_then(|value| numbers.sign(&value)) != Some(sign)
            });
            if let Some(bound) = neighbour.or(end) {
                self.choose(&(name + bound.distribute(&Expr::int(-1))), relation)?;
            }
        }
        Some(sign)
    }

    /// p + q √r has the sign of p if p² > q² r, and else that of q.
    fn sign_with_square_root(&self, real: &Expr) -> Option<Ordering> {
        let value = Coef::from(real);
        let is_root =
            |part: &Expr| part.exponent().as_number() == Some(&Rational::HALF) && has_parameters(part);
        let root = value.generators().into_iter().filter(is_root).max_by_key(Expr::leaf_count)?;
        let (line, below) = UPoly::fraction(&value, &root);
        let is_plain =
            below.is_empty() && line.degree() == 1 && line.coefs().iter().all(|own| !own.contains(&root));
        if !is_plain || !self.sign(root.base())?.is_gt() {
            return None;
        }
        let (p, q) = (line.coef(0), line.coef(1));
        let signs = [&p, &q].map(|part| self.quadrant_at_sample(&part.to_expr()).and_then(Quadrant::sign));
        let is_one_known = [&p, &q].iter().any(|part| self.known_sign(&part.to_expr()).is_some());
        if is_one_known && signs[0].is_some() && signs[0] == signs[1] {
            return self.sign(&p.to_expr()).and(self.sign(&q.to_expr()));
        }
        match self.sign(&(p.pow(2) - q.pow(2) * Coef::from(root.base())).to_expr())? {
            Ordering::Greater => self.sign(&p.to_expr()),
            Ordering::Less => self.sign(&q.to_expr()),
            Ordering::Equal => None,
        }
    }

    /// c + k f(z) has the sign of k (z - f⁻¹(-c/k)) for a rising function f.
    fn sign_of_monotonic(&self, real: &Expr) -> Option<Ordering> {
        let (offset, scale, core) = parameters(real).iter().find_map(|name| {
            affine(real, name).filter(|(offset, scale, _)| !has_parameters(offset) && !has_parameters(scale))
        })?;
        let level = -offset / &scale;
        let (argument, threshold) = match core.as_unary() {
            Some((Func::Log, z)) => (z, level.exp()),
            Some((
                Func::ArcTan | Func::ArcSin | Func::ArcSinh | Func::ArcTanh | Func::Sinh | Func::Tanh,
                z,
            )) if level.is_zero() => (z, level),
            None if core.base().is_constant(Constant::E) && self.sign(&level)?.is_gt() => {
                (core.exponent(), level.apply(Func::Log))
            }
            _ => return None,
        };
        if !is_real(&core, self) {
            return None;
        }
        Some(times(self.sign(&scale)?, self.compare(argument, &threshold)?))
    }
}
