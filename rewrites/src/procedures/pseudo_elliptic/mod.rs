//! Elementary integrals over a root whose curve is not rational.

mod curve;
mod hidden_variable;
mod torsion;

use hidden_variable::*;
use torsion::*;

procedures! {
    Powers: hidden_variable, hidden_elliptic_curve, torsion;
}
