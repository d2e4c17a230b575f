//! Integrals over the square root of a cubic or a quartic.

mod amplitude;
mod branch_points;
mod legendre;
mod radicand;
mod reciprocal;

use amplitude::*;
use branch_points::*;
use legendre::*;
use radicand::*;
use reciprocal::*;

procedures! {
    Powers: to_legendre;
    Powers: quarter_powers, legendre;
    Powers: reciprocal_quartic;
    Powers: to_square_root, one_real_branch_point, two_complex_pairs;
    Powers: split_cubic, split_quartic;
}
