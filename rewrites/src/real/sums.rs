//! The running sum of the jumps of a periodic family: polynomials times exponentials or a wave.

use saturint_algebra::{Assumptions, Coef, Expr, Func, Node, UPoly};

/// An S with S(k) - S(k - 1) = term(k). The assumptions make k a whole number.
pub fn running_sum(term: &Expr, k: &Expr, assumptions: &Assumptions) -> Option<Expr> {
    let mut groups: Vec<(Expr, Coef)> = Vec::new();
    for term in multiplied_out(term, k) {
        let is_polynomial = |factor: &Expr| {
            factor.is_free_of(k)
                || (factor.base() == k && factor.exponent().as_integer().is_some_and(|power| power > 0))
        };
        let (polynomial, rest) = assumptions.simplify(&term).partition_factors(is_polynomial);
        match groups.iter_mut().find(|group| group.0 == rest) {
            Some(group) => group.1 = &group.1 + Coef::from(&polynomial),
            None => groups.push((rest, Coef::from(&polynomial))),
        }
    }
    let sums = groups.iter().map(|(rest, polynomial)| of_product(UPoly::fraction(polynomial, k).0, rest, k));
    Some(Expr::sum(sums.collect::<Option<Vec<_>>>()?))
}

fn multiplied_out(expr: &Expr, k: &Expr) -> Vec<Expr> {
    let times = |a: Vec<Expr>, b: &[Expr]| a.iter().flat_map(|a| b.iter().map(move |b| a * b)).collect();
    match (expr.node(), expr.exponent().as_integer()) {
        _ if expr.is_free_of(k) => vec![expr.clone()],
        (Node::Sum(terms), _) => terms.iter().flat_map(|term| multiplied_out(term, k)).collect(),
        (Node::Product(factors), _) => {
            factors.iter().fold(vec![Expr::one()], |all, f| times(all, &multiplied_out(f, k)))
        }
        (Node::Power(base, _), Some(power @ 2..)) if base.terms().len() > 1 => {
            let base = multiplied_out(base, k);
            (0..power).fold(vec![Expr::one()], |all, _| Expr::sum(times(all, &base)).terms().to_vec())
        }
        _ => vec![expr.clone()],
    }
}

/// By parts: Σ p g = p(k) G(k) - Σ (p(k) - p(k - 1)) G(k - 1), where G sums g.
fn of_product(mut polynomial: UPoly, factor: &Expr, k: &Expr) -> Option<Expr> {
    let difference = |p: &UPoly| p - p.compose(&UPoly::linear(Coef::int(-1), Coef::one()));
    if factor.is_one() || polynomial.is_zero() {
        let mut sum = UPoly::zero();
        while !polynomial.is_zero() {
            let degree = polynomial.degree() + 1;
            let top = UPoly::monomial(polynomial.leading() / Coef::int(degree as i64), degree);
            (polynomial, sum) = (polynomial - difference(&top), sum + top);
        }
        return Some(sum.to_coef(&Coef::from(k)).to_factored_expr());
    }
    let rate = |exponent: &Expr| exponent.derivative(k).filter(|rate| rate.is_free_of(k));
    let (scale, summed, before) = match factor.as_unary() {
        // sin(u + b/2) - sin(u - b/2) = 2 sin(b/2) cos u
        Some((func @ (Func::Sin | Func::Cos), angle)) => {
            let half = rate(angle)? * Expr::ratio(1, 2);
            let (other, sign) = if func == Func::Cos { (Func::Sin, 2) } else { (Func::Cos, -2) };
            (
                (Expr::int(sign) * half.apply(Func::Sin)).recip(),
                (angle + &half).apply(other),
                (angle - half).apply(other),
            )
        }
        _ => {
            let ratios = factor
                .factors()
                .iter()
                .map(|own| Some(own.base().pow(&rate(own.exponent())?)).filter(|r| r.is_free_of(k)));
            let ratio = Expr::product(
                ratios
                    .collect::<Option<Vec<_>>>()
                    .filter(|_| factor.factors().iter().all(|f| f.base().is_free_of(k)))?,
            );
            ((&ratio - Expr::one()).recip(), ratio * factor, factor.clone())
        }
    };
    let (constant, before) = before.split_constant(k);
    let rest = of_product(difference(&polynomial), &before, k)?;
    Some(scale * (polynomial.to_coef(&Coef::from(k)).to_factored_expr() * summed - constant * rest))
}
