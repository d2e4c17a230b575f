//! The cases of the parameters, for antiderivatives and definite integrals alike.
//!
//! A problem is solved at one sample, and its result holds wherever the judge's choices do. The other
//! values are shared out by reversing each choice in turn, with those before it kept. So the regions
//! never overlap, and together they are everything. A region is left out only if it is proved empty.

mod join;
mod sample;

pub use join::{condition_for, joined};
pub use sample::draw;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Expr, Func, Random};

use crate::asymptotics::constants::parameters;
use crate::{Choice, Judge, Sample, divisors};

/// The values of the parameters that satisfy some choices.
#[derive(Clone, Debug)]
pub struct Region {
    pub choices: Vec<Choice>,
    /// The parameters that its equations were solved for, each with its value in the other ones.
    pub values: Vec<(Expr, Expr)>,
    /// What holds of the other ones.
    pub assumptions: Assumptions,
    /// Values of the other ones, unless none were found.
    pub sample: Option<Sample>,
}

pub struct Case<T> {
    pub region: Region,
    /// A region has none if it has no sample, or if there were too many.
    pub result: Option<T>,
}

impl Region {
    /// Whether it satisfies an equation, and so holds only special values.
    pub fn is_special(&self) -> bool {
        self.equations().next().is_some()
    }

    /// The expressions that it takes to be zero.
    pub fn equations(&self) -> impl Iterator<Item = &Expr> {
        self.choices.iter().filter(|choice| choice.relation == Func::Equal).map(|choice| &choice.expr)
    }

    /// An expression with the solved parameters put in, unless it then has no value.
    pub fn restrict(&self, expr: &Expr) -> Option<Expr> {
        with_values(expr, &self.values)
    }

    /// Whether a formula from another region has a value here wherever this region's own one has.
    pub fn keeps_divisors(&self, formula: &Expr, own: &Expr, var: &Expr) -> bool {
        let (judge, allowed) = (self.judge(), divisors(own, var));
        divisors(formula, var).iter().all(|divisor| {
            self.restrict(divisor)
                .is_some_and(|divisor| allowed.contains(&divisor) || judge.is_nonzero(&divisor))
        })
    }

    /// A judge of what holds throughout.
    pub fn judge(&self) -> Judge {
        Judge::choosing(&self.assumptions, self.sample.as_deref().unwrap_or_default()).without_choosing()
    }

    /// Whether a claim about some constants holds throughout, if need be by a few cases of its own.
    pub fn proves(&self, subject: &Expr, claim: impl Fn(&Expr, &Judge) -> bool) -> bool {
        const MAX_CASES: usize = 12;
        let splitter =
            Splitter { subject, variables: &[], given: &self.assumptions, first: None, limit: MAX_CASES };
        let mut has_failed = false;
        let cases = splitter.cases(|region, judge| {
            has_failed =
                has_failed || !region.restrict(subject).is_some_and(|subject| claim(&subject, judge));
        });
        !has_failed && cases.iter().all(|case| case.result.is_some())
    }

    /// The part in which one more choice holds, unless that is seen to be empty.
    fn narrowed(&self, choice: &Choice) -> Option<Region> {
        let assumptions = self.assumptions.and(&choice.condition())?;
        let choices = [&self.choices[..], std::slice::from_ref(choice)].concat();
        let solution = match choice.relation {
            Func::Equal => choice.solution(|slope| self.assumptions.is_nonzero(slope)),
            _ => None,
        };
        let Some(solution) = solution else {
            return Some(Region { choices, values: self.values.clone(), assumptions, sample: None });
        };
        let solution = [solution];
        let mut values = Vec::new();
        for (name, value) in &self.values {
            values.push((name.clone(), with_values(value, &solution)?));
        }
        let assumptions = assumptions_with_values(&self.assumptions, &solution)?;
        values.extend(solution);
        Some(Region { choices, values, assumptions, sample: None })
    }
}

/// All values are put in at once, so that one zero cannot hide a division by another.
fn with_values(expr: &Expr, values: &[(Expr, Expr)]) -> Option<Expr> {
    match values {
        [] => Some(expr.clone()),
        [(name, value)] => attempt(u64::MAX, || expr.substitute(name, value)),
        _ => attempt(u64::MAX, || {
            expr.replace(&mut |part| values.iter().find(|pair| pair.0 == *part).map(|pair| pair.1.clone()))
        }),
    }
}

/// The assumptions with values for some symbols, unless those contradict them.
pub fn assumptions_with_values(given: &Assumptions, values: &[(Expr, Expr)]) -> Option<Assumptions> {
    let mut conditions = given.conditions().iter();
    conditions.try_fold(given.without_conditions(), |all, own| all.and(&with_values(own, values)?))
}

/// A problem with parameters.
pub struct Splitter<'a> {
    /// Where this has no value, there is no case.
    pub subject: &'a Expr,
    /// The symbols that are no parameters.
    pub variables: &'a [Expr],
    pub given: &'a Assumptions,
    /// The sample of the first case, if any will not do.
    pub first: Option<Sample>,
    /// The most cases that are solved.
    pub limit: usize,
}

impl Splitter<'_> {
    /// Solves the problem in every region. `solve` asks the judge all that its result depends on.
    pub fn cases<T>(mut self, mut solve: impl FnMut(&Region, &Judge) -> T) -> Vec<Case<T>> {
        let everything =
            Region { choices: Vec::new(), values: Vec::new(), assumptions: self.given.clone(), sample: None };
        let (mut cases, mut waiting, mut random) = (Vec::new(), vec![everything], Random::new(0));
        // The widest regions go first, so that those beyond the limit are the least missed.
        let narrowness = |region: &Region| region.choices.len() + region.equations().count();
        while let Some(next) = (0..waiting.len()).min_by_key(|&at| narrowness(&waiting[at])) {
            let mut region = waiting.remove(next);
            let Some(subject) = region.restrict(self.subject) else { continue };
            if !region.choices.is_empty() && sample::is_empty(&region.assumptions) {
                continue;
            }
            if cases.len() < self.limit {
                let names = self.parameters(&subject, &region.assumptions);
                region.sample = self.first.take().or_else(|| draw(&names, &region.assumptions, &mut random));
            }
            let Some(sample) = region.sample.clone() else {
                cases.push(Case { region, result: None });
                continue;
            };
            let judge = Judge::choosing(&region.assumptions, &sample);
            let result = Some(solve(&region, &judge));
            for choice in judge.choices() {
                waiting.extend(choice.alternatives().iter().filter_map(|other| region.narrowed(other)));
                region.assumptions =
                    region.assumptions.and(&choice.condition()).unwrap_or(region.assumptions);
                region.choices.push(choice);
            }
            cases.push(Case { region, result });
        }
        cases
    }

    pub fn parameters(&self, subject: &Expr, assumptions: &Assumptions) -> Vec<Expr> {
        let all = Expr::call(Func::List, [std::slice::from_ref(subject), assumptions.conditions()].concat());
        Vec::from_iter(parameters(&all).into_iter().filter(|name| !self.variables.contains(name)))
    }
}
