//! The rules whose shape is `definite`.

use std::sync::OnceLock;

use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt, halt};

use super::{Body, LoadError, Rule, Source};
use crate::definite::{Conclusion, Definite, DefiniteContext, DefiniteFormula};
use crate::formula::Invalid;
use crate::procedures::definite::{DefiniteProcedure, Role, named};

#[derive(Debug)]
pub(super) enum DefiniteBody {
    Procedure(DefiniteProcedure),
    /// The file's definitions, and the formula once it has been used.
    Formula(Vec<(Expr, Expr)>, OnceLock<Result<Box<DefiniteFormula>, LoadError>>),
}

impl DefiniteBody {
    pub fn new(source: &Source, definitions: &[(Expr, Expr)]) -> Result<DefiniteBody, Invalid> {
        match (&source.procedure, &source.integrand, &source.result) {
            _ if !source.region.is_empty() || source.twin.is_some() || source.step.is_some() => {
                Err("a definite rule has no `region`, `twin` or `step`".into())
            }
            (Some(name), None, None) if source.valid.is_empty() => named(name)
                .map(DefiniteBody::Procedure)
                .ok_or_else(|| format!("there is no definite procedure `{name}`")),
            (None, Some(_), Some(_)) => Ok(DefiniteBody::Formula(definitions.to_vec(), OnceLock::new())),
            _ => Err("it needs either `integrand` and `result`, or a `procedure` without conditions".into()),
        }
    }
}

impl Rule {
    pub fn is_definite(&self) -> bool {
        matches!(self.body, Body::Definite(_))
    }

    pub fn role(&self) -> Role {
        match &self.body {
            Body::Definite(DefiniteBody::Procedure(procedure)) => procedure.role,
            _ => Role::Rewrite,
        }
    }

    pub(super) fn compiled_definite(&self) -> Result<Option<&DefiniteFormula>, LoadError> {
        let Body::Definite(DefiniteBody::Formula(definitions, compiled)) = &self.body else {
            return Ok(None);
        };
        let Source { integrand, result, valid, .. } = &self.source;
        let texts = [integrand.as_deref().unwrap_or_default(), result.as_deref().unwrap_or_default(), valid];
        let compiled = compiled.get_or_init(|| {
            let (compiled, _) = Budget::UNLIMITED
                .run(|| DefiniteFormula::compile(texts, &|text| self.source.read(text, definitions)));
            compiled
                .unwrap_or_else(|halt| Err(halt.to_string()))
                .map(Box::new)
                .map_err(|message| self.source.error(message))
        });
        compiled.as_deref().map(Some).map_err(LoadError::clone)
    }

    pub(crate) fn definite_formula(&self) -> Option<&DefiniteFormula> {
        self.compiled_definite().unwrap_or_else(|fault| halt(Halt::Bug(fault.to_string())))
    }

    pub(crate) fn read_example(&self, text: &str) -> Result<Expr, Invalid> {
        self.source.read(text, &[])
    }

    /// All that the rule says of a definite integral.
    pub fn conclusions(&self, context: &DefiniteContext, integral: &Definite) -> Vec<Conclusion> {
        if !context.is_ascending && self.role() != Role::RewriteInEitherOrder {
            return Vec::new();
        }
        match &self.body {
            Body::Definite(DefiniteBody::Procedure(procedure)) => {
                (procedure.run)(context, integral).unwrap_or_default()
            }
            _ => Vec::from_iter(
                self.definite_formula().and_then(|formula| formula.apply(integral, context.judge)),
            ),
        }
    }
}
