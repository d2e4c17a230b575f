//! Checking rules by differentiation.

use rustc_hash::FxHashSet;
use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Assumptions, Coef, Expr, Func, FunctionClass, Random};
use saturint_numeric::{Verdict, approximate, check_antiderivative};
use saturint_syntax::infix;

use super::{Context, Formula, LoadError, Rule, RuleSet, Shape};
use crate::formula::{complex_fraction, draw, fraction, instantiate};
use crate::search::expressions::Identity;
use crate::search::expressions::IdentitySource;
use crate::{Integrand, Step};

/// How many integrals are derived from an example in search of one that the rule applies to.
const MAX_INTEGRALS: usize = 200;
const RANDOM_INSTANCES: usize = 100;
const IDENTITY_DIGITS: u32 = 12;
const RANDOM_DRAWS: usize = 20_000;
const WORK: u64 = 200_000_000;
/// What one draw may take. One with a huge exponent is passed over.
const DRAW_WORK: u64 = 1_000_000;

impl RuleSet {
    /// Checks that a rule has a name of its own, that it fires on each of its examples, and that its steps
    /// there are true. A formula must also be true at seeded random values that satisfy `valid`, and there
    /// must be some.
    pub fn check(&self, rule: &Rule) -> Result<(), LoadError> {
        rule.check_name_among(self.rules())?;
        let untried = "it could not be tried beyond its examples: no values were found that satisfy `valid` \
                       and give both sides a value";
        if self.refute(rule)? { Ok(()) } else { Err(rule.source.error(untried)) }
    }

    /// Fails if the rule is found to be false. Otherwise tells whether it could be tried in full.
    pub(super) fn refute(&self, rule: &Rule) -> Result<bool, LoadError> {
        let (var, formula) = (Expr::symbol("x"), rule.formula()?);
        let outcome = Budget::UNLIMITED.with_work(WORK).run(|| {
            if rule.is_definite() {
                return super::check_definite::check(self, rule, &|integrand| {
                    self.immediate(integrand, &var)
                });
            }
            for example in &rule.source.examples {
                let integrand = rule.source.read(example, &[])?;
                self.check_example(rule, &integrand, &var)
                    .map_err(|fault| format!("on its example {}, {fault}", infix(&integrand)))?;
            }
            match (formula, rule.identity()) {
                (Some(formula), _) => check_formula(formula, rule.source.shape, &var),
                (_, Some(identity)) => check_identity(identity, &var),
                _ => Ok(true),
            }
        });
        outcome.0.unwrap_or_else(|halt| Err(halt.to_string())).map_err(|fault| rule.source.error(fault))
    }

    fn check_example(&self, rule: &Rule, example: &Expr, var: &Expr) -> Result<(), String> {
        // Any antiderivative serves a rule that asks for one, even one that is left unevaluated.
        let unevaluated =
            |wanted: &Expr| Some(self.immediate(wanted, var).unwrap_or_else(|| integral(wanted, var)));
        let context = Context {
            var,
            assumptions: &Assumptions::NONE,
            ignore_regions: false,
            exhaustive: true,
            antiderivative: &unevaluated,
        };
        let mut reached = integrals_of(&Step::default().integral(example, var));
        for next in 0..MAX_INTEGRALS {
            let Some(integrand) = reached.get(next).cloned() else { break };
            let steps = self.apply(rule, &context, &integrand);
            if !steps.is_empty() {
                return steps
                    .iter()
                    .try_for_each(|step| confirm(&integrand.to_expr(), &step.to_expr(var), var));
            }
            for derived in self.first_stage_steps(&context, &integrand).iter().flat_map(integrals_of) {
                if !reached.contains(&derived) {
                    reached.push(derived);
                }
            }
        }
        Err("it does not fire".into())
    }

    fn first_stage_steps(&self, context: &Context, integrand: &Integrand) -> Vec<Step> {
        let at = |stage| {
            self.candidates(integrand, stage)
                .iter()
                .flat_map(|&id| self[id].apply(context, integrand))
                .collect()
        };
        (0..Rule::STAGES).map(at).find(|steps: &Vec<Step>| !steps.is_empty()).unwrap_or_default()
    }

    /// An antiderivative that first steps alone reach.
    fn immediate(&self, integrand: &Expr, var: &Expr) -> Option<Expr> {
        let context = Context {
            var,
            assumptions: &Assumptions::NONE,
            ignore_regions: false,
            exhaustive: true,
            antiderivative: &|_| None,
        };
        let mut step = Step::default().integral(integrand, var);
        for _ in 0..MAX_INTEGRALS {
            let Some(index) = step.parts.iter().position(|(_, part)| part.integral().is_some()) else {
                return Some(step.to_expr(var));
            };
            let (multiplier, crate::Part::Integral(inner)) = step.parts.remove(index) else { return None };
            step =
                step.plus(self.first_stage_steps(&context, &inner).into_iter().next()?.scaled(&multiplier));
        }
        None
    }
}

fn integrals_of(step: &Step) -> Vec<Integrand> {
    step.parts.iter().filter_map(|(_, part)| part.integral().cloned()).collect()
}

fn integral(integrand: &Expr, var: &Expr) -> Expr {
    Expr::call(Func::Int, vec![integrand.clone(), var.clone()])
}

fn confirm(integrand: &Expr, result: &Expr, var: &Expr) -> Result<(), String> {
    match check_antiderivative(integrand, result, var) {
        Verdict::Confirmed => Ok(()),
        Verdict::Refuted { at } => Err(refutation(integrand, result, &at)),
        Verdict::Undecided { why } => Err(format!("{} cannot be checked: {why}", infix(result))),
    }
}

fn check_formula(formula: &Formula, shape: Shape, var: &Expr) -> Result<bool, String> {
    let fixed = |slot: usize, random: &mut Random| match (formula.names.0[slot].as_symbol(), shape) {
        (Some("k"), Shape::Plane) => Some(Coef::int(random.pick(&[-1, 1]))),
        (Some("u" | "v"), Shape::Expression) => {
            Some(Coef::from(&(var.powi(2) + Expr::int(random.below(5) as i64) * var)))
        }
        _ => None,
    };
    let sides = [&formula.integrand, &formula.result].map(|side| in_variable(side, formula, shape));
    check_at_random(
        |random| draw(&formula.valid, formula.names.0.len(), random, fixed, fraction),
        |values| {
            let [integrand, result] = sides
                .each_ref()
                .map(|side| instantiate(side, &formula.names, values, var, &Assumptions::NONE));
            match check_antiderivative(&integrand, &result, var) {
                Verdict::Refuted { at } => Err(refutation(&integrand, &result, &at)),
                verdict => Ok(verdict == Verdict::Confirmed),
            }
        },
    )
}

/// The sides are equal at numbers on the cuts and in each quadrant: one is the derivative of x times the other.
fn check_identity(identity: &Identity, var: &Expr) -> Result<bool, String> {
    check_at_random(
        |random| draw(&identity.valid, identity.names.0.len(), random, |_, _| None, complex_fraction),
        |values| {
            let [left, right] =
                [&identity.left, &identity.right].map(|side| identity.instantiate(side, values));
            // That check gives most special functions arbitrary values, so their true ones have the last word.
            let is_true = || {
                let values = approximate(&left, IDENTITY_DIGITS).zip(approximate(&right, IDENTITY_DIGITS));
                values.map(|(left, right)| left.agrees_with(&right))
            };
            match check_antiderivative(&left, &(&right * var), var) {
                Verdict::Refuted { .. }
                    if left.class().max(right.class()) > FunctionClass::Elementary
                        && is_true() != Some(false) =>
                {
                    Ok(is_true().is_some())
                }
                Verdict::Refuted { .. } => Err(format!("{} is not {}", infix(&left), infix(&right))),
                verdict => Ok(verdict == Verdict::Confirmed),
            }
        },
    )
}

/// Tells whether any instance was confirmed. One without a value, as at a zero divisor, says nothing.
fn check_at_random(
    draw: impl Fn(&mut Random) -> Option<Vec<Coef>>,
    check: impl Fn(&[Expr]) -> Result<bool, String>,
) -> Result<bool, String> {
    let (mut random, mut tried, mut is_confirmed) = (Random::new(0), FxHashSet::default(), false);
    for _ in 0..RANDOM_DRAWS {
        let instance = attempt(DRAW_WORK, || {
            let values = Vec::from_iter(draw(&mut random)?.iter().map(Coef::to_expr));
            tried.insert(values.clone()).then(|| check(&values))
        });
        is_confirmed |= instance.flatten().transpose()?.unwrap_or(false);
        if tried.len() == RANDOM_INSTANCES || Budget::current().work < WORK / 2 {
            break;
        }
    }
    Ok(is_confirmed)
}

fn refutation(integrand: &Expr, result: &Expr, at: &str) -> String {
    format!("the derivative of {} is not {} at {at}", infix(result), infix(integrand))
}

/// One side of a formula with `t`, `w` and `y` spelt out in `x`.
fn in_variable(side: &Expr, formula: &Formula, shape: Shape) -> Expr {
    let [t, w, x, y, k, d] = ["t", "w", "x", "y", "k", "d"].map(Expr::symbol);
    let roots = formula.integrand.partition_factors(|factor| *factor.exponent() == Expr::ratio(-1, 2)).0;
    let angle = Expr::ratio(1, 3) + d * &x;
    match shape {
        Shape::Expression | Shape::Definite => side.clone(),
        Shape::Powers => side.substitute(&y, &roots.recip()).substitute(&t, &x),
        Shape::Plane => {
            side.substitute(&t, &angle.apply(Func::Sin).pow(&k)).substitute(&w, &angle.apply(Func::Cos))
        }
    }
}
