//! Substitutions that make a rational function of sines and cosines a rational function.

use saturint_algebra::{Expr, Func};

use super::Steps;
use crate::integrand::powers::Kernel;
use crate::recognise::{
    Angles, Atoms, KernelField, Parity, as_conjugated_powers, has_radicals, integral_in, is_even_multiple,
};
use crate::{Context, Integrand, Step};

procedures! {
    Expression: by_sin, by_cos, by_tan, by_cot, by_half_tan, by_half_cot, conjugate_denominator;
}

fn by_sin(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Sin, Portion::Whole)
}

fn by_cos(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cos, Portion::Whole)
}

fn by_tan(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Tan, Portion::Whole)
        .or_else(|| at_several_angles(context, integrand, Func::Tan))
}

fn by_cot(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cot, Portion::Whole)
        .or_else(|| at_several_angles(context, integrand, Func::Cot))
}

fn by_half_tan(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Tan, Portion::Half)
}

fn by_half_cot(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cot, Portion::Half)
}

fn conjugate_denominator(context: &Context, integrand: &Expr) -> Steps {
    Some(vec![as_conjugated_powers(integrand, context.var)?])
}

/// Even multiples of u are multiples of 2u, of which u is the half.
fn at_several_angles(context: &Context, integrand: &Expr, func: Func) -> Steps {
    let atoms = Atoms::of(integrand, context.var);
    atoms
        .calls()
        .all(|(_, argument)| is_even_multiple(argument))
        .then(|| substitute(context, integrand, func, Portion::Half))?
}

#[derive(PartialEq)]
enum Portion {
    Whole,
    Half,
}

fn substitute(context: &Context, integrand: &Expr, circular: Func, angle: Portion) -> Steps {
    let var = context.var;
    let atoms = Atoms::of(integrand, var);
    if !atoms.only_trigonometric() || has_radicals(integrand, var) {
        return None;
    }
    let func = if atoms.hyperbolic()? { circular.twin()? } else { circular };
    let angles = Angles::of(atoms.calls().map(|(_, argument)| argument), var)?;
    let angles = if angle == Portion::Half { angles.halved() } else { angles };
    let field = KernelField::trigonometric(func, &angles, var)?;
    let [(multiplier, part)] =
        <[_; 1]>::try_from(integral_in(&field, integrand, Parity::Pure)?.parts).ok()?;
    let Some(Integrand::Powers(powers)) = part.integral() else { return None };
    let rational: Step = powers.with_kernel(Kernel::identity(var))?;
    Some(vec![rational.taken_at(&field.kernel.t, var).scaled(&multiplier)])
}
