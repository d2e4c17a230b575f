//! The real zeros of an expression. Roots are removed by their norms, which may add zeros.

use std::rc::Rc;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Constant, Expr, Func, Interval, Node, Rational, UPoly};

use super::Line;
use super::kernel::{InKernel, atoms, map_atoms, unknown};
use super::roots::Level;

/// What finding the zeros of one function may spend.
const ZEROS_WORK: u64 = 200_000;
/// How many roots, steps and kernels may be removed one after another.
const MAX_DEPTH: u32 = 10;
/// How many intervals are tried to show that a function has no zero.
const MAX_INTERVALS: usize = 200;

/// A point of the line, or points that are one period apart.
#[derive(Clone, Debug)]
pub struct LinePoint {
    pub at: Expr,
    /// Otherwise `at` is a fraction that is close.
    pub is_exact: bool,
    pub value: f64,
    /// It is positive for the sample values of the parameters.
    pub period: Option<(Expr, f64)>,
}

impl LinePoint {
    pub fn value_after(&self, turns: f64) -> f64 {
        self.value + self.period.as_ref().map_or(0.0, |period| turns * period.1)
    }
}

type Zeros = Option<Vec<LinePoint>>;

fn union(parts: impl IntoIterator<Item = Zeros>) -> Zeros {
    Some(parts.into_iter().collect::<Option<Vec<_>>>()?.concat())
}

/// The product of the conjugates of an expression over its largest root, if it has one.
pub fn norm(expr: &Expr, var: &Expr) -> Option<Coef> {
    let radicals: Vec<Expr> = atoms(expr, var).into_iter().filter(is_radical).collect();
    let base = radicals.iter().map(Expr::base).max_by_key(|base| base.leaf_count())?;
    let exponents =
        radicals.iter().filter(|own| own.base() == base).filter_map(|own| own.exponent().as_number());
    let unit = exponents.fold(Rational::ONE, |unit, exponent| unit.gcd(exponent));
    let (t, degree) = (unknown(), unit.recip());
    let in_root = map_atoms(expr, var, &mut |atom| match is_radical(atom) && atom.base() == base {
        true => t.pow(&(atom.exponent() * Expr::from(degree.clone()))),
        false => atom.clone(),
    });
    let relation =
        UPoly::monomial(Coef::one(), degree.to_integer()? as usize) - UPoly::constant(Coef::from(base));
    let above = UPoly::fraction(&Coef::from(&in_root), &t).0.rem(&relation);
    Some(if above.degree() == 0 { above.coef(0) } else { relation.resultant(&above) })
}

fn is_radical(atom: &Expr) -> bool {
    atom.exponent().as_number().is_some_and(|exponent| !exponent.is_integer())
}

/// The a, b and g of a + b·g, where g is the one term with the variable.
fn affine(expr: &Expr, var: &Expr) -> Option<(Expr, Expr, Expr)> {
    let (fixed, varying): (Vec<_>, Vec<_>) =
        expr.terms().iter().cloned().partition(|term| term.is_free_of(var));
    let [term] = &varying[..] else { return None };
    let (scale, core) = term.split_constant(var);
    if core.terms().len() == 1 {
        return Some((Expr::sum(fixed), scale, core));
    }
    let (offset, inner_scale, core) = affine(&core, var)?;
    Some((Expr::sum(fixed) + &scale * offset, scale * inner_scale, core))
}

impl Line {
    /// Places among which are all the isolated real zeros, unless those cannot be found.
    pub fn zeros(&self, expr: &Expr) -> Option<Rc<[LinePoint]>> {
        if let Some(known) = self.zeros.borrow().get(expr) {
            return known.clone();
        }
        let found = match self.range(expr, Interval::REAL).is_some_and(Interval::is_nonzero) {
            true => Some(Vec::new()),
            false => attempt(ZEROS_WORK, || self.solve(expr, MAX_DEPTH)).flatten(),
        };
        let found: Option<Rc<[LinePoint]>> =
            found.or_else(|| self.has_no_zero(expr).then(Vec::new)).map(Rc::from);
        self.zeros.borrow_mut().insert(expr.clone(), found.clone());
        found
    }

    fn solve(&self, expr: &Expr, depth: u32) -> Zeros {
        let (var, depth) = (&self.var, depth.checked_sub(1)?);
        match expr.node() {
            _ if expr.is_free_of(var) => return Some(Vec::new()),
            Node::Product(factors) => {
                return union(factors.iter().map(|factor| self.solve(factor, depth + 1)));
            }
            Node::Power(_, exponent) if exponent.as_number().is_some_and(Rational::is_negative) => {
                return Some(Vec::new());
            }
            Node::Power(base, _) => return self.solve(base, depth + 1),
            _ => {}
        }
        if let Some((offset, scale, core)) =
            affine(expr, var).filter(|own| atoms(&own.2, var) == [own.2.clone()])
            && let Some(places) = self.level(&core, &Level::exact(-offset / scale), depth)
        {
            return Some(places);
        }
        let all = atoms(expr, var);
        if let Some((step, pieces)) = all.iter().find_map(|atom| Some((atom, pieces_of(atom)?))) {
            return union(pieces.iter().map(|piece| self.solve(&expr.substitute(step, piece), depth)));
        }
        if let Some(form) = InKernel::single(expr, var).filter(|form| form.kernel != *expr) {
            return self.solve_in(&form, depth);
        }
        if all.iter().any(is_radical) {
            // A norm of zero belongs to a function that vanishes on whole cells, as sqrt(x²) - x does.
            let norm = norm(expr, var)?;
            let factors = if norm.is_zero() { Vec::new() } else { norm.factors().1 };
            return union(
                factors.iter().filter(|own| own.1 > 0).map(|own| self.solve(&own.0.to_expr(), depth)),
            );
        }
        let form = InKernel::periodic(expr, var)?;
        let at_infinity = match form.kernel.as_unary() {
            Some((_, half)) if form.numerator().degree() < form.denominator().degree() => {
                self.solve(&half.apply(Func::Cos), depth)
            }
            _ => Some(Vec::new()),
        };
        union([self.solve_in(&form, depth), at_infinity])
    }

    fn solve_in(&self, form: &InKernel, depth: u32) -> Zeros {
        union(self.real_roots(&form.numerator())?.iter().map(|root| self.level(&form.kernel, root, depth)))
    }

    /// Where an atom has a given value.
    fn level(&self, atom: &Expr, level: &Level, depth: u32) -> Zeros {
        let r = &level.value;
        let value = self.value(r, 0.0)?;
        let at = |argument: &Expr, value: Expr, period: Option<Expr>| {
            self.reach(argument, &Level { value, ..level.clone() }, period, depth)
        };
        let none = Some(Vec::new());
        if value.im != 0.0 {
            return none.filter(|_| *atom == self.var);
        }
        let (func, z) = match atom.node() {
            Node::Symbol(_) => return at(atom, r.clone(), None),
            Node::Power(base, exponent) if base.is_free_of(&self.var) && !exponent.holds_i() => {
                let is_positive = self.constant(base).filter(|base| *base > 0.0).map(|_| value.re > 0.0)?;
                let scale = if base.is_constant(Constant::E) { Expr::one() } else { base.apply(Func::Log) };
                return if is_positive { at(exponent, r.apply(Func::Log) / scale, None) } else { none };
            }
            Node::Power(base, exponent) if exponent.is_free_of(&self.var) => {
                let size = if value.re < 0.0 { -r } else { r.clone() };
                return match value.re == 0.0 {
                    true => self.solve(base, depth),
                    false if exponent.as_number().is_some_and(|own| own.abs() < Rational::ONE) => {
                        if value.re > 0.0 { at(base, r.pow(&exponent.recip()), None) } else { none }
                    }
                    false => union(
                        [1, -1].map(|sign| at(base, Expr::int(sign) * size.pow(&exponent.recip()), None)),
                    ),
                };
            }
            _ => atom.as_unary()?,
        };
        let (half_turn, turn) = (Some(Expr::pi()), Some(Expr::int(2) * Expr::pi()));
        let inverse = || func.inverse().map(|inverse| r.apply(inverse));
        match func {
            Func::Cot if value.re == 0.0 => at(z, Expr::pi() * Expr::ratio(1, 2), half_turn),
            Func::Sec | Func::Csc | Func::Cot | Func::Sech | Func::Csch | Func::Coth => {
                let (p, q) = func.sine_cosine_powers()?;
                let reciprocal = z.apply(Func::from_sine_cosine_powers((-p, -q), func.is_hyperbolic())?);
                if value.re == 0.0 {
                    none
                } else {
                    self.level(&reciprocal, &Level { value: r.recip(), ..level.clone() }, depth)
                }
            }
            Func::Sin | Func::Cos if value.re.abs() > 1.0 => none,
            Func::Sin | Func::Cos if value.re == 0.0 => at(z, inverse()?, half_turn),
            Func::Sin => union([at(z, inverse()?, turn.clone()), at(z, Expr::pi() - inverse()?, turn)]),
            Func::Cos => union([at(z, inverse()?, turn.clone()), at(z, -inverse()?, turn)]),
            Func::Tan => at(z, inverse()?, half_turn),
            Func::Tanh if value.re.abs() >= 1.0 => none,
            Func::Cosh if value.re < 1.0 => none,
            Func::Cosh => union([at(z, inverse()?, None), at(z, -inverse()?, None)]),
            Func::ArcCot | Func::ArcCsc | Func::ArcCoth | Func::ArcCsch if value.re == 0.0 => none,
            Func::Log => at(z, r.exp(), None),
            Func::ProductLog => at(z, r * r.exp(), None),
            Func::Erf | Func::Erfi | Func::SinIntegral | Func::SinhIntegral if value.re == 0.0 => {
                self.solve(z, depth)
            }
            _ => at(z, inverse()?, None),
        }
    }

    /// Where an argument has a value, give or take whole periods.
    fn reach(&self, argument: &Expr, level: &Level, period: Option<Expr>, depth: u32) -> Zeros {
        let linear = affine(argument, &self.var).filter(|own| own.2 == self.var).or_else(|| {
            let slope = argument
                .derivative(&self.var)
                .filter(|slope| slope.is_free_of(&self.var) && !argument.has_steps())?;
            let is_polynomial = atoms(argument, &self.var) == [self.var.clone()];
            is_polynomial.then(|| (argument.substitute(&self.var, &Expr::zero()), slope, self.var.clone()))
        });
        let Some((offset, slope, _)) = linear else {
            let mut places = period.is_none().then(|| self.solve(&(argument - &level.value), depth))??;
            places.iter_mut().for_each(|place| place.is_exact &= level.is_exact);
            return Some(places);
        };
        let at = (&level.value + offset.distribute(&Expr::int(-1))).distribute(&slope.recip());
        let period = match period.map(|period| period / &slope) {
            Some(period) => self
                .constant(&period)
                .map(|size| Some((if size < 0.0 { -period } else { period }, size.abs())))?,
            None => None,
        };
        Some(
            self.constant(&at)
                .map(|value| LinePoint { at, is_exact: level.is_exact, value, period })
                .into_iter()
                .collect(),
        )
    }

    /// Whether interval arithmetic shows it, as for 1 + x² + exp x.
    fn has_no_zero(&self, expr: &Expr) -> bool {
        let mut pending = vec![Interval::REAL];
        for _ in 0..MAX_INTERVALS {
            let Some(part) = pending.pop() else { return true };
            if !self.range(expr, part).is_some_and(Interval::is_nonzero) {
                let middle = ((part.low.atan() + part.high.atan()) / 2.0).tan();
                pending.extend([Interval::new(part.low, middle), Interval::new(middle, part.high)]);
            }
        }
        false
    }

    fn range(&self, expr: &Expr, part: Interval) -> Option<Interval> {
        match expr.node() {
            _ if *expr == self.var => Some(part),
            Node::Symbol(_) => self.constant(expr).map(|value| Interval::new(value, value)),
            _ => Interval::combine(expr, &mut |operand| self.range(operand, part)),
        }
    }
}

/// The analytic functions of which a function with steps is made, if they are few.
fn pieces_of(atom: &Expr) -> Option<Vec<Expr>> {
    Some(match atom.as_call()? {
        (Func::Abs, [z]) => vec![z.clone(), -z],
        (Func::Sign, _) => vec![Expr::one(), Expr::int(-1)],
        (Func::UnitStep | Func::HeavisideTheta, _) => vec![Expr::one(), Expr::zero()],
        (Func::Min | Func::Max, arguments) => arguments.to_vec(),
        (Func::Piecewise, arguments) => arguments.iter().step_by(2).cloned().collect(),
        _ => return None,
    })
}
