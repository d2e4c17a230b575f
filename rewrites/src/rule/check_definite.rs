//! Checking the rules for definite integrals by quadrature.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Random, Rational};
use saturint_analysis::{Judge, substituted};
use saturint_syntax::infix;

use crate::definite::{
    Agreement, Combination, Conclusion, Definite, DefiniteContext, DefiniteFormula, InnerIntegral, Operation,
    agreement, read_integral,
};
use crate::formula::Invalid;
use crate::{Rule, RuleSet};

/// A formula must agree at so many random values, out of so many that are tried.
const AGREEMENTS: usize = 5;
const DRAWS: usize = 25;
/// The work of one quadrature.
const DRAW_WORK: u64 = 30_000_000;

/// Checks a rule at its examples, and tells whether a formula could be tried at random values too.
pub(crate) fn check(
    rules: &RuleSet,
    rule: &Rule,
    antiderivative: &dyn Fn(&Expr) -> Option<Expr>,
) -> Result<bool, Invalid> {
    for text in &rule.source().examples {
        let example = read_integral(text, &|text| rule.read_example(text))?;
        let judge =
            Judge::choosing(&Assumptions::NONE.with_real_symbols(), &[]).with_small_symbols(&example.var);
        let context = DefiniteContext { judge: &judge, is_ascending: true, antiderivative };
        let conclusions = rule.conclusions(&context, &example);
        if conclusions.is_empty() {
            return Err(format!("on its example {text}, it does not fire"));
        }
        // A step whose inner integral has a new parameter and no formula cannot be judged.
        let verdicts = Vec::from_iter(
            conclusions.iter().filter_map(|conclusion| is_true(conclusion, &example, rules, &context)),
        );
        if verdicts.is_empty() || verdicts.contains(&false) {
            return Err(format!("on its example {text}, quadrature does not confirm it"));
        }
    }
    rule.definite_formula().map_or(Ok(true), check_at_random)
}

fn is_true(
    conclusion: &Conclusion,
    example: &Definite,
    rules: &RuleSet,
    context: &DefiniteContext,
) -> Option<bool> {
    let estimate = example.estimate();
    let Conclusion::Equals(Combination { closed, parts, .. }) = conclusion else {
        return Some(estimate.is_some() == (*conclusion == Conclusion::Converges));
    };
    let values = parts.iter().map(|part| part.evaluate(&inner_value(part, rules, context)?, context.judge));
    let total = values.collect::<Option<Vec<_>>>().map(|values| closed + Expr::sum(values));
    total.map(|total| agreement(&total, estimate.as_ref()) == Agreement::Agrees)
}

/// Digits serve for a plain inner integral. One with a new parameter needs a formula.
fn inner_value(part: &InnerIntegral, rules: &RuleSet, context: &DefiniteContext) -> Option<Expr> {
    const DIGITS: u32 = 16;
    if part.operation == Operation::Keep {
        return saturint_syntax::parse(&part.integral.approximate(DIGITS)?.decimal(DIGITS), "x").ok();
    }
    let formulas = rules.rules().iter().filter_map(|rule| rule.definite_formula());
    formulas.filter_map(|formula| formula.apply(&part.integral, context.judge)).find_map(|conclusion| {
        match conclusion {
            Conclusion::Equals(combination) => Some(combination.closed),
            _ => None,
        }
    })
}

fn check_at_random(formula: &DefiniteFormula) -> Result<bool, Invalid> {
    let valid = formula.valid.iter().try_fold(Assumptions::NONE, |all, clause| all.and(&clause.on_numbers()));
    let (names, mut random, mut agreed) = (&formula.names.0, Random::new(0), 0);
    for _ in 0..DRAWS {
        let Some(values) = valid.as_ref().and_then(|valid| valid.sample(names, &mut random)) else { break };
        let values: Vec<(Expr, Rational)> = names.iter().cloned().zip(values).collect();
        let verdict = attempt(DRAW_WORK, || {
            let estimate = formula.integral.map(|part| substituted(part, &values)).estimate();
            agreement(&substituted(&formula.result, &values), estimate.as_ref())
        });
        if verdict == Some(Agreement::Differs) {
            let at = Vec::from_iter(values.iter().map(|(name, value)| format!("{} = {value}", infix(name))));
            return Err(format!("quadrature differs from its result at {}", at.join(", ")));
        }
        agreed += usize::from(verdict == Some(Agreement::Agrees));
        if agreed == AGREEMENTS {
            return Ok(true);
        }
    }
    Ok(false)
}
