//! The check of a value against quadrature.

use std::cell::{Cell, OnceCell};

use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Assumptions, Expr, Func, Random, Rational};
use saturint_analysis::cases::draw;
use saturint_analysis::{Choice, Judge, substituted};
use saturint_numeric::Approximation;
use saturint_rewrites::definite::{Agreement, Definite, agreement};

use super::{Equation, Solver};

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

/// A value, and the steps that lead to it.
pub(super) struct Claim<'a> {
    value: &'a Expr,
    equations: Vec<&'a Equation>,
}

impl<'a> Claim<'a> {
    pub fn new(value: &'a Expr, equations: impl IntoIterator<Item = &'a Equation>) -> Claim<'a> {
        Claim { value, equations: equations.into_iter().collect() }
    }
}

/// The values of the parameters for which a claim is made.
pub(super) struct Scope<'a> {
    pub assumptions: &'a Assumptions,
    /// One point of it, with a value for every parameter.
    pub sample: &'a [(Expr, Rational)],
    /// The choices that end it.
    pub edges: &'a [Choice],
}

impl Scope<'_> {
    fn admits(&self, sample: &[(Expr, Rational)]) -> bool {
        let holds = |condition: &Expr| {
            attempt(u64::MAX, || substituted(condition, sample).as_truth()) == Some(Some(true))
        };
        self.assumptions.conditions().iter().all(holds)
    }
}

/// Judges the values that one search finds, at the sample of that search.
pub(super) struct Gate<'a> {
    solver: &'a Solver<'a>,
    integral: &'a Definite,
    sample: &'a [(Expr, Rational)],
    estimate: OnceCell<Option<Approximation>>,
    has_rejected: Cell<bool>,
}

impl<'a> Gate<'a> {
    /// The integral is an ordinary one, also if a principal value was asked for.
    pub fn new(solver: &'a Solver<'a>, integral: &'a Definite, sample: &'a [(Expr, Rational)]) -> Gate<'a> {
        Gate { solver, integral, sample, estimate: OnceCell::new(), has_rejected: Cell::new(false) }
    }

    /// The value if it passes, in its shorter form if that passes too.
    pub fn admit(&self, claim: &Claim, shortened: impl FnOnce(&Expr) -> Expr) -> Option<Expr> {
        self.solver.statistics.borrow_mut().candidates += 1;
        if !self.passes(claim) {
            return None;
        }
        let short = shortened(claim.value);
        let is_sound = self.passes(&Claim { value: &short, equations: claim.equations.clone() });
        Some(if is_sound { short } else { claim.value.clone() })
    }

    pub fn has_rejected(&self) -> bool {
        self.has_rejected.get()
    }

    fn passes(&self, claim: &Claim) -> bool {
        let estimate = self.estimate.get_or_init(|| estimate(self.integral, self.sample));
        match compare(claim.value, self.sample, estimate.as_ref()) {
            Agreement::Agrees => true,
            // With parameters, other samples are still to come.
            Agreement::Unclear if !self.sample.is_empty() => true,
            verdict => {
                self.solver.statistics.borrow_mut().rejected += usize::from(verdict == Agreement::Differs);
                self.has_rejected.set(true);
                false
            }
        }
    }
}

impl Solver<'_> {
    /// Whether quadrature agrees with a value inside its scope, and differs neither near the edges nor at other scales.
    pub(super) fn is_confirmed(
        &self,
        integral: &Definite,
        claim: &Claim,
        scope: &Scope,
        is_convergence_proved: bool,
    ) -> bool {
        let symbols = Vec::from_iter(scope.sample.iter().map(|(name, _)| name.clone()));
        let (mut random, mut agreed) = (Random::new(1), 0);
        let work_at_start = Budget::current().work;
        for sample in (0..DRAWS).filter_map(|_| draw(&symbols, scope.assumptions, &mut random)) {
            match self.verdict(integral, claim.value, &sample) {
                Agreement::Agrees => agreed += 1,
                Agreement::Differs => return false,
                Agreement::Unclear if !is_convergence_proved => return false,
                _ => {}
            }
            if agreed == if is_convergence_proved { CHECKS } else { DRAWS } {
                break;
            }
        }
        if agreed < CHECKS - 1 {
            return false;
        }
        let usual_work = (work_at_start - Budget::current().work) / agreed as u64;
        let differs =
            |sample: &[(Expr, Rational)]| self.verdict(integral, claim.value, sample) == Agreement::Differs;
        if scope.edges.iter().filter_map(|edge| near_edge(edge, scope)).any(|sample| differs(&sample)) {
            return false;
        }
        let mut far = OTHER_SCALES
            .iter()
            .filter_map(|&(above, below)| scaled(scope, &Rational::new(above, below), &mut random));
        let work = (OTHER_SCALE_EFFORT * usual_work).max(OTHER_SCALE_WORK);
        !far.any(|sample| attempt(work, || differs(&sample)) == Some(true))
    }

    fn verdict(&self, integral: &Definite, value: &Expr, sample: &[(Expr, Rational)]) -> Agreement {
        let numeric = attempt(u64::MAX, || integral.map(|part| at_sample(part, sample)));
        let ordinary = numeric.and_then(|numeric| self.ordinary(&numeric));
        compare(value, sample, ordinary.and_then(|ordinary| estimate(&ordinary, &[])).as_ref())
    }

    /// An integral without parameters in ascending order, with its poles folded away for a principal value.
    pub(super) fn ordinary(&self, posed: &Definite) -> Option<Definite> {
        let (sign, prepared) = self.prepared(posed, &Judge::at(&[]))?;
        Some(prepared.of(Expr::int(sign) * &prepared.integrand))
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

/// The sample of a scope with some of its values multiplied by a factor, if such a one is in the scope.
///
/// One alone is tried first, since an integral often depends on their ratios alone.
fn scaled(scope: &Scope, factor: &Rational, random: &mut Random) -> Option<Vec<(Expr, Rational)>> {
    let order = random.shuffled((0..scope.sample.len()).collect());
    for &at in &order {
        let mut single = scope.sample.to_vec();
        single[at].1 = &single[at].1 * factor;
        if scope.admits(&single) {
            return Some(single);
        }
    }
    let mut sample = scope.sample.to_vec();
    for at in order {
        sample[at].1 = &sample[at].1 * factor;
        if scope.admits(&sample) {
            return Some(sample);
        }
    }
    None
}

fn near_edge(edge: &Choice, scope: &Scope) -> Option<Vec<(Expr, Rational)>> {
    let (name, root) = edge
        .solution(|slope| !slope.has_symbols())
        .filter(|(name, _)| !scope.assumptions.is_integer(name))?;
    let edge = attempt(u64::MAX, || substituted(&root, scope.sample))?.as_number()?.clone();
    let moved = |value: &Rational| &edge + (value - &edge) * Rational::new(NEAR_EDGE.0, NEAR_EDGE.1);
    let sample = Vec::from_iter(
        scope
            .sample
            .iter()
            .map(|(own, value)| (own.clone(), if *own == name { moved(value) } else { value.clone() })),
    );
    scope.admits(&sample).then_some(sample)
}
