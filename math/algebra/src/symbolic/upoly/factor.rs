//! Factorisation over the field of the coefficients.

use super::UPoly;
use crate::{Coef, Expr, Integer, Poly, Sorting};

/// A generator for the variable, under a name that no input can spell.
pub fn variable() -> Expr {
    Expr::symbol("~")
}

impl UPoly {
    /// A multiple of this polynomial by factors free of the variable, with integer coefficients.
    pub(super) fn to_poly(&self, variable: &Expr) -> Poly {
        if self.0.iter().any(|coef| !coef.denominator().is_empty() || !coef.number().is_integer()) {
            return self.to_coef(&variable.into()).numerator();
        }
        let integral = |coef: &Coef| coef.numerator().scale(&Integer::fraction(coef.number()).0);
        Poly::from_coefficients(&self.0.iter().map(integral).collect::<Vec<_>>(), variable)
    }

    /// The constant factor, and the primitive irreducible factors in order of degree.
    ///
    /// Where the coefficients hold radicals, repeated factors are found and quadratics are split
    /// over their field, but a factor of higher degree may be reducible there.
    pub fn factor(&self) -> (Coef, Vec<(UPoly, u32)>) {
        if self.degree() == 0 {
            return (self.coef(0), Vec::new());
        }
        let (content, part) = self.primitive();
        if self.degree() == 1 {
            return (content, vec![(part, 1)]);
        }
        let variable = variable();
        let free = part.to_poly(&variable).factor().1.into_iter();
        let mut factors: Vec<(UPoly, u32)> = Vec::new();
        for (factor, count) in free.filter(|(factor, _)| factor.generators().contains(&variable)) {
            let factor = UPoly::from_poly(&factor, &variable);
            let pieces = if self.has_radicals() { factor.split_beside(self.coefs()) } else { vec![factor] };
            for piece in pieces.iter().map(|piece| piece.primitive().1) {
                match factors.iter_mut().find(|known| known.0 == piece) {
                    Some(known) => known.1 += count,
                    None => factors.push((piece, count)),
                }
            }
        }
        if self.has_radicals() {
            separate(&mut factors);
        }
        factors.order_by(|a, b| (a.0.degree(), &a.0).cmp(&(b.0.degree(), &b.0)));
        let leading = factors
            .iter()
            .fold(Coef::one(), |product, (f, count)| product * f.leading().pow((*count).into()));
        (content * (part.leading() / leading), factors)
    }

    /// Factors, with repetition, over the field of the radicals in `others`.
    fn split_beside(self, others: &[Coef]) -> Vec<UPoly> {
        match self.coefs() {
            [_, _] => vec![self],
            [c, b, a] => match (b * b - Coef::int(4) * a * c).square_root_beside(others) {
                Some(root) => [b - &root, b + &root].map(|constant| UPoly::linear(constant, a + a)).into(),
                None => vec![self],
            },
            _ if !self.has_radicals() => vec![self],
            _ => match self.gcd(&self.derivative()) {
                repeated if repeated.degree() == 0 => vec![self],
                repeated => {
                    let rest = self.div_rem(&repeated).0.primitive().1;
                    [rest, repeated].into_iter().flat_map(|part| part.split_beside(others)).collect()
                }
            },
        }
    }
}

/// Makes squarefree factors coprime: a factor of high degree may hide another.
fn separate(factors: &mut Vec<(UPoly, u32)>) {
    let shared = |factors: &[(UPoly, u32)]| {
        let mut pairs = (0..factors.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.find_map(|(i, j)| {
            Some((i, j, factors[i].0.gcd(&factors[j].0))).filter(|found| found.2.degree() > 0)
        })
    };
    while let Some((i, j, common)) = shared(factors) {
        for index in [i, j] {
            factors[index].0 = factors[index].0.div_rem(&common).0.primitive().1;
        }
        factors.push((common, factors[i].1 + factors[j].1));
        factors.retain(|(factor, _)| factor.degree() > 0);
    }
}
