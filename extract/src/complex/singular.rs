//! Where an expression is singular as a function of one complex name.
//!
//! The only cut that is allowed is the negative axis. The plane stays connected without it, and on it every
//! principal value is the limit from above, so an identity for positive values holds everywhere.

use saturint_algebra::Func::{self, *};
use saturint_algebra::{Assumptions, Expr, Node};

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Singular {
    Nowhere,
    /// Like a power or a logarithm, at 0 and along the cut.
    AtZero,
    /// At isolated points, and along the cut.
    AtPoints,
}

/// Whether a call is an entire function of its last argument.
pub(super) fn is_entire(func: Func, arguments: &[Expr], given: &Assumptions) -> bool {
    match (func, arguments) {
        (
            Sin | Cos | Sinh | Cosh | Erf | Erfc | Erfi | SinIntegral | SinhIntegral | FresnelS | FresnelC,
            _,
        ) => true,
        (AiryAi | AiryBi | AiryAiPrime | AiryBiPrime | HermiteH | LaguerreL, _) => true,
        (BesselJ | BesselI | LegendreP | ChebyshevT | ChebyshevU, [order, _]) => given.is_integer(order),
        (HypergeometricPFQ, [upper, lower, _]) => upper.children().count() <= lower.children().count(),
        _ => false,
    }
}

/// Whether this is a positive multiple of z, whose cut is that of z.
pub(super) fn is_ray(expr: &Expr, z: &Expr, given: &Assumptions) -> bool {
    let (factor, rest) = expr.split_constant(z);
    rest == *z && given.is_positive(&factor)
}

pub(super) fn is_natural(exponent: &Expr) -> bool {
    exponent.as_integer().is_some_and(|n| n >= 0)
}

/// `None` if the expression has another cut, or is not known to be analytic.
pub(super) fn singular(expr: &Expr, z: &Expr, given: &Assumptions) -> Option<Singular> {
    let of = |part: &Expr| singular(part, z, given);
    let of_children =
        || expr.children().try_fold(Singular::Nowhere, |worst, child| Some(worst.max(of(child)?)));
    // exp(1/z) is worse than any power.
    let of_argument = |argument: &Expr| match of(argument)? {
        Singular::Nowhere => Some(Singular::Nowhere),
        _ => Some(Singular::AtPoints),
    };
    match expr.node() {
        _ if expr == z || expr.is_free_of(z) => Some(Singular::Nowhere),
        Node::Power(base, exponent) if is_natural(exponent) => of(base),
        Node::Power(base, exponent) if base.is_free_of(z) => of_argument(exponent),
        Node::Power(base, exponent) if is_ray(base, z, given) => match exponent.is_free_of(z) {
            true => Some(Singular::AtZero),
            false => of(exponent).and(Some(Singular::AtPoints)),
        },
        Node::Power(base, exponent) if given.is_integer(exponent) => of(base).and(Some(Singular::AtPoints)),
        Node::Power(..) => None,
        // An equation picks out special values, and leaves one formula for all others.
        Node::Call(Piecewise | And | Or | Equal | Unequal, _) => of_children().and(Some(Singular::AtPoints)),
        Node::Call(func, arguments) => {
            let (last, orders) = arguments.split_last()?;
            let is_meromorphic = match (func, orders) {
                (Gamma | Zeta, []) => true,
                (PolyGamma, [order]) => is_natural(order),
                _ => func.is_trigonometric(),
            };
            let has_cut = matches!(func, Log | CosIntegral | CoshIntegral | ExpIntegralE | Gamma)
                || (BesselJ..=BesselK).contains(func);
            if orders.iter().any(|order| order.contains(z)) {
                None
            } else if is_entire(*func, arguments, given) {
                of_argument(last)
            } else if is_meromorphic {
                of(last).and(Some(Singular::AtPoints))
            } else {
                (has_cut && is_ray(last, z, given)).then_some(Singular::AtZero)
            }
        }
        _ => of_children(),
    }
}

/// An expression that equals the value for positive z, and has no cut but the negative axis.
pub(super) fn continued(value: &Expr, z: &Expr, given: &Assumptions) -> Option<Expr> {
    if singular(value, z, given).is_some() {
        return Some(value.clone());
    }
    let on_the_right = given.and(&z.compared(Greater, &Expr::zero()))?.simplify(value);
    let continued = with_one_cut(&on_the_right, z, given);
    singular(&continued, z, given).and(Some(continued))
}

/// For positive z, (c zᵏ)ᵖ = cᵖ zᵏᵖ, log(c zᵏ) = log c + k log z, and Ei(±z) = Chi(z) ± Shi(z).
fn with_one_cut(expr: &Expr, z: &Expr, given: &Assumptions) -> Expr {
    let expr = expr.map_children(|child| with_one_cut(child, z, given));
    let as_monomial = |part: &Expr| {
        let (c, power) = part.split_constant(z);
        (power.base() == z && power.exponent().as_number().is_some()).then(|| (c, power.exponent().clone()))
    };
    let rewritten = match (expr.node(), expr.as_unary()) {
        (Node::Power(base, p), _) => as_monomial(base).map(|(c, k)| c.pow(p) * z.pow(&(k * p))),
        (_, Some((Log, u))) => as_monomial(u).map(|(c, k)| c.apply(Log) + k * z.apply(Log)),
        (_, Some((ExpIntegralEi, u))) => {
            let size = [u.clone(), -u].into_iter().find(|size| is_ray(size, z, given));
            size.map(|size| size.apply(CoshIntegral) + u.apply(SinhIntegral))
        }
        _ => None,
    };
    rewritten.unwrap_or(expr)
}
