//! What the values of an expression suggest it to be. Nothing here is believed until it is proved.

use saturint_algebra::budget::spend;
use saturint_algebra::{Coef, Constant, Expr, Func, Node, Rational};
use saturint_numeric::Complex64;

use super::values::{Probes, is_near, wave};
use super::{Saturator, ring};

/// The most parts of an expression, and the most angles in it, that it is compared with.
const MAX_PARTS: usize = 64;
const MAX_ANGLES: usize = 3;
/// The multiples of one angle whose functions are tried, and the combinations of two.
const MULTIPLES: [(i64, i64); 4] = [(1, 1), (2, 1), (1, 2), (3, 1)];
const COMBINATIONS: [[(i64, i64); 2]; 4] =
    [[(1, 1), (-1, 1)], [(1, 1), (1, 1)], [(1, 2), (1, 2)], [(1, 2), (-1, 2)]];
/// Beyond this, one value drowns the others, and any function seems to fit.
const MAX_VALUE: f64 = 1e9;
/// The largest denominator of a number that is recognised by its digits.
const MAX_DENOMINATOR: i64 = 48;

pub(super) enum Conjecture {
    /// It does not depend on the variable.
    Constant,
    /// It is a linear function of one of its own parts, so something cancels.
    Cancels,
    Equals(Expr),
}

/// An argument of circular functions, or else of hyperbolic ones.
#[derive(Clone, PartialEq)]
struct Argument {
    angle: Expr,
    is_circular: bool,
}

/// A fraction, or its square root, or I times either.
fn simple_number(z: Complex64, scale: f64) -> Option<Expr> {
    let fraction = |value: f64| {
        let mut scaled = (1..=MAX_DENOMINATOR).map(|denominator| (value * denominator as f64, denominator));
        let (numerator, denominator) =
            scaled.find(|(n, _)| n.abs() < 1e4 && is_near((*n).into(), n.round().into()))?;
        Some(Expr::ratio(numerator.round() as i64, denominator))
    };
    let real = |value: f64| match value.abs() < 1e-9 * scale {
        true => Some(Expr::zero()),
        false => fraction(value)
            .or_else(|| Some(Expr::int(value.signum() as i64) * fraction(value * value)?.sqrt())),
    };
    Some(real(z.re)? + Expr::i() * real(z.im)?)
}

/// α + β·`part`, if both are simple numbers.
fn linear([offset, slope]: [Complex64; 2], part: impl FnOnce() -> Expr) -> Option<Conjecture> {
    let [offset, slope] = [simple_number(offset, slope.norm())?, simple_number(slope, slope.norm())?];
    Some(Conjecture::Equals(offset + slope * part()))
}

/// The arguments of the outermost trigonometric functions and exponentials.
fn arguments(expr: &Expr, var: &Expr, found: &mut Vec<Argument>) {
    let argument = match expr.node() {
        _ if expr.is_free_of(var) => return,
        Node::Call(func, parts) if func.is_trigonometric() => {
            Argument { angle: parts[0].clone(), is_circular: func.is_circular() }
        }
        Node::Power(base, exponent) if base.is_constant(Constant::E) => {
            match exponent.terms().iter().all(Expr::holds_i) {
                true => Argument { angle: exponent.distribute(&-Expr::i()), is_circular: true },
                false => Argument { angle: exponent.clone(), is_circular: false },
            }
        }
        Node::Call(..) => return,
        _ => return expr.children().for_each(|part| arguments(part, var, found)),
    };
    found.extend((!found.contains(&argument)).then_some(argument));
}

impl Saturator<'_> {
    pub(super) fn conjectures(&mut self, expr: &Expr) -> Vec<Conjecture> {
        let values = self.values(expr);
        spend(expr.leaf_count().into());
        if !values.0.iter().all(|value| value.l1_norm() < MAX_VALUE) {
            return Vec::new();
        }
        if values.is_constant() {
            return vec![Conjecture::Constant];
        }
        let mut conjectures = self.own_parts(expr, values);
        let mut found = Vec::new();
        arguments(expr, &self.var, &mut found);
        if found.len() <= MAX_ANGLES {
            for (at, first) in found.iter().enumerate() {
                let shifted = Argument { angle: without_pi(&first.angle), ..*first };
                let singles = MULTIPLES.iter().map(|multiple| vec![(*multiple, first)]);
                let others = found[..at].iter().filter(|other| other.is_circular == first.is_circular);
                let pairs = others.flat_map(|other| COMBINATIONS.map(|[p, q]| vec![(p, first), (q, other)]));
                let unshifted = (shifted != *first).then(|| vec![((1, 1), &shifted)]);
                for angle in singles.chain(pairs).chain(unshifted) {
                    conjectures.extend(self.function_of(&angle, values));
                }
            }
        }
        conjectures
    }

    /// The parts of which an expression, or its reciprocal, seems to be a linear function.
    fn own_parts(&mut self, expr: &Expr, values: Probes) -> Vec<Conjecture> {
        let mut parts = Vec::new();
        expr.visit(&mut |part| parts.extend((part.contains(&self.var) && part != expr).then_some(part)));
        let (mut conjectures, inverse) = (Vec::new(), values.map(|z| z.inv()));
        // 1/u is the reciprocal of u, and nothing follows from that.
        let is_reciprocal = expr.exponent().as_integer() == Some(-1);
        for part in parts.into_iter().take(MAX_PARTS) {
            let own = self.values(part);
            let (direct, turned) =
                (values.in_terms_of(own), inverse.in_terms_of(own).filter(|_| !is_reciprocal));
            if (direct.is_some() || turned.is_some()) && conjectures.is_empty() {
                conjectures.push(Conjecture::Cancels);
            }
            conjectures.extend(direct.and_then(|line| linear(line, || part.clone())));
            if let Some(Conjecture::Equals(line)) = turned.and_then(|line| linear(line, || part.clone())) {
                conjectures.push(Conjecture::Equals(line.recip()));
            }
        }
        conjectures
    }

    /// The functions of a combination of arguments of which the values seem to be a linear function.
    fn function_of(&mut self, combination: &[((i64, i64), &Argument)], values: Probes) -> Vec<Conjecture> {
        let is_circular = combination[0].1.is_circular;
        let angle = combination.iter().fold(Probes([Complex64::ZERO; 3]), |sum, ((p, q), argument)| {
            sum.zip(self.values(&argument.angle), |sum, z| sum + z * (*p as f64 / *q as f64))
        });
        let growth = angle.map(|z| if is_circular { z * Complex64::I } else { z }.exp());
        let written = || {
            let terms = combination.iter().map(|((p, q), argument)| Expr::ratio(*p, *q) * &argument.angle);
            ring::shortest(&Expr::sum(terms))
        };
        let family = Func::ALL.iter().take_while(|func| func.is_trigonometric());
        let waves = family.filter(|func| func.is_circular() == is_circular).filter_map(|&func| {
            linear(values.in_terms_of(growth.map(|z| wave(func, z)))?, || written().apply(func))
        });
        let unit = if is_circular { Expr::i() } else { Expr::one() };
        let exponentials = [1, -1].into_iter().filter_map(|sign| {
            let exponent = || Expr::from(Rational::from(i64::from(sign))) * &unit * written();
            linear(values.in_terms_of(growth.map(|z| z.powi(sign)))?, || exponent().exp())
        });
        waves.chain(exponentials).collect()
    }

    /// What a conjecture makes of an expression, if that is welcome and can be proved.
    pub(super) fn settle(
        &mut self,
        expr: &Expr,
        conjecture: Conjecture,
        is_welcome: impl Fn(&Expr) -> bool,
    ) -> Option<Expr> {
        match conjecture {
            Conjecture::Constant => {
                let var = self.var.clone();
                Some(self.reduces(expr, |value: &Coef| !value.contains(&var))?.to_factored_expr())
                    .filter(is_welcome)
            }
            Conjecture::Cancels => Some(ring::shortest(expr)).filter(is_welcome),
            Conjecture::Equals(equal) => (is_welcome(&equal) && self.proves(expr, &equal)).then_some(equal),
        }
    }
}

fn without_pi(angle: &Expr) -> Expr {
    let is_turn = |term: &&Expr| matches!(term.split_number().1, [pi] if pi.is_constant(Constant::Pi));
    angle.terms().iter().find(is_turn).map_or(angle.clone(), |turn| angle - turn)
}
