//! Seeded values that satisfy a rule's conditions.

use saturint_algebra::{Assumptions, Coef, Expr, Random};

use super::Condition;

/// How often a draw is changed to meet a test that it fails, before the next is taken.
const MAX_REPAIRS: usize = 6;

/// Mostly a small number, which makes the coincidences that conditions such as a^2 = b^2 ask for.
pub(crate) fn fraction(random: &mut Random) -> Coef {
    let size = random.pick(&[6, 6, 6, 6, 6, 6, 6, 13]);
    Coef::ratio((1 + random.below(size) as i64) * random.pick(&[1, -1]), 1 + random.below(3) as i64)
}

/// A number on either axis, where the cuts are, or in any quadrant.
pub(crate) fn complex_fraction(random: &mut Random) -> Coef {
    let [real, imaginary] =
        random.pick(&[[1, 0], [0, 1], [1, 1]]).map(|share| fraction(random) * Coef::int(share));
    real + imaginary * Coef::from(&Expr::i())
}

/// Values for `count` letters, if this draw can be made to satisfy the condition.
/// `fixed` gives those that are not free, and `number` draws the others.
pub(crate) fn draw(
    condition: &Condition,
    count: usize,
    random: &mut Random,
    fixed: impl Fn(usize, &mut Random) -> Option<Coef>,
    number: fn(&mut Random) -> Coef,
) -> Option<Vec<Coef>> {
    let given = Vec::from_iter((0..count).map(|slot| fixed(slot, random)));
    let free = Vec::from_iter((0..count).filter(|&slot| given[slot].is_none()));
    let mut values = Vec::from_iter(given.into_iter().map(|value| value.unwrap_or_else(|| number(random))));
    for _ in 0..MAX_REPAIRS {
        let Some(difference) = condition.failing(&values, random) else { return Some(values) };
        // The zero of the secant is where a linear comparison turns. The edge and both sides are tried.
        let (slot, before) =
            (*free.get(random.below(free.len().max(1)))?, difference.evaluate(&values, &Assumptions::NONE));
        values[slot] = &values[slot] + Coef::one();
        let slope = difference.evaluate(&values, &Assumptions::NONE) - &before;
        values[slot] = match slope.as_rational() {
            Some(_) if !slope.is_zero() => {
                let offset = if random.below(2) == 0 { Coef::zero() } else { number(random) };
                &values[slot] - Coef::one() - before / slope + offset
            }
            _ => number(random),
        };
    }
    condition.holds(&values, &Assumptions::NONE).then_some(values)
}
