//! The graphs of an integrand and its antiderivative, one above the other.

mod area;

use saturint_algebra::{Expr, Sorting};
use saturint_analysis::line::Line;
use saturint_syntax::infix;

use super::canvas::{Anchor, Canvas, FAINT, INK, colour, ticks};
use crate::{Error, Outcome, Problem};

const LEFT: f64 = 76.0;
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 230.0;
/// Where the two panels begin.
const TOPS: [f64; 2] = [78.0, 364.0];
const SAMPLES: usize = 720;
/// The least half width of the range of the variable, which shows a period of the sine on each side.
const REACH: f64 = 6.5;
/// The share of the values at each end that may lie outside a panel, so that a pole does not flatten it.
const CLIPPED: f64 = 0.04;
/// How often a steep stretch is halved to tell it from a jump.
const HALVINGS: usize = 12;

pub(crate) fn plot(problem: &Problem, outcome: &Outcome) -> Result<String, Error> {
    let given = outcome.conditions.iter().try_fold(problem.assumptions.clone(), |all, one| all.and(&one.0));
    let line = Line::new(&problem.integrand, &problem.var, &given.unwrap_or_default());
    if let Some(integral) = problem.definite() {
        return area::plot(&integral, &line, outcome);
    }
    let Some(answer) = &outcome.antiderivative else {
        return Err(Error::Unavailable("there is no antiderivative to plot".into()));
    };
    let range = window(&line)
        .ok_or_else(|| Error::Unavailable("the integrand is nowhere real, so it has no graph".into()))?;

    let mut canvas = Canvas::default();
    let values =
        Vec::from_iter(line.values().iter().map(|(name, value)| format!("{} = {value:.3}", infix(name))));
    let values = if values.is_empty() { String::new() } else { format!(", drawn for {}", values.join(", ")) };
    let var = infix(&problem.var);
    canvas.heading([&format!("f({var}) = {}{values}", problem.integrand()), &format!("F({var}) = {answer}")]);
    for (index, (name, expr)) in [("f", &problem.integrand), ("F", &answer.0)].into_iter().enumerate() {
        Panel { line: &line, expr, range, top: TOPS[index] }.draw(&mut canvas, name, colour(index));
    }
    canvas.label((LEFT + WIDTH + 12.0, TOPS[1] + HEIGHT), Anchor::Start, &var);
    Ok(canvas.finish())
}

fn grid((low, high): (f64, f64)) -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(move |step| low + (high - low) * (step as f64 + 0.013) / SAMPLES as f64)
}

/// The range around the critical points, less the ends on which the integrand is not real.
fn window(line: &Line) -> Option<(f64, f64)> {
    let (places, _) = line.critical_places(&[&line.integrand]);
    let fixed = places.iter().filter(|place| place.period.is_none()).map(|place| 1.5 * place.value);
    let wide = fixed.fold((-REACH, REACH), |(low, high), x| (low.min(x), high.max(x)));
    let real: Vec<f64> = grid(wide).filter(|&x| line.real_value(&line.integrand, x).is_some()).collect();
    let (first, last) = (real.first()?, real.last()?);
    let margin = 0.1 * (last - first) + (wide.1 - wide.0) / SAMPLES as f64;
    Some((wide.0.max(first - margin), wide.1.min(last + margin)))
}

struct Panel<'a> {
    line: &'a Line,
    expr: &'a Expr,
    range: (f64, f64),
    top: f64,
}

impl Panel<'_> {
    /// The real part where the integrand is real, and whether that is the whole value.
    fn value(&self, x: f64) -> Option<(f64, bool)> {
        self.line.real_value(&self.line.integrand, x)?;
        self.line.value(self.expr, x).map(|z| (z.re, z.im == 0.0))
    }

    /// Whether the change between two points stays whole however far their distance is halved.
    fn jumps(&self, mut ends: [(f64, f64); 2]) -> bool {
        let rise = |[a, b]: [(f64, f64); 2]| (b.1 - a.1).abs();
        let whole = rise(ends);
        for _ in 0..HALVINGS {
            let x = (ends[0].0 + ends[1].0) / 2.0;
            let Some((y, _)) = self.value(x) else { return true };
            let halves = [[ends[0], (x, y)], [(x, y), ends[1]]];
            ends = halves[usize::from(rise(halves[1]) > rise(halves[0]))];
        }
        rise(ends) > whole / 2.0
    }

    fn draw(&self, canvas: &mut Canvas, name: &str, colour: &str) {
        let points: Vec<(f64, Option<(f64, bool)>)> = grid(self.range).map(|x| (x, self.value(x))).collect();
        let (low, high) = heights(points.iter().filter_map(|point| Some(point.1?.0)).collect());
        let across = |x: f64| LEFT + WIDTH * (x - self.range.0) / (self.range.1 - self.range.0);
        let down = |y: f64| self.top + HEIGHT * (high - y.clamp(low, high)) / (high - low);
        let ink = |tick: f64| if tick == 0.0 { INK } else { FAINT };
        for x in ticks(self.range.0, self.range.1, 0.0) {
            canvas.line((across(x), self.top), (across(x), self.top + HEIGHT), ink(x), 0.7);
            canvas.label((across(x), self.top + HEIGHT + 14.0), Anchor::Middle, &tick_text(x));
        }
        for y in ticks(low, high, (high - low) / 7.0) {
            canvas.line((LEFT, down(y)), (LEFT + WIDTH, down(y)), ink(y), 0.7);
            canvas.label((LEFT - 8.0, down(y)), Anchor::End, &tick_text(y));
        }
        let mut is_complex = false;
        for (step, pair) in points.windows(2).enumerate() {
            let [(x, Some((y, is_real))), (next_x, Some((next_y, _)))] = *pair else { continue };
            let is_outside = y.min(next_y) > high || y.max(next_y) < low;
            let is_broken = (down(y) - down(next_y)).abs() > 2.0 && self.jumps([(x, y), (next_x, next_y)]);
            is_complex |= !is_real;
            if !is_outside && !is_broken && (is_real || step % 8 < 5) {
                canvas.line((across(x), down(y)), (across(next_x), down(next_y)), colour, 2.0);
            }
        }
        let note =
            if is_complex { ", dashed where it is complex and only its real part is drawn" } else { "" };
        canvas.label((LEFT, self.top - 13.0), Anchor::Start, &format!("{name}{note}"));
    }
}

/// The range of a panel: all values, unless a few lie far beyond the rest.
fn heights(mut values: Vec<f64>) -> (f64, f64) {
    values.order_by(f64::total_cmp);
    let at = |share: f64| {
        values.get((share * values.len().saturating_sub(1) as f64) as usize).copied().unwrap_or(0.0)
    };
    let spread = at(1.0 - CLIPPED) - at(CLIPPED);
    let slack = if spread > 0.0 { spread / 2.0 } else { f64::INFINITY };
    let (low, high) = (at(0.0).max(at(CLIPPED) - slack), at(1.0).min(at(1.0 - CLIPPED) + slack));
    let margin = if high > low { 0.05 * (high - low) } else { 1.0 + low.abs() };
    (low - margin, high + margin)
}

fn tick_text(value: f64) -> String {
    if value.abs() < 1e6 { value.to_string() } else { format!("{value:.1e}") }
}
