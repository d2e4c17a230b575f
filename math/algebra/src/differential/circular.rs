//! Rational functions of a tangent t, written in sines and cosines.
//!
//! A polynomial in t is a homogeneous one in the sine s and the cosine c, over a power of c. If its
//! degree is even, that is a polynomial in the sine and the cosine of the double angle.

use std::collections::BTreeMap;

use super::tower::Extension;
use crate::{Coef, Expr, Func, Poly, UPoly};

/// The sine and the cosine of a tangent's angle or of its double, as generators.
pub(super) struct SineAndCosine<'a> {
    tangent: &'a Extension,
    sine: Expr,
    cosine: Expr,
    is_double: bool,
}

/// A polynomial in t, and its degree in s and c.
#[derive(Clone)]
struct Homogeneous(UPoly, usize);

impl Homogeneous {
    fn of(poly: UPoly) -> Homogeneous {
        let degree = poly.degree();
        Homogeneous(poly, degree)
    }

    fn cosine() -> Homogeneous {
        Homogeneous(UPoly::one(), 1)
    }

    fn times(&self, other: &Homogeneous) -> Homogeneous {
        Homogeneous(&self.0 * &other.0, self.1 + other.1)
    }
}

impl<'a> SineAndCosine<'a> {
    pub fn both(tangent: &'a Extension, angle: &Expr) -> [SineAndCosine<'a>; 2] {
        [true, false].map(|is_double| {
            let angle = if is_double { angle * Expr::int(2) } else { angle.clone() };
            SineAndCosine { tangent, sine: angle.apply(Func::Sin), cosine: angle.apply(Func::Cos), is_double }
        })
    }

    fn fits(&self, form: &Homogeneous) -> bool {
        !self.is_double || form.1.is_multiple_of(2)
    }

    /// The shortest polynomial that a form is equal to.
    fn write(&self, Homogeneous(poly, degree): &Homogeneous) -> Coef {
        let (s, c, one) = (Coef::from(&self.sine), Coef::from(&self.cosine), Coef::one());
        let term = |(coef, k): (&Coef, i64)| match (self.is_double, *degree as i64 - k) {
            (false, rest) => coef * s.pow(k) * c.pow(rest),
            // 2 s c = sin 2u, 2 s² = 1 - cos 2u and 2 c² = 1 + cos 2u
            (true, rest) => {
                let doubled = s.pow(k % 2) * (&one - &c).pow(k / 2) * (&one + &c).pow(rest / 2);
                coef * doubled * Coef::int(2).pow(-(k + rest) / 2)
            }
        };
        let sum = Coef::sum(poly.coefs().iter().zip(0..).filter(|(coef, _)| !coef.is_zero()).map(term));
        let without_square = |own: &Expr, other: &Coef| {
            let (powers, square) = (UPoly::fraction(&sum, own).0, &one - other.pow(2));
            let term = |(coef, k): (&Coef, i64)| coef * Coef::from(own).pow(k % 2) * square.pow(k / 2);
            Coef::sum(powers.coefs().iter().zip(0..).map(term))
        };
        let others = [without_square(&self.sine, &c), without_square(&self.cosine, &s)];
        others.into_iter().fold(sum, |best, other| std::cmp::min_by_key(best, other, Coef::size))
    }

    /// Forms with weights. Those that do not fit alone are multiplied, if their weights are equal.
    fn paired<W: Ord>(&self, forms: impl Iterator<Item = (W, Homogeneous)>) -> Vec<(W, Homogeneous)> {
        let (mut paired, odd): (Vec<_>, Vec<_>) = forms.partition(|(_, form)| self.fits(form));
        let mut groups: BTreeMap<W, Homogeneous> = BTreeMap::new();
        for (weight, form) in odd {
            groups.entry(weight).and_modify(|group| *group = group.times(&form)).or_insert(form);
        }
        paired.extend(groups);
        paired
    }

    pub fn rational(&self, value: &Coef) -> Coef {
        let (above, below) = UPoly::fraction(value, &self.tangent.symbol);
        let degree: usize = below.iter().map(|(factor, order)| factor.degree() * *order as usize).sum();
        let excess = above.degree().saturating_sub(degree);
        let above = Homogeneous(above, degree + excess);
        let below = below.into_iter().map(|(factor, order)| (i64::from(order), Homogeneous::of(factor)));
        let (mut product, mut odd) = (Coef::one(), Homogeneous::of(UPoly::one()));
        for (order, form) in self.paired(below.chain([(excess as i64, Homogeneous::cosine())])) {
            if self.fits(&form) {
                product = product * self.write(&form).pow(-order);
            } else {
                product = product * self.write(&form.times(&form)).pow(-(order / 2));
                odd = if order % 2 == 1 { odd.times(&form) } else { odd };
            }
        }
        if self.fits(&odd) {
            return self.write(&above) / self.write(&odd) * product;
        }
        let extended =
            |by: &Homogeneous| self.write(&above.times(by)) / self.write(&odd.times(by)) * &product;
        std::cmp::min_by_key(extended(&Homogeneous::cosine()), extended(&odd), Coef::size)
    }

    /// A sum of multiples of logarithms, up to a locally constant term.
    pub fn logarithms(&self, terms: &[(Coef, Poly)]) -> Vec<(Coef, Poly)> {
        let forms = terms.iter().map(|(multiple, argument)| {
            (multiple.clone(), Homogeneous::of(self.tangent.polynomial(&argument.clone().into())))
        });
        let mut forms = Vec::from_iter(forms);
        let total = Coef::sum(forms.iter().map(|(multiple, form)| multiple * Coef::int(form.1 as i64)));
        forms.extend((!total.is_zero()).then(|| (-total, Homogeneous::cosine())));
        let written =
            self.paired(forms.into_iter()).into_iter().map(|(multiple, form)| match self.fits(&form) {
                true => (multiple, self.write(&form).numerator()),
                false => (multiple / Coef::int(2), self.write(&form.times(&form)).numerator()),
            });
        written.filter(|(_, argument)| !argument.is_constant()).collect()
    }
}
