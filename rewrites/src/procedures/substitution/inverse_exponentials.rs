//! Functions of inverse functions that are algebraic.

use saturint_algebra::{Expr, Func};

use crate::Context;
use crate::back_substitution::without_inverses;
use crate::forms::{is_exponential, sine_and_cosine, termwise};
use crate::procedures::Steps;

/// exp(n arctanh z) = (1 + z)^(n/2) (1 - z)^(-n/2), and its like.
fn algebraic_exponential(exponential: &Expr, var: &Expr, allows_i: bool) -> Option<Expr> {
    let (multiple, call) = exponential.exponent().split_constant(var);
    let (func, z) = call.as_unary().filter(|(func, _)| func.is_inverse_trigonometric())?;
    let (p, q) = func.inverse()?.sine_cosine_powers()?;
    let unit = func.inverse()?.exponent_unit();
    let n = multiple * exponential.base().apply(Func::Log) / &unit;
    if n.holds_i() && !allows_i {
        return None;
    }
    if p == 0 || q == 0 {
        let [sine, cosine] = sine_and_cosine(func.inverse()?, &call);
        let whole = n.as_integer()?;
        let growth = cosine + Expr::int(whole.signum()) * unit * sine;
        return Some(without_inverses(&growth, var).powi(whole.abs()));
    }
    let (one, y) = (Expr::one(), &unit * z.powi(p));
    Some(match n.as_integer() {
        Some(odd) if odd % 2 != 0 => {
            let square = &one - Expr::int(func.inverse()?.sigma()) * z.powi(2 * p);
            (one + Expr::int(odd.signum()) * y).powi(odd.abs()) * square.pow(&Expr::ratio(-odd.abs(), 2))
        }
        _ => (&one + &y).pow(&(&n / Expr::int(2))) * (one - y).pow(&(-n / Expr::int(2))),
    })
}

fn without_inverse_exponentials(context: &Context, integrand: &Expr, allows_i: bool) -> Steps {
    let var = context.var;
    let rewritten = without_inverses(integrand, var).replace(&mut |part| {
        is_exponential(part, var).then(|| algebraic_exponential(part, var, allows_i))?
    });
    (rewritten != *integrand).then(|| vec![termwise(&rewritten, var)])
}

pub(super) fn cancel_inverses(context: &Context, integrand: &Expr) -> Steps {
    without_inverse_exponentials(context, integrand, false)
}

pub(super) fn complex_powers(context: &Context, integrand: &Expr) -> Steps {
    without_inverse_exponentials(context, integrand, true)
}
