//! One value with its conditions, from the cases of the parameters.

use saturint_algebra::{Coef, Expr, Func, Sorting};
use saturint_analysis::asymptotics::constants::{has_parameters, is_real_in_form, length};
use saturint_analysis::cases::{Case, Region, condition_for, joined};
use saturint_analysis::{Choice, Judge, divisors};
use saturint_rewrites::definite::Divergence;
use saturint_rewrites::search::Equation;

/// How many signs of one region are tried as absolute values.
const MAX_SIZES: usize = 3;

/// How the search in one case ended.
pub enum Resolution {
    /// With the positions in the ledger of the steps that lead to it.
    Value {
        value: Expr,
        steps: Vec<usize>,
        is_convergence_proved: bool,
    },
    Diverges(Divergence),
    /// A value was found, but quadrature did not confirm it.
    Unconfirmed,
    Open,
}

/// What is said of an integral, and for which values of its parameters.
pub struct Statement {
    /// Without one, the integral diverges.
    pub value: Option<Expr>,
    pub conditions: Vec<Expr>,
    /// What is taken to be nonzero.
    pub nonzero: Vec<Expr>,
}

/// What becomes of the values of the parameters at which a divisor vanishes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zeros {
    Listed,
    Solved,
}

/// A region and its value.
type Solved<'a> = (&'a Region, &'a Expr);

/// The factors with parameters of a constant's numerator.
fn irreducible_factors(constant: &Expr) -> Vec<Expr> {
    let above = Coef::from(constant).factors().1.into_iter().filter(|factor| factor.1 > 0);
    above.map(|(factor, _)| factor.to_expr()).filter(has_parameters).collect()
}

fn divisor_factors(value: &Expr, var: &Expr) -> Vec<Expr> {
    divisors(value, var).iter().flat_map(irreducible_factors).collect()
}

/// Chooses that the divisors in the steps to a value are not zero, and tells whether that can be.
///
/// The value may have lost a divisor, as to sin(n π) = 0. One that it shows is merely listed later, unless
/// its zero should have a case of its own.
pub fn require_divisors(value: &Expr, steps: &[&Equation], var: &Expr, zeros: Zeros, judge: &Judge) -> bool {
    let own = judge.settled().with_small_symbols(var);
    let results =
        steps.iter().flat_map(|step| step.result.antiderivative.iter().chain([&step.result.closed]));
    let mut needed = Vec::from_iter(results.chain([value]).flat_map(|result| divisors(result, var)));
    needed.retain(|divisor| !own.holds_small_symbol(divisor));
    let (shown, wants_cases) = (divisor_factors(value, var), zeros == Zeros::Solved);
    for factor in needed.iter().flat_map(irreducible_factors) {
        let has_integer = factor.symbols().iter().any(|name| judge.assumptions().is_integer(name));
        if (wants_cases || has_integer || !shown.contains(&factor)) && !judge.is_nonzero(&factor) {
            return false;
        }
    }
    true
}

/// The value wherever a case has one, unless only special values of the parameters do.
pub fn value(cases: &[Case<Resolution>], var: &Expr, zeros: Zeros) -> Option<Statement> {
    let (mut solved, mut failed) = (Vec::new(), Vec::new());
    for Case { region, result } in cases {
        match result {
            Some(Resolution::Value { value, .. }) => solved.push((region, value)),
            _ => failed.push(region),
        }
    }
    let has_only_special_values = solved.iter().all(|(region, _)| region.is_special());
    if solved.is_empty() || (has_only_special_values && failed.iter().any(|region| !region.is_special())) {
        return None;
    }
    let mut nonzero = match zeros {
        Zeros::Listed => leave_out_zeros_of_divisors(&mut solved, var),
        Zeros::Solved => Vec::new(),
    };
    for (region, value) in &solved {
        let judge = region.judge();
        nonzero.extend(divisor_factors(value, var).into_iter().filter(|factor| !judge.is_nonzero(factor)));
    }
    nonzero.order();
    nonzero.dedup();

    let regions = Vec::from_iter(solved.iter().map(|(region, _)| *region));
    let condition = condition_for(&regions, &failed);
    let conditions = match condition.as_call() {
        Some((Func::And, parts)) => parts.to_vec(),
        _ => vec![condition],
    };
    Some(Statement { value: Some(one_formula(&solved, var)), conditions, nonzero })
}

/// The values of all regions in as few pieces as can be.
fn one_formula(solved: &[Solved], var: &Expr) -> Expr {
    let regions = Vec::from_iter(solved.iter().map(|(region, _)| *region));
    let join = |candidates: Vec<Expr>| {
        joined(&regions, &by_length(candidates), |candidate, at| fits(candidate, solved[at], var))
    };
    let plain = join(solved.iter().map(|(_, value)| (*value).clone()).collect());
    if !plain.calls(Func::Piecewise) {
        return plain;
    }
    // Signs and absolute values are worth their obscurity only if they leave no pieces but special ones.
    let (special, ordinary): (Vec<Solved>, Vec<Solved>) =
        solved.iter().partition(|(region, _)| region.is_special());
    let mut candidates = with_sizes_and_signs(solved);
    candidates.retain(|candidate| ordinary.iter().all(|case| fits(candidate, *case, var)));
    if candidates.is_empty() {
        return plain;
    }
    candidates.extend(special.iter().map(|(_, value)| (*value).clone()));
    join(candidates)
}

/// Unless cases are asked for, the zero of a divisor gets no piece of its own, but for whole numbers.
/// Gives the divisors whose zeros were left out.
fn leave_out_zeros_of_divisors(solved: &mut Vec<Solved>, var: &Expr) -> Vec<Expr> {
    let (special, ordinary): (Vec<Solved>, Vec<Solved>) = solved.iter().partition(|own| own.0.is_special());
    let vanishes_in = |factor: &Expr, region: &Region| {
        region.restrict(factor).is_some_and(|own| Coef::from(&own).is_zero())
    };
    let mut factors = Vec::new();
    for (region, value) in &ordinary {
        let is_whole =
            |factor: &Expr| factor.symbols().iter().all(|name| region.assumptions.is_integer(name));
        factors.extend(divisor_factors(value, var).into_iter().filter(|factor| !is_whole(factor)));
    }
    factors.order_by_key(Expr::leaf_count);
    let mut pieces = special;
    pieces.retain(|case| !ordinary.iter().any(|other| fits(other.1, *case, var)));
    let mut left_out = Vec::new();
    for factor in factors {
        if pieces.iter().any(|case| vanishes_in(&factor, case.0)) {
            pieces.retain(|case| !vanishes_in(&factor, case.0));
            solved.retain(|case| !vanishes_in(&factor, case.0));
            left_out.push(factor);
        }
    }
    left_out
}

/// Whether a formula is proved to be the value throughout a region.
fn fits(candidate: &Expr, (region, value): Solved, var: &Expr) -> bool {
    if candidate == value {
        return true;
    }
    let (Some(own), Some(sample)) = (region.restrict(candidate), &region.sample) else { return false };
    let difference = &own - value;
    // A formula whose parts are complex here is a worse one, though it may be equal.
    let is_as_real =
        || is_real_in_form(&own, &Judge::at(sample)) >= is_real_in_form(value, &Judge::at(sample));
    Judge::at(sample).is_zero(&difference)
        && is_as_real()
        && region.keeps_divisors(candidate, value, var)
        && (region.judge().is_zero(&difference)
            || region.proves(&difference, |own, judge| judge.is_zero(own)))
}

/// The values, and their forms with absolute values and signs, which may serve on both sides of a choice.
fn with_sizes_and_signs(solved: &[Solved]) -> Vec<Expr> {
    let is_reversed = |choice: &Choice| {
        let mut others = solved.iter().flat_map(|own| &own.0.choices);
        others.any(|other| other.expr == choice.expr && other.relation == Func::Less)
    };
    let mut candidates = Vec::new();
    for (region, value) in solved {
        let open =
            region.choices.iter().filter(|choice| choice.relation == Func::Greater && is_reversed(choice));
        let mut forms = vec![(*value).clone()];
        for Choice { expr: positive, .. } in open.take(MAX_SIZES) {
            let sizes = Vec::from_iter(forms.iter().map(|form| with_size(form, positive)));
            let signs =
                Vec::from_iter(forms.iter().chain(&sizes).map(|form| form * positive.apply(Func::Sign)));
            forms.extend(sizes.into_iter().chain(signs));
        }
        candidates.extend(forms);
    }
    by_length(candidates)
}

fn by_length(mut candidates: Vec<Expr>) -> Vec<Expr> {
    candidates.order_by_key(|candidate| (length(candidate), candidate.clone()));
    candidates.dedup();
    candidates
}

/// With the absolute value of a positive expression in its place, apart from its even powers.
fn with_size(value: &Expr, positive: &Expr) -> Expr {
    value.replace(&mut |part| match part.exponent().as_integer() {
        Some(even) if even % 2 == 0 && part.base() == positive => Some(part.clone()),
        _ => (part == positive).then(|| part.apply(Func::Abs)),
    })
}

/// Why the integral diverges, if it does for all but special values, and what must not be zero for that.
pub fn divergence(cases: &[Case<Resolution>]) -> Option<(&Divergence, Statement)> {
    let (mut first, mut nonzero) = (None, Vec::new());
    for Case { region, result } in cases {
        match result {
            Some(Resolution::Diverges(divergence)) => first = first.or(Some(divergence)),
            _ => nonzero.push(region.equations().last()?.clone()),
        }
    }
    nonzero.order();
    nonzero.dedup();
    Some((first?, Statement { value: None, conditions: Vec::new(), nonzero }))
}
