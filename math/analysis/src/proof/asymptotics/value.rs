//! The value of an expression at a point itself, as one who substitutes exact numbers gets it.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Func, Node};

use super::constants::canonical;
use super::singular::{cut, in_simpler_functions, is_continuous_at_branch_points};
use crate::Judge;

/// Why there is no value to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoValue {
    /// It divides by zero there, or has another pole.
    Undefined,
    Unknown,
}

pub fn value_at(expr: &Expr, var: &Expr, point: &Expr, judge: &Judge) -> Result<Expr, NoValue> {
    let at = |part: &Expr| value_at(part, var, point, judge);
    let vanishes = |constant: &Expr| judge.vanishes(constant).ok_or(NoValue::Unknown);
    let built = |build: &dyn Fn() -> Expr| attempt(u64::MAX, build).ok_or(NoValue::Undefined);
    match expr.node() {
        _ if expr.is_free_of(var) => Ok(expr.clone()),
        Node::Sum(terms) => Ok(Expr::sum(each(terms, at)?)),
        Node::Product(factors) => Ok(Expr::product(each(factors, at)?)),
        Node::Power(base, exponent) => {
            let (base, exponent) = (at(base)?, at(exponent)?);
            if judge.assumptions().is_positive(&exponent) {
                return Ok(if judge.is_zero(&base) { Expr::zero() } else { base.pow(&exponent) });
            }
            match vanishes(&base)? {
                false => Ok(base.pow(&exponent)),
                true if judge.sign(&exponent).ok_or(NoValue::Unknown)?.is_gt() => Ok(Expr::zero()),
                true => Err(NoValue::Undefined),
            }
        }
        // Only the piece that applies need have a value.
        Node::Call(Func::Piecewise, arguments) => {
            for piece in arguments.chunks_exact(2) {
                if judge.decide(&at(&piece[1])?).ok_or(NoValue::Unknown)? {
                    return at(&piece[0]);
                }
            }
            at(arguments.last().ok_or(NoValue::Unknown)?)
        }
        Node::Call(Func::RootSum, _) => Err(NoValue::Unknown),
        Node::Call(func, arguments) => {
            let plain = |value: Expr| {
                if !value.is_condition() && judge.is_zero(&value) { Expr::zero() } else { value }
            };
            let values = Vec::from_iter(each(arguments, at)?.into_iter().map(plain));
            if func.is_logical() {
                return Ok(Expr::call(*func, values));
            }
            if func.has_steps() {
                let call = built(&|| canonical(&Expr::call(*func, values.clone()), judge))?;
                return judge.without_steps(&call).ok_or(NoValue::Unknown);
            }
            let has_value_at_zero = matches!(func, Func::ArcCot | Func::ArcCoth) && values[0].is_zero();
            if !has_value_at_zero && let Some(simpler) = in_simpler_functions(*func, arguments) {
                return at(&simpler);
            }
            if let Some(branch) = cut(*func, &values)
                && !is_continuous_at_branch_points(*func, arguments)
                && vanishes(&branch)?
            {
                let is_pole = func.is_elementary() || values.len() == 1;
                return Err(if is_pole { NoValue::Undefined } else { NoValue::Unknown });
            }
            built(&|| Expr::call(*func, values.clone()))
        }
        _ => Ok(point.clone()),
    }
}

/// One part without a value settles it, even if another is unknown.
fn each(parts: &[Expr], at: impl Fn(&Expr) -> Result<Expr, NoValue>) -> Result<Vec<Expr>, NoValue> {
    let values = Vec::from_iter(parts.iter().map(at));
    if values.contains(&Err(NoValue::Undefined)) {
        Err(NoValue::Undefined)
    } else {
        values.into_iter().collect()
    }
}
