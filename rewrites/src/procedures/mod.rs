//! Rules whose steps take an algorithm rather than a formula.
//!
//! A rule file names a procedure, explains it and gives its examples. Each procedure tests for
//! itself whether it applies, and offers its steps best first.

mod amplitude;
mod ansatz;
mod chain_rule;
mod conjugate;
mod elliptic;
mod forms;
mod fourier;
mod fraction;
mod inverse;
mod inverse_exponentials;
mod kernel_change;
mod linearity;
mod locally_constant;
mod moments;
mod multiple_angle;
mod partial_fractions;
mod parts;
mod polylog;
mod radicals;
mod rational;
mod reduction;
mod root_quotients;
mod substitution;
mod wave_substitution;
mod waves;

use saturint_algebra::Expr;

use crate::{Context, Powers, Step};

/// The steps on offer, or `None` where a procedure does not apply.
type Steps = Option<Vec<Step>>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Procedure {
    Expression(fn(&Context, &Expr) -> Steps),
    Powers(fn(&Context, &Powers) -> Steps),
}

macro_rules! procedures {
    ($($shape:ident $module:ident: $($name:ident),+;)*) => {
        pub(crate) const PROCEDURES: &[(&str, Procedure)] =
            &[$($((stringify!($name), Procedure::$shape($module::$name)),)+)*];
    };
}

procedures! {
    Expression linearity: product_of_powers, split_sum, distribute, common_factor;
    Expression multiple_angle: by_sin, by_cos, by_tan, by_cot, by_half_tan, by_half_cot;
    Expression waves: polynomial_times_waves, rational_times_wave;
    Expression moments: reduce_power, exponential_integral, error_function, incomplete_gamma;
    Expression moments: expand_about_line;
    Expression fourier: product_to_sum, to_exponentials;
    Expression locally_constant: roots_of_waves, merge_radicals, as_parameter;
    Expression ansatz: risch_norman, growth_times_periodic;
    Expression polylog: periodic_poles, logarithm_over_poles;
    Expression parts: differentiate_function, differentiate_polynomial, any_factor;
    Expression chain_rule: function_as_variable, argument_as_variable, logarithmic_argument;
    Expression substitution: power_as_variable, shift, simpler_argument, radical_as_variable;
    Expression wave_substitution: trigonometric_as_variable, exponential_as_variable;
    Expression inverse: undo_logarithm, undo_inverse, introduce_angle;
    Expression inverse_exponentials: cancel_inverses, complex_powers;
    Expression conjugate: separate_radicals, euler;
    Expression multiple_angle: conjugate_denominator;
    Powers reduction: lower_degree, raise_exponent, lower_exponent, derivative_of_product;
    Powers partial_fractions: partial_fractions, split_poles, powers_of_a_factor, expand_numerator;
    Powers rational: logarithmic_derivative, biquadratic, root_sum;
    Powers radicals: split_over_radicals;
    Powers root_quotients: two_quadratics, reciprocal_quartic;
    Powers kernel_change: power_of_kernel, rationalise, centre;
    Powers elliptic: quarter_powers, legendre;
    Powers amplitude: to_legendre;
}
