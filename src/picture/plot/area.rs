//! The graph of an integrand, with the area of a definite integral shaded.

use saturint_analysis::line::Line;
use saturint_rewrites::definite::{Definite, PathPoint};
use saturint_syntax::infix;

use super::{Canvas, HEIGHT, LEFT, Panel, REACH, SAMPLES, TOPS, WIDTH, colour, grid, heights};
use crate::{Error, Outcome};

/// How much of the interval's length is shown beyond each end.
const MARGIN: f64 = 0.12;
const OPACITY: f64 = 0.25;

pub(super) fn plot(integral: &Definite, line: &Line, outcome: &Outcome) -> Result<String, Error> {
    let place = |bound: &PathPoint| match bound {
        PathPoint::At(point) => line.real_value(point, 0.0),
        PathPoint::Infinity => Some(f64::INFINITY),
        PathPoint::MinusInfinity => Some(f64::NEG_INFINITY),
    };
    let ends = place(&integral.lower).zip(place(&integral.upper)).filter(|(a, b)| a != b);
    let (a, b) = ends.ok_or_else(|| Error::Unavailable("the interval has no length to draw".into()))?;
    let (start, end) = (a.min(b), a.max(b));
    let low = if start.is_finite() { start } else { end.min(0.0) - REACH };
    let high = if end.is_finite() { end } else { start.max(0.0) + REACH };
    let range = (low - MARGIN * (high - low), high + MARGIN * (high - low));

    let mut canvas = Canvas::default();
    let values = line.values().iter().map(|(name, value)| format!(", {} = {value:.3}", infix(name)));
    let result = outcome.value.as_ref().map(ToString::to_string).or_else(|| outcome.approximation.clone());
    canvas.heading([
        &format!("{}{}", infix(&integral.to_expr()), String::from_iter(values)),
        &result.map_or_else(|| outcome.status.to_string(), |result| format!("= {result}")),
    ]);
    let panel = Panel { line, expr: &integral.integrand, range, top: TOPS[0] };
    let points = Vec::from_iter(grid(range).filter_map(|x| Some((x, panel.value(x)?.0))));
    let (bottom, top) = heights(points.iter().map(|point| point.1).collect());
    let down = |y: f64| TOPS[0] + HEIGHT * (top - y.clamp(bottom, top)) / (top - bottom);
    for (x, y) in points.into_iter().filter(|(x, _)| (start..end).contains(x)) {
        let corner = (LEFT + WIDTH * (x - range.0) / (range.1 - range.0), down(y.max(0.0)));
        canvas.rectangle(corner, (WIDTH / SAMPLES as f64, down(y.min(0.0)) - corner.1), colour(0), OPACITY);
    }
    panel.draw(&mut canvas, "f", colour(0));
    Ok(canvas.finish())
}
