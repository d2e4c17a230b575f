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

/// What the search must know of a rule for definite integrals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It rewrites an integral whose bounds ascend.
    Rewrite,
    /// It also rewrites one whose bounds may be in either order.
    RewriteInEitherOrder,
    /// It gives no step, but tells whether an integral converges.
    ConvergenceTest,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DefiniteProcedure {
    pub run: fn(&DefiniteContext, &Definite) -> Conclusions,
    pub role: Role,
}

macro_rules! by_name {
    ($($role:ident { $($module:ident: $($name:ident),+;)+ })+) => {
        pub(crate) fn named(name: &str) -> Option<DefiniteProcedure> {
            match name {
                $($($(stringify!($name) => Some(DefiniteProcedure { run: $module::$name, role: Role::$role }),)+)+)+
                _ => None,
            }
        }
    };
}

by_name! {
    Rewrite {
        algebra: normal_form, sum_of_terms, sum_of_waves, inverse_hyperbolic;
        intervals: pieces, sifting, periods;
        parameters: logarithm_as_derivative, term_by_term;
        residues: residues_on_the_line, residues_on_the_keyhole, residue_in_the_circle, frullani;
        substitution: standard_interval, power_of_variable, exponential_variable, logarithmic_variable;
        substitution: algebraic_variable, angular_variable;
        symmetry: point_symmetry, reflection, inversion, whole_line;
        theorem: by_parts;
    }
    RewriteInEitherOrder { theorem: fundamental_theorem; }
    ConvergenceTest { theorem: leading_terms; }
}

fn only(combination: Combination) -> Conclusions {
    Some(vec![combination.into()])
}

/// Each integral as one step that keeps the value.
fn each(integrals: impl IntoIterator<Item = Definite>) -> Conclusions {
    Some(integrals.into_iter().map(|integral| Combination::faithful([integral]).into()).collect())
}
