//! The reduction of P(t) ∏ f(t)^e, and the ways from a reduced integral to terminal ones.

mod expansion;
mod kernel_change;
mod radicals;
mod reduction;

use expansion::*;
use kernel_change::*;
use radicals::*;
use reduction::*;

procedures! {
    Powers: lower_degree, raise_exponent, lower_exponent, derivative_of_product, derivative_of_high_powers;
    Powers: split_poles, powers_of_a_factor;
    Powers: power_of_kernel, rationalise, centre;
    Powers: split_over_radicals;
}
