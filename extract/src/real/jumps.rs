//! Subtracting the jumps of an answer, and giving it its limit where it has no value.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func};
use saturint_analysis::asymptotics::{Approach, Limit, limit};
use saturint_analysis::zeros::{Locator, Place, Span};
use saturint_rewrites::real::running_sum;

use super::continuity::{Behaviour, Examiner};
use super::shifts::{index, whole_index};
use super::signs::{self, turns};
use crate::simplify_for;

/// What finding the remedies for one flaw may spend.
const MEND_WORK: u64 = 3_000_000;

impl Examiner<'_> {
    /// The answer with as many of its jumps subtracted as can be.
    pub(super) fn without_jumps(&self, answer: Expr) -> Expr {
        let with_floors = signs::with_periodic_signs_as_floors(&answer, self.var, self.judge);
        let mut mended = with_floors.clone();
        for place in self.places(&with_floors).0 {
            for (place, behaviour) in self.flaws_at(&mended, &place) {
                if let Behaviour::Jumps(size) = behaviour {
                    mended = self.less_jump(&mended, &place, &size).unwrap_or(mended);
                }
            }
        }
        if mended == with_floors {
            return answer;
        }
        let report = self.report(&mended);
        if report.jumps().next().is_some() {
            return answer;
        }
        let shorter = self.within_pieces(&mended).or_else(|| {
            let shorter = self.simplified(&mended);
            let shorter = varying(
                &signs::with_absolute_values(&signs::with_signs_reduced(&shorter, &self.judge.assumptions())),
                self.var,
            );
            (shorter.leaf_count() < mended.leaf_count()).then_some(shorter)
        });
        let is_no_worse = |shorter: &Expr| {
            let new = self.report(shorter);
            new.jumps().next().is_none()
                && new.flaws.len() <= report.flaws.len()
                && new.is_complete >= report.is_complete
        };
        self.judge.tentatively(|| shorter.filter(is_no_worse)).unwrap_or(mended)
    }

    fn simplified(&self, expr: &Expr) -> Expr {
        simplify_for(expr, self.integrand, self.var, &self.judge.assumptions())
    }

    /// The answer less one jump, by a step that also gives it the right value there if one does.
    fn less_jump(&self, answer: &Expr, place: &Place, size: &Expr) -> Option<Expr> {
        let remedies = attempt(MEND_WORK, || match &place.period {
            Some(period) => self.staircases(answer, &place.at, period, size),
            None => Some(self.steps(answer, &place.at, size)),
        })??;
        let mut with_hole = None;
        for remedy in remedies {
            let mended = answer + remedy.distribute(&Expr::int(-1));
            match self.behaviour(&mended, place) {
                Behaviour::Continuous => return Some(mended),
                Behaviour::Jumps(_) => {}
                _ => with_hole = with_hole.or(Some(mended)),
            }
        }
        with_hole
    }

    /// Functions that rise by the size of the jump at each point of a family.
    fn staircases(&self, answer: &Expr, start: &Expr, period: &Expr, size: &Expr) -> Option<Vec<Expr>> {
        let (total, turns) =
            (running_sum(size, &index(), &whole_index(self.judge))?, turns(self.var, start, period));
        // An answer's own floor may differ from this one by a whole number.
        let mut counts = Vec::new();
        answer.visit(&mut |part| {
            let Some((Func::Floor, z)) = part.as_unary() else { return };
            counts.extend(Coef::from(&(&turns - z)).as_integer().map(|offset| part + Expr::int(offset)));
        });
        counts.truncate(1);
        counts.extend([turns.apply(Func::Floor), turns.apply(Func::Ceiling) - Expr::one()]);
        let staircase = |count: &Expr| {
            let total = total.substitute(&index(), count);
            let expanded = varying(&expand_once(&Coef::from(&total).to_expr()), self.var);
            std::cmp::min_by_key(expanded, varying(&total, self.var), Expr::leaf_count)
        };
        Some(counts.iter().map(staircase).collect())
    }

    /// Functions that rise by the size of the jump at a point, the answer's own steps first.
    fn steps(&self, answer: &Expr, point: &Expr, size: &Expr) -> Vec<Expr> {
        let has_one_break = |step: &Expr| {
            let mut locator = Locator::new(self.var, &Span::LINE, self.judge);
            locator.add_breaks(step);
            locator.is_complete
                && matches!(locator.places(), [only] if only.period.is_none() && self.judge.is_zero(&(&only.at - point)))
        };
        let mut steps = Vec::new();
        answer.visit(&mut |part| {
            let is_step =
                matches!(part.as_unary(), Some((Func::Sign | Func::UnitStep | Func::HeavisideTheta, _)));
            if is_step && !steps.contains(part) && has_one_break(part) {
                steps.push(part.clone());
            }
        });
        let distance = turns(self.var, point, &Expr::one());
        steps.extend([distance.apply(Func::Sign), distance.apply(Func::UnitStep)]);
        steps.push(distance.distribute(&Expr::int(-1)).apply(Func::UnitStep));
        let scaled = |step: &Expr| {
            let sides = [Approach::Below(point.clone()), Approach::Above(point.clone())];
            let [Some(Limit::Finite(left)), Some(Limit::Finite(right))] =
                sides.map(|side| limit(step, self.var, &side, self.judge))
            else {
                return None;
            };
            (left != right).then(|| size * step / (right - left))
        };
        steps.iter().filter_map(scaled).collect()
    }

    /// The answer, with its limit as its value wherever it had none.
    pub(super) fn without_holes(&self, mut answer: Expr, holes: &[Place]) -> Expr {
        for place in holes {
            let Behaviour::Hole(limit) = self.behaviour(&answer, place) else { continue };
            let (value, condition) = match &place.period {
                Some(period) => {
                    let turns = turns(self.var, &place.at, period);
                    (
                        limit.substitute(&index(), &turns),
                        turns.apply(Func::Floor).compared(Func::Equal, &turns),
                    )
                }
                None => (limit, self.var.compared(Func::Equal, &place.at)),
            };
            let piece = [self.simplified(&value), condition];
            let rest = answer
                .as_call()
                .filter(|call| call.0 == Func::Piecewise)
                .map_or(std::slice::from_ref(&answer), |call| call.1);
            answer = Expr::call(Func::Piecewise, [&piece, rest].concat());
        }
        answer
    }

    /// An answer with pieces and steps as pieces alone, if their conditions decide the steps.
    fn within_pieces(&self, answer: &Expr) -> Option<Expr> {
        let mut factors = answer.terms().iter().flat_map(Expr::factors);
        let (whole, pieces) =
            factors.find_map(|own| Some((own, own.as_call().filter(|call| call.0 == Func::Piecewise)?.1)))?;
        let mut remaining = self.judge.assumptions();
        let mut folded = Vec::new();
        for piece in pieces.chunks(2) {
            let given = piece.get(1).map_or(Some(remaining.clone()), |test| remaining.and(test))?;
            folded.push(self.simplified(&given.simplify(&answer.substitute(whole, &piece[0]))));
            if let Some(test) = piece.get(1) {
                remaining = remaining.and(&test.apply(Func::Not)).unwrap_or(remaining);
                folded.push(test.clone());
            }
        }
        folded
            .iter()
            .step_by(2)
            .all(|piece| !piece.has_steps())
            .then(|| Expr::call(Func::Piecewise, folded.clone()))
    }
}

/// A sum without its constant terms.
fn varying(sum: &Expr, var: &Expr) -> Expr {
    Expr::sum(sum.terms().iter().filter(|term| term.contains(var)).cloned())
}

fn expand_once(product: &Expr) -> Expr {
    let (sum, rest) = product.partition_factors(|factor| factor.terms().len() > 1);
    sum.distribute(&rest)
}
