//! A chart of labelled rows, each with its values as dots along a common axis.

use super::canvas::{Anchor, CHARACTER, Canvas, FAINT, colour, ticks};

const WIDTH: f64 = 520.0;
const ROW: f64 = 44.0;
const TOP: f64 = 56.0;

fn widened(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.min(b.0), a.1.max(b.1))
}

pub(crate) fn strips(heading: [&str; 2], rows: &[(String, Vec<f64>)]) -> String {
    let values = || rows.iter().flat_map(|(_, values)| values).copied();
    let (low, high) = values().map(|value| (value, value)).reduce(widened).unwrap_or((1.0, 1.0));
    let margin = 0.05 * (high - low) + 0.01 * high.max(1.0);
    let (low, high) = (low - margin, high + margin);
    let longest = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let (left, bottom) = (28.0 + CHARACTER * longest as f64, TOP + ROW * rows.len() as f64);
    let x = |value: f64| left + WIDTH * (value - low) / (high - low);
    let mut canvas = Canvas::default();
    canvas.heading(heading);
    for tick in ticks(low, high, 0.001) {
        canvas.line((x(tick), TOP), (x(tick), bottom), FAINT, 1.0);
        canvas.label((x(tick), bottom + 14.0), Anchor::Middle, &tick.to_string());
    }
    for (index, (label, values)) in rows.iter().enumerate() {
        let y = TOP + ROW * (index as f64 + 0.5);
        canvas.label((left - 12.0, y), Anchor::End, label);
        for (place, &value) in values.iter().enumerate() {
            // Spread out, so that equal values stay visible.
            let spread = ((place as f64 + 0.5) / values.len() as f64 - 0.5) * 0.75 * ROW;
            canvas.circle(
                (x(value), y + spread),
                if values.len() > 1 { 2.5 } else { 5.0 },
                colour(index),
                "none",
            );
        }
        let range = values.iter().map(|&value| (value, value)).reduce(widened);
        let text = match range {
            None => "no value".into(),
            Some((low, high)) if low == high => format!("{low:.2}"),
            Some((low, high)) => format!("{low:.2} to {high:.2}"),
        };
        canvas.label((left + WIDTH + 12.0, y), Anchor::Start, &text);
    }
    canvas.finish()
}
