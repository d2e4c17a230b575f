//! Differential fields, and the Risch algorithm in them.
//!
//! An integrand is read as a rational function in a *tower* x, t₁, t₂, … of exponentials, tangents and
//! primitives such as logarithms. It is integrated from the top of the tower down. By Liouville's theorem
//! an elementary antiderivative is an element of the tower plus constant multiples of logarithms, so
//! whatever is left at the end has none.
//!
//! | Module | Step |
//! |---|---|
//! | `reading`, `angles` | The structure theorems, which keep the tower's functions independent |
//! | `reduction` | Hermite's reduction, and the polynomial part |
//! | `residues` | The residue criterion, which gives logarithms and arctangents |
//! | `equation`, `bounds` | The parametric Risch differential equation, of which limited integration is a case |
//! | `special` | Ei, li, erf and the incomplete gamma function |
//! | `square_root` | A root in denominators, which the theory does not cover |
//! | `writing`, `circular` | The way back to an expression |

mod angles;
mod bounds;
mod circular;

mod equation;
mod identity;
mod linear;
mod place;
mod reading;
mod reduction;
mod residues;
mod special;
mod square_root;
mod tower;
mod writing;

pub use identity::is_antiderivative;
pub use linear::combination;
pub use reduction::Liouville;
