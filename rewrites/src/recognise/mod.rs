//! Recognising the structure of an expression.

mod atoms;
mod field;
mod inner_root;
mod kernels;
mod product;
mod sparse;

pub(crate) use atoms::{Angles, Atoms, is_even_multiple};
pub(crate) use field::KernelField;
pub(crate) use inner_root::around_inner_root;
pub(crate) use kernels::{as_conjugated_powers, as_powers, has_radicals};
pub(crate) use product::{Parity, integral_in};
