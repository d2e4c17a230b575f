//! Rules whose steps take an algorithm rather than a formula.
//!
//! `rules/FAMILY.toml` names a procedure, explains it and gives its examples, and the module `FAMILY`
//! holds it. Each procedure tests for itself whether it applies, and offers its steps best first.
//! Families do not call each other: what they share is in `forms` and `powers`.

/// Lists the procedures of a family, by the kind of integrand that they read.
macro_rules! procedures {
    ($($shape:ident: $($name:ident),+;)*) => {
        pub(super) const PROCEDURES: &[(&str, super::Procedure)] =
            &[$($((stringify!($name), super::Procedure::$shape($name)),)+)*];
    };
}

mod ansatz;
mod conic;
pub(crate) mod definite;
mod elliptic;
mod holonomic;
mod hypergeometric;
mod identities;
mod multiple_angle;
mod normalize;
mod parts;
mod polylog;
mod powers;
mod pseudo_elliptic;
mod rational;
mod risch;
mod steps;
mod substitution;
mod waves;

use saturint_algebra::Expr;

use crate::{Context, Effort, Powers, Step};

/// The steps on offer, or `None` where a procedure does not apply.
type Steps = Option<Vec<Step>>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Procedure {
    Expression(fn(&Context, &Expr) -> Steps),
    Powers(fn(&Context, &Powers) -> Steps),
    /// Takes other forms of the integrand from its class.
    Forms(fn() -> Effort),
}

pub(crate) const FAMILIES: &[(&str, &[(&str, Procedure)])] = &[
    ("ansatz", ansatz::PROCEDURES),
    ("conic", conic::PROCEDURES),
    ("elliptic", elliptic::PROCEDURES),
    ("holonomic", holonomic::PROCEDURES),
    ("hypergeometric", hypergeometric::PROCEDURES),
    ("identities", identities::PROCEDURES),
    ("multiple-angle", multiple_angle::PROCEDURES),
    ("normalize", normalize::PROCEDURES),
    ("parts", parts::PROCEDURES),
    ("polylog", polylog::PROCEDURES),
    ("powers", powers::PROCEDURES),
    ("pseudo-elliptic", pseudo_elliptic::PROCEDURES),
    ("rational", rational::PROCEDURES),
    ("risch", risch::PROCEDURES),
    ("steps", steps::PROCEDURES),
    ("substitution", substitution::PROCEDURES),
    ("waves", waves::PROCEDURES),
];

impl Procedure {
    /// The procedure with this name. A user's rule may name that of any family.
    pub fn named(name: &str) -> Option<Procedure> {
        // Released rule files may name this special case of the ansatz.
        let name = if name == "growth_times_periodic" { "risch_norman" } else { name };
        let mut all = FAMILIES.iter().flat_map(|(_, procedures)| *procedures);
        all.find(|(known, _)| *known == name).map(|(_, procedure)| *procedure)
    }
}
