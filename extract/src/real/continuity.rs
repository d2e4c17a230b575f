//! The proof that an answer is continuous: exact limits on both sides of every point where it could break.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Node, Sorting};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::{canonical, expanded, has_parameters};
use saturint_analysis::asymptotics::{Approach, Limit, NoValue, is_complex_near, limit, sign_near, value_at};
use saturint_analysis::zeros::{Border, Locator, Place, Span, borders};

use super::shifts::{Shifted, index, repetition};

/// What examining one place may spend.
const PLACE_WORK: u64 = 1_000_000;

/// What an answer does at a place, where the integrand is real and bounded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Behaviour {
    Continuous,
    /// By this much. In a family, it may depend on the index of the member.
    Jumps(Expr),
    /// It tends to this limit, but has another value there or none.
    Hole(Expr),
    Unknown,
}

/// The places at which an answer is not proved continuous.
#[derive(Clone, Debug)]
pub(super) struct Report {
    pub flaws: Vec<(Place, Behaviour)>,
    /// Whether there is no other place at which it could break.
    pub is_complete: bool,
}

impl Report {
    pub fn is_proof(&self) -> bool {
        self.is_complete && self.flaws.is_empty()
    }

    pub fn jumps(&self) -> impl Iterator<Item = &Place> {
        self.flaws.iter().filter(|flaw| matches!(flaw.1, Behaviour::Jumps(_))).map(|flaw| &flaw.0)
    }

    pub fn holes(&self) -> impl Iterator<Item = &Place> {
        self.flaws.iter().filter(|flaw| matches!(flaw.1, Behaviour::Hole(_))).map(|flaw| &flaw.0)
    }
}

pub(super) struct Examiner<'a> {
    pub integrand: &'a Expr,
    pub var: &'a Expr,
    pub judge: &'a Judge,
}

impl Examiner<'_> {
    pub fn report(&self, answer: &Expr) -> Report {
        let (places, is_complete) = self.places(answer);
        let mut flaws = Vec::new();
        for flaw in places.iter().flat_map(|place| self.flaws_at(answer, place)) {
            if !flaws.contains(&flaw) {
                flaws.push(flaw);
            }
        }
        Report { flaws, is_complete }
    }

    /// Where the answer could break: the densest families first, and then single points from the left.
    pub fn places(&self, answer: &Expr) -> (Vec<Place>, bool) {
        let mut locator = Locator::new(self.var, &Span::LINE, self.judge);
        self.add_breaks(answer, &self.poles(), &mut locator);
        let size = |constant: &Expr| self.judge.estimate(constant).map_or(0.0, |value| value.re);
        let mut places: Vec<Place> = Vec::new();
        for place in locator.places().iter().map(|place| self.nearest_to_zero(place)) {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        let mut ranked = Vec::from_iter(places.into_iter().map(|place| match &place.period {
            Some(period) => ([size(period), size(&place.at).abs(), -size(&place.at)], place),
            None => ([f64::INFINITY, size(&place.at), 0.0], place),
        }));
        ranked.order_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        (ranked.into_iter().map(|pair| pair.1).collect(), locator.is_complete)
    }

    /// A family, told from its member nearest to zero.
    fn nearest_to_zero(&self, place: &Place) -> Place {
        let Some(period) = &place.period else { return place.clone() };
        let turns = Coef::from(&(Expr::ratio(1, 2) - &place.at / period)).to_expr();
        let turns = if has_parameters(&turns) { None } else { self.judge.floor(&turns) };
        let at = turns
            .map_or_else(|| place.at.clone(), |turns| expanded(&(&place.at + Expr::int(turns) * period)));
        Place { at, ..place.clone() }
    }

    /// The irreducible functions at whose zeros the integrand has no value.
    fn poles(&self) -> Vec<Expr> {
        let mut poles = Vec::new();
        self.integrand.replace(&mut |part| {
            let has_values_there = part.calls(Func::Piecewise) && part.as_call().is_some()
                || matches!(part.as_unary(), Some((Func::ArcCot | Func::ArcCoth, _)));
            if has_values_there {
                return Some(part.clone());
            }
            match (part.node(), part.as_unary()) {
                (Node::Power(base, exponent), _) if self.judge.assumptions().is_negative(exponent) => {
                    poles.extend(self.factors(base))
                }
                (_, Some((Func::Log, argument))) => poles.extend(self.factors(argument)),
                (_, Some((func, _))) if func.is_trigonometric() => poles.extend(self.divisors(part)),
                _ => {}
            }
            None
        });
        poles
    }

    /// The irreducible factors of a function's numerator, which have its zeros.
    fn factors(&self, function: &Expr) -> Vec<Expr> {
        let mut found = Vec::new();
        for factor in
            function.factors().iter().filter(|own| own.contains(self.var) && !own.exponent().has_minus())
        {
            match factor.base().as_unary() {
                Some((Func::Abs, inner)) => found.extend(self.factors(inner)),
                Some((func, _)) if func.is_trigonometric() => {
                    found.extend(self.divisors(&factor.base().recip()))
                }
                _ if factor.base().terms().len() == 1 => found.push(factor.base().clone()),
                _ => {
                    let above = Coef::from(factor.base()).factors().1.into_iter().filter(|own| own.1 > 0);
                    found.extend(above.map(|own| own.0.to_expr()).filter(|own| own.contains(self.var)));
                }
            }
        }
        found
    }

    /// The sine or the cosine by which a power of a trigonometric function divides.
    fn divisors(&self, power: &Expr) -> Vec<Expr> {
        let (Some((func, angle)), Some(count)) = (power.base().as_unary(), power.exponent().as_integer())
        else {
            return Vec::new();
        };
        let (p, q) = func.sine_cosine_powers().unwrap_or_default();
        let waves = if func.is_hyperbolic() { [Func::Sinh, Func::Cosh] } else { [Func::Sin, Func::Cos] };
        waves
            .into_iter()
            .zip([p, q])
            .filter(|pair| pair.1 * count < 0)
            .map(|pair| angle.apply(pair.0))
            .collect()
    }

    /// An answer that has only a pole or a real logarithm at a point cannot jump there unless it is
    /// unbounded. So where the integrand has no value, such a point needs neither a limit nor a choice.
    fn add_breaks(&self, part: &Expr, poles: &[Expr], locator: &mut Locator) {
        let is_entire =
            |angle: &Expr| !angle.any(&mut |own| borders(own, self.var).is_none_or(|own| !own.is_empty()));
        let (vanishing, operands) = match (part.node(), part.as_unary()) {
            _ if part.is_free_of(self.var) => return,
            (Node::Sum(_) | Node::Product(_), _) => (Vec::new(), Vec::from_iter(part.children())),
            (Node::Power(base, exponent), _) if exponent.as_integer().is_some() => {
                (if exponent.has_minus() { self.factors(base) } else { Vec::new() }, vec![base])
            }
            (_, Some((func, angle))) if func.is_trigonometric() && is_entire(angle) => {
                (self.divisors(part), Vec::new())
            }
            (_, Some((Func::Log, size))) if matches!(size.as_unary(), Some((Func::Abs, _))) => {
                (self.factors(size), Vec::from_iter(size.children()))
            }
            _ => return locator.add_breaks(part),
        };
        for function in vanishing.iter().filter(|function| !poles.contains(function)) {
            locator.add_border(&Border::Zero(function.clone()));
        }
        operands.into_iter().for_each(|operand| self.add_breaks(operand, poles, locator));
    }

    /// A family whose members differ in more than their index is taken as several sparser ones.
    pub fn flaws_at(&self, answer: &Expr, place: &Place) -> Vec<(Place, Behaviour)> {
        let examined = |places: Vec<Place>| {
            let behaviours = places.into_iter().map(|place| (self.behaviour(answer, &place), place));
            Vec::from_iter(behaviours.filter(|own| own.0 != Behaviour::Continuous).map(|own| (own.1, own.0)))
        };
        let Some(period) = &place.period else { return examined(vec![place.clone()]) };
        let sparser = |count: i64| {
            Vec::from_iter((0..count).map(|k| {
                let (at, period) = (&place.at + Expr::int(k) * period, Some(period * Expr::int(count)));
                self.nearest_to_zero(&Place { at, period, is_exact: place.is_exact })
            }))
        };
        let count = repetition(
            &Expr::call(Func::List, vec![answer.clone(), self.integrand.clone()]),
            self.var,
            period,
        );
        let flaws = examined(sparser(count));
        if flaws.iter().any(|flaw| flaw.1 == Behaviour::Unknown) {
            examined(sparser(2 * count))
        } else {
            flaws
        }
    }

    pub fn behaviour(&self, answer: &Expr, place: &Place) -> Behaviour {
        if !place.is_exact {
            return Behaviour::Unknown;
        }
        let examine = || {
            let Some(period) = &place.period else {
                return self.at_point(answer, &place.at).map(|found| found.unwrap_or(Behaviour::Continuous));
            };
            let mut shifted = Shifted::new(self.var, period, self.judge);
            let (periodic, rest) = shifted.periodic_terms(answer);
            let (periodic, integrand) = (shifted.apply(&periodic), shifted.apply(self.integrand));
            let found = shifted.judging(|judge| {
                Examiner { integrand: &integrand, var: self.var, judge }.at_point(&periodic, &place.at)
            })?;
            Some(match found {
                Some(Behaviour::Jumps(size)) => Behaviour::Jumps(shifted.thawed(&size)),
                Some(Behaviour::Hole(limit)) => Behaviour::Hole(shifted.thawed(&limit) + rest),
                other => other.unwrap_or(Behaviour::Continuous),
            })
        };
        self.judge.tentatively(|| attempt(PLACE_WORK, examine)?).unwrap_or(Behaviour::Unknown)
    }

    /// The flaw at a point, if it can be told whether there is one.
    fn at_point(&self, answer: &Expr, point: &Expr) -> Option<Option<Behaviour>> {
        let (judge, sides) = (self.judge, [Approach::Below(point.clone()), Approach::Above(point.clone())]);
        let mut limits = Vec::new();
        for side in sides.iter().filter(|side| self.is_assumed(side)) {
            match self.limit(answer, side) {
                // An antiderivative of a bounded function has a finite limit.
                Some(Limit::Infinite) => {}
                Some(Limit::Finite(value)) => limits.push((side, Some(value))),
                _ => limits.push((side, None)),
            }
        }
        let are_equal = |a: &Expr, b: &Expr| a == b || judge.is_zero(&(a + b.distribute(&Expr::int(-1))));
        let is_settled = matches!(&limits[..], [(_, Some(left)), (_, Some(right))] if are_equal(left, right));
        let has_no_value = || value_at(self.integrand, self.var, point, judge) == Err(NoValue::Undefined);
        let value = value_at(answer, self.var, point, judge);
        let is_attained = |limit: &Expr| value.as_ref().is_ok_and(|value| are_equal(value, limit));
        if is_settled && (limits[0].1.as_ref().is_some_and(is_attained) || has_no_value()) {
            return Some(None);
        }
        limits.retain(|(side, _)| self.may_be_tame(side));
        let limits = limits.into_iter().map(|pair| pair.1).collect::<Option<Vec<Expr>>>()?;
        match &limits[..] {
            [] => Some(None),
            [left, right] if !is_settled => {
                let difference = right + left.distribute(&Expr::int(-1));
                let collected = Coef::from(&difference).to_factored_expr();
                self.is_seen(&difference).then(|| {
                    Some(Behaviour::Jumps(std::cmp::min_by_key(collected, difference, Expr::leaf_count)))
                })
            }
            [limit, ..] if is_attained(limit) || has_no_value() => Some(None),
            [limit, ..] => {
                let is_hole = match &value {
                    Ok(value) => self.is_seen(&(value - limit)),
                    Err(cause) => *cause == NoValue::Undefined,
                };
                is_hole.then(|| Some(Behaviour::Hole(limit.clone())))
            }
        }
    }

    /// What is zero at the sample and at the first members of a family, but not by a proof, is neither a
    /// flaw nor none.
    fn is_seen(&self, gap: &Expr) -> bool {
        (0..3).any(|member| {
            let gap = attempt(u64::MAX, || gap.substitute(&index(), &Expr::int(member)));
            gap.and_then(|gap| self.judge.estimate(&gap)).is_none_or(|size| size.norm() > 0.0)
        })
    }

    /// A real part is continuous, so it has the real part of the limit.
    fn limit(&self, answer: &Expr, side: &Approach) -> Option<Limit> {
        if !answer.calls(Func::Re) {
            return limit(answer, self.var, side, self.judge);
        }
        let whole = answer.replace(&mut |part| {
            part.as_unary().filter(|call| call.0 == Func::Re).map(|call| call.1.clone())
        });
        match limit(&whole, self.var, side, self.judge)? {
            Limit::Finite(value) => Some(Limit::Finite(canonical(&value.apply(Func::Re), self.judge))),
            _ => None,
        }
    }

    /// False if an assumption keeps the variable from this side.
    fn is_assumed(&self, side: &Approach) -> bool {
        let assumptions = self.judge.assumptions();
        let fails = |condition: &Expr| match condition.as_call() {
            Some((relation, [a, b])) if relation.is_relation() && condition.contains(self.var) => {
                sign_near(&(a - b), self.var, side, self.judge).and_then(|sign| relation.accepts(sign))
                    == Some(false)
            }
            _ => false,
        };
        !assumptions.conditions().iter().any(fails)
    }

    /// False if the integrand is shown to be complex or unbounded on this side.
    fn may_be_tame(&self, side: &Approach) -> bool {
        let is_wild = || {
            is_complex_near(self.integrand, self.var, side, self.judge)
                || limit(self.integrand, self.var, side, self.judge) == Some(Limit::Infinite)
        };
        self.judge.tentatively(|| is_wild().then_some(())).is_none()
    }
}
