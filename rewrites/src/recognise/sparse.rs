//! Sums of powers of the variable that share a power, as x^j (a + b x^n) does.

use saturint_algebra::{Coef, Expr};

/// The lowest power of the variable in a sum of monomials and the sum without it, unless that power is 1.
pub(super) fn split_lowest_power(sum: &Expr, var: &Expr) -> Option<(Expr, Expr)> {
    let exponent = |term: &Expr| {
        let monomial = term.factors().iter().find(|factor| factor.contains(var))?;
        let is_alone = term.factors().iter().all(|factor| factor == monomial || factor.is_free_of(var));
        (is_alone && monomial.base() == var && monomial.exponent().is_free_of(var))
            .then(|| Coef::from(monomial.exponent()))
    };
    let exponents =
        sum.terms().iter().map(exponent).collect::<Option<Vec<Coef>>>().filter(|all| all.len() > 1)?;
    let lowest = exponents.iter().reduce(|low, other| if (other - low).has_minus() { other } else { low })?;
    let terms = sum.terms().iter().zip(&exponents);
    let rest = terms.map(|(term, own)| term.split_constant(var).0 * var.pow(&(own - lowest).to_expr()));
    Some((var.pow(&lowest.to_expr()), Expr::sum(rest)))
}

/// The product with those powers taken out of its sums. That is an identity only for integer exponents.
pub(super) fn without_shared_powers(product: &Expr, var: &Expr, is_chosen: impl Fn(&Expr) -> bool) -> Expr {
    Expr::product(product.factors().iter().map(|factor| {
        let split = is_chosen(factor.exponent()).then(|| split_lowest_power(factor.base(), var)).flatten();
        split.map_or_else(
            || factor.clone(),
            |(power, rest)| power.pow(factor.exponent()) * rest.pow(factor.exponent()),
        )
    }))
}
