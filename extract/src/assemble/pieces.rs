//! The closed terms of an antiderivative, and their plain sum.

use saturint_algebra::{Coef, Expr, Poly};

use super::pricing::number_leaves;
use super::term::classes;

/// One closed term of an antiderivative: `coef · factor · body`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Free of the variable.
    pub coef: Coef,
    /// Locally constant, such as √(cos u) √(sec u).
    pub factor: Expr,
    pub body: Expr,
}

/// Sorts the pieces, and adds the coefficients of equal ones.
pub fn merge_like(pieces: &[Piece]) -> Vec<Piece> {
    let like = classes(pieces.iter().map(|piece| ((&piece.body, &piece.factor), &piece.coef)));
    let merged = like.into_iter().map(|((body, factor), coefs)| Piece {
        coef: if let [coef] = coefs[..] { coef.clone() } else { Coef::sum(coefs) },
        factor: factor.clone(),
        body: body.clone(),
    });
    merged.filter(|piece| !piece.coef.is_zero()).collect()
}

pub fn plain_sum(pieces: &[Piece]) -> Expr {
    Expr::sum(
        pieces
            .iter()
            .map(|piece| Expr::product([piece.coef.to_expr(), piece.factor.clone(), piece.body.clone()])),
    )
}

/// The leaves of the plain sum, counted low and without building it.
pub fn fewest_plain_leaves(pieces: &[Piece], x: &Expr) -> u32 {
    let of_power = |count: u32| if count == 1 { 0 } else { 2 };
    let of_powers = |powers: &[(&Expr, u32)]| powers.iter().map(|power| 1 + of_power(power.1)).sum::<u32>();
    let of_poly = |poly: &Poly| {
        let (monomial, rest) = poly.split_monomial();
        let terms = rest.terms().filter(|_| rest.size() > 1).map(|(number, powers)| {
            let factors = powers.len() as u32 + u32::from(!number.abs().is_one());
            of_powers(&powers) + factors - powers.len() as u32 + u32::from(factors != 1)
        });
        terms.chain(monomial.terms().map(|term| of_powers(&term.1))).sum::<u32>()
    };
    let of_piece = |Piece { coef, factor, body }: &Piece| {
        let product = if factor.is_one() { body.clone() } else { factor * body };
        let varying = product.factors().iter().filter(|factor| factor.contains(x));
        let leaves = varying.clone().map(Expr::leaf_count).fold(0, u32::saturating_add);
        // A constant factor of the body may cancel the coefficient.
        if coef.has_radicals() || varying.count() < product.split_number().1.len() {
            return leaves;
        }
        let below: u32 = coef.denominator().iter().map(|factor| of_poly(&factor.0) + 2).sum();
        // A product of constants and the body has a head, and the body may bring a number of its own.
        let has_head = product.split_number().0.is_one() && !product.is_one() && !coef.is_one();
        let frame = if has_head { 1 + number_leaves(coef.number()) as u32 } else { 0 };
        leaves.saturating_add(of_poly(&coef.numerator()) + below + frame)
    };
    pieces.iter().map(of_piece).fold(0, u32::saturating_add)
}
