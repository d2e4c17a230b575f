//! Products of waves as sums of waves.

use std::collections::BTreeMap;

use saturint_algebra::budget::spend;
use saturint_algebra::{Coef, Expr, Func, Node, Sorting};

use crate::forms::{
    as_polynomial, has_part, in_exponential, is_exponential, is_higher_call, is_linear, is_sine_or_cosine,
    is_trigonometric, shorter, sine_and_cosine, termwise,
};
use crate::procedures::Steps;
use crate::recognise::{Angles, Atoms};
use crate::{Context, Step};

/// The sine or cosine of an integer combination of angles, times a factor with no sine in it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Harmonic {
    is_sine: bool,
    multiples: Vec<i64>,
    factor: Expr,
}

type FourierSeries = BTreeMap<Harmonic, Coef>;

/// Expands polynomials in the sines and cosines of one family.
struct Expander<'a> {
    sine: Func,
    angles: Vec<&'a Expr>,
    var: &'a Expr,
}

impl Expander<'_> {
    fn is_own(&self, expr: &Expr) -> bool {
        expr.as_unary()
            .is_some_and(|(f, _)| f.is_trigonometric() && f.is_circular() == self.sine.is_circular())
    }

    fn plain(&self, expr: &Expr) -> FourierSeries {
        let (constant, factor) = expr.split_constant(self.var);
        let harmonic = Harmonic { is_sine: false, multiples: vec![0; self.angles.len()], factor };
        FourierSeries::from([(harmonic, Coef::from(&constant))])
    }

    fn expand(&self, expr: &Expr) -> Option<FourierSeries> {
        let var = self.var;
        let is_positive_integer = |exponent: &Expr| exponent.as_integer().is_some_and(|power| power > 0);
        match expr.node() {
            _ if !has_part(expr, var, |part| self.is_own(part) || is_exponential(part, var)) => {
                Some(self.plain(expr))
            }
            Node::Sum(terms) => terms.iter().try_fold(FourierSeries::new(), |mut sum, term| {
                self.expand(term)?.into_iter().for_each(|(harmonic, coef)| add(&mut sum, harmonic, coef));
                Some(sum)
            }),
            Node::Product(factors) => factors
                .iter()
                .try_fold(self.plain(&Expr::one()), |all, f| Some(self.times(&all, &self.expand(f)?))),
            Node::Power(base, exponent) if is_positive_integer(exponent) => {
                let base = self.expand(base)?;
                Some((1..exponent.as_integer()?).fold(base.clone(), |power, _| self.times(&power, &base)))
            }
            Node::Call(func, arguments) if self.is_own(expr) && is_sine_or_cosine(expr) => {
                let multiples = self.angles.iter().map(|angle| i64::from(**angle == arguments[0])).collect();
                Some(FourierSeries::from([(
                    Harmonic { is_sine: func.is_odd(), multiples, factor: Expr::one() },
                    Coef::one(),
                )]))
            }
            _ if is_exponential(expr, var) || is_sine_or_cosine(expr) => {
                (!has_part(expr, var, |part| self.is_own(part))).then(|| self.plain(expr))
            }
            _ => None,
        }
    }

    fn times(&self, left: &FourierSeries, right: &FourierSeries) -> FourierSeries {
        let mut product = FourierSeries::new();
        for ((a, p), (b, q)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            spend(20);
            let (constant, factor) = (&a.factor * &b.factor).split_constant(self.var);
            let half = p * q * Coef::from(&constant) * Coef::ratio(1, 2);
            // 2 f(a) g(b) = h(a + b) ± h(a - b), with the minus if g is a sine, and σ if both are.
            for turn in [1, -1] {
                let multiples = a.multiples.iter().zip(&b.multiples).map(|(m, n)| m + turn * n).collect();
                let sign = if b.is_sine { turn } else { 1 }
                    * if a.is_sine && b.is_sine { self.sine.sigma() } else { 1 };
                let harmonic =
                    Harmonic { is_sine: a.is_sine != b.is_sine, multiples, factor: factor.clone() };
                add(&mut product, harmonic, &half * Coef::int(sign));
            }
        }
        product
    }

    fn write(&self, harmonic: &Harmonic) -> Expr {
        let terms = self.angles.iter().zip(&harmonic.multiples).map(|(angle, &k)| Expr::int(k) * *angle);
        let written = Expr::sum(terms);
        let angle = match as_polynomial(&written, self.var) {
            Some(poly) if self.angles.len() > 1 => {
                let sign = if poly.leading().has_minus() { -1 } else { 1 };
                let poly = poly.scale(&Coef::int(sign));
                let collected = poly.to_expr(self.var);
                Expr::int(sign) * shorter(Coef::from(&collected).to_factored_expr(), collected)
            }
            _ => written,
        };
        &harmonic.factor * &sine_and_cosine(self.sine, &angle)[usize::from(!harmonic.is_sine)]
    }
}

fn add(series: &mut FourierSeries, mut harmonic: Harmonic, mut coef: Coef) {
    match harmonic.multiples.iter().find(|&&multiple| multiple != 0) {
        None if harmonic.is_sine => return,
        Some(..0) => {
            harmonic.multiples.iter_mut().for_each(|multiple| *multiple *= -1);
            coef = if harmonic.is_sine { -coef } else { coef };
        }
        _ => {}
    }
    let total = series.entry(harmonic).or_insert_with(Coef::zero);
    *total = &*total + coef;
}

pub(super) fn product_to_sum(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let atoms = Atoms::of(integrand, var);
    let sine = if atoms.calls().any(|(func, _)| func.is_circular()) { Func::Sin } else { Func::Sinh };
    let own = atoms.calls().filter(|(func, _)| func.is_circular() == sine.is_circular());
    let mut angles: Vec<&Expr> = own.map(|(_, angle)| angle).collect();
    let count = angles.len();
    angles.order();
    angles.dedup();
    let expander = Expander { sine, angles, var };
    let (waves, cofactor) =
        integrand.partition_factors(|f| has_part(f, var, |p| is_trigonometric(p) || is_exponential(p, var)));
    let is_single = |factor: &Expr| is_exponential(factor, var) || is_sine_or_cosine(factor);
    if waves.is_one() || (count < 2 && waves.factors().iter().all(is_single)) {
        return None;
    }
    let series = expander.expand(&waves)?;
    let terms = series.iter().map(|(harmonic, coef)| {
        Step::default().integral(&(expander.write(harmonic) * &cofactor), var).scaled(&coef.clone().into())
    });
    Some(vec![terms.sum()])
}

/// Where they do not stand alone, trigonometric functions become exponentials.
pub(super) fn to_exponentials(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let atoms = Atoms::of(integrand, var);
    let has_hyperbolic = atoms.calls().any(|(func, _)| func.is_hyperbolic());
    let angles = || atoms.calls().map(|(_, angle)| angle);
    let are_unrelated = || {
        atoms.only_trigonometric()
            && angles().all(|angle| is_linear(angle, var))
            && Angles::of(angles(), var).is_none()
    };
    let has_error_function =
        [Func::Erf, Func::Erfc, Func::Erfi].into_iter().any(|func| integrand.calls(func));
    let is_mixed = has_error_function || !atoms.exponentials.is_empty() || atoms.hyperbolic().is_none();
    // Waves in an exponent would stay, and then one substitution would no longer serve for all.
    let shares_angle = atoms.exponentials.iter().any(|power| {
        let inner = Atoms::of(power.expr.exponent(), var);
        let inner_angles = inner.calls().map(|(_, angle)| angle);
        !inner.trigonometric.is_empty() && Angles::of(angles().chain(inner_angles), var).is_some()
    });
    if atoms.trigonometric.is_empty() || shares_angle || !(is_mixed || are_unrelated()) {
        return None;
    }
    let rewritten = integrand.replace(&mut |part| match part.as_unary() {
        _ if part.is_free_of(var) || is_higher_call(part) || is_exponential(part, var) => Some(part.clone()),
        Some((func, angle)) if func.is_hyperbolic() => in_exponential(func, &angle.exp()),
        Some((func, angle)) if !has_hyperbolic => in_exponential(func, &(Expr::i() * angle).exp()),
        Some(_) => Some(part.clone()),
        None => None,
    });
    Some(vec![termwise(&rewritten, var)])
}
