//! The real roots of a polynomial: as radicals where those are short, and else as numbers.

use saturint_algebra::budget::spend;
use saturint_algebra::{Coef, Expr, Func, Rational, UPoly};
use saturint_numeric::Complex64;

use super::Line;

/// A root this close to the real line is taken to lie on it. One too many does no harm.
const NEARLY_REAL: f64 = 1e-7;
const MAX_SWEEPS: usize = 400;

/// A real number.
#[derive(Clone)]
pub(super) struct Level {
    pub value: Expr,
    /// Otherwise it is a fraction that is close.
    pub is_exact: bool,
}

impl Level {
    pub fn exact(value: Expr) -> Level {
        Level { value, is_exact: true }
    }

    pub fn near(value: f64) -> Level {
        let shift = if value == 0.0 { 0 } else { 60 - value.abs().log2().ceil() as i32 };
        let digits = Rational::from((value * 2f64.powi(shift)) as i64);
        Level { value: (digits * Rational::from(2).pow(-i64::from(shift))).into(), is_exact: false }
    }
}

impl Line {
    pub(super) fn real_roots(&self, poly: &UPoly) -> Option<Vec<Level>> {
        let mut roots = Vec::new();
        for (factor, _) in poly.factor().1 {
            match self.radical_roots(&factor) {
                Some(exact) => roots.extend(exact.into_iter().map(Level::exact)),
                None => roots.extend(self.numeric_roots(&factor)?.into_iter().map(Level::near)),
            }
        }
        roots.retain(|root| self.constant(&root.value).is_some());
        Some(roots)
    }

    /// For a polynomial of degree one or two in a power of the unknown. Some may be complex.
    fn radical_roots(&self, poly: &UPoly) -> Option<Vec<Expr>> {
        let stride = poly.stride();
        let powers = match poly.deflated(stride).coefs() {
            [b, a] => vec![(-b / a).to_factored_expr()],
            [c, b, a] => {
                let root = (b.pow(2) - Coef::int(4) * a * c).principal_power(&Rational::HALF);
                [-&root, root].map(|root| ((root - b) / (Coef::int(2) * a)).to_expr()).into()
            }
            _ => return None,
        };
        let degree = Expr::ratio(1, stride as i64);
        let roots = powers.into_iter().flat_map(|power| match (self.constant(&power), stride % 2) {
            _ if stride == 1 => vec![power],
            (Some(0.0..), 0) => vec![power.pow(&degree), -power.pow(&degree)],
            (Some(0.0..), _) => vec![power.pow(&degree)],
            (Some(_), 1) => vec![-(-power).pow(&degree)],
            _ => Vec::new(),
        });
        Some(roots.collect())
    }

    /// By the iteration of Durand and Kerner, for a polynomial without repeated roots.
    fn numeric_roots(&self, poly: &UPoly) -> Option<Vec<f64>> {
        let coefs =
            poly.coefs().iter().map(|coef| self.value(&coef.to_expr(), 0.0)).collect::<Option<Vec<_>>>()?;
        let (leading, lower) = coefs.split_last()?;
        let monic =
            |z: Complex64| lower.iter().rev().fold(Complex64::ONE, |sum, coef| sum * z + coef / leading);
        let radius = (lower[0] / leading).norm().powf(1.0 / lower.len() as f64).max(0.1);
        let angle = |k: usize| 0.4 + std::f64::consts::TAU * k as f64 / lower.len() as f64;
        let mut roots: Vec<_> = (0..lower.len()).map(|k| Complex64::from_polar(radius, angle(k))).collect();
        for _ in 0..MAX_SWEEPS {
            spend((roots.len() * roots.len()) as u64 / 8);
            let mut is_settled = true;
            for at in 0..roots.len() {
                let others = roots.iter().enumerate().filter(|other| other.0 != at);
                let step = monic(roots[at]) / others.map(|other| roots[at] - other.1).product::<Complex64>();
                roots[at] -= step;
                is_settled &= step.norm() <= 1e-12 * roots[at].norm();
            }
            if is_settled {
                return Some(
                    roots.iter().filter(|z| z.im.abs() <= NEARLY_REAL * z.norm()).map(|z| z.re).collect(),
                );
            }
        }
        None
    }
}

/// Writes arcsin(1/2) as π/6, and likewise for the other multiples of π/4 and π/6 and for their halves.
pub fn with_exact_angles(expr: &Expr) -> Expr {
    let expr = expr.map_children(with_exact_angles);
    let exact = |(func, z): (Func, &Expr)| {
        let value = super::probe::value(&expr, &|_| None)?.re;
        let angle = Expr::pi() * Expr::ratio((value * 24.0 / std::f64::consts::PI).round() as i64, 24);
        let error = match func {
            Func::ArcSin | Func::ArcCos => angle.apply(func.inverse()?) - z,
            // cos 2φ = (1 - tan² φ)/(1 + tan² φ)
            Func::ArcTan => {
                (Expr::int(2) * &angle).apply(Func::Cos) * (Expr::one() + z.powi(2)) + z.powi(2) - Expr::one()
            }
            _ => return None,
        };
        Coef::from(&error).is_zero().then_some(angle)
    };
    expr.as_unary()
        .filter(|call| call.0.is_inverse_trigonometric() && !expr.has_symbols())
        .and_then(exact)
        .unwrap_or(expr)
}
