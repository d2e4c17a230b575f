//! The exact one-sided limits of an answer at a point, or at all the points of a periodic family.

use std::cmp::Ordering;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Rational};
use saturint_analysis::asymptotics::{Approach, Limit, Quadrant, Signs, limit};
use saturint_analysis::line::{Line, with_exact_angles};

/// How far from a point its side is looked at.
pub(super) const BESIDE: f64 = 1e-6;
/// The most periods of a family after which all of an answer's waves must repeat.
const MAX_PERIODS: i64 = 12;

/// Answers questions of sign by the sample of the parameters. A survey of the others checks the result.
struct AtSample<'a>(&'a Line);

impl Signs for AtSample<'_> {
    fn chosen_sign(&self, real: &Expr) -> Option<Ordering> {
        self.0.constant(real)?.partial_cmp(&0.0)
    }

    fn assumptions(&self) -> Assumptions {
        Assumptions::current()
    }

    fn is_zero(&self, constant: &Expr) -> bool {
        match self.0.value(constant, 0.0) {
            Some(value) => value.norm() == 0.0,
            None => Signs::is_zero(&self.assumptions(), constant),
        }
    }

    fn quadrant(&self, constant: &Expr) -> Option<Quadrant> {
        let Some(value) = self.0.value(constant, 0.0) else { return Quadrant::by_parts(constant, self) };
        Some(Quadrant { real: value.re.partial_cmp(&0.0)?, imaginary: value.im.partial_cmp(&0.0)? })
    }
}

/// The limit at a point, whose value is x, from the side of this sign.
pub(super) fn one_sided(line: &Line, expr: &Expr, point: &Expr, x: f64, side: f64) -> Option<Expr> {
    let approach = if side < 0.0 { Approach::Below(point.clone()) } else { Approach::Above(point.clone()) };
    let local = attempt(u64::MAX, || beside(line, expr, x, side))?;
    match limit(&local, &line.var, &approach, &AtSample(line))? {
        Limit::Finite(value) => Some(with_exact_angles(&value)),
        _ => None,
    }
}

/// The expression just beside x, without the steps that it has there.
fn beside(line: &Line, expr: &Expr, x: f64, side: f64) -> Expr {
    let [near, other] = [side, -side].map(|side| x + side * BESIDE * x.abs().max(1.0));
    line.piece_at(expr, near).replace(&mut |part| {
        let (func, arguments) =
            part.as_call().filter(|call| call.0.has_steps() && part.contains(&line.var))?;
        let is_on_step =
            |stair: &Expr| [other, x].iter().any(|&at| line.value(stair, at) != line.value(stair, near));
        let number = |stair: &Expr| {
            Some(Expr::ratio((2.0 * line.real_value(stair, near)?) as i64, 2)).filter(|_| is_on_step(stair))
        };
        let local = match func {
            Func::Abs => number(&arguments[0].apply(Func::Sign))? * &arguments[0],
            Func::Mod | Func::Min | Func::Max | Func::Surd | Func::Piecewise => return None,
            _ => number(part)?,
        };
        Some(beside(line, &local, x, side))
    })
}

/// The whole number of periods by which a point is moved.
pub(super) fn index() -> Expr {
    Expr::symbol("#k")
}

/// How much a linear argument grows in one period, in the units after which its function repeats.
fn advance(call: &Expr, var: &Expr, period: &Expr) -> Option<Rational> {
    let (func, arguments) = call.as_call().filter(|_| call.contains(var))?;
    let unit = match func {
        Func::Floor | Func::Ceiling => Expr::one(),
        Func::EllipticE | Func::EllipticF | Func::EllipticPi => Expr::pi(),
        _ => func.is_circular().then(Expr::pi)?,
    };
    let argument = Some(&arguments[func.main_argument(arguments.len())]).filter(|own| !own.has_steps())?;
    Coef::from(&(argument.derivative(var)? * period / unit)).as_rational().cloned()
}

/// The fewest periods after which each wave of an expression is itself or its negative.
pub(super) fn repetition(expr: &Expr, var: &Expr, period: &Expr) -> i64 {
    let mut unit = Rational::ONE;
    expr.visit(&mut |part| unit = advance(part, var, period).map_or(unit.clone(), |own| unit.gcd(&own)));
    unit.recip().to_integer().filter(|count| *count <= MAX_PERIODS).unwrap_or(1)
}

/// An expression at x + k·period, with k taken out of its waves and floors.
pub(super) struct Shifted {
    pub expr: Expr,
    pub line: Line,
    /// The steps that are not periodic stand as constants under these names.
    frozen: Vec<(Expr, Expr)>,
}

impl Shifted {
    pub fn new(line: &Line, expr: &Expr, period: &Expr) -> Shifted {
        let mut frozen = Vec::new();
        let expr = whole_index().simplify(&shift(line, expr, period, &mut frozen));
        let extra = frozen.iter().map(|pair| (pair.0.clone(), 1.0)).chain([(index(), 2.0)]);
        let line = Line::with_values(
            &line.integrand,
            &line.var,
            line.values().iter().cloned().chain(extra).collect(),
        );
        Shifted { expr, line, frozen }
    }

    /// A function of k, at a value of k.
    pub fn at(&self, function: &Expr, k: &Expr) -> Expr {
        self.frozen
            .iter()
            .fold(function.substitute(&index(), k), |expr, (name, step)| expr.substitute(name, step))
    }
}

pub(super) fn whole_index() -> Assumptions {
    Assumptions::current().and(&index().element_of(Func::Integers)).unwrap_or_default()
}

fn shift(line: &Line, expr: &Expr, period: &Expr, frozen: &mut Vec<(Expr, Expr)>) -> Expr {
    let (var, k) = (&line.var, index());
    expr.replace(&mut |part| {
        if part == var {
            return Some(var + &k * period);
        }
        let (func, arguments) = part.as_call().filter(|_| part.contains(var))?;
        let is_fixed = || line.critical_places(&[part]).0.iter().all(|place| place.period.is_none());
        if matches!(func, Func::Sign | Func::UnitStep | Func::HeavisideTheta) && is_fixed() {
            if frozen.iter().all(|pair| pair.1 != *part) {
                frozen.push((Expr::symbol(&format!("#s{}", frozen.len())), part.clone()));
            }
            return frozen.iter().find(|pair| pair.1 == *part).map(|pair| pair.0.clone());
        }
        let count = advance(part, var, period)?.to_integer()?;
        Some(match (func, func.sine_cosine_powers()) {
            (_, Some((p, q))) => Expr::int(-1).pow(&(Expr::int((count * (p + q)).rem_euclid(2)) * &k)) * part,
            (Func::Floor | Func::Ceiling, _) => part + Expr::int(count) * &k,
            _ => {
                let mut complete = arguments.to_vec();
                complete[func.main_argument(arguments.len())] = Expr::pi() * Expr::ratio(1, 2);
                part + Expr::int(2 * count) * &k * Expr::call(func, complete)
            }
        })
    })
}
