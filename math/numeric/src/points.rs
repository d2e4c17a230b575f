//! Chooses the points at which an antiderivative is checked.
//!
//! Without roots and logarithms both sides are analytic, and a few generic points speak for all.
//! With them, an answer may be right in one region and wrong in the next, so every set of parameters
//! gets a point. Rare regions are sought too: the arguments of the roots and logarithms are cheap,
//! so they are computed at many candidates, and each new pattern of their signs adds a point.
//! Patterns alone would not do, since √(z²) changes its formula while z² keeps its sign.

use std::f64::consts::FRAC_PI_2;

use rustc_hash::FxHashSet;
use saturint_algebra::Random;
use saturint_algebra::budget::spend;

use crate::domain::{Domain, Extent};
use crate::float::Complex;
use crate::iterative::Routine;
use crate::machine::Machine;
use crate::tape::{Code, Op, Schedule, Slot, Stage};

/// The fewest points that confirm an answer.
pub const ENOUGH: usize = 3;

/// Sets of parameters: sixteen patterns of signs, each with two opposite orders of size.
const SETS: usize = 32;
/// A parameter is negative in the sets that share an odd number of bits with its mask. So any two
/// parameters, and any three of the first eight, meet in every combination of signs.
const SIGN_MASKS: [usize; 15] = [1, 2, 4, 8, 7, 11, 13, 14, 15, 3, 5, 9, 6, 10, 12];

const SIGNS: [f64; 2] = [1.0, -1.0];

#[derive(Clone, Copy)]
pub struct TestPoint {
    /// The index of a set of parameters.
    pub set: usize,
    pub x: Complex<f64>,
}

pub struct Points {
    parameters: Vec<Complex<f64>>,
    pub chosen: Vec<TestPoint>,
    /// For use if too few of the chosen points give a value.
    pub spare: Vec<TestPoint>,
}

/// A register that is compared with zero, or with a branch point.
struct Cut {
    slot: Slot,
    branch_point: f64,
}

impl Points {
    pub fn parameters(&self, set: usize) -> &[Complex<f64>] {
        let count = self.parameters.len() / SETS;
        &self.parameters[set * count..][..count]
    }

    /// `frequency` holds the rate at which the first angle turns with x.
    pub fn choose(code: &Code, plan: &Schedule, domain: &Domain, frequency: Option<Slot>) -> Points {
        let mut random = Random::new(1);
        let mut points = Points {
            parameters: parameter_sets(domain.parameters.len(), &mut random),
            chosen: Vec::with_capacity(SETS),
            spare: Vec::with_capacity(3 * SETS),
        };
        let cuts = cuts(code, plan);
        let varies = cuts.iter().any(|cut| code.stage(cut.slot) == Stage::PerPoint);
        let frequency = if varies { frequency } else { None };
        let watched =
            cuts.iter().map(|cut| cut.slot).chain(frequency).chain(domain.conditions.iter().copied());
        let screen = code.plan(watched);
        spend(screen.len() as u64 * 8);
        let mut machine = Machine::<f64>::new(code, &screen);
        let mut seen = FxHashSet::with_capacity_and_hasher(SETS, Default::default());
        // Far points come last, and only for their own patterns: there a large term can hide a wrong one.
        let mut far = Vec::new();
        for set in 0..SETS {
            let count = domain.parameters.len();
            let Some(admitted) =
                domain.constrain(&mut points.parameters[set * count..][..count], &mut random)
            else {
                continue;
            };
            machine.set_parameters(points.parameters(set));
            let rate = frequency.map(|slot| machine.get(slot).re.abs()).filter(|rate| *rate > 0.02);
            let mut needs_point = !cuts.is_empty() || points.chosen.len() < ENOUGH;
            // The last candidate is the default. In one set of four, that is a complex one.
            let turns: &[usize] = match (varies, (set + set / 4) % 4) {
                (false, _) => &[0],
                (true, 3) => &[0, 1, 2],
                (true, _) => &[2, 1, 0],
            };
            for turn in turns {
                let (mut kind, mut x) = candidate(set, *turn, rate, &mut random);
                if domain.is_real && !x.is_real() {
                    (kind, x) = (SMALL, Complex::from_f64(x.re));
                }
                machine.set_variable(x);
                if let Some(admitted) = admitted
                    && domain.conditions.iter().any(|&condition| machine.get(condition).re != 1.0)
                {
                    (kind, x) = (SMALL, Complex::from_f64(admitted));
                    machine.set_variable(x);
                }
                let (point, pattern) = (TestPoint { set, x }, pattern(&machine, &cuts, kind));
                let is_default = needs_point && turns.last() == Some(turn);
                if kind == FAR {
                    far.extend(pattern.map(|pattern| (pattern, point)));
                } else if pattern.is_some_and(|pattern| seen.insert(pattern)) || is_default {
                    points.chosen.push(point);
                    needs_point = false;
                } else {
                    points.spare.push(point);
                }
            }
        }
        points.chosen.extend(far.into_iter().filter(|entry| seen.insert(entry.0)).map(|entry| entry.1));
        if let Some(integrand) = domain.real_integrand {
            points.prefer_real(code, integrand, domain.extent);
        }
        points
    }

    /// Keeps only the points at which the integrand is real, if there are enough of them or no others count.
    fn prefer_real(&mut self, code: &Code, integrand: Slot, extent: Extent) {
        let plan = code.plan([integrand]);
        spend(plan.len() as u64 * 8);
        let mut machine = Machine::<f64>::new(code, &plan);
        let [mut chosen, mut spare] = [&self.chosen, &self.spare].map(|points| {
            Vec::from_iter(points.iter().copied().filter(|point| {
                machine.set_parameters(self.parameters(point.set));
                machine.set_variable(point.x);
                let value = machine.get(integrand);
                value.is_real() && value.is_finite()
            }))
        });
        if chosen.len() + spare.len() >= ENOUGH || extent == Extent::WhereReal {
            let missing = (self.chosen.len() - chosen.len()).min(spare.len());
            chosen.extend(spare.drain(..missing));
            (self.chosen, self.spare) = (chosen, spare);
        }
    }
}

fn parameter_sets(count: usize, random: &mut Random) -> Vec<Complex<f64>> {
    let mut values = vec![Complex::ZERO; SETS * count];
    for signs in 0..SETS / 2 {
        for index in 0..count {
            let sign = match SIGN_MASKS.get(index) {
                Some(mask) if (signs & mask).count_ones() % 2 == 1 => -1.0,
                None if signs > 0 => random.pick(&SIGNS),
                _ => 1.0,
            };
            let place = random.between(0.0, 1.0);
            for (set, place) in [(signs, place), (signs + SETS / 2, 1.0 - place)] {
                values[set * count + index] = Complex::from_f64(sign * (0.25 + place * (1.0 + 1.5 * place)));
            }
        }
    }
    values
}

/// Kinds of point below this are the eight quarter turns from -2π to 2π.
const COMPLEX: u64 = 8;
const SMALL: u64 = 10;
const FAR: u64 = 11;

/// The kind and place of a value of x. The first two of a set are half a turn apart.
fn candidate(set: usize, turn: usize, rate: Option<f64>, random: &mut Random) -> (u64, Complex<f64>) {
    // The other terms keep the quadrant independent of the signs of the parameters.
    let shuffled = set + set / 4 * 3 + set / 16 * 2;
    if turn < 2 {
        let quarter = (shuffled + 4 + 2 * turn) % 8;
        let width = rate.map_or(0.8, |rate| FRAC_PI_2 / rate);
        return (
            quarter as u64,
            Complex::from_f64((quarter as f64 - 4.0 + random.between(0.02, 0.98)) * width),
        );
    }
    let sign = random.pick(&SIGNS);
    let (kind, size) = match (set + set / 4) % 8 {
        1 | 3 | 4 | 7 => {
            let unit = rate.map_or(1.0, f64::recip);
            let x =
                Complex { re: unit * random.between(-3.0, 3.0), im: unit * sign * random.between(0.1, 1.4) };
            return (COMPLEX + u64::from(sign < 0.0), x);
        }
        0 => (SMALL, random.between(0.02, 0.3)),
        6 => (FAR, random.between(2.3, 5.5).exp()),
        _ => (FAR, random.between(3.2, 9.0)),
    };
    (kind, Complex::from_f64(sign * size))
}

fn cuts(code: &Code, plan: &Schedule) -> Vec<Cut> {
    let cut = |&(_, op): &(Slot, Op)| match op {
        Op::Sqrt(slot) | Op::Log(slot) => Some(Cut { slot, branch_point: 0.0 }),
        Op::Call(index) => match &code.calls[index as usize] {
            (Routine::ProductLog, z) => Some(Cut { slot: z[0], branch_point: -(-1f64).exp() }),
            (Routine::Hypergeometric(_) | Routine::Function(_) | Routine::Stepwise(_), z) => {
                Some(Cut { slot: z[z.len() - 1], branch_point: 0.0 })
            }
            _ => None,
        },
        _ => None,
    };
    plan.steps().filter_map(cut).filter(|cut| code.stage(cut.slot) != Stage::Once).collect()
}

/// A hash of where the arguments lie, unless one overflows. An argument that is not real may have
/// wound round its branch point, so then the kind of point counts too.
fn pattern(machine: &Machine<f64>, cuts: &[Cut], kind: u64) -> Option<u64> {
    cuts.iter().try_fold(0u64, |hash, cut| {
        let z = machine.get(cut.slot);
        let side = u64::from(z.re < cut.branch_point);
        let place = if z.is_real() { side } else { side + 2 * u64::from(z.im < 0.0) + 4 * (kind + 1) };
        z.is_finite().then(|| (hash.rotate_left(7) ^ place).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    })
}
