//! Expressions as rational functions of a kernel t and of one square root w of such a function.

use std::sync::{Arc, LazyLock};

use saturint_algebra::{Coef, Expr, Func, Node, UPoly};

use super::Angles;
use crate::forms::{as_linear, as_polynomial};
use crate::integrand::powers::Kernel;

/// Stands for the kernel. No input can spell it.
static T: LazyLock<Expr> = LazyLock::new(|| Expr::symbol("$t"));

/// even + odd·w.
#[derive(Clone)]
pub(crate) struct Element {
    pub even: Coef,
    pub odd: Coef,
}

pub(crate) struct KernelField<'a> {
    pub kernel: Arc<Kernel>,
    /// w and w².
    pub root: (Expr, Coef),
    kind: KernelKind<'a>,
}

enum KernelKind<'a> {
    /// t = x^degree.
    Monomial {
        degree: Coef,
    },
    /// t = exp(constant + slope·x).
    Exponential {
        constant: Coef,
        slope: Coef,
    },
    /// `sign` is σ in cos² + σ sin² = 1.
    Trigonometric {
        angles: &'a Angles,
        sine: Element,
        cosine: Element,
        sign: Coef,
    },
    InnerRoot(InnerRoot),
}

/// The values in a field of z = x^stride, and of a square root s.
pub(super) struct InnerRoot {
    pub root: Expr,
    pub stride: i64,
    pub z: Element,
    pub s: Element,
}

impl From<Coef> for Element {
    fn from(even: Coef) -> Element {
        Element { even, odd: Coef::zero() }
    }
}

impl Element {
    fn plus(&self, other: &Element) -> Element {
        Element { even: &self.even + &other.even, odd: &self.odd + &other.odd }
    }

    fn scale(&self, by: &Coef) -> Element {
        Element { even: &self.even * by, odd: &self.odd * by }
    }
}

impl<'a> KernelField<'a> {
    fn without_root(t: Expr, var: &Expr, kind: KernelKind<'a>) -> Option<KernelField<'a>> {
        Some(KernelField { kernel: Kernel::new(t, var)?, root: (Expr::one(), Coef::one()), kind })
    }

    pub fn monomial(degree: Coef, var: &Expr) -> Option<KernelField<'a>> {
        KernelField::without_root(var.pow(&degree.to_expr()), var, KernelKind::Monomial { degree })
    }

    /// The field of a constant to a linear power.
    pub fn exponential(t: Expr, var: &Expr) -> Option<KernelField<'a>> {
        let (constant, slope) = logarithm(&t, var)?;
        KernelField::without_root(t, var, KernelKind::Exponential { constant, slope })
    }

    /// The field of a trigonometric function of the unit angle.
    pub fn trigonometric(func: Func, angles: &'a Angles, var: &Expr) -> Option<KernelField<'a>> {
        let (p, q) = func.sine_cosine_powers()?;
        let sign = Coef::int(-func.sigma());
        // The sine, the cosine or the tangent, of which t may be the reciprocal.
        let direct = Coef::from(&*T).pow(if p == 0 { q } else { p });
        let (one, square) = (Coef::one(), direct.pow(2));
        let odd = |odd: Coef| Element { even: Coef::zero(), odd };
        let (w, w_squared, sine, cosine) = match (p != 0, q != 0) {
            (true, false) => ((0, 1), &one - &sign * square, direct.into(), odd(one)),
            (false, _) => ((1, 0), &sign * (&one - square), odd(one), direct.into()),
            (true, true) => {
                let secant_squared = one + &sign * square;
                let inverse = secant_squared.recip();
                ((0, -1), secant_squared, odd(direct * &inverse), odd(inverse))
            }
        };
        let w = angles.unit.apply(Func::from_sine_cosine_powers(w, func.is_hyperbolic())?);
        let kind = KernelKind::Trigonometric { angles, sine, cosine, sign };
        Some(KernelField { kernel: Kernel::new(angles.unit.apply(func), var)?, root: (w, w_squared), kind })
    }

    /// The field of an algebraic function t, in which a power of x and a square root have the given values.
    pub(super) fn inner_root(
        t: Expr,
        w: Option<(Expr, Coef)>,
        inner: InnerRoot,
        var: &Expr,
    ) -> Option<KernelField<'a>> {
        let slope = Coef::from(&t.derivative(var)?).to_factored_expr();
        let kernel = Arc::new(Kernel { t, slope, var: var.clone(), amplitude: None });
        Some(KernelField {
            kernel,
            root: w.unwrap_or((Expr::one(), Coef::one())),
            kind: KernelKind::InnerRoot(inner),
        })
    }

    /// What stands for t in the values of the field.
    pub(super) fn kernel_symbol() -> Coef {
        Coef::from(&*T)
    }

    /// A power of x or of the inner root's radicand, as a power of what the field has a value for.
    pub(super) fn as_power_of_known(&self, power: &Expr) -> Option<(Expr, Expr)> {
        let KernelKind::InnerRoot(inner) = &self.kind else { return None };
        let var = &self.kernel.var;
        let known = match power.base() {
            base if base == var && self.root.0 == *var => var.clone(),
            base if base == var => var.powi(inner.stride),
            base if base == inner.root.base() => inner.root.clone(),
            _ => return None,
        };
        Some((known.clone(), power.exponent() / known.exponent()))
    }

    /// The numerator of a rational function of t, and the factors of its denominator.
    pub fn fraction(value: &Coef) -> (UPoly, Vec<(UPoly, u32)>) {
        UPoly::fraction(value, &T)
    }

    /// The numerator of a rational function and the reciprocal of its denominator, written in `t`.
    pub fn write(value: &Coef, t: &Expr) -> (Expr, Expr) {
        let (numerator, poles) = KernelField::fraction(value);
        let below = poles.iter().map(|(poly, order)| poly.to_expr(t).powi(-i64::from(*order)));
        (numerator.to_expr(t), Expr::product(below))
    }

    /// The constant c and the exponent e for which a monomial or an exponential is c·t^e.
    pub fn as_power_of_kernel(&self, expr: &Expr) -> Option<(Coef, Coef)> {
        let var = &self.kernel.var;
        match &self.kind {
            KernelKind::Monomial { degree } if expr.base() == var && expr.exponent().is_free_of(var) => {
                Some((Coef::one(), Coef::from(expr.exponent()) / degree))
            }
            KernelKind::Exponential { constant, slope } if expr.base().is_free_of(var) => {
                let (own_constant, own_slope) = logarithm(expr, var)?;
                let exponent = own_slope / slope;
                let excess = own_constant - constant * &exponent;
                let base = expr.base();
                Some((
                    Coef::from(&base.pow(&(excess / Coef::from(&base.apply(Func::Log))).to_expr())),
                    exponent,
                ))
            }
            _ => None,
        }
    }

    /// A short cut for what is written as a polynomial in the kernel.
    pub fn as_polynomial(&self, expr: &Expr) -> Option<UPoly> {
        let Kernel { t, var, .. } = &*self.kernel;
        let is_power_of_t = |factor: &Expr| factor.is_free_of(var) || factor.base() == t;
        expr.terms().iter().flat_map(Expr::factors).all(is_power_of_t).then(|| as_polynomial(expr, t))?
    }

    pub fn evaluate(&self, expr: &Expr) -> Option<Element> {
        if expr.is_free_of(&self.kernel.var) {
            return Some(Coef::from(expr).into());
        }
        if let Some((constant, exponent)) = self.as_power_of_kernel(expr) {
            return Some((constant * Coef::from(&*T).pow(exponent.as_integer()?)).into());
        }
        if let (KernelKind::InnerRoot(inner), Some((known, exponent))) =
            (&self.kind, self.as_power_of_known(expr))
        {
            let value = match known {
                _ if known == inner.root => &inner.s,
                _ if known == self.root.0 => &Element { even: Coef::zero(), odd: Coef::one() },
                _ => &inner.z,
            };
            return self.power(value, exponent.as_integer()?);
        }
        match expr.node() {
            Node::Sum(terms) => {
                let values = terms.iter().map(|term| self.evaluate(term)).collect::<Option<Vec<_>>>()?;
                let (even, odd): (Vec<_>, Vec<_>) =
                    values.into_iter().map(|value| (value.even, value.odd)).unzip();
                Some(Element { even: Coef::sum(even), odd: Coef::sum(odd) })
            }
            Node::Product(factors) => factors
                .iter()
                .try_fold(Coef::one().into(), |product, f| Some(self.times(&product, &self.evaluate(f)?))),
            Node::Power(base, exponent) => {
                let exponent = exponent.as_integer()?;
                self.power(&self.evaluate(base)?, exponent)
            }
            Node::Call(func, arguments) => {
                let (p, q) = func.sine_cosine_powers()?;
                let (sine, cosine) = self.sine_and_cosine(&arguments[0], func.is_hyperbolic())?;
                Some(self.times(&self.power(&sine, p)?, &self.power(&cosine, q)?))
            }
            _ => None,
        }
    }

    pub fn times(&self, a: &Element, b: &Element) -> Element {
        if a.odd.is_zero() {
            return b.scale(&a.even);
        }
        Element {
            even: &a.even * &b.even + &a.odd * &b.odd * &self.root.1,
            odd: &a.even * &b.odd + &a.odd * &b.even,
        }
    }

    /// A negative power of a value with both parts would square its degree, and is refused.
    pub fn power(&self, value: &Element, exponent: i64) -> Option<Element> {
        if value.odd.is_zero() {
            return Some(value.even.pow(exponent).into());
        }
        if value.even.is_zero() {
            let rational = value.odd.pow(exponent) * self.root.1.pow(exponent.div_euclid(2));
            return Some(if exponent % 2 == 0 {
                rational.into()
            } else {
                Element { even: Coef::zero(), odd: rational }
            });
        }
        (exponent >= 0)
            .then(|| (0..exponent).fold(Coef::one().into(), |product, _| self.times(&product, value)))
    }

    fn sine_and_cosine(&self, argument: &Expr, hyperbolic: bool) -> Option<(Element, Element)> {
        let KernelKind::Trigonometric { angles, sine, cosine, sign } = &self.kind else {
            let growth = self.evaluate(&argument.exp()).filter(|_| hyperbolic)?.even;
            let (decay, half) = (growth.recip(), Coef::ratio(1, 2));
            return Some((((&growth - &decay) * &half).into(), ((growth + decay) * half).into()));
        };
        if *argument == angles.unit {
            return Some((sine.clone(), cosine.clone()));
        }
        let (multiple, shift) = angles.resolve(argument)?;
        let of_shift = |powers| {
            Some(Coef::from(&shift.to_expr().apply(Func::from_sine_cosine_powers(powers, hyperbolic)?)))
        };
        let sine = sine.scale(&Coef::int(multiple.signum()));
        // sin(a + b) = sin a cos b + cos a sin b, and cos(a + b) = cos a cos b - σ sin a sin b.
        let start: (Element, Element) = (of_shift((1, 0))?.into(), of_shift((0, 1))?.into());
        Some((0..multiple.abs()).fold(start, |(s, c), _| {
            let next_sine = self.times(&s, cosine).plus(&self.times(&c, &sine));
            (next_sine, self.times(&c, cosine).plus(&self.times(&s, &sine).scale(&-sign)))
        }))
    }
}

/// The constant term and the slope of the logarithm of a constant to a linear power.
pub(super) fn logarithm(exponential: &Expr, var: &Expr) -> Option<(Coef, Coef)> {
    let (constant, slope) = as_linear(exponential.exponent(), var)?;
    let scale = Coef::from(&exponential.base().apply(Func::Log));
    Some((constant * &scale, slope * scale))
}
