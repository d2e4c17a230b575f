//! Rules: what they say, how they are read, and how they are checked.

mod check;
mod check_definite;
mod definite;
mod file;
mod rewrite;
mod set;
mod tables;

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

pub use file::Source;
use file::{Deferred, Definitions, Sieve, compile_identity};
pub use rewrite::{matched, search_forms};
use saturint_algebra::budget::{Halt, halt};
use saturint_algebra::{Coef, Expr, Sorting};
use saturint_syntax as syntax;
use serde::{Deserialize, Serialize};
pub use set::RuleSet;
pub use tables::LoadError;

use crate::formula::{Condition, ExpressionFormula, Names, PowersFormula};
use crate::procedures::Procedure;
use crate::search::expressions::{Identity, IdentitySource};
use crate::{Context, Effort, Integrand, Step};

/// The kind of integrand that a rule reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// An expression in `x`.
    #[default]
    Expression,
    /// A product of powers of polynomials in a kernel `t`, integrated with respect to `t`.
    Powers,
    /// The same in t = sin(c + d x)^k, or its cosine, integrated with respect to `x`.
    Plane,
    /// A definite integral in `x`, written `integrand, lower, upper`.
    Definite,
}

#[derive(Debug)]
pub struct Rule {
    source: Source,
    body: Body,
}

#[derive(Debug)]
enum Body {
    Procedure(Procedure),
    Formula(Box<Deferred>),
    Definite(definite::DefiniteBody),
    Identity(Definitions, OnceLock<Result<Box<Identity>, LoadError>>),
}

#[derive(Debug)]
struct Formula {
    integrand: Expr,
    result: Expr,
    names: Names,
    valid: Condition,
    region: Condition,
    compiled: Matcher,
}

#[derive(Debug)]
enum Matcher {
    Expression(ExpressionFormula),
    Powers(PowersFormula),
}

impl Rule {
    /// Rules of a later stage are tried only where earlier ones do not apply or do not finish.
    pub const STAGES: usize = 5;
    /// Rules from this stage on are guesses: they may lead nowhere, or go on for ever.
    pub const FIRST_GUESS: usize = 3;

    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Fails if another of these rules has the same name.
    fn check_name_among(&self, rules: &[Arc<Rule>]) -> Result<(), LoadError> {
        match rules.iter().find(|other| other.name() == self.name() && !std::ptr::eq(&***other, self)) {
            Some(other) => Err(self
                .source
                .error(format!("the name is taken, at {}:{}", other.source.file, other.source.line))),
            None => Ok(()),
        }
    }

    /// The rule as it was written.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The same, but a twin has its own formulas and examples in place of those that it is derived from.
    pub fn listing(&self) -> Source {
        let mut source = self.source.clone();
        let text = |expr: &Expr| Some(syntax::print(expr, syntax::Style::Wolfram));
        if let Ok(Some(formula)) = self.formula()
            && source.is_twin
        {
            (source.integrand, source.result) = (text(&formula.integrand), text(&formula.result));
        }
        if let Some(identity) = self.compiled_identity().ok().flatten().filter(|_| source.is_twin) {
            (source.left, source.right) = (text(&identity.left), text(&identity.right));
        }
        if source.is_twin {
            for example in &mut source.examples {
                if let Ok(own) = self.read_example(example) {
                    *example = syntax::print(&own, syntax::Style::Wolfram);
                }
            }
        }
        source
    }

    pub fn stage(&self) -> usize {
        self.source.stage
    }

    pub fn is_decisive(&self) -> bool {
        self.source.decisive
    }

    /// Whether the rule only moves through an exponent lattice, where all routes end alike.
    pub fn is_recurrence(&self) -> bool {
        self.source.step.is_some()
    }

    /// Whether the rule reads expressions rather than products of powers.
    fn reads_expressions(&self) -> bool {
        self.source.shape == Shape::Expression
    }

    /// The compiled formula, if the rule is one. An identity is compiled too.
    fn formula(&self) -> Result<Option<&Formula>, LoadError> {
        match &self.body {
            Body::Procedure(_) => Ok(None),
            Body::Definite(_) => self.compiled_definite().map(|_| None),
            Body::Identity(..) => self.compiled_identity().map(|_| None),
            Body::Formula(formula) => formula.get(&self.source).map(Some).map_err(LoadError::clone),
        }
    }

    /// Compiles all that a search may ask for.
    fn prepare(&self) {
        if let Body::Formula(formula) = &self.body {
            _ = formula.sieve(&self.source);
        }
        _ = self.formula();
    }

    fn compiled_identity(&self) -> Result<Option<&Identity>, LoadError> {
        let Body::Identity(definitions, compiled) = &self.body else { return Ok(None) };
        let compiled = compiled.get_or_init(|| compile_identity(&self.source, definitions));
        compiled.as_deref().map(Some).map_err(LoadError::clone)
    }

    /// Whether the rule relates expressions, and is no step of an integral by itself.
    pub fn is_identity(&self) -> bool {
        matches!(self.body, Body::Identity(..))
    }

    /// What the rule asks of the identities, if its steps are other forms of the integrand.
    pub fn effort(&self) -> Option<Effort> {
        if let Body::Procedure(Procedure::Forms(effort)) = self.body { Some(effort()) } else { None }
    }

    /// A quick test that passes wherever the rule applies.
    pub fn may_match(&self, integrand: &Integrand, ignore_regions: bool) -> bool {
        let has_shape = match integrand {
            Integrand::Expression(_) => self.reads_expressions(),
            Integrand::Powers(powers) => {
                !self.reads_expressions() && (self.source.shape != Shape::Plane || powers.plane().is_some())
            }
        };
        let formula = match &self.body {
            Body::Formula(formula) if has_shape => formula,
            body => return has_shape && matches!(body, Body::Procedure(_)),
        };
        match (formula.sieve(&self.source), integrand) {
            (Ok(Sieve::Functions(functions)), Integrand::Expression(expr)) => {
                functions.iter().all(|&func| expr.calls(func))
            }
            (Ok(Sieve::Powers(left, region)), Integrand::Powers(powers)) => {
                left.forced_exponents(powers).is_some_and(|known| {
                    (ignore_regions || region.may_hold(&known))
                        && formula.get(&self.source).is_ok_and(|formula| formula.valid.may_hold(&known))
                })
            }
            // Applying the rule reports its fault.
            _ => true,
        }
    }

    /// Every step that the rule offers by itself, without the identities of a set.
    pub(crate) fn apply(&self, context: &Context, integrand: &Integrand) -> Vec<Step> {
        let formula = match (&self.body, integrand) {
            (Body::Procedure(Procedure::Expression(run)), Integrand::Expression(expr)) => {
                return run(context, expr).unwrap_or_default();
            }
            (Body::Procedure(Procedure::Powers(run)), Integrand::Powers(powers)) => {
                return run(context, powers).unwrap_or_default();
            }
            (Body::Procedure(_) | Body::Identity(..) | Body::Definite(_), _) => return Vec::new(),
            (Body::Formula(formula), _) => formula.get(&self.source),
        };
        let formula = formula.unwrap_or_else(|fault| halt(Halt::Bug(fault.to_string())));
        formula.apply(context, integrand, &|_| ())
    }

    /// The values of a formula's letters in each of its matches, with the step that it gives.
    pub fn instances(&self, context: &Context, integrand: &Integrand) -> Vec<(Vec<(Expr, Expr)>, Step)> {
        let Ok(Some(formula)) = self.formula() else { return Vec::new() };
        let found = RefCell::new(Vec::new());
        let note = |values: &[Coef]| {
            let named = formula.names.0.iter().cloned().zip(values.iter().map(Coef::to_factored_expr));
            let mut letters =
                Vec::from_iter(named.filter(|(name, value)| {
                    value.is_free_of(context.var) && formula.integrand.contains(name)
                }));
            letters.order();
            found.borrow_mut().push(letters);
        };
        let steps = formula.apply(context, integrand, &note);
        found.into_inner().into_iter().zip(steps).collect()
    }

    /// The two sides of a formula or an identity.
    pub fn sides(&self) -> Option<[Expr; 2]> {
        let of_identity = || self.identity().map(|identity| [identity.left.clone(), identity.right.clone()]);
        self.formula()
            .ok()?
            .map(|formula| [formula.integrand.clone(), formula.result.clone()])
            .or_else(of_identity)
    }
}

impl IdentitySource for Rule {
    fn identity(&self) -> Option<&Identity> {
        self.compiled_identity().unwrap_or_else(|fault| halt(Halt::Bug(fault.to_string())))
    }
}

impl Formula {
    /// `on_match` is told the values of the letters wherever the conditions hold.
    fn apply(&self, context: &Context, integrand: &Integrand, on_match: &dyn Fn(&[Coef])) -> Vec<Step> {
        let admits = |values: &[Coef]| {
            let holds = (context.ignore_regions || self.region.holds(values, context.assumptions))
                && self.valid.holds_as_assumed(values, context.assumptions);
            holds.then(|| on_match(values)).is_some()
        };
        match (&self.compiled, integrand) {
            (Matcher::Expression(compiled), Integrand::Expression(expr)) => {
                compiled.apply(expr, context.var, context.assumptions, &admits)
            }
            (Matcher::Powers(compiled), Integrand::Powers(powers)) => {
                compiled.apply(powers, context.assumptions, &admits)
            }
            _ => Vec::new(),
        }
    }
}
