//! The search for one integral, drawn in the plane of its exponents.

use std::collections::{BTreeMap, BTreeSet};

use saturint_algebra::Rational;
use saturint_rewrites::{Integrand, Position, RuleId, RuleSet};
use saturint_syntax::infix;

use super::axes::Axes;
use super::canvas::{Canvas, INK, Mark, Spot, colour};
use crate::{Error, Problem};

/// One rule application, without its coefficients.
pub(crate) struct Move {
    pub from: Integrand,
    pub rule: RuleId,
    pub to: Vec<Integrand>,
    pub is_chosen: bool,
}

/// The exponents (n, m).
type Exact = (Rational, Rational);

/// The moves within one plane. Integrals that differ only in their polynomial share a point.
#[derive(Default)]
struct Lattice {
    start: Option<Exact>,
    points: BTreeSet<Exact>,
    /// The rules that join two points, and whether the route takes them.
    arrows: BTreeMap<(Exact, Exact), BTreeMap<RuleId, bool>>,
    /// The first rule that leaves no integral in the plane. That is the route's, if it ends there.
    exits: BTreeMap<Exact, RuleId>,
}

/// The point of an integrand in the plane of another. The line n = 0 is in every plane of its kernel.
pub(super) fn locate(integrand: &Integrand, plane: &Position) -> Option<Exact> {
    let Position { t, base, m, n } = integrand.position()?;
    (t == plane.t && (base.is_none() || base == plane.base)).then_some((n, m))
}

impl Lattice {
    fn new(plane: &Position, moves: &[Move]) -> Lattice {
        let mut lattice = Lattice::default();
        for step in moves {
            let Some(from) = locate(&step.from, plane) else { continue };
            let targets: Vec<Exact> = step.to.iter().filter_map(|to| locate(to, plane)).collect();
            if targets.is_empty() {
                lattice.exits.entry(from.clone()).or_insert(step.rule);
            }
            for to in &targets {
                let rules = lattice.arrows.entry((from.clone(), to.clone())).or_default();
                *rules.entry(step.rule).or_default() |= step.is_chosen;
            }
            lattice.start.get_or_insert_with(|| from.clone());
            lattice.points.extend(targets.into_iter().chain([from]));
        }
        lattice
    }

    fn axes(&self) -> Axes {
        let points = self.points.iter().map(|(n, m)| (n.to_f64(), m.to_f64()));
        let (low, high) = points.fold(((-1f64, -1f64), (0f64, 0f64)), |(low, high), (n, m)| {
            ((low.0.min(n), low.1.min(m)), (high.0.max(n), high.1.max(m)))
        });
        Axes::new((low.0 - 0.5, low.1 - 0.5), (high.0 + 0.5, high.1 + 0.5))
    }
}

/// The plane in which the route starts. `moves` has the route's moves first.
fn first_plane(moves: &[Move]) -> Option<Position> {
    let mut positions = moves.iter().filter_map(|step| step.from.position());
    let first = positions.next()?;
    let with_base =
        positions.find(|other| first.base.is_none() && other.t == first.t && other.base.is_some());
    Some(with_base.unwrap_or(first))
}

pub(crate) fn plane(problem: &Problem, rules: &RuleSet, moves: &[Move]) -> Result<String, Error> {
    let plane = first_plane(moves).ok_or_else(|| {
        Error::Unavailable(
            "there is no plane to draw: no integral has the form t^m P(t) f(t)^n with numbers m and n".into(),
        )
    })?;
    let lattice = Lattice::new(&plane, moves);
    let (axes, mut canvas) = (lattice.axes(), Canvas::default());
    let spot = |(n, m): &Exact| axes.spot((n.to_f64(), m.to_f64()));
    let size = (axes.unit / 8.0).clamp(1.0, 4.0);
    let used: BTreeSet<RuleId> =
        lattice.arrows.values().flat_map(BTreeMap::keys).chain(lattice.exits.values()).copied().collect();
    let colour_of = |rule: &RuleId| colour(used.range(..rule).count());

    axes.draw(&mut canvas, true);
    // The route is drawn last, on top.
    for bold in [false, true] {
        for ((from, to), rules) in &lattice.arrows {
            for ((rule, _), lane) in rules.iter().zip(0..).filter(|((_, chosen), _)| **chosen == bold) {
                let lane = f64::from(lane);
                if from == to {
                    canvas.mark(Mark::Ring, spot(from), colour_of(rule), size + lane);
                } else {
                    let offset = (lane - (rules.len() - 1) as f64 / 2.0) * size * 1.8;
                    let (from, to) = beside(spot(from), spot(to), offset, size * 1.8);
                    canvas.arrow(from, to, colour_of(rule), if bold { 3.5 } else { 1.3 } * size / 4.0);
                }
            }
        }
    }
    for point in &lattice.points {
        match lattice.exits.get(point) {
            Some(rule) => canvas.mark(Mark::Square, spot(point), colour_of(rule), size * 1.2),
            None if lattice.start.as_ref() == Some(point) => {
                canvas.mark(Mark::Diamond, spot(point), INK, 4.0)
            }
            None => canvas.mark(Mark::Dot, spot(point), INK, size),
        }
    }

    let mut legend = vec![
        (Mark::Diamond, INK, "start".into()),
        (Mark::Dot, INK, "explored".into()),
        (Mark::Square, "white", "terminal: a rule closes it or leaves the plane".into()),
        (Mark::BoldArrow, INK, "chosen route".into()),
    ];
    legend.extend(used.iter().map(|rule| {
        let mut arrows = lattice.arrows.iter().filter(|(_, rules)| rules.contains_key(rule)).peekable();
        let mark = match arrows.peek() {
            None => Mark::Square,
            Some(_) => {
                if arrows.all(|((from, to), _)| from == to) {
                    Mark::Ring
                } else {
                    Mark::Arrow
                }
            }
        };
        (mark, colour_of(rule), rules[*rule].name().to_owned())
    }));
    canvas.legend(axes.legend_corner(), &legend);
    let of_n = plane.base.map_or(String::new(), |base| format!(", and n that of {}", infix(&base)));
    let integral = format!("∫ {} d{}", infix(&problem.integrand), infix(&problem.var));
    canvas.heading([&integral, &format!("m is the exponent of {}{of_n}", infix(&plane.t))]);
    Ok(canvas.finish())
}

/// A segment moved sideways by `offset`, and shortened by `gap` at each end.
fn beside(from: Spot, to: Spot, offset: f64, gap: f64) -> (Spot, Spot) {
    let length = (to.0 - from.0).hypot(to.1 - from.1).max(0.1);
    let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
    let shifted = |(x, y): Spot, along: f64| (x + dx * along - dy * offset, y + dy * along + dx * offset);
    let gap = gap.min(length / 4.0);
    (shifted(from, gap), shifted(to, -gap))
}
