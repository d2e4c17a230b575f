//! Where the values of an answer show a jump, a hole or a complex value, though its integrand is real
//! and bounded.
//!
//! An expression is analytic between its borders, which cut the line into *cells*. One value in each cell
//! and a few beside each border are looked at.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;

use saturint_algebra::budget::{attempt, spend};
use saturint_algebra::{Expr, Func, Node, Rational, Sorting};
use saturint_numeric::{Complex64, Evaluator, PathPoint, quadrature_between};

use super::{Line, LinePoint};
use crate::zeros::{Border, Place, borders};

/// Periodic points are followed this many of the longest periods beyond all other points.
const PERIODS: f64 = 3.1;
const MAX_POINTS: usize = 400;
/// Points that are relatively closer than this leave no room for floats to look between them.
const RESOLUTION: f64 = 1e-11;
/// The relative distances at which the integrand shows whether it settles as a point is neared.
const APPROACH: [f64; 3] = [1e-4, 1e-6, 1e-8];
/// The share of a value to which it is known.
const ACCURACY: f64 = 1e-10;
/// The same for a value at a point itself, which only plain `f64` gives.
const POINT_ACCURACY: f64 = 1e-5;

const MAX_QUADRATURES: usize = 12;
const QUADRATURE_DIGITS: u32 = 8;

/// A border: `place`, after so many periods.
#[derive(Clone, Debug)]
struct Point {
    x: f64,
    place: Place,
    turns: i64,
}

impl Point {
    fn position(&self) -> Expr {
        &self.place.at
            + self.place.period.as_ref().map_or_else(Expr::zero, |period| period * Expr::int(self.turns))
    }
}

/// An interval without borders on which the integrand is real.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub low: f64,
    pub high: f64,
    /// A point inside that is nothing special.
    pub inner: f64,
}

/// What is amiss at a point.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub place: Place,
    pub jumps: bool,
    /// Whether the integrand has a value here and the answer has none, or one that is off both limits.
    pub is_hole: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub cells: Vec<Cell>,
    pub flaws: Vec<Flaw>,
    /// The cells on which the answer is not real.
    pub complex: Vec<Cell>,
    /// The points across which the integrand is real and bounded, each with a point of the cells beside it.
    pub crossings: Vec<[f64; 3]>,
    /// Whether no other point can have a flaw.
    pub is_complete: bool,
}

/// Accurate values of one expression.
pub(super) struct Sampler {
    evaluator: Option<Evaluator>,
    arguments: Vec<f64>,
    known: HashMap<u64, Option<Complex64>>,
}

impl Sampler {
    fn at(&mut self, x: f64) -> Option<Complex64> {
        self.arguments[0] = x;
        *self.known.entry(x.to_bits()).or_insert_with(|| self.evaluator.as_mut()?.at(&self.arguments))
    }

    fn real_at(&mut self, x: f64) -> Option<f64> {
        self.at(x).filter(|z| z.im.abs() <= ACCURACY * z.re.abs()).map(|z| z.re)
    }
}

fn scale(x: f64) -> f64 {
    x.abs().max(1.0)
}

impl Line {
    fn curve(&self, expr: &Expr) -> Sampler {
        let (mut names, mut arguments) = (vec![self.var.clone()], vec![0.0]);
        self.values.iter().for_each(|(name, value)| (names.push(name.clone()), arguments.push(*value)).0);
        Sampler { evaluator: Evaluator::new(expr, &names), arguments, known: HashMap::new() }
    }

    /// Whether a condition holds at x.
    fn holds(&self, condition: &Expr, x: f64) -> bool {
        let at = |x: Rational| attempt(u64::MAX, || condition.substitute(&self.var, &x.into()));
        Rational::from_f64(x).and_then(at).is_some_and(|condition| self.judge.holds(&condition))
    }

    /// The places at which these expressions are not analytic, and whether they are all. Where an argument
    /// is neither real nor imaginary, it may also cross a cut elsewhere.
    pub fn critical_places(&self, exprs: &[&Expr]) -> (Vec<LinePoint>, bool) {
        let (functions, mut is_complete) = critical_functions(exprs, &self.var);
        let mut places = Vec::new();
        for function in &functions {
            match self.zeros(function) {
                Some(zeros) => places.extend(zeros.iter().cloned()),
                None => is_complete = false,
            }
        }
        (places, is_complete)
    }

    /// The places as ascending points, with the periodic ones over a few periods, if floats tell them apart.
    fn points(&self, places: &[LinePoint]) -> Option<Vec<Point>> {
        let longest = places.iter().filter_map(|place| place.period).fold(0.0, f64::max);
        let fixed = || places.iter().filter(|place| place.period.is_none()).map(|place| place.value);
        let low = fixed().fold(0.0, f64::min) - PERIODS * longest;
        let high = fixed().fold(0.0, f64::max) + PERIODS * longest;
        let mut points = Vec::new();
        for place in places {
            let turns = match place.period {
                Some(period) if (high - low) / period > MAX_POINTS as f64 => return None,
                Some(period) => {
                    ((low - place.value) / period).ceil() as i64
                        ..=((high - place.value) / period).floor() as i64
                }
                None => 0..=0,
            };
            points.extend(turns.map(|turns| Point {
                x: place.value_after(turns as f64),
                place: place.place.clone(),
                turns,
            }));
        }
        spend(points.len() as u64);
        points.order_by(|a, b| a.x.total_cmp(&b.x));
        // A member of a family is a sum, whose rounding error is that of its larger term.
        let size = |point: &Point| point.x.abs().max(if point.turns == 0 { 0.0 } else { longest });
        let is_near = |a: &Point, b: &Point| b.x - a.x <= RESOLUTION * size(a).max(size(b));
        let is_same = |a: &Point, b: &Point| {
            !a.place.is_exact || !b.place.is_exact || self.judge.is_zero(&(a.position() - b.position()))
        };
        let plainness = |point: &&Point| {
            (!point.place.is_exact, point.place.period.is_none(), point.place.at.leaf_count())
        };
        let one_of = |near: &[Point]| {
            let plainest = near.iter().min_by_key(plainness)?;
            near.iter()
                .all(|other| other.place == plainest.place || is_same(other, plainest))
                .then(|| plainest.clone())
        };
        points.chunk_by(is_near).map(one_of).collect()
    }

    /// Looks at an answer on every cell, and at every point between two.
    pub fn survey(&self, answer: &Expr) -> Survey {
        let bounds: Vec<&Expr> =
            self.assumptions.conditions().iter().filter(|own| own.contains(&self.var)).collect();
        let (places, are_all) = self.critical_places(&[&[&self.integrand, answer], &bounds[..]].concat());
        let Some(points) = self.points(&places) else { return Survey::default() };
        let mut integrand =
            self.integrand_curve.get_or_init(|| RefCell::new(self.curve(&self.integrand))).borrow_mut();
        let mut curve = self.curve(answer);
        let is_known = integrand.evaluator.is_some() && curve.evaluator.is_some();
        let mut survey = Survey { is_complete: are_all && is_known, ..Survey::default() };

        // Beyond the outermost periodic points lie others.
        let is_periodic = places.iter().any(|place| place.period.is_some());
        let ends: Vec<f64> = [f64::NEG_INFINITY]
            .into_iter()
            .chain(points.iter().map(|p| p.x))
            .chain([f64::INFINITY])
            .collect();
        let mut cells: Vec<Option<Cell>> = Vec::new();
        for ends in ends.windows(2) {
            if is_periodic && !(ends[1] - ends[0]).is_finite() {
                cells.push(None);
                continue;
            }
            // Only a complex value shows that a cell is outside the domain. None may be an overflow.
            let cell = Cell::between(ends[0], ends[1]).find(|cell| integrand.at(cell.inner).is_some());
            survey.is_complete &= cell.is_some();
            let is_assumed = |cell: &Cell| bounds.iter().all(|bound| self.holds(bound, cell.inner));
            cells.push(cell.filter(|cell| integrand.real_at(cell.inner).is_some() && is_assumed(cell)));
        }
        survey.cells = cells.iter().flatten().copied().collect();
        for &cell in &survey.cells {
            match curve.at(cell.inner) {
                Some(_) if curve.real_at(cell.inner).is_some() => {}
                Some(_) => survey.complex.push(cell),
                None => survey.is_complete = false,
            }
        }
        survey.is_complete &= self.keeps_to_the_axes(answer, &survey.cells);

        for (point, beside) in points.into_iter().zip(cells.windows(2)) {
            let sides = [(-1.0, beside[0]), (1.0, beside[1])]
                .map(|(side, cell)| Side::of(&point, side, cell?, &mut integrand));
            if let [Some(left), Some(right)] = sides {
                survey.crossings.push([left.inner, point.x, right.inner]);
            }
            let limits = sides.map(|side| curve.at(side?.nearest));
            survey.is_complete &=
                limits.iter().zip(sides).all(|(limit, side)| limit.is_some() == side.is_some());
            let rise: f64 = sides.iter().flatten().map(|side| side.rise).sum();
            let differ = |a: Complex64, b: Complex64, accuracy: f64| {
                (a - b).norm() > rise + accuracy * a.norm().max(b.norm())
            };
            let jumps = matches!(limits, [Some(left), Some(right)] if differ(left, right, ACCURACY));
            let is_stray = |value: Complex64| {
                !jumps
                    && limits.iter().flatten().all(|&limit| {
                        differ(value, limit, POINT_ACCURACY) && (value - limit).norm() > ACCURACY
                    })
            };
            let is_hole = limits.iter().any(Option::is_some)
                && bounds.iter().all(|bound| self.holds(bound, point.x))
                && self.real_value(&self.integrand, point.x).is_some()
                && self.value(answer, point.x).is_none_or(is_stray);
            survey.flaws.extend((jumps || is_hole).then_some(Flaw { place: point.place, jumps, is_hole }));
        }
        survey
    }

    /// Whether two expressions rise alike within each cell.
    pub fn are_parallel(&self, a: &Expr, b: &Expr, cells: &[Cell]) -> bool {
        let mut curves = [self.curve(a), self.curve(b)];
        cells.iter().all(|cell| {
            let further = Cell::between(cell.inner, cell.high)
                .map(|own| own.inner)
                .find(|&x| curves[0].at(x).is_some());
            let points = [cell.inner, further.unwrap_or(cell.high)];
            let [[Some(a), Some(next_a)], [Some(b), Some(next_b)]] =
                curves.each_mut().map(|curve| points.map(|x| curve.at(x)))
            else {
                return false;
            };
            (next_a - a - next_b + b).norm()
                <= 10.0 * ACCURACY * (a.norm() + next_a.norm() + b.norm() + next_b.norm())
        })
    }

    /// Whether the answer rises by the integral, across each of the crossings nearest to zero, if quadrature tells.
    pub fn agrees_with_quadrature(&self, answer: &Expr, survey: &Survey) -> Option<bool> {
        let (integrand, mut curve) = (self.judge.sampled(&self.integrand)?, self.curve(answer));
        let mut agrees_across = |points: &[f64; 3]| {
            let path = points.iter().map(|&x| Some(PathPoint::At(Rational::from_f64(x)?.into())));
            let area = quadrature_between(
                &integrand,
                &self.var,
                &path.collect::<Option<Vec<_>>>()?,
                QUADRATURE_DIGITS,
            )?;
            let (start, end) = (curve.at(points[0])?, curve.at(points[2])?);
            let tolerance = 10f64.powi(1 - QUADRATURE_DIGITS as i32) * area.value().norm()
                + ACCURACY * (start.norm() + end.norm());
            Some((end - start - area.value()).norm() <= tolerance + 10.0 * area.error())
        };
        let mut crossings = survey.crossings.clone();
        crossings.order_by(|a, b| a[1].abs().total_cmp(&b[1].abs()));
        let mut verdict = Some(true);
        for points in crossings.iter().take(MAX_QUADRATURES) {
            match agrees_across(points) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => verdict = None,
            }
        }
        verdict
    }

    /// Whether each argument with a cut is real or imaginary on each cell, and so crosses no cut there, and
    /// whether what the search for zeros took to be real is so.
    fn keeps_to_the_axes(&self, answer: &Expr, cells: &[Cell]) -> bool {
        let is_on_axis = |z: Complex64| z.re == 0.0 || z.im == 0.0;
        cells.iter().all(|cell| {
            let local = self.piece_at(answer, cell.inner);
            let (functions, _) = critical_functions(&[&local, &self.integrand], &self.var);
            let provisos = self.provisos.borrow();
            let mut provisos = functions.iter().filter_map(|function| provisos.get(function)).flatten();
            provisos.all(|z| self.value(z, cell.inner).is_none_or(|z| z.im == 0.0))
                && cut_arguments(&local, &self.var)
                    .iter()
                    .all(|z| self.value(z, cell.inner).is_none_or(is_on_axis))
        })
    }

    /// The expression with only the pieces that apply at x.
    fn piece_at(&self, expr: &Expr, x: f64) -> Expr {
        if !expr.calls(Func::Piecewise) {
            return expr.clone();
        }
        expr.replace(&mut |part| {
            let (_, arguments) =
                part.as_call().filter(|call| call.0 == Func::Piecewise && part.contains(&self.var))?;
            let piece =
                arguments.chunks(2).find(|piece| piece.get(1).is_none_or(|test| self.holds(test, x)))?;
            Some(self.piece_at(&piece[0], x))
        })
    }
}

/// The functions between whose zeros these expressions are analytic, and whether they are all.
fn critical_functions(exprs: &[&Expr], var: &Expr) -> (Vec<Expr>, bool) {
    let (mut functions, mut are_all) = (Vec::new(), true);
    for expr in exprs {
        expr.visit(&mut |part| {
            let own = borders(part, var);
            are_all &= own.is_some();
            for border in own.into_iter().flatten() {
                let function = match border {
                    Border::Zero(u) | Border::Cut(u) => u,
                    Border::Integer(u) | Border::GammaPole(u) => u.distribute(&Expr::pi()).apply(Func::Sin),
                };
                if !functions.contains(&function) {
                    functions.push(function);
                }
            }
        });
    }
    (functions, are_all)
}

/// The distinct arguments that could cross a cut.
fn cut_arguments<'a>(expr: &'a Expr, var: &Expr) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        let is_meromorphic = match part.node() {
            Node::Call(func, _) => func.is_trigonometric(),
            _ => part.exponent().as_integer().is_some(),
        };
        if is_meromorphic || borders(part, var).is_some_and(|own| own.is_empty()) {
            return;
        }
        let count = if matches!(part.node(), Node::Power(..)) { 1 } else { usize::MAX };
        for argument in part.children().take(count).filter(|z| z.contains(var)) {
            if !found.contains(&argument) {
                found.push(argument);
            }
        }
    });
    found
}

impl Cell {
    /// The sign of a function at the inner point.
    pub fn sign_of(&self, function: &Expr, line: &Line) -> Option<Ordering> {
        let inner = Expr::from(Rational::from_f64(self.inner)?);
        line.judge.sign(&attempt(u64::MAX, || function.substitute(&line.var, &inner))?)
    }

    /// The cell with one inner point after another, each nearer to its end than the last.
    fn between(low: f64, high: f64) -> impl Iterator<Item = Cell> {
        const SHARES: [f64; 6] = [0.437_119, 4.37e-3, 4.37e-6, 4.37e-9, 4.37e-12, 4.37e-15];
        let cells = SHARES.into_iter().map(move |share| {
            let inner = match (low.is_finite(), high.is_finite()) {
                (true, true) => low + share * (high - low),
                (true, false) => low + share * scale(low),
                (false, true) => high - share * scale(high),
                (false, false) => share,
            };
            Cell { low, high, inner }
        });
        cells.filter(|cell| cell.low < cell.inner && cell.inner < cell.high)
    }
}

/// A side of a point on which the integrand is real and bounded.
#[derive(Clone, Copy)]
struct Side {
    inner: f64,
    nearest: f64,
    /// The most that an antiderivative changes from the point to `nearest`.
    rise: f64,
}

impl Side {
    fn of(point: &Point, side: f64, cell: Cell, integrand: &mut Sampler) -> Option<Side> {
        // A small point shows a small scale, unless it is what rounding left of a member of a family.
        let x = point.x;
        let size = if x != 0.0 && point.turns == 0 { x.abs() } else { scale(x) };
        let reach = size.min(cell.high - cell.low).min((cell.inner - x).abs() * 3.0);
        let [far, near, nearest] = APPROACH.map(|distance| x + side * distance * reach);
        let [far_value, near_value, value] = [far, near, nearest].map(|x| integrand.at(x).map(|z| z.norm()));
        let (early, late) = (near_value? - far_value?, value? - near_value?);
        // Even a logarithm grows by equal steps.
        let is_bounded = late <= 0.9 * early.abs() + ACCURACY * value?;
        let rise = 4.0 * (nearest - x).abs() * value?.max(near_value?);
        is_bounded.then_some(Side { inner: cell.inner, nearest, rise })
    }
}
