//! Generated integrands with steps, corners and poles, at scales from 1e-12 to 1e12.
//!
//! Each is written in u = x/scale and p = a/unit, where nothing is large or small. Its true value comes
//! from Gauss's rule in `f64`, between break points that are known in closed form. None of saturint's
//! mathematics has a part in that. `GENERATED_INTEGRALS` sets the number of integrals.

use std::f64::consts::PI;
use std::time::Duration;

use saturint::{Integrator, Outcome, Problem, Status};
use saturint_algebra::{Expr, Random};
use saturint_syntax::parse;

use crate::common::{admits, number};

/// The values of p that are tried, in thousandths.
const PARAMETERS: [i64; 10] = [-31_070, -2_370, -430, -7, 9, 370, 830, 1_610, 5_190, 47_300];

/// A function g(u, p), and all u at which it is zero.
struct Argument(&'static str, fn(f64, f64) -> f64, fn(f64) -> Vec<f64>);

const ARGUMENTS: &[Argument] = &[
    Argument("u - p", |u, p| u - p, |p| vec![p]),
    Argument("p*u - 1", |u, p| p * u - 1.0, |p| vec![1.0 / p]),
    Argument("u^2 - p", |u, p| u * u - p, |p| vec![p.sqrt(), -p.sqrt()]),
    Argument("u^2 - p^2", |u, p| u * u - p * p, |p| vec![p, -p]),
    Argument("u^3 + p", |u, p| u.powi(3) + p, |p| vec![-p.cbrt()]),
    Argument(
        "u^2 - 2*u + p",
        |u, p| u * u - 2.0 * u + p,
        |p| vec![1.0 + (1.0 - p).sqrt(), 1.0 - (1.0 - p).sqrt()],
    ),
    Argument("exp(u) - p", |u, p| u.exp() - p, |p| vec![p.ln()]),
    Argument("2 - abs(u - p)", |u, p| 2.0 - (u - p).abs(), |p| vec![p - 2.0, p + 2.0]),
    Argument(
        "cos(u) - p",
        |u, p| u.cos() - p,
        |p| vec![p.acos(), -p.acos(), 2.0 * PI - p.acos(), p.acos() - 2.0 * PI],
    ),
];

/// A function of g, and whether it has a pole at g = 0.
struct Outer(&'static str, fn(f64) -> f64, bool);

const OUTERS: &[Outer] = &[
    Outer("abs(g)", f64::abs, false),
    Outer("sign(g)", f64::signum, false),
    Outer("UnitStep(g)", |g| f64::from(g >= 0.0), false),
    Outer("max(0, g)", |g| g.max(0.0), false),
    Outer("min(g, 2*g)", |g| g.min(2.0 * g), false),
    Outer("Piecewise((3, g < 0), (g, True))", |g| if g < 0.0 { 3.0 } else { g }, false),
    Outer("1/g", f64::recip, true),
    Outer("1/g^2", |g| g.powi(-2), true),
    Outer("1/abs(g)", |g| g.abs().recip(), true),
];

/// A smooth function that is not zero at any pole that is drawn.
struct Smooth(&'static str, fn(f64) -> f64);

const SMOOTH: &[Smooth] = &[
    Smooth("1", |_| 1.0),
    Smooth("1", |_| 1.0),
    Smooth("u", |u| u),
    Smooth("u^2 + 1", |u| u * u + 1.0),
    Smooth("exp(-u)", |u| (-u).exp()),
];

struct Drawn {
    argument: &'static Argument,
    outer: &'static Outer,
    factor: &'static Smooth,
    term: &'static Smooth,
    /// The powers of ten of the scale and of the unit.
    powers: [i64; 2],
    /// The bounds of u, in sevenths.
    bounds: [i64; 2],
    /// The value of p, unless it is left as a parameter.
    fixed: Option<i64>,
    is_definite: bool,
}

impl Drawn {
    fn new(seed: u64) -> Drawn {
        let mut random = Random::new(seed);
        let mut below = |count: usize| random.below(count);
        let lower = below(40) as i64 - 28;
        Drawn {
            argument: &ARGUMENTS[below(ARGUMENTS.len())],
            outer: &OUTERS[below(OUTERS.len())],
            factor: &SMOOTH[below(SMOOTH.len())],
            term: &SMOOTH[below(SMOOTH.len())],
            powers: [below(25) as i64 - 12, below(25) as i64 - 12],
            bounds: [lower, lower + 1 + below(28) as i64],
            fixed: (below(3) == 0).then(|| PARAMETERS[below(PARAMETERS.len())]),
            is_definite: below(3) > 0,
        }
    }

    fn x(&self, sevenths: i64) -> String {
        format!("{sevenths}/7*10^({})", self.powers[0])
    }

    fn a(&self, thousandths: i64) -> String {
        format!("{thousandths}/1000*10^({})", self.powers[1])
    }

    fn integrand(&self) -> String {
        let read = |text: &str| parse(text, "x").unwrap();
        let whole = format!("(({})*{} + {})/s", self.factor.0, self.outer.0, self.term.0);
        let a = self.fixed.map_or("a".into(), |value| self.a(value));
        let values = [
            ("g", self.argument.0.to_string()),
            ("u", "x/s".into()),
            ("s", format!("10^({})", self.powers[0])),
            ("p", format!("({a})/10^({})", self.powers[1])),
        ];
        let put = |expr: Expr, (name, value): &(&str, String)| expr.substitute(&read(name), &read(value));
        saturint_syntax::infix(&values.iter().fold(read(&whole), put))
    }

    /// The integral at a value of p, unless it diverges.
    fn area(&self, p: f64) -> Option<f64> {
        let [lower, upper] = self.bounds.map(|bound| bound as f64 / 7.0);
        let mut points = (self.argument.2)(p);
        points.retain(|point| (lower..=upper).contains(point));
        if self.outer.2 && !points.is_empty() {
            return None;
        }
        // Two arguments have a corner or a peak of their own at p, and others at 0 or 1.
        points.extend([p, 0.0, 1.0].iter().filter(|point| (lower..upper).contains(point)));
        points.extend([lower, upper]);
        points.sort_by(f64::total_cmp);
        let f = |u| (self.factor.1)(u) * (self.outer.1)((self.argument.1)(u, p)) + (self.term.1)(u);
        Some(points.windows(2).map(|ends| gauss(f, ends[0], ends[1])).sum())
    }
}

/// Gauss's rule with three points, on panels that crowd towards the ends.
fn gauss(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const PANELS: usize = 2000;
    let edge = |k: usize| from + (to - from) * (1.0 - (PI * k as f64 / PANELS as f64).cos()) / 2.0;
    let panel = |k: usize| {
        let (middle, half) = ((edge(k + 1) + edge(k)) / 2.0, (edge(k + 1) - edge(k)) / 2.0);
        let offset = half * 0.6f64.sqrt();
        half * (5.0 * f(middle - offset) + 8.0 * f(middle) + 5.0 * f(middle + offset)) / 9.0
    };
    if from < to { (0..PANELS).map(panel).sum() } else { 0.0 }
}

/// Whether a claim was made, or else how it is wrong.
type Comparison = Result<bool, String>;

/// Compares an outcome with the truth at one value of p.
fn compare(drawn: &Drawn, outcome: &Outcome, thousandths: i64) -> Comparison {
    let (a, truth) = (drawn.a(thousandths), drawn.area(thousandths as f64 / 1000.0));
    if !admits(outcome, &[("a", &a)]) {
        return Ok(false);
    }
    let found = match (&outcome.value, &outcome.antiderivative, truth) {
        (_, _, Some(_)) if outcome.status == Status::Diverges => return Err("it converges".into()),
        (_, _, None) if outcome.status == Status::Diverges => return Ok(true),
        (Some(_), _, None) => return Err("it diverges".into()),
        (Some(value), _, _) => number(value, &[("a", &a)])?,
        (_, Some(answer), Some(_)) if outcome.continuous => {
            let at = |bound| {
                let x = parse(&drawn.x(bound), "x").unwrap();
                let answer = parse(&answer.to_string(), "x").unwrap();
                answer
                    .substitute(&Expr::symbol("a"), &parse(&a, "x").unwrap())
                    .substitute(&Expr::symbol("x"), &x)
            };
            let rise = at(drawn.bounds[1]) - at(drawn.bounds[0]);
            let rise = saturint_numeric::approximate(&rise, 15).ok_or("it has no value")?.value();
            if rise.im.abs() > 1e-9 { return Err(format!("it rises by {rise}")) } else { rise.re }
        }
        _ => match (outcome.approximation.as_ref().and_then(|digits| digits.parse().ok()), truth) {
            (Some(_), None) => return Err("it diverges, but has digits".into()),
            (Some(digits), _) if outcome.warnings.is_empty() => digits,
            _ => return Ok(false),
        },
    };
    let truth = truth.expect("divergence was dealt with");
    if (found - truth).abs() > 1e-7 * (1.0 + truth.abs()) {
        return Err(format!("it is {truth} and not {found}"));
    }
    Ok(true)
}

#[test]
fn no_generated_integral_is_wrong() {
    let count = std::env::var("GENERATED_INTEGRALS").map_or(60, |count| count.parse().unwrap());
    // A few integrals would take minutes to use up the default work.
    let builder = Integrator::builder().real(true).cases(true).max_work(40_000_000);
    let integrator = builder.timeout(Duration::MAX).build().unwrap();
    let (mut answered, mut values, mut faults) = (0, 0, Vec::new());
    let solve = |seed| {
        let drawn = Drawn::new(seed);
        let mut problem = Problem::parse(&drawn.integrand(), Some("x")).unwrap();
        if drawn.is_definite {
            problem = problem.between(&drawn.x(drawn.bounds[0]), &drawn.x(drawn.bounds[1])).unwrap();
        }
        let outcome = integrator.solve(&problem).unwrap();
        let tried = drawn.fixed.map_or(PARAMETERS.to_vec(), |fixed| vec![fixed]);
        let verdicts = Vec::from_iter(tried.into_iter().map(|p| (p, compare(&drawn, &outcome, p))));
        (drawn, outcome, verdicts)
    };
    let tally = |(drawn, outcome, verdicts): (Drawn, Outcome, Vec<(i64, Comparison)>)| {
        let claims = verdicts.iter().filter(|(_, verdict)| *verdict == Ok(true)).count();
        answered += u64::from(claims > 0);
        values += claims;
        if let Some((p, Err(fault))) = verdicts.iter().find(|(_, verdict)| verdict.is_err()) {
            let (integrand, [from, to]) = (drawn.integrand(), drawn.bounds.map(|bound| drawn.x(bound)));
            faults.push(format!("{integrand} | {from}..{to} at a = {}: {fault}: {outcome}", drawn.a(*p)));
        }
        Ok::<(), ()>(())
    };
    integrator.batch(0..count, solve, tally).unwrap();
    println!("{answered} of {count} integrals were answered, and compared at {values} values");
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(2 * answered > count, "only {answered} of {count} were answered");
}
