//! Substitutions that the integrand itself suggests.

mod algebraic;
mod chain_rule;
mod conjugate;
mod inverse;
mod inverse_exponentials;
mod locally_constant;
mod periodic;
mod ratio;

use algebraic::*;
use chain_rule::*;
use conjugate::*;
use inverse::*;
use inverse_exponentials::*;
use locally_constant::*;
use periodic::*;
use ratio::*;

procedures! {
    Expression: power_as_variable, shift, simpler_argument, radical_as_variable;
    Expression: function_as_variable, argument_as_variable, logarithmic_argument, primitive_as_variable;
    Expression: separate_radicals, euler, inner_root, ratio_as_variable;
    Expression: undo_logarithm, undo_inverse, introduce_angle;
    Expression: cancel_inverses, complex_powers;
    Expression: merge_radicals, split_radicals, as_parameter;
    Expression: trigonometric_as_variable, exponential_as_variable;
}
