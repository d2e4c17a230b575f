//! Steps to the other forms of an integrand. They are read from its class, which `expressions` saturates.

use crate::Effort;

procedures! {
    Forms: smallest_form, other_forms;
}

fn smallest_form() -> Effort {
    Effort::Smallest
}

fn other_forms() -> Effort {
    Effort::Any
}
