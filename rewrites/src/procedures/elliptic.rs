//! Elliptic integrals, through Legendre's form R(τ) dτ / sqrt(τ (1 - τ)(1 - m τ)) with τ = sin²φ.

use std::sync::Arc;

use saturint_algebra::{Coef, Expr, Func, UPoly};

use super::Steps;
use super::partial_fractions::{Fractions, with_only};
use crate::powers::{Amplitude, Circle, Genus, Kernel};
use crate::roots::{looks_negative, square_root};
use crate::{Multiplier, Powers, Step};

/// Takes quarter powers of sin u and cos u to the kernel in which they are half powers.
pub(super) fn quarter_powers(powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), powers.kernel());
    if frame.genus() != Genus::Higher || !powers.is_reduced() || kernel.trigonometric(2).is_none() {
        return None;
    }
    let circle = kernel.circle()?;
    let marks = circle.marks();
    let exponent_at = |mark: &UPoly| match mark.degree() {
        0 => Some(frame.rooted_degree()),
        _ => frame.roots().find(|base| base.poly == *mark).map(|base| base.rooted.clone()),
    };
    let root_degree = |mark: &UPoly| exponent_at(mark)?.as_rational()?.denominator().to_integer();
    let half = circle.angle.distribute(&Expr::ratio(1, 2));
    let in_square = |constant, square| UPoly::new(vec![Coef::int(constant), Coef::zero(), Coef::int(square)]);
    let (t, cosine) = match marks.each_ref().map(root_degree) {
        _ if frame.roots().any(|base| !marks.contains(&base.poly)) => return None,
        [Some(2), Some(4), Some(4)] => (half.apply(Func::Cos), in_square(-1, 2)),
        [Some(4), Some(2), Some(4)] => (half.apply(Func::Sin), in_square(1, -2)),
        [Some(4), Some(4), Some(2)] => (circle.angle.apply(Func::Cos), UPoly::variable()),
        _ => return None,
    };
    let line = |k: usize| cosine.scale(&circle.bottom.coef(k)) - UPoly::constant(circle.top.coef(k));
    Some(vec![powers.in_kernel(Kernel::new(t, &kernel.var)?, &line(0), &-line(1))])
}

/// The four branch points, as linear polynomials, in the order in which they go to τ = 0, 1, 1/m and ∞.
struct Ordering<'a> {
    points: [&'a UPoly; 4],
    kernel: &'a Kernel,
}

impl Ordering<'_> {
    /// The constant λ for which λ lᵢ/l₃ is 1 at the root of lⱼ.
    fn scale(&self, i: usize, j: usize) -> Coef {
        let bracket = |a: &UPoly, b: &UPoly| a.coef(0) * b.coef(1) - a.coef(1) * b.coef(0);
        bracket(self.points[3], self.points[j]) / bracket(self.points[i], self.points[j])
    }

    /// τ for (0, 1), 1 - τ for (1, 0) and 1 - m τ for (2, 0).
    fn quotient(&self, i: usize, j: usize) -> Expr {
        self.scale(i, j).to_factored_expr() * self.kernel.at(self.points[i]) / self.kernel.at(self.points[3])
    }

    /// The amplitude arcsin z, for a z with z² = τ.
    fn arcsine(&self, z: Expr) -> Amplitude {
        Amplitude { rate: Expr::int(2) * &z * self.quotient(1, 0).sqrt(), angle: z.apply(Func::ArcSin) }
    }

    /// The amplitude whose sine is made of the integrand's own radicals, or is one radical.
    fn algebraic(&self, unit: &Expr) -> (u32, Amplitude) {
        let scale = self.scale(0, 1);
        let roots = self.kernel.at(self.points[0]).sqrt() / self.kernel.at(self.points[3]).sqrt();
        let separate = (!looks_negative(&scale)).then(|| square_root(&scale).to_factored_expr() * roots);
        let (delta, parameter) = (self.quotient(2, 0).sqrt(), (self.scale(0, 2) / &scale).to_factored_expr());
        let sized = |z: Expr| {
            let amplitude = self.arcsine(z);
            let radicals = Expr::product([unit.clone(), amplitude.rate.clone(), delta.clone()]);
            let radicals =
                radicals.factors().iter().filter(|factor| factor.exponent().as_integer().is_none());
            (
                2 * (amplitude.angle.leaf_count() + parameter.leaf_count())
                    + radicals.map(Expr::leaf_count).sum::<u32>(),
                amplitude,
            )
        };
        let single = sized(self.quotient(0, 1).sqrt());
        separate.map(sized).filter(|separate| separate.0 <= single.0).unwrap_or(single)
    }

    fn step(&self, powers: &Powers, amplitude: Amplitude) -> Option<Step> {
        let (scale, t, var) = (self.scale(0, 1), self.quotient(0, 1), self.kernel.var.clone());
        let kernel = Arc::new(Kernel { slope: t.derivative(&var)?, t, var, amplitude: Some(amplitude) });
        let line = |k: usize| UPoly::linear(&scale * self.points[0].coef(k), -self.points[3].coef(k));
        Some(powers.in_kernel(kernel, &line(0), &-line(1)))
    }
}

/// Möbius maps that put the branch points at 0, 1, 1/m and ∞.
pub(super) fn to_legendre(powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), &**powers.kernel());
    if frame.genus() != Genus::Elliptic || kernel.amplitude.is_some() || !powers.is_reduced() {
        return None;
    }
    let mut points: Vec<UPoly> =
        frame.roots().map(|base| base.is_linear().then(|| base.poly.clone())).collect::<Option<_>>()?;
    points.resize(4, UPoly::one());
    let ordering = |[zero, one, infinity]: [usize; 3]| Ordering {
        points: [zero, one, 6 - zero - one - infinity, infinity].map(|index| &points[index]),
        kernel,
    };
    let circle = kernel.circle();
    let marks = circle
        .as_ref()
        .map(Circle::marks)
        .map(|marks| marks.map(|mark| points.iter().position(|p| *p == mark)));
    let mut steps = Vec::new();
    if let (Some(Circle { angle, .. }), Some([Some(front), Some(back), pole])) = (circle, marks) {
        let half = match angle
            .terms()
            .iter()
            .all(|term| term.split_number().0.to_integer().is_some_and(|n| n % 2 == 0))
        {
            true => angle.distribute(&Expr::ratio(1, 2)),
            false => &angle * Expr::ratio(1, 2),
        };
        if let Some(pole) = pole {
            // τ = (1 - cos θ)/2 = sin²(θ/2)
            let amplitude = Amplitude { angle: half, rate: angle.apply(Func::Sin) };
            return Some(vec![ordering([front, back, pole]).step(powers, amplitude)?]);
        }
        // τ = (1 - cos θ)/(1 + cos θ) = tan²(θ/2), scaled
        let orderings =
            (0..4).filter(|one| ![front, back].contains(one)).map(|one| ordering([front, one, back]));
        let best = orderings.min_by_key(|ordering| ordering.quotient(0, 1).leaf_count())?;
        let marks = kernel.circle()?;
        let (minus, plus) = (&marks.bottom - &marks.top, &marks.bottom + &marks.top);
        let scale = best.scale(0, 1) * best.points[0].leading() * plus.leading()
            / (best.points[3].leading() * minus.leading());
        if !looks_negative(&scale) {
            steps.push(best.step(
                powers,
                best.arcsine(square_root(&scale).to_factored_expr() * half.apply(Func::Tan)),
            )?);
        }
    }
    let mut best: Vec<_> = (0..4)
        .filter_map(|infinity| {
            let pairs = (0..16)
                .map(|pair| (pair / 4, pair % 4))
                .filter(|&(zero, one)| zero != one && zero != infinity && one != infinity);
            let sized = pairs
                .map(|(zero, one)| ordering([zero, one, infinity]))
                .map(|o| (o.algebraic(&frame.unit), o));
            sized.min_by_key(|((size, _), _)| *size)
        })
        .collect();
    best.sort_by_key(|((size, _), _)| *size);
    steps.extend(best.into_iter().filter_map(|((_, amplitude), ordering)| ordering.step(powers, amplitude)));
    Some(steps)
}

/// With Δ = sqrt(1 - m τ): ∫dφ/Δ = F, ∫τ dφ/Δ = (F - E)/m and ∫dφ/((1 - n τ) Δ) = Π.
pub(super) fn legendre(powers: &Powers) -> Steps {
    let (frame, kernel) = (powers.frame(), powers.kernel());
    let amplitude =
        kernel.amplitude.as_ref().filter(|_| frame.genus() == Genus::Elliptic && powers.is_reduced())?;
    // A base other than τ is a multiple of 1 - n τ.
    let characteristic = |poly: &UPoly| -poly.coef(1) / poly.coef(0);
    let third = frame.roots().find(|base| !base.is_kernel() && !characteristic(&base.poly).is_one())?;
    let m = characteristic(&third.poly);
    let delta = kernel.at(&UPoly::linear(Coef::one(), -&m)).sqrt();
    let factor = Expr::product([powers.radicals(), amplitude.rate.clone(), delta]);

    let Fractions { polynomial, poles } = Fractions::of(powers.poly(), powers)?;
    if polynomial.is_zero() && matches!(poles.as_slice(), [(base, _)] if !base.is_linear()) {
        return None;
    }
    let term = |func, coef: Coef, n: Option<Coef>| {
        let arguments = n
            .map(|n| n.to_factored_expr())
            .into_iter()
            .chain([amplitude.angle.clone(), m.to_factored_expr()]);
        Step::default()
            .closed(Multiplier { coef, factor: factor.clone() }, Expr::call(func, arguments.collect()))
    };
    let second = polynomial.coef(1) / &m;
    let complete =
        term(Func::EllipticF, polynomial.coef(0) + &second, None).plus(term(Func::EllipticE, -second, None));
    let third_kind = poles.into_iter().map(|(base, mut digits)| match base.is_linear() {
        true => {
            term(Func::EllipticPi, digits[0].coef(0) / base.poly.coef(0), Some(characteristic(&base.poly)))
        }
        false => with_only(powers, Some((base, 1)), digits.remove(0)),
    });
    Some(vec![third_kind.fold(complete, Step::plus)])
}
