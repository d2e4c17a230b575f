//! The series of a function call: Taylor's at an ordinary point, and a formula at a singular one.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Expr, Func, Node, UPoly};

use super::expansion::Expansion;
use super::growth::Growth;
use super::series::{Expanded, Gap, Series, oscillates};
use super::singular::{Locus, cut, formula, in_simpler_functions, is_continuous_at_branch_points};

impl Expansion<'_> {
    pub fn call(&mut self, func: Func, arguments: &[Expr]) -> Expanded {
        match (func, arguments) {
            (Func::Log, [z]) => return self.log(z),
            (Func::LogIntegral, [z]) => {
                let log = self.log(z)?;
                let log = self.bind(log);
                return self.call(Func::ExpIntegralEi, &[log]);
            }
            (Func::RootSum, [polynomial, summand]) => return self.root_sum(polynomial, summand),
            _ if func.has_steps() => return self.step(func, arguments),
            _ => {}
        }
        let main = func.main_argument(arguments.len());
        if arguments.iter().enumerate().any(|(at, argument)| at != main && self.varies(argument)) {
            return Err(Gap::Unknown);
        }
        let inner = self.series(&arguments[main])?;
        let with = |z: &Expr| [&arguments[..main], std::slice::from_ref(z), &arguments[main + 1..]].concat();
        let z = self.bind(inner.clone());
        if let Some(simpler) = in_simpler_functions(func, &with(&z)) {
            return self.series(&simpler);
        }
        let length = self.arithmetic.length;
        let far_out = |place: Locus| formula(func, &with(&z), place, length).ok_or(Gap::Unknown);
        // A wave is the same sum of exponentials in every direction, and also if its frequency is zero.
        if func.is_trigonometric() && self.arithmetic.may_grow(&inner)? {
            return self.by_formula(far_out(Locus::Pole)?);
        }
        if self.arithmetic.grows(&inner)? {
            let direction = self.quadrant(&self.arithmetic.leading(&inner)?.1)?;
            return self.by_formula(far_out(Locus::Infinity(direction))?);
        }
        let trends = self.arithmetic.trends(&inner)?;
        if oscillates(&trends.constant) {
            return Err(Gap::Unknown);
        }
        let is_at_zero = self.arithmetic.vanishes(&trends.constant);
        let point = if is_at_zero { Expr::zero() } else { trends.constant.to_factored_expr() };
        if is_at_zero && let Some(series) = self.hypergeometric(func, arguments, &trends.vanishing) {
            return Ok(series);
        }
        let place = self.place(func, &with(&point), is_at_zero)?;
        if let Some(formula) = formula(func, &with(&z), place, self.arithmetic.length) {
            return self.by_formula(formula);
        }
        // The derivative of an elliptic integral grows like a reciprocal square root at most.
        if place == Locus::BranchPoint
            && arguments.len() > 1
            && func != Func::PolyLog
            && is_continuous_at_branch_points(func, arguments)
        {
            let errors = self
                .arithmetic
                .remainder(&trends.vanishing, 1)
                .iter()
                .map(|error| error.pow(&Coef::ratio(1, 2)))
                .collect();
            return Ok(Series { errors, ..Series::constant(self.constant(&Expr::call(func, with(&point)))) });
        }
        let is_smooth = match place {
            Locus::Cut => self.side(&arguments[main], &trends.vanishing)?.is_eq(),
            place => matches!(place, Locus::Ordinary | Locus::Zero),
        };
        if !is_smooth {
            return Err(Gap::Unknown);
        }
        self.taylor(Expr::call(func, with(&z)), &z, &point, &trends.vanishing)
    }

    /// What kind of point these constant arguments are.
    fn place(&self, func: Func, arguments: &[Expr], is_at_zero: bool) -> Expanded<Locus> {
        let z = &arguments[func.main_argument(arguments.len())];
        if matches!((func, arguments.len()), (Func::Gamma, 1) | (Func::PolyGamma, _))
            && z.as_integer().is_some_and(|z| z <= 0)
        {
            return Ok(Locus::Pole);
        }
        if func == Func::Zeta && arguments.len() == 1 && z.is_one() {
            return Ok(Locus::Pole);
        }
        let cut = cut(func, arguments).map(|cut| self.quadrant(&self.constant(&cut))).transpose()?;
        Ok(match cut {
            Some(cut) if cut.is_zero() => Locus::BranchPoint,
            Some(cut) if cut.is_negative() => Locus::Cut,
            _ if is_at_zero => Locus::Zero,
            _ => Locus::Ordinary,
        })
    }

    /// In a formula, the letter `O` is any bounded function.
    fn by_formula(&mut self, formula: Expr) -> Expanded {
        let bounded = self.bind(Series { terms: Vec::new(), errors: vec![Growth::CONSTANT] });
        self.series(&formula.substitute(&super::singular::bounded(), &bounded))
    }

    fn taylor(&self, call: Expr, z: &Expr, point: &Expr, small: &Series) -> Expanded {
        let mut coefs = Vec::new();
        let mut next = Some(call);
        while let Some(derivative) = next
            && coefs.len() < self.arithmetic.length
        {
            coefs.push(self.constant(&derivative.substitute(z, point)));
            next = derivative
                .derivative(z)
                .map(|next| Coef::from(&next).to_expr() / Expr::int(coefs.len() as i64));
        }
        let known = self.arithmetic.power_series(small, |k| coefs.get(k as usize).cloned());
        let errors = self.arithmetic.remainder(small, coefs.len());
        Ok(self.arithmetic.sum([known, Series { terms: Vec::new(), errors }]))
    }

    /// The defining series, which may be only asymptotic.
    fn hypergeometric(&self, func: Func, arguments: &[Expr], small: &Series) -> Option<Series> {
        let (upper, lower): (Vec<&Expr>, Vec<&Expr>) = match (func, arguments) {
            (Func::Hypergeometric2F1, [a, b, c, _]) => (vec![a, b], vec![c]),
            (Func::HypergeometricPFQ, [upper, lower, _]) => {
                (upper.children().collect(), lower.children().collect())
            }
            _ => return None,
        };
        let mut term = Coef::one();
        Some(self.arithmetic.power_series(small, |k| {
            let shifted = |row: &[&Expr]| {
                row.iter().fold(Coef::one(), |product, a| product * (Coef::from(*a) + Coef::int(k - 1)))
            };
            if k > 0 {
                term = Some(&term * shifted(&upper)).filter(|above| !above.is_zero())?
                    / (shifted(&lower) * Coef::int(k));
            }
            Some(term.clone())
        }))
    }

    /// Each coefficient of the summand's series is summed over the roots.
    fn root_sum(&mut self, polynomial: &Expr, summand: &Expr) -> Expanded {
        let (Node::Call(_, equation), Node::Call(_, body)) = (polynomial.node(), summand.node()) else {
            return Err(Gap::Unknown);
        };
        let root = &body[0];
        let modulus = UPoly::fraction(&Coef::from(&equation[1]), &equation[0]).0;
        let mut series = self.series(&body[1])?;
        for (_, coef) in &mut series.terms {
            *coef = trace(coef, root, &modulus).unwrap_or_else(|| {
                let summand = Expr::call(Func::Function, vec![root.clone(), coef.to_factored_expr()]);
                Coef::from(&Expr::call(Func::RootSum, vec![polynomial.clone(), summand]))
            });
        }
        Ok(self.arithmetic.sum([series]))
    }

    /// The piece of a step function that holds near the point.
    fn step(&mut self, func: Func, arguments: &[Expr]) -> Expanded {
        let signum = |sign: Ordering| Expr::int(sign as i64);
        let piece = match (func, arguments) {
            (Func::Abs, [u]) => signum(self.sign(u)?) * u,
            (Func::Sign, [u]) => signum(self.sign(u)?),
            (Func::UnitStep, [u]) => Expr::int(self.sign(u)?.is_ge().into()),
            (Func::HeavisideTheta, [u]) => Expr::ratio(1 + self.sign(u)? as i64, 2),
            (Func::Surd, [u, n]) => {
                let sign = signum(self.sign(u)?);
                (&sign * u).pow(&n.recip()) * sign
            }
            (Func::Floor, [u]) => self.floor(u)?,
            (Func::Ceiling, [u]) => -self.floor(&-u)?,
            (Func::Mod, [u, m]) => u - m * self.floor(&(u / m))?,
            (Func::Min | Func::Max, [first, others @ ..]) => {
                let better = if func == Func::Max { Ordering::Greater } else { Ordering::Less };
                let mut best = first;
                for other in others {
                    best = if self.sign(&(other - best))? == better { other } else { best };
                }
                best.clone()
            }
            (Func::Piecewise, _) => self.piece(arguments)?,
            _ => return Err(Gap::Unknown),
        };
        self.series(&piece)
    }

    fn floor(&mut self, u: &Expr) -> Expanded<Expr> {
        let series = self.series(u)?;
        let trends = self.arithmetic.trends(&series)?;
        if !trends.growing.is_empty() || oscillates(&trends.constant) {
            return Ok(u + self.bind(Series { terms: Vec::new(), errors: vec![Growth::CONSTANT] }));
        }
        let value = trends.constant.to_expr();
        let floor = match self.judge().assumptions().is_integer(&value) {
            true => value.clone(),
            false => Expr::int(self.judge().floor(&value).ok_or(Gap::Unknown)?),
        };
        let is_just_below = self.judge().is_zero(&(&value - &floor)) && self.sign(&(u - &floor))?.is_lt();
        Ok(floor - Expr::int(is_just_below.into()))
    }

    fn piece(&mut self, arguments: &[Expr]) -> Expanded<Expr> {
        match arguments {
            [value, condition, ..] if self.holds(condition)? => Ok(value.clone()),
            [_, _, rest @ ..] => self.piece(rest),
            _ => arguments.first().cloned().ok_or(Gap::Unknown),
        }
    }

    fn holds(&mut self, condition: &Expr) -> Expanded<bool> {
        let Node::Call(func, parts) = condition.node() else { return Err(Gap::Unknown) };
        let mut each = || parts.iter().map(|part| self.holds(part)).collect::<Expanded<Vec<bool>>>();
        let test = match func {
            Func::And => return Ok(!each()?.contains(&false)),
            Func::Or => return Ok(each()?.contains(&true)),
            Func::Not => return Ok(each()?.contains(&false)),
            Func::Less => Ordering::is_lt,
            Func::LessEqual => Ordering::is_le,
            Func::Greater => Ordering::is_gt,
            Func::GreaterEqual => Ordering::is_ge,
            Func::Equal => Ordering::is_eq,
            Func::Unequal => Ordering::is_ne,
            _ => return Err(Gap::Unknown),
        };
        Ok(test(self.sign(&(&parts[0] - &parts[1]))?))
    }
}

/// The sum of a rational function g over the roots of p: the residue of g p′/p at infinity.
fn trace(value: &Coef, root: &Expr, modulus: &UPoly) -> Option<Coef> {
    if value.generators().iter().any(|generator| generator != root && generator.contains(root)) {
        return None;
    }
    let (above, below) = UPoly::fraction(value, root);
    let reduced = below.iter().try_fold(above * modulus.derivative(), |product, (factor, count)| {
        Some((product * factor.pow(*count).inverse_mod(modulus)?).rem(modulus))
    })?;
    Some(reduced.rem(modulus).coef(modulus.degree() - 1) / modulus.leading())
}
