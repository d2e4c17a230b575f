//! Integrals that end in polylogarithms.
//!
//! All rest on one identity. If dG = c dw/w, then for a polynomial P
//! ∫P(G) d log(1 - κ w) = -Σ (-c)^j P⁽ʲ⁾(G) Li_{j+1}(κ w).

use num_integer::gcd;
use saturint_algebra::{Assumptions, Coef, Expr, Func, UPoly};

use super::Steps;
use crate::forms::{
    Pole, RationalFunction, affine, as_linear, derivatives, exponent_of, has_part, in_exponential,
    is_exponential, is_higher_call, is_periodic, is_rational, parts_where, placeholder, shorter,
    sine_and_cosine, slope, substituted, together,
};
use crate::recognise::{Angles, Atoms};
use crate::{Context, Step};

procedures! {
    Expression: periodic_poles, logarithm_over_poles, two_logarithms;
}

fn polylog(order: i64, z: &Expr) -> Expr {
    Expr::call(Func::PolyLog, vec![Expr::int(order), z.clone()])
}

/// ∫P(G) Σ residue·d log(1 - w/at), given P and its derivatives at G, and dG = rate·dw/w.
fn ladder(mut poles: Vec<Pole>, w: &Expr, rate: &Coef, derivatives: &[Expr], var: &Expr) -> Step {
    let mut step = Step::default();
    while let Some(Pole { at, residue }) = poles.pop() {
        let mirror = |sign: i64| {
            poles
                .iter()
                .position(|p| (&p.at + &at).is_zero() && (&p.residue - &residue * Coef::int(sign)).is_zero())
        };
        let (even, odd) = (mirror(1), mirror(-1));
        if let Some(index) = even.or(odd) {
            poles.remove(index);
        }
        let power = if even.is_some() { 2 } else { 1 };
        let z = at.pow(-power).to_factored_expr() * w.powi(power);
        let mut weight = -residue;
        for (derivative, order) in derivatives.iter().zip(1..) {
            let body = match (odd, order) {
                (Some(_), 1) => Expr::int(2) * z.apply(Func::ArcTanh),
                (Some(_), _) => polylog(order, &z) - polylog(order, &-&z),
                (None, 1) if is_rational(&z, var) => {
                    -shorter(Expr::one() - &z, together(&(Expr::one() - &z))).apply(Func::Log)
                }
                (None, _) => polylog(order, &z),
            };
            step =
                step.plus(Step::from_expr(&body.distribute(derivative), var).scaled(&weight.clone().into()));
            weight = -weight * rate / Coef::int(power);
        }
    }
    step
}

/// A rational function of exponentials and trigonometric functions, as one of w = exp(exponent).
struct Periodic {
    /// The function divided by w.
    fraction: RationalFunction,
    w: Expr,
    exponent: Expr,
    /// One of the trigonometric functions.
    family: Option<Func>,
}

impl Periodic {
    /// Every angle and exponent must be a whole multiple of one unit, plus a constant. Then each function is
    /// rational in w = exp(unit).
    fn of(expr: &Expr, var: &Expr) -> Option<Periodic> {
        let atoms = Atoms::of(expr, var);
        let mut exponents = Vec::from_iter(atoms.calls().map(|(func, angle)| func.exponent_unit() * angle));
        exponents.extend(atoms.exponentials.iter().map(|atom| exponent_of(atom.expr)));
        let angles = Angles::of(exponents.iter(), var)?;

        // Exponentials are written with the integrand's own base, so that 2^x stays 2^x.
        let base = atoms.exponentials.first().map_or(Expr::one().exp(), |atom| atom.expr.base().clone());
        let exp = |exponent: &Expr| base.pow(&(exponent / base.apply(Func::Log)));
        let w = placeholder();
        let exp_in_w = |exponent: Expr| {
            let (multiple, shift) = angles.resolve(&exponent)?;
            Some(exp(&shift.to_factored_expr()) * w.powi(multiple))
        };
        let in_w = expr.replace(&mut |part| match part.as_unary() {
            _ if part.is_free_of(var) => Some(part.clone()),
            Some((func, angle)) => in_exponential(func, &exp_in_w(func.exponent_unit() * angle)?),
            None if is_exponential(part, var) => exp_in_w(exponent_of(part)),
            None => None,
        });
        let whole = RationalFunction::of(&in_w, &w)?;
        if in_w.contains(var) {
            return None;
        }

        // The function may be one of a power of w, as tan x is of exp(2 I x). That power has fewer poles.
        let (above, below) = (&whole.numerator, whole.denominator());
        let stride = gcd(above.stride(), below.stride()).max(1);
        let deflated = above.deflated(stride).to_expr(&w) / below.deflated(stride).to_expr(&w);
        let exponent = &angles.unit * Expr::int(stride as i64);
        let family = match atoms.calls().next() {
            Some((func, _)) if atoms.exponentials.is_empty() => Some(func),
            _ => None,
        };
        Some(Periodic {
            fraction: RationalFunction::of(&(deflated / &w), &w)?,
            w: exp(&exponent),
            exponent,
            family,
        })
    }

    /// The terms that are multiples of powers of w, as sines and cosines where they pair up.
    fn harmonics(&self) -> Option<Vec<(Coef, Expr)>> {
        let at_zero = self.fraction.poles.iter().find(|(factor, _)| *factor == UPoly::variable());
        let (order, low) = match at_zero {
            Some((factor, order)) => (*order as usize, self.fraction.share(factor, *order)?),
            None => (0, UPoly::zero()),
        };
        let high = self.fraction.polynomial_part();
        let below = |k: usize| order.checked_sub(k + 1).map_or(Coef::zero(), |index| low.coef(index));
        let mut terms = vec![(below(0), Expr::one())];
        for k in 1..=order.max(high.degree() + 1) {
            let (up, down, multiple) = (high.coef(k - 1), below(k), k as i64);
            match self.family {
                Some(func) if !up.is_zero() && !down.is_zero() => {
                    let unit = func.exponent_unit();
                    let [sine, cosine] =
                        sine_and_cosine(func, &(&self.exponent * Expr::int(multiple) / &unit));
                    terms.extend([((&up - &down) * Coef::from(&unit), sine), (up + down, cosine)]);
                }
                _ => terms.extend([(up, self.w.powi(multiple)), (down, self.w.powi(-multiple))]),
            }
        }
        Some(terms)
    }
}

/// A polynomial times a periodic function with simple poles, or anything times one without poles.
fn periodic_poles(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let is_periodic = |part: &Expr| is_periodic(part, var);
    let (waves, cofactor) = integrand.partition_factors(|factor| has_part(factor, var, is_periodic));
    let divides = |part: &Expr| match part.as_unary() {
        Some((func, _)) => func.sine_cosine_powers().is_some_and(|(p, q)| p < 0 || q < 0),
        None => part.exponent().as_integer().is_some_and(|power| power < 0),
    };
    if cofactor.is_one() || !has_part(&waves, var, divides) || has_part(&waves, var, is_higher_call) {
        return None;
    }
    let periodic = Periodic::of(&waves, var)?;
    let factors = periodic.fraction.poles.iter().filter(|(factor, _)| *factor != UPoly::variable());
    let poles = factors.map(|(factor, order)| {
        (*order == 1).then(|| periodic.fraction.poles_of(factor, context.assumptions))?
    });
    let poles = poles.collect::<Option<Vec<_>>>()?.concat();
    let mut step = Step::default();
    if !poles.is_empty() {
        let rate = as_linear(&periodic.exponent, var)?.1.recip();
        step = ladder(poles, &periodic.w, &rate, &derivatives(&cofactor, var)?, var).scaled(&rate.into());
    }
    let harmonics = periodic.harmonics()?.into_iter();
    let terms =
        harmonics.map(|(coef, wave)| Step::default().integral(&(wave * &cofactor), var).scaled(&coef.into()));
    Some(vec![terms.fold(step, Step::plus)])
}

/// A polynomial in a function G with a rational derivative, times a sum of simple poles.
fn logarithm_over_poles(context: &Context, integrand: &Expr) -> Steps {
    let (var, t) = (context.var, placeholder());
    let (rational, rest) = integrand.partition_factors(|factor| is_rational(factor, var));
    let [g] = parts_where(&rest, var, is_higher_call)[..] else { return None };
    let polynomial = Some(rest.substitute(g, &t)).filter(|p| p.is_free_of(var) && !rational.is_one())?;
    let poles = RationalFunction::of(&rational, var)?.simple_poles(context.assumptions)?;
    over_poles(&polynomial, g, &poles, var, context.assumptions)
}

fn branch_points(g: &Expr, var: &Expr, assumptions: &Assumptions) -> Option<Vec<Pole>> {
    RationalFunction::of(&slope(g, var)?, var)?.simple_poles(assumptions)
}

/// 2 A B = A² + B² - (A - B)², where A and B are scaled so that A - B is the logarithm of a Möbius function.
fn two_logarithms(context: &Context, integrand: &Expr) -> Steps {
    let (var, assumptions) = (context.var, context.assumptions);
    let (rational, rest) = integrand.partition_factors(|factor| is_rational(factor, var));
    let [a, b] = rest.factors() else { return None };
    let is_logarithm =
        |factor: &Expr| affine(factor, var).2.as_unary().is_some_and(|(func, _)| func == Func::Log);
    let scaled = |factor: &Expr| match &branch_points(factor, var, assumptions)?[..] {
        [only] => Some((factor / only.residue.to_expr(), only.residue.clone())),
        _ => None,
    };
    let poles = (is_logarithm(a) && is_logarithm(b))
        .then(|| RationalFunction::of(&rational, var)?.simple_poles(assumptions))??;
    let ((a, a_scale), (b, b_scale)) = (scaled(a)?, scaled(b)?);
    let square = |g: &Expr, sign: i64| {
        let step = over_poles(&placeholder().powi(2), g, &poles, var, assumptions)?.into_iter().next()?;
        Some(step.scaled(&(&a_scale * &b_scale * Coef::ratio(sign, 2)).into()))
    };
    Some(vec![square(&a, 1)?.plus(square(&b, 1)?).plus(square(&(&a - &b), -1)?)])
}

/// ∫P(g) Σ residue/(x - at), for a polynomial P in the placeholder.
fn over_poles(polynomial: &Expr, g: &Expr, poles: &[Pole], var: &Expr, assumptions: &Assumptions) -> Steps {
    let t = placeholder();
    let derivatives: Vec<Expr> = derivatives(polynomial, &t)?.iter().map(|p| p.substitute(&t, g)).collect();
    let branches = branch_points(g, var, assumptions)?;
    let x = Coef::from(var);
    // dG = c dw/w, where w vanishes at one branch point, and is infinite at the other or at infinity.
    let in_ratio = |zero: &Pole, infinite: Option<&Pole>| {
        let w = |x: &Coef| (x - &zero.at) / infinite.map_or(Coef::one(), |pole| x - &pole.at);
        let (mut images, mut step) = (Vec::new(), Step::default());
        for Pole { at, residue } in poles {
            if (at - &zero.at).is_zero() {
                step =
                    substituted(&Expr::one(), polynomial, g, var).scaled(&(residue / &zero.residue).into());
            } else if infinite.is_none_or(|pole| !(at - &pole.at).is_zero()) {
                images.push(Pole { at: w(at), residue: residue.clone() });
            }
        }
        let total = Coef::sum(poles.iter().map(|pole| pole.residue.clone()));
        images.extend(
            (infinite.is_some() && !total.is_zero()).then(|| Pole { at: Coef::one(), residue: -total }),
        );
        let (scale, w) = w(&x).to_factored_expr().split_constant(var);
        images.iter_mut().for_each(|pole| pole.at = &pole.at / Coef::from(&scale));
        step.plus(ladder(images, &w, &zero.residue, &derivatives, var))
    };
    match (branches.as_slice(), derivatives.as_slice()) {
        ([only], _) => Some(vec![in_ratio(only, None)]),
        ([a, b], _) if (&a.residue + &b.residue).is_zero() => {
            Some(vec![in_ratio(a, Some(b)), in_ratio(b, Some(a))])
        }
        (_, [value, scale]) => {
            let terms = poles.iter().map(|pole| dilogarithms(value, scale, &branches, pole, var));
            Some(vec![terms.sum()])
        }
        _ => None,
    }
}

/// With G′ = Σ c/(x - s) and z = (x - r)/(s - r), ∫G/(x - r) = (G - Σ c log(1 - z)) log(x - r) - Σ c Li₂(z).
fn dilogarithms(value: &Expr, scale: &Expr, branches: &[Pole], pole: &Pole, var: &Expr) -> Step {
    let line = Coef::from(var) - &pole.at;
    let log = line.to_factored_expr().split_constant(var).1.apply(Func::Log);
    let terms = branches.iter().map(|branch| {
        let (gap, weight) = (&branch.at - &pole.at, -branch.residue.to_factored_expr() * scale);
        if gap.is_zero() {
            return weight * log.powi(2) / Expr::int(2);
        }
        let z = &line / gap;
        let complement = (Coef::one() - &z).to_factored_expr().apply(Func::Log);
        (complement * &log + polylog(2, &z.to_factored_expr())).distribute(&weight)
    });
    Step::from_expr(&(value * &log + Expr::sum(terms)), var).scaled(&pole.residue.clone().into())
}
