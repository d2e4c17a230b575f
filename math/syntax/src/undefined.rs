//! Finds the names that stand for undefined functions: those that occur as `f(x)`, as `f[…]` or with a prime.

use saturint_algebra::{Expr, Func};

use crate::error::{ParseError, fail};
use crate::names::{self, Head};
use crate::scan::{Kind, Token};
use crate::warnings::Doubts;

const PRIME: Kind = Kind::Operator(b'\'');

/// Longer names are more likely to be slips, or functions that are not known here.
pub(crate) fn may_be_undefined(name: &str) -> bool {
    let stem = &name[..name.bytes().take_while(u8::is_ascii_alphabetic).count()];
    (stem.len() == 1 || names::is_greek(stem))
        && Head::from_any(name).is_none()
        && names::constant(name).is_none()
}

fn name_of<'a>(token: &'a Token) -> Option<&'a str> {
    if let Kind::Word(name) | Kind::Symbol(name) = &token.kind { Some(name) } else { None }
}

/// The order that `''`, `^{\prime}` or `^{(4)}` gives, and the number of those tokens.
fn order(after: &[Token]) -> (i64, usize) {
    let kinds = Vec::from_iter(after.iter().take(7).map(|token| &token.kind));
    let primes = |from: usize| after[from..].iter().take_while(|token| token.kind == PRIME).count();
    match kinds[..] {
        [
            Kind::Operator(b'^'),
            Kind::Open(b'{'),
            Kind::Open(b'('),
            Kind::Number(n),
            Kind::Close(_),
            Kind::Close(_),
            Kind::Open(_),
        ] => n.to_integer().map_or((0, 0), |order| (order, 6)),
        [Kind::Operator(b'^'), Kind::Open(b'{'), &PRIME, ..] => {
            (primes(2) as i64, (primes(2) + 3).min(after.len() - 1))
        }
        [Kind::Operator(b'^'), &PRIME, ..] => (primes(1) as i64, primes(1) + 1),
        _ => (primes(0) as i64, primes(0)),
    }
}

/// Whether the name with which these tokens begin is shown to be a function.
fn is_declared(tokens: &[Token], var: &str) -> bool {
    let [name, open, first, next, ..] = tokens else { return tokens[1].kind == PRIME };
    let is_alone = matches!(next.kind, Kind::Close(_));
    match open.kind {
        Kind::Open(b'(') => is_alone && name_of(first) == Some(var),
        Kind::Open(b'[') => {
            name.span.end == open.span.start && !(is_alone && matches!(first.kind, Kind::Number(_)))
        }
        _ => tokens[1..=order(&tokens[1..]).1].iter().any(|token| token.kind == PRIME),
    }
}

/// Whether the `(x, 2)` of SymPy's `Derivative(f(x), (x, 2))` starts here.
fn is_order_of_derivative(tokens: &[Token], at: usize) -> bool {
    let [.., last, comma] = &tokens[..at] else { return false };
    let [open, var, _, order, close, ..] = &tokens[at..] else { return false };
    matches!((&last.kind, &comma.kind), (Kind::Close(_), Kind::Operator(b',')))
        && matches!(
            (&open.kind, &order.kind, &close.kind),
            (Kind::Open(b'('), Kind::Number(_), Kind::Close(_))
        )
        && name_of(var).is_some()
        && tokens[at + 2].kind == comma.kind
        && tokens[..at].iter().any(|token| name_of(token) == Some("Derivative"))
}

/// `J_0` and `K_nu`, where they are functions.
fn bessel(name: &str) -> Option<(Func, Expr)> {
    let (letter, order) = name.split_once('_')?;
    let func = Func::from_name(&format!("Bessel{letter}"))?;
    let is_name = order.len() == 1 && names::constant(order).is_none() || names::is_greek(order);
    Some((func, order.parse().map(Expr::int).ok().or_else(|| is_name.then(|| Expr::symbol(order)))?))
}

/// Makes one token of each such name with its primes, and of Wolfram's `Derivative[n][f]`.
pub(crate) fn resolve<'a>(
    tokens: Vec<Token<'a>>,
    var: &str,
    doubts: &mut Doubts,
) -> Result<Vec<Token<'a>>, ParseError> {
    let is_log_base = |at: usize| at > 0 && tokens[at - 1].kind == Kind::Operator(b'_');
    let candidate = |at: usize| name_of(&tokens[at]).filter(|name| *name != var && !is_log_base(at));
    let declared = (0..tokens.len()).filter_map(|at| {
        candidate(at).filter(|name| is_declared(&tokens[at..], var) && may_be_undefined(name))
    });
    let declared = Vec::from_iter(declared);
    if declared.is_empty() && tokens.iter().all(|token| name_of(token) != Some("Derivative")) {
        return Ok(tokens);
    }
    let (mut resolved, mut at) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(token) = tokens.get(at) {
        let (kind, length) = match (candidate(at), &tokens[at + 1..]) {
            (Some("Derivative"), [open, Token { kind: Kind::Number(n), .. }, _, _, f, _, ..])
                if open.kind == Kind::Open(b'[') =>
            {
                let Some(name) = name_of(f).filter(|name| may_be_undefined(name) && n.is_integer()) else {
                    return fail(
                        &token.span,
                        "write Derivative[n][f][x], with a whole number n and a letter f",
                    );
                };
                (Kind::Begun(Func::Undefined, vec![Expr::symbol(name), n.clone().into()]), 7)
            }
            _ if is_order_of_derivative(&tokens, at) => {
                resolved.extend_from_slice(&tokens[at + 1..at + 4]);
                at += 5;
                continue;
            }
            (Some(name), after) if declared.contains(&name) => {
                let (order, length) = order(after);
                if !matches!(after[length].kind, Kind::Open(b'(' | b'[')) {
                    return fail(
                        &token.span,
                        format!("`{name}` is a function here: give its argument, as in {name}({var})^2"),
                    );
                }
                let as_bessel = if order == 0 { bessel(name) } else { None };
                match as_bessel {
                    Some((func, order)) => {
                        doubts.note(|| {
                            format!(
                                "`{name}` is read as {}; an undefined function needs another name",
                                func.name()
                            )
                        });
                        (Kind::Begun(func, vec![order]), 1)
                    }
                    None => {
                        (Kind::Begun(Func::Undefined, vec![Expr::symbol(name), Expr::int(order)]), 1 + length)
                    }
                }
            }
            _ => (token.kind.clone(), 1),
        };
        resolved.push(Token { kind, span: token.span.start..tokens[at + length - 1].span.end });
        at += length;
    }
    Ok(resolved)
}
