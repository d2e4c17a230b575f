//! Integrals over the square root of a cubic or a quartic.

mod amplitude;
mod legendre;
mod reciprocal;

use amplitude::*;
use legendre::*;
use reciprocal::*;

procedures! {
    Powers: to_legendre;
    Powers: quarter_powers, legendre;
    Powers: reciprocal_quartic;
}
