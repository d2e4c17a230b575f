//! Shapes and text on a page.

use svg::node::element::{Circle, Line, Polygon, Rectangle, Text};
use svg::{Document, Node};

/// A place on the page, from its top left corner.
pub(super) type Spot = (f64, f64);

pub(super) const INK: &str = "#222222";
pub(super) const FAINT: &str = "#e4e4e4";
/// About the width of a character of a label.
pub(super) const CHARACTER: f64 = 7.2;

/// Colours that are easy to tell apart. After the last they begin again.
pub(super) fn colour(index: usize) -> &'static str {
    const PALETTE: [&str; 20] = [
        "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c510a", "#a6ce39",
        "#c51b3c", "#00c5c0", "#1b2a80", "#d9c800", "#ff8fa3", "#2f5d1e", "#b39ddb", "#ff00d0", "#5c0a1e",
        "#00e050", "#ffc599",
    ];
    PALETTE[index % PALETTE.len()]
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A symbol that stands for a point, on the picture and in its legend.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Dot,
    Ring,
    Square,
    Diamond,
    Arrow,
    BoldArrow,
    Patch,
}

#[derive(Default)]
pub(super) struct Canvas {
    nodes: Vec<Box<dyn Node>>,
    /// The bottom right corner of the text so far. Every picture has text at those edges.
    extent: Spot,
}

fn rounded(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

impl Canvas {
    pub fn line(&mut self, from: Spot, to: Spot, colour: &str, width: f64) {
        let line = Line::new().set("x1", rounded(from.0)).set("y1", rounded(from.1));
        let line = line.set("x2", rounded(to.0)).set("y2", rounded(to.1));
        self.nodes.push(line.set("stroke", colour).set("stroke-width", width).into());
    }

    pub fn arrow(&mut self, from: Spot, to: Spot, colour: &str, width: f64) {
        let length = (to.0 - from.0).hypot(to.1 - from.1).max(0.1);
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let head = (4.0 + 2.0 * width).min(length * 0.7);
        let back = (to.0 - dx * head, to.1 - dy * head);
        let wing = |side: f64| (back.0 - dy * head * side, back.1 + dx * head * side);
        self.line(from, back, colour, width);
        self.polygon(&[to, wing(0.45), wing(-0.45)], colour, "none");
    }

    fn polygon(&mut self, corners: &[Spot], fill: &str, stroke: &str) {
        let points: Vec<String> = corners.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let polygon = Polygon::new().set("points", points.join(" "));
        self.nodes.push(polygon.set("fill", fill).set("stroke", stroke).into());
    }

    pub fn circle(&mut self, (x, y): Spot, radius: f64, fill: &str, stroke: &str) {
        let circle = Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", rounded(radius));
        self.nodes.push(circle.set("fill", fill).set("stroke", stroke).set("stroke-width", 1.2).into());
    }

    pub fn rectangle(&mut self, (x, y): Spot, (width, height): Spot, fill: &str, opacity: f64) {
        let rectangle =
            Rectangle::new().set("x", rounded(x - width / 2.0)).set("y", rounded(y - height / 2.0));
        let rectangle = rectangle.set("width", rounded(width)).set("height", rounded(height));
        self.nodes.push(rectangle.set("fill", fill).set("fill-opacity", opacity).into());
    }

    pub fn mark(&mut self, mark: Mark, (x, y): Spot, colour: &str, size: f64) {
        let (near, far) = (size * 1.15, size * 1.6);
        match mark {
            Mark::Dot => self.circle((x, y), size, colour, "white"),
            Mark::Ring => self.circle((x, y), size * 2.2, "none", colour),
            Mark::Square => {
                let corners =
                    [(x - near, y - near), (x + near, y - near), (x + near, y + near), (x - near, y + near)];
                self.polygon(&corners, colour, INK);
            }
            Mark::Diamond => {
                self.polygon(&[(x - far, y), (x, y - far), (x + far, y), (x, y + far)], colour, INK)
            }
            Mark::Arrow => self.arrow((x - 11.0, y), (x + 11.0, y), colour, 1.3),
            Mark::BoldArrow => self.arrow((x - 11.0, y), (x + 11.0, y), colour, 3.5),
            Mark::Patch => self.rectangle((x, y), (22.0, 13.0), colour, 1.0),
        }
    }

    /// Writes text whose middle is at the height of `at`. The svg crate escapes it.
    pub fn label(&mut self, (x, y): Spot, anchor: Anchor, text: &str) {
        let (name, reach) = [("start", 1.0), ("middle", 0.5), ("end", 0.0)][anchor as usize];
        let right = x + reach * CHARACTER * text.chars().count() as f64;
        self.extent = (self.extent.0.max(right), self.extent.1.max(y));
        let text =
            Text::new(text.replace(char::is_control, " ")).set("x", rounded(x)).set("y", rounded(y + 4.5));
        self.nodes.push(text.set("text-anchor", name).into());
    }

    /// Writes the lines of the heading, shortened if they are long.
    pub fn heading(&mut self, lines: [&str; 2]) {
        const LONGEST: usize = 120;
        for (text, y) in lines.into_iter().zip([18.0, 38.0]) {
            let ellipsis = text.chars().nth(LONGEST).map(|_| '…');
            self.label(
                (16.0, y),
                Anchor::Start,
                &text.chars().take(LONGEST).chain(ellipsis).collect::<String>(),
            );
        }
    }

    pub fn legend(&mut self, (x, top): Spot, entries: &[(Mark, &str, String)]) {
        for ((mark, colour, text), row) in entries.iter().zip(0..) {
            let y = top + 22.0 * f64::from(row);
            self.mark(*mark, (x + 11.0, y), colour, 4.0);
            self.label((x + 30.0, y), Anchor::Start, text);
        }
    }

    pub fn finish(self) -> String {
        let (width, height) = (self.extent.0.ceil() + 16.0, self.extent.1.ceil() + 20.0);
        let page = Document::new()
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height)
            .set("font-family", "sans-serif")
            .set("font-size", 13)
            .set("fill", INK)
            .add(Rectangle::new().set("width", width).set("height", height).set("fill", "white"));
        self.nodes.into_iter().fold(page, Document::add).to_string() + "\n"
    }
}

/// Round values in a range: at most about ten, and no closer than `finest`.
pub(super) fn ticks(low: f64, high: f64, finest: f64) -> Vec<f64> {
    let least = ((high - low) / 10.0).max(finest);
    let decade = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().map(|unit| unit * decade).find(|&step| step >= least);
    let step = step.unwrap_or(10.0 * decade);
    let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
    multiples.map(|multiple| (multiple as f64 * step * 1e9).round() / 1e9).collect()
}
