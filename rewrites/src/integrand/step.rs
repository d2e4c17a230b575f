//! The right-hand side of one rule application.

use std::hash::{Hash, Hasher};
use std::iter::Sum;

use saturint_algebra::{Coef, Expr, Func, Node};

use crate::{Integrand, Powers};

/// A factor that may stand outside an integral.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Multiplier {
    /// Free of the variable.
    pub coef: Coef,
    /// Locally constant, such as sqrt(sin x)·sqrt(csc x), or a constant that is best left unexpanded.
    pub factor: Expr,
}

impl Multiplier {
    pub fn one() -> Multiplier {
        Coef::one().into()
    }

    pub fn times(&self, other: &Multiplier) -> Multiplier {
        let factor = if other.factor.is_one() { self.factor.clone() } else { &self.factor * &other.factor };
        Multiplier { coef: &self.coef * &other.coef, factor }
    }

    pub fn to_expr(&self) -> Expr {
        self.coef.to_factored_expr() * &self.factor
    }

    /// Splits an expression into its constant factor and the rest.
    fn extract(expr: &Expr, var: &Expr) -> (Multiplier, Expr) {
        let (constant, rest) = expr.split_constant(var);
        let is_cheap = |factor: &Expr| {
            !matches!(factor.base().node(), Node::Sum(_))
                || factor.exponent().as_integer().is_some_and(|power| power.abs() <= 2)
        };
        let (cheap, factor): (Vec<_>, Vec<_>) = constant.factors().iter().cloned().partition(is_cheap);
        (Multiplier { coef: Coef::from(&Expr::product(cheap)), factor: Expr::product(factor) }, rest)
    }
}

/// egg hashes a node several times, on one thread, so a long polynomial is not read for it.
impl Hash for Multiplier {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.coef.number(), &self.factor).hash(state);
    }
}

impl From<Coef> for Multiplier {
    fn from(coef: Coef) -> Multiplier {
        Multiplier { coef, factor: Expr::one() }
    }
}

/// A term of a step. `I` is how an integral is held: by its integrand, or by a reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part<I = Integrand> {
    Closed(Expr),
    Integral(I),
    /// An integral in the variable, whose result is then taken at the given value of the variable.
    Subst(I, Expr),
}

impl<I> Part<I> {
    pub fn integral(&self) -> Option<&I> {
        match self {
            Part::Closed(_) => None,
            Part::Integral(integral) | Part::Subst(integral, _) => Some(integral),
        }
    }

    pub fn map<J>(&self, convert: impl FnOnce(&I) -> J) -> Part<J> {
        match self {
            Part::Closed(body) => Part::Closed(body.clone()),
            Part::Integral(integral) => Part::Integral(convert(integral)),
            Part::Subst(integral, at) => Part::Subst(convert(integral), at.clone()),
        }
    }
}

/// A linear combination of closed terms and integrals that equals an integral, up to a constant.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub parts: Vec<(Multiplier, Part)>,
}

impl Step {
    fn with(mut self, multiplier: Multiplier, part: Part) -> Step {
        if !multiplier.coef.is_zero() {
            self.parts.push((multiplier, part));
        }
        self
    }

    /// Adds a closed term.
    pub(crate) fn closed(self, multiplier: impl Into<Multiplier>, body: Expr) -> Step {
        self.with(multiplier.into(), Part::Closed(body))
    }

    /// Adds the integral of a product of powers.
    pub(crate) fn powers(self, multiplier: impl Into<Multiplier>, powers: Powers) -> Step {
        self.with(multiplier.into(), Part::Integral(Integrand::Powers(powers)))
    }

    /// Adds the integral of an expression.
    pub fn integral(self, integrand: &Expr, var: &Expr) -> Step {
        let (multiplier, rest) = Multiplier::extract(integrand, var);
        self.with(multiplier, Part::Integral(Integrand::Expression(rest)))
    }

    /// Reads a sum of closed terms and multiples of `Int[f]` and `Subst[Int[f], var, at]`.
    pub(crate) fn from_expr(expr: &Expr, var: &Expr) -> Step {
        expr.terms().iter().fold(Step::default(), |step, term| {
            let Some(index) = term.factors().iter().position(holds_integral) else {
                let (multiplier, body) = Multiplier::extract(term, var);
                return step.closed(multiplier, body);
            };
            let inner = &term.factors()[index];
            let (mut multiplier, locally_constant) = Multiplier::extract(&(term / inner), var);
            multiplier.factor = multiplier.factor * locally_constant;
            let inner = match inner.node() {
                Node::Call(Func::Int, arguments) => Step::default().integral(&arguments[0], var),
                Node::Call(Func::Subst, arguments) => {
                    Step::from_expr(&arguments[0], var).taken_at(&arguments[2], var)
                }
                Node::Sum(_) => Step::from_expr(inner, var),
                // Only the check of a rule gets here, with an example that holds an integral itself.
                _ => Step::default().closed(Coef::one(), inner.clone()),
            };
            step.plus(inner.scaled(&multiplier))
        })
    }

    pub(crate) fn plus(mut self, other: Step) -> Step {
        self.parts.extend(other.parts);
        self
    }

    pub(crate) fn scaled(self, by: &Multiplier) -> Step {
        self.parts.into_iter().fold(Step::default(), |step, (own, part)| step.with(own.times(by), part))
    }

    /// The same step with the variable replaced by `value` after integration.
    pub(crate) fn taken_at(mut self, value: &Expr, var: &Expr) -> Step {
        for (multiplier, part) in &mut self.parts {
            multiplier.factor = multiplier.factor.substitute(var, value);
            *part = match &*part {
                Part::Closed(body) => Part::Closed(body.substitute(var, value)),
                Part::Integral(inner) => Part::Subst(inner.clone(), value.clone()),
                Part::Subst(inner, at) => Part::Subst(inner.clone(), at.substitute(var, value)),
            };
        }
        self
    }

    /// The step as a formula, with `Int` and `Subst` calls.
    pub fn to_expr(&self, var: &Expr) -> Expr {
        let integral = |inner: &Integrand| Expr::call(Func::Int, vec![inner.to_expr(), var.clone()]);
        Expr::sum(self.parts.iter().map(|(multiplier, part)| {
            multiplier.to_expr()
                * match part {
                    Part::Closed(body) => body.clone(),
                    Part::Integral(inner) => integral(inner),
                    Part::Subst(inner, at) => {
                        Expr::call(Func::Subst, vec![integral(inner), var.clone(), at.clone()])
                    }
                }
        }))
    }
}

impl Sum for Step {
    fn sum<I: Iterator<Item = Step>>(steps: I) -> Step {
        steps.fold(Step::default(), Step::plus)
    }
}

pub(crate) fn holds_integral(expr: &Expr) -> bool {
    expr.calls(Func::Int)
}
