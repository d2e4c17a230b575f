//! The check of a value against quadrature.

use std::cell::{Cell, OnceCell};

use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Expr, Func, Random, Rational};
use saturint_analysis::asymptotics::constants::shortest;
use saturint_analysis::cases::{Region, draw};
use saturint_analysis::{Choice, Judge, Sample, substituted};
use saturint_numeric::Approximation;
use saturint_rewrites::definite::{Agreement, Definite, Sense, agreement};

/// At how many samples of the parameters a value is checked, and how many are drawn for that.
const CHECKS: usize = 3;
const DRAWS: usize = 8;
/// A sample near an edge lies this share of the way from the edge to an inner sample.
const NEAR_EDGE: (i64, i64) = (1, 8);
/// The work of the quadrature for one check.
const QUADRATURE_WORK: u64 = 40_000_000;
/// The factors by which parameters are moved away from the usual samples, which lie near 1.
const OTHER_SCALES: [(i64, i64); 2] = [(1, 200), (200, 1)];
/// A check at such a scale needs no result, and is given up at this many times the work of a usual one,
/// or at this work if that is more.
const OTHER_SCALE_EFFORT: u64 = 2;
const OTHER_SCALE_WORK: u64 = 100_000;

/// Judges the values that one search finds, at the sample of that search.
pub struct Gate<'a> {
    /// An ordinary integral, also if a principal value was asked for.
    integral: &'a Definite,
    sample: &'a [(Expr, Rational)],
    estimate: OnceCell<Option<Approximation>>,
    /// How many values were shown to it, how many did not pass, and how many of those were false.
    pub candidates: Cell<usize>,
    pub refused: Cell<usize>,
    pub refuted: Cell<usize>,
}

impl<'a> Gate<'a> {
    pub fn new(integral: &'a Definite, sample: &'a [(Expr, Rational)]) -> Gate<'a> {
        let [candidates, refused, refuted] = Default::default();
        Gate { integral, sample, estimate: OnceCell::new(), candidates, refused, refuted }
    }

    /// The value if it passes, in its shortest form if that passes too.
    pub fn admit(&self, value: &Expr, judge: &Judge) -> Option<Expr> {
        self.candidates.update(|count| count + 1);
        if !self.passes(value) {
            return None;
        }
        let short = shortest(value, judge);
        Some(if self.passes(&short) { short } else { value.clone() })
    }

    fn passes(&self, value: &Expr) -> bool {
        let estimate = self.estimate.get_or_init(|| estimate(self.integral, self.sample));
        match compare(value, self.sample, estimate.as_ref()) {
            Agreement::Agrees => return true,
            // With parameters, other samples are still to come.
            Agreement::Unclear if !self.sample.is_empty() => return true,
            Agreement::Differs => self.refuted.update(|count| count + 1),
            Agreement::Unclear | Agreement::NoValue => {}
        }
        self.refused.update(|count| count + 1);
        false
    }
}

/// Checks a value throughout the region in which the judge's choices hold.
pub struct Checker<'a> {
    pub integral: &'a Definite,
    pub sense: Sense,
    pub value: &'a Expr,
    pub judge: &'a Judge,
}

impl Checker<'_> {
    /// Whether quadrature agrees inside the region, and differs neither near its edges nor at other scales.
    ///
    /// Where convergence is not proved, quadrature must succeed at every sample, and at more of them.
    pub fn confirms(&self, region: &Region, is_convergence_proved: bool) -> bool {
        let symbols = Vec::from_iter(self.judge.sample().iter().map(|(name, _)| name.clone()));
        let (assumptions, mut random) = (self.judge.assumptions(), Random::new(1));
        let (work_at_start, mut agreed) = (Budget::current().work, 0);
        for sample in (0..DRAWS).filter_map(|_| draw(&symbols, &assumptions, &mut random)) {
            match self.verdict(&sample) {
                Agreement::Agrees => agreed += 1,
                Agreement::Differs => return false,
                Agreement::Unclear if !is_convergence_proved => return false,
                _ => {}
            }
            if is_convergence_proved && agreed == CHECKS {
                break;
            }
        }
        if agreed < CHECKS - 1 {
            return false;
        }
        let usual_work = (work_at_start - Budget::current().work) / agreed as u64;
        !self.differs_near_an_edge(region) && !self.differs_at_another_scale(usual_work, &mut random)
    }

    fn differs_near_an_edge(&self, region: &Region) -> bool {
        let mut edges = [&self.judge.choices()[..], &region.choices].concat();
        edges.retain(|edge| edge.relation != Func::Equal);
        edges
            .iter()
            .filter_map(|edge| self.near_edge(edge))
            .any(|near| self.verdict(&near) == Agreement::Differs)
    }

    fn differs_at_another_scale(&self, usual_work: u64, random: &mut Random) -> bool {
        let work = (OTHER_SCALE_EFFORT * usual_work).max(OTHER_SCALE_WORK);
        OTHER_SCALES.iter().any(|&(above, below)| {
            let far = self.scaled(&Rational::new(above, below), random);
            far.is_some_and(|far| attempt(work, || self.verdict(&far)) == Some(Agreement::Differs))
        })
    }

    fn verdict(&self, sample: &[(Expr, Rational)]) -> Agreement {
        let numeric = attempt(u64::MAX, || self.integral.map(|part| at_sample(part, sample)));
        let ordinary = numeric.and_then(|numeric| numeric.for_quadrature(self.sense));
        compare(self.value, sample, ordinary.and_then(|ordinary| estimate(&ordinary, &[])).as_ref())
    }

    fn admits(&self, sample: &[(Expr, Rational)]) -> bool {
        let holds = |condition: &Expr| {
            attempt(u64::MAX, || substituted(condition, sample).as_truth()) == Some(Some(true))
        };
        self.judge.assumptions().conditions().iter().all(holds)
    }

    /// The judge's sample with some of its values multiplied by a factor, if such a one is in the region.
    ///
    /// One alone is tried first, since an integral often depends on their ratios alone.
    fn scaled(&self, factor: &Rational, random: &mut Random) -> Option<Sample> {
        let usual = self.judge.sample();
        let order = random.shuffled((0..usual.len()).collect());
        for &at in &order {
            let mut single = usual.to_vec();
            single[at].1 = &single[at].1 * factor;
            if self.admits(&single) {
                return Some(single);
            }
        }
        let mut sample = usual.to_vec();
        for at in order {
            sample[at].1 = &sample[at].1 * factor;
            if self.admits(&sample) {
                return Some(sample);
            }
        }
        None
    }

    /// The judge's sample, with one parameter moved most of the way to where a choice ends.
    fn near_edge(&self, edge: &Choice) -> Option<Sample> {
        let (name, root) = edge.solution(|slope| !slope.has_symbols())?;
        if self.judge.assumptions().is_integer(&name) {
            return None;
        }
        let mut sample = self.judge.sample().to_vec();
        let edge = attempt(u64::MAX, || substituted(&root, &sample))?.as_number()?.clone();
        let (_, value) = sample.iter_mut().find(|(own, _)| *own == name)?;
        *value = &edge + (&*value - &edge) * Rational::new(NEAR_EDGE.0, NEAR_EDGE.1);
        self.admits(&sample).then_some(sample)
    }
}

fn estimate(integral: &Definite, sample: &[(Expr, Rational)]) -> Option<Approximation> {
    attempt(QUADRATURE_WORK, || integral.map(|part| at_sample(part, sample)).estimate())?
}

fn compare(value: &Expr, sample: &[(Expr, Rational)], estimate: Option<&Approximation>) -> Agreement {
    attempt(QUADRATURE_WORK, || agreement(&at_sample(value, sample), estimate)).unwrap_or(Agreement::NoValue)
}

/// The expression with numbers for its parameters, and for undefined functions of them.
///
/// The name of such a function is a parameter too. With the value c, it stands for sin(c z + 1).
fn at_sample(expr: &Expr, sample: &[(Expr, Rational)]) -> Expr {
    fn with_stand_ins(expr: &Expr) -> Expr {
        let expr = expr.map_children(with_stand_ins);
        match expr.as_call() {
            Some((Func::Undefined, [name, order, z])) if !expr.has_symbols() => {
                let angle = name * z + Expr::one() + order * Expr::pi() / Expr::int(2);
                name.pow(order) * angle.apply(Func::Sin)
            }
            _ => expr,
        }
    }
    let numeric = substituted(expr, sample);
    if numeric.calls(Func::Undefined) { with_stand_ins(&numeric) } else { numeric }
}
