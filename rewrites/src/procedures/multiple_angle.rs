//! Substitutions that make a rational function of sines and cosines a rational function.

use saturint_algebra::{Expr, Func};

use super::Steps;
use crate::powers::Kernel;
use crate::recognise::{
    Angles, Atoms, Field, Parity, as_conjugated_powers, has_radicals, integral_in, is_even_multiple,
};
use crate::{Context, Integrand, Step};

pub(super) fn by_sin(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Sin, Angle::Whole)
}

pub(super) fn by_cos(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cos, Angle::Whole)
}

pub(super) fn by_tan(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Tan, Angle::Whole)
        .or_else(|| at_several_angles(context, integrand, Func::Tan))
}

pub(super) fn by_cot(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cot, Angle::Whole)
        .or_else(|| at_several_angles(context, integrand, Func::Cot))
}

pub(super) fn by_half_tan(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Tan, Angle::Half)
}

pub(super) fn by_half_cot(context: &Context, integrand: &Expr) -> Steps {
    substitute(context, integrand, Func::Cot, Angle::Half)
}

pub(super) fn conjugate_denominator(context: &Context, integrand: &Expr) -> Steps {
    Some(vec![as_conjugated_powers(integrand, context.var)?])
}

/// Even multiples of u are multiples of 2u, of which u is the half.
fn at_several_angles(context: &Context, integrand: &Expr, func: Func) -> Steps {
    let atoms = Atoms::of(integrand, context.var);
    atoms
        .calls()
        .all(|(_, argument)| is_even_multiple(argument))
        .then(|| substitute(context, integrand, func, Angle::Half))?
}

#[derive(PartialEq)]
enum Angle {
    Whole,
    Half,
}

fn substitute(context: &Context, integrand: &Expr, circular: Func, angle: Angle) -> Steps {
    let var = context.var;
    let atoms = Atoms::of(integrand, var);
    if !atoms.only_trigonometric() || has_radicals(integrand, var) {
        return None;
    }
    let func = if atoms.hyperbolic()? { circular.twin()? } else { circular };
    let angles = Angles::of(atoms.calls().map(|(_, argument)| argument), var)?;
    let angles = if angle == Angle::Half { angles.halved() } else { angles };
    let field = Field::trigonometric(func, &angles, var)?;
    let [(multiplier, part)] =
        <[_; 1]>::try_from(integral_in(&field, integrand, Parity::Pure)?.parts).ok()?;
    let Some(Integrand::Powers(powers)) = part.integral() else { return None };
    let rational: Step = powers.with_kernel(Kernel::identity(var))?;
    Some(vec![rational.taken_at(&field.kernel.t, var).scaled(&multiplier)])
}
