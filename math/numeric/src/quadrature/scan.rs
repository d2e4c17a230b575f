//! Finds the peaks, steps and scales of an integrand on 0 < t < L, which the nodes of a rule might miss.
//!
//! The watched operations are evaluated on a geometric grid. Where a marker changes its sign, the cell is
//! halved until the operation changes little across it, which gives the place and the width of a feature.
//! Where the pace of an operation changes from one cell to the next, the integrand has a scale.

use std::cmp::Ordering;

use saturint_algebra::Expr;

use super::watch::{watches, wave_paces};
use crate::evaluator::{Evaluator, Tolerance};
use crate::float::{Big, Real, with_precision};

/// The first points of the grid, as shares of L. It starts beyond L, to see a peak that lies on the end.
const FIRST_SHARES: [f64; 6] = [1.0625, 0.8125, 0.59375, 0.40625, 0.21875, 0.0625];
const ODD_FACTOR: f64 = 4099.0 / 4096.0;
/// Each further point is the last over 2^GRID_SHIFT.
pub const GRID_SHIFT: i64 = 4;
/// Above this pace an operation is simply fast, and no change of it is a scale.
const FAST_PACE: f64 = 8.0;
/// A change of the pace by this much marks a scale.
const CHANGE_OF_PACE: f64 = 0.25;
/// A wave turns by at most this angle in a cell whose markers are believed.
const MAX_TURN: f64 = 1.5;
/// How many cells are halved to follow a wave that never ends, and another.
const ENDLESS_TURNS: usize = 12;
const FINITE_TURNS: usize = 1000;
/// A feature that comes with every turn of a wave escapes the nodes if it is narrower than this angle.
const NARROW_STEEP_TURN: f64 = 1.0 / 32.0;
const NARROW_TURN: f64 = 1.0 / 1024.0;

const PACE_TOLERANCE: Tolerance = Tolerance { bits: 6, floor: -12 };
const SIGN_BITS: i64 = 6;

/// A peak, a step or a singular point.
pub struct Feature {
    pub place: Big,
    /// Its width over its place. That of a singular point is zero.
    pub width: f64,
    /// The pace of the wave that repeats it, if one does.
    wave: Option<f64>,
    is_steep: bool,
}

#[derive(Default)]
pub struct Findings {
    /// In ascending order.
    pub features: Vec<Feature>,
    /// The inner ends of the cells in which a pace changes, in descending order.
    pub scales: Vec<Big>,
}

struct Marker {
    value: Evaluator,
    /// The index of its operation.
    owner: usize,
    /// The indices of the waves in it.
    waves: Vec<usize>,
}

struct Operation {
    pace: Evaluator,
    is_steep: bool,
    waves: Vec<usize>,
}

/// What is seen at one point. `None` stands for no value.
struct Reading {
    t: Big,
    signs: Vec<Option<[Ordering; 2]>>,
    paces: Vec<Option<f64>>,
    waves: Vec<Option<f64>>,
}

#[derive(Default)]
struct Scanner {
    operations: Vec<Operation>,
    markers: Vec<Marker>,
    waves: Vec<(Expr, Evaluator)>,
    /// A cell is not halved below 2^-finest of its place.
    finest: i64,
    turns_left: usize,
    /// Whether a wave turned too often to be followed.
    has_gaps: bool,
    features: Vec<Feature>,
}

/// Looks down to 2^-depth of the length, and places a singular point to `bits` more than that. There are no
/// findings if narrow features repeat more often than they can be listed.
pub fn scan(f: &Expr, t: &Expr, length: &Big, [depth, bits]: [i64; 2], is_endless: bool) -> Option<Findings> {
    let mut scanner = Scanner::new(f, t);
    if scanner.operations.is_empty() {
        return Some(Findings::default());
    }
    scanner.finest = depth + bits;
    scanner.turns_left = if is_endless { ENDLESS_TURNS } else { FINITE_TURNS };
    with_precision(scanner.finest + 64, || {
        let mut scales = Vec::new();
        let grid = Vec::from_iter(grid(length, depth).into_iter().map(|t| scanner.read(t)));
        for cell in grid.windows(2) {
            scanner.explore(&cell[1], &cell[0]);
            if scanner.changes_pace(&cell[1], &cell[0]) {
                scales.push(cell[1].t.clone());
            }
        }
        let mut features = merged(scanner.features, scanner.finest);
        if scanner.has_gaps && has_narrow_repetition(&features) {
            return None;
        }
        if is_endless {
            features.retain(|feature| feature.wave.is_none());
        }
        Some(Findings { features, scales })
    })
}

/// Descending points with few bits, so that `f64` holds them and many of their midpoints. None is a round
/// number, at which a marker might vanish.
fn grid(length: &Big, depth: i64) -> Vec<Big> {
    let power = length.exponent();
    let short = (length.scale(-power).to_f64() * 256.0).round() / 256.0 * ODD_FACTOR;
    let mut points = Vec::from_iter(FIRST_SHARES.map(|share| Big::from_f64(short * share).scale(power)));
    for _ in 0..depth / GRID_SHIFT {
        points.push(points[points.len() - 1].scale(-GRID_SHIFT));
    }
    points
}

/// (b - a)/b
fn relative_gap(a: &Big, b: &Big) -> Big {
    b.minus(a).times(&b.recip())
}

/// In ascending order, and only the narrowest of those that lie on each other.
fn merged(mut features: Vec<Feature>, finest: i64) -> Vec<Feature> {
    let mut kept: Vec<Feature> = Vec::new();
    while let Some(feature) = features.pop() {
        if let Some(last) = kept.last_mut() {
            let gap = relative_gap(&last.place, &feature.place);
            if gap.exponent() < 4 - finest || gap.to_f64() <= 2.0 * last.width.max(feature.width) {
                if feature.width < last.width {
                    *last = feature;
                }
                continue;
            }
        }
        kept.push(feature);
    }
    kept
}

/// Whether a wave brings a narrow peak, or two singular points with a narrow piece between them.
fn has_narrow_repetition(features: &[Feature]) -> bool {
    let mut last_singular: Option<&Big> = None;
    for feature in features {
        let Some(wave) = feature.wave else { continue };
        if feature.width > 0.0 {
            if feature.width * wave < if feature.is_steep { NARROW_STEEP_TURN } else { NARROW_TURN } {
                return true;
            }
        } else if let Some(last) = last_singular.replace(&feature.place)
            && relative_gap(last, &feature.place).to_f64() * wave < 4.0 * NARROW_STEEP_TURN
        {
            return true;
        }
    }
    false
}

impl Scanner {
    /// What has no numeric value is left out. Such a part of an integrand has a bound symbol.
    fn new(f: &Expr, t: &Expr) -> Scanner {
        let (mut scanner, variables) = (Scanner::default(), std::slice::from_ref(t));
        for watch in watches(f, t) {
            let Some(pace) = Evaluator::new(&watch.pace, variables) else { continue };
            for marker in &watch.markers {
                let Some(value) = Evaluator::new(marker, variables) else { continue };
                let waves = scanner.waves_in(marker, t);
                scanner.markers.push(Marker { value, owner: scanner.operations.len(), waves });
            }
            let waves = scanner.waves_in(&watch.pace, t);
            scanner.operations.push(Operation { pace, is_steep: watch.is_steep, waves });
        }
        scanner
    }

    fn waves_in(&mut self, expr: &Expr, t: &Expr) -> Vec<usize> {
        let mut indices = Vec::new();
        for pace in wave_paces(expr, t) {
            if let Some(known) = self.waves.iter().position(|wave| wave.0 == pace) {
                indices.push(known);
            } else if let Some(evaluator) = Evaluator::new(&pace, std::slice::from_ref(t)) {
                indices.push(self.waves.len());
                self.waves.push((pace, evaluator));
            }
        }
        indices
    }

    fn read(&mut self, t: Big) -> Reading {
        let size = |pace: &mut Evaluator| Some(pace.estimate_at(&t, PACE_TOLERANCE)?.0.magnitude());
        let signs = |marker: &mut Marker| {
            let (value, error) = marker.value.estimate_at(&t, Tolerance::relative(SIGN_BITS))?;
            Some(value.without_parts_below(error).signs())
        };
        Reading {
            signs: self.markers.iter_mut().map(signs).collect(),
            paces: self.operations.iter_mut().map(|operation| size(&mut operation.pace)).collect(),
            waves: self.waves.iter_mut().map(|wave| size(&mut wave.1)).collect(),
            t,
        }
    }

    /// Records the features in a cell, from the outer end inwards.
    fn explore(&mut self, low: &Reading, high: &Reading) {
        let gap = relative_gap(&low.t, &high.t);
        let (width, is_finest) = (gap.to_f64(), gap.exponent() < -self.finest);
        let (mut is_unresolved, mut turn, mut feature) = (false, 0.0f64, None::<Feature>);
        for (index, marker) in self.markers.iter().enumerate() {
            let wave = fastest(&marker.waves, low, high);
            if wave * width > MAX_TURN {
                turn = turn.max(wave * width);
                continue;
            }
            let (Some(before), Some(after)) = (low.signs[index], high.signs[index]) else { continue };
            let paces = [low, high].map(|end| end.paces[marker.owner]);
            if !differ(before, after) || paces == [None; 2] {
                continue;
            }
            let is_calm = paces.iter().all(|pace| pace.is_some_and(|pace| pace * width < 1.0));
            is_unresolved |= !is_calm;
            if feature.is_none() || (!is_calm && is_finest) {
                // A singular point may lie exactly on an end.
                let place = if paces[1].is_none() { high.t.clone() } else { low.t.clone() };
                let is_steep = self.operations[marker.owner].is_steep;
                let (width, wave) = (if is_finest { 0.0 } else { width }, (wave > 0.0).then_some(wave));
                feature = Some(Feature { place, width, wave, is_steep });
            }
        }
        let follows_wave = turn > 0.0 && self.turns_left > 0;
        if is_finest || !(is_unresolved || follows_wave) {
            self.has_gaps |= turn > 0.0;
            self.features.extend(feature);
            return;
        }
        if follows_wave && turn < 2.0 * MAX_TURN {
            self.turns_left -= 1;
        }
        let middle = self.read(low.t.plus(&high.t).scale(-1));
        self.explore(&middle, high);
        self.explore(low, &middle);
    }

    /// A pace that swings with a wave is no sign of a scale, once the wave is faster than the grid.
    fn changes_pace(&self, low: &Reading, high: &Reading) -> bool {
        self.operations.iter().enumerate().any(|(index, operation)| {
            let (Some(inner), Some(outer)) = (low.paces[index], high.paces[index]) else { return false };
            let is_swinging = [low, high].iter().all(|end| fastest(&operation.waves, end, end) > MAX_TURN);
            !is_swinging && (inner.min(FAST_PACE) - outer.min(FAST_PACE)).abs() > CHANGE_OF_PACE
        })
    }
}

/// A part that is zero beside the other may only be lost in its noise, and has no sign to compare.
fn differ(a: [Ordering; 2], b: [Ordering; 2]) -> bool {
    let is_zero = |signs: [Ordering; 2]| signs == [Ordering::Equal; 2];
    is_zero(a) != is_zero(b) || a.iter().zip(b).any(|(a, b)| a.is_ne() && *a == b.reverse())
}

/// The highest pace of some waves at the ends of a cell.
fn fastest(waves: &[usize], low: &Reading, high: &Reading) -> f64 {
    waves.iter().flat_map(|&wave| [low.waves[wave], high.waves[wave]]).flatten().fold(0.0, f64::max)
}
