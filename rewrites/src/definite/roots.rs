//! The complex roots of polynomials that square roots and n-th roots solve.

use saturint_algebra::{Coef, Expr, UPoly};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::canonical;

/// A polynomial in xⁿ is solved up to this n.
const MAX_STRIDE: usize = 12;

/// All roots of an irreducible polynomial.
pub(crate) fn roots(poly: &UPoly, judge: &Judge) -> Option<Vec<Expr>> {
    let coef = |degree| poly.coef(degree).to_expr();
    let found = match (poly.degree(), poly.stride()) {
        (0, _) => Vec::new(),
        (1, _) => vec![(-poly.coef(0) / poly.coef(1)).to_expr()],
        (2, _) => quadratic([&coef(0), &coef(1), &coef(2)], judge).into(),
        (_, stride @ 2..=MAX_STRIDE) => {
            let turn = |k| (Expr::i() * Expr::pi() * Expr::ratio(2 * k, stride as i64)).exp();
            let all = |power: Expr| {
                (0..stride as i64).map(move |k| power.pow(&Expr::ratio(1, stride as i64)) * turn(k))
            };
            roots(&poly.deflated(stride), judge)?.into_iter().flat_map(all).collect()
        }
        // A palindrome is a quadratic in x + 1/x.
        (4, _) if poly.coef(0) == poly.coef(4) && poly.coef(1) == poly.coef(3) => {
            let sums = quadratic([&(coef(2) - Expr::int(2) * coef(0)), &coef(1), &coef(0)], judge);
            sums.iter().flat_map(|sum| quadratic([&Expr::one(), &-sum, &Expr::one()], judge)).collect()
        }
        _ => return None,
    };
    Some(found.iter().map(|root| canonical(root, judge)).collect())
}

fn quadratic([c, b, a]: [&Expr; 3], judge: &Judge) -> [Expr; 2] {
    let discriminant = Coef::from(&(b.powi(2) - Expr::int(4) * a * c)).to_expr();
    let root = canonical(&discriminant.sqrt(), judge);
    [&root, &-&root].map(|root| Coef::from(&((root - b) / (Expr::int(2) * a))).to_expr())
}
