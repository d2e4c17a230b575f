//! A reduced integrand as P/(Q y), on the curve yⁿ = r.

use num_integer::lcm;
use saturint_algebra::{Coef, Expr, ModularPoly, UPoly, Univariate};

use crate::forms::{is_radical, shorter, together};
use crate::integrand::powers::{Genus, Kernel, Power, PowersBuilder};
use crate::{Multiplier, Powers, Step};

/// Higher roots and degrees are not searched.
const MAX_ROOT: i64 = 12;
const MAX_DEGREE: usize = 48;

/// P/(Q y), where Q is the product of the poles and yⁿ that of the powers of the branches.
pub(super) struct Curve<T> {
    pub n: u32,
    pub numerator: T,
    pub poles: Vec<T>,
    /// Each exponent is less than n.
    pub branches: Vec<(T, u32)>,
}

impl Curve<UPoly> {
    pub fn of(powers: &Powers) -> Option<Curve<UPoly>> {
        let frame = powers.frame();
        // A cube root over a pole of high degree is rational in many variables, and the first may need `RootSum`.
        let has_choice = || {
            frame.roots().any(|base| base.root_degree() != Some(2))
                && powers.poles().any(|(base, _)| base.poly.degree() > 2)
        };
        let is_due = (frame.genus() > Genus::Zero || has_choice())
            && frame.kernel.amplitude.is_none()
            && frame.degree() <= MAX_DEGREE
            && powers.is_reduced();
        if !is_due {
            return None;
        }
        let n = frame
            .roots()
            .try_fold(1, |n, base| Some(lcm(n, base.root_degree()?)).filter(|&n| n <= MAX_ROOT))?;
        let branches = powers.factors().filter(|(base, _)| base.is_rooted()).map(|(base, exponent)| {
            Some((base.poly.clone(), (exponent * Coef::int(-n)).as_integer()? as u32))
        });
        Some(Curve {
            n: n as u32,
            numerator: powers.poly().clone(),
            poles: powers.poles().map(|(base, _)| base.poly.clone()).collect(),
            branches: branches.collect::<Option<_>>()?,
        })
    }

    /// Whether the integrand has a pole, and only simple ones, as the derivative of a sum of logarithms does.
    pub fn is_third_kind(&self) -> bool {
        let (order, simple) = (self.order_at_infinity(), -i64::from(self.n));
        order == simple || (order > simple && !self.poles.is_empty())
    }

    pub fn modular(&self) -> Option<Curve<ModularPoly>> {
        let polys =
            [&self.numerator].into_iter().chain(&self.poles).chain(self.branches.iter().map(|b| &b.0));
        let mut images = ModularPoly::all(&polys.collect::<Vec<_>>())?.into_iter();
        Some(Curve {
            n: self.n,
            numerator: images.next()?,
            poles: images.by_ref().take(self.poles.len()).collect(),
            branches: images.zip(self.branches.iter().map(|(_, k)| *k)).collect(),
        })
    }
}

impl<T: Univariate> Curve<T> {
    pub fn product<'a>(&'a self, powers: impl IntoIterator<Item = (&'a T, u32)>) -> T {
        let one = self.numerator.with_integers(&[1]);
        powers.into_iter().fold(one, |product, (base, k)| (0..k).fold(product, |product, _| product * base))
    }

    /// Q.
    pub fn denominator(&self) -> T {
        self.product(self.poles.iter().map(|pole| (pole, 1)))
    }

    /// r.
    pub fn radicand(&self) -> T {
        self.product(self.branches.iter().map(|(base, k)| (base, *k)))
    }

    pub fn radicand_degree(&self) -> usize {
        self.branches.iter().map(|(base, k)| base.degree() * *k as usize).sum()
    }

    /// n times the power of 1/t with which P dt/(Q y) vanishes at infinity. A simple pole has -n.
    pub fn order_at_infinity(&self) -> i64 {
        let rational =
            self.poles.iter().map(T::degree).sum::<usize>() as i64 - self.numerator.degree() as i64;
        i64::from(self.n) * (rational - 2) + self.radicand_degree() as i64
    }
}

/// The integrand's radicals times a rational function: a v for which vⁿ is rational.
pub(super) struct RadicalVariable {
    pub expr: Expr,
    /// The constant (v y B/A)ⁿ.
    pub scale: Coef,
    /// Locally constant. Times this, v is the integrand's radicals times A/B.
    pub outside: Expr,
}

impl RadicalVariable {
    /// v = A/(B y).
    pub fn new(powers: &Powers, n: u32, above: &UPoly, below: &UPoly) -> RadicalVariable {
        let (kernel, own) = (powers.kernel(), powers.radicals());
        let (radicals, scale) = match powers.frame().power_of_unit_scale(n.into()) {
            Some(scale) => (own.clone(), scale),
            None => {
                let roots = powers.factors().filter(|(base, _)| base.is_rooted());
                (Expr::product(roots.map(|(base, e)| base.expr.pow(&e.to_expr()))), Coef::one())
            }
        };
        let whole = &radicals * kernel.at(above) / kernel.at(below);
        RadicalVariable { expr: shortest(&whole, &kernel.var), scale, outside: own / radicals }
    }

    /// ∫ top(v)/bottom(v) dv, in v and in 1/v. The one that divides by the root comes first:
    /// arctan(x/y) is continuous at x = 0, and arctan(y/x) is not.
    pub fn integrals(&self, top: &UPoly, bottom: &UPoly, var: &Expr) -> Option<Vec<Step>> {
        let integral = |kernel: Expr, top: UPoly, bottom: &UPoly| {
            let mut builder = PowersBuilder::new(Kernel::new(kernel, var)?);
            // 1 - v² gives one artanh, and its factors would give two logarithms of a long v.
            match bottom.coefs() {
                [constant, middle, _] if middle.is_zero() && !constant.is_zero() => {
                    builder.irreducible(bottom, &Power::whole(-1))
                }
                _ => builder.polynomial(bottom, &Power::whole(-1)),
            }
            Some(
                builder.integral(top).scaled(&Multiplier { coef: Coef::one(), factor: self.outside.clone() }),
            )
        };
        let degree = bottom.degree().max(top.degree() + 2);
        let reversed =
            |poly: &UPoly, degree: usize| poly.at_quotient(&UPoly::one(), &UPoly::variable(), degree);
        let mut steps = vec![
            integral(self.expr.clone(), top.clone(), bottom)?,
            integral(self.expr.recip(), -reversed(top, degree - 2), &reversed(bottom, degree))?,
        ];
        if !self.expr.factors().iter().any(|factor| is_radical(factor, var) && factor.exponent().has_minus())
        {
            steps.reverse();
        }
        Some(steps)
    }
}

/// The same product, with that whole power of each radicand under its root which makes it shortest.
fn shortest(product: &Expr, var: &Expr) -> Expr {
    let (radicals, rational) = product.partition_factors(|factor| is_radical(factor, var));
    let compact = |rational: &Expr| shorter(together(rational), Coef::from(rational).to_expr());
    let start = (Expr::one(), compact(&rational));
    let (radicals, rational) = radicals.factors().iter().fold(start, |(done, rational), radical| {
        let shifts = [0, 1, -1, 2, -2].map(|k| {
            let base = radical.base();
            (&done * base.pow(&(radical.exponent() + Expr::int(k))), compact(&(&rational * base.powi(-k))))
        });
        shifts.into_iter().min_by_key(|(root, rest)| (root * rest).leaf_count()).unwrap_or((done, rational))
    });
    radicals * rational
}
