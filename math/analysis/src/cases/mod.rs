//! The cases of the parameters, for antiderivatives and definite integrals alike.
//!
//! A problem is solved at one sample, and its result holds wherever the judge's choices do. The other
//! values are shared out by reversing each choice in turn, with those before it kept. So the regions
//! never overlap, and together they are everything. A region is left out only if it is proved empty.

mod join;
mod sample;

pub use join::{condition_for, joined};
pub use sample::draw;
use saturint_algebra::{Assumptions, Expr, Func, Random};

use crate::asymptotics::constants::parameters;
pub use crate::proof::judge::assumptions_with_values;
use crate::proof::judge::with_values;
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

    /// Whether a formula divides by a function of the variable only in terms that vanish here. Exact values
    /// remove those terms, but numbers give 0/0 at its zeros.
    pub fn hides_pole(&self, formula: &Expr, var: &Expr) -> bool {
        let is_divisor = |part: &Expr| part.exponent().has_minus() && part.base().contains(var);
        let Some(own) = self.restrict(formula).filter(|own| own != formula) else { return false };
        !own.any(&mut |part| is_divisor(part))
            && formula.any(&mut |part| {
                is_divisor(part) && self.restrict(part.base()).is_some_and(|base| base.contains(var))
            })
    }

    /// A judge of what holds throughout.
    pub fn judge(&self) -> Judge {
        Judge::choosing(&self.assumptions, self.sample.as_deref().unwrap_or_default()).without_choosing()
    }

    /// Whether a claim about some constants holds throughout, if need be by a few cases of its own.
    pub fn proves(&self, subject: &Expr, claim: impl Fn(&Expr, &Judge) -> bool) -> bool {
        const MAX_CASES: usize = 12;
        let mut has_failed = false;
        let cases = Splitter::new(subject, &[], &self.assumptions).cases(MAX_CASES, |region, judge| {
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

/// Shares out the values of a problem's parameters.
pub struct Splitter<'a> {
    /// Where this has no value, there is no case.
    subject: &'a Expr,
    /// The symbols that are no parameters.
    variables: &'a [Expr],
    waiting: Vec<Region>,
    random: Random,
}

impl<'a> Splitter<'a> {
    pub fn new(subject: &'a Expr, variables: &'a [Expr], given: &Assumptions) -> Splitter<'a> {
        let everything =
            Region { choices: Vec::new(), values: Vec::new(), assumptions: given.clone(), sample: None };
        Splitter { subject, variables, waiting: vec![everything], random: Random::new(0) }
    }

    /// Solves the problem in every region, or in the widest ones if there are more than the limit.
    pub fn cases<T>(mut self, limit: usize, mut solve: impl FnMut(&Region, &Judge) -> T) -> Vec<Case<T>> {
        let mut cases = Vec::new();
        while let Some(region) = self.next_region() {
            if cases.len() < limit {
                cases.extend(self.solve(region, &mut solve));
            } else {
                cases.push(Case { region, result: None });
            }
        }
        cases
    }

    /// The widest region that is left, so that those which are never solved are the least missed.
    pub fn next_region(&mut self) -> Option<Region> {
        self.waiting.retain(|region| region.restrict(self.subject).is_some());
        let narrowness = |region: &Region| region.choices.len() + region.equations().count();
        let widest = (0..self.waiting.len()).min_by_key(|&at| narrowness(&self.waiting[at]))?;
        Some(self.waiting.remove(widest))
    }

    /// Solves the problem at a sample of a region, unless that is proved empty.
    ///
    /// `solve` asks the judge all that its result depends on. The case is the part of the region in which
    /// the answers hold, and the other parts wait for their turn.
    pub fn solve<T>(
        &mut self,
        mut region: Region,
        solve: impl FnOnce(&Region, &Judge) -> T,
    ) -> Option<Case<T>> {
        if !region.choices.is_empty() && sample::is_empty(&region.assumptions) {
            return None;
        }
        if region.sample.is_none() {
            region.sample = draw(&self.parameters(&region), &region.assumptions, &mut self.random);
        }
        let Some(sample) = &region.sample else { return Some(Case { region, result: None }) };
        let judge = Judge::choosing(&region.assumptions, sample);
        let result = Some(solve(&region, &judge));
        for choice in judge.choices() {
            self.waiting.extend(choice.alternatives().iter().filter_map(|other| region.narrowed(other)));
            region.assumptions = region.assumptions.and(&choice.condition()).unwrap_or(region.assumptions);
            region.choices.push(choice);
        }
        Some(Case { region, result })
    }

    /// The symbols that a sample of the region gives values to.
    pub fn parameters(&self, region: &Region) -> Vec<Expr> {
        let mut parts = region.assumptions.conditions().to_vec();
        parts.extend(region.restrict(self.subject));
        let mut names = parameters(&Expr::call(Func::List, parts));
        names.retain(|name| !self.variables.contains(name));
        names
    }
}
