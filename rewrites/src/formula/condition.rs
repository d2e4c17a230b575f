//! The `valid` and `region` conditions of a rule, compiled for the coefficients that a match gives.
//!
//! Parameters are generic: a symbolic value is nonzero, but is not known to be an integer or ordered.

use std::cmp::Ordering;

use saturint_algebra::{Assumptions, Coef, Expr, Func, Random};

use super::clause::{Claim, Clause, Property, Statement};
use super::linear::Linear;
use super::scalar::Scalar;
use super::{Halves, Invalid, Names};
use crate::roots::looks_negative;

/// All clauses hold; a clause holds if all the tests of one alternative do.
#[derive(Clone, Debug, Default)]
pub(crate) struct Condition(Vec<Vec<Vec<Test>>>);

#[derive(Clone, Debug)]
struct Test {
    question: Question,
    is_negated: bool,
    value: Scalar,
    /// The value as a linear form, and whether the test passes where that is below, at and above zero.
    by_sign: Option<(Linear, [bool; 3])>,
}

/// What is asked of a value.
#[derive(Clone, Copy, Debug)]
enum Question {
    /// Whether it has this relation to zero.
    Sign(Func),
    Is(Property),
}

impl Test {
    fn compile(Statement { claim, is_negated }: Statement, names: &Names) -> Result<Test, Invalid> {
        let (question, value) = match claim {
            Claim::Compares(left, relation, right) => (Question::Sign(relation), left - right),
            Claim::Is(property, value) => (Question::Is(property), value),
        };
        let mut test = Test { question, is_negated, value: Scalar::compile(&value, names)?, by_sign: None };
        if let Question::Sign(relation) = question
            && let Some(linear) = test.value.as_linear()
        {
            let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
            test.by_sign = Some((linear, signs.map(|sign| test.accepts(relation, sign))));
        }
        Ok(test)
    }

    fn accepts(&self, relation: Func, sign: Ordering) -> bool {
        relation.accepts(sign) == Some(!self.is_negated)
    }

    fn passes(&self, values: &[Coef], assumptions: &Assumptions) -> bool {
        let value = self.value.evaluate(values, assumptions);
        let holds = match self.question {
            Question::Sign(Func::Equal) => value.is_zero(),
            Question::Sign(Func::Unequal) => !value.is_zero(),
            Question::Sign(relation) => value.as_rational().is_some_and(|number| {
                let sign = number.is_positive().cmp(&number.is_negative());
                relation.accepts(sign) == Some(true)
            }),
            Question::Is(Property::Integer) => value.as_rational().is_some_and(|number| number.is_integer()),
            Question::Is(Property::Real) => Assumptions::NONE.is_real(&value.to_expr()),
            Question::Is(Property::Number) => value.as_rational().is_some(),
            Question::Is(Property::Negative) => looks_negative(&value, assumptions),
        };
        holds != self.is_negated
    }

    /// The verdict that the assumptions give on a symbolic value.
    fn passes_under(&self, values: &[Coef], assumptions: &Assumptions) -> Option<bool> {
        let value = self.value.evaluate(values, assumptions).to_expr();
        match self.question {
            Question::Sign(relation) => {
                assumptions.range(&value)?.signs().all(|sign| self.accepts(relation, sign)).then_some(true)
            }
            Question::Is(Property::Integer) if assumptions.is_integer(&value) => Some(!self.is_negated),
            Question::Is(Property::Real) if assumptions.is_real(&value) => Some(!self.is_negated),
            Question::Is(_) => None,
        }
    }

    fn passes_at(&self, known: &Halves) -> Option<bool> {
        let (linear, passes) = self.by_sign.as_ref()?;
        Some(passes[(1 + linear.quadrupled(|slot| *known.get(slot)?)?.signum()) as usize])
    }
}

impl Condition {
    pub fn compile(
        text: &str,
        names: &Names,
        read: &dyn Fn(&str) -> Result<Expr, Invalid>,
    ) -> Result<Condition, Invalid> {
        let mut clauses = Vec::new();
        for Clause(alternatives) in Clause::read_all(text, names, read)? {
            let mut clause = Vec::new();
            for statements in alternatives {
                let tests = statements.into_iter().map(|statement| Test::compile(statement, names));
                clause.push(tests.collect::<Result<_, _>>()?);
            }
            clauses.push(clause);
        }
        Ok(Condition(clauses))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it holds for generic parameters. The assumptions only settle what looks negative.
    pub fn holds(&self, values: &[Coef], assumptions: &Assumptions) -> bool {
        self.holds_where(|test| test.passes(values, assumptions))
    }

    /// Whether it holds for generic parameters, or follows from what is assumed of them.
    pub fn holds_as_assumed(&self, values: &[Coef], assumptions: &Assumptions) -> bool {
        if assumptions.conditions().is_empty() {
            return self.holds(values, assumptions);
        }
        self.holds_where(|test| {
            test.passes_under(values, assumptions).unwrap_or_else(|| test.passes(values, assumptions))
        })
    }

    /// What a failed test is about, in some alternative of the first clause that does not hold.
    pub(super) fn failing(&self, values: &[Coef], random: &mut Random) -> Option<&Scalar> {
        let fails = |test: &&Test| !test.passes(values, &Assumptions::NONE);
        let clause =
            self.0.iter().find(|clause| clause.iter().all(|tests| tests.iter().any(|t| fails(&t))))?;
        // A clause that is plainly false has no alternatives.
        if clause.is_empty() {
            return None;
        }
        clause[random.below(clause.len())].iter().find(fails).map(|test| &test.value)
    }

    /// Whether the condition holds as far as comparisons of the known values tell.
    pub fn may_hold(&self, known: &Halves) -> bool {
        self.holds_where(|test| test.passes_at(known).unwrap_or(true))
    }

    fn holds_where(&self, passes: impl Fn(&Test) -> bool + Copy) -> bool {
        self.0.iter().all(|clause| clause.iter().any(|tests| tests.iter().all(passes)))
    }
}
