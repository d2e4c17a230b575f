//! The `valid` and `region` conditions of a rule.
//!
//! Clauses are joined by `;`. Within a clause `and` binds tighter than `or`. A test is a chain of
//! comparisons, or a predicate such as `integer(2*m)`, and may follow `not`.

use saturint_algebra::{Assumptions, Coef, Expr, Random};

use super::linear::Linear;
use super::scalar::Scalar;
use super::{Halves, Invalid, Names};
use crate::roots::looks_negative;

/// All clauses hold; a clause holds if all the tests of one alternative do.
#[derive(Clone, Debug, Default)]
pub(crate) struct Condition(Vec<Vec<Vec<Test>>>);

#[derive(Clone, Debug)]
struct Test {
    holds: fn(&Coef) -> bool,
    negated: bool,
    is_comparison: bool,
    value: Scalar,
    /// The value as a linear form, and whether the test passes where that is below, at and above zero.
    by_sign: Option<(Linear, [bool; 3])>,
}

type Predicate = (&'static str, fn(&Coef) -> bool);

/// Parameters are generic: a symbolic value is nonzero, but is not known to be an integer or ordered.
const PREDICATES: [Predicate; 3] = [
    ("integer", |value| value.as_rational().is_some_and(|number| number.is_integer())),
    ("number", |value| value.as_rational().is_some()),
    ("negative", looks_negative),
];

/// Tests of the difference of the two sides. Longer signs come first, as they hold shorter ones.
const COMPARISONS: [Predicate; 6] = [
    ("!=", |value| !value.is_zero()),
    ("<=", |value| value.as_rational().is_some_and(|number| !number.is_positive())),
    (">=", |value| value.as_rational().is_some_and(|number| !number.is_negative())),
    ("<", |value| value.as_rational().is_some_and(|number| number.is_negative())),
    (">", |value| value.as_rational().is_some_and(|number| number.is_positive())),
    ("=", Coef::is_zero),
];

impl Test {
    fn predicate(holds: fn(&Coef) -> bool, negated: bool, value: Scalar) -> Test {
        Test { holds, negated, is_comparison: false, value, by_sign: None }
    }

    fn comparison(holds: fn(&Coef) -> bool, negated: bool, difference: Scalar) -> Test {
        let passes = [-1, 0, 1].map(|sign| holds(&Coef::int(sign)) != negated);
        let by_sign = difference.as_linear().map(|linear| (linear, passes));
        Test { holds, negated, is_comparison: true, value: difference, by_sign }
    }

    fn passes(&self, values: &[Coef]) -> bool {
        (self.holds)(&self.value.evaluate(values)) != self.negated
    }

    /// The verdict that the assumptions give on a symbolic value.
    fn passes_under(&self, values: &[Coef], assumptions: &Assumptions) -> Option<bool> {
        let value = self.value.evaluate(values).to_expr();
        let passes = |example: Coef| (self.holds)(&example) != self.negated;
        if !self.is_comparison {
            let asks_for_integer = (self.holds)(&Coef::one()) && !(self.holds)(&Coef::ratio(1, 2));
            return (asks_for_integer && assumptions.is_integer(&value)).then(|| passes(Coef::one()));
        }
        assumptions.range(&value)?.signs().all(|sign| passes(Coef::int(sign as i64))).then_some(true)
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
        let alternative = |text: &str| {
            let tests = text.split(" and ").map(|test| tests(test.trim(), names, read));
            Ok(tests.collect::<Result<Vec<_>, Invalid>>()?.concat())
        };
        let clauses = text.split(';').filter(|clause| !clause.trim().is_empty());
        clauses
            .map(|clause| clause.split(" or ").map(alternative).collect())
            .collect::<Result<_, _>>()
            .map(Condition)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn holds(&self, values: &[Coef]) -> bool {
        self.holds_where(|test| test.passes(values))
    }

    /// Whether it holds for generic parameters, or follows from what is assumed of them.
    pub fn holds_as_assumed(&self, values: &[Coef], assumptions: &Assumptions) -> bool {
        if assumptions.conditions().is_empty() {
            return self.holds(values);
        }
        self.holds_where(|test| test.passes_under(values, assumptions).unwrap_or_else(|| test.passes(values)))
    }

    /// What a failed test is about, in some alternative of the first clause that does not hold.
    pub(super) fn failing(&self, values: &[Coef], random: &mut Random) -> Option<&Scalar> {
        let fails = |test: &&Test| !test.passes(values);
        let clause =
            self.0.iter().find(|clause| clause.iter().all(|tests| tests.iter().any(|t| fails(&t))))?;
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

fn tests(
    text: &str,
    names: &Names,
    read: &dyn Fn(&str) -> Result<Expr, Invalid>,
) -> Result<Vec<Test>, Invalid> {
    let (negated, text) = text.strip_prefix("not ").map_or((false, text), |rest| (true, rest.trim()));
    if let Some((holds, argument)) =
        PREDICATES.iter().find_map(|(name, holds)| Some((*holds, text.strip_prefix(name)?)))
    {
        return Ok(vec![Test::predicate(holds, negated, Scalar::compile(&read(argument)?, names)?)]);
    }
    let first_sign = |text: &str| {
        let start = text.find(['!', '<', '>', '='])?;
        COMPARISONS
            .iter()
            .find(|(sign, _)| text[start..].starts_with(sign))
            .map(|(sign, holds)| (start, sign.len(), *holds))
    };
    let (mut rest, mut found) = (text, Vec::new());
    while let Some((start, length, holds)) = first_sign(rest) {
        let left = read(&rest[..start])?;
        rest = &rest[start + length..];
        let right = read(&rest[..first_sign(rest).map_or(rest.len(), |(start, ..)| start)])?;
        found.push(Test::comparison(holds, negated, Scalar::compile(&(left - right), names)?));
    }
    match found.len() {
        0 => {
            Err(format!("`{text}` is neither a comparison nor one of integer(…), number(…) and negative(…)"))
        }
        2.. if negated => Err(format!("`not` cannot stand before the chain `{text}`")),
        _ => Ok(found),
    }
}
