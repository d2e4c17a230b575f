//! Applies a head to its arguments, and checks their number and form.

use saturint_algebra::{Expr, Func, Node};

use crate::names::Head;
use crate::shorthands::{self, Shorthand};

/// Takes arguments in Wolfram's order. The error is a message.
pub(crate) fn apply(head: Head, name: &str, arguments: Vec<Expr>) -> Result<Expr, String> {
    let log = |z: &Expr| z.apply(Func::Log);
    Ok(match (head, arguments.as_slice()) {
        (Head::Func(Func::Log), [base, z]) => log(z) / log(base),
        (Head::Func(Func::PolyGamma), [z]) => Expr::call(Func::PolyGamma, vec![Expr::zero(), z.clone()]),
        // Under Wolfram's names, each argument has a step. SymPy's second argument is the value at 0.
        (Head::Func(step @ (Func::HeavisideTheta | Func::UnitStep)), [_, _, ..])
            if step == Func::UnitStep || name.to_lowercase().contains("theta") =>
        {
            Expr::product(arguments.iter().map(|z| z.apply(step)))
        }
        (Head::Func(Func::HeavisideTheta), [z, at_zero]) => shorthands::step(z, at_zero),
        (Head::Shorthand(shorthand), _) => {
            shorthand.apply(&arguments).map_err(|form| format!("`{name}` takes {form}"))?
        }
        // Only Wolfram's spelling says which argument comes first.
        (Head::Func(Func::ArcTan), [x, y]) if name == "ArcTan" => {
            apply(Head::Shorthand(Shorthand::Angle), name, vec![y.clone(), x.clone()])?
        }
        (Head::Func(Func::Subst), [g, t, z]) if matches!(g.as_call(), Some((Func::Undefined, [.., u])) if u == t) => {
            g.map_children(|part| if part == t { z.clone() } else { part.clone() })
        }
        (Head::If, [test, a, b]) if test.is_condition() => {
            Expr::piecewise([(a.clone(), test.clone())], b.clone())
        }
        (Head::If, _) => return Err(format!("write `{name}` as If[condition, value, otherwise]")),
        (Head::Func(func), _) if func.arity().contains(&arguments.len()) => {
            check_form(func, &arguments).map_err(|form| format!("write `{name}` as {form}"))?;
            Expr::call(func, arguments)
        }
        (Head::Sqrt, [z]) => z.sqrt(),
        (Head::Cbrt, [z]) => z.pow(&Expr::ratio(1, 3)),
        (Head::Exp, [z]) => z.exp(),
        (Head::Identity, [z]) => z.clone(),
        (Head::LogBase(base), [z]) => log(z) / log(&Expr::int(base)),
        (Head::Root, [z, degree]) => z.pow(&degree.recip()),
        (Head::Power, [base, exponent]) => base.pow(exponent),
        (Head::Quotient, [numerator, denominator]) => numerator / denominator,
        (Head::Plus, _) => Expr::sum(arguments),
        (Head::Times, _) => Expr::product(arguments),
        _ => {
            let arity = match head {
                Head::Func(Func::Log | Func::PolyGamma | Func::HeavisideTheta) => 1..=2,
                Head::Func(func) => func.arity(),
                Head::Root | Head::Power | Head::Quotient => 2..=2,
                _ => 1..=1,
            };
            let wanted = match arity.into_inner() {
                (1, 1) => "1 argument".into(),
                (least, most) if least == most => format!("{least} arguments"),
                (least, usize::MAX) => format!("{least} or more arguments"),
                (least, most) => format!("{least} or {most} arguments"),
            };
            return Err(format!("`{name}` takes {wanted}, not {}", arguments.len()));
        }
    })
}

/// The error is the right form.
fn check_form(func: Func, arguments: &[Expr]) -> Result<(), &'static str> {
    let is_name = |index: usize| arguments.get(index).is_none_or(|part| part.as_symbol().is_some());
    let begin_with =
        |inner| arguments[..2].iter().all(|a| matches!(a.node(), Node::Call(f, _) if *f == inner));
    match func {
        Func::Int if matches!(arguments.get(1).and_then(Expr::as_call), Some((Func::List, [var, _, _])) if var.as_symbol().is_some()) => {
            Ok(())
        }
        Func::Int if !is_name(1) => Err("Int[f, x], where x is a name"),
        Func::Subst if !is_name(1) => Err("Subst[g, t, v], where t is a name"),
        Func::Function if !is_name(0) => Err("Function[t, g], where t is a name"),
        Func::RootSum if !begin_with(Func::Function) => Err("RootSum[Function[t, p], Function[t, g]]"),
        Func::HypergeometricPFQ if !begin_with(Func::List) => Err("HypergeometricPFQ[{a, …}, {b, …}, z]"),
        Func::Surd if arguments[1].as_integer().is_none_or(|n| n < 1) => {
            Err("Surd[z, n], where n is a positive whole number")
        }
        Func::And | Func::Or | Func::Not if !arguments.iter().all(Expr::is_condition) => {
            Err("a function of conditions, such as x > 0")
        }
        Func::Element if !matches!(arguments[1].as_call(), Some((Func::Reals | Func::Integers, _))) => {
            Err("Element[z, Reals] or Element[z, Integers]")
        }
        Func::Piecewise if arguments.len().is_multiple_of(2) => {
            Err("(Piecewise value condition … otherwise)")
        }
        _ => Ok(()),
    }
}
