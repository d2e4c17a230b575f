//! Integrands with a *wave*: an exponential, a sine or a cosine, circular or hyperbolic.

mod cofactors;
mod fourier;
mod fresnel;
mod moments;
mod roots;
mod wave;

use cofactors::*;
use fourier::*;
use fresnel::*;
use moments::*;
use roots::*;

procedures! {
    Expression: polynomial_times_waves, rational_times_wave;
    Expression: product_to_sum, to_exponentials;
    Expression: reduce_power, exponential_integral, error_function, incomplete_gamma;
    Expression: expand_about_line, fresnel_product;
    Expression: roots_of_waves;
}
