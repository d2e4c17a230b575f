//! From the tables of a rule file to rules.

use std::sync::{Arc, OnceLock};

use saturint_algebra::budget::Budget;
use saturint_algebra::{Expr, Func, Node};
use saturint_syntax as syntax;
use serde::{Deserialize, Serialize};

use super::tables::{LoadError, Tables};
use super::{Body, Formula, Matcher, Rule, Shape};
use crate::formula::{Condition, ExpressionFormula, Invalid, PowersFormula, PowersSide, required_functions};
use crate::procedures::Procedure;
use crate::search::expressions::Identity;

pub(super) type Definitions = Arc<[(Expr, Expr)]>;

/// One `[[rule]]` table.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: String,
    /// An earlier name, which still selects the rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formerly: Option<String>,
    /// What a step by this rule does, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(default)]
    pub shape: Shape,
    #[serde(default)]
    pub stage: usize,
    /// Where this rule applies, the others of its stage give nothing smaller, and are skipped.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub decisive: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub procedure: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub integrand: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    /// The two sides of an identity between functions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right: Option<String>,
    /// The identity says what a function means, and is applied only in proofs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub defines: bool,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub valid: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub region: String,
    /// How a recurrence moves the exponents.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<String>,
    /// The name of the rule's hyperbolic twin, which is derived from it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twin: Option<String>,
    #[serde(default)]
    pub examples: Vec<String>,
    #[serde(skip_deserializing)]
    pub file: String,
    #[serde(skip_deserializing)]
    pub line: usize,
    #[serde(skip)]
    pub(super) is_twin: bool,
}

impl Source {
    pub(super) fn error(&self, message: impl std::fmt::Display) -> LoadError {
        LoadError {
            file: self.file.clone(),
            line: self.line,
            message: format!("rule {}: {message}", self.name),
        }
    }

    /// Reads a formula or an example. A twin has the hyperbolic functions, and sigma = cos′/sin.
    pub(super) fn read(&self, text: &str, definitions: &[(Expr, Expr)]) -> Result<Expr, Invalid> {
        let expr = parse(text, definitions)?;
        if self.twin.is_none() && !self.is_twin {
            return Ok(expr);
        }
        let expr = if self.is_twin { hyperbolic(&expr) } else { expr };
        Ok(expr.substitute(&Expr::symbol("sigma"), &Expr::int(if self.is_twin { 1 } else { -1 })))
    }
}

fn parse(text: &str, definitions: &[(Expr, Expr)]) -> Result<Expr, Invalid> {
    let expr = syntax::parse_formula(text).map_err(|error| format!("in `{}`: {error}", text.trim()))?;
    Ok(definitions.iter().fold(expr, |expr, (name, value)| expr.substitute(name, value)))
}

fn hyperbolic(expr: &Expr) -> Expr {
    match expr.node() {
        Node::Call(func, arguments) if !matches!(func, Func::Erf | Func::Erfi) => {
            Expr::call(func.twin().unwrap_or(*func), arguments.iter().map(hyperbolic).collect())
        }
        _ => expr.map_children(hyperbolic),
    }
}

pub(super) fn read_rules(tables: Tables<Source>) -> Result<Vec<Rule>, LoadError> {
    let mut definitions = Vec::new();
    for (line, name, value) in tables.definitions {
        let error = |message| LoadError { file: tables.file.clone(), line, message };
        definitions.push((Expr::symbol(&name), parse(&value, &definitions).map_err(error)?));
    }
    let definitions = Definitions::from(definitions);
    let sources = tables.rules.into_iter().flat_map(|(line, source)| {
        let source = Source { file: tables.file.clone(), line, ..source };
        let twin = source.twin.clone().map(|name| Source {
            name,
            formerly: None,
            twin: None,
            is_twin: true,
            ..source.clone()
        });
        std::iter::once(source).chain(twin)
    });
    let rule = |mut source: Source| match body(&mut source, &definitions) {
        Ok(body) => Ok(Rule { source, body }),
        Err(message) => Err(source.error(message)),
    };
    sources.map(rule).collect()
}

fn body(source: &mut Source, definitions: &Definitions) -> Result<Body, Invalid> {
    if source.stage >= Rule::STAGES {
        return Err(format!("`stage` must be below {}", Rule::STAGES));
    }
    if source.left.is_some() || source.right.is_some() || source.defines {
        let is_bare = [&source.procedure, &source.integrand, &source.result, &source.step]
            .iter()
            .all(|field| field.is_none())
            && source.region.is_empty()
            && source.examples.is_empty();
        return match source.left.is_some() && source.right.is_some() && is_bare {
            true => Ok(Body::Identity(definitions.clone(), OnceLock::new())),
            false => Err("an identity has `left` and `right`, and no integrand, region or examples".into()),
        };
    }
    if source.examples.is_empty() {
        return Err("it needs at least one example".into());
    }
    if source.shape == Shape::Definite {
        return super::definite::DefiniteBody::new(source, definitions).map(Body::Definite);
    }
    match (&source.procedure, &source.integrand, &source.result) {
        (Some(name), None, None) if source.valid.is_empty() && source.region.is_empty() => {
            let procedure =
                Procedure::named(name).ok_or_else(|| format!("there is no procedure `{name}`"))?;
            source.shape =
                if matches!(procedure, Procedure::Powers(_)) { Shape::Powers } else { Shape::Expression };
            Ok(Body::Procedure(procedure))
        }
        (None, Some(_), Some(_)) => Ok(Body::Formula(Box::new(Deferred {
            definitions: definitions.clone(),
            formula: OnceLock::new(),
            sieve: OnceLock::new(),
        }))),
        _ => Err("it needs either `integrand` and `result`, or a `procedure` without conditions".into()),
    }
}

/// A formula that is compiled at its first use, since a short run needs few of them.
#[derive(Debug)]
pub(super) struct Deferred {
    definitions: Definitions,
    formula: OnceLock<Result<Formula, LoadError>>,
    sieve: OnceLock<Result<Sieve, LoadError>>,
}

/// What the pattern and the region demand. That rules most formulas out, so that their results are never read.
#[derive(Debug)]
pub(super) enum Sieve {
    Functions(Vec<Func>),
    Powers(PowersSide, Condition),
}

impl Deferred {
    pub fn sieve(&self, source: &Source) -> Result<&Sieve, &LoadError> {
        let compile = || {
            let read = |text: &str| source.read(text, &self.definitions);
            let pattern = read(source.integrand.as_deref().unwrap_or_default())?;
            if source.shape == Shape::Expression {
                return Ok(Sieve::Functions(required_functions(&pattern)));
            }
            let (left, names) = PowersSide::compile(&pattern, source.shape == Shape::Plane)?;
            Ok(Sieve::Powers(left, Condition::compile(&source.region, &names, &read)?))
        };
        self.sieve.get_or_init(|| uncharged(source, compile)).as_ref()
    }

    pub fn get(&self, source: &Source) -> Result<&Formula, &LoadError> {
        self.formula.get_or_init(|| uncharged(source, || compile(source, &self.definitions))).as_ref()
    }
}

/// Compiles without charging whichever problem happens to come first.
fn uncharged<T>(source: &Source, compile: impl FnOnce() -> Result<T, Invalid>) -> Result<T, LoadError> {
    let (result, _) = Budget::UNLIMITED.run(compile);
    result.unwrap_or_else(|halt| Err(halt.to_string())).map_err(|message| source.error(message))
}

pub(super) fn compile_identity(
    source: &Source,
    definitions: &Definitions,
) -> Result<Box<Identity>, LoadError> {
    let read = |text: &str| source.read(text, definitions);
    uncharged(source, || {
        let [left, right] =
            [&source.left, &source.right].map(|side| read(side.as_deref().unwrap_or_default()));
        let valid = |names: &_| Condition::compile(&source.valid, names, &read);
        Identity::compile([left?, right?], source.defines, valid).map(Box::new)
    })
}

fn compile(source: &Source, definitions: &[(Expr, Expr)]) -> Result<Formula, Invalid> {
    let [integrand, result] =
        [&source.integrand, &source.result].map(|text| text.as_deref().unwrap_or_default());
    let read = |text: &str| source.read(text, definitions);
    let (integrand, result) = (read(integrand)?, read(result)?);
    let (compiled, names) = match source.shape {
        Shape::Expression => {
            ExpressionFormula::compile(&integrand, &result).map(|(f, n)| (Matcher::Expression(f), n))
        }
        shape => PowersFormula::compile(&integrand, &result, shape == Shape::Plane)
            .map(|(f, n)| (Matcher::Powers(f), n)),
    }?;
    let valid = Condition::compile(&source.valid, &names, &read)?;
    let region = Condition::compile(&source.region, &names, &read)?;
    Ok(Formula { integrand, result, names, valid, region, compiled })
}
