//! The procedures of `rules/definite.toml`.

mod algebra;
mod intervals;
mod parameters;
mod residues;
mod substitution;
mod symmetry;
mod theorem;

use crate::definite::{Combination, Conclusion, Definite, DefiniteContext};

/// What a procedure says of an integral, or `None` where it does not apply.
type Conclusions = Option<Vec<Conclusion>>;

pub(crate) type DefiniteProcedure = fn(&DefiniteContext, &Definite) -> Conclusions;

macro_rules! by_name {
    ($($module:ident: $($name:ident),+;)+) => {
        pub(crate) fn named(name: &str) -> Option<DefiniteProcedure> {
            match name {
                $($(stringify!($name) => Some($module::$name),)+)+
                _ => None,
            }
        }
    };
}

by_name! {
    algebra: normal_form, sum_of_terms, sum_of_waves, inverse_hyperbolic;
    intervals: pieces, sifting, periods;
    parameters: logarithm_as_derivative, term_by_term;
    residues: residues_on_the_line, residues_on_the_keyhole, residue_in_the_circle, frullani;
    substitution: standard_interval, power_of_variable, exponential_variable, logarithmic_variable;
    substitution: algebraic_variable, angular_variable;
    symmetry: point_symmetry, reflection, inversion, whole_line;
    theorem: leading_terms, fundamental_theorem, by_parts;
}

/// Whether a procedure can work with bounds whose order is not known.
pub(crate) fn allows_either_order(name: &str) -> bool {
    name == stringify!(fundamental_theorem)
}

fn only(combination: Combination) -> Conclusions {
    Some(vec![combination.into()])
}

/// Each integral as one step that keeps the value.
fn each(integrals: impl IntoIterator<Item = Definite>) -> Conclusions {
    Some(integrals.into_iter().map(|integral| Combination::faithful([integral]).into()).collect())
}
