//! Rules: what they say, how they are read, and how they are checked.

mod check;
mod definite;
mod file;
mod set;
mod tables;

use file::Deferred;
pub use file::Source;
use saturint_algebra::budget::{Halt, halt};
use saturint_algebra::{Coef, Expr};
use saturint_syntax as syntax;
use serde::{Deserialize, Serialize};
pub use set::{RuleId, RuleSet};
pub use tables::LoadError;

use crate::formula::{Condition, ExpressionFormula, Names, PowersFormula};
use crate::procedures::Procedure;
use crate::{Integrand, Step};

/// What a rule may know besides its integrand.
pub struct Context<'a> {
    pub var: &'a Expr,
    /// Apply formulas wherever they are valid.
    pub ignore_regions: bool,
    /// Offer every step, also those that seldom lead to a smaller answer.
    pub exhaustive: bool,
    /// An antiderivative of an auxiliary integrand, once the strategy has found one.
    pub antiderivative: &'a dyn Fn(&Expr) -> Option<Expr>,
}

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

    /// The rule as it was written.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The same, but a twin has its own formulas in place of those that it is derived from.
    pub fn listing(&self) -> Source {
        let mut source = self.source.clone();
        if let Ok(Some(formula)) = self.formula()
            && source.is_twin
        {
            let text = |expr: &Expr| Some(syntax::print(expr, syntax::Style::Wolfram));
            (source.integrand, source.result) = (text(&formula.integrand), text(&formula.result));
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

    /// The compiled formula, unless the rule is a procedure.
    fn formula(&self) -> Result<Option<&Formula>, LoadError> {
        match &self.body {
            Body::Procedure(_) => Ok(None),
            Body::Definite(_) => self.compiled_definite().map(|_| None),
            Body::Formula(formula) => formula.get(&self.source).map(Some).map_err(LoadError::clone),
        }
    }

    /// A quick test that passes wherever the rule applies.
    pub fn may_match(&self, integrand: &Integrand, ignore_regions: bool) -> bool {
        match (&self.body, integrand) {
            (Body::Definite(_), _) => false,
            (Body::Formula(formula), Integrand::Expression(expr)) if self.reads_expressions() => {
                formula.functions(&self.source).iter().all(|&func| expr.calls(func))
            }
            (_, Integrand::Expression(_)) => self.reads_expressions(),
            _ if self.reads_expressions() => false,
            (_, Integrand::Powers(powers))
                if self.source.shape == Shape::Plane && powers.plane().is_none() =>
            {
                false
            }
            (Body::Formula(formula), Integrand::Powers(powers)) => {
                let Ok(Formula { compiled: Matcher::Powers(compiled), valid, region, .. }) =
                    formula.get(&self.source)
                else {
                    return false;
                };
                let known = compiled.forced_exponents(powers);
                known.is_some_and(|known| {
                    (ignore_regions || region.may_hold(&known)) && valid.may_hold(&known)
                })
            }
            (Body::Procedure(_), Integrand::Powers(_)) => true,
        }
    }

    /// Every step that the rule offers. A sequential rewriter takes the first.
    pub fn apply(&self, context: &Context, integrand: &Integrand) -> Vec<Step> {
        let formula = match (&self.body, integrand) {
            (Body::Procedure(Procedure::Expression(run)), Integrand::Expression(expr)) => {
                return run(context, expr).unwrap_or_default();
            }
            (Body::Procedure(Procedure::Powers(run)), Integrand::Powers(powers)) => {
                return run(context, powers).unwrap_or_default();
            }
            (Body::Procedure(_), _) => return Vec::new(),
            (Body::Definite(_), _) => return Vec::new(),
            (Body::Formula(formula), _) => formula.get(&self.source),
        };
        let formula = formula.unwrap_or_else(|fault| halt(Halt::Bug(fault.to_string())));
        let admits = |values: &[Coef]| {
            (context.ignore_regions || formula.region.holds(values)) && formula.valid.holds_as_assumed(values)
        };
        match (&formula.compiled, integrand) {
            (Matcher::Expression(compiled), Integrand::Expression(expr)) => {
                compiled.apply(expr, context.var, &admits)
            }
            (Matcher::Powers(compiled), Integrand::Powers(powers)) => compiled.apply(powers, &admits),
            _ => Vec::new(),
        }
    }
}
