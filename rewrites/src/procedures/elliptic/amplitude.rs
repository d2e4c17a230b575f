//! Möbius maps to Legendre's form R(τ) dτ / sqrt(τ (1 - τ)(1 - m τ)), with τ = sin²φ.
//!
//! Any order of the four branch points gives a true answer. The order decides its size.

use std::sync::Arc;

use saturint_algebra::{Assumptions, Coef, Expr, Func, Sorting, UPoly};

use crate::forms::is_algebraic;
use crate::integrand::powers::{Amplitude, Circle, Genus, Kernel};
use crate::procedures::Steps;
use crate::recognise::is_even_multiple;
use crate::roots::{any_root_of, has_even_powers, looks_negative, square_root};
use crate::{Context, Powers, Step};

/// The indices of the branch points that go to τ = 0, 1, 1/m and ∞.
type Arrangement = [usize; 4];

fn order(zero: usize, one: usize, infinity: usize) -> Arrangement {
    [zero, one, 6 - zero - one - infinity, infinity]
}

/// The branch points, as the roots of linear polynomials. Infinity is the constant 1.
struct BranchPoints<'a> {
    powers: &'a Powers,
    assumptions: &'a Assumptions,
    lines: Vec<UPoly>,
    exprs: Vec<Expr>,
}

pub(super) fn to_legendre(context: &Context, powers: &Powers) -> Steps {
    let kernel = powers.kernel();
    if powers.frame().genus() != Genus::Elliptic || kernel.amplitude.is_some() || !powers.is_reduced() {
        return None;
    }
    let points = BranchPoints::of(powers, context.assumptions)?;
    let circle = kernel.circle();
    let marks = circle
        .as_ref()
        .map(|circle| circle.marks().map(|mark| points.lines.iter().position(|line| *line == mark)));
    match (circle, marks) {
        (Some(circle), Some([Some(front), Some(back), Some(pole)])) => {
            // τ = (1 - cos θ)/2 = sin²(θ/2)
            let amplitude =
                Amplitude { angle: half(&circle.angle), rate: circle.angle.apply(Func::Sin), sine: None };
            // In sinh² u that angle is I u, and τ = tanh² u has a real one.
            let real = kernel.trigonometric(2).filter(|(func, ..)| func.is_hyperbolic());
            let real =
                real.and_then(|(_, u, _)| points.by_arcsine(order(front, pole, back), u.apply(Func::Tanh)));
            Some(real.into_iter().chain(points.step(order(front, back, pole), amplitude)).collect())
        }
        (Some(circle), Some([Some(front), Some(back), None])) => {
            // With cos θ = ±1 at infinity, only the tangent makes a small answer.
            let others = (0..4).filter(|&point| context.exhaustive || (point != front && point != back));
            Some(
                points
                    .by_tangent(&circle, front, back)
                    .into_iter()
                    .chain(points.algebraic(others, 4))
                    .collect(),
            )
        }
        _ => Some(points.algebraic(0..4, if context.exhaustive { 4 } else { 3 })),
    }
}

fn half(angle: &Expr) -> Expr {
    if is_even_multiple(angle) { angle.distribute(&Expr::ratio(1, 2)) } else { angle * Expr::ratio(1, 2) }
}

impl<'a> BranchPoints<'a> {
    fn of(powers: &'a Powers, assumptions: &'a Assumptions) -> Option<BranchPoints<'a>> {
        let linear = powers
            .frame()
            .roots()
            .map(|base| base.is_linear().then(|| (base.poly.clone(), base.expr.clone())));
        let (mut lines, mut exprs): (Vec<_>, Vec<_>) = linear.collect::<Option<_>>()?;
        lines.resize(4, UPoly::one());
        exprs.resize(4, Expr::one());
        Some(BranchPoints { powers, assumptions, lines, exprs })
    }

    /// The value of line i at the root of line j, up to a factor that depends on j alone.
    fn bracket(&self, i: usize, j: usize) -> Coef {
        let (a, b) = (&self.lines[i], &self.lines[j]);
        a.coef(0) * b.coef(1) - a.coef(1) * b.coef(0)
    }

    /// The constant λ for which λ lᵢ/l∞ is 1 at the root of lⱼ.
    fn scale(&self, i: usize, j: usize, infinity: usize) -> Coef {
        self.bracket(infinity, j) / self.bracket(i, j)
    }

    /// λ lᵢ/l∞, which is τ for (zero, one) and 1 - τ for (one, zero).
    fn quotient(&self, i: usize, j: usize, infinity: usize) -> Expr {
        Expr::product([
            self.scale(i, j, infinity).to_factored_expr(),
            self.exprs[i].clone(),
            self.exprs[infinity].recip(),
        ])
    }

    fn step(&self, [zero, one, _, infinity]: Arrangement, amplitude: Amplitude) -> Option<Step> {
        let (scale, t) = (self.scale(zero, one, infinity), self.quotient(zero, one, infinity));
        let var = self.powers.kernel().var.clone();
        let kernel = Arc::new(Kernel { slope: t.derivative(&var)?, t, var, amplitude: Some(amplitude) });
        let line = |k: usize| UPoly::linear(&scale * self.lines[zero].coef(k), -self.lines[infinity].coef(k));
        Some(self.powers.in_kernel(kernel, &line(0), &-line(1)))
    }

    /// The amplitude arcsin z, for a z with z² = τ.
    fn by_arcsine(&self, order @ [zero, one, _, infinity]: Arrangement, z: Expr) -> Option<Step> {
        let rate = Expr::product([Expr::int(2), z.clone(), self.quotient(one, zero, infinity).sqrt()]);
        self.step(order, Amplitude { rate, angle: z.apply(Func::ArcSin), sine: Some(z) })
    }

    /// τ is a multiple of (1 - cos θ)/(1 + cos θ) = tan²(θ/2), so its root needs no radical.
    fn by_tangent(&self, circle: &Circle, front: usize, back: usize) -> Option<Step> {
        let others = (0..4).filter(|&point| point != front && point != back);
        let one =
            others.min_by_key(|&one| self.bracket(front, one).size() + self.bracket(back, one).size())?;
        let (minus, plus) = (&circle.bottom - &circle.top, &circle.bottom + &circle.top);
        let to_tangent =
            self.lines[front].leading() * plus.leading() / (self.lines[back].leading() * minus.leading());
        let scale = Some(self.scale(front, one, back) * to_tangent)
            .filter(|scale| !looks_negative(scale, self.assumptions))?;
        self.by_arcsine(
            order(front, one, back),
            square_root(&scale, self.assumptions).to_factored_expr() * half(&circle.angle).apply(Func::Tan),
        )
    }

    /// The most promising order for each choice of infinity, and of those the best few.
    fn algebraic(&self, infinities: impl Iterator<Item = usize>, count: usize) -> Vec<Step> {
        let mut brackets = [[(0, false); 4]; 4];
        for (i, j) in (0..4).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let value = self.bracket(i, j);
            let size =
                if value.as_integer().is_some_and(|n| n.abs() == 1) { 0 } else { 2 * value.size() as u32 };
            (brackets[i][j], brackets[j][i]) = (
                (size, looks_negative(&value, self.assumptions)),
                (size, !looks_negative(&value, self.assumptions)),
            );
        }
        let is_negative = |i: usize, j: usize, infinity: usize| brackets[infinity][j].1 != brackets[i][j].1;
        let is_own = |point: usize| self.has_own_root(point);
        let estimate = |&[zero, one, third, infinity]: &Arrangement| {
            let scale = |i: usize, j: usize| {
                brackets[infinity][j].0 + brackets[i][j].0 + u32::from(is_negative(i, j, infinity))
            };
            let root = |i: usize, j: usize| {
                scale(i, j) + self.exprs[i].leaf_count() + self.exprs[infinity].leaf_count()
            };
            // The amplitude and the parameter stand in each of E, F and Π, and the radicals once.
            let cancels = !is_negative(zero, one, infinity) && is_own(zero);
            let radicals =
                root(one, zero) + root(third, zero) + if cancels { 0 } else { 2 * root(zero, one) };
            2 * (root(zero, one) + scale(zero, one) + scale(zero, third)) + radicals
        };
        // As arcsin sqrt(-x²) is, on the whole real line.
        let is_imaginary = |&[zero, one, _, infinity]: &Arrangement| {
            let kernel = self.powers.kernel();
            let is_square = |point: usize| self.exprs[point].is_one() || has_even_powers(&self.exprs[point]);
            is_negative(zero, one, infinity)
                && is_square(zero)
                && is_square(infinity)
                && is_algebraic(&kernel.t, &kernel.var)
        };
        let best_at = |infinity: usize| {
            let finite = move || (0..4).filter(move |&point| point != infinity);
            let orders = finite().flat_map(|zero| {
                finite().filter(move |&one| one != zero).map(move |one| order(zero, one, infinity))
            });
            orders.filter(|order| !is_imaginary(order)).min_by_key(estimate)
        };
        let mut orders: Vec<Arrangement> = infinities.filter_map(best_at).collect();
        orders.order_by_key(estimate);
        let steps = orders.into_iter().take(count).filter_map(|order @ [zero, one, _, infinity]| {
            let z = if is_negative(zero, one, infinity) || !(is_own(zero) || is_own(infinity)) {
                self.quotient(zero, one, infinity).sqrt()
            } else {
                let scale =
                    square_root(&self.scale(zero, one, infinity), self.assumptions).to_factored_expr();
                Expr::product([scale, self.root(zero), self.root(infinity).recip()])
            };
            self.by_arcsine(order, z)
        });
        steps.collect()
    }

    /// A square root of a line, which needs no radical if the line is an even power such as x².
    fn root(&self, point: usize) -> Expr {
        let line = &self.exprs[point];
        if has_even_powers(line) {
            any_root_of(line, 2, &self.powers.kernel().var, self.assumptions)
        } else {
            line.sqrt()
        }
    }

    /// Whether the root of a line brings no radical that the integrand does not have already.
    fn has_own_root(&self, point: usize) -> bool {
        let line = &self.exprs[point];
        has_even_powers(line) || self.powers.frame().unit.factors().iter().any(|factor| factor.base() == line)
    }
}
