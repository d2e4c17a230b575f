//! A constant as a person would write it.
//!
//! The canonical form shows what cancels. From there, identities are tried one at a time, and each is
//! kept if the best layout of the result is shorter.

use std::collections::BTreeMap;

use saturint_algebra::Func::*;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Constant, Expr, Func, Node, Rational, Sorting};

use super::super::singular::{Locus, formula};
use super::{Judge, canonical, expanded, has_parameters, is_real, real_and_imaginary};

/// The work that one form may take, and that all identities together may.
const FORM_WORK: u64 = 300_000;
const SEARCH_WORK: u64 = 1_500_000;
/// A number counts one more leaf for so many bits.
const BITS_PER_LEAF: u64 = 12;
/// Logarithms are merged only while no argument needs a higher power than this.
const MAX_MERGED_POWER: i64 = 12;
/// Γ(z + k) is written with Γ(z) up to this k.
const MAX_GAMMA_SHIFT: i64 = 12;

/// Orders forms by the use of `I`, and then by length.
pub fn length(expr: &Expr) -> (bool, u64) {
    let mut length = u64::from(expr.leaf_count());
    expr.visit(&mut |part| length += part.as_number().map_or(0, |number| number.bits() / BITS_PER_LEAF));
    (expr.holds_i(), length)
}

pub fn shortest(constant: &Expr, judge: &Judge) -> Expr {
    let plain = attempt(SEARCH_WORK, || canonical(constant, judge)).unwrap_or_else(|| constant.clone());
    let split = attempt(SEARCH_WORK, || {
        let (real, imaginary) = real_and_imaginary(&plain, judge)?;
        Some(canonical(&if judge.is_zero(&imaginary) { real } else { real + Expr::i() * imaginary }, judge))
    });
    let mut forms = Vec::from_iter(split.flatten().filter(|split| *split != plain));
    // A real number is written with real parts, even if arcsin 2 would be shorter.
    if forms.iter().all(Expr::holds_i) {
        forms.push(plain);
    }
    let mut best = forms
        .into_iter()
        .map(|form| (layout(&form, judge), form))
        .min_by_key(|pair| length(&pair.0))
        .expect("there is a form");
    attempt(SEARCH_WORK, || {
        while let Some(better) = identities(&best.1, judge).into_iter().find_map(|changes| {
            let form = attempt(FORM_WORK, || {
                canonical(&best.1.replace(&mut |part| changes.get(part).cloned()), judge)
            })?;
            Some((layout(&form, judge), form)).filter(|pair| length(&pair.0) < length(&best.0))
        }) {
            best = better;
        }
    });
    best.0
}

/// Sets of calls with equal expressions, each set to be put in at once.
fn identities(expr: &Expr, judge: &Judge) -> Vec<BTreeMap<Expr, Expr>> {
    let mut calls: Vec<(&Expr, Func, &Expr)> = Vec::new();
    expr.visit(&mut |part| calls.extend(part.as_unary().map(|(func, z)| (part, func, z))));
    calls.order();
    calls.dedup();
    let singles = Vec::from_iter(
        calls.iter().filter_map(|&(call, func, z)| Some((func, call.clone(), alone(func, z, judge)?))),
    );
    let mut sets = Vec::new();
    for family in
        [&[ArcTanh, ArcSinh, ArcCosh][..], &[Sinh, Cosh, Tanh, Coth, Sech, Csch], &[Tan, Cot, Sec, Csc]]
    {
        let members = singles.iter().filter(|single| family.contains(&single.0));
        sets.push(BTreeMap::from_iter(members.map(|(_, call, other)| (call.clone(), other.clone()))));
    }
    sets.retain(|set| set.len() > 1);
    sets.extend(singles.into_iter().map(|(_, call, other)| BTreeMap::from([(call, other)])));
    for (call, func, z) in &calls {
        let others = calls.iter().filter(|other| other.1 == *func && other.2 != *z);
        let related = others.flat_map(|other| in_terms_of(*func, z, other.2, judge));
        sets.extend(related.map(|other| BTreeMap::from([((*call).clone(), other)])));
    }
    sets
}

fn alone(func: Func, z: &Expr, judge: &Judge) -> Option<Expr> {
    let quarter = Expr::pi() / Expr::int(2);
    Some(match func {
        ArcTanh | ArcSinh | ArcCosh | Sinh | Cosh => {
            let name = Expr::symbol("$argument");
            formula(func, std::slice::from_ref(&name), Locus::Cut, 0)?.substitute(&name, z)
        }
        Tanh | Coth | Sech | Csch => {
            let (p, q) = func.sine_cosine_powers()?;
            alone(Sinh, z, judge)?.powi(p) * alone(Cosh, z, judge)?.powi(q)
        }
        Tan | Cot | Sec | Csc => {
            let (p, q) = func.sine_cosine_powers()?;
            z.apply(Sin).powi(p) * z.apply(Cos).powi(q)
        }
        ArcSin => quarter - z.apply(ArcCos),
        ArcCos => quarter - z.apply(ArcSin),
        ArcTan => {
            Expr::int(judge.known_sign(z).filter(|_| is_real(z, judge))? as i64) * quarter
                - z.recip().apply(ArcTan)
        }
        Erf => Expr::one() - z.apply(Erfc),
        Erfc => Expr::one() - z.apply(Erf),
        _ => return None,
    })
}

/// Ways to write func(z) with func(w).
fn in_terms_of(func: Func, z: &Expr, w: &Expr, judge: &Judge) -> Vec<Expr> {
    let whole = |z: Expr| Coef::from(&z).as_integer().filter(|k| k.abs() <= MAX_GAMMA_SHIFT);
    let rising = |from: &Expr, count: i64| Expr::product((0..count).map(|k| from + Expr::int(k)));
    match func {
        Gamma => match (whole(z - w), whole(z + w)) {
            (Some(k @ 1..), _) => vec![rising(w, k) * w.apply(Gamma)],
            // At a zero of the polynomial the sine has one too, which would leave 0/0.
            (_, Some(k @ 1..)) if judge.without_choosing().is_nonzero(&rising(&(Expr::one() - w), k - 1)) => {
                vec![
                    rising(&(Expr::one() - w), k - 1) * Expr::pi()
                        / ((Expr::pi() * w).apply(Sin) * w.apply(Gamma)),
                ]
            }
            _ => Vec::new(),
        },
        // arctan z = arctan w + arctan((z - w)/(1 + z w)) + k π, and the same with -w.
        ArcTan if !has_parameters(z) && !has_parameters(w) && is_real(z, judge) && is_real(w, judge) => {
            let with = |w: Expr| {
                let below = Some(Expr::one() + z * &w).filter(|below| !judge.is_zero(below))?;
                let sum = w.apply(ArcTan) + ((z - &w) / below).apply(ArcTan);
                let turns = judge.floor(&((z.apply(ArcTan) - &sum) / Expr::pi() + Expr::ratio(1, 2)))?;
                Some(sum + Expr::int(turns) * Expr::pi())
            };
            [w.clone(), -w].into_iter().filter_map(with).collect()
        }
        _ => Vec::new(),
    }
}

/// The shortest way to arrange the sums and products.
fn layout(expr: &Expr, judge: &Judge) -> Expr {
    let arrangements: [&dyn Fn() -> Expr; 5] = [
        &|| collected(&Expr::sum(expr.terms().iter().map(expanded))),
        &|| expanded(expr),
        &|| Coef::from(expr).to_expr(),
        &|| Coef::from(expr).to_factored_expr(),
        &|| expr.clone(),
    ];
    let forms = arrangements.iter().filter_map(|arrange| attempt(FORM_WORK, || merged(&arrange(), judge)));
    forms.min_by_key(length).unwrap_or_else(|| expr.clone())
}

/// The terms that have the same calls and exponentials, each over one denominator.
fn collected(sum: &Expr) -> Expr {
    let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    for term in sum.terms() {
        let is_higher = |base: &Expr| matches!(base.node(), Node::Call(..)) || base.is_constant(Constant::E);
        let (higher, rest) = term.partition_factors(|factor| is_higher(factor.base()));
        groups.entry(higher).or_default().push(rest);
    }
    Expr::sum(groups.into_iter().map(|(higher, terms)| {
        let sum = Expr::sum(terms);
        let value = Coef::from(&sum);
        let forms = [sum.distribute(&higher), value.to_expr() * &higher, value.to_factored_expr() * &higher];
        forms.into_iter().min_by_key(length).unwrap_or(sum)
    }))
}

/// With logarithms and like roots of positive numbers joined, and reciprocal functions put in.
fn merged(expr: &Expr, judge: &Judge) -> Expr {
    let expr = expr.map_children(|child| merged(child, judge));
    let joined = match expr.node() {
        Node::Sum(terms) => joined_logarithms(terms, judge),
        Node::Product(factors) => joined_roots(factors, judge),
        Node::Power(base, exponent) if exponent.has_minus() && exponent.as_integer().is_some() => {
            let reciprocal = |(func, z): (Func, &Expr)| {
                let (p, q) = func.sine_cosine_powers()?;
                Some(z.apply(Func::from_sine_cosine_powers((-p, -q), func.is_hyperbolic())?).pow(&-exponent))
            };
            base.as_unary().and_then(reciprocal).unwrap_or_else(|| expr.clone())
        }
        _ => return expr,
    };
    std::cmp::min_by_key(expr, joined, length)
}

fn is_positive(z: &Expr, judge: &Judge) -> bool {
    judge.known_sign(z).is_some_and(|sign| sign.is_gt())
}

fn joined_logarithms(terms: &[Expr], judge: &Judge) -> Expr {
    let mut groups: BTreeMap<Expr, Vec<(Rational, Expr)>> = BTreeMap::new();
    let mut kept = Vec::new();
    for term in terms {
        let (log, rest) = term.partition_factors(|factor| matches!(factor.as_unary(), Some((Log, _))));
        match log.as_unary().filter(|(_, z)| is_positive(z, judge)) {
            Some((_, z)) => {
                let (number, others) = rest.split_number();
                groups.entry(Expr::product(others.iter().cloned())).or_default().push((number, z.clone()));
            }
            None => kept.push(term.clone()),
        }
    }
    for (factor, logs) in groups {
        let apart =
            Expr::sum(logs.iter().map(|(number, z)| Expr::from(number.clone()) * &factor * z.apply(Log)));
        let common = logs.iter().fold(Rational::ZERO, |common, log| common.gcd(&log.0));
        let joined = [common.clone(), -common].into_iter().filter_map(|common| {
            let power = |(number, z): &(Rational, Expr)| {
                (number / &common).to_integer().filter(|k| k.abs() <= MAX_MERGED_POWER).map(|k| z.powi(k))
            };
            let product = Expr::product(logs.iter().map(power).collect::<Option<Vec<_>>>()?);
            let product = [Coef::from(&product).to_expr(), expanded(&product), product]
                .into_iter()
                .min_by_key(length)?;
            Some(Expr::from(common) * &factor * product.apply(Log))
        });
        kept.extend(joined.chain([apart]).min_by_key(length));
    }
    Expr::sum(kept)
}

fn joined_roots(factors: &[Expr], judge: &Judge) -> Expr {
    let mut groups: BTreeMap<Expr, Vec<Expr>> = BTreeMap::new();
    let mut kept = Vec::new();
    for factor in factors {
        let (base, exponent) = (factor.base(), factor.exponent());
        match exponent.as_integer().is_none() && !base.is_constant(Constant::E) && is_positive(base, judge) {
            true if exponent.has_minus() => groups.entry(-exponent).or_default().push(base.recip()),
            true => groups.entry(exponent.clone()).or_default().push(base.clone()),
            false => kept.push(factor.clone()),
        }
    }
    for (exponent, bases) in groups {
        let product = Expr::product(bases.iter().cloned());
        let apart = Expr::product(bases.iter().map(|base| match base.exponent().as_integer() {
            Some(-1) => base.base().pow(&-&exponent),
            _ => base.pow(&exponent),
        }));
        let joined = [
            Coef::from(&product).to_expr().pow(&exponent),
            Coef::from(&product.recip()).to_expr().pow(&-&exponent),
        ];
        kept.extend([apart].into_iter().chain(joined).min_by_key(length));
    }
    Expr::product(kept)
}
