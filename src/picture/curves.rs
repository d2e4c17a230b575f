//! A chart of labelled curves, whose horizontal axis is logarithmic.

use saturint_algebra::Sorting;

use super::canvas::{Anchor, Canvas, FAINT, Mark, colour, ticks};

const CORNER: (f64, f64) = (64.0, 64.0);
const SIZE: (f64, f64) = (480.0, 300.0);

/// The least and the greatest value, with a margin.
fn range(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    let (low, high) =
        values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    (low - margin, high + margin)
}

pub(crate) fn curves(heading: [&str; 2], curves: &[(String, Vec<(f64, f64)>)]) -> String {
    let points = || curves.iter().flat_map(|(_, points)| points);
    let ((left, right), (low, high)) =
        (range(points().map(|(x, _)| x.log2()), 0.2), range(points().map(|(_, y)| *y), 0.002));
    let spot = |x: f64, y: f64| {
        (CORNER.0 + SIZE.0 * (x - left) / (right - left), CORNER.1 + SIZE.1 * (high - y) / (high - low))
    };
    let mut canvas = Canvas::default();
    canvas.heading(heading);
    for x in ticks(left, right, 1.0) {
        let foot = spot(x, low);
        canvas.line(spot(x, high), foot, FAINT, 1.0);
        canvas.label((foot.0, foot.1 + 14.0), Anchor::Middle, &x.exp2().to_string());
    }
    for y in ticks(low, high, 0.001) {
        let start = spot(left, y);
        canvas.line(start, spot(right, y), FAINT, 1.0);
        canvas.label((start.0 - 8.0, start.1), Anchor::End, &y.to_string());
    }
    for (index, (_, points)) in curves.iter().enumerate() {
        let mut spots = Vec::from_iter(points.iter().map(|&(x, y)| spot(x.log2(), y)));
        spots.order_by(|a, b| a.0.total_cmp(&b.0));
        spots.windows(2).for_each(|pair| canvas.line(pair[0], pair[1], colour(index), 2.0));
        spots.iter().for_each(|&spot| canvas.circle(spot, 3.5, colour(index), "none"));
    }
    let entries =
        curves.iter().enumerate().map(|(index, (label, _))| (Mark::Dot, colour(index), label.clone()));
    canvas.legend((CORNER.0 + SIZE.0 + 28.0, CORNER.1 + 8.0), &Vec::from_iter(entries));
    canvas.finish()
}
